"""The axis of a pipe that is only a mesh."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise
from typing import NamedTuple

import numpy as np

from gasbim.formats.ifc.read.shapes import Mesh, corners
from gasbim.formats.ifc.read.vectors import nearest_on, unit
from gasbim.model.geometry import Point, between, cross, dot, minus

_MOST_NEIGHBOURS = 12
_MOST_SLICES = 400
_MOST_TRIES = 100

Graph = Mapping[Point, Collection[Point]]


class Tube(NamedTuple):
    axis: list[Point]
    radius: float
    exact: bool  # it was followed ring by ring


def tubes(mesh: Mesh) -> Iterator[Tube]:
    """One for each separate part of the mesh."""
    graph = _graph(mesh)
    left = dict.fromkeys(graph)
    while left:
        layers = _layers(graph, [next(iter(left))])
        vertices = [vertex for layer in layers for vertex in layer]
        for vertex in vertices:
            del left[vertex]
        ring = _end_ring(graph, vertices[::-1])
        yield (ring and (_ring_by_ring(graph, ring) or _sliced(graph, ring))) or _straight(vertices)


def _graph(mesh: Mesh) -> Graph:
    """Faces often have vertices of their own, so equal ones are merged."""
    vertices, faces = mesh
    digits = 7 - math.ceil(math.log10(math.dist(*corners(vertices))))
    merged = [(round(x, digits), round(y, digits), round(z, digits)) for x, y, z in vertices]
    graph: dict[Point, dict[Point, None]] = defaultdict(dict)
    for face in faces:
        for a, b in pairwise(merged[index] for index in (*face, face[0])):
            if a != b:
                graph[a][b] = graph[b][a] = None
    return graph


def _layers(graph: Graph, first: Sequence[Point]) -> list[list[Point]]:
    layers, seen = [list(first)], set(first)
    while layer := list(dict.fromkeys(b for a in layers[-1] for b in graph[a] if b not in seen)):
        seen.update(layer)
        layers.append(layer)
    return layers


def _distances(graph: Graph, first: Sequence[Point]) -> dict[Point, float]:
    distances: dict[Point, float] = {}
    waiting = sorted((0.0, vertex) for vertex in first)
    while waiting:
        distance, vertex = heapq.heappop(waiting)
        if vertex not in distances:
            distances[vertex] = distance
            for other in graph[vertex]:
                heapq.heappush(waiting, (distance + math.dist(vertex, other), other))
    return distances


def _circle(ring: Sequence[Point]) -> tuple[Point, float, float]:
    """The centre, the outer radius, and how round the ring is, from 0 to 1."""
    x, y, z = (math.fsum(numbers) / len(ring) for numbers in zip(*ring, strict=True))
    radii = sorted(math.dist(vertex, (x, y, z)) for vertex in ring)
    # A cap may have a vertex at its centre.
    return (x, y, z), radii[-1], radii[min(1, len(radii) - 1)] / (radii[-1] or 1.0)


def _end_ring(graph: Graph, likeliest_first: Sequence[Point]) -> list[Point] | None:
    """Every ring of a bend is flat and round too, but has the tube on both its sides."""
    tried: set[Point] = set()
    for start in islice((vertex for vertex in likeliest_first if vertex not in tried), _MOST_TRIES):
        if ring := _ring_at(graph, start):
            tried.update(ring)
            centre = _circle(ring)[0]
            normal = max(
                (cross(minus(start, centre), minus(v, centre)) for v in ring), key=lambda n: dot(n, n)
            )
            beside = {other for vertex in ring for other in graph[vertex]}.difference(ring)
            if len({dot(minus(other, centre), normal) > 0 for other in beside}) == 1:
                return ring
    return None


def _ring_at(graph: Graph, start: Point) -> list[Point] | None:
    """Of the flat patches at a vertex, the round one with most vertices."""
    neighbours = sorted(graph[start], key=lambda other: math.dist(start, other))[:_MOST_NEIGHBOURS]
    best: list[Point] = []
    for a, b in combinations(neighbours, 2):
        normal = cross(unit(minus(a, start)), unit(minus(b, start)))
        if dot(normal, normal) > 1e-4 and not (a in best and b in best):
            patch = _flat_patch(graph, start, unit(normal))
            if len(patch) > len(best) and _circle(patch)[2] > 0.5:
                best = patch
    return best if len(best) > 4 else None


def _flat_patch(graph: Graph, start: Point, normal: Point) -> list[Point]:
    patch, seen = [start], {start}
    for vertex in patch:
        for other in graph[vertex]:
            offset = minus(other, start)
            if other not in seen and abs(dot(offset, normal)) <= 0.004 * math.hypot(*offset):
                seen.add(other)
                patch.append(other)
    return patch


def _ring_by_ring(graph: Graph, ring: Sequence[Point]) -> Tube | None:
    layers = _layers(graph, ring)
    if len(layers[-1]) == 1:  # the centre of the far cap
        layers.pop()
    circles = [_circle(layer) for layer in layers]
    radius = min(radius for _, radius, _ in circles)
    if len(layers) < 2 or any(each > 1.6 * radius or roundness < 0.5 for _, each, roundness in circles):
        return None
    return Tube(_simplified([centre for centre, _, _ in circles], radius / 50), radius, True)


def _sliced(graph: Graph, ring: Sequence[Point]) -> Tube | None:
    """For a mesh with no rings: the middle of each cut at one distance, over the surface, from its end."""
    centre, radius, _ = _circle(ring)
    distances = _distances(graph, ring)
    farthest = next(reversed(distances))
    far_ring = _end_ring(graph, [vertex for vertex in reversed(distances) if vertex not in ring])
    if not far_ring or not distances[farthest]:
        return None
    step = max(radius, distances[farthest] / _MOST_SLICES)
    cuts = defaultdict(list)
    for a, near in distances.items():
        for b in graph[a]:
            for level in range(math.floor(near / step) + 1, math.floor(distances[b] / step) + 1):
                cuts[level].append(between(a, b, (level * step - near) / (distances[b] - near)))
    last = min(distances[vertex] for vertex in far_ring) / step - 1
    middles = [between(*corners(cuts[level]), 0.5) for level in sorted(cuts) if level < last]
    return Tube(_simplified([centre, *middles, _circle(far_ring)[0]], radius / 4), radius, False)


def _straight(vertices: Sequence[Point]) -> Tube:
    """The last resort: along the direction in which the mesh is longest."""
    points = np.array(vertices)
    mean = points.mean(axis=0)
    directions = np.linalg.eigh((points - mean).T @ (points - mean))[1]
    local = (points - mean) @ directions
    least, greatest = local.min(axis=0), local.max(axis=0)
    middle = (least + greatest) / 2
    ends = [mean + directions @ (middle[0], middle[1], end[2]) for end in (least, greatest)]
    return Tube([tuple(end.tolist()) for end in ends], float(greatest[0] - least[0]) / 2, False)


def _simplified(points: Sequence[Point], tolerance: float) -> list[Point]:
    """Douglas and Peucker's method; shapely's knows nothing of heights."""
    kept, spans = {0, len(points) - 1}, [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        a, b = points[first], points[last]
        offsets = (
            (math.dist(points[index], a if a == b else nearest_on(points[index], a, b)), index)
            for index in range(first + 1, last)
        )
        offset, index = max(offsets, default=(0.0, first))
        if offset > tolerance:
            kept.add(index)
            spans += [(first, index), (index, last)]
    return [points[index] for index in sorted(kept)]
