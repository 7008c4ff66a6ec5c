"""From a Sketch to a Network, step by step."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gasbim.model.building import Room, Storey
from gasbim.model.findings import Finding, UnusableError, error, has_errors
from gasbim.model.geometry import Point, minus
from gasbim.model.language import Message, say
from gasbim.model.limits import MAX_SECTIONS, require_within
from gasbim.model.network import Network, Node, Survey
from gasbim.model.parts import ApplianceType, Kind, Part
from gasbim.model.settings import Settings
from gasbim.model.sketch import Sketch
from gasbim.topology import breaks, clutter, crossings, gaps, leaders, legends, loose, seating, sizes
from gasbim.topology.earlier import with_earlier_sizes
from gasbim.topology.heights import notes_in_symbols, read_rises, settle_levels
from gasbim.topology.labelling import label_parts
from gasbim.topology.lengths import read_lengths
from gasbim.topology.marks import Mark, Scene
from gasbim.topology.matching import Rules, ruled
from gasbim.topology.risers import Stacking, stack_storeys
from gasbim.topology.rooting import Rooted, root_web
from gasbim.topology.sections import build_sections, letters
from gasbim.topology.space import middle
from gasbim.topology.supplies import find_supplies
from gasbim.topology.symbols import read_symbols
from gasbim.topology.texts import read_texts
from gasbim.topology.typical import repeat_storeys
from gasbim.topology.weaving import weave, weave_joined
from gasbim.vocabulary import Role, Vocabulary
from gasbim.vocabulary.storeys import repeated_name

SNAP_M = 0.05
REACH_M = 0.15
_MOST_LAYERS = 6
# A rule that gives the rating settles these.
_ABOUT_RATINGS = frozenset(
    {
        "bad-value",
        "assumed-unit",
        "unused-label",
        "rating-conflict",
        "rating-guessed",
        "rating-ignored",
        "appliance-guessed",
    }
)


def survey(sketch: Sketch, settings: Settings, vocabulary: Vocabulary, *, checking: bool = False) -> Survey:
    """Never raises: what cannot be used is among the findings.

    When `checking`, a section also ends where its drawn size changes.
    """
    vocabulary = vocabulary.under_code(settings.code)
    rules = Rules(settings.symbols, (symbol.refs[-1] for symbol in sketch.symbols if symbol.refs))
    snap_m = settings.drawing.snap_m
    scene = Scene(
        weave_joined(sketch.runs) if sketch.joined else weave(sketch.runs),
        read_symbols(sketch, vocabulary, rules),
        vocabulary,
        snap_m=SNAP_M if snap_m is None else snap_m,
        reach_m=REACH_M if snap_m is None else snap_m,
        findings=_not_overruled(sketch, rules),
    )
    stacking = _read_model(scene) if sketch.joined else _read_drawing(scene, sketch, rules)
    _apply_rules(scene, rules)
    sizes.spread_sizes(scene)
    repeat_storeys(scene, stacking)
    return _conclude(scene, sketch, stacking, by_size=checking and not sketch.earlier_sizes)


def _not_overruled(sketch: Sketch, rules: Rules) -> list[Finding]:
    doubted = {finding.refs for finding in sketch.findings if finding.code in _ABOUT_RATINGS}
    settled = {
        symbol.refs
        for symbol in sketch.symbols
        if symbol.refs in doubted
        and any(rule.ignore or rule.part.is_rated for rule in rules.matching(symbol.names, symbol.refs))
    }
    return [f for f in sketch.findings if f.code not in _ABOUT_RATINGS or f.refs not in settled]


def _read_model(scene: Scene) -> Stacking:
    seating.seat_joined(scene)
    joints = (mark for mark in scene.marks if mark.kind is Kind.JUNCTION and mark.ours)
    scene.kept_joints = {mark.vertex for mark in joints if mark.vertex is not None}
    return Stacking()


def _read_drawing(scene: Scene, sketch: Sketch, rules: Rules) -> Stacking:
    texts = read_texts(sketch.notes, scene.vocabulary, rules)
    clutter.remove_arrows(scene)
    clutter.gather_figures(scene)
    seating.seat_signs(scene)
    crossings.bridge_breaks(scene)
    gaps.close_gaps(scene)
    gaps.close_slips(scene)
    seating.seat_rest(scene)
    clutter.trim_stubs(scene, scene.snap_m)
    texts = legends.drop_legends(scene, texts)
    legends.drop_samples(scene, texts)
    leaders.drop_leaders(scene, texts)
    leaders.follow_leaders(scene, texts, sketch.linework_m)
    breaks.join_through_texts(scene, texts)
    label_parts(scene, texts)
    texts += notes_in_symbols(scene)
    seating.seat_unclaimed(scene)
    seating.move_to_upright_ends(scene)
    breaks.join_through_devices(scene)
    gaps.close_gaps(scene, wide=True)
    crossings.uncross(scene)
    stacking = stack_storeys(scene, texts)
    breaks.join_levels(scene)
    clutter.trim_stubs(scene, scene.reach_m)
    read_rises(scene, texts)
    read_lengths(scene, texts)
    sizes.read_sizes(scene, texts)
    return stacking


def _apply_rules(scene: Scene, rules: Rules) -> None:
    scene.held()
    for mark in scene.marks:
        if mark.vertex is not None and not scene.web.at[mark.vertex]:
            mark.vertex = None
        # A rule for "COCINA" rates the cookers on the pipes, not every room of that name.
        if mark.vertex is not None or not mark.doubtful:
            mark.part = ruled(mark.part, rules.matching(mark.names, mark.handles, use=True))
        if mark.kind is None and mark.part.is_rated and mark.vertex is not None:
            mark.part = replace(mark.part, kind=Kind.APPLIANCE, label=next(iter(mark.names), None))
        if mark.kind is Kind.APPLIANCE and mark.part.type is None:
            mark.part = replace(mark.part, type=ApplianceType.OTHER)
        if mark.is_node:
            mark.role = Role.PART
        if mark.vertex is not None:
            overruled = any(rule.part.is_rated for rule in rules.matching(mark.names, mark.handles))
            scene.findings += [f for f in mark.findings if not (overruled and f.code in _ABOUT_RATINGS)]
    scene.findings += rules.unused(name for m in scene.marks if m.vertex is not None for name in m.names)


def _conclude(scene: Scene, sketch: Sketch, stacking: Stacking, by_size: bool) -> Survey:
    web = scene.web
    if not web.edges and not has_errors(scene.findings):
        message = say(
            "No gas pipes were found. Draw them on a layer named GAS, "
            "or name their layer or system with --layer or --system.{layers}",
            "No se han encontrado tuberías de gas. Dibújelas en una capa llamada GAS, "
            "o indique su capa o sistema con --layer o --system.{layers}",
            layers=_likeliest(sketch),
        )
        scene.findings.append(error("no-pipes", message))
    pieces = web.pieces()
    loops = len(web.edges) - sum(map(len, pieces)) + len(pieces)
    drawn_length_m = sum(edge.drawn_m for edge in web.edges)
    installations = find_supplies(scene)
    loose.report_loose(scene)
    loose.report_listed(scene)
    loose.report_dead_ends(scene, installations)
    starts = [piece.start for piece in installations if piece.start]
    floors_m = {vertex: title.level_m for vertex, title in stacking.title_of.items()}
    settle_levels(scene, [mark.vertex for mark in starts if mark.vertex is not None], floors_m)
    rooted = root_web(scene, starts, dict(_origins(scene, starts, stacking)))
    nodes, sections = build_sections(scene, rooted, by_size)
    try:
        require_within(len(sections), MAX_SECTIONS, say("The number of sections", "El número de tramos"))
    except UnusableError as fault:
        scene.findings += fault.findings
    findings = tuple(scene.findings)
    network = Network(
        {node.name: node for node in nodes.values()},
        tuple(with_earlier_sizes(sections, sketch.earlier_sizes, stacking)),
        tuple(nodes[start].name for start in rooted.starts),
        tuple(sorted(sketch.storeys or _storeys(stacking), key=lambda storey: storey.level_m)),
        tuple(_rooms(scene, sketch.rooms, stacking, rooted)),
        findings,
    )
    parts = _parts(scene, rooted, nodes)
    return Survey(
        tuple(parts.values()),
        drawn_length_m,
        sum(map(web.length_m, web.edges)),
        len(pieces),
        loops,
        findings,
        None if has_errors(findings) else network,
        {node.name: tuple(dict.fromkeys(mark.names + mark.handles)) for mark, node in parts.items()},
    )


def _likeliest(sketch: Sketch) -> Message | str:
    names = [candidate.name for candidate in sketch.candidates if not candidate.chosen][:_MOST_LAYERS]
    return say(" Layers with lines: {names}.", " Capas con líneas: {names}.", names=names) if names else ""


def _parts(scene: Scene, rooted: Rooted, nodes: dict[int, Node]) -> dict[Mark, Node]:
    """Those of the network, then those that it misses, and the unknown symbols at which a pipe ends."""
    parts = {rooted.part_at[vertex]: node for vertex, node in nodes.items() if vertex in rooted.part_at}
    names = (name for index, name in enumerate(letters()) if index >= len(nodes))
    for mark in scene.marks:
        on_pipe = mark.vertex is not None
        unknown = mark.vertex is not None and mark.role is Role.UNKNOWN and scene.web.degree(mark.vertex) == 1
        if mark not in parts and ((on_pipe and mark.is_node) or unknown or loose.is_missed_load(mark)):
            part = (
                mark.part if mark.kind else mark.part.overridden_by(Part(label=next(iter(mark.names), None)))
            )
            parts[mark] = Node(next(names), part, mark.at_m, mark.at_m, mark.refs)
    return parts


def _origins(scene: Scene, starts: Sequence[Mark], stacking: Stacking) -> Iterator[tuple[int, Point]]:
    for vertex in (mark.vertex for mark in starts if mark.vertex is not None):
        if title := stacking.title_of.get(vertex):
            x, y, z = scene.web.points[vertex]
            yield vertex, (x, y, z if abs(z - title.level_m) < 1 < abs(title.level_m) else z + title.level_m)


def _storeys(stacking: Stacking) -> list[Storey]:
    names = {title: repeated_name(title.name, title.numbers[0]) for title in stacking.repeated}
    return list(dict.fromkeys(Storey(names.get(t, t.name), t.level_m) for t in stacking.title_of.values()))


def _rooms(scene: Scene, rooms: Sequence[Room], stacking: Stacking, rooted: Rooted) -> Iterator[Room]:
    """Each moves with the pipes of its plan. Those of a plan with no pipes are left out."""
    shifts = {
        title: minus(rooted.place_m[vertex], scene.web.points[vertex])
        for vertex, title in reversed(stacking.title_of.items())
        if vertex in rooted.place_m
    }
    for room in rooms:
        if not shifts:
            yield room
        elif (title := stacking.plans.title_at(middle(room.outline_m))) and title in shifts:
            x, y, _ = shifts[title]
            yield replace(
                room, outline_m=tuple((u + x, v + y) for u, v in room.outline_m), floor_m=title.level_m
            )
