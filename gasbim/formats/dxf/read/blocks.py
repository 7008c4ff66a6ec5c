"""What each block holds, sorted once however often it is inserted. The model space is a block too."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from ezdxf.entities import DXFEntity, DXFGraphic, DXFTagStorage, Insert
from ezdxf.math import Matrix44, Vec3

from gasbim.formats.dxf.marks import is_ours
from gasbim.formats.dxf.read.curves import CURVES, GEOMETRY_FAULTS, points_along, to_world
from gasbim.formats.dxf.read.labels import (
    Label,
    dimension_labels,
    mtext_label,
    multileader_labels,
    text_label,
    text_of,
    with_leaders,
)
from gasbim.formats.dxf.read.outlines import Footprint, Points, as_points, convex_hull
from gasbim.formats.dxf.read.strings import Strings

BY_BLOCK, BY_LAYER = 0, 256
_FILLED = ("SOLID", "TRACE", "3DFACE", "HATCH")
# These have a shape that only their own program can read.
_OPAQUE = ("3DSOLID", "BODY", "MESH", "ACAD_PROXY_ENTITY", "SWEPTSURFACE", "EXTRUDEDSURFACE")


class Pen(NamedTuple):
    layer: str = "0"
    colour: int = BY_LAYER
    linetype: str = "BYLAYER"


@dataclass(slots=True)
class Reference:
    """An INSERT, in the coordinates of the block that holds it."""

    entity: Insert
    block: "Block"
    pen: Pen
    attributes: dict[str, str]
    labels: list[Label]  # its visible attributes

    @property
    def copies(self) -> int:
        given = self.entity.dxf.__dict__
        rows = given.get("row_count", 1) if given.get("row_spacing") else 1
        columns = given.get("column_count", 1) if given.get("column_spacing") else 1
        return int(max(rows, 1) * max(columns, 1))

    def matrices(self) -> list[Matrix44]:
        """One for each copy of an array."""
        dxf, base = self.entity.dxf, self.block.base
        given = dxf.__dict__
        along = Vec3.from_deg_angle(given.get("rotation", 0) % 360)
        axes = [along, along.orthogonal(), Vec3(0, 0, 1), given.get("insert", Vec3())]
        along, across, normal, at = to_world(self.entity, axes)
        x, y = along * given.get("xscale", 1), across * given.get("yscale", 1)
        z = normal * given.get("zscale", 1)
        origin = at - x * base.x - y * base.y - z * base.z
        if self.copies == 1:
            return [Matrix44.ucs(x, y, z, origin)]
        rows = range(max(dxf.row_count, 1) if dxf.row_spacing else 1)
        columns = range(self.copies // len(rows))
        steps = (
            along * (c * dxf.column_spacing) + across * (r * dxf.row_spacing) for r in rows for c in columns
        )
        return [Matrix44.ucs(x, y, z, origin + step) for step in steps]


@dataclass(eq=False)
class Block:
    name: str  # as the user knows it, also of a dynamic block
    base: Vec3 = field(default_factory=Vec3)
    xref: str = ""  # "NAME|" in an external drawing, whose handles and layers are its own
    curves: dict[Pen, list[DXFGraphic]] = field(default_factory=dict)
    filled: list[DXFGraphic] = field(default_factory=list)
    opaque: list[DXFGraphic] = field(default_factory=list)
    dimensions: list[DXFGraphic] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    constants: dict[str, str] = field(default_factory=dict)  # attributes that its inserts do not repeat
    references: list[Reference] = field(default_factory=list)
    entity_count: int = 0  # with those of its inserts, to any depth
    depth: int = 0  # of the blocks inside it
    _paths: dict[Pen, list[list[Vec3] | None]] = field(default_factory=dict)
    _footprints: dict[Pen, Footprint] = field(default_factory=dict)

    def paths(self, pen: Pen) -> list[list[Vec3] | None]:
        """The points along each of `curves[pen]`."""
        if pen not in self._paths:
            self._paths[pen] = [points_along(entity) for entity in self.curves[pen]]
        return self._paths[pen]

    def footprint(self, pen: Pen) -> Footprint:
        if pen not in self._footprints:
            self._footprints[pen] = Footprint(self.curves[pen])
        return self._footprints[pen]

    @property
    def artwork_count(self) -> int:
        return sum(map(len, self.curves.values())) + len(self.filled)

    @cached_property
    def footprints(self) -> list[Footprint]:
        """Of its own artwork."""
        return [*map(self.footprint, self.curves), Footprint(self.filled)]

    @cached_property
    def vertices_by_x(self) -> Points:
        """Their x and their y, as two rows in order of x."""
        vertices = np.concatenate([each.vertices for each in self.footprints])
        return np.ascontiguousarray(vertices[np.argsort(vertices[:, 0])].T)

    @cached_property
    def hull(self) -> list[Vec3]:
        """Of its artwork and its inserts', without texts."""
        inner = (
            matrix.transform_vertices(reference.block.hull)
            for reference in self.references
            for matrix in reference.matrices()
        )
        return convex_hull(
            np.concatenate(
                [*(each.points() for each in self.footprints), as_points(chain.from_iterable(inner))]
            )
        )

    @cached_property
    def sides(self) -> list[float]:
        return np.ptp(as_points(self.hull), axis=0).tolist() if self.hull else [0.0, 0.0]

    def layer_named(self, name: str) -> str:
        return name if name == "0" else self.xref + name

    def take(self, entities: Iterable[Any], strings: Strings) -> list[Insert]:
        """Sorts the visible entities that are the user's, and hands back the inserts among them."""
        curves, others = defaultdict(list), defaultdict(list)
        for entity in entities:
            self.entity_count += 1
            given, kind = entity.dxf.__dict__, entity.DXFTYPE
            if given.get("invisible") or (entity.xdata is not None and is_ours(entity)):
                continue
            if kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh):
                others["MESH"].append(entity)
            elif kind in CURVES:
                curves[given.get("layer"), given.get("color"), given.get("linetype")].append(entity)
            else:
                others[kind].append(entity)
        for alike in curves.values():
            self.curves.setdefault(self.pen_of(alike[0], strings), []).extend(alike)
        self.filled = [entity for kind in _FILLED for entity in others[kind]]
        self.opaque = [e for kind, alike in others.items() for e in alike if _is_opaque(e, kind)]
        self.dimensions = others["DIMENSION"]
        self._take_texts(others, strings)
        return others["INSERT"]

    def pen_of(self, entity: DXFEntity, strings: Strings) -> Pen:
        given = entity.graphic_properties() if isinstance(entity, DXFTagStorage) else entity.dxf.__dict__
        layer, linetype = (
            strings.name(given.get("layer", "0")),
            strings.name(given.get("linetype", "BYLAYER")),
        )
        return Pen(self.layer_named(layer), given.get("color", BY_LAYER), linetype.upper())

    def refer(self, insert: Insert, block: "Block", strings: Strings) -> None:
        attributes = dict(block.constants)
        attached = [attribute for attribute in insert.attribs if attribute.is_alive]
        for attribute in attached:
            tag = strings.name(attribute.dxf.tag or "")
            while tag in attributes:
                tag += "'"
            attributes[tag] = text_of(attribute, strings)
        shown = [each for each in attached if not (each.is_invisible or each.dxf.invisible)]
        labels = self._labels_of(shown, strings)
        reference = Reference(insert, block, self.pen_of(insert, strings), attributes, labels)
        self.references.append(reference)
        self.entity_count += reference.copies * (1 + block.entity_count + len(labels))
        self.depth = max(self.depth, block.depth + 1)

    def _take_texts(self, entities: dict[str, list[Any]], strings: Strings) -> None:
        constants = [definition for definition in entities["ATTDEF"] if definition.is_const]
        self.constants = {strings.name(each.dxf.tag or ""): text_of(each, strings) for each in constants}
        kinds = ("TEXT", "MTEXT", "MULTILEADER", "MLEADER", "DIMENSION")
        labels = self._labels_of([entity for kind in kinds for entity in entities[kind]], strings)
        shown = self._labels_of([each for each in constants if not each.is_invisible], strings)
        self.labels = with_leaders(labels, entities["LEADER"]) + shown

    def _labels_of(self, entities: Iterable[Any], strings: Strings) -> list[Label]:
        labels = [label for entity in entities for label in _labels(entity, strings) if label.text]
        if self.xref:
            for label in labels:
                label.layer = self.layer_named(label.layer)
        return labels


def _is_opaque(entity: object, kind: str) -> bool:
    """ezdxf keeps as bare tags what it does not know, such as the pipes of an MEP program."""
    return kind in _OPAQUE or (isinstance(entity, DXFTagStorage) and kind != "ACAD_TABLE")


def _labels(entity: Any, strings: Strings) -> list[Label]:
    try:
        if entity.DXFTYPE == "MTEXT":
            return [mtext_label(entity, strings)]
        if entity.DXFTYPE == "DIMENSION":
            return list(dimension_labels(entity, strings))
        if entity.DXFTYPE.endswith("LEADER"):
            return list(multileader_labels(entity, strings))
        label = text_label(entity, strings)
        label.is_attribute = entity.DXFTYPE != "TEXT"
        return [label]
    except GEOMETRY_FAULTS:
        # A text with no place is kept, to be reported.
        raw = entity.text if entity.DXFTYPE == "MTEXT" else entity.dxf.__dict__.get("text", "")
        nowhere = Vec3(float("nan"), 0)
        return [Label(strings.mtext(raw), entity.dxf.handle, "0", nowhere, nowhere, nowhere, nowhere)]
