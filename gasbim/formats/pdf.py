"""Sheets as PDF: vector, with text that can be searched."""

import io
from collections.abc import Sequence

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from gasbim.formats.font import BOLD, CAP_HEIGHT_EM, REGULAR, drawable, register_fonts
from gasbim.model.sheets import Align, Circle, Line, Pen, Sheet, Text

_BUTT, _ROUND = 0, 1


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
    pen = None
    for shape in sheet.shapes():
        if shape.pen != pen:
            pen = shape.pen
            _take(canvas, pen)
        if isinstance(shape, Line):
            _line(canvas, shape)
        elif isinstance(shape, Circle):
            canvas.circle(*shape.centre, shape.radius, fill=shape.filled)
        else:
            _text(canvas, shape)
    canvas.restoreState()


def _take(canvas: Canvas, pen: Pen) -> None:
    colour = [part / 255 for part in pen.colour]
    canvas.setStrokeColorRGB(*colour)
    canvas.setFillColorRGB(*colour)
    canvas.setLineWidth(pen.width_mm)
    canvas.setDash(list(pen.dashes_mm))
    canvas.setLineCap(_BUTT if pen.dashes_mm else _ROUND)


def _line(canvas: Canvas, line: Line) -> None:
    path = canvas.beginPath()
    path.moveTo(*line.points[0])
    for point in line.points[1:]:
        path.lineTo(*point)
    if line.closed or line.filled:
        path.close()
    canvas.drawPath(path, fill=line.filled)


def _text(canvas: Canvas, text: Text) -> None:
    draw = {
        Align.LEFT: canvas.drawString,
        Align.CENTRE: canvas.drawCentredString,
        Align.RIGHT: canvas.drawRightString,
    }[text.align]
    canvas.setFont(BOLD if text.bold else REGULAR, text.height / CAP_HEIGHT_EM)
    if not text.angle_deg:
        draw(*text.at, drawable(text.text))
        return
    canvas.saveState()
    canvas.translate(*text.at)
    canvas.rotate(text.angle_deg)
    draw(0, 0, drawable(text.text))
    canvas.restoreState()
