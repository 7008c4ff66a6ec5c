"""Pipes that pass over one another, though a line ends at the crossing."""

import math

from gasbim.model.findings import info, warning
from gasbim.model.geometry import angle_between_deg, between, minus
from gasbim.model.language import say
from gasbim.model.parts import SOURCES
from gasbim.topology.gaps import SLIP_M
from gasbim.topology.marks import Scene, place
from gasbim.topology.space import nearby_points, skew_deg
from gasbim.topology.web import Edge, Groups, Web

_WIDEST_BREAK_M = 0.4


def bridge_breaks(scene: Scene) -> None:
    """A line that is broken where it passes under another goes on; it does not join the other."""
    web, ends = scene.web, scene.free_ends()
    nearby = nearby_points(web.points[end] for end in ends)
    breaks = []
    for end in ends:
        for other in (ends[i] for i in nearby.around(web.points[end], _WIDEST_BREAK_M, SLIP_M)):
            width_m = math.dist(web.points[end], web.points[other])
            if end < other and 2 * SLIP_M < width_m <= _WIDEST_BREAK_M and face(web, end, other):
                centre = between(web.points[end], web.points[other], 0.5)
                crossed = (spot.edge for spot in web.spots(centre, width_m / 4))
                if any(skew_deg(web.leaving(edge, edge.a), web.heading(end)) > 20 for edge in crossed):
                    breaks.append((width_m, end, other, centre))
    for _, end, other, centre in sorted(breaks):
        if web.degree(end) == web.degree(other) == 1:
            web.add(Edge(end, other))
            message = say(
                "The line that is broken at {at} was taken to pass the other pipe without joining it.",
                "Se ha supuesto que la línea interrumpida en {at} cruza la otra tubería sin unirse a ella.",
                at=place(centre),
            )
            scene.findings.append(info("assumed-crossing", message, centre))


def face(web: Web, end: int, other: int) -> bool:
    """Whether each of two ends points at the other."""
    across = minus(web.points[other], web.points[end])
    return (
        angle_between_deg(web.heading(end), across) < 12
        and angle_between_deg(web.heading(other), across) > 168
    )


def uncross(scene: Scene) -> None:
    """Four lines that meet in an X are a cross fitting only where one of the two ways has no other feed."""
    web, held = scene.web, scene.held()
    halves = []
    for vertex in [v for v, edges in enumerate(web.at) if len(edges) == 4 and v not in held]:
        if way := _straight_way(web, vertex):
            halves.append((vertex, web.add_vertex(web.points[vertex])))
            for edge in way:
                web.reattach(edge, *halves[-1])
    groups = Groups(web.pieces() if halves else ())
    fed = {groups.of(v) for v, marks in held.items() if any(mark.kind in SOURCES for mark in marks)}
    for vertex, twin in halves:
        sides = {groups.of(vertex), groups.of(twin)}
        if len(sides) == 2 and not sides <= fed:
            groups.join(vertex, twin)
            fed.update([groups.of(twin)] if sides & fed else ())
            web.merge(twin, vertex)
        else:
            message = say(
                "The lines that meet in an X at {at} were taken to cross without joining, "
                "as each has its own feed. "
                "If they do join, put a node symbol there.",
                "Se ha supuesto que las líneas que forman una X en {at} se cruzan sin unirse, "
                "pues cada una tiene "
                "su alimentación. Si se unen, ponga allí un símbolo de nudo.",
                at=place(web.points[vertex]),
            )
            scene.findings.append(warning("assumed-crossing", message, web.points[vertex]))


def _straight_way(web: Web, vertex: int) -> list[Edge]:
    """One of its two ways, if both go straight on at one height."""
    first, *others = web.at[vertex]
    ways = {edge: web.leaving(edge, vertex) for edge in web.at[vertex]}
    others.sort(key=lambda edge: angle_between_deg(ways[first], ways[edge]))
    straight = (
        min(
            angle_between_deg(ways[first], ways[others[2]]),
            angle_between_deg(ways[others[0]], ways[others[1]]),
        )
        > 170
    )
    return others[:2] if straight and all(abs(way[2]) < 0.1 for way in ways.values()) else []
