"""The triangle that shows how far a skewed leg runs along each axis."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.posture import Posture, reading
from gasbim.model.geometry import Point

_HATCH_PITCH_MM = 1.0
_HATCHED_SHARE, _MOST_HATCH_MM = 0.5, 7.0


def steps(posture: Posture, k: int) -> list[Point]:
    """The leg's direction as steps along the axes, in the order that keeps them off its neighbours."""
    leg, view = posture.legs[k], posture.view
    x, y, z = leg.direction
    forward = [step for step in ((x, 0.0, 0.0), (0.0, y, 0.0), (0.0, 0.0, z)) if any(step)]

    def awkwardness(order: Sequence[Point]) -> tuple[int, int, bool]:
        first, last = (axes.unit(axes.project(step, view)) for step in (order[0], order[-1]))
        hidden = sum(axes.dot(first, spoke) > 0.99 for spoke in posture.spokes[leg.start])
        hidden += sum(axes.dot(-last, spoke) > 0.99 for spoke in posture.spokes[leg.end])
        heading = posture.headings[k]
        side = heading * (1j if axes.cross(heading, first) > 0 else -1j)
        crowded = sum(axes.dot(side, s) > 0.3 for s in posture.spokes[leg.start] + posture.spokes[leg.end])
        # Above the pipe there is only one line of text to hold.
        return hidden, crowded, axes.dot(first, reading(heading) * 1j) < 0

    return min(forward, forward[::-1], key=awkwardness)


def corners(posture: Posture, k: int) -> list[complex]:
    """From the leg's start, for each millimetre of its length. None unless it is skewed."""
    if not posture.legs[k].is_skewed:
        return []
    sides = (axes.project(step, posture.view) / posture.foreshortening[k] for step in steps(posture, k))
    return list(accumulate(sides))[:-1]


def hatching(a: complex, corner: complex, b: complex) -> Iterator[tuple[complex, complex]]:
    """Lines parallel to one side, in the square corner alone, which leaves room for the label."""
    share = min(_HATCHED_SHARE, _MOST_HATCH_MM / max(min(abs(a - corner), abs(b - corner)), 1e-9))
    a, b = corner + (a - corner) * share, corner + (b - corner) * share
    if abs(a - corner) < abs(b - corner):
        a, b = b, a
    count = min(int(abs(a - corner) / _HATCH_PITCH_MM), 16)
    for step in range(1, count):
        yield corner + (a - corner) * step / count, b + (a - b) * step / count
