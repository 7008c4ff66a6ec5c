"""Quantities as people type them: "11,6 kW", "20.000 kcal/h", "11 inwc"."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from gasbim.model.findings import suggest
from gasbim.model.language import Message, say

KW_PER_KCALH = 1.163e-3
KW_PER_BTUH = 0.29307107e-3
MBAR_PER_MMWC = 0.0980665
MBAR_PER_INWC = 25.4 * MBAR_PER_MMWC
MBAR_PER_PSI = 68.94757
MBAR_PER_KGF_CM2 = 980.665
M_PER_FT = 0.3048
MM_PER_IN = 25.4
M3_PER_FT3 = M_PER_FT**3
KG_PER_LB = 0.45359237
_LARGEST = 1e12


class Measure(Enum):
    """Each member's value is the unit that quantities of its kind are converted to."""

    POWER = "kW"
    VOLUME_FLOW = "m3/h"
    MASS_FLOW = "kg/h"
    WATER_FLOW = "l/min"
    PRESSURE = "mbar"
    LENGTH = "m"
    SHARE = "%"  # converted to a fraction of 1
    VELOCITY = "m/s"
    MASS = "kg"
    VOLUME = "m3"
    DURATION = "d"
    TEMPERATURE = "degC"
    HEAT_PER_VOLUME = "kWh/m3"
    HEAT_PER_MASS = "kWh/kg"
    DENSITY = "kg/m3"
    VISCOSITY = "Pa.s"


# Spellings, separated by "|", and their factor. A space in a spelling may be left out.
_SPELLINGS: dict[Measure, dict[str, float]] = {
    Measure.POWER: {
        "kW": 1,
        "W": 1e-3,
        "MW": 1e3,
        "MJ/h": 1 / 3.6,
        "kcal/h|kcal/hr|kcal/hora|kcal": KW_PER_KCALH,
        "kcal/min": 60 * KW_PER_KCALH,
        "Mcal/h|te/h|termias/h": 1e3 * KW_PER_KCALH,
        "Btu/h|Btu/hr|Btuh|Btus|Btu": KW_PER_BTUH,
        "kBtu/h|kBtu/hr|MBH": 1e3 * KW_PER_BTUH,
        "MMBtu/h|MMBtu/hr": 1e6 * KW_PER_BTUH,
    },
    Measure.VOLUME_FLOW: {
        "m3/h|m3/hr|Nm3/h|Sm3/h|m3(n)/h|m3(s)/h": 1,
        "l/h|dm3/h": 1e-3,
        "ft3/h|cfh": M3_PER_FT3,
    },
    Measure.MASS_FLOW: {"kg/h|kg/hr": 1, "g/h": 1e-3, "lb/h": KG_PER_LB},
    Measure.WATER_FLOW: {"l/min|lts/min|lt/min|litros/min|litros por minuto|lpm": 1},
    Measure.PRESSURE: {
        "mbar|mbarg|hPa": 1,
        "bar|barg": 1e3,
        "Pa": 1e-2,
        "kPa": 10,
        "MPa": 1e4,
        "psi|psig": MBAR_PER_PSI,
        "kgf/cm2|kg/cm2": MBAR_PER_KGF_CM2,
        "gf/cm2|g/cm2|gr/cm2": MBAR_PER_KGF_CM2 / 1e3,
        "mm wc|mm ca|mm cda|mm c.a.|mm c.d.a.|mm H2O|mm de agua": MBAR_PER_MMWC,
        'in wc|in w.c.|in H2O|" wc|" ca|pulg ca|pulg cda': MBAR_PER_INWC,
    },
    Measure.LENGTH: {
        "m|mts|mt|metros|msnm|m s.n.m.": 1,
        "cm": 0.01,
        "mm": 1e-3,
        "km": 1e3,
        "ft": M_PER_FT,
        "in": 0.0254,
    },
    Measure.SHARE: {"%": 0.01},
    Measure.VELOCITY: {"m/s": 1, "ft/s": M_PER_FT},
    Measure.MASS: {"kg": 1, "lb": KG_PER_LB},
    Measure.VOLUME: {"m3": 1, "l|lt|lts|litros|litres|liters": 1e-3, "gal": 3.785411784e-3},
    Measure.DURATION: {"d|day|days|dia|dias|día|días": 1, "h": 1 / 24},
    Measure.TEMPERATURE: {"degC|°C|ºC|C": 1, "degF|°F|ºF|F": 5 / 9},
    Measure.HEAT_PER_VOLUME: {
        "kWh/m3|kWh/Nm3": 1,
        "MJ/m3|MJ/Nm3": 1 / 3.6,
        "kcal/m3|kcal/Nm3": KW_PER_KCALH,
        "Btu/ft3": KW_PER_BTUH / M3_PER_FT3,
    },
    Measure.HEAT_PER_MASS: {
        "kWh/kg": 1,
        "MJ/kg": 1 / 3.6,
        "kcal/kg": KW_PER_KCALH,
        "Btu/lb": KW_PER_BTUH / KG_PER_LB,
    },
    Measure.DENSITY: {"kg/m3": 1},
    Measure.VISCOSITY: {"Pa.s|Pa·s|Pa s": 1, "cP": 1e-3},
}
# Units whose usual values are in the thousands, where "20.000" and "20,000" are twenty thousand.
_COUNTED_IN_THOUSANDS = (
    "kcal/h",
    "Btu/h",
    "W",
    "l/h",
    "Pa",
    "mm wc",
    "kcal/m3",
    "kcal/kg",
    "Btu/ft3",
    "Btu/lb",
)


@dataclass(frozen=True, slots=True)
class Quantity:
    value: float  # in the measure's own unit
    measure: Measure
    text: str  # as typed


@dataclass(frozen=True, slots=True)
class _Unit:
    measure: Measure
    factor: float
    in_thousands: bool
    zero: float


class QuantityError(ValueError):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def _plain(text: str) -> str:
    """Superscripts, no-break spaces and typographic signs, as a keyboard gives them."""
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("^", "")


def _key(spelling: str) -> str:
    return "".join(_plain(spelling).casefold().split())


_UNITS = {
    _key(spelling): _Unit(
        measure, factor, names.split("|")[0] in _COUNTED_IN_THOUSANDS, 32 if names.startswith("degF") else 0
    )
    for measure, table in _SPELLINGS.items()
    for names, factor in table.items()
    for spelling in names.split("|")
}
_NUMBER = r"[-+]?(?:[1-9]\d{0,2}(?: \d{3}(?!\d))+(?:[.,]\d+)?|\d+(?:[.,]\d+)*|[.,]\d+)(?:e[-+]?\d{1,2})?"
_UNIT = "|".join(r"\s?".join(map(re.escape, key)) for key in sorted(_UNITS, key=len, reverse=True))
_WHOLE = re.compile(rf"({_NUMBER})\s*(.*)", re.IGNORECASE | re.DOTALL | re.ASCII)
_INSIDE = re.compile(rf"(?<![\d.,])({_NUMBER})\s*({_UNIT})(?![a-záéíóúñ0-9/])", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*")


def parse_number(text: str, *, in_thousands: bool = False) -> float:
    """With `in_thousands`, one point or comma before exactly three digits marks thousands."""
    digits = _plain(text).strip()
    if re.fullmatch(_NUMBER, digits, re.IGNORECASE | re.ASCII):
        digits = digits.replace(" ", "")
        marks = re.findall(r"[.,]", digits)
        ends_in_three = in_thousands and re.search(r"[.,]\d{3}$", digits)
        whole, fraction = digits, "0"
        if len(set(marks)) == 2 or (len(marks) == 1 and not ends_in_three):
            whole, _, fraction = digits.rpartition(marks[-1])
        if _GROUPED.fullmatch(whole) or not re.search(r"[.,]", whole):
            whole = re.sub(r"[.,]", "", whole)
            value = float(whole if fraction == "0" and not marks else f"{whole}.{fraction}")
            if abs(value) < _LARGEST:
                return value
    raise QuantityError(
        say(
            "'{text}' is not a clear number. Write it with no thousands mark, as in 1250 or 12.5.",
            "'{text}' no es un número claro. Escríbalo sin separador de miles, como 1250 o 12,5.",
            text=text,
        )
    )


def _convert(number: str, unit: _Unit, text: str) -> Quantity:
    value = parse_number(number, in_thousands=unit.in_thousands)
    return Quantity((value - unit.zero) * unit.factor, unit.measure, text)


def parse_quantity(text: str, *measures: Measure) -> Quantity:
    """Read a text that is one quantity, of one of those measures."""
    match = _WHOLE.fullmatch(_plain(text).strip())
    if not match or not match[2]:
        raise QuantityError(
            say(
                "'{text}' is not a number with its unit. Write it as in \"{number} {unit}\".",
                "'{text}' no es un número con su unidad. Escríbalo como \"{number} {unit}\".",
                text=text,
                number=match[1] if match else 10,
                unit=measures[0].value,
            )
        )
    unit = _UNITS.get(_key(match[2]))
    if unit is None or unit.measure not in measures:
        known = [names.split("|")[0] for measure in measures for names in _SPELLINGS[measure]]
        raise QuantityError(
            say(
                "'{text}': the unit '{unit}' does not fit here. {fix}",
                "'{text}': la unidad '{unit}' no sirve aquí. {fix}",
                text=text,
                unit=match[2],
                fix=suggest(match[2], known),
            )
        )
    return _convert(match[1], unit, text.strip())


def find_quantities(label: str, *measures: Measure) -> Iterator[Quantity]:
    """The quantities of those measures inside a longer text. Raises QuantityError on an unclear number."""
    for match in _INSIDE.finditer(_plain(label)):
        unit = _UNITS[_key(match[2])]
        if unit.measure in measures:
            # In "Caldera 1 120 kW" the 1 is a tag: a space groups only units that come in thousands.
            number = match[1] if unit.in_thousands else match[1].split(" ")[-1]
            yield _convert(number.lstrip("+-"), unit, f"{number.lstrip('+-')} {match[2]}")
