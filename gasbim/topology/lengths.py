"""Lengths that are written beside the pipes, and isometric sketches, which are not to scale."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import median

from gasbim.model.findings import info, warning
from gasbim.model.geometry import Point, along, angle_between_deg, between, minus
from gasbim.model.language import say
from gasbim.topology.assignment import cheapest_pairs
from gasbim.topology.beside import edges_beside, nearest_spot
from gasbim.topology.heights import TOO_FAR, read_in, warn_of
from gasbim.topology.marks import Scene, place
from gasbim.topology.space import unit
from gasbim.topology.texts import Text
from gasbim.topology.web import Chain, Edge, Web
from gasbim.vocabulary import remarks

_AXES: dict[int, Point] = {30: (1.0, 0.0, 0.0), 90: (0.0, 0.0, 1.0), 150: (0.0, 1.0, 0.0)}
_ON_AXIS_DEG = 4
_ISOMETRIC_SHARE = 0.85  # of a piece's length that lies on the three axes
_MOST_LISTED = 20

Labels = dict[Edge, list[tuple[Text, float]]]


def isometric_axis(web: Web, edge: Edge) -> int | None:
    x, y, z = web.leaving(edge, edge.a)
    angle = math.degrees(math.atan2(y, x)) % 180
    return next((axis for axis in _AXES if abs(angle - axis) <= _ON_AXIS_DEG and abs(z) < 0.01), None)


def _axes_of_sketch(web: Web, edges: Sequence[Edge]) -> set[int]:
    spans: dict[int | None, float] = defaultdict(float)
    for edge in edges:
        spans[isometric_axis(web, edge)] += web.span_m(edge)
    on_axes = spans[None] <= (1 - _ISOMETRIC_SHARE) * sum(spans.values())
    return {axis for axis in spans if axis} if on_axes else set()


def read_lengths(scene: Scene, texts: Sequence[Text]) -> None:
    web = scene.web
    written = list(_written(scene, texts))
    labelled = {edge for *_, edge in written}
    titled = any(scene.vocabulary.says("isometric", text.words) for text in texts)
    sketches = []
    for edges in map(web.edges_of, web.pieces()):
        axes = _axes_of_sketch(web, edges)
        if len(axes) == 3 or (len(axes) == 2 and (titled or not labelled.isdisjoint(edges))):
            sketches.append(edges)
    sketched = {edge for edges in sketches for edge in edges}
    labels: Labels = defaultdict(list)
    for text, length, edge in written:
        if edge in sketched or length.announced or _is_about_pipes(scene, text):
            labels[edge].append((text, length.metres))
            if length.guessed_unit:
                warn_of(scene, text, "assumed-unit", read_in(length.guessed_unit))
    lengths_m: dict[Edge, float] = {}
    stops = {vertex for vertex, marks in scene.held().items() if any(mark.is_load for mark in marks)}
    for chain in web.chains(stops.__contains__) if labels else ():
        lengths_m |= _along(scene, chain, labels, chain.edges[0] in sketched)
    for edges in sketches:
        _unfold(scene, edges, lengths_m)
    for edge, length_m in lengths_m.items():
        if edge not in sketched:
            edge.step_m = along((0.0, 0.0, 0.0), unit(web.step_m(edge, edge.a)), length_m)


def _is_about_pipes(scene: Scene, text: Text) -> bool:
    """On a plan, "1,20 m" may as well be the width of a door."""
    vocabulary = scene.vocabulary
    return bool(vocabulary.pipe_named(text.words)) or vocabulary.names_gas(text.note.layer)


def _written(scene: Scene, texts: Sequence[Text]) -> Iterator[tuple[Text, remarks.Written, Edge]]:
    """Where two texts are nearest to one line, and one of them could be another's, it is."""
    lengths = [
        (t, length) for t in texts if (length := remarks.written_length(t.words)) and _is_along(scene, t)
    ]
    edges = list(scene.web.edges)
    columns = {edge: column for column, edge in enumerate(edges)}
    options = [edges_beside(scene.web, text) for text, _ in lengths]
    costs = {
        (row, columns[spot.edge]): cost_m
        for row, found in enumerate(options)
        for cost_m, spot in found
        if cost_m <= found[0][0] + 2 * lengths[row][0].height_m
    }
    paired = dict(cheapest_pairs(costs))
    for row, (text, length) in enumerate(lengths):
        if options[row]:
            yield text, length, edges[paired[row]] if row in paired else options[row][0][1].edge
        elif length.announced and nearest_spot(scene.web, text, 15 * text.height_m):
            warn_of(scene, text, "unused-label", TOO_FAR)


def _is_along(scene: Scene, text: Text) -> bool:
    vocabulary = scene.vocabulary
    foreign = vocabulary.says("other_service", text.words) and not vocabulary.names_gas(text.words)
    upright = remarks.direction(text.words, vocabulary) or text.note in scene.riser_notes
    return not (text.used or foreign or upright)


def _legs(web: Web, chain: Chain) -> Iterator[list[Edge]]:
    """The chain's straight stretches."""
    leg: list[Edge] = []
    heading: Point | None = None  # of the last line drawn; a link to a symbol's centre may point anywhere
    for vertex, edge in zip(chain.vertices, chain.edges, strict=False):
        way = web.leaving(edge, vertex) if edge.run else None
        bends = way and heading and angle_between_deg(heading, way) > 15
        if leg and (bends or edge.between_plans or leg[-1].between_plans):
            # The link out of a symbol at the corner is the next leg's.
            link = [leg.pop()] if bends and not leg[-1].run else []
            yield leg
            leg = link
        leg.append(edge)
        heading = None if edge.between_plans else way or heading
    yield leg


def _along(scene: Scene, chain: Chain, labels: Labels, sketched: bool) -> dict[Edge, float]:
    """A length is its straight leg's; on a plan, a lone one may be the whole chain's."""
    web = scene.web
    lengths_m: dict[Edge, float] = {}
    count = sum(len(labels.get(edge, ())) for edge in chain.edges)
    for leg in _legs(web, chain) if count else ():
        if found := [label for edge in leg for label in labels.get(edge, ())]:
            written_m = sum(metres for _, metres in found)
            whole = [edge for edge in chain.edges if not edge.between_plans]
            if count == 1 and not sketched and written_m >= 0.9 * _span_m(web, whole):
                leg = whole
            drawn_m = _span_m(web, leg)
            lengths_m |= {edge: written_m * web.span_m(edge) / drawn_m for edge in leg}
            if not sketched and abs(written_m - drawn_m) > max(0.3, 0.2 * drawn_m):
                differs = say(
                    "was taken as the length of a pipe that is drawn {drawn:.2f} m long. "
                    "Check which is right.",
                    "se ha tomado como la longitud de un tubo dibujado con {drawn:.2f} m. "
                    "Compruebe cuál es la buena.",
                    drawn=drawn_m,
                )
                warn_of(scene, found[0][0], "written-length", differs)
    return lengths_m


def _span_m(web: Web, edges: Sequence[Edge]) -> float:
    return max(1e-9, sum(map(web.span_m, edges)))


def _unfold(scene: Scene, edges: Sequence[Edge], lengths_m: dict[Edge, float]) -> None:
    web = scene.web
    scales = [lengths_m[edge] / _span_m(web, [edge]) for edge in edges if edge in lengths_m and edge.run]
    scale = median(scales) if scales else 1.0
    for edge in edges:
        x, y, _ = minus(web.points[edge.b], web.points[edge.a])
        # A line off the axes is taken as level.
        way = unit((y + x / math.sqrt(3), y - x / math.sqrt(3), 0.0))
        if axis := isometric_axis(web, edge):
            way = along((0.0, 0.0, 0.0), _AXES[axis], math.copysign(1.0, y))
        edge.step_m = along((0.0, 0.0, 0.0), way, lengths_m.get(edge, web.span_m(edge) * scale))
    at_m = web.points[edges[0].a]
    message = say(
        "The lines at {at} were read as an isometric sketch: the upright ones are vertical pipes.",
        "Las líneas en {at} se han leído como un esquema isométrico: las verticales son tubos verticales.",
        at=place(at_m),
    )
    scene.findings.append(info("assumed-isometric", message, at_m))
    unwritten = [edge for edge in edges if edge not in lengths_m and edge.run]
    for edge in sorted(unwritten, key=web.length_m, reverse=True)[:_MOST_LISTED]:
        centre = between(web.points[edge.a], web.points[edge.b], 0.5)
        message = say(
            "The sketch gives no length at {at} ({count} such lines); "
            "{length:.2f} m was scaled from the drawing. "
            "Write it beside the line, as in L=3,50.",
            "El esquema no da la longitud en {at} ({count} líneas así); "
            "se han medido {length:.2f} m a escala. "
            "Escríbala junto a la línea, como L=3,50.",
            at=place(centre),
            count=len(unwritten),
            length=web.length_m(edge),
        )
        scene.findings.append(warning("assumed-length", message, centre, edge.refs))
