"""Tables that run over many pages.

ReportLab's own Table measures all its remaining rows again at each page break, which is quadratic. Here each
row is measured once, and a page takes a range of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from reportlab.platypus import Flowable

from gasbim.formats.font import BOLD, REGULAR
from gasbim.reports.document import Cell, Column, Marked, Role, Row, Table, Tone
from gasbim.reports.pdf.look import ACCENT, INK, MUTED, RULE, SHADE, TONES, WHITE, ems, wrapped

_SIZE_PT, _SMALLEST_PT, _FACTS_PT = 8.2, 6.6, 9.2
# In ems:
_LEADING, _PAD_X, _PAD_Y, _INDENT = 1.2, 0.4, 0.24, 1.0
_WIDEST_NAME, _NARROWEST_PROSE = 17.0, 9.0
_FACT_NAME_SHARE = 0.34
_MOST_LINES = 30  # of a strip; a taller row is cut into several, so that it can cross a page
_LEAST_ROWS = 5  # on either side of a page break, so a short table stays whole
_LEAST_PART_EM = 24.0  # of a table whose rows are tall


@dataclass(frozen=True, slots=True)
class _Lines:
    lines: Sequence[str]
    x_em: float
    right: bool
    font: str
    colour: Any


@dataclass(frozen=True, slots=True)
class _Strip:
    cells: Sequence[_Lines]
    role: Role = Role.BODY
    fill: Any = None

    @property
    def height_em(self) -> float:
        return max(len(cell.lines) for cell in self.cells) * _LEADING + 2 * _PAD_Y


@dataclass(frozen=True, slots=True)
class _Layout:
    size_pt: float
    width_pt: float
    header: Sequence[_Strip]
    strips: Sequence[_Strip]
    tops_em: Sequence[float]  # of each strip, and the bottom of the last


def table_flowable(table: Table, width_pt: float) -> Flowable:
    if table.has_header:
        size_pt, widths_em = _fitted(table, width_pt)
    else:
        size_pt = _FACTS_PT
        widths_em = [share * width_pt / size_pt for share in (_FACT_NAME_SHARE, 1 - _FACT_NAME_SHARE)]
    header = [_header(table.columns, widths_em)] if table.has_header else []
    strips = [strip for row in table.rows for strip in _cut(_strip(row, table, widths_em))]
    tops_em = [0.0, *accumulate(strip.height_em for strip in strips)]
    return Rows(_Layout(size_pt, width_pt, header, strips, tops_em), 0, len(strips))


def _fitted(table: Table, width_pt: float) -> tuple[float, list[float]]:
    """Prose wraps first, then the type shrinks, and last the names wrap. Figures never do."""
    columns = table.columns
    wanted = [_wanted_em(table, at) for at in range(len(columns))]
    least = [
        width if column.numeric else min(width, _NARROWEST_PROSE if column.prose else _WIDEST_NAME)
        for column, width in zip(columns, wanted, strict=True)
    ]
    size_pt = max(_SMALLEST_PT, min(_SIZE_PT, width_pt / sum(least)))
    if sum(least) * size_pt > width_pt + 1e-6:
        wanted, least = least, [w if c.numeric else min(w, 5.0) for c, w in zip(columns, least, strict=True)]
        size_pt = min(size_pt, width_pt / sum(least))
    room_em = width_pt / size_pt
    widths = _shared_out(least, wanted, room_em)
    spare_em = (room_em - sum(widths)) / len(columns)
    return size_pt, [width + spare_em for width in widths]


def _shared_out(least: Sequence[float], wanted: Sequence[float], room_em: float) -> list[float]:
    """Equal shares of the spare width, from the column that lacks least to the one that lacks most."""
    widths = list(least)
    spare_em = max(0.0, room_em - sum(least))
    order = sorted(range(len(least)), key=lambda at: wanted[at] - least[at])
    for served, at in enumerate(order):
        extra_em = min(wanted[at] - least[at], spare_em / (len(order) - served))
        widths[at] += extra_em
        spare_em -= extra_em
    return widths


def _wanted_em(table: Table, at: int) -> float:
    column = table.columns[at]
    heading = [ems(word, BOLD) for word in (*column.heading.split(" "), column.unit)]
    rows = (row for row in table.rows if row.role is not Role.GROUP)
    widest_em = max(*heading, *(ems(str(row.cells[at]), _font(row, row.cells[at])) for row in rows))
    return widest_em + 2 * _PAD_X + _indent_em(table.columns, at)


def _indent_em(columns: Sequence[Column], at: int) -> float:
    """Words after a column of figures would otherwise read as part of it."""
    return _INDENT if at and columns[at - 1].numeric and not columns[at].numeric else 0.0


def _font(row: Row, cell: Cell) -> str:
    stressed = isinstance(cell, Marked) and cell.tone in (Tone.BAD, Tone.DOUBT)
    return BOLD if stressed or row.role is not Role.BODY else REGULAR


def _placed(columns: Sequence[Column], widths_em: Sequence[float]) -> Iterator[tuple[Column, float, float]]:
    """Each column, where its text is anchored, and the width that the text has."""
    for at, (column, end_em) in enumerate(zip(columns, accumulate(widths_em), strict=True)):
        room_em = widths_em[at] - 2 * _PAD_X - _indent_em(columns, at)
        yield column, end_em - _PAD_X - (0 if column.numeric else room_em), room_em


def _header(columns: Sequence[Column], widths_em: Sequence[float]) -> _Strip:
    placed = list(_placed(columns, widths_em))
    headings = [wrapped(column.heading, BOLD, room_em) for column, _, room_em in placed]
    depth = max(map(len, headings))
    cells = []
    for (column, x_em, _), lines in zip(placed, headings, strict=True):
        cells.append(_Lines([""] * (depth - len(lines)) + lines, x_em, column.numeric, BOLD, WHITE))
        if column.unit:
            cells.append(_Lines([""] * depth + [column.unit], x_em, column.numeric, REGULAR, WHITE))
    return _Strip(cells, fill=ACCENT)


def _strip(row: Row, table: Table, widths_em: Sequence[float]) -> _Strip:
    if row.role is Role.GROUP:
        lines = wrapped(str(row.cells[0]), BOLD, sum(widths_em) - 2 * _PAD_X)
        return _Strip([_Lines(lines, _PAD_X, False, BOLD, INK)], row.role, SHADE)
    cells: list[_Lines] = []
    for (column, x_em, room_em), cell in zip(_placed(table.columns, widths_em), row.cells, strict=True):
        font = _font(row, cell)
        colour = TONES[cell.tone] if isinstance(cell, Marked) else INK if cells or table.has_header else MUTED
        cells.append(_Lines(wrapped(str(cell), font, room_em), x_em, column.numeric, font, colour))
    return _Strip(cells, row.role)


def _cut(strip: _Strip) -> Iterator[_Strip]:
    depth = max(len(cell.lines) for cell in strip.cells)
    if depth <= _MOST_LINES:
        yield strip
        return
    for at in range(0, depth, _MOST_LINES):
        cells = [replace(cell, lines=cell.lines[at : at + _MOST_LINES]) for cell in strip.cells]
        yield replace(strip, cells=cells)


class Rows(Flowable):  # type: ignore[misc]
    """The header, and the strips from `start` up to `stop`."""

    spaceBefore, spaceAfter = 3, 7

    def __init__(self, layout: _Layout, start: int, stop: int) -> None:
        super().__init__()
        self.layout, self.start, self.stop = layout, start, stop
        self.width, self.height = layout.width_pt, self._height_pt(stop)

    def _height_pt(self, stop: int) -> float:
        layout = self.layout
        header_em = sum(strip.height_em for strip in layout.header)
        return (header_em + layout.tops_em[stop] - layout.tops_em[self.start]) * layout.size_pt

    @property
    def opening_pt(self) -> float:
        """The height of the least part that can end a page."""
        short = self.stop - self.start < 2 * _LEAST_ROWS + 4
        return self._height_pt(self.stop if short else self.start + _LEAST_ROWS + 2)

    def split(self, _width_pt: float, height_pt: float) -> list[Flowable]:
        strips, most = self.layout.strips, self.start
        while most < self.stop - 1 and self._height_pt(most + 1) <= height_pt:
            most += 1
        # A sum does not open a page, and a group's heading does not close one.
        cut = min(most, self.stop - _LEAST_ROWS)
        while cut > self.start and (strips[cut - 1].role is Role.GROUP or strips[cut].role is Role.TOTAL):
            cut -= 1
        if cut - self.start < _LEAST_ROWS:
            if self._height_pt(most) < _LEAST_PART_EM * self.layout.size_pt:
                return []
            cut = most
        return [Rows(self.layout, self.start, cut), Rows(self.layout, cut, self.stop)]

    def draw(self) -> None:
        canvas, size_pt = self.canv, self.layout.size_pt
        top_pt = self.height
        tops = []
        for strip in (*self.layout.header, *self.layout.strips[self.start : self.stop]):
            tops.append((strip, top_pt))
            bottom_pt = top_pt - strip.height_em * size_pt
            if strip.fill is not None:
                canvas.setFillColor(strip.fill)
                canvas.rect(0, bottom_pt, self.width, top_pt - bottom_pt, stroke=0, fill=1)
            if strip.role is Role.TOTAL:
                self._rule(top_pt, INK)
            self._rule(bottom_pt, RULE)
            top_pt = bottom_pt
        self._write(tops)

    def _rule(self, y_pt: float, colour: Any) -> None:
        self.canv.setLineWidth(0.4)
        self.canv.setStrokeColor(colour)
        self.canv.line(0, y_pt, self.width, y_pt)

    def _write(self, tops: Sequence[tuple[_Strip, float]]) -> None:
        size_pt, text = self.layout.size_pt, self.canv.beginText()
        font = colour = None
        for strip, top_pt in tops:
            for cell in strip.cells:
                if cell.font is not font or cell.colour is not colour:
                    font, colour = cell.font, cell.colour
                    text.setFont(font, size_pt)
                    text.setFillColor(colour)
                for at, line in enumerate(cell.lines):
                    if line:
                        x_em = cell.x_em - cell.right * ems(line, cell.font)
                        text.setTextOrigin(x_em * size_pt, top_pt - (_PAD_Y + 0.92 + at * _LEADING) * size_pt)
                        text.textLine(line)
        self.canv.drawText(text)
