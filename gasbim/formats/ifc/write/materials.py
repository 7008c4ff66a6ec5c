"""A pipe's material."""

from collections import defaultdict
from functools import cache

from gasbim.formats.ifc.write import shapes
from gasbim.formats.ifc.write.author import Author, Entity
from gasbim.formats.ifc.write.results import Sized
from gasbim.model.design import Pipe
from gasbim.model.language import Locale
from gasbim.model.parts import Family
from gasbim.vocabulary import load_vocabulary


def set_materials(author: Author, pipes: Sized, locale: Locale) -> None:
    """The user's own material stays where it names the right family.

    A pipe that took its shape from a material profile, as in Bonsai, gets a profile of its new size.
    """
    relations = author.model.by_type("IfcRelAssociatesMaterial")
    before: dict[int, tuple[Entity, Family | None, bool]] = {}
    for relation in relations:
        found = _read(relation.RelatingMaterial)
        before.update((element.id(), found) for element in relation.RelatedObjects or ())
    groups = defaultdict(list)
    for element, pipe in pipes:
        material, family, profiled = before.get(element.id(), (None, None, False))
        if family is not pipe.family or profiled:
            kept = material if family is pipe.family else None
            groups[kept, pipe.family, pipe if profiled else None].append(element)
    author.release(relations, {element.id() for elements in groups.values() for element in elements})
    merged: dict[tuple[Entity, Pipe | None], list[Entity]] = defaultdict(list)
    for (kept, family, size), elements in groups.items():
        merged[kept or _material(author, family, locale), size] += elements
    for (material, size), elements in merged.items():
        usage = _profile_usage(author, material, size) if size else material
        author.relate("IfcRelAssociatesMaterial", elements[0], elements, usage)


def _read(assigned: Entity) -> tuple[Entity, Family | None, bool]:
    """The plain material, its family, and whether it came through a profile."""
    profiled = bool(assigned) and assigned.is_a("IfcMaterialProfileSetUsage")
    if profiled:
        profiles = assigned.ForProfileSet and assigned.ForProfileSet.MaterialProfiles
        assigned = profiles[0].Material if profiles else None
    is_plain = assigned and assigned.is_a("IfcMaterial")
    return assigned, _family(assigned.Name or "") if is_plain else None, profiled


@cache
def _family(name: str) -> Family | None:
    if ours := [
        family for family in Family if name.casefold() in (family.en.casefold(), family.es.casefold())
    ]:
        return ours[0]
    named = load_vocabulary().pipe_named(name)
    return named.family if named else None


def _material(author: Author, family: Family, locale: Locale) -> Entity:
    name = locale.say("{en}", "{es}", en=family.en, es=family.es)
    for material in author.model.by_type("IfcMaterial"):
        if (material.Name or "").casefold() == name.casefold():
            return material
    return author.new("IfcMaterial", name[0].upper() + name[1:])


def _profile_usage(author: Author, material: Entity, pipe: Pipe) -> Entity:
    radius, wall = shapes.radius_and_wall(author, pipe)
    if wall:
        disc = author.new("IfcCircleHollowProfileDef", "AREA", pipe.label, None, radius, wall)
    else:
        disc = author.new("IfcCircleProfileDef", "AREA", pipe.label, None, radius)
    profile = author.new("IfcMaterialProfile", pipe.label, None, material, disc)
    profiles = author.new("IfcMaterialProfileSet", pipe.label, None, (profile,))
    return author.new("IfcMaterialProfileSetUsage", profiles)
