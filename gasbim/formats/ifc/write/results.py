"""What a design says of each element, and the property sets that hold it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import ifcopenshell

from gasbim.formats.ifc import properties as names
from gasbim.formats.ifc.write.author import Author, Entity, global_id_of
from gasbim.formats.ifc.write.measures import Properties, Unit, Values
from gasbim.model.design import Design, Device, Load, Pipe, SizedSection
from gasbim.model.network import Node

Sized = Sequence[tuple[Entity, Pipe]]
Members = tuple[list[Entity], list[Entity]]  # pipes, and fittings

_NAME, _DEFINITION = 2, 5  # by place, which is faster than by name


@dataclass(frozen=True, slots=True)
class Group:
    """The elements that lie on the same sections."""

    sections: tuple[SizedSection, ...]
    governing: SizedSection  # the one whose size serves them all
    pipe: Pipe
    pipes: list[Entity]
    fittings: list[Entity]


def groups(design: Design, members: Mapping[tuple[int, ...], Members]) -> list[Group]:
    """`members` goes by the indices of the sections."""
    found = []
    for indices, (pipes, fittings) in members.items():
        sections = tuple(design.sections[index] for index in indices)
        widest = max(sections, key=lambda sized: (sized.pipe.bore_mm if sized.pipe else 0.0, sized.flow_m3h))
        if widest.pipe:
            found.append(Group(sections, widest, widest.pipe, pipes, fittings))
    return found


def add_results(
    properties: Properties, design: Design, groups: Sequence[Group], at_node: Mapping[str, Entity]
) -> None:
    for group in groups:
        if group.pipes:
            add_set(properties, names.PIPE_SET, _pipe_values(group), group.pipes)
        if group.fittings:
            add_set(properties, names.FITTING_SET, _fitting_values(group.sections), group.fittings)
    for node, name, values in _node_values(design):
        if node.name in at_node:
            add_set(properties, name, values, [at_node[node.name]])


def add_set(properties: Properties, name: str, values: Values, elements: Sequence[Entity]) -> None:
    """One of our own sets, shared by the elements."""
    held = properties.of({names.FORMAT_PROPERTY: names.FORMAT, **values})
    define(properties, name, held, elements)


def define(properties: Properties, name: str, held: Sequence[Entity], elements: Sequence[Entity]) -> None:
    author = properties.author
    property_set = author.rooted("IfcPropertySet", f"{name} {global_id_of(elements[0])}", name, None, held)
    author.relate("IfcRelDefinesByProperties", property_set, elements, property_set)


def definitions(author: Author, set_names: frozenset[str]) -> list[Entity]:
    """The relations that give elements a property set of one of those names."""
    model = author.model
    return [
        relation
        for property_set in model.by_type("IfcPropertySet")
        if property_set.get_argument(_NAME) in set_names
        for relation in (
            property_set.PropertyDefinitionOf if author.is_2x3 else property_set.DefinesOccurrence
        )
    ]


def unbundle(author: Author, set_names: frozenset[str]) -> None:
    """IFC4 lets one relation give several sets. Where one of them has such a name, each gets its own."""
    bundled = [
        relation
        for relation in author.model.by_type("IfcRelDefinesByProperties")
        if (held := relation.get_argument(_DEFINITION)) is not None
        and held.is_a() == "IfcPropertySetDefinitionSet"
        and any(each.Name in set_names for each in held[0])
    ]
    for relation in bundled:
        first, *others = relation.RelatingPropertyDefinition[0]
        relation.RelatingPropertyDefinition = first
        for other in others:
            author.relate("IfcRelDefinesByProperties", other, relation.RelatedObjects, other)
    if bundled:  # ifcopenshell's index of references does not follow that change
        author.model = ifcopenshell.file.from_string(author.model.to_string())


def is_property_set(definition: Entity) -> bool:
    return bool(definition and definition.is_a() == "IfcPropertySet")


def _pipe_values(group: Group) -> Values:
    sections, sized, pipe = group.sections, group.governing, group.pipe
    return {
        "Section": ", ".join(each.section.name for each in sections),
        names.CATALOGUE_PROPERTY: pipe.material,
        names.SIZE_PROPERTY: pipe.size,
        names.OUTER_DIAMETER_PROPERTY: (pipe.outside_mm, Unit.MM),
        "SectionLength": (sized.section.length_m, Unit.M),
        "EquivalentLength": (sized.equivalent_length_m, Unit.M),
        "Flow": (sized.flow_m3h, Unit.M3H),
        "MassFlow": (sized.flow_kgh, Unit.KGH),
        "InletPressure": (sized.p_in_mbar, Unit.MBAR),
        "OutletPressure": (sized.p_out_mbar, Unit.MBAR),
        "Velocity": (sized.velocity_ms, Unit.MS),
        "Complies": all(each.ok for each in sections),
    }


def _fitting_values(sections: Sequence[SizedSection]) -> Values:
    return {
        "Sections": ", ".join(sized.section.name for sized in sections),
        "Sizes": " × ".join(sized.pipe.label for sized in sections if sized.pipe),
    }


def _node_values(design: Design) -> Iterator[tuple[Node, str, Values]]:
    """Each appliance and device, with the name and values of its set."""
    for load in design.loads:
        yield load.node, names.APPLIANCE_SET, _load_values(load)
    for device in design.devices:
        yield device.node, names.DEVICE_SET, _device_values(device)


def _load_values(load: Load) -> Values:
    return {
        "Node": load.node.name,
        "Type": (load.type or load.node.kind).value,
        "Power": (load.power_kw, Unit.KW),
        "PowerAssumed": bool(load.assumed),
        "Flow": (load.flow_m3h, Unit.M3H),
        "MassFlow": (load.flow_kgh, Unit.KGH),
        "Pressure": (load.pressure_mbar, Unit.MBAR),
        "MinimumPressure": (load.min_pressure_mbar, Unit.MBAR),
        "Complies": bool(load.ok),
    }


def _device_values(device: Device) -> Values:
    return {
        "Node": device.node.name,
        "Kind": device.node.kind.value,
        "Model": device.model,
        "Flow": (device.flow_m3h, Unit.M3H),
        "Capacity": (device.capacity_m3h, Unit.M3H),
        "InletPressure": (device.p_in_mbar, Unit.MBAR),
        "OutletPressure": (device.p_out_mbar, Unit.MBAR),
        "Complies": bool(device.ok),
    }
