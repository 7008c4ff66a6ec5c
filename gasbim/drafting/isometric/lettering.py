"""Lines of text: their sizes, and making them fit. Millimetres of paper."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from gasbim.drafting.isometric.pens import TEXT_PEN
from gasbim.drafting.placing import ASCENT, DESCENT
from gasbim.model.sheets import Pen, TextWidth

HEIGHT_MM = 2.0  # of capitals: the least that is legible on a print
PITCH_MM = 3.4
_CLEAR_OF_PIPE_MM = 0.65
_ELLIPSIS = "…"
_LONGEST_NAME = 24
_MOST_CHARACTERS = 1000  # more than any box holds


@dataclass(frozen=True, slots=True)
class Words:
    """A line of a label."""

    text: str
    bold: bool = False
    pen: Pen = TEXT_PEN


def depth_mm(lines: int) -> float:
    """How far so many lines along a pipe reach from its axis."""
    return _CLEAR_OF_PIPE_MM + block_height_mm(lines)


def block_height_mm(lines: int) -> float:
    return (ASCENT + DESCENT) * HEIGHT_MM + (lines - 1) * PITCH_MM


def one_line(text: str) -> str:
    """A user's text without line breaks or invisible characters."""
    spaced = " ".join(unicodedata.normalize("NFC", text).split())
    return spaced if spaced.isprintable() else "".join(filter(str.isprintable, spaced))


def short_name(name: str) -> str:
    """Names that are alike tend to differ at an end, so a long one loses its middle."""
    name, half = one_line(name), _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else name[: half - 1] + _ELLIPSIS + name[-half:]


@dataclass(frozen=True, slots=True)
class Ruler:
    text_width: TextWidth

    def width(self, text: str, height_mm: float = HEIGHT_MM) -> float:
        return self.text_width(text) * height_mm

    def widest(self, lines: Sequence[Words]) -> float:
        return max((self.width(line.text) for line in lines), default=0.0)

    def clipped(self, text: str, width_mm: float, height_mm: float = HEIGHT_MM) -> str:
        if self.width(text, height_mm) <= width_mm:
            return text
        room_mm = width_mm - self.width(_ELLIPSIS, height_mm)
        return text[: self._fitting(text, room_mm, height_mm)].rstrip() + _ELLIPSIS

    def wrapped(self, text: str, width_mm: float, most_lines: int) -> list[str]:
        """Broken at spaces where it can be. What the last line cannot hold becomes an ellipsis."""
        lines: list[str] = []
        while len(lines) < most_lines - 1 and self.width(text) > width_mm:
            count = max(self._fitting(text, width_mm, HEIGHT_MM), 1)
            space = text.rfind(" ", 0, count + 1)
            cut = space if space > 0 else count
            lines.append(text[:cut])
            text = text[cut:].lstrip()
        return [*lines, self.clipped(text, width_mm)]

    def _fitting(self, text: str, width_mm: float, height_mm: float) -> int:
        """How many of its first characters fit."""
        low, high = 0, min(len(text), _MOST_CHARACTERS)
        while low < high:
            middle = (low + high + 1) // 2
            if self.width(text[:middle], height_mm) <= width_mm:
                low = middle
            else:
                high = middle - 1
        return low
