"""The annotation of a plan, step by step."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from gasbim.drafting.placing import bounds
from gasbim.drafting.plan import style
from gasbim.drafting.plan.arranging import arrange
from gasbim.drafting.plan.issues import circle_findings, note_findings
from gasbim.drafting.plan.moves import moves_in
from gasbim.drafting.plan.room import Room
from gasbim.drafting.plan.room_names import room_names
from gasbim.drafting.plan.storeys import Stack, stack_of
from gasbim.drafting.plan.subjects import Subject, node_subjects, section_subjects
from gasbim.drafting.plan.typical import shared_nodes, shared_sizes
from gasbim.drafting.symbols import artworks, symbol_name
from gasbim.model.design import Design
from gasbim.model.findings import Finding
from gasbim.model.language import Locale
from gasbim.model.network import Node
from gasbim.model.parts import Kind
from gasbim.model.sheets import Annotation, Circle, Line, Pen, Shape, TextWidth
from gasbim.model.sketch import Sketch, Symbol

_DOT_MM = 0.45
_RISER_MM = 1.2


def annotate(design: Design, sketch: Sketch, text_width: TextWidth) -> Annotation:
    traces = [trace for sized in design.sections for trace in sized.section.traces_m]
    stack = stack_of(traces, design.network.storeys)
    room = Room(sketch, stack, style.metres_per_mm(sketch, design.settings.sheets.plot_scale), text_width)
    room.add_drawing({ref for node in design.network.nodes.values() for ref in node.refs})
    room.add_pipes(traces)
    subjects = [*shared_sizes(section_subjects(design, stack), design), *_nodes(design, sketch, room)]
    circles = circle_findings(design.findings, room)
    labels = arrange(_keyed(subjects), moves_in(sketch), room)
    issues = note_findings(circles, sketch, design.locale, room, labels)
    names = room_names(design.network, traces, room) if sketch.joined else ()
    marks = (*_failing_pipes(design, room), *_dots(design, room), *issues.marks, *names)
    pens = (*_layer_pens(subjects, stack), *issues.pens)
    return Annotation((*labels, *issues.labels), marks, stack.hidden_layers, room.metres_per_mm, pens)


def mark_findings(
    findings: Iterable[Finding], sketch: Sketch, locale: Locale, text_width: TextWidth
) -> Annotation:
    """For a drawing that could not be sized: only where to look."""
    room = Room(sketch, Stack(), style.metres_per_mm(sketch), text_width)
    room.add_drawing()
    return note_findings(circle_findings(findings, room), sketch, locale, room)


def _nodes(design: Design, sketch: Sketch, room: Room) -> Iterator[Subject]:
    symbols = {symbol.refs: symbol for symbol in sketch.symbols if symbol.outline_m}
    # A model has no symbols or names on its plan, until gasbim draws them.
    for name, subject in shared_nodes(node_subjects(design, with_kinds=sketch.joined), design):
        node, (x, y, z) = design.network.nodes[name], subject.at_m
        half_m = _drawn_half_mm(node, sketch) * room.metres_per_mm
        own = None if sketch.joined else _symbol_of(node, symbols)
        box_m = bounds([(x - half_m, y - half_m), (x + half_m, y + half_m), *(own.outline_m if own else ())])
        subject = replace(subject, box_m=box_m)
        room.add_node(box_m, z, subject, drawn_by_us=half_m > 0)
        yield subject


def _symbol_of(node: Node, symbols: Mapping[tuple[str, ...], Symbol]) -> Symbol | None:
    """A node's refs start with its symbol's, and go on with those of its texts."""
    return next(filter(None, (symbols.get(node.refs[:n]) for n in range(len(node.refs), 0, -1))), None)


def _drawn_half_mm(node: Node, sketch: Sketch) -> float:
    name = symbol_name(node.part)
    if name is None:
        return _DOT_MM
    if not sketch.joined:
        return 0.0
    artwork = artworks()[name]
    reach = (math.hypot(x, y) if artwork.turned else max(abs(x), abs(y)) for x, y in artwork.points)
    return style.SYMBOL_SCALE * max(reach)


def _keyed(subjects: Iterable[Subject]) -> dict[str, Subject]:
    """By place, not by name: names shift when a branch is added."""
    keyed, seen = {}, Counter[str]()
    for subject in subjects:
        key = subject.kind + "".join(f" {value:z.3f}" for value in subject.at_m)
        seen[key] += 1
        keyed[key if seen[key] == 1 else f"{key} #{seen[key]}"] = subject
    return keyed


def _layer_pens(subjects: Iterable[Subject], stack: Stack) -> list[Pen]:
    """A storey's layer has the colour of the sizes."""
    pens = {stack.pen_at(style.SIZES if stack.layers else s.pen, s.at_m[2]) for s in subjects}
    return sorted(pens, key=lambda pen: pen.layer)


def _failing_pipes(design: Design, room: Room) -> Iterator[tuple[Shape, float]]:
    for index, sized in enumerate(design.sections):
        for trace in () if sized.ok else sized.section.traces_m:
            for a, b in pairwise(trace):
                if math.dist(a[:2], b[:2]) > _DOT_MM * room.metres_per_mm:
                    yield Line((a[:2], b[:2]), style.FAILING, sections=(index,)), (a[2] + b[2]) / 2
                elif abs(a[2] - b[2]) > _RISER_MM * room.metres_per_mm:
                    yield Circle(a[:2], _DOT_MM * room.metres_per_mm, style.FAILING), (a[2] + b[2]) / 2


def _dots(design: Design, room: Room) -> Iterator[tuple[Shape, float]]:
    """A junction has no symbol to show where its name belongs."""
    for node in design.network.nodes.values():
        if node.kind is Kind.JUNCTION and (at_m := node.drawn_at_m):
            pen = room.stack.pen_at(style.NODES, at_m[2])
            yield Circle(at_m[:2], _DOT_MM * room.metres_per_mm, pen, filled=True), at_m[2]
