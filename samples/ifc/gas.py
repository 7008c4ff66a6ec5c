"""The gas system, all in one size, as it is modelled before anyone has sized it."""

import math
from collections.abc import Iterator
from itertools import pairwise

from gasbim.formats.ifc.properties import INPUT_SET
from gasbim.formats.ifc.write import diameters, materials, results
from gasbim.formats.ifc.write.building import Building
from gasbim.formats.ifc.write.measures import Properties, Unit
from gasbim.formats.ifc.write.pipework import Pipework
from gasbim.formats.project.parts import part_keys
from gasbim.model.design import Pipe
from gasbim.model.geometry import Path, Point, path_length
from gasbim.model.language import Language, Locale
from gasbim.model.network import Node, Section
from gasbim.model.parts import JUNCTION, Family, Kind
from samples.descriptions.installation import Sample

_UNSIZED = Pipe("copper", "13/15", Family.COPPER, "Cu", 13.0, 15.0, 15.0)
_SPANISH = Locale(Language.ES, ",")


def add_gas(building: Building, sample: Sample) -> None:
    parts = {pipe_m[0]: JUNCTION for pipe_m in sample.pipes_m} | {i.at_m: i.part for i in sample.items}
    nodes = {at_m: Node(str(number), part, at_m) for number, (at_m, part) in enumerate(parts.items(), 1)}
    lines = [
        (Section(nodes[path_m[0]].name, nodes[path_m[-1]].name, path_length(path_m), path_m=path_m), _UNSIZED)
        for pipe_m in sample.pipes_m
        for path_m in _cut(pipe_m, list(nodes))
    ]
    pipework = Pipework(building, {node.name: node for node in nodes.values()}, lines, _SPANISH)
    pipes = [(element, _UNSIZED) for elements in pipework.pipes for element in elements]
    for element, _ in pipes:
        element.Name = "Tubería de gas"
    properties = Properties(building.author)
    diameters.set_diameters(properties, pipes)
    materials.set_materials(building.author, pipes, _SPANISH)
    for node in nodes.values():
        _add_data(properties, node, pipework)


def _add_data(properties: Properties, node: Node, pipework: Pipework) -> None:
    """A rating as a maker's object carries it; pressures, which have no usual place, in gasbim's own set."""
    elements = [pipework.at_node[node.name]]
    if node.kind is Kind.APPLIANCE:
        held = properties.of({"Potencia nominal": (node.part.power_kw, Unit.KW)})
        results.define(properties, "Datos del aparato", held, elements)
    elif node.kind in (Kind.SUPPLY, Kind.REGULATOR):
        results.add_set(properties, INPUT_SET, part_keys(node.part), elements)


def _cut(pipe_m: Path, stops_m: list[Point]) -> Iterator[Path]:
    """At each stop that lies on it."""
    path_m = [pipe_m[0]]
    for a, b in pairwise(pipe_m):
        on_leg = {p for p in stops_m if math.isclose(math.dist(a, p) + math.dist(p, b), math.dist(a, b))}
        for _, at_m in sorted((math.dist(a, p), p) for p in (on_leg | {b}) - {a}):
            path_m.append(at_m)
            if at_m in on_leg:
                yield tuple(path_m)
                path_m = [at_m]
