"""Joining the plans of several storeys at their risers."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gasbim.model.findings import error, info, warning
from gasbim.model.geometry import Point
from gasbim.model.language import say
from gasbim.topology.assignment import cheapest_pairs
from gasbim.topology.labelling import nearest_spot
from gasbim.topology.marks import Mark, Scene, place
from gasbim.topology.space import middle, minus, nearby_points
from gasbim.topology.storeys import USUAL_STOREY_M, Plans, Title, read_titles
from gasbim.topology.texts import Text, tag_in
from gasbim.topology.web import Edge
from gasbim.vocabulary import Role, remarks

_SAME_SHAFT_M = 0.5
_STACKED_M = 1.0  # a piece that is taller is drawn at true height


@dataclass(slots=True)
class Stacking:
    plans: Plans
    title_of: dict[int, Title] = field(default_factory=dict)  # by vertex


@dataclass(slots=True, eq=False)
class _Stop:
    """A riser on one plan."""

    mark: Mark
    at_m: Point
    centre_m: Point  # of the pipes that it feeds there
    piece: int
    title: Title | None = None
    sure: bool = True  # drawn or named as a riser, rather than only tagged
    climb_m: float | None = None  # as written beside it
    notes: list[Text] = field(default_factory=list)


def stack_storeys(scene: Scene, texts: Sequence[Text]) -> Stacking:
    stacking = Stacking(Plans(read_titles(texts, scene.vocabulary)))
    pieces = scene.web.pieces()
    notes = _label_risers(scene, texts)
    stops = list(_stops(scene, pieces, notes))
    by_tag: dict[str, list[_Stop]] = defaultdict(list)
    for stop in stops:
        by_tag[stop.mark.tag].append(stop)
    if shafts := [group for tag, group in by_tag.items() if tag and len(group) > 1] or [by_tag.get("", [])]:
        longest = max(shafts, key=len)
        if len(longest) <= len(stacking.plans.titles):
            stacking.plans.learn_offset([stop.centre_m for stop in longest])
    shafts = [group for tag, group in sorted(by_tag.items()) if tag and len(group) > 1]
    for shaft in shafts:
        _find_titles(shaft, stacking.plans)
    lone = [
        stop for tag, group in by_tag.items() for stop in group if (not tag or len(group) < 2) and stop.sure
    ]
    shafts += _by_position(scene, lone, stacking.plans)
    for shaft in shafts:
        _link(scene, shaft)
    linked = {
        stop.piece: stop.title for shaft in shafts for stop in shaft if stop.title and _is_linked(scene, stop)
    }
    stacking.title_of = {vertex: title for index, title in linked.items() for vertex in pieces[index]}
    _report(scene, stops, list(dict.fromkeys(linked.values())))
    return stacking


def _is_linked(scene: Scene, stop: _Stop) -> bool:
    return stop.mark.vertex is not None and any(edge.between_plans for edge in scene.web.at[stop.mark.vertex])


def _speaks_of_riser(scene: Scene, text: Text) -> bool:
    vocabulary, words = scene.vocabulary, text.words
    if text.reading.role is Role.RISER:
        return True
    moves = remarks.direction(words, vocabulary) or vocabulary.says("from", words)
    elsewhere = (
        vocabulary.says("storey", words) or vocabulary.storey_number(" ".join(words.split()[1:])) is not None
    )
    return bool(moves) and (elsewhere or not remarks.written_height(words)) and not text.reading.part.kind


def _label_risers(scene: Scene, texts: Sequence[Text]) -> dict[Mark, list[Text]]:
    """Give each riser its tag. A text makes a riser of a pipe's end, or of a circle, that has no other meaning."""
    web = scene.web
    free = [text for text in texts if not text.used and not text.reading.part.kind]
    spoken = [text for text in free if _speaks_of_riser(scene, text)]
    tagged = [text for text in free if tag_in(text)]
    marks = [
        m for m in scene.marks if m.role is Role.RISER or (m.role is Role.UNKNOWN and 0 < m.radius_m < 0.3)
    ]
    taken = {mark.vertex for mark in marks}
    ends = [
        Mark(web.points[e], Role.UNKNOWN, vertex=e, written=True) for e in scene.open_ends() if e not in taken
    ]
    notes: dict[Mark, list[Text]] = defaultdict(list)
    for group in (spoken, tagged):
        for text, mark in _pair(group, [*marks, *ends]):
            notes[mark].append(text)
            mark.tag = mark.tag or tag_in(text)
    placed = {text for found in notes.values() for text in found}
    named = [
        (t, nearest_spot(scene, t, max(0.4, 3 * t.height_m))) for t in spoken if t not in placed and tag_in(t)
    ]
    found = [(text, spot) for text, spot in named if spot]
    for (text, _), vertex in zip(found, web.cut([spot for _, spot in found]), strict=True):
        ends.append(Mark(web.points[vertex], Role.UNKNOWN, vertex=vertex, tag=tag_in(text), written=True))
        notes[ends[-1]].append(text)
    for mark in ends:
        if mark in notes:
            mark.names, mark.refs = (notes[mark][0].words,), notes[mark][0].refs
    return {
        mark: notes.get(mark, [])
        for mark in (*marks, *ends)
        if mark in notes or mark.tag or mark.role is Role.RISER
    }


def _pair(texts: Sequence[Text], marks: Sequence[Mark]) -> Iterator[tuple[Text, Mark]]:
    nearby = nearby_points((mark.at_m for mark in marks), (mark.radius_m for mark in marks))
    costs = {}
    for row, text in enumerate(texts):
        reach_m = min(max(0.6, 4 * text.height_m), 2.0)
        for column in nearby.around(text.centre_m, text.radius_m + reach_m, 0.5):
            mark = marks[column]
            if text.gap_m(mark.at_m) <= reach_m + mark.radius_m:
                plain = text.words.strip().isdigit() or len(text.words.strip()) == 1
                if not plain or mark.outside_m(text.centre_m) == 0:
                    costs[row, column] = text.cost_m(mark.at_m) + 0.3 * (mark.role is not Role.RISER)
    return ((texts[row], marks[column]) for row, column in cheapest_pairs(costs))


def _stops(scene: Scene, pieces: Sequence[list[int]], notes: dict[Mark, list[Text]]) -> Iterator[_Stop]:
    web = scene.web
    piece_of = {vertex: index for index, piece in enumerate(pieces) for vertex in piece}
    centres: dict[int, Point] = {}
    _seat_circles(
        scene, [mark for mark in notes if mark.vertex is None and mark.role is Role.UNKNOWN], piece_of
    )
    for mark, texts in notes.items():
        if mark.vertex is None or (piece := piece_of.get(mark.vertex)) is None:
            continue
        if any(abs(web.step_m(edge, mark.vertex)[2]) > _STACKED_M for edge in web.at[mark.vertex]):
            continue
        if piece not in centres:
            centres[piece] = middle(web.points[vertex] for vertex in pieces[piece])
        sure = (mark.role is Role.RISER and not mark.doubtful) or any(
            _speaks_of_riser(scene, t) for t in texts
        )
        climbs = (
            sign * height.metres
            for text in texts
            if (sign := remarks.direction(text.words, scene.vocabulary))
            and (height := remarks.written_height(text.words))
        )
        yield _Stop(
            mark, web.points[mark.vertex], centres[piece], piece, None, sure, next(climbs, None), texts
        )


def _seat_circles(scene: Scene, marks: Sequence[Mark], piece_of: dict[int, int]) -> None:
    """A tagged circle in the middle of a run."""
    near = ((mark, scene.web.spots(mark.at_m, mark.radius_m)) for mark in marks)
    found = [(mark, spots[0], piece_of[spots[0].edge.a]) for mark, spots in near if spots]
    for (mark, _, piece), vertex in zip(found, scene.web.cut([spot for _, spot, _ in found]), strict=True):
        mark.vertex, piece_of[vertex] = vertex, piece


def _find_titles(shaft: Sequence[_Stop], plans: Plans) -> None:
    if len(shaft) <= len(plans.titles):
        for stop, title in zip(shaft, plans.one_each([stop.centre_m for stop in shaft]), strict=True):
            stop.title = title


def _by_position(scene: Scene, stops: Sequence[_Stop], plans: Plans) -> list[list[_Stop]]:
    """Risers with no tag: the only one of each plan, or those at the same place on each."""
    if len(stops) < 2 or len(plans.titles) < 2:
        return []
    _find_titles(stops, plans)
    nearest = [plans.title_at(stop.centre_m) for stop in stops]
    shafts: list[list[_Stop]] = []
    if len(set(nearest)) == len(stops) and len({stop.mark.tag for stop in stops} - {""}) < 2:
        shafts = [list(stops)]
    else:
        for stop, title in zip(stops, nearest, strict=True):
            stop.title = title
            same = (
                shaft for shaft in shafts if math.dist(_on_plan(shaft[0]), _on_plan(stop)) <= _SAME_SHAFT_M
            )
            if shaft := next(same, None):
                shaft.append(stop)
            else:
                shafts.append([stop])
    shafts = [shaft for shaft in shafts if len({stop.title for stop in shaft}) == len(shaft) > 1]
    for shaft in shafts:
        message = say(
            "The risers at {at} have no tag in common, and were taken as one, by their place on each plan. "
            "Tag them alike, as M1.",
            "Los montantes en {at} no tienen una etiqueta común y se han tomado como uno, por su posición en cada "
            "planta. Etiquételos igual, como M1.",
            at=[place(stop.at_m) for stop in shaft],
        )
        scene.findings.append(warning("assumed-riser", message, shaft[0].at_m, shaft[0].mark.refs))
    return shafts


def _on_plan(stop: _Stop) -> Point:
    return minus(stop.at_m, stop.title.at_m) if stop.title else stop.at_m


def _link(scene: Scene, shaft: Sequence[_Stop]) -> None:
    if len({stop.piece for stop in shaft}) < len(shaft):
        return
    if all(stop.title for stop in shaft):
        ordered = sorted(shaft, key=lambda stop: stop.title.level_m if stop.title else 0.0)
    elif len(shaft) == 2 and any(stop.climb_m for stop in shaft):
        ordered = sorted(shaft, key=lambda stop: -(stop.climb_m or 0.0))
    else:
        return
    if not any(stop.sure for stop in shaft) and not _is_one_shaft(shaft):
        return
    for below, above in pairwise(ordered):
        if below.mark.vertex is not None and above.mark.vertex is not None:
            step_m = (0.0, 0.0, _climb_m(below, above))
            refs = below.mark.refs + above.mark.refs
            scene.web.add(
                Edge(below.mark.vertex, above.mark.vertex, None, refs, step_m=step_m, between_plans=True)
            )
    for stop in shaft:
        stop.mark.role = Role.RISER
        scene.riser_notes.update(dict.fromkeys(text.note for text in stop.notes))
        if stop.mark.written:
            scene.marks.append(stop.mark)


def _is_one_shaft(shaft: Sequence[_Stop]) -> bool:
    """A bare tag such as C1 may be an appliance's, repeated on each plan; a riser's begins M, R or P (prumada)."""
    return (
        not all(stop.mark.written for stop in shaft)
        or shaft[0].mark.tag[:1] in "MRP"
        or shaft[0].mark.tag[:2] == "CM"
    )


def _climb_m(below: _Stop, above: _Stop) -> float:
    drawn_m = above.at_m[2] - below.at_m[2]
    written_m = abs(below.climb_m or above.climb_m or 0.0)
    if not below.title or not above.title:
        return written_m
    if written_m and not (below.title.level_given and above.title.level_given):
        return written_m
    climb_m = above.title.level_m - below.title.level_m
    # The plans may already be drawn each at its level.
    return drawn_m if abs(drawn_m) > _STACKED_M and abs(drawn_m - climb_m) < _STACKED_M else climb_m + drawn_m


def _report(scene: Scene, stops: Sequence[_Stop], titles: Sequence[Title]) -> None:
    for title in titles:
        if len(title.numbers) > 1:
            message = say(
                "'{title}' at {at} stands for several storeys, and only one is drawn, so the riser would be too "
                "small. Copy the plan for each storey, or add the other dwellings with [[symbols]] and rename it.",
                "'{title}' en {at} representa varias plantas y solo hay una dibujada: el montante quedaría pequeño. "
                "Copie el plano para cada planta, o añada las demás viviendas con [[symbols]] y cambie el título.",
                title=title.name,
                at=place(title.at_m),
            )
            scene.findings.append(error("typical-storey", message, title.at_m, title.refs))
    if guessed := [title for title in titles if not title.level_given]:
        message = say(
            "No level is written for {titles}: each storey was taken as {height} m, unless the riser's note gives "
            "its height. Add the level to the title, as in 'NPT +2,80'.",
            "No figura la cota de {titles}: se han supuesto {height} m por planta, salvo que la nota del montante "
            "dé su altura. Añada la cota al título, como en 'NPT +2,80'.",
            titles=[title.name for title in guessed],
            height=USUAL_STOREY_M,
        )
        scene.findings.append(warning("assumed-level", message, guessed[0].at_m, guessed[0].refs))
    if titles:
        levels = [
            say("{n} {z:+.2f}", "{n} {z:+.2f}", n=t.name, z=t.level_m)
            for t in sorted(titles, key=lambda t: t.level_m)
        ]
        message = say(
            "The plans were stacked at their risers: {levels}.",
            "Las plantas se han unido por sus montantes: {levels}.",
            levels=levels,
        )
        scene.findings.append(info("storeys", message))
    for stop in stops:
        if not _is_linked(scene, stop) and stop.sure and (stop.mark.role is Role.RISER or stop.mark.tag):
            scene.lone_risers.append(stop.mark)
