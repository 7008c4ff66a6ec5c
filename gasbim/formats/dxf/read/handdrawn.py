"""Appliances drawn by hand off the pipe layer: a circle or a box at whose rim a pipe stops."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from gasbim.formats.dxf.read.outlines import Vicinity, as_points, span
from gasbim.formats.dxf.read.placing import Stroke
from gasbim.model.sketch import Run, Symbol

_TOUCH_M = 0.025
_SIZES_M = (0.1, 1.3)


def shapes_at_pipe_ends(
    strokes: Sequence[Stroke], runs: Sequence[Run], symbols: Sequence[Symbol], metres_per_unit: float
) -> Iterator[Symbol]:
    ends_m = _loose_ends(runs, symbols)
    if not len(ends_m):
        return
    ends = shapely.STRtree(shapely.points(ends_m[:, :2]))
    around = Vicinity(shapely.points(ends_m[:, :2] / metres_per_unit), _TOUCH_M / metres_per_unit)
    taken: set[int] = set()
    for stroke in strokes:
        for entity, points in stroke.within(around):
            if points[0].isclose(points[-1]) and _SIZES_M[0] <= span(points) * metres_per_unit <= _SIZES_M[1]:
                shape = shapely.MultiPoint(as_points(points) * metres_per_unit).convex_hull
                met = set(ends.query(shape.exterior, "dwithin", _TOUCH_M).tolist()) if shape.area else set()
                if met - taken:
                    taken |= met
                    at_m = (shape.centroid.x, shape.centroid.y, float(ends_m[min(met), 2]))
                    refs, outline_m = stroke.placed.refs_to(entity), tuple(shape.exterior.coords[:-1])
                    yield Symbol(at_m, (entity.DXFTYPE,), refs, stroke.pen.layer, outline_m)


def _loose_ends(runs: Sequence[Run], symbols: Sequence[Symbol]) -> np.ndarray:
    """Those outside any block that the pipes leave in one direction only, however often it is drawn."""
    if not runs:
        return np.empty((0, 3))
    ends_m = np.array([run.points_m[end] for run in runs for end in (0, -1)])
    ends, lines = shapely.points(ends_m[:, :2]), np.array([shapely.LineString(run.points_m) for run in runs])
    blocks = shapely.STRtree([shapely.Polygon(each.outline_m) for each in symbols if len(each.outline_m) > 2])
    end, line = shapely.STRtree(lines).query(ends, "dwithin", _TOUCH_M)
    rings = shapely.boundary(shapely.buffer(ends, 2 * _TOUCH_M, quad_segs=2))
    exits, pair = shapely.get_coordinates(shapely.intersection(rings[end], lines[line]), return_index=True)
    least, most = np.full((2, len(ends), 2), np.nan)
    np.fmin.at(least, end[pair], exits)
    np.fmax.at(most, end[pair], exits)
    is_loose = (most - least).max(axis=1) < _TOUCH_M
    is_loose[blocks.query(ends, "dwithin", _TOUCH_M)[0]] = False
    return np.asarray(ends_m[is_loose])
