"""Where the gas enters each piece, and what it does not reach."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gasbim.model.findings import error, info, warning
from gasbim.model.geometry import Point
from gasbim.model.language import Message, say
from gasbim.model.parts import SOURCES, Kind, Part
from gasbim.topology.marks import Mark, Scene, place
from gasbim.topology.space import nearby_points, place_key
from gasbim.vocabulary import Role

_BROKEN_LINK_M = 2.0  # an open end this near a meter was meant to feed it
_MOST_LISTED = 20
_DEVICES = (Kind.METER, Kind.REGULATOR)


@dataclass(slots=True, eq=False)
class Piece:
    vertices: list[int]
    marks: list[Mark]
    open_ends: list[int]
    start: Mark | None = None

    @property
    def loads(self) -> list[Mark]:
        return [mark for mark in self.marks if mark.is_load]


def find_supplies(scene: Scene) -> list[Piece]:
    """The pieces that are installations, each with its start."""
    web, held, open_ends = scene.web, scene.held(), set(scene.open_ends())
    pieces = [
        Piece(piece, [m for v in piece for m in held.get(v, ())], [v for v in piece if v in open_ends])
        for piece in web.pieces()
    ]
    for piece in pieces:
        piece.start = _drawn_source(scene, piece) or _starting_device(scene, piece)
    loaded = [piece for piece in pieces if piece.loads]
    for piece in loaded:
        if piece.start is None:
            _assume_supply(
                scene, piece, alone=len(loaded) == 1 and not any(_is_fed(other) for other in pieces)
            )
    _report_starting_devices(scene, [p.start for p in loaded if p.start and p.start.kind in _DEVICES])
    _report_unfed(scene, pieces)
    installations = [piece for piece in loaded if piece.start]
    _report_broken_links(scene, pieces)
    _report_idle(scene, [piece for piece in pieces if not piece.loads], bool(loaded))
    if len(installations) > 1:
        message = say(
            "The drawing has {count} separate installations, which start at {at}. Each is sized by itself.",
            "El plano tiene {count} instalaciones separadas, que empiezan en {at}. "
            "Cada una se calcula por sí sola.",
            count=len(installations),
            at=[place(piece.start.at_m) for piece in installations[:6] if piece.start],
        )
        scene.findings.append(warning("separate-installations", message))
    return sorted(installations, key=lambda piece: place_key(piece.start.at_m if piece.start else (0, 0, 0)))


def _is_fed(piece: Piece) -> bool:
    return piece.start is not None and piece.start.kind in SOURCES


def _drawn_source(scene: Scene, piece: Piece) -> Mark | None:
    sources = [mark for mark in piece.marks if mark.kind in SOURCES]
    if len(sources) < 2:
        return next(iter(sources), None)
    stores = [mark for mark in sources if mark.kind is not Kind.SUPPLY]
    outer = [mark for mark in stores or sources if scene.is_at_end(mark)] or stores or sources
    rivals = {mark.vertex for mark in sources if scene.is_at_end(mark) and mark.kind is Kind.SUPPLY} - {
        outer[0].vertex
    }
    if rivals or len({mark.kind for mark in stores}) > 1:
        message = say(
            "The same pipes have more than one supply, at {at}. Keep one, "
            "or ignore the others in [[symbols]].",
            "Las mismas tuberías tienen más de un suministro, en {at}. "
            "Deje uno o ignore los demás en [[symbols]].",
            at=[place(mark.at_m) for mark in sources[:6]],
        )
        scene.findings.append(error("several-supplies", message, sources[1].at_m, sources[1].refs))
        return sources[0]
    first = _farthest_from_loads(scene, piece, outer)
    for mark in sources:
        if mark is not first:
            first.part = mark.part.overridden_by(first.part) if mark.kind is first.kind else first.part
            mark.part = Part(Kind.JUNCTION, mark.part.label)
            _prune(scene, piece, mark)
    message = say(
        "{count} symbols or labels supply the same pipes, and were taken as one {kind}, at {at}.",
        "{count} símbolos o rótulos alimentan las mismas tuberías y se han tomado como un solo suministro "
        "({kind}), en {at}.",
        count=len(sources),
        kind=first.kind,
        at=place(first.at_m),
    )
    scene.findings.append(info("assumed-source", message, first.at_m, first.refs))
    return first


def _prune(scene: Scene, piece: Piece, mark: Mark) -> None:
    """The pigtail of one more cylinder on the same manifold."""
    if mark.vertex is not None and scene.is_at_end(mark):
        kept = {other.vertex for other in piece.marks if other.is_node and other.kind is not Kind.VALVE}
        if mark.vertex not in kept:
            scene.web.remove(
                scene.web.follow(mark.vertex, scene.web.at[mark.vertex][0], kept.__contains__).edges
            )


def _farthest_from_loads(scene: Scene, piece: Piece, marks: Sequence[Mark]) -> Mark:
    reached = {load.vertex: 0.0 for load in piece.loads[:1] if load.vertex is not None}
    queue = list(reached)
    for vertex in queue:
        for edge in scene.web.at[vertex]:
            if (other := edge.beyond(vertex)) not in reached:
                reached[other] = reached[vertex] + scene.web.length_m(edge)
                queue.append(other)
    return max(marks, key=lambda mark: round(reached.get(mark.vertex or 0, 0.0), 3))


def _starting_device(scene: Scene, piece: Piece) -> Mark | None:
    """A meter or regulator with pipe on one side only. Of several, the one that alone is a regulator."""
    served = {load.vertex for load in piece.loads}
    devices = [m for m in piece.marks if m.kind in _DEVICES and scene.is_at_end(m) and m.vertex not in served]
    regulators = [mark for mark in devices if mark.kind is Kind.REGULATOR]
    if len({mark.vertex for mark in devices}) == 1:
        return (regulators or devices)[0]
    return regulators[0] if len(regulators) == 1 else None


def _report_starting_devices(scene: Scene, devices: Sequence[Mark]) -> None:
    for mark in devices[:_MOST_LISTED]:
        message = say(
            "No supply is drawn, so the gas was taken to enter at '{name}' at {at}. "
            "The pipe before it is not sized.",
            "No hay un suministro dibujado: se ha supuesto que el gas entra por '{name}' en {at}. "
            "La tubería anterior no se calcula.",
            name=mark.title,
            at=place(mark.at_m),
        )
        scene.findings.append(info("assumed-supply", message, mark.at_m, mark.refs))


def _assume_supply(scene: Scene, piece: Piece, alone: bool) -> None:
    """The one open end; or the one from which every load is behind a meter or regulator."""
    risers = {mark.vertex for mark in scene.lone_risers}
    ends = [end for end in piece.open_ends if alone or end not in risers]
    if len(ends) != 1 or not alone:
        ends = [end for end in ends[:_MOST_LISTED] if _leads_to_devices(scene, piece, end)]
    if len(ends) == 1:
        at_m = scene.web.points[ends[0]]
        piece.start = Mark(at_m, Role.PART, Part(Kind.SUPPLY), vertex=ends[0], assumed=True)
        piece.open_ends.remove(ends[0])
        scene.marks.append(piece.start)
        message = say(
            "No supply is drawn, so the gas was taken to enter at the open end at {at}. "
            "To be sure, write 'Supply' or 'Meter' where it enters.",
            "No hay un suministro dibujado: se ha supuesto que el gas entra por el extremo libre en {at}. "
            "Para asegurarlo, escriba 'Acometida' o 'Contador' por donde entra.",
            at=place(at_m),
        )
        scene.findings.append(warning("assumed-supply", message, at_m))


def _leads_to_devices(scene: Scene, piece: Piece, end: int) -> bool:
    devices = {mark.vertex for mark in piece.marks if mark.kind in _DEVICES}
    loads = {mark.vertex for mark in piece.loads}
    seen, queue = {end}, [end]
    for vertex in queue:
        if vertex in loads:
            return False
        if vertex not in devices:
            onward = {edge.beyond(vertex) for edge in scene.web.at[vertex]} - seen
            seen |= onward
            queue += onward
    return True


def _report_unfed(scene: Scene, pieces: Sequence[Piece]) -> None:
    unfed = [piece for piece in pieces if piece.loads and piece.start is None]
    fed = {vertex for piece in pieces if piece.start for vertex in piece.vertices}
    for piece in unfed:
        load = piece.loads[0]
        names = list({str(mark.title): mark.title for mark in piece.loads[:4]}.values())
        if fed:
            at_m, fix = (
                _where_it_breaks(scene, piece, fed) if piece in unfed[:_MOST_LISTED] else (load.at_m, _JOIN)
            )
            message = say(
                "The pipes of {names}, at {at}, are not connected to a supply. {fix}",
                "Las tuberías de {names}, en {at}, no están unidas a un suministro. {fix}",
                names=names,
                at=place(load.at_m),
                fix=fix,
            )
            scene.findings.append(error("disconnected", message, at_m, load.refs))
        else:
            ends = [scene.web.points[end] for end in piece.open_ends[:6]]
            message = say(
                "The pipes of {names}, at {at}, have no supply. "
                "Write 'Supply' or 'Meter' at the end where the gas "
                'enters, or give its symbol kind = "supply" in [[symbols]]. Open ends: {ends}.',
                "Las tuberías de {names}, en {at}, no tienen suministro. "
                "Escriba 'Acometida' o 'Contador' en el extremo "
                'por donde entra el gas, o dé kind = "supply" a su símbolo en [[symbols]]. Extremos libres: '
                "{ends}.",
                names=names,
                at=place(load.at_m),
                ends=[place(end) for end in ends] or say("none", "ninguno"),
            )
            scene.findings.append(error("no-supply", message, next(iter(ends), load.at_m), load.refs))


_JOIN = say("Draw the missing pipe.", "Dibuje el tubo que falta.")


def _where_it_breaks(scene: Scene, piece: Piece, fed: set[int]) -> tuple[Point, Message]:
    web, own = scene.web, set(piece.vertices)
    if riser := next((mark for mark in scene.lone_risers if mark.vertex in own), None):
        return riser.at_m, riser_fix(riser)
    gaps = [
        (spot.distance_m, web.points[vertex])
        for vertex in [*piece.open_ends, *piece.vertices][:_MOST_LISTED]
        for spot in web.spots(web.points[vertex], _BROKEN_LINK_M)
        if spot.edge.a in fed
    ]
    if not gaps:
        fix = say(
            "Draw the missing pipe. Lines that only cross are not joined: end one on the other.",
            "Dibuje el tubo que falta. Las líneas que solo se cruzan no se unen: termine una sobre la otra.",
        )
        return (web.points[piece.open_ends[0]] if piece.open_ends else piece.loads[0].at_m), fix
    gap_m, at_m = min(gaps)
    return at_m, say(
        "They come within {gap:.2f} m of a supplied pipe at {at}: draw the line up to it.",
        "Quedan a {gap:.2f} m de una tubería con suministro en {at}: prolongue la línea hasta ella.",
        gap=gap_m,
        at=place(at_m),
    )


def riser_fix(riser: Mark) -> Message:
    return say(
        "The riser at {at} leads to no other plan. Give it the same tag (M1) on each plan, "
        "and each plan a title with its level (PLANTA 1 NPT +2,80).",
        "El montante en {at} no lleva a otra planta. Póngale la misma etiqueta (M1) en cada planta, "
        "y a cada planta un título con su cota (PLANTA 1 NPT +2,80).",
        at=place(riser.at_m),
    )


def _report_broken_links(scene: Scene, pieces: Sequence[Piece]) -> None:
    """A flat that seems to start at its own meter would be left out of the main that feeds it."""
    web = scene.web
    ends = [(end, piece) for piece in pieces if piece.start for end in piece.open_ends]
    nearby = nearby_points(web.points[end] for end, _ in ends)
    idle = next((piece for piece in pieces if _is_fed(piece) and not piece.loads and piece.open_ends), None)
    risers = {mark.vertex for mark in scene.lone_risers if mark.vertex is not None}
    any_fed = any(map(_is_fed, pieces))
    for piece in pieces:
        start = piece.start
        if not start or not piece.loads or (start.kind in SOURCES and not start.assumed):
            continue
        near = [ends[index] for index in nearby.around(start.at_m, _BROKEN_LINK_M, _BROKEN_LINK_M)]
        points = [
            web.points[end]
            for end, other in near
            if other is not piece and (_is_fed(other) or not other.loads)
        ]
        points = [point for point in points if math.dist(point, start.at_m) <= _BROKEN_LINK_M]
        points += [web.points[end] for end in idle.open_ends] if idle else []
        if any_fed and not risers.isdisjoint(piece.vertices):
            points += [web.points[vertex] for vertex in risers.intersection(piece.vertices)]
        if points:
            at_m = min(points, key=lambda point: math.dist(point, start.at_m))
            riser = next((mark for mark in scene.lone_risers if math.dist(mark.at_m, at_m) < 0.1), None)
            message = say(
                "The installation that starts at {at} seems meant to be fed at {end}, "
                "and is not joined there. {fix}",
                "La instalación que empieza en {at} parece alimentarse en {end}, y allí no está unida. {fix}",
                end=place(at_m),
                at=place(start.at_m),
                fix=riser_fix(riser) if riser else _JOIN,
            )
            scene.findings.append(error("disconnected", message, at_m, start.refs))


def _report_idle(scene: Scene, pieces: Sequence[Piece], any_loads: bool) -> None:
    web = scene.web
    lengths_m = {piece: sum(map(web.length_m, web.edges_of(piece.vertices))) for piece in pieces}
    ordered = sorted(pieces, key=lambda piece: -lengths_m[piece])
    if pieces and not any_loads:
        at_m = web.points[(ordered[0].open_ends or ordered[0].vertices)[-1]]
        message = say(
            "No appliance was found on the pipes. At the end of each branch, as at {at}, "
            "write its name and rating "
            "('Boiler 24 kW'), or describe its symbol in [[symbols]].",
            "No se ha encontrado ningún aparato en las tuberías. Al final de cada ramal, como en {at}, "
            "escriba su nombre "
            "y su potencia ('Caldera 24 kW'), o describa su símbolo en [[symbols]].",
            at=place(at_m),
        )
        scene.findings.append(error("no-appliances", message, at_m))
        return
    for piece in ordered[:_MOST_LISTED]:
        at_m = web.points[piece.vertices[0]]
        message = say(
            "{length:.2f} m of line at {at} serve no appliance, and were left out ({count} such pieces). "
            "If it is pipe, join it to the rest.",
            "{length:.2f} m de línea en {at} no alimentan ningún aparato y se han omitido ({count} trozos "
            "así). "
            "Si es tubería, únala al resto.",
            length=lengths_m[piece],
            at=place(at_m),
            count=len(pieces),
        )
        refs = [ref for edge in web.edges_of(piece.vertices)[:4] for ref in edge.refs]
        scene.findings.append((warning if lengths_m[piece] > 1 else info)("stray-lines", message, at_m, refs))
