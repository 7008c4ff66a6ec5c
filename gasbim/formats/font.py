"""The one font of sheets and reports. It comes from a package, so a bare machine has Ø, ³ and accents."""

import unicodedata
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import font_source_sans_pro
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from gasbim.model.findings import Finding, warning
from gasbim.model.language import say

REGULAR = "SourceSansPro-Regular"
BOLD = "SourceSansPro-Semibold"
CAP_HEIGHT_EM = 0.66
_ARIAL_CAP_HEIGHT_EM = 0.716
_LIKES = {"\N{DIAMETER SIGN}": "Ø", "\N{EMPTY SET}": "Ø"}


def font_path(name: str) -> Path:
    return Path(font_source_sans_pro.font_directory) / f"{name}.ttf"


@cache
def register_fonts() -> None:
    for name in (REGULAR, BOLD):
        pdfmetrics.registerFont(TTFont(name, font_path(name)))
    pdfmetrics.registerFontFamily(REGULAR, normal=REGULAR, bold=BOLD, italic=REGULAR, boldItalic=BOLD)


@cache
def _covered() -> frozenset[str]:
    register_fonts()
    regular, bold = (set(pdfmetrics.getFont(name).face.charToGlyph) for name in (REGULAR, BOLD))
    return frozenset(map(chr, regular & bold))


def drawable(text: str) -> str:
    """What a PDF prints. A character that the font lacks would be a box: it becomes its like, or its code."""
    if text.isascii() or _covered().issuperset(text):
        return text
    return "".join(_like(one) or f"[U+{ord(one):04X}]" for one in unicodedata.normalize("NFC", text))


def _like(character: str) -> str | None:
    likes = character, _LIKES.get(character) or unicodedata.normalize("NFKC", character)
    return next((like for like in likes if _covered().issuperset(like)), None)


def lettering_findings(texts: Iterable[str]) -> tuple[Finding, ...]:
    """A warning, if the PDFs cannot print some character of those texts."""
    characters = dict.fromkeys(unicodedata.normalize("NFC", "".join(texts)))
    lacking = [one for one in characters if one.isprintable() and not _like(one)]
    if not lacking:
        return ()
    message = say(
        "The font of the PDF files lacks some characters ({count}), such as {first}: they print as their "
        "Unicode numbers. Write those names in Latin letters, or print report.html from a browser.",
        "La fuente de los PDF carece de algunos caracteres ({count}), como {first}: se imprimen como su "
        "número Unicode. Escriba esos nombres con letras latinas, o imprima report.html desde un navegador.",
        count=len(lacking),
        first=lacking[0],
    )
    return (warning("missing-characters", message),)


def text_width(text: str) -> float:
    """With capitals 1 high: the widest of our font, its bold, and the Arial that CAD programs draw."""
    register_fonts()
    text = drawable(text)
    ours: float = pdfmetrics.stringWidth(text, BOLD, 1 / CAP_HEIGHT_EM)
    arial: float = pdfmetrics.stringWidth(text, "Helvetica", 1 / _ARIAL_CAP_HEIGHT_EM)
    return max(ours, arial)
