"""The paper: its frame, its north arrow, and the ways to share it between the tables and the figure."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.legend import legend
from gasbim.drafting.isometric.panel import Strip, cell, flow, stacked
from gasbim.drafting.isometric.pens import FRAME_PEN, NORTH_PEN
from gasbim.drafting.isometric.skeleton import Skeleton
from gasbim.drafting.isometric.tables import section_table, twin_table
from gasbim.drafting.isometric.title import title_block
from gasbim.model.geometry import Box
from gasbim.model.settings import Paper
from gasbim.model.sheets import Align, Item, Line

PAPERS_MM = {
    Paper.A4: (297.0, 210.0),
    Paper.A3: (420.0, 297.0),
    Paper.A2: (594.0, 420.0),
    Paper.A1: (841.0, 594.0),
}
_FILING_MARGIN_MM, _MARGIN_MM = 20.0, 10.0
_CLEAR_MM = 4.0  # around the figure
_LEAST_PANEL_MM = 108.0
_NORTH_MM = 26.0  # the side of the north arrow's square
_ARROW = (7.0 + 0j, -5.0 + 2.4j, -2.5 + 0j, -5.0 - 2.4j)


@dataclass(frozen=True, slots=True)
class Page:
    paper: Paper
    column_mm: float
    columns: tuple[tuple[Strip, ...], ...]  # from the left; the last one stands on the title block
    room: Box  # for the figure
    north_at: complex

    @property
    def extent(self) -> complex:
        return complex(self.room[2] - self.room[0], self.room[3] - self.room[1])

    def items(self, title: Sequence[Strip]) -> Iterator[Item]:
        left, bottom, right, top = _frame(self.paper)
        yield Line(((left, bottom), (right, bottom), (right, top), (left, top)), FRAME_PEN, closed=True)
        for number, strips in enumerate(reversed(self.columns), 1):
            left_mm = right - number * self.column_mm
            yield from stacked([*strips, *(title if number == 1 else ())], left_mm, bottom, self.column_mm)


def _frame(paper: Paper) -> Box:
    width_mm, height_mm = PAPERS_MM[paper]
    return _FILING_MARGIN_MM, _MARGIN_MM, width_mm - _MARGIN_MM, height_mm - _MARGIN_MM


class Furniture:
    """All that a piece's sheet holds besides its figure."""

    def __init__(self, skeleton: Skeleton) -> None:
        subject, piece, ruler = skeleton.subject, skeleton.piece, skeleton.subject.ruler
        tables = [section_table(subject, piece)]
        if len(piece.copies) > 1:
            tables.insert(0, twin_table(subject, piece, _LEAST_PANEL_MM))
        self._width_mm = max(_LEAST_PANEL_MM, *(math.ceil(sum(table.widths_mm(ruler))) for table in tables))
        self._blocks = [
            *(table.block(ruler, self._width_mm) for table in tables),
            legend(skeleton, self._width_mm),
        ]
        self._title_mm = _height_mm(title_block(subject, "", "", "", self._width_mm))
        self._north_mm = 0.0 if skeleton.angle_deg is None else _NORTH_MM

    def pages(self, paper: Paper) -> Iterator[Page]:
        """With the tables in one column or several, and the figure beside them or above them."""
        left, bottom, right, top = _frame(paper)
        for count in range(1, int((right - left) / self._width_mm) + 1):
            if (columns := self._columns(count, top - bottom)) is None:
                continue
            edge = right - count * self._width_mm
            skyline = bottom + max(*map(_height_mm, columns), _height_mm(columns[-1]) + self._title_mm)
            north_at = complex(right, top) - _NORTH_MM * (0.5 + 0.5j)
            rooms = [(left, bottom, edge, top), (left, skyline, right - self._north_mm, top)]
            if top - skyline < self._north_mm:
                north_at += edge - right
                rooms = [(left, bottom, edge - self._north_mm, top), (left, bottom, edge, top - _NORTH_MM)]
            for x0, y0, x1, y1 in rooms:
                room = x0 + _CLEAR_MM, y0 + _CLEAR_MM, x1 - _CLEAR_MM, y1 - _CLEAR_MM
                if room[0] < room[2] and room[1] < room[3]:
                    yield Page(paper, self._width_mm, tuple(map(tuple, columns)), room, north_at)

    def _columns(self, count: int, most_mm: float) -> list[list[Strip]] | None:
        """As low as they can be."""
        total_mm = self._title_mm + sum(_height_mm((block.head, *block.rows)) for block in self._blocks)
        for height_mm in range(math.ceil(max(total_mm / count, self._title_mm)), int(most_mm) + 1, 2):
            if columns := flow(self._blocks, [*[height_mm] * (count - 1), height_mm - self._title_mm]):
                return columns
        return None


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
