"""Giving a pipe's solid its new diameter. Whatever another element also uses is copied, never changed."""

import math
from collections.abc import Mapping, Sequence

from gasbim.formats.ifc.read.entities import attribute
from gasbim.formats.ifc.write import shapes
from gasbim.formats.ifc.write.author import Author, Entity
from gasbim.formats.ifc.write.labels import relative_to
from gasbim.model.design import Pipe
from gasbim.model.geometry import Path

_NOT_BODIES = frozenset({"Axis", "Box", "FootPrint", "Clearance", "Annotation", "Profile", "Reference"})
_NOT_SOLID = frozenset({"BoundingBox", "Curve", "Curve2D", "Curve3D", "GeometricCurveSet", "Annotation2D"})
_DRESS = frozenset({"IfcStyledItem", "IfcPresentationLayerAssignment", "IfcPresentationLayerWithStyle"})
_MOST_DRESS = 8  # an entity with more references than this has other users too


class _NoDiameterError(Exception):
    """The shape has no one number that is its diameter: a mesh, a polygon, a stretched copy."""


class Resizer:
    def __init__(self, author: Author) -> None:
        self.author = author
        self._replaced: dict[int, Entity] = {}
        self._copies: dict[tuple[int, Pipe, float], Entity] = {}  # of profiles and maps
        self._onto_layers: dict[Entity, list[Entity]] = {}

    def resize(self, element: Entity, pipe: Pipe) -> bool:
        """False where its shape has no diameter to set."""
        shape = element.Representation
        if shape is None:
            return True
        own = self._is_own(shape, True)
        before = shape.Representations
        try:
            drawn = [
                self._representation(each, pipe, 1.0, own) if _is_body(each) else each for each in before
            ]
        except _NoDiameterError:
            return False
        if not _same(drawn, before):
            self._show(element, drawn, own)
        return True

    def redraw(self, element: Entity, pipe: Pipe, axes_m: Sequence[Path]) -> None:
        """Put a tube along the axes in place of each body."""
        author, shape = self.author, element.Representation
        own = self._is_own(shape, True)
        local_m = [relative_to(author, element.ObjectPlacement, axis_m) for axis_m in axes_m]
        drawn = list(shape.Representations)
        for index, body in enumerate(drawn):
            if _is_body(body):
                tubes = [shapes.tube(author, axis_m, pipe) for axis_m in local_m]
                for tube in tubes:
                    self._dress_like(tube, body.Items[0])
                changes = {"Items": tubes, "RepresentationType": shapes.solid_type(tubes)}
                drawn[index] = self._with(body, self._is_own(body, own), changes)
        self._show(element, drawn, own)

    def finish(self) -> None:
        """Put the copies on their layers, and remove what nothing shows any more."""
        for layer, copies in self._onto_layers.items():
            layer.AssignedItems = [*layer.AssignedItems, *copies]
        dropped = list(self._replaced.values())
        while dropped := [entity for entity in dropped if not self._users(entity)]:
            below = {part.id(): part for entity in dropped for part in self.author.model.traverse(entity, 1)}
            self._strip(dropped)
            for entity in dropped:
                del below[entity.id()]
                self.author.model.remove(entity)
            dropped = [part for number, part in below.items() if number and not _is_context(part)]

    def _strip(self, dropped: Sequence[Entity]) -> None:
        """Of their styles and layers."""
        model, ids = self.author.model, {entity.id() for entity in dropped}
        dress = {user.id(): user for entity in dropped for user in model.get_inverse(entity)}
        for user in dress.values():
            is_layer = user.is_a("IfcPresentationLayerAssignment")
            if is_layer and (kept := [item for item in user.AssignedItems if item.id() not in ids]):
                user.AssignedItems = kept
            else:
                model.remove(user)

    def _show(self, element: Entity, drawn: list[Entity], own: bool) -> None:
        shape = element.Representation
        if not own:  # a representation belongs to one shape
            before = {each.id() for each in shape.Representations}
            drawn = [self._with(each, False, {}) if each.id() in before else each for each in drawn]
        self._replaced[shape.id()] = shape
        element.Representation = self._with(shape, own, {"Representations": drawn})

    def _representation(self, body: Entity, pipe: Pipe, scale: float, own: bool) -> Entity:
        own, items = self._is_own(body, own), body.Items
        resized = [
            self._item(item, pipe, scale, own) if is_pipe else item
            for item, is_pipe in zip(items, _which_are_pipe(items), strict=True)
        ]
        return body if _same(resized, items) else self._with(body, own, {"Items": resized})

    def _item(self, item: Entity, pipe: Pipe, scale: float, own: bool) -> Entity:
        own = self._is_own(item, own)
        if item.is_a("IfcSweptAreaSolid") and not item.is_a("IfcExtrudedAreaSolidTapered"):
            name, part = "SweptArea", self._profile(before := item.SweptArea, pipe, scale, own)
        elif item.is_a("IfcMappedItem"):
            name, part = "MappingSource", self._map(before := item.MappingSource, pipe, scale * _scale(item))
        elif item.is_a("IfcBooleanClippingResult"):
            name, part = "FirstOperand", self._item(before := item.FirstOperand, pipe, scale, own)
        elif item.is_a("IfcSweptDiskSolid"):
            return self._swept_disk(item, pipe, scale, own)
        else:
            raise _NoDiameterError
        return item if part.id() == before.id() else self._with(item, own, {name: part})

    def _profile(self, profile: Entity, pipe: Pipe, scale: float, own: bool) -> Entity:
        if (key := (profile.id(), pipe, scale)) not in self._copies:
            self._copies[key] = self._resized_profile(profile, pipe, scale, own)
        return self._copies[key]

    def _resized_profile(self, profile: Entity, pipe: Pipe, scale: float, own: bool) -> Entity:
        radius, wall = shapes.radius_and_wall(self.author, pipe, scale)
        circle = profile if profile.is_a("IfcCircleProfileDef") else attribute(profile, "OuterCurve")
        if circle is None or not attribute(circle, "Radius"):
            raise _NoDiameterError
        hollow = profile.is_a() in ("IfcCircleHollowProfileDef", "IfcArbitraryProfileDefWithVoids")
        if circle.Radius == radius and (not hollow or attribute(profile, "WallThickness") == wall):
            return profile
        if circle is profile and (wall or not hollow) and self._is_own(profile, own):
            changes = {"Radius": radius, "ProfileName": profile.ProfileName and pipe.label}
            return self._with(profile, True, changes | ({"WallThickness": wall} if hollow else {}))
        return shapes.disc(self.author, radius, wall if hollow else None, circle.Position)

    def _swept_disk(self, item: Entity, pipe: Pipe, scale: float, own: bool) -> Entity:
        radius, wall = shapes.radius_and_wall(self.author, pipe, scale)
        inner = radius - wall if item.InnerRadius and wall else None
        if (item.Radius, item.InnerRadius) == (radius, inner):
            return item
        changes = {"Radius": radius, "InnerRadius": inner}
        if fillet := attribute(item, "FilletRadius"):
            changes["FilletRadius"] = max(fillet, radius)
        return self._with(item, own, changes)

    def _map(self, source: Entity, pipe: Pipe, scale: float) -> Entity:
        """Pipes that shared a map, and now have one size, share its copy."""
        key = source.id(), pipe, scale
        if key not in self._copies:
            body = self._representation(source.MappedRepresentation, pipe, scale, False)
            changed = body.id() != source.MappedRepresentation.id()
            self._copies[key] = (
                self._with(source, False, {"MappedRepresentation": body}) if changed else source
            )
        return self._copies[key]

    def _with(self, entity: Entity, own: bool, changes: Mapping[str, object]) -> Entity:
        """The entity with those attributes: itself where it is this pipe's alone, or else a copy."""
        if not own:
            original, entity = entity, self.author.new(entity.is_a(), *entity)
            self._dress_like(entity, original)
            self._replaced[entity.id()] = entity  # so that it goes if a later solid has no diameter
        for name, value in changes.items():
            before = getattr(entity, name)
            for part in before if isinstance(before, tuple) else (before,):
                if hasattr(part, "id"):
                    self._replaced[part.id()] = part
            setattr(entity, name, value)
        return entity

    def _dress_like(self, copy: Entity, original: Entity) -> None:
        for user in sorted(self.author.model.get_inverse(original), key=lambda each: each.id()):
            if user.is_a("IfcStyledItem"):
                self.author.new("IfcStyledItem", copy, user.Styles, user.Name)
            elif user.is_a("IfcPresentationLayerAssignment"):
                self._onto_layers.setdefault(user, []).append(copy)

    def _is_own(self, entity: Entity, parent_is_own: bool) -> bool:
        return parent_is_own and (
            self.author.model.get_total_inverses(entity) == 1 or self._users(entity) == 1
        )

    def _users(self, entity: Entity) -> int:
        model = self.author.model
        total: int = model.get_total_inverses(entity)
        if total == 0 or total > _MOST_DRESS:
            return total
        users = {user.id(): user.is_a() for user in model.get_inverse(entity, allow_duplicate=True)}
        return sum(ifc_class not in _DRESS for ifc_class in users.values())


def _is_context(entity: Entity) -> bool:
    return bool(entity.is_a("IfcRepresentationContext"))


def _is_body(representation: Entity) -> bool:
    return (
        representation.RepresentationIdentifier not in _NOT_BODIES
        and representation.RepresentationType not in _NOT_SOLID
        and bool(representation.Items)
    )


def _same(these: Sequence[Entity], those: Sequence[Entity]) -> bool:
    return all(this.id() == that.id() for this, that in zip(these, those, strict=True))


def _which_are_pipe(items: Sequence[Entity]) -> list[bool]:
    """Sockets, flanges and lagging stay as they are: the pipe is as wide as the longest, thinnest solid."""
    if len(items) == 1:
        return [True]
    radii = [attribute(attribute(item, "SweptArea") or item, "Radius") for item in items]
    depths = [attribute(item, "Depth") or math.inf for item in items]
    round_ones = [(-depth, radius) for depth, radius in zip(depths, radii, strict=True) if radius]
    return [not round_ones or radius == min(round_ones)[1] for radius in radii]


def _scale(item: Entity) -> float:
    target = item.MappingTarget
    scale: float = target.Scale or 1.0
    if any(attribute(target, name) not in (None, scale) for name in ("Scale2", "Scale3")):
        raise _NoDiameterError
    return scale
