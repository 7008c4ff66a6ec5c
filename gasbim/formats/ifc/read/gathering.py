"""The members that could belong to the chosen systems, with their shapes read."""

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise

from gasbim.formats.ifc.read import words
from gasbim.formats.ifc.read.axes import Axes, Axis
from gasbim.formats.ifc.read.elements import Category, Element
from gasbim.formats.ifc.read.entities import BROKEN
from gasbim.formats.ifc.read.joints import EXACT_M
from gasbim.formats.ifc.read.members import Body, Line, Member, Mouth
from gasbim.formats.ifc.read.nearby import around, overlapping
from gasbim.formats.ifc.read.parts import Identities, Identity
from gasbim.formats.ifc.read.relations import Relations
from gasbim.formats.ifc.read.shapes import PLACEMENT, Shapes
from gasbim.formats.ifc.read.vectors import unit
from gasbim.model.geometry import between, dot, minus, path_length
from gasbim.model.limits import MAX_COORDINATE
from gasbim.model.parts import Kind

_NEAR_M = 0.5


class Gathering:
    """The chosen elements, and any that may join them: those in no system, and the devices of any system.

    Another system's pipes are never among them, nor its fittings far from the gas pipes.
    """

    def __init__(
        self, elements: Mapping[int, Element], relations: Relations, shapes: Shapes, identities: Identities
    ) -> None:
        self._elements, self._relations, self._shapes = elements, relations, shapes
        self._axes_of, self._axes = Axes(shapes).of, dict[int, list[Axis]]()
        self.identities = identities
        self.members: dict[int, list[Member]] = {}
        self.lines: list[Line] = []
        self.bodies: dict[Body, Identity] = {}
        self.shapeless: list[Element] = []  # chosen pipes that could not be read
        self.doubles: list[Line] = []

    def axes(self, element: Element) -> list[Axis]:
        if element.id not in self._axes:
            try:
                axes = self._axes_of(element.entity)
            except BROKEN:
                axes = []
            self._axes[element.id] = axes or self._between_ports(element)
        return self._axes[element.id]

    def length_m(self, keys: Collection[int]) -> float:
        pipes = (element for key in keys if (element := self._elements[key]).category is Category.PIPE)
        return math.fsum(path_length(axis.points_m) for pipe in pipes for axis in self.axes(pipe))

    def gather(self, chosen: Collection[int], foreign: Collection[int]) -> None:
        """`foreign`: the elements of other systems."""
        for key, element in self._elements.items():
            if element.category is Category.PIPE and key not in foreign:
                self.lines += [Line(element, axis, key in chosen) for axis in self.axes(element)]
                if key in chosen and not self.axes(element):
                    self.shapeless.append(element)
        far = self._far_fittings(foreign)
        for key, element in self._elements.items():
            if element.category is not Category.PIPE and key not in far:
                self._add_body(element, key in chosen, key in foreign)
        for housing in set(_housings(self.bodies)):
            del self.bodies[housing], self.members[housing.element.id]
        sleeves = set(_sleeves(self.lines))
        self.lines = [line for line in self.lines if line not in sleeves]
        self.doubles = list(_doubles(self.lines))
        doubles = set(self.doubles)
        self.lines = [line for line in self.lines if line not in doubles]
        for line in self.lines:
            self.members.setdefault(line.element.id, []).append(line)

    def _add_body(self, element: Element, is_gas: bool, is_foreign: bool) -> None:
        identity, relations = self.identities.of(element, is_gas), self._relations
        ports = {key: relations.ports[key].entity for key in relations.ports_of.get(element.id, ())}
        body = Body(element, is_gas, is_foreign, identity.is_terminal, identity.ways, self._shapes, ports)
        self.bodies[body], self.members[element.id] = identity, [body]

    def _far_fittings(self, foreign: Collection[int]) -> set[int]:
        """Other systems' fittings are many, so only those are read that stand by a gas pipe or are linked."""
        far = {key for key in foreign if self._elements[key].category is Category.FITTING}
        if not far:
            return far
        far -= {other for own, other in self._relations.linked_owners() if own not in foreign}
        placed = []
        for key in far:
            with suppress(*BROKEN):
                placed.append((key, self._shapes.frame(self._elements[key].entity).origin))
        ends = [around(end.at_m, _NEAR_M) for line in self.lines if line.is_gas for end in line.ends]
        return far - {placed[i][0] for i, _ in overlapping([around(at_m, 0) for _, at_m in placed], ends)}

    def _between_ports(self, element: Element) -> list[Axis]:
        with suppress(*BROKEN):
            ports = (
                self._relations.ports[key].entity for key in self._relations.ports_of.get(element.id, ())
            )
            a, b = (self._shapes.placements.origin(port.get_argument(PLACEMENT)) for port in ports)
            if math.dist(a, b) > EXACT_M and math.hypot(*a, *b) < MAX_COORDINATE:
                return [Axis([a, b], guessed=True)]
        return []


def _housings(bodies: Mapping[Body, Identity]) -> Iterator[Body]:
    """A cabinet that is named for the device inside it is not a second device."""
    kinds = {body: each.part.kind for body, each in bodies.items() if each.part and not each.is_terminal}
    boxes = [body for body in kinds if body.element.category is Category.OBJECT and not body.ports]
    wanted = {kinds[box] for box in boxes} & {Kind.METER, Kind.REGULATOR}
    devices = [(body, body.bounds) for body, kind in kinds.items() if kind in wanted and body.bounds]
    places = [around(bounds.centre_m, 0) for _, bounds in devices]
    for i, j in overlapping([box.extent(0) for box in boxes] if devices else [], places):
        box, (device, inner) = boxes[i], devices[j]
        is_larger = box.bounds and box.bounds.radius_m > inner.radius_m + EXACT_M
        if kinds[box] is kinds[device] and is_larger and box.gap_m(inner.centre_m) <= EXACT_M:
            yield box


def _sleeves(lines: list[Line]) -> Iterator[Line]:
    """Those that are named so and have a narrower pipe inside. "Tubo en vaina" alone is the pipe."""
    named = [line for line in lines if "not_pipe" in words.name_says(line.element.name)]
    legs = [(line, extent) for line in lines for extent in line.leg_extents()] if named else []
    for i, j in overlapping([around(line.inside_m, 0) for line in named], [extent for _, extent in legs]):
        sleeve, (pipe, _) = named[i], legs[j]
        tap = pipe.tap(sleeve.inside_m)
        if pipe.radius_m + math.dist(tap.at_m, sleeve.inside_m) < sleeve.radius_m and _runs_with(sleeve, tap):
            yield sleeve


def _runs_with(line: Line, tap: Mouth) -> bool:
    assert isinstance(tap.member, Line)
    ours, theirs = line.axis.points_m[:2], tap.member.axis.points_m[tap.key or 0 :][:2]
    return abs(dot(unit(minus(*ours)), unit(minus(*theirs)))) > 0.99


def _doubles(lines: list[Line]) -> Iterator[Line]:
    """Those that lie wholly along a longer one, or an earlier. Two would be taken for a ring."""
    legs = [(index, extent) for index, line in enumerate(lines) for extent in line.leg_extents()]
    middles = [around(line.inside_m, 0) for line in lines]
    found = set()
    for i, leg in overlapping(middles, [extent for _, extent in legs]):
        if i != (j := legs[leg][0]) and i not in found and j not in found:
            line, other = lines[i], lines[j]
            if _rank(line, -i) < _rank(other, -j) and _lies_on(line, other):
                found.add(i)
                yield line


def _rank(line: Line, order: int) -> tuple[bool, float, int]:
    return line.is_gas, round(path_length(line.axis.points_m), 3), order


def _lies_on(line: Line, other: Line) -> bool:
    points = line.axis.points_m
    probes = (*points, *(between(a, b, 0.5) for a, b in pairwise(points)))
    return path_length(points) > 2 * EXACT_M and all(
        math.dist(at, other.tap(at).at_m) <= EXACT_M for at in probes
    )
