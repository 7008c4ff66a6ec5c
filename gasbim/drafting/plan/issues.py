"""Findings on the plan: a circle at each place, and a note there or in a list beside the drawing."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from gasbim.drafting.placing import bounds
from gasbim.drafting.plan import style
from gasbim.drafting.plan.room import Room
from gasbim.drafting.plan.spots import beside
from gasbim.model.findings import Finding, Severity
from gasbim.model.geometry import Point, Point2
from gasbim.model.language import Locale
from gasbim.model.sheets import Annotation, Circle, Label, Line, Pen
from gasbim.model.sketch import Sketch

_RADIUS_MM = 4.0
_MARGIN_MM = 12.0
_NOTE_COLUMNS, _LIST_COLUMNS = 46, 80
_MOST_NOTES_IN_PLACE = 8
_MOST_NUMBERED, _MOST_LISTED_AT_A_POINT = 60, 3
_FARTHEST_LIST_MM = 2000  # from the pipes, where the drawing goes on and on
_PENS = {
    Severity.ERROR: style.ISSUES,
    Severity.WARNING: replace(style.ISSUES, colour=(255, 127, 0)),
    Severity.INFO: replace(style.ISSUES, colour=(128, 128, 128)),
}


@dataclass(frozen=True, slots=True)
class Circled:
    """The findings at one point of the plan, the gravest first."""

    at_m: Point
    findings: list[Finding]

    @property
    def pen(self) -> Pen:
        return _PENS[self.findings[0].severity]


def circle_findings(findings: Iterable[Finding], room: Room) -> list[Circled]:
    """The circles take their room before any label does."""
    gravity = list(Severity)
    by_place: dict[tuple[int, int], Circled] = {}
    for finding in sorted(findings, key=lambda finding: gravity.index(finding.severity)):
        if at_m := finding.at_m:
            place = round(at_m[0] / room.metres_per_mm), round(at_m[1] / room.metres_per_mm)
            by_place.setdefault(place, Circled(at_m, [])).findings.append(finding)
    for circled in by_place.values():
        room.add_ring(circled.at_m[:2], _RADIUS_MM * room.metres_per_mm)
    return list(by_place.values())


def note_findings(
    circles: Sequence[Circled], sketch: Sketch, locale: Locale, room: Room, labels: Sequence[Label] = ()
) -> Annotation:
    """The first errors are written out where they are. The rest get a number, so as not to hide the plan."""
    radius_m = _RADIUS_MM * room.metres_per_mm
    notes: list[Label] = []
    listed: list[tuple[str, Pen]] = []
    for number, circled in enumerate(circles[:_MOST_NUMBERED], 1):
        lines = [f"({number})"]
        if number <= _MOST_NOTES_IN_PLACE and circled.pen == style.ISSUES and len(circled.findings) == 1:
            lines = _wrapped(number, circled.findings[0], locale, _NOTE_COLUMNS)
        else:
            for finding in circled.findings[:_MOST_LISTED_AT_A_POINT]:
                listed += ((line, _PENS[finding.severity]) for line in _wrapped(number, finding, locale))
        notes.append(_note(circled, lines, radius_m, room))
    unlisted = sum(map(len, (circled.findings for circled in circles))) - sum(
        min(len(circled.findings), _MOST_LISTED_AT_A_POINT) for circled in circles[:_MOST_NUMBERED]
    )
    if unlisted:
        more = locale.say("And {n} more, in result.json.", "Y {n} más, en result.json.", n=unlisted)
        listed.append((more, _PENS[Severity.INFO]))
    if listed:
        notes.append(_list(listed, _list_corner(sketch, [*labels, *notes], room), circles[0].at_m[2], room))
    marks = tuple((Circle(c.at_m[:2], radius_m, c.pen), c.at_m[2]) for c in circles)
    return Annotation(
        tuple(notes), marks, metres_per_mm=room.metres_per_mm, pens=(style.ISSUES,) if marks else ()
    )


def _wrapped(number: int, finding: Finding, locale: Locale, columns: int = _LIST_COLUMNS) -> list[str]:
    text = f"({number}) {locale.term(finding.severity).upper()}: {locale.text(finding.message)}"
    return textwrap.wrap(text, columns, break_on_hyphens=False)


def _note(circled: Circled, lines: Sequence[str], radius_m: float, room: Room) -> Label:
    placer, centre = room.note_placer_at(circled.at_m[2]), circled.at_m[:2]
    size = placer.size_of(lines)
    inner_m = radius_m / math.sqrt(2)
    box_m = centre[0] - inner_m, centre[1] - inner_m, centre[0] + inner_m, centre[1] + inner_m
    close = beside(size, placer.height, box_m) if len(lines) == 1 else ()
    near = next((spot for spot in close if placer.is_free(size, spot)), None)
    spot = placer.take(size, near) if near else placer.led(size, [centre], box_m)
    key = "issue" + "".join(f" {value:z.3f}" for value in circled.at_m)
    leader = Line(spot.leader, circled.pen) if spot.leader else None
    return Label(key, placer.texts(spot, [(line, circled.pen) for line in lines]), circled.at_m, leader)


def _list(lines: Sequence[tuple[str, Pen]], top_left: Point2, z_m: float, room: Room) -> Label:
    placer = room.note_placer_at(z_m)
    size = placer.size_of([line for line, _ in lines])
    spot = placer.rightwards(size, (top_left[0], top_left[1] - size[1]))
    return Label("issues", placer.texts(spot, lines), (*top_left, z_m))


def _list_corner(sketch: Sketch, labels: Sequence[Label], room: Room) -> Point2:
    _, _, right, top = bounds(_points(sketch, labels))
    if sketch.extents_m and sketch.extents_m[2] - right < _FARTHEST_LIST_MM * room.metres_per_mm:
        right = max(right, sketch.extents_m[2])
    return right + _MARGIN_MM * room.metres_per_mm, top


def _points(sketch: Sketch, labels: Sequence[Label]) -> Iterator[Point2]:
    yield from (point[:2] for run in sketch.runs for point in run.points_m)
    yield from (text.at for label in labels for text in label.texts)
