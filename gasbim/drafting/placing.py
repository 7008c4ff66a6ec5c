"""Where there is room: an index of what is already drawn, which grows as labels are placed.

Everything is a convex Outline, in any one unit of length. Shapely's STRtree cannot grow, hence the grid.
"""

import math
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from itertools import pairwise, product

from gasbim.model.geometry import Box, Point2
from gasbim.model.sheets import LEFT_SHARE, Text, TextWidth

Outline = tuple[Point2, ...]  # convex, anticlockwise

# How far a text's ink can reach from its baseline, in heights of its capitals: Á, and g or a bracket.
ASCENT, DESCENT = 1.3, 0.33
# An outline too long for one grid goes in a coarser one, so that a mile of pipe costs no more than a yard.
_MOST_CELLS_ACROSS, _COARSER = 16, 8


def rectangle(origin: Point2, angle_deg: float, box: Box) -> Outline:
    """A box in the frame that has that origin and is turned by that angle."""
    angle = math.radians(angle_deg)
    cos, sin = math.cos(angle), math.sin(angle)
    (x, y), (left, bottom, right, top) = origin, box
    return (
        (x + left * cos - bottom * sin, y + left * sin + bottom * cos),
        (x + right * cos - bottom * sin, y + right * sin + bottom * cos),
        (x + right * cos - top * sin, y + right * sin + top * cos),
        (x + left * cos - top * sin, y + left * sin + top * cos),
    )


def text_outline(text: Text, text_width: TextWidth, margin: float = 0.0, at_ends: float = 0.0) -> Outline:
    """`at_ends` is a further margin before and after it."""
    width = text_width(text.text) * text.height
    left, width = -width * LEFT_SHARE[text.align] - at_ends, width + 2 * at_ends
    box = left - margin, -DESCENT * text.height - margin, left + width + margin, ASCENT * text.height + margin
    return rectangle(text.at, text.angle_deg, box)


def segment_outline(a: Point2, b: Point2, half_width: float) -> Outline:
    angle_deg = math.degrees(math.atan2(b[1] - a[1], b[0] - a[0]))
    return rectangle(a, angle_deg, (-half_width, -half_width, math.dist(a, b) + half_width, half_width))


def hull(points: Iterable[Point2]) -> Outline:
    """The convex hull, by Andrew's monotone chain."""
    ordered = sorted(set(points))

    def chain(run: Sequence[Point2]) -> list[Point2]:
        kept: list[Point2] = []
        for point in run:
            while len(kept) > 1 and turn(kept[-2], kept[-1], point) <= 0:
                kept.pop()
            kept.append(point)
        return kept[:-1]

    return tuple(chain(ordered) + chain(ordered[::-1]) or ordered)


def turn(a: Point2, b: Point2, c: Point2) -> float:
    """Twice the triangle's area: positive where `c` is to the left of the line from `a` to `b`."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def bounds(points: Iterable[Point2]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def upright(a: Point2, b: Point2) -> float:
    """The angle in degrees of a text along that line, read from the bottom or the right of the sheet."""
    angle_deg = round(math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])), 6) % 180
    return angle_deg - 180 if angle_deg > 90.5 else angle_deg


def overlap(first: Outline, second: Outline) -> bool:
    """Outlines that only touch do not overlap."""
    return not (_has_parting_side(first, second) or _has_parting_side(second, first))


def _has_parting_side(outline: Outline, other: Outline) -> bool:
    ax, ay = outline[-1]
    for bx, by in outline:
        dx, dy = bx - ax, by - ay
        if dx or dy:
            for x, y in other:
                if dx * (y - ay) > dy * (x - ax):
                    break
            else:
                return True
        ax, ay = bx, by
    return False


class Occupancy:
    """What is taken. `cell` is best about the length of a label. Nothing is free outside `within`."""

    def __init__(self, cell: float, within: Box | None = None) -> None:
        self._cell = cell
        self._within = within
        self._entries: list[tuple[Box, Outline, Hashable]] = []
        self._grids: dict[float, defaultdict[tuple[int, int], list[int]]] = {}

    def add(self, outline: Outline, owner: Hashable = None) -> None:
        box = bounds(outline)
        cell = self._cell
        while max(box[2] - box[0], box[3] - box[1]) > cell * _MOST_CELLS_ACROSS:
            cell *= _COARSER
        grid = self._grids.setdefault(cell, defaultdict(list))
        for key in product(*_spans(box, cell)):
            grid[key].append(len(self._entries))
        self._entries.append((box, outline, owner))

    def add_path(self, points: Sequence[Point2], half_width: float, owner: Hashable = None) -> None:
        """A pipe or a leader. A long leg goes in as pieces, which keeps a slanted one out of idle cells."""
        for a, b in pairwise(points):
            count = min(int(math.dist(a, b) / (2 * self._cell)) + 1, 4 * _MOST_CELLS_ACROSS)
            dx, dy = (b[0] - a[0]) / count, (b[1] - a[1]) / count
            for start, end in pairwise((a[0] + dx * k, a[1] + dy * k) for k in range(count + 1)):
                self.add(segment_outline(start, end, half_width), owner)

    def hits(self, outline: Outline) -> Iterator[Hashable]:
        """The owners of what it overlaps, once for each piece."""
        box = left, bottom, right, top = bounds(outline)
        seen = set()
        for numbers in self._near(box):
            for number in numbers:
                (x0, y0, x1, y1), other, owner = self._entries[number]
                if x0 < right and left < x1 and y0 < top and bottom < y1 and number not in seen:
                    seen.add(number)
                    if overlap(outline, other):
                        yield owner

    def is_free(self, outline: Outline, ignore: Container[Hashable] = ()) -> bool:
        """`ignore` holds the owners that it may overlap."""
        if self._within:
            left, bottom, right, top = self._within
            if not all(left <= x <= right and bottom <= y <= top for x, y in outline):
                return False
        return all(owner in ignore for owner in self.hits(outline))

    def _near(self, box: Box) -> Iterator[list[int]]:
        for cell, grid in self._grids.items():
            columns, rows = _spans(box, cell)
            if (columns.stop - columns.start) * (rows.stop - rows.start) > len(grid):
                yield from grid.values()
            else:
                yield from filter(None, map(grid.get, product(columns, rows)))


def _spans(box: Box, cell: float) -> tuple[range, range]:
    return (
        range(math.floor(box[0] / cell), math.floor(box[2] / cell) + 1),
        range(math.floor(box[1] / cell), math.floor(box[3] / cell) + 1),
    )
