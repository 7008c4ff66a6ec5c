"""Vertical legs that a plan gives as notes: "sube 1,20 m", "baja 0,80 m", "sube a +2,40"."""

from collections.abc import Iterator, Mapping, Sequence

from gasbim.model.findings import warning
from gasbim.model.geometry import angle_between_deg
from gasbim.model.language import Message, say
from gasbim.model.sketch import Note
from gasbim.topology.beside import height_cost_m, nearest_spot, search_height_m
from gasbim.topology.marks import Level, Scene, place
from gasbim.topology.rivals import ambiguous, slack_m
from gasbim.topology.rooting import feeders
from gasbim.topology.texts import Text
from gasbim.topology.web import Spot
from gasbim.vocabulary import Reading, Role, remarks

_CEILING_M = 2.5
_MID_STOREY_M = 1.5


def notes_in_symbols(scene: Scene) -> Iterator[Text]:
    """A block may carry the note in an attribute, or be named SUBE and give only the height."""
    for mark in scene.marks:
        for words in mark.names[1:] if mark.is_node else [" ".join(mark.names).replace("_", " ")]:
            if remarks.direction(words, scene.vocabulary) and remarks.written_height(words):
                note = Note(words, mark.at_m, mark.refs, 0.0)
                yield Text(note, words, mark.refs, (mark.at_m[:2],), Reading(Role.UNKNOWN), mark.at_m)


def read_rises(scene: Scene, texts: Sequence[Text]) -> None:
    held = set(scene.held())
    found: list[tuple[Text, float | Level, Spot]] = []
    rivals: list[list[Spot]] = []
    notes = (text for text in texts if remarks.direction(text.words, scene.vocabulary))
    for text, words in ((t, words) for t in notes for words in remarks.climbs(t.words, scene.vocabulary)):
        sign = remarks.direction(words, scene.vocabulary)
        if text.note in scene.riser_notes or scene.vocabulary.says("other_service", text.words):
            continue
        reach_m = min(max(0.8, 6 * text.height_m), 3.0)
        height, spot = remarks.written_height(words), nearest_spot(scene.web, text, reach_m)
        level_m = remarks.level_reached_m(words)
        leg = sign * height.metres if height else None if level_m is None else Level(text.note, sign, level_m)
        if leg and spot:
            text.used = True
            best, *others = _best_spots(scene, text, spot, reach_m, held)
            found.append((text, leg, best))
            rivals.append(others)
            if height and height.guessed_unit:
                warn_of(scene, text, "assumed-unit", read_in(height.guessed_unit))
        elif leg and nearest_spot(scene.web, text, 3 * reach_m):
            warn_of(scene, text, "unused-label", TOO_FAR)
        elif spot and text.gap_m(spot.at_m) <= reach_m / 2 and not text.reading.part.is_rated:
            warn_of(scene, text, "unused-label", _NO_HEIGHT)
    _report_rivals(scene, found, rivals)
    vertices = scene.web.cut([spot for *_, spot in found])
    for (text, leg, _), vertex in zip(found, vertices, strict=True):
        if any(abs(scene.web.leaving(edge, vertex)[2]) > 0.9 for edge in scene.web.at[vertex]):
            continue  # the leg is drawn too
        if not isinstance(leg, Level):
            scene.rises_m.setdefault(vertex, []).append(leg)
        elif not any(edge.between_plans for edge in scene.web.at[vertex]):
            scene.levels[vertex] = leg
        if scene.web.degree(vertex) > 2:
            warn_of(scene, text, "assumed-rise", _AT_A_TEE)


def settle_levels(scene: Scene, starts: Sequence[int], floors_m: Mapping[int, float]) -> None:
    """A leg to a level starts at the height that the pipe has on that plan, going by the flow."""
    web = scene.web
    heights_m: dict[int, float] = {}
    for vertex, feeder in feeders(web, starts).items() if scene.levels else ():
        height_m = web.points[vertex][2]
        if feeder and not feeder.between_plans:
            before = feeder.beyond(vertex)
            height_m = heights_m[before] + web.step_m(feeder, before)[2]
        height_m += sum(scene.rises_m.get(vertex, ()))
        if level := scene.levels.get(vertex):
            # It is measured from its own floor or from the building's zero, whichever keeps it on its storey.
            options_m = (level.level_m, level.level_m - floors_m.get(vertex, 0.0))
            end_m = min(options_m, key=lambda option_m: abs(option_m - _MID_STOREY_M))
            if (end_m - height_m) * level.sign <= 0:
                height_m = max(_CEILING_M, end_m) if level.sign < 0 else min(0.0, end_m)
            scene.rises_m.setdefault(vertex, []).append(end_m - height_m)
            _report_level(scene, level, height_m, end_m)
            height_m = end_m
        heights_m[vertex] = height_m


def _report_level(scene: Scene, level: Level, start_m: float, end_m: float) -> None:
    message = say(
        "'{text}' at {at} was taken as a vertical leg from {start:+.2f} to {end:+.2f} m above the floor. "
        "If it starts elsewhere, write both levels, as in 'sube de +0,50 a +2,40'.",
        "'{text}' en {at} se ha tomado como un tramo vertical de {start:+.2f} a {end:+.2f} m sobre el suelo. "
        "Si parte de otra cota, escriba las dos, como en 'sube de +0,50 a +2,40'.",
        text=" ".join(level.note.text.split()),
        at=place(level.note.at_m),
        start=start_m,
        end=end_m,
    )
    scene.findings.append(warning("assumed-rise", message, level.note.at_m, level.note.refs))


def _best_spots(scene: Scene, text: Text, nearest: Spot, reach_m: float, held: set[int]) -> list[Spot]:
    """An end, a corner or a symbol, unless the note is clearly nearer to the middle of a run.

    After it come those that are nearly as good.
    """
    web, mid_run_m = scene.web, max(0.35, 3 * text.height_m)
    options = [(text.cost_m(nearest.at_m) + mid_run_m, nearest)]
    for spot in web.spots_in_plan(text.centre_m, text.radius_m + reach_m, 3.0):
        for share, vertex in ((0.0, spot.edge.a), (1.0, spot.edge.b)):
            ways = [web.leaving(edge, vertex) for edge in web.at[vertex]]
            if vertex in held or len(ways) != 2 or angle_between_deg(*ways) < 150:
                point = web.points[vertex]
                options.append((text.cost_m(point) + 0.1 * (len(ways) > 2), Spot(spot.edge, share, point)))
    least_m, best = min(options, key=lambda option: option[0])
    for spot in web.spots_in_plan(text.centre_m, text.radius_m + reach_m, search_height_m(text)):
        for each in (spot, web.spot_in_plan(spot.edge, text.at_m)):
            options.append((text.cost_m(each.at_m) + mid_run_m + height_cost_m(text, each.at_m), each))
    most_m = least_m + slack_m(text, best.at_m)
    return [best, *(spot for cost_m, spot in sorted(options, key=lambda o: o[0]) if cost_m <= most_m)]


def _report_rivals(
    scene: Scene, found: Sequence[tuple[Text, float | Level, Spot]], rivals: Sequence[Sequence[Spot]]
) -> None:
    """Along one branch the place of a leg hardly matters; nor between two that have the same note."""
    web = scene.web
    chains = web.chains(lambda _: False) if found else ()
    branch_of = {edge: index for index, chain in enumerate(chains) for edge in chain.edges}

    def branch(spot: Spot) -> tuple[str, int | None]:
        vertex = {0.0: spot.edge.a, 1.0: spot.edge.b}.get(spot.share)
        is_tee = vertex is not None and web.degree(vertex) > 2
        return ("tee", vertex) if is_tee else ("run", branch_of.get(spot.edge))

    noted = {(branch(spot), text.one_line) for text, _, spot in found}
    for (text, _, spot), others in zip(found, rivals, strict=True):
        rival = next((other for other in others if (branch(other), text.one_line) not in noted), None)
        if rival and branch(spot)[0] != "tee" and not text.rival_m:
            text.rival_m = rival.at_m
            scene.findings.append(ambiguous(text, spot.at_m, rival.at_m))


TOO_FAR = say(
    "is too far from the pipes, and was not counted. Move it next to its point.",
    "está lejos de las tuberías y no se ha contado. Acérquelo a su punto.",
)
_NO_HEIGHT = say(
    "gives no height, so no vertical leg was added. Write it as in 'sube 1,20 m'.",
    "no indica la altura y no se ha añadido el tramo vertical. Escríbala como en 'sube 1,20 m'.",
)
_AT_A_TEE = say(
    "is at a tee, and was put before it, for all its branches. If it is for one, move it along that branch.",
    "está en una te y se ha puesto antes de ella, para todos sus ramales. Si es de uno solo, "
    "desplácelo por él.",
)


def read_in(unit: str) -> Message:
    return say(
        "has no unit, and was read in {unit}. Write the unit after it.",
        "no tiene unidad y se ha leído en {unit}. Escriba la unidad.",
        unit=unit,
    )


def warn_of(scene: Scene, text: Text, code: str, what: Message) -> None:
    words = text.one_line
    message = say(
        "'{text}' at {at} {what}", "'{text}' en {at} {what}", text=words, at=place(text.at_m), what=what
    )
    scene.findings.append(warning(code, message, text.at_m, text.refs))
