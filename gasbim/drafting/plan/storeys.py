"""Which storeys can be read together in plan, and which lie over each other."""

import math
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

from gasbim.model.building import Storey
from gasbim.model.geometry import Box, Path, Point, between
from gasbim.model.sheets import Pen

_IN_THE_FLOOR_M = 0.25  # a pipe this far under a storey's level still belongs to it
_LEAST_STOREY_M = 2.2
_CELL_M = 0.5
_MOST_CELLS_A_LEG = 400
_STACKED_SHARE = 0.3
_LONGEST_LAYER_NAME = 31  # before DXF R2000

Cells = set[tuple[int, int]]


def storey_at(storeys: Sequence[Storey], z_m: float) -> int:
    return max(bisect_right(storeys, z_m + _IN_THE_FLOOR_M, key=lambda storey: storey.level_m) - 1, 0)


@dataclass(frozen=True, slots=True)
class Stack:
    """A view is a set of storeys whose labels keep clear of each other. The first view is the one shown."""

    storeys: tuple[Storey, ...] = (Storey("", 0.0),)
    views: tuple[int, ...] = (0,)  # of each storey
    layers: tuple[str, ...] = ()  # of each storey, where they overlap in plan

    def view_at(self, z_m: float) -> int:
        return self.views[storey_at(self.storeys, z_m)]

    def views_between(self, a_m: float, b_m: float) -> set[int]:
        low, high = sorted(storey_at(self.storeys, z_m) for z_m in (a_m, b_m))
        return set(self.views[low : high + 1])

    def pen_at(self, pen: Pen, z_m: float) -> Pen:
        return replace(pen, layer=self.layers[storey_at(self.storeys, z_m)]) if self.layers else pen

    @property
    def hidden_layers(self) -> frozenset[str]:
        return frozenset(layer for layer, view in zip(self.layers, self.views, strict=False) if view)


def stack_of(traces: Iterable[Path], named: Sequence[Storey]) -> Stack:
    """Where the drawing names no storeys, the heights of its level pipes stand in for them."""
    legs = [(a, b) for trace in traces for a, b in pairwise(trace) if _is_level(a, b)]
    storeys = tuple(named) if len(named) > 1 else _levels_of(legs)
    if len(storeys) < 2:
        return Stack()
    cells: list[Cells] = [set() for _ in storeys]
    for a, b in legs:
        cells[storey_at(storeys, (a[2] + b[2]) / 2)].update(_cells_along(a, b))
    views = _views(cells)
    if any(views) or (len(named) > 1 and _overlap_in_plan(cells)):
        return Stack(storeys, views, tuple(_layer(n, storey) for n, storey in enumerate(storeys, 1)))
    return Stack()


def _is_level(a: Point, b: Point) -> bool:
    return math.dist(a[:2], b[:2]) > abs(a[2] - b[2])


def _levels_of(legs: Iterable[tuple[Point, Point]]) -> tuple[Storey, ...]:
    levels_m: list[float] = []
    for z_m in sorted({min(a[2], b[2]) for a, b in legs}):
        if not levels_m or z_m - levels_m[-1] >= _LEAST_STOREY_M:
            levels_m.append(z_m)
    return tuple(Storey(f"Z {z_m:z.2f}", z_m) for z_m in levels_m)


def _cells_along(a: Point, b: Point) -> Iterable[tuple[int, int]]:
    count = min(int(math.dist(a, b) / _CELL_M) + 1, _MOST_CELLS_A_LEG)
    points = (between(a, b, k / count) for k in range(count + 1))
    return ((math.floor(x / _CELL_M), math.floor(y / _CELL_M)) for x, y, _ in points)


def _views(cells: Sequence[Cells]) -> tuple[int, ...]:
    """Each storey joins the first view whose pipes it does not mostly lie over."""
    covered: list[Cells] = []
    views = []
    for own in cells:
        clear = (n for n, taken in enumerate(covered) if len(own & taken) <= _STACKED_SHARE * len(own))
        view = next(clear, len(covered))
        if view == len(covered):
            covered.append(set())
        covered[view] |= own
        views.append(view)
    return tuple(views)


def _overlap_in_plan(cells: Sequence[Cells]) -> bool:
    boxes: list[Box] = []
    for own in filter(None, cells):
        columns, rows = zip(*own, strict=True)
        boxes.append((min(columns), min(rows), max(columns), max(rows)))
    return any(
        a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3] for a, b in combinations(boxes, 2)
    )


def _layer(number: int, storey: Storey) -> str:
    """Numbered from the lowest, in the characters that every DXF version allows."""
    plain = unicodedata.normalize("NFKD", storey.name).encode("ascii", "ignore").decode().upper()
    words = "_".join(re.findall("-?[A-Z0-9]+", plain))
    return f"GASBIM-{number:02d}-{words}"[:_LONGEST_LAYER_NAME].rstrip("-_")
