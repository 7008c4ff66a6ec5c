"""Sheets as PDF: vector, with text that can be searched."""

import cmath
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from gasbim.formats.font import BOLD, CAP_HEIGHT_EM, REGULAR, drawable, register_fonts
from gasbim.model.sheets import LEFT_SHARE, Circle, Line, Pen, Sheet, Text

_BUTT, _ROUND = 0, 1
_QUARTER = (1 + 0.5523j, 0.5523 + 1j, 1j)  # of the unit circle from 1, as a Bézier curve

# Streams stay binary: ASCII85 is slow in Python, and makes them a quarter larger.
rl_config.useA85 = 0


def sheets_pdf(sheets: Sequence[Sheet], title: str) -> bytes:
    """A page and a bookmark for each sheet."""
    register_fonts()
    data = io.BytesIO()
    canvas = Canvas(data, invariant=True, pageCompression=True, initialFontName=REGULAR)
    canvas.setTitle(title)
    canvas.setCreator("gasbim")
    canvas.setAuthor("")
    canvas.setSubject("")
    for number, sheet in enumerate(sheets, 1):
        canvas.setPageSize((sheet.width_mm * mm, sheet.height_mm * mm))
        canvas.bookmarkPage(f"sheet-{number}")
        canvas.addOutlineEntry(f"{number}. {sheet.title}", f"sheet-{number}")
        draw_sheet(canvas, sheet)
        canvas.showPage()
    canvas.save()
    return data.getvalue()


def draw_sheet(canvas: Canvas, sheet: Sheet) -> None:
    """Draw on the canvas's page, which is the sheet's size. The canvas is left in the state that it had."""
    register_fonts()
    canvas.saveState()
    canvas.scale(mm, mm)
    canvas.setLineJoin(_ROUND)
    shapes = list(sheet.shapes())
    # ReportLab's own calls spend most of their time on writing numbers, so paths are given as operators.
    canvas.addLiteral("\n".join(_paths(shape for shape in shapes if not isinstance(shape, Text))))
    _write(canvas, (shape for shape in shapes if isinstance(shape, Text)))
    canvas.restoreState()


def _paths(shapes: Iterable[Line | Circle]) -> Iterator[str]:
    pen = None
    for shape in shapes:
        if shape.pen is not pen:
            pen = shape.pen
            yield _pen(pen)
        path = _line(shape) if isinstance(shape, Line) else _circle(shape)
        is_closed = isinstance(shape, Circle) or shape.closed
        yield f"{path} {'b*' if shape.filled else 's' if is_closed else 'S'}"


@lru_cache(maxsize=256)
def _pen(pen: Pen) -> str:
    colour = " ".join(f"{part / 255:.3f}" for part in pen.colour)
    dashes = " ".join(f"{dash:.3f}" for dash in pen.dashes_mm)
    return f"{colour} RG {colour} rg {pen.width_mm:.3f} w [{dashes}] 0 d {_BUTT if dashes else _ROUND} J"


def _line(line: Line) -> str:
    first, *others = (f"{x:.3f} {y:.3f}" for x, y in line.points)
    return f"{first} m " + " ".join(f"{point} l" for point in others)


def _circle(circle: Circle) -> str:
    def at(way: complex) -> str:
        point = complex(*circle.centre) + circle.radius * way
        return f"{point.real:.3f} {point.imag:.3f}"

    arcs = (" ".join(at(turn * way) for way in _QUARTER) for turn in (1, 1j, -1, -1j))
    return f"{at(1)} m " + " ".join(f"{arc} c" for arc in arcs)


def _write(canvas: Canvas, texts: Iterable[Text]) -> None:
    page = canvas.beginText()
    font = colour = None
    for text in texts:
        if font != (wanted := (BOLD if text.bold else REGULAR, text.height / CAP_HEIGHT_EM)):
            font = wanted
            page.setFont(*font)
        if colour != text.pen.colour:
            colour = text.pen.colour
            page.setFillColorRGB(*(part / 255 for part in colour))
        words, ahead = drawable(text.text), cmath.rect(1, math.radians(text.angle_deg))
        start = complex(*text.at) - ahead * LEFT_SHARE[text.align] * stringWidth(words, *wanted)
        if text.angle_deg:
            page.setTextTransform(ahead.real, ahead.imag, -ahead.imag, ahead.real, start.real, start.imag)
        else:
            page.setTextOrigin(start.real, start.imag)
        page.textLine(words)
    canvas.drawText(page)
