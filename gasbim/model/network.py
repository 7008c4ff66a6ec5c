"""The sections and nodes of an installation, rooted at its supply.

There are two frames, both in metres. `at_m` and `path_m` are the building's: storeys stacked, vertical legs
added, an isometric sketch unfolded. `drawn_at_m` and `traces_m` are the user's drawing's.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from gasbim.model.building import Room, Storey
from gasbim.model.findings import Finding
from gasbim.model.geometry import Path, Point
from gasbim.model.language import Message
from gasbim.model.parts import JUNCTION, DrawnPipe, Fitting, Kind, Part


@dataclass(frozen=True, slots=True)
class Node:
    name: str
    part: Part = JUNCTION
    at_m: Point | None = None
    drawn_at_m: Point | None = None
    refs: tuple[str, ...] = ()
    where: Message | None = None  # the line and key of the project file that describe it

    @property
    def kind(self) -> Kind:
        return self.part.kind or Kind.JUNCTION


@dataclass(frozen=True, slots=True)
class Section:
    """Pipe between two nodes that matter: one flow, one material, one pressure stage."""

    start: str
    end: str
    length_m: float
    rise_m: float = 0.0
    material: str | None = None
    size: str | None = None  # fixed by the user
    min_size: str | None = None
    drawn: DrawnPipe | None = None  # `check` keeps it; `size` takes only its material, and last of all
    fittings: Mapping[Fitting, int] = field(default_factory=dict)
    # Counted from the geometry: elbows, the tee at `start` and the valve at `end`, but no reducers yet.
    fittings_counted: bool = False
    equivalent_length_m: float | None = None
    outdoors: bool = False
    buried: bool = False
    welded: bool = False
    path_m: Path = ()  # from `start` to `end`; empty where nothing was drawn
    traces_m: tuple[Path, ...] = ()  # a riser between plans has a piece, or a lone point, on each
    refs: tuple[str, ...] = ()
    where: Message | None = None

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"

    @property
    def drawn_points_m(self) -> frozenset[Point]:
        """The same for each section that one line of a repeated plan stands for."""
        return frozenset(point for trace in self.traces_m if len(trace) > 1 for point in trace)

    def turned(self) -> "Section":
        return replace(
            self,
            start=self.end,
            end=self.start,
            rise_m=0.0 - self.rise_m,
            path_m=self.path_m[::-1],
            traces_m=tuple(trace[::-1] for trace in reversed(self.traces_m)),
        )


@dataclass(frozen=True, slots=True)
class Network:
    """Sections point away from their source, and each comes after one that feeds it."""

    nodes: Mapping[str, Node]  # in flow order
    sections: tuple[Section, ...]
    # One for each separate installation: a supply, tank or cylinders, or a meter or regulator that starts it.
    sources: tuple[str, ...]
    storeys: tuple[Storey, ...] = ()  # from the lowest up
    rooms: tuple[Room, ...] = ()  # in the building's frame
    findings: tuple[Finding, ...] = ()  # all that was found so far, the sketch's too


@dataclass(frozen=True, slots=True)
class Survey:
    """What was understood of a drawing, whether or not it can be sized."""

    parts: tuple[Node, ...]  # the appliances and devices on the pipes, and those meant to be
    drawn_length_m: float
    pipe_length_m: float
    pieces: int
    loops: int
    findings: tuple[Finding, ...]
    network: Network | None  # None where a finding is an error
    # For each of `parts` by name, what a [[symbols]] rule could match: block name, label, handle.
    matches: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
