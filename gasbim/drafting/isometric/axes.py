"""The isometric projection. A point on paper is a complex number, in millimetres."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from gasbim.model.geometry import Point, Point2, angle_between_deg, times

EAST: Point = (1.0, 0.0, 0.0)
NORTH: Point = (0.0, 1.0, 0.0)
WEST: Point = (-1.0, 0.0, 0.0)
SOUTH: Point = (0.0, -1.0, 0.0)
UP: Point = (0.0, 0.0, 1.0)
DOWN: Point = (0.0, 0.0, -1.0)
LEVEL_AXES = (EAST, NORTH, WEST, SOUTH)
AXES = (*LEVEL_AXES, UP, DOWN)
VIEWS = range(4)  # from above, each a quarter turn on from the last

SQUARE_DEG = 3.0  # a run this near to an axis was meant to lie on it
_X_ON_PAPER, _Y_ON_PAPER = cmath.rect(1, math.radians(30)), cmath.rect(1, math.radians(150))


def project(vector: Point, view: int) -> complex:
    """Lengths along the three axes are kept, as in an isometric drawing."""
    plan = complex(vector[0], vector[1]) * 1j**view
    return plan.real * _X_ON_PAPER + plan.imag * _Y_ON_PAPER + vector[2] * 1j


def xy(point: complex) -> Point2:
    return point.real, point.imag


def unit(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-9 else 1 + 0j


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


def opposite(vector: Point) -> Point:
    return times(vector, -1.0)


def turned(vector: Point, angle_deg: float) -> Point:
    """Anticlockwise in plan."""
    plan = complex(vector[0], vector[1]) * cmath.rect(1, math.radians(angle_deg))
    return plan.real, plan.imag, vector[2]


def squared(vector: Point) -> Point:
    """Its direction, without the parts that are only a slip of the hand or a drainage fall."""
    least = math.hypot(*vector) * math.sin(math.radians(SQUARE_DEG))
    x, y, z = (part if abs(part) > least else 0.0 for part in vector)
    size = math.hypot(x, y, z)
    return x / size, y / size, z / size


def free_direction(wanted: Iterable[Point], taken: Sequence[Point]) -> Point:
    """The first that no pipe already takes from a joint, or else any such axis."""
    options = [*wanted, *AXES]
    return next((d for d in options if all(angle_between_deg(d, t) > 25 for t in taken)), options[0])


def dominant_angle_deg(vectors: Iterable[Point]) -> float:
    """The bearing, within 45° of +X, along or across which most pipe runs in plan."""
    bins: defaultdict[int, list[tuple[float, float]]] = defaultdict(list)
    for x, y, _ in vectors:
        angle = math.degrees(math.atan2(y, x))
        bins[round(angle) % 90].append((angle, math.hypot(x, y)))
    weights = {degree: sum(weight for _, weight in found) for degree, found in bins.items()}
    if not any(weights.values()):
        return 0.0
    best = max(sorted(weights), key=lambda d: sum(weights.get((d + k) % 90, 0.0) for k in (-1, 0, 0, 1)))
    near = [pair for k in (-1, 0, 1) for pair in bins[(best + k) % 90]]
    mean = sum(cmath.rect(weight, math.radians(4 * angle)) for angle, weight in near)
    return math.degrees(cmath.phase(mean)) / 4


def square_length_m(vectors: Iterable[Point], angle_deg: float) -> float:
    """How much of the pipe runs, in plan, along or across that bearing."""
    return sum(
        math.hypot(x, y)
        for x, y, _ in vectors
        if abs((math.degrees(math.atan2(y, x)) - angle_deg + 45) % 90 - 45) <= SQUARE_DEG
    )
