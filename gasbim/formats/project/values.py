"""The kinds of value that a project file holds, each with its own clear complaint."""

import math
import re
from collections.abc import Iterable
from enum import Enum
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from gasbim.model.findings import suggest
from gasbim.model.language import Message, say
from gasbim.model.limits import MAX_COORDINATE
from gasbim.model.parts import Drop
from gasbim.model.quantities import Measure, Quantity, QuantityError, parse_number, parse_quantity

_ABOVE_ZERO = say("it must be more than 0", "debe ser mayor que 0")
_NOT_NEGATIVE = say("it cannot be negative", "no puede ser negativo")


def _out_of_range(value: object, bound: Message) -> QuantityError:
    return QuantityError(say("'{value}': {bound}.", "'{value}': {bound}.", value=value, bound=bound))


def read_quantity(value: object, *measures: Measure, zero: bool = False, signed: bool = False) -> Quantity:
    quantity = parse_quantity(str(value), *measures)
    if not signed and (quantity.value < 0 or (quantity.value == 0 and not zero)):
        raise _out_of_range(value, _NOT_NEGATIVE if zero else _ABOVE_ZERO)
    return quantity


def _in(measure: Measure, *, zero: bool = False, signed: bool = False) -> PlainValidator:
    return PlainValidator(lambda value: read_quantity(value, measure, zero=zero, signed=signed).value, str)


def _any_of(*measures: Measure) -> PlainValidator:
    return PlainValidator(lambda value: read_quantity(value, *measures), str)


def between(least: float, most: float, unit: str = "") -> AfterValidator:
    def check(value: float) -> float:
        if not least <= value <= most:
            bound = say(
                "it must lie between {a} and {b}{u}", "debe estar entre {a} y {b}{u}", a=least, b=most, u=unit
            )
            raise _out_of_range(f"{value:g}{unit}", bound)
        return value

    return AfterValidator(check)


def read_choice(value: object, names: Iterable[str]) -> str:
    """The name that `value` is, whatever its case, and whether it is spelt with - or _ or a space."""

    def fold(name: object) -> str:
        return str(name).strip().casefold().replace("-", "_").replace(" ", "_")

    by_fold = {fold(name): name for name in names}
    if fold(value) not in by_fold:
        fix = suggest(str(value), by_fold.values())
        raise QuantityError(
            say("'{value}' is not known. {fix}", "'{value}' no existe. {fix}", value=value, fix=fix)
        )
    return by_fold[fold(value)]


def choice(kind: type[Enum]) -> BeforeValidator:
    return BeforeValidator(lambda value: read_choice(value, [member.value for member in kind]))


def _number(value: object) -> float:
    is_finite = isinstance(value, float) and math.isfinite(value)
    return value if isinstance(value, float) and is_finite else parse_number(str(value))


def _share(value: object) -> float:
    return read_quantity(value, Measure.SHARE, zero=True).value if "%" in str(value) else _number(value)


def read_drop(value: object) -> Drop:
    quantity = read_quantity(value, Measure.PRESSURE, Measure.SHARE, zero=True)
    if quantity.measure is Measure.PRESSURE:
        return Drop(mbar=quantity.value)
    if quantity.value >= 1:
        raise _out_of_range(value, say("it must be under 100 %", "debe ser menor que el 100 %"))
    return Drop(share=quantity.value)


def _altitude(value: object) -> float:
    """Nobody gives an altitude to the millimetre: "3.400 m" is Cusco."""
    plain = re.sub(r"^\s*([1-9]\d?)[.,](\d{3})(?=\s*(m|ft))", r"\1\2", str(value))
    return read_quantity(plain, Measure.LENGTH, signed=True).value


def _listed(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _text(value: Any) -> object:
    """Sizes, node names and licences are often typed as bare numbers, and dates as TOML dates."""
    return str(value) if type(value) is int or hasattr(value, "isoformat") else value


Text = Annotated[str, BeforeValidator(_text)]
Name = Annotated[Text, AfterValidator(str.strip), Field(min_length=1)]
Names = Annotated[tuple[Name, ...], BeforeValidator(_listed, Name | list[Name])]
Colours = Annotated[tuple[Annotated[int, between(1, 255)], ...], BeforeValidator(_listed, int | list[int])]
Number = Annotated[float, PlainValidator(_number, float | str)]
Ratio = Annotated[float, PlainValidator(_share, float | str)]
Share = Annotated[Ratio, between(0, 1)]
Count = Annotated[int, Field(strict=True), between(0, 10_000)]
Coordinate = Annotated[Number, between(-MAX_COORDINATE, MAX_COORDINATE)]
Position = tuple[Coordinate, Coordinate, Coordinate]
Polyline = Annotated[tuple[Position, ...], Field(min_length=2)]

Length = Annotated[float, _in(Measure.LENGTH, zero=True)]
Height = Annotated[float, _in(Measure.LENGTH, signed=True)]
Altitude = Annotated[float, PlainValidator(_altitude, str)]
Pressure = Annotated[float, _in(Measure.PRESSURE)]
Loss = Annotated[float, _in(Measure.PRESSURE, zero=True)]
Fall = Annotated[Drop, PlainValidator(read_drop, str)]
Velocity = Annotated[float, _in(Measure.VELOCITY)]
Mass = Annotated[float, _in(Measure.MASS)]
MassFlow = Annotated[float, _in(Measure.MASS_FLOW)]
Days = Annotated[float, _in(Measure.DURATION)]
Temperature = Annotated[float, _in(Measure.TEMPERATURE, signed=True)]
Density = Annotated[float, _in(Measure.DENSITY)]
Viscosity = Annotated[float, _in(Measure.VISCOSITY)]
Power = Annotated[Quantity, _any_of(Measure.POWER)]
Flow = Annotated[Quantity, _any_of(Measure.VOLUME_FLOW, Measure.MASS_FLOW)]
Capacity = Annotated[Quantity, _any_of(Measure.WATER_FLOW, Measure.VOLUME)]
HeatingValue = Annotated[Quantity, _any_of(Measure.HEAT_PER_VOLUME, Measure.HEAT_PER_MASS)]
