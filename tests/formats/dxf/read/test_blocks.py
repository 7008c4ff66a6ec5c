from itertools import pairwise

import pytest
from ezdxf import xclip
from ezdxf.math import Vec3
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gasbim.model.limits import MAX_BLOCK_NESTING
from tests.formats.dxf.read.drawings import (
    GAS,
    blank,
    bounds,
    codes,
    ends,
    found,
    installation,
    length_m,
    places,
    rounded,
    square,
    symbol,
    texts,
)


def with_flat(name="TIPO A", **pen):
    document, model = blank()
    installation(document.blocks.new(name), **pen)
    return document, model


@pytest.mark.parametrize(
    ("placing", "boiler", "length"),
    [
        ({}, (14, 23, 0), 7),
        ({"rotation": 90}, (7, 24, 0), 7),
        ({"xscale": -1}, (6, 23, 0), 7),
        ({"yscale": -1, "rotation": 90}, (13, 24, 0), 7),
        ({"xscale": 2, "yscale": 3}, (18, 29, 0), 17),
        ({"extrusion": (0, 0, -1)}, (-14, 23, 0), 7),
    ],
)
def test_a_flat_in_a_block_is_placed_as_its_insert_says(read, placing, boiler, length):
    document, model = with_flat()
    model.add_blockref("TIPO A", (10, 20), placing)
    sketch = read(document)
    assert places(sketch, "CALDERA") == [boiler] and length_m(sketch) == pytest.approx(length)
    assert boiler in [end for _, end in ends(sketch)]
    assert not places(sketch, "TIPO A")


PLACINGS = st.fixed_dictionaries(
    {
        "rotation": st.integers(-400, 400),
        "xscale": st.sampled_from([1, -1]),
        "yscale": st.sampled_from([1, -1]),
        "extrusion": st.sampled_from([(0, 0, 1), (0, 0, -1), (0, -1, 0), (0.6, 0, 0.8)]),
    }
)
POINTS = st.tuples(*[st.integers(-20, 20)] * 3)


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(PLACINGS, POINTS, POINTS), min_size=1, max_size=4))
def test_nested_blocks_land_where_ezdxf_puts_them(read, levels):
    document, model = with_flat("B0")
    expected = Vec3(4, 3, 0)
    for depth, (placing, at, base) in enumerate(levels):
        document.blocks[f"B{depth}"].block.dxf.base_point = base
        outer = model if depth == len(levels) - 1 else document.blocks.new(f"B{depth + 1}")
        expected = outer.add_blockref(f"B{depth}", at, placing).matrix44().transform(expected)
    sketch = read(document)
    [boiler] = [each for each in sketch.symbols if each.names == ("CALDERA",)]
    assert boiler.at_m == pytest.approx(expected.xyz, abs=1e-9) and len(boiler.refs) == len(levels) + 1
    assert length_m(sketch) == pytest.approx(7)


def test_an_array_repeats_the_pipes_the_symbols_and_their_attributes(read):
    document, model = with_flat()
    model.add_blockref("TIPO A", (0, 0), {"rotation": 90}).grid((2, 2), (10, 20))
    ovens = symbol(model, "HORNO", (0, -9)).grid((1, 3), (0, 2))
    ovens.add_attrib("POT", "4 kW", (0, -10))
    sketch = read(document)
    assert places(sketch, "CONTADOR") == [(-10, 0, 0), (-10, 20, 0), (0, 0, 0), (0, 20, 0)]
    assert length_m(sketch) == pytest.approx(28)
    assert [each.attributes for each in sketch.symbols if "HORNO" in each.names] == [{"POT": "4 kW"}] * 3
    assert [note.at_m for note in sketch.notes] == [(0, -10, 0), (2, -10, 0), (4, -10, 0)]


def test_layer_zero_takes_the_layer_of_the_insert(read):
    document, model = with_flat(layer="0")
    on_gas = model.add_blockref("TIPO A", (0, 0), GAS)
    model.add_blockref("TIPO A", (50, 0), {"layer": "AGUA"})
    assert [(run.layer, run.refs[0]) for run in read(document).runs] == [("GAS", on_gas.dxf.handle)] * 2


def test_a_dynamic_block_has_its_real_name_and_only_its_visible_state(read):
    document, model = blank()
    installation(model)
    state = document.blocks.new_anonymous_block()
    square(state, (0, 0), 0.6)
    square(state, (5, 5), 3, invisible=1)
    state.add_text("99 kW", dxfattribs={"invisible": 1})
    document.appids.add("AcDbBlockRepBTag")
    original = document.blocks.new("CALENTADOR").block_record_handle
    state.block_record.set_xdata("AcDbBlockRepBTag", [(1070, 1), (1005, original)])
    model.add_blockref(state.name, (2, 0))
    sketch = read(document)
    [heater] = [each for each in sketch.symbols if each.names == ("CALENTADOR",)]
    assert bounds(heater.outline_m) == (1.7, -0.3, 2.3, 0.3) and not sketch.notes


def test_attributes_visible_hidden_constant_and_repeated(read):
    document, model = blank()
    insert = symbol(model, "CALDERA", (0, 0))
    document.blocks["CALDERA"].add_attdef("TIPO", text="estanca", dxfattribs={"flags": 2})
    document.blocks["CALDERA"].add_attdef("POT", text="99 kW")
    insert.add_attrib("POT", "24 kW")
    insert.add_attrib("POT", "28 kW").is_invisible = True
    sketch = read(document)
    assert sorted(sketch.symbols[0].attributes.values()) == ["24 kW", "28 kW", "estanca"]
    assert texts(sketch) == ["24 kW", "estanca"] and all(note.is_attribute for note in sketch.notes)


def test_a_wrapper_hands_its_attributes_to_the_symbol_inside(read):
    document, model = blank()
    symbol(document.blocks.new("A$C0F3"), "CALDERA", (0, 0))
    model.add_blockref("A$C0F3", (1, 2)).add_attrib("POT", "24 kW")
    [boiler] = read(document).symbols
    assert (boiler.names, boiler.at_m, boiler.attributes) == (("CALDERA",), (1, 2, 0), {"POT": "24 kW"})


def draw_box(block, side):
    for a, b in pairwise([(0, 0), (side, 0), (side, side), (0, side), (0, 0)]):
        block.add_line(a, b)


@pytest.mark.parametrize(("name", "side"), [("CALDERA", 0.5), ("EQ-7", 0.5), ("EQ-7", 2), ("MEDIDOR", 5)])
def test_artwork_on_the_pipe_layer_is_no_pipe(read, name, side):
    document, model = blank()
    model.add_line((0, 0), (7, 0), GAS)
    draw_box(document.blocks.new(name), side)
    model.add_blockref(name, (7, 0), GAS)
    sketch = read(document)
    assert length_m(sketch) == 7 and places(sketch, name) == [(7, 0, 0)]


@pytest.mark.parametrize(
    "name", ["A$C51", "COCINA", "COCINA GAS", "VIVIENDA GAS", "RAMAL CALDERA", "MONTANTE 2"]
)
def test_pipes_in_a_block_are_read_whatever_its_name(read, name):
    document, model = blank()
    block = document.blocks.new(name)
    block.add_lwpolyline([(0, 0), (4, 0), (4, 3)], dxfattribs=GAS)
    block.add_line((2, 0), (2, 2), GAS)
    block.add_text("Caldera 24 kW", height=0.1).set_placement((4, 3))
    block.add_text("Horno 4 kW", height=0.1).set_placement((2, 2))
    model.add_blockref(name, (0, 0))
    sketch = read(document)
    assert (length_m(sketch), sketch.symbols) == (9, ())
    assert texts(sketch) == ["Caldera 24 kW", "Horno 4 kW"]


def test_an_appliance_drawn_with_its_own_branch_is_still_a_load_and_that_is_said(read):
    document, model = blank()
    block = document.blocks.new("CALDERA")
    square(block, (0, 0), 0.4)
    block.add_line((0, 0), (4, 0), GAS)
    model.add_line((4, 0), (9, 0), GAS)
    model.add_blockref("CALDERA", (0, 0)).add_attrib("POT", "24 kW")
    sketch = read(document)
    assert places(sketch, "CALDERA") == [(0, 0, 0)] and sketch.symbols[0].attributes == {"POT": "24 kW"}
    assert length_m(sketch) == 5 and "one symbol" in str(found(sketch, "block-guessed").message)


def test_a_block_of_long_lines_alone_is_pipes_and_that_is_said(read):
    document, model = blank()
    document.blocks.new("RAMAL CALDERA").add_lwpolyline([(0, 0), (4, 0), (4, 3)])
    model.add_blockref("RAMAL CALDERA", (0, 0), GAS)
    sketch = read(document)
    assert length_m(sketch) == 7 and "taken as pipes" in str(found(sketch, "block-guessed").message)


@pytest.mark.parametrize(
    ("apart", "rated", "names"),
    [(2, False, ["ENCIMERA", "HORNO"]), (0, True, ["ENCIMERA", "HORNO"]), (0, False, ["COCINA"])],
)
def test_a_kitchen_does_not_swallow_its_appliances(read, apart, rated, names):
    document, model = blank()
    kitchen = document.blocks.new("COCINA")
    for x, name in ((0, "ENCIMERA"), (apart, "HORNO")):
        symbol(kitchen, name, (x, 0)).add_attrib("POT", "7 kW" if rated else "")
    model.add_blockref("COCINA", (0, 0))
    assert [each.names[0] for each in read(document).symbols] == names


def test_a_block_for_each_pipe_level_or_upright(read):
    document, model = blank()
    document.blocks.new("TUBO-1").add_line((0, 0), (1, 0))
    document.blocks.new("TUBO-2").add_line((0, 0, 0), (0, 0, 2.5))
    model.add_blockref("TUBO-1", (0, 0), GAS)
    model.add_blockref("TUBO-2", (1, 0), GAS)
    assert ends(read(document)) == [((0, 0, 0), (1, 0, 0)), ((1, 0, 0), (1, 0, 2.5))]


def test_an_appliance_made_of_blocks_is_one_symbol(read):
    document, model = blank()
    hob = document.blocks.new("ENCIMERA")
    for x in (-0.15, 0.15):
        symbol(hob, "QUEMADOR", (x, 0), 0.2)
    model.add_blockref("ENCIMERA", (0, 0))
    assert [each.names for each in read(document).symbols] == [("ENCIMERA",)]


def test_a_bank_of_meters_is_its_meters(read):
    document, model = blank()
    bank = document.blocks.new("ARMARIO DE CONTADORES")
    for x in (0, 0.5):
        symbol(bank, "CONTADOR", (x, 0))
    model.add_blockref(bank.name, (0, 0))
    assert [each.names for each in read(document).symbols] == [("CONTADOR",)] * 2


def test_a_legend_block_adds_nothing(read):
    document, model = with_flat("LEYENDA")
    document.blocks["LEYENDA"].add_text("Caldera 24 kW")
    installation(model)
    model.add_blockref("LEYENDA", (30, 0))
    sketch = read(document)
    assert (length_m(sketch), places(sketch, "CALDERA"), sketch.notes) == (7, [(4, 3, 0)], ())


def test_pipes_in_a_clipped_block_are_all_read_and_that_is_said(read):
    document, model = with_flat()
    insert = model.add_blockref("TIPO A", (0, 0))
    xclip.XClip(insert).set_block_clipping_path([(-1, -1), (2, 2)])
    sketch = read(document)
    assert length_m(sketch) == 7 and found(sketch, "clipped-block").refs == (insert.dxf.handle,)


def test_a_block_that_is_not_defined_keeps_its_name_and_place(read):
    document, model = blank()
    model.add_blockref("CALDERA", (1, 2))
    sketch = read(document)
    assert places(sketch, "CALDERA") == [(1, 2, 0)] and codes(sketch) == {"undefined-block"}


@pytest.mark.parametrize("names", [["A"], ["A", "B", "C"]])
def test_a_block_that_inserts_itself_is_refused(refusal, names):
    document, model = blank()
    for name, inner in pairwise([*names, names[0].lower()]):
        document.blocks.new(name).add_blockref(inner, (1, 0))
    model.add_blockref("A", (0, 0))
    assert f"({' > '.join([*names, 'A'])})" in str(refusal(document).message)


def nested(depth, copies=1):
    document, model = blank()
    document.blocks.new("B1").add_line((0, 0), (7, 0), GAS)
    for level in range(2, depth + 1):
        block = document.blocks.new(f"B{level}")
        for _ in range(copies):
            block.add_blockref(f"B{level - 1}", (1, 0))
    model.add_blockref(f"B{depth}", (0, 0))
    return document


def test_nesting_up_to_the_limit_and_past_it(read, refusal):
    [run] = read(nested(MAX_BLOCK_NESTING)).runs
    assert rounded(run.points_m[0]) == (MAX_BLOCK_NESTING - 1, 0, 0)
    for depth in (MAX_BLOCK_NESTING + 1, 400):
        assert "depth of blocks" in str(refusal(nested(depth)).message)


def test_a_vast_expansion_is_refused_before_it_is_made(refusal):
    assert "every block expanded" in str(refusal(nested(20, copies=10)).message)
    document, model = with_flat()
    model.add_blockref("TIPO A", (0, 0)).grid((30_000, 30_000), (1, 1))
    assert refusal(document).code == "too-large"
