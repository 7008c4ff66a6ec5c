"""The plan as the labels find it: what is already drawn in each view."""

import math
from collections.abc import Container, Hashable, Iterable, Sequence
from functools import cache
from itertools import pairwise

from gasbim.drafting.placing import bounds, hull, rectangle
from gasbim.drafting.plan.placer import Placer, Thing, View
from gasbim.drafting.plan.storeys import Stack
from gasbim.drafting.plan.style import TEXT_MM
from gasbim.model.geometry import Box, Path, Point2
from gasbim.model.sheets import TextWidth
from gasbim.model.sketch import Sketch

_CELL_MM = 12
_PIPE_HALF_WIDTH_MM, _LINE_HALF_WIDTH_MM = 0.45, 0.05
_MOST_STOREYS_READ_AT_ONCE = 8  # more, over each other, can only be read one by one
_LARGEST_SYMBOL_MM = 60  # a larger block is a frame or a whole plan, which labels must go inside


class Room:
    """A drawing shows all its storeys at once, whichever labels are on. A model's are drawn one by one."""

    def __init__(self, sketch: Sketch, stack: Stack, metres_per_mm: float, text_width: TextWidth) -> None:
        self.stack = stack
        self.metres_per_mm = metres_per_mm
        self.text_width = width = cache(text_width)
        self._sketch = sketch
        self._ground, *self._views = (View(_CELL_MM * metres_per_mm) for _ in range(max(stack.views) + 2))
        height_m = TEXT_MM * metres_per_mm
        self._placers = [Placer([view], self._ground, height_m, width) for view in self._views]
        self._note_placers = [
            Placer([*dict.fromkeys((self._views[0], view))], self._ground, height_m, width)
            for view in self._views
        ]
        self._drawn: set[tuple[View, Hashable]] = set()

    def placer_at(self, z_m: float) -> Placer:
        return self._placers[self.stack.view_at(z_m)]

    def note_placer_at(self, z_m: float) -> Placer:
        """A finding's note shows with its own storey, and with the one that is on."""
        return self._note_placers[self.stack.view_at(z_m)]

    def add_drawing(self, gas_refs: Container[str] = ()) -> None:
        sketch = self._sketch
        self.add_pipes(run.points_m for run in sketch.runs)
        for note in sketch.notes:
            self._add(note.outline_m, note.at_m[2], Thing.TEXT)
        for symbol in (symbol for symbol in sketch.symbols if symbol.outline_m):
            left, bottom, right, top = bounds(symbol.outline_m)
            is_small = min(right - left, top - bottom) <= _LARGEST_SYMBOL_MM * self.metres_per_mm
            if is_small or (symbol.refs and symbol.refs[-1] in gas_refs):
                self._add(symbol.outline_m, symbol.at_m[2], Thing.SYMBOL)
        for room in sketch.rooms:
            self._add_line((*room.outline_m, *room.outline_m[:1]), room.floor_m)
        for path in filter(None, sketch.linework_m):
            self._add_line([point[:2] for point in path], path[0][2])

    def add_pipes(self, paths: Iterable[Path]) -> None:
        half_width_m = _PIPE_HALF_WIDTH_MM * self.metres_per_mm
        for path in paths:
            for a, b in pairwise(path if len(path) > 1 else path * 2):
                for view in self._showing(a[2], b[2]):
                    if self._is_new(view, leg := (a[:2], b[:2])):
                        view.taken.add_path(leg, half_width_m, Thing.PIPE)

    def add_node(self, box_m: Box, z_m: float, owner: Hashable, *, drawn_by_us: bool) -> None:
        outline = rectangle((0.0, 0.0), 0.0, box_m)
        self._views[self.stack.view_at(z_m)].nodes.add(outline, owner)
        if drawn_by_us:
            self._add(outline, z_m, Thing.SYMBOL)

    def add_ring(self, centre_m: Point2, radius_m: float) -> None:
        """Findings show whichever storey does."""
        angles = (k * math.pi / 6 for k in range(13))
        points = [
            (centre_m[0] + radius_m * math.cos(a), centre_m[1] + radius_m * math.sin(a)) for a in angles
        ]
        self._ground.taken.add_path(points, 0.04 * radius_m, Thing.LEADER)

    def _showing(self, a_m: float, b_m: float) -> list[View]:
        if self._sketch.joined or len(self._views) > _MOST_STOREYS_READ_AT_ONCE:
            return [self._views[view] for view in self.stack.views_between(a_m, b_m)]
        return [self._ground]

    def _is_new(self, view: View, shape: Hashable) -> bool:
        """Stacked storeys repeat the same shapes."""
        known = len(self._drawn)
        self._drawn.add((view, shape))
        return len(self._drawn) > known

    def _add(self, outline_m: Sequence[Point2], z_m: float, thing: Thing) -> None:
        for view in self._showing(z_m, z_m):
            if len(outline := hull(outline_m)) > 1 and self._is_new(view, outline):
                view.taken.add(outline, thing)

    def _add_line(self, points_m: Sequence[Point2], z_m: float) -> None:
        for view in self._showing(z_m, z_m):
            view.linework.add_path(points_m, _LINE_HALF_WIDTH_MM * self.metres_per_mm)
