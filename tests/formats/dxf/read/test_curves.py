import math

import pytest
from ezdxf.entities import MLine

from gasbim.model.findings import Severity
from tests.formats.dxf.read.drawings import (
    GAS,
    blank,
    codes,
    ends,
    found,
    installation,
    length_m,
    places,
    symbol,
)

FROM_BELOW = {**GAS, "extrusion": (0, 0, -1)}
HALF_TURN = [(0, 0, 1), (2, 0, 0)]


@pytest.mark.parametrize(
    ("draw", "start", "end", "length"),
    [
        (lambda m: m.add_line((0, 0, 1), (3, 4, 13), GAS), (0, 0, 1), (3, 4, 13), 13),
        (lambda m: m.add_line((1, 0), (3, 0), FROM_BELOW), (1, 0, 0), (3, 0, 0), 2),
        (
            lambda m: m.add_polyline3d([(0, 0, 0), (0, 0, 2), (3, 0, 2)], dxfattribs=GAS),
            (0, 0, 0),
            (3, 0, 2),
            5,
        ),
        (
            lambda m: m.add_lwpolyline([(0, 0), (3, 0), (3, 4)], close=True, dxfattribs=GAS),
            (0, 0, 0),
            (0, 0, 0),
            12,
        ),
        (lambda m: m.add_lwpolyline(HALF_TURN, "xyb", dxfattribs=GAS), (0, 0, 0), (2, 0, 0), math.pi),
        (lambda m: m.add_polyline2d(HALF_TURN, "xyb", dxfattribs=GAS), (0, 0, 0), (2, 0, 0), math.pi),
        (lambda m: m.add_arc((0, 0), 2, 270, 0, dxfattribs=GAS), (0, -2, 0), (2, 0, 0), math.pi),
        (lambda m: m.add_arc((5, 0, 1), 2, 0, 90, dxfattribs=FROM_BELOW), (-7, 0, -1), (-5, 2, -1), math.pi),
        # A quarter of the ellipse's perimeter, 9.68845 for semi-axes of 2 and 1.
        (lambda m: m.add_ellipse((0, 0), (2, 0), 0.5, 0, math.pi / 2, GAS), (2, 0, 0), (0, 1, 0), 2.42211),
        (lambda m: m.add_spline([(0, 0), (1, 0), (2, 0), (5, 0)], dxfattribs=GAS), (0, 0, 0), (5, 0, 0), 5),
        # The parabola y = x² from 0 to 1.
        (
            lambda m: m.add_open_spline([(0, 0), (0.5, 0), (1, 1)], 2, dxfattribs=GAS),
            (0, 0, 0),
            (1, 1, 0),
            1.47894,
        ),
    ],
)
def test_each_curve_has_its_ends_and_its_length(read, draw, start, end, length):
    document, model = blank()
    handle = draw(model).dxf.handle
    sketch = read(document)
    assert ends(sketch) == [(start, end)]
    assert length_m(sketch) == pytest.approx(length, rel=1e-3)
    assert (sketch.runs[0].refs, sketch.runs[0].layer) == ((handle,), "GAS")


def test_polylines_in_their_own_coordinates(read):
    document, model = blank()
    model.add_lwpolyline([(1, 0), (3, 0)], dxfattribs={**FROM_BELOW, "elevation": 2})
    model.add_polyline2d([(1, 5), (3, 5)], dxfattribs={**GAS, "elevation": (0, 0, 2)})
    # Drawn on a wall that faces south: its y is the world's z.
    model.add_lwpolyline([(8, 0), (8, 3)], dxfattribs={**GAS, "extrusion": (0, -1, 0), "elevation": -6})
    assert ends(read(document)) == [
        ((-1, 0, -2), (-3, 0, -2)),
        ((1, 5, 2), (3, 5, 2)),
        ((8, 6, 0), (8, 6, 3)),
    ]


def test_a_bulge_turns_to_its_own_side(read):
    document, model = blank()
    model.add_lwpolyline([(0, 0, -1), (2, 0, 1), (4, 0, 0)], "xyb", dxfattribs=GAS)
    [run] = read(document).runs
    assert all(y >= -1e-9 if x < 2 else y <= 1e-9 for x, y, _ in run.points_m)


@pytest.mark.parametrize(("justification", "y"), [(MLine.ZERO, 0), (MLine.TOP, -0.05), (MLine.BOTTOM, 0.05)])
def test_an_mline_is_its_centre_line(read, justification, y):
    document, model = blank()
    model.add_mline([(0, 0), (5, 0)], dxfattribs={**GAS, "justification": justification, "scale_factor": 0.1})
    assert ends(read(document)) == [((0, y, 0), (5, y, 0))]


def test_what_is_no_line_is_no_pipe(read):
    document, model = blank()
    installation(model)
    model.add_circle((4, 0), 0.1, GAS)
    model.add_leader([(1, 0), (2, 2)], dxfattribs=GAS)
    model.add_linear_dim((0, 1), (0, 0), (4, 0), dxfattribs=GAS).render()
    model.add_xline((0, 0), (1, 1), GAS)
    model.add_solid([(0, 0), (1, 0), (0, 1)], GAS)
    model.add_line((0, 0), (9, 9), {**GAS, "invisible": 1})
    sketch = read(document)
    assert length_m(sketch) == 7 and places(sketch, "CIRCLE") == [(4, 0, 0)]


def test_lines_of_no_length_are_counted(read):
    document, model = blank()
    installation(model)
    dot = model.add_line((1, 0), (1, 0), GAS)
    sketch = read(document)
    assert len(sketch.runs) == 2 and found(sketch, "zero-length").refs == (dot.dxf.handle,)


@pytest.mark.parametrize("value", [math.nan, math.inf, 1e20, -1e308])
@pytest.mark.parametrize("unit", ["m", None])
def test_a_pipe_or_an_appliance_that_is_nowhere_is_an_error(read, value, unit):
    document, model = blank()
    installation(model)
    lost = [model.add_line((4, 0), (value, 0), GAS), symbol(model, "HORNO", (0, value))]
    sketch = read(document, unit)
    finding = found(sketch, "bad-coordinates")
    assert finding.severity is Severity.ERROR and set(finding.refs) == {each.dxf.handle for each in lost}
    assert length_m(sketch) == 7


def test_a_rating_that_is_nowhere_is_an_error_and_any_other_text_a_warning(read):
    for text, severity in (("Horno 4 kW", Severity.ERROR), ("Norte", Severity.WARNING)):
        document, model = blank()
        installation(model)
        model.add_text(text, dxfattribs={"insert": (math.nan, 0)})
        assert found(read(document), "bad-coordinates").severity is severity


def test_a_wall_that_is_nowhere_does_no_harm(read):
    document, model = blank()
    installation(model)
    model.add_line((0, 0), (1e30, math.nan), {"layer": "MUROS"})
    sketch = read(document)
    assert not sketch.findings and sketch.extents_m == pytest.approx((-0.2, -0.2, 4.2, 3.2))


def test_solids_on_the_gas_layer_are_reported(read):
    document, model = blank()
    installation(model)
    model.add_polyface(GAS).append_face([(0, 0, 0), (1, 0, 0), (1, 1, 0)])
    sketch = read(document)
    assert length_m(sketch) == 7 and codes(sketch) == {"unread-entities"}


def test_another_programs_objects_on_the_gas_layer_are_reported(read, saved):
    document, model = blank()
    installation(model)
    model.add_point((0, 0), GAS)
    model.add_point((0, 0), {"layer": "MUROS"})
    sketch = read(saved(document).replace(b"\nPOINT\n", b"\nAECB_PIPE\n"))
    finding = found(sketch, "unread-entities")
    assert len(finding.refs) == 1 and "AECB_PIPE" in str(finding.message)


def test_pipes_in_paper_space_are_reported(read):
    document, _ = blank()
    installation(document.paperspace())
    sketch = read(document)
    assert not sketch.runs and "Layout1" in str(found(sketch, "paper-space").message)
