"""Shapes as DXF entities, of the plain kinds that every CAD program reads and edits."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from ezdxf import colors, const
from ezdxf.document import Drawing
from ezdxf.entities import DXFGraphic
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import BaseLayout
from ezdxf.math.triangulation import mapbox_earcut_2d

from gasbim.formats.dxf.marks import MARK_APPID
from gasbim.formats.dxf.write.escaping import text_value
from gasbim.model.geometry import Point2
from gasbim.model.sheets import Align, Circle, Line, Pen, Shape, Text

TEXT_STYLE, BOLD_STYLE = "GASBIM", "GASBIM-BOLD"

_FONTS = {TEXT_STYLE: "arial.ttf", BOLD_STYLE: "arialbd.ttf"}
_ALIGNMENTS = {Align.CENTRE: TextEntityAlignment.CENTER, Align.RIGHT: TextEntityAlignment.RIGHT}
_FOREGROUND = 7  # black on paper, white on a dark screen

Attributes = dict[str, Any]


@cache
def _colour_index(colour: tuple[int, int, int]) -> int:
    """The nearest of AutoCAD's 255, since pen tables and the older versions know no other."""
    if max(colour) < 48:
        return _FOREGROUND
    return min(
        (index for index in range(1, 256) if index != _FOREGROUND),
        key=lambda index: sum((a - b) ** 2 for a, b in zip(colors.aci2rgb(index), colour, strict=True)),
    )


def _lineweight(pen: Pen) -> int:
    return min(const.VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * pen.width_mm))


class Painter:
    """It draws in one document. `old` keeps to the entities of the versions before 2000."""

    def __init__(self, document: Drawing, *, old: bool = False, linetype_scale: float = 1.0) -> None:
        self.document = document
        # Even with nothing drawn: it tells an output, which may be replaced, from a file of the user's.
        document.appids.add(MARK_APPID)
        self._old = old
        self._linetype_scale = linetype_scale
        self._layer_pens: dict[str, Pen] = {}

    def add_layers(self, pens: Iterable[Pen], hidden: Container[str] = ()) -> None:
        """A layer takes the commonest of its pens, and its entities say only how they differ."""
        for pen, _ in Counter(pens).most_common():
            if pen.layer not in self._layer_pens:
                self._layer_pens[pen.layer] = pen
                layer = self.document.layers.add(pen.layer, **self._look(pen))
                if pen.layer in hidden:
                    layer.off()

    def attributes(self, pen: Pen) -> Attributes:
        if pen.layer not in self._layer_pens:
            self.add_layers([pen])
        attributes: Attributes = {"layer": pen.layer}
        if pen != self._layer_pens[pen.layer]:
            usual = self._look(self._layer_pens[pen.layer])
            attributes |= {name: value for name, value in self._look(pen).items() if value != usual[name]}
        if pen.dashes_mm and self._linetype_scale != 1:
            attributes["ltscale"] = 1 / self._linetype_scale
        return attributes

    def style(self, name: str = TEXT_STYLE) -> str:
        if name not in self.document.styles:
            self.document.styles.add(name, font=_FONTS[name])
        return name

    def draw(self, layout: BaseLayout, shape: Shape, z: float = 0.0) -> list[DXFGraphic]:
        return list(self._entities(layout, shape, z, self.attributes(shape.pen)))

    def draw_band(self, layout: BaseLayout, line: Line, z: float, width: float) -> DXFGraphic:
        """A line that is broad on any screen, whether or not it shows lineweights."""
        vertices = [(x, y, 0.0) for x, y in line.points]
        return self._polyline(layout, vertices, line.closed, z, self.attributes(line.pen), width)

    def add_block(self, name: str, shapes: Iterable[Shape]) -> None:
        """On layer 0 and by block, so that it takes the look of each insert."""
        block = self.document.blocks.new(name)
        for shape in shapes:
            by_block = {"layer": "0", "color": const.BYBLOCK, "lineweight": const.LINEWEIGHT_BYBLOCK}
            list(self._entities(block, shape, 0.0, by_block | {"linetype": "Continuous"}))

    def _look(self, pen: Pen) -> Attributes:
        linetype = self._linetype(pen.dashes_mm) if pen.dashes_mm else "Continuous"
        return {"color": _colour_index(pen.colour), "lineweight": _lineweight(pen), "linetype": linetype}

    def _linetype(self, dashes_mm: Sequence[float]) -> str:
        name = "GASBIM-DASH-" + "-".join(f"{10 * dash:.0f}" for dash in dashes_mm)
        if name not in self.document.linetypes:
            lengths = [*dashes_mm] * (1 + len(dashes_mm) % 2)
            pattern = [sum(lengths), *(-dash if n % 2 else dash for n, dash in enumerate(lengths))]
            self.document.linetypes.add(name, pattern, description="gasbim __ __ __")
        return name

    def _entities(self, layout: BaseLayout, shape: Shape, z: float, look: Attributes) -> Iterator[DXFGraphic]:
        if isinstance(shape, Text):
            yield self._text(layout, shape, z, look)
        elif isinstance(shape, Circle):
            yield self._circle(layout, shape, z, look)
        elif len(shape.points) > 1:
            if shape.filled:
                yield from _solids(layout, shape.points, z, look)
            yield self._line(layout, shape, z, look)

    def _text(self, layout: BaseLayout, text: Text, z: float, look: Attributes) -> DXFGraphic:
        style = self.style(BOLD_STYLE if text.bold else TEXT_STYLE)
        placed = {"style": style, "insert": (*text.at, z), "height": text.height, "rotation": text.angle_deg}
        entity = layout.add_text("", dxfattribs=look | placed)
        # ezdxf would strip a caret from the end of the escaped text.
        entity.dxf.unprotected_set("text", text_value(text.text))
        if text.align in _ALIGNMENTS:
            entity.set_placement((*text.at, z), align=_ALIGNMENTS[text.align])
        return entity

    def _circle(self, layout: BaseLayout, circle: Circle, z: float, look: Attributes) -> DXFGraphic:
        (x, y), radius = circle.centre, circle.radius
        if circle.filled:  # what the DONUT command draws
            return self._polyline(
                layout, [(x - radius / 2, y, 1), (x + radius / 2, y, 1)], True, z, look, radius
            )
        return layout.add_circle((x, y, z), radius, look)

    def _line(self, layout: BaseLayout, line: Line, z: float, look: Attributes) -> DXFGraphic:
        if len(line.points) == 2:
            return layout.add_line((*line.points[0], z), (*line.points[1], z), look)
        points = [line.points[0], *(b for a, b in pairwise(line.points) if a != b)]
        return self._polyline(layout, [(x, y, 0.0) for x, y in points], line.closed or line.filled, z, look)

    def _polyline(
        self,
        layout: BaseLayout,
        vertices: Sequence[tuple[float, float, float]],  # x, y and bulge
        closed: bool,
        z: float,
        look: Attributes,
        width: float = 0.0,
    ) -> DXFGraphic:
        if self._old:
            widths = {"default_start_width": width, "default_end_width": width, "elevation": (0, 0, z)}
            return layout.add_polyline2d(vertices, "xyb", close=closed, dxfattribs=look | widths)
        light = {"const_width": width, "elevation": z}
        return layout.add_lwpolyline(vertices, "xyb", close=closed, dxfattribs=look | light)


def _solids(layout: BaseLayout, points: Sequence[Point2], z: float, look: Attributes) -> Iterator[DXFGraphic]:
    for triangle in mapbox_earcut_2d(points):
        yield layout.add_solid([(corner.x, corner.y, z) for corner in triangle], look)
