"""Colours, and text measured and broken into lines."""

from collections.abc import Iterator
from functools import lru_cache

from reportlab.lib.colors import HexColor
from reportlab.pdfbase.pdfmetrics import stringWidth

from gasbim.formats.font import drawable
from gasbim.reports.document import Tone, printable

INK, MUTED, ACCENT = HexColor("#1b1f24"), HexColor("#59636e"), HexColor("#17406b")
RULE, SHADE, WHITE = HexColor("#cfd6dd"), HexColor("#eef2f6"), HexColor("#ffffff")
TONES = {
    Tone.PLAIN: INK,
    Tone.GOOD: HexColor("#1a6b34"),
    Tone.DOUBT: HexColor("#8a5300"),
    Tone.BAD: HexColor("#b3191f"),
}


@lru_cache(maxsize=65_536)
def ems(text: str, font: str) -> float:
    """Its width in type of size 1."""
    width: float = stringWidth(drawable(text), font, 1)
    return width


def wrapped(text: str, font: str, width_em: float) -> list[str]:
    """Broken at spaces, and inside a word only where it is wider than a line."""
    text = drawable(printable(text))
    width_em += 1e-6
    if ems(text, font) <= width_em:
        return [text]
    lines: list[str] = []
    used_em = width_em
    for word in text.split(" "):
        for piece in _pieces(word, font, width_em):
            used_em += ems(f" {piece}", font)
            if used_em > width_em:
                lines.append(piece)
                used_em = ems(piece, font)
            else:
                lines[-1] += f" {piece}"
    return lines


def _pieces(word: str, font: str, width_em: float) -> Iterator[str]:
    start, used_em = 0, 0.0
    if ems(word, font) > width_em:
        for at, character in enumerate(word):
            used_em += ems(character, font)
            if used_em > width_em and at > start:
                yield word[start:at]
                start, used_em = at, ems(character, font)
    yield word[start:]


def shortened(text: str, font: str, width_em: float) -> str:
    first, *rest = wrapped(text, font, width_em - 1)
    return f"{first}…" if rest else first
