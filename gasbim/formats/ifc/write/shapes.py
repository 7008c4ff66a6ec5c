"""Placements, solids and representations, from points in metres."""

import math
from collections.abc import Sequence

from gasbim.formats.ifc.write.author import Author, Entity
from gasbim.model.design import Pipe
from gasbim.model.geometry import Path, Point, Point2, along, minus

ORIGIN = (0.0, 0.0, 0.0)
UP = (0.0, 0.0, 1.0)


def offset(start: Point, end: Point) -> Point:
    return minus(end, start)


def heading(start: Point, end: Point) -> Point:
    """The unit vector from one to the other."""
    x, y, z = offset(start, end)
    length = math.hypot(x, y, z)
    return x / length, y / length, z / length


def opposite(direction: Point) -> Point:
    return 0.0 - direction[0], 0.0 - direction[1], 0.0 - direction[2]


def rounded(vector: Point) -> Point:
    """Without the noise of arithmetic, so that equal shapes are seen to be equal."""
    return round(vector[0], 9) + 0.0, round(vector[1], 9) + 0.0, round(vector[2], 9) + 0.0


def point(author: Author, at_m: Sequence[float]) -> Entity:
    return author.new("IfcCartesianPoint", [author.length(round(value, 9)) for value in at_m])


def direction(author: Author, vector: Point) -> Entity:
    return author.shared("IfcDirection", tuple(round(value, 12) + 0.0 for value in vector))


def frame(author: Author, at_m: Point, axis: Point = UP) -> Entity:
    if axis == UP:
        return author.new("IfcAxis2Placement3D", point(author, at_m))
    level = math.hypot(axis[0], axis[1])
    across = (-axis[1] / level, axis[0] / level, 0.0) if level > 1e-9 else (1.0, 0.0, 0.0)
    axes = direction(author, axis), direction(author, across)
    return author.new("IfcAxis2Placement3D", point(author, at_m), *axes)


def placement(author: Author, parent: Entity, at_m: Point) -> Entity:
    return author.new("IfcLocalPlacement", parent, frame(author, at_m))


def polyline(author: Author, path_m: Path) -> Entity:
    return author.new("IfcPolyline", [point(author, at_m) for at_m in path_m])


def disc(author: Author, radius: float, wall: float | None = None, centre: Entity = None) -> Entity:
    """A round profile, in the model's unit; hollow where it has a wall."""
    centre = centre or author.shared("IfcAxis2Placement2D", author.shared("IfcCartesianPoint", (0.0, 0.0)))
    if wall:
        return author.shared("IfcCircleHollowProfileDef", "AREA", None, centre, radius, wall)
    return author.shared("IfcCircleProfileDef", "AREA", None, centre, radius)


def radius_and_wall(author: Author, pipe: Pipe, scale: float = 1.0) -> tuple[float, float]:
    """In the model's unit, for a shape that is then enlarged by `scale`."""
    wall_mm = max(pipe.outside_mm - pipe.bore_mm, 0.0) / 2
    return author.length(pipe.outside_mm / 2000 / scale), author.length(wall_mm / 1000 / scale)


def extrusion(author: Author, profile: Entity, start_m: Point, end_m: Point) -> Entity:
    position = frame(author, start_m, heading(start_m, end_m))
    depth = author.length(math.dist(start_m, end_m))
    return author.new("IfcExtrudedAreaSolid", profile, position, direction(author, UP), depth)


def tube(author: Author, path_m: Path, pipe: Pipe) -> Entity:
    radius, wall = radius_and_wall(author, pipe)
    if len(path_m) == 2:
        return extrusion(author, disc(author, radius, wall), *path_m)
    ends = (0.0, len(path_m) - 1.0) if author.is_2x3 else ()
    return author.new(
        "IfcSweptDiskSolid", polyline(author, path_m), radius, radius - wall if wall else None, *ends
    )


def ring(author: Author, outline_m: Sequence[Point2]) -> Entity:
    corners = [point(author, corner) for corner in dict.fromkeys(outline_m)]
    return author.new("IfcPolyline", [*corners, corners[0]])


def prism(author: Author, outline_m: Sequence[Point2], base_m: float, height_m: float) -> Entity:
    profile = author.new("IfcArbitraryClosedProfileDef", "AREA", None, ring(author, outline_m))
    return extrusion(author, profile, (0.0, 0.0, base_m), (0.0, 0.0, base_m + height_m))


def box(author: Author, centre_m: Point, size_m: Point) -> Entity:
    profile = author.shared("IfcRectangleProfileDef", "AREA", None, None, *map(author.length, size_m[:2]))
    return extrusion(author, profile, along(centre_m, UP, -size_m[2] / 2), along(centre_m, UP, size_m[2] / 2))


def style(author: Author, name: str, colour: Point, transparency: float = 0.0) -> Entity:
    shading = author.new("IfcSurfaceStyleShading", author.new("IfcColourRgb", None, *colour), transparency)
    return author.new("IfcSurfaceStyle", name, "BOTH", (shading,))


def painted(author: Author, solid: Entity, style: Entity) -> Entity:
    author.new("IfcStyledItem", solid, (style,))
    return solid


def solid_type(solids: Sequence[Entity]) -> str:
    """The RepresentationType that the schema's rules accept for these."""
    swept = {solid.is_a("IfcSweptDiskSolid") for solid in solids}
    if swept == {False}:
        return "SweptSolid"
    return "AdvancedSweptSolid" if swept == {True} else "SolidModel"


def sub_context(author: Author, parent: Entity, identifier: str, view: str) -> Entity:
    for context in parent.HasSubContexts:
        if context.ContextIdentifier == identifier:
            return context
    derived = (None,) * 4
    return author.new(
        "IfcGeometricRepresentationSubContext", identifier, "Model", *derived, parent, None, view
    )
