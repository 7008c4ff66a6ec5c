"""The installer's part of a plan."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise

from ezdxf.math import Vec3
from shapely import LineString

from gasbim.model.geometry import Path, Point
from gasbim.model.parts import Kind, Part
from samples.descriptions.building import Storey
from samples.descriptions.installation import Item, Sample
from samples.dxf.architecture import SPANISH
from samples.dxf.canvas import ARTWORK, Canvas

Leg = tuple[Vec3, Vec3]


def draw_gas(canvas: Canvas, sample: Sample, storey: Storey, true_z: bool) -> None:
    """Without true Z, a vertical leg is a note at its place, and a riser is a tagged symbol."""

    def shown(point: Vec3) -> Vec3:
        return point if true_z else Vec3(point.vec2)

    items = [item for item in sample.items if sample.storey_at(item.at_m[2]) is storey]
    risers = [
        pipe for pipe in sample.pipes_m if sample.storey_at(pipe[0][2]) != sample.storey_at(pipe[-1][2])
    ]
    pipes = [p for p in sample.pipes_m if p not in risers and sample.storey_at(p[0][2]) is storey]
    legs = [(Vec3(a), Vec3(b)) for pipe in pipes for a, b in pairwise(pipe)]
    for line in (line for pipe in pipes for line in _between_symbols(pipe, items)):
        points = [point for point, _ in groupby(map(shown, line))]
        canvas.polyline(points, "I-GAS")
        canvas.take(LineString([point.xyz for point in points]).buffer(0.04))
    inserts = [
        canvas.insert(_block(item), shown(Vec3(item.at_m)), _flow_deg(item.at_m, legs), "I-APARATOS")
        for item in items
    ]
    for number, riser in enumerate(risers, 1):
        canvas.describe(canvas.insert("MONTANTE", riser[0][:2], 0, "I-APARATOS"), {"NOMBRE": f"M{number}"})
    for start, end in legs:
        if start.z != end.z and not true_z:
            way = "sube" if end.z > start.z else "baja"
            canvas.note(f"{way} {SPANISH.number(abs(end.z - start.z))} m", (start.x, start.y))
    for item, insert in zip(items, inserts, strict=True):
        if attributes := _attributes(item.part):
            canvas.describe(insert, attributes)


def _block(item: Item) -> str:
    return str(item.part.label).upper()


def _is_on(point: Point, leg: Leg) -> bool:
    start, end = leg
    return math.isclose(start.distance(point) + end.distance(point), start.distance(end))


def _flow_deg(point: Point, legs: list[Leg]) -> float:
    start, end = next(leg for leg in legs if _is_on(point, leg))
    return round(float((end - start).angle_deg), 6)


def _between_symbols(pipe: Path, items: list[Item]) -> Iterator[list[Vec3]]:
    """The pipe's lines, which stop at each symbol's edge."""
    line = [Vec3(pipe[0])]
    for start, end in pairwise(Vec3.list(pipe)):
        along = (end - start).normalize()
        met = [item for item in items if _is_on(item.at_m, (start, end)) and "reach" in ARTWORK[_block(item)]]
        for item in sorted(met, key=lambda item: start.distance(item.at_m)):
            middle, half = Vec3(item.at_m), along * ARTWORK[_block(item)]["reach"]
            if not middle.isclose(pipe[0]):
                yield [*line, middle - half]
            if middle.isclose(pipe[-1]):
                return
            line = [middle + half]
        line.append(end)
    yield line


def _pressure(mbar: float) -> str:
    return SPANISH.say("", "{bar} bar" if mbar >= 1000 else "{mbar} mbar", bar=mbar / 1000, mbar=float(mbar))


def _attributes(part: Part) -> dict[str, str]:
    attributes = {}
    if part.kind not in (Kind.VALVE, Kind.REGULATOR, Kind.METER):
        attributes["NOMBRE"] = str(part.label)
    if part.power_kw:
        attributes["POTENCIA"] = f"{SPANISH.number(part.power_kw, 1)} kW"
    if mbar := part.pressure_mbar or part.outlet_mbar:
        attributes["PRESION"] = _pressure(mbar)
    return attributes
