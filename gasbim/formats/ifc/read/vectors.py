"""Lines and frames in space."""

import math
from typing import NamedTuple

from gasbim.model.geometry import Point, along, between, dot, minus, times

ORIGIN: Point = (0.0, 0.0, 0.0)
X: Point = (1.0, 0.0, 0.0)
Y: Point = (0.0, 1.0, 0.0)
Z: Point = (0.0, 0.0, 1.0)

_PARALLEL = math.sin(math.radians(4)) ** 2


def unit(a: Point) -> Point:
    return times(a, 1 / math.hypot(*a))


def foot(point: Point, start: Point, direction: Point) -> Point:
    """The nearest point of an endless line, whose direction is a unit vector."""
    return along(start, direction, dot(minus(point, start), direction))


def nearest_on(point: Point, a: Point, b: Point) -> Point:
    leg = minus(b, a)
    share = dot(minus(point, a), leg) / dot(leg, leg)
    return a if share <= 0 else b if share >= 1 else between(a, b, share)


def crossing(a: Point, u: Point, b: Point, v: Point) -> tuple[Point, Point] | None:
    """Where each of two endless lines passes nearest the other. None if they are parallel."""
    cosine, offset = dot(u, v), minus(b, a)
    if (sine2 := 1 - cosine * cosine) < _PARALLEL:
        return None
    on_u, on_v = dot(offset, u), dot(offset, v)
    return along(a, u, (on_u - cosine * on_v) / sine2), along(b, v, (cosine * on_u - on_v) / sine2)


class Frame(NamedTuple):
    """The axes are square to each other, and carry the scale."""

    x: Point = X
    y: Point = Y
    z: Point = Z
    origin: Point = ORIGIN

    def turn(self, vector: Point) -> Point:
        (x, y, z, _), (a, b, c) = self, vector
        return a * x[0] + b * y[0] + c * z[0], a * x[1] + b * y[1] + c * z[1], a * x[2] + b * y[2] + c * z[2]

    def place(self, point: Point) -> Point:
        (x, y, z, origin), (a, b, c) = self, point
        return (
            origin[0] + (a * x[0] + b * y[0] + c * z[0]),
            origin[1] + (a * x[1] + b * y[1] + c * z[1]),
            origin[2] + (a * x[2] + b * y[2] + c * z[2]),
        )

    def local(self, point: Point) -> Point:
        """The inverse of `place`."""
        x, y, z, origin = self
        offset = minus(point, origin)
        return dot(offset, x) / dot(x, x), dot(offset, y) / dot(y, y), dot(offset, z) / dot(z, z)

    def holding(self, inner: "Frame") -> "Frame":
        """A frame given in this one, as seen from outside."""
        if inner.x is X and inner.z is Z and inner.y is Y:
            return Frame(self.x, self.y, self.z, self.place(inner.origin))
        return Frame(self.turn(inner.x), self.turn(inner.y), self.turn(inner.z), self.place(inner.origin))


IDENTITY = Frame()
