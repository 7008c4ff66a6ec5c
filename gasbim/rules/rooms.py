"""Rooms as upright prisms, and the points and paths inside them."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

import shapely

from gasbim.model.building import Room, Storey
from gasbim.model.geometry import Path, Point, between

_WALL_M = 0.02  # a pipe drawn on a room's outline is in its wall
_REACH_M = 0.15  # an appliance hung on a wall may be inserted just inside the wall
_TALLEST_M = 4.0  # of a room whose height is not known, with no storey above it
_LEVEL_M = 0.01


def area_m2(room: Room) -> float:
    return float(_polygon(room).area)


def _polygon(room: Room) -> shapely.Geometry:
    return shapely.make_valid(shapely.Polygon(room.outline_m))


def _between_levels(a: Point, b: Point, low_m: float, high_m: float) -> tuple[Point, Point] | None:
    a, b = sorted((a, b), key=lambda point: point[2])
    if b[2] < low_m or a[2] >= high_m:
        return None
    if not (climb_m := b[2] - a[2]):
        return a, b
    return between(a, b, max((low_m - a[2]) / climb_m, 0)), between(a, b, min((high_m - a[2]) / climb_m, 1))


def _in_plan(a: Point, b: Point) -> shapely.Geometry:
    return shapely.Point(a[:2]) if a[:2] == b[:2] else shapely.LineString([a[:2], b[:2]])


class RoomIndex:
    def __init__(self, rooms: Sequence[Room], storeys: Sequence[Storey]) -> None:
        self._rooms = [room for room in rooms if len(room.outline_m) > 2]
        levels_m = sorted({s.level_m for s in storeys} or {room.floor_m for room in rooms})
        self._spans_m = [self._span_m(room, levels_m) for room in self._rooms]
        self._outlines = [_polygon(room) for room in self._rooms]
        self._insides = [outline.buffer(-_WALL_M) for outline in self._outlines]
        self._tree = shapely.STRtree(self._outlines)

    @staticmethod
    def _span_m(room: Room, levels_m: list[float]) -> tuple[float, float]:
        above = levels_m[bisect_right(levels_m, room.floor_m + 1) :][:1]
        top_m = room.floor_m + room.height_m if room.height_m else min([*above, room.floor_m + _TALLEST_M])
        return room.floor_m - _LEVEL_M, top_m - _LEVEL_M

    def around(self, point: Point) -> Room | None:
        """The nearest room; of two that hold the point, such as a flat and its kitchen, the smaller."""
        spot = shapely.Point(point[:2])
        near = self._tree.query(spot, predicate="dwithin", distance=_REACH_M)
        level = [i for i in near if self._spans_m[i][0] <= point[2] < self._spans_m[i][1]]
        best = min(
            level, key=lambda i: (self._outlines[i].distance(spot), self._outlines[i].area), default=None
        )
        return None if best is None else self._rooms[best]

    def along(self, path: Path) -> list[Room]:
        crossed: dict[int, Room] = {}
        for a, b in pairwise(path):
            for i in sorted(self._tree.query(_in_plan(a, b))):
                piece = _between_levels(a, b, *self._spans_m[i])
                if piece and self._insides[i].intersects(_in_plan(*piece)):
                    crossed[i] = self._rooms[i]
        return list(crossed.values())
