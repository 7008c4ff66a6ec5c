"""Storeys, spaces and walls."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import ifcopenshell
import shapely

from gasbim.formats.ifc.read.entities import BROKEN, Entity, attribute, text
from gasbim.formats.ifc.read.shapes import PLACEMENT, Shapes, representations
from gasbim.formats.ifc.read.units import Units
from gasbim.formats.ifc.read.vectors import Frame
from gasbim.model.building import Room, RoomUse, Storey
from gasbim.model.geometry import Point, Point2, along
from gasbim.model.limits import MAX_COORDINATE
from gasbim.vocabulary import Vocabulary

Ring = tuple[Point2, ...]

_GRID_M = 0.001
_CUT_M = 1.0  # a plan shows what stands this far above its floor


class Footprint(NamedTuple):
    polygons: list[shapely.Polygon]
    lowest_m: float
    highest_m: float


def storeys(model: ifcopenshell.file, shapes: Shapes, units: Units) -> tuple[Storey, ...]:
    """From the lowest up. Of two at one level, as in two buildings on one site, the first is kept."""
    entities = sorted(model.by_type("IfcBuildingStorey"), key=lambda each: each.id())
    placed = [_placed_m(each, shapes) for each in entities]
    stated = [_elevation_m(each, units) for each in entities]
    if len(set(placed)) < len(set(stated)):  # every storey was placed at the building's own level
        placed = [base_m + above_m for base_m, above_m in zip(placed, stated, strict=True)]
    found: dict[float, Storey] = {}
    for entity, level_m in zip(entities, placed, strict=True):
        name = text(attribute(entity, "Name")) or text(attribute(entity, "LongName")) or f"{level_m:+z.2f}"
        found.setdefault(round(level_m, 3), Storey(name, round(level_m, 6)))
    return tuple(found[level_m] for level_m in sorted(found))


def _placed_m(storey: Entity, shapes: Shapes) -> float:
    with suppress(*BROKEN):
        if abs(level_m := shapes.placements.of(storey.get_argument(PLACEMENT)).origin[2]) < MAX_COORDINATE:
            return level_m
    return 0.0


def _elevation_m(storey: Entity, units: Units) -> float:
    value = attribute(storey, "Elevation")
    return value * units.metres_per_unit if isinstance(value, float) and abs(value) < MAX_COORDINATE else 0.0


def rooms(model: ifcopenshell.file, shapes: Shapes, vocabulary: Vocabulary) -> Iterator[Room]:
    for space in sorted(model.by_type("IfcSpace"), key=lambda each: each.id()):
        footprint = _footprint(space, shapes)
        if not footprint or attribute(space, "PredefinedType") == "GFA":
            continue
        names = [text(attribute(space, name)) for name in ("LongName", "Name", "ObjectType", "Description")]
        uses = [use for use in map(vocabulary.room_named, names) if use and use is not RoomUse.OTHER]
        if "EXTERNAL" in (attribute(space, "PredefinedType"), attribute(space, "InteriorOrExteriorSpace")):
            uses.insert(0, RoomUse.OUTDOORS)
        for polygon in _merged(footprint.polygons):
            yield Room(
                next(filter(None, names), text(space.GlobalId)),
                next(iter(uses), RoomUse.OTHER),
                _ring(polygon.exterior),
                round(footprint.lowest_m, 6),
                round(footprint.highest_m - footprint.lowest_m, 6) or None,
                (text(space.GlobalId),),
            )


def walls(model: ifcopenshell.file, shapes: Shapes, floors: Sequence[Storey]) -> dict[Storey, list[Ring]]:
    """A wall is drawn on each storey that it rises through, or else on the one that it stands on."""
    cuts_m = [floor.level_m + _CUT_M for floor in floors]
    cut: dict[Storey, list[shapely.Polygon]] = {floor: [] for floor in floors}
    for wall in model.by_type("IfcWall") if floors else ():
        if footprint := _footprint(wall, shapes):
            first, last = bisect_right(cuts_m, footprint.lowest_m), bisect_right(cuts_m, footprint.highest_m)
            for floor in floors[first:last] or [floors[min(first, len(floors) - 1)]]:
                cut[floor] += footprint.polygons
    return {
        floor: [
            _ring(ring) for polygon in _merged(polygons) for ring in (polygon.exterior, *polygon.interiors)
        ]
        for floor, polygons in cut.items()
    }


def _footprint(product: Entity, shapes: Shapes) -> Footprint | None:
    with suppress(*BROKEN):
        shown, frame = representations(product), shapes.frame(product)
        items = shapes.items(shown.get("body") or shown.get("footprint", []), frame)
        faces = [face for item, frame in items for face in _faces(item, frame, shapes) if len(face) > 2]
        if faces and all(abs(number) < MAX_COORDINATE for face in faces for at_m in face for number in at_m):
            heights_m = [z for face in faces for _, _, z in face]
            flat = (shapely.Polygon([at_m[:2] for at_m in face]) for face in faces)
            return Footprint([each for each in flat if each.area > 1e-6], min(heights_m), max(heights_m))
    return None


def _faces(item: Entity, frame: Frame, shapes: Shapes) -> list[list[Point]]:
    if item.is_a("IfcCurve"):
        return [list(map(frame.place, shapes.curves.points(item)))]
    if item.is_a("IfcExtrudedAreaSolid"):
        inner, rise = shapes.extrusion(item)
        own = frame.holding(inner)
        if max(map(abs, (up := own.turn(rise))[:2])) < _GRID_M:
            base = list(map(own.place, shapes.outline(item.get_argument(0))))
            return [base, [along(at_m, up, 1) for at_m in base]]
    vertices, loops = shapes.mesh(item)
    placed = list(map(frame.place, vertices))
    return [[placed[index] for index in loop] for loop in loops]


def _merged(polygons: Sequence[shapely.Polygon]) -> list[shapely.Polygon]:
    valid = shapely.get_parts(shapely.buffer(shapely.make_valid(polygons), 0)) if polygons else []
    whole = shapely.union_all(valid, grid_size=_GRID_M).simplify(_GRID_M)
    return [each for each in shapely.get_parts(whole) if isinstance(each, shapely.Polygon) and each.area]


def _ring(ring: shapely.LinearRing) -> Ring:
    """Its first point is not repeated."""
    return tuple((at[0], at[1]) for at in ring.coords[:-1])
