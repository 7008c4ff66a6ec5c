"""Each plugin in its real host, against the command run on the same input."""

import json
from pathlib import Path

import pytest

import gasbim

HERE = Path(__file__).parent
FREECAD_PREFERENCES = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""
BIGGER_BOILER = '[[symbols]]\nmatch = "*caldera*"\npower = "{}"\n'
DRAWN = """
sections = [
  { from = "A", to = "B", length = "3 m" },
  { from = "B", to = "C", length = "2 m" },
  { from = "B", to = "D", length = "8.5 m", rise = "1.5 m" },
]
[nodes]
A = { kind = "supply", pressure = "22 mbar" }
C = { kind = "appliance", power = "9.5 kW" }
D = { kind = "appliance", power = "30 kW" }
"""


def sizes(result):
    return {f"{each.from_}-{each.to}": each.size for each in result.sections if each.length_m}


def with_boiler(home, name, rating):
    (home / "boiler.toml").write_text(BIGGER_BOILER.format(rating))
    return gasbim.size(home / name, project=home / "boiler.toml")


def an_opened_drawing_is_sized_as_the_command_sizes_it(home, seen):
    usual, bigger = gasbim.size(home / "house.dxf"), with_boiler(home, "house.dxf", "60 kW")
    assert "37.00 m of pipe, 4 appliances" in seen["opened"]["said"]
    assert seen["sized"]["sizes"] == sizes(usual) != sizes(bigger) == seen["resized"]["sizes"]
    outside_mm = {f"{s.from_}-{s.to}": s.outside_mm for s in bigger.sections if s.length_m}
    assert seen["resized"]["outside_mm"] == pytest.approx(outside_mm, abs=0.01)
    assert (seen["resized"]["rows"], seen["resized"]["red"]) == (len(bigger.sections), [])
    assert any(label.startswith("60.0 kW, ") for label in seen["resized"]["labels"])
    assert seen["model"]["sizes"] == sizes(with_boiler(home, "house.ifc", "60 kW"))


def sizing_again_replaces_the_result_in_one_undo_step(home, seen):
    assert seen["resized"]["objects"] == seen["sized"]["objects"]
    assert seen["undone"] == seen["sized"]
    assert seen["reopened"] == seen["resized"]
    assert seen["turns_while_busy"] > 0


def the_export_is_a_dossier_that_the_command_can_redo(home, seen):
    folder = home / "expediente nº 1"
    exported = gasbim.Result.model_validate(json.loads((folder / "result.json").read_bytes()))
    assert {"house.dxf", "isometric.pdf", "report.pdf", "calculation.xlsx"} <= {
        p.name for p in folder.iterdir()
    }
    assert sizes(exported) == seen["resized"]["sizes"] == sizes(gasbim.size(folder / "house.dxf"))


def a_failing_design_is_red_and_its_finding_zooms(home, seen):
    failing = with_boiler(home, "house.dxf", "9000 kW")
    assert seen["failing"]["red"] == sorted(f"{s.from_}-{s.to}" for s in failing.sections if not s.ok) != []
    assert seen["failing"]["said"].startswith("DOES NOT COMPLY")
    subject = next(
        each for each in (*failing.nodes, *failing.sections) if each.refs == failing.findings[0].refs
    )
    points = getattr(subject, "path_m", None) or [subject.at_m]
    for seen_m, along_m in zip(seen["zoomed_to"], zip(*points, strict=True), strict=True):
        assert min(along_m) - 0.01 <= seen_m <= max(along_m) + 0.01


def a_fault_is_shown_and_changes_nothing(home, seen):
    assert "'sixty'" in seen["mistyped"]["said"]
    assert seen["mistyped"] | {"said": ""} == seen["failing"] | {"said": ""}
    assert "is not in house.dxf" in seen["added"]["said"]
    assert "gasbim was not found" in seen["missing"]["said"]
    assert seen["missing"]["objects"] == seen["drawn"]["objects"]


def what_is_drawn_in_the_host_is_sized_checked_and_exported(home, seen):
    (home / "typed.toml").write_text(DRAWN)
    typed = gasbim.size(home / "typed.toml", material="steel")
    assert sorted(seen["drawn"]["sizes"].values()) == sorted(sizes(typed).values())
    assert sorted(seen["drawn_checked"]["sizes"].values()) == ["10/12", "26/28", "26/28"]
    assert {"isometric.pdf", "model.ifc"} <= {path.name for path in (home / "dibujado").iterdir()}


EXPECTATIONS = (
    an_opened_drawing_is_sized_as_the_command_sizes_it,
    sizing_again_replaces_the_result_in_one_undo_step,
    the_export_is_a_dossier_that_the_command_can_redo,
    a_failing_design_is_red_and_its_finding_zooms,
    a_fault_is_shown_and_changes_nothing,
    what_is_drawn_in_the_host_is_sized_checked_and_exported,
)


def test_freecad(in_host, tmp_path):
    # As root, FreeCAD's start page keeps its window from opening.
    (tmp_path / "user.cfg").write_text(FREECAD_PREFERENCES)
    visit = in_host("freecad", "-u", tmp_path / "user.cfg", HERE / "in_freecad.py")
    for expect in EXPECTATIONS:
        expect(*visit)


def test_blender(in_host):
    visit = in_host(
        "blender", "--factory-startup", "-p", "0", "0", "1200", "1000", "-P", HERE / "in_blender.py"
    )
    for expect in EXPECTATIONS:
        expect(*visit)
