import io
import json
import shutil
import subprocess
import sys

import openpyxl
import pytest

from gasbim.formats.prices import read_prices
from gasbim.model.settings import EstimateSettings
from gasbim.reports.workbook import workbook_xlsx

RING = """
sections = [
  { from = "S", to = "A", length = "40 m", rise = "9 m" },
  { from = "A", to = "B", length = "90 m" },
  { from = "A", to = "C", length = "50 m" },
  { from = "C", to = "B", length = "30 m" },
  { from = "B", to = "K", length = "10 m" },
  { from = "C", to = "W", length = "10 m" },
]
[nodes]
S = { kind = "supply", pressure = "400 mbar" }
K = { kind = "premises", power = "900 kW" }
W = { kind = "premises", power = "300 kW" }
[project]
code = "es-network"
material = "steel"
language = "en"
"""
FAILING = """
sections = [
  { from = "M", to = "A", length = "9 m", size = '1/2"', fittings = { elbow_90 = 4 } },
  { from = "A", to = "K", length = "9 m", size = '1/2"' },
]
[nodes]
M = { kind = "meter", pressure = "20 mbar" }
K = { kind = "appliance", type = "boiler", power = "24 kW" }
[project]
code = "uy"
material = "steel"
"""


def load(dossier, **options):
    return openpyxl.load_workbook(io.BytesIO(workbook_xlsx(dossier)), **options)


def records(sheet):
    headings, *rows = sheet.iter_rows(min_row=3, values_only=True)
    return [dict(zip((heading.split("\n")[0] for heading in headings), row, strict=True)) for row in rows]


@pytest.fixture(scope="module")
def dossiers(priced, odd, dossier_of, building):
    return {
        "priced": priced,
        "odd": odd,
        "ring": dossier_of(RING),
        "failing": dossier_of(FAILING),
        "starved": dossier_of(FAILING.replace("24 kW", "2400 kW")),
        "darcy": building('formula = "darcy"\n'),
    }


@pytest.fixture(scope="module")
def written(samples, tmp_path_factory):
    """What the command writes for a drawing."""
    folder = tmp_path_factory.mktemp("written")
    options = [
        "--prices",
        samples / "prices-example.csv",
        "--lang",
        "en",
        "--only",
        "json,sheet",
        "-o",
        folder,
    ]
    subprocess.run([sys.executable, "-m", "gasbim", "size", samples / "apartments.dxf", *options], check=True)
    return folder


@pytest.fixture(scope="module")
def recalculated(dossiers, written, tmp_path_factory):
    """By LibreOffice. Passing through openpyxl drops the stored values, so it must calculate every one."""
    office = shutil.which("soffice") or shutil.which("libreoffice")
    if not office:
        pytest.skip("LibreOffice is not installed")
    folder = tmp_path_factory.mktemp("books")
    books = {name: load(dossier) for name, dossier in dossiers.items()}
    books["written"] = openpyxl.load_workbook(written / "calculation.xlsx")
    books["edited"] = load(dossiers["priced"])
    sections = books["edited"]["Sections"]
    row = 4 + [record["To"] for record in records(sections)].index("A")
    sections.cell(row, 1 + list(records(sections)[0]).index("D")).value = 6
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "out"]
    subprocess.run([*command, *(f"{name}.xlsx" for name in books)], cwd=folder, check=True, timeout=600)
    return {name: openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True) for name in books}


@pytest.mark.parametrize("name", ["priced", "odd", "ring", "failing", "starved", "darcy"])
def test_recalculated_every_formula_gives_gasbim_s_own_result(dossiers, recalculated, name):
    stored, live = load(dossiers[name], data_only=True), load(dossiers[name])
    formulas = [cell for sheet in live for row in sheet.rows for cell in row if cell.data_type == "f"]
    assert len(formulas) >= 5 * len(dossiers[name].design.sections)
    for cell in formulas:
        ours, theirs = (
            book[cell.parent.title][cell.coordinate].value for book in (stored, recalculated[name])
        )
        assert theirs == (ours if isinstance(ours, str) else pytest.approx(ours, abs=1e-4)), cell


def test_recalculated_it_agrees_with_result_json(written, recalculated):
    book, result = recalculated["written"], json.loads((written / "result.json").read_bytes())
    columns = {"Le": "equivalent_length_m", "p1": "p_in_mbar", "p2": "p_out_mbar", "v": "velocity_ms"}
    assert len(result["sections"]) > 30
    for row, section in zip(records(book["Sections"]), result["sections"], strict=True):
        assert (row["From"], row["To"]) == (section["from"], section["to"])
        assert [row[name] for name in columns] == pytest.approx(
            [section[key] for key in columns.values()], abs=1e-3
        )
    (total,) = (row for row in records(book["Estimate"]) if row["Item"] == "Total")
    assert total["Amount EUR"] == pytest.approx(result["estimate"]["total"])


def test_a_smaller_bore_typed_in_fails_the_appliances_beyond_it_and_no_others(recalculated):
    verdicts = {row["Node"]: row["Verdict"] for row in records(recalculated["edited"]["Appliances"])}
    assert verdicts == {"K1": "FAILS", "W1": "FAILS", "K2": "OK"}


def test_the_user_s_text_is_never_a_formula(odd, odd_text):
    cells = [cell for sheet in load(odd) for row in sheet.rows for cell in row if "1+1" in str(cell.value)]
    assert {cell.data_type for cell in cells} == {"s"}
    assert odd_text in [cell.value for cell in cells]


def test_the_sheet_of_materials_with_prices_typed_in_is_a_price_list(priced, tmp_path):
    book, items = load(priced), priced.bill.items
    del book["Estimate"]
    book["Materials"]["F3"] = "Price"
    for at in range(len(items)):
        book["Materials"].cell(4 + at, 6, 10.5 + at)
    book.save(tmp_path / "prices.xlsx")
    prices = read_prices(EstimateSettings(tmp_path / "prices.xlsx"))
    assert [prices.price_of(item.article).amount for item in items] == [10.5 + at for at in range(len(items))]
    assert prices.findings == ()


def test_the_same_dossier_gives_the_same_bytes(priced):
    assert workbook_xlsx(priced) == workbook_xlsx(priced)
