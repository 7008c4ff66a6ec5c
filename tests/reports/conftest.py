import json

import pytest

from gasbim.drafting.isometric import draw_isometric
from gasbim.formats.font import text_width
from gasbim.pipeline.steps import compute
from gasbim.reports import Dossier

# Two pressure stages, a tank, meters, and a riser that costs pressure.
BUILDING = """
sections = [
  { from = "T", to = "Q", length = "60 m" },
  { from = "Q", to = "R1", length = "1 m" },
  { from = "R1", to = "M1", length = "0 m" },
  { from = "M1", to = "A", length = "9 m", rise = "6 m", fittings = { elbow_90 = 3 } },
  { from = "A", to = "K1", length = "3 m" },
  { from = "A", to = "W1", length = "5 m", equivalent_length = "7.5 m" },
  { from = "Q", to = "R2", length = "12 m" },
  { from = "R2", to = "M2", length = "0.5 m" },
  { from = "M2", to = "K2", length = "4 m" },
]
[nodes]
T = { kind = "tank", pressure = "700 mbar" }
R1 = { kind = "regulator", outlet = "37 mbar", tolerance = "5 %" }
R2 = { kind = "regulator", outlet = "37 mbar" }
M1 = { kind = "meter", loss = "0.8 mbar" }
M2 = { kind = "meter" }
K1 = { kind = "appliance", type = "cooker", power = "11.6 kW", hours_per_day = 2, label = $label }
W1 = { kind = "appliance", type = "water_heater", power = "20000 kcal/h", hours_per_day = 1 }
K2 = { kind = "appliance", type = "cooker", hours_per_day = 2 }
[gas]
name = "propane"
[project]
name = $label
"""


@pytest.fixture(scope="session")
def dossier_of(tmp_path_factory):
    def make(project, prices=None, drawn=False):
        folder = tmp_path_factory.mktemp("project")
        (folder / "job.toml").write_text(project, encoding="utf-8")
        if prices:
            (folder / "prices.csv").write_text(prices, encoding="utf-8")
        job = compute(folder / "job.toml")
        sheets = tuple(draw_isometric(job.design, text_width)) if drawn else ()
        return Dossier(job.design, job.bill, job.estimate, sheets, "job.toml")

    return make


@pytest.fixture(scope="session")
def building(dossier_of):
    """`more` goes on from the table [project]."""

    def make(more="", label="Block 4", **options):
        return dossier_of(BUILDING.replace("$label", json.dumps(label)) + more, **options)

    return make


@pytest.fixture(scope="session")
def priced(building, samples):
    more = """
language = "en"
[estimate]
prices = "prices.csv"
overheads = { transport = "5 %", management = "20 %" }
tax = "21 %"
"""
    rows = (samples / "prices-example.csv").read_text(encoding="utf-8-sig").splitlines()
    return building(more, prices="\n".join(row for row in rows if "regulator" not in row), drawn=True)


@pytest.fixture(scope="session")
def odd_text():
    return '=1+1 <b>x</b> {\\H9x; &amp; "</script>'


@pytest.fixture(scope="session")
def odd(building, odd_text):
    """The user's text wherever the user may give one."""
    text = json.dumps(odd_text)
    more = "".join(f"{key} = {text}\n" for key in ("address", "owner", "installer", "licence", "date"))
    more += f'[estimate]\nprices = "prices.csv"\noverheads = {{ {text} = "5 %" }}\n'
    return building(more, label=odd_text, prices="item;price\nvalve;9.5\n", drawn=True)
