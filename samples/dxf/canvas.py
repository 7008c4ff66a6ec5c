"""A DXF drawn on in metres, whatever its unit, that knows where there is still room for a text."""

import tomllib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import ezdxf
import shapely
from ezdxf import bbox
from ezdxf.entities import Insert, Text
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import BlockLayout
from ezdxf.math import Vec3

from gasbim.model.settings import METRES_PER_UNIT

ARTWORK: dict[str, Any] = tomllib.loads(Path(__file__).with_name("artwork.toml").read_text(encoding="utf-8"))
NOTE_HEIGHT_M = 0.11

_UNIT_CODES = {"mm": 4, "cm": 5, "m": 6}
_LAYER_COLOURS = {
    "A-MUROS": 7,
    "A-MUROS-RELLENO": 254,
    "A-PUERTAS": 8,
    "A-VENTANAS": 8,
    "A-MOBILIARIO": 9,
    "A-LOCALES": 9,
    "A-TEXTOS": 7,
    "A-COTAS": 8,
    "I-GAS": 30,
    "I-APARATOS": 5,
    "I-NOTAS": 5,
}
_FONT = "ROTULOS"
_LETTER_WIDTH, _LINE_PITCH = 0.8, 1.5  # in letter heights
_CLEARANCE_M, _DOT_M = 0.06, 0.04

Place = Sequence[float]


class Canvas:
    def __init__(self, unit: str) -> None:
        self.document = ezdxf.new("R2010", units=_UNIT_CODES[unit])
        self.model = self.document.modelspace()
        self.scale = 1 / METRES_PER_UNIT[unit]
        self.origin_m = Vec3()  # of the plan being drawn
        self._taken: list[shapely.Geometry] = []
        self.document.styles.add(_FONT, font="arial.ttf")
        for name, colour in _LAYER_COLOURS.items():
            self.document.layers.add(name, color=colour, lineweight=50 if name == "I-GAS" else 18)
        self._add_dimension_style()

    def start_plan(self, origin_m: Place) -> None:
        self.origin_m, self._taken = Vec3(origin_m), []

    def at(self, point_m: Place) -> Vec3:
        return ((Vec3(point_m) + self.origin_m) * self.scale).round(6)

    def take(self, shape_m: shapely.Geometry) -> None:
        self._taken.append(shape_m)

    def polyline(self, points_m: Iterable[Place], layer: str, *, closed: bool = False) -> None:
        points = [self.at(point) for point in points_m]
        if any(point.z for point in points):
            self.model.add_polyline3d(points, close=closed, dxfattribs={"layer": layer})
        else:
            self.model.add_lwpolyline([p.vec2 for p in points], close=closed, dxfattribs={"layer": layer})

    def text(self, words: str, middle_m: Place, height_m: float, layer: str) -> None:
        text = self.model.add_text(words, dxfattribs=self._lettering(height_m, layer))
        self._centre(text, middle_m)

    def note(self, words: str, about_m: Place) -> None:
        self.model.add_circle(self.at(about_m), _DOT_M * self.scale, dxfattribs={"layer": "I-NOTAS"})
        [middle_m] = self._free_lines([words], shapely.Point(about_m).buffer(_DOT_M))
        self.text(words, middle_m, NOTE_HEIGHT_M, "I-NOTAS")

    def insert(self, name: str, at_m: Place, angle_deg: float, layer: str, scales: Place = (1, 1)) -> Insert:
        if name not in self.document.blocks:
            self._draw_artwork(self.document.blocks.new(name), ARTWORK[name])
        placing = {"layer": layer, "rotation": angle_deg % 360, "xscale": scales[0], "yscale": scales[1]}
        insert = self.model.add_blockref(name, self.at(at_m), dxfattribs=placing)
        self.take(self._outline_m(insert))
        return insert

    def describe(self, insert: Insert, attributes: dict[str, str]) -> None:
        """Writes a symbol's attributes, one under another, where they cover least."""
        block, z_m = self.document.blocks[insert.dxf.name], insert.dxf.insert.z / self.scale
        places = self._free_lines(list(attributes.values()), self._outline_m(insert))
        lettering = self._lettering(NOTE_HEIGHT_M, "I-NOTAS")
        for (tag, value), (x_m, y_m) in zip(attributes.items(), places, strict=True):
            if not block.has_attdef(tag):
                block.add_attdef(tag, dxfattribs=lettering)
            self._centre(insert.add_attrib(tag, value, dxfattribs=lettering), (x_m, y_m, z_m))

    def _lettering(self, height_m: float, layer: str) -> dict[str, Any]:
        return {"height": height_m * self.scale, "layer": layer, "style": _FONT}

    def _centre(self, text: Text, middle_m: Place) -> None:
        text.set_placement(self.at(middle_m), align=TextEntityAlignment.MIDDLE_CENTER)
        self.take(_box(middle_m, *_size_m([text.dxf.text], text.dxf.height / self.scale)))

    def _outline_m(self, insert: Insert) -> shapely.Geometry:
        extents = bbox.extents(insert.virtual_entities())
        least, most = (corner / self.scale - self.origin_m for corner in (extents.extmin, extents.extmax))
        return shapely.box(least.x, least.y, most.x, most.y)

    def _free_lines(self, lines: list[str], beside_m: shapely.Geometry) -> list[tuple[float, float]]:
        width, height = _size_m(lines, NOTE_HEIGHT_M)
        west, south, east, north = beside_m.bounds
        dx, dy = (east - west + width) / 2 + _CLEARANCE_M, (north - south + height) / 2 + _CLEARANCE_M
        sides = ((0, -1), (0, 1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
        middles = [(beside_m.centroid.x + i * dx, beside_m.centroid.y + j * dy) for i, j in sides]

        def covered_m2(middle: Place) -> float:
            return round(float(shapely.area(_box(middle, width, height).intersection(self._taken)).sum()), 4)

        x, y = min(middles, key=covered_m2)
        top = y + (height - NOTE_HEIGHT_M) / 2
        return [(x, top - row * _LINE_PITCH * NOTE_HEIGHT_M) for row in range(len(lines))]

    def _draw_artwork(self, block: BlockLayout, art: dict[str, Any]) -> None:
        def scaled(kind: str) -> list[list[float]]:
            return [[round(figure * self.scale, 6) for figure in shape] for shape in art.get(kind, ())]

        for west, south, east, north in scaled("boxes"):
            block.add_lwpolyline([(west, south), (east, south), (east, north), (west, north)], close=True)
        for line in scaled("lines"):
            block.add_lwpolyline(zip(line[::2], line[1::2], strict=True))
        for x, y, radius in scaled("circles"):
            block.add_circle((x, y), radius)
        for x, y, a, b in scaled("ovals"):
            block.add_ellipse((x, y), (a, 0) if a > b else (0, b), min(a, b) / max(a, b))
        for (x, y, radius, *_), (*_, start, end) in zip(scaled("arcs"), art.get("arcs", ()), strict=True):
            block.add_arc((x, y), radius, start, end)

    def _add_dimension_style(self) -> None:
        sizes_m = {"dimtxt": 0.15, "dimtsz": 0.07, "dimexe": 0.1, "dimexo": 0.3, "dimgap": 0.05}
        figures = {"dimlfac": 1 / self.scale, "dimdec": 2, "dimzin": 0, "dimtad": 1, "dimtxsty": _FONT}
        self.document.dimstyles.new("COTAS", {k: v * self.scale for k, v in sizes_m.items()} | figures)


def _size_m(lines: Sequence[str], height_m: float) -> tuple[float, float]:
    return max(map(len, lines)) * height_m * _LETTER_WIDTH, height_m * (1 + (len(lines) - 1) * _LINE_PITCH)


def _box(middle: Place, width: float, height: float) -> shapely.Polygon:
    x, y = middle[:2]
    return shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
