"""A model has no plan to annotate, so gasbim draws one for each storey: walls, pipes, symbols and labels."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import pairwise

import shapely

from gasbim.drafting.placing import bounds, text_outline
from gasbim.drafting.plan import style
from gasbim.drafting.plan.storeys import storey_at
from gasbim.drafting.symbols import artworks, symbol_name
from gasbim.model.building import Storey
from gasbim.model.design import Design
from gasbim.model.geometry import Point, Point2
from gasbim.model.network import Network, Node, Section
from gasbim.model.sheets import Annotation, Circle, Insert, Line, Shape, Text, TextWidth

Walls = Mapping[Storey, Sequence[Sequence[Point2]]]

_GAP_MM = 25
_TITLE_MM = 5
_RISER_MM = 0.7
_PLUMB_M = 0.001


@dataclass
class _Plan:
    storey: Storey
    walls: list[Shape] = field(default_factory=list)
    gas: list[Shape] = field(default_factory=list)


def storey_plans(annotation: Annotation, design: Design, walls: Walls, text_width: TextWidth) -> Annotation:
    """The storeys that have gas, in a row. The lowest keeps the model's coordinates."""
    storeys = design.network.storeys or tuple(sorted(walls, key=lambda s: s.level_m)) or (Storey("", 0.0),)
    plans = [_Plan(storey) for storey in storeys]
    for storey, rings in walls.items():
        outlines = (Line(tuple(ring), style.WALLS, closed=True) for ring in rings)
        plans[storey_at(storeys, storey.level_m)].walls += outlines
    for shape, low_m, high_m in _gas(annotation, design):
        for plan in plans[storey_at(storeys, low_m) : storey_at(storeys, high_m) + 1]:
            plan.gas.append(shape)
    shapes = _in_a_row([plan for plan in plans if plan.gas], design, annotation.metres_per_mm, text_width)
    marks = tuple((shape, 0.0) for shape in shapes)
    return Annotation(marks=marks, metres_per_mm=annotation.metres_per_mm, pens=annotation.pens)


def corners_of(annotation: Annotation, text_width: TextWidth) -> Iterator[Point2]:
    """Points whose bounds are the annotation's."""
    return (point for shape, _ in _shapes(annotation) for point in _points(shape, text_width))


def _shapes(annotation: Annotation) -> Iterator[tuple[Shape, float]]:
    yield from annotation.marks
    for label in annotation.labels:
        shapes: Sequence[Shape] = (*label.texts, label.leader) if label.leader else label.texts
        yield from ((shape, label.anchor_m[2]) for shape in shapes)


def _gas(annotation: Annotation, design: Design) -> Iterator[tuple[Shape, float, float]]:
    """Each shape, with the heights between which it shows."""
    network, metres_per_mm = design.network, annotation.metres_per_mm
    covers: dict[str, shapely.Geometry] = {}
    for node, insert in _inserts(network, metres_per_mm):
        artwork, z_m = artworks()[insert.symbol], (node.drawn_at_m or (0.0, 0.0, 0.0))[2]
        covers[node.name] = shapely.MultiPoint([*map(insert.place, artwork.points)]).convex_hull
        yield from ((insert.drawn(shape), z_m, z_m) for shape in artwork.shapes)
    for section in network.sections:
        ends = [covers[name] for name in (section.start, section.end) if name in covers]
        for a, b in _legs(section):
            low_m, high_m = sorted((a[2], b[2]))
            if _is_level(a, b):
                yield from ((line, low_m, high_m) for line in _outside(a, b, ends))
            elif high_m > low_m and not any(shapely.contains_xy(ends, *a[:2])):
                yield Circle(a[:2], _RISER_MM * metres_per_mm, style.PIPES), low_m, high_m
    yield from ((shape, z_m, z_m) for shape, z_m in _shapes(annotation))


def _inserts(network: Network, metres_per_mm: float) -> Iterator[tuple[Node, Insert]]:
    headings_deg: dict[str, float] = {}
    for section in network.sections:
        for a, b in (leg for leg in _legs(section) if _is_level(*leg)):
            headings_deg[section.end] = math.degrees(math.atan2(b[1] - a[1], b[0] - a[0]))
            headings_deg.setdefault(section.start, headings_deg[section.end])
    for node in network.nodes.values():
        if (at_m := node.drawn_at_m) and (name := symbol_name(node.part)):
            angle_deg = headings_deg.get(node.name, 0.0) if artworks()[name].turned else 0.0
            yield node, Insert(name, at_m[:2], style.SYMBOLS, angle_deg, style.SYMBOL_SCALE * metres_per_mm)


def _legs(section: Section) -> Iterator[tuple[Point, Point]]:
    return (leg for trace in section.traces_m for leg in pairwise(trace))


def _is_level(a: Point, b: Point) -> bool:
    return math.dist(a[:2], b[:2]) > _PLUMB_M


def _outside(a: Point, b: Point, covers: Sequence[shapely.Geometry]) -> Iterator[Line]:
    """A pipe stops at the edge of a symbol."""
    rest = reduce(shapely.difference, covers, shapely.LineString([a[:2], b[:2]]))
    return (Line(tuple(part.coords), style.PIPES) for part in shapely.get_parts(rest) if not part.is_empty)


def _in_a_row(
    plans: Sequence[_Plan], design: Design, metres_per_mm: float, text_width: TextWidth
) -> Iterator[Shape]:
    boxes = [
        bounds(p for shape in plan.walls + plan.gas for p in _points(shape, text_width)) for plan in plans
    ]
    gap_m, height_m = _GAP_MM * metres_per_mm, _TITLE_MM * metres_per_mm
    baseline_m = min((box[1] for box in boxes), default=0.0) - 3 * height_m
    next_left_m = boxes[0][0] if boxes else 0.0
    for plan, (left, _, right, _) in zip(plans, boxes, strict=True):
        title = Text(_title(plan.storey, design, metres_per_mm), (left, baseline_m), height_m, style.TITLES)
        shift = Insert("", (next_left_m - left, 0.0), style.TITLES)
        yield from (replace(shift.drawn(shape), pen=shape.pen) for shape in (*plan.walls, *plan.gas, title))
        next_left_m += max(right - left, text_width(title.text) * height_m) + gap_m


def _title(storey: Storey, design: Design, metres_per_mm: float) -> str:
    locale, scale = design.locale, f"1:{1000 * metres_per_mm:g}"
    if not storey.name:
        return locale.say("Gas plan, {scale}", "Planta de gas, {scale}", scale=scale)
    level = f"{storey.level_m:+z.2f}".replace(".", locale.decimal_mark)
    return f"{storey.name} ({level} m), {scale}"


def _points(shape: Shape, text_width: TextWidth) -> Sequence[Point2]:
    if isinstance(shape, Text):
        return text_outline(shape, text_width)
    if isinstance(shape, Line):
        return shape.points
    (x, y), radius = shape.centre, shape.radius
    return (x - radius, y - radius), (x + radius, y + radius)
