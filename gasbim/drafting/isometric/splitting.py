"""Which sections go on which sheet: the common pipes, each distinct dwelling, parts of what is too large."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from gasbim.drafting.isometric.subject import Piece, Subject
from gasbim.drafting.isometric.twins import merge_twins
from gasbim.model.parts import Kind

_RUNS_PER_SECTION = 4  # so many bends take the room of one labelled section
_REMNANT = 0.3  # of a sheetful: less is not worth a sheet
_SLACK = 1.15  # a tree seldom falls into equal parts


def split(subject: Subject) -> list[Piece]:
    """The common installations first, then the dwellings."""
    pieces = [piece for sections in _systems(subject) for piece in _common_and_dwellings(subject, sections)]
    common = [piece for piece in pieces if not piece.installations]
    return common + merge_twins(subject, [piece for piece in pieces if piece.installations])


def _systems(subject: Subject) -> list[list[int]]:
    """The sections that hang from each source."""
    source_of: dict[str, str] = {}
    systems = defaultdict(list)
    for index, section in enumerate(subject.sections):
        source = source_of.setdefault(section.start, section.start)
        source_of.setdefault(section.end, source)
        systems[source].append(index)
    return list(systems.values())


def _common_and_dwellings(subject: Subject, indices: Sequence[int]) -> Iterator[Piece]:
    installations = subject.design.installations
    loads = [load for i in indices if (load := subject.loads.get(subject.sections[i].end))]
    served = {load.installation for load in loads}
    drawn = {load.installation for load in loads if load.node.kind is Kind.APPLIANCE}
    if len(served) == len(drawn) == 1:
        yield Piece((tuple(indices),), (installations[drawn.pop()],), is_whole=True)
        return
    source = subject.sections[indices[0]].start
    meter_of: dict[str, str | None] = {source: None}
    groups = defaultdict(list)
    for index in indices:
        section = subject.sections[index]
        meter = (
            section.start if section.start in drawn and section.start != source else meter_of[section.start]
        )
        meter_of.setdefault(section.end, meter)
        groups[meter].append(index)
    for meter, group in groups.items():
        yield Piece((tuple(group),), (installations[meter],) if meter else ())


def bulk(subject: Subject, piece: Piece) -> float:
    """Roughly the room that it needs, counted in sections."""
    return sum(_bulk(subject, index) for index in piece.sections)


def _bulk(subject: Subject, index: int) -> float:
    return max(1.0, len(subject.runs[index]) / _RUNS_PER_SECTION)


def divide(subject: Subject, piece: Piece, most_bulk: float) -> list[Piece]:
    """Connected parts of about the same size. Two at least, given two sections and too much bulk."""
    total = bulk(subject, piece)
    if total <= most_bulk:
        return [piece]
    limit = min(most_bulk, total / math.ceil(total / most_bulk) * _SLACK)
    parts = sorted(sorted(part) for part in _parts(subject, piece.sections, limit))
    if len(parts) > 2 and len(parts[0]) < limit * _REMNANT:
        parts = _without_remnant(subject, piece.sections, parts)
    return [
        replace(piece, copies=tuple(tuple(copy[k] for k in part) for copy in piece.copies)) for part in parts
    ]


def _without_remnant(subject: Subject, indices: Sequence[int], parts: list[list[int]]) -> list[list[int]]:
    """What is left over at the root joins the smallest part that hangs from it."""
    remnant, *others = parts
    sections = [subject.sections[indices[position]] for position in remnant]
    nodes = {sections[0].start, *(section.end for section in sections)}
    hanging = [part for part in others if subject.sections[indices[part[0]]].start in nodes]
    host = min(hanging, key=len)
    return [sorted(remnant + host), *(part for part in others if part is not host)]


_Bundle = tuple[float, list[int]]  # a branch's bulk, and its positions in the piece


def _parts(subject: Subject, indices: Sequence[int], limit: float) -> Iterator[list[int]]:
    """From the far ends back, cutting off branches whenever those at a node outgrow the limit."""
    root = subject.sections[indices[0]].start
    feeder = subject.feeders(indices)
    hanging: defaultdict[Hashable, list[_Bundle]] = defaultdict(list)
    for position in reversed(range(len(indices))):
        section, own = subject.sections[indices[position]], _bulk(subject, indices[position])
        bundles = hanging.pop(section.end, []) if feeder[section.end] == indices[position] else []
        yield from _shed(bundles, limit - own, limit)
        members = [position, *(k for _, found in bundles for k in found)]
        hanging[section.start].append((own + sum(size for size, _ in bundles), members))
    yield from _shed(hanging[root], 0.0, limit)


def _shed(bundles: list[_Bundle], room: float, limit: float) -> Iterator[list[int]]:
    """Takes the largest bundles out of the list, a sheetful at a time, until the rest fit the room."""
    bundles.sort(key=lambda bundle: bundle[0])
    total = sum(size for size, _ in bundles)
    while bundles and total > room - 1e-9:
        size, part = bundles.pop()
        while bundles and total - size > room - 1e-9 and size + bundles[-1][0] <= limit:
            more, members = bundles.pop()
            size, part = size + more, part + members
        total -= size
        yield part
