"""Ends that nearly meet, or overshoot a little."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gasbim.model.findings import info, warning
from gasbim.model.geometry import Point, angle_between_deg, dot, minus
from gasbim.model.language import say
from gasbim.topology.marks import Scene, place
from gasbim.topology.space import meeting, place_key
from gasbim.topology.web import Groups, Spot, Web

SLIP_M = 0.02  # a miss this small is a slip of the hand, in whatever direction
_SMALLEST_RING_M = 2.0
_MOST_LISTED = 20


@dataclass(frozen=True, slots=True)
class _Gap:
    width_m: float
    end: int
    spot: Spot
    other_end: int | None = None  # where the two ends make a corner, or go on in line
    corner_m: Point | None = None


def close_gaps(scene: Scene, *, wide: bool = False) -> None:
    """Wide gaps are closed last of all, only straight ahead or behind, and never to make a ring."""
    web, ends = scene.web, scene.free_ends()
    if wide:
        ends = [end for end in ends if not _is_tick(web, end, 2 * scene.reach_m)]
    reach_m, free = scene.reach_m if wide else scene.snap_m, set(ends)
    gaps = [gap for end in ends for gap in _gaps_at(web, end, free, reach_m, wide)]
    gaps.sort(key=lambda gap: (round(gap.width_m, 6), place_key(web.points[gap.end])))
    groups, closing = Groups(web.pieces()), []
    closed: set[int | None] = set()
    links: dict[int, list[int]] = {}
    for gap in gaps:
        edge = gap.spot.edge
        apart = groups.of(gap.end) != groups.of(edge.a)
        # An end that has met another may still have to meet a third, as at a tee of three loose lines.
        if apart or (not wide and gap.end not in closed and not _is_close_by(web, links, gap)):
            groups.join(gap.end, edge.a)
            closing.append(gap)
            closed.update((gap.end, gap.other_end))
            for vertex in (edge.a, edge.b):
                links.setdefault(gap.end, []).append(vertex)
                links.setdefault(vertex, []).append(gap.end)
    _report(scene, closing, wide)
    _close(web, closing)


def close_slips(scene: Scene) -> None:
    """Lines that have met each other a hair from the pipe that both were meant to meet."""
    web, pieces = scene.web, scene.web.pieces()
    if len(pieces) < 2:
        return
    groups, gaps = Groups(pieces), []
    for vertex in (vertex for piece in pieces for vertex in piece if _is_joint(web, vertex)):
        for spot in web.spots(web.points[vertex], min(scene.snap_m, 1.25 * SLIP_M)):
            if groups.join(vertex, spot.edge.a):
                gaps.append(_Gap(spot.distance_m, vertex, spot))
    _report(scene, gaps, wide=False)
    _close(web, gaps)


def _is_joint(web: Web, vertex: int) -> bool:
    first, *others = web.at[vertex]
    return first.run is not None and any(edge.run not in (None, first.run) for edge in others)


def _is_tick(web: Web, end: int, longest_m: float) -> bool:
    (edge,) = web.at[end]
    return web.degree(edge.beyond(end)) == 1 and web.span_m(edge) <= longest_m


def _gaps_at(web: Web, end: int, free: set[int], reach_m: float, wide: bool) -> Iterator[_Gap]:
    point, heading = web.points[end], web.heading(end)
    for spot in web.spots(point, reach_m):
        edge = spot.edge
        if end in (edge.a, edge.b):
            continue
        along = web.leaving(edge, edge.a)
        crossing = meeting(point, heading, spot.at_m, along)
        if crossing and math.dist(crossing, point) > 1.5 * reach_m:
            crossing = None
        tip = min((edge.a, edge.b), key=lambda vertex: math.dist(web.points[vertex], crossing or point))
        tip_m = web.points[tip]
        at_tip = tip in free and math.dist(tip_m, crossing or point) <= reach_m
        slip = spot.distance_m <= SLIP_M and not wide
        if at_tip and crossing:
            yield _Gap(spot.distance_m, end, spot, tip, crossing)
        elif at_tip and _go_on(web, end, tip, SLIP_M if wide else reach_m):
            yield _Gap(spot.distance_m, end, spot, tip)
        elif crossing and (aimed := web.spot(edge, crossing)).distance_m <= (SLIP_M if wide else reach_m):
            yield _Gap(spot.distance_m, end, aimed)
        elif slip or angle_between_deg(heading, minus(spot.at_m, point)) < (12 if wide else 50):
            yield _Gap(spot.distance_m, end, spot)


def _go_on(web: Web, end: int, other: int, aside_m: float) -> bool:
    """Two ends in line, that fall short of each other or overlap."""
    heading, across = web.heading(end), minus(web.points[other], web.points[end])
    in_line = dot(across, across) - dot(across, heading) ** 2 <= aside_m**2
    return in_line and dot(heading, web.heading(other)) < -0.9


def _is_close_by(web: Web, links: dict[int, list[int]], gap: _Gap) -> bool:
    """Whether the pipe already leads there by a short way, "
    "so that closing the gap would make no true ring."""
    target = (gap.spot.edge.a, gap.spot.edge.b)
    origin = web.points[gap.end]
    seen, queue = {gap.end}, [gap.end]
    for vertex in queue:
        if vertex in target:
            return True
        if math.dist(web.points[vertex], origin) <= _SMALLEST_RING_M / 4:
            onward = {*(edge.beyond(vertex) for edge in web.at[vertex]), *links.get(vertex, ())} - seen
            seen |= onward
            queue += onward
    return False


def _close(web: Web, gaps: Sequence[_Gap]) -> None:
    tees = [gap for gap in gaps if gap.other_end is None]
    for gap, vertex in zip(tees, web.cut([gap.spot for gap in tees]), strict=True):
        web.merge(gap.end, vertex)
    for gap in gaps:
        if gap.other_end is not None:
            end, other = sorted((web.current(gap.end), web.current(gap.other_end)), key=web.degree)
            if gap.corner_m and web.degree(other) == 1:
                web.move(other, gap.corner_m)
            web.merge(end, other)


def _report(scene: Scene, gaps: Sequence[_Gap], wide: bool) -> None:
    listed = sorted(gaps, key=lambda gap: -gap.width_m)[: None if wide else _MOST_LISTED]
    for gap in listed:
        point = scene.web.points[gap.end]
        message = say(
            "Two lines miss each other by {gap:.0f} mm at {at}, and were joined. "
            "If they are separate pipes, set a smaller [drawing] snap.",
            "Dos líneas quedan a {gap:.0f} mm en {at} y se han unido. "
            "Si son tuberías distintas, indique un [drawing] snap menor.",
            gap=gap.width_m * 1000,
            at=place(point),
        )
        refs = scene.web.at[gap.end][0].refs + gap.spot.edge.refs
        scene.findings.append((warning if wide else info)("gap-closed", message, point, dict.fromkeys(refs)))
    if len(gaps) > len(listed):
        message = say(
            "{count} more gaps, none wider than {gap:.0f} mm, were closed.",
            "Se han cerrado otros {count} huecos, ninguno mayor de {gap:.0f} mm.",
            count=len(gaps) - len(listed),
            gap=listed[-1].width_m * 1000,
        )
        scene.findings.append(info("gap-closed", message))
