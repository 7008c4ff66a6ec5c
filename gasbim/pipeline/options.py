"""Options as the user types them, and the order in which settings beat each other."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

from gasbim.formats.project.values import read_choice, read_quantity
from gasbim.model.findings import Finding, UnusableError, error, warning
from gasbim.model.language import Language, Message, say
from gasbim.model.quantities import Measure, QuantityError
from gasbim.model.settings import METRES_PER_UNIT, DrawingSettings, GasSettings, Method, Settings

T = TypeVar("T")

_KEY_OF_OPTION = {
    "code": "project.code",
    "gas": "gas.name",
    "material": "project.material",
    "method": "project.method",
    "pressure": "pressure",
    "layer": "drawing.layers",
    "system": "drawing.systems",
}


class Output(StrEnum):
    JSON = "json"
    DRAWING = "drawing"
    ISOMETRIC = "isometric"
    REPORT = "report"
    SHEET = "sheet"
    EXCHANGE = "exchange"


@dataclass(frozen=True)
class Options:
    project: Path | None = None
    code: str | None = None
    gas: str | None = None
    material: str | None = None
    method: str | None = None
    pressure: str | None = None
    layer: tuple[str, ...] = ()
    system: tuple[str, ...] = ()
    unit: str | None = None
    lang: str | None = None
    prices: Path | None = None
    alone: bool = False  # look for no project file beside the drawing


def _flag(name: str) -> Message:
    return say("--{name}", "--{name}", name=name)


def read_option(name: str, text: str | None, parse: Callable[[str], T]) -> T | None:
    try:
        return None if text is None else parse(text)
    except QuantityError as fault:
        message = say("{flag}: {what}", "{flag}: {what}", flag=_flag(name), what=fault.message)
        raise UnusableError(error("bad-value", message)) from None


def language_of(options: Options) -> Language | None:
    """For the messages about a run that failed, perhaps on this very option."""
    return next((language for language in Language if language == (options.lang or "").lower()), None)


def wanted_outputs(names: Iterable[str] | None) -> tuple[Output, ...]:
    """Each name may be a list with commas. With none, every output."""
    listed = [name.strip() for text in names or () for name in text.split(",")]
    read = (read_option("only", name, lambda text: Output(read_choice(text, Output))) for name in listed)
    return tuple(output for output in read if output) or tuple(Output)


def option_settings(options: Options) -> Settings:
    settings = Settings(
        code=options.code,
        material=options.material,
        method=read_option("method", options.method, lambda text: Method(read_choice(text, Method))),
        supply_mbar=read_option(
            "pressure", options.pressure, lambda t: read_quantity(t, Measure.PRESSURE).value
        ),
        language=read_option("lang", options.lang, lambda text: Language(read_choice(text, Language))),
        gas=GasSettings(name=options.gas),
        drawing=DrawingSettings(
            layers=options.layer,
            systems=options.system,
            unit=read_option("unit", options.unit, lambda text: read_choice(text, METRES_PER_UNIT)),
        ),
        places={key: _flag(name) for name, key in _KEY_OF_OPTION.items() if getattr(options, name)},
    )
    return replace(settings, estimate=replace(settings.estimate, prices=options.prices))


def _overlay(lower: Any, upper: Any) -> Any:
    """Field by field, whatever `upper` gives."""
    unset = type(upper)()
    changes = {}
    for name in (field.name for field in fields(upper)):
        below, above = getattr(lower, name), getattr(upper, name)
        if is_dataclass(above) and is_dataclass(below):
            changes[name] = _overlay(below, above)
        elif isinstance(above, Mapping):
            changes[name] = {**below, **above}
        elif above != getattr(unset, name):
            changes[name] = above
    return replace(lower, **changes)


def layered(lower: Settings, upper: Settings) -> tuple[Settings, tuple[Finding, ...]]:
    findings: tuple[Finding, ...] = ()
    has_figures = lower.gas != GasSettings(name=lower.gas.name)
    # One gas's heating value on another gas's pipes would undersize them.
    if has_figures and lower.gas.name and upper.gas.name not in (None, lower.gas.name):
        message = say(
            "The figures under [gas] are for '{old}', so they were left out: '{new}' takes the code's.",
            "Los datos de [gas] son de '{old}' y no se han usado: '{new}' toma los de la norma.",
            old=lower.gas.name,
            new=upper.gas.name,
        )
        lower, findings = replace(lower, gas=GasSettings()), (warning("assumed-gas", message),)
    if (upper.altitude_m, upper.atmosphere_mbar) != (None, None):
        lower = replace(lower, altitude_m=None, atmosphere_mbar=None)
    return replace(_overlay(lower, upper), symbols=lower.symbols + upper.symbols), findings
