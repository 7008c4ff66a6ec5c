"""Counting a section's fittings from its shape."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from gasbim.model.geometry import Point, angle_between_deg, minus
from gasbim.model.network import Node, Section
from gasbim.model.parts import LOADS, SOURCES, Fitting, Kind

_SHORTEST_LEG_M = 0.012  # a shorter one is a slip of the hand, and has no direction to speak of
_SLIGHT_DEG = 22.5  # the pipe itself gives this much
_HALF_ELBOW_DEG = 67.5
_CURVE_STEP_DEG = 31
_CURVE_LEG_M = 0.6


def _legs(path: Sequence[Point]) -> list[Point]:
    legs, start = [], 0
    for index in range(1, len(path)):
        if math.dist(path[start], path[index]) >= _SHORTEST_LEG_M:
            legs.append(minus(path[index], path[start]))
            start = index
    return legs


def with_fittings(nodes: Mapping[str, Node], sections: Sequence[Section]) -> Iterator[Section]:
    """Sections in flow order. One that lists its own fittings keeps them."""
    degrees = Counter(name for section in sections for name in (section.start, section.end))
    arriving: dict[str, Point | None] = {}
    for section in sections:
        start, end, legs = nodes[section.start], nodes[section.end], _legs(section.path_m)
        before = arriving.get(section.start)
        arriving.setdefault(section.end, legs[-1] if legs else before)
        if not section.fittings:
            at_tee = degrees[start.name] > (1 if start.kind in LOADS or start.kind in SOURCES else 2)
            counts = _count(legs, before, at_tee)
            if end.kind is Kind.VALVE:
                counts[end.part.fitting or Fitting.BALL_VALVE] += 1
            section = replace(section, fittings=dict(counts), fittings_counted=True)
        yield section


def _count(legs: Sequence[Point], arriving: Point | None, at_tee: bool) -> Counter[Fitting]:
    counts = Counter(_turns([arriving, *legs] if arriving and not at_tee else legs))
    if at_tee:
        straight = not legs or arriving is None or angle_between_deg(arriving, legs[0]) < _SLIGHT_DEG
        counts[Fitting.TEE_THROUGH if straight else Fitting.TEE_BRANCH] += 1
    return counts


def _turns(legs: Sequence[Point]) -> Iterator[Fitting]:
    """A string of small turns is a flattened curve: one bend for each right angle."""
    curve: list[float] = []
    for before, after in pairwise(legs):
        turn = angle_between_deg(before, after)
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
