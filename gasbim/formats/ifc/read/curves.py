"""IFC's curves as points, in the file's unit."""

import math
from collections import defaultdict
from collections.abc import Sequence

import ifcopenshell.geom

from gasbim.formats.ifc.read.entities import Entity
from gasbim.formats.ifc.read.placements import in_space, kernel_settings, point, position
from gasbim.formats.ifc.read.vectors import unit
from gasbim.model.geometry import Point, along, between, cross, dot, minus, times

_ARC_STEP = math.radians(10)
_TURN = 2 * math.pi

Trim = float | Point  # a parameter of a curve, or a point on it


def arc(centre: Point, axis: Point, start: Point, angle: float) -> list[Point]:
    """From `start`, anticlockwise about a unit axis through the centre."""
    centre = along(centre, axis, dot(minus(start, centre), axis))
    radial = minus(start, centre)
    square = cross(axis, radial)
    angle = max(-_TURN, min(_TURN, angle))
    steps = max(1, math.ceil(abs(angle) / _ARC_STEP - 1e-6))
    turns = (angle * step / steps for step in range(steps + 1))
    return [along(along(centre, radial, math.cos(turn)), square, math.sin(turn)) for turn in turns]


def _arc_through(a: Point, b: Point, c: Point) -> list[Point]:
    u, v = minus(b, a), minus(c, a)
    normal = cross(u, v)
    if dot(normal, normal) <= 1e-12 * dot(u, u) * dot(v, v):
        return [a, c]
    offset = cross(minus(times(v, dot(u, u)), times(u, dot(v, v))), normal)
    centre, axis = along(a, offset, 0.5 / dot(normal, normal)), unit(normal)
    first, last = minus(a, centre), minus(c, centre)
    angle = math.atan2(dot(cross(first, last), axis), dot(first, last)) % _TURN
    return [*arc(centre, axis, a, angle)[:-1], c]


def _chained(pieces: Sequence[list[Point]]) -> list[Point]:
    """Exporters set a segment's sense wrongly, so each is turned to follow the one before."""
    points = list(pieces[0])
    for index, piece in enumerate(pieces[1:]):
        if index == 0 and _gap(points[0], piece) < _gap(points[-1], piece) / 2:
            points.reverse()
        backwards = math.dist(points[-1], piece[-1]) < math.dist(points[-1], piece[0]) / 2
        points += reversed(piece) if backwards else piece
    return points


def _gap(at: Point, piece: list[Point]) -> float:
    return min(math.dist(at, piece[0]), math.dist(at, piece[-1]))


class Curves:
    def __init__(self, radians_per_unit: float) -> None:
        self.radians_per_unit = radians_per_unit

    def points(self, curve: Entity) -> list[Point]:
        match curve.is_a():
            case "IfcPolyline":
                return [point(each) for each in curve.get_argument(0)]
            case "IfcIndexedPolyCurve":
                return _indexed(curve)
            case "IfcCompositeCurve" if curve.get_argument(0)[0].is_a("IfcCompositeCurveSegment"):
                return _chained([self._segment(each) for each in curve.get_argument(0)])
            case "IfcTrimmedCurve" if curve.get_argument(0).is_a() in ("IfcLine", "IfcCircle"):
                start, end = _trim(curve.get_argument(1)), _trim(curve.get_argument(2))
                return self._between(curve.get_argument(0), start, end, curve.get_argument(3))
            case "IfcCircle":
                return self._between(curve, 0.0, 0.0, True)
        return _tessellated(curve)

    def directrix(self, curve: Entity, start: object, end: object) -> list[Point]:
        """The part of a curve that a solid is swept along."""
        if not isinstance(start, float) or not isinstance(end, float):
            return self.points(curve)
        if curve.is_a() in ("IfcLine", "IfcCircle"):
            return self._between(curve, start, end, True)
        points = self.points(curve)
        # Many exporters write 0 and 1 for the whole curve, whatever its own parameters are.
        if curve.is_a() == "IfcPolyline" and 0 <= start < end <= len(points) - 1 and (start, end) != (0, 1):
            inner = points[math.floor(start) + 1 : math.ceil(end)]
            return [_at(points, start), *inner, _at(points, end)]
        return points

    def _segment(self, segment: Entity) -> list[Point]:
        points = self.points(segment.get_argument(2))
        return points if segment.get_argument(1) else points[::-1]

    def _between(self, basis: Entity, start: Trim, end: Trim, forwards: bool) -> list[Point]:
        if basis.is_a() == "IfcLine":
            at, step = point(basis.Pnt), times(unit(point(basis.Dir.Orientation)), basis.Dir.Magnitude)
            return [trim if isinstance(trim, tuple) else along(at, step, trim) for trim in (start, end)]
        frame, radius = position(basis.get_argument(0)), basis.get_argument(1)
        first, last = (
            math.atan2(*frame.local(trim)[1::-1]) if isinstance(trim, tuple) else trim * self.radians_per_unit
            for trim in (start, end)
        )
        sense = 1 if forwards else -1
        angle = sense * ((sense * (last - first)) % _TURN or _TURN)
        at = frame.place((radius * math.cos(first), radius * math.sin(first), 0.0))
        return arc(frame.origin, frame.z, at, angle)


def _at(points: Sequence[Point], parameter: float) -> Point:
    index = min(math.floor(parameter), len(points) - 2)
    return between(points[index], points[index + 1], parameter - index)


def _trim(choices: Sequence[Entity]) -> Trim:
    """A point is preferred: a parameter's unit of angle is often not the one that the file states."""
    at = next((each for each in choices if each.is_a("IfcCartesianPoint")), None)
    return float(choices[0].get_argument(0)) if at is None else point(at)


def _indexed(curve: Entity) -> list[Point]:
    listed = [in_space(numbers) for numbers in curve.get_argument(0).get_argument(0)]
    points: list[Point] = []
    for segment in curve.get_argument(1) or ():
        corners = [listed[index - 1] for index in segment.get_argument(0)]
        points += _arc_through(*corners) if segment.is_a() == "IfcArcIndex" else corners
    return points or listed


def _tessellated(curve: Entity) -> list[Point]:
    shape = ifcopenshell.geom.create_shape(kernel_settings(), curve)
    numbers, edges = shape.verts, shape.edges  # type: ignore[union-attr]
    neighbours = defaultdict(list)
    for a, b in zip(edges[::2], edges[1::2], strict=True):
        neighbours[a].append(b)
        neighbours[b].append(a)
    order = [min(neighbours, key=lambda index: len(neighbours[index]))]
    while neighbours[order[-1]]:
        order.append(neighbours[order[-1]].pop())
        neighbours[order[-1]].remove(order[-2])
    return [in_space(numbers[3 * index : 3 * index + 3]) for index in order]
