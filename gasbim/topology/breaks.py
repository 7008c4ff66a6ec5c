"""Lines that are broken on purpose: for a text, for a device that is only named, "
"or for a change of height."""

import math
from collections.abc import Sequence

from gasbim.model.findings import info, warning
from gasbim.model.geometry import between
from gasbim.model.language import say
from gasbim.model.parts import LOADS, SOURCES, Kind
from gasbim.topology.crossings import face
from gasbim.topology.marks import IN_LINE, Scene, place
from gasbim.topology.space import in_plan, nearby_points
from gasbim.topology.texts import Text
from gasbim.topology.web import Edge, Groups, Spot

_WIDEST_DEVICE_M = 1.0
_WIDEST_TEXT_M = 2.5
_HIGHEST_STEP_M = 6.0


def join_through_texts(scene: Scene, texts: Sequence[Text]) -> None:
    """As in ——— GAS ———."""
    web, ends = scene.web, scene.free_ends()
    inside = [t for t in texts if t.radius_m and t.reading.part.kind not in LOADS | SOURCES | {Kind.CAP}]
    nearby_ends = nearby_points(web.points[end] for end in ends)
    nearby_texts = nearby_points((t.centre_m for t in inside), (t.radius_m for t in inside))
    for end in ends:
        others = (ends[index] for index in nearby_ends.around(web.points[end], _WIDEST_TEXT_M, 0.05))
        for other in (other for other in others if other > end and web.degree(end) == web.degree(other) == 1):
            a, b = web.points[end], web.points[other]
            centre = between(a, b, 0.5)
            near = (
                (inside[i] for i in nearby_texts.around(centre, 0.0, 0.05)) if face(web, end, other) else ()
            )
            text = next(
                (t for t in near if max(t.gap_m(a), t.gap_m(b)) <= 2 * t.height_m and not t.gap_m(centre)),
                None,
            )
            if text:
                web.add(Edge(end, other))
                message = say(
                    "The line that is broken for '{text}' at {at} was taken to go on.",
                    "Se ha supuesto que la línea interrumpida por '{text}' en {at} continúa.",
                    text=text.one_line,
                    at=place(centre),
                )
                scene.findings.append(info("gap-closed", message, centre, text.refs))


def join_through_devices(scene: Scene) -> None:
    """A device whose symbol is on another layer, or exploded, is known only by its label."""
    web, held = scene.web, scene.held()
    devices = [v for v, marks in held.items() if web.degree(v) == 1 and all(m.kind in IN_LINE for m in marks)]
    ends = scene.free_ends() if devices else []
    nearby, groups = nearby_points(web.points[end] for end in ends), Groups(web.pieces() if devices else ())
    for vertex in devices:
        near = (ends[index] for index in nearby.around(web.points[vertex], _WIDEST_DEVICE_M, 0.1))
        facing = [
            (in_plan(web.points[vertex], web.points[e]), e)
            for e in near
            if web.degree(e) == 1 and face(web, vertex, e)
        ]
        gap_m, end = min(facing, default=(0.0, None))
        mark = held[vertex][0]
        if end is not None and mark.written and gap_m <= _WIDEST_DEVICE_M and groups.join(vertex, end):
            web.add(Edge(vertex, end))
            message = say(
                "The lines on each side of '{name}' at {at} are {gap:.2f} m apart, "
                "and were joined through it.",
                "Las líneas a cada lado de '{name}' en {at} distan {gap:.2f} m y se han unido a través de "
                "él.",
                name=mark.title,
                at=place(mark.at_m),
                gap=gap_m,
            )
            scene.findings.append(warning("gap-closed", message, mark.at_m, mark.refs))


def join_levels(scene: Scene) -> None:
    """Lines drawn each at its height, with no vertical between them, where one has no other feed."""
    web, pieces = scene.web, scene.web.pieces()
    if len(pieces) < 2:
        return
    groups, held = Groups(pieces), scene.held()
    fed = {
        groups.of(v)
        for v, marks in held.items()
        if any(m.kind in SOURCES or (m.kind in IN_LINE[1:] and web.degree(v) == 1) for m in marks)
    }
    risers = [mark.vertex for mark in scene.lone_risers if mark.vertex is not None]
    steps = [
        (abs(spot.at_m[2] - web.points[end][2]), end, spot)
        for end in dict.fromkeys([*scene.open_ends(), *risers])
        for spot in web.spots_in_plan(web.points[end], scene.snap_m, _HIGHEST_STEP_M)
    ]
    closing: list[tuple[int, Spot]] = []
    for height_m, end, spot in sorted(steps, key=lambda step: round(step[0], 3)):
        sides = {groups.of(end), groups.of(spot.edge.a)}
        if height_m > scene.snap_m / 2 and not sides <= fed and groups.join(end, spot.edge.a):
            fed.update([groups.of(end)] if sides & fed else ())
            closing.append((end, spot))
    joined = set()
    for (end, spot), vertex in zip(closing, web.cut([spot for _, spot in closing]), strict=True):
        web.add(Edge(end, vertex))
        joined |= {end, vertex}
        message = say(
            "Two lines meet in plan at {at} but at different heights, "
            "and were joined by {height:.2f} m of vertical pipe. If they should be level, correct their Z.",
            "Dos líneas coinciden en planta en {at} pero a distinta altura, "
            "y se han unido con {height:.2f} m de tubo vertical. Si deben estar a nivel, corrija su Z.",
            at=place(web.points[end]),
            height=math.dist(web.points[end], spot.at_m),
        )
        scene.findings.append(warning("assumed-rise", message, web.points[end]))
    scene.lone_risers = [mark for mark in scene.lone_risers if mark.vertex not in joined]
