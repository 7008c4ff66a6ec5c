"""A storey as an architect gives it: rooms on the walls' centre lines, from which the walls follow."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import shapely

from gasbim.model.geometry import Box, Point2

OUTER_WALL_M, PARTITION_M = 0.3, 0.1


@dataclass(frozen=True)
class Room:
    name: str
    box_m: Box
    name_at_m: Point2 | None = None  # where its middle is taken up
    outdoors: bool = False  # it has no walls of its own


@dataclass(frozen=True)
class Opening:
    at_m: Point2  # its middle, on a wall's centre line
    width_m: float
    sill_m: float
    head_m: float
    swing_deg: float | None = None  # the way that a door's open leaf points; None for a window
    left_hinged: bool = True  # seen looking that way


def door(x_m: float, y_m: float, swing_deg: float, width_m: float = 0.8, *, left: bool = True) -> Opening:
    return Opening((x_m, y_m), width_m, 0.0, 2.1, swing_deg, left)


def window(x_m: float, y_m: float, width_m: float = 1.2) -> Opening:
    return Opening((x_m, y_m), width_m, 1.0, 2.1)


@dataclass(frozen=True)
class Furniture:
    name: str
    at_m: Point2  # its middle
    angle_deg: float = 0.0  # at 0 its back is to the north


@dataclass(frozen=True)
class Wall:
    start_m: Point2
    end_m: Point2
    thickness_m: float

    @property
    def axis(self) -> shapely.LineString:
        return shapely.LineString([self.start_m, self.end_m])

    @property
    def angle_deg(self) -> float:
        return math.degrees(math.atan2(self.end_m[1] - self.start_m[1], self.end_m[0] - self.start_m[0]))

    @property
    def footprint(self) -> shapely.Polygon:
        return self.axis.buffer(self.thickness_m / 2, cap_style="square")


@dataclass(frozen=True)
class Storey:
    name: str
    level_m: float
    rooms: tuple[Room, ...]
    openings: tuple[Opening, ...]
    furniture: tuple[Furniture, ...]
    height_m: float = 2.6  # floor to ceiling

    @cached_property
    def walls(self) -> tuple[Wall, ...]:
        """An edge that two rooms share is a partition; any other is an outer wall."""
        boxes = [room.box_m for room in self.rooms if not room.outdoors]
        xs, ys = (sorted({box[i] for box in boxes for i in sides}) for sides in ((0, 2), (1, 3)))
        edges: Counter[tuple[Point2, Point2]] = Counter()
        for west, south, east, north in boxes:
            for a, b in pairwise(x for x in xs if west <= x <= east):
                edges.update(((a, y), (b, y)) for y in (south, north))
            for a, b in pairwise(y for y in ys if south <= y <= north):
                edges.update(((x, a), (x, b)) for x in (west, east))
        by_end: dict[tuple[Point2, bool, int], Point2] = {}
        for (start, end), rooms in sorted(edges.items()):
            is_upright = start[0] == end[0]
            by_end[end, is_upright, rooms] = by_end.pop((start, is_upright, rooms), start)
        return tuple(
            Wall(start, end, OUTER_WALL_M if rooms == 1 else PARTITION_M)
            for (end, _, rooms), start in by_end.items()
        )

    @cached_property
    def masonry(self) -> shapely.Geometry:
        """The walls in plan, before their openings are cut."""
        return shapely.union_all([wall.footprint for wall in self.walls], grid_size=1e-4)

    def wall_of(self, opening: Opening) -> Wall:
        return min(self.walls, key=lambda wall: wall.axis.distance(shapely.Point(opening.at_m)))

    def outline_m(self, room: Room) -> tuple[Point2, ...]:
        """Along the faces of its walls, anticlockwise."""
        floor = shapely.difference(shapely.box(*room.box_m), self.masonry, grid_size=1e-4).simplify(1e-6)
        return tuple(shapely.orient_polygons(floor).exterior.coords[:-1])
