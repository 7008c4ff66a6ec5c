"""Lines, symbols and placed texts, free of any format.

On a Sheet, coordinates are millimetres of paper from the bottom left. In an Annotation they are metres on the
user's drawing. Line widths are always millimetres of paper.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from gasbim.model.geometry import Point, Point2

# The width of a text whose capitals are 1 high.
TextWidth = Callable[[str], float]


@dataclass(frozen=True, slots=True)
class Pen:
    layer: str  # starts with GASBIM-
    colour: tuple[int, int, int] = (0, 0, 0)
    width_mm: float = 0.25
    dashes_mm: tuple[float, ...] = ()


class Align(StrEnum):
    LEFT = "left"
    CENTRE = "centre"
    RIGHT = "right"


@dataclass(frozen=True, slots=True)
class Line:
    points: tuple[Point2, ...]
    pen: Pen
    closed: bool = False
    filled: bool = False
    sections: tuple[int, ...] = ()  # the indices in Design.sections that it draws


@dataclass(frozen=True, slots=True)
class Circle:
    centre: Point2
    radius: float
    pen: Pen
    filled: bool = False


@dataclass(frozen=True, slots=True)
class Text:
    """One line of plain text."""

    text: str
    at: Point2  # on its baseline
    height: float  # of its capitals
    pen: Pen
    angle_deg: float = 0.0
    align: Align = Align.LEFT
    bold: bool = False
    sections: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Insert:
    symbol: str  # a key of Sheet.symbols
    at: Point2
    pen: Pen
    angle_deg: float = 0.0
    scale: float = 1.0


Shape = Line | Circle | Text
Item = Shape | Insert


@dataclass(frozen=True, slots=True)
class Sheet:
    title: str
    width_mm: float
    height_mm: float
    items: tuple[Item, ...]
    symbols: Mapping[str, tuple[Shape, ...]]


@dataclass(frozen=True, slots=True)
class Label:
    """Texts on the plan that belong together."""

    key: str  # the same on every run while its subject stays where it is, so that a move can be kept
    texts: tuple[Text, ...]
    anchor_m: Point  # what it labels; the texts lie at this height
    leader: Line | None = None
    section: int | None = None  # where texts[0] gives this section's size


@dataclass(frozen=True, slots=True)
class Annotation:
    """What gasbim adds to the user's plan."""

    labels: tuple[Label, ...] = ()
    marks: tuple[tuple[Shape, float], ...] = ()  # with its height: a finding's circle, a failing pipe
