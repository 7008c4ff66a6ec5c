"""The XDATA by which gasbim knows its own entities when a drawing comes back.

A mark is the format's version and then "name=value" strings, which no CAD command transforms.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity, Text
from ezdxf.lldxf.encoding import decode_dxf_unicode

from gasbim.model.parts import DrawnPipe, Family
from gasbim.model.sketch import EarlierSize
from gasbim.vocabulary import load_vocabulary
from gasbim.vocabulary.sizes import read_size

MARK_APPID = "GASBIM"  # on what gasbim drew
RESULT_APPID = "GASBIM_RESULT"  # on the user's pipes, which stay the user's
VERSION = 1
VERSION_CODE, FIELD_CODE = 1070, 1000

Tag = tuple[int, Any]


def fields_of(tags: Iterable[Tag]) -> dict[str, str]:
    """What a mark says. One of another version says nothing."""
    tags = list(tags)
    if not any(code == VERSION_CODE and int(value) == VERSION for code, value in tags):
        return {}
    pairs = (decode_dxf_unicode(value).partition("=") for code, value in tags if code == FIELD_CODE)
    return {name: value for name, _, value in pairs}


def _mark(entity: DXFEntity | None) -> dict[str, str] | None:
    tags = entity.xdata.data.get(MARK_APPID) if entity is not None and entity.xdata else None
    return fields_of(tags) if tags and tags.has_tag(VERSION_CODE) else None


def is_ours(entity: DXFEntity) -> bool:
    """Whether gasbim drew it. What the user draws on our layers, or copies from ours, is the user's."""
    if entity.xdata is None or (mark := _mark(entity)) is None:
        return False
    handle, born_as = entity.dxf.handle, mark.get("handle")
    if handle is None or born_as in (None, handle) or entity.doc is None:
        return True
    # Some programs renumber every handle, so it is a copy only if its original is still there.
    return _mark(entity.doc.entitydb.get(str(born_as))) != mark


def our_texts(document: Drawing) -> Iterator[tuple[Text, dict[str, str]]]:
    """The texts of our labels on the plan, each with its mark."""
    if MARK_APPID in document.appids:
        for entity in document.modelspace():
            if entity.xdata and isinstance(entity, Text) and is_ours(entity):
                yield entity, _mark(entity) or {}


def numbers_in(field: str, count: int) -> tuple[float, ...] | None:
    try:
        numbers = tuple(map(float, field.split()))
    except ValueError:
        return None
    return numbers if len(numbers) == count and all(map(math.isfinite, numbers)) else None


def earlier_sizes(document: Drawing, metres_per_unit: float) -> tuple[EarlierSize, ...]:
    """The sizes that gasbim wrote before, as their labels now read."""
    found = []
    for text, mark in our_texts(document):
        if "size" in mark and (at := numbers_in(mark.get("at", ""), 3)):
            x, y, z = (value * metres_per_unit for value in at)
            found.append(EarlierSize(_as_it_reads(text, mark), (x, y, z)))
    return tuple(found)


def _as_it_reads(text: Text, mark: Mapping[str, str]) -> DrawnPipe:
    family = next((family for family in Family if family == mark.get("family")), None)
    shown = decode_dxf_unicode(text.plain_text())
    written = DrawnPipe(shown, family, mark.get("material"), mark["size"])
    if decode_dxf_unicode(text.dxf.text).split() == mark.get("text", "").split():
        return written
    # The label's other figures, such as a length or a flow, must not be taken for the new size.
    size_words = mark["size"].split()
    others = {word for word in mark.get("text", "").split() if not any(part in word for part in size_words)}
    edited = " ".join(word for word in shown.split() if word not in others or word.isalpha())
    named = load_vocabulary({}).pipe_named(edited)
    if named and named.family not in (None, family):
        return replace(named, text=shown)
    return replace(read_size(edited, family), text=shown, material=written.material)
