"""The materials and sizes that the drawing already gives its pipes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from gasbim.model.geometry import angle_between_deg, between, dot, minus
from gasbim.model.parts import DrawnPipe, Kind
from gasbim.topology.beside import edges_beside
from gasbim.topology.marks import Mark, Scene
from gasbim.topology.space import nearby_points
from gasbim.topology.texts import Text
from gasbim.topology.web import Chain, Edge, Spot
from gasbim.vocabulary import Role

_MM_PER_INCH = 25.4


def material_of(pipe: DrawnPipe | None) -> object:
    return pipe and (pipe.family or pipe.material)


def size_of(pipe: DrawnPipe | None) -> object:
    if pipe is None or not pipe.has_size:
        return None
    return pipe.size or (pipe.bore_mm, pipe.outside_mm, pipe.inches, pipe.nominal_mm, pipe.diameter_mm)


def rough_bore_mm(pipe: DrawnPipe) -> float:
    given = (
        pipe.bore_mm,
        pipe.nominal_mm,
        pipe.inches and pipe.inches * _MM_PER_INCH,
        pipe.diameter_mm,
        pipe.outside_mm,
    )
    return next(filter(None, given), float("inf"))


def completed(pipe: DrawnPipe | None, other: DrawnPipe | None) -> DrawnPipe | None:
    """With the other's material, if it has none; and its size, if it has none and the materials agree."""
    if pipe is None or other is None:
        return pipe or other
    if pipe.has_size and not material_of(pipe) and material_of(other):
        text = pipe.text if other.has_size else f"{other.text} {pipe.text}"
        return replace(pipe, text=text, family=other.family, material=other.material)
    if not pipe.has_size and other.has_size and material_of(other) in (None, material_of(pipe)):
        return completed(other, pipe)
    return pipe


def read_sizes(scene: Scene, texts: Sequence[Text]) -> None:
    valves = [mark for mark in scene.marks if mark.kind is Kind.VALVE and mark.vertex is not None]
    nearby = nearby_points(valve.at_m for valve in valves)
    found: list[tuple[DrawnPipe, Spot]] = []
    for text in texts:
        pipe = None if text.reading.part.kind else scene.vocabulary.pipe_named(text.words)
        if text.note in scene.riser_notes or (pipe and text.reading.role is Role.RISER):
            _size_riser(scene, text, pipe)
            continue
        buried = scene.vocabulary.says("buried", text.words) and not text.reading.part.kind
        spot = next((spot for _, spot in edges_beside(scene.web, text)), None) if pipe or buried else None
        if spot and buried:
            spot.edge.buried = True
        if spot and pipe:
            near = (
                valves[index] for index in nearby.around(text.centre_m, 0.5, 0.05 if text.at_m[2] else None)
            )
            valve = next((valve for valve in near if _is_its_label(valve, text, spot, pipe)), None)
            if valve and valve.vertex is not None:
                scene.valve_sizes[valve.vertex] = pipe
            else:
                found.append((pipe, spot))
    _write_on_edges(scene, found)
    for edge in scene.web.edges:
        if edge.run and edge.run.layer:
            edge.buried |= scene.vocabulary.says("buried", edge.run.layer)


def _is_its_label(valve: Mark, text: Text, spot: Spot, pipe: DrawnPipe) -> bool:
    """A thread size, centred on a valve."""
    threaded = not pipe.family and (pipe.inches or pipe.nominal_mm)
    centred = abs(dot(minus(valve.at_m, text.centre_m), text.along)) <= valve.radius_m / 2
    beside = text.gap_m(valve.at_m) <= valve.radius_m + text.height_m
    return bool(threaded) and centred and beside and abs(valve.at_m[2] - spot.at_m[2]) < 0.05


def _size_riser(scene: Scene, text: Text, pipe: DrawnPipe | None) -> None:
    """ "M1 Ø28" sizes the riser from that plan up; on the top plan, the one that arrives."""
    web = scene.web
    spots = web.spots_in_plan(text.centre_m, text.radius_m + 2.0) if pipe else []
    stops = [
        v for spot in spots for v in (spot.edge.a, spot.edge.b) if any(e.between_plans for e in web.at[v])
    ]
    if stops:
        stop = min(stops, key=lambda vertex: text.cost_m(web.points[vertex]))
        for edge in web.at[stop]:
            if edge.between_plans and (edge.a == stop or edge.pipe is None):
                edge.pipe = pipe


def _write_on_edges(scene: Scene, found: Sequence[tuple[DrawnPipe, Spot]]) -> None:
    """A line with two sizes written along it changes size half way between them."""
    web = scene.web
    by_edge: dict[Edge, list[tuple[float, DrawnPipe]]] = defaultdict(list)
    for pipe, spot in found:
        by_edge[spot.edge].append((spot.share, pipe))
    for edge, labels in by_edge.items():
        stretches = list(_stretches(sorted(labels, key=lambda label: label[0])))
        a, b = web.points[edge.a], web.points[edge.b]
        shares = [(before[0] + after[0]) / 2 for before, after in pairwise(stretches)]
        vertices = [edge.a, *web.cut([Spot(edge, s, between(a, b, s)) for s in shares]), edge.b]
        for (start, end), (_, pipe) in zip(pairwise(vertices), stretches, strict=True):
            for part in web.at[start]:
                if part.beyond(start) == end:
                    part.pipe = completed(pipe, part.pipe)


def _stretches(labels: Sequence[tuple[float, DrawnPipe]]) -> Iterator[tuple[float, DrawnPipe]]:
    share, pipe = labels[0]
    for other_share, other in labels[1:]:
        if differ(pipe, other, by_size=True):
            yield share, pipe
            share, pipe = other_share, other
        else:
            pipe = completed(pipe, other) or pipe
    yield share, pipe


def differ(a: DrawnPipe | None, b: DrawnPipe | None, *, by_size: bool) -> bool:
    materials, sizes = (material_of(a), material_of(b)), (size_of(a), size_of(b))
    if all(materials) and materials[0] != materials[1]:
        return True
    return by_size and all(sizes) and sizes[0] != sizes[1]


def spread_sizes(scene: Scene) -> None:
    """A label holds from tee to tee, and as far as the next label: "
    "it changes at a part or a corner between."""
    web, held = scene.web, scene.held()
    stops = {v for v, marks in held.items() if any(m.is_node and m.kind is not Kind.VALVE for m in marks)}
    for chain in web.chains(stops.__contains__):
        _spread(scene, chain, held)
        for _, alike in groupby(chain.edges, key=lambda edge: material_of(edge.pipe)):
            edges = list(alike)
            buried = any(edge.buried for edge in edges)
            for edge in edges:
                edge.buried = buried
    for chain in web.chains(lambda _: False):
        if not all(edge.pipe for edge in chain.edges):
            _spread(scene, chain, held)
    for edge in web.edges:
        if (
            edge.run
            and edge.run.layer
            and not edge.run.pipe
            and (named := scene.vocabulary.pipe_named(edge.run.layer))
        ):
            edge.pipe = completed(edge.pipe, named)


def _spread(scene: Scene, chain: Chain, held: dict[int, list[Mark]]) -> None:
    edges = chain.edges
    labelled = [index for index, edge in enumerate(edges) if edge.pipe]
    if not labelled:
        return
    changes = [0]
    pipes = [edges[labelled[0]].pipe]
    for before, after in pairwise(labelled):
        if differ(pipes[-1], edges[after].pipe, by_size=True):
            changes.append(max(range(before + 1, after + 1), key=lambda i: _fitness(scene, chain, i, held)))
            pipes.append(edges[after].pipe)
        else:
            pipes[-1] = completed(pipes[-1], edges[after].pipe)
    for (start, end), pipe in zip(pairwise([*changes, len(edges)]), pipes, strict=True):
        for edge in edges[start:end]:
            edge.pipe = pipe


def _fitness(scene: Scene, chain: Chain, index: int, held: dict[int, list[Mark]]) -> tuple[bool, bool]:
    """Of a vertex, as the place where the pipe changes."""
    vertex = chain.vertices[index]
    ways = (scene.web.leaving(edge, vertex) for edge in chain.edges[index - 1 : index + 1])
    return any(mark.is_node for mark in held.get(vertex, ())), angle_between_deg(*ways) < 150
