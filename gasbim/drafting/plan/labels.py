"""The annotation of a plan, step by step."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from gasbim.drafting.plan import style
from gasbim.drafting.plan.issues import circle_findings, note_findings
from gasbim.drafting.plan.moves import Moves, keep_move, moves_in
from gasbim.drafting.plan.placer import Spot
from gasbim.drafting.plan.room import Room
from gasbim.drafting.plan.storeys import Stack, stack_of
from gasbim.drafting.plan.subjects import Subject, node_subjects, section_subjects
from gasbim.drafting.symbols import artworks, symbol_name
from gasbim.model.design import Design
from gasbim.model.findings import Finding
from gasbim.model.language import Locale
from gasbim.model.network import Node
from gasbim.model.parts import Kind
from gasbim.model.sheets import Annotation, Circle, Label, Line, Shape, TextWidth
from gasbim.model.sketch import Sketch, Symbol

_DOT_MM = 0.45
_RISER_MM = 1.2
_LARGEST_CLEARANCE_MM = 10


def annotate(design: Design, sketch: Sketch, text_width: TextWidth) -> Annotation:
    traces = [trace for sized in design.sections for trace in sized.section.traces_m]
    stack = stack_of(traces, design.network.storeys)
    room = Room(stack, style.metres_per_mm(sketch, design.settings.sheets.plot_scale), text_width)
    room.add_drawing(sketch, {ref for node in design.network.nodes.values() for ref in node.refs})
    room.add_pipes(traces)
    subjects = [*section_subjects(design, stack), *_nodes(design, sketch, room)]
    circles = circle_findings(design.findings, room)
    labels = _labels(_keyed(subjects), moves_in(sketch), room)
    issues = note_findings(circles, sketch, design.locale, room, labels)
    marks = (*_failing_pipes(design, room), *_dots(design, room), *issues.marks)
    pens = {pen.layer: pen for s in reversed(subjects) for pen in [stack.pen_at(s.pen, s.at_m[2])]}
    own_pens = (*(pens[layer] for layer in sorted(pens)), *issues.pens)
    return Annotation((*labels, *issues.labels), marks, stack.hidden_layers, room.metres_per_mm, own_pens)


def mark_findings(
    findings: Iterable[Finding], sketch: Sketch, locale: Locale, text_width: TextWidth
) -> Annotation:
    """For a drawing that could not be sized: only where to look."""
    room = Room(Stack(), style.metres_per_mm(sketch), text_width)
    room.add_drawing(sketch)
    return note_findings(circle_findings(findings, room), sketch, locale, room)


def _nodes(design: Design, sketch: Sketch, room: Room) -> Iterator[Subject]:
    symbols = {symbol.refs[-1]: symbol for symbol in sketch.symbols if symbol.refs}
    # A model has no symbols or names on its plan, until gasbim draws them.
    for name, subject in node_subjects(design, with_kinds=sketch.joined):
        node = design.network.nodes[name]
        own = [symbols[ref] for ref in node.refs if ref in symbols]
        radius_mm = min(_radius_m(own) / room.metres_per_mm, _LARGEST_CLEARANCE_MM)
        if half_mm := _drawn_half_mm(node, sketch):
            room.add_square(subject.at_m, half_mm)
        yield replace(subject, clearance_m=max(radius_mm, half_mm) * room.metres_per_mm)


def _radius_m(symbols: Iterable[Symbol]) -> float:
    """Half the lesser side, near enough: a label may start there, if it is free."""
    outlines = (tuple(zip(*symbol.outline_m, strict=True)) for symbol in symbols if symbol.outline_m)
    return max((min(max(xs) - min(xs), max(ys) - min(ys)) / 2 for xs, ys in outlines), default=0.0)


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


def _labels(subjects: Mapping[str, Subject], moves: Moves, room: Room) -> list[Label]:
    """The user's moves go first. Then whatever fits with no leader, so that no leader takes its place."""
    labels = {
        key: keep_move(_label(key, subject, Spot((0.0, 0.0)), room), moves[key], room)
        for key, subject in subjects.items()
        if key in moves
    }
    for key in sorted(
        (key for key in subjects if key not in labels), key=lambda key: _freedom(subjects[key])
    ):
        subject, placer = subjects[key], room.placer_at(subjects[key].at_m[2])
        size = placer.size_of(subject.lines)
        if subject.legs:
            spot = placer.along(size, subject.legs)
        else:
            spot = (
                placer.beside(size, subject.at_m[:2], subject.clearance_m) if subject.kind == "node" else None
            )
        if spot:
            labels[key] = _label(key, subject, spot, room)
    for key, subject in subjects.items():
        if key not in labels:
            placer = room.placer_at(subject.at_m[2])
            labels[key] = _label(
                key, subject, placer.led(placer.size_of(subject.lines), subject.anchors), room
            )
    return [labels[key] for key in subjects]


def _freedom(subject: Subject) -> tuple[int, float]:
    """Sizes before names, and short pipes before long ones, which have more places to choose from."""
    if subject.section is None:
        return 1, -len(subject.lines)
    return 0, round(math.dist(*subject.legs[0]), 6) if subject.legs else 0.0


def _label(key: str, subject: Subject, spot: Spot, room: Room) -> Label:
    pen = room.stack.pen_at(
        subject.pen if subject.ok else replace(subject.pen, colour=style.RED), subject.at_m[2]
    )
    texts = list(room.everywhere.texts(spot, [(line, pen) for line in subject.lines]))
    leader = Line(spot.leader, pen) if spot.leader else None
    if subject.section is None or subject.size_line is None:
        return Label(key, tuple(texts), subject.at_m, leader)
    texts.insert(0, texts.pop(subject.size_line))
    return Label(key, tuple(texts), subject.at_m, leader, subject.section, subject.beside_size)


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
