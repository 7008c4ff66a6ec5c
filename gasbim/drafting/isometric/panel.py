"""The column of tables beside the figure: strips that are drawn from their top left corner, and stacked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gasbim.drafting.isometric.figure import moved
from gasbim.drafting.isometric.lettering import HEIGHT_MM
from gasbim.drafting.isometric.pens import BOX_PEN, RULE_PEN, TABLE_PEN
from gasbim.model.sheets import Align, Item, Line, Pen, Text

ROW_MM = 4.2
PAD_MM = 1.5


@dataclass(frozen=True, slots=True)
class Strip:
    height_mm: float
    items: tuple[Item, ...]


@dataclass(frozen=True, slots=True)
class Block:
    head: Strip  # repeated where the rows go on in another column
    rows: tuple[Strip, ...]


def cell(
    text: str,
    x_mm: float,
    middle_mm: float = -ROW_MM / 2,
    align: Align = Align.LEFT,
    bold: bool = False,
    pen: Pen = TABLE_PEN,
    sections: tuple[int, ...] = (),
) -> Text:
    return Text(text, (x_mm, middle_mm - HEIGHT_MM / 2 - 0.05), HEIGHT_MM, pen, 0.0, align, bold, sections)


def rule(width_mm: float, y_mm: float = 0.0, pen: Pen = RULE_PEN) -> Line:
    return Line(((0.0, y_mm), (width_mm, y_mm)), pen)


def heading(title: str, width_mm: float) -> Strip:
    return Strip(ROW_MM + 1, (rule(width_mm, pen=BOX_PEN), cell(title.upper(), PAD_MM, -2.8, bold=True)))


def joined(strips: Sequence[Strip]) -> Strip:
    """As one, which no column break parts."""
    height_mm, items = 0.0, list[Item]()
    for strip in strips:
        items += (moved(item, 0.0, -height_mm) for item in strip.items)
        height_mm += strip.height_mm
    return Strip(height_mm, tuple(items))


def flow(blocks: Sequence[Block], heights_mm: Sequence[float]) -> list[list[Strip]] | None:
    """The strips of each column, or None if they do not fit those heights."""
    columns: list[list[Strip]] = [[]]
    left_mm = heights_mm[0]
    for block in blocks:
        for number, row in enumerate(block.rows):
            strips = [row] if number else [block.head, row]
            while sum(strip.height_mm for strip in strips) > left_mm:
                if len(columns) == len(heights_mm):
                    return None
                left_mm, strips = heights_mm[len(columns)], [block.head, row]
                columns.append([])
            columns[-1] += strips
            left_mm -= sum(strip.height_mm for strip in strips)
    return columns + [[] for _ in heights_mm[len(columns) :]]


def stacked(strips: Sequence[Strip], left_mm: float, bottom_mm: float, width_mm: float) -> Iterator[Item]:
    """In a box that stands on that corner."""
    whole = joined(strips)
    top_mm = bottom_mm + whole.height_mm
    yield Line(((left_mm, bottom_mm), (left_mm, top_mm), (left_mm + width_mm, top_mm)), BOX_PEN)
    yield from (moved(item, left_mm, top_mm) for item in whole.items)
