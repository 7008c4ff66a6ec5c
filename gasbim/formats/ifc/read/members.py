"""What is joined: the lines of pipes, and the bodies of everything else."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from gasbim.formats.ifc.read.axes import Axis
from gasbim.formats.ifc.read.elements import Element
from gasbim.formats.ifc.read.entities import BROKEN, Entity
from gasbim.formats.ifc.read.nearby import Extent, around, spanning
from gasbim.formats.ifc.read.shapes import PLACEMENT, Bounds, Shapes, box_vertices, corners
from gasbim.formats.ifc.read.vectors import IDENTITY, nearest_on, unit
from gasbim.model.geometry import Point, between, minus
from gasbim.model.limits import MAX_COORDINATE

_USUAL_RADIUS_M = 0.01


class Mouth(NamedTuple):
    """The place at which a member is joined to another."""

    member: "Member"
    at_m: Point
    heading: Point | None = None  # out of a line's end; None along a line, and on a body
    key: int | None = None  # which end of a line, 0 or -1; a body's port; or the leg that is tapped

    @property
    def is_tap(self) -> bool:
        return self.heading is None and isinstance(self.member, Line)


class Line:
    """One axis of a pipe."""

    __slots__ = ("axis", "element", "ends", "is_gas", "open", "radius_m")

    def __init__(self, element: Element, axis: Axis, is_gas: bool) -> None:
        self.element, self.axis, self.is_gas = element, axis, is_gas
        self.radius_m = axis.radius_m or _USUAL_RADIUS_M
        points = axis.points_m
        self.ends = (
            Mouth(self, points[0], unit(minus(points[0], points[1])), 0),
            Mouth(self, points[-1], unit(minus(points[-1], points[-2])), -1),
        )
        self.open: set[int | None] = {0, -1}

    @property
    def inside_m(self) -> Point:
        """A point of it that is neither an end nor a corner."""
        return between(self.axis.points_m[0], self.axis.points_m[1], 0.5)

    def open_ends(self) -> list[Mouth]:
        return [end for end in self.ends if end.key in self.open]

    def nearest_end(self, at_m: Point) -> Mouth:
        first, last = self.ends
        return first if math.dist(first.at_m, at_m) <= math.dist(last.at_m, at_m) else last

    def tap(self, at_m: Point, leg: int | None = None) -> Mouth:
        """The nearest point along it, or along one of its legs."""
        points = self.axis.points_m
        legs = range(len(points) - 1) if leg is None else (leg,)
        taps = (Mouth(self, nearest_on(at_m, points[each], points[each + 1]), None, each) for each in legs)
        return min(taps, key=lambda tap: math.dist(tap.at_m, at_m))

    def leg_extents(self) -> Iterator[Extent]:
        return (spanning(leg, self.radius_m) for leg in pairwise(self.axis.points_m))


@dataclass(eq=False)
class Body:
    """A fitting, a device or an appliance. Its shape is read only if its ports leave a doubt."""

    element: Element
    is_gas: bool  # the model puts it in the chosen system
    is_foreign: bool  # or in another
    is_terminal: bool  # gas goes no farther: what leaves it may be water
    ways: int  # how many pipes it takes, at least
    shapes: Shapes
    ports: dict[int, Entity]
    arms: list[tuple[Mouth, Mouth]] = field(default_factory=list)  # its own mouth, and the other member's
    open: set[int | None] = field(default_factory=set)  # its ports

    def __post_init__(self) -> None:
        self.open.update(self.ports)

    @property
    def is_wanting(self) -> bool:
        return len(self.arms) < self.ways or bool(self.open)

    def port_m(self, key: int) -> Point | None:
        return self._origin(self.ports[key])

    def placed_ports(self) -> Iterator[Mouth]:
        """Those that lie on it. Some exporters leave every port at the model's origin."""
        for key in self.ports:
            at_m = self.port_m(key)
            if at_m and self.bounds and self.bounds.gap_m(at_m) <= max(0.02, self.bounds.radius_m / 2):
                yield Mouth(self, at_m, None, key)

    @cached_property
    def origin_m(self) -> Point | None:
        return self._origin(self.element.entity)

    @cached_property
    def bounds(self) -> Bounds | None:
        """With no shape, the box around its ports, or its origin."""
        with suppress(*BROKEN):
            bounds = self.shapes.bounds(self.element.entity)
            if bounds and math.hypot(*bounds.centre_m, bounds.gap_m(bounds.centre_m)) < MAX_COORDINATE:
                return bounds
        known = list(filter(None, map(self.port_m, self.ports))) or list(filter(None, [self.origin_m]))
        return Bounds(IDENTITY, *corners(known)) if known else None

    def gap_m(self, at_m: Point) -> float:
        return self.bounds.gap_m(at_m) if self.bounds else math.inf

    def extent(self, reach_m: float) -> Extent:
        """Of a fitting that has all its pipes, an ample guess, which spares reading its shape."""
        if len(self.arms) > 1 and not self.is_wanting and not self.is_terminal:
            first_m, second_m = self.arms[0][0].at_m, self.arms[1][0].at_m
            return around(first_m, 2 * math.dist(first_m, second_m) + _USUAL_RADIUS_M + reach_m)
        if not self.bounds:
            return math.nan, math.nan, math.nan, math.nan, math.nan, math.nan
        frame, least, greatest = self.bounds
        return spanning(map(frame.place, box_vertices((least, greatest))), reach_m)

    def _origin(self, product: Entity) -> Point | None:
        try:
            at_m = self.shapes.placements.origin(product.get_argument(PLACEMENT))
        except BROKEN:
            return None
        return at_m if math.hypot(*at_m) < MAX_COORDINATE else None


Member = Line | Body
