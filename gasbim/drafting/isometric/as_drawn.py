"""The skeleton of pipes that were drawn: their own directions, squared to the building."""

import math

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.captions import Reference
from gasbim.drafting.isometric.runs import Run
from gasbim.drafting.isometric.skeleton import Joint, Leg, Role, Skeleton
from gasbim.drafting.isometric.subject import Piece, Subject
from gasbim.model.geometry import Point, angle_between_deg, minus, path_length, times

_LEAST_WRITTEN_LEG_M = 0.1
_AGREEING_M = 0.03
_FOLDED_DEG = 12.0


def drawn_skeleton(subject: Subject, piece: Piece) -> Skeleton:
    skeleton = Skeleton(subject, piece, _angle_deg(subject, piece))
    for position in range(len(piece.sections)):
        _add_section(skeleton, position)
    for name, reference in skeleton.references():
        _add_stub(skeleton, name, reference)
    return skeleton


def _angle_deg(subject: Subject, piece: Piece) -> float:
    """The whole building's, so that the sheets agree, unless this piece is in a wing at another angle."""
    chords = [run.chord for index in piece.sections for run in subject.runs[index] if not run.is_curve]
    own = axes.dominant_angle_deg(chords)
    is_apart = axes.square_length_m(chords, subject.angle_deg) < axes.square_length_m(chords, own) / 2
    return own if is_apart else subject.angle_deg


def _in_axes(skeleton: Skeleton, vector: Point) -> Point:
    return axes.turned(vector, -(skeleton.angle_deg or 0.0))


def _add_section(skeleton: Skeleton, position: int) -> None:
    subject, index = skeleton.subject, skeleton.piece.sections[position]
    section, runs = subject.sections[index], subject.runs[index]
    closes_ring = section.end in skeleton.joint_of
    start = skeleton.joint_of[section.start]
    end = skeleton.joint_of[section.end] if closes_ring else skeleton.add_end(position)
    if runs and not subject.design.settings.sheets.true_scale:
        start = skeleton.past_valve(position, start, _direction(skeleton, runs[0]))
    joints = [start, *(skeleton.add_joint(Joint(run.points[-1][2])) for run in runs[:-1]), end]
    if closes_ring and runs:
        joints[-1] = _unfolded(skeleton, end, axes.opposite(_direction(skeleton, runs[-1])))
    legs = [_add_run(skeleton, position, run, *joints[k : k + 2]) for k, run in enumerate(runs)]
    if not legs:
        direction = _joint_direction(skeleton, index)
        legs = [skeleton.add_pipe(position, _unfolded(skeleton, start, direction), end, direction)]
    legs[-1].closes_ring = closes_ring
    longest = max(legs, key=lambda leg: (not leg.via_m, round(math.hypot(*leg.chord_m), 3)))
    skeleton.dress(position, legs[0], longest)
    # A written length beats the drawn one, and then the legs' own lengths are not known.
    if runs and abs(path_length(section.path_m) - section.length_m) < _AGREEING_M:
        for leg, run in zip(legs, runs, strict=True):
            leg.is_measured = True
            if len(legs) > 1 and (length_m := path_length(run.points)) >= _LEAST_WRITTEN_LEG_M:
                skeleton.write_length(leg, length_m)


def _direction(skeleton: Skeleton, run: Run) -> Point:
    chord = _in_axes(skeleton, run.chord)
    return times(chord, 1 / math.hypot(*chord)) if run.is_curve else axes.squared(chord)


def _unfolded(skeleton: Skeleton, joint: int, direction: Point) -> int:
    """The joint, or a step aside from it where a pipe would otherwise be drawn on top of another."""
    along: list[Point] = []
    while any(angle_between_deg(direction, d) < _FOLDED_DEG for d in skeleton.leaving(joint)):
        headers = (
            leg for leg in skeleton.joints[joint].legs if leg.role is Role.HEADER and leg.start == joint
        )
        header = next((leg for leg in headers if _is_across(leg.direction, direction)), None)
        if header is None:
            taken = [*skeleton.leaving(joint), direction, axes.opposite(direction)]
            return skeleton.add_header(joint, axes.free_direction(along, taken))
        joint, along = header.end, [header.direction]
    return joint


def _is_across(first: Point, second: Point) -> bool:
    return _FOLDED_DEG < angle_between_deg(first, second) < 180 - _FOLDED_DEG


def _add_run(skeleton: Skeleton, position: int, run: Run, start: int, end: int) -> Leg:
    direction = _direction(skeleton, run)
    leg = skeleton.add_pipe(position, _unfolded(skeleton, start, direction), end, direction)
    leg.chord_m = _in_axes(skeleton, run.chord)
    leg.via_m = tuple(_in_axes(skeleton, minus(point, run.points[0])) for point in run.points[1:-1])
    return leg


def _leaving(skeleton: Skeleton, name: str, index: int) -> list[Point]:
    """The direction in which a section leaves a node, if it has one."""
    section, runs = skeleton.subject.sections[index], skeleton.subject.runs[index]
    if not runs:
        return []
    chord = runs[0].chord if section.start == name else axes.opposite(runs[-1].chord)
    return [axes.squared(_in_axes(skeleton, chord))]


def _joint_direction(skeleton: Skeleton, index: int) -> Point:
    """For a section of no length: in line with its neighbours, and on top of none."""
    subject, section = skeleton.subject, skeleton.subject.sections[index]
    start = skeleton.joint_of[section.start]
    near = subject.meeting[section.start][: len(axes.AXES)]
    beside = skeleton.leaving(start) + [d for other in near for d in _leaving(skeleton, section.start, other)]
    beyond = [d for other in subject.meeting[section.end] for d in _leaving(skeleton, section.end, other)]
    wanted = [d for d in (*map(axes.opposite, beside[:1]), *beyond) if d in axes.AXES]
    return axes.free_direction(wanted, [*beside, *map(axes.opposite, beyond)])


def _add_stub(skeleton: Skeleton, name: str, reference: Reference) -> None:
    joint = skeleton.joint_of[name]
    taken = skeleton.leaving(joint)
    wanted = [*_leaving(skeleton, name, reference.sections[0]), axes.opposite(taken[0])]
    skeleton.add_stub(
        joint, axes.free_direction([d for d in wanted if d in axes.AXES], taken), name, reference
    )
