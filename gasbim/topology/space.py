"""Vectors, outlines, and finding what is near."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from gasbim.model.geometry import Point, Point2, along, angle_between_deg, dot, minus

Outline = Sequence[Point2]

_BAND_M = 2.0
_MOST_BANDS = 40  # an item that spans more is kept apart, and tried at every height


def unit(vector: Point) -> Point:
    size = math.hypot(*vector) or 1.0
    return vector[0] / size, vector[1] / size, vector[2] / size


def skew_deg(a: Point, b: Point) -> float:
    """Between two lines, whichever way they point: 0 to 90."""
    angle = angle_between_deg(a, b)
    return min(angle, 180 - angle)


def in_plan(a: Sequence[float], b: Sequence[float]) -> float:
    return math.hypot(a[0] - b[0], a[1] - b[1])


def level(point: Sequence[float], z_m: float = 0.0) -> Point:
    return point[0], point[1], z_m


def place_key(point: Point) -> Point:
    """Sorts by position, whatever the rounding noise."""
    return round(point[2], 4), round(point[0], 4), round(point[1], 4)


def share_along(point: Point, a: Point, b: Point) -> float:
    """Where the segment comes nearest to the point: 0 at `a`, 1 at `b`."""
    x, y, z = b[0] - a[0], b[1] - a[1], b[2] - a[2]
    squared = x * x + y * y + z * z
    along = (point[0] - a[0]) * x + (point[1] - a[1]) * y + (point[2] - a[2]) * z
    return max(0.0, min(1.0, along / squared)) if squared else 0.0


def meeting(point: Point, heading: Point, other: Point, other_heading: Point) -> Point | None:
    """The point of the second line that is nearest to the first; None if they are all but parallel."""
    u, v, apart = unit(heading), unit(other_heading), minus(point, other)
    cosine = dot(u, v)
    if abs(cosine) > 0.97:
        return None
    return along(other, v, (dot(v, apart) - cosine * dot(u, apart)) / (1 - cosine * cosine))


def depth_m(point: Sequence[float], outline: Outline) -> float:
    """How far inside a convex outline the point is, in plan; negative outside it."""
    x, y = point[0], point[1]
    nearest, sides = math.inf, set()
    ax, ay = outline[-1]
    for bx, by in outline:
        dx, dy, px, py = bx - ax, by - ay, x - ax, y - ay
        squared = dx * dx + dy * dy
        share = max(0.0, min(1.0, (px * dx + py * dy) / squared)) if squared else 0.0
        nearest = min(nearest, math.hypot(px - share * dx, py - share * dy))
        if cross := dx * py - dy * px:
            sides.add(cross > 0)
        ax, ay = bx, by
    return nearest if len(sides) == 1 and len(outline) > 2 else -nearest


def outside_m(point: Sequence[float], outline: Outline) -> float:
    return max(0.0, -depth_m(point, outline))


def middle(points: Iterable[Sequence[float]], z_m: float = 0.0) -> Point:
    """The centre of their bounding box in plan."""
    xs, ys = zip(*((point[0], point[1]) for point in points), strict=True)
    return (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2, z_m


def hull(points: Iterable[Sequence[float]]) -> tuple[Point2, ...]:
    shape = shapely.convex_hull(shapely.multipoints([point[:2] for point in points]))
    return tuple(dict.fromkeys((x, y) for x, y in shapely.get_coordinates(shape).tolist()))


class Nearby:
    """Items by their bounding boxes. Each band of height has its own tree: storeys share one footprint."""

    def __init__(self, corners: Sequence[tuple[Point, Point]]) -> None:
        array = np.array(corners, dtype=float).reshape(-1, 2, 3)
        self._diagonals = shapely.linestrings(array[:, :, :2])
        bands = np.floor(np.sort(array[:, :, 2], axis=1) / _BAND_M).astype(np.int64).tolist()
        self._members: dict[int | str, list[int]] = defaultdict(list)
        for index, (low, high) in enumerate(bands):
            for band in range(low, high + 1) if high - low < _MOST_BANDS else ("tall",):
                self._members[band].append(index)
        self._members["all"] = list(range(len(array)))
        self._trees: dict[int | str, shapely.STRtree] = {}

    def around(self, point: Point, reach_m: float, height_m: float | None = None) -> list[int]:
        """At least those within reach in plan, and within `height_m` up or down; with None, at any height."""
        x, y, z = point
        box = shapely.linestrings(((x - reach_m, y - reach_m), (x + reach_m, y + reach_m)))
        bands: list[int | str] = ["all"]
        if height_m is not None and height_m < _BAND_M * _MOST_BANDS:
            bands = ["tall", *range(int((z - height_m) // _BAND_M), int((z + height_m) // _BAND_M) + 1)]
        found: set[int] = set()
        for band in bands:
            if members := self._members.get(band):
                if band not in self._trees:
                    self._trees[band] = shapely.STRtree(self._diagonals[members])
                found.update(members[index] for index in self._trees[band].query(box).tolist())
        return sorted(found)


def nearby_points(points: Iterable[Point], radii_m: Iterable[float] | None = None) -> Nearby:
    if radii_m is None:
        return Nearby([(point, point) for point in points])
    pairs = zip(points, radii_m, strict=True)
    return Nearby([((x - r, y - r, z), (x + r, y + r, z)) for (x, y, z), r in pairs])
