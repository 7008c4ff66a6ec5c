"""A piece as joints and legs that have a direction but, as yet, no length on paper."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from gasbim.drafting.isometric import captions
from gasbim.drafting.isometric.axes import AXES, opposite
from gasbim.drafting.isometric.captions import Reference
from gasbim.drafting.isometric.lettering import Words, short_name
from gasbim.drafting.isometric.pens import HEADER_PEN, NODE_PEN, STUB_PEN
from gasbim.drafting.isometric.subject import Piece, Subject
from gasbim.drafting.symbols import CONTINUATION, symbol_name
from gasbim.model.geometry import Point, angle_between_deg
from gasbim.model.parts import Kind
from gasbim.model.sheets import Pen

_CORNER_DEG = 40.0


class Role(Enum):
    PIPE = auto()
    HEADER = auto()  # spreads out a node whose branches would lie on top of each other
    STUB = auto()  # leads to a continuation mark


@dataclass(slots=True)
class Joint:
    """A node, a bend, or a continuation mark."""

    level_m: float
    is_node: bool = False  # and so has a dot, if it has no symbol
    symbol: str | None = None
    caption: tuple[Words, ...] = ()
    is_ok: bool = True
    reference: Reference | None = None  # the caption's last line stands in for it
    legs: list["Leg"] = field(default_factory=list, repr=False)


@dataclass(slots=True, eq=False)
class Leg:
    start: int
    end: int
    direction: Point  # of length 1, in the building's own axes
    pen: Pen
    role: Role = Role.PIPE
    chord_m: Point = (0.0, 0.0, 0.0)  # as built, in the same axes
    via_m: tuple[Point, ...] = ()  # a curve's inner points, from its start
    closes_ring: bool = False  # its end is placed by another leg
    sections: tuple[int, ...] = ()
    label: tuple[Words, ...] = ()  # its section's, on one leg of each
    own_length: str = ""  # where its section has other legs
    is_measured: bool = False  # its chord is a true length
    reducer: int = 0  # 1 where the pipe narrows at its start, -1 where it widens
    levels: list[tuple[float, str]] = field(default_factory=list)  # share of its length, and what to write

    @property
    def is_skewed(self) -> bool:
        return not self.via_m and self.direction.count(0.0) < 2


class Skeleton:
    """Each leg comes after the one that places its start."""

    def __init__(self, subject: Subject, piece: Piece, angle_deg: float | None) -> None:
        self.subject, self.piece = subject, piece
        self.angle_deg = angle_deg  # of the building's axes in plan; None for a schematic
        self.joints: list[Joint] = []
        self.legs: list[Leg] = []
        self.joint_of: dict[str, int] = {}
        self.root = subject.sections[piece.sections[0]].start
        self._add_node([subject.sections[copy[0]].start for copy in piece.copies])

    def add_joint(self, joint: Joint) -> int:
        self.joints.append(joint)
        return len(self.joints) - 1

    def add_leg(self, leg: Leg) -> Leg:
        self.legs.append(leg)
        self.joints[leg.start].legs.append(leg)
        self.joints[leg.end].legs.append(leg)
        return leg

    def add_end(self, position: int) -> int:
        """The node at the end of one of the piece's sections."""
        return self._add_node([self.subject.sections[copy[position]].end for copy in self.piece.copies])

    def _add_node(self, names: list[str]) -> int:
        subject, name = self.subject, names[0]
        load, device = subject.loads.get(name), subject.devices.get(name)
        is_appliance = subject.nodes[name].kind is Kind.APPLIANCE
        symbol = (
            load.type.value if load and load.type and is_appliance else symbol_name(subject.nodes[name].part)
        )
        is_ok = all(found.ok for found in (load, device) if found)
        joint = Joint(subject.level_m[name], True, symbol, captions.node_caption(subject, names), is_ok)
        self.joint_of[name] = self.add_joint(joint)
        return self.joint_of[name]

    def add_pipe(self, position: int, start: int, end: int, direction: Point) -> Leg:
        pen = self.subject.pen(self.piece.sections[position])
        return self.add_leg(Leg(start, end, direction, pen, sections=self.piece.alike(position)))

    def past_valve(self, position: int, start: int, direction: Point) -> int:
        """Where a section sets off. After a valve on a corner it runs on a little, to turn in the open."""
        joint, section = self.joints[start], self.subject.sections[self.piece.sections[position]]
        is_valve = self.subject.nodes[section.start].kind is Kind.VALVE and joint.symbol is not None
        if not is_valve or len(joint.legs) != 1 or len(self.subject.meeting[section.start]) != 2:
            return start
        ahead, is_arriving = joint.legs[0].direction, joint.legs[0].end == start
        if (
            not is_arriving
            or ahead not in AXES
            or not _CORNER_DEG < angle_between_deg(ahead, direction) < 180 - _CORNER_DEG
        ):
            return start
        return self.add_pipe(position, start, self.add_joint(Joint(joint.level_m)), ahead).end

    def add_header(self, start: int, direction: Point) -> int:
        end = self.add_joint(Joint(self.joints[start].level_m, is_node=True))
        self.add_leg(Leg(start, end, direction, HEADER_PEN, Role.HEADER))
        return end

    def add_stub(self, start: int, direction: Point, name: str, reference: Reference) -> None:
        subject = self.subject
        caption = [Words(reference.longest_text(subject))]
        if not reference.is_inlet and not self.piece.installations and name in subject.design.installations:
            installation = subject.design.installations[name]
            word = captions.installation_word(subject.locale, installation)
            caption.insert(0, Words(f"{word} {short_name(installation.name)}", bold=True, pen=NODE_PEN))
        mark = Joint(self.joints[start].level_m, False, CONTINUATION, tuple(caption), reference=reference)
        self.add_leg(Leg(start, self.add_joint(mark), direction, STUB_PEN, Role.STUB))

    def dress(self, position: int, first: Leg, longest: Leg) -> None:
        """Gives a section its label and, where it changes size, its reducer."""
        index = self.piece.sections[position]
        longest.label = captions.section_label(self.subject, index, is_common=not self.piece.installations)
        first.reducer = self.subject.reducer(index)

    def write_length(self, leg: Leg, length_m: float) -> None:
        """In brackets, and after the whole section's where the leg has that too."""
        leg.own_length = f"({self.subject.locale.number(length_m)})"
        if leg.label:
            leg.label = replace(leg.label[0], text=f"{leg.label[0].text} {leg.own_length}"), *leg.label[1:]

    def leaving(self, joint: int) -> list[Point]:
        """The directions that legs already take from a joint."""
        return [
            leg.direction if leg.start == joint else opposite(leg.direction)
            for leg in self.joints[joint].legs
        ]

    def references(self) -> Iterator[tuple[str, Reference]]:
        """The nodes at which pipes go on to other sheets."""
        subject, piece = self.subject, self.piece
        inside = set(piece.sections)
        for name in dict.fromkeys([self.root, *(subject.sections[index].end for index in piece.sections)]):
            if subject.home(name) in inside:
                if onward := tuple(index for index in subject.meeting[name] if index not in inside):
                    yield name, Reference(onward, is_inlet=False)
            elif name == self.root:
                feeders = tuple(subject.home(subject.sections[copy[0]].start) for copy in piece.copies)
                yield name, Reference(feeders, is_inlet=True)
            else:
                yield name, Reference((subject.home(name),), is_inlet=False)
