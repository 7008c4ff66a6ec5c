"""A new IFC4 model: its project, units, storeys and spaces."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

import ifcopenshell

from gasbim.formats.ifc.write import shapes
from gasbim.formats.ifc.write.author import LABEL_CHARACTERS, Author, Entity
from gasbim.formats.ifc.write.measures import si_unit
from gasbim.model.building import Room, Storey
from gasbim.model.geometry import Point

_METRES_PER_UNIT = 0.001
_SITE_GRID_M = 1000  # survey coordinates go in the site's placement, so that all others stay small
_UNDER_FLOOR_M = 0.01


class Building:
    """`near_m` is any point of it. The storeys go from the lowest up."""

    def __init__(self, name: str, storeys: Sequence[Storey], near_m: Point, seed: str) -> None:
        self.author = author = Author(_empty_model(name), _METRES_PER_UNIT, seed)
        context = author.new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, shapes.frame(author, shapes.ORIGIN)
        )
        views = {"Body": "MODEL_VIEW", "Axis": "GRAPH_VIEW", "FootPrint": "PLAN_VIEW"}
        self._contexts = {key: shapes.sub_context(author, context, key, view) for key, view in views.items()}
        self.project = author.rooted(
            "IfcProject", "", name, None, None, None, None, (context,), _units(author)
        )
        x, y = (float(math.trunc(value / _SITE_GRID_M) * _SITE_GRID_M) for value in near_m[:2])
        self._site_m = x, y
        site = self._place("IfcSite", name, None, (x, y, 0.0))
        self.entity = self._place("IfcBuilding", name, site.ObjectPlacement, shapes.ORIGIN)
        self._levels_m = [storey.level_m for storey in storeys]
        self._storeys = [self._storey(storey) for storey in storeys]
        self._placements = [storey.ObjectPlacement for storey in self._storeys]
        self._contents: dict[int, list[Entity]] = defaultdict(list)
        self._spaces: dict[int, list[Entity]] = defaultdict(list)
        for whole, parts in ((self.project, [site]), (site, [self.entity]), (self.entity, self._storeys)):
            author.relate("IfcRelAggregates", whole, whole, parts)

    def add_element(
        self,
        ifc_class: str,
        name: str,
        at_m: Point,
        shape: Entity,
        predefined: str | None = None,
        tag: str | None = None,
    ) -> Entity:
        """On the storey that it stands on, with its origin at that point and the model's own axes."""
        index, placement = self._placement(at_m)
        object_type = name[:LABEL_CHARACTERS] if predefined == "USERDEFINED" else None
        tag = tag and tag[:LABEL_CHARACTERS]
        element = self.author.rooted(
            ifc_class, _key(at_m), name, None, object_type, placement, shape, tag, predefined
        )
        self._contents[index].append(element)
        return element

    def add_space(self, room: Room) -> None:
        """A room of unknown height has only its footprint."""
        author, (x, y) = self.author, room.outline_m[0]
        outline_m = [(corner[0] - x, corner[1] - y) for corner in room.outline_m]
        if room.height_m:
            shape = self.shape([shapes.prism(author, outline_m, 0.0, room.height_m)])
        else:
            drawn = self._representation("FootPrint", "Curve2D", [shapes.ring(author, outline_m)])
            shape = author.new("IfcProductDefinitionShape", None, None, (drawn,))
        index, placement = self._placement((x, y, room.floor_m))
        name, key = room.name[:LABEL_CHARACTERS], _key((x, y, room.floor_m))
        self._spaces[index].append(
            author.rooted("IfcSpace", key, name, None, None, placement, shape, name, "ELEMENT")
        )

    def shape(self, solids: Sequence[Entity], axis: Entity = None) -> Entity:
        drawn = [self._representation("Body", shapes.solid_type(solids), solids)]
        if axis:
            drawn.append(self._representation("Axis", "Curve3D", [axis]))
        return self.author.new("IfcProductDefinitionShape", None, None, drawn)

    def fill_storeys(self) -> None:
        """Once every element and space has been added."""
        for index, storey in enumerate(self._storeys):
            if contents := self._contents[index]:
                self.author.relate("IfcRelContainedInSpatialStructure", storey, contents, storey)
            if spaces := self._spaces[index]:
                self.author.relate("IfcRelAggregates", storey, storey, spaces)

    def _representation(self, identifier: str, kind: str, items: Sequence[Entity]) -> Entity:
        return self.author.new("IfcShapeRepresentation", self._contexts[identifier], identifier, kind, items)

    def _placement(self, at_m: Point) -> tuple[int, Entity]:
        index = max(bisect_right(self._levels_m, at_m[2] + _UNDER_FLOOR_M) - 1, 0)
        local_m = shapes.offset((*self._site_m, self._levels_m[index]), at_m)
        return index, shapes.placement(self.author, self._placements[index], local_m)

    def _place(self, ifc_class: str, name: str, parent: Entity, at_m: Point) -> Entity:
        placement = shapes.placement(self.author, parent, at_m)
        return self.author.rooted(ifc_class, _key(at_m), name, None, None, placement, None, None, "ELEMENT")

    def _storey(self, storey: Storey) -> Entity:
        made = self._place(
            "IfcBuildingStorey", storey.name, self.entity.ObjectPlacement, (0.0, 0.0, storey.level_m)
        )
        made.Elevation = self.author.length(storey.level_m)
        return made


def _key(at_m: Point) -> str:
    """An element keeps its GlobalId for as long as it keeps its place."""
    return f"{at_m[0]:z.3f} {at_m[1]:z.3f} {at_m[2]:z.3f}"


def _empty_model(name: str) -> ifcopenshell.file:
    model = ifcopenshell.file(schema="IFC4")
    model.header.file_description.description = ("ViewDefinition [DesignTransferView]",)
    header = model.header.file_name
    header.name, header.originating_system, header.authorization = name[:LABEL_CHARACTERS], "gasbim", ""
    header.time_stamp = "1970-01-01T00:00:00"  # so that the same design gives the same bytes
    return model


def _units(author: Author) -> Entity:
    """Those of the report, since most viewers show a value as it is stored. A hectopascal is a millibar."""
    named = [
        ("LENGTHUNIT", "MILLI", "METRE"),
        ("AREAUNIT", None, "SQUARE_METRE"),
        ("VOLUMEUNIT", None, "CUBIC_METRE"),
        ("PLANEANGLEUNIT", None, "RADIAN"),
        ("PRESSUREUNIT", "HECTO", "PASCAL"),
        ("POWERUNIT", "KILO", "WATT"),
    ]
    second = author.shared("IfcSIUnit", None, "TIMEUNIT", None, "SECOND")
    seconds = author.new("IfcMeasureWithUnit", author.new("IfcTimeMeasure", 3600.0), second)
    time = author.new("IfcDimensionalExponents", 0, 0, 1, 0, 0, 0, 0)
    hour = author.new("IfcConversionBasedUnit", time, "TIMEUNIT", "hour", seconds)
    units = [author.shared("IfcSIUnit", None, *each) for each in named]
    units += [si_unit(author, each, hour) for each in ("VOLUMETRICFLOWRATEUNIT", "MASSFLOWRATEUNIT")]
    return author.new("IfcUnitAssignment", [*units, si_unit(author, "LINEARVELOCITYUNIT")])
