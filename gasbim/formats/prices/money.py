"""Amounts and currencies as they are typed: "1.234,50 €", "US$ 1,234.50", "S/. 12.50"."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from gasbim.formats.prices.words import word_lists

LARGEST_PRICE = 1e12
_GROUPING = re.compile(r"(?<=\d)[ '’´](?=\d{3}(?!\d))")
_NO_CENTS = re.compile(r"(?<=\d)[.,]-+$")  # 12,-


def _written_with(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+|\d+|(?=[{mark}]\d)"
    return re.compile(rf"\+?(?:{whole})(?:[{mark}]\d+)?(?:e[-+]?\d{{1,2}})?", re.ASCII | re.IGNORECASE)


_FORMS = {".": _written_with(".", ","), ",": _written_with(",", ".")}


@cache
def _signs() -> re.Pattern[str]:
    table = word_lists()["currencies"]
    signs = sorted(
        {*table, *(sign for signs in table.values() for sign in signs)}, key=lambda s: (-len(s), s)
    )
    edged = (
        ("(?<![a-z])" if sign[0].isalpha() else "") + re.escape(sign) + ("(?![a-z])" if sign != "$" else "")
        for sign in signs
    )
    return re.compile("|".join(edged), re.IGNORECASE)


def currency_in(text: str) -> str:
    match = _signs().search(text)
    return match[0] if match else ""


def could_be_one_currency(signs: Iterable[str]) -> bool:
    """ "$" may be "USD"; "€" may not. A sign that gasbim does not know may be any."""
    table = word_lists()["currencies"]
    possible = set(table)
    for sign in signs:
        codes = {code for code in table if sign.casefold() in map(str.casefold, (code, *table[code]))}
        possible &= codes or possible
    return bool(possible)


def split_price(text: str) -> tuple[str, str, str]:
    """The figure, the currency and the unit of "4,50 €/m"."""
    plain = unicodedata.normalize("NFKC", text.replace("´", "'"))
    currency = currency_in(plain)
    figure, _, unit = plain.replace(currency, " ", 1).partition("/")
    return _NO_CENTS.sub("", _GROUPING.sub("", figure.strip())), currency, unit.strip()


def readings(figure: str) -> dict[str, float]:
    """Its value under each decimal mark that it can be read with: "1.234" has two, "1.23" one."""
    return {
        mark: float(figure.replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(figure)
    }
