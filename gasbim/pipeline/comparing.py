"""The same installation, sized in several ways."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from gasbim.codes import load_code
from gasbim.guard import guarded
from gasbim.model.findings import Finding, UnusableError, error, warning
from gasbim.model.language import Language, say
from gasbim.model.network import Network
from gasbim.model.parts import Kind, Part
from gasbim.pipeline.options import Options, language_of, option_settings
from gasbim.pipeline.reading import Reading, read
from gasbim.pipeline.steps import Job, connect, solve

_MOST_ALTERNATIVES = 12
_USUAL_RIVALS = ("copper", "steel")


@dataclass(frozen=True)
class Choices:
    """Every combination of these is an alternative."""

    files: Sequence[Path]
    projects: Sequence[Path] = ()
    gases: Sequence[str] = ()
    pressures: Sequence[str] = ()
    materials: Sequence[str] = ()
    methods: Sequence[str] = ()


@dataclass(frozen=True)
class Alternative:
    name: str
    job: Job | None
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class Comparison:
    input_name: str
    alternatives: tuple[Alternative, ...]
    language: Language | None

    @property
    def status(self) -> int:
        jobs = [alternative.job for alternative in self.alternatives]
        return 2 if None in jobs else int(not any(job and job.design.ok for job in jobs))


def _names(texts: Sequence[str]) -> list[str]:
    return [name.strip() for text in texts for name in text.split(",") if name.strip()]


def _axes(choices: Choices) -> dict[str, list[Any]]:
    """A pressure is not split at commas: it may have a decimal one."""
    axes: dict[str, list[Any]] = {
        "file": [*choices.files],
        "project": [*choices.projects],
        "gas": _names(choices.gases),
        "pressure": [*choices.pressures],
        "material": _names(choices.materials),
        "method": _names(choices.methods),
    }
    axes = {name: list(dict.fromkeys(values)) for name, values in axes.items() if values}
    if any(len(values) > 1 for values in axes.values()):
        return axes
    # One value alone is set against the project as it stands.
    rival = next((name for name in reversed(axes) if name not in ("file", "project")), None)
    return axes | ({rival: [None, *axes[rival]]} if rival else {"material": [*_USUAL_RIVALS]})


def compare(choices: Choices, options: Options) -> Comparison:
    axes = _axes(choices)
    combinations = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    if len(combinations) > _MOST_ALTERNATIVES:
        message = say(
            "Those options make {count} alternatives, and {most} is the most. Vary fewer things at once.",
            "Esas opciones dan {count} alternativas, y el máximo es {most}. Varíe menos cosas a la vez.",
            count=len(combinations),
            most=_MOST_ALTERNATIVES,
        )
        raise UnusableError(error("usage", message))
    varied = [name for name, values in axes.items() if len(values) > 1]
    inputs: dict[tuple[Path, Path | None], tuple[Reading, Network]] = {}
    alternatives = []
    for chosen in combinations:
        name = ", ".join(_label(chosen[axis]) for axis in varied)
        path, project = chosen.pop("file"), chosen.pop("project", None)
        with guarded(path.name):
            if (path, project) not in inputs:
                reading = read(path, replace(options, project=project))
                inputs[path, project] = reading, connect(reading)
            alternatives.append(_alternative(name, *inputs[path, project], Options(**chosen)))
    first, _ = next(iter(inputs.values()))
    return Comparison(first.path.name, tuple(alternatives), language_of(options) or first.settings.language)


def _label(value: object) -> str:
    return "*" if value is None else value.name if isinstance(value, Path) else str(value)


def _alternative(name: str, reading: Reading, network: Network, chosen: Options) -> Alternative:
    try:
        reading = reading.under(option_settings(chosen))
        job = solve(reading, _piped(reading, network) if chosen.gas else network, check=False)
    except UnusableError as fault:
        return Alternative(name, None, fault.findings)
    return Alternative(name, job, job.design.findings)


def _piped(reading: Reading, network: Network) -> Network:
    """Natural gas does not come from a tank: for that alternative, a main takes the tank's place."""
    settings = reading.settings
    code = load_code(settings.code, settings.where("project.code"))
    stores = [node for node in network.nodes.values() if node.kind in (Kind.TANK, Kind.CYLINDERS)]
    gas = code.data.gases.get(settings.gas.name or "")
    if not stores or gas is None or gas.liquefied:
        return network
    mains = {
        node.name: replace(
            node, part=Part(Kind.SUPPLY, pressure_mbar=node.part.pressure_mbar, max_drop=node.part.max_drop)
        )
        for node in stores
    }
    message = say(
        "For '{gas}', the LPG store at {nodes} was taken as a main at the same pressure, and the regulators "
        "as they are. To change them, compare two project files.",
        "Para '{gas}', el almacenamiento de GLP de {nodes} se ha tomado como acometida a la misma "
        "presión, y los "
        "reguladores tal como están. Para cambiarlos, compare dos archivos de proyecto.",
        gas=settings.gas.name,
        nodes=list(mains),
    )
    findings = (*network.findings, warning("assumed-supply", message))
    return replace(network, nodes={**network.nodes, **mains}, findings=findings)
