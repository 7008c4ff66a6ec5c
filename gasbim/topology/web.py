"""The pipes as a graph that is still being mended.

vertex  a point of the drawing, known by its number
edge    a straight piece of pipe between two vertices
spot    a place on an edge, which `Web.cut` turns into a vertex
piece   all that is joined together
chain   the edges between two vertices that matter, through those that do not
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from gasbim.model.geometry import Point, between, minus
from gasbim.model.parts import DrawnPipe
from gasbim.model.sketch import Run
from gasbim.topology.space import Nearby, level, share_along, unit

TOUCH_M = 0.001  # nearer than this is the same point


@dataclass(slots=True, eq=False)
class Edge:
    a: int
    b: int
    run: Run | None = None  # None for a link that was not drawn as pipe
    refs: tuple[str, ...] = ()
    drawn_m: float = 0.0
    step_m: Point | None = None  # from `a` to `b` in the building, where that is not as drawn
    between_plans: bool = False
    pipe: DrawnPipe | None = None
    buried: bool = False

    def beyond(self, vertex: int) -> int:
        return self.b if vertex == self.a else self.a


@dataclass(frozen=True, slots=True)
class Spot:
    edge: Edge
    share: float
    at_m: Point
    distance_m: float = 0.0  # from the point that it was sought for


@dataclass(slots=True)
class Chain:
    vertices: list[int]
    edges: list[Edge]


@dataclass(slots=True)
class Web:
    points: list[Point] = field(default_factory=list)
    at: list[list[Edge]] = field(default_factory=list)
    edges: dict[Edge, None] = field(default_factory=dict)  # an ordered set
    _merged: dict[int, int] = field(default_factory=dict)
    _finder: "_Finder | None" = None

    def add_vertex(self, point: Point) -> int:
        self.points.append(point)
        self.at.append([])
        return len(self.points) - 1

    def add(self, edge: Edge) -> None:
        """Unless it has no length, or is there already."""
        if edge.a == edge.b:
            return
        near, far = sorted((edge.a, edge.b), key=self.degree)
        for twin in self.at[near]:
            if twin.beyond(near) == far:
                twin.refs = tuple(dict.fromkeys(twin.refs + edge.refs))
                return
        self.edges[edge] = None
        self.at[edge.a].append(edge)
        self.at[edge.b].append(edge)
        self._finder = None

    def remove(self, edges: Iterable[Edge]) -> None:
        for edge in list(edges):
            if edge in self.edges:
                del self.edges[edge]
                self.at[edge.a].remove(edge)
                self.at[edge.b].remove(edge)
                self._finder = None

    def move(self, vertex: int, point: Point) -> None:
        self.points[vertex] = point
        self._finder = None

    def merge(self, vertex: int, into: int) -> None:
        vertex, into = self.current(vertex), self.current(into)
        if vertex != into:
            self._merged[vertex] = into
            for edge in list(self.at[vertex]):
                self.reattach(edge, vertex, into)

    def reattach(self, edge: Edge, old: int, new: int) -> None:
        self.remove([edge])
        edge.a, edge.b = (new, edge.b) if edge.a == old else (edge.a, new)
        self.add(edge)

    def current(self, vertex: int) -> int:
        while vertex in self._merged:
            vertex = self._merged[vertex]
        return vertex

    def cut(self, spots: Sequence[Spot]) -> list[int]:
        """A vertex at each spot. All at once, since a spot is stale when its edge has been cut."""
        by_edge: dict[Edge, list[int]] = defaultdict(list)
        for index, spot in enumerate(spots):
            by_edge[spot.edge].append(index)
        vertices = [0] * len(spots)
        for edge, indices in by_edge.items():
            stops = [(0.0, edge.a)]
            for index in sorted(indices, key=lambda index: spots[index].share):
                spot = spots[index]
                if math.dist(spot.at_m, self.points[edge.b]) <= TOUCH_M:
                    vertices[index] = edge.b
                    continue
                if math.dist(spot.at_m, self.points[stops[-1][1]]) > TOUCH_M:
                    stops.append((spot.share, self.add_vertex(spot.at_m)))
                vertices[index] = stops[-1][1]
            if len(stops) > 1:
                self._divide(edge, [*stops, (1.0, edge.b)])
        return vertices

    def _divide(self, edge: Edge, stops: Sequence[tuple[float, int]]) -> None:
        self.remove([edge])
        for (start, a), (end, b) in pairwise(stops):
            step_m = edge.step_m and between((0.0, 0.0, 0.0), edge.step_m, end - start)
            self.add(replace(edge, a=a, b=b, drawn_m=edge.drawn_m * (end - start), step_m=step_m))

    def degree(self, vertex: int) -> int:
        return len(self.at[vertex])

    def ends(self) -> list[int]:
        return [vertex for vertex, edges in enumerate(self.at) if len(edges) == 1]

    def span_m(self, edge: Edge) -> float:
        """On the drawing."""
        return math.dist(self.points[edge.a], self.points[edge.b])

    def length_m(self, edge: Edge) -> float:
        """In the building."""
        return math.hypot(*edge.step_m) if edge.step_m else self.span_m(edge)

    def step_m(self, edge: Edge, start: int) -> Point:
        x, y, z = edge.step_m or minus(self.points[edge.b], self.points[edge.a])
        return (x, y, z) if start == edge.a else (-x, -y, -z)

    def leaving(self, edge: Edge, vertex: int) -> Point:
        """Its direction on the drawing, away from that vertex."""
        return unit(minus(self.points[edge.beyond(vertex)], self.points[vertex]))

    def heading(self, end: int) -> Point:
        """Where the pipe would go on, past an end."""
        edge = self.at[end][0]
        return self.leaving(edge, edge.beyond(end))

    def spot(self, edge: Edge, point: Point) -> Spot:
        a, b = self.points[edge.a], self.points[edge.b]
        share = share_along(point, a, b)
        at_m = between(a, b, share)
        return Spot(edge, share, at_m, math.dist(point, at_m))

    def spots(self, point: Point, reach_m: float) -> list[Spot]:
        """The nearest spot of each edge within reach, the nearest first."""
        found = (self.spot(edge, point) for edge in self._near(point, reach_m, reach_m))
        return sorted((spot for spot in found if spot.distance_m <= reach_m), key=lambda s: s.distance_m)

    def spot_in_plan(self, edge: Edge, point: Point) -> Spot:
        a, b = self.points[edge.a], self.points[edge.b]
        upright = math.dist(a[:2], b[:2]) < abs(a[2] - b[2]) / 10
        share = share_along(point, a, b) if upright else share_along(level(point), level(a), level(b))
        at_m = between(a, b, share)
        return Spot(edge, share, at_m, math.dist(point[:2], at_m[:2]))

    def spots_in_plan(self, point: Point, reach_m: float, height_m: float | None = None) -> list[Spot]:
        """The same, measured in plan."""
        spots = (self.spot_in_plan(edge, point) for edge in self._near(point, reach_m, height_m))
        found = [
            spot
            for spot in spots
            if spot.distance_m <= reach_m and (height_m is None or abs(spot.at_m[2] - point[2]) <= height_m)
        ]
        return sorted(found, key=lambda spot: (round(spot.distance_m, 6), abs(spot.at_m[2] - point[2])))

    def _near(self, point: Point, reach_m: float, height_m: float | None) -> list[Edge]:
        if self._finder is None:
            edges = [edge for edge in self.edges if not edge.between_plans]
            self._finder = _Finder(edges, Nearby([(self.points[e.a], self.points[e.b]) for e in edges]))
        return [self._finder.edges[index] for index in self._finder.nearby.around(point, reach_m, height_m)]

    def pieces(self) -> list[list[int]]:
        seen: set[int] = set()
        pieces = []
        for first, edges in enumerate(self.at):
            if edges and first not in seen:
                seen.add(first)
                piece = [first]
                for vertex in piece:
                    for edge in self.at[vertex]:
                        if (other := edge.beyond(vertex)) not in seen:
                            seen.add(other)
                            piece.append(other)
                pieces.append(piece)
        return pieces

    def edges_of(self, vertices: Iterable[int]) -> list[Edge]:
        return list(dict.fromkeys(edge for vertex in vertices for edge in self.at[vertex]))

    def follow(self, vertex: int, edge: Edge, matters: Callable[[int], bool]) -> Chain:
        chain = Chain([vertex], [])
        while True:
            vertex = edge.beyond(vertex)
            chain.vertices.append(vertex)
            chain.edges.append(edge)
            if self.degree(vertex) != 2 or vertex == chain.vertices[0] or matters(vertex):
                return chain
            first, second = self.at[vertex]
            edge = second if first is edge else first

    def chains(self, matters: Callable[[int], bool]) -> Iterator[Chain]:
        """Ends and tees always matter. A bare ring has no chain."""
        done: set[Edge] = set()
        for vertex, edges in enumerate(self.at):
            if edges and (len(edges) != 2 or matters(vertex)):
                for edge in edges:
                    if edge not in done:
                        chain = self.follow(vertex, edge, matters)
                        done.add(chain.edges[-1])
                        yield chain


@dataclass(frozen=True, slots=True)
class _Finder:
    edges: list[Edge]
    nearby: Nearby


class Groups:
    """Disjoint sets of vertices."""

    def __init__(self, pieces: Iterable[Sequence[int]] = ()) -> None:
        self._parent = {vertex: piece[0] for piece in pieces for vertex in piece}

    def of(self, vertex: int) -> int:
        while (parent := self._parent.get(vertex, vertex)) != vertex:
            self._parent[vertex] = self._parent.get(parent, parent)
            vertex = self._parent[vertex]
        return vertex

    def join(self, a: int, b: int) -> bool:
        """False if they were together already."""
        a, b = self.of(a), self.of(b)
        self._parent[a] = b
        return a != b
