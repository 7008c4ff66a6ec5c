"""Finding the risers on each plan: symbols, tagged circles, and texts at a pipe's end."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gasbim.model.geometry import Point
from gasbim.topology.assignment import cheapest_pairs
from gasbim.topology.beside import nearest_spot
from gasbim.topology.marks import Mark, Scene
from gasbim.topology.seating import SMALL_M
from gasbim.topology.space import middle, nearby_points
from gasbim.topology.storeys import Title
from gasbim.topology.texts import Text, tag_in
from gasbim.vocabulary import Role, Vocabulary, remarks

STACKED_M = 1.0  # what climbs more than this on the drawing is drawn at true height


@dataclass(slots=True, eq=False)
class Stop:
    """A riser on one plan."""

    mark: Mark
    vertex: int
    at_m: Point
    centre_m: Point  # of the pipes that it feeds there
    piece: list[int]
    sure: bool  # drawn or named as a riser, rather than only tagged
    climbs_m: dict[Text, float | None]  # the texts beside it, and the height that each gives
    title: Title | None = None


def speaks_of_riser(text: Text, vocabulary: Vocabulary) -> bool:
    words = text.words
    if text.reading.role is Role.RISER:
        return not text.reading.doubtful or bool(tag_in(text)) or len(words.split()) > 1
    if not (remarks.direction(words, vocabulary) or vocabulary.says("from", words)):
        return False
    elsewhere = vocabulary.says("storey", words) or any(
        vocabulary.storey_numbers(" ".join(words.split()[1:]))
    )
    is_leg = remarks.written_height(words) or remarks.level_reached_m(words) is not None
    return bool(elsewhere or tag_in(text)) or not is_leg


def find_stops(scene: Scene, texts: Sequence[Text]) -> list[Stop]:
    web, vocabulary = scene.web, scene.vocabulary
    notes = _label(scene, texts)
    _seat_circles(scene, [mark for mark in notes if mark.vertex is None and mark.role is Role.UNKNOWN])
    pieces = web.pieces() if notes else []
    centres = [middle(web.points[vertex] for vertex in piece) for piece in pieces]
    index_of = {vertex: index for index, piece in enumerate(pieces) for vertex in piece}
    stops = []
    for mark, found in notes.items():
        vertex = -1 if mark.vertex is None else web.current(mark.vertex)
        if vertex in index_of and all(abs(web.step_m(e, vertex)[2]) < STACKED_M for e in web.at[vertex]):
            drawn = mark.role is Role.RISER and not mark.doubtful
            sure = drawn or any(speaks_of_riser(text, vocabulary) for text in found)
            climbs_m = {text: _climb_m(text, vocabulary) for text in found}
            index = index_of[vertex]
            stops.append(
                Stop(mark, vertex, web.points[vertex], centres[index], pieces[index], sure, climbs_m)
            )
    return stops


def _climb_m(text: Text, vocabulary: Vocabulary) -> float | None:
    height = remarks.written_height(text.words)
    return remarks.direction(text.words, vocabulary) * height.metres if height else None


def _label(scene: Scene, texts: Sequence[Text]) -> dict[Mark, list[Text]]:
    """The risers, with their texts. A text makes one of a pipe's end, or of a circle, "
    "that has no other meaning."""
    web, vocabulary = scene.web, scene.vocabulary
    free = [
        t for t in texts if not (t.used or t.reading.part.kind or vocabulary.says("other_service", t.words))
    ]
    spoken = dict.fromkeys(text for text in free if speaks_of_riser(text, vocabulary))
    others = [text for text in free if text not in spoken]
    marks = [
        m for m in scene.marks if m.role is Role.RISER or (m.role is Role.UNKNOWN and m.radius_m < SMALL_M)
    ]
    taken = {mark.vertex for mark in marks}
    ends = (end for end in scene.open_ends() if end not in taken)
    marks += [Mark(web.points[end], Role.UNKNOWN, vertex=end, written=True) for end in ends]
    notes: dict[Mark, list[Text]] = defaultdict(list)
    notes.update((m, []) for m in marks if m.role is Role.RISER or (m.tag and m.vertex is not None))
    for text, mark in _pair(list(spoken), marks):
        notes[mark].append(text)
        del spoken[text]
    near = (
        (text, nearest_spot(scene.web, text, max(0.4, 3 * text.height_m))) for text in spoken if tag_in(text)
    )
    on_runs = [(text, spot) for text, spot in near if spot]
    for (text, _), vertex in zip(on_runs, web.cut([spot for _, spot in on_runs]), strict=True):
        notes[Mark(web.points[vertex], Role.UNKNOWN, vertex=vertex, written=True)].append(text)
    for text, mark in _pair([text for text in others if tag_in(text)], marks):
        notes[mark].append(text)
    for text, mark in _pair([text for text in others if _climb_m(text, vocabulary)], list(notes)):
        notes[mark].append(text)
    for mark, found in notes.items():
        mark.tag = mark.tag or next(filter(None, map(tag_in, found)), "")
        if mark.written:
            mark.names, mark.refs = (found[0].words,), found[0].refs
    return notes


def _pair(texts: Sequence[Text], marks: Sequence[Mark]) -> Iterator[tuple[Text, Mark]]:
    nearby = (
        nearby_points((mark.at_m for mark in marks), (mark.radius_m for mark in marks)) if texts else None
    )
    costs = {}
    for row, text in enumerate(texts):
        reach_m = min(max(0.6, 4 * text.height_m), 2.0)
        # A lone letter or number is a riser's tag only inside its circle; beside it, it names a node.
        plain = text.words.strip().isdigit() or len(text.words.strip()) == 1
        for column in nearby.around(text.centre_m, text.radius_m + reach_m, 0.5) if nearby else ():
            mark = marks[column]
            within = (
                mark.outside_m(text.centre_m) == 0
                if plain
                else text.gap_m(mark.at_m) <= reach_m + mark.radius_m
            )
            if within:
                costs[row, column] = (
                    text.cost_m(mark.at_m) + 0.3 * (mark.role is not Role.RISER) + 0.3 * (mark.vertex is None)
                )
    return ((texts[row], marks[column]) for row, column in cheapest_pairs(costs))


def _seat_circles(scene: Scene, marks: Sequence[Mark]) -> None:
    """A tagged circle in the middle of a run, or on a corner."""
    near = ((mark, scene.web.spots(mark.at_m, mark.radius_m)) for mark in marks)
    found = [(mark, spots[0]) for mark, spots in near if spots]
    for (mark, _), vertex in zip(found, scene.web.cut([spot for _, spot in found]), strict=True):
        mark.vertex = vertex
