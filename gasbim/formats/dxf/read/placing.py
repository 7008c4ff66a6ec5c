"""Every block where the drawing puts it, in the drawing's own unit."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache

from ezdxf.entities import DXFGraphic
from ezdxf.math import Matrix44, Vec3

from gasbim.formats.dxf.read.blocks import Block, Pen
from gasbim.formats.dxf.read.curves import is_sound, points_along
from gasbim.formats.dxf.read.labels import Label
from gasbim.formats.dxf.read.layers import Layers
from gasbim.formats.dxf.read.outlines import Vicinity
from gasbim.model.geometry import path_length

_MODEL_PEN = Pen("0", 7, "CONTINUOUS")


@dataclass(slots=True, eq=False)
class Text:
    """A label in the world."""

    label: Label
    refs: tuple[str, ...]
    layer: str
    hidden: bool
    at: Vec3
    corners: list[Vec3]
    tip: Vec3 | None

    @property
    def height(self) -> float:
        return float(self.corners[0].distance(self.corners[3]) / self.label.lines)


@dataclass(slots=True, eq=False)
class Placed:
    """One copy of a block; or the model space, which has no `refs`."""

    block: Block
    matrix: Matrix44
    refs: tuple[str, ...] = ()
    pen: Pen = _MODEL_PEN  # as its insert shows
    frozen: bool = False  # it, or a block around it, is inserted on a frozen layer
    attributes: Mapping[str, str] = field(default_factory=dict)
    texts: list[Text] = field(default_factory=list)  # its own, and its attributes
    inner: list["Placed"] = field(default_factory=list)

    @property
    def at(self) -> Vec3:
        return self.matrix.transform(self.block.base)

    @property
    def scale(self) -> float:
        """The greater of its scales in plan."""
        return float(max(self.matrix.ux.magnitude, self.matrix.uy.magnitude))

    @property
    def size(self) -> float:
        """The longest side of its box, however it is turned."""
        width, depth = self.block.sides
        return float(max(width * self.matrix.ux.magnitude, depth * self.matrix.uy.magnitude))

    @property
    def outline(self) -> list[Vec3]:
        return list(self.matrix.transform_vertices(self.block.hull))

    def refs_to(self, entity: DXFGraphic) -> tuple[str, ...]:
        return (*self.refs, self.block.xref + entity.dxf.handle)

    def walk(self) -> Iterator["Placed"]:
        """Itself and all inside it, each before its own."""
        waiting = [self]
        while waiting:
            placed = waiting.pop()
            yield placed
            waiting += reversed(placed.inner)


@dataclass(frozen=True, slots=True)
class Stroke:
    """The curves of one placed block that are drawn with one pen."""

    placed: Placed
    own_pen: Pen
    pen: Pen  # as it shows
    hidden: bool

    def paths(self) -> Iterator[tuple[DXFGraphic, list[Vec3] | None]]:
        """None for an entity that is nowhere."""
        block, matrix = self.placed.block, self.placed.matrix
        for entity, points in zip(block.curves[self.own_pen], block.paths(self.own_pen), strict=True):
            if points is not None and self.placed.refs:
                moved = list(matrix.transform_vertices(points))
                yield entity, moved if is_sound(moved) else None
            else:
                yield entity, points

    def within(self, vicinity: Vicinity, kind: str = "") -> Iterator[tuple[DXFGraphic, list[Vec3]]]:
        """The paths that may come into it, of the types that end in `kind`. No other is flattened."""
        block, matrix = self.placed.block, self.placed.matrix
        entities = block.curves[self.own_pen]
        if any(entity.DXFTYPE.endswith(kind) for entity in entities):
            for index in vicinity.meets(block.footprint(self.own_pen), matrix):
                if (entity := entities[index]).DXFTYPE.endswith(kind):
                    points = list(matrix.transform_vertices(points_along(entity) or []))
                    if len(points) > 1 and is_sound(points):
                        yield entity, points

    def open_ends(self, vicinity: Vicinity) -> Iterator[tuple[float, float]]:
        """Both ends, in plan, of each open line that may come into it."""
        for _, points in self.within(vicinity):
            if not points[0].isclose(points[-1]):
                yield from ((end.x, end.y) for end in (points[0], points[-1]))

    def lines(self) -> Iterator[list[Vec3]]:
        """Those that might be pipes."""
        for entity, points in self.paths():
            if points and len(points) > 1 and entity.DXFTYPE != "CIRCLE":
                yield points


def drawn_length(strokes: Iterable[Stroke]) -> float:
    return sum(path_length([point.xyz for point in line]) for stroke in strokes for line in stroke.lines())


class Placer:
    def __init__(self, layers: Layers) -> None:
        self._layers = layers
        self._shown = cache(layers.shown)

    def place(self, model: Block) -> Placed:
        placed = Placed(model, Matrix44())
        self._fill(placed)
        return placed

    def strokes(self, placed: Placed) -> Iterator[Stroke]:
        for own_pen in placed.block.curves:
            pen = self._shown(own_pen, placed.pen)
            yield Stroke(placed, own_pen, pen, placed.frozen or self._layers[pen.layer].hidden)

    def _fill(self, outer: Placed) -> None:
        xref = outer.block.xref
        outer.texts += [self._text(label, outer, outer.matrix, xref) for label in outer.block.labels]
        for reference in outer.block.references:
            pen = self._shown(reference.pen, outer.pen)
            frozen = outer.frozen or self._layers[pen.layer].frozen
            refs, matrices = outer.refs_to(reference.entity), reference.matrices()
            for matrix in matrices:
                placed = Placed(
                    reference.block, matrix * outer.matrix, refs, pen, frozen, reference.attributes
                )
                if reference.labels:
                    # Attributes stand beside their insert, not in its block.
                    beside = Matrix44.translate(*(matrix.origin - matrices[0].origin).xyz) * outer.matrix
                    placed.texts = [self._text(label, placed, beside, xref) for label in reference.labels]
                self._fill(placed)
                outer.inner.append(placed)

    def _text(self, label: Label, owner: Placed, matrix: Matrix44, xref: str) -> Text:
        layer = self._layers[owner.pen.layer if label.layer == "0" else label.layer]
        corners = list(matrix.transform_vertices(label.corners))
        tip = None if label.tip is None else matrix.transform(label.tip)
        refs, hidden = (*owner.refs, xref + label.handle), owner.frozen or layer.hidden
        return Text(label, refs, layer.name, hidden, matrix.transform(label.at), corners, tip)
