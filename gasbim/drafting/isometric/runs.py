"""A section's path as a draughtsman sees it: a few straight runs and curves."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from gasbim.model.geometry import Path, Point, angle_between_deg, minus

_SPECK_M = 0.015  # a shorter step is a flaw of the drawing, not a leg
_STRAIGHT_DEG = 0.75
_KINK_DEG = 6.0  # no fitting turns so little
_SMOOTH_DEG = 31.0  # a curve turns by less at each vertex; an elbow by more
_LEAST_CURVE_STEPS = 3
_MOST_STEP_RATIO = 2.5
_MOST_CURVE_DEG = 100.0  # so that a curve stays near its chord


@dataclass(frozen=True, slots=True)
class Run:
    points: Path  # two, unless it is a curve

    @property
    def chord(self) -> Point:
        return minus(self.points[-1], self.points[0])

    @property
    def is_curve(self) -> bool:
        return len(self.points) > 2


def runs_of(path: Path) -> tuple[Run, ...]:
    """Empty for a path with no length."""
    corners = _corners(path)
    runs: list[Run] = []
    for run in (run for stretch in _smooth_stretches(corners) for run in _runs(stretch)):
        if runs and _are_in_line(runs[-1], run):
            run = Run((runs.pop().points[0], run.points[-1]))
        runs.append(run)
    return tuple(runs)


def _are_in_line(first: Run, second: Run) -> bool:
    return (
        not (first.is_curve or second.is_curve) and angle_between_deg(first.chord, second.chord) < _KINK_DEG
    )


def _corners(path: Path) -> list[Point]:
    kept = list(path[:1])
    for point in path[1:]:
        if math.dist(kept[-1], point) < _SPECK_M:
            continue
        if len(kept) > 1 and _turn_deg(kept[-2], kept[-1], point) < _STRAIGHT_DEG:
            kept.pop()
        kept.append(point)
    if len(kept) == 1 and math.dist(path[0], path[-1]) > 1e-4:
        kept.append(path[-1])
    return kept


def _turn_deg(a: Point, b: Point, c: Point) -> float:
    return angle_between_deg(minus(b, a), minus(c, b))


def _smooth_stretches(corners: Sequence[Point]) -> Iterator[list[Point]]:
    """Cut at each elbow, and wherever a step is unlike the one before it."""
    stretch, turned_deg = list(corners[:2]), 0.0
    for point in corners[2:]:
        a, b = stretch[-2:]
        turn_deg, ratio = _turn_deg(a, b, point), math.dist(b, point) / math.dist(a, b)
        is_smooth = turn_deg < _SMOOTH_DEG and 1 / _MOST_STEP_RATIO < ratio < _MOST_STEP_RATIO
        turned_deg += turn_deg
        if not is_smooth or (turned_deg > _MOST_CURVE_DEG and len(stretch) > _LEAST_CURVE_STEPS):
            yield stretch
            stretch, turned_deg = [b], 0.0
        stretch.append(point)
    if len(stretch) > 1:
        yield stretch


def _runs(stretch: Sequence[Point]) -> list[Run]:
    return [Run(tuple(stretch))] if len(stretch) > _LEAST_CURVE_STEPS else list(map(Run, pairwise(stretch)))
