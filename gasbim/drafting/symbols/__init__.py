"""The symbols of sheets, plans and the template, in millimetres of paper about their node."""

import cmath
import math
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Any

from gasbim.drafting.placing import Outline, bounds, hull
from gasbim.model.geometry import Point2
from gasbim.model.language import Message, say
from gasbim.model.parts import ApplianceType, Fitting, Kind, Part
from gasbim.model.sheets import Circle, Line, Pen

SYMBOL_PEN = Pen("GASBIM-ISO-SYMBOLS", width_mm=0.25)
CLOSED_VALVE = "valve_closed"
REDUCER = Fitting.REDUCER.value
CONTINUATION = "continuation"
_AIR_MM = 0.2

_TITLES = {
    **{term.value: say("{term}", "{term}", term=term) for term in (*Kind, *ApplianceType, Fitting.REDUCER)},
    CLOSED_VALVE: say("{valve}, closed", "{valve} cerrada", valve=Kind.VALVE),
    CONTINUATION: say("continuation", "continuación"),
}


@dataclass(frozen=True, slots=True)
class Artwork:
    title: Message
    shapes: tuple[Line | Circle, ...]
    turned: bool  # it lies along its pipe, with the gas going to +x; the others stay upright
    points: tuple[Point2, ...]  # their convex hull is its outline


@cache
def artworks() -> Mapping[str, Artwork]:
    """By name: a Kind's or an ApplianceType's value, or one of this module's constants."""
    tables = tomllib.loads(files(__name__).joinpath("artwork.toml").read_text(encoding="utf-8"))
    found = {}
    for name, table in tables.items():
        shapes = tuple(_shapes(table))
        points = tuple(point for shape in shapes for point in _points(shape))
        found[name] = Artwork(_TITLES[name], shapes, table.get("turned", False), points)
    return found


def symbol_name(part: Part) -> str | None:
    """None for a junction, which has no symbol."""
    if part.kind is Kind.APPLIANCE:
        return (part.type or ApplianceType.OTHER).value
    if part.kind is Kind.VALVE and part.closed:
        return CLOSED_VALVE
    return None if part.kind in (None, Kind.JUNCTION) else str(part.kind)


@cache
def outline(name: str) -> Outline:
    """Its convex hull, with a little air."""
    points = artworks()[name].points
    return hull(
        (x + dx, y + dy) for x, y in points for dx in (-_AIR_MM, _AIR_MM) for dy in (-_AIR_MM, _AIR_MM)
    )


@cache
def radius_mm(name: str) -> float:
    return max(math.hypot(*point) for point in artworks()[name].points)


@cache
def reach_mm(name: str) -> float:
    """How far it reaches across the paper or up it, whichever way its pipe runs."""
    artwork = artworks()[name]
    return radius_mm(name) if artwork.turned else max(map(abs, bounds(artwork.points)))


@cache
def edge_mm(name: str, angle_deg: int) -> float:
    """How far from the node a pipe that comes from that side first meets a line of the symbol."""
    back = cmath.rect(1, -math.radians(angle_deg))
    hits = [0.0]
    for shape in artworks()[name].shapes:
        points = [complex(*point) * back for point in _points(shape)]
        for a, b in pairwise(points + points[:1] if isinstance(shape, Circle) or shape.closed else points):
            if a.imag * b.imag <= 1e-9 and abs(a.imag - b.imag) > 1e-9:
                hits.append(a.real + (b.real - a.real) * a.imag / (a.imag - b.imag))
    return max(hits)


def _shapes(table: Mapping[str, Any]) -> Iterator[Line | Circle]:
    for key in ("outlines", "lines", "solids"):
        for numbers in table.get(key, ()):
            points = tuple(zip(map(float, numbers[::2]), map(float, numbers[1::2]), strict=True))
            yield Line(points, SYMBOL_PEN, closed=key != "lines", filled=key == "solids")
    for key in ("circles", "dots"):
        for x, y, radius in table.get(key, ()):
            yield Circle((float(x), float(y)), float(radius), SYMBOL_PEN, filled=key == "dots")


def _points(shape: Line | Circle) -> Sequence[Point2]:
    if isinstance(shape, Line):
        return shape.points
    (x, y), radius = shape.centre, shape.radius
    return [
        (x + radius * math.cos(k * math.pi / 12), y + radius * math.sin(k * math.pi / 12)) for k in range(24)
    ]
