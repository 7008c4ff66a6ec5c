"""A design as a new IFC4 model."""

from collections import defaultdict
from collections.abc import Sequence

from gasbim.formats.bulk import collector_paused
from gasbim.formats.ifc import properties as names
from gasbim.formats.ifc.write import diameters, inputs, labels, materials, results
from gasbim.formats.ifc.write.building import Building
from gasbim.formats.ifc.write.layout import SAME_PLACE_M
from gasbim.formats.ifc.write.measures import Properties
from gasbim.formats.ifc.write.pipework import Pipework
from gasbim.formats.project import settings_toml
from gasbim.model.building import Storey
from gasbim.model.design import Design, Pipe
from gasbim.model.findings import UnusableError, error
from gasbim.model.geometry import path_length
from gasbim.model.language import say
from gasbim.model.network import Section
from gasbim.model.parts import Kind

_NEAR_DATUM_M = 5.0


def can_be_modelled(design: Design) -> bool:
    """Whether every pipe has a route. A network that was only listed has none."""
    piped = [sized.section for sized in design.sections if sized.section.length_m > 0]
    return bool(piped) and all(path_length(section.path_m) > SAME_PLACE_M for section in piped)


@collector_paused()
def network_ifc(design: Design) -> bytes:
    if not can_be_modelled(design):
        message = say(
            "An IFC model needs every pipe's route. Give each section a path_m, or each node an at_m.",
            "Un modelo IFC necesita el trazado. Indique path_m en cada tramo o at_m en cada nudo.",
        )
        raise UnusableError(error("no-geometry", message))
    building = _building(design)
    pipework = Pipework(building, design.network.nodes, _lines(design), design.locale)
    for room in design.network.rooms:
        building.add_space(room)
    building.fill_storeys()
    properties = Properties(building.author)
    settings = {names.SETTINGS_PROPERTY: settings_toml(design.settings)}
    results.add_set(properties, names.SETTINGS_SET, settings, [building.project])
    _add_inputs(properties, design, pipework)
    # Results share no property with the inputs, since a later run replaces them.
    _add_results(Properties(building.author), design, pipework)
    return building.author.to_bytes()


def _building(design: Design) -> Building:
    name = design.settings.title.name or design.locale.say("Gas installation", "Instalación de gas")
    paths_m = [sized.section.path_m for sized in design.sections if sized.section.path_m]
    lowest_m = min(at_m[2] for path_m in paths_m for at_m in path_m)
    only = Storey(
        design.locale.say("Ground floor", "Planta baja"), 0.0 if abs(lowest_m) < _NEAR_DATUM_M else lowest_m
    )
    seed = f"{name} {[f'{value:z.3f}' for at_m in paths_m[0] for value in at_m]}"
    return Building(name, design.network.storeys or (only,), paths_m[0][0], seed)


def _lines(design: Design) -> list[tuple[Section, Pipe]]:
    """A joint with no size of its own is drawn as wide as the pipe that feeds it."""
    first = next(sized.pipe for sized in design.sections if sized.pipe)
    arriving: dict[str, Pipe] = {}
    lines = []
    for sized in design.sections:
        arriving[sized.section.end] = pipe = sized.pipe or arriving.get(sized.section.start, first)
        lines.append((sized.section, pipe))
    return lines


def _add_inputs(properties: Properties, design: Design, pipework: Pipework) -> None:
    """Each has a set of its own, which can be edited without changing another's."""
    branching = {id(element) for element, sections in pipework.fittings if len(sections) != 2}
    for name, element in pipework.at_node.items():
        node = design.network.nodes[name]
        if node.kind is not Kind.JUNCTION or id(element) not in branching:
            results.add_set(properties, names.INPUT_SET, inputs.node_inputs(node, design), [element])
    for sized, pipes in zip(design.sections, pipework.pipes, strict=True):
        if pipes and (keys := inputs.section_inputs(sized.section)):
            results.add_set(properties, names.INPUT_SET, keys, pipes)


def _add_results(properties: Properties, design: Design, pipework: Pipework) -> None:
    groups = _groups(design, pipework)
    pipes = [(element, group.pipe) for group in groups for element in group.pipes]
    diameters.set_diameters(properties, pipes)
    fittings = [(element, group.pipe) for group in groups for element in group.fittings]
    materials.set_materials(properties.author, pipes + fittings, design.locale)
    properties.author.only_append()
    results.add_results(properties, design, groups, pipework.at_node)
    labels.add_labels(properties.author, groups, design)


def _groups(design: Design, pipework: Pipework) -> Sequence[results.Group]:
    members: dict[tuple[int, ...], results.Members] = defaultdict(lambda: ([], []))
    for index, pipes in enumerate(pipework.pipes):
        members[index,][0].extend(pipes)
    for element, sections in pipework.fittings:
        members[sections][1].append(element)
    return results.groups(design, members)
