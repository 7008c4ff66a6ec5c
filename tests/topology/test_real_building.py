"""Ten flats designed with dmELECT (Aleesca/Practica_Gas_Natural)."""

import csv
from collections import Counter

import pytest

from gasbim.formats.dxf.read import read_dxf
from gasbim.model.settings import Settings
from gasbim.topology import survey
from tests.topology.drawing import VOCABULARY


@pytest.fixture(scope="module")
def building(shared):
    sketch = read_dxf(shared / "corpus/gas/building.dxf", Settings().drawing, VOCABULARY).sketch
    return survey(sketch, Settings(), VOCABULARY, checking=True)


def test_it_is_one_tree_with_all_its_parts(building):
    assert (building.pieces, building.loops, building.pipe_length_m) == (
        1,
        0,
        pytest.approx(160.76, abs=0.01),
    )
    counts = Counter(part.kind for part in building.parts)
    assert counts == {"supply": 1, "appliance": 40, "meter": 10, "regulator": 10, "valve": 63}


def test_each_long_section_has_the_bore_that_dmelect_lists(building, shared):
    with (shared / "corpus/gas/dmelect-sections.csv").open(encoding="utf-8") as file:
        listed = {row["section"]: row for row in csv.DictReader(file) if row["length_m"]}
    sections = [section for section in building.network.sections if section.length_m > 1.5]
    assert len(sections) == 32
    for section in sections:
        # dmELECT writes its own number for the section before the size.
        row = listed[next(word for word in section.drawn.text.split() if word.isdigit())]
        assert section.length_m == pytest.approx(float(row["length_m"]), abs=0.45)
        assert section.drawn.bore_mm == float(row["bore_mm"]) or row["material"] == "Acero"
