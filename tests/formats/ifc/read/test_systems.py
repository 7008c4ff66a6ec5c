import pytest

from gasbim.model.findings import UnusableError
from tests.formats.ifc.read.modelling import SCHEMAS, Graph, Model, codes, length_m


def two_systems(name, schema="IFC4"):
    model = Model(schema)
    pipe = model.pipe((0, 0, 0), (3, 0, 0), system=name)
    model.pipe((0, 5, 0), (7, 5, 0), system="Agua fría")
    return model, pipe


@pytest.mark.parametrize("name", ["Gas", "GN 1", "NG 2", "GLP", "Gás", "Red de gas", "Natural Gas 12"])
def test_a_system_named_for_gas_is_chosen(name, tmp_path):
    sketch = two_systems(name)[0].read(tmp_path)
    assert [(c.name, c.length_m, c.chosen) for c in sketch.candidates] == [
        (name, 3, True),
        ("Agua fría", 7, False),
    ]
    assert [run.layer for run in sketch.runs] == [name]


@pytest.mark.parametrize(
    "name", ["Gasoil", "Cargas", "Flue gas", "Gas medicinal", "Agua de la caldera de gas"]
)
def test_with_no_gas_system_the_error_lists_the_others(name, tmp_path):
    sketch = two_systems(name)[0].read(tmp_path)
    assert (sketch.runs, codes(sketch)) == ((), ["no-pipes"])
    assert f"Agua fría (7.0 m), {name} (3.0 m)" in str(sketch.findings[0].message)


@pytest.mark.parametrize(("predefined", "found"), [("GAS", []), ("FUEL", ["system-guessed"])])
def test_a_predefined_type_tells_the_system(predefined, found, tmp_path):
    model, _ = two_systems("S1")
    model.system("S1", "IfcDistributionSystem", PredefinedType=predefined)
    sketch = model.read(tmp_path)
    assert (length_m(sketch), codes(sketch)) == (3, found)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_with_no_system_a_property_tells_it(schema, tmp_path):
    model, pipe = two_systems(None, schema)
    model.properties(pipe, {"Tipo de sistema": "Gas natural"})
    assert [run.refs for run in model.read(tmp_path).runs] == [(pipe.GlobalId,)]


def test_with_no_system_a_layer_tells_it(tmp_path):
    model, pipe = two_systems(None)
    model.file.createIfcPresentationLayerAssignment("I-GAS", None, pipe.Representation.Representations)
    assert length_m(model.read(tmp_path)) == 3


def test_with_no_system_the_pipes_of_a_gas_meter_are_taken(tmp_path):
    model, _ = two_systems(None)
    model.block("IfcFlowMeter", "M1", (-0.1, 0, 0), 0.2, system=None, predefined="GASMETER")
    sketch = model.read(tmp_path)
    assert (length_m(sketch, drawn=True), codes(sketch)) == (3, ["system-guessed"])


def test_a_system_is_asked_for_by_name_or_pattern(tmp_path):
    model, _ = two_systems("Gas")
    assert length_m(model.read(tmp_path, systems=("AGUA FRIA",))) == 7
    assert length_m(model.read(tmp_path, systems=("agua*", "gas"))) == 10
    with pytest.raises(UnusableError, match="Did you mean 'Agua fría'"):
        model.read(tmp_path, systems=("Agua frio",))


def test_what_was_left_out_of_the_system_does_not_break_it(tmp_path):
    model, _ = two_systems("Gas")
    model.block("IfcValve", "Llave", (3.05, 0, 0), 0.1, system="Otro")
    model.pipe((3.1, 0, 0), (4, 0, 0), system=None)
    model.pipe((4, 0, 0), (5, 0, 0))
    model.pipe((0, 9, 0), (5, 9, 0), system=None)
    sketch = model.read(tmp_path)
    assert (Graph(sketch).pieces, length_m(sketch), codes(sketch)) == (
        1,
        pytest.approx(5),
        ["system-guessed"],
    )


@pytest.mark.parametrize("linked", [True, False])
def test_a_branch_in_another_system_is_reported(linked, tmp_path):
    model, pipe = two_systems("Gas")
    branch = model.pipe((3, 0, 0), (3, 2, 0), system="Otro 4")
    if linked:
        model.link(pipe, branch, (3, 0, 0))
    sketch = model.read(tmp_path)
    assert (length_m(sketch), codes(sketch)) == (3, ["other-system"])
    assert "Otro 4" in str(sketch.findings[0].message)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_ducts_and_gutters_are_not_pipes(schema, tmp_path):
    model, _ = two_systems("Gas", schema)
    model.element("IfcDuctSegment", "Salida", model.shape(model.disk(model.polyline([(3, 0, 0), (3, 0, 2)]))))
    model.pipe((3, 0, 0), (3, 4, 0), predefined="GUTTER")
    assert length_m(model.read(tmp_path)) == 3
