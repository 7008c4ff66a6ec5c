"""Points and paths."""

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
