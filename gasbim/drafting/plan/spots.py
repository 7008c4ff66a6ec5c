"""The places where a label might go, the likeliest first. `size` is the label's, and `height` its text's."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from gasbim.drafting.placing import upright
from gasbim.model.geometry import Box, Point2

Segment = tuple[Point2, Point2]

# Distances here are in text heights.
MARGIN = 0.2
_GAP = 0.4  # from the pipe's axis to its label
_BESIDE = (0.4, 1.0, 1.8)
_LEAST_SHARE_ON_LEG = 0.7
_MOST_LEGS, _MOST_SLIDES = 4, 6
_CORNERS = ((1, 1), (-1, 1), (1, -1), (-1, -1))
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1))


@dataclass(frozen=True, slots=True)
class Spot:
    corner: Point2  # the label's bottom left
    angle_deg: float = 0.0
    leader: Segment | None = None
    gap: float = 0.0  # from the symbol that it stands beside


def along(size: Point2, height: float, legs: Sequence[Segment]) -> Iterator[Spot]:
    """`legs` come longest first."""
    width = size[0]
    for a, b in legs[:_MOST_LEGS]:
        length = math.dist(a, b)
        if length < _LEAST_SHARE_ON_LEG * width:
            return
        angle_deg = upright(a, b)
        cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
        x, y = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        play = max(length - width, 0) / 2 + (1 - _LEAST_SHARE_ON_LEG) / 2 * width
        slides = min(int(play / height) + 1, _MOST_SLIDES)
        for step in sorted(range(-slides, slides + 1), key=abs):
            start = play * step / slides - width / 2
            for up in (_GAP * height, -_GAP * height - size[1]):
                yield Spot((x + start * cos - up * sin, y + start * sin + up * cos), angle_deg)


def beside(size: Point2, height: float, box: Box) -> Iterator[Spot]:
    """Around a symbol's box: centred on a side, then flush with a corner, then off a corner."""
    left, bottom, right, top = box
    for gap in (share * height for share in _BESIDE):
        xs = {-1: left - gap - size[0], 0: (left + right - size[0]) / 2, 1: right + gap}
        ys = {-1: bottom - gap - size[1], 0: (bottom + top - size[1]) / 2, 1: top + gap}
        corners = [(xs[dx], ys[dy]) for dx, dy in _SIDES]
        corners += [(xs[dx], y) for dx in (1, -1) for y in (bottom, top - size[1], (bottom + top) / 2 + gap)]
        corners += [(x, ys[dy]) for dy in (1, -1) for x in (left, right - size[0], (left + right) / 2 + gap)]
        corners += [(xs[dx] - dx * gap / 4, ys[dy] - dy * gap / 4) for dx, dy in _CORNERS]
        yield from (Spot(corner, gap=gap) for corner in corners)


def ring(size: Point2, height: float, anchor: Point2, box: Box | None, reach: float) -> Iterator[Spot]:
    """At the end of a leader `reach` long, which starts at the edge of `box` where the anchor has one."""
    x, y = anchor
    for dx, dy in _slants(min(3 + int(reach / 8), 40)):
        inside = 0.0
        if box:
            inside = max(min((box[2 if dx > 0 else 0] - x) / dx, (box[3 if dy > 0 else 1] - y) / dy), 0.0)
        end = x + (inside + reach * height) * dx, y + (inside + reach * height) * dy
        left = end[0] + MARGIN * height if dx > 0 else end[0] - MARGIN * height - size[0]
        yield Spot((left, end[1] - size[1] / 2), 0.0, ((x + inside * dx, y + inside * dy), end))


@cache
def _slants(per_quarter: int) -> tuple[Point2, ...]:
    """The diagonals first. None is level or plumb, so that no leader runs along a wall or a pipe."""
    angles = sorted((15 + 55 * k / (per_quarter - 1) for k in range(per_quarter)), key=lambda a: abs(a - 45))
    return tuple(
        (dx * math.cos(math.radians(angle)), dy * math.sin(math.radians(angle)))
        for angle in angles
        for dx, dy in _CORNERS
    )
