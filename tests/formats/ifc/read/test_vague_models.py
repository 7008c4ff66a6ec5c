"""Models that do not say outright which pipes are gas, or what stands on them."""

import pytest

from tests.formats.ifc.read.modelling import SCHEMAS, Graph, Model, boiler_run, codes, length_m

WATTS, PROXY = "IfcPowerMeasure", "IfcBuildingElementProxy"


def loads(sketch):
    return [(s.part.type, s.part.power_kw) for s in sketch.symbols if s.part and s.part.kind == "appliance"]


def test_any_of_revits_system_properties_may_say_gas(tmp_path):
    model = Model()
    said = {"System Classification": "Domestic Cold Water", "System Type": "Gas", "System Name": "G 1"}
    model.properties(model.pipe((0, 0, 0), (3, 0, 0), system="G 1"), said, "Mechanical")
    assert length_m(model.read(tmp_path)) == pytest.approx(3)


@pytest.mark.parametrize(
    ("name", "is_gas"),
    [
        ("Gasleitung", True),
        ("Instalación receptora", True),
        ("Gas calefacción", True),
        ("Calefacción caldera de gas", False),
        ("Gases de combustión", False),
    ],
)
def test_the_first_service_in_a_name_is_the_systems(name, is_gas, tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (3, 0, 0), system=name)
    assert bool(model.read(tmp_path).runs) == is_gas


@pytest.mark.parametrize("system", ["Sistema 1", None])
@pytest.mark.parametrize(
    ("ifc_class", "name", "read_m", "found"),
    [
        ("IfcBurner", "A1", 3, "system-guessed"),
        (PROXY, "Horno", 3, "system-guessed"),
        (PROXY, "Horno eléctrico", 0, "no-pipes"),
        ("IfcBoiler", "Caldera de gas", 0, "no-pipes"),
    ],
)
def test_unnamed_pipes_are_gas_if_they_feed_what_takes_nothing_else(
    system, ifc_class, name, read_m, found, tmp_path
):
    model = Model()
    model.pipe((0, 0, 0), (3, 0, 0), system=system)
    model.pipe((0, 5, 0), (7, 5, 0), system=system and "Sistema 2")
    model.block(ifc_class, name, (3.2, 0, 0), system=system)
    sketch = model.read(tmp_path)
    assert (length_m(sketch), codes(sketch)) == (pytest.approx(read_m), [found])


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(("rating", "passes"), [({}, True), ({"Potencia": "24 kW"}, False)])
def test_gas_passes_an_unknown_proxy_between_pipes_unless_it_is_rated(schema, rating, passes, tmp_path):
    model = Model(schema)
    model.pipe((0, 0, 0), (2.9, 0, 0))
    model.pipe((3, 0.1, 0), (3, 2, 0))
    proxy = model.block(PROXY, "XK 3028", (3, 0, 0), 0.2)
    if rating:
        model.properties(proxy, rating)
    sketch = model.read(tmp_path)
    assert ("accessory-guessed" in codes(sketch), not loads(sketch)) == (passes, passes)
    assert length_m(sketch) == pytest.approx(5 if passes else 4.8)


@pytest.mark.parametrize("ifc_class", ["IfcSanitaryTerminal", "IfcElectricAppliance"])
def test_whatever_is_connected_to_a_gas_pipe_is_a_load(ifc_class, tmp_path):
    model = Model()
    thing = model.block(ifc_class, "XK-200", (3.2, 0, 0), system=None)
    model.link(model.pipe((0, 0, 0), (3, 0, 0)), thing, (3, 0, 0))
    model.properties(thing, {"Potencia": "9 kW"})
    assert loads(model.read(tmp_path)) == [("other", 9)]


@pytest.mark.parametrize(
    ("gap_m", "power", "read", "found"),
    [
        (0.1, "24 kW", [("other", 24)], ["gap-closed"]),
        (2, "24 kW", [], ["not-reached"]),
        (0.1, "2 kW", [], []),
    ],
)
def test_a_proxy_with_a_burners_rating_is_never_passed_over(gap_m, power, read, found, tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (3, 0, 0))
    model.properties(model.block(PROXY, "XK-200", (3.2 + gap_m, 0, 0), system=None), {"Potencia": power})
    sketch = model.read(tmp_path)
    assert (loads(sketch), codes(sketch)) == (read, found)


@pytest.mark.parametrize(
    ("ifc_class", "name", "read", "found"),
    [
        ("IfcFan", "Aerotermo", [("space_heater", 24)], []),
        ("IfcElementAssembly", "Caldera", [("boiler", 24)], []),
        ("IfcFan", "Extractor", [], []),
        ("IfcTank", "XK-200", [("storage_heater", 24)], ["appliance-guessed"]),
        ("IfcTank", "Depósito GLP", [], []),
        (PROXY, "XK-200 con regulador", [("other", 24)], []),
        (PROXY, "Regulador XK-200", [], ["rating-ignored"]),
        (PROXY, "Abrazadera", [], []),
    ],
)
def test_an_unlikely_class_with_a_rating(ifc_class, name, read, found, tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (3, 0, 0))
    model.properties(model.block(ifc_class, name, (3.2, 0, 0)), {"Potencia": "24 kW"})
    sketch = model.read(tmp_path)
    assert (loads(sketch), codes(sketch)) == (read, found)


@pytest.mark.parametrize("where", ["unit", "description"])
@pytest.mark.parametrize("measure", ["IfcReal", WATTS])
def test_a_unit_that_is_only_a_name(where, measure, tmp_path):
    model = Model()
    (held,) = model.properties(boiler_run(model)[1], {"Potencia": (measure, 20_000.0)}, "Gas baja presión")
    if where == "unit":
        held.Unit = model.file.createIfcContextDependentUnit(None, "POWERUNIT", "kcal/h")
    else:
        held[1] = "kcal/h"
    assert loads(model.read(tmp_path)) == [("boiler", pytest.approx(23.26))]


def test_a_table_of_efficiency_by_output(tmp_path):
    model = Model()
    model.properties(boiler_run(model)[1], {"Peso": 35.0})
    f = model.file
    outputs, shares = map(f.createIfcPowerMeasure, (9000.0, 28_000.0)), map(f.createIfcReal, (0.95, 0.9))
    table = f.createIfcPropertyTableValue("HeatOutput", None, list(outputs), list(shares))
    f.by_type("IfcPropertySet")[0].HasProperties = [table]
    assert loads(model.read(tmp_path)) == [("boiler", 28)]


def test_a_cookers_only_flow_is_gas(tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (3, 0, 0))
    model.properties(model.block(PROXY, "Horno", (3.2, 0, 0)), {"Caudal": "2,5 m3/h"})
    sketch = model.read(tmp_path)
    assert (sketch.symbols[0].part.flow_m3h, codes(sketch)) == (2.5, ["rating-guessed"])


def test_pipes_that_stop_short_of_a_small_fitting_meet_in_it(tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (2.88, 0, 0))
    model.pipe((3, 0.12, 0), (3, 2, 0))
    model.block("IfcPipeFitting", "Codo", (3, 0, 0), 0.04)
    sketch = model.read(tmp_path)
    assert (Graph(sketch).pieces, length_m(sketch), codes(sketch)) == (1, pytest.approx(5), ["gap-closed"])


def test_each_pipe_runs_on_to_the_centre_of_a_missing_tee(tmp_path):
    model = Model()
    ends = [((0, 0, 0), (2.97, 0, 0)), ((3.03, 0, 0), (5, 0, 0)), ((3, 0.03, 0), (3, 1, 0))]
    pipes = [model.pipe(*each) for each in ends]
    legs = [run.refs[0] for run in model.read(tmp_path).runs if run.in_fitting]
    assert sorted(legs) == sorted(pipe.GlobalId for pipe in pipes)


def test_the_stretch_between_two_tees_that_touch_has_the_widest_size(tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (2.97, 0, 0), radius_m=0.014)
    model.pipe((3.09, 0, 0), (5, 0, 0))
    for x in (3, 3.06):
        model.block("IfcPipeFitting", "Te", (x, 0, 0), 0.06)
        model.pipe((x, 0.03, 0), (x, 2, 0), radius_m=0.0075)
    between = [
        r for r in model.read(tmp_path).runs if all(2.999 < x < 3.061 and not y for x, y, _ in r.points_m)
    ]
    assert {run.pipe.diameter_mm for run in between} == {28}


@pytest.mark.parametrize("span", [(-0.1, 3.1), (1, 1.4)])
def test_a_sleeve_does_not_replace_its_pipe(span, tmp_path):
    model = Model()
    pipe = model.pipe((0, 0, 0), (3, 0, 0), name="Tubo en vaina")
    model.pipe((span[0], 0, 0), (span[1], 0, 0), radius_m=0.03, name="Vaina")
    sketch = model.read(tmp_path)
    assert ([run.refs for run in sketch.runs], codes(sketch)) == ([(pipe.GlobalId,)], [])


@pytest.mark.parametrize("holds_one", [True, False])
def test_a_cabinet_stands_for_its_regulator_only_where_that_is_not_modelled(holds_one, tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (3, 0, 0))
    model.block(PROXY, "Armario de regulación", (1, 0, 0), 0.5)
    if holds_one:
        model.block("IfcValve", "Regulador", (1.1, 0, 0), 0.1)
    (symbol,) = model.read(tmp_path).symbols
    assert (symbol.part.kind, symbol.at_m[0]) == ("regulator", pytest.approx(1.1 if holds_one else 1))
