"""The project's date as a reader writes it."""

import re
from datetime import date

from gasbim.model.language import Language

_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_MONTHS = {
    Language.EN: "January February March April May June July August September October November December",
    Language.ES: "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
}


def written_date(given: str, language: Language, short: bool = False) -> str:
    """An ISO date is put in words; any other text is the user's own way of writing it.

    English keeps the month's name even when `short`, since 01/02 is two different days to its readers.
    """
    try:
        day = date.fromisoformat(given) if _ISO.fullmatch(given) else None
    except ValueError:
        day = None
    if day is None:
        return given
    month = _MONTHS[language].split()[day.month - 1]
    if language is Language.EN:
        return f"{day.day} {month[:3] if short else month} {day.year}"
    return f"{day.day:02}/{day.month:02}/{day.year}" if short else f"{day.day} de {month} de {day.year}"
