"""Adding entities to a model and taking them out, quickly and with repeatable GlobalIds."""

import hashlib
from collections.abc import Container, Iterable
from typing import Any

import ifcopenshell
import ifcopenshell.guid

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
        self._history = self._owner_history() if self.is_2x3 else None
        self._taken = {entity[0] for entity in model.by_type("IfcRoot")}
        self._shared: dict[tuple[object, ...], Entity] = {}

    def new(self, ifc_class: str, *attributes: object) -> Entity:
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
        digest = f"{self._seed} {ifc_class} {key}"
        while True:
            digest = hashlib.blake2b(digest.encode(errors="replace"), digest_size=16).hexdigest()
            if (global_id := ifcopenshell.guid.compress(digest)) not in self._taken:
                break
        self._taken.add(global_id)
        return self.new(ifc_class, global_id, self._history, name and name[:LABEL_CHARACTERS], *attributes)

    def relate(self, ifc_class: str, key: Entity, *attributes: object) -> Entity:
        """A relationship, known by one of its ends. The attributes start after its Description."""
        return self.rooted(ifc_class, key[0], None, None, *attributes)

    def to_bytes(self) -> bytes:
        text: str = self.model.to_string()
        return text.encode()

    def length(self, metres: float) -> float:
        return tidy(metres / self.metres_per_unit)

    def release(self, relations: Iterable[Entity], ids: Container[int]) -> None:
        """Take those entities out of the relations' related objects. An emptied relation goes."""
        emptied = []
        for relation in relations:
            related = relation[_RELATED]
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
            used = {part.id(): part for entity in doomed for part in self.model.traverse(entity, 1)}
            used.pop(0, None)  # plain values
            for entity in doomed:
                if used.pop(entity.id(), None) is not None:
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

    def _unused(self, entities: Iterable[Entity]) -> list[Entity]:
        return [
            entity
            for entity in entities
            if not self.model.get_total_inverses(entity) and not any(map(entity.is_a, _NEVER_SWEPT))
        ]

    def _remove(self, entity: Entity) -> None:
        if entity.is_a("IfcRoot"):
            self._taken.discard(entity[0])
        self.model.remove(entity)


def tidy(value: float) -> float:
    """Without the noise of unit conversions, which would only lengthen the file."""
    return float(f"{value:z.13g}")
