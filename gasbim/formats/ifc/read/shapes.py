"""The solids of an element, and the box around them. Almost all are read without the geometry kernel."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import ifcopenshell
import ifcopenshell.geom

from gasbim.formats.ifc.read.curves import Curves, arc
from gasbim.formats.ifc.read.entities import Entity, attribute
from gasbim.formats.ifc.read.placements import Placements, in_space, kernel_settings, mapping, point, position
from gasbim.formats.ifc.read.units import Units
from gasbim.formats.ifc.read.vectors import ORIGIN, Frame, Z, unit
from gasbim.model.geometry import Point, along, between
from gasbim.model.language import say
from gasbim.model.limits import MAX_BLOCK_NESTING, MAX_EXPANDED_ENTITIES, require_within

PLACEMENT, _SHAPE = 5, 6  # of an IfcProduct
ROUND_PROFILES = ("IfcCircleProfileDef", "IfcCircleHollowProfileDef")
_NOT_BODIES = frozenset({"axis", "box", "footprint", "annotation", "clearance", "profile", "lighting", "cog"})
_NOT_SOLID = frozenset({"BoundingBox", "Curve", "Curve2D", "Curve3D", "Annotation2D", "GeometricCurveSet"})
_FACETED = (
    "IfcFacetedBrep",
    "IfcFacetedBrepWithVoids",
    "IfcShellBasedSurfaceModel",
    "IfcFaceBasedSurfaceModel",
)
_FACE_SETS = ("IfcTriangulatedFaceSet", "IfcPolygonalFaceSet")
_EXPANDED = say("The number of solids in mapped shapes", "El número de sólidos de las formas compartidas")

Mesh = tuple[list[Point], list[Sequence[int]]]  # vertices, and each face's loop of indices
Corners = tuple[Point, Point]  # the least and the greatest


class Bounds(NamedTuple):
    """A box in an element's own frame."""

    frame: Frame
    least: Point
    greatest: Point

    @property
    def centre_m(self) -> Point:
        return self.frame.place(between(self.least, self.greatest, 0.5))

    @property
    def radius_m(self) -> float:
        return math.dist(self.centre_m, self.frame.place(self.least))

    def nearest(self, at_m: Point) -> Point:
        (x, y, z), low, high = self.frame.local(at_m), self.least, self.greatest
        inside = min(max(x, low[0]), high[0]), min(max(y, low[1]), high[1]), min(max(z, low[2]), high[2])
        return self.frame.place(inside)

    def gap_m(self, at_m: Point) -> float:
        return math.dist(at_m, self.nearest(at_m))


def corners(points: Iterable[Point]) -> Corners:
    xs, ys, zs = zip(*points, strict=True)
    return (min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs))


def box_vertices(box: Corners) -> Iterator[Point]:
    return product(*zip(*box, strict=True))  # type: ignore[return-value]


def representations(element: Entity) -> dict[str, list[Entity]]:
    """By their identifier in lower case. Every solid one is a "body"."""
    shape = element.get_argument(_SHAPE)
    found: dict[str, list[Entity]] = {}
    for each in () if shape is None else shape.get_argument(2):
        name = (each.get_argument(1) or "").casefold()
        if name not in _NOT_BODIES:
            kind = each.get_argument(2)
            name = "box" if kind == "BoundingBox" else "curves" if kind in _NOT_SOLID else "body"
        found.setdefault(name, []).append(each)
    return found


class Shapes:
    def __init__(self, model: ifcopenshell.file, units: Units) -> None:
        self._model = model
        self.placements = Placements(units.metres_per_unit)
        self.curves = Curves(units.radians_per_unit)
        self._map_corners: dict[int, Corners] = {}
        self._expanded = 0

    def frame(self, element: Entity) -> Frame:
        return self.placements.of(element.get_argument(PLACEMENT))

    def items(self, shown: Sequence[Entity], frame: Frame) -> Iterator[tuple[Entity, Frame]]:
        """Each solid or curve with its frame. A solid that is cut by another is taken whole."""
        waiting = [(item, frame, 0) for each in shown for item in each.get_argument(3)][::-1]
        while waiting:
            item, frame, depth = waiting.pop()
            if depth > MAX_BLOCK_NESTING**2:
                raise ValueError("a shape holds itself")
            match item.is_a():
                case "IfcMappedItem":
                    inner, frame = _mapped_items(item), frame.holding(mapping(item))
                    self._expanded += len(inner)
                    require_within(self._expanded, MAX_EXPANDED_ENTITIES, _EXPANDED)
                    waiting += [(each, frame, depth + MAX_BLOCK_NESTING) for each in inner]
                case "IfcBooleanResult" | "IfcBooleanClippingResult" | "IfcCsgSolid":
                    waiting += [(each, frame, depth + 1) for each in _operands(item)]
                case "IfcGeometricCurveSet" | "IfcGeometricSet":
                    waiting += [(each, frame, depth + 1) for each in item.get_argument(0)]
                case _:
                    yield item, frame

    def bounds(self, element: Entity) -> Bounds | None:
        shown = representations(element)
        items = [item for each in shown.get("body") or shown.get("box", []) for item in each.get_argument(3)]
        return Bounds(self.frame(element), *self._corners(items, 0)) if items else None

    def _corners(self, items: Sequence[Entity], depth: int) -> Corners:
        if depth > MAX_BLOCK_NESTING:
            raise ValueError("a shape holds itself")
        return corners(at for item in items for at in self._extremes(item, depth))

    def _extremes(self, item: Entity, depth: int) -> Iterable[Point]:
        """Points whose box is the item's."""
        kind = item.is_a()
        if kind == "IfcMappedItem":
            key = item.get_argument(0).id()
            if key not in self._map_corners:
                self._map_corners[key] = self._corners(_mapped_items(item), depth + 1)
            return map(mapping(item).place, box_vertices(self._map_corners[key]))
        if kind.startswith("IfcExtrudedAreaSolid"):
            frame, rise = self.extrusion(item)
            outline = self._profile_extremes(item.get_argument(0))
            return [frame.place(along(at, rise, share)) for at in outline for share in (0, 1)]
        if kind in _FACETED:
            return [point(each) for each in self._model.traverse(item) if each.is_a() == "IfcCartesianPoint"]
        if kind in _FACE_SETS:
            return item.get_argument(0).get_argument(0)  # type: ignore[no-any-return]
        if kind == "IfcBoundingBox":
            least = point(item.Corner)
            return least, along(least, (item.XDim, item.YDim, item.ZDim), 1)
        if kind.startswith("IfcBoolean") or kind == "IfcCsgSolid":
            return self._corners(_operands(item), depth + 1)
        if swept := self.sweep(item):
            return _around(*swept)
        return self.mesh(item)[0]

    def extrusion(self, item: Entity) -> tuple[Frame, Point]:
        """Its frame, and in that frame the vector from one face to the other."""
        rise = along(ORIGIN, unit(point(item.get_argument(2))), item.get_argument(3))
        return position(item.get_argument(1)), rise

    def sweep(self, item: Entity) -> tuple[list[Point], float] | None:
        """The axis and radius of a solid that is swept along a curve."""
        if item.is_a("IfcSweptDiskSolid"):
            curve, radius, _, start, end = (item.get_argument(index) for index in range(5))
            return self.curves.directrix(curve, start, end), radius
        if item.is_a() == "IfcRightCircularCylinder":
            frame = position(item.Position)
            return [frame.origin, frame.place((0.0, 0.0, item.Height))], item.Radius
        if not item.is_a("IfcSweptAreaSolid") or item.is_a("IfcExtrudedAreaSolid"):
            return None
        least, greatest = corners(self._profile_extremes(item.get_argument(0)))
        if item.is_a("IfcRevolvedAreaSolid"):
            axis = Z if item.Axis.Axis is None else unit(point(item.Axis.Axis))
            angle = item.Angle * self.curves.radians_per_unit
            points = arc(point(item.Axis.Location), axis, between(least, greatest, 0.5), angle)
        else:
            points = self.curves.directrix(item.Directrix, item.StartParam, item.EndParam)
        return list(map(position(item.get_argument(1)).place, points)), (greatest[0] - least[0]) / 2

    def _profile_extremes(self, profile: Entity) -> list[Point]:
        if profile.is_a() not in ROUND_PROFILES:
            return self.outline(profile)
        (x, y, _), radius = position(profile.get_argument(2)).origin, profile.get_argument(3)
        return [(x - radius, y, 0.0), (x, y - radius, 0.0), (x + radius, y, 0.0), (x, y + radius, 0.0)]

    def outline(self, profile: Entity) -> list[Point]:
        """The outer edge of a profile."""
        if profile.is_a("IfcArbitraryClosedProfileDef"):
            return self.curves.points(profile.get_argument(2))
        frame = position(attribute(profile, "Position"))
        if profile.is_a("IfcRectangleProfileDef"):
            x, y = profile.get_argument(3) / 2, profile.get_argument(4) / 2
            return [frame.place(at) for at in ((-x, -y, 0.0), (x, -y, 0.0), (x, y, 0.0), (-x, y, 0.0))]
        if profile.is_a() in ROUND_PROFILES:
            return arc(frame.origin, Z, frame.place((profile.get_argument(3), 0.0, 0.0)), 2 * math.pi)
        vertices = _tessellated(profile)[0]
        (x, y, _), (far_x, far_y, _) = corners(vertices)
        return [(x, y, 0.0), (far_x, y, 0.0), (far_x, far_y, 0.0), (x, far_y, 0.0)]

    def mesh(self, item: Entity) -> Mesh:
        kind = item.is_a()
        if kind in _FACETED:
            loops = [each for each in self._model.traverse(item) if each.is_a() == "IfcPolyLoop"]
            if loops:
                return _from_loops(loops)
        return _from_face_set(item) if kind in _FACE_SETS else _tessellated(item)


def _mapped_items(item: Entity) -> Sequence[Entity]:
    return item.get_argument(0).get_argument(1).get_argument(3)  # type: ignore[no-any-return]


def _operands(item: Entity) -> list[Entity]:
    if item.is_a() == "IfcCsgSolid":
        return [item.get_argument(0)]
    return [item.get_argument(index) for index in ((1, 2) if item.get_argument(0) == "UNION" else (1,))]


def _around(axis: Sequence[Point], radius: float) -> list[Point]:
    """The extremes of a tube: at each point, those of the circle square to the axis."""
    points = []
    for index, at in enumerate(axis):
        a, b = axis[max(index - 1, 0)], axis[min(index + 1, len(axis) - 1)]
        length = math.dist(a, b) or 1.0
        x, y, z = (radius * math.sqrt(max(0, 1 - ((q - p) / length) ** 2)) for p, q in zip(a, b, strict=True))
        points += [along(at, (x, y, z), -1), along(at, (x, y, z), 1)]
    return points


def _from_loops(loops: Sequence[Entity]) -> Mesh:
    indices: dict[Point, int] = {}
    faces: list[Sequence[int]] = [
        [indices.setdefault(point(each), len(indices)) for each in loop.get_argument(0)] for loop in loops
    ]
    return list(indices), faces


def _from_face_set(item: Entity) -> Mesh:
    listed = item.Coordinates.CoordList
    vertices = [listed[index - 1] for index in item.PnIndex] if item.PnIndex else list(listed)
    loops = item.CoordIndex if item.is_a("IfcTriangulatedFaceSet") else [f.CoordIndex for f in item.Faces]
    return vertices, [[index - 1 for index in loop] for loop in loops]


def _tessellated(item: Entity) -> Mesh:
    shape = ifcopenshell.geom.create_shape(kernel_settings(), item)
    numbers, indices = shape.verts, shape.faces  # type: ignore[union-attr]
    vertices = [in_space(numbers[start : start + 3]) for start in range(0, len(numbers), 3)]
    return vertices, [indices[start : start + 3] for start in range(0, len(indices), 3)]
