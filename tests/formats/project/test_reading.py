from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gasbim.formats.project import parse_project, read_project, settings_toml
from gasbim.formats.project.parts import part_keys, read_part
from gasbim.model.findings import UnusableError
from gasbim.model.language import say
from gasbim.model.parts import ApplianceType, Drop

TEXT = """\
format = 1
sections = [
  { from = "A", to = "B", length = "2,5 m", fittings = { elbow_90 = 2 } },
  { from = "B", to = "Baño", length = "350 cm", rise = "-1 m", size = "13/15" },
]

[project]
name = "Cañada, 3.º"
altitude = "2850 m"
method = "gradient"

[gas]
name = "natural"
heating_value = "9300 kcal/m3"

[nodes]
A = { kind = "supply", pressure = "200 mmca", max_drop = "10 %" }
"Baño" = { kind = "appliance", type = "water_heater", power = "20.000 kcal/h" }
"""


def parse(text):
    return parse_project(text, Path("casa.toml"))


def complaint(text):
    with pytest.raises(UnusableError) as fault:
        parse(text)
    return str(fault.value)


def test_a_network_is_read_in_our_units():
    project = parse(TEXT)
    assert [(s.length_m, s.rise_m) for s in project.sections] == [(2.5, 0), (3.5, -1)]
    assert project.nodes["A"].part.pressure_mbar == pytest.approx(19.6133)
    assert project.nodes["A"].part.max_drop == Drop(share=0.1)
    assert project.nodes["Baño"].part.type is ApplianceType.WATER_HEATER
    assert project.nodes["Baño"].part.power_kw == pytest.approx(23.26)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_notepads_encodings_read_like_a_clean_file(tmp_path, encoding):
    (tmp_path / "casa.toml").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert read_project(tmp_path / "casa.toml") == parse(TEXT)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('length = "2,5 m"', 'lenght = "2,5 m"', ["line 3", "sections[1].lenght", "Did you mean 'length'?"]),
        ('"350 cm"', '"-3 m"', ["line 4", "sections[2].length", "negative"]),
        ('"350 cm"', "3.5", ["line 4", '"3.5 m"']),
        ('"-1 m"', '"9 m"', ["sections[2].rise", "cannot climb"]),
        ('"gradient"', '"gradiente"', ["line 10", "Did you mean 'gradient'?"]),
        ('name = "natural"', 'material = "steel"', ["line 13", "under [project]"]),
        ('kind = "appliance"', 'kind = "meter"', ["line 18", "nodes.Baño.power", "no such key"]),
        ('kind = "appliance", ', "", ["nodes.Baño", "'kind' is missing"]),
        ('"natural"', "“natural”", ["line 13", "straight quotes"]),
        ("format = 1", "format =\xa01", ["line 1", "no-break space"]),
        ('"Baño" = {', "Baño = {", ["line 18", "accents"]),
        ("A = {", "runs = []\nA = {", ["nodes.runs", "Move it to the top"]),
        ("format = 1", "format = 2", ["line 1", "upgrade"]),
        ('method = "gradient"', 'atmosphere = "720 mbar"', ["not both"]),
    ],
)
def test_a_fault_is_given_with_its_line_key_and_fix(old, new, words):
    said = complaint(TEXT.replace(old, new))
    assert [word for word in words if word not in said] == []


@pytest.mark.parametrize("text", ["3.400 m", "3,400 msnm", "3400 m", "3,400 km"])
def test_an_altitude_is_not_read_to_the_millimetre(text):
    assert parse(TEXT.replace("2850 m", text)).settings.altitude_m == 3400


def test_positions_and_paths_give_lengths_and_rises():
    project = parse(
        'sections = [{ from = "A", to = "B", path_m = [[0, 0, 0], [3, 4, 0], [3, 4, 2]] },'
        ' { from = "B", to = "C" }]\n[nodes]\nC = { at_m = [3, 5, 2] }'
    )
    assert [(s.length_m, s.rise_m) for s in project.sections] == [(7, 2), (1, 0)]


def test_settings_and_parts_survive_being_written():
    project = parse(TEXT)
    again = parse(settings_toml(project.settings)).settings
    assert (again.title, again.altitude_m, again.method) == (project.settings.title, 2850, "gradient")
    assert again.gas.heating_value_kwh_m3 == pytest.approx(9300 * 1.163e-3)
    supply = read_part(part_keys(project.nodes["A"].part), say("A", "A"))
    assert (supply.pressure_mbar, supply.max_drop) == (pytest.approx(19.6133), Drop(share=0.1))


SCRAPS = [
    *"[]{}=,\"'.#\n\\",
    "[[",
    "]]",
    '"""',
    "nan",
    "inf",
    "-1",
    "1e999",
    "true",
    "[]",
    "{}",
    "1979-05-27",
    "0x",
]
EDITS = st.lists(st.tuples(st.integers(0, len(TEXT)), st.integers(0, 9), st.sampled_from(SCRAPS)), max_size=3)


@settings(max_examples=300)
@given(EDITS)
def test_a_damaged_file_is_read_or_refused_with_a_message(edits):
    text = TEXT
    for at, cut, scrap in edits:
        text = text[:at] + scrap + text[at + cut :]
    try:
        assert all(section.length_m >= 0 for section in parse(text).sections)
    except UnusableError as fault:
        assert "casa.toml" in str(fault)


VALUES = [
    "nan",
    "inf",
    "-1",
    "0",
    "1e308",
    "true",
    "[]",
    "[[]]",
    "[1, 2]",
    "{}",
    "{ a = 1 }",
    '""',
    "07:32:00",
]


@pytest.mark.parametrize("value", VALUES)
def test_a_value_of_any_type_under_any_key_is_read_or_refused(value):
    from gasbim.formats.project import schema

    holders = {
        "{}": schema.ProjectFile,
        "[project]\n{}": schema.ProjectTable,
        "[gas]\n{}": schema.GasTable,
        "[drawing]\n{}": schema.DrawingTable,
        "[sheets]\n{}": schema.SheetsTable,
        "[estimate]\n{}": schema.EstimateTable,
        "[[sections]]\n{}": schema.SectionTable,
        "[[runs]]\n{}": schema.RunTable,
        "[[symbols]]\n{}": schema.SymbolTable,
        "[nodes.A]\n{}": schema.NodeTable,
    }
    refused = 0
    for template, table in holders.items():
        for key in table.model_fields:
            try:
                parse(template.replace("{}", f"{key} = {value}"))
            except UnusableError as fault:
                assert "casa.toml, line" in str(fault)
                refused += 1
    assert refused > 50
