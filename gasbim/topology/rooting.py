"""Turning the web to face the flow: each part on a vertex of its own, "
"and every vertex placed in the building."""

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gasbim.model.geometry import Point, along
from gasbim.model.parts import Kind
from gasbim.topology.marks import Mark, Scene
from gasbim.topology.web import Edge, Web

_ORDER = (Kind.SUPPLY, Kind.CYLINDERS, Kind.TANK, Kind.VALVE, Kind.REGULATOR, Kind.METER)  # then the loads
_NO_STEP: Point = (0.0, 0.0, 0.0)


@dataclass(slots=True)
class Rooted:
    starts: list[int]
    part_at: dict[int, Mark] = field(default_factory=dict)
    place_m: dict[int, Point] = field(default_factory=dict)  # in the building


def feeders(web: Web, starts: Sequence[int]) -> dict[int, Edge | None]:
    """For each vertex, from the nearest to the farthest, the last edge of the shortest way to it."""
    fed: dict[int, Edge | None] = {}
    queue: list[tuple[float, int, int, Edge | None]] = [(0.0, -start - 1, start, None) for start in starts]
    heapq.heapify(queue)
    pushed = 0
    while queue:
        distance_m, _, vertex, came_by = heapq.heappop(queue)
        if vertex not in fed:
            fed[vertex] = came_by
            for edge in web.at[vertex]:
                if (other := edge.beyond(vertex)) not in fed:
                    pushed += 1
                    heapq.heappush(queue, (distance_m + web.length_m(edge), pushed, other, edge))
    return fed


def root_web(scene: Scene, starts: Sequence[Mark], origins_m: Mapping[int, Point]) -> Rooted:
    """`origins_m` places in the building each start that is not where it is drawn."""
    web, held = scene.web, scene.held()
    rooted = Rooted([mark.vertex for mark in starts if mark.vertex is not None])
    for vertex, feeder in feeders(web, rooted.starts).items():
        parts = [mark for mark in held.get(vertex, ()) if mark.is_node]
        if parts or vertex in scene.rises_m:
            parts.sort(
                key=lambda mark: (mark not in starts, _ORDER.index(mark.kind) if mark.kind in _ORDER else 9)
            )
            _spread_out(web, rooted, vertex, feeder, parts, scene.rises_m.get(vertex, []))
    for vertex, feeder in feeders(web, rooted.starts).items():
        if feeder is None:
            rooted.place_m[vertex] = origins_m.get(vertex, web.points[vertex])
        else:
            before = feeder.beyond(vertex)
            as_drawn = feeder.step_m is None and rooted.place_m[before] == web.points[before]
            rooted.place_m[vertex] = (
                web.points[vertex] if as_drawn else along(rooted.place_m[before], web.step_m(feeder, before))
            )
    return rooted


def _spread_out(
    web: Web,
    rooted: Rooted,
    vertex: int,
    feeder: Edge | None,
    parts: Sequence[Mark],
    rises_m: Sequence[float],
) -> None:
    """One vertex becomes a row of them. A vertical leg comes after the devices there, "
    "and before the loads."""
    devices = [mark for mark in parts if mark.kind in _ORDER]
    row: list[Mark | float] = [*devices, *rises_m, *(mark for mark in parts if mark not in devices)]
    onward = [edge for edge in web.at[vertex] if edge is not feeder and not (feeder and edge.between_plans)]
    like = feeder or next(iter(onward), None)
    last = vertex
    for item in row:
        if (
            not isinstance(item, Mark)
            or last in rooted.part_at
            or (last == vertex and _passes_riser(web, vertex, feeder))
        ):
            step_m = _NO_STEP if isinstance(item, Mark) else (0.0, 0.0, item)
            before, last = last, web.add_vertex(web.points[vertex])
            web.add(Edge(before, last, step_m=step_m, pipe=like.pipe if like and any(step_m) else None))
        if isinstance(item, Mark):
            rooted.part_at[last] = item
    if last != vertex:
        for edge in onward:
            web.reattach(edge, vertex, last)


def _passes_riser(web: Web, vertex: int, feeder: Edge | None) -> bool:
    """A meter drawn on a riser serves its own storey, not those above."""
    return (
        feeder is not None
        and feeder.between_plans
        and any(e.between_plans and e is not feeder for e in web.at[vertex])
    )
