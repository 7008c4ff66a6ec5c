"""The lines and symbols of a figure: everything but its texts."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np

from gasbim.drafting.isometric import axes, offsets
from gasbim.drafting.isometric.capsules import crossing
from gasbim.drafting.isometric.pens import FAULT_PEN, OFFSET_PEN
from gasbim.drafting.isometric.posture import DOT_MM, Posture
from gasbim.drafting.symbols import REDUCER, SYMBOL_PEN, artworks, edge_mm
from gasbim.model.sheets import Circle, Insert, Item, Line, Pen

_BREAK_MM = 1.3  # on each side of the pipe in front
_DOT_PEN = Pen(SYMBOL_PEN.layer, width_mm=0.13)

_Gap = tuple[float, float]  # from and to, along a leg


class Pipework:
    def __init__(self, posture: Posture, lengths_mm: Sequence[float], is_to_scale: bool) -> None:
        self.posture, self.is_to_scale = posture, is_to_scale
        self.places = posture.places(lengths_mm)
        self.paths = [self._path(k) for k in range(len(posture.legs))]
        self.symbols = {
            j: self._symbol(j, joint.symbol) for j, joint in enumerate(posture.joints) if joint.symbol
        }
        self._gaps: defaultdict[int, list[_Gap]] = defaultdict(list)
        self.reducers = [self._reducer(k) for k, leg in enumerate(posture.legs) if leg.reducer]
        self.triangles = {k: self._triangle(k) for k, leg in enumerate(posture.legs) if leg.is_skewed}
        self.hatching = {k: list(_hatching(way)) for k, way in self.triangles.items()}
        self._break_at_crossings()

    def items(self) -> Iterator[Item]:
        for k, way in self.triangles.items():
            leg = self.posture.legs[k]
            sides = [self._leaving(leg.start, way[1]), *way[1:-1], self._leaving(leg.end, way[-2])]
            diagonals = [(self._leaving(leg.start, way[2]), way[2])] if len(way) > 3 else []
            lines = [sides, *self.hatching[k], *diagonals]
            yield from (Line(tuple(map(axes.xy, line)), OFFSET_PEN) for line in lines)
        for k, leg in enumerate(self.posture.legs):
            for points in self._stretches(k):
                yield Line(tuple(map(axes.xy, points)), leg.pen, sections=leg.sections)
        for joint, place in zip(self.posture.joints, self.places, strict=True):
            if joint.is_node and not joint.symbol:
                yield Circle(axes.xy(place), DOT_MM, _DOT_PEN, filled=True)
        yield from self.symbols.values()
        yield from self.reducers

    def _path(self, k: int) -> list[complex]:
        """A curve keeps its shape, at the size of its chord."""
        leg = self.posture.legs[k]
        start, end = self.places[leg.start], self.places[leg.end]
        return [start, *(start + point * abs(end - start) for point in self.posture.curve(k)), end]

    def _symbol(self, number: int, name: str) -> Insert:
        joint, spoke = self.posture.joints[number], self.posture.spokes[number][0]
        is_inlet = joint.reference.is_inlet if joint.reference else joint.legs[0].start == number
        angle_deg = _degrees(spoke if is_inlet else -spoke) if artworks()[name].turned else 0.0
        return Insert(name, axes.xy(self.places[number]), SYMBOL_PEN if joint.is_ok else FAULT_PEN, angle_deg)

    def _edge_mm(self, joint: int, towards: complex) -> float:
        """Where a pipe meets the joint's symbol."""
        symbol = self.symbols.get(joint)
        return edge_mm(symbol.symbol, round(_degrees(towards) - symbol.angle_deg)) if symbol else 0.0

    def _leaving(self, joint: int, to: complex) -> complex:
        """Where a line from the joint to that point comes out of the joint's symbol."""
        way = to - self.places[joint]
        return self.places[joint] + axes.unit(way) * min(self._edge_mm(joint, way), abs(way))

    def _reducer(self, k: int) -> Insert:
        leg, path = self.posture.legs[k], self.paths[k]
        at_mm = min(self.posture.reducer_at_mm(leg, self.posture.headings[k]), _stations(path)[-1] / 2)
        at, heading = along(path, at_mm)
        self._gaps[k].append((at_mm - edge_mm(REDUCER, 0), at_mm + edge_mm(REDUCER, 0)))
        return Insert(REDUCER, axes.xy(at), SYMBOL_PEN, _degrees(heading * leg.reducer))

    def _triangle(self, k: int) -> list[complex]:
        start, end = self.paths[k]
        return [start, *(start + c * abs(end - start) for c in offsets.corners(self.posture, k)), end]

    def _break_at_crossings(self) -> None:
        """Seen from above, the lower of two pipes at one point of the paper is the one behind."""
        segments = [
            (k, at_mm, a, b)
            for k, path in enumerate(self.paths)
            for at_mm, (a, b) in zip(_stations(path), pairwise(path), strict=False)
        ]
        starts, ends = np.array([segment[2:] for segment in segments]).T
        crossed = np.triu(crossing(starts[:, None], ends[:, None], starts, ends), 1)
        for first, second in zip(*np.nonzero(crossed), strict=True):
            both = []
            for (k, at_mm, a, b), (_, _, c, d) in pairwise(segments[n] for n in (first, second, first)):
                sine = axes.cross(axes.unit(b - a), axes.unit(d - c))
                at_mm += axes.cross(c - a, axes.unit(d - c)) / sine
                both.append((self._level_m(k, at_mm), -k, at_mm, _BREAK_MM / max(abs(sine), 0.4)))
            _, minus_k, at_mm, half_mm = min(both)
            self._gaps[-minus_k].append((at_mm - half_mm, at_mm + half_mm))

    def _level_m(self, k: int, at_mm: float) -> float:
        leg, joints = self.posture.legs[k], self.posture.joints
        start_m, end_m = joints[leg.start].level_m, joints[leg.end].level_m
        return round(start_m + (end_m - start_m) * at_mm / _stations(self.paths[k])[-1], 3)

    def _stretches(self, k: int) -> Iterator[list[complex]]:
        """What is left of a leg between its symbols and its breaks."""
        leg, path = self.posture.legs[k], self.paths[k]
        stations = _stations(path)
        from_mm = self._edge_mm(leg.start, path[1] - path[0])
        last_mm = stations[-1] - self._edge_mm(leg.end, path[-2] - path[-1])
        for gap_from_mm, gap_to_mm in (*sorted(self._gaps[k]), (last_mm, last_mm)):
            if (to_mm := min(gap_from_mm, last_mm)) > from_mm + 0.05:
                inner = [p for p, at_mm in zip(path, stations, strict=True) if from_mm < at_mm < to_mm]
                yield [along(path, from_mm)[0], *inner, along(path, to_mm)[0]]
            from_mm = max(from_mm, gap_to_mm)


def _hatching(way: Sequence[complex]) -> Iterator[tuple[complex, complex]]:
    for corner, beyond in pairwise(way[1:]):
        yield from offsets.hatching(way[0], corner, beyond)


def _stations(path: Sequence[complex]) -> list[float]:
    return list(accumulate((abs(b - a) for a, b in pairwise(path)), initial=0.0))


def along(path: Sequence[complex], at_mm: float) -> tuple[complex, complex]:
    """The point so far along a path, and its heading there."""
    for a, b in pairwise(path[:-1]):
        if at_mm <= abs(b - a):
            return a + axes.unit(b - a) * at_mm, axes.unit(b - a)
        at_mm -= abs(b - a)
    heading = axes.unit(path[-1] - path[-2])
    return path[-2] + heading * at_mm, heading


def _degrees(heading: complex) -> float:
    return round(math.degrees(cmath.phase(heading)), 6)
