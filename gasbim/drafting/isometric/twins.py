"""Dwellings that can share a sheet: the same shape, lengths, sizes and loads, and the same verdicts."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

from gasbim.drafting.isometric.subject import Piece, Subject
from gasbim.drafting.symbols import symbol_name
from gasbim.model.alike import kinds

_NUDGE = 1e-6  # keeps 0.125 and 0.12499999 together


def merge_twins(subject: Subject, dwellings: Sequence[Piece]) -> list[Piece]:
    """Each kind once, with the dwelling that has the least pressure to spare as its first copy."""
    numbers: dict[Hashable, int] = {}
    ordered = (replace(p, copies=(_canonical_order(subject, p.sections, numbers),)) for p in dwellings)
    merged = []
    for twins in kinds(
        (
            piece,
            _signature(subject, piece.sections),
            [m for k in piece.sections for m in _lengths_m(subject, k)],
        )
        for piece in ordered
    ):
        twins.sort(key=lambda piece: _margin_mbar(subject, piece))
        # Back to the order of the first, so that its table reads like the report's.
        positions = sorted(range(len(twins[0].sections)), key=twins[0].sections.__getitem__)
        copies = tuple(tuple(twin.sections[k] for k in positions) for twin in twins)
        merged.append(Piece(copies, tuple(twin.installations[0] for twin in twins), twins[0].is_whole))
    return merged


def _margin_mbar(subject: Subject, piece: Piece) -> float:
    return round(min(subject.loads[name].margin_mbar for name in piece.installations[0].loads), 6)


def _canonical_order(
    subject: Subject, indices: Sequence[int], numbers: dict[Hashable, int]
) -> tuple[int, ...]:
    """An order that does not depend on how the branches were listed. `numbers` names each branch met."""
    feeder = subject.feeders(indices)
    below: defaultdict[int, list[tuple[int, tuple[float, ...], int]]] = defaultdict(list)
    for index in reversed(indices):
        branch = _looks(subject, index), tuple(sorted(number for number, *_ in below[index]))
        rank = numbers.setdefault(branch, len(numbers)), _rounded(_lengths_m(subject, index)), index
        below[feeder[subject.sections[index].start]].append(rank)
    order = [index for *_, index in sorted(below[-1])]
    for index in order:
        order += (child for *_, child in sorted(below[index]))
    return tuple(order)


def _signature(subject: Subject, order: Sequence[int]) -> Hashable:
    root = subject.sections[order[0]].start
    numbers, inside = {root: 0}, set(order)
    rows = []
    for index in order:
        section = subject.sections[index]
        ends = [numbers.setdefault(name, len(numbers)) for name in (section.start, section.end)]
        # One that feeds something on another sheet is like no other.
        onward = tuple(other for other in subject.meeting[section.end] if other not in inside)
        rows.append((*ends, onward, _looks(subject, index)))
    return _node_looks(subject, root), subject.home(root) in inside, tuple(rows)


def _looks(subject: Subject, index: int) -> Hashable:
    section, sized = subject.sections[index], subject.design.sections[index]
    return (
        _rounded((sized.flow_m3h, section.equivalent_length_m or 0.0)),
        frozenset(sized.fittings.items()),
        tuple(run.is_curve for run in subject.runs[index]),
        sized.pipe,
        sized.ok,
        subject.reducer(index),
        subject.stage_mbar(index),
        _node_looks(subject, section.end),
    )


def _lengths_m(subject: Subject, index: int) -> tuple[float, ...]:
    section = subject.sections[index]
    return section.length_m, section.rise_m, *(part for run in subject.runs[index] for part in run.chord)


def _node_looks(subject: Subject, name: str) -> Hashable:
    part = subject.nodes[name].part
    load, device, storage = subject.loads.get(name), subject.devices.get(name), subject.storage.get(name)
    installation = subject.design.installations.get(name)
    return (
        symbol_name(part),
        load and (load.type, _rounded((load.power_kw, load.min_pressure_mbar)), load.assumed, load.ok),
        device and (device.model, device.ok),
        storage and (storage.cylinders_in_service, storage.content_kg, storage.volume_m3, storage.tanks),
        installation and installation.use,
    )


def _rounded(figures: Sequence[float]) -> tuple[float, ...]:
    """To the last digit that a sheet prints."""
    return tuple(round(figure + _NUDGE, 2) for figure in figures)
