"""A Document laid out on pages: cover, contents, running heads and bookmarks.

Page numbers that are not yet known are drawn as PDF forms and filled in at the end, so one pass is enough.
"""

import io
from collections.abc import Iterator, Sequence
from functools import partial

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    HRFlowable,
    KeepTogether,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
    Spacer,
)

from gasbim.formats.font import BOLD, REGULAR, register_fonts
from gasbim.model.sheets import Sheet
from gasbim.reports.document import (
    Block,
    Chapter,
    Document,
    Figure,
    Paragraph,
    Plates,
    Signatures,
    Style,
    printable,
)
from gasbim.reports.pdf.blocks import Drawing, flowable, opening_pt, style, words
from gasbim.reports.pdf.look import ACCENT, INK, MUTED, RULE, ems, shortened

_LEFT_PT, _RIGHT_PT, _TOP_PT, _BOTTOM_PT = 21 * mm, A4[0] - 15 * mm, A4[1] - 21 * mm, 19 * mm
_WIDTH_PT = _RIGHT_PT - _LEFT_PT
_KEPT_WITH_A_HEADING, _MOST_KEPT_PT = 6, 120 * mm
_ENTRY_PT, _MARGIN_TEXT_PT = 9.2, 7.8


def document_pdf(document: Document) -> bytes:
    register_fonts()
    data = io.BytesIO()
    plates = [block for chapter in document.chapters for block in chapter.blocks if isinstance(block, Plates)]
    sizes = {_paper(sheet): sheet for block in plates for sheet in block.sheets}
    text_frame = _frame(_LEFT_PT, _BOTTOM_PT, _WIDTH_PT, _TOP_PT - _BOTTOM_PT)
    templates = [PageTemplate("text", [text_frame], onPageEnd=partial(_margins, document), pagesize=A4)]
    for name, sheet in sizes.items():
        size_pt = sheet.width_mm * mm, sheet.height_mm * mm
        templates.append(PageTemplate(name, [_frame(0, 0, *size_pt)], pagesize=size_pt))
    BaseDocTemplate(
        data,
        pageTemplates=templates,
        title=printable(f"{document.title} · {document.project}"),
        author=printable(document.author),
        subject=document.subtitle,
        creator="gasbim",
        lang=document.language.value,
        invariant=True,
        pageCompression=True,
        initialFontName=REGULAR,
    ).build(list(_story(document)), canvasmaker=_CountingCanvas)
    return data.getvalue()


def _frame(x_pt: float, y_pt: float, width_pt: float, height_pt: float) -> Frame:
    return Frame(
        x_pt, y_pt, width_pt, height_pt, leftPadding=0, bottomPadding=0, rightPadding=0, topPadding=0
    )


def _paper(sheet: Sheet) -> str:
    return f"{sheet.width_mm}x{sheet.height_mm}"


def _story(document: Document) -> Iterator[Flowable]:
    yield words(document.title, style(25, BOLD, ACCENT))
    yield words(document.subtitle, style(12.5, colour=MUTED))
    yield HRFlowable("100%", 2, "butt", ACCENT, spaceBefore=10, spaceAfter=8)
    yield words(document.project, style(16, BOLD, spaceAfter=6))
    yield from _blocks((*document.cover, Paragraph(document.contents_title, Style.HEADING)))
    yield _Contents(document.chapters)
    for at, chapter in enumerate(document.chapters):
        yield from _chapter(chapter, starts_page=chapter.detachable or at == 0)


def _chapter(chapter: Chapter, starts_page: bool) -> Iterator[Flowable]:
    if plates := [sheet for block in chapter.blocks if isinstance(block, Plates) for sheet in block.sheets]:
        for at, sheet in enumerate(plates):
            yield from (NextPageTemplate(_paper(sheet)), PageBreak())
            yield from [_Bookmark(chapter)] * (at == 0)
            yield Drawing(sheet)
        return
    title = words(f"{chapter.number}\N{NO-BREAK SPACE} {chapter.title}", style(13, BOLD, ACCENT))
    rule = HRFlowable("100%", 0.8, "butt", ACCENT, spaceBefore=2, spaceAfter=5)
    head = [Spacer(0, 0 if starts_page else 11), _Bookmark(chapter), title, rule]
    yield from [PageBreak()] * starts_page
    if isinstance(chapter.blocks[-1], Signatures):
        # A signature must not stand on a page apart from what it signs.
        yield KeepTogether([*head, *(part for _, part in _parts(chapter.blocks))])
    else:
        yield from _blocks(chapter.blocks, head)


def _parts(blocks: Sequence[Block]) -> Iterator[tuple[Style | None, Flowable]]:
    for block in blocks:
        if not isinstance(block, Plates):
            yield block.style if isinstance(block, Paragraph) else None, flowable(block, _WIDTH_PT)
        if isinstance(block, Figure):
            yield Style.NOTE, flowable(Paragraph(block.caption, Style.NOTE), _WIDTH_PT)


def _blocks(blocks: Sequence[Block], head: Sequence[Flowable] = ()) -> Iterator[Flowable]:
    """A heading stays with the few lines under it, and with the start of the table that they lead to."""
    parts = [*((Style.HEADING, part) for part in head), *_parts(blocks)]
    for at, (kind, part) in enumerate(parts):
        if kind is Style.HEADING and (at == 0 or parts[at - 1][0] is not Style.HEADING):
            kept = parts[at : at + _KEPT_WITH_A_HEADING + len(head) * (at == 0)]
            stop = next((n + 1 for n, (other, _) in enumerate(kept) if other is None), len(kept))
            yield CondPageBreak(min(_MOST_KEPT_PT, sum(opening_pt(one, _WIDTH_PT) for _, one in kept[:stop])))
        yield part


def _margins(document: Document, canvas: Canvas, _template: BaseDocTemplate) -> None:
    canvas.saveState()
    canvas.setFont(REGULAR, _MARGIN_TEXT_PT)
    canvas.setFillColor(MUTED)
    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.5)
    room_em = 0.75 * _WIDTH_PT / _MARGIN_TEXT_PT
    if canvas.getPageNumber() > 1:
        canvas.drawString(_LEFT_PT, _TOP_PT + 7 * mm, shortened(document.project[:300], REGULAR, room_em))
        canvas.drawRightString(_RIGHT_PT, _TOP_PT + 7 * mm, document.title)
        canvas.line(_LEFT_PT, _TOP_PT + 5 * mm, _RIGHT_PT, _TOP_PT + 5 * mm)
    canvas.line(_LEFT_PT, _BOTTOM_PT - 4 * mm, _RIGHT_PT, _BOTTOM_PT - 4 * mm)
    canvas.translate(0, _BOTTOM_PT - 8 * mm)
    canvas.drawString(_LEFT_PT, 0, shortened(document.footer, REGULAR, room_em))
    canvas.drawRightString(_RIGHT_PT - 5 * mm, 0, f"{canvas.getPageNumber()} / ")
    canvas.translate(_RIGHT_PT - 5 * mm, 0)
    canvas.doForm("pages")
    canvas.restoreState()


def _fill_in(canvas: Canvas, form: str, number: int, size_pt: float, *, right: bool) -> None:
    canvas.beginForm(form, -100, -10, 100, 20)
    canvas.setFont(REGULAR, size_pt)
    canvas.setFillColor(MUTED)
    (canvas.drawRightString if right else canvas.drawString)(0, 0, str(number))
    canvas.endForm()


class _CountingCanvas(Canvas):  # type: ignore[misc]
    def save(self) -> None:
        _fill_in(self, "pages", self.getPageNumber() - 1, _MARGIN_TEXT_PT, right=False)
        super().save()


class _Bookmark(Flowable):  # type: ignore[misc]
    def __init__(self, chapter: Chapter) -> None:
        super().__init__()
        self.chapter = chapter

    def draw(self) -> None:
        canvas, chapter = self.canv, self.chapter
        canvas.bookmarkHorizontal(chapter.key, 0, 0)
        canvas.addOutlineEntry(f"{chapter.number} {chapter.title}", chapter.key)
        _fill_in(canvas, f"page-{chapter.key}", canvas.getPageNumber(), _ENTRY_PT, right=True)


class _Contents(Flowable):  # type: ignore[misc]
    """In two columns, each entry a link."""

    _STEP_PT, _GUTTER_PT = 1.45 * _ENTRY_PT, 10 * mm

    def __init__(self, chapters: Sequence[Chapter]) -> None:
        super().__init__()
        self.chapters, self.depth = chapters, (len(chapters) + 1) // 2
        self.width, self.height = _WIDTH_PT, self.depth * self._STEP_PT

    def draw(self) -> None:
        canvas, column_pt = self.canv, (_WIDTH_PT - self._GUTTER_PT) / 2
        for at, chapter in enumerate(self.chapters):
            column, line = divmod(at, self.depth)
            canvas.saveState()
            canvas.translate(
                column * (column_pt + self._GUTTER_PT), self.height - (line + 0.8) * self._STEP_PT
            )
            canvas.setFont(REGULAR, _ENTRY_PT)
            canvas.setFillColor(INK)
            canvas.drawString(0, 0, chapter.number)
            canvas.drawString(max(1.8, ems(chapter.number, REGULAR) + 0.6) * _ENTRY_PT, 0, chapter.title)
            canvas.linkRect("", chapter.key, (0, -2, column_pt, _ENTRY_PT), relative=1, thickness=0)
            canvas.translate(column_pt, 0)
            canvas.doForm(f"page-{chapter.key}")
            canvas.restoreState()
