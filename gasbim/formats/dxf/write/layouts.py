"""Our sheets among the layouts of the user's file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from ezdxf.entities import DXFEntity
from ezdxf.layouts import Paperspace

from gasbim.formats.dxf.marks import Tag
from gasbim.formats.dxf.write.earlier import owner_of, remove_all
from gasbim.formats.dxf.write.graft import Graft
from gasbim.formats.dxf.write.records import APPID_CODE, R2000, Group, Record, Records
from gasbim.formats.dxf.write.sheets import LAYOUT_PREFIX

_ACTIVE_BLOCK = "*PAPER_SPACE"  # its entities are in the ENTITIES section, not in the block
_TAB_ORDER, _ENTRY_NAME, _ENTRY = 71, 3, 350
_PAPER_CODES = frozenset({4, 44, 45, 10, 20, 11, 21})  # the paper's name and size, and the limits


@dataclass(frozen=True, slots=True)
class Layout:
    record: Record
    name: str
    block_record: Record
    block: Group


def takes_layouts(file: Records) -> bool:
    """Readers rebuild a list of layouts that lacks its first two, but not once it has grown."""
    layouts = list(_layouts(file)) if file.version >= R2000 else []
    owners = {owner_of(file, layout.record) for layout in layouts}
    dictionary = file.by_handle.get(owners.pop()) if len(owners) == 1 else None
    listed = {tag.value.strip().upper() for tag in file.tags(dictionary)} if dictionary else set()
    names = {layout.name for layout in layouts if file.handle_of(layout.record) in listed}
    return "MODEL" in names & listed and len(names) > 1


def our_layouts(file: Records, papers: Mapping[str, str]) -> dict[int, Layout]:
    """By sheet number: the layout that held it, which the user may have renamed, or else that of its name."""
    layouts = list(_layouts(file))
    numbers = {handle: number for number, handle in papers.items() if number.isdecimal()}
    named = {m[1]: each for each in layouts if (m := re.fullmatch(LAYOUT_PREFIX + r"([1-9]\d*)", each.name))}
    held = {numbers[h]: each for each in layouts if (h := file.handle_of(each.block_record)) in numbers}
    free = {number: each for number, each in named.items() if each not in held.values()}
    return {int(number): layout for number, layout in (free | held).items()}


def remove_spare(file: Records, ours: Mapping[int, Layout], sheets: int) -> None:
    """A layout that no sheet needs now goes, unless the user has drawn in it or left it open."""
    for number, layout in ours.items():
        left = [record for record in file.within(layout.block) if not file.is_removed(record)]
        is_empty = len(left) <= 1 and all(record.kind == "VIEWPORT" for record in left)
        if number > sheets and is_empty and file.name_of(layout.block.head) != _ACTIVE_BLOCK:
            remove_all(file, [layout.record, layout.block_record, *layout.block, *left])
            if dictionary := file.by_handle.get(owner_of(file, layout.record)):
                tags, handle = file.tags(dictionary), file.handle_of(layout.record)
                for place, tag in enumerate(tags):
                    if tag.code == _ENTRY and tag.value.strip().upper() == handle:
                        file.cut(tags[place - 1 : place + 1])


class Papers:
    """The layouts take their handles before any entity does, since they outlast the entities."""

    def __init__(self, graft: Graft, drawn: Sequence[Paperspace], ours: Mapping[int, Layout]) -> None:
        self._graft, self._file, self._drawn, self._ours = graft, graft.file, drawn, ours
        present = list(_layouts(self._file))
        self._names = {layout.name for layout in present}
        orders = (int(self._file.value(layout.record, _TAB_ORDER) or 0) for layout in present)
        self._tab_orders = count(max(orders, default=0) + 1)
        names = (f"*Paper_Space{number}" for number in count())
        self._block_names = (name for name in names if name.upper() not in self._file.blocks)
        for number, layout in enumerate(drawn, 1):
            if number in ours:
                graft.pair(layout.block_record, self._file.handle_of(ours[number].block_record))
            else:
                for entity in (layout.block_record, layout.dxf_layout, *_ends(layout), *layout.viewports()):
                    graft.handle_for(entity)

    def add(self) -> None:
        for number, layout in enumerate(self._drawn, 1):
            if number in self._ours:
                self._refill(self._ours[number], layout)
            else:
                self._create(layout)

    def _refill(self, present: Layout, layout: Paperspace) -> None:
        file, graft = self._file, self._graft
        tags = graft.tags(entity for entity in layout if entity.dxftype() != "VIEWPORT")
        if file.name_of(present.block.head) == _ACTIVE_BLOCK:
            graft.add_to_section("ENTITIES", tags)
        else:
            file.insert(present.block.tail.start, tags)
        graft.pair(layout.dxf_layout, file.handle_of(present.record))
        paper = {code: value for code, value in graft.tags([layout.dxf_layout]) if code in _PAPER_CODES}
        old = [tag for tag in file.tags(present.record) if tag.code in paper]
        if any(abs(float(tag.value) - paper[tag.code]) > 1 for tag in old if tag.code in (44, 45)):
            for tag in old:
                file.replace(tag, paper[tag.code])

    def _create(self, layout: Paperspace) -> None:
        graft, name = self._graft, layout.name
        while name in self._names:
            name += "+"
        layout.dxf.name, layout.dxf.taborder = name, next(self._tab_orders)
        begin, end = _ends(layout)
        layout.block_record.dxf.name = begin.dxf.name = next(self._block_names)
        graft.add_entry("BLOCK_RECORD", graft.tags([layout.block_record]))
        graft.add_to_section("BLOCKS", graft.tags([begin, *layout, end]))
        graft.add_to_section("OBJECTS", graft.tags([layout.dxf_layout]))
        dictionary = self._file.by_handle[graft.handle_for(graft.scratch.rootdict["ACAD_LAYOUT"])]
        at = next(
            (tag.start for tag in self._file.tags(dictionary) if tag.code == APPID_CODE), dictionary.end
        )
        entry: list[Tag] = [(_ENTRY_NAME, name), (_ENTRY, graft.handle_for(layout.dxf_layout))]
        self._file.insert(at, entry)


def _ends(layout: Paperspace) -> tuple[DXFEntity, DXFEntity]:
    begin, end = layout.block_record.block, layout.block_record.endblk
    assert begin and end
    return begin, end


def _layouts(file: Records) -> Iterator[Layout]:
    for record in file.within(file.sections.get("OBJECTS")):
        if record.kind == "LAYOUT":
            # The plot settings come first, with a name of their own.
            last = {tag.code: tag.value.strip().upper() for tag in file.tags(record)}
            block_record = file.by_handle.get(last.get(330, ""))
            if block_record and (block := file.blocks.get(file.name_of(block_record))):
                yield Layout(record, last.get(1, ""), block_record, block)
