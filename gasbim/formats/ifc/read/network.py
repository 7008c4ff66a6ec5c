"""The chosen systems, joined, as runs and symbols."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations

from gasbim.formats.ifc.read import doubts, ports
from gasbim.formats.ifc.read.contacts import Contacts
from gasbim.formats.ifc.read.elements import Category, Element
from gasbim.formats.ifc.read.entities import attribute
from gasbim.formats.ifc.read.gathering import Gathering
from gasbim.formats.ifc.read.joints import EXACT_M, Joints, is_terminal
from gasbim.formats.ifc.read.links import with_sized_links
from gasbim.formats.ifc.read.members import Body, Line, Member, Mouth
from gasbim.formats.ifc.read.parts import Identity
from gasbim.formats.ifc.read.pipes import Pipes
from gasbim.formats.ifc.read.relations import Relations
from gasbim.formats.ifc.read.runs import Wiring
from gasbim.formats.ifc.read.vectors import foot
from gasbim.model.findings import Finding
from gasbim.model.geometry import Point, dot
from gasbim.model.parts import LOADS, SOURCES, Kind, Part
from gasbim.model.sketch import Run, Symbol

Arm = tuple[Mouth, Mouth]


@dataclass
class Joined:
    runs: list[Run] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def join(
    gathering: Gathering, relations: Relations, snap_m: float, telling: Collection[int]
) -> tuple[Joints, list[Finding]]:
    """`telling`: the elements whose pipes are taken for gas, where no pipe is said to be."""
    joints = Joints()
    contacts = Contacts(gathering.lines, list(gathering.bodies), joints, snap_m)
    doubtful = ports.join_sound(ports.links(relations, gathering.members), joints)
    contacts.join_touching()
    contacts.join_near()
    wrong = ports.bridge(doubtful, joints)
    for body in (body for body in gathering.bodies if body.element.id in telling):
        for _, other in body.arms:
            joints.mark_gas(other.member)
    crossed = [
        doubts.crossed(body.element, arm[0].at_m)
        for body in contacts.join_rest()
        for arm in joints.inlets(body)
    ]
    return joints, [
        *crossed,
        *_settle_unknown(gathering, joints, relations),
        *doubts.wrong_links([link for link in wrong if joints.carries_gas(link.these[0])]),
    ]


def _settle_unknown(gathering: Gathering, joints: Joints, relations: Relations) -> Iterator[Finding]:
    """What the joints tell of things that nothing else identifies. Revit exports accessories as proxies."""
    linked = set(relations.linked_owners())
    for body, identity in list(gathering.bodies.items()):
        if not body.is_terminal or (identity.part and not identity.is_unknown):
            continue
        members = [other.member for _, other in joints.inlets(body)]
        is_meant = body.is_gas or any((body.element.id, each.element.id) in linked for each in members)
        is_between = len(set(map(joints.piece, members))) == len(members) == len(body.arms) > 1
        if is_meant and identity.is_unknown and is_between:
            body.is_terminal = False
            gathering.bodies[body] = replace(identity, part=None, is_terminal=False)
            for member in members:
                joints.merge(member, body)
            yield doubts.passed(body.element, body.arms[0][0].at_m)
        elif is_meant and members:
            gathering.bodies[body] = gathering.identities.of(body.element, True)


class Assembly:
    def __init__(self, gathering: Gathering, joints: Joints, spoken_for: set[int]) -> None:
        """`spoken_for`: the elements of gas systems that were not chosen."""
        self._spoken_for = spoken_for
        self._gathering, self._joints, self._wiring = gathering, joints, Wiring()
        self._placed: list[tuple[Element, Part | None, Point]] = []
        self._unreached: list[Element] = []
        self._findings: list[Finding] = []
        self._sizes = Counter(map(joints.piece, gathering.lines))
        self._fed = {
            joints.piece(body)
            for body, identity in gathering.bodies.items()
            if identity.part and identity.part.kind in (*SOURCES, Kind.METER, Kind.REGULATOR)
        }

    def joined(self, pipes: Pipes, layer_of: dict[int, str]) -> Joined:
        carries_gas, wiring = self._joints.carries_gas, self._wiring
        made = [
            j for j in self._joints.all if all(is_terminal(m.member) or carries_gas(m.member) for m in j[:2])
        ]
        for joint in made:
            wiring.add_joint(joint)
        for body, identity in self._gathering.bodies.items():
            self._add(body, identity)
        lines = [line for line in self._gathering.lines if carries_gas(line)]
        runs = list(self._runs(lines, pipes, layer_of))
        runs = with_sized_links(runs, {wiring.vertex(at_m) for _, _, at_m in self._placed})
        symbols = [
            Symbol(
                wiring.vertex(at_m), element.names, (element.ref,), layer_of.get(element.id, ""), part=part
            )
            for element, part, at_m in self._placed
        ]
        self._findings += doubts.unreached(self._unreached)
        about_pipes = [*doubts.gaps(made), *doubts.guessed_axes(lines), *doubts.adopted(lines)]
        return Joined(runs, symbols, [*self._findings, *about_pipes, *pipes.findings()])

    def _runs(self, lines: list[Line], pipes: Pipes, layer_of: dict[int, str]) -> Iterator[Run]:
        """A leg is of the pipe that it continues, so that a size changes at a fitting's centre."""
        ending: dict[Point, Run] = {}
        for line, path_m in self._wiring.paths(lines):
            pipe, given = pipes.of(line)
            run = Run(path_m, (line.element.ref,), layer_of.get(line.element.id, ""), pipe, given=given)
            ending[path_m[0]] = ending[path_m[-1]] = run
            yield run
        for member, path_m in self._wiring.legs():
            before = ending.get(path_m[0]) or ending.get(path_m[-1])
            pipe, given = (before.pipe, before.given) if before else (None, None)
            yield Run(path_m, (member.element.ref,), layer_of.get(member.element.id, ""), pipe, True, given)

    def _add(self, body: Body, identity: Identity) -> None:
        element, part = body.element, identity.part
        if body.is_terminal:
            places_m = self._inlets_m(body)
        else:
            is_joined = body.arms and self._joints.carries_gas(body)
            places_m = [self._wiring.add_body(body, body.arms)] if is_joined else []
            if is_joined and len(body.arms) == 1 and (not part or part.kind is Kind.VALVE):
                self._add_served(element, places_m[0])
            elif is_joined and len(body.arms) == 1 and self._gathering.identities.is_rated_as_burner(element):
                self._report([doubts.rated_device(element)], element, places_m[0])
        places_m = places_m or self._loose_m(body, identity)
        if part or element.category is not Category.FITTING:
            self._placed += [(element, part, at_m) for at_m in places_m]
        if places_m:
            self._report(identity.findings, element, places_m[0])

    def _add_served(self, element: Element, at_m: Point) -> None:
        if served := self._gathering.identities.served(element):
            part, findings = served
            self._placed.append((element, part, at_m))
            self._report([doubts.stands_for(element, part.rating_text or "", at_m), *findings], element, at_m)

    def _report(self, findings: Iterable[Finding], element: Element, at_m: Point) -> None:
        self._findings += (replace(each, at_m=at_m, refs=(element.ref,)) for each in findings)

    def _loose_m(self, body: Body, identity: Identity) -> list[Point]:
        """Where a part that no gas reaches stands, if the model says that it takes gas."""
        if not identity.part or body.element.id in self._spoken_for:
            return []
        is_load = identity.part.kind in LOADS
        if body.is_gas or (is_load and identity.burns_gas):
            if body.bounds:
                return [body.bounds.centre_m]
            if is_load:
                self._findings.append(doubts.nowhere(body.element))
        elif is_load and identity.ways:
            self._unreached.append(body.element)
        return []

    def _inlets_m(self, body: Body) -> list[Point]:
        """Gas passes only a terminal on a straight run. Two inlets from one piece each take its load."""
        arms = sorted(self._joints.inlets(body), key=self._likelihood, reverse=True)
        if not arms:
            return []
        if all(math.dist(own.at_m, arms[0][0].at_m) <= EXACT_M for own, _ in arms):
            return [self._wiring.add_body(body, arms) if len(arms) > 1 else arms[0][0].at_m]
        for pair in combinations(arms, 2):
            if _in_line(*pair) and self._joints.apart(pair[0][1].member, pair[1][1].member):
                return [self._wiring.add_body(body, pair)]
        feeds = self._piece(arms[0])
        own = [arm for arm in arms if self._piece(arm) is feeds or self._piece(arm) in self._fed]
        self._findings.append(doubts.several_inlets(body.element, len(arms), len(own), arms[0][0].at_m))
        return [mouth.at_m for mouth, _ in own]

    def _piece(self, arm: Arm) -> Member:
        return self._joints.piece(arm[1].member)

    def _likelihood(self, arm: Arm) -> tuple[bool, bool, int]:
        body, port = arm[0].member, arm[0].key
        is_gas_port = isinstance(body, Body) and port and attribute(body.ports[port], "SystemType") == "GAS"
        return bool(is_gas_port), self._piece(arm) in self._fed, self._sizes[self._piece(arm)]


def _in_line(a: Arm, b: Arm) -> bool:
    first, second = a[1], b[1]
    if not first.heading or not second.heading or dot(first.heading, second.heading) > -0.99:
        return False
    return math.dist(second.at_m, foot(second.at_m, first.at_m, first.heading)) <= 5 * EXACT_M
