"""A drawing's strings as their author saw them."""

import codecs
import re
from contextlib import suppress
from functools import cache

from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_mif_to_unicode, has_mif_encoding
from ezdxf.tools.text import plain_mtext, plain_text

_UNICODE = re.compile(r"\\[Uu]\+([0-9A-Fa-f]{4})")
_CHARACTER_CODE = re.compile(r"%%(%|\d{3})")
_STACK = re.compile(r"\\S([^;/#^]*)[/#^] ?([^;]*);")
_DOS_PAGE = re.compile(r"dos(\d+)", re.IGNORECASE)


def _unstacked(stack: re.Match[str]) -> str:
    """A fraction is set apart, or 1¼ would read 11/4; a superscript is not."""
    upper, lower = stack.groups()
    return f" {upper}/{lower}" if upper and lower else upper + lower


def _character(code: re.Match[str]) -> str:
    return "%" if code[1] == "%" else chr(int(code[1]))


def _tidy(text: str) -> str:
    return "\n".join(" ".join(words) for line in text.splitlines() if (words := line.split()))


class Strings:
    def __init__(self, document: Drawing) -> None:
        self._read_as = document.output_encoding
        self._legacy = document.encoding
        if page := _DOS_PAGE.fullmatch(str(document.header.get("$DWGCODEPAGE", ""))):
            with suppress(LookupError):
                self._legacy = codecs.lookup(f"cp{page[1]}").name
        self.name = cache(self._name)
        self.text = cache(self._text)
        self.mtext = cache(self._mtext)

    def _name(self, raw: str) -> str:
        text = raw if raw.isascii() else self._recoded(raw)
        if "\\" not in text:
            return text
        text = _UNICODE.sub(lambda code: chr(int(code[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return decode_mif_to_unicode(text) if has_mif_encoding(text) else text

    def _recoded(self, raw: str) -> str:
        """Programs write UTF-8 where the header names a code page, and the reverse."""
        try:
            data = raw.encode(self._read_as, "surrogateescape")
        except UnicodeEncodeError:
            return raw.encode("utf-8", "replace").decode()
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError:
            return data.decode(self._legacy, "replace")

    def _text(self, raw: str) -> str:
        text = self._name(raw)
        if "%%" in text or "^" in text:
            text = plain_text(_CHARACTER_CODE.sub(_character, text))
        return _tidy(text)

    def _mtext(self, raw: str) -> str:
        text = self._name(raw)
        if any(mark in text for mark in ("\\", "{", "%%", "^")):
            text = str(plain_mtext(_STACK.sub(_unstacked, text)))
        return _tidy(text)
