"""From runs to a web: what touches is joined, what only crosses is not, "
"and what is drawn twice counts once."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from gasbim.model.geometry import Point, angle_between_deg, between, minus
from gasbim.model.sketch import Run
from gasbim.topology.space import Nearby, share_along, skew_deg
from gasbim.topology.web import TOUCH_M, Edge, Spot, Web

_RETRACED_M = 0.018  # two pipes cannot lie closer than a small one is wide
_CORNER_DEG = 35  # a gentler vertex is part of a curve, and joins nothing that it passes over
_CELL_M = 0.05


class _Welder:
    """One vertex for all the points that touch."""

    def __init__(self, web: Web, touch_m: float) -> None:
        self._web, self._touch_m = web, touch_m
        self._known: dict[Point, int] = {}
        self._cells: dict[tuple[int, ...], list[int]] = {}

    def vertex(self, point: Point) -> int:
        if point not in self._known:
            self._known[point] = self._find_or_add(point)
        return self._known[point]

    def _find_or_add(self, point: Point) -> int:
        spans = ({round((c - self._touch_m) / _CELL_M), round((c + self._touch_m) / _CELL_M)} for c in point)
        for cell in product(*spans):
            for vertex in self._cells.get(cell, ()):
                if math.dist(point, self._web.points[vertex]) <= self._touch_m:
                    return vertex
        vertex = self._web.add_vertex(point)
        self._cells.setdefault(tuple(round(c / _CELL_M) for c in point), []).append(vertex)
        return vertex


def _in_order(runs: Sequence[Run]) -> list[tuple[list[Point], Run]]:
    """The same order and direction, however they were drawn."""
    paths = []
    for run in runs:
        points = [b for a, b in pairwise((None, *run.points_m)) if b is not None and a != b]
        if len(points) > 1 and all(math.isfinite(c) for point in points for c in point):
            paths.append((min(points, points[::-1]), run))
    return sorted(paths, key=lambda path: (path[0], path[1].refs))


def _edge(web: Web, a: int, b: int, run: Run) -> Edge:
    drawn_m = 0.0 if run.in_fitting else math.dist(web.points[a], web.points[b])
    return Edge(a, b, run, run.refs, drawn_m, pipe=run.pipe)


def weave_joined(runs: Sequence[Run]) -> Web:
    web = Web()
    welder = _Welder(web, 1e-6)
    for points, run in _in_order(runs):
        for a, b in pairwise(map(welder.vertex, points)):
            web.add(_edge(web, a, b, run))
    return web


def weave(runs: Sequence[Run]) -> Web:
    web = Web()
    welder = _Welder(web, TOUCH_M)
    joining: dict[int, None] = {}
    for points, run in _without_retraced(_in_order(runs)):
        vertices = []
        for index, point in enumerate(points):
            if 0 < index < len(points) - 1 and _is_gentle(*points[index - 1 : index + 2]):
                vertices.append(web.add_vertex(point))
            else:
                vertices.append(welder.vertex(point))
                joining[vertices[-1]] = None
        for a, b in pairwise(vertices):
            web.add(_edge(web, a, b, run))
    _make_tees(web, list(joining))
    return web


def _is_gentle(before: Point, point: Point, after: Point) -> bool:
    return angle_between_deg(minus(point, before), minus(after, point)) < _CORNER_DEG


def _make_tees(web: Web, vertices: Sequence[int]) -> None:
    touching = [
        (vertex, spot)
        for vertex in vertices
        for spot in web.spots(web.points[vertex], _RETRACED_M)
        if vertex not in (spot.edge.a, spot.edge.b)
        and (spot.distance_m <= TOUCH_M or _overlaps(web, vertex, spot))
    ]
    for (vertex, _), cut in zip(touching, web.cut([spot for _, spot in touching]), strict=True):
        web.merge(cut, vertex)


def _overlaps(web: Web, vertex: int, spot: Spot) -> bool:
    """An end that has run along the other line for a while."""
    if web.degree(vertex) != 1 or min(spot.share, 1 - spot.share) * web.span_m(spot.edge) < 4 * _RETRACED_M:
        return False
    return skew_deg(web.heading(vertex), web.leaving(spot.edge, spot.edge.a)) < 2


def _without_retraced(paths: Sequence[tuple[list[Point], Run]]) -> Iterator[tuple[list[Point], Run]]:
    """The stretches of each path that do not lie along a longer leg, even a little beside it."""
    legs = [(a, b) for points, _ in paths for a, b in pairwise(points)]
    ranks = [(round(math.dist(a, b), 6), -index) for index, (a, b) in enumerate(legs)]
    nearby = Nearby(legs)
    index = 0
    for points, run in paths:
        kept = points[:1]
        for a, b in pairwise(points):
            others = nearby.around(between(a, b, 0.5), _RETRACED_M, _RETRACED_M)
            if any(ranks[other] > ranks[index] and _lies_along(a, b, *legs[other]) for other in others):
                yield kept, run
                kept = []
            kept.append(b)
            index += 1
        yield kept, run


def _lies_along(a: Point, b: Point, start: Point, end: Point) -> bool:
    # The legs of a flattened curve are short, and each lies close to the next.
    reach_m = min(_RETRACED_M, math.dist(a, b) / 10)
    feet = [between(start, end, share_along(point, start, end)) for point in (a, b)]
    close = math.dist(a, feet[0]) <= reach_m and math.dist(b, feet[1]) <= reach_m
    return close and skew_deg(minus(b, a), minus(end, start)) < 5
