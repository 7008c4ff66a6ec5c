from itertools import pairwise

import pytest

from gasbim.model.geometry import path_length
from tests.formats.ifc.read.modelling import SCHEMAS, Graph, Model, boiler_run, codes, length_m


def shape_of(sketch):
    graph = Graph(sketch)
    return graph.pieces, graph.loops


def lay(model, *points_m, **more):
    return [model.pipe(a, b, **more) for a, b in pairwise(points_m)]


@pytest.mark.parametrize("short_m", [0, 0.011, -0.005])
def test_a_branch_with_no_tee_joins_on_the_axis_or_the_wall(short_m, tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (4, 0, 0))
    lay(model, (1, short_m, 0), (1, 2, 0))
    sketch = model.read(tmp_path)
    assert shape_of(sketch) == (1, 0)
    assert Graph(sketch).distances_m((0, 0, 0))[1, 2, 0] == pytest.approx(3, abs=0.011)
    assert codes(sketch) == []


def test_pipes_that_cross_or_run_side_by_side_stay_apart(tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (4, 0, 0))
    lay(model, (0, 0.024, 0), (4, 0.024, 0))
    lay(model, (2, -1, 0), (2, 1, 0))
    assert shape_of(model.read(tmp_path)) == (3, 0)


def test_the_touching_elbows_of_parallel_runs_stay_apart(tmp_path):
    model = Model()
    for x, y in ((2, 0), (2.04, -0.04)):
        lay(model, (0, y, 0), (x - 0.03, y, 0))
        lay(model, (x, y + 0.03, 0), (x, 2, 0))
        model.block("IfcPipeFitting", "Codo", (x, y, 0), 0.06)
    sketch = model.read(tmp_path)
    assert shape_of(sketch) == (2, 0)
    assert length_m(sketch) == pytest.approx(8.08)


def test_a_ring_is_closed_by_an_exact_joint_but_never_by_a_guess(tmp_path):
    for gap_m, loops in ((0, 1), (0.015, 0)):
        model = Model()
        lay(model, (0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, gap_m + 0.011 * bool(gap_m), 0))
        assert shape_of(model.read(tmp_path)) == (1, loops)


def test_a_pipe_inside_another_makes_no_ring(tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (2, 0, 0), (4, 0, 0), (0, 0, 0), (4, 0, 0))
    sketch = model.read(tmp_path)
    assert (shape_of(sketch), length_m(sketch), codes(sketch)) == ((1, 0), 4, ["duplicate-pipes"])


def test_snap_sets_the_widest_gap_that_is_closed(tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (2, 0, 0))
    lay(model, (2.3, 0, 0), (4, 0, 0))
    assert shape_of(model.read(tmp_path)) == (2, 0)
    sketch = model.read(tmp_path, snap_m=0.35)
    assert (shape_of(sketch), length_m(sketch)) == ((1, 0), pytest.approx(4))
    assert "300 mm" in str(sketch.findings[0].message)


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_link_bridges_a_short_gap_and_is_ignored_over_a_long_one(schema, tmp_path):
    for gap_m, pieces, code in ((0.5, 1, "gap-closed"), (5, 2, "ports-ignored")):
        model = Model(schema)
        a, b = model.pipe((0, 0, 0), (2, 0, 0)), model.pipe((2 + gap_m, 0, 0), (9, 0, 0))
        model.link(a, b, (2, 0, 0))
        sketch = model.read(tmp_path)
        assert (shape_of(sketch), codes(sketch)) == ((pieces, 0), [code])


def test_a_valve_on_an_uncut_pipe_gets_a_vertex(tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (4, 0, 0))
    model.block("IfcValve", "V1", (1, 0, 0.02), 0.1)
    sketch = model.read(tmp_path)
    assert sketch.runs[0].points_m == ((0, 0, 0), sketch.symbols[0].at_m, (4, 0, 0))
    assert sketch.symbols[0].at_m == pytest.approx((1, 0, 0))


def test_a_45_degree_elbow_against_a_valve_turns_at_its_centre(tmp_path):
    model, leg = Model(), 0.05 / 2**0.5
    pipe = model.pipe((0, 0, 0), (1.95, 0, 0))
    elbow = model.block("IfcPipeFitting", "Codo", (2, 0, 0), 0.1, placed_m=(1.95, 0, 0))
    valve = model.block("IfcValve", "Llave", (2 + 2 * leg, 2 * leg, 0), 2 * leg)
    model.link(pipe, elbow, (1.95, 0, 0))
    model.link(elbow, valve, (2 + leg, leg, 0))
    assert length_m(model.read(tmp_path)) == pytest.approx(2.1)


@pytest.mark.parametrize("system", ["Agua caliente", None])
@pytest.mark.parametrize("linked", [False, True])
def test_gas_never_passes_through_a_boiler_into_its_water_pipes(system, linked, tmp_path):
    model = Model()
    gas, boiler = boiler_run(model)
    water = model.pipe((3.4, 0, 0), (9, 0, 0), system=system)
    if linked:
        model.link(gas, boiler, (3, 0, 0))
        model.link(boiler, water, (3.4, 0, 0))
    sketch = model.read(tmp_path)
    assert [run.refs for run in sketch.runs] == [(gas.GlobalId,)]
    assert ([symbol.at_m for symbol in sketch.symbols], codes(sketch)) == ([(3, 0, 0)], [])


def test_an_appliance_on_a_straight_run_lets_the_gas_by(tmp_path):
    model = Model()
    boiler_run(model)
    lay(model, (3.4, 0, 0), (6, 0, 0))
    sketch = model.read(tmp_path)
    assert (shape_of(sketch), length_m(sketch)) == ((1, 0), pytest.approx(6))


def test_an_appliance_that_a_pipe_runs_through_takes_a_stub_if_it_has_one(tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (6, 0, 0))
    model.block("IfcBoiler", "Caldera", (3, 0.1, 0))
    sketch = model.read(tmp_path)
    assert (sketch.symbols[0].at_m, codes(sketch)) == ((3, 0, 0), ["inlet-guessed"])
    lay(model, (2, 0, 0), (2, 1, 0), (3, 1, 0), (3, 0.5, 0))
    assert model.read(tmp_path).symbols[0].at_m == pytest.approx((3, 0.3, 0))


def test_a_worktop_does_not_take_the_pipe_of_its_hob(tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (3, 0, 0))
    model.block("IfcFurniture", "Bancada", (3, 0, 0), 0.6, system=None)
    model.block("IfcFlowTerminal", "Encimera", (3, 0, 0.5))
    assert [symbol.names[0] for symbol in model.read(tmp_path).symbols] == ["Encimera"]


def test_a_water_valve_against_a_gas_elbow_is_left_alone(tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (1.97, 0, 0))
    lay(model, (2, 0.03, 0), (2, 2, 0))
    model.block("IfcPipeFitting", "Codo", (2, 0, 0), 0.06)
    model.block("IfcValve", "Llave", (2.08, 0, 0), 0.1, system="Agua")
    assert model.read(tmp_path).symbols == ()


def test_a_size_changes_at_the_centre_of_its_reducer(tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (1.97, 0, 0), radius_m=0.014)
    model.pipe((5, 0, 0), (2.03, 0, 0))
    model.block("IfcPipeFitting", "Reducción", (2, 0, 0), 0.06, system="Otro")
    runs = model.read(tmp_path).runs
    assert sum(path_length(run.points_m) for run in runs if run.pipe.diameter_mm == 28) == pytest.approx(2)


def test_each_of_two_inlets_takes_the_whole_load(tmp_path):
    model = Model()
    first, boiler = boiler_run(model)
    _, second = lay(model, (1, 0, 0), (1, 0.1, 0), (3, 0.1, 0))
    model.link(first, boiler, (3, 0, 0))
    model.link(second, boiler, (3, 0.1, 0))
    sketch = model.read(tmp_path)
    assert (shape_of(sketch), len(sketch.symbols), codes(sketch)) == ((1, 0), 2, ["inlet-guessed"])


def test_a_hose_that_is_not_modelled_is_assumed_and_reported(tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (3, 0, 0))
    model.block("IfcBuildingElementProxy", "Cocina 4 fuegos", (3.6, 0, 0), system=None)
    model.block("IfcSpaceHeater", "Panel", (-0.5, 0, 0), system="Calefacción", predefined="RADIATOR")
    sketch = model.read(tmp_path)
    assert ([s.part.type for s in sketch.symbols], codes(sketch)) == (["cooker"], ["gap-closed"])
    assert length_m(sketch) == pytest.approx(3.4)


def test_a_gas_appliance_that_no_pipe_reaches_is_kept(tmp_path):
    model = Model()
    boiler_run(model)
    model.block("IfcFlowTerminal", "Horno 5 kW", (9, 9, 0))
    model.block("IfcBoiler", "Calentador a gas 20 kW", (9, 5, 0), system="Agua")
    model.block("IfcBoiler", "Termo 2 kW", (9, 2, 0), system="Agua")
    sketch = model.read(tmp_path)
    assert [s.part.power_kw for s in sketch.symbols if s.at_m not in Graph(sketch).neighbours] == [5, 20]
    assert codes(sketch) == ["not-reached"]
    assert "Termo 2 kW" in str(sketch.findings[0].message)


@pytest.mark.parametrize(("name", "values"), [("Llave de caldera 24 kW", {}), ("V1", {"Potencia": "24 kW"})])
def test_a_rated_valve_at_a_dead_end_stands_for_its_appliance(name, values, tmp_path):
    model = Model()
    lay(model, (0, 0, 0), (3, 0, 0))
    model.properties(model.block("IfcValve", name, (3.05, 0, 0), 0.1), {"Marca": "x", **values})
    sketch = model.read(tmp_path)
    assert {(s.part.kind, s.part.power_kw) for s in sketch.symbols} == {("valve", None), ("appliance", 24)}
    assert codes(sketch) == ["appliance-guessed"]
