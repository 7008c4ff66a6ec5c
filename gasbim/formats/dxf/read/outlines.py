"""Where a great many entities lie in plan, found in bulk and only roughly."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf.math import Vec3
from numpy.typing import NDArray

from gasbim.formats.dxf.read.curves import (
    CURVES,
    GEOMETRY_FAULTS,
    is_upright,
    points_along,
    sweep_deg,
    to_world,
)
from gasbim.model.limits import MAX_COORDINATE

Points = NDArray[np.float64]  # a row of x and y for each

_ARC_SHARES = np.linspace(0, 1, 17)
_HULL_TOLERANCE = 0.004  # of its size


def plain_vertices(entity: Any) -> Points | None:
    """Of an upright polyline with no arcs, which needs no flattening."""
    if entity.DXFTYPE != "LWPOLYLINE" or not is_upright(entity):
        return None
    rows = entity.lwpoints.values
    return rows[:, :2] if len(rows) and not any(rows[:, 4].tolist()) else None


def _filled_points(entity: Any) -> list[Vec3]:
    try:
        if entity.DXFTYPE in ("SOLID", "TRACE", "3DFACE"):
            return list(entity.wcs_vertices())
        if entity.DXFTYPE == "HATCH":
            return to_world(entity, [point for path in entity.paths for point in _boundary_points(path)])
    except GEOMETRY_FAULTS:
        pass
    return []


def _boundary_points(path: Any) -> list[Vec3]:
    if hasattr(path, "vertices"):
        return [Vec3(x, y) for x, y, *_ in path.vertices]
    return [Vec3(point) for edge in path.edges for point in (edge.start_point, edge.end_point)]


def _arc_points(arcs: list[tuple[float, ...]]) -> Points:
    x, y, radius, start_deg, turn_deg = np.array(arcs).reshape(-1, 5).T[:, :, None]
    angles = np.radians(start_deg + turn_deg * _ARC_SHARES)
    return np.stack([x + radius * np.cos(angles), y + radius * np.sin(angles)], axis=-1).reshape(-1, 2)


def plan_points(entities: Iterable[Any]) -> Points:
    """The vertices of the entities, and enough points of their curves to bound them."""
    loose: list[float] = []
    arcs: list[tuple[float, ...]] = []
    arrays = []
    for entity in entities:
        kind, dxf = entity.DXFTYPE, entity.dxf
        if kind == "LINE":
            start, end = dxf.start, dxf.end
            loose += (start.x, start.y, end.x, end.y)
        elif kind in ("ARC", "CIRCLE") and is_upright(entity):
            turn = (dxf.start_angle, sweep_deg(entity)) if kind == "ARC" else (0, 360)
            arcs.append((dxf.center.x, dxf.center.y, dxf.radius, *turn))
        elif (vertices := plain_vertices(entity)) is not None:
            arrays.append(vertices)
        else:
            for point in (points_along(entity) or []) if kind in CURVES else _filled_points(entity):
                loose += (point.x, point.y)
    return sound(np.concatenate([np.array(loose).reshape(-1, 2), _arc_points(arcs), *arrays]))


def as_points(vectors: Iterable[Vec3]) -> Points:
    return sound(np.array([(vector.x, vector.y) for vector in vectors]).reshape(-1, 2))


def sound(points: Points) -> Points:
    return points[(np.abs(points) < MAX_COORDINATE).all(axis=1)]


def convex_hull(points: Points) -> list[Vec3]:
    if len(points) < 2:
        return [Vec3(point) for point in points.tolist()]
    hull = shapely.convex_hull(shapely.linestrings(points))
    hull = shapely.simplify(hull, float(np.ptp(points, axis=0).max()) * _HULL_TOLERANCE)
    corners = [Vec3(corner) for corner in shapely.get_coordinates(hull).tolist()]
    return corners[:-1] if isinstance(hull, shapely.Polygon) else corners


def span(points: Sequence[Vec3]) -> float:
    """The longest side of their bounding box."""
    axes = zip(*(point.xyz for point in points), strict=True)
    return max((max(values) - min(values) for values in axes), default=0.0)
