"""Choosing among a label's spots: never on a pipe, symbol or text, and off the walls where it can be."""

import math
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import count

from gasbim.drafting.placing import ASCENT, DESCENT, Occupancy, Outline, rectangle, segment_outline
from gasbim.drafting.plan.spots import MARGIN, Segment, Spot, ring
from gasbim.model.geometry import Box, Point2
from gasbim.model.sheets import Pen, Text, TextWidth

# Distances here are in text heights.
_PITCH = 1.7
_FIRST_RING, _RING_GROWTH = 2.0, 1.25
_CROWDED_RING = 9
_RINGS_MORE = 4  # searched for a cleaner leader, beyond the first ring that has room
_LEADER_HALF_WIDTH = 0.04
_ON_A_WALL = 8.0  # how long a leader is worth drawing to get off one
_BY_A_PIPE, _PIPE_REACH = 6.0, 1.0
_WALL_REACH = 1.6  # a label with lines this near on both sides is inside a wall


class Thing(Enum):
    PIPE = auto()
    SYMBOL = auto()
    TEXT = auto()
    LEADER = auto()
    LABEL = auto()


# How much longer a leader may be, so as not to cross one of these.
_DETOUR = {Thing.PIPE: 1.5, Thing.SYMBOL: 2.5, Thing.TEXT: 5.0, Thing.LEADER: 8.0, Thing.LABEL: 30.0}


class View:
    """What shows together."""

    def __init__(self, cell: float) -> None:
        self.taken = Occupancy(cell)
        self.linework = Occupancy(cell)
        self.nodes = Occupancy(cell)


class Placer:
    """It places labels of one text height in its `own` views, clear of those and of the `ground`."""

    def __init__(self, own: Sequence[View], ground: View, height: float, text_width: TextWidth) -> None:
        self._own, self._views = own, [*own, ground]
        self.height = height
        self._text_width = text_width
        self._full_rings: dict[tuple[int, int], int] = {}

    def size_of(self, lines: Sequence[str]) -> Point2:
        width = max(map(self._text_width, lines))
        return width * self.height, (ASCENT + DESCENT + _PITCH * (len(lines) - 1)) * self.height

    def texts(self, spot: Spot, lines: Sequence[tuple[str, Pen]]) -> tuple[Text, ...]:
        (x, y), angle = spot.corner, math.radians(spot.angle_deg)
        rises = ((DESCENT + _PITCH * k) * self.height for k in reversed(range(len(lines))))
        return tuple(
            Text(line, (x - up * math.sin(angle), y + up * math.cos(angle)), self.height, pen, spot.angle_deg)
            for (line, pen), up in zip(lines, rises, strict=True)
        )

    def is_free(self, size: Point2, spot: Spot) -> bool:
        outline = self._outline(size, spot)
        return all(view.taken.is_free(outline) for view in self._views)

    def is_on_linework(self, size: Point2, spot: Spot) -> bool:
        def meets(bottom: float, top: float, share: float = 1.0) -> bool:
            box = size[0] * (1 - share) / 2, bottom, size[0] * (1 + share) / 2, top
            outline = rectangle(spot.corner, spot.angle_deg, box)
            return not all(view.linework.is_free(outline) for view in self._views)

        reach = _WALL_REACH * self.height
        return meets(0, size[1]) or (meets(-reach, 0, 0.2) and meets(size[1], size[1] + reach, 0.2))

    def pipes_alongside(self, size: Point2, spot: Spot) -> int:
        """On how many of its two sides a pipe runs so near that the label could be taken for that pipe's."""
        reach, third = _PIPE_REACH * self.height, size[0] / 3

        def meets(left: float, bottom: float) -> bool:
            outline = rectangle(spot.corner, spot.angle_deg, (left, bottom, left + third / 4, bottom + reach))
            return any(Thing.PIPE in view.taken.hits(outline) for view in self._views)

        return sum(meets(third, bottom) and meets(1.75 * third, bottom) for bottom in (-reach, size[1]))

    def nodes_near(self, size: Point2, spot: Spot, distance: float) -> set[object]:
        outline = rectangle(spot.corner, 0.0, (-distance, -distance, size[0] + distance, size[1] + distance))
        return {owner for view in self._own for owner in view.nodes.hits(outline)}

    def is_under_symbol(self, point: Point2) -> bool:
        outline = segment_outline(point, point, _LEADER_HALF_WIDTH * self.height)
        return any(Thing.SYMBOL in view.taken.hits(outline) for view in self._views)

    def rightwards(self, size: Point2, corner: Point2) -> Spot:
        spots = (Spot((corner[0] + k * k * self.height, corner[1])) for k in count())
        return self.take(size, next(spot for spot in spots if self.is_free(size, spot)))

    def led(self, size: Point2, anchors: Sequence[Point2], box: Box | None, near: Spot | None = None) -> Spot:
        """The spot with the shortest and cleanest leader, unless `near`, which is on a wall, is better."""
        cell = round(anchors[0][0] / (4 * self.height)), round(anchors[0][1] / (4 * self.height))
        best = (_ON_A_WALL, near) if near else None
        last = _CROWDED_RING
        for number in count(self._full_rings.get(cell, 0)):
            reach = _FIRST_RING * _RING_GROWTH**number
            if best and (best[0] <= reach or number > last):
                break
            if best is None and number > _CROWDED_RING:
                # Labels piled on one point would each search the same full rings.
                self._full_rings[cell] = number - 1
            spots = (spot for anchor in anchors for spot in ring(size, self.height, anchor, box, reach))
            for spot in (spot for spot in spots if self.is_free(size, spot)):
                if number > _CROWDED_RING + _RINGS_MORE:
                    return self.take(size, spot)
                last = last if best else number + _RINGS_MORE
                cost = reach + self._detour(spot) + _ON_A_WALL * self.is_on_linework(size, spot)
                cost += _BY_A_PIPE * self.pipes_alongside(size, spot)
                if best is None or cost < best[0]:
                    best = cost, spot
                if cost == reach:
                    break
        assert best
        return self.take(size, best[1])

    def take(self, size: Point2, spot: Spot) -> Spot:
        self.hold([self._outline(size, spot)], spot.leader)
        return spot

    def hold(self, outlines: Iterable[Outline], leader: Segment | None) -> None:
        for outline in outlines:
            for view in self._own:
                view.taken.add(outline, Thing.LABEL)
        for view in self._own:
            view.taken.add_path(leader or (), _LEADER_HALF_WIDTH * self.height, Thing.LEADER)

    def _detour(self, spot: Spot) -> float:
        assert spot.leader
        start, end = spot.leader
        # Its first stretch is bound to touch the pipe or symbol that it points at.
        share = 0.5 * self.height / math.dist(start, end)
        clear = start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
        outline = segment_outline(clear, end, _LEADER_HALF_WIDTH * self.height)
        crossed = {thing for view in self._views for thing in view.taken.hits(outline)}
        return sum(detour for thing, detour in _DETOUR.items() if thing in crossed)

    def _outline(self, size: Point2, spot: Spot) -> Outline:
        margin = MARGIN * self.height
        box = -margin, -margin / 2, size[0] + margin, size[1] + margin / 2
        return rectangle(spot.corner, spot.angle_deg, box)
