"""Finding room for a label: along its pipe, beside its point, or at the end of a leader."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from itertools import count

from gasbim.drafting.placing import ASCENT, DESCENT, Occupancy, Outline, rectangle, segment_outline, upright
from gasbim.model.geometry import Point2
from gasbim.model.sheets import Pen, Text, TextWidth

# Distances here are in text heights.
PITCH = 1.7
_MARGIN = 0.2
_GAP = 0.4  # from the pipe's axis to its label
_BESIDE = (0.5, 1.2, 2.0)
_FIRST_RING, _RING_GROWTH = 2.5, 1.25
_CROWDED_RING = 8
_LEADER_HALF_WIDTH = 0.04
_LEAST_SHARE_ON_LEG = 0.7
_MOST_LEGS, _MOST_SLIDES = 4, 6


class Thing(Enum):
    PIPE = auto()
    SYMBOL = auto()
    TEXT = auto()
    LEADER = auto()
    LABEL = auto()


# How much longer a leader may be, so as not to cross one of these.
_DETOUR = {Thing.PIPE: 1.5, Thing.SYMBOL: 1.0, Thing.TEXT: 5.0, Thing.LEADER: 8.0, Thing.LABEL: 30.0}


@dataclass(frozen=True, slots=True)
class Spot:
    corner: Point2  # the label's bottom left
    angle_deg: float = 0.0
    leader: tuple[Point2, Point2] | None = None


class Placer:
    """It places labels of one text height, clear of all that is in any of its views."""

    def __init__(self, views: Sequence[Occupancy], height: float, text_width: TextWidth) -> None:
        self._views = views
        self.height = height
        self._text_width = text_width
        self._full_rings: dict[tuple[int, int], int] = {}

    def size_of(self, lines: Sequence[str]) -> Point2:
        width = max(map(self._text_width, lines))
        return width * self.height, (ASCENT + DESCENT + PITCH * (len(lines) - 1)) * self.height

    def texts(self, spot: Spot, lines: Sequence[tuple[str, Pen]]) -> tuple[Text, ...]:
        (x, y), angle = spot.corner, math.radians(spot.angle_deg)
        rises = ((DESCENT + PITCH * k) * self.height for k in reversed(range(len(lines))))
        return tuple(
            Text(line, (x - up * math.sin(angle), y + up * math.cos(angle)), self.height, pen, spot.angle_deg)
            for (line, pen), up in zip(lines, rises, strict=True)
        )

    def along(self, size: Point2, legs: Sequence[tuple[Point2, Point2]]) -> Spot | None:
        """`legs` come longest first."""
        spots = (spot for a, b in legs[:_MOST_LEGS] for spot in self._spots_along(size, a, b))
        return self._take_first(size, spots)

    def beside(self, size: Point2, at: Point2, clearance: float = 0.0) -> Spot | None:
        """`clearance` is the radius of what stands at the point."""
        spots = (
            Spot(_corner(size, at, direction, clearance + gap * self.height))
            for gap in _BESIDE
            for direction in _COMPASS
        )
        return self._take_first(size, spots)

    def rightwards(self, size: Point2, corner: Point2) -> Spot:
        spots = (Spot((corner[0] + k * k * self.height, corner[1])) for k in count())
        return self._take(size, next(spot for spot in spots if self._is_free(size, spot)))

    def led(self, size: Point2, anchors: Sequence[Point2], clearance: float = 0.0) -> Spot:
        """The free spot with the shortest and cleanest leader to one of the anchors. There always is one."""
        cell = round(anchors[0][0] / (4 * self.height)), round(anchors[0][1] / (4 * self.height))
        best: tuple[float, Spot] | None = None
        for ring in count(self._full_rings.get(cell, 0)):
            reach = _FIRST_RING * _RING_GROWTH**ring
            if best and best[0] <= reach:
                break
            if best is None and ring > _CROWDED_RING:
                # Labels piled on one point would each search the same full rings.
                self._full_rings[cell] = ring - 1
            for spot in self._ring(size, anchors, clearance, reach):
                cost = reach + self._detour(spot)
                if best is None or cost < best[0]:
                    best = cost, spot
                if cost == reach or ring > _CROWDED_RING + 4:
                    return self._take(size, best[1])
        assert best
        return self._take(size, best[1])

    def hold(self, outlines: Iterable[Outline], leader: tuple[Point2, Point2] | None) -> None:
        """For a label that stays where it is, clear or not."""
        for outline in outlines:
            for view in self._views:
                view.add(outline, Thing.LABEL)
        for view in self._views:
            view.add_path(leader or (), _LEADER_HALF_WIDTH * self.height, Thing.LEADER)

    def _spots_along(self, size: Point2, a: Point2, b: Point2) -> Iterator[Spot]:
        (width, height), length = size, math.dist(a, b)
        if length < _LEAST_SHARE_ON_LEG * width:
            return
        angle_deg = upright(a, b)
        cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
        x, y = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        play = max(length - width, 0) / 2 + (1 - _LEAST_SHARE_ON_LEG) / 2 * width
        slides = min(int(play / self.height) + 1, _MOST_SLIDES)
        for step in sorted(range(-slides, slides + 1), key=abs):
            start = play * step / slides - width / 2
            for up in (_GAP * self.height, -_GAP * self.height - height):
                yield Spot((x + start * cos - up * sin, y + start * sin + up * cos), angle_deg)

    def _ring(
        self, size: Point2, anchors: Sequence[Point2], clearance: float, reach: float
    ) -> Iterator[Spot]:
        radius = clearance + reach * self.height
        for x, y in anchors:
            for dx, dy in _slants(min(3 + int(reach / 8), 40)):
                end = x + radius * dx, y + radius * dy
                side = _MARGIN * self.height
                left = end[0] + side if dx > 0 else end[0] - side - size[0]
                spot = Spot(
                    (left, end[1] - size[1] / 2), 0.0, ((x + clearance * dx, y + clearance * dy), end)
                )
                if self._is_free(size, spot):
                    yield spot

    def _detour(self, spot: Spot) -> float:
        assert spot.leader
        start, end = spot.leader
        # Its first stretch is bound to touch the pipe or symbol that it points at.
        share = 0.5 * self.height / math.dist(start, end)
        clear = start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
        outline = segment_outline(clear, end, _LEADER_HALF_WIDTH * self.height)
        crossed = (thing for view in self._views for thing in view.hits(outline))
        return sum(_DETOUR[thing] for thing in crossed if isinstance(thing, Thing))

    def _outline(self, size: Point2, spot: Spot) -> Outline:
        margin = _MARGIN * self.height
        return rectangle(
            spot.corner, spot.angle_deg, (-margin, -margin / 2, size[0] + margin, size[1] + margin / 2)
        )

    def _is_free(self, size: Point2, spot: Spot) -> bool:
        outline = self._outline(size, spot)
        return all(view.is_free(outline) for view in self._views)

    def _take_first(self, size: Point2, spots: Iterable[Spot]) -> Spot | None:
        spot = next((spot for spot in spots if self._is_free(size, spot)), None)
        return spot and self._take(size, spot)

    def _take(self, size: Point2, spot: Spot) -> Spot:
        self.hold([self._outline(size, spot)], spot.leader)
        return spot


_COMPASS = ((1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0))


def _corner(size: Point2, at: Point2, direction: tuple[int, int], distance: float) -> Point2:
    dx, dy = direction
    step = distance / math.hypot(dx, dy)
    return at[0] + dx * step + (dx - 1) * size[0] / 2, at[1] + dy * step + (dy - 1) * size[1] / 2


@cache
def _slants(per_quarter: int) -> tuple[Point2, ...]:
    """The diagonals first. None is level or plumb, so that no leader runs along a wall or a pipe."""
    angles = sorted((15 + 55 * k / (per_quarter - 1) for k in range(per_quarter)), key=lambda a: abs(a - 45))
    return tuple(
        (dx * math.cos(math.radians(angle)), dy * math.sin(math.radians(angle)))
        for angle in angles
        for dx, dy in _COMPASS[:4]
    )
