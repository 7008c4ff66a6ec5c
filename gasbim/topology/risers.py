"""Joining the plans of several storeys at their risers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gasbim.model.findings import info, warning
from gasbim.model.geometry import Point, minus
from gasbim.model.language import say
from gasbim.model.parts import SOURCES, Kind
from gasbim.topology.marks import Scene, place
from gasbim.topology.space import in_plan
from gasbim.topology.stops import STACKED_M, Stop, find_stops, speaks_of_riser
from gasbim.topology.storeys import USUAL_STOREY_M, Plans, Title, read_titles
from gasbim.topology.texts import Text
from gasbim.topology.web import Edge, Groups
from gasbim.vocabulary import Role

_SAME_SHAFT_M = 0.5
_SAME_CLIMB_M = 0.5

Shaft = list[Stop]


@dataclass(slots=True)
class Stacking:
    plans: Plans = field(default_factory=lambda: Plans([]))
    title_of: dict[int, Title] = field(default_factory=dict)  # by vertex
    repeated: set[Title] = field(default_factory=set)  # the plans that stand for several storeys


def stack_storeys(scene: Scene, texts: Sequence[Text]) -> Stacking:
    stops = find_stops(scene, texts)
    if not stops:
        return Stacking()
    plans = Plans(read_titles(texts, scene.vocabulary))
    by_tag: dict[str, Shaft] = defaultdict(list)
    for stop in stops:
        by_tag[stop.mark.tag].append(stop)
    untagged = [stop for stop in by_tag.pop("", []) if stop.sure]
    if fitting := [shaft for shaft in (*by_tag.values(), untagged) if 1 < len(shaft) <= len(plans.titles)]:
        longest = max(fitting, key=lambda shaft: (shaft is not untagged, len(shaft)))
        plans.learn_offset([stop.centre_m for stop in longest])
    shafts = []
    for _, shaft in sorted(by_tag.items()):
        if len(shaft) > 1 and _find_titles(shaft, plans):
            shafts.append(shaft)
        else:
            untagged += [stop for stop in shaft if stop.sure]
    shafts += _by_position(scene, untagged, plans)
    linked = _link_all(scene, shafts)
    titles = {stop.piece[0]: (stop.title, stop.piece) for stop in linked if stop.title}
    _report_titles(scene, list(dict.fromkeys(title for title, _ in titles.values())))
    lone = (stop.mark for stop in stops if stop.sure and stop not in linked)
    scene.lone_risers = [mark for mark in lone if mark.role is Role.RISER or mark.tag]
    return Stacking(plans, {vertex: title for title, piece in titles.values() for vertex in piece})


def _written_m(stop: Stop, sign: int) -> float:
    return next((sign * climb_m for climb_m in stop.climbs_m.values() if climb_m and sign * climb_m > 0), 0.0)


def _find_titles(shaft: Shaft, plans: Plans) -> bool:
    """Sorts it from the lowest up. False unless each of its stops is on a plan of its own."""
    if len({stop.piece[0] for stop in shaft}) < len(shaft):
        return False
    if len(shaft) > len(plans.titles):
        shaft.sort(key=lambda stop: _written_m(stop, -1) - _written_m(stop, 1))
        return (
            len(plans.titles) < 2
            and len(shaft) == 2
            and bool(_written_m(shaft[0], 1) or _written_m(shaft[1], -1))
        )
    for stop, title in zip(shaft, plans.one_each([stop.centre_m for stop in shaft]), strict=True):
        stop.title = title
    shaft.sort(key=lambda stop: stop.title.level_m if stop.title else 0.0)
    in_line = all(in_plan(_on_plan(stop), _on_plan(shaft[0])) <= _SAME_SHAFT_M for stop in shaft)
    return in_line or all(stop.title is plans.title_at(stop.centre_m) for stop in shaft)


def _on_plan(stop: Stop) -> Point:
    return minus(stop.at_m, stop.title.at_m) if stop.title else stop.at_m


def _by_position(scene: Scene, stops: Shaft, plans: Plans) -> list[Shaft]:
    """Risers that no tag tells apart: the only one of each plan, or those at the same place on each."""
    if len(stops) < 2:
        return []
    shafts = [stops]
    if len({stop.mark.tag for stop in stops} - {""}) > 1 or not _find_titles(stops, plans):
        shafts = []
        for stop in stops if len(plans.titles) > 1 else ():
            stop.title = plans.title_at(stop.centre_m)
            same = (s for s in shafts if in_plan(_on_plan(s[0]), _on_plan(stop)) <= _SAME_SHAFT_M)
            if shaft := next(same, None):
                shaft.append(stop)
            else:
                shafts.append([stop])
        shafts = [shaft for shaft in shafts if len(shaft) > 1 and _find_titles(shaft, plans)]
    for shaft in shafts:
        _report_guess(scene, shaft)
    return shafts


def _report_guess(scene: Scene, shaft: Shaft) -> None:
    message = say(
        "The points {at} were taken as one riser. To be sure, mark it 'Montante M1' on each plan, "
        "and give no other that tag.",
        "Los puntos {at} se han tomado como un mismo montante. Para asegurarlo, "
        "rotúlelo 'Montante M1' en cada planta y no repita la etiqueta en otro.",
        at=[place(stop.at_m) for stop in shaft],
    )
    scene.findings.append(warning("assumed-riser", message, shaft[0].at_m, shaft[0].mark.refs))


def _link_all(scene: Scene, shafts: Sequence[Shaft]) -> dict[Stop, None]:
    """A bare tag other than M1 may be an appliance's, on each plan: it is a riser only if they need one."""
    groups = Groups(scene.web.pieces())
    starts = [
        m.vertex for m in scene.marks if m.vertex is not None and (m.kind in SOURCES or m.kind is Kind.METER)
    ]
    linked: dict[Stop, None] = {}
    for shaft in sorted(shafts, key=lambda shaft: not _is_sure(shaft)):
        if not _is_sure(shaft):
            pieces = {groups.of(stop.vertex) for stop in shaft}
            fed = {groups.of(start) for start in starts if scene.web.degree(start) == 1}
            if len(pieces) < len(shaft) or len(pieces & fed) != 1:
                continue
            _report_guess(scene, shaft)
        for below, above in pairwise(shaft):
            groups.join(below.vertex, above.vertex)
            _link(scene, below, above)
        for stop in shaft:
            stop.mark.role = Role.RISER
            scene.marks += [stop.mark] if stop.mark.written else []
            linked[stop] = None
    return linked


def _is_sure(shaft: Shaft) -> bool:
    return any(stop.sure for stop in shaft) or shaft[0].mark.tag.startswith("M")


def _link(scene: Scene, below: Stop, above: Stop) -> None:
    climb_m = _climb_m(below, above)
    refs = below.mark.refs + above.mark.refs
    scene.web.add(
        Edge(below.vertex, above.vertex, None, refs, step_m=(0.0, 0.0, climb_m), between_plans=True)
    )
    for text, written_m in (below.climbs_m | above.climbs_m).items():
        # Another height, such as a climb to the ceiling first, is a leg of its own.
        if (
            not written_m
            or abs(abs(written_m) - climb_m) <= _SAME_CLIMB_M
            or speaks_of_riser(text, scene.vocabulary)
        ):
            scene.riser_notes[text.note] = None


def _climb_m(below: Stop, above: Stop) -> float:
    written_m = _written_m(below, 1) or _written_m(above, -1)
    if not below.title or not above.title:
        return written_m
    if written_m > 2 and not (below.title.level_given and above.title.level_given):
        return written_m
    climb_m, drawn_m = above.title.level_m - below.title.level_m, above.at_m[2] - below.at_m[2]
    # The plans may already be drawn each at its level.
    return drawn_m if drawn_m > STACKED_M and abs(drawn_m - climb_m) < STACKED_M else climb_m + drawn_m


def _report_titles(scene: Scene, titles: Sequence[Title]) -> None:
    if guessed := [title for title in titles if not title.level_given]:
        message = say(
            "No level is written for {titles}: each storey was taken as {height} m, "
            "unless the riser's note gives "
            "its height. Add the level to the title, as in 'NPT +2,80'.",
            "No figura la cota de {titles}: se han supuesto {height} m por planta, "
            "salvo que la nota del montante "
            "dé su altura. Añada la cota al título, como en 'NPT +2,80'.",
            titles=[title.name for title in guessed],
            height=USUAL_STOREY_M,
        )
        scene.findings.append(warning("assumed-level", message, guessed[0].at_m, guessed[0].refs))
    if titles:
        ordered = sorted(titles, key=lambda title: title.level_m)
        message = say(
            "The plans were stacked at their risers: {levels}.",
            "Las plantas se han unido por sus montantes: {levels}.",
            levels=[
                say("{name} at {z:+.2f} m", "{name} a {z:+.2f} m", name=t.name, z=t.level_m) for t in ordered
            ],
        )
        scene.findings.append(info("storeys", message))
