"""What a text says of lengths, heights and storeys."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from gasbim.model.quantities import QuantityError, parse_number
from gasbim.vocabulary.phrases import unaccented, with_decimal_commas
from gasbim.vocabulary.vocabulary import Vocabulary

_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "'": 0.3048, "in": 0.0254}
_NUMBER = r"(\d{1,6}(?:[.,]\d{1,3})?|[.,]\d{1,3})(?![\d/]|[.,]\d)"
_UNIT = r"(mm|cm|m(?:ts?|etros?|l)?|ft|'|in(?!\s*[a-z]))(?![a-z0-9/])"
_OTHER_UNIT = (
    r'\s*(?:mm?ca|m?bar|k?w\b|kcal|btu|kg|m[23]|psi|k?pa\b|l\b|x\s*\d|["%°]|plantas?|pisos?|floors?)'
)
_LENGTH = re.compile(
    r"(?<![a-z])(?:(?:l|l\.?\s?r(?:eal)?|lg|long\w*|length|comp\w*)\.?\s*(?:\(m\))?\s*[=:]"
    r"|(?:^l|long\w*|length)\.?(?=\s+\d+[.,]\d))"
    rf"\s*{_NUMBER}(?!{_OTHER_UNIT})\s*(?:{_UNIT})?"
)
_PLUS_MORE = re.compile(rf"\s*\+\s*{_NUMBER}(?!{_OTHER_UNIT})\s*(?:{_UNIT})?")
_FEET_AND_INCHES = re.compile(r"""(\d{1,4})'\s*-?\s*(\d{1,2})(?:\s+[1357]/[248])?\s*(?:"|'')""")
_A_LEVEL = (
    r"\s*(?:(?:la|una)\s+)?(?:(?:h|cota|altura)\s*(?:de|[=:])?\s*)?"
    r"([+-]?)\s*(\d{1,3}[.,]\d{1,2}|\d(?=\s*m\b))(?!\d)"
)
_TO_LEVEL = re.compile(rf"\b(?:a|hasta|to|ate)\b{_A_LEVEL}")
_FROM_LEVEL = re.compile(rf"\b(?:de|desde|from)\b{_A_LEVEL}")
_LENGTH_WITH_UNIT = re.compile(
    rf"(?:^|(?<![a-z])l\s*|[\s(;-])(?<![=:+]\s){_NUMBER}\s*(m(?:ts?|etros?|l)?)\.?\)?\s*$"
)
_OTHER_MEASURE = re.compile(r"\b(?:h|z|alt\w*|prof\w*|ancho|cota|nivel|npt|height|depth)\b|\b(?:a|de)\s+\d")
_BARE = re.compile(r"\s*(\d{1,2}[.,]\d{1,2})\s*")
_HEIGHT = re.compile(rf"(?<![\d.,/a-zø]){_NUMBER}(?!{_OTHER_UNIT})\s*(?:{_UNIT})?")
_SIZE = re.compile(r"""(?:ø|%%c|dn)\s*[\d.,/x]+(?:\s*mm|\s*")?|\d+\s*[/x]\s*\d+"?""")
_LEVEL = re.compile(
    r"([+-]|±|%%p)\s*(\d{1,3}[.,]\d{1,3}|\d{4,6}\b|(?<=\+)\d{1,2}(?=\s*m?\)?$))( ft)?"
    r"|(?:\b(?:n\.?p\.?t|ffl|cota|nivel|level|el|elev|z|n)\.?\s*[=:]?|\((?=[\d.,]+\s*m\)))\s*(\d{1,3}[.,]\d{2,3})"
)
_ORDINAL = re.compile(r"(?<![\d.,+x])(-?\d{1,3})(?![\dx]|[.,]\d)")
_SEVERAL_STOREYS = re.compile(
    r"\b(?:plantas|pisos|niveles|niveis|pavimentos|andares|floors|levels|y|e|and)\b"
)
_CLAUSES = re.compile(r"[\n;]|,\s|\s(?:y|e|and|then|/)\s", re.IGNORECASE)
_ARROWS = {"↑": 1, "↓": -1}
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
    plain = unaccented(with_decimal_commas(text)).casefold().replace("−", "-")
    plain = re.sub(r"(?<=^sube|^baja|^sobe)(?=\d)", " ", plain)
    return _FEET_AND_INCHES.sub(lambda m: f"{int(m[1]) + int(m[2]) / 12:.3f} ft", plain)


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
        terms = [match]
        while more := _PLUS_MORE.match(plain, terms[-1].end()):
            terms.append(more)
        found = [w for m in terms if (w := _written(m[1], m[2] or terms[-1][2], _LONGEST_UNITLESS_M))]
        return Written(sum(term.metres for term in found), found[0].guessed_unit) if found else None
    match = (
        None if _OTHER_MEASURE.search(plain) else _LENGTH_WITH_UNIT.search(plain) or _BARE.fullmatch(plain)
    )
    written = _written(match[1], "m", _LONGEST_UNITLESS_M) if match else None
    return Written(written.metres, announced=False) if written else None


def direction(text: str, vocabulary: Vocabulary) -> int:
    """1 for "sube", -1 for "baja"; 0 for neither, and for "planta baja" or "baja presión"."""
    if text.lstrip()[:1] in _ARROWS:
        return _ARROWS[text.lstrip()[0]]
    words = vocabulary.words(text)
    found = [(m, sign) for sign, key in ((1, "up"), (-1, "down")) if (m := vocabulary.find(key, text))]
    for match, sign in sorted(found, key=lambda pair: pair[0].start):
        before, after = " ".join(words[: match.start][-1:]), " ".join(words[match.end :][:1])
        qualifies = vocabulary.says("storey", before) or vocabulary.says("pressure_tag", f"{before} {after}")
        if not qualifies:
            return sign
    return 0


def climbs(text: str, vocabulary: Vocabulary) -> list[str]:
    """There are two in "sube 1,20 m y baja 0,80 m"."""
    clauses = [part for part in _CLAUSES.split(text) if direction(part, vocabulary) and written_height(part)]
    return clauses if len(clauses) > 1 else [text]


def written_height(text: str) -> Written | None:
    """The 1,20 of "sube 1,20 m"; but not a level, as in "sube a +2,40", nor a storey's number."""
    plain = _SIZE.sub(" ", _plain(text))
    if (start := _FROM_LEVEL.search(plain)) and (end := _TO_LEVEL.search(plain)):
        return Written(height_m) if (height_m := abs(_level_m(end) - _level_m(start))) else None
    plain = _TO_LEVEL.sub(" ", plain)
    plain = re.sub(r"\b(?:a|al|hasta|to|ate|cota|npt|nivel|planta|piso|floor|level)\b\W*[\d.,]+", " ", plain)
    matches = [
        m for m in _HEIGHT.finditer(plain) if m[2] or not m[1].isdigit() or plain.split()[1:] == [m[1]]
    ]
    match = next((m for m in matches if m[2]), next(iter(matches), None))
    return _written(match[1], match[2], _HIGHEST_UNITLESS_M) if match else None


def level_reached_m(text: str) -> float | None:
    """The 2,40 of "sube a +2,40" or "baja a h=0,50"."""
    match = _TO_LEVEL.search(_SIZE.sub(" ", _plain(text)))
    return _level_m(match) if match else None


def _level_m(match: re.Match[str]) -> float:
    return float(match[1] + match[2].replace(",", "."))


def written_level_m(text: str) -> float | None:
    """As in "NPT +2,80"."""
    if match := _LEVEL.search(_plain(text)):
        number = match[2] or match[4]
        unit = "ft" if match[3] else "mm" if number.isdigit() and len(number) > 3 else "m"
        value = round(float(number.replace(",", ".")) * _METRES[unit], 6)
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
    spelt = vocabulary.storey_numbers(plain)
    if spelt[:1] == [-1] and numbers:
        return [-abs(numbers[0])]
    if not _SEVERAL_STOREYS.search(plain):
        return (spelt or numbers)[:1]  # "Planta 1, portal 2"
    if len(spelt) == 2 and re.search(r"\b(?:a|al|to|ao)\b", plain):
        return list(range(min(spelt), max(spelt) + 1))
    return spelt or numbers


def is_plan_title(text: str, vocabulary: Vocabulary) -> bool:
    words = vocabulary.words(text)
    if len(words) > _LONGEST_TITLE or direction(text, vocabulary) or vocabulary.says("from", text):
        return False
    has_level = written_level_m(text) is not None
    named = bool(vocabulary.storey_numbers(text)) or any(
        vocabulary.says(mark, text) for mark in ("roof", "typical")
    )
    if vocabulary.says("storey", text) and not re.search(r"(?i)piso terminado|finished floor", text):
        return (
            named or bool(storey_numbers(text, vocabulary)) or (has_level and vocabulary.says("plan", text))
        )
    named = named or bool(re.match(r"(?i)\s*p-?\d{1,2}\s", text))
    return (named and has_level) or (len(words) == 1 and vocabulary.storey_numbers(text) == [-1])


def without_level(title: str) -> str:
    """As in "PLANTA 1" from "PLANTA 1  NPT +2,80"."""
    level = (
        r"(?i)\(?(?:\b(?:n\.?p\.?t|ffl|cota|nivel|n)\b\.?\s*[=:]?\s*)?(?:[+±-]|%%p)\s*\d+[.,]\d+\s*m?\b\)?"
    )
    return " ".join(re.sub(level, " ", title).split()).strip(" -,:") or " ".join(title.split())
