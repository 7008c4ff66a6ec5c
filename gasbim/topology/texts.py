"""The drawing's texts, sorted by what they speak of."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gasbim.model.geometry import Point, Point2, minus
from gasbim.model.parts import LOADS, Kind
from gasbim.model.sketch import Note
from gasbim.topology.matching import Rules, ruled
from gasbim.topology.space import hull, in_plan, middle, nearby_points, outside_m, place_key
from gasbim.topology.symbols import handles_of, riser_tag
from gasbim.vocabulary import Reading, Role, Vocabulary, remarks

_WIDTH_PER_LETTER = 0.8  # of the text's height
_LONGEST_NAME = 8  # words; a longer text with no rating is a remark about a part, not its label
_MOST_ALIKE = 20
_PARTS_APART = re.compile(
    r"[\n;+]|,\s|\s[/-]\s|(?<=[a-z]{3})[/-](?=[a-z]{4})|\s(?:y|e|and|con|com|with)\s|(?:(?<=kw)|(?<=/h))\s",
    re.IGNORECASE,
)
_HOW_MANY = re.compile(
    r"^\s*(\d{1,2})\s*(?:[x×]\s*|uds?\.?\s+|(?=[^\W\d]{4,}s\b))(?=[^\W\d])"
    r"|(?<![\d.,/ø])(\d{1,2})\s*[x×]\s*(?=[\d.,]+\s*(?:kw|kcal|btu))"
    r"|(?<![\d\w])\(?[x×]\s*(\d{1,2})\)?\s*$|\(?\b(\d{1,2})\s*(?:uds?|unidades|units)\b",
    re.IGNORECASE,
)


@dataclass(slots=True, eq=False)
class Text:
    note: Note
    words: str
    refs: tuple[str, ...]
    outline_m: tuple[Point2, ...]
    reading: Reading
    tip_m: Point | None = None  # of its leader
    more: list[Reading] = field(default_factory=list)  # the other appliances that it names
    used: bool = False
    rival_m: Point | None = None  # another place that it could as well be for

    @property
    def at_m(self) -> Point:
        return self.tip_m or self.note.at_m

    @property
    def height_m(self) -> float:
        return self.note.height_m

    @property
    def centre_m(self) -> Point:
        return self.tip_m or middle(self.outline_m, self.note.at_m[2])

    @property
    def one_line(self) -> str:
        return " ".join(self.words.split())

    @property
    def along(self) -> Point:
        angle = math.radians(self.note.angle_deg)
        return math.cos(angle), math.sin(angle), 0.0

    @property
    def radius_m(self) -> float:
        centre = self.centre_m
        return 0.0 if self.tip_m else max(in_plan(centre, corner) for corner in self.outline_m)

    def gap_m(self, point: Point) -> float:
        return in_plan(point, self.tip_m) if self.tip_m else outside_m(point, self.outline_m)

    def cost_m(self, point: Point) -> float:
        """A long text passes by many things; it names the one that is at its start, its end or its middle."""
        if self.tip_m:
            return in_plan(point, self.tip_m)
        anchors = (self.note.at_m, self.centre_m, *self.outline_m)
        anchor_m = min(in_plan(point, anchor) for anchor in anchors)
        return (self.gap_m(point) + anchor_m) / 2 + 0.15 * in_plan(point, self.note.at_m)


def _outline(note: Note) -> tuple[Point2, ...]:
    if note.outline_m:
        return note.outline_m
    (x, y, _), height = note.at_m, note.height_m
    cos, sin = math.cos(math.radians(note.angle_deg)), math.sin(math.radians(note.angle_deg))
    width = _WIDTH_PER_LETTER * height * max(map(len, note.text.splitlines()))
    corners = ((0.0, 0.0), (width, 0.0), (width, height), (0.0, height))
    return tuple((x + u * cos - v * sin, y + u * sin + v * cos) for u, v in corners)


def read_texts(notes: Sequence[Note], vocabulary: Vocabulary, rules: Rules) -> list[Text]:
    texts = [
        Text(note, note.text, note.refs, _outline(note), vocabulary.read(note.text), note.points_at_m)
        for note in sorted(notes, key=lambda note: (place_key(note.at_m), note.text, note.refs))
        if note.text.strip() and not note.is_attribute and all(map(math.isfinite, note.at_m))
        if not rules.ignores([note.text], handles_of(note.refs))
    ]
    texts = _with_second_lines(list(_once_each(texts)), vocabulary)
    for text in texts:
        _interpret(text, vocabulary, rules)
    return texts


def _once_each(texts: Sequence[Text]) -> Iterator[Text]:
    seen = set()
    for text in texts:
        if (key := (text.words, *(round(c, 3) for c in text.at_m))) not in seen:
            seen.add(key)
            yield text


def _is_figure(text: Text, vocabulary: Vocabulary) -> bool:
    reading = text.reading
    has_figure = reading.part.is_rated or reading.part.water_lmin or reading.fault
    return reading.role is Role.UNKNOWN and bool(has_figure) and not vocabulary.pipe_named(text.words)


def _with_second_lines(texts: list[Text], vocabulary: Vocabulary) -> list[Text]:
    """ "Caldera" with "24 kW" under it or after it is one label."""
    figures = [text for text in texts if _is_figure(text, vocabulary)]
    names = (
        [t for t in texts if t.reading.part.kind in LOADS and not t.reading.part.is_rated] if figures else []
    )
    nearby = nearby_points((text.centre_m for text in names), (text.radius_m for text in names))
    pairs: list[tuple[float, int, Text, Text]] = []
    for figure in figures:
        for index in nearby.around(figure.note.at_m, 2 * figure.radius_m + 3 * figure.height_m, 0.1):
            name = names[index]
            gap_m = min(
                *(outside_m(corner, name.outline_m) for corner in figure.outline_m),
                *(outside_m(corner, figure.outline_m) for corner in name.outline_m),
            )
            if gap_m <= 1.5 * max(name.height_m, figure.height_m):
                (x, y, _), apart = name.along, minus(figure.centre_m, name.centre_m)
                above = x * apart[1] - y * apart[0] > name.height_m / 2
                askew_m = min(math.hypot(*apart), in_plan(figure.note.at_m, name.note.at_m))
                pairs.append((gap_m + above * name.height_m + askew_m / 4, len(pairs), name, figure))
    paired: set[Text] = set()
    taken: dict[Text, tuple[float, Text]] = {}
    for cost_m, _, name, figure in sorted(pairs):
        if paired.isdisjoint((name, figure)):
            paired.update((name, figure))
            taken[figure] = cost_m, name
            name.words, name.refs = f"{name.words} {figure.words}", name.refs + figure.refs
            name.reading, name.tip_m = vocabulary.read(name.words), name.tip_m or figure.tip_m
            name.outline_m = hull(name.outline_m + figure.outline_m)
            figure.used = True
    for cost_m, _, name, figure in pairs:
        if name not in paired and cost_m <= taken[figure][0] + 0.75 * figure.height_m:
            taken[figure][1].rival_m = name.at_m
    return [text for text in texts if not text.used]


def _interpret(text: Text, vocabulary: Vocabulary, rules: Rules) -> None:
    reading, words = text.reading, text.words
    if reading.serves:
        # "Llave de caldera 24 kW" stands for the boiler only where nothing else does.
        text.reading = reading = Reading(Role.PART, reading.serves, doubtful=True)
    if reading.part.kind in LOADS and reading.part.is_rated and not reading.doubtful:
        text.reading, *text.more = _each_appliance(words, reading, vocabulary)
    elif reading.part.kind in (Kind.METER, Kind.REGULATOR):
        others = (vocabulary.read(piece) for piece in _PARTS_APART.split(words)[1:])
        text.more = [r for r in others if {r.part.kind, reading.part.kind} == {Kind.METER, Kind.REGULATOR}][
            :1
        ]
    elif reading.role is Role.PART and len(vocabulary.words(words)) > _LONGEST_NAME and not reading.fault:
        text.reading = replace(reading, doubtful=True)
    elif reading.part.kind in LOADS and remarks.direction(words, vocabulary):
        # "Baja 1,20 m a caldera" names the appliance too, unless something else does.
        text.reading = replace(reading, doubtful=True)
    matched = rules.matching([words], handles_of(text.note.refs))
    if matched and reading.role in (Role.PART, Role.UNKNOWN) and not reading.part.kind:
        kind = ruled(reading.part, matched).kind
        text.reading = Reading(Role.PART, replace(reading.part, kind=kind, label=" ".join(words.split())))
        text.reading = text.reading if kind else reading


def _each_appliance(words: str, whole: Reading, vocabulary: Vocabulary) -> list[Reading]:
    """There are two in "Encimera 7 kW + horno 3 kW", in "Cocina 7 kW + 3 kW" and in "2 calderas de 24 kW"."""
    groups: list[str] = []
    for term in words.split("+"):
        for index, piece in enumerate(filter(str.strip, _PARTS_APART.split(term))):
            part = vocabulary.read(piece).part
            another = part.kind in LOADS or (index == 0 and part.is_rated)
            if not groups or (another and vocabulary.read(groups[-1]).part.is_rated):
                groups.append(piece)
            else:
                groups[-1] += f" {piece}"
    rated = [(group, reading) for group in groups if (reading := vocabulary.read(group)).part.is_rated]
    if len(rated) < 2:
        rated = [(words, whole)]
    return [reading for group, reading in rated for _ in range(_how_many(group))]


def _how_many(words: str) -> int:
    match = _HOW_MANY.search(words)
    count = int(next(filter(None, match.groups()))) if match else 1
    return count if 0 < count <= _MOST_ALIKE else 1


def tag_in(text: Text) -> str:
    """The M1 of "M1", "Montante M-1" or "Sube M1 Ø28"."""
    words = text.words.split()
    if text.reading.role is Role.RISER:
        return next(filter(None, (riser_tag(word.strip("(),:")) for word in words[1:3] if word != "a")), "")
    lettered = (word for word in words[:3] if re.fullmatch(r"[A-Za-z]{1,3}[-._]?\d{1,3}[A-Za-z]?,?", word))
    tag = riser_tag(next(lettered, "").rstrip(",")) if len(words) > 1 else riser_tag(text.words)
    return "" if tag.startswith(("DN", "PE", "CU")) else tag
