"""From the rooted web to named nodes and sections."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, product

from gasbim.model.geometry import Path, Point, along, angle_between_deg, minus
from gasbim.model.network import Node, Section
from gasbim.model.parts import JUNCTION, DrawnPipe
from gasbim.model.sketch import GivenPipe
from gasbim.topology.fittings import with_fittings
from gasbim.topology.flow import Links
from gasbim.topology.marks import Scene
from gasbim.topology.rooting import Rooted
from gasbim.topology.sizes import completed, differ, rough_bore_mm
from gasbim.topology.space import place_key
from gasbim.topology.web import Chain, Edge


def letters() -> Iterator[str]:
    """A to Z, then AA, AB and so on. On a drawing an I looks like a pipe, and an O like a riser."""
    for size in count(1):
        yield from map("".join, product("ABCDEFGHJKLMNPQRSTUVWXYZ", repeat=size))


def _given(edge: Edge) -> GivenPipe | None:
    return edge.run.given if edge.run else None


def _chains(scene: Scene, rooted: Rooted, by_size: bool) -> list[Chain]:
    web = scene.web
    matter = {*rooted.part_at, *rooted.starts, *scene.kept_joints}
    for chain in web.chains(matter.__contains__):
        pipe, given = chain.edges[0].pipe, _given(chain.edges[0])
        for vertex, edge in zip(chain.vertices[1:], chain.edges[1:], strict=False):
            if differ(pipe, edge.pipe, by_size=by_size) or (given and _given(edge) not in (None, given)):
                matter.add(vertex)
                pipe = given = None
            pipe, given = completed(edge.pipe, pipe), _given(edge) or given
    chains = [chain for chain in web.chains(matter.__contains__) if chain.vertices[0] in rooted.place_m]
    # A section is known by its two nodes, so each of two ways between them needs one more.
    ways = Counter(frozenset((chain.vertices[0], chain.vertices[-1])) for chain in chains)
    for chain in chains:
        ends, inner = frozenset((chain.vertices[0], chain.vertices[-1])), chain.vertices[1:-1]
        if inner and (ways[ends] > 1 or len(ends) == 1):
            inner.sort(key=lambda vertex: place_key(web.points[vertex]))
            matter.update((inner[0], inner[-1]) if len(ends) == 1 else inner[-1:])
    return [chain for chain in web.chains(matter.__contains__) if chain.vertices[0] in rooted.place_m]


def _in_flow_order(scene: Scene, rooted: Rooted, chains: Sequence[Chain]) -> Iterator[Chain]:
    """Depth first, and at each tee the longest way first."""
    web = scene.web
    links = Links([(chain.vertices[0], chain.vertices[-1]) for chain in chains])
    lengths_m = [sum(map(web.length_m, chain.edges)) for chain in chains]
    beyond_m = dict.fromkeys(links.at, 0.0)
    ranks = links.ranks(rooted.starts, lengths_m)
    for vertex in reversed(ranks):
        others = {index: links.beyond(index, vertex) for index in links.at[vertex]}
        far_m = {index: lengths_m[index] + beyond_m[other] for index, other in others.items()}
        keys = {i: (-round(far_m[i], 3), place_key(web.points[other])) for i, other in others.items()}
        links.at[vertex].sort(key=keys.__getitem__)
        beyond_m[vertex] = max((far_m[i] for i in others if ranks[others[i]] > ranks[vertex]), default=0.0)
    for index, start, _ in links.downstream(rooted.starts, lengths_m):
        chain = chains[index]
        yield chain if chain.vertices[0] == start else Chain(chain.vertices[::-1], chain.edges[::-1])


def build_sections(scene: Scene, rooted: Rooted, by_size: bool) -> tuple[dict[int, Node], list[Section]]:
    """The nodes by vertex, in flow order."""
    names = letters()
    nodes: dict[int, Node] = {}
    sections = []
    for chain in _in_flow_order(scene, rooted, _chains(scene, rooted, by_size)):
        start, end = chain.vertices[0], chain.vertices[-1]
        for vertex in (start, end):
            if vertex not in nodes:
                mark = rooted.part_at.get(vertex)
                part, refs = (mark.part, mark.refs) if mark else (JUNCTION, ())
                nodes[vertex] = Node(
                    next(names), part, rooted.place_m[vertex], scene.web.points[vertex], refs
                )
        sections.append(_section(scene, chain, nodes[start], nodes[end]))
    return nodes, list(with_fittings({node.name: node for node in nodes.values()}, sections))


def _section(scene: Scene, chain: Chain, start: Node, end: Node) -> Section:
    web, first = scene.web, chain.vertices[0]
    points = [start.at_m or web.points[first]]
    for vertex, edge in zip(chain.vertices, chain.edges, strict=False):
        points.append(along(points[-1], web.step_m(edge, vertex)))
    rise_m = round(points[-1][2] - points[0][2], 9)
    points[-1] = end.at_m or points[-1]
    section = Section(
        start.name,
        end.name,
        length_m=round(sum(map(web.length_m, chain.edges)), 9),
        rise_m=rise_m + 0.0,
        drawn=_drawn(scene, chain),
        buried=any(edge.buried for edge in chain.edges),
        path_m=_straightened(points),
        traces_m=tuple(_traces(scene, chain)),
        refs=tuple(dict.fromkeys(ref for edge in chain.edges for ref in edge.refs)),
    )
    given = next(filter(None, map(_given, chain.edges)), None)
    return _as_given(section, given) if given else section


def _straightened(points: Sequence[Point]) -> Path:
    """Without the points that lie on a straight line."""
    kept = [points[0]]
    for point in points[1:]:
        if math.dist(point, kept[-1]) < 1e-7:
            continue
        if len(kept) > 1 and angle_between_deg(minus(kept[-1], kept[-2]), minus(point, kept[-1])) < 0.01:
            kept.pop()
        kept.append(point)
    return tuple(kept) if len(kept) > 1 else (points[0], points[-1])


def _traces(scene: Scene, chain: Chain) -> Iterator[Path]:
    points = [scene.web.points[chain.vertices[0]]]
    for vertex, edge in zip(chain.vertices[1:], chain.edges, strict=True):
        if edge.between_plans:
            yield _trace(points)
            points = []
        points.append(scene.web.points[vertex])
    yield _trace(points)


def _trace(points: Sequence[Point]) -> Path:
    path = _straightened(points)
    return path[:1] if len(path) == 2 and path[0] == path[1] else path


def _drawn(scene: Scene, chain: Chain) -> DrawnPipe | None:
    """Of several sizes, the smallest. A valve's thread size stands in where the pipe has none."""
    pipes = sorted((edge.pipe for edge in chain.edges if edge.pipe), key=rough_bore_mm)
    drawn = None
    for pipe in pipes:
        drawn = completed(drawn, pipe)
    return drawn or scene.valve_sizes.get(chain.vertices[-1]) or scene.valve_sizes.get(chain.vertices[0])


def _as_given(section: Section, given: GivenPipe) -> Section:
    return replace(
        section,
        length_m=section.length_m if given.length_m is None else given.length_m,
        rise_m=section.rise_m if given.rise_m is None else given.rise_m,
        equivalent_length_m=given.equivalent_length_m,
        material=given.material,
        size=given.size,
        min_size=given.min_size,
        fittings=dict(given.fittings),
        outdoors=given.outdoors,
        buried=given.buried,
        welded=given.welded,
    )
