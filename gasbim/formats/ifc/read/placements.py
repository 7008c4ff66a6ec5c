"""Where things stand: IFC's placements, as frames."""

import math

import ifcopenshell.geom
import ifcopenshell.ifcopenshell_wrapper as kernel

from gasbim.formats.ifc.read.entities import Entity, attribute
from gasbim.formats.ifc.read.vectors import IDENTITY, Frame, X, Y, Z, unit
from gasbim.model.geometry import Point, along, cross, dot, times


def point(entity: Entity) -> Point:
    """Of an IfcCartesianPoint or an IfcDirection."""
    return in_space(entity.get_argument(0))


def in_space(numbers: tuple[float, ...]) -> Point:
    return numbers[0], numbers[1], numbers[2] if len(numbers) > 2 else 0.0


def _square(origin: Point, axis: Entity, reference: Entity) -> Frame:
    if axis is None and reference is None:
        return Frame(X, Y, Z, origin)
    z = Z if axis is None else unit(point(axis))
    wanted = X if reference is None else unit(point(reference))
    if abs(dot(wanted, z)) > 1 - 1e-12:
        wanted = Y if abs(z[0]) > 0.5 else X
    x = unit(along(wanted, z, -dot(wanted, z)))
    return Frame(x, cross(z, x), z, origin)


def position(entity: Entity) -> Frame:
    """Of an IfcAxis2Placement, in the file's unit."""
    if entity is None:
        return IDENTITY
    origin = point(entity.get_argument(0))
    if entity.is_a() == "IfcAxis2Placement2D":
        return _square(origin, None, entity.get_argument(1))
    return _square(origin, entity.get_argument(1), entity.get_argument(2))


def mapping(item: Entity) -> Frame:
    """Of an IfcMappedItem's shape, in the frame that holds the item."""
    target = item.get_argument(1)
    first, second, origin, scale = (target.get_argument(index) for index in range(4))
    third = target.get_argument(4) if target.is_a("IfcCartesianTransformationOperator3D") else None
    x, y, z, at = _square(point(origin), third, first)
    scale = scale or 1.0
    mirror = -1 if second is not None and dot(point(second), y) < 0 else 1
    scale_y, scale_z = (attribute(target, name) or scale for name in ("Scale2", "Scale3"))
    frame = Frame(times(x, scale), times(y, mirror * scale_y), times(z, scale_z), at)
    return frame.holding(position(item.get_argument(0).get_argument(0)))


class Placements:
    """Frames that take a product's own coordinates, in the file's unit, to the model's, in metres."""

    def __init__(self, metres_per_unit: float) -> None:
        self.world = Frame(*(times(axis, metres_per_unit) for axis in (X, Y, Z)))
        self._frames: dict[int, Frame] = {}

    def of(self, placement: Entity) -> Frame:
        chain: dict[int, Entity] = {}
        frame = self.world
        while placement is not None:
            key = placement.id()
            if known := self._frames.get(key):
                frame = known
                break
            if placement.is_a() != "IfcLocalPlacement":
                frame = self._frames[key] = self.world.holding(_on_grid_or_alignment(placement))
                break
            if key in chain:
                raise ValueError("a placement is relative to itself")
            chain[key] = placement.get_argument(1)
            placement = placement.get_argument(0)
        for key, relative in reversed(chain.items()):
            frame = self._frames[key] = frame.holding(position(relative))
        return frame

    def origin(self, placement: Entity) -> Point:
        """Quicker than `of`, for ports, whose directions are too often wrong to be of use."""
        if placement.is_a() != "IfcLocalPlacement":
            return self.of(placement).origin
        return self.of(placement.get_argument(0)).place(point(placement.get_argument(1).get_argument(0)))


def kernel_settings() -> ifcopenshell.geom.settings:
    settings = ifcopenshell.geom.settings()
    settings.set("convert-back-units", True)
    settings.set("dimensionality", kernel.CURVES_SURFACES_AND_SOLIDS)
    return settings


def _on_grid_or_alignment(placement: Entity) -> Frame:
    rows = kernel.map_shape(kernel_settings(), placement).components
    frame = Frame(*((rows[0][column], rows[1][column], rows[2][column]) for column in range(4)))
    if not all(math.isfinite(number) for axis in frame for number in axis):
        raise ValueError("a placement that cannot be evaluated")
    return frame
