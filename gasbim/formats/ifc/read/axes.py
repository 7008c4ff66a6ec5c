"""The axis of a pipe: from its solids, else from its axis curve, else from its mesh."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from gasbim.formats.ifc.read.entities import Entity
from gasbim.formats.ifc.read.placements import point
from gasbim.formats.ifc.read.shapes import ROUND_PROFILES, Shapes, corners, representations
from gasbim.formats.ifc.read.tubes import Tube, tubes
from gasbim.formats.ifc.read.vectors import ORIGIN, Frame, nearest_on, unit
from gasbim.model.geometry import Point, along, between, cross, minus, path_length
from gasbim.model.limits import MAX_COORDINATE

SAME_POINT_M = 1e-5


class Axis(NamedTuple):
    points_m: list[Point]
    radius_m: float | None = None  # None where no round solid gives it
    bore_m: float | None = None  # of a hollow solid
    guessed: bool = False


class Axes:
    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        self._tubes: dict[int, list[Tube]] = {}

    def of(self, element: Entity) -> list[Axis]:
        """More than one where the element is made of several solids, end to end."""
        shown, frame = representations(element), self._shapes.frame(element)
        solids = list(self._shapes.items(shown.get("body", ()), frame))
        swept = [self._swept(item, frame) for item, frame in solids]
        axes = [axis for axis in swept if axis]
        if not axes or len(axes) < len(solids) or any(axis.radius_m is None for axis in axes):
            others = [solid for solid, axis in zip(solids, swept, strict=True) if not axis]
            curves = shown.get("axis") or ([] if solids else shown.get("curves", []))
            axes = self._drawn(curves, frame) or [*axes, *self._meshed(others)]
        axes = [axis for axis in map(_cleaned, axes) if len(axis.points_m) > 1]
        return _without_sleeves(axes) if len(axes) > 1 else axes

    def _swept(self, item: Entity, frame: Frame) -> Axis | None:
        if item.is_a("IfcExtrudedAreaSolid"):
            return self._extruded(item, frame)
        if not (swept := self._shapes.sweep(item)):
            return None
        scale = math.hypot(*frame.x)
        inner = item.get_argument(2) if item.is_a("IfcSweptDiskSolid") else None
        return Axis([frame.place(at) for at in swept[0]], swept[1] * scale, inner and 2 * inner * scale)

    def _extruded(self, item: Entity, outer: Frame) -> Axis | None:
        inner, rise = self._shapes.extrusion(item)
        frame, profile = outer.holding(inner), item.get_argument(0)
        scale, kind = math.hypot(*frame.x), profile.is_a()
        radius_m = bore_m = None
        if kind in ROUND_PROFILES:
            placed = profile.get_argument(2)
            centre = ORIGIN if placed is None else point(placed.get_argument(0))
            radius_m = profile.get_argument(3) * scale
            if kind == "IfcCircleHollowProfileDef":
                bore_m = 2 * (radius_m - profile.get_argument(4) * scale)
        else:
            outline = self._shapes.outline(profile)
            centre = between(*corners(outline), 0.5)
            radii = [math.dist(at, centre) for at in outline]
            if len(outline) > 6 and min(radii) > 0.95 * max(radii):
                radius_m = max(radii) * scale
            elif 2 * max(radii) > math.hypot(*rise):  # perhaps drawn from the side
                return None
        return Axis([frame.place(centre), frame.place(along(centre, rise, 1))], radius_m, bore_m)

    def _drawn(self, shown: Sequence[Entity], frame: Frame) -> list[Axis]:
        return [
            Axis([frame.place(at) for at in self._shapes.curves.points(item)])
            for item, frame in self._shapes.items(shown, frame)
            if item.is_a("IfcCurve")
        ]

    def _meshed(self, solids: Sequence[tuple[Entity, Frame]]) -> Iterator[Axis]:
        for item, frame in solids:
            if item.id() not in self._tubes:
                self._tubes[item.id()] = list(tubes(self._shapes.mesh(item)))
            for tube in self._tubes[item.id()]:
                # A mapped tube may be stretched along its axis alone.
                scale = sorted(math.hypot(*axis) for axis in frame[:3])[1]
                yield Axis([frame.place(at) for at in tube.axis], tube.radius * scale, None, not tube.exact)


def _cleaned(axis: Axis) -> Axis:
    points_m = axis.points_m[:1]
    for at_m in axis.points_m:
        if not math.hypot(*at_m) < MAX_COORDINATE:
            raise ValueError("a coordinate is out of range")
        if math.dist(at_m, points_m[-1]) > SAME_POINT_M:
            points_m.append(at_m)
    return axis if len(points_m) == len(axis.points_m) else axis._replace(points_m=points_m)


def _without_sleeves(axes: list[Axis]) -> list[Axis]:
    """Sockets, flanges, lagging and loose end caps lie along the pipe's own axis, and add no length."""
    kept: list[Axis] = []
    for axis in sorted(axes, key=lambda each: (-round(path_length(each.points_m), 4), each.radius_m or 0)):
        if not any(_lies_along(axis, other) for other in kept):
            kept.append(axis)
    return kept


def _lies_along(axis: Axis, other: Axis) -> bool:
    first, second = axis.points_m[:2]
    middle, reach_m = between(first, second, 0.5), other.radius_m or SAME_POINT_M
    if axis.guessed and path_length(axis.points_m) <= 2.2 * reach_m:
        return any(math.dist(middle, end) <= reach_m for end in (other.points_m[0], other.points_m[-1]))
    return any(
        math.dist(middle, nearest := nearest_on(middle, a, b)) <= reach_m / 2
        and (nearest not in (a, b) or math.dist(middle, nearest) <= SAME_POINT_M)
        and math.hypot(*cross(unit(minus(b, a)), unit(minus(second, first)))) < 0.1
        for a, b in pairwise(other.points_m)
    )
