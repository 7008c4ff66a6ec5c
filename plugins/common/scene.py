"""What a host's document holds, and the project file that says so. Lengths are metres."""

from __future__ import annotations

import glob
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, Sequence

from .link import GasbimError
from .words import tr

FORMAT = 1  # of what the plugins keep in a document
HEADER = "# Written by the gasbim plugin."
PLACEABLE = ("supply", "meter", "regulator", "valve", "appliance")
# The one figure that is edited on a part of each kind.
_RATING_KEYS = {
    "supply": "pressure",
    "tank": "pressure",
    "cylinders": "pressure",
    "regulator": "outlet",
    "meter": "loss",
    "appliance": "power",
    "dwelling": "power",
    "premises": "power",
}
_FLOW = re.compile(r"(m3|m³|\bl|\dl|kg|g|lb|ft3)\s*/\s*h|cfh", re.IGNORECASE)
_GAS_NAME = re.compile(r"(?<![a-z])(g[aá]s|glp|gn|lpg)(?![a-z])", re.IGNORECASE)

Point = Sequence[float]


@dataclass
class Part:
    name: str
    kind: str
    at_m: Point
    rating: str = ""
    type: str = ""
    # For a part of an opened file: what names it there, and the rating and type that it was opened with.
    origin: str = ""


@dataclass
class Wire:
    name: str
    path_m: Sequence[Point]
    groups: Sequence[str] = ()
    material: str = ""
    size: str = ""


@dataclass
class Scene:
    name: str
    source: str = ""  # the opened drawing; with none, the wires are the pipes
    project: str = ""
    code: str = ""
    gas: str = ""
    material: str = ""
    parts: list[Part] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)


def has_rating(kind: str) -> bool:
    return kind in _RATING_KEYS


def require_known_format(stored: int) -> None:
    if stored > FORMAT:
        raise GasbimError(
            tr(
                "A newer gasbim plugin saved this document. Upgrade gasbim and install its plugin again.",
                "Este documento es de un complemento más reciente. "
                "Actualice gasbim y reinstale el complemento.",
            )
        )


def opened_parts(inspection: dict[str, Any]) -> Iterator[Part]:
    for found in (*inspection["appliances"], *inspection["devices"]):
        if found["at_m"] and found["matches"]:
            keys, kind = found["settings"], found["kind"].replace("unknown", "appliance")
            rating = str(keys.get(_RATING_KEYS.get(kind, "")) or keys.get("flow") or "")
            origin = {
                "node": found["node"],
                "match": found["matches"][-1],
                "rating": rating,
                "type": found["type"] or "",
            }
            name = " ".join((found["node"], found["type"] or kind))
            yield Part(name, kind, found["at_m"], rating, origin["type"], json.dumps(origin))


def project_text(scene: Scene) -> str:
    tables = _overrides(scene) if scene.source else _network(scene)
    parts = [
        _table(HEADER, {"format": 1, "extends": _base(scene)}),
        _table("[project]", {"code": scene.code, "material": scene.material}),
        _table("[gas]", {"name": scene.gas}),
        *tables,
    ]
    return "\n".join(parts)


def _base(scene: Scene) -> str:
    beside = Path(scene.source).with_suffix(".toml") if scene.source else None
    return scene.project or (str(beside) if beside and beside.is_file() else "")


def _value(value: object) -> str:
    """JSON's strings, numbers and arrays are TOML's too."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", " ")


def _table(heading: str, keys: dict[str, Any]) -> str:
    return "".join([f"{heading}\n", *(f"{key} = {_value(v)}\n" for key, v in keys.items() if v != "")])


def _keys(part: Part) -> dict[str, Any]:
    key = _RATING_KEYS.get(part.kind)
    if key == "power" and _FLOW.search(part.rating):
        key = "flow"
    keys = {"kind": part.kind, "type": part.type if part.kind == "appliance" else ""}
    return {**keys, key: part.rating.strip()} if key else keys


def _overrides(scene: Scene) -> Iterator[str]:
    seen = set()
    for part in scene.parts:
        origin = json.loads(part.origin or "{}")
        if not origin or origin["node"] in seen:
            why = tr(
                "{part} is not in {file}, so it would be left out. "
                "Add it in that drawing, or delete it here.",
                "{part} no está en {file} y quedaría sin calcular. Añádalo en ese plano o bórrelo aquí.",
            )
            raise GasbimError(why.format(part=part.name, file=Path(scene.source).name))
        seen.add(origin["node"])
        if (part.rating, part.type) != (origin["rating"], origin["type"]):
            yield _table("[[symbols]]", {"match": glob.escape(origin["match"]), **_keys(part)})


def _network(scene: Scene) -> Iterator[str]:
    """Where some wires are in a group named for gas, the others are the building's."""
    in_gas_group = [wire for wire in scene.wires if any(map(_GAS_NAME.search, wire.groups))]
    if not scene.wires:
        raise GasbimError(
            tr(
                "There is nothing to size. Open a DXF or IFC file, or draw the pipes as lines.",
                "No hay nada que calcular. Abra un archivo DXF o IFC, o dibuje las tuberías con líneas.",
            )
        )
    for wire in in_gas_group or scene.wires:
        keys = {"name": wire.name, "material": wire.material, "size": wire.size}
        yield _table("[[runs]]", {**keys, "path_m": [_rounded(point) for point in wire.path_m]})
    taken: set[str] = set()
    for part in scene.parts:
        name = part.name
        while name in taken:
            name += "'"
        taken.add(name)
        yield _table(f"[nodes.{_value(name)}]", {**_keys(part), "label": name, "at_m": _rounded(part.at_m)})


def _rounded(point: Point) -> list[float]:
    return [round(coordinate, 5) for coordinate in point]
