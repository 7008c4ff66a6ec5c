"""gasbim's objects in a FreeCAD document. They are plain features, so the file opens without the plugin."""

from __future__ import annotations

import json
from contextlib import contextmanager
from typing import Any, Iterator, Sequence

import FreeCAD
import Part

from ..common import scene as s
from ..common import view
from ..common.link import choices
from ..common.words import kind_name, tr

Document = Any
Object = Any

_MM = 1000.0
_HIDDEN, _READ_ONLY = 2, 1
_MARKER_MM = {"appliance": 90, "valve": 30}
_CURVE_ERROR_MM = 1.0
_SETTINGS = {"source": "File", "project": "File", "code": "String", "gas": "String", "material": "String"}


@contextmanager
def one_step(document: Document, name: str) -> Iterator[None]:
    """One undo step; on a fault, no change at all."""
    document.UndoMode = 1
    document.openTransaction(name)
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def _give(item: Object, kind: str, name: str, value: object, mode: int = 0) -> None:
    if name not in item.PropertiesList:
        item.addProperty(f"App::Property{kind}", name, "gasbim")
    setattr(item, name, value)
    item.setEditorMode(name, mode)


def _new(document: Document, kind: str, role: str, label: str, group: Object = None) -> Object:
    item = document.addObject(kind, f"Gas{role.capitalize()}")
    item.Label = label
    _give(item, "String", "GasRole", role, _HIDDEN)
    if group:
        group.addObject(item)
    return item


def with_role(document: Document, *roles: str) -> list[Object]:
    return [item for item in document.Objects if getattr(item, "GasRole", None) in roles]


def _remove(document: Document, *roles: str) -> None:
    for name in [item.Name for item in with_role(document, *roles)]:
        document.removeObject(name)


def _paint(item: Object, colour: Sequence[float]) -> None:
    if item.ViewObject:
        item.ViewObject.ShapeColor = item.ViewObject.LineColor = item.ViewObject.PointColor = tuple(colour)
        # From afar a pipe is thinner than a pixel, and its edges carry its colour.
        item.ViewObject.LineWidth, item.ViewObject.PointSize = 1 if item.GasRole == "route" else 3, 1


def settings(document: Document, create: bool = False) -> Object:
    """The group that holds the parts, and the choices as its properties."""
    found = with_role(document, "settings")
    if found:
        s.require_known_format(found[0].GasFormat)
    if found or not create:
        return found[0] if found else None
    group = _new(document, "App::DocumentObjectGroup", "settings", "gasbim")
    _give(group, "Integer", "GasFormat", s.FORMAT, _HIDDEN)
    _give(group, "Vector", "Origin", FreeCAD.Vector(), _HIDDEN)
    _give(group, "String", "Answer", "", _HIDDEN)
    for name, kind in _SETTINGS.items():
        _give(group, kind, name.capitalize(), "")
    return group


def vector(document: Document, point_m: s.Point) -> Object:
    group = settings(document)
    return FreeCAD.Vector(*point_m) * _MM - (group.Origin if group else FreeCAD.Vector())


def answer(document: Document) -> view.Document:
    """What gasbim last said. It lives in the document, so that undo takes it back too."""
    group = settings(document)
    return json.loads(group.Answer) if group and group.Answer else None


def _add_part(document: Document, part: s.Part, at: Object) -> Object:
    item = _new(document, "Part::Feature", "part", part.name, settings(document, create=True))
    item.Shape = Part.makeSphere(_MARKER_MM.get(part.kind, 60))
    item.Placement.Base = at
    _give(item, "String", "Kind", part.kind, _READ_ONLY)
    _give(item, "String", "Opened", part.origin, _HIDDEN)
    if s.has_rating(part.kind):
        _give(item, "String", "Rating", part.rating)
    if part.kind == "appliance":
        _give(
            item,
            "Enumeration",
            "ApplianceType",
            list(dict.fromkeys(["-", *choices("type"), part.type or "-"])),
        )
        item.ApplianceType = part.type or "-"
    _paint(item, view.AMBER if part.kind == "appliance" else view.GREY)
    return item


def place(document: Document, kind: str, at: Object) -> Object:
    with one_step(document, kind_name(kind)):
        return _add_part(document, s.Part(kind_name(kind), kind, ()), at)


def fix_size(document: Document, wires: Sequence[Object]) -> None:
    with one_step(document, tr("Give a size", "Dar diámetro")):
        for wire in wires:
            for name in ("PipeMaterial", "PipeSize"):
                _give(wire, "String", name, getattr(wire, name, ""))


def _polyline(document: Document, path_m: Sequence[s.Point]) -> list[Object]:
    points = [vector(document, point) for point in path_m]
    return points[:1] + [b for a, b in zip(points, points[1:]) if (b - a).Length > 1e-3]


def show_opened(document: Document, source: str, project: str, inspection: view.Document) -> None:
    with one_step(document, tr("Open a gas drawing", "Abrir un plano de gas")):
        _remove(document, "pipe", "label", "result", "route")
        for name in [item.Name for item in with_role(document, "part") if item.Opened]:
            document.removeObject(name)
        group = settings(document, create=True)
        group.Source, group.Project, group.Answer = source, project, json.dumps(inspection)
        group.Origin = FreeCAD.Vector(*view.origin_for(inspection)) * _MM
        lines = [_polyline(document, path) for path in inspection["paths_m"]]
        route = _new(document, "Part::Feature", "route", tr("Route", "Trazado"), group)
        route.Shape = Part.makeCompound([Part.makePolygon(line) for line in lines if len(line) > 1])
        _paint(route, view.GREY)
        for part in s.opened_parts(inspection):
            _add_part(document, part, vector(document, part.at_m))


def _tube(points: Sequence[Object], radius_mm: float) -> Object:
    legs = [Part.makeCylinder(radius_mm, (b - a).Length, a, b - a) for a, b in zip(points, points[1:])]
    return Part.makeCompound([*legs, *(Part.makeSphere(radius_mm, corner) for corner in points[1:-1])])


def show_result(document: Document, result: view.Document) -> None:
    with one_step(document, tr("Size gas pipes", "Calcular tuberías de gas")):
        _remove(document, "pipe", "label", "result")
        settings(document, create=True).Answer = json.dumps(result)
        group = _new(
            document, "App::DocumentObjectGroup", "result", tr("gasbim result", "Resultado de gasbim")
        )
        for route in with_role(document, "route"):
            route.Visibility = False
        made = []
        for pipe in view.pipes(result):
            item = _new(document, "Part::Feature", "pipe", f"{pipe.name} {pipe.size}")
            item.Shape = _tube(_polyline(document, pipe.path_m), pipe.outside_mm / 2)
            for name, value in (
                ("Section", pipe.name),
                ("PipeMaterial", pipe.material),
                ("PipeSize", pipe.size),
            ):
                _give(item, "String", name, value, _READ_ONLY)
            _paint(item, pipe.colour)
            made.append(item)
        for text, at_m in view.labels(result):
            label = _new(document, "App::Annotation", "label", text)
            label.LabelText, label.Position = [f"  {text}"], vector(document, at_m)
            if label.ViewObject:
                label.ViewObject.FontSize, label.ViewObject.TextColor = 13, (0.0, 0.0, 0.0)
            made.append(label)
        group.Group = made


def _metres(point: Object, origin: Object) -> s.Point:
    return tuple((point + origin) * (1 / _MM))


def _is_group(item: Object) -> bool:
    return hasattr(item, "Group") and (
        not hasattr(item, "Shape")
        or item.isDerivedFrom("App::DocumentObjectGroup")
        or item.isDerivedFrom("App::Part")
    )


def _is_wire(item: Object) -> bool:
    """A hidden line, or one that a wall or a pad is built on, is no pipe."""
    if hasattr(item, "GasRole") or not item.isDerivedFrom("Part::Feature") or not item.Visibility:
        return False
    is_base = any(parent.isDerivedFrom("Part::Feature") and not _is_group(parent) for parent in item.InList)
    is_line = not item.Shape.Faces or hasattr(
        item, "Points"
    )  # Draft fills a closed wire, such as a ring main
    return bool(item.Shape.Edges) and is_line and not is_base


def _wires(document: Document, origin: Object) -> Iterator[s.Wire]:
    for item in filter(_is_wire, document.Objects):
        groups = [parent.Label for parent in item.InListRecursive if _is_group(parent)]
        shape = item.Shape.copy()
        shape.Placement = item.getGlobalPlacement()
        pipe = getattr(item, "PipeMaterial", ""), getattr(item, "PipeSize", "")
        for edge in shape.Edges:
            points = edge.discretize(QuasiDeflection=_CURVE_ERROR_MM)
            yield s.Wire(item.Label, [_metres(point, origin) for point in points], groups, *pipe)


def read_scene(document: Document) -> s.Scene:
    group = settings(document)
    origin = group.Origin if group else FreeCAD.Vector()
    scene = s.Scene(document.Label)
    for name in _SETTINGS if group else ():
        setattr(scene, name, getattr(group, name.capitalize()).strip())
    for item in with_role(document, "part"):
        at_m = _metres(item.getGlobalPlacement().Base, origin)
        rating, kind = getattr(item, "Rating", ""), getattr(item, "ApplianceType", "").strip("-")
        scene.parts.append(s.Part(item.Label, item.Kind, at_m, rating, kind, item.Opened))
    scene.wires = [] if scene.source else list(_wires(document, origin))
    return scene
