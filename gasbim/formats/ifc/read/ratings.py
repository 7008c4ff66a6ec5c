"""An appliance's load, among the many powers and flows that its properties may give."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from gasbim.formats.ifc.read import words
from gasbim.formats.ifc.read.elements import Element
from gasbim.formats.ifc.read.units import Units
from gasbim.formats.ifc.read.values import Amount, Property, meaning_of
from gasbim.model.findings import Finding, error, info, warning
from gasbim.model.language import say
from gasbim.model.parts import ApplianceType, Basis, Part
from gasbim.model.quantities import Measure, QuantityError

_FIELDS = {Measure.POWER: "power_kw", Measure.VOLUME_FLOW: "flow_m3h", Measure.MASS_FLOW: "flow_kgh"}
# Only to rank ratings of different kinds: the engine converts the one that is taken, with the real gas.
_ROUGH_KW = {Measure.POWER: 1.0, Measure.VOLUME_FLOW: 9.0, Measure.MASS_FLOW: 12.0}
_CONDENSING = 1.12  # an output may pass the net input by this much
_LEAST_BURNER_KW = 0.5  # less is a fan or an igniter, or kilowatts typed into a field of watts
_MOST_BARE_KW = 500.0  # a greater number with no unit is taken for watts
_MOST_MISTYPED_KW = 100.0  # more is likely the watts of a fan
_SAME_ORDER = 2  # between watts and kcal/h
# Any flow of these is of gas: they move no water and no air.
DRY = frozenset(map(ApplianceType, ("cooker", "hob", "oven", "grill", "griddle", "fireplace")))


class Rating(NamedTuple):
    value: float
    measure: Measure
    source: str
    is_output: bool = False
    unit_guessed: bool = False
    is_hint: bool = False  # it may be something else, and counts only where there is no other

    @property
    def rough_kw(self) -> float:
        return self.value * _ROUGH_KW[self.measure] / (_CONDENSING if self.is_output else 1.0)

    @property
    def text(self) -> str:
        return f"{self.value:.6g} {self.measure.value}"


def rated(part: Part, element: Element, units: Units) -> tuple[Part, list[Finding]]:
    """The greatest rating is taken, since a pipe must carry it."""
    findings: list[Finding] = []
    found = [*_of_name(part), *_of_properties(element, units, findings)]
    sure = [each for each in found if not each.is_hint]
    hints = [each for each in found if each.is_hint and (each.measure is Measure.POWER or part.type in DRY)]
    usable = _usable(sure) or ([] if part.is_rated else _usable(hints))
    if not usable:
        return part, [*findings, *(_too_small(element, each) for each in sure[:1] if not part.is_rated)]
    best = max(usable, key=lambda each: each.rough_kw)
    if best.unit_guessed:
        findings.append(_unit_guessed(element, best))
    elif best.is_hint:
        findings.append(_hinted(element, best))
    if others := [each for each in usable if each.text != best.text]:
        findings.append(_several(element, best, others))
    if best.source == part.label:
        return part, findings
    rating = Part(rating_text=best.text, **{_FIELDS[best.measure]: best.value})  # type: ignore[arg-type]
    if best.is_output:
        rating = replace(rating, basis=Basis.OUTPUT, efficiency=_efficiency(element))
    return part.overridden_by(rating), findings


def stated_kw(element: Element, units: Units) -> float:
    """Roughly, the greatest rating that its properties plainly give."""
    ratings = _of_properties(element, units, [], named_only=True)
    return max((each.rough_kw for each in ratings if not each.is_hint), default=0.0)


def _usable(ratings: list[Rating]) -> list[Rating]:
    return [each for each in ratings if each.rough_kw >= _LEAST_BURNER_KW]


def _of_name(part: Part) -> Iterator[Rating]:
    for measure, name in _FIELDS.items():
        if value := getattr(part, name):
            yield Rating(value, measure, part.label or "")


def _of_properties(
    element: Element, units: Units, findings: list[Finding], *, named_only: bool = False
) -> Iterator[Rating]:
    """`named_only` spares reading every value of every piece of furniture."""
    given: set[str] = set()  # an element's own value replaces its type's
    for held in element.sets:
        if not held.is_users or "other_energy" in words.rating_says(held.name):
            continue
        for each in held.properties:
            says = words.rating_says(each.name)
            if named_only and not says:
                continue
            is_least = "least" in says and ("greatest" not in says or not isinstance(each.plain(), str))
            if says & {"other_energy", "never"} or is_least or each.name in given:
                continue
            try:
                ratings = list(_ratings(each, says, units))
            except QuantityError as fault:
                if not says & {"input", "output", "power"}:
                    continue
                message = say(
                    "{name}, {where}: {what}",
                    "{name}, {where}: {what}",
                    name=element.label,
                    where=str(each),
                    what=fault.message,
                )
                findings.append(error("bad-value", message))
                continue
            if ratings:
                given.add(each.name)
                yield max(ratings, key=lambda rating: rating.rough_kw)


def _ratings(each: Property, says: frozenset[str], units: Units) -> Iterator[Rating]:
    """A power counts under any name. A flow must say that it is of gas, and a bare number what it is."""
    is_gas = ("gas" in says or "input" in says) and "other_fluid" not in says
    measures = (Measure.POWER,) if "other_fluid" in says else tuple(_FIELDS)
    is_output = "output" in says and "input" not in says
    is_remark = not says and isinstance(each.plain(), str)
    for amount in each.amounts(units, *measures):
        value = round(amount.value, 9) or amount.value
        if amount.measure is Measure.POWER:
            yield _as_meant(
                Rating(value, Measure.POWER, str(each), is_output, is_hint=is_remark), each, units
            )
        elif amount.measure:
            yield Rating(value, amount.measure, str(each), is_hint=not is_gas)
        elif bare := _bare(amount, says, is_gas):
            yield Rating(*bare, str(each), is_output, unit_guessed=True)


def _as_meant(read: Rating, each: Property, units: Units) -> Rating:
    """Where a field of watts was filled in another unit: the one in its name, or kilowatts if none is set."""
    number = each.plain()
    if not isinstance(number, float) or each.own_unit is not None or len(each.typed()) > 1:
        return read
    named, is_tiny = each.as_named(number, Measure.POWER), read.value < _LEAST_BURNER_KW
    if named.measure:
        is_meant = 1.001 < named.value / read.value < (math.inf if is_tiny else _SAME_ORDER)
        return read._replace(value=named.value, unit_guessed=True) if is_meant else read
    says_rating = words.rating_says(each.name) & {"input", "output", "surely_power"}
    if is_tiny and says_rating and not units.states_power and number <= _MOST_MISTYPED_KW:
        return read._replace(value=number, unit_guessed=True, is_hint=True)
    return read


def _bare(amount: Amount, says: frozenset[str], is_gas: bool) -> tuple[float, Measure] | None:
    if "flow" in says:
        return (amount.value, Measure.VOLUME_FLOW) if is_gas else None
    if "surely_power" not in says:
        return None
    return amount.value / 1000 if amount.value > _MOST_BARE_KW else amount.value, Measure.POWER


def _efficiency(element: Element) -> float | None:
    """The least, of a share or a percentage."""
    numbers = (v.get_argument(0) for each in meaning_of(element.sets, "efficiency") for v in each.typed())
    shares = (n / 100 if n > 2 else n for n in numbers if isinstance(n, int | float))
    return min((share for share in shares if 0.3 <= share <= _CONDENSING), default=None)


def _too_small(element: Element, rating: Rating) -> Finding:
    message = say(
        "{name}: {source} is {rating}, too little for a burner, and was not used. Give its gas input.",
        "{name}: {source} vale {rating}, poco para un quemador, y no se ha usado. Indique su consumo.",
        name=element.label,
        source=rating.source,
        rating=rating.text,
    )
    return warning("rating-ignored", message)


def _hinted(element: Element, rating: Rating) -> Finding:
    message = say(
        "{name} has no property named as a rating, so {source}, {rating}, was taken. Check that it is its "
        "gas input.",
        "{name} no tiene una propiedad de potencia, y se ha tomado {source}, {rating}. Compruebe que es su "
        "consumo de gas.",
        name=element.label,
        source=rating.source,
        rating=rating.text,
    )
    return warning("rating-guessed", message)


def _unit_guessed(element: Element, rating: Rating) -> Finding:
    message = say(
        "{name}: {source} has no sure unit, and was read as {rating}. If that is wrong, write its unit.",
        "{name}: {source} no tiene una unidad clara y se ha leído como {rating}. Si no es así, escríbala.",
        name=element.label,
        source=rating.source,
        rating=rating.text,
    )
    return warning("rating-guessed", message)


def _several(element: Element, best: Rating, others: list[Rating]) -> Finding:
    message = say(
        "{name} has several ratings. {source}, {rating}, was taken, and not: {others}.",
        "{name} tiene varias potencias. Se ha tomado {source}, {rating}, y no: {others}.",
        name=element.label,
        source=best.source,
        rating=best.text,
        others=[f"{each.source} {each.text}" for each in others[:4]],
    )
    return info("rating-guessed", message)
