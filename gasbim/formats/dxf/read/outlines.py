"""Where a great many entities lie in plan, found in bulk and only roughly."""

from array import array
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf.math import Matrix44, Vec3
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
_BATCH = 5000  # boxes made at once
_HULL_TOLERANCE = 0.004  # of its size


def _vertices(entity: Any) -> list[tuple[float, float]]:
    if entity.DXFTYPE == "LWPOLYLINE" and is_upright(entity):
        rows = entity.lwpoints.values.tolist()
        if not any(row[4] for row in rows):  # no arcs to flatten
            return [(row[0], row[1]) for row in rows]
    points = (points_along(entity) or []) if entity.DXFTYPE in CURVES else _filled_points(entity)
    return [(point.x, point.y) for point in points]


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


def _arc_points(arcs: Points) -> Points:
    index, x, y, radius, start_deg, turn_deg = arcs.reshape(-1, 6).T[:, :, None]
    angles = np.radians(start_deg + turn_deg * _ARC_SHARES)
    columns = np.broadcast_arrays(index, x + radius * np.cos(angles), y + radius * np.sin(angles))
    return sound(np.stack(columns, axis=-1).reshape(-1, 3))


class Footprint:
    """The vertices of some entities, and each one's box."""

    def __init__(self, entities: Sequence[Any]) -> None:
        loose, arcs = array("d"), array("d")
        for index, entity in enumerate(entities):
            kind, dxf = entity.DXFTYPE, entity.dxf
            if kind == "LINE":
                start, end = dxf.start, dxf.end
                loose.extend((index, start.x, start.y, index, end.x, end.y))
            elif kind in ("ARC", "CIRCLE") and is_upright(entity):
                turn = (dxf.start_angle, sweep_deg(entity)) if kind == "ARC" else (0, 360)
                arcs.extend((index, dxf.center.x, dxf.center.y, dxf.radius, *turn))
            else:
                for x, y in _vertices(entity):
                    loose.extend((index, x, y))
        rows, self._arcs = sound(np.array(loose).reshape(-1, 3)), np.array(arcs)
        self.vertices: Points = rows[:, 1:].copy()
        self.least, self.most = np.full((2, len(entities), 2), np.nan)
        for each in (rows, _arc_points(self._arcs)):
            np.fmin.at(self.least, each[:, 0].astype(int), each[:, 1:])
            np.fmax.at(self.most, each[:, 0].astype(int), each[:, 1:])

    def points(self) -> Points:
        """The vertices, and enough points of the arcs to bound them."""
        return np.concatenate([self.vertices, _arc_points(self._arcs)[:, 1:]])

    def corners(self) -> Points:
        """Of the box around them all."""
        least, most = sound(self.least), sound(self.most)
        return np.array([least.min(axis=0), most.max(axis=0)]) if len(least) else least


class Vicinity:
    """The ground within reach of some shapes."""

    def __init__(self, shapes: Sequence[shapely.Geometry], reach: float) -> None:
        self._tree, self._reach = shapely.STRtree(shapes), reach
        self._bounds = shapely.total_bounds(shapes)

    def meets(self, footprint: Footprint, matrix: Matrix44) -> list[int]:
        """The entities whose boxes come into it, once they are placed by the matrix."""
        turn = np.array([matrix.ux.xyz[:2], matrix.uy.xyz[:2]])
        middles = (footprint.least + footprint.most) / 2 @ turn + matrix.origin.xyz[:2]
        halves = (footprint.most - footprint.least) / 2 @ np.abs(turn) + self._reach
        least, most = middles - halves, middles + halves
        near = np.flatnonzero(((least <= self._bounds[2:]) & (most >= self._bounds[:2])).all(axis=1))
        met: list[int] = []
        for start in range(0, len(near), _BATCH):
            batch = near[start : start + _BATCH]
            boxes = shapely.box(*least[batch].T, *most[batch].T)
            met += batch[np.unique(self._tree.query(boxes)[0])].tolist()
        return met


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
