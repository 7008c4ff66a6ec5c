"""The plan as the labels find it: what is already drawn in each view."""

import math
from collections.abc import Container, Iterable, Sequence
from functools import cache
from itertools import pairwise

from gasbim.drafting.placing import Occupancy, bounds, hull, rectangle
from gasbim.drafting.plan.placer import Placer, Thing
from gasbim.drafting.plan.storeys import Stack
from gasbim.drafting.plan.style import TEXT_MM
from gasbim.model.geometry import Path, Point, Point2
from gasbim.model.sheets import TextWidth
from gasbim.model.sketch import Sketch

_CELL_MM = 12
_PIPE_HALF_WIDTH_MM = 0.45
_LARGEST_SYMBOL_MM = 60  # a larger block is a frame or a whole plan, which labels must go inside


class Room:
    def __init__(self, stack: Stack, metres_per_mm: float, text_width: TextWidth) -> None:
        self.stack = stack
        self.metres_per_mm = metres_per_mm
        self._views = [Occupancy(_CELL_MM * metres_per_mm) for _ in range(max(stack.views) + 1)]
        self.text_width = width = cache(text_width)
        height_m = TEXT_MM * metres_per_mm
        self._placers = [Placer([view], height_m, width) for view in self._views]
        self.everywhere = Placer(self._views, height_m, width)

    def placer_at(self, z_m: float) -> Placer:
        return self._placers[self.stack.view_at(z_m)]

    def add_drawing(self, sketch: Sketch, gas_refs: Container[str] = ()) -> None:
        self.add_pipes(run.points_m for run in sketch.runs)
        for note in sketch.notes:
            self._add(note.outline_m, note.at_m[2], Thing.TEXT)
        for symbol in sketch.symbols:
            if symbol.outline_m:
                left, bottom, right, top = bounds(symbol.outline_m)
                is_small = min(right - left, top - bottom) <= _LARGEST_SYMBOL_MM * self.metres_per_mm
                if is_small or (symbol.refs and symbol.refs[-1] in gas_refs):
                    self._add(symbol.outline_m, symbol.at_m[2], Thing.SYMBOL)

    def add_pipes(self, paths: Iterable[Path]) -> None:
        for path in paths:
            for a, b in pairwise(path if len(path) > 1 else path * 2):
                for view in self.stack.views_between(a[2], b[2]):
                    self._views[view].add_path(
                        (a[:2], b[:2]), _PIPE_HALF_WIDTH_MM * self.metres_per_mm, Thing.PIPE
                    )

    def add_square(self, at_m: Point, half_mm: float) -> None:
        half_m = half_mm * self.metres_per_mm
        self._add(rectangle(at_m[:2], 0.0, (-half_m, -half_m, half_m, half_m)), at_m[2], Thing.SYMBOL)

    def add_ring(self, centre_m: Point2, radius_m: float) -> None:
        """In every view, since findings show whichever storey does."""
        angles = (k * math.pi / 6 for k in range(13))
        points = [
            (centre_m[0] + radius_m * math.cos(a), centre_m[1] + radius_m * math.sin(a)) for a in angles
        ]
        for view in self._views:
            view.add_path(points, 0.04 * radius_m, Thing.SYMBOL)

    def _add(self, outline_m: Sequence[Point2], z_m: float, thing: Thing) -> None:
        if len(outline := hull(outline_m)) > 1:
            self._views[self.stack.view_at(z_m)].add(outline, thing)
