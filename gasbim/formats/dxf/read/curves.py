"""The points along an entity, in the coordinates of the block that holds it."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any

from ezdxf.entities import Arc, Circle, DXFGraphic, Ellipse, Line, LWPolyline, MLine, Polyline, Spline
from ezdxf.math import OCS, Vec3, bulge_to_arc

from gasbim.model.limits import MAX_COORDINATE

# Chords at this step are 0.04 % shorter than their arc.
_STEP_RAD = math.tau / 64
_SPLINE_STEPS_PER_POINT = 12
_MOST_SPLINE_STEPS = 2000
_STRAIGHT_BULGE = 1e-6
_SPLINE_FRAME_VERTEX = 16

# What ezdxf's geometry raises on an entity whose figures make no shape.
GEOMETRY_FAULTS = (ArithmeticError, ValueError, IndexError, TypeError, AttributeError)


def is_sound(points: Iterable[Vec3]) -> bool:
    """False for NaN too."""
    return all(point.magnitude < MAX_COORDINATE for point in points)


def is_upright(entity: DXFGraphic) -> bool:
    """Whether its own coordinates are the world's. CAD programs take a normal that is none as upright."""
    extrusion = entity.dxf.__dict__.get("extrusion")
    return extrusion is None or extrusion.xyz == (0, 0, 1) or not 0 < extrusion.magnitude < math.inf


def to_world(entity: DXFGraphic, points: list[Vec3]) -> list[Vec3]:
    return points if is_upright(entity) else list(OCS(entity.dxf.extrusion).points_to_wcs(points))


def _angles(start_rad: float, sweep_rad: float) -> list[float]:
    steps = max(2, math.ceil(abs(sweep_rad) / _STEP_RAD - 1e-9))
    return [start_rad + sweep_rad * step / steps for step in range(steps + 1)]


def _around(centre: Vec3, radius: float, start_rad: float, sweep_rad: float) -> list[Vec3]:
    return [centre + Vec3.from_angle(angle, radius) for angle in _angles(start_rad, sweep_rad)]


def _line(line: Line) -> list[Vec3]:
    return [line.dxf.start, line.dxf.end]


def sweep_deg(arc: Arc) -> float:
    turn: float = arc.dxf.end_angle - arc.dxf.start_angle
    return turn % 360 or (360 if turn else 0)


def _arc(arc: Arc) -> list[Vec3]:
    start, sweep = math.radians(arc.dxf.start_angle), math.radians(sweep_deg(arc))
    return to_world(arc, _around(arc.dxf.center, abs(arc.dxf.radius), start, sweep))


def _circle(circle: Circle) -> list[Vec3]:
    return to_world(circle, _around(circle.dxf.center, abs(circle.dxf.radius), 0, math.tau))


def _ellipse(ellipse: Ellipse) -> list[Vec3]:
    tool = ellipse.construction_tool()
    return list(tool.vertices(_angles(tool.start_param, tool.param_span)))


def _spline(spline: Spline) -> list[Vec3]:
    tool = spline.construction_tool()
    if tool.degree == 1:
        return list(tool.control_points)
    return list(tool.approximate(min(tool.count * _SPLINE_STEPS_PER_POINT, _MOST_SPLINE_STEPS)))


def _bulged(vertices: Sequence[tuple[Vec3, float]], closed: bool) -> list[Vec3]:
    points = [point for point, _ in vertices[:1]]
    for (start, bulge), (end, _) in pairwise([*vertices, *vertices[:closed]]):
        if abs(bulge) > _STRAIGHT_BULGE and not start.isclose(end):
            flat, _, _, radius = bulge_to_arc(start, end, bulge)
            centre = Vec3(flat.x, flat.y, start.z)
            points += _around(centre, radius, (start - centre).angle, 4 * math.atan(bulge))[1:-1]
        points.append(end)
    return points


def _lwpolyline(polyline: LWPolyline) -> list[Vec3]:
    z = polyline.dxf.elevation
    vertices = [(Vec3(x, y, z), bulge) for x, y, _, _, bulge in polyline.lwpoints.values.tolist()]
    return to_world(polyline, _bulged(vertices, polyline.closed))


def _polyline(polyline: Polyline) -> list[Vec3]:
    drawn = [vertex.dxf for vertex in polyline.vertices if not vertex.dxf.flags & _SPLINE_FRAME_VERTEX]
    if polyline.is_3d_polyline:
        return _bulged([(vertex.location, 0) for vertex in drawn], polyline.is_closed)
    z = Vec3(polyline.dxf.elevation).z
    vertices = [(vertex.location.replace(z=z or drawn[0].location.z), vertex.bulge) for vertex in drawn]
    return to_world(polyline, _bulged(vertices, polyline.is_closed))


def _mline(mline: MLine) -> list[Vec3]:
    """Half way between its outer lines, whichever of them it was drawn along."""
    points = []
    for vertex in mline.vertices:
        offsets = [params[0] for params in vertex.line_params if params] or [0.0]
        points.append(vertex.location + vertex.miter_direction * ((min(offsets) + max(offsets)) / 2))
    return points + points[: mline.is_closed]


CURVES: dict[str, Callable[[Any], list[Vec3]]] = {
    "LINE": _line,
    "LWPOLYLINE": _lwpolyline,
    "POLYLINE": _polyline,
    "ARC": _arc,
    "CIRCLE": _circle,
    "ELLIPSE": _ellipse,
    "SPLINE": _spline,
    "HELIX": _spline,
    "MLINE": _mline,
}


def points_along(entity: DXFGraphic) -> list[Vec3] | None:
    """None where its figures make no shape."""
    try:
        points = CURVES[entity.DXFTYPE](entity)
    except GEOMETRY_FAULTS:
        return None
    return points if is_sound(points) else None
