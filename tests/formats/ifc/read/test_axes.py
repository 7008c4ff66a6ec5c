import math

import ifcopenshell.geom
import numpy as np
import pytest

from tests.formats.ifc.read.modelling import FORMS, RADIUS_M, SCHEMAS, Model, codes, length_m, read, ring

BEND_M = 0.5
BENT_M = 2 + math.pi / 2 * BEND_M  # two legs of a metre, and a quarter circle between


def only_pipe(model, folder, *items):
    model.element("IfcPipeSegment", "Tubo", model.shape(*items), (1, 2, 3))
    return model.read(folder)


def ends(sketch):
    return np.array(sorted((sketch.runs[0].points_m[0], sketch.runs[-1].points_m[-1])))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("schema", "unit_m"), list(zip(SCHEMAS, (0.001, 1, 0.3048), strict=True)))
def test_an_axis_is_placed_by_site_element_and_solid(schema, unit_m, form, tmp_path):
    model = Model(schema, unit_m, site_m=(500_000, 4_000_000, 10), turn=math.pi / 2)
    model.pipe((1, 0, 0), (4, 0, 4), form)
    sketch = model.read(tmp_path)
    assert ends(sketch) - (500_000, 4_000_000, 10) == pytest.approx(
        np.array([(0, 1, 0), (0, 4, 4)]), abs=1e-6
    )
    assert sketch.findings == ()
    assert form == "axis" or sketch.runs[0].pipe.diameter_mm == 22


def test_a_pipe_may_be_shorter_than_it_is_wide(tmp_path):
    for form in FORMS:
        model = Model()
        model.pipe((0, 0, 0), (0, 0.01, 0), form, radius_m=0.05)
        assert ends(model.read(tmp_path)) == pytest.approx(np.array([(0, 0, 0), (0, 0.01, 0)]), abs=1e-6)


def bend_points_m(steps):
    turns = np.linspace(0, math.pi / 2, steps)
    return [(BEND_M * math.sin(t), BEND_M * (1 - math.cos(t)), 0) for t in turns], turns


def bent_curve(model):
    f, points_m = model.file, [(-1, 0, 0), *bend_points_m(3)[0], (BEND_M, BEND_M + 1, 0)]
    listed = f.createIfcCartesianPointList3D([[1000.0 * c for c in at_m] for at_m in points_m])
    segments = [f.createIfcLineIndex((1, 2)), f.createIfcArcIndex((2, 3, 4)), f.createIfcLineIndex((4, 5))]
    return f.createIfcIndexedPolyCurve(listed, segments)


def test_an_indexed_curve_follows_its_arc(tmp_path):
    model = Model()
    sketch = only_pipe(model, tmp_path, model.disk(bent_curve(model)))
    assert length_m(sketch) == pytest.approx(BENT_M, abs=0.002)


@pytest.mark.parametrize("degrees", [False, True])
def test_a_composite_curve_follows_its_trimmed_circle(degrees, tmp_path):
    model = Model("IFC2X3")
    f, quarter = model.file, 90.0 if degrees else math.pi / 2
    if degrees:
        radian = f.createIfcSIUnit(None, "PLANEANGLEUNIT", None, "RADIAN")
        factor = f.createIfcMeasureWithUnit(f.createIfcPlaneAngleMeasure(math.pi / 180), radian)
        model.units.Units += (f.createIfcConversionBasedUnit(None, "PLANEANGLEUNIT", "DEGREE", factor),)
    circle = f.createIfcCircle(model.frame((0, BEND_M, 0)), 1000 * BEND_M)
    trims = ([f.createIfcParameterValue(value)] for value in (3 * quarter, 0.0))
    curves = [
        model.polyline([(-1, 0, 0), (0, 0, 0)]),
        f.createIfcTrimmedCurve(circle, *trims, True, "PARAMETER"),
        model.polyline([(BEND_M, BEND_M + 1, 0), (BEND_M, BEND_M, 0)]),  # its sense is wrongly given
    ]
    curve = f.createIfcCompositeCurve(
        [f.createIfcCompositeCurveSegment("CONTINUOUS", True, c) for c in curves]
    )
    assert length_m(only_pipe(model, tmp_path, model.disk(curve))) == pytest.approx(BENT_M, abs=0.002)


def test_solids_end_to_end_are_one_pipe(tmp_path):
    model = Model()
    f, circle = model.file, model.circle()
    axis = f.createIfcAxis1Placement(model.point((BEND_M, 0, 0)), model.direction((0, 1, 0)))
    bend = f.createIfcRevolvedAreaSolid(circle, model.frame(), axis, math.pi / 2)
    before = model.extruded(circle, (0, 0, -1), (0, 0, 0))
    after = model.extruded(circle, (BEND_M, 0, BEND_M), (BEND_M + 1, 0, BEND_M))
    sleeve = model.extruded(model.circle(0.03), (0, 0, -0.6), (0, 0, -0.4))
    sketch = only_pipe(model, tmp_path, before, bend, sleeve, after)
    assert length_m(sketch) == pytest.approx(BENT_M, abs=0.002)
    assert sketch.findings == ()


def bent_rings_m():
    points_m, turns = bend_points_m(10)
    middle = [ring(np.array(p), (math.cos(t), math.sin(t), 0)) for p, t in zip(points_m, turns, strict=True)]
    return [
        ring(np.array((-1, 0, 0)), (1, 0, 0)),
        *middle,
        ring(np.array((BEND_M, BEND_M + 1, 0)), (0, 1, 0)),
    ]


def test_a_bent_brep_is_followed_round_its_bend(tmp_path):
    model = Model()
    assert length_m(only_pipe(model, tmp_path, model.brep(bent_rings_m()))) == pytest.approx(
        BENT_M, abs=0.003
    )


def test_a_bent_triangle_mesh_is_followed_round_its_bend(tmp_path):
    model, rings = Model(), bent_rings_m()
    n, last = len(rings[0]), len(rings[0]) * (len(rings) - 1)
    quads = [(r + i, r + (i + 1) % n) for r in range(0, last, n) for i in range(n)]
    triangles = [each for a, b in quads for each in ((a, b, b + n), (a, b + n, a + n))]
    triangles += [(r, r + i, r + i + 1) for r in (0, last) for i in range(1, n - 1)]
    listed = model.file.createIfcCartesianPointList3D((1000 * np.vstack(rings)).tolist())
    mesh = model.file.createIfcTriangulatedFaceSet(listed, CoordIndex=(np.array(triangles) + 1).tolist())
    assert length_m(only_pipe(model, tmp_path, mesh)) == pytest.approx(BENT_M, abs=0.003)


def test_a_shape_that_is_no_tube_is_estimated_and_reported(tmp_path):
    model = Model()
    square = [ring(np.array((x, 0, 0)), (1, 0, 0), sides=4) for x in (0, 2)]
    sketch = only_pipe(model, tmp_path, model.brep(square))
    assert length_m(sketch) == pytest.approx(2)
    assert codes(sketch) == ["axis-guessed"]


def test_a_cylinder_is_a_pipe(tmp_path):
    model = Model()
    cylinder = model.file.createIfcRightCircularCylinder(model.frame(), 2000.0, 1000 * RADIUS_M)
    sketch = only_pipe(model, tmp_path, model.file.createIfcCsgSolid(cylinder))
    assert ends(sketch) == pytest.approx(np.array([(1, 2, 3), (1, 2, 5)]), abs=1e-3)


def test_a_solid_extruded_from_the_side_lies_along_its_length(tmp_path):
    model = Model()
    sketch = only_pipe(model, tmp_path, model.box((1, 0, 0), 2, 0.02, 0.02))
    assert ends(sketch) == pytest.approx(np.array([(1, 2, 3), (3, 2, 3)]), abs=1e-3)


@pytest.mark.parametrize("bore", [None, 10.0])
@pytest.mark.parametrize("is_bent", [False, True])
def test_a_tube_that_ifcopenshell_tessellated_keeps_its_length(bore, is_bent, tmp_path):
    model = Model()
    disk = model.disk(bent_curve(model) if is_bent else model.polyline([(0, 0, 0), (BENT_M, 0, 0)]))
    disk.InnerRadius = bore
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), disk)
    listed = model.file.createIfcCartesianPointList3D((1000 * np.reshape(shape.verts, (-1, 3))).tolist())
    triangles = (np.reshape(shape.faces, (-1, 3)) + 1).tolist()
    sketch = only_pipe(model, tmp_path, model.file.createIfcTriangulatedFaceSet(listed, CoordIndex=triangles))
    assert length_m(sketch) == pytest.approx(BENT_M, rel=0.01)
    assert math.dist(*ends(sketch)) == pytest.approx(1.5 * 2**0.5 if is_bent else BENT_M, abs=0.002)


def test_a_pipe_with_no_shape_runs_between_its_ports(tmp_path):
    model = Model()
    pipe = model.element("IfcPipeSegment", "Tubo", None)
    model.port(pipe, (0, 0, 0))
    model.port(pipe, (3, 4, 0))
    sketch = model.read(tmp_path)
    assert (length_m(sketch), codes(sketch)) == (pytest.approx(5), ["axis-guessed"])


def test_a_missing_unit_is_guessed_from_the_diameters_and_can_be_given(tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (3, 0, 0))
    model.units.Units = [model.file.createIfcSIUnit(None, "POWERUNIT", None, "WATT")]
    sketch = model.read(tmp_path)
    assert (sketch.unit, length_m(sketch), codes(sketch)) == ("mm", pytest.approx(3), ["unit-guessed"])
    assert length_m(read(tmp_path / "model.ifc", unit="cm").sketch) == pytest.approx(30)
