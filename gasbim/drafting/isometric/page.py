"""The paper: its frame, its north arrow, and the ways to share it between the tables and the figure."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.legend import legend
from gasbim.drafting.isometric.panel import ROW_MM, Block, Strip, cell, flow, rule, stacked
from gasbim.drafting.isometric.pens import FRAME_PEN, NORTH_PEN
from gasbim.drafting.isometric.skeleton import Skeleton
from gasbim.drafting.isometric.tables import section_table, twin_table
from gasbim.drafting.isometric.title import title_block
from gasbim.model.geometry import Box, Point2
from gasbim.model.settings import Paper
from gasbim.model.sheets import Align, Item, Line

_PAPERS_MM = {
    Paper.A4: (297.0, 210.0),
    Paper.A3: (420.0, 297.0),
    Paper.A2: (594.0, 420.0),
    Paper.A1: (841.0, 594.0),
}
_FILING_MARGIN_MM, _MARGIN_MM = 20.0, 10.0
_CLEAR_MM = 4.0  # around the figure
_LEAST_PANEL_MM, _LEAST_COLUMN_MM = 108.0, 60.0
_NORTH_MM = 26.0  # the side of the north arrow's square
_ARROW = (7.0 + 0j, -5.0 + 2.4j, -2.5 + 0j, -5.0 - 2.4j)

_Columns = tuple[tuple[Strip, ...], ...]


@dataclass(frozen=True, slots=True)
class Leaf:
    paper: Paper
    is_upright: bool

    @property
    def size_mm(self) -> Point2:
        long_mm, short_mm = _PAPERS_MM[self.paper]
        return (short_mm, long_mm) if self.is_upright else (long_mm, short_mm)

    @property
    def frame(self) -> Box:
        width_mm, height_mm = self.size_mm
        return _FILING_MARGIN_MM, _MARGIN_MM, width_mm - _MARGIN_MM, height_mm - _MARGIN_MM


def leaves(papers: Sequence[Paper]) -> list[Leaf]:
    """A paper is turned upright, as for a riser, only where that saves a size."""
    return [Leaf(paper, is_upright) for paper in papers for is_upright in (False, True)]


@dataclass(frozen=True, slots=True)
class Page:
    leaf: Leaf
    column_mm: float
    columns: _Columns  # from the left; the last one stands on the title block
    room: Box  # for the figure
    north_at: complex

    @property
    def spare_mm(self) -> float:
        """What is left of the last column. It goes to the room to sign."""
        return self.columns[-1][-1].height_mm

    def items(self, title: Sequence[Strip]) -> Iterator[Item]:
        left, bottom, right, top = self.leaf.frame
        yield Line(((left, bottom), (right, bottom), (right, top), (left, top)), FRAME_PEN, closed=True)
        for number, strips in enumerate(reversed(self.columns), 1):
            left_mm = right - number * self.column_mm
            yield from stacked(
                [*strips[:-1], *title] if number == 1 else strips, left_mm, bottom, self.column_mm
            )


class Furniture:
    """All that a piece's sheet holds besides its figure."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._skeleton = skeleton
        subject, piece = skeleton.subject, skeleton.piece
        self._tables = [section_table(subject, piece)]
        if len(piece.copies) > 1:
            self._tables.insert(0, twin_table(subject, piece, _LEAST_PANEL_MM))
        self._least_mm = max(
            _LEAST_PANEL_MM, *(sum(table.widths_mm(subject.ruler)) for table in self._tables)
        )
        self._north_mm = 0.0 if skeleton.angle_deg is None else _NORTH_MM
        self._lowest: dict[tuple[int, float], tuple[_Columns, int] | None] = {}
        self._contents: dict[float, tuple[list[Block], float]] = {}

    def page(self, leaf: Leaf, extent: complex) -> Page | None:
        """With the tables beside a figure of that size, in as few columns as will do, or else below it."""
        left, bottom, right, top = leaf.frame
        most = int((right - left) / self._least_mm)
        ways = [(count, self._least_mm) for count in range(1, most)]
        for count, width_mm in (*ways, (most, (right - left) / most)) if most else ():
            edge, corner = right - count * width_mm, complex(right, top) - _NORTH_MM * (0.5 + 0.5j)
            is_beside = extent.real + 2 * _CLEAR_MM <= edge - left
            if not is_beside and count < most:
                continue
            most_mm = top - bottom - (0.0 if is_beside else extent.imag + 2 * _CLEAR_MM)
            if not (found := self._columns(count, width_mm, most_mm)):
                continue
            columns, skyline = found[0], bottom + found[1]
            rooms = [(left, bottom, edge, top), (left, skyline, right - self._north_mm, top)]
            if top - skyline < self._north_mm:
                corner += edge - right
                rooms = [(left, bottom, edge - self._north_mm, top), (left, bottom, edge, top - _NORTH_MM)]
            for x0, y0, x1, y1 in rooms:
                if min(x1 - x0 - extent.real, y1 - y0 - extent.imag) >= 2 * _CLEAR_MM:
                    return Page(leaf, width_mm, columns, (x0, y0, x1, y1), corner)
        return None

    def _columns(self, count: int, width_mm: float, most_mm: float) -> tuple[_Columns, int] | None:
        if most_mm < _LEAST_COLUMN_MM:
            return None
        if (count, width_mm) not in self._lowest:
            self._lowest[count, width_mm] = self._flowed(count, width_mm)
        found = self._lowest[count, width_mm]
        return found if found and found[1] <= most_mm else None

    def _flowed(self, count: int, width_mm: float) -> tuple[_Columns, int] | None:
        """As low as they can be, and all of one height."""
        blocks, title_mm = self._content(width_mm)
        total_mm = title_mm + sum(_height_mm((block.head, *block.rows)) for block in blocks)
        for height_mm in range(math.ceil(max(total_mm / count, title_mm)), int(max(_PAPERS_MM[Paper.A1]))):
            heights_mm = [*[height_mm] * (count - 1), height_mm - title_mm]
            if columns := flow(blocks, heights_mm):
                pairs = zip(columns, heights_mm, strict=True)
                return tuple(_padded(strips, room_mm, width_mm) for strips, room_mm in pairs), height_mm
        return None

    def _content(self, width_mm: float) -> tuple[list[Block], float]:
        """The tables and the legend, and the height of the title block."""
        if width_mm not in self._contents:
            subject = self._skeleton.subject
            blocks = [table.block(subject.ruler, width_mm) for table in self._tables]
            title_mm = _height_mm(title_block(subject, "", "", "", width_mm))
            self._contents[width_mm] = [*blocks, legend(self._skeleton, width_mm)], title_mm
        return self._contents[width_mm]


def _padded(strips: Sequence[Strip], height_mm: float, width_mm: float) -> tuple[Strip, ...]:
    spare_mm = height_mm - _height_mm(strips)
    # A table's last row needs closing however near the frame is. The legend's note does not.
    is_ruled = bool(strips) and spare_mm > (1 if strips[-1].height_mm == ROW_MM else 4)
    return *strips, Strip(spare_mm, (rule(width_mm),) if is_ruled else ())


def _height_mm(strips: Sequence[Strip]) -> float:
    return sum(strip.height_mm for strip in strips)


def north_arrow(skeleton: Skeleton, view: int, at: complex) -> Iterator[Item]:
    """Lying in the plan, as the pipes do. A schematic has no north."""
    if skeleton.angle_deg is None:
        return
    bearing_deg = skeleton.subject.design.settings.sheets.north_deg + skeleton.angle_deg

    def lying(point: complex) -> complex:
        return axes.project(axes.turned((-point.imag, point.real, 0.0), -bearing_deg), view)

    tip, left, notch, right = (axes.xy(at + lying(point) * 0.9) for point in _ARROW)
    yield Line((tip, left, notch), NORTH_PEN, closed=True, filled=True)
    yield Line((tip, right, notch), NORTH_PEN, closed=True)
    letter = complex(*tip) + axes.unit(lying(1 + 0j)) * 2.8
    yield cell("N", letter.real, letter.imag, Align.CENTRE, bold=True, pen=NORTH_PEN)
