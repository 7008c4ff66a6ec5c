"""Putting symbols on the pipes: on a line that runs through them, "
"or between lines that stop at their edge."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gasbim.model.findings import warning
from gasbim.model.geometry import Point, dot, minus
from gasbim.model.language import say
from gasbim.model.parts import ApplianceType, Kind
from gasbim.topology.marks import IN_LINE, Mark, Scene, place
from gasbim.topology.space import depth_m, in_plan, level, nearby_points
from gasbim.topology.web import TOUCH_M, Edge, Groups, Spot, Web
from gasbim.vocabulary import Role

SMALL_M = 0.3  # the radius of a conventional sign; an appliance drawn at true size is larger
_HOSE_M = 0.35  # a pipe may stop this short of an appliance, where the hose is not drawn
_STOREY_M = 2.45  # a flat symbol belongs to a pipe less than a storey above or below it
_LARGEST_UNKNOWN_M = 0.6  # the radius of a block that could be a part; a larger one is furniture
_ALIKE = (
    {ApplianceType.COOKER, ApplianceType.HOB},
    {ApplianceType.COOKER, ApplianceType.OVEN},
    {ApplianceType.WATER_HEATER, ApplianceType.STORAGE_HEATER, ApplianceType.BOILER},
)


@dataclass(frozen=True, slots=True)
class _Grasp:
    """Which ends a symbol may take."""

    reach_m: float  # from its edge
    fits: Callable[[Web, Mark, int], bool] | None = None
    height_m: float = 0.0  # a symbol that reaches up or down takes one end only


def _loose(scene: Scene) -> list[Mark]:
    return [mark for mark in scene.marks if mark.vertex is None]


def _seat(scene: Scene, found: Sequence[tuple[Mark, Spot]]) -> None:
    for (mark, _), vertex in zip(found, scene.web.cut([spot for _, spot in found]), strict=True):
        mark.vertex = vertex


def seat_joined(scene: Scene) -> None:
    """The reader has brought the runs to each symbol's very point."""
    vertices = {point: vertex for vertex, point in enumerate(scene.web.points) if scene.web.at[vertex]}
    for mark in scene.marks:
        mark.vertex = vertices.get(mark.base_m or mark.at_m)
    near = ((mark, scene.web.spots(mark.at_m, TOUCH_M)) for mark in _loose(scene))
    _seat(scene, [(mark, spots[0]) for mark, spots in near if spots])


def seat_signs(scene: Scene) -> None:
    """The plain cases, which come before any gap is closed: the pipe runs to, or aims at, the very centre."""
    known = [mark for mark in scene.marks if mark.role is not Role.UNKNOWN]
    _seat(scene, [(mark, spot) for mark in known if (spot := _spot_under(scene, mark))])
    signs = [mark for mark in known if 0 < mark.radius_m <= SMALL_M]
    _take_ends(scene, signs, scene.free_ends(), _Grasp(scene.snap_m, _aims))


def _aims(web: Web, mark: Mark, end: int) -> bool:
    ahead = minus(mark.at_m, web.points[end])
    along_m = dot(ahead, web.heading(end))
    aside_m = math.sqrt(max(0.0, dot(ahead, ahead) - along_m**2))
    return along_m > -TOUCH_M and aside_m <= max(0.35 * mark.radius_m, 0.02)


def _not_past(web: Web, mark: Mark, end: int) -> bool:
    """An end that has run through its symbol is a stub; and an appliance on a pipe needs no second one."""
    return mark.vertex is None or (not mark.is_load and web.at[end][0].beyond(end) != mark.vertex)


def _spot_under(scene: Scene, mark: Mark) -> Spot | None:
    web = scene.web
    if mark.base_m and mark.base_m != mark.at_m and mark.is_load:
        for spot in web.spots(mark.base_m, TOUCH_M):
            if _is_end(scene, spot):
                return spot
    for spot in web.spots(mark.at_m, max(TOUCH_M, min(scene.snap_m, mark.radius_m / 2))):
        if spot.distance_m <= TOUCH_M or not (_is_end(scene, spot) or mark.radius_m > SMALL_M):
            return None if mark.doubtful and mark.radius_m > SMALL_M and not _is_end(scene, spot) else spot
    return None


def _is_end(scene: Scene, spot: Spot) -> bool:
    web = scene.web
    ends = (vertex for vertex in (spot.edge.a, spot.edge.b) if web.degree(vertex) == 1)
    return any(math.dist(web.points[end], spot.at_m) <= TOUCH_M for end in ends)


def seat_rest(scene: Scene) -> None:
    """What is left when the gaps are closed: large symbols, blocks of unknown meaning, and near misses."""
    known = [mark for mark in scene.marks if mark.role is not Role.UNKNOWN]
    unknown = [mark for mark in scene.marks if mark.role is Role.UNKNOWN]
    _take_ends(scene, known, scene.free_ends(), _Grasp(scene.snap_m, _not_past))
    _take_ends(scene, unknown, scene.free_ends(), _Grasp(scene.snap_m))
    small = (
        mark for mark in unknown if mark.vertex is None and not (is_furniture(mark) or mark.part.is_rated)
    )
    crossed = ((mark, scene.web.spots(mark.at_m, TOUCH_M)) for mark in small)
    _seat(scene, [(mark, spots[0]) for mark, spots in crossed if spots])
    devices = [mark for mark in known if mark.kind in IN_LINE and not mark.doubtful]
    _take_ends(scene, devices, scene.free_ends(), _Grasp(scene.reach_m, _aims))
    _forget_doubles(scene)
    flat = [mark for mark in _loose(scene) if mark.is_node or mark.role is Role.RISER]
    _take_ends(scene, flat, scene.open_ends(), _Grasp(scene.snap_m, height_m=_STOREY_M))
    _seat_beside_runs(scene, [mark for mark in _loose(scene) if mark.kind in IN_LINE])
    _seat_near_misses(scene, [mark for mark in _loose(scene) if mark.ours or mark.part.is_rated])


def seat_unclaimed(scene: Scene) -> None:
    """The architect's appliances come last: a label says better than they do what a pipe's end is for."""
    _forget_doubles(scene)
    _seat_near_misses(scene, _loose(scene))


def move_to_upright_ends(scene: Scene) -> None:
    """A flat symbol at the foot of an upright pipe belongs at that pipe's free end."""
    web, held = scene.web, scene.held()
    for end in scene.free_ends():
        foot = web.follow(end, web.at[end][0], held.__contains__).vertices[-1]
        if foot in held and in_plan(web.points[end], web.points[foot]) <= scene.snap_m:
            for mark in held[foot]:
                if mark.is_load and abs(web.heading(end)[2]) > 0.9:
                    mark.vertex = end


def _seat_near_misses(scene: Scene, marks: Sequence[Mark]) -> None:
    short = [mark for mark in marks if mark.is_node and mark.kind is not Kind.VALVE]
    hose_m = _HOSE_M if scene.reach_m > scene.snap_m else scene.snap_m
    _take_ends(scene, short, scene.open_ends(), _Grasp(hose_m, height_m=_STOREY_M))
    _seat_beside_runs(scene, [mark for mark in marks if mark.vertex is None])


def _take_ends(scene: Scene, marks: Sequence[Mark], ends: Sequence[int], grasp: _Grasp) -> None:
    web, taken = scene.web, _claims(scene.web, marks, ends, grasp)
    if not taken:
        return
    groups, held = Groups(web.pieces()), scene.held()
    for mark, gaps in taken.items():
        gaps.sort(key=lambda gap: (gap[0], math.dist(web.points[gap[1]], mark.at_m)))
        for gap_m, end in gaps[:1] if grasp.height_m or is_furniture(mark) else gaps:
            # Only a gas sign closes a ring: an appliance at true size may cover the ends of other branches.
            is_sign = mark.radius_m <= SMALL_M and mark.role is not Role.UNKNOWN
            if mark.vertex is None or is_sign or groups.join(mark.vertex, end):
                groups.join(_link(scene, mark, end, movable=end not in held), end)
                if gap_m > scene.snap_m:
                    _report_reach(scene, mark, end, gap_m)


def _claims(
    web: Web, marks: Sequence[Mark], ends: Sequence[int], grasp: _Grasp
) -> dict[Mark, list[tuple[float, int]]]:
    """Each end goes to the symbol whose edge is nearest; inside two of them, to the smaller."""
    nearby = nearby_points((mark.at_m for mark in marks), (mark.radius_m for mark in marks))
    taken = defaultdict(list)
    for end in ends if marks else ():
        point, options = web.points[end], []
        for index in nearby.around(point, grasp.reach_m, max(grasp.height_m, 1.0)):
            mark = marks[index]
            apart_m = abs(point[2] - mark.at_m[2])
            level_with = apart_m <= max(grasp.height_m, grasp.reach_m + min(mark.radius_m, 0.9))
            if level_with and (not grasp.fits or grasp.fits(web, mark, end)):
                gap_m = mark.outside_m(point)
                if gap_m <= grasp.reach_m:
                    options.append((round(gap_m, 3), round(apart_m, 2), mark.radius_m, index))
        if options:
            gap_m, *_, index = min(options)
            taken[marks[index]].append((gap_m, end))
    return taken


def is_furniture(mark: Mark) -> bool:
    return mark.role is Role.UNKNOWN and mark.radius_m > _LARGEST_UNKNOWN_M and not mark.part.is_rated


def _link(scene: Scene, mark: Mark, end: int, movable: bool) -> int:
    web = scene.web
    point = web.points[end]
    if mark.vertex is None:
        upright = (
            abs(web.heading(end)[2]) > 0.9 and abs(point[2] - mark.at_m[2]) <= mark.radius_m + scene.snap_m
        )
        centre = mark.at_m if upright else level(mark.at_m, point[2])
        deep = mark.radius_m > SMALL_M and depth_m(point, mark.outline_m) > scene.snap_m
        if deep or is_furniture(mark) or math.dist(centre, point) <= TOUCH_M:
            mark.vertex, mark.at_m = end, point
            return end
        mark.vertex = web.add_vertex(centre)
    if movable and _overshoots(scene, end, web.points[mark.vertex]):
        web.merge(end, mark.vertex)
    else:
        web.add(Edge(end, mark.vertex))
    return mark.vertex


def _overshoots(scene: Scene, end: int, centre: Point) -> bool:
    """Then the end is moved, as a link would double back or make a kink."""
    ahead = minus(centre, scene.web.points[end])
    gap_m = math.hypot(*ahead)
    return gap_m <= TOUCH_M or (gap_m <= scene.snap_m and dot(ahead, scene.web.heading(end)) < 0.9 * gap_m)


def _report_reach(scene: Scene, mark: Mark, end: int, gap_m: float) -> None:
    message = say(
        "The pipe stops {gap:.2f} m short of '{name}' at {at}, and was taken to reach it. "
        "Draw it up to the symbol.",
        "La tubería queda a {gap:.2f} m de '{name}' en {at} y se ha supuesto que llega. "
        "Dibújela hasta el símbolo.",
        gap=gap_m,
        name=mark.title,
        at=place(mark.at_m),
    )
    scene.findings.append(warning("gap-closed", message, scene.web.points[end], mark.refs))


def same_appliance(a: ApplianceType | None, b: ApplianceType | None) -> bool:
    """Whether two people could call one appliance by these two names."""
    return a == b or bool({a, b} & {None, ApplianceType.OTHER}) or any({a, b} <= alike for alike in _ALIKE)


def _forget_doubles(scene: Scene) -> None:
    """The architect's stove under the installer's symbol is the same stove."""
    seated = [mark for mark in scene.marks if mark.vertex is not None and mark.is_load]
    loose = [mark for mark in _loose(scene) if mark.is_load and not mark.part.is_rated]
    if seated and loose:
        nearby = nearby_points(mark.at_m for mark in seated)
        doubles = {
            mark
            for mark in loose
            for other in (
                seated[index] for index in nearby.around(mark.at_m, mark.radius_m + _HOSE_M, _STOREY_M)
            )
            if mark.outside_m(other.at_m) <= (_HOSE_M if other.written else other.radius_m)
            and same_appliance(mark.part.type, other.part.type)
            and mark.names != other.names
        }
        scene.marks = [mark for mark in scene.marks if mark not in doubles]


def _seat_beside_runs(scene: Scene, marks: Sequence[Mark]) -> None:
    """A part that a pipe passes through or along, off its centre or at another height."""
    found = []
    for mark in marks:
        if mark.role is Role.UNKNOWN and not (mark.part.is_rated and mark.ours):
            continue
        if mark.doubtful and not mark.is_load:
            continue
        spots = scene.web.spots_in_plan(mark.at_m, mark.radius_m + scene.snap_m, _STOREY_M)
        reach_m = scene.snap_m if mark.part.is_rated or mark.ours or not mark.outline_m else -scene.snap_m
        touching = [
            spot
            for spot in spots
            if (-depth_m(spot.at_m, mark.outline_m) if mark.outline_m else spot.distance_m) <= reach_m
            or (mark.radius_m <= SMALL_M and mark.outside_m(spot.at_m) <= TOUCH_M)
        ]
        if touching:
            found.append((mark, min(touching, key=lambda spot: math.dist(spot.at_m, mark.at_m))))
    _seat(scene, found)
    for mark, spot in found:
        if mark.is_load and spot.distance_m > scene.snap_m:
            message = say(
                "A pipe passes '{name}' at {at}, and was taken to feed it. If it does not, "
                "ignore it in [[symbols]].",
                "Una tubería pasa por '{name}' en {at} y se ha supuesto que lo alimenta. "
                "Si no es así, ignórelo en [[symbols]].",
                name=mark.title,
                at=place(mark.at_m),
            )
            scene.findings.append(warning("assumed-connection", message, mark.at_m, mark.refs))
