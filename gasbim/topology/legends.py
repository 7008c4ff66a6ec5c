"""Legends and schedules: they show pipes and appliances, and are neither."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from gasbim.model.findings import info
from gasbim.model.geometry import Box, Point
from gasbim.model.language import say
from gasbim.topology.beside import nearest_spot
from gasbim.topology.marks import Mark, Scene, place
from gasbim.topology.space import Nearby, nearby_points
from gasbim.topology.texts import Text
from gasbim.vocabulary import Role

_LONGEST_HEADING = 6  # words
_LONGEST_SAMPLE_M = 3.0
_MOST_LEGENDS = 50
_CAPTION_M = 1.5  # from a legend's symbol to its text


def drop_legends(scene: Scene, texts: list[Text]) -> list[Text]:
    """Returns the texts that are not part of one."""
    samples = list(_samples(scene))
    nearby = nearby_points(text.note.at_m for text in texts)
    headings = [text for text in texts if _is_heading(scene, text)][:_MOST_LEGENDS]
    boxes = [(heading, _box_under(heading, texts, nearby)) for heading in headings]
    dropped: set[Text] = set()
    for first, box in [*boxes, *_columns_of_captions(scene, texts, samples)]:
        inside = [text for text in texts if text not in dropped and _within(text.note.at_m, box)]
        # A list of appliances is texts alone: a symbol under its heading is still a symbol.
        listing = first in headings and not scene.vocabulary.says("legend", first.words)
        marks, any_lines = ([], False) if listing else _drop_drawn(scene, box, samples)
        rows = [text for text in inside if not nearest_spot(scene.web, text, 5 * text.height_m)]
        dropped.update(rows)
        rated = [Mark(t.at_m, Role.PART, t.reading.part, (t.words,), t.refs) for t in rows] + marks
        rated = [mark for mark in rated if mark.is_load and mark.part.is_rated]
        scene.set_aside += rated
        if any_lines or rated or any(mark.is_node for mark in marks):
            message = say(
                "The symbols, lines and texts from '{first}' down, at {at}, were taken as a legend, "
                "and not counted.",
                "Los símbolos, líneas y textos desde '{first}' hacia abajo, en {at}, "
                "se han tomado como leyenda y no se cuentan.",
                first=first.words.strip().splitlines()[0],
                at=place(first.at_m),
            )
            scene.findings.append(info("legend", message, first.at_m, first.refs))
    return [text for text in texts if text not in dropped]


def _drop_drawn(scene: Scene, box: Box, samples: Sequence[list[int]]) -> tuple[list[Mark], bool]:
    web = scene.web
    lines = web.edges_of(
        v for piece in samples if all(_within(web.points[v], box) for v in piece) for v in piece
    )
    web.remove(lines)
    inside = (mark for mark in scene.marks if _within(mark.at_m, box))
    marks = dict.fromkeys(m for m in inside if m.vertex is None or not web.at[web.current(m.vertex)])
    scene.marks = [mark for mark in scene.marks if mark not in marks]
    return list(marks), bool(lines)


def _columns_of_captions(
    scene: Scene, texts: Sequence[Text], samples: Sequence[list[int]]
) -> list[tuple[Text, Box]]:
    """A legend with no heading: different names one under another, each after a symbol or a short line."""
    shown = [scene.web.points[vertex] for piece in samples for vertex in piece]
    shown += [mark.at_m for mark in scene.marks if mark.vertex is None and mark.role is not Role.UNKNOWN]
    nearby = nearby_points(shown)
    columns: dict[float, list[Text]] = defaultdict(list)
    for text in texts if shown else ():
        if text.reading.role is not Role.UNKNOWN and not text.reading.part.is_rated:
            x, y = text.note.at_m[0], text.centre_m[1]
            before = (shown[index] for index in nearby.around((x, y, text.at_m[2]), _CAPTION_M, 0.1))
            if any(point[0] < x and abs(point[1] - y) <= 1.5 * text.height_m for point in before):
                columns[round(x, 2)].append(text)
    found = []
    for x, column in columns.items():
        ys = sorted(text.centre_m[1] for text in column)
        margin_m = 2 * column[0].height_m
        if len({text.words for text in column}) == len(column) > 2 and all(
            b - a < 2.1 for a, b in pairwise(ys)
        ):
            first = max(column, key=lambda text: text.centre_m[1])
            found.append((first, (x - _LONGEST_SAMPLE_M, ys[0] - margin_m, x + margin_m, ys[-1] + margin_m)))
    return found[:_MOST_LEGENDS]


def _is_heading(scene: Scene, text: Text) -> bool:
    first_line = text.words.strip().splitlines()[0]
    match = scene.vocabulary.find("legend", first_line) or scene.vocabulary.find("schedule", first_line)
    is_remark = bool(first_line.partition(":")[2].strip())
    return (
        bool(match and match.start <= 1)
        and not is_remark
        and len(scene.vocabulary.words(first_line)) <= _LONGEST_HEADING
    )


def _samples(scene: Scene) -> Iterator[list[int]]:
    """Short, straight, level pieces."""
    web = scene.web
    for piece in web.pieces():
        xs, ys, _ = zip(*(web.points[vertex] for vertex in piece), strict=True)
        if max(xs) - min(xs) <= _LONGEST_SAMPLE_M and max(ys) - min(ys) <= 0.05:
            yield piece


def _box_under(heading: Text, texts: Sequence[Text], nearby: Nearby) -> Box:
    """Down from the heading, for as long as one row follows another."""
    (x, y, _), height_m = heading.note.at_m, heading.height_m
    pitch_m = max(1.3, 8 * height_m)
    left = min(corner[0] for corner in heading.outline_m) - max(2.0, 12 * height_m)
    right = max(corner[0] for corner in heading.outline_m) + max(2.5, 20 * height_m)
    bottom = min(corner[1] for corner in heading.outline_m)
    while True:
        found = nearby.around(((left + right) / 2, bottom, 0.0), max(2 * pitch_m, (right - left) / 2))
        points = (texts[index].note.at_m for index in found)
        step_m = pitch_m * (2 if bottom > y - 2 * height_m else 1)
        rows = [p[1] for p in points if left <= p[0] <= right and bottom - step_m <= p[1] < bottom]
        if not rows:
            return left, bottom - pitch_m / 2, max(right, x), y + 2 * height_m
        bottom = min(rows)


def _within(point: Point, box: Box) -> bool:
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


def drop_samples(scene: Scene, texts: Sequence[Text]) -> None:
    """A legend with no heading: a short lone line, and after it "Tubería de gas"."""
    held, web = scene.held(), scene.web
    captions = [t for t in texts if t.reading.role is Role.FOREIGN or scene.vocabulary.pipe_named(t.words)]
    nearby = nearby_points(text.note.at_m for text in captions)
    for piece in list(_samples(scene)) if captions else ():
        end = max(web.points[vertex] for vertex in piece)
        after = (captions[index] for index in nearby.around(end, 1.0, 0.1))
        beside = any(
            t.note.at_m[0] > end[0] and abs(t.centre_m[1] - end[1]) < 1.5 * t.height_m for t in after
        )
        if beside and not any(mark.is_node for vertex in piece for mark in held.get(vertex, ())):
            web.remove(web.edges_of(piece))
