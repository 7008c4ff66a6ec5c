"""Strings that a CAD program shows as they are, whatever control codes they seem to hold."""

import re
from collections.abc import Mapping

from gasbim.formats.dxf.marks import FIELD_CODE, Tag

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\x85\u2028\u2029\ud800-\udfff]")
_CONTROL_CODE = re.compile(r"%(?=[%<])|\\(?=[UuMm]\+)")
# It has no width. AutoCAD's own escape, %%%, is not understood by ezdxf or GDAL.
_NON_JOINER = "\u200c"
_MOST_XDATA_BYTES = 255


def _one_line(text: str) -> str:
    return _CONTROL_CODE.sub(rf"\g<0>{_NON_JOINER}", _UNPRINTABLE.sub(" ", text))


def text_value(text: str) -> str:
    """For a TEXT or an attribute. Braces and MTEXT's other codes mean nothing there."""
    return _one_line(text).replace("^", "^ ")


def field_tags(fields: Mapping[str, str]) -> list[Tag]:
    return [(FIELD_CODE, _field_value(f"{name}={value}")) for name, value in fields.items()]


def _field_value(text: str) -> str:
    """For an XDATA string, cut to what fits even where every accent has to be escaped."""
    text = _one_line(text)[:_MOST_XDATA_BYTES]
    while len(encoded(text, "ascii")) > _MOST_XDATA_BYTES:
        text = text[:-1]
    return text


def encoded(text: str, encoding: str) -> bytes:
    """What the code page lacks is written as \\U+00D8."""
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:
        return b"".join(character.encode(encoding, "ignore") or _escape(character) for character in text)


def _escape(character: str) -> bytes:
    return b"\\U+%04X" % ord(character) if ord(character) <= 0xFFFF else b"?"
