"""Lines, symbols and placed texts, free of any format.

On a Sheet, coordinates are millimetres of paper from the bottom left. In an Annotation they are metres on the
user's drawing. Line widths are always millimetres of paper.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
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


# How much of a text's width lies before its anchor.
LEFT_SHARE = {Align.LEFT: 0.0, Align.CENTRE: 0.5, Align.RIGHT: 1.0}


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

    def place(self, point: Point2) -> Point2:
        """Where a point of the symbol lands."""
        angle = math.radians(self.angle_deg)
        cos, sin = self.scale * math.cos(angle), self.scale * math.sin(angle)
        return self.at[0] + point[0] * cos - point[1] * sin, self.at[1] + point[0] * sin + point[1] * cos

    def drawn(self, shape: "Shape") -> "Shape":
        """A shape of the symbol as this insert shows it: in its place, and in the insert's pen."""
        if isinstance(shape, Line):
            return replace(shape, points=tuple(map(self.place, shape.points)), pen=self.pen)
        if isinstance(shape, Circle):
            return replace(
                shape, centre=self.place(shape.centre), radius=shape.radius * self.scale, pen=self.pen
            )
        height, angle_deg = shape.height * self.scale, shape.angle_deg + self.angle_deg
        return replace(shape, at=self.place(shape.at), height=height, angle_deg=angle_deg, pen=self.pen)


Shape = Line | Circle | Text
Item = Shape | Insert


@dataclass(frozen=True, slots=True)
class Sheet:
    title: str
    width_mm: float
    height_mm: float
    items: tuple[Item, ...]
    symbols: Mapping[str, tuple[Shape, ...]]

    def shapes(self) -> Iterator[Shape]:
        """The items, with each insert drawn out."""
        for item in self.items:
            if isinstance(item, Insert):
                yield from map(item.drawn, self.symbols[item.symbol])
            else:
                yield item


@dataclass(frozen=True, slots=True)
class Label:
    """Texts on the plan that belong together."""

    key: str  # the same on every run while its subject stays where it is, so that a move can be kept
    texts: tuple[Text, ...]
    anchor_m: Point  # what it labels; the texts lie at this height
    leader: Line | None = None
    section: int | None = None  # where texts[0] gives this section's size
    beside_size: str = ""  # the words of texts[0] that are neither the size nor the material
    moved: bool = False  # it stands where the user put it


@dataclass(frozen=True, slots=True)
class Annotation:
    """What gasbim adds to the user's plan."""

    labels: tuple[Label, ...] = ()
    marks: tuple[tuple[Shape, float], ...] = ()  # with its height: a finding's circle, a failing pipe
    hidden_layers: frozenset[str] = frozenset()  # storeys that lie over the one shown
    metres_per_mm: float = 0.05  # of paper, at the scale that the plan is plotted
    pens: tuple[Pen, ...] = ()  # each layer's own, from which a failing label differs
