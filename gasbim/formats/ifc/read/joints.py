"""The joints made so far, and the pieces that they leave."""

from typing import NamedTuple

from gasbim.formats.ifc.read.members import Body, Line, Member, Mouth
from gasbim.model.geometry import Point

EXACT_M = 0.002  # what rounding in an exporter can leave between two things that meet


class Joint(NamedTuple):
    a: Mouth
    b: Mouth
    gap_m: float = 0.0  # where the two do not touch, and joining them is a guess
    corner_m: Point | None = None  # where a fitting is missing, its centre


class Joints:
    """A piece ends at a terminal, so the water pipes of a boiler are never in the piece of its gas pipe."""

    def __init__(self) -> None:
        self.all: list[Joint] = []
        self._pairs: set[tuple[Member, Member]] = set()
        self._parents: dict[Member, Member] = {}
        self._gas_roots: set[Member] = set()

    def add(self, a: Mouth, b: Mouth, gap_m: float = 0.0, corner_m: Point | None = None) -> None:
        self.all.append(Joint(a, b, gap_m, corner_m))
        self._pairs.add((a.member, b.member))
        for own, other in ((a, b), (b, a)):
            if isinstance(own.member, Body):
                own.member.arms.append((own, other))
            if not own.is_tap:
                own.member.open.discard(own.key)
        if not is_terminal(a.member) and not is_terminal(b.member):
            self.merge(a.member, b.member)

    def merge(self, a: Member, b: Member) -> None:
        first, second = self.piece(a), self.piece(b)
        if first is not second:
            self._parents[second] = first
            if second.is_gas or second in self._gas_roots:
                self._gas_roots.add(first)

    def mark_gas(self, member: Member) -> None:
        self._gas_roots.add(self.piece(member))

    def piece(self, member: Member) -> Member:
        """The one member that stands for all that are joined to this."""
        parents = self._parents
        while (parent := parents.get(member)) is not None:
            parents[member] = member = parents.get(parent, parent)
        return member

    def carries_gas(self, member: Member) -> bool:
        root = self.piece(member)
        return root.is_gas or root in self._gas_roots

    def joined(self, a: Member, b: Member) -> bool:
        return (a, b) in self._pairs or (b, a) in self._pairs

    def apart(self, a: Member, b: Member) -> bool:
        """Whether a joint between them would close no ring. A false ring would halve a pipe's flow."""
        for one, other in ((a, b), (b, a)):
            if isinstance(one, Body) and one.is_terminal:
                fed_by = (self.piece(mouth.member) for _, mouth in one.arms)
                return not is_terminal(other) and self.piece(other) not in fed_by
        return self.piece(a) is not self.piece(b)

    def inlets(self, body: Body) -> list[tuple[Mouth, Mouth]]:
        return [arm for arm in body.arms if self.carries_gas(arm[1].member)]


def is_terminal(member: Member) -> bool:
    return not isinstance(member, Line) and member.is_terminal
