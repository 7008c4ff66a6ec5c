"""Whether a block is one symbol, or a piece of the drawing that holds pipes and symbols of its own."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from gasbim.formats.dxf.read.blocks import Block
from gasbim.formats.dxf.read.layers import own_name
from gasbim.formats.dxf.read.outlines import span
from gasbim.formats.dxf.read.placing import Placed, Placer, Stroke
from gasbim.model.geometry import path_length
from gasbim.model.parts import Kind
from gasbim.vocabulary import Role, Vocabulary

_LARGEST_SYMBOL_M = 1.5
_LARGEST_FURNITURE_M = 3.0
_SHORTEST_PIPE_BLOCK_M = 0.3
_SYMBOL_ROLES = (Role.PART, Role.RISER, Role.ARROW)
_WHOLE_INSTALLATIONS = (Kind.DWELLING, Kind.PREMISES)


@dataclass(frozen=True, slots=True)
class _Nature:
    """What a block's name and contents say, at any scale."""

    named: bool  # as a gas part, a riser or an arrow
    doubtful: bool  # COCINA may be the cooker or the whole kitchen
    kind: Kind | None
    parts: int  # the gas symbols inside it
    meters: int
    is_legend: bool


@dataclass(frozen=True, slots=True)
class Contents:
    opened: list[Placed]  # the model space first
    symbols: list[Placed]


class Containers:
    def __init__(self, vocabulary: Vocabulary, placer: Placer) -> None:
        self._vocabulary, self._placer = vocabulary, placer
        self._nature = cache(self._nature_of)

    def is_gas_symbol(self, placed: Placed) -> bool:
        nature = self._nature(placed.block)
        return nature.named and not nature.parts and nature.kind not in _WHOLE_INSTALLATIONS

    def is_legend(self, placed: Placed) -> bool:
        return self._nature(placed.block).is_legend

    def by_name(self, model: Placed) -> Contents:
        """Before the unit is known: every block is opened but those named as gas symbols."""
        return _sorted(model, lambda placed: not (self.is_gas_symbol(placed) or self.is_legend(placed)))

    def by_size(self, model: Placed, is_pipe: Callable[[Stroke], bool], metres_per_unit: float) -> Contents:
        return _sorted(model, lambda placed: self._is_container(placed, is_pipe, metres_per_unit))

    def _nature_of(self, block: Block) -> _Nature:
        name = own_name(block.name)
        reading = self._vocabulary.read(name)
        parts = meters = 0
        for reference in block.references:
            inner = self._nature(reference.block)
            parts += reference.copies * (inner.parts or inner.named)
            meters += reference.copies * (inner.meters or inner.kind is Kind.METER)
        named = reading.role in _SYMBOL_ROLES and block.xref != f"{block.name}|"
        is_legend = not named and self._vocabulary.says("legend", name) and parts > 1
        return _Nature(named, reading.doubtful, reading.part.kind, parts, meters, is_legend)

    def _is_container(
        self, placed: Placed, is_pipe: Callable[[Stroke], bool], metres_per_unit: float
    ) -> bool:
        nature = self._nature(placed.block)
        if nature.is_legend or (nature.named and not nature.doubtful and not nature.parts):
            return False
        if nature.meters > 1 or (nature.parts and not nature.named):
            return True
        pipes = [stroke for stroke in self._strokes_in(placed) if is_pipe(stroke)]
        if not (pipes or placed.inner or placed.block.labels):
            return False
        size_m = span(placed.outline) * metres_per_unit
        if pipes and _are_pipes(pipes, size_m, lone=not nature.named):
            return True
        return size_m > _LARGEST_FURNITURE_M and nature.kind not in (Kind.TANK, Kind.CYLINDERS)

    def _strokes_in(self, placed: Placed) -> Iterator[Stroke]:
        for each in self.by_name(placed).opened if placed.inner else [placed]:
            yield from self._placer.strokes(each)


def _are_pipes(strokes: list[Stroke], size_m: float, lone: bool) -> bool:
    """Artwork is small, or made of closed shapes; pipes are long open lines."""
    lines = [points for stroke in strokes for points in stroke.lines()]
    open_lines = [points for points in lines if not points[0].isclose(points[-1])]
    if not open_lines:
        return False
    size_m = max(size_m, 0.0)
    if size_m <= _LARGEST_SYMBOL_M:
        drawn = sum(map(len, strokes[0].placed.block.curves.values())) + len(strokes[0].placed.block.filled)
        return lone and drawn == len(strokes) == 1 and size_m >= _SHORTEST_PIPE_BLOCK_M
    return 2 * sum(path_length([p.xyz for p in each]) for each in open_lines) > sum(
        path_length([p.xyz for p in each]) for each in lines
    )


def _sorted(model: Placed, is_container: Callable[[Placed], bool]) -> Contents:
    contents = Contents([model], [])
    for opened in contents.opened:
        for placed in opened.inner:
            (contents.opened if is_container(placed) else contents.symbols).append(placed)
    return contents
