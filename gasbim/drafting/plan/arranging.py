"""The order in which labels take their places."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gasbim.drafting.plan import spots, style
from gasbim.drafting.plan.moves import Moves, keep_move
from gasbim.drafting.plan.placer import Placer
from gasbim.drafting.plan.room import Room
from gasbim.drafting.plan.spots import Spot
from gasbim.drafting.plan.subjects import Subject
from gasbim.model.geometry import Point2
from gasbim.model.sheets import Label, Line

# With no leader, a label is this much nearer to its own symbol than to another of the kind, in text heights.
_CLEAR_OF_LOADS, _CLEAR_OF_DEVICES = 1.5, 0.4
_ANCHOR_SHARES = (0.5, 0.25, 0.75, 0.35, 0.65, 0.15, 0.85, 0.07, 0.93)
_MOST_ANCHORS = 3


def arrange(subjects: Mapping[str, Subject], moves: Moves, room: Room) -> list[Label]:
    """The user's moves go first. Then whatever fits with no leader, so that no leader takes its place."""
    labels = {
        key: keep_move(_label(key, subject, Spot((0.0, 0.0)), room), moves[key], room)
        for key, subject in subjects.items()
        if key in moves
    }
    waiting = sorted((key for key in subjects if key not in labels), key=lambda key: _freedom(subjects[key]))
    on_walls = set()
    for key in waiting:
        subject, placer = subjects[key], room.placer_at(subjects[key].at_m[2])
        size = placer.size_of(subject.lines)
        if not (subject.legs or subject.box_m):
            # A riser needs a leader in any case, and the other labels would wall it in.
            labels[key] = _label(key, subject, placer.led(size, [subject.at_m[:2]], None), room)
        for spot in _near(subject, size, placer):
            if not placer.is_on_linework(size, spot):
                labels[key] = _label(key, subject, placer.take(size, spot), room)
                break
            on_walls.add(key)
    for key in sorted((key for key in waiting if key not in labels), key=lambda key: key not in on_walls):
        subject, placer = subjects[key], room.placer_at(subjects[key].at_m[2])
        size = placer.size_of(subject.lines)
        near = next(_near(subject, size, placer), None) if key in on_walls else None
        labels[key] = _label(
            key, subject, placer.led(size, _anchors(subject, placer), subject.box_m, near), room
        )
    return [labels[key] for key in subjects]


def _freedom(subject: Subject) -> tuple[int, float]:
    """Sizes before names, and short pipes before long ones, which have more places to choose from."""
    if subject.section is None:
        return 1, -len(subject.lines)
    return 0, round(math.dist(*subject.legs[0]), 6) if subject.legs else 0.0


def _near(subject: Subject, size: Point2, placer: Placer) -> Iterator[Spot]:
    """The free spots that need no leader."""
    if subject.box_m is None:
        return (
            spot
            for spot in spots.along(size, placer.height, subject.legs)
            if placer.is_free(size, spot) and placer.pipes_alongside(size, spot) < 2
        )
    return (
        spot
        for spot in spots.beside(size, placer.height, subject.box_m)
        if placer.is_free(size, spot) and not _could_be_anothers(subject, size, spot, placer)
    )


def _could_be_anothers(subject: Subject, size: Point2, spot: Spot, placer: Placer) -> bool:
    clear = _CLEAR_OF_LOADS if subject.pen == style.PRESSURES else _CLEAR_OF_DEVICES
    others = placer.nodes_near(size, spot, spot.gap + clear * placer.height)
    return any(
        isinstance(other, Subject) and other.pen == subject.pen and other.at_m[:2] != subject.at_m[:2]
        for other in others
    )


def _anchors(subject: Subject, placer: Placer) -> list[Point2]:
    """Where a leader may point: at pipe that shows, since a line may run on under a symbol."""
    if not subject.legs:
        return [subject.at_m[:2]]
    (ax, ay), (bx, by) = subject.legs[0]
    points = [(ax + (bx - ax) * share, ay + (by - ay) * share) for share in _ANCHOR_SHARES]
    showing = [point for point in points if not placer.is_under_symbol(point)]
    is_long = math.hypot(bx - ax, by - ay) > 4 * placer.height
    return showing[: _MOST_ANCHORS if is_long else 1] or points[:1]


def _label(key: str, subject: Subject, spot: Spot, room: Room) -> Label:
    own = subject.pen if subject.ok else replace(subject.pen, colour=style.RED)
    pen = room.stack.pen_at(own, subject.at_m[2])
    texts = list(room.placer_at(subject.at_m[2]).texts(spot, [(line, pen) for line in subject.lines]))
    leader = Line(spot.leader, pen) if spot.leader else None
    if subject.section is None or subject.size_line is None:
        return Label(key, tuple(texts), subject.at_m, leader)
    texts.insert(0, texts.pop(subject.size_line))
    return Label(key, tuple(texts), subject.at_m, leader, subject.section, subject.beside_size)
