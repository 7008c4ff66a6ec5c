"""No text overlaps anything, leaves the frame or is under 2 mm, and every section is labelled."""

import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from gasbim.drafting.isometric import draw_isometric
from gasbim.formats.font import text_width
from gasbim.formats.svg import sheet_svg
from gasbim.model.settings import Paper, SheetSettings
from gasbim.pipeline.options import Options
from gasbim.pipeline.steps import compute
from tests.drafting.isometric import measures
from tests.drafting.isometric.buildings import building, tangle, undrawn
from tests.drafting.isometric.drawing import designed, drawn

SAMPLES = ["house.dxf", "apartments.dxf", "restaurant.dxf", "house.ifc", "apartments.ifc"]
WAYS = {"drawn": SheetSettings(), "A4": SheetSettings(Paper.A4), "to scale": SheetSettings(true_scale=True)}


@pytest.mark.parametrize("name", SAMPLES)
def test_samples(samples, name):
    assert drawn(compute(samples / name).design)


def test_a_building_drawn_with_another_program(shared):
    folder = shared / "corpus" / "gas"
    sheets = drawn(compute(folder / "building.dxf", Options(project=folder / "loads.toml")).design)
    assert sheets[0].title == "Instalación común"


def test_every_way_of_drawing(shared):
    expected = [json.loads(path.read_text("utf-8")) for path in (shared / "drawings").glob("*.expect.json")]
    usable = [case for case in expected if case["exit"] != 2]
    assert usable
    for case in usable:
        assert drawn(compute(shared / "drawings" / case["input"], check=case["command"] == "check").design)


def test_published_examples(shared):
    cases = sorted((shared / "reference" / "cases").glob("*.toml"))
    assert cases
    assert all(drawn(compute(case).design) for case in cases)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("seed", range(1, 5))
def test_random_buildings(seed, way):
    assert drawn(designed(building(seed), sheets=WAYS[way]))


@pytest.mark.parametrize("seed", range(1, 5))
def test_random_schematics(seed):
    assert drawn(designed(undrawn(building(seed))))
    assert drawn(designed(undrawn(tangle(seed, 12))))


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("seed", range(3))
def test_texts_stay_clear_even_in_a_tangle(seed, way):
    sheets = draw_isometric(designed(tangle(seed, 12), sheets=WAYS[way]), text_width)
    assert [fault for sheet in sheets for fault in measures.sheet_faults(sheet)] == []


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda sheet, label: replace(label, at=measures.labels(sheet)[-1].at), "overlaps Text"),
        (lambda sheet, label: replace(label, at=measures.pipes(sheet)[0].points[0]), "overlaps Line"),
        (lambda sheet, label: replace(label, at=measures.symbols(sheet)[0].at), "overlaps Insert"),
        (lambda sheet, label: replace(label, at=(5.0, 5.0)), "leaves the frame"),
        (lambda sheet, label: replace(label, height=1.9), "under 2 mm"),
        (lambda sheet, label: replace(label, text="9,99 m"), "has not its length"),
    ],
)
def test_the_measures_notice_a_spoilt_label(spoil, fault):
    design = designed(building(2))
    sheet, *others = drawn(design)
    label = measures.labels(sheet)[0]
    items = tuple(spoil(sheet, label) if item is label else item for item in sheet.items)
    assert any(fault in found for found in measures.faults(design, [replace(sheet, items=items), *others]))


def svg_of_a_building():
    return "".join(sheet_svg(s, embed_font=False) for s in draw_isometric(designed(building(0)), text_width))


def test_another_process_draws_the_same_sheets(samples):
    script = f"import sys, {__name__} as m; sys.stdout.buffer.write(m.svg_of_a_building().encode())"
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=samples.parent, env=environment, capture_output=True
    )
    assert run.stdout.decode() == svg_of_a_building(), run.stderr
