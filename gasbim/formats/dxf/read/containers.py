"""Whether a block is one symbol, or a piece of the drawing that holds pipes and symbols of its own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import shapely
from ezdxf.math import Vec3

from gasbim.formats.dxf.read.blocks import Block
from gasbim.formats.dxf.read.layers import own_name
from gasbim.formats.dxf.read.outlines import span
from gasbim.formats.dxf.read.placing import Placed, Placer, Stroke
from gasbim.model.findings import Finding, warning
from gasbim.model.language import say
from gasbim.model.parts import LOADS, Kind
from gasbim.vocabulary import Role, Vocabulary

_LARGEST_SYMBOL_M = 1.5
_LARGEST_FURNITURE_M = 3.0
_SHORTEST_PIPE_BLOCK_M = 0.3
_GRID_M = 0.001
_MOST_ENCLOSED = 0.5  # of the ground that a block's pipes cover
_SYMBOL_ROLES = (Role.PART, Role.RISER, Role.ARROW)
_WHOLE_INSTALLATIONS = (Kind.DWELLING, Kind.PREMISES)

IsPipe = Callable[[Stroke], bool]


@dataclass(frozen=True, slots=True)
class _Nature:
    """What a block's name and contents say, at any scale."""

    named: bool  # as a gas part, a riser or an arrow
    doubtful: bool  # COCINA may be the cooker or the whole kitchen
    kind: Kind | None
    is_typed: bool  # as one type of appliance, which a burner is not
    parts: int  # the gas symbols inside it
    meters: int
    appliances: int  # of a known type
    rated: int  # the loads inside it that have figures of their own
    is_legend: bool


@dataclass(frozen=True, slots=True)
class Contents:
    opened: list[Placed]  # the model space first
    symbols: list[Placed]


class Containers:
    def __init__(self, vocabulary: Vocabulary, placer: Placer) -> None:
        self._vocabulary, self._placer = vocabulary, placer
        self._nature = cache(self._nature_of)
        self._doubts: dict[bool, list[Placed]] = {False: [], True: []}  # by whether it was opened

    def is_gas_symbol(self, placed: Placed) -> bool:
        nature = self._nature(placed.block)
        return nature.named and not nature.parts and nature.kind not in _WHOLE_INSTALLATIONS

    def is_legend(self, placed: Placed) -> bool:
        return self._nature(placed.block).is_legend

    def by_name(self, model: Placed) -> Contents:
        """Before the unit is known: every block is opened but those named as gas symbols."""
        return _sorted(model, lambda placed: not (self.is_gas_symbol(placed) or self.is_legend(placed)))

    def by_size(self, model: Placed, is_pipe: IsPipe, metres_per_unit: float) -> Contents:
        return _sorted(model, lambda placed: self._is_container(placed, is_pipe, metres_per_unit))

    def findings(self, metres_per_unit: float) -> Iterator[Finding]:
        readings = {
            True: say(
                "its lines were taken as pipes. If it is an appliance or a device, insert it on another "
                "layer.",
                "sus líneas se han tomado como tuberías. Si es un aparato o un dispositivo, insértelo en "
                "otra capa.",
            ),
            False: say(
                "it was taken as one symbol. If those lines are pipes, draw them outside the block.",
                "se ha tomado como un solo símbolo. Si esas líneas son tuberías, dibújelas fuera del bloque.",
            ),
        }
        for opened, doubts in self._doubts.items():
            if doubts:
                message = say(
                    "The block {names} is named like a gas part but has long lines on the pipe layer: "
                    "{reading}",
                    "El bloque {names} tiene nombre de pieza de gas y líneas largas en la capa de tuberías: "
                    "{reading}",
                    names=sorted({placed.block.name for placed in doubts}),
                    reading=readings[opened],
                )
                at_m = (doubts[0].at * metres_per_unit).xyz
                yield warning("block-guessed", message, at_m, (placed.refs[-1] for placed in doubts))

    def _nature_of(self, block: Block) -> _Nature:
        name = own_name(block.name)
        reading = self._vocabulary.read(name)
        parts = meters = appliances = rated = 0
        for reference in block.references:
            inner = self._nature(reference.block)
            has_figures = any(c.isdigit() for value in reference.attributes.values() for c in value)
            parts += reference.copies * (inner.parts or inner.named)
            meters += reference.copies * (inner.meters or inner.kind is Kind.METER)
            appliances += reference.copies * (inner.appliances or inner.is_typed)
            rated += reference.copies * (inner.rated or (inner.kind in LOADS and has_figures))
        named = reading.role in _SYMBOL_ROLES and block.xref != f"{block.name}|"
        is_legend = not named and self._vocabulary.says("legend", name) and parts > 1
        kind, is_typed = reading.part.kind, reading.part.type is not None
        return _Nature(named, reading.doubtful, kind, is_typed, parts, meters, appliances, rated, is_legend)

    def _is_container(self, placed: Placed, is_pipe: IsPipe, metres_per_unit: float) -> bool:
        nature, size_m = self._nature(placed.block), placed.size * metres_per_unit
        is_plain_symbol = nature.named and not nature.doubtful and not nature.parts
        if nature.is_legend or (is_plain_symbol and size_m <= _LARGEST_SYMBOL_M):
            return False
        if _holds_several(nature, size_m):
            return True
        pipes = [line for stroke in self._strokes_in(placed) if is_pipe(stroke) for line in stroke.lines()]
        reach_m = span([point for line in pipes for point in line]) * metres_per_unit
        if not nature.named and reach_m >= _SHORTEST_PIPE_BLOCK_M and _is_one_open_line(placed, pipes):
            return True
        if reach_m > _LARGEST_SYMBOL_M and _enclose_little(pipes, _GRID_M / metres_per_unit):
            return not (nature.named and not nature.parts) or self._is_pipework(placed, pipes)
        if is_plain_symbol or nature.kind in (Kind.TANK, Kind.CYLINDERS):
            return False
        return size_m > _LARGEST_FURNITURE_M and bool(pipes or placed.inner or placed.block.labels)

    def _is_pipework(self, placed: Placed, pipes: list[list[Vec3]]) -> bool:
        """Of a block named like a part, with long lines on the pipe layer."""
        nature = self._nature(placed.block)
        labelled = (self._vocabulary.read(label.text).part for label in placed.block.labels)
        if nature.kind in _WHOLE_INSTALLATIONS or sum(part.kind is not None for part in labelled) > 1:
            return True
        has_artwork = len(pipes) < placed.block.artwork_count or any(map(_is_closed, pipes))
        is_opened = not (has_artwork or placed.attributes or placed.inner)
        self._doubts[is_opened].append(placed)
        return is_opened

    def _strokes_in(self, placed: Placed) -> Iterator[Stroke]:
        for each in self.by_name(placed).opened if placed.inner else [placed]:
            yield from self._placer.strokes(each)


def _holds_several(nature: _Nature, size_m: float) -> bool:
    """As one symbol, it would swallow meters or loads."""
    if nature.meters > 1 or nature.rated > 1 or (nature.parts and not nature.named):
        return True
    if nature.is_typed and size_m <= _LARGEST_SYMBOL_M:
        return False  # a cooker made of a hob and an oven
    return nature.appliances > (nature.is_typed and not nature.doubtful)


def _is_closed(line: Sequence[Vec3]) -> bool:
    return bool(line[0].isclose(line[-1]))


def _is_one_open_line(placed: Placed, pipes: list[list[Vec3]]) -> bool:
    return len(pipes) == placed.block.artwork_count == 1 and not _is_closed(pipes[0])


def _enclose_little(lines: list[list[Vec3]], grid: float) -> bool:
    """Artwork closes around its ground, however it is drawn, and pipes do not."""
    drawn = shapely.MultiLineString([[(point.x, point.y) for point in line] for line in lines])
    noded = shapely.union_all([drawn], grid_size=grid)
    return bool(shapely.polygonize([noded]).area <= _MOST_ENCLOSED * drawn.convex_hull.area)


def _sorted(model: Placed, is_container: Callable[[Placed], bool]) -> Contents:
    contents = Contents([model], [])
    for opened in contents.opened:
        for placed in opened.inner:
            (contents.opened if is_container(placed) else contents.symbols).append(placed)
    return contents
