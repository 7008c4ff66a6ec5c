"""What is to be labelled, and where it stands on the drawing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from gasbim.drafting.plan import style, wording
from gasbim.drafting.plan.storeys import Stack
from gasbim.model.design import FAILS, Design, SizedSection
from gasbim.model.geometry import Box, Path, Point, Point2, between, point_along
from gasbim.model.sheets import Pen

_STRAIGHT_M = 0.005
_LEAST_LEG_M = 0.02

Leg = tuple[Point, Point]


@dataclass(frozen=True, slots=True)
class Subject:
    kind: str
    lines: tuple[str, ...]
    pen: Pen
    at_m: Point
    legs: tuple[tuple[Point2, Point2], ...] = ()  # in plan, longest first
    section: int | None = None
    size_line: int | None = None
    beside_size: str = ""
    box_m: Box | None = None  # of a node's symbol
    ok: bool = True


def section_subjects(design: Design, stack: Stack) -> Iterator[Subject]:
    template, locale = wording.label_template(design.settings), design.locale
    size_line = next((n for n, line in enumerate(template) if wording.gives_size(line)), None)
    for index, sized in enumerate(design.sections):
        if sized.pipe is None or sized.section.length_m <= 0 or not any(sized.section.traces_m):
            continue
        at_m, legs = _place(sized, stack)
        own = list(template)
        if not legs and not any("{section}" in line for line in own):
            # Several plumb sections can stand on one point of the plan.
            own[0] = "{section} " + own[0]
        lines = [wording.section_line(line, sized, sized.pipe, locale) for line in own]
        rest = "" if size_line is None else wording.beside_size(own[size_line], sized, sized.pipe, locale)
        if not sized.ok:
            lines.append(locale.text(FAILS))
        yield Subject("size", tuple(lines), style.SIZES, at_m, legs, index, size_line, rest, ok=sized.ok)


def node_subjects(design: Design, *, with_kinds: bool) -> Iterator[tuple[str, Subject]]:
    """Each with its node's name."""
    loads = {load.node.name: load for load in design.loads}
    devices = {device.node.name: device for device in design.devices}
    for name, node in design.network.nodes.items():
        if node.drawn_at_m is None:
            continue
        if load := loads.get(name):
            lines, pen, ok = wording.load_lines(load, design, with_kind=with_kinds), style.PRESSURES, load.ok
        elif device := devices.get(name):
            lines, pen, ok = wording.device_lines(device, design.locale), style.NODES, device.ok
        else:
            lines, pen, ok = (name,), style.NODES, True
        yield name, Subject("node", lines, pen, node.drawn_at_m, ok=ok)


def _place(sized: SizedSection, stack: Stack) -> tuple[Point, tuple[tuple[Point2, Point2], ...]]:
    """The middle of the longest leg in plan, and the legs that show with it."""
    traces = [trace for trace in sized.section.traces_m if trace]
    legs = [leg for trace in traces for leg in _straight_legs(trace) if _plan_length_m(leg) > _LEAST_LEG_M]
    if not legs:
        return point_along(traces[0], 0.5), ()
    legs.sort(key=lambda leg: -round(_plan_length_m(leg), 6))
    at_m = between(*legs[0], 0.5)
    pen = stack.pen_at(style.SIZES, at_m[2])
    shown = (leg for leg in legs if stack.pen_at(style.SIZES, between(*leg, 0.5)[2]) == pen)
    return at_m, tuple((a[:2], b[:2]) for a, b in shown)


def _straight_legs(trace: Path) -> Sequence[Leg]:
    """Lines that continue each other make one leg."""
    legs: list[Leg] = []
    for a, b in pairwise(trace):
        if legs and _continues(legs[-1], b):
            legs[-1] = legs[-1][0], b
        else:
            legs.append((a, b))
    return legs


def _continues(leg: Leg, point: Point) -> bool:
    start, end = leg
    whole_m = math.dist(start, point)
    return (
        whole_m > 0 and math.dist(between(start, point, min(math.dist(*leg) / whole_m, 1)), end) < _STRAIGHT_M
    )


def _plan_length_m(leg: Leg) -> float:
    return math.dist(leg[0][:2], leg[1][:2])
