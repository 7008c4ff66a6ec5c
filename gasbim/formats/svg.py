"""A Sheet as SVG, at its true size, with real text."""

import base64
import io
import re
from functools import lru_cache
from html import escape

from gasbim.formats.font import BOLD, CAP_HEIGHT_EM, REGULAR, font_path
from gasbim.model.sheets import Align, Circle, Line, Pen, Shape, Sheet, Text

_FAMILY = "GasBIM Sans"
_BOLD_WEIGHT = 600
_ANCHORS = {Align.LEFT: "", Align.CENTRE: ' text-anchor="middle"', Align.RIGHT: ' text-anchor="end"'}
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
# With these in every subset, most sheets share one, which is then cut only once.
_USUAL = frozenset(map(chr, range(32, 127))) | frozenset("ÁÉÍÓÚÑáéíóúñüØ°ºª²³·–—…→Δ≤≥×")


def sheet_svg(sheet: Sheet, *, embed_font: bool = True) -> str:
    """Without `embed_font`, the page that holds the SVG gives the font, with `font_css`."""
    shapes = list(sheet.shapes())
    width, height = _number(sheet.width_mm), _number(sheet.height_mm)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f"viewBox=\"0 0 {width} {height}\" font-family=\"'{_FAMILY}', 'Source Sans Pro', Arial, sans-serif\" "
        'stroke-linecap="round" stroke-linejoin="round" text-rendering="geometricPrecision" role="img">',
        f"<title>{_escaped(sheet.title)}</title>",
    ]
    if embed_font:
        lines.append(f"<style>{font_css(''.join(s.text for s in shapes if isinstance(s, Text)))}</style>")
    lines.append(f'<rect width="{width}" height="{height}" fill="#fff"/>')
    lines += (_element(shape, sheet.height_mm) for shape in shapes)
    return "\n".join([*lines, "</svg>", ""])


def font_css(text: str) -> str:
    """@font-face rules for the sheets' font, "GasBIM Sans", with the characters of that text."""
    characters = "".join(sorted(_USUAL.union(text)))
    return "".join(
        f"@font-face{{font-family:'{_FAMILY}';font-weight:{weight};"
        f"src:url(data:font/woff;base64,{_subset(name, characters)}) format('woff')}}"
        for name, weight in ((REGULAR, 400), (BOLD, _BOLD_WEIGHT))
    )


@lru_cache(maxsize=16)
def _subset(name: str, characters: str) -> str:
    from fontTools import subset, ttLib

    font = ttLib.TTFont(font_path(name), recalcTimestamp=False, recalcBBoxes=False)
    # No kerning or ligatures, so that texts are as wide as the layout reckoned.
    options = subset.Options(layout_features=[], hinting=False)
    options.drop_tables += ["GPOS", "GSUB", "GDEF", "BASE", "SVG", "DSIG"]
    cutter = subset.Subsetter(options)
    cutter.populate(text=characters)
    cutter.subset(font)
    font.flavor = "woff"
    data = io.BytesIO()
    font.save(data)
    return base64.b64encode(data.getvalue()).decode("ascii")


def _element(shape: Shape, top: float) -> str:
    if isinstance(shape, Circle):
        x, y = shape.centre
        place = f'cx="{_number(x)}" cy="{_number(top - y)}" r="{_number(shape.radius)}"'
        return f"<circle {place} {_paint(shape.pen, shape.filled)}/>"
    sections = f' data-sections="{" ".join(map(str, shape.sections))}"' if shape.sections else ""
    if isinstance(shape, Line):
        points = " ".join(f"{_number(x)},{_number(top - y)}" for x, y in shape.points)
        tag = "polygon" if shape.closed or shape.filled else "polyline"
        return f'<{tag} points="{points}" {_paint(shape.pen, shape.filled)}{sections}/>'
    return f"<text {_text_style(shape, top)}{sections}>{_escaped(shape.text)}</text>"


def _text_style(text: Text, top: float) -> str:
    x, y = _number(text.at[0]), _number(top - text.at[1])
    style = f'x="{x}" y="{y}" font-size="{_number(text.height / CAP_HEIGHT_EM)}"{_ANCHORS[text.align]}'
    if any(text.pen.colour):
        style += f' fill="{_colour(text.pen)}"'
    if text.bold:
        style += f' font-weight="{_BOLD_WEIGHT}"'
    if text.angle_deg:
        style += f' transform="rotate({_number(-text.angle_deg)} {x} {y})"'
    return style


def _paint(pen: Pen, filled: bool) -> str:
    colour = _colour(pen)
    paint = f'fill="{colour if filled else "none"}" stroke="{colour}" stroke-width="{_number(pen.width_mm)}"'
    if pen.dashes_mm:
        paint += f' stroke-dasharray="{" ".join(map(_number, pen.dashes_mm))}" stroke-linecap="butt"'
    return paint


def _colour(pen: Pen) -> str:
    return "#{:02x}{:02x}{:02x}".format(*pen.colour)


def _number(value: float) -> str:
    return f"{value:z.2f}".rstrip("0").rstrip(".")


def _escaped(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text), quote=False)
