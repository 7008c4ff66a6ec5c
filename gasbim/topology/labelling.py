"""Which symbol or pipe end each label names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from gasbim.model.findings import error, warning
from gasbim.model.geometry import Point
from gasbim.model.language import say
from gasbim.model.parts import LOADS, SOURCES, Kind, Part
from gasbim.topology.assignment import cheapest_pairs
from gasbim.topology.beside import height_cost_m, nearest_spot, search_height_m
from gasbim.topology.marks import IN_LINE, Mark, Scene, place, rating_of
from gasbim.topology.rivals import ambiguous, other_choices, slack_m
from gasbim.topology.seating import same_appliance
from gasbim.topology.space import in_plan, nearby_points
from gasbim.topology.symbols import handles_of, unclear
from gasbim.topology.texts import Text
from gasbim.topology.web import Spot
from gasbim.vocabulary import Reading, Role
from gasbim.vocabulary.figures import has_rating

_NOT_ON_A_PIPE_M = 0.6
_NOT_AT_AN_END_M = 0.3  # an unknown symbol along a run is more likely a valve than an appliance
_LARGEST_ARROWHEAD_M = 0.15  # its radius


@dataclass(frozen=True, slots=True)
class _Target:
    at_m: Point
    mark: Mark | None = None
    end: int | None = None

    @property
    def vertex(self) -> int | None:
        return self.mark.vertex if self.mark else self.end


def reach_m(text: Text) -> float:
    if text.tip_m:
        return max(0.4, 2 * text.height_m)
    if text.reading.doubtful:
        return min(max(0.35, 2.5 * text.height_m), 1.0)
    return min(max(1.0, 8 * text.height_m), 4.0)


def label_parts(scene: Scene, texts: Sequence[Text]) -> None:
    """The surest labels choose first, so that a room's name never takes an appliance's place."""
    parts = [t for t in texts if t.reading.role is Role.PART and t.reading.part.kind is not Kind.JUNCTION]
    sure = [text for text in parts if not text.reading.doubtful]
    _assign(scene, [text for text in sure if text.reading.part.kind is not Kind.VALVE], relabel=False)
    _assign(scene, [text for text in sure if text.reading.part.kind is Kind.VALVE], relabel=False)
    _assign(scene, [text for text in parts if text.reading.doubtful], relabel=False)
    _assign(scene, [text for text in sure if not text.used and not text.reading.part.is_rated], relabel=True)
    _place_on_runs(scene, [text for text in sure if not text.used])
    figures = [t for t in texts if not t.used and t.reading.role is Role.UNKNOWN and _has_figure(t.reading)]
    _assign(scene, [text for text in figures if not scene.vocabulary.pipe_named(text.words)], relabel=True)
    for text in [*figures, *parts]:
        if not text.used and text.reading.part.power_kw and not scene.vocabulary.pipe_named(text.words):
            _report_stray_figure(scene, text)
    _note_unclaimed(scene, [text for text in texts if not text.used and text.reading.role is Role.FOREIGN])


def _note_unclaimed(scene: Scene, texts: Sequence[Text]) -> None:
    """A "mesa" is furniture; but "Mesa térmica 12 kW" at a pipe's end probably burns gas."""
    rated = [text for text in texts if has_rating(text.words)]
    ends = scene.open_ends() if rated else []
    nearby = nearby_points(scene.web.points[end] for end in ends)
    for text in rated:
        for index in nearby.around(text.centre_m, text.radius_m + reach_m(text), search_height_m(text)):
            if text.gap_m(scene.web.points[ends[index]]) <= reach_m(text) / 2:
                scene.unclaimed[ends[index]] = text.note


def _has_figure(reading: Reading) -> bool:
    return reading.part.is_rated or bool(reading.part.water_lmin) or reading.fault is not None


def _fits(text: Text, mark: Mark, relabel: bool) -> float | None:
    """What it costs, in metres, to take that symbol for the text's subject; None if it cannot be."""
    part = text.reading.part
    names_load = part.kind in LOADS or part.kind is None
    if mark.kind is None and mark.role is Role.UNKNOWN:
        return 0.0 if mark.vertex is not None and (names_load or not mark.part.is_rated) else None
    if mark.is_load and names_load:
        cost_m = _fits_load(text.reading, mark, relabel)
    else:
        cost_m = 0.0 if part.kind is mark.kind or (part.kind in SOURCES and mark.kind in SOURCES) else None
    return None if cost_m is None else cost_m + _NOT_ON_A_PIPE_M * (mark.vertex is None)


def _fits_load(reading: Reading, mark: Mark, relabel: bool) -> float | None:
    label, own = reading.part, mark.part
    retypes = None not in (label.type, own.type) and label.type is not own.type
    if reading.doubtful and (retypes or mark.vertex is None):
        return None
    rerates = label.is_rated and own.is_rated and rating_of(label) != rating_of(own)
    if retypes and (rerates or relabel):
        return None
    if not same_appliance(label.type, own.type):
        # An "estufa" or a "calentador" is not the same thing everywhere.
        return None if own.is_rated or mark.vertex is None else 0.5
    return 0.3 * rerates + 0.1 * retypes


def _assign(scene: Scene, texts: Sequence[Text], relabel: bool) -> None:
    if not texts:
        return
    marks = [mark for mark in scene.marks if mark.vertex is not None or mark.is_node]
    targets = [_Target(mark.at_m, mark) for mark in marks if relabel or not mark.labelled]
    unnamed = {mark.vertex for mark in marks if mark.role is Role.UNKNOWN}
    targets += [_Target(scene.web.points[end], end=end) for end in scene.open_ends() if end not in unnamed]
    nearby = nearby_points((t.at_m for t in targets), (t.mark.radius_m if t.mark else 0.0 for t in targets))
    costs: dict[int, dict[int, float]] = {}
    for row, text in enumerate(texts):
        near = nearby.around(text.centre_m, text.radius_m + reach_m(text), search_height_m(text))
        found = {c: cost_m for c in near if (cost_m := _cost(scene, text, targets[c], relabel)) is not None}
        # A label may give way to another, but is not pushed onto something much farther off.
        dearest_m = min(found.values(), default=0.0) + max(0.45, 3 * text.height_m)
        costs[row] = {column: cost_m for column, cost_m in found.items() if cost_m <= dearest_m}
    column_of = dict(cheapest_pairs({(row, c): m for row in costs for c, m in costs[row].items()}))
    _note_rivals(texts, targets, costs, column_of)
    for row, column in column_of.items():
        _attach(scene, texts[row], targets[column])


def _note_rivals(
    texts: Sequence[Text],
    targets: Sequence[_Target],
    costs: Mapping[int, Mapping[int, float]],
    column_of: Mapping[int, int],
) -> None:
    """Where another pairing is nearly as good, and would put a rating on another pipe."""
    row_of = {column: row for row, column in column_of.items()}
    for row, own in column_of.items():
        text, chosen = texts[row], targets[own]
        if not _has_figure(text.reading):
            continue
        for more_m, column, holder in sorted(other_choices(row, costs, column_of, row_of)):
            rival = targets[column]
            is_rated = rival.mark is not None and rival.mark.part.is_rated
            is_alike = holder is not None and _load_of(texts[holder]) == _load_of(text)
            is_apart = rival.vertex not in (None, chosen.vertex)
            if more_m <= slack_m(text, chosen.at_m) and is_apart and not (is_rated or is_alike):
                text.rival_m = rival.at_m
                break


def _load_of(text: Text) -> object:
    return [(rating_of(each.part), each.part.water_lmin) for each in (text.reading, *text.more)]


def _cost(scene: Scene, text: Text, target: _Target, relabel: bool) -> float | None:
    kind, mark = text.reading.part.kind, target.mark
    extra_m = _fits(text, mark, relabel) if mark else 0.1
    if extra_m is None:
        return None
    gap_m, cost_m = text.gap_m(target.at_m), text.cost_m(target.at_m)
    if mark and mark.outline_m:
        rim_m = min(map(mark.outside_m, [text.tip_m] if text.tip_m else text.outline_m))
        cost_m -= max(0.0, gap_m - rim_m) / 2
        gap_m = min(gap_m, rim_m)
    if gap_m > reach_m(text):
        return None
    unnamed = mark is None or mark.role is Role.UNKNOWN
    if unnamed and (kind in IN_LINE or kind is None) and _is_beside_a_run(scene, text, gap_m, kind):
        return None
    if mark is None and relabel and kind is not None:
        return None
    if mark and unnamed and kind not in IN_LINE and not scene.is_at_end(mark):
        if text.reading.doubtful or (not mark.names and mark.radius_m < _LARGEST_ARROWHEAD_M):
            return None
        extra_m += _NOT_AT_AN_END_M
    return cost_m + extra_m + height_cost_m(text, target.at_m)


def _is_beside_a_run(scene: Scene, text: Text, gap_m: float, kind: Kind | None) -> bool:
    """A device's label, or a bare figure, that is much nearer to the pipe's side than to its end."""
    margin_m = max(0.3, 2.5 * text.height_m)
    spot = nearest_spot(scene.web, text, gap_m) if gap_m > margin_m else None
    if spot is None:
        return False
    # A meter is usually at an end, and sometimes at a corner.
    mid_run = kind is Kind.METER and 0 < _at_corner(scene, text, spot).share < 1
    return gap_m > text.gap_m(spot.at_m) + margin_m * (2 if mid_run else 1)


def _attach(scene: Scene, text: Text, target: _Target) -> None:
    mark = target.mark
    was_part = mark is not None and mark.is_node
    if mark is None:
        mark = _mark_of(text, text.reading, target.at_m, target.end)
        scene.marks.append(mark)
    else:
        _add_label(mark, text)
    _finish(scene, text, mark)
    if not (was_part or text.reading.part.kind or scene.is_at_end(mark)):
        message = say(
            "'{text}' at {at} was taken as the rating of the unknown symbol that the pipe runs through. "
            "If it is only the load of that pipe, ignore it in [[symbols]].",
            "'{text}' en {at} se ha tomado como la potencia del símbolo desconocido por el que pasa el tubo. "
            "Si solo es la carga de ese tramo, ignórelo en [[symbols]].",
            text=text.one_line,
            at=place(text.at_m),
        )
        mark.findings.append(warning("assumed-part", message, text.at_m, text.refs))
    if text.reading.doubtful and not was_part:
        message = say(
            "'{text}' at {at} was taken as a {kind}, because a pipe ends there. "
            "If it is only a room's name or a remark, ignore it in [[symbols]].",
            "'{text}' en {at} se ha tomado como {kind}, porque allí termina una tubería. "
            "Si solo es el nombre de un local o una nota, ignórelo en [[symbols]].",
            text=mark.title,
            at=place(text.at_m),
            kind=mark.part.type or mark.kind,
        )
        mark.findings.append(warning("assumed-part", message, text.at_m, text.refs))


def _mark_of(text: Text, reading: Reading, at_m: Point, vertex: int | None) -> Mark:
    part = reading.part
    if part.kind is None:
        part = replace(part, kind=Kind.APPLIANCE, label=text.one_line)
    handles = handles_of(text.note.refs)
    return Mark(at_m, Role.PART, part, (text.words,), text.refs, handles, vertex=vertex, written=True)


def _finish(scene: Scene, text: Text, mark: Mark) -> None:
    text.used = mark.labelled = True
    if text.rival_m:
        mark.findings.append(ambiguous(text, mark.at_m, text.rival_m))
    if text.reading.fault:
        mark.findings.append(error("bad-value", unclear(mark, text.reading.fault), text.at_m, text.refs))
    others = [_mark_of(text, reading, mark.at_m, mark.vertex) for reading in text.more]
    for other in others:
        other.labelled = True
    scene.marks += others
    if others and mark.is_load:
        message = say(
            "'{text}' at {at} was read as {count} appliances on one outlet.",
            "'{text}' en {at} se ha leído como {count} aparatos en una misma toma.",
            text=text.one_line,
            at=place(text.at_m),
            count=len(others) + 1,
        )
        mark.findings.append(warning("assumed-count", message, text.at_m, text.refs))


def _add_label(mark: Mark, text: Text) -> None:
    own, label = mark.part, text.reading.part
    if own.is_rated and label.is_rated and rating_of(own) != rating_of(label):
        greater = max(own, label, key=rating_of)
        message = say(
            "'{name}' at {at} is rated both {one} and {other}; {taken} was taken. Correct one of them.",
            "'{name}' en {at} figura con {one} y con {other}; se ha tomado {taken}. Corrija uno de los dos.",
            name=mark.title,
            at=place(mark.at_m),
            one=own.rating_text or own.power_kw,
            other=label.rating_text,
            taken=greater.rating_text or greater.power_kw,
        )
        mark.findings.append(warning("rating-conflict", message, mark.at_m, mark.refs + text.refs))
        label = label.overridden_by(replace(greater, type=None, label=None))
    if own.kind is None and label.kind is None:
        label = replace(label, kind=Kind.APPLIANCE)
    if text.reading.doubtful and not label.is_rated and own.kind and (own.type or not mark.is_load):
        label = Part()
    mark.part, mark.role, mark.doubtful = own.overridden_by(label), Role.PART, False
    mark.names += (text.words,)
    mark.handles += handles_of(text.note.refs)


def _place_on_runs(scene: Scene, texts: Sequence[Text]) -> None:
    """What is left stands in the middle of a run, if it is right beside one; or else on no pipe at all."""
    found = [(text, nearest_spot(scene.web, text, _beside_m(text))) for text in texts]
    placed = [(text, _at_corner(scene, text, spot)) for text, spot in found if spot]
    vertices = dict(
        zip((text for text, _ in placed), scene.web.cut([spot for _, spot in placed]), strict=True)
    )
    taken = {mark.vertex for mark in scene.marks if mark.is_load}
    for text in texts:
        vertex = vertices.get(text)
        mark = _mark_of(text, text.reading, text.at_m if vertex is None else scene.web.points[vertex], vertex)
        scene.marks.append(mark)
        _finish(scene, text, mark)
        if vertex is not None and mark.is_load and (scene.web.degree(vertex) > 1 or vertex in taken):
            message = say(
                "'{text}' has no pipe's end to itself, and was counted on the pipe beside it, at {at}. "
                "If it has a branch of its own, draw it.",
                "'{text}' no tiene un extremo de tubería propio y se ha contado en la que pasa al lado, "
                "en {at}. "
                "Si tiene su propio ramal, dibújelo.",
                text=mark.title,
                at=place(mark.at_m),
            )
            mark.findings.append(warning("assumed-connection", message, mark.at_m, text.refs))


def _beside_m(text: Text) -> float:
    kind = text.reading.part.kind
    if kind in IN_LINE or kind in SOURCES:
        return min(max(0.5, 4 * text.height_m), 2.0)
    return min(max(0.3, 2.5 * text.height_m), 1.0)


def _at_corner(scene: Scene, text: Text, spot: Spot) -> Spot:
    """A label that starts next to a vertex means that vertex; but a device is never on a tee."""
    web = scene.web
    for share, vertex in sorted(
        ((0.0, spot.edge.a), (1.0, spot.edge.b)), key=lambda s: abs(s[0] - spot.share)
    ):
        close = in_plan(web.points[vertex], spot.at_m) <= max(0.15, 1.5 * text.height_m)
        if close and (web.degree(vertex) < 3 or text.reading.part.kind not in IN_LINE):
            return Spot(spot.edge, share, web.points[vertex])
    return spot


def _report_stray_figure(scene: Scene, text: Text) -> None:
    if nearest_spot(scene.web, text, reach_m(text)):
        message = say(
            "'{text}' at {at} is near the pipes but at no appliance, and was not counted. "
            "If it is a load, name the appliance in it, as in 'Boiler 24 kW'.",
            "'{text}' en {at} está junto a las tuberías pero no en un aparato, y no se ha contado. "
            "Si es un consumo, nombre el aparato, como en 'Caldera 24 kW'.",
            text=text.one_line,
            at=place(text.at_m),
        )
        scene.findings.append(warning("unused-label", message, text.at_m, text.refs))
