"""What each symbol is, by its name, its attributes and the project's rules."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gasbim.model.findings import error, warning
from gasbim.model.geometry import Point
from gasbim.model.language import Message, say
from gasbim.model.parts import LOADS, ApplianceType, Kind, Part
from gasbim.model.quantities import QuantityError
from gasbim.model.sketch import Sketch, Symbol
from gasbim.topology.marks import Mark, place
from gasbim.topology.matching import Rules, ruled
from gasbim.topology.space import depth_m, in_plan, middle, place_key
from gasbim.vocabulary import Reading, Role, Vocabulary
from gasbim.vocabulary.figures import with_figures

_LARGEST_RADIUS_M = 1.6  # a larger block is a room or a flat, whatever its name; but for a tank
_BARE_NUMBER = re.compile(r"\s*\d[\d., ]*")
_KILO_UNTIL = 1000  # no appliance takes 1000 kW, and none as little as 1000 kcal/h
_UNITS_IN_TAGS = {"kw": "kW", "kcal": "kcal/h", "btu": "Btu/h", "mbar": "mbar", "bar": "bar", "kg": "kg/h"}
_RISER_TAG = re.compile(r"(?:([a-z]{1,3})[-. _]?)?0*(\d{1,3}[a-z]?)|([a-z])", re.IGNORECASE)


def riser_tag(text: str) -> str:
    """M1, M-01 and m.1 are one tag."""
    match = _RISER_TAG.fullmatch(text.strip())
    return "".join(filter(None, match.groups())).upper() if match else ""


def handles_of(refs: tuple[str, ...]) -> tuple[str, ...]:
    """Inside a block that is inserted twice, only the whole path tells one copy from the other."""
    return ("/".join(refs), refs[-1]) if len(refs) > 1 else refs


def read_symbols(sketch: Sketch, vocabulary: Vocabulary, rules: Rules) -> list[Mark]:
    symbols = (symbol for symbol in sketch.symbols if all(map(math.isfinite, symbol.at_m)))
    marks = (_mark(symbol, vocabulary, rules, sketch.joined) for symbol in symbols)
    kept = [mark for mark in marks if mark]
    return sorted(kept, key=lambda mark: (place_key(mark.at_m), mark.names, mark.refs))


def _mark(symbol: Symbol, vocabulary: Vocabulary, rules: Rules, modelled: bool) -> Mark | None:
    values = tuple(value.strip() for value in symbol.attributes.values() if value.strip())
    names, handles = (*filter(None, symbol.names), *values), handles_of(symbol.refs)
    if rules.ignores(names, handles):
        return None
    reading = Reading(Role.UNKNOWN) if modelled and not symbol.part else _reading(symbol, values, vocabulary)
    mark = Mark(symbol.at_m, reading.role, reading.part, names, symbol.refs, handles)
    mark.doubtful = reading.doubtful
    mark.ours = symbol.part is not None or vocabulary.names_gas(symbol.layer)
    if (by_rule := ruled(mark.part, rules.matching(names, handles))).kind and by_rule != mark.part:
        if by_rule.kind is not mark.kind:
            mark.part = Part(by_rule.kind, label=next(iter(names), None))
        mark.role, mark.doubtful = Role.PART, False
    if reading.fault:
        mark.findings.append(error("bad-value", unclear(mark, reading.fault), mark.at_m, mark.refs))
    if symbol.attributes and symbol.part is None and not modelled:
        _add_attributes(mark, symbol, vocabulary)
    if (
        mark.role is Role.FOREIGN
        and mark.part.is_rated
        and not vocabulary.says("other_fuel", " ".join(names))
    ):
        mark.role = Role.UNKNOWN
    if mark.role is Role.RISER or mark.role is Role.UNKNOWN:
        mark.tag = next(filter(None, map(riser_tag, values)), "")
    return mark if mark.role not in (Role.FOREIGN, Role.ARROW) and _add_shape(mark, symbol) else None


def _reading(symbol: Symbol, values: Sequence[str], vocabulary: Vocabulary) -> Reading:
    if symbol.part and symbol.part.kind:
        return Reading(Role.PART, symbol.part)
    by_name = [vocabulary.read(name) for name in symbol.names]
    by_value = [vocabulary.read(value) for value in values]
    known = [r for r in by_name if r.role is not Role.UNKNOWN] or [r for r in by_value if r.role is Role.PART]
    reading = known[0] if known else next(iter(by_name), Reading(Role.UNKNOWN))
    if reading.part.kind is Kind.APPLIANCE and reading.part.type is None:
        # APARATO, with TIPO = Caldera
        typed = (r for r in (*by_name, *by_value) if r.part.type)
        reading = replace(next(typed, reading), doubtful=False)
    layer = symbol.layer
    elsewhere = vocabulary.says("other_service", layer) or vocabulary.says("other_fuel", layer)
    if (
        elsewhere
        and reading.part.kind not in LOADS
        and not vocabulary.names_gas(" ".join((layer, *symbol.names)))
    ):
        return Reading(Role.FOREIGN)
    return replace(reading, part=reading.part.overridden_by(symbol.part)) if symbol.part else reading


def unclear(mark: Mark, fault: Message) -> Message:
    return say(
        "'{name}' at {at}: {fault}",
        "'{name}' en {at}: {fault}",
        name=mark.title,
        at=place(mark.at_m),
        fault=fault,
    )


def _add_attributes(mark: Mark, symbol: Symbol, vocabulary: Vocabulary) -> None:
    texts = list(_attribute_texts(mark, symbol, vocabulary))
    if not texts:
        return
    try:
        figures = with_figures(Part(mark.kind), " ; ".join(texts))
    except QuantityError as fault:
        mark.findings.append(error("bad-value", unclear(mark, fault.message), mark.at_m, mark.refs))
        return
    mark.part = mark.part.overridden_by(figures)
    mark.doubtful = mark.doubtful and not figures.is_rated
    if mark.is_load and not (mark.part.is_rated or mark.part.water_lmin):
        _report_unread(mark, symbol, vocabulary)
    if mark.kind is Kind.VALVE and any(vocabulary.says("closed", text) for text in texts):
        mark.part = replace(mark.part, closed=True)


def _report_unread(mark: Mark, symbol: Symbol, vocabulary: Vocabulary) -> None:
    for tag, value in symbol.attributes.items():
        if vocabulary.says("power_tag", tag) and re.search("[1-9]", value):
            fault = say(
                "{tag} = {value} was not understood. Write it as in '24 kW' or '20.000 kcal/h'.",
                "no se entiende {tag} = {value}. Escríbalo como '24 kW' o '20.000 kcal/h'.",
                tag=tag,
                value=value,
            )
            mark.findings.append(warning("unused-label", unclear(mark, fault), mark.at_m, mark.refs))


def _attribute_texts(mark: Mark, symbol: Symbol, vocabulary: Vocabulary) -> Iterator[str]:
    """A bare number takes its unit from the attribute's tag, or else from its own size."""
    for tag, value in symbol.attributes.items():
        if not _BARE_NUMBER.fullmatch(value):
            yield value
        elif unit := next((_UNITS_IN_TAGS[w] for w in vocabulary.words(tag) if w in _UNITS_IN_TAGS), None):
            yield f"{value} {unit}"
        elif unit := _likely_unit(mark, tag, value, vocabulary):
            message = say(
                "'{name}' at {at}: {tag} = {value} has no unit, and was read in {unit}. "
                "Write the unit after it.",
                "'{name}' en {at}: {tag} = {value} no tiene unidad y se ha leído en {unit}. "
                "Escriba la unidad.",
                name=mark.title,
                at=place(mark.at_m),
                tag=tag,
                value=value,
                unit=unit,
            )
            mark.findings.append(warning("assumed-unit", message, mark.at_m, mark.refs))
            yield f"{value} {unit}"


def _likely_unit(mark: Mark, tag: str, value: str, vocabulary: Vocabulary) -> str | None:
    if mark.kind is not None and not mark.is_load:
        has_pressure = mark.kind in (Kind.REGULATOR, Kind.SUPPLY) and vocabulary.says("pressure_tag", tag)
        return "mbar" if has_pressure else None
    if vocabulary.says("power_tag", tag):
        whole = re.sub(r"[.,]\d{1,2}$", "", value.strip())
        return "kW" if len(re.sub(r"\D", "", whole)) < len(str(_KILO_UNTIL)) else "kcal/h"
    if vocabulary.says("flow_tag", tag):
        return "l/min" if mark.part.type is ApplianceType.WATER_HEATER else "m3/h"
    return None


def _add_shape(mark: Mark, symbol: Symbol) -> bool:
    """False where it is too large to be a part."""
    if not symbol.outline_m:
        return True
    centre = middle(symbol.outline_m, symbol.at_m[2])
    radius_m = max(in_plan(centre, corner) for corner in symbol.outline_m)
    if radius_m > _LARGEST_RADIUS_M * (3 if mark.kind in (Kind.TANK, Kind.CYLINDERS) else 1):
        return mark.role is Role.PART and not mark.doubtful
    mark.outline_m = symbol.outline_m
    mark.at_m = _centre(symbol, centre, radius_m)
    mark.radius_m = radius_m + in_plan(centre, mark.at_m)
    mark.base_m = symbol.at_m
    return True


def _centre(symbol: Symbol, centre: Point, radius_m: float) -> Point:
    """Its insertion point, unless that is at its rim or outside it."""
    inside = (
        in_plan(symbol.at_m, centre) < radius_m / 4 or depth_m(symbol.at_m, symbol.outline_m) > radius_m / 10
    )
    return symbol.at_m if inside else centre
