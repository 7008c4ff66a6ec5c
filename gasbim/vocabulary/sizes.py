"""Pipe sizes as they are written: Ø20x22, Cu 20/22, Ø3/4", DN 25, 1418."""

import re
from collections.abc import Callable
from dataclasses import replace

from gasbim.model.parts import DrawnPipe, Family

_DIAMETER_SIGN = re.compile(r"%%c|[øØ⌀∅φΦϕ]|\bdiam\w*\.?|\bd\s?=", re.IGNORECASE)
_SPELLINGS = str.maketrans(
    {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅜": " 3/8", "⁄": "/", "×": "x", "”": '"', "“": '"', "″": '"'}
)
_MM = r"\d{1,3}(?:[.,]\d{1,2})?"
_ALONE = r"(?<![\d.,/])"
_NOT_A_SIZE = r"(?![\d/]|[.,]\d|\s*(?:m\b|mts?\b|cm|kw|kg|kcal|m?bar|%|°|l\b(?!\s*[=:])))"
_INCH_MARK = r"""\s*(?:"|''|pulg|plg|pol\b|in\b|inch)"""
_FRACTION = re.compile(rf"{_ALONE}(?:([1-4])[ .-]*)?([1357])/([248])(?!\d)({_INCH_MARK})?")
_WHOLE_INCHES = re.compile(rf"{_ALONE}(\d{{1,2}}(?:[.,]\d{{1,3}})?){_INCH_MARK}(?!\s*(?:w\.?c|c\.?d?\.?a\b))")
_PAIR = re.compile(rf"{_ALONE}({_MM})\s*[x/]\s*({_MM}){_NOT_A_SIZE}")
_NOMINAL = re.compile(rf"(?<![a-z])dn[\s_-]*(\d{{1,3}}){_NOT_A_SIZE}")
_MULTILAYER = re.compile(rf"{_ALONE}([1-6]\d)-?([1-7]\d){_NOT_A_SIZE}")
_SIGNED = re.compile(rf"ø\s*({_MM}){_NOT_A_SIZE}|{_ALONE}({_MM})\s*(?:mm)?\s*ø")
_BARE = re.compile(rf"(?<![\d.,/=])({_MM}){_NOT_A_SIZE}")
_GRADE = re.compile(r"\b(?:sch|ced\w*|sdr|une|en|astm|din|iso|nbr)[\s.-]*[a-z]?\d+|\bpe[\s-]?(?:80|100)\b")
_SMALLEST_MM, _LARGEST_MM, _LARGEST_IN = 6, 400, 12


def read_size(text: str, family: Family | None) -> DrawnPipe:
    """A number is a size only where its form, a diameter sign or a material says so."""
    plain = _DIAMETER_SIGN.sub("ø", text).translate(_SPELLINGS).casefold()
    plain = _GRADE.sub(" ", plain)
    pipe = DrawnPipe(text.strip(), family)
    announced = family is not None or "ø" in plain
    forms: tuple[Callable[[str, DrawnPipe, bool], DrawnPipe | None], ...] = (_inches, _pair, _single)
    return next((sized for form in forms if (sized := form(plain, pipe, announced))), pipe)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _inches(plain: str, pipe: DrawnPipe, announced: bool) -> DrawnPipe | None:
    if (match := _FRACTION.search(plain)) and (announced or match[4]) and int(match[2]) < int(match[3]):
        whole, above, below, _ = match.groups()
        name = f'{whole or ""} {above}/{below}"'.strip()
        return replace(pipe, size=name, inches=int(whole or 0) + int(above) / int(below))
    if (match := _WHOLE_INCHES.search(plain)) and 0 < (inches := _number(match[1])) <= _LARGEST_IN:
        return replace(pipe, size=f'{inches:g}"' if inches.is_integer() else None, inches=inches)
    return None


def _is_bore_and_outside(bore_mm: float, outside_mm: float) -> bool:
    return bore_mm >= 4 and 0 < outside_mm - bore_mm <= max(4, 0.25 * outside_mm)


def _pair(plain: str, pipe: DrawnPipe, announced: bool) -> DrawnPipe | None:
    for match in _PAIR.finditer(plain):
        first, second = _number(match[1]), _number(match[2])
        bore_mm, outside_mm = sorted((first, second))
        if _is_bore_and_outside(bore_mm, outside_mm) and (announced or match[0] == plain.strip()):
            return replace(pipe, size=f"{bore_mm:g}/{outside_mm:g}", bore_mm=bore_mm, outside_mm=outside_mm)
        if announced and first >= _SMALLEST_MM and 0 < second <= first / 5:
            return replace(pipe, bore_mm=round(first - 2 * second, 2), outside_mm=first)
    match_ = _MULTILAYER.search(plain) if announced else None
    if match_ and _is_bore_and_outside(bore_mm := float(match_[1]), outside_mm := float(match_[2])):
        return replace(pipe, size=match_[1] + match_[2], bore_mm=bore_mm, outside_mm=outside_mm)
    return None


def _single(plain: str, pipe: DrawnPipe, announced: bool) -> DrawnPipe | None:
    if match := _NOMINAL.search(plain):
        return replace(pipe, nominal_mm=float(match[1]))
    if match := _SIGNED.search(plain):
        numbers = [match[1] or match[2]]
    else:
        # A number that opens the text is a tag: "12 Cobre".
        numbers = [m[1] for m in _BARE.finditer(plain) if announced and (m.start() or "mm" in plain)]
    sizes_mm = [mm for mm in map(_number, numbers) if _SMALLEST_MM <= mm <= _LARGEST_MM]
    return replace(pipe, diameter_mm=sizes_mm[0]) if sizes_mm else None
