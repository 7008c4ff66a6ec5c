"""What a text says of lengths, heights and storeys."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from gasbim.model.quantities import QuantityError, parse_number
from gasbim.vocabulary.phrases import unaccented
from gasbim.vocabulary.vocabulary import Vocabulary

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "'": 0.3048}
_NUMBER = r"(\d{1,6}(?:[.,]\d{1,3})?|[.,]\d{1,3})(?![\d/]|[.,]\d)"
_UNIT = r"(mm|cm|m(?:ts?|etros?|l)?|ft|')(?![a-z0-9/])"
_OTHER_UNIT = (
    r'\s*(?:mm?ca|m?bar|k?w\b|kcal|btu|kg|m[23]|psi|k?pa\b|l\b|x\s*\d|["%°]|plantas?|pisos?|floors?)'
)
_LENGTH = re.compile(
    rf"(?<![a-z])(?:l|lr|lg|long\w*|length|comp\w*)\.?\s*[=:]\s*{_NUMBER}(?!{_OTHER_UNIT})\s*(?:{_UNIT})?"
)
_LENGTH_WITH_UNIT = re.compile(
    rf"(?:^|(?<![a-z])l\s*|[\s(;-])(?<![=:+]\s){_NUMBER}\s*(m(?:ts?|etros?|l)?)\.?\)?\s*$"
)
_OTHER_MEASURE = re.compile(r"\b(?:h|z|alt\w*|prof\w*|ancho|cota|nivel|npt|height|depth)\b|\b(?:a|de)\s+\d")
_BARE = re.compile(r"\s*(\d{1,2}[.,]\d{1,2})\s*")
_HEIGHT = re.compile(rf"(?<![\d.,/a-zø]){_NUMBER}(?!{_OTHER_UNIT})\s*(?:{_UNIT})?")
_SIZE = re.compile(r"""(?:ø|%%c|dn)\s*[\d.,/x]+(?:\s*mm|\s*")?|\d+\s*[/x]\s*\d+"?""")
_LEVEL = re.compile(
    r"([+-]|±|%%p)\s*(\d{1,3}[.,]\d{1,3}|\d{4,6}\b)|(?:n\.?p\.?t\.?|ffl|cota)\s*[=:]?\s*(\d{1,3}[.,]\d{1,3})"
)
_ORDINAL = re.compile(r"(?<![\d.,+x])(-?\d{1,3})(?![\dx]|[.,]\d)")
_LONGEST_UNITLESS_M = 60  # "L=350" is in centimetres
_HIGHEST_UNITLESS_M = 20
_LONGEST_TITLE = 14  # words


@dataclass(frozen=True, slots=True)
class Written:
    metres: float
    guessed_unit: str | None = None
    announced: bool = True  # by "L=", and so not just any measurement


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    return unaccented(text).casefold().replace("−", "-")


def _written(number: str, unit: str | None, longest_m: float) -> Written | None:
    with suppress(QuantityError):
        value = parse_number(number, in_thousands=unit == "mm")
        if value <= 0:
            return None
        if unit:
            return Written(value * _METRES.get(unit, 1.0))
        if value <= longest_m or not number.isdigit():
            return Written(value)
        return Written(value / 100, "cm") if value < 1000 else Written(value / 1000, "mm")
    return None


def written_length(text: str) -> Written | None:
    """As in "L=3,50", "Ø22 - 3,5 m" or a bare "3,50"."""
    plain = _plain(text)
    if match := _LENGTH.search(plain):
        return _written(match[1], match[2], _LONGEST_UNITLESS_M)
    match = (
        None if _OTHER_MEASURE.search(plain) else _LENGTH_WITH_UNIT.search(plain) or _BARE.fullmatch(plain)
    )
    written = _written(match[1], "m", _LONGEST_UNITLESS_M) if match else None
    return Written(written.metres, announced=False) if written else None


def direction(text: str, vocabulary: Vocabulary) -> int:
    """1 for "sube", -1 for "baja"; 0 for neither, and for "planta baja" or "baja presión"."""
    words = vocabulary.words(text)
    found = [(m, sign) for sign, key in ((1, "up"), (-1, "down")) if (m := vocabulary.find(key, text))]
    for match, sign in sorted(found, key=lambda pair: pair[0].start):
        before, after = " ".join(words[: match.start][-1:]), " ".join(words[match.end :][:1])
        qualifies = vocabulary.says("storey", before) or vocabulary.says("pressure_tag", f"{before} {after}")
        if not qualifies:
            return sign
    return 0


def written_height(text: str) -> Written | None:
    """The 1,20 of "sube 1,20 m"; but not a level, as in "sube a +2,40", nor a storey's number."""
    plain = _SIZE.sub(" ", _plain(text))
    plain = re.sub(r"\b(?:a|al|hasta|to|ate|cota|npt|nivel|planta|piso|floor|level)\b\W*[\d.,]+", " ", plain)
    matches = [
        m for m in _HEIGHT.finditer(plain) if m[2] or not m[1].isdigit() or plain.split()[1:] == [m[1]]
    ]
    match = next((m for m in matches if m[2]), next(iter(matches), None))
    return _written(match[1], match[2], _HIGHEST_UNITLESS_M) if match else None


def written_level_m(text: str) -> float | None:
    """As in "NPT +2,80"."""
    if match := _LEVEL.search(_plain(text)):
        number = match[2] or match[3]
        value = float(number.replace(",", ".")) / (1000 if number.isdigit() else 1)
        dash = match[1] == "-" and re.search(r"\s-\s+\d", text) and not re.search(r"(?i)n\.?p\.?t\W*-", text)
        return -value if match[1] == "-" and not dash else value
    return None


def storey_numbers(text: str, vocabulary: Vocabulary) -> list[int]:
    """Of a plan's title: one, or those of a typical plan, as "Plantas 1 a 4"."""
    plain = _LEVEL.sub(" ", re.sub(r"\b1\s*[:/]\s*\d+", " ", _plain(text)))
    if span := re.search(
        r"(?<![\d.,])(\d{1,2})[aoº°.]*\s*(?:a la|al|a|to|ao|-)\s*(\d{1,2})(?![\d.,]\d)", plain
    ):
        return list(range(int(span[1]), int(span[2]) + 1))
    numbers = [int(number) for number in _ORDINAL.findall(plain)]
    spelt = vocabulary.storey_number(plain)
    if spelt == -1 and numbers:
        return [-abs(numbers[0])]
    return [spelt] if spelt is not None else numbers


def is_plan_title(text: str, vocabulary: Vocabulary) -> bool:
    words = vocabulary.words(text)
    if len(words) > _LONGEST_TITLE or direction(text, vocabulary) or vocabulary.says("from", text):
        return False
    has_level = written_level_m(text) is not None
    named = vocabulary.storey_number(text) is not None or any(
        vocabulary.says(mark, text) for mark in ("roof", "typical")
    )
    if vocabulary.says("storey", text) and not re.search(r"(?i)piso terminado|finished floor", text):
        return (
            named or bool(storey_numbers(text, vocabulary)) or (has_level and vocabulary.says("plan", text))
        )
    return (named and has_level) or (len(words) == 1 and vocabulary.storey_number(text) == -1)


def without_level(title: str) -> str:
    """As in "PLANTA 1" from "PLANTA 1  NPT +2,80"."""
    level = (
        r"(?i)\(?(?:\b(?:n\.?p\.?t|ffl|cota|nivel|n)\b\.?\s*[=:]?\s*)?(?:[+±-]|%%p)\s*\d+[.,]\d+\s*m?\b\)?"
    )
    return " ".join(re.sub(level, " ", title).split()).strip(" -,:") or " ".join(title.split())
