"""gasbim's objects in a Blender scene."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

import bpy
from mathutils import Vector
from mathutils.geometry import interpolate_bezier

from ..common import scene as s
from ..common import view
from ..common.link import GasbimError
from ..common.words import kind_name, tr

Scene = Any
Object = Any

_MARKER_M = {"appliance": 0.12, "valve": 0.04}
_LETTER_M = 0.18
_BEZIER_POINTS = 13


def absolute(path: str) -> str:
    return str(Path(bpy.path.abspath(path)).absolute()) if path.strip() else ""


def with_role(scene: Scene, *roles: str) -> list[Object]:
    return [item for item in scene.objects if item.gasbim.role in roles]


def _origin_m(scene: Scene) -> list[float]:
    return list(json.loads(scene.gasbim.origin_m or "[0, 0, 0]"))


def _vector(scene: Scene, point_m: s.Point) -> Any:
    return Vector([a - b for a, b in zip(point_m, _origin_m(scene))]) / scene.unit_settings.scale_length


def _metres(scene: Scene, point: Any) -> s.Point:
    return [a * scene.unit_settings.scale_length + b for a, b in zip(point, _origin_m(scene))]


def _collection(scene: Scene, role: str, name: str) -> Any:
    scene.gasbim.format = s.FORMAT
    found = next((each for each in scene.collection.children_recursive if each.get("gasbim") == role), None)
    if found is None:
        found = bpy.data.collections.new(name)
        found["gasbim"] = role
        scene.collection.children.link(found)
    return found


def _new(collection: Any, role: str, name: str, data: Any, colour: Sequence[float]) -> Object:
    item = bpy.data.objects.new(name, data)
    item.gasbim.role, item.color = role, (*colour, 1.0)
    if data:
        title = "gasbim {:.2f} {:.2f} {:.2f}".format(*colour)
        material = bpy.data.materials.get(title) or bpy.data.materials.new(title)
        material.diffuse_color = item.color
        data.materials.append(material)
    collection.objects.link(item)
    return item


def _remove(items: Iterable[Object]) -> None:
    listed = list(items)
    bpy.data.batch_remove({*listed, *(item.data for item in listed if item.data and item.data.users == 1)})


def _curve(scene: Scene, name: str, paths_m: Iterable[Sequence[s.Point]]) -> Any:
    curve = bpy.data.curves.new(name, "CURVE")
    curve.dimensions = "3D"
    for path in paths_m:
        spline = curve.splines.new("POLY")
        spline.points.add(len(path) - 1)
        for point, at_m in zip(spline.points, path):
            point.co = (*_vector(scene, at_m), 1.0)
    return curve


def add_part(scene: Scene, part: s.Part, at: Any) -> Object:
    item = _new(_collection(scene, "parts", "gasbim"), "part", part.name, None, view.AMBER)
    item.location, item.empty_display_type = at, "CUBE" if part.kind == "appliance" else "SPHERE"
    item.empty_display_size = _MARKER_M.get(part.kind, 0.08) / scene.unit_settings.scale_length
    own = item.gasbim
    own.kind, own.rating, own.type, own.opened = part.kind, part.rating, part.type, part.origin
    return item


def place(scene: Scene, kind: str) -> Object:
    return add_part(scene, s.Part(kind_name(kind), kind, ()), scene.cursor.location)


def _fill(scene: Scene, rows: Any, source: Iterable[view.Row]) -> None:
    rows.clear()
    for row in source:
        added = rows.add()
        added.cells, added.severity, added.has_place = "\t".join(row.cells), row.severity, bool(row.at_m)
        if row.at_m:
            added.at = _vector(scene, row.at_m)


def _show_lists(scene: Scene, answer: view.Document) -> None:
    settings = scene.gasbim
    settings.verdict, settings.ok = view.verdict(answer), answer["ok"]
    settings.verb = answer.get("command", "size")
    settings.section_index = settings.finding_index = -1
    _fill(scene, settings.sections, view.section_rows(answer) if "sections" in answer else ())
    _fill(scene, settings.findings, view.finding_rows(answer))


def show_opened(scene: Scene, source: str, project: str, inspection: view.Document) -> None:
    _remove(
        [
            *with_role(scene, "pipe", "label", "route"),
            *(p for p in with_role(scene, "part") if p.gasbim.opened),
        ]
    )
    settings = scene.gasbim
    settings.source, settings.project = source, project
    settings.origin_m = json.dumps(view.origin_for(inspection))
    name = tr("Route", "Trazado")
    _new(
        _collection(scene, "parts", "gasbim"),
        "route",
        name,
        _curve(scene, name, inspection["paths_m"]),
        view.GREY,
    )
    for part in s.opened_parts(inspection):
        add_part(scene, part, _vector(scene, part.at_m))
    _show_lists(scene, inspection)


def show_result(scene: Scene, result: view.Document) -> None:
    _remove(with_role(scene, "pipe", "label"))
    collection = _collection(scene, "result", tr("gasbim result", "Resultado de gasbim"))
    for route in with_role(scene, "route"):
        route.hide_viewport = True
    metres_per_unit = scene.unit_settings.scale_length
    for pipe in view.pipes(result):
        # A spline for each leg: one bevelled around a corner would pinch.
        curve = _curve(scene, pipe.name, zip(pipe.path_m, pipe.path_m[1:]))
        curve.bevel_depth, curve.use_fill_caps = pipe.outside_mm / 2000 / metres_per_unit, True
        item = _new(collection, "pipe", pipe.name, curve, pipe.colour)
        item.gasbim.material, item.gasbim.size = pipe.material, pipe.size
    for text, at_m in view.labels(result):
        letters = bpy.data.curves.new(text, "FONT")
        letters.body, letters.size = f"  {text}", _LETTER_M / metres_per_unit
        label = _new(collection, "label", text, letters, (0.95, 0.95, 0.95))
        label.location, label.rotation_euler = _vector(scene, at_m), (math.radians(70), 0, math.radians(45))
    _show_lists(scene, result)


def _points(spline: Any, name: str) -> list[Any]:
    if spline.type == "POLY":
        points = [point.co.xyz for point in spline.points]
        return [*points, *points[:1] * spline.use_cyclic_u]
    if spline.type != "BEZIER":
        why = tr(
            "{} is a NURBS curve, which does not pass through its points. "
            "Set its spline type to Poly or Bézier.",
            "{} es una curva NURBS, que no pasa por sus puntos. Cambie su tipo a Poligonal o Bézier.",
        )
        raise GasbimError(why.format(name))
    knots = [*spline.bezier_points, *spline.bezier_points[:1] * spline.use_cyclic_u]
    arcs = (
        interpolate_bezier(a.co, a.handle_right, b.handle_left, b.co, _BEZIER_POINTS)
        for a, b in zip(knots, knots[1:])
    )
    return [knots[0].co, *(point for arc in arcs for point in arc[1:])]


def _wires(scene: Scene) -> Iterator[s.Wire]:
    for item in (item for item in with_role(scene, "") if item.type == "CURVE" and item.visible_get()):
        item.update_from_editmode()
        groups = [collection.name for collection in item.users_collection]
        for spline in item.data.splines:
            path_m = [_metres(scene, item.matrix_world @ point) for point in _points(spline, item.name)]
            if len(path_m) > 1:
                yield s.Wire(item.name, path_m, groups, item.gasbim.material, item.gasbim.size)


def read_scene(scene: Scene) -> s.Scene:
    settings = scene.gasbim
    s.require_known_format(settings.format)
    bpy.context.view_layer.update()
    files = absolute(settings.source), absolute(settings.project)
    read = s.Scene(Path(bpy.data.filepath).stem, *files, settings.code, settings.gas, settings.material)
    for item in with_role(scene, "part"):
        own, at_m = item.gasbim, _metres(scene, item.matrix_world.translation)
        read.parts.append(s.Part(item.name, own.kind, at_m, own.rating, own.type, own.opened))
    read.wires = [] if read.source else list(_wires(scene))
    return read


def bonsai_file(scene: Scene) -> str:
    """The model that Bonsai, or BlenderBIM before it, has open."""
    return absolute(getattr(getattr(scene, "BIMProperties", None), "ifc_file", ""))
