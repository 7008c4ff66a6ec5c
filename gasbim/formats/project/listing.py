"""The network of a project file: `sections` between named nodes, or loose `runs` still to be joined."""

import math
from collections.abc import Iterator
from dataclasses import replace

from gasbim.formats.project.faults import Places
from gasbim.formats.project.parts import part_of
from gasbim.formats.project.schema import NodeTable, ProjectFile, RunTable, SectionTable
from gasbim.model.findings import Finding
from gasbim.model.geometry import Path, Point, path_length
from gasbim.model.language import Message, say
from gasbim.model.network import Node, Section
from gasbim.model.parts import JUNCTION, DrawnPipe, Part
from gasbim.model.sketch import Run, Sketch, Symbol

_SAME_PLACE_M = 0.01


def _part(table: NodeTable) -> Part:
    return JUNCTION.overridden_by(part_of(table))


def _positions(file: ProjectFile) -> dict[str, Point]:
    """A node lies where it says, or else where a path ends on it."""
    positions = {name: table.at_m for name, table in file.nodes.items() if table.at_m}
    for table in file.sections:
        if table.path_m:
            positions.setdefault(table.start, table.path_m[0])
            positions.setdefault(table.to, table.path_m[-1])
    return positions


def _path(table: SectionTable, positions: dict[str, Point]) -> Path:
    ends = tuple(positions[name] for name in (table.start, table.to) if name in positions)
    return table.path_m or (ends if len(ends) == 2 else ())


def _section(table: SectionTable, path: Path, where: Message) -> Section:
    climb_m = path[-1][2] - path[0][2] if path else 0.0
    return Section(
        start=table.start,
        end=table.to,
        length_m=path_length(path) if table.length is None else table.length,
        rise_m=climb_m if table.rise is None else table.rise,
        material=table.material,
        size=table.size,
        min_size=table.min_size,
        fittings=table.fittings,
        equivalent_length_m=table.equivalent_length,
        outdoors=table.outdoors,
        buried=table.buried,
        welded=table.welded,
        path_m=path,
        traces_m=(path,) if path else (),
        where=where,
    )


def _section_faults(
    table: SectionTable, section: Section, positions: dict[str, Point]
) -> Iterator[tuple[str, Message]]:
    if table.length is None and not section.path_m:
        yield "length", say("It is missing. Add it, or a 'path_m'.", "Falta. Añádalo, o indique 'path_m'.")
    elif abs(section.rise_m) > section.length_m + _SAME_PLACE_M:
        yield (
            "rise",
            say(
                "a pipe of {length} m cannot climb {rise} m. The length includes the vertical legs.",
                "un tubo de {length} m no puede subir {rise} m. La longitud incluye los tramos verticales.",
                length=section.length_m,
                rise=abs(section.rise_m),
            ),
        )
    if table.equivalent_length is not None and table.equivalent_length < section.length_m - _SAME_PLACE_M:
        yield (
            "equivalent_length",
            say(
                "it is under the real length. Give the length and its fittings together.",
                "es menor que la longitud real. Indique la suma de la longitud y sus accesorios.",
            ),
        )
    for name, end in ((table.start, 0), (table.to, -1)):
        if table.path_m and math.dist(table.path_m[end], positions[name]) > _SAME_PLACE_M:
            yield (
                "path_m",
                say(
                    "it must run from 'from' to 'to', but node {name} is at ({at}).",
                    "debe ir de 'from' a 'to', pero el nudo {name} está en ({at}).",
                    name=name,
                    at=positions[name],
                ),
            )


def listed_network(file: ProjectFile, places: Places) -> tuple[dict[str, Node], list[Section], list[Finding]]:
    positions = _positions(file)
    nodes = {
        name: Node(name, _part(table), where=places.of("nodes", name)) for name, table in file.nodes.items()
    }
    for name, at_m in positions.items():
        nodes[name] = replace(nodes.get(name) or Node(name), at_m=at_m, drawn_at_m=at_m)
    sections, faults = [], []
    for index, table in enumerate(file.sections):
        section = _section(table, _path(table, positions), places.of("sections", index))
        sections.append(section)
        for key, what in _section_faults(table, section, positions):
            faults.append(places.fault(("sections", index, key), what))
    return nodes, sections, faults


def _run(table: RunTable, number: int) -> Run:
    text = " ".join(filter(None, (table.material, table.size)))
    pipe = DrawnPipe(text, material=table.material, size=table.size) if text else None
    return Run(table.path_m, (table.name or f"runs[{number}]",), pipe=pipe)


def listed_sketch(file: ProjectFile, places: Places) -> tuple[Sketch, list[Finding]]:
    unplaced = say(
        "with 'runs', each node needs its position: at_m = [x, y, z].",
        "con 'runs', cada nudo necesita su posición: at_m = [x, y, z].",
    )
    faults = [places.fault(("nodes", name), unplaced) for name, node in file.nodes.items() if not node.at_m]
    if file.sections:
        both = say("give 'runs' or 'sections', not both.", "indique 'runs' o 'sections', no ambos.")
        faults.append(places.fault(("runs",), both))
    runs = tuple(_run(table, number) for number, table in enumerate(file.runs, 1))
    symbols = tuple(
        Symbol(table.at_m, (name,), (name,), part=_part(table))
        for name, table in file.nodes.items()
        if table.at_m
    )
    return Sketch("m", 1.0, runs, symbols), faults
