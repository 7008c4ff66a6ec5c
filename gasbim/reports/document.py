"""What a report says, free of any format. All text is plain, and already in the reader's language."""

import re
from dataclasses import dataclass
from enum import StrEnum

from gasbim.model.language import Language
from gasbim.model.sheets import Sheet

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_POWER = re.compile(r"\^(\d+(?:[.,]\d+)?)")


def printable(text: str) -> str:
    """Drawings carry control characters, which XML forbids and fonts lack."""
    return _UNPRINTABLE.sub(" ", text)


def with_superscripts(escaped: str) -> str:
    """An equation's Q^1.82, in the markup that HTML and ReportLab share."""
    return _POWER.sub(r"<sup>\1</sup>", escaped)


class Tone(StrEnum):
    PLAIN = "plain"
    GOOD = "good"
    DOUBT = "doubt"
    BAD = "bad"


@dataclass(frozen=True, slots=True)
class Marked:
    """A cell that must catch the eye. Its words say as much as its colour does."""

    text: str
    tone: Tone

    def __str__(self) -> str:
        return self.text


Cell = str | Marked


@dataclass(frozen=True, slots=True)
class Column:
    heading: str
    unit: str = ""
    numeric: bool = False
    prose: bool = False  # it takes the spare width, and is the first to wrap


class Role(StrEnum):
    BODY = "body"
    GROUP = "group"  # one cell across the table, heading the rows below
    TOTAL = "total"


@dataclass(frozen=True, slots=True)
class Row:
    cells: tuple[Cell, ...]
    role: Role = Role.BODY
    sections: tuple[int, ...] = ()  # the indices in Design.sections that it speaks of


@dataclass(frozen=True, slots=True)
class Table:
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]

    @property
    def has_header(self) -> bool:
        """A table with none lists names and their values."""
        return any(column.heading for column in self.columns)


class Style(StrEnum):
    BODY = "body"
    HEADING = "heading"
    NOTE = "note"
    BULLET = "bullet"
    EQUATION = "equation"


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str
    style: Style = Style.BODY


@dataclass(frozen=True, slots=True)
class Banner:
    title: str
    text: str
    tone: Tone


@dataclass(frozen=True, slots=True)
class Figure:
    drawing: Sheet
    caption: str


@dataclass(frozen=True, slots=True)
class Signatures:
    """Boxes side by side. Each has a title, and lines to fill in by hand."""

    boxes: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class Plates:
    """Drawings that each fill a page of their own size."""

    sheets: tuple[Sheet, ...]


Block = Paragraph | Table | Banner | Figure | Signatures | Plates


@dataclass(frozen=True, slots=True)
class Chapter:
    key: str  # the same in every language
    number: str
    title: str
    blocks: tuple[Block, ...]
    detachable: bool = False  # it starts a page, to be handed over alone


@dataclass(frozen=True, slots=True)
class Document:
    language: Language
    title: str
    subtitle: str
    project: str
    author: str
    cover: tuple[Block, ...]
    contents_title: str
    chapters: tuple[Chapter, ...]
    footer: str
