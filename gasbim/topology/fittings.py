"""Counting a section's fittings from its shape."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from gasbim.model.geometry import Point
from gasbim.model.parts import Fitting
from gasbim.topology.space import angle_deg, minus

_SHORTEST_LEG_M = 0.012  # a shorter one is a slip of the hand, and has no direction to speak of
_SLIGHT_DEG = 22.5  # the pipe itself gives this much
_HALF_ELBOW_DEG = 67.5
_CURVE_STEP_DEG = 31
_CURVE_LEG_M = 0.6


def legs_of(path: Sequence[Point]) -> list[Point]:
    legs, start = [], 0
    for index in range(1, len(path)):
        if math.dist(path[start], path[index]) >= _SHORTEST_LEG_M:
            legs.append(minus(path[index], path[start]))
            start = index
    return legs


def count_fittings(
    path: Sequence[Point], arriving: Point | None, at_tee: bool, valve: Fitting | None
) -> dict[Fitting, int]:
    """`arriving` is the direction of the pipe that feeds it."""
    legs, counts = legs_of(path), Counter[Fitting]()
    if at_tee:
        straight = not legs or arriving is None or angle_deg(arriving, legs[0]) < _SLIGHT_DEG
        counts[Fitting.TEE_THROUGH if straight else Fitting.TEE_BRANCH] += 1
    counts.update(_turns([arriving, *legs] if arriving and not at_tee else legs))
    if valve:
        counts[valve] += 1
    return dict(counts)


def _turns(legs: Sequence[Point]) -> Iterator[Fitting]:
    """A string of small turns is a flattened curve: one bend for each right angle."""
    curve: list[float] = []
    for before, after in pairwise(legs):
        turn = angle_deg(before, after)
        if turn > _CURVE_STEP_DEG or math.hypot(*before) > _CURVE_LEG_M:
            yield from _curve(curve)
            curve = []
        if turn > _CURVE_STEP_DEG:
            yield Fitting.ELBOW_90 if turn > _HALF_ELBOW_DEG else Fitting.ELBOW_45
        elif turn > 0.5:
            curve.append(turn)
    yield from _curve(curve)


def _curve(turns: Sequence[float]) -> list[Fitting]:
    if len(turns) == 1:
        return [Fitting.ELBOW_45] * (turns[0] > _SLIGHT_DEG)
    return [Fitting.BEND] * math.ceil((sum(turns) - _SLIGHT_DEG) / 90)
