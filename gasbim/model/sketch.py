"""What a drawing shows, in metres and free of its format.

`refs` are DXF handles or IFC GlobalIds. An entity inside blocks lists the inserts that place it, outermost
first, and then itself.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from gasbim.model.building import Room, Storey
from gasbim.model.findings import Finding
from gasbim.model.geometry import Box, Path, Point, Point2
from gasbim.model.parts import DrawnPipe, Fitting, Part


@dataclass(frozen=True, slots=True)
class GivenPipe:
    """What the user gave for the whole section that a run lies on."""

    length_m: float | None = None
    rise_m: float | None = None
    equivalent_length_m: float | None = None
    material: str | None = None
    size: str | None = None
    min_size: str | None = None
    fittings: tuple[tuple[Fitting, int], ...] = ()
    outdoors: bool = False
    buried: bool = False
    welded: bool = False


@dataclass(frozen=True, slots=True)
class Run:
    """A line on a pipe layer, or the axis of a modelled pipe. Curves are flattened."""

    points_m: Path
    refs: tuple[str, ...]
    layer: str = ""  # or system
    pipe: DrawnPipe | None = None  # where the entity itself carries its size
    in_fitting: bool = False  # a leg through a modelled fitting or device: pipe length, but not drawn length
    given: GivenPipe | None = None


@dataclass(frozen=True, slots=True)
class Symbol:
    """Any block of a drawing, gas or not, or a modelled appliance or device."""

    at_m: Point  # its insertion point; in a joined sketch, the very end of the runs that reach it
    names: tuple[str, ...]  # the block's name; or the element's name and its type's
    refs: tuple[str, ...]
    layer: str = ""
    outline_m: tuple[Point2, ...] = ()  # the convex hull of its artwork in plan, without its texts
    attributes: Mapping[str, str] = field(default_factory=dict)
    part: Part | None = None  # where the format itself says what it is


@dataclass(frozen=True, slots=True)
class Note:
    """A text, with its format codes removed."""

    text: str
    at_m: Point  # its insertion point
    refs: tuple[str, ...]
    height_m: float
    angle_deg: float = 0.0
    outline_m: tuple[Point2, ...] = ()  # the four corners of the text
    layer: str = ""
    points_at_m: Point | None = None  # the tip of its leader
    is_attribute: bool = False  # also among its symbol's attributes; here only for the room that it takes


@dataclass(frozen=True, slots=True)
class EarlierSize:
    """A size that gasbim wrote on this drawing before, as it now reads. `check` verifies these."""

    pipe: DrawnPipe
    at_m: Point  # half way along its section's `path_m`


@dataclass(frozen=True, slots=True)
class MovedText:
    """A line of one of gasbim's labels, where the user has put it."""

    key: str  # its Label's
    line: int  # its place among the Label's texts
    at_m: Point2
    angle_deg: float


@dataclass(frozen=True, slots=True)
class Candidate:
    """A layer or system that might hold the gas pipes."""

    name: str
    length_m: float
    chosen: bool


@dataclass(frozen=True, slots=True)
class Sketch:
    unit: str  # of the file: mm, cm, dm, m, in, ft
    metres_per_unit: float
    runs: tuple[Run, ...] = ()  # of the chosen layers or systems only
    symbols: tuple[Symbol, ...] = ()
    notes: tuple[Note, ...] = ()
    rooms: tuple[Room, ...] = ()
    storeys: tuple[Storey, ...] = ()  # where the format has them; a plan's titles are notes
    candidates: tuple[Candidate, ...] = ()
    earlier_sizes: tuple[EarlierSize, ...] = ()
    extents_m: Box | None = None
    # The reader knew the joints: runs meet only at equal vertices, and every run is a pipe.
    joined: bool = False
    findings: tuple[Finding, ...] = ()  # an error here lets `inspect` go on, and stops `size`
    moved_texts: tuple[MovedText, ...] = ()
    linework_m: tuple[Path, ...] = ()  # walls and other lines near the pipes, which labels keep off
