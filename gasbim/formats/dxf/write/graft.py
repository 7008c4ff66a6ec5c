"""Moving what was drawn in a scratch document into the user's file, in the file's own version and handles."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity
from ezdxf.lldxf.tagwriter import TagCollector

from gasbim.formats.dxf.marks import FIELD_CODE, MARK_APPID, Tag
from gasbim.formats.dxf.write.earlier import owner_of
from gasbim.formats.dxf.write.records import R12, R2000, Records

_HANDLE = 5
_POINTERS = frozenset({*range(330, 370), 390})
_SINCE_R2000 = frozenset({290, 370, 390})  # a layer's plot flag, lineweights and plot styles
_MARKED_HANDLE = "handle="
_TABLE_COUNT = 70


class Graft:
    """Make it once the earlier annotation has been cleared, and `finish` it last."""

    def __init__(self, file: Records, scratch: Drawing) -> None:
        self.file, self.scratch = file, scratch
        self._version = R12 if file.version <= R12 else max(file.version, R2000)
        self._has_handles = file.version > R12 or bool(file.by_handle)
        self._next_handle = _first_free_handle(file)
        self._handles: dict[str, str] = {}  # from the scratch document's to the file's
        self._entries: dict[str, list[list[Tag]]] = {}
        self._pair_owners()

    def pair(self, entity: DXFEntity, handle: str | None) -> None:
        """The file already has what that entity stands for."""
        if handle:
            self._handles[entity.dxf.handle] = handle

    def handle_for(self, entity: DXFEntity) -> str:
        return self._allotted(entity.dxf.handle)

    def tags(self, entities: Iterable[DXFEntity]) -> list[Tag]:
        collector = TagCollector(self._version, self._has_handles, optional=False)
        for entity in entities:
            entity.export_dxf(collector)
        for code, value in collector.tags:
            if code == _HANDLE:
                self._allotted(value)
        return list(self._translated((tag.code, tag.value) for tag in collector.tags))

    def add_entry(self, table: str, tags: list[Tag]) -> None:
        self._entries.setdefault(table, []).append(tags)

    def add_resources(self) -> None:
        """Those that the file has stay as they are: the user may have recoloured a layer or turned it off."""
        scratch = self.scratch
        for name, table in (
            ("LTYPE", scratch.linetypes),
            ("LAYER", scratch.layers),
            ("STYLE", scratch.styles),
            ("APPID", scratch.appids),
        ):
            present = set(map(self.file.name_of, self.file.within(self.file.tables.get(name))))
            for entry in table:
                if entry.dxf.name.startswith(MARK_APPID) and entry.dxf.name.upper() not in present:
                    self.handle_for(table.head)
                    self.add_entry(name, self.tags([entry]))
        for block in scratch.blocks:
            if block.name.startswith(MARK_APPID) and block.name not in self.file.blocks:
                assert block.block and block.endblk
                self.add_entry("BLOCK_RECORD", self.tags([block.block_record]))
                self.add_to_section("BLOCKS", self.tags([block.block, *block, block.endblk]))

    def add_to_section(self, name: str, tags: Sequence[Tag]) -> None:
        if section := self.file.sections.get(name):
            self.file.insert(section.tail.start, tags)
            return
        later = ("BLOCKS", "ENTITIES", "OBJECTS")
        starts = [self.file.sections[each].head.start for each in later if each in self.file.sections]
        at = min(starts) if starts and name == "TABLES" else self.file.all[-1].start
        self.file.insert(at, [(0, "SECTION"), (2, name), *tags, (0, "ENDSEC")])

    def finish(self) -> None:
        missing: list[Tag] = []
        for name, entries in self._entries.items():
            tags = [tag for entry in entries for tag in entry]
            if table := self.file.tables.get(name):
                self.file.insert(table.tail.start, tags)
                self._raise_count(name, len(entries))
            else:
                missing += [*self._table_head(name, len(entries)), *tags, (0, "ENDTAB")]
        if missing:
            self.add_to_section("TABLES", missing)
        if self._has_handles and (seed := self.file.header.get("$HANDSEED")):
            self.file.replace(seed, f"{self._next_handle:X}")

    def _pair_owners(self) -> None:
        file, scratch = self.file, self.scratch
        for name, table in file.tables.items():
            if ours := _table_head(scratch, name):
                self.pair(ours, file.handle_of(table.head))
        for record in file.within(file.tables.get("BLOCK_RECORD")):
            if file.name_of(record) == "*MODEL_SPACE":
                self.pair(scratch.modelspace().block_record, file.handle_of(record))
        # AutoCAD refuses a layer that has no plot style.
        for record in file.within(file.tables.get("LAYER"))[:1]:
            self.pair(scratch.plotstyles["Normal"], file.value(record, 390))
        for record in file.within(file.sections.get("OBJECTS")):
            if record.kind == "LAYOUT":
                self.pair(scratch.rootdict["ACAD_LAYOUT"], owner_of(file, record))

    def _allotted(self, handle: str) -> str:
        if handle not in self._handles:
            self._handles[handle] = f"{self._next_handle:X}"
            self._next_handle += 1
        return self._handles[handle]

    def _translated(self, tags: Iterable[Tag]) -> Iterator[Tag]:
        too_new = _SINCE_R2000 if self.file.version < R2000 else frozenset()
        for code, value in tags:
            if code in too_new:
                continue
            if code == _HANDLE or code in _POINTERS:
                if value in self._handles:
                    yield code, self._handles[value]
            elif code == FIELD_CODE and value.startswith(_MARKED_HANDLE):
                if self._has_handles:
                    yield code, _MARKED_HANDLE + self._handles[value.removeprefix(_MARKED_HANDLE)]
            else:
                yield code, value

    def _raise_count(self, name: str, added: int) -> None:
        for tag in self.file.tags(self.file.tables[name].head):
            if tag.code == _TABLE_COUNT:
                self.file.replace(tag, min(int(float(tag.value)) + added, 0x7FFF))

    def _table_head(self, name: str, count: int) -> list[Tag]:
        head = _table_head(self.scratch, name)
        modern: list[Tag] = []
        if head and self.file.version > R12:
            modern = [(_HANDLE, self.handle_for(head)), (330, "0"), (100, "AcDbSymbolTable")]
        return [(0, "TABLE"), (2, name), *modern, (_TABLE_COUNT, count)]


def _table_head(scratch: Drawing, name: str) -> DXFEntity | None:
    tables = scratch.linetypes, scratch.layers, scratch.styles, scratch.appids, scratch.block_records
    return next((table.head for table in tables if name == table.TABLE_TYPE), None)


def _first_free_handle(file: Records) -> int:
    """Where nothing was drawn since the last run, its handles serve again, and the file is the same."""
    kept = [0]
    removed: list[int] = []
    for handle, record in file.by_handle.items():
        with suppress(ValueError):
            (removed if file.is_removed(record) else kept).append(int(handle, 16))
    seed = 0
    with suppress(KeyError, ValueError):
        seed = int(file.header["$HANDSEED"].value, 16)
    if removed and min(removed) > max(kept) and seed <= max(removed) + 1:
        return min(removed)
    return max(seed, max(kept + removed) + 1)
