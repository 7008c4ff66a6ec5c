"""A result, as a host shows it: pipes, labels, a table and findings."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Iterator, Sequence

from .scene import Point
from .words import number, tr

GREEN, RED, GREY, AMBER = (0.1, 0.8, 0.3), (0.85, 0.1, 0.1), (0.45, 0.45, 0.45), (0.95, 0.65, 0.1)
_FAR_M = 1000
_SHORTEST_LABELLED_M = 1.2  # shorter sections are in the table, and their labels would pile up

Document = Any  # gasbim's JSON


@dataclass
class Pipe:
    name: str
    path_m: Sequence[Point]
    outside_mm: float
    material: str
    size: str
    colour: tuple[float, float, float]


@dataclass
class Row:
    """A line of a list, with the place that it zooms to."""

    cells: Sequence[str]
    at_m: Point | None
    severity: str = ""


def origin_for(inspection: Document) -> Point:
    """Hosts draw in single precision, so a model at survey coordinates is shown near the origin."""
    first = next((path[0] for path in inspection["paths_m"]), (0.0, 0.0, 0.0))
    return (round(first[0]), round(first[1]), 0.0) if math.hypot(*first[:2]) > _FAR_M else (0.0, 0.0, 0.0)


def _name(section: Document) -> str:
    return f"{section['from']}-{section['to']}"


def _middle(path: Sequence[Point]) -> Point | None:
    """Of its longest leg."""
    legs = list(zip(path, path[1:]))
    return [(a + b) / 2 for a, b in zip(*max(legs, key=lambda leg: math.dist(*leg)))] if legs else None


def pipes(result: Document) -> Iterator[Pipe]:
    for section in result["sections"]:
        if section["size"] and section["length_m"] and len(section["path_m"]) > 1:
            figures = {key: section[key] for key in ("path_m", "outside_mm", "material", "size")}
            yield Pipe(_name(section), colour=GREEN if section["ok"] else RED, **figures)


def labels(result: Document) -> Iterator[tuple[str, Point]]:
    for section in result["sections"]:
        at_m = _middle(section["path_m"])
        if at_m and section["size"] and (section["length_m"] >= _SHORTEST_LABELLED_M or not section["ok"]):
            yield section["size"], at_m
    places = {node["name"]: node["at_m"] for node in result["nodes"]}
    for load in result["appliances"]:
        if places[load["node"]]:
            yield (
                f"{number(load['power_kw'], 1)} kW, {number(load['pressure_mbar'])} mbar",
                places[load["node"]],
            )


def section_headings() -> list[str]:
    return [tr("Section", "Tramo"), tr("Size", "Diámetro"), "Material", "m", "m³/h", "mbar", "m/s"]


def section_rows(result: Document) -> Iterator[Row]:
    for section in result["sections"]:
        figures = [number(section[key]) for key in ("length_m", "flow_m3h", "p_out_mbar", "velocity_ms")]
        pipe = (section[key] or "-" for key in ("size", "material"))
        yield Row(
            [_name(section), *pipe, *figures], _middle(section["path_m"]), "" if section["ok"] else "error"
        )


def finding_rows(document: Document) -> Iterator[Row]:
    """A finding's own place is on the flat drawing, so what it refers to is the better guide in a model."""
    places: dict[tuple[str, ...], Point | None] = {}
    for section in document.get("sections", ()):
        places[tuple(section["refs"])] = _middle(section["path_m"])
    for node in document.get("nodes") or (*document["appliances"], *document["devices"]):
        places[tuple(node["refs"])] = node["at_m"]
    for finding in document["findings"]:
        at_m = places.get(tuple(finding["refs"])) if finding["refs"] else None
        yield Row([finding["message"]], at_m or finding["at_m"], finding["severity"])


def verdict(document: Document) -> str:
    if "summary" not in document:
        opened = tr("{}: {} m of pipe, {} appliances.", "{}: {} m de tubería, {} aparatos.")
        return opened.format(
            document["input"], number(document["pipe_length_m"]), len(document["appliances"])
        )
    word = tr("Complies.", "Cumple.") if document["ok"] else tr("DOES NOT COMPLY.", "NO CUMPLE.")
    summary = document["summary"]
    if summary["worst_appliance"] is None:
        return word
    margin = tr("{} Least margin: {} mbar, at {}.", "{} Margen mínimo: {} mbar, en {}.")
    return margin.format(word, number(summary["least_margin_mbar"]), summary["worst_appliance"])
