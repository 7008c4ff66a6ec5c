"""Taking out of the user's file what an earlier run put in it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile

from gasbim.formats.dxf.marks import MARK_APPID, RESULT_APPID, VERSION_CODE, fields_of, is_copy
from gasbim.formats.dxf.write.records import FOLLOWERS, Record, Records

_OWNER, _GROUP_MEMBER, _SORTED_ENTITY = 330, 340, 331
_OWNED = (350, 360)


@dataclass
class Earlier:
    papers: dict[str, str] = field(default_factory=dict)  # by sheet number, the block record it was drawn in
    blocks: set[str] = field(default_factory=set)  # the user's blocks that hold earlier labels


def clear(file: Records) -> Earlier:
    earlier, ours = Earlier(), []
    for record in file.containing(MARK_APPID):
        mark = _mark(file, record)
        if mark is not None and _is_copy(file, record, mark):
            # It is the user's, and would pass for ours once its original has gone.
            file.cut(file.xdata(record, MARK_APPID))
        elif mark is not None and "sheet" not in mark:  # a sheet pasted from isometric.dxf stays
            if block := _users_block(file, record):
                earlier.blocks.add(block)
                continue
            ours.append(record)
            if "layout" in mark:
                earlier.papers[mark["layout"]] = owner_of(file, record)
        else:
            file.cut(file.xdata(record, RESULT_APPID))
    remove_all(file, ours)
    if ours:
        _forget(file)
    return earlier


def owner_of(file: Records, record: Record) -> str:
    """The last of the pointers before its data, since those of its reactors come first."""
    common = takewhile(lambda tag: tag.code != 100, file.tags(record))
    return next((tag.value.strip().upper() for tag in reversed([*common]) if tag.code == _OWNER), "")


def remove_all(file: Records, records: Iterable[Record]) -> None:
    """With their vertices, and the dictionaries that a CAD program has hung on them."""
    waiting = list(records)
    while waiting:
        record = waiting.pop()
        if not file.is_removed(record):
            file.remove(record)
            waiting += _dependants(file, record)


def _dependants(file: Records, record: Record) -> Iterator[Record]:
    if (following := file.all[record.number + 1]).kind in FOLLOWERS and record.kind != "SEQEND":
        yield following
    for tag in file.tags(record):
        owned = file.by_handle.get(tag.value.strip().upper()) if tag.code in _OWNED else None
        if owned and owner_of(file, owned) == file.handle_of(record):
            yield owned


def _mark(file: Records, record: Record | None) -> dict[str, str] | None:
    tags = [(tag.code, tag.value) for tag in file.xdata(record, MARK_APPID)] if record else []
    return fields_of(tags) if any(code == VERSION_CODE for code, _ in tags) else None


def _is_copy(file: Records, record: Record, mark: dict[str, str]) -> bool:
    return is_copy(file.handle_of(record), mark, lambda handle: _mark(file, file.by_handle.get(handle)))


def _users_block(file: Records, record: Record) -> str | None:
    if "BLOCKS" not in file.sections or not file.sections["BLOCKS"].holds(record):
        return None
    name = file.value(file.block_around(record), 2)
    return None if name.upper().lstrip("*$").startswith(("PAPER_SPACE", "MODEL_SPACE")) else name


def _forget(file: Records) -> None:
    """Groups and the draw order must not point at what has gone."""
    for record in file.within(file.sections.get("OBJECTS")):
        if record.kind in ("GROUP", "SORTENTSTABLE"):
            tags = file.tags(record)
            for number, tag in enumerate(tags):
                member = file.by_handle.get(tag.value.strip().upper())
                if tag.code in (_GROUP_MEMBER, _SORTED_ENTITY) and member and file.is_removed(member):
                    file.cut(tags[number : number + (2 if tag.code == _SORTED_ENTITY else 1)])
