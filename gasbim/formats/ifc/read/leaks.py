"""Pipes of other systems that the gas runs straight into. A branch left in one takes its loads with it."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence

from gasbim.formats.ifc.read.elements import Category, Element
from gasbim.formats.ifc.read.gathering import Gathering
from gasbim.formats.ifc.read.joints import EXACT_M, Joints
from gasbim.formats.ifc.read.members import Line, Mouth
from gasbim.formats.ifc.read.nearby import around, overlapping
from gasbim.formats.ifc.read.relations import Relations


def leaks(
    gathering: Gathering, joints: Joints, relations: Relations, foreign: Mapping[int, Element]
) -> list[Element]:
    pipes = {key: element for key, element in foreign.items() if element.category is Category.PIPE}
    theirs = [Line(pipe, axis, False) for pipe in pipes.values() for axis in gathering.axes(pipe)]
    if not theirs:
        return []
    ours = [line for line in gathering.lines if joints.carries_gas(line)]
    at_terminals = {own.at_m for body in gathering.bodies if body.is_terminal for own, _ in body.arms}
    their_ends = [end for line in theirs for end in line.ends]
    found = {
        *_linked(gathering, joints, relations, pipes),
        *(end.member.element.id for end, tap in _taps(their_ends, ours) if tap.at_m not in at_terminals),
        *(tap.member.element.id for _, tap in _taps([e for line in ours for e in line.open_ends()], theirs)),
        *_at_fittings(gathering, joints, their_ends),
    }
    return [pipes[key] for key in sorted(found)]


def _linked(
    gathering: Gathering, joints: Joints, relations: Relations, pipes: Collection[int]
) -> Iterator[int]:
    for own, other in relations.linked_owners():
        if other in pipes and any(
            member.element.category.is_in_line and joints.carries_gas(member)
            for member in gathering.members.get(own, ())
        ):
            yield other


def _taps(ends: Sequence[Mouth], lines: Sequence[Line]) -> Iterator[tuple[Mouth, Mouth]]:
    legs = [(line, leg, extent) for line in lines for leg, extent in enumerate(line.leg_extents())]
    for i, j in overlapping([around(end.at_m, EXACT_M) for end in ends], [extent for _, _, extent in legs]):
        line, leg, _ = legs[j]
        tap = line.tap(ends[i].at_m, leg)
        if math.dist(tap.at_m, ends[i].at_m) <= line.radius_m + EXACT_M:
            yield ends[i], tap


def _at_fittings(gathering: Gathering, joints: Joints, ends: Sequence[Mouth]) -> Iterator[int]:
    bodies = [b for b in gathering.bodies if not b.is_terminal and b.is_wanting and joints.carries_gas(b)]
    for i, j in overlapping([around(end.at_m, 0) for end in ends], [b.extent(EXACT_M) for b in bodies]):
        if bodies[j].gap_m(ends[i].at_m) <= EXACT_M:
            yield ends[i].member.element.id
