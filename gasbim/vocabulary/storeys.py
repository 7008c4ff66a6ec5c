"""How gasbim names the storeys of a plan that stands for several, and reads those names back."""

import re

from gasbim.model.language import Locale

_REPEATED = re.compile(r"(.*) \((-?\d+)\)", re.DOTALL)
_SPAN = re.compile(r"\s*[FP]l\.\s*(-?\d{1,3})(?:\s*-\s*(-?\d{1,3}))?\s*:", re.IGNORECASE)


def repeated_name(title: str, number: int) -> str:
    return f"{title} ({number})"


def title_and_number(name: str) -> tuple[str, int] | None:
    match = _REPEATED.fullmatch(name)
    return (match[1], int(match[2])) if match else None


def span_words(first: int, last: int, locale: Locale) -> str:
    """What starts a label that holds for those storeys alone."""
    return locale.say("Fl. {span}:", "Pl. {span}:", span=f"{first}-{last}" if first != last else str(first))


def span_in(label: str) -> range | None:
    match = _SPAN.match(label)
    return range(int(match[1]), int(match[2] or match[1]) + 1) if match else None
