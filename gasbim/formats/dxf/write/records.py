"""The user's file as its own bytes, cut into records, and the edits to be made to it.

A record runs from one group code 0 to the next: an entity, a table entry, an object. A byte that no edit
covers is copied, so whatever a program put in the file stays, whether or not any library understands it.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, pairwise
from sys import intern
from typing import NamedTuple

from gasbim.formats.dxf.marks import Tag
from gasbim.formats.dxf.write.codecs import Found, codec_for

R12, R2000, R2007 = "AC1009", "AC1015", "AC1021"
APPID_CODE = 1001
FOLLOWERS = frozenset({"VERTEX", "ATTRIB", "SEQEND"})  # they belong to the entity before them


class Record(NamedTuple):
    number: int
    kind: str
    handle: str | None
    start: int
    end: int


class Group(NamedTuple):
    """A section, a table or a block: the records that open and close it."""

    head: Record
    tail: Record

    def holds(self, record: Record) -> bool:
        return self.head.number < record.number < self.tail.number


class Records:
    def __init__(self, data: bytes, encoding: str) -> None:
        self.data = data
        self._codec = codec_for(data, encoding)
        self._edits: list[tuple[int, int, bytes]] = []
        self._removed: set[int] = set()
        openings = chain(self._codec.openings(), [(len(data), "", None)])
        self.all = [
            Record(number, intern(kind), handle and handle.upper(), start, end)
            for number, ((start, kind, handle), (end, _, _)) in enumerate(pairwise(openings))
        ]

    @cached_property
    def sections(self) -> dict[str, Group]:
        return self._groups(self.all, "SECTION", "ENDSEC")

    @cached_property
    def tables(self) -> dict[str, Group]:
        return self._groups(self.within(self.sections.get("TABLES")), "TABLE", "ENDTAB")

    @cached_property
    def blocks(self) -> dict[str, Group]:
        return self._groups(self.within(self.sections.get("BLOCKS")), "BLOCK", "ENDBLK")

    @cached_property
    def by_handle(self) -> dict[str, Record]:
        return {handle: record for record in self.all if (handle := self.handle_of(record))}

    @cached_property
    def header(self) -> dict[str, Found]:
        """The first value of each variable."""
        section = self.sections.get("HEADER")
        pairs = pairwise(self.tags(section.head) if section else ())
        return {name.value.strip(): value for name, value in pairs if name.code == 9}

    @property
    def version(self) -> str:
        return self.header["$ACADVER"].value.strip() if "$ACADVER" in self.header else R12

    def within(self, group: Group | None) -> Sequence[Record]:
        return self.all[group.head.number + 1 : group.tail.number] if group else ()

    def block_around(self, record: Record) -> Record:
        return self._block_heads[bisect_right(self._block_heads, record) - 1]

    def tags(self, record: Record) -> list[Found]:
        return list(self._codec.tags(record.start, record.end))

    def value(self, record: Record, code: int) -> str:
        """The first of that group code, or an empty string."""
        found = self._codec.tags(record.start, record.end)
        return next((tag.value.strip() for tag in found if tag.code == code), "")

    def name_of(self, record: Record) -> str:
        return self.value(record, 2).upper()

    def handle_of(self, record: Record) -> str | None:
        if record.handle or record.kind in ("SECTION", "ENDSEC", "ENDTAB", "CLASS", "EOF"):
            return record.handle
        return self.value(record, 105 if record.kind == "DIMSTYLE" else 5).upper() or None

    def xdata(self, record: Record, appid: str) -> list[Found]:
        """With the tag that names the application."""
        found, inside = [], False
        for tag in self.tags(record):
            inside = tag.value.strip() == appid if tag.code == APPID_CODE else inside and tag.code >= 1000
            if inside:
                found.append(tag)
        return found

    def containing(self, word: str) -> Iterator[Record]:
        needle, starts = word.encode(), [record.start for record in self.all]
        at = self.data.find(needle, starts[0])
        while 0 <= at < starts[-1]:
            record = self.all[bisect_right(starts, at) - 1]
            yield record
            at = self.data.find(needle, record.end)

    def insert(self, at: int, tags: Iterable[Tag]) -> None:
        self._edits.append((at, at, self._codec.encode(tags)))

    def replace(self, tag: Found, value: object) -> None:
        self._edits.append((tag.start, tag.end, self._codec.encode([(tag.code, value)])))

    def cut(self, tags: Iterable[Found]) -> None:
        self._edits += ((tag.start, tag.end, b"") for tag in tags)

    def remove(self, record: Record) -> None:
        if record.number not in self._removed:
            self._removed.add(record.number)
            self._edits.append((record.start, record.end, b""))

    def is_removed(self, record: Record) -> bool:
        return record.number in self._removed

    def edited(self) -> bytes:
        """Insertions at one place keep the order in which they were asked for."""
        pieces: list[bytes | memoryview] = []
        data, done = memoryview(self.data), 0
        for start, end, new in sorted(self._edits, key=lambda edit: edit[:2]):
            pieces += data[done:start], new
            done = max(done, end)
        return b"".join([*pieces, data[done:]])

    @cached_property
    def _block_heads(self) -> list[Record]:
        return sorted(block.head for block in self.blocks.values())

    def _groups(self, records: Iterable[Record], opening: str, closing: str) -> dict[str, Group]:
        groups, head = {}, None
        for record in records:
            if record.kind == opening:
                head = record
            elif record.kind == closing and head:
                groups[self.name_of(head)] = Group(head, record)
                head = None
        return groups
