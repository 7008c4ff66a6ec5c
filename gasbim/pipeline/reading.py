"""The first step: any input, with the settings that apply to it."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING

from gasbim.formats.files import read_bytes, unreadable
from gasbim.formats.project import Project, parse_project, read_project
from gasbim.model.findings import Finding, UnusableError, error, warning
from gasbim.model.language import say
from gasbim.model.settings import Settings
from gasbim.model.sketch import Sketch
from gasbim.pipeline.options import Options, layered, option_settings
from gasbim.vocabulary import Vocabulary, load_vocabulary

if TYPE_CHECKING:
    from gasbim.formats.dxf.read import DxfSource
    from gasbim.formats.ifc.read import IfcSource

DXF_SUFFIXES = (".dxf", ".dwg")
IFC_SUFFIXES = (".ifc", ".ifczip")


@dataclass(frozen=True)
class Reading:
    path: Path
    project_path: Path | None
    settings: Settings
    findings: tuple[Finding, ...] = ()
    sketch: Sketch | None = None
    listed: Project | None = None  # where the input is itself a project file
    dxf: "DxfSource | None" = None
    ifc: "IfcSource | None" = None

    @property
    def project_name(self) -> str | None:
        """The project file's path, from the input's folder."""
        if self.project_path is None:
            return None
        try:
            return Path(os.path.relpath(self.project_path, self.path.parent)).as_posix()
        except ValueError:  # on another drive
            return self.project_path.absolute().as_posix()

    def under(self, upper: Settings) -> "Reading":
        settings, findings = layered(self.settings, upper)
        return replace(self, settings=settings, findings=self.findings + findings)


def vocabulary_for(settings: Settings) -> Vocabulary:
    return load_vocabulary(settings.vocabulary).under_code(settings.code)


def project_path_for(path: Path, options: Options) -> Path | None:
    """An annotated drawing, or a copy such as plan-2.dxf in plan-gas, keeps its original's project file."""
    if options.project or options.alone or path.suffix.lower() == ".toml":
        return options.project
    found, folder = [path.parent / f"{path.stem}.toml"], path.parent.absolute()
    while (stem := folder.name.removesuffix("-gas")) != folder.name and path.stem.startswith(stem):
        folder = folder.parent
        found.append(folder / f"{stem}.toml")
    return next(filter(Path.is_file, found), None)


def _missed_project(reading: Reading, options: Options) -> Iterator[Finding]:
    """Signs of settings that the user thinks are in force."""
    path = reading.path
    if reading.project_path or reading.listed or options.alone:
        return
    if (misnamed := path.with_name(f"{path.stem}.toml.txt")).is_file():
        message = say(
            "{name} was not read. Rename it without the .txt that Notepad added.",
            "No se ha leído {name}. Quite de su nombre el .txt que le añadió el Bloc de notas.",
            name=misnamed.name,
        )
        yield warning("no-project", message)
    elif reading.sketch and reading.sketch.earlier_sizes and not options.code:
        message = say(
            "gasbim sized {name} before, but has no project file for it now, so the defaults apply. "
            "If it had other settings, give them again with --project or --code.",
            "gasbim ya calculó {name}, pero ahora no tiene su archivo de proyecto y usa los "
            "valores por defecto. "
            "Si tenía otros ajustes, indíquelos de nuevo con --project o --code.",
            name=path.name,
        )
        yield warning("no-project", message)


def _layers(project_path: Path | None, path: Path) -> list[Settings]:
    """The settings of a project file and of those that it extends, the weakest first."""
    layers: list[Settings] = []
    seen = {path.resolve()}
    while project_path:
        if project_path.resolve() in seen:
            why = say(
                "it would set itself up. Check --project and each 'extends'.",
                "se configuraría a sí mismo. Revise --project y cada 'extends'.",
            )
            raise unreadable(project_path, why)
        seen.add(project_path.resolve())
        project = read_project(project_path)
        if project.sections or project.nodes or project.sketch:
            message = say(
                "{project} lists a network of its own, so it cannot also set up {name}. "
                "Rate a drawing's appliances with [[symbols]], or name another file with --project.",
                "{project} describe su propia red y no puede configurar también {name}. "
                "Dé las potencias de un plano con [[symbols]], o indique otro archivo con --project.",
                project=project_path.name,
                name=path.name,
            )
            raise UnusableError(error("bad-value", message))
        layers.insert(0, project.settings)
        project_path = project.extends
    return layers


def settings_alone(options: Options) -> Settings:
    """For a command that reads no drawing."""
    layers = [*_layers(options.project, Path("table")), option_settings(options)]
    return reduce(lambda lower, upper: layered(lower, upper)[0], layers)


def read(path: Path, options: Options) -> Reading:
    """An option beats the project file, which beats what the input holds."""
    from_options = option_settings(options)
    read_bytes(path, first=1)
    project_path = project_path_for(path, options)
    layers = [*_layers(project_path, path), from_options]
    blank = Reading(path, project_path, Settings())
    asked = reduce(Reading.under, layers, blank).settings
    reading = reduce(Reading.under, layers, _read_input(blank, asked))
    return replace(reading, findings=(*reading.findings, *_missed_project(reading, options)))


def _read_input(reading: Reading, asked: Settings) -> Reading:
    path, suffix = reading.path, reading.path.suffix.lower()
    if suffix == ".toml":
        listed = read_project(path)
        reading = replace(reading, listed=listed, sketch=listed.sketch)
        return reduce(Reading.under, [*_layers(listed.extends, path), listed.settings], reading)
    if suffix in DXF_SUFFIXES:
        from gasbim.formats.dxf.read import read_dxf

        dxf = read_dxf(path, asked.drawing, vocabulary_for(asked))
        return replace(reading, sketch=dxf.sketch, dxf=dxf)
    if suffix in IFC_SUFFIXES:
        from gasbim.formats.ifc.properties import stored_settings
        from gasbim.formats.ifc.read import read_ifc

        ifc = read_ifc(path, asked.drawing, vocabulary_for(asked))
        stored = parse_project(stored_settings(ifc.model) or "", path)
        return replace(reading, settings=stored.settings, sketch=ifc.sketch, ifc=ifc)
    why = say(
        "gasbim reads .dxf, .dwg, .ifc, .ifczip and .toml files. Export the drawing as one of those.",
        "gasbim lee archivos .dxf, .dwg, .ifc, .ifczip y .toml. Exporte el plano a uno de ellos.",
    )
    raise unreadable(path, why)
