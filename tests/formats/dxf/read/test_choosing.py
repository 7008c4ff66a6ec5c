import pytest

from gasbim.model.findings import Severity, has_errors
from tests.formats.dxf.read.drawings import (
    GAS,
    blank,
    chosen,
    codes,
    found,
    installation,
    length_m,
    places,
    square,
    symbol,
    texts,
)


@pytest.mark.parametrize("layer", ["GAS", "I-GAS", "Inst_Gás", "GLP", "GN", "P-NGAS", "BASE$0$gas"])
def test_a_layer_named_for_gas_is_taken_and_its_lookalikes_are_not(read, layer):
    document, model = blank()
    model.add_line((0, 0), (7, 0), {"layer": layer})
    for y, decoy in enumerate(["VIGAS", "CARGAS", "GASOIL", "GAS$0$MUROS", "GASBIM-LABELS"], 1):
        model.add_line((0, y), (9, y), {"layer": decoy})
    sketch = read(document)
    assert (chosen(sketch), length_m(sketch), sketch.findings) == ([layer], 7, ())


def test_every_gas_layer_is_taken_but_those_of_annotation(read):
    document, model = blank()
    installation(model, layer="GAS-BP")
    model.add_line((0, 0), (-5, 0), {"layer": "GAS-MP"})
    model.add_line((1, 1), (3, 3), {"layer": "GAS-TEXTOS"})
    sketch = read(document)
    assert chosen(sketch) == ["GAS-BP", "GAS-MP"]
    assert "GAS-TEXTOS" in str(found(sketch, "layer-skipped").message)


def test_with_no_such_name_it_is_the_layer_that_joins_the_symbols(read):
    document, model = blank()
    installation(model, layer="TRAZADO")
    square(model, (2, 1.5), 4.6, layer="MUROS")
    model.add_line((4, 3), (0, 0), {"layer": "AGUA"})
    sketch = read(document)
    assert chosen(sketch) == ["TRAZADO"] and "TRAZADO" in str(found(sketch, "layer-guessed").message)


def test_texts_at_its_ends_mark_a_layer_too(read):
    document, model = blank()
    model.add_lwpolyline([(0, 0), (4, 0), (4, 3)], dxfattribs={"layer": "CAPA 3"})
    model.add_text("Medidor", height=0.15).set_placement((0.1, 0.1))
    model.add_text("Calefón 20.000 kcal/h", height=0.15).set_placement((4.1, 3.1))
    assert chosen(read(document)) == ["CAPA 3"]


def test_a_worktop_between_two_appliances_is_no_pipe(read):
    document, model = blank()
    model.add_line((0, 0), (3, 0), {"layer": "MOBILIARIO"})
    symbol(model, "HORNO", (0, 0))
    symbol(model, "ENCIMERA", (3, 0))
    sketch = read(document)
    assert not sketch.runs
    assert [(each.name, each.length_m, each.chosen) for each in sketch.candidates] == [
        ("MOBILIARIO", 3, False)
    ]


@pytest.mark.parametrize(("wall_m", "length", "is_by_colour"), [(20, 7, True), (2, 9, False)])
def test_with_the_whole_plan_on_one_layer_it_is_the_colour_that_joins_them(
    read, wall_m, length, is_by_colour
):
    document, model = blank()
    installation(model, color=2)
    model.add_line((0, 5), (wall_m, 5))
    sketch = read(document)
    assert (length_m(sketch), "colour-guessed" in codes(sketch)) == (length, is_by_colour)


def test_a_rival_layer_makes_the_guess_a_warning(read):
    document, model = blank()
    installation(model, layer="A")
    model.add_line((0, 0), (4, 3), {"layer": "B"})
    assert found(read(document), "layer-guessed").severity is Severity.WARNING


def test_a_branch_on_another_layer_that_goes_on_to_an_appliance_is_pointed_out(read):
    document, model = blank()
    installation(model)
    model.add_line((2, 0), (2, -1), {"layer": "CAPA 1"})
    model.add_lwpolyline([(2, -1), (2, -2.8)], dxfattribs={"layer": "CAPA 1"})
    model.add_line((0, 0), (2, -3), {"layer": "AGUA"})
    model.add_line((3, -1), (3, 1), {"layer": "MUROS"})
    stray = symbol(model, "HORNO", (2, -3))
    symbol(model, "ENCIMERA", (9, 9))
    sketch = read(document)
    finding = found(sketch, "other-layer")
    assert length_m(sketch) == 7 and finding.severity is Severity.WARNING
    assert "CAPA 1" in str(finding.message) and (finding.at_m, finding.refs) == (
        (2, -3, 0),
        (stray.dxf.handle,),
    )


def test_the_linetype_gas_line(read):
    document, model = blank()
    document.linetypes.add("GAS_LINE", [0.5, 0.4, -0.1])
    model.add_line((0, 0), (7, 0), {"linetype": "GAS_LINE"})
    model.add_line((0, 1), (9, 1))
    sketch = read(document)
    assert length_m(sketch) == 7 and codes(sketch) == {"layer-guessed"}


@pytest.fixture
def all_mixed():
    """Lines of 1, 2, 4 and 8 m are red, each in another way; 16 m are dashed too, and 32 m neither."""
    document, model = blank()
    document.linetypes.add("DASHED", [0.5, 0.4, -0.1])
    document.layers.add("ROJO", color=1)
    document.blocks.new("TRAMO").add_line((0, 0), (4, 0), {"color": 0})
    model.add_line((0, 1), (1, 1), {"color": 1})
    model.add_line((0, 2), (2, 2), {"layer": "ROJO"})
    model.add_blockref("TRAMO", (0, 3), {"color": 1})
    model.add_line((0, 4), (8, 4), {"layer": "rojo", "color": 1})
    model.add_line((0, 5), (16, 5), {"color": 1, "linetype": "DASHED"})
    model.add_line((0, 6), (32, 6), {"layer": "ROJO", "color": 3})
    return document


@pytest.mark.parametrize(
    ("asked", "length"),
    [
        ({"colours": (1,)}, 31),
        ({"linetypes": ("dashed",)}, 16),
        ({"layers": ("ro*",)}, 42),
        ({"layers": ("ROJO",), "colours": (1,)}, 10),
        ({"layers": ("0", "ROJO"), "colours": (3,)}, 32),
    ],
)
def test_pipes_by_layer_colour_and_linetype(read, all_mixed, asked, length):
    sketch = read(all_mixed, **asked)
    assert length_m(sketch) == length and not has_errors(sketch.findings)


@pytest.mark.parametrize(
    ("asked", "code", "fix"),
    [
        ({"layers": ("ROJA",)}, "unknown-layer", "Did you mean 'ROJO'?"),
        ({"linetypes": ("DASH",)}, "unknown-linetype", "Did you mean 'DASHED'?"),
        ({"colours": (5,)}, "unknown-colour", "Use one of: 1, 3."),
    ],
)
def test_asking_for_what_is_not_there(read, all_mixed, asked, code, fix):
    finding = found(read(all_mixed, **asked), code)
    assert finding.severity is Severity.ERROR and fix in str(finding.message)


def test_a_layer_name_with_brackets_is_no_pattern(read):
    document, model = blank()
    installation(model, layer="RED [1]")
    assert length_m(read(document, layers=("red [1]",))) == 7


@pytest.mark.parametrize("hide", ["off", "freeze"])
def test_hidden_pipes_are_an_old_design_unless_they_are_the_only_ones(read, hide):
    document, model = blank()
    getattr(document.layers.add("GAS-ANTIGUO"), hide)()
    model.add_line((0, 9), (20, 9), {"layer": "GAS-ANTIGUO"})
    alone = read(document)
    installation(model)
    beside = read(document)
    assert (length_m(alone), length_m(beside), length_m(read(document, layers=("GAS*",)))) == (20, 7, 27)
    assert "read all the same" in str(found(alone, "hidden-layer").message)
    assert "left out" in str(found(beside, "hidden-layer").message)


def test_hiding_a_layer_drops_no_load(read):
    document, model = blank()
    document.layers.add("APARATOS").freeze()
    installation(model)
    model.add_line((2, 0), (2, -3), GAS)
    symbol(model, "HORNO", (2, -3), layer="APARATOS")
    symbol(model, "HORNO", (30, 30), layer="APARATOS")
    model.add_text("4 kW", height=0.1, dxfattribs={"layer": "APARATOS", "insert": (2.3, -3)})
    sketch = read(document)
    assert (places(sketch, "HORNO"), texts(sketch)) == ([(2, -3, 0)], ["4 kW"])
    assert codes(sketch) == {"hidden-layer"}


def test_a_hidden_rating_beside_a_large_appliance_is_kept(read):
    document, model = blank()
    document.layers.add("TEXTOS").off()
    installation(model)
    model.add_line((2, 0), (2, -3), GAS)
    symbol(model, "COCINA", (2, -3.6), side=1.2)
    model.add_text("60 kW", height=0.1, dxfattribs={"layer": "TEXTOS", "insert": (1.8, -4.4)})
    assert texts(read(document)) == ["60 kW"]


def test_a_converter_that_switches_every_layer_off_is_not_believed(read):
    document, model = blank()
    installation(model)
    for name in ("GAS", "MUROS", "TEXTOS"):
        document.layers.add(name)
    for layer in document.layers:
        layer.off()
    sketch = read(document)
    assert length_m(sketch) == 7 and not sketch.findings


def test_rated_labels_mark_a_layer_though_a_line_is_drawn_twice(read):
    document, model = blank()
    for start in (0, 2):
        model.add_line((start, 0), (6, 0), {"layer": "TUBERIA"})
    model.add_text("Horno 4 kW", height=0.1).set_placement((0.2, 0.6))
    model.add_text("24 kW", height=0.1).set_placement((6.6, 0))
    assert chosen(read(document)) == ["TUBERIA"]
