"""Sheets in a DXF: their items, their symbols as blocks, and a layout of the right paper for each."""

from collections.abc import Iterator, Sequence

from ezdxf.entities import DXFGraphic
from ezdxf.layouts import BaseLayout, Paperspace

from gasbim.formats.dxf.write.painter import Painter
from gasbim.formats.dxf.write.plan import mark
from gasbim.model.sheets import Insert, Sheet

LAYOUT_PREFIX = "GASBIM-"

_GAP_MM = 30
_ISO_A_LONG_SIDES_MM = {1189: "A0", 841: "A1", 594: "A2", 420: "A3", 297: "A4"}
_VIEWPORT_LAYER = "GASBIM-ISO-VIEWPORTS"
_LOCKED_VIEW = 0x4000


def draw_on_paper(painter: Painter, sheets: Sequence[Sheet]) -> list[Paperspace]:
    """For the user's drawing, whose model space is not ours to fill."""
    painter.add_layers(item.pen for sheet in sheets for item in sheet.items)
    layouts = [_layout(painter, sheet, number) for number, sheet in enumerate(sheets, 1)]
    for number, (sheet, layout) in enumerate(zip(sheets, layouts, strict=True), 1):
        for entity in _entities(painter, layout, sheet, 0.0):
            mark(entity, {"layout": str(number)})
    return layouts


def draw_in_a_row(painter: Painter, sheets: Sequence[Sheet]) -> None:
    """In model space, which is all that some programs read, and each seen full size from its layout."""
    document, left_mm = painter.document, 0.0
    painter.add_layers(item.pen for sheet in sheets for item in sheet.items)
    document.layers.add(_VIEWPORT_LAYER, plot=False)
    for number, sheet in enumerate(sheets, 1):
        for entity in _entities(painter, document.modelspace(), sheet, left_mm):
            mark(entity, {"sheet": str(number)})
        x, y = sheet.width_mm / 2, sheet.height_mm / 2
        viewport = _layout(painter, sheet, number).add_viewport(
            (x, y), (2 * x, 2 * y), (left_mm + x, y), 2 * y
        )
        viewport.dxf.layer = _VIEWPORT_LAYER
        viewport.dxf.flags |= _LOCKED_VIEW
        left_mm += sheet.width_mm + _GAP_MM
    if sheets:
        document.layouts.set_active_layout(f"{LAYOUT_PREFIX}1")
        document.layouts.delete("Layout1")


def _layout(painter: Painter, sheet: Sheet, number: int) -> Paperspace:
    width, height = sheet.width_mm, sheet.height_mm
    layout = painter.document.layouts.new(f"{LAYOUT_PREFIX}{number}")
    paper = _ISO_A_LONG_SIDES_MM.get(round(max(width, height)))
    name = f"ISO_full_bleed_{paper}" if paper else "UserDefinedMetric"
    layout.page_setup((width, height), (0, 0, 0, 0), "mm", scale=(1, 1), name=name)
    for viewport in layout.viewports():
        viewport.dxf.layer = "0"
    layout.plot_flags_initializing(False)
    layout.print_lineweights(True)
    return layout


def _entities(painter: Painter, layout: BaseLayout, sheet: Sheet, left_mm: float) -> Iterator[DXFGraphic]:
    for item in sheet.items:
        if not isinstance(item, Insert):
            yield from painter.draw(layout, Insert("", (left_mm, 0.0), item.pen).drawn(item))
            continue
        name = f"GASBIM-ISO-{item.symbol.upper()}"
        if name not in painter.document.blocks:
            painter.add_block(name, sheet.symbols[item.symbol])
        placed = painter.attributes(item.pen) | {"rotation": item.angle_deg}
        yield layout.add_blockref(name, (item.at[0] + left_mm, item.at[1]), placed).set_scale(item.scale)
