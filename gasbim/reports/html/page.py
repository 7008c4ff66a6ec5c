"""A Document as HTML."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files

from gasbim.formats.svg import font_css, sheet_svg
from gasbim.reports.document import (
    Banner,
    Block,
    Cell,
    Chapter,
    Column,
    Document,
    Figure,
    Marked,
    Paragraph,
    Role,
    Row,
    Signatures,
    Style,
    Table,
    printable,
    with_superscripts,
)

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; font-src data:"


def document_html(document: Document) -> str:
    body = "\n".join(_body(document))
    return "\n".join(
        (
            "<!DOCTYPE html>",
            f'<html lang="{document.language}">',
            '<head><meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{_text(document.title)} · {_text(document.project)}</title>",
            f"<style>{font_css(body)}\n{_resource('report.css')}</style></head>",
            f"<body>{body}<script>{_resource('highlight.js')}</script></body></html>\n",
        )
    )


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _text(text: str) -> str:
    return escape(printable(text), quote=False)


def _body(document: Document) -> Iterator[str]:
    yield f"<main><header><h1>{_text(document.title)}</h1>"
    yield f'<p class="subtitle">{_text(document.subtitle)}</p>'
    yield f'<p class="project">{_text(document.project)}</p></header>'
    yield from map(_block, document.cover)
    yield f"<nav><h3>{_text(document.contents_title)}</h3><ul>"
    for chapter in document.chapters:
        yield f'<li><a href="#{chapter.key}">{_title(chapter)}</a></li>'
    yield "</ul></nav>"
    for chapter in document.chapters:
        detachable = ' class="detachable"' if chapter.detachable else ""
        yield f'<section id="{chapter.key}"{detachable}><h2>{_title(chapter)}</h2>'
        yield from map(_block, chapter.blocks)
        yield "</section>"
    yield f'<footer>{_text(document.footer)}</footer></main><aside id="viewer" aria-hidden="true"></aside>'


def _title(chapter: Chapter) -> str:
    return f'<span class="number">{_text(chapter.number)}</span> {_text(chapter.title)}'


def _block(block: Block) -> str:
    if isinstance(block, Paragraph):
        text = with_superscripts(_text(block.text)) if block.style is Style.EQUATION else _text(block.text)
        return f"<h3>{text}</h3>" if block.style is Style.HEADING else f'<p class="{block.style}">{text}</p>'
    if isinstance(block, Table):
        return "\n".join(_table(block))
    if isinstance(block, Banner):
        title = f"<strong>{_text(block.title)}</strong>"
        return f'<div class="banner {block.tone}">{title} {_text(block.text)}</div>'
    if isinstance(block, Figure):
        drawing = sheet_svg(block.drawing, embed_font=False)
        return f"<figure>{drawing}<figcaption>{_text(block.caption)}</figcaption></figure>"
    if isinstance(block, Signatures):
        boxes = ("".join(f"<p>{_text(line)}</p>" for line in box) for box in block.boxes)
        return f'<div class="signatures">{"".join(f"<div>{box}</div>" for box in boxes)}</div>'
    return "".join(f'<figure class="plate">{sheet_svg(s, embed_font=False)}</figure>' for s in block.sheets)


def _table(table: Table) -> Iterator[str]:
    yield '<div class="scroll"><table>' if table.has_header else '<div><table class="facts">'
    if table.has_header:
        yield f"<thead><tr>{''.join(map(_heading, table.columns))}</tr></thead>"
    yield "<tbody>"
    yield from (_row(row, table) for row in table.rows)
    yield "</tbody></table></div>"


def _heading(column: Column) -> str:
    unit = f"<small>{_text(column.unit)}</small>" if column.unit else ""
    return f'<th scope="col"{_classes(column, "")}>{_text(column.heading)}{unit}</th>'


def _row(row: Row, table: Table) -> str:
    if row.role is Role.GROUP:
        return f'<tr class="group"><td colspan="{len(table.columns)}">{_text(str(row.cells[0]))}</td></tr>'
    total = ' class="total"' if row.role is Role.TOTAL else ""
    sections = f' data-sections="{" ".join(map(str, row.sections))}"' if row.sections else ""
    pairs = zip(table.columns, row.cells, strict=True)
    cells = "".join(f"<td{_classes(column, cell)}>{_text(str(cell))}</td>" for column, cell in pairs)
    return f"<tr{total}{sections}>{cells}</tr>"


def _classes(column: Column, cell: Cell) -> str:
    names = ["n"] if column.numeric else ["prose"] if column.prose else []
    if isinstance(cell, Marked):
        names.append(cell.tone)
    return f' class="{" ".join(names)}"' if names else ""
