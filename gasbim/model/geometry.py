"""Points, vectors and paths, as plain tuples: for three numbers, numpy costs more than it saves."""

import math
from collections.abc import Sequence
from itertools import pairwise

Point = tuple[float, float, float]
Point2 = tuple[float, float]
Path = tuple[Point, ...]
Box = tuple[float, float, float, float]  # least x, least y, greatest x, greatest y


def path_length(path: Sequence[Sequence[float]]) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(path))


def between(a: Point, b: Point, share: float) -> Point:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share, a[2] + (b[2] - a[2]) * share


def point_along(path: Sequence[Point], share: float) -> Point:
    """The point at that share of the path's length."""
    left = path_length(path) * share
    for a, b in pairwise(path):
        leg = math.dist(a, b)
        if leg > 0 and left <= leg:
            return between(a, b, left / leg)
        left -= leg
    return path[-1]


def minus(a: Point, b: Point) -> Point:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def times(a: Point, factor: float) -> Point:
    return a[0] * factor, a[1] * factor, a[2] * factor


def along(start: Point, direction: Point, distance: float = 1.0) -> Point:
    x, y, z = start
    return x + direction[0] * distance, y + direction[1] * distance, z + direction[2] * distance


def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Point, b: Point) -> Point:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def angle_between_deg(a: Point, b: Point) -> float:
    """A vector of no length is square to any other."""
    cosine = dot(a, b) / (math.hypot(*a) * math.hypot(*b) or 1.0)
    return math.degrees(math.acos(max(-1.0, min(1.0, cosine))))
