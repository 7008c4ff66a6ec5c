"""One plan for four storeys: what its labels say, and what `check` reads back from them."""

import ezdxf
import pytest

from gasbim.model.findings import UnusableError
from tests.formats.dxf.write.files import reopened
from tests.formats.dxf.write.test_round_trip import size_texts, sized


def block_of_flats(boiler_kw):
    """On each storey, 1 m from the riser to a tee, and from there 9 m to a boiler and 3 m to a hob."""
    document = ezdxf.new("R2010", units=6)
    model = document.modelspace()
    for path in ([(0, 0), (5, 0)], [(15, 0), (16, 0), (25, 0)], [(16, 0), (16, 3)]):
        model.add_lwpolyline(path, dxfattribs={"layer": "GAS"})
    parts = {(0, 0): "ACOMETIDA", (25, 0): f"CALDERA {boiler_kw} kW", (16, 3): "ENCIMERA 5 kW"}
    for at, name in {**parts, (5, 0): "MONTANTE", (15, 0): "MONTANTE"}.items():
        if name not in document.blocks:
            document.blocks.new(name).add_circle((0, 0), 0.1)
        model.add_blockref(name, at)
    for x, title in ((5, "PLANTA BAJA NPT +0,00"), (15, "PLANTAS 1 A 4 NPT +2,80")):
        model.add_text("M1", height=0.12).set_placement((x - 0.1, -0.3))
        model.add_text(title, height=0.25).set_placement((x - 2, -3))
    return document


def all_sizes(design):
    return {each.section.name: each.pipe.size for each in design.sections}


def of_length(design, length_m):
    """Their sizes, from the lowest storey up."""
    own = (each for each in design.sections if each.section.length_m == length_m)
    return [each.pipe.size for each in sorted(own, key=lambda each: each.section.path_m[0][2])]


def labels_of(document, design, length_m):
    names = {f"section={each.section.name}" for each in design.sections if each.section.length_m == length_m}
    return [text for text in size_texts(document) if names & {tag.value for tag in text.get_xdata("GASBIM")}]


def upper_label(document, design):
    return next(text for text in labels_of(document, design, 9) if "3-4" in text.dxf.text)


@pytest.fixture
def annotated(tmp_path):
    design, data, _ = sized(tmp_path, block_of_flats(27))
    return design, reopened(tmp_path, data)


def test_storeys_that_agree_share_a_label_and_the_others_are_named(annotated):
    design, document = annotated
    hobs, (low, second, third, top) = of_length(design, 3), of_length(design, 9)
    assert len(hobs) == 4 and len(set(hobs)) == 1 and low == second != third == top
    assert [text.dxf.text for text in labels_of(document, design, 3)] == [f"Cu {hobs[0]}"]
    boilers = sorted(text.dxf.text for text in labels_of(document, design, 9))
    assert boilers == [f"Pl. 1-2: Cu {low}", f"Pl. 3-4: Cu {top}"]
    pressures = [text.dxf.text for text in document.query("TEXT[layer=='GASBIM-PRESSURES']")]
    assert sorted(line[:6] for line in pressures if "27 kW" in line) == [f"Pl. {n}:" for n in (1, 2, 3, 4)]
    names = {text.dxf.text for text in document.query("TEXT[layer=='GASBIM-NODES']")}
    assert {"Pl. 1: B", "Pl. 2: C", "Pl. 3: D"} <= names  # the riser's tees


def test_check_reads_every_storey_back(tmp_path, annotated):
    design, document = annotated
    checked = sized(tmp_path, document, check=True)[0]
    assert all_sizes(checked) == all_sizes(design)
    assert all(each.section.drawn for each in checked.sections)


def test_a_size_typed_in_a_label_holds_for_its_storeys(tmp_path, annotated):
    design, document = annotated
    labels_of(document, design, 3)[0].dxf.text = "Cu 26/28"
    upper_label(document, design).dxf.text = "Pl. 3-4: Cu 33/35"
    checked = sized(tmp_path, document, check=True)[0]
    assert of_length(checked, 3) == ["26/28"] * 4
    assert of_length(checked, 9) == [*of_length(design, 9)[:2], "33/35", "33/35"]


@pytest.mark.parametrize("words", [None, "Pl. 4:", "Pl. 2-4:", ""])
def test_a_storey_with_no_label_or_two_is_refused(tmp_path, annotated, words):
    design, document = annotated
    label = upper_label(document, design)
    if words is None:
        document.modelspace().delete_entity(label)
    else:
        label.dxf.text = label.dxf.text.replace("Pl. 3-4:", words)
    with pytest.raises(UnusableError):
        sized(tmp_path, document, check=True)
