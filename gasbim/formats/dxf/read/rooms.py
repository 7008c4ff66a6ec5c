"""Rooms: the smallest closed outline around a room's name."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from ezdxf.math import Vec3

from gasbim.formats.dxf.read.curves import is_sound
from gasbim.formats.dxf.read.outlines import Vicinity, as_points
from gasbim.formats.dxf.read.placing import Stroke, Text
from gasbim.model.building import Room, RoomUse
from gasbim.vocabulary import Vocabulary

_LEAST_AREA_M2 = 1.0
_LEAST_BEDROOM_M2 = 4.5  # a smaller outline under its name is the bed
_MOST_PRIVATE_AREA_M2 = 80.0
_LEAST_WIDTH = 3.0  # letter heights: a narrower outline is a frame around the name
_MOST_WORDS = 5
_SAME_STOREY_M = 1.5
_PRIVATE = {RoomUse.BEDROOM, RoomUse.BATHROOM, RoomUse.LIFT}


@dataclass(frozen=True, slots=True)
class _Name:
    text: str
    use: RoomUse
    centre: Vec3
    height: float


@dataclass(frozen=True, slots=True, eq=False)
class _Outline:
    points: list[Vec3]
    polygon: shapely.Polygon
    refs: tuple[str, ...]


def find_rooms(
    strokes: Sequence[Stroke], texts: Sequence[Text], vocabulary: Vocabulary, metres_per_unit: float
) -> tuple[Room, ...]:
    names = list(_names(texts, vocabulary))
    if not names:
        return ()
    centres = shapely.STRtree(shapely.points([(name.centre.x, name.centre.y) for name in names]))
    inside: dict[_Outline, list[_Name]] = {}
    around = defaultdict(list)
    for outline in _outlines(strokes, centres, _LEAST_AREA_M2 / metres_per_unit**2):
        inside[outline] = [names[index] for index in sorted(centres.query(outline.polygon, "contains"))]
        for name in inside[outline]:
            if _could_be(outline, name, metres_per_unit):
                around[name].append(outline)
    named = defaultdict(list)
    for name in names:
        for outline in _smallest(around[name], name, metres_per_unit):
            named[outline].append(name)
    rooms = (_room(outline, own, inside[outline], metres_per_unit) for outline, own in named.items())
    return tuple(room for room in rooms if room)


def _names(texts: Sequence[Text], vocabulary: Vocabulary) -> Iterator[_Name]:
    for text in texts:
        words = text.label.text.split()
        if text.tip is None and sum(word.isalpha() for word in words) <= _MOST_WORDS:
            use = vocabulary.room_named(text.label.text)
            if use and is_sound(text.corners):
                name = text.label.text.split("\n")[0]
                name = name if vocabulary.room_named(name) else " ".join(words)
                yield _Name(name, use, text.corners[0].lerp(text.corners[2]), text.height)


def _outlines(strokes: Sequence[Stroke], centres: shapely.STRtree, least_area: float) -> Iterator[_Outline]:
    names = Vicinity(centres.geometries, 0.0)
    for stroke in strokes:
        for entity, points in stroke.within(names, "POLYLINE"):
            if len(points) > 3 and points[0].isclose(points[-1], abs_tol=1e-6):
                polygon = shapely.Polygon(as_points(points))
                if polygon.area >= least_area:
                    yield _Outline(points[:-1], polygon, stroke.placed.refs_to(entity))


def _could_be(outline: _Outline, name: _Name, metres_per_unit: float) -> bool:
    least_x, least_y, most_x, most_y = outline.polygon.bounds
    if min(most_x - least_x, most_y - least_y) < _LEAST_WIDTH * name.height:
        return False
    area_m2 = outline.polygon.area * metres_per_unit**2
    if name.use is RoomUse.BEDROOM and area_m2 < _LEAST_BEDROOM_M2:
        return False
    return name.use not in _PRIVATE or area_m2 <= _MOST_PRIVATE_AREA_M2


def _on_its_storey(outline: _Outline, name: _Name, metres_per_unit: float) -> bool:
    return bool(abs(outline.points[0].z - name.centre.z) * metres_per_unit < _SAME_STOREY_M)


def _smallest(outlines: list[_Outline], name: _Name, metres_per_unit: float) -> list[_Outline]:
    level = [outline for outline in outlines if _on_its_storey(outline, name, metres_per_unit)]
    return sorted(level or outlines, key=lambda outline: outline.polygon.area)[:1]


def _room(outline: _Outline, own: list[_Name], inside: list[_Name], metres_per_unit: float) -> Room | None:
    """An outline around several rooms is the building's; only a kitchen may be open to another room."""
    uses = {name.use for name in own}
    others = [name for name in inside if name not in own and _on_its_storey(outline, name, metres_per_unit)]
    if len(others) > 1 or (len(uses) > 1 and uses != {RoomUse.KITCHEN, RoomUse.OTHER}):
        return None
    use = RoomUse.KITCHEN if len(uses) > 1 else own[0].use
    if use in _PRIVATE and len({name.text for name in own}) > 1:
        return None
    points = tuple((point.x * metres_per_unit, point.y * metres_per_unit) for point in outline.points)
    name = " / ".join(dict.fromkeys(name.text for name in own))
    return Room(name, use, points, outline.points[0].z * metres_per_unit, refs=outline.refs)
