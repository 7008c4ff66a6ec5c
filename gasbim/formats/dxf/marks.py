"""The XDATA by which gasbim knows its own entities when a drawing comes back.

A mark is the format's version and then "name=value" strings, which no CAD command transforms.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity, LWPolyline, Polyline, Spline, Text
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Vec3

from gasbim.model.parts import DrawnPipe, Family
from gasbim.model.sketch import EarlierSize, MovedText
from gasbim.vocabulary import load_vocabulary
from gasbim.vocabulary.sizes import read_size

MARK_APPID = "GASBIM"  # on what gasbim drew
RESULT_APPID = "GASBIM_RESULT"  # on the user's pipes, which stay the user's
VERSION = 1
VERSION_CODE, FIELD_CODE = 1070, 1000

_LEAST_MOVE = 0.02  # in text heights: programs round what they save
_LEAST_TURN_DEG = 0.1
_FARTHEST = 1e15

Tag = tuple[int, Any]
Mark = Mapping[str, str]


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
    document = entity.doc
    return not document or not is_copy(entity.dxf.handle, mark, lambda h: _mark(document.entitydb.get(h)))


def is_copy(handle: str | None, mark: Mark, mark_at: Callable[[str], Mark | None]) -> bool:
    """Some programs renumber every handle, so it is a copy only if its original is still there."""
    born_as = mark.get("handle")
    return bool(handle and born_as and handle != born_as and mark_at(born_as) == mark)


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


def numbers_field(values: Iterable[float]) -> str:
    return " ".join(f"{value:z.6f}".rstrip("0").rstrip(".") for value in values)


def origin_of(pipe: DXFEntity) -> Vec3 | None:
    """A point of the user's entity, by which a later run can tell whether it was moved."""
    points: Iterable[Any]
    if isinstance(pipe, LWPolyline):
        points = pipe.vertices_in_wcs()
    elif isinstance(pipe, Polyline):
        points = pipe.points()
    elif isinstance(pipe, Spline):
        points = [*pipe.control_points, *pipe.fit_points]
    else:
        names = ("start", "insert", "center", "start_location")
        points = (pipe.dxf.get(name) for name in names if pipe.dxf.hasattr(name))
    return next(map(Vec3, points), None)


def earlier_sizes(document: Drawing, metres_per_unit: float) -> tuple[EarlierSize, ...]:
    """The sizes that gasbim wrote before, as their labels now read."""
    labels = [(text, mark) for text, mark in our_texts(document) if "size" in mark]
    shifts = _pipe_shifts(document) if labels else {}
    found = []
    for text, mark in labels:
        shift = _shared_shift(text, mark, shifts.get(mark.get("section", ""), []))
        if shift is not None and (at := numbers_in(mark.get("at", ""), 3)):
            found.append(EarlierSize(_as_it_reads(text, mark), ((shift + at) * metres_per_unit).xyz))
    return tuple(found)


def moved_texts(document: Drawing, metres_per_unit: float) -> tuple[MovedText, ...]:
    """The lines of our labels that are not where gasbim would put them."""
    moved = []
    for text, mark in our_texts(document):
        at, angle_deg = _position(text), float(text.dxf.rotation)
        shift, is_turned = _move_of(text, mark)
        is_moved = "moved" in mark or is_turned or not _is_slight(shift, text)
        is_sound = all(abs(value) < _FARTHEST for value in (at.x, at.y, angle_deg))
        if is_moved and is_sound and "key" in mark and mark.get("line", "").isdecimal():
            at_m = at.x * metres_per_unit, at.y * metres_per_unit
            moved.append(MovedText(mark["key"], int(mark["line"]), at_m, angle_deg))
    return tuple(moved)


def _position(text: Text) -> Vec3:
    return Vec3(text.ocs().to_wcs(text.dxf.insert))


def _move_of(text: Text, mark: Mark) -> tuple[Vec3, bool]:
    """How far it has gone since the last run, and whether it was turned."""
    if not (placed := numbers_in(mark.get("placed", ""), 3)):
        return Vec3(), False
    turn_deg = abs((text.dxf.rotation - placed[2] + 180) % 360 - 180)
    return _position(text) - Vec3(placed[:2]), turn_deg > _LEAST_TURN_DEG


def _is_slight(shift: Vec3, text: Text) -> bool:
    return bool(math.hypot(shift.x, shift.y) <= _LEAST_MOVE * text.dxf.height)


def _pipe_shifts(document: Drawing) -> dict[str, list[Vec3]]:
    """By section, how far each of its entities has gone since the last run."""
    shifts: dict[str, list[Vec3]] = {}
    for pipe in document.modelspace():
        if pipe.xdata and (tags := pipe.xdata.data.get(RESULT_APPID)):
            before, now = numbers_in(fields_of(tags).get("origin", ""), 3), origin_of(pipe)
            fields = (str(value) for code, value in tags if code == FIELD_CODE)
            for start, end in pairwise(fields):
                if before and now is not None and start.startswith("from="):
                    name = f"{start.removeprefix('from=')}-{end.removeprefix('to=')}"
                    shifts.setdefault(name, []).append(now - before)
    return shifts


def _shared_shift(text: Text, mark: Mark, pipe_shifts: Sequence[Vec3]) -> Vec3 | None:
    """None where a label and its pipe were turned or mirrored: its size could land on another section."""
    shift, is_turned = _move_of(text, mark)
    if not pipe_shifts or any(_is_slight(each, text) for each in (shift, *pipe_shifts)):
        return Vec3()
    return next((each for each in pipe_shifts if not is_turned and _is_slight(each - shift, text)), None)


def _as_it_reads(text: Text, mark: Mark) -> DrawnPipe:
    family = next((family for family in Family if family == mark.get("family")), None)
    shown = decode_dxf_unicode(text.plain_text())
    written = DrawnPipe(shown, family, mark.get("material"), mark["size"])
    if decode_dxf_unicode(text.dxf.text).split() == mark.get("text", "").split():
        return written
    # The label's other figures, such as a length or a flow, must not be taken for the new size.
    words = shown.split()
    for word in mark.get("rest", "").split():
        if word in words:
            words.remove(word)
    edited = " ".join(words)
    named = load_vocabulary().pipe_named(edited)
    if named and named.family not in (None, family):
        return replace(named, text=shown)
    return replace(read_size(f"Ø{edited}", family), text=shown, material=written.material)
