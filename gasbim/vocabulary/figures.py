"""The figures that a label gives a part: its rating, its size, its pressure."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from gasbim.model.parts import LOADS, SOURCES, Kind, Part
from gasbim.model.quantities import Measure, Quantity, QuantityError, find_quantities
from gasbim.vocabulary.phrases import with_decimal_commas

# How the trade writes ratings, and what it means by them.
_RESPELLINGS = [
    (re.compile(written, re.IGNORECASE), meant)
    for written, meant in (
        (r"(?<=[\d ])(?:(?:cal|kc)(?=\s?/\s?h)|(?:k|kilo)?calor[ií]as\b|kcals\b)|(?<=\d{3}) ?cal\b", "kcal"),
        (r"/\s?h(?:s|rs|ora|our)\b", "/h"),
        (r"(?<=[\d ])(?:kw\s?/\s?hr?|kwt|kws|kilo(?:watt?|vatio)s?)\b", "kW"),
        (r"(?<=[\d ])[km]\s?btu(?:\s?/?\s?hr?)?\b", "MBH"),
        (r"(?<=\d)\s?mil\s(?=kcal|btu)", "000 "),
    )
]
_UNIT_FIRST = re.compile(r"\b(kw|kcal/h|btu/h)[\s)\]=:]+(\d(?:[\d.,]*\d)?)\s*$", re.IGNORECASE)
# In a block's name, 24_5_kW could be 24.5 kW or number 24 of 5 kW, and so is not read.
_AMBIGUOUS = re.compile(r"\d+(?:_\d+)+")
_RATINGS = {Measure.POWER: "power_kw", Measure.VOLUME_FLOW: "flow_m3h", Measure.MASS_FLOW: "flow_kgh"}


def with_figures(part: Part, text: str) -> Part:
    """Only those that its kind can have. Raises QuantityError on an unclear number."""
    text = with_decimal_commas(_AMBIGUOUS.sub("", text).replace("_", " "))
    if part.kind in LOADS or part.kind is None:
        for written, meant in _RESPELLINGS:
            text = written.sub(meant, text)
        load = _with_load_figures(part, text)
        if not load.is_rated and (match := _UNIT_FIRST.search(text)):
            return _with_load_figures(part, f"{text[: match.start()]}; {match[2]} {match[1]}")
        return load
    pressures_mbar = [quantity.value for quantity in find_quantities(text, Measure.PRESSURE)]
    if part.kind is Kind.REGULATOR:
        # "4 bar / 22 mbar" gives the inlet too.
        return replace(part, outlet_mbar=min(pressures_mbar, default=None))
    if part.kind in SOURCES:
        part = replace(part, pressure_mbar=min(pressures_mbar, default=None))
    if part.kind is Kind.CYLINDERS:
        part = replace(part, content_kg=_greatest(find_quantities(text, Measure.MASS)))
    return part


def has_rating(text: str) -> bool:
    with suppress(QuantityError):
        return with_figures(Part(), text).is_rated
    return False


def _greatest(quantities: Iterable[Quantity]) -> float | None:
    return max((quantity.value for quantity in quantities), default=None)


def _with_load_figures(part: Part, text: str) -> Part:
    volume_m3 = _greatest(find_quantities(text, Measure.VOLUME))
    part = replace(
        part,
        water_lmin=_greatest(find_quantities(text, Measure.WATER_FLOW)),
        water_l=None if volume_m3 is None else round(volume_m3 * 1000, 6),
    )
    for measure, name in _RATINGS.items():
        # "24 kW / 28 kW" are a combination boiler's two duties: the pipe must carry the greater.
        rating = max(find_quantities(text, measure), key=lambda quantity: quantity.value, default=None)
        if rating and rating.value > 0:
            return replace(part, rating_text=rating.text, **{name: rating.value})  # type: ignore[arg-type]
    return part
