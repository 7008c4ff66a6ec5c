"""A pipe's diameters, in the standard property set where other programs look for them."""

import re
from collections import defaultdict
from collections.abc import Sequence

import ifcopenshell.util.element

from gasbim.formats.ifc import properties as names
from gasbim.formats.ifc.read.entities import attribute
from gasbim.formats.ifc.write import results
from gasbim.formats.ifc.write.author import Entity
from gasbim.formats.ifc.write.measures import Properties, Unit
from gasbim.model.design import Pipe
from gasbim.vocabulary import load_vocabulary

_SIZED_QUANTITIES = ("IfcQuantityArea", "IfcQuantityVolume", "IfcQuantityWeight")
_NAMES_A_SIZE = re.compile(r"di[aáâ]m|durchmesser|nennweite|tama[ñn]h?o|\bsize\b|\bdn\b", re.IGNORECASE)


def set_diameters(properties: Properties, pipes: results.Sized) -> None:
    """A set that other elements or a type share stays theirs: these pipes get a copy of it."""
    author = properties.author
    earlier = defaultdict(list)
    for relation in results.definitions(author, frozenset({names.STANDARD_PIPE_SET})):
        for element in relation.RelatedObjects or ():
            earlier[element.id()].append(relation)
    groups = defaultdict(list)
    for element, pipe in pipes:
        for relation in earlier.get(element.id(), [None]):
            groups[relation, pipe].append(element)
    made = {pipe: _diameters(properties, pipe) for pipe in dict.fromkeys(pipe for _, pipe in groups)}
    replaced: list[Entity] = []
    left: dict[Entity, set[int]] = defaultdict(set)
    for (relation, pipe), elements in groups.items():
        before = relation and relation.RelatingPropertyDefinition
        held = (before and before.HasProperties) or ()
        merged = [each for each in held if each.Name not in made[pipe]] + list(made[pipe].values())
        is_theirs = before and len(relation.RelatedObjects) == len(elements)
        if is_theirs and author.model.get_total_inverses(before) == 1:
            before.HasProperties = merged
            replaced += held
        else:
            results.define(properties, names.STANDARD_PIPE_SET, merged, elements)
            if relation:
                left[relation].update(element.id() for element in elements)
    author.sweep(replaced)
    for relation, ids in left.items():
        author.release([relation], ids)


def other_sizes(pipes: Sequence[Entity]) -> list[str]:
    """The exporter's own properties and names that state a size, which only its program can renew."""
    types = {kind.id(): kind for pipe in pipes if (kind := ifcopenshell.util.element.get_type(pipe))}.values()
    definitions = [each for kind in types for each in kind.HasPropertySets or ()] + [
        relation.RelatingPropertyDefinition
        for pipe in pipes
        for relation in pipe.IsDefinedBy
        if relation.is_a("IfcRelDefinesByProperties")
    ]
    ours = names.RESULT_SETS | {names.STANDARD_PIPE_SET, names.INPUT_SET}
    sets = {
        each.id(): each for each in definitions if results.is_property_set(each) and each.Name not in ours
    }
    held = {each.Name or "" for definition in sets.values() for each in definition.HasProperties or ()}
    called = {each.Name or "" for each in (*pipes, *types)}
    vocabulary = load_vocabulary()
    sized = sorted(name for name in called if (named := vocabulary.pipe_named(name)) and named.has_size)
    measured = {each.Name or "" for each in definitions if _goes_by_size(each)}
    return [*sorted(filter(_NAMES_A_SIZE.search, held)), *sorted(measured), *sized[:1]]


def _goes_by_size(definition: Entity) -> bool:
    """A quantity set with an area, a volume or a weight."""
    quantities = attribute(definition, "Quantities") or ()
    return any(each.is_a() in _SIZED_QUANTITIES for each in quantities)


def _diameters(properties: Properties, pipe: Pipe) -> dict[str, Entity]:
    """IFC2X3 defines each as a list."""
    values = {
        "NominalDiameter": (pipe.nominal_mm, Unit.MM),
        "InnerDiameter": (pipe.bore_mm, Unit.MM),
        names.OUTER_DIAMETER_PROPERTY: (pipe.outside_mm, Unit.MM),
    }
    return dict(zip(values, properties.of(values, as_lists=properties.author.is_2x3), strict=True))
