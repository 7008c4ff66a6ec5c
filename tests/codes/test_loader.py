import csv
import math
from fractions import Fraction
from pathlib import Path

import pytest

from gasbim.codes import code_names, load_code
from gasbim.model.findings import UnusableError
from gasbim.model.settings import FittingRule
from tests.engine import networks as n

MANUAL = Path(__file__).parents[2] / "docs" / "codes.md"


def own(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "mine.toml"
    path.write_text(text, encoding=encoding)
    return str(path)


def rows(shared, name):
    with (shared / "reference" / "catalogue" / name).open(encoding="utf-8") as file:
        return list(csv.reader(file))[1:]


def test_there_are_seven_codes_and_only_ecuadors_building_rules_bind():
    assert code_names() == ("ar", "ec", "es", "es-network", "nfpa", "pe", "uy")
    assert [name for name in code_names() if load_code(name).rules.binding] == ["ec"]


def test_steel_is_the_countrys_own():
    meant = {name: load_code(name).pipes("Steel")[0].material for name in ("es", "uy", "ar")}
    assert meant == {"es": "steel-en10255", "uy": "steel-unit134", "ar": "steel"}
    pipe = load_code("ar").pipes("steel")[6]
    assert (pipe.label, pipe.inches, pipe.nominal_mm) == ('Ac 1 1/4"', 1.25, 32)


def test_spains_simultaneity_is_its_formulas_rounded_half_up():
    *listed, last = load_code("es").data.demand.simultaneity.rows
    for count, row in enumerate(listed, 1):
        exact = Fraction(19 + count, 10 * (count + 1)), Fraction(19 + count, 4 * (count + 4))
        assert row == (count, *(math.floor(100 * factor + Fraction(1, 2)) / 100 for factor in exact))
    assert last == (31, 0.15, 0.35)


def test_the_catalogues_are_the_published_ones(shared):
    code = load_code("ar")
    ours = {
        (p.material, p.size, p.bore_mm, p.outside_mm)
        for m in code.materials
        if m != "csst"
        for p in code.pipes(m)
    }
    assert ours == {(m, size, float(bore), float(out)) for m, size, bore, out in rows(shared, "pipes.csv")}
    published = [tuple(map(float, row)) for row in rows(shared, "simultaneity-uy.csv")]
    assert list(code.data.demand.simultaneity.rows[1:]) == published


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_the_manuals_own_code_gas_and_catalogue(tmp_path, encoding):
    text = MANUAL.read_text(encoding="utf-8").split("```toml")[1].split("```")[0].replace("our", "{our}")
    net = n.network([n.run("A-B", 1)], A=n.supply(22), B=n.appliance("boiler", 90))
    design = n.size(net, own(tmp_path, text, encoding), gas="biomethane", material="inox")
    assert design.sections[0].flow_m3h == pytest.approx(9)
    assert n.sizes(design) == {"A-B": "22"}  # 18 would run at 11 m/s
    assert str(design.code.title) == "UNE 60670, with {our} distributor's figures"
    assert design.code.source.endswith("mine.toml")
    assert load_code("es").data.velocity.limit_ms == 20


def test_none_removes_a_key_but_is_also_a_fitting_rule(tmp_path):
    data = load_code(own(tmp_path, 'extends = "es"\nengineer = "none"\n[losses]\nfittings = "none"')).data
    assert (data.engineer, data.losses.fittings) == (None, FittingRule.NONE)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('title = "x"', "extends: it is missing"),
        ('extends = "ess"', "line 1, extends.*Did you mean 'es'"),
        ('extends = "es"\ngas = ', "line 2 is not valid TOML"),
        ('extends = "es"\n[velocity]\nlimt = "9 m/s"', "line 3, velocity.limt.*Did you mean 'limit'"),
        ('extends = "es"\n[velocity]\nlimit = "9 kW"', "line 3, velocity.limit"),
        ('extends = "es"\n[gases.natural]\npresure = "9 mbar"', "line 3.*Did you mean 'pressure'"),
        ('extends = "es"\n[gases.new]\ntitle = "x"', "gases.new.heating_value: It is missing"),
        ('extends = "es"\ngas = "methane"', "line 2, gas: 'methane' is not known"),
        ('extends = "es"\n[materials.pe]\nsizes = [["a", 20, 22], ["b", 16, 18]]', "must ascend"),
        ('extends = "es"\n[materials.pe]\nsizes = [["a", 22, 20]]', "its bore is the smaller"),
        ('extends = "es"\n[demand.simultaneity]\nrows = [[1, 1]]', "needs 3 numbers"),
        ('extends = "es"\n[appliances]\nhob = "none"', "appliances.hob: It is missing"),
    ],
)
def test_a_fault_in_a_code_file_gives_its_line_and_fix(tmp_path, text, words):
    with pytest.raises(UnusableError, match=words):
        load_code(own(tmp_path, text))


def test_an_unknown_code_or_a_missing_file(tmp_path):
    with pytest.raises(UnusableError, match="Did you mean 'nfpa'"):
        load_code("nfpa54")
    with pytest.raises(UnusableError, match="no such file"):
        load_code(str(tmp_path / "absent.toml"))
