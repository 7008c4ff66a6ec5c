"""The first step: any input, with the settings that apply to it."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from gasbim.formats.files import read_bytes, unreadable
from gasbim.formats.project import Project, parse_project, read_project
from gasbim.model.findings import Finding, UnusableError, error
from gasbim.model.language import say
from gasbim.model.settings import Settings
from gasbim.model.sketch import Sketch
from gasbim.pipeline.options import Options, layered, option_settings
from gasbim.vocabulary import load_vocabulary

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

    def under(self, upper: Settings) -> "Reading":
        settings, findings = layered(self.settings, upper)
        return replace(self, settings=settings, findings=self.findings + findings)


def project_path_for(path: Path, options: Options) -> Path | None:
    beside = path.parent / f"{path.stem}.toml"
    return options.project or (beside if path.suffix.lower() != ".toml" and beside.is_file() else None)


def _settings_in(project_path: Path, path: Path) -> Settings:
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
    return project.settings


def read(path: Path, options: Options) -> Reading:
    """An option beats the project file, which beats what the input holds."""
    from_options = option_settings(options)
    read_bytes(path, first=1)
    project_path = project_path_for(path, options)
    from_project = _settings_in(project_path, path) if project_path else Settings()
    asked, _ = layered(from_project, from_options)
    reading = _read_input(Reading(path, project_path, Settings()), asked)
    return reading.under(from_project).under(from_options)


def _read_input(reading: Reading, asked: Settings) -> Reading:
    path, suffix = reading.path, reading.path.suffix.lower()
    if suffix == ".toml":
        listed = read_project(path)
        return replace(reading, settings=listed.settings, listed=listed, sketch=listed.sketch)
    if suffix in DXF_SUFFIXES:
        from gasbim.formats.dxf.read import read_dxf

        dxf = read_dxf(path, asked.drawing, load_vocabulary(asked.vocabulary))
        return replace(reading, sketch=dxf.sketch, dxf=dxf)
    if suffix in IFC_SUFFIXES:
        from gasbim.formats.ifc.properties import stored_settings
        from gasbim.formats.ifc.read import read_ifc

        ifc = read_ifc(path, asked.drawing, load_vocabulary(asked.vocabulary))
        stored = parse_project(stored_settings(ifc.model) or "", path)
        return replace(reading, settings=stored.settings, sketch=ifc.sketch, ifc=ifc)
    why = say(
        "gasbim reads .dxf, .dwg, .ifc, .ifczip and .toml files. Export the drawing as one of those.",
        "gasbim lee archivos .dxf, .dwg, .ifc, .ifczip y .toml. Exporte el plano a uno de ellos.",
    )
    raise unreadable(path, why)
