"""Lines on the pipe layer that are not pipes: arrows, exploded symbols, and what sticks out past a joint."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

from gasbim.model.geometry import angle_between_deg
from gasbim.topology.marks import Mark, Scene
from gasbim.topology.space import hull, in_plan, middle, nearby_points
from gasbim.topology.web import Edge, Web
from gasbim.vocabulary import Role

_LONGEST_BARB_M = 0.45
_LONGEST_SHAFT_M = 1.2
_LONGEST_SIDE_M = 0.9  # of a symbol drawn with loose lines
_LARGEST_FIGURE_M = 0.65  # its radius


def remove_arrows(scene: Scene) -> None:
    web = scene.web
    barbs: dict[int, list[Edge]] = {}
    for end in web.ends():
        edge = web.at[end][0]
        if web.span_m(edge) <= _LONGEST_BARB_M:
            barbs.setdefault(edge.beyond(end), []).append(edge)
    parts = {tuple(round(c, 2) for c in mark.at_m) for mark in scene.marks if mark.is_node}
    for tip, edges in barbs.items():
        bare = [e for e in edges[:8] if tuple(round(c, 2) for c in web.points[e.beyond(tip)]) not in parts]
        for pair in combinations(bare, 2):
            if all(edge in web.edges for edge in pair) and _is_arrowhead(web, tip, *pair):
                web.remove(pair)
                _remove_shaft(web, tip)


def _is_arrowhead(web: Web, tip: int, first: Edge, second: Edge) -> bool:
    if not math.isclose(web.span_m(first), web.span_m(second), rel_tol=0.15):
        return False
    barbs = web.leaving(first, tip), web.leaving(second, tip)
    axes = [web.leaving(edge, tip) for edge in web.at[tip] if edge not in (first, second)]
    if not axes:
        return angle_between_deg(*barbs) < 80
    return angle_between_deg(*barbs) < 100 and any(
        all(4 < angle_between_deg(b, axis) < 55 for b in barbs) for axis in axes
    )


def _remove_shaft(web: Web, tip: int) -> None:
    """Of an arrow that is drawn beside the pipe."""
    if web.degree(tip) == 1:
        shaft = web.at[tip][0]
        if web.degree(shaft.beyond(tip)) == 1 and web.span_m(shaft) <= _LONGEST_SHAFT_M:
            web.remove([shaft])


def gather_figures(scene: Scene) -> None:
    """A small closed figure is a symbol with no name: a valve's bow tie, a meter's box, a solid arrow."""
    web = scene.web
    figures = list(_rings(web, {edge for edge in web.edges if web.span_m(edge) <= _LONGEST_SIDE_M}))
    parts = [mark for mark in scene.marks if mark.is_node] if figures else []
    nearby = nearby_points(mark.at_m for mark in parts)
    for edges in figures:
        vertices = sorted({vertex for edge in edges for vertex in (edge.a, edge.b)})
        points = [web.points[vertex] for vertex in vertices]
        centre = middle(points, points[0][2])
        radius_m = max(math.dist(centre, point) for point in points)
        refs = tuple(sorted({ref for edge in edges for ref in edge.refs}))
        mark = Mark(centre, Role.UNKNOWN, refs=refs, handles=refs, outline_m=hull(points), radius_m=radius_m)
        # A by-pass round a regulator is small too, but it has its valves on it.
        on_it = (parts[index].at_m for index in nearby.around(centre, radius_m, radius_m))
        if radius_m > _LARGEST_FIGURE_M or any(
            web.spot(e, p).distance_m < 0.01 for p in on_it for e in edges
        ):
            continue
        scene.marks.append(mark)
        _replace_by_centre(web, edges, vertices, mark)


def _replace_by_centre(web: Web, edges: Sequence[Edge], vertices: Sequence[int], mark: Mark) -> None:
    web.remove(edges)
    reaching = [vertex for vertex in vertices if web.at[vertex]]
    if len(reaching) == 1 and web.degree(reaching[0]) > 1:
        mark.vertex = reaching[0]
    elif reaching:
        at_centre = (vertex for vertex in reaching if in_plan(web.points[vertex], mark.at_m) < 0.005)
        mark.vertex = next(at_centre, None)
        if mark.vertex is None:
            mark.vertex = web.add_vertex(mark.at_m)
        for vertex in reaching:
            web.add(Edge(vertex, mark.vertex))


def _rings(web: Web, edges: set[Edge]) -> Iterator[list[Edge]]:
    """The groups of those edges that lie on closed figures."""
    left = edges - bridges(web, edges)
    for first in [edge for edge in web.edges if edge in left]:
        if first in left:
            left.remove(first)
            group = [first]
            for edge in group:
                onward = [other for other in web.edges_of((edge.a, edge.b)) if other in left]
                left.difference_update(onward)
                group += onward
            yield group


def bridges(web: Web, edges: set[Edge]) -> set[Edge]:
    """Those of the edges that lie on no ring among them (Tarjan, 1974)."""
    order: dict[int, int] = {}
    low: dict[int, int] = {}
    found = set()
    for first in (edge.a for edge in edges):
        if first in order:
            continue
        order[first] = low[first] = len(order)
        stack: list[tuple[int, Edge | None, Iterator[Edge]]] = [(first, None, iter(web.at[first]))]
        while stack:
            vertex, came_by, onward = stack[-1]
            edge = next((edge for edge in onward if edge is not came_by and edge in edges), None)
            if edge is None:
                stack.pop()
                if came_by:
                    parent = came_by.beyond(vertex)
                    low[parent] = min(low[parent], low[vertex])
                    if low[vertex] > order[parent]:
                        found.add(came_by)
            elif (other := edge.beyond(vertex)) in order:
                low[vertex] = min(low[vertex], order[other])
            else:
                order[other] = low[other] = len(order)
                stack.append((other, edge, iter(web.at[other])))
    return found


def trim_stubs(scene: Scene, longest_m: float) -> None:
    """A line that goes on a little past a tee, or through a symbol to its far side."""
    web, held = scene.web, scene.held()
    stubs = []
    for end in scene.free_ends():
        chain = web.follow(end, web.at[end][0], held.__contains__)
        root, length_m = chain.vertices[-1], sum(map(web.span_m, chain.edges))
        covered = any(
            mark.is_node
            and mark.outside_m(web.points[end]) <= scene.snap_m
            and length_m <= mark.radius_m + scene.snap_m
            for mark in held.get(root, ())
        )
        if covered or (length_m <= longest_m and web.degree(root) > 2):
            stubs.append((length_m, root, chain.edges))
    for _, root, edges in sorted(stubs, key=lambda stub: stub[0]):
        if web.degree(root) > (1 if root in held else 2):
            web.remove(edges)
