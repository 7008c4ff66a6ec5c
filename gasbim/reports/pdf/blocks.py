"""Each kind of block as ReportLab's flowables."""

import math
from html import escape
from typing import Any

from reportlab import platypus
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from gasbim.formats.font import BOLD, REGULAR, drawable
from gasbim.formats.pdf import draw_sheet
from gasbim.model.sheets import Sheet
from gasbim.reports.document import (
    Banner,
    Figure,
    Paragraph,
    Signatures,
    Style,
    Table,
    printable,
    with_superscripts,
)
from gasbim.reports.pdf.look import ACCENT, INK, MUTED, SHADE, TONES
from gasbim.reports.pdf.tables import Rows, table_flowable

_LONGEST_OPENING_PT = 90 * mm
_SIGNING_ROOM_PT = 26 * mm


def style(size_pt: float, font: str = REGULAR, colour: Any = INK, **more: Any) -> ParagraphStyle:
    return ParagraphStyle(
        "", fontName=font, fontSize=size_pt, leading=1.3 * size_pt, textColor=colour, **more
    )


_STYLES = {
    Style.BODY: style(9.6, spaceBefore=3, spaceAfter=4),
    Style.HEADING: style(10.5, BOLD, ACCENT, spaceBefore=9, spaceAfter=3),
    Style.NOTE: style(8.2, colour=MUTED, spaceAfter=4),
    Style.BULLET: style(9.6, spaceAfter=2.5, leftIndent=13, bulletIndent=4, bulletFontName=REGULAR),
    Style.EQUATION: style(
        9.6,
        spaceBefore=6,
        spaceAfter=6,
        leftIndent=18,
        rightIndent=5,
        backColor=SHADE,
        borderPadding=(2, 5, 4),
    ),
}


def words(text: str, look: ParagraphStyle, bullet: str | None = None) -> Flowable:
    """ReportLab reads a paragraph as markup, so the text is escaped."""
    markup = escape(drawable(printable(text)), quote=False)
    if look is _STYLES[Style.EQUATION]:
        markup = with_superscripts(markup).replace("<sup>", '<sup rise="3.4" size="7">')
    return platypus.Paragraph(markup, look, bulletText=bullet)


def flowable(block: Paragraph | Table | Banner | Figure | Signatures, width_pt: float) -> Flowable:
    if isinstance(block, Paragraph):
        return words(block.text, _STYLES[block.style], "•" if block.style is Style.BULLET else None)
    if isinstance(block, Table):
        return table_flowable(block, width_pt)
    if isinstance(block, Banner):
        return _banner(block, width_pt)
    if isinstance(block, Figure):
        return Drawing(block.drawing)
    return _signatures(block, width_pt)


def opening_pt(part: Flowable, width_pt: float) -> float:
    """The height that it needs to start on a page."""
    height_pt = part.opening_pt if isinstance(part, Rows) else part.wrap(width_pt, math.inf)[1]
    return float(min(height_pt, _LONGEST_OPENING_PT) + part.getSpaceBefore() + part.getSpaceAfter())


def _banner(banner: Banner, width_pt: float) -> Flowable:
    colour = TONES[banner.tone]
    lines = [words(banner.title, style(12, BOLD, colour)), words(banner.text, style(9.6))]
    look = [
        ("BACKGROUND", (0, 0), (-1, -1), SHADE),
        ("LINEBEFORE", (0, 0), (0, 0), 3, colour, "butt"),
        ("LEFTPADDING", (0, 0), (0, 0), 11),
        ("TOPPADDING", (0, 0), (0, 0), 6),
        ("BOTTOMPADDING", (0, 0), (0, 0), 8),
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
    ]
    return platypus.Table([[lines]], [width_pt], style=look, spaceBefore=8, spaceAfter=8, splitInRow=1)


def _signatures(signatures: Signatures, width_pt: float) -> Flowable:
    boxes = [
        [words(title, style(9.6, BOLD)), *(words(line, style(9, spaceBefore=6)) for line in lines)]
        for title, *lines in signatures.boxes
    ]
    look = [
        ("GRID", (0, 0), (-1, -1), 0.5, MUTED),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("TOPPADDING", (0, 0), (-1, -1), 6),
        ("BOTTOMPADDING", (0, 0), (-1, -1), _SIGNING_ROOM_PT),
        ("FONTNAME", (0, 0), (-1, -1), REGULAR),
    ]
    return platypus.Table([boxes], [width_pt / len(boxes)] * len(boxes), style=look, spaceBefore=8)


class Drawing(Flowable):  # type: ignore[misc]
    """A sheet at its true size."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__()
        self.sheet = sheet
        self.width, self.height = sheet.width_mm * mm, sheet.height_mm * mm

    def draw(self) -> None:
        draw_sheet(self.canv, self.sheet)
