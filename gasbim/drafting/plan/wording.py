"""What the labels say."""

import re
from collections.abc import Callable, Mapping

from gasbim.model.design import FAILS, Design, Device, Load, Pipe, SizedSection
from gasbim.model.findings import UnusableError, error, suggest
from gasbim.model.language import Locale, Message, say
from gasbim.model.parts import SOURCES, Kind
from gasbim.model.settings import Settings

_PLACEHOLDERS: Mapping[str, Callable[[SizedSection, Pipe, Locale], str]] = {
    "section": lambda sized, pipe, locale: sized.section.name,
    "material": lambda sized, pipe, locale: pipe.mark,
    "size": lambda sized, pipe, locale: pipe.size,
    "bore": lambda sized, pipe, locale: f"{locale.number(pipe.bore_mm, 1)} mm",
    "length": lambda sized, pipe, locale: f"{locale.number(sized.section.length_m)} m",
    "flow": lambda sized, pipe, locale: _flow(sized, locale),
    "velocity": lambda sized, pipe, locale: f"{locale.number(sized.velocity_ms, 1)} m/s",
    "pressure": lambda sized, pipe, locale: _mbar(sized.p_out_mbar, locale),
    "loss": lambda sized, pipe, locale: f"{locale.number(sized.p_in_mbar - sized.p_out_mbar)} mbar",
}
_DEFAULT_TEMPLATE = "{material} {size}"
_BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")
_LONGEST_TEMPLATE = 200


def label_template(settings: Settings) -> tuple[str, ...]:
    """The lines of a section's label, each with its placeholders."""
    template = _DEFAULT_TEMPLATE if settings.sheets.label is None else settings.sheets.label
    if fault := _fault_in(template):
        message = say(
            "{where}: {fault}", "{where}: {fault}", where=settings.where("sheets.label"), fault=fault
        )
        raise UnusableError(error("bad-value", message))
    return tuple(line.strip() for line in template.splitlines() if line.strip())


def _fault_in(template: str) -> Message | None:
    if not template.strip() or len(template) > _LONGEST_TEMPLATE:
        return say(
            "the label must have from 1 to {most} characters, such as '{example}'.",
            "el rótulo debe tener entre 1 y {most} caracteres, por ejemplo '{example}'.",
            most=_LONGEST_TEMPLATE,
            example=_DEFAULT_TEMPLATE,
        )
    for match in _BRACES.finditer(template):
        if len(match[0]) == 1:
            return say(
                "the label has a lone '{brace}'. Pair it, as in {{size}}, or double it to print it.",
                "el rótulo tiene una '{brace}' suelta. Ciérrela, como en {{size}}, o dóblela para verla.",
                brace=match[0],
            )
        if match[1] is not None and match[1] not in _PLACEHOLDERS:
            return say(
                "the label has an unknown placeholder, {given}. {fix}",
                "el rótulo tiene un campo desconocido, {given}. {fix}",
                given=match[0],
                fix=suggest(match[1], _PLACEHOLDERS),
            )
    return None


def section_line(line: str, sized: SizedSection, pipe: Pipe, locale: Locale) -> str:
    return _BRACES.sub(lambda m: _PLACEHOLDERS[m[1]](sized, pipe, locale) if m[1] else m[0][0], line)


def beside_size(line: str, sized: SizedSection, pipe: Pipe, locale: Locale) -> str:
    """The words of a line that are neither the size nor the material."""
    others = _BRACES.sub(lambda match: " " if match[1] in ("size", "material") else match[0], line)
    return " ".join(section_line(others, sized, pipe, locale).split())


def gives_size(line: str) -> bool:
    return any(match[1] == "size" for match in _BRACES.finditer(line))


def load_lines(load: Load, design: Design, *, with_kind: bool) -> tuple[str, ...]:
    """Its rating, as it was understood, and its pressure."""
    locale = design.locale
    kind = [locale.term(load.type or load.node.kind)] if with_kind else []
    rating = locale.say("{kw} kW", "{kw} kW", kw=round(float(load.power_kw), 1))
    assumed = [locale.say("(assumed)", "(supuesta)")] if load.assumed else []
    pressure = _mbar(load.pressure_mbar, locale, 1 if load.ok else 2)
    if not load.ok:
        pressure += f" < {_mbar(load.min_pressure_mbar, locale, 2)}"
    return " ".join([load.node.name + ":", *kind, rating, *assumed]), pressure


def device_lines(device: Device, locale: Locale) -> tuple[str, ...]:
    node = device.node
    if node.kind in SOURCES or node.kind is Kind.REGULATOR:
        mbar = float(device.p_out_mbar)
        value, unit = (round(mbar / 1000, 3), "bar") if mbar >= 1000 else (round(mbar, 1), "mbar")
        line = f"{node.name}: " + f"{value:g} {unit}".replace(".", locale.decimal_mark)
    else:
        line = f"{node.name}: {device.model}" if device.model else node.name
    return (line,) if device.ok else (line, locale.text(FAILS))


def _mbar(value: float, locale: Locale, places: int = 1) -> str:
    return f"{locale.number(value, places)} mbar"


def _flow(sized: SizedSection, locale: Locale) -> str:
    if sized.flow_kgh is not None:
        return f"{locale.number(sized.flow_kgh)} kg/h"
    return f"{locale.number(sized.flow_m3h)} m³/h"
