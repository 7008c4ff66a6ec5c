"""Each text of a figure, with the places beside its subject where it could go, the best first."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from gasbim.drafting.isometric import axes, offsets
from gasbim.drafting.isometric.captions import Reference
from gasbim.drafting.isometric.lettering import HEIGHT_MM, PITCH_MM, Words, depth_mm
from gasbim.drafting.isometric.pens import LEG_PEN, LEVEL_PEN
from gasbim.drafting.isometric.pipework import Pipework, along
from gasbim.drafting.isometric.posture import LEVEL_PITCH_MM, reading
from gasbim.drafting.isometric.spots import caption_spots
from gasbim.drafting.placing import ASCENT, DESCENT
from gasbim.model.sheets import Align, Line, Text

_SLIDE_MM, _MOST_SLIDES = 1.5, 12
_SHELVES_MM = (6.0, 9.0, 13.0, 18.0, 24.0)  # from a riser to its level's text
_LEVEL_MARK = (0j, -0.9 + 1.5j, 0.9 + 1.5j)


@dataclass(frozen=True, slots=True)
class Placing:
    texts: tuple[Text, ...]
    lines: tuple[Line, ...] = ()  # a leader; or a level's shelf, and its triangle


@dataclass(frozen=True, slots=True)
class Tag:
    lines: tuple[Words, ...]
    placings: Callable[[], Iterator[Placing]]
    anchor: complex = 0j  # where a leader would point
    radius_mm: float = 0.0
    joints: tuple[int, ...] = ()  # whose symbols its line may touch
    sections: tuple[int, ...] = ()
    reference: Reference | None = None
    is_optional: bool = False  # it is left out rather than led away


def tags_of(pipework: Pipework) -> Iterator[Tag]:
    posture = pipework.posture
    for k, leg in enumerate(posture.legs):
        if leg.label:
            middle = along(pipework.paths[k], _length_mm(pipework.paths[k]) / 2)[0]
            yield Tag(leg.label, partial(_on_leg, pipework, k, leg.label), middle, sections=leg.sections)
    for k in range(len(posture.legs)):
        yield from _level_tags(pipework, k)
    for number, joint in enumerate(posture.joints):
        if joint.caption:
            placings, place = partial(_by_joint, pipework, number), pipework.places[number]
            radius_mm = posture.radii[number] * 0.85
            yield Tag(joint.caption, placings, place, radius_mm, (number,), reference=joint.reference)
    for k, leg in enumerate(posture.legs):
        if leg.own_length and not leg.label:
            lines = (Words(leg.own_length, pen=LEG_PEN),)
            yield Tag(lines, partial(_on_leg, pipework, k, lines), is_optional=True)
        if leg.is_skewed and leg.is_measured:
            yield from _offset_tags(pipework, k)


def _length_mm(path: Sequence[complex]) -> float:
    return sum(abs(b - a) for a, b in pairwise(path))


def _by_joint(pipework: Pipework, joint: int) -> Iterator[Placing]:
    caption, place = pipework.posture.joints[joint].caption, pipework.places[joint]
    return (Placing(tuple(spot.texts(caption, place))) for spot in caption_spots(pipework.posture, joint))


def _on_leg(pipework: Pipework, k: int, lines: Sequence[Words]) -> Iterator[Placing]:
    """The first line above the pipe and the rest below; failing that, all on one side."""
    posture, path, leg = pipework.posture, pipework.paths[k], pipework.posture.legs[k]
    length_mm, half_mm = _length_mm(path), posture.ruler.widest(lines) / 2
    start_mm, end_mm = posture.insets[k]
    marks = [start_mm, *_level_stations(pipework, k), length_mm - end_mm]
    middle_mm = sum(max(pairwise(sorted(marks)), key=lambda gap: round(gap[1] - gap[0], 3))) / 2
    slides = (middle_mm + side * n * _SLIDE_MM for n in range(_MOST_SLIDES) for side in (1, -1)[: n + 1])
    stations = [at_mm for at_mm in slides if half_mm - 1 <= at_mm <= length_mm - half_mm + 1]
    # Beside an offset triangle there is seldom room, and elsewhere a leader keeps the order better.
    aboves = (1, len(lines), 0) if leg.is_skewed or leg.via_m or len(lines) == 1 else (1,)
    for above in dict.fromkeys(aboves):
        for lift_mm in (0.0, 0.8, 1.6) if leg.via_m else (0.0,):
            for at_mm in stations:
                yield Placing(_astride(lines, above, *along(path, at_mm), lift_mm, leg.sections))


def _astride(
    lines: Sequence[Words],
    above: int,
    at: complex,
    heading: complex,
    lift_mm: float,
    sections: tuple[int, ...],
) -> tuple[Text, ...]:
    """`above` is how many of the lines go above."""
    direction = reading(heading)
    angle_deg = round(math.degrees(cmath.phase(direction)), 6)
    texts = []
    for row, line in enumerate(lines):
        if row < above:
            aside_mm = depth_mm(above - row) + lift_mm - ASCENT * HEIGHT_MM
        else:
            aside_mm = DESCENT * HEIGHT_MM - depth_mm(row - above + 1) - lift_mm
        place = axes.xy(at + direction * 1j * aside_mm)
        texts.append(
            Text(line.text, place, HEIGHT_MM, line.pen, angle_deg, Align.CENTRE, line.bold, sections)
        )
    return tuple(texts)


def _offset_tags(pipework: Pipework, k: int) -> Iterator[Tag]:
    leg, way, locale = (
        pipework.posture.legs[k],
        pipework.triangles[k],
        pipework.posture.skeleton.subject.locale,
    )
    for step, (a, b) in zip(offsets.steps(pipework.posture, k), pairwise(way), strict=True):
        lines = (Words(f"({locale.number(math.hypot(*step) * math.hypot(*leg.chord_m))})", pen=LEG_PEN),)
        is_outside_above = axes.dot((a + b - way[0] - way[-1]) / 2, reading(b - a) * 1j) > 0
        placings = [
            Placing(_astride(lines, int(is_outside_above), a + (b - a) * share, b - a, -0.4, ()))
            for share in (0.5, 0.35, 0.65)
        ]
        yield Tag(lines, partial(iter, placings), is_optional=True)


def _level_stations(pipework: Pipework, k: int) -> list[float]:
    """Along the leg. Unless it is to scale, the marks draw aside to leave the widest gap for the label."""
    leg, length_mm = pipework.posture.legs[k], _length_mm(pipework.paths[k])
    shares = [share for share, _ in leg.levels]
    inner = [share for share in shares if 0 < share < 1]
    if pipework.is_to_scale or not inner:
        return [share * length_mm for share in shares]
    widest = max(pairwise([0.0, *inner, 1.0]), key=lambda gap: round(gap[1] - gap[0], 3))
    start_mm, end_mm = pipework.posture.insets[k]
    label_mm = max(pipework.posture.text_room_mm(k) - start_mm - end_mm, 0.0) + LEVEL_PITCH_MM / 2
    left_mm = max(length_mm - label_mm - start_mm - end_mm, 0.0)
    return [
        start_mm + share * left_mm + label_mm * (share > widest[0]) if share in inner else share * length_mm
        for share in shares
    ]


def _level_tags(pipework: Pipework, k: int) -> Iterator[Tag]:
    leg = pipework.posture.legs[k]
    for (share, text), at_mm in zip(leg.levels, _level_stations(pipework, k), strict=True):
        at, side = along(pipework.paths[k], at_mm)[0], pipework.posture.level_side(leg, share)
        joint = {0.0: leg.start, 1.0: leg.end}.get(share)
        radius_mm = 0.0 if joint is None else pipework.posture.radii[joint]
        placings = partial(_on_shelf, text, pipework.posture.ruler.width(text), at, radius_mm, side)
        yield Tag((Words(text, pen=LEVEL_PEN),), placings, at, radius_mm, () if joint is None else (joint,))


def _on_shelf(text: str, width_mm: float, at: complex, radius_mm: float, best: int) -> Iterator[Placing]:
    for shelf_mm in _SHELVES_MM:
        for side in (best, -best):
            foot = at + side * (shelf_mm + radius_mm)
            shelf = Line((axes.xy(at + side * radius_mm), axes.xy(foot + side * width_mm)), LEVEL_PEN)
            mark = [axes.xy(foot - side * 1.8 + point) for point in _LEVEL_MARK]
            align = Align.LEFT if side > 0 else Align.RIGHT
            place = axes.xy(foot + 1j * (PITCH_MM - ASCENT * HEIGHT_MM + 0.2))
            yield Placing(
                (Text(text, place, HEIGHT_MM, LEVEL_PEN, 0.0, align),),
                (shelf, Line(tuple(mark), LEVEL_PEN, closed=True)),
            )
