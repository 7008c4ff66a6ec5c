"""A piece drawn and labelled, on paper that has no edge yet."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from gasbim.drafting.isometric.captions import Reference
from gasbim.drafting.isometric.labelling import Labeller
from gasbim.drafting.isometric.pipework import Pipework
from gasbim.drafting.isometric.posture import Posture
from gasbim.drafting.placing import bounds, text_outline
from gasbim.drafting.symbols import outline
from gasbim.model.geometry import Box, Point2
from gasbim.model.sheets import Circle, Insert, Item, Line, Text, TextWidth


@dataclass(frozen=True, slots=True)
class Figure:
    items: tuple[Item, ...]
    references: tuple[tuple[Text, Reference], ...]  # texts that wait for the sheets' numbers
    box: Box

    @property
    def extent(self) -> complex:
        return complex(self.box[2] - self.box[0], self.box[3] - self.box[1])

    def magnified(self, factor: float) -> "Figure":
        left, bottom, right, top = (edge * factor for edge in self.box)
        references = tuple((_magnified_text(text, factor), found) for text, found in self.references)
        return Figure(
            tuple(_magnified(i, factor) for i in self.items), references, (left, bottom, right, top)
        )

    def centred(self, room: Box, worded: Callable[[Reference], str]) -> Iterator[Item]:
        dx, dy = ((room[k] + room[k + 2] - self.box[k] - self.box[k + 2]) / 2 for k in (0, 1))
        texts = (replace(text, text=worded(reference)) for text, reference in self.references)
        return (moved(item, dx, dy) for item in (*self.items, *texts))


def draw_figure(posture: Posture, lengths_mm: Sequence[float], is_to_scale: bool = False) -> Figure:
    pipework = Pipework(posture, lengths_mm, is_to_scale)
    items, references = list(pipework.items()), []
    for tag, placing in Labeller(pipework).placed:
        items += (*placing.lines, *placing.texts)
        if tag.reference:
            items.pop()
            references.append((placing.texts[-1], tag.reference))
    everything = [*items, *(text for text, _ in references)]
    box = bounds(point for item in everything for point in _points(item, posture.ruler.text_width))
    return Figure(tuple(items), tuple(references), box)


def _points(item: Item, text_width: TextWidth) -> Sequence[Point2]:
    if isinstance(item, Line):
        return item.points
    if isinstance(item, Insert):
        return [item.place(point) for point in outline(item.symbol)]
    return [item.centre] if isinstance(item, Circle) else text_outline(item, text_width)


def moved(item: Item, dx: float, dy: float) -> Item:
    # Lines and texts are many, and `replace` is slow.
    if isinstance(item, Line):
        points = tuple([(x + dx, y + dy) for x, y in item.points])
        return Line(points, item.pen, item.closed, item.filled, item.sections)
    if isinstance(item, Text):
        at = item.at[0] + dx, item.at[1] + dy
        return Text(
            item.text, at, item.height, item.pen, item.angle_deg, item.align, item.bold, item.sections
        )
    if isinstance(item, Circle):
        return replace(item, centre=(item.centre[0] + dx, item.centre[1] + dy))
    return replace(item, at=(item.at[0] + dx, item.at[1] + dy))


def _magnified(item: Item, factor: float) -> Item:
    if isinstance(item, Line):
        return replace(item, points=tuple((x * factor, y * factor) for x, y in item.points))
    if isinstance(item, Circle):
        x, y = item.centre
        return replace(item, centre=(x * factor, y * factor), radius=item.radius * factor)
    if isinstance(item, Insert):
        return replace(item, at=(item.at[0] * factor, item.at[1] * factor), scale=item.scale * factor)
    return _magnified_text(item, factor)


def _magnified_text(text: Text, factor: float) -> Text:
    return replace(text, at=(text.at[0] * factor, text.at[1] * factor), height=text.height * factor)
