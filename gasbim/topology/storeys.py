"""Plans drawn side by side: their titles, their levels, and which plan a point is on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gasbim.model.geometry import Point, along, minus
from gasbim.topology.assignment import cheapest_pairs
from gasbim.topology.space import in_plan, nearby_points
from gasbim.topology.texts import Text
from gasbim.vocabulary import Role, Vocabulary, remarks

USUAL_STOREY_M = 3.0  # on the long side, which is the safe one
_MOST_TITLES = 300


@dataclass(frozen=True, slots=True)
class Title:
    name: str
    at_m: Point
    refs: tuple[str, ...]
    numbers: tuple[int, ...]
    level_m: float
    level_given: bool = True
    height_m: float = 0.0  # of its letters


def read_titles(texts: Sequence[Text], vocabulary: Vocabulary) -> list[Title]:
    texts = [text for text in texts if not text.used and text.reading.role is not Role.RISER]
    levels = [text for text in texts if remarks.written_level_m(text.words) is not None]
    named = [text for text in texts if remarks.is_plan_title(text.words, vocabulary)]
    tallest_m = max((text.height_m for text in named), default=0.0)
    # A lone "AZOTEA" is a title where it is lettered like the others, and a room's name elsewhere.
    named += [
        t
        for t in texts
        if t.height_m >= 0.9 * tallest_m > 0 and _names_storey(t, vocabulary) and t not in named
    ]
    named = [text for text in named if text.height_m >= tallest_m / 3]
    if len(named) < 2:
        named += [t for t in levels if t not in named and vocabulary.says("level", t.words)]
    nearby = nearby_points((text.centre_m for text in levels), (text.radius_m for text in levels))
    titles = []
    for text in named[:_MOST_TITLES]:
        near = [levels[index] for index in nearby.around(text.centre_m, text.radius_m + 4 * text.height_m)]
        near = [other for other in near if min(map(text.gap_m, _corners(other))) <= 4 * text.height_m]
        source = text if text in near else min(near, key=lambda t: text.gap_m(t.centre_m), default=None)
        level_m = remarks.written_level_m(source.words) if source else None
        numbers = tuple(remarks.storey_numbers(text.words, vocabulary))
        name = remarks.without_level(text.words)
        titles.append(
            Title(name, text.at_m, text.refs, numbers, level_m or 0.0, level_m is not None, text.height_m)
        )
    return _with_levels(_once_each(titles))


def _names_storey(text: Text, vocabulary: Vocabulary) -> bool:
    return len(vocabulary.words(text.words)) == 1 and (
        vocabulary.says("roof", text.words) or text.words.strip().upper() == "PB"
    )


def _corners(text: Text) -> list[Point]:
    return [(x, y, 0.0) for x, y in text.outline_m]


def _once_each(titles: Sequence[Title]) -> list[Title]:
    """A title block or a section may name the storeys again, in smaller letters."""
    tallest: dict[object, float] = {}
    for title in titles:
        key = title.numbers or title.name
        tallest[key] = max(tallest.get(key, 0.0), title.height_m)
    return [title for title in titles if title.height_m > 0.9 * tallest[title.numbers or title.name]]


def _with_levels(titles: Sequence[Title]) -> list[Title]:
    """A title with no level takes one from its number, counting from the nearest that has both."""
    known = [(t.numbers[0], t.level_m) for t in titles if t.level_given and t.numbers]
    top = max((max(title.numbers) for title in titles if title.numbers), default=0)
    lowest = min((title.numbers[0] for title in titles if title.numbers), default=0)
    found = []
    for title in titles:
        if not title.level_given:
            number = title.numbers[0] if title.numbers else top + 1
            base, level_m = min(
                known, key=lambda k: abs(k[0] - number), default=(max(0, min(lowest, 1)), 0.0)
            )
            title = replace(title, level_m=level_m + (number - base) * USUAL_STOREY_M)
        found.append(title)
    return found


class Plans:
    """A title may be under, over or beside its plan, but in one drawing it is always on the same side."""

    def __init__(self, titles: Sequence[Title]) -> None:
        self.titles = titles
        self._offset: Point = (0.0, 0.0, 0.0)

    def one_each(self, centres: Sequence[Point]) -> list[Title | None]:
        """For points that are each on a different plan. The least sum of squares ignores a common offset."""
        costs = {
            (row, column): in_plan(centre, along(title.at_m, self._offset)) ** 2
            for row, centre in enumerate(centres)
            for column, title in enumerate(self.titles)
        }
        paired = dict(cheapest_pairs(costs))
        return [self.titles[paired[row]] if row in paired else None for row in range(len(centres))]

    def learn_offset(self, centres: Sequence[Point]) -> None:
        pairs = zip(centres, self.one_each(centres), strict=True)
        if offsets := [minus(centre, title.at_m) for centre, title in pairs if title]:
            x, y, _ = np.mean(offsets, axis=0).tolist()
            self._offset = (x, y, 0.0)

    def title_at(self, point: Point) -> Title | None:
        return min(self.titles, key=lambda t: in_plan(point, along(t.at_m, self._offset)), default=None)
