"""The one font of sheets and reports. It comes from a package, so a bare machine has Ø, ³ and accents."""

from functools import cache
from pathlib import Path

import font_source_sans_pro
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

REGULAR = "SourceSansPro-Regular"
BOLD = "SourceSansPro-Semibold"
CAP_HEIGHT_EM = 0.66
_ARIAL_CAP_HEIGHT_EM = 0.716


def font_path(name: str) -> Path:
    return Path(font_source_sans_pro.font_directory) / f"{name}.ttf"


@cache
def register_fonts() -> None:
    for name in (REGULAR, BOLD):
        pdfmetrics.registerFont(TTFont(name, font_path(name)))
    pdfmetrics.registerFontFamily(REGULAR, normal=REGULAR, bold=BOLD, italic=REGULAR, boldItalic=BOLD)


def text_width(text: str) -> float:
    """With capitals 1 high: the widest of our font, its bold, and the Arial that CAD programs draw."""
    register_fonts()
    ours: float = pdfmetrics.stringWidth(text, BOLD, 1 / CAP_HEIGHT_EM)
    arial: float = pdfmetrics.stringWidth(text, "Helvetica", 1 / _ARIAL_CAP_HEIGHT_EM)
    return max(ours, arial)
