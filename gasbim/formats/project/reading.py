"""A project file's text, as Settings and a network."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gasbim.formats.files import read_text, unreadable
from gasbim.formats.project.faults import Places, read_table, syntax_fault
from gasbim.formats.project.lines import key_lines
from gasbim.formats.project.listing import listed_network, listed_sketch
from gasbim.formats.project.parts import part_faults, part_of, value_in
from gasbim.formats.project.schema import FORMAT, GasTable, ProjectFile
from gasbim.model import settings as s
from gasbim.model.findings import UnusableError
from gasbim.model.language import say
from gasbim.model.limits import MAX_SECTIONS, require_within
from gasbim.model.network import Node, Section
from gasbim.model.quantities import Measure
from gasbim.model.sketch import Sketch


@dataclass(frozen=True)
class Project:
    settings: s.Settings
    nodes: Mapping[str, Node] = field(default_factory=dict)
    sections: Sequence[Section] = ()
    sketch: Sketch | None = None  # where it gives loose runs
    extends: Path | None = None  # another file, whose settings this one's beat


def read_project(path: Path) -> Project:
    return parse_project(read_text(path), path)


def parse_project(text: str, path: Path) -> Project:
    """`path` names the text in messages, and the files that it refers to are looked for beside it."""
    file, places = _validate(text, path)
    faults = [f for name, node in file.nodes.items() for f in part_faults(node, ("nodes", name), places)]
    faults += [f for i, rule in enumerate(file.symbols) for f in part_faults(rule, ("symbols", i), places)]
    if file.project.atmosphere is not None and file.project.altitude is not None:
        both = say(
            "give 'atmosphere' or 'altitude', not both.", "indique 'atmosphere' o 'altitude', no ambos."
        )
        faults.append(places.fault(("project", "altitude"), both))
    settings = _settings(file, places, path.parent)
    extends = path.parent / file.extends if file.extends else None
    if file.runs:
        sketch, network_faults = listed_sketch(file, places)
        project = Project(settings, sketch=sketch, extends=extends)
    else:
        nodes, sections, network_faults = listed_network(file, places)
        project = Project(settings, nodes, sections, extends=extends)
    if faults or network_faults:
        raise UnusableError(*faults, *network_faults)
    return project


def _validate(text: str, path: Path) -> tuple[ProjectFile, Places]:
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as fault:
        raise UnusableError(syntax_fault(path.name, text, fault)) from None
    except (RecursionError, ValueError):
        why = say("a value is too long or too deeply nested.", "un valor es demasiado largo o anidado.")
        raise unreadable(path, why) from None
    if isinstance(listed := data.get("sections") or data.get("runs"), list):
        require_within(len(listed), MAX_SECTIONS, say("The number of sections", "El número de tramos"))
    places = Places(path.name, key_lines(text))
    if data.get("format", FORMAT) != FORMAT:
        what = say(
            "this gasbim reads format = {known}. If a newer one wrote the file, upgrade gasbim.",
            "este gasbim lee format = {known}. Si el archivo es de una versión posterior, actualice gasbim.",
            known=FORMAT,
        )
        raise UnusableError(places.fault(("format",), what))
    return read_table(ProjectFile, data, places), places


def _gas(table: GasTable) -> s.GasSettings:
    return s.GasSettings(
        name=table.name,
        heating_value_kwh_m3=value_in(table.heating_value, Measure.HEAT_PER_VOLUME),
        heating_value_kwh_kg=value_in(table.heating_value, Measure.HEAT_PER_MASS),
        net_heating_value_kwh_m3=value_in(table.net_heating_value, Measure.HEAT_PER_VOLUME),
        net_heating_value_kwh_kg=value_in(table.net_heating_value, Measure.HEAT_PER_MASS),
        design_density=table.design_density,
        relative_density=table.relative_density,
        density_kg_m3=table.density,
        viscosity_pa_s=table.viscosity,
        pressure_mbar=table.pressure,
        min_pressure_mbar=table.min_pressure,
    )


def _settings(file: ProjectFile, places: Places, folder: Path) -> s.Settings:
    project, drawing, sheets, estimate = file.project, file.drawing, file.sheets, file.estimate
    own_code = project.code and project.code.lower().endswith(".toml")
    return s.Settings(
        code=str(folder / str(project.code)) if own_code else project.code,
        material=project.material,
        method=project.method,
        formula=project.formula,
        fittings=project.fittings,
        use=project.use,
        atmosphere_mbar=project.atmosphere,
        altitude_m=project.altitude,
        height_gain=project.height_gain,
        language=project.language,
        title=s.TitleBlock(
            project.name, project.address, project.owner, project.installer, project.licence, project.date
        ),
        gas=_gas(file.gas),
        future_gas=_gas(file.future_gas) if file.future_gas else None,
        min_size=file.limits.min_size,
        max_velocity_ms=file.limits.max_velocity,
        drawing=s.DrawingSettings(
            drawing.layers, drawing.systems, drawing.colours, drawing.linetypes, drawing.unit, drawing.snap
        ),
        symbols=tuple(
            s.SymbolRule(rule.match, part_of(rule), places.of("symbols", index), rule.ignore)
            for index, rule in enumerate(file.symbols)
        ),
        vocabulary=file.vocabulary,
        sheets=s.SheetSettings(
            sheets.paper, sheets.true_scale, sheets.north, sheets.plot_scale, sheets.label
        ),
        estimate=s.EstimateSettings(
            prices=folder / estimate.prices if estimate.prices else None,
            currency=estimate.currency,
            decimal_mark=estimate.decimal_mark,
            labour_rate=estimate.labour_rate,
            labour_h_per_m=estimate.labour_hours_per_m,
            overheads=estimate.overheads,
            tax=estimate.tax,
        ),
        places={
            f"{key[0]}.{key[1]}": places.of(*key)
            for key in places.lines
            if len(key) == 2 and key[0] not in ("sections", "runs", "nodes", "symbols")
        },
    )
