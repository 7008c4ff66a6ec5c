"""Identical dwellings, which the report gives once: by the one that has the least pressure to spare."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

from gasbim.model.alike import kinds
from gasbim.model.design import Design, Device, Load

_LEAST_SECTIONS = 3  # fewer take no more room than the heading that would stand for them


@dataclass(frozen=True, slots=True)
class Copy:
    """The sections of one installation in one stage, and the points of use that they feed."""

    installation: str
    sections: tuple[int, ...]
    loads: tuple[Load, ...]

    @property
    def worst(self) -> Load:
        return min(self.loads, key=lambda load: load.margin_mbar)


@dataclass(frozen=True, slots=True)
class Repeat:
    copies: tuple[Copy, ...]  # in the network's order, each with its sections in the same order
    shown: Copy

    @property
    def others(self) -> list[Copy]:
        return [copy for copy in self.copies if copy is not self.shown]

    def alike(self, position: int) -> tuple[int, ...]:
        return tuple(copy.sections[position] for copy in (self.shown, *self.others))


def repeats(design: Design) -> list[Repeat]:
    """Whatever fails is never among them, so it keeps its own rows."""
    loads = {load.node.name: load for load in design.loads}
    devices = {device.node.name: device for device in design.devices}
    described = (
        (copy, tuple(_looks(design, copy, devices)), list(_lengths_m(design, copy)))
        for copy in _copies(design, loads, devices)
    )
    return [
        Repeat(tuple(copies), min(copies, key=lambda copy: copy.worst.margin_mbar))
        for copies in kinds(described)
        if len(copies) > 1
    ]


def _copies(design: Design, loads: dict[str, Load], devices: dict[str, Device]) -> Iterator[Copy]:
    members: dict[tuple[str, str], list[int]] = defaultdict(list)
    for at, sized in enumerate(design.sections):
        if sized.installation:
            members[sized.installation, sized.stage].append(at)
    for (installation, _), indices in members.items():
        sections = [design.sections[at] for at in indices]
        ends = dict.fromkeys(sized.section.end for sized in sections)
        fed = tuple(loads[end] for end in ends if end in loads)
        judged: Sequence[Load | Device] = (*fed, *(devices[end] for end in ends if end in devices))
        is_sound = all(sized.ok for sized in sections) and all(one.ok for one in judged)
        if fed and is_sound and len(indices) >= _LEAST_SECTIONS:
            yield Copy(installation, tuple(indices), fed)


def _looks(design: Design, copy: Copy, devices: dict[str, Device]) -> Iterator[Hashable]:
    stage = design.stages[design.sections[copy.sections[0]].stage]
    yield stage.set_mbar, stage.design_mbar, stage.max_drop_mbar
    yield tuple((load.type, round(load.flow_m3h, 6), round(load.min_pressure_mbar, 6)) for load in copy.loads)
    numbers: dict[str, int] = {}
    for sized in (design.sections[at] for at in copy.sections):
        section = sized.section
        for name in (section.start, section.end):
            device = devices.get(name)
            yield numbers.setdefault(name, len(numbers)), design.network.nodes[name].kind
            yield device and device.model
        yield sized.pipe, round(sized.flow_m3h, 6), frozenset(sized.fittings.items())
        yield bool(section.size), section.equivalent_length_m


def _lengths_m(design: Design, copy: Copy) -> Iterator[float]:
    for at in copy.sections:
        section = design.sections[at].section
        yield from (section.length_m, section.rise_m)
