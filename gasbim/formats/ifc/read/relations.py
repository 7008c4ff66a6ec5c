"""The model's relations, each read once and kept by the element's id."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import ifcopenshell

from gasbim.formats.ifc.read.entities import Entity, attribute, text


class Port(NamedTuple):
    owner: int
    entity: Entity


def related(model: ifcopenshell.file, relation: str, many: int, one: int) -> Iterator[tuple[Entity, Entity]]:
    """The two sides of each relation of that class, by their positions."""
    for each in model.by_type(relation):
        if (
            len(each) > max(many, one)
            and (these := each.get_argument(many))
            and (that := each.get_argument(one))
        ):
            yield these, that


class Relations:
    def __init__(self, model: ifcopenshell.file) -> None:
        self.types = {
            each.id(): type_ for some, type_ in related(model, "IfcRelDefinesByType", 4, 5) for each in some
        }
        self.materials = {
            each.id(): material
            for some, material in related(model, "IfcRelAssociatesMaterial", 4, 5)
            for each in some
        }
        # Either relation may hold the ports, in any schema, and some files have both.
        self.ports = {
            port.id(): Port(owner.id(), port)
            for port, owner in related(model, "IfcRelConnectsPortToElement", 4, 5)
        }
        for nested, owner in related(model, "IfcRelNests", 5, 4):
            self.ports.update((each.id(), Port(owner.id(), each)) for each in nested if each.is_a("IfcPort"))
        self.ports_of = defaultdict(list)
        for key, port in self.ports.items():
            self.ports_of[port.owner].append(key)
        links = (sorted((a.id(), b.id())) for a, b in related(model, "IfcRelConnectsPorts", 4, 5))
        self.links = list(dict.fromkeys((a, b) for a, b in links if a in self.ports and b in self.ports))

    def linked_owners(self) -> Iterator[tuple[int, int]]:
        """The two elements of each link, both ways round."""
        for a, b in self.links:
            yield self.ports[a].owner, self.ports[b].owner
            yield self.ports[b].owner, self.ports[a].owner


def material_names(material: Entity) -> list[str]:
    """Of a material, or of the first in a set of layers, profiles or constituents."""
    names = []
    for name in (
        "ForLayerSet",
        "ForProfileSet",
        "MaterialLayers",
        "MaterialProfiles",
        "MaterialConstituents",
    ):
        material = _first(attribute(material, name)) or material
    for each in (_first(attribute(material, "Materials")), attribute(material, "Material"), material):
        names += [text(attribute(each, "Name")), text(attribute(each, "Category"))]
    return [name for name in names if name]


def _first(value: Entity) -> Entity:
    return value[0] if isinstance(value, tuple) and value else value or None
