"""The two spellings of DXF tags, text and binary: where each lies in a file, and how to write more."""

import re
import struct
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from ezdxf.lldxf import types

from gasbim.formats.dxf.marks import Tag
from gasbim.formats.dxf.write.escaping import encoded

_BINARY_SIGNATURE = b"AutoCAD Binary DXF\r\n\x1a\x00"
_PACKING = {
    code: struct.Struct(form)
    for codes, form in (
        (types.BYTES, "<B"),
        (types.INT16, "<h"),
        (types.INT32, "<i"),
        (types.INT64, "<q"),
        (types.DOUBLE, "<d"),
    )
    for code in codes
}
_LONG_CODE_FOLLOWS = 255


class Found(NamedTuple):
    """A tag of the user's file."""

    code: int
    value: str
    start: int
    end: int


Opening = tuple[int, str, str | None]  # where a record starts, its kind, and its handle if that comes next


class TextCodec:
    def __init__(self, data: bytes, encoding: str) -> None:
        self._data, self._encoding = data, encoding
        first = re.search(rb"\r\n|\r|\n", data)
        self._newline = first[0] if first else b"\n"
        self._break = self._newline[-1:]

    def openings(self) -> Iterator[Opening]:
        """A line "0" is a group code, not a value, if the next line is a name and not a number."""
        opening = rb"([ \t]*\+?0+[ \t\r]*)~[ \t]*(\d*[A-Za-z_$][^\r\n]*)(?:\r?~ *0*5 *\r?~ *([0-9A-Fa-f]+))?"
        opening = opening.replace(b"~", self._break)
        first = re.match(opening, self._data)
        for match in chain([first] if first else [], re.finditer(self._break + opening, self._data)):
            kind = match[2].decode("latin-1").strip()
            yield match.start(1), kind, match[3].decode() if match[3] else None
            if kind == "EOF":
                return

    def tags(self, start: int, end: int) -> Iterator[Found]:
        lines = self._data[start:end].split(self._break)
        for code, value in zip(lines[::2], lines[1::2], strict=False):
            after = min(start + len(code) + len(value) + 2, end)
            yield Found(int(code), value.rstrip(b"\r").decode(self._encoding, "replace"), start, after)
            start = after

    def encode(self, tags: Iterable[Tag]) -> bytes:
        newline = self._newline.decode()
        return b"".join(
            encoded(f"{code:3d}{newline}{value}{newline}", self._encoding) for code, value in tags
        )


class BinaryCodec:
    def __init__(self, data: bytes, encoding: str) -> None:
        self._data, self._encoding = data, encoding
        # Up to R12 a group code takes one byte, so the first tag's text starts one byte sooner.
        self._short_codes = data[len(_BINARY_SIGNATURE) + 1] != 0

    def openings(self) -> Iterator[Opening]:
        opened: tuple[int, str] | None = None
        for code, start, value_start, end in self._spans(len(_BINARY_SIGNATURE), len(self._data)):
            if opened:
                yield *opened, self._value(code, value_start, end) if code == 5 else None
            opened = (start, self._value(code, value_start, end)) if code == 0 else None
            if opened and opened[1] == "EOF":
                yield *opened, None
                return

    def tags(self, start: int, end: int) -> Iterator[Found]:
        for code, tag_start, value_start, tag_end in self._spans(start, end):
            yield Found(code, self._value(code, value_start, tag_end), tag_start, tag_end)

    def encode(self, tags: Iterable[Tag]) -> bytes:
        return b"".join(self._code(code) + self._packed(code, value) for code, value in tags)

    def _spans(self, start: int, end: int) -> Iterator[tuple[int, int, int, int]]:
        data = self._data
        while start < end:
            if not self._short_codes:
                code, value_start = data[start] | data[start + 1] << 8, start + 2
            elif data[start] == _LONG_CODE_FOLLOWS:
                code, value_start = data[start + 1] | data[start + 2] << 8, start + 3
            else:
                code, value_start = data[start], start + 1
            if code in types.BINARY_DATA:
                after = value_start + 1 + data[value_start]
            elif packing := _PACKING.get(code):
                after = value_start + packing.size
            else:
                after = data.index(0, value_start) + 1
            yield code, start, value_start, after
            start = after

    def _value(self, code: int, start: int, end: int) -> str:
        if code in types.BINARY_DATA:
            return ""
        if packing := _PACKING.get(code):
            return str(packing.unpack_from(self._data, start)[0])
        return self._data[start : end - 1].decode(self._encoding, "replace")

    def _code(self, code: int) -> bytes:
        if not self._short_codes:
            return code.to_bytes(2, "little")
        return bytes([code]) if code < _LONG_CODE_FOLLOWS else b"\xff" + code.to_bytes(2, "little")

    def _packed(self, code: int, value: str | float) -> bytes:
        if packing := _PACKING.get(code):
            return packing.pack(float(value) if code in types.DOUBLE else int(value))
        return encoded(str(value), self._encoding) + b"\0"


def codec_for(data: bytes, encoding: str) -> TextCodec | BinaryCodec:
    return (BinaryCodec if data.startswith(_BINARY_SIGNATURE) else TextCodec)(data, encoding)
