"""Joints from the model's own links between ports, as far as the geometry bears them out."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from gasbim.formats.ifc.read.joints import EXACT_M, Joints, is_terminal
from gasbim.formats.ifc.read.members import Body, Line, Member, Mouth
from gasbim.formats.ifc.read.relations import Relations

_LONGEST_BRIDGE_M = 2.0


class Link(NamedTuple):
    """Each side's members, and its port. A pipe of several solids has several lines."""

    these: Sequence[Member]
    this_port: int
    those: Sequence[Member]
    that_port: int


def links(relations: Relations, members: Mapping[int, Sequence[Member]]) -> Iterator[Link]:
    for a, b in relations.links:
        first, second = relations.ports[a].owner, relations.ports[b].owner
        if first != second and first in members and second in members:
            yield Link(members[first], a, members[second], b)


def join_sound(all_links: Iterator[Link], joints: Joints) -> list[Link]:
    """Returns the others: those between things that do not touch."""
    doubtful = []
    for link in all_links:
        if is_terminal(link.these[0]) and is_terminal(link.those[0]):
            continue
        found = (_touch(a, link.this_port, b, link.that_port) for a, b in product(link.these, link.those))
        if (pair := next(filter(None, found), None)) is None:
            doubtful.append(link)
        elif not joints.joined(pair[0].member, pair[1].member):
            joints.add(*pair)
    return doubtful


def _touch(a: Member, port_a: int, b: Member, port_b: int) -> tuple[Mouth, Mouth] | None:
    if isinstance(a, Line):
        return _lines(a, b) if isinstance(b, Line) else _line_and_body(a, b, port_b)
    return _line_and_body(b, a, port_a) if isinstance(b, Line) else _bodies(a, port_a, b, port_b)


def _apart_m(pair: tuple[Mouth, Mouth]) -> float:
    return math.dist(pair[0].at_m, pair[1].at_m)


def _lines(a: Line, b: Line) -> tuple[Mouth, Mouth] | None:
    reach_m = max(a.radius_m, b.radius_m) + EXACT_M
    if _apart_m(ends := min(product(a.ends, b.ends), key=_apart_m)) <= reach_m:
        return ends
    taps = [(end, other.tap(end.at_m)) for one, other in ((a, b), (b, a)) for end in one.open_ends()]
    return min((tap for tap in taps if _apart_m(tap) <= reach_m), key=_apart_m, default=None)


def _line_and_body(line: Line, body: Body, port: int) -> tuple[Mouth, Mouth] | None:
    """Where the pipe's own port stands does not matter: its axis says where it ends."""
    if at_m := body.port_m(port):
        end = line.nearest_end(at_m)
        if math.dist(end.at_m, at_m) <= line.radius_m + EXACT_M:
            return end, Mouth(body, end.at_m, None, port)
    if body.bounds:
        centre_m = body.bounds.centre_m
        end = min(line.ends, key=lambda end: (body.gap_m(end.at_m), math.dist(end.at_m, centre_m)))
        if body.gap_m(end.at_m) <= EXACT_M and end.key in line.open:
            return end, Mouth(body, end.at_m, None, port)
    if at_m and math.dist((tap := line.tap(at_m)).at_m, at_m) <= line.radius_m + EXACT_M:
        return (tap, Mouth(body, tap.at_m, None, port)) if body.gap_m(at_m) <= line.radius_m else None
    return None


def _bodies(a: Body, port_a: int, b: Body, port_b: int) -> tuple[Mouth, Mouth] | None:
    first, second = (
        next((m for m in body.placed_ports() if m.key == key), None)
        for body, key in ((a, port_a), (b, port_b))
    )
    if first and second and math.dist(first.at_m, second.at_m) <= 5 * EXACT_M:
        return first, second._replace(at_m=first.at_m)
    return None


def bridge(doubtful: Sequence[Link], joints: Joints) -> list[Link]:
    """A link that alone joins two pieces is believed, over a short gap. Returns those that were not."""
    options, wrong = [], []
    for link in doubtful:
        pairs = product(_mouths(link.these, link.this_port), _mouths(link.those, link.that_port))
        if (pair := min(pairs, key=_apart_m, default=None)) and _apart_m(pair) <= _LONGEST_BRIDGE_M:
            options.append((pair, link))
        elif not joints.joined(link.these[0], link.those[0]):
            wrong.append(link)
    for (a, b), link in sorted(options, key=lambda option: _apart_m(option[0])):
        if joints.apart(a.member, b.member) and all(m.key in m.member.open for m in (a, b)):
            joints.add(a, b, _apart_m((a, b)))
        elif not joints.joined(a.member, b.member):
            wrong.append(link)
    return wrong


def _mouths(members: Sequence[Member], port: int) -> Iterator[Mouth]:
    for member in members:
        if isinstance(member, Line):
            yield from member.open_ends()
        elif member.bounds:
            placed = (mouth for mouth in member.placed_ports() if mouth.key == port)
            yield next(placed, Mouth(member, member.bounds.centre_m, None, port))
