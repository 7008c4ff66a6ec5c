"""Typed cells on XlsxWriter. Text is always written as text, so a name such as =1+1 is never run."""

import datetime
import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from gasbim.model.design import FAILS
from gasbim.model.language import Locale
from gasbim.reports.document import printable

_ACCENT, _GIVEN, _BAD, _RULE = "#17406B", "#0033CC", "#B3191F", "#CFD6DD"
_A4 = 9
_NO_DATE = datetime.datetime(2000, 1, 1)  # so that the same design gives the same bytes


@dataclass(frozen=True, slots=True)
class Live:
    """A formula, and gasbim's own result, which viewers that do not calculate will show."""

    formula: str
    value: float | str


@dataclass(frozen=True, slots=True)
class Given:
    """A figure that formulas read. It is shown in blue."""

    value: float


Value = str | float | Live | Given | None


@dataclass(frozen=True, slots=True)
class Field:
    heading: str
    width: float = 10
    pattern: str = "General"
    key: str = ""  # its name in formulas


def _aligned(field: Field, at: int) -> dict[str, object]:
    return {"align": "left", "indent": int(at > 0)} if field.pattern == "@" else {"align": "right"}


class Book:
    def __init__(self, locale: Locale, project: str) -> None:
        self.locale, self.project = locale, project
        self._data = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._data, {"in_memory": True})
        self._book.set_properties({"title": printable(project), "created": _NO_DATE})
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def sheet(self, en: str, es: str) -> "Page":
        return Page(self, self._book.add_worksheet(self.locale.say(en, es)))

    def look(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(properties)
        return self._formats[key]

    def close(self) -> bytes:
        self._book.close()
        return self._data.getvalue()


class Page:
    """A worksheet, written from the top down."""

    def __init__(self, book: Book, sheet: Any) -> None:
        self.locale, self.say = book.locale, book.locale.say
        self.name: str = sheet.name
        self.row = 1  # the next to be written, as the spreadsheet numbers them
        self.letters: dict[str, str] = {}  # of the latest header's columns, by key
        self._book, self._sheet = book, sheet
        self._fields: Sequence[Field] = ()
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.hide_gridlines(2)
        sheet.set_footer("&L&A&R&P / &N")
        self.line(f"{self.name} · {book.project}", bold=True, font_size=14, font_color=_ACCENT)

    def line(self, text: str = "", **look: object) -> None:
        if text:
            self._text(0, text, self._book.look(**look))
        self.row += 1

    def note(self, text: str) -> None:
        self.line(text, font_color="#59636E", font_size=9)

    def header(self, fields: Sequence[Field], *, main: bool = True) -> None:
        """The main one sets the widths, stays in sight and is printed on every page."""
        self._fields = fields
        self.letters = {field.key: xl_col_to_name(at) for at, field in enumerate(fields) if field.key}
        for at, field in enumerate(fields):
            look = self._book.look(
                bold=True, font_color="white", bg_color=_ACCENT, text_wrap=True, **_aligned(field, at)
            )
            self._text(at, field.heading, look)
            if main:
                self._sheet.set_column(at, at, field.width)
        self._sheet.set_row(self.row - 1, 15 * (1 + max(field.heading.count("\n") for field in fields)) + 2)
        if main:
            self._sheet.freeze_panes(self.row, 1)
            self._sheet.repeat_rows(self.row - 1)
        self.row += 1

    def widths(self, *widths: float) -> None:
        for at, width in enumerate(widths):
            self._sheet.set_column(at, at, width)

    def add(self, *values: Value, bold: bool = False) -> int:
        """Write a row under the latest header, and give its number."""
        for at, (field, value) in enumerate(zip(self._fields, values, strict=True)):
            is_text = field.pattern == "@"
            look = self._book.look(
                # A formula in a cell formatted as text would stop working once edited.
                num_format="General" if is_text and isinstance(value, Live) else field.pattern,
                font_color=_GIVEN if isinstance(value, Given) else "black",
                bold=bold,
                bottom=1,
                bottom_color=_RULE,
                **_aligned(field, at),
            )
            self._cell(at, value.value if isinstance(value, Given) else value, look)
        self.row += 1
        return self.row - 1

    def mark_failures(self, key: str) -> None:
        letter, failed = self.letters[key], f'"{self.locale.text(FAILS)}"'
        look = self._book.look(bold=True, font_color=_BAD)
        rule = {"type": "cell", "criteria": "==", "value": failed, "format": look}
        self._sheet.conditional_format(f"{letter}1:{letter}{self.row}", rule)

    def _cell(self, column: int, value: str | float | Live | None, look: Any) -> None:
        if isinstance(value, Live):
            self._sheet.write_formula(self.row - 1, column, f"={value.formula}", look, value.value)
        elif isinstance(value, str):
            self._text(column, printable(value), look)
        elif value is None or not math.isfinite(value):
            self._sheet.write_blank(self.row - 1, column, None, look)
        else:
            self._sheet.write_number(self.row - 1, column, value, look)

    def _text(self, column: int, text: str, look: Any) -> None:
        shown = "\n".join(map(printable, text.split("\n")))
        # XlsxWriter takes a text between these tags for its own rich-text XML.
        if shown.startswith("<r>") and shown.endswith("</r>"):
            shown += " "
        self._sheet.write_string(self.row - 1, column, shown, look)
