"""What stands on the pipes, or might: a symbol, or a text that takes a symbol's place."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from gasbim.model.findings import Finding
from gasbim.model.geometry import Point, Point2
from gasbim.model.language import Message, say
from gasbim.model.parts import LOADS, DrawnPipe, Kind, Part
from gasbim.model.sketch import Note
from gasbim.topology.space import outside_m
from gasbim.topology.web import Web
from gasbim.vocabulary import Role, Vocabulary

IN_LINE = (Kind.VALVE, Kind.METER, Kind.REGULATOR)


@dataclass(slots=True, eq=False)
class Mark:
    at_m: Point
    role: Role
    part: Part = field(default_factory=Part)
    names: tuple[str, ...] = ()  # its block's name and its labels
    refs: tuple[str, ...] = ()
    handles: tuple[str, ...] = ()  # those of `refs` that are its alone
    outline_m: tuple[Point2, ...] = ()
    radius_m: float = 0.0
    base_m: Point | None = None  # its insertion point, where a pipe may end though it is not the centre
    doubtful: bool = False  # it counts only where a pipe ends at it
    ours: bool = False  # on a gas layer, or said by the format to be a part
    written: bool = False  # it has a text and no symbol
    labelled: bool = False
    assumed: bool = False  # a supply that nothing in the drawing shows
    tag: str = ""  # of a riser
    vertex: int | None = None
    findings: list[Finding] = field(default_factory=list)  # they matter only if it is used

    @property
    def kind(self) -> Kind | None:
        return self.part.kind

    @property
    def is_load(self) -> bool:
        return self.part.kind in LOADS

    @property
    def is_node(self) -> bool:
        return self.part.kind not in (None, Kind.JUNCTION)

    @property
    def title(self) -> Message | str:
        return self.part.label or next(iter(self.names), None) or say("{k}", "{k}", k=self.kind or "?")

    def outside_m(self, point: Sequence[float]) -> float:
        return outside_m(point, self.outline_m) if self.outline_m else math.dist(point[:2], self.at_m[:2])


@dataclass(frozen=True, slots=True)
class Level:
    """As in "sube a +2,40"."""

    note: Note
    sign: int
    level_m: float


@dataclass(slots=True)
class Scene:
    """The drawing while it is being understood. Each step changes it, and says what it guessed."""

    web: Web
    marks: list[Mark]
    vocabulary: Vocabulary
    snap_m: float
    reach_m: float  # the widest gap that is closed where the pipe plainly aims across it
    findings: list[Finding] = field(default_factory=list)
    rises_m: dict[int, list[float]] = field(
        default_factory=dict
    )  # vertical legs by vertex, in the flow's direction
    levels: dict[int, Level] = field(default_factory=dict)  # legs that are known by where they end
    riser_notes: dict[Note, None] = field(default_factory=dict)  # their heights are already in the risers
    lone_risers: list[Mark] = field(default_factory=list)  # they lead to no other plan
    set_aside: list[Mark] = field(default_factory=list)  # rated loads in legends and lists
    unclaimed: dict[int, Note] = field(default_factory=dict)  # ratings of no known appliance, by pipe end
    kept_joints: set[int] = field(default_factory=set)  # plain joints that the model itself calls nodes
    valve_sizes: dict[int, DrawnPipe] = field(default_factory=dict)  # by vertex

    def held(self) -> dict[int, list[Mark]]:
        """The marks at each vertex."""
        held = defaultdict(list)
        for mark in self.marks:
            if mark.vertex is not None:
                mark.vertex = self.web.current(mark.vertex)
                held[mark.vertex].append(mark)
        return dict(held)

    def copy_notes(self, vertex: int, twin: int) -> None:
        """What is written at one vertex holds at the other too."""
        if vertex in self.rises_m:
            self.rises_m[twin] = list(self.rises_m[vertex])
        if vertex in self.levels:
            self.levels[twin] = self.levels[vertex]
        if vertex in self.valve_sizes:
            self.valve_sizes[twin] = self.valve_sizes[vertex]

    def is_at_end(self, mark: Mark) -> bool:
        return mark.vertex is not None and self.web.degree(self.web.current(mark.vertex)) == 1

    def free_ends(self) -> list[int]:
        held = self.held()
        return [end for end in self.web.ends() if end not in held]

    def open_ends(self) -> list[int]:
        """The ends with nothing that gives, takes or stops the gas; they may have a valve."""
        held, passing = self.held(), (None, Kind.JUNCTION, Kind.VALVE)
        return [end for end in self.web.ends() if all(mark.kind in passing for mark in held.get(end, ()))]


def place(point: Point) -> Message:
    if abs(point[2]) < 0.005:
        return say("({x:.2f}, {y:.2f}) m", "({x:.2f}; {y:.2f}) m", x=float(point[0]), y=float(point[1]))
    x, y, z = map(float, point)
    return say("({x:.2f}, {y:.2f}, {z:.2f}) m", "({x:.2f}; {y:.2f}; {z:.2f}) m", x=x, y=y, z=z)


def rating_of(part: Part) -> tuple[float, ...]:
    """For comparing two ratings, whatever their rounding."""
    return tuple(round(value or 0.0, 1) for value in (part.power_kw, part.flow_m3h, part.flow_kgh))
