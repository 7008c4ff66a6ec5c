"""Walls with their doors and windows, floors and spaces."""

from collections.abc import Sequence

import shapely

from gasbim.formats.ifc.write import shapes
from gasbim.formats.ifc.write.author import Entity
from gasbim.formats.ifc.write.building import Building
from gasbim.model import building as model
from gasbim.model.geometry import Point2
from samples.descriptions.building import Opening, Storey, Wall

_SLAB_M, _LEAF_M = 0.3, 0.04
_LOOKS = {  # colour and transparency
    "IfcWall": ((0.86, 0.84, 0.8), 0.0),
    "IfcSlab": ((0.7, 0.7, 0.7), 0.0),
    "IfcDoor": ((0.6, 0.44, 0.3), 0.0),
    "IfcWindow": ((0.55, 0.75, 0.9), 0.6),
}


def add_architecture(building: Building, storeys: Sequence[Storey]) -> None:
    builder = _Builder(building)
    for storey in storeys:
        builder.add_floor(storey)
        walls = {wall: builder.add_wall(wall, storey) for wall in storey.walls}
        for opening in storey.openings:
            wall = storey.wall_of(opening)
            builder.add_opening(opening, wall, walls[wall], storey.level_m)
        for room in storey.rooms:
            use = model.RoomUse.OUTDOORS if room.outdoors else model.RoomUse.OTHER
            outline_m = storey.outline_m(room)
            building.add_space(model.Room(room.name, use, outline_m, storey.level_m, storey.height_m))


class _Builder:
    def __init__(self, building: Building) -> None:
        self._building, self._author = building, building.author
        self._styles = {name: shapes.style(self._author, name[3:], *look) for name, look in _LOOKS.items()}

    def add_floor(self, storey: Storey) -> None:
        outline_m = shapely.orient_polygons(storey.masonry.simplify(1e-6)).exterior.coords[:-1]
        solid = shapes.prism(self._author, outline_m, -_SLAB_M, _SLAB_M)
        self._add("IfcSlab", "Forjado", (0.0, 0.0), storey.level_m, solid).PredefinedType = "FLOOR"

    def add_wall(self, wall: Wall, storey: Storey) -> Entity:
        west, south, east, north = wall.footprint.bounds
        size_m = east - west, north - south, storey.height_m
        solid = shapes.box(self._author, (0.0, 0.0, storey.height_m / 2), size_m)
        name = f"Muro de {wall.thickness_m * 100:.0f} cm"
        return self._add("IfcWall", name, _middle(wall), storey.level_m, solid)

    def add_opening(self, opening: Opening, wall: Wall, host: Entity, level_m: float) -> None:
        author, height_m = self._author, opening.head_m - opening.sill_m

        def plate(thickness_m: float) -> Entity:
            x, y = (thickness_m, opening.width_m) if wall.angle_deg else (opening.width_m, thickness_m)
            return shapes.box(author, (0.0, 0.0, opening.sill_m + height_m / 2), (x, y, height_m))

        kind = ("IfcWindow", "Ventana") if opening.swing_deg is None else ("IfcDoor", "Puerta")
        leaf = self._add(*kind, opening.at_m, level_m, plate(_LEAF_M))
        leaf.OverallHeight, leaf.OverallWidth = author.length(height_m), author.length(opening.width_m)
        place = shapes.placement(
            author, host.ObjectPlacement, shapes.offset((*_middle(wall), 0.0), (*opening.at_m, 0.0))
        )
        shape = self._building.shape([plate(wall.thickness_m + 2 * _LEAF_M)])
        hole = author.rooted("IfcOpeningElement", leaf.GlobalId, "Hueco", None, None, place, shape)
        author.relate("IfcRelVoidsElement", hole, host, hole)
        author.relate("IfcRelFillsElement", hole, hole, leaf)

    def _add(self, ifc_class: str, name: str, at_m: Point2, level_m: float, solid: Entity) -> Entity:
        shape = self._building.shape([shapes.painted(self._author, solid, self._styles[ifc_class])])
        return self._building.add_element(ifc_class, name, (*at_m, level_m), shape)


def _middle(wall: Wall) -> Point2:
    return wall.axis.centroid.x, wall.axis.centroid.y
