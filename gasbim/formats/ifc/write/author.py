"""Adding entities to a model and taking them out, quickly and with repeatable GlobalIds."""

import hashlib
from collections.abc import Container, Iterable
from typing import Any

import ifcopenshell
import ifcopenshell.guid

from gasbim.formats.ifc.write.appendix import Appendix

Entity = Any  # an ifcopenshell.entity_instance, whose attributes depend on its class

LABEL_CHARACTERS = 255
_RELATED = 4  # where the relations that define, associate, assign or contain list their objects
# These are there for their own sake, even when nothing refers to them.
_NEVER_SWEPT = ("IfcObjectDefinition", "IfcRepresentationContext", "IfcOwnerHistory", "IfcMaterial")


class Author:
    """`seed` tells this model's new GlobalIds from another's."""

    def __init__(self, model: ifcopenshell.file, metres_per_unit: float, seed: str) -> None:
        self.model: Any = model
        self.metres_per_unit = metres_per_unit
        self.is_2x3 = model.schema == "IFC2X3"
        self._seed = seed
        self._appendix: Appendix | None = None
        self._history = self._owner_history() if self.is_2x3 else None
        self._taken: dict[str, set[str]] = {}  # GlobalIds by class, once we have made one of that class
        self._sweepable: dict[str, bool] = {}
        self._shared: dict[tuple[object, ...], Entity] = {}

    def only_append(self) -> None:
        """From now on entities are made faster, but cannot be read, changed or removed."""
        self._appendix = Appendix(self.model)

    def new(self, ifc_class: str, *attributes: object) -> Entity:
        if self._appendix:
            return self._appendix.new(ifc_class, attributes)
        # Four times as fast as create_entity, which also keeps an undo history.
        entity = self.model.create(ifc_class, -1)
        for index, value in enumerate(attributes):
            if value is not None:
                entity.set_attribute_value_py(index, value)
        return entity

    def shared(self, ifc_class: str, *attributes: object) -> Entity:
        """One entity for all who ask for the same."""
        key = (ifc_class, *attributes)
        if key not in self._shared:
            self._shared[key] = self.new(ifc_class, *attributes)
        return self._shared[key]

    def rooted(self, ifc_class: str, key: object, name: str | None, *attributes: object) -> Entity:
        """An entity whose GlobalId follows from `key`. The attributes start at its Description."""
        if (taken := self._taken.get(ifc_class)) is None:
            taken = self._taken[ifc_class] = set(map(global_id_of, self.model.by_type(ifc_class)))
        global_id = _hashed(f"{self._seed} {ifc_class} {key}")
        while global_id in taken:
            global_id = _hashed(global_id)
        taken.add(global_id)
        return self.new(ifc_class, global_id, self._history, name and name[:LABEL_CHARACTERS], *attributes)

    def relate(self, ifc_class: str, key: Entity, *attributes: object) -> Entity:
        """A relationship, known by one of its ends. The attributes start after its Description."""
        return self.rooted(ifc_class, global_id_of(key), None, None, *attributes)

    def to_bytes(self) -> bytes:
        text: str = self.model.to_string()
        return (self._appendix.added_to(text) if self._appendix else text).encode()

    def length(self, metres: float) -> float:
        return tidy(metres / self.metres_per_unit)

    def release(self, relations: Iterable[Entity], ids: Container[int]) -> None:
        """Take those entities out of the relations' related objects. An emptied relation goes."""
        emptied = []
        for relation in relations:
            related = relation.get_argument(_RELATED)
            if not isinstance(related, tuple):
                continue
            kept = [entity for entity in related if entity.id() not in ids]
            if not kept:
                emptied.append(relation)
            elif len(kept) < len(related):
                relation[_RELATED] = kept
        self.discard(emptied)

    def discard(self, entities: Iterable[Entity]) -> None:
        """Remove them, and then whatever only they used."""
        doomed = list(entities)
        while doomed:
            by_id = {entity.id(): entity for entity in doomed}
            used = {part.id(): part for entity in by_id.values() for part in self._parts(entity)}
            used.pop(0, None)  # plain values
            for number, entity in by_id.items():
                used.pop(number, None)
                self._remove(entity)
            doomed = self._unused(used.values())

    def sweep(self, entities: Iterable[Entity]) -> None:
        """Discard those that nothing uses any more."""
        self.discard(self._unused({entity.id(): entity for entity in entities}.values()))

    def _owner_history(self) -> Entity:
        """IFC2X3 demands one on every rooted entity."""
        for history in self.model.by_type("IfcOwnerHistory"):
            return history
        maker = self.new("IfcOrganization", None, "gasbim")
        user = self.new("IfcPersonAndOrganization", self.new("IfcPerson", None, "gasbim"), maker)
        program = self.new("IfcApplication", maker, "", "gasbim", "gasbim")
        return self.new("IfcOwnerHistory", user, program, None, "NOCHANGE", None, None, None, 0)

    def _parts(self, entity: Entity) -> Iterable[Entity]:
        """What it refers to that may go with it. The commonest classes skip the slower, general way."""
        match entity.is_a():
            case "IfcCartesianPoint" | "IfcRelAssignsToProduct":
                return ()
            case "IfcPropertySingleValue":
                return filter(_is_set, (entity.get_argument(3),))
            case "IfcRelDefinesByProperties":
                return filter(_is_set, (entity.get_argument(5),))
        parts: list[Entity] = self.model.traverse(entity, 1)
        return parts

    def _unused(self, entities: Iterable[Entity]) -> list[Entity]:
        return [each for each in entities if not self.model.get_total_inverses(each) and self._may_go(each)]

    def _may_go(self, entity: Entity) -> bool:
        if (ifc_class := entity.is_a()) not in self._sweepable:
            self._sweepable[ifc_class] = not any(map(entity.is_a, _NEVER_SWEPT))
        return self._sweepable[ifc_class]

    def _remove(self, entity: Entity) -> None:
        if self._taken and (taken := self._taken.get(entity.is_a())):
            taken.discard(global_id_of(entity))
        self.model.remove(entity)


def global_id_of(entity: Entity) -> str:
    """Several times as fast as the attribute by name."""
    global_id: str = entity.get_argument(0)
    return global_id


def _is_set(value: object) -> bool:
    return value is not None


def _hashed(text: str) -> str:
    return ifcopenshell.guid.compress(
        hashlib.blake2b(text.encode(errors="replace"), digest_size=16).hexdigest()
    )


def tidy(value: float) -> float:
    """Without the noise of unit conversions, which would only lengthen the file."""
    return float(f"{value:z.13g}")
