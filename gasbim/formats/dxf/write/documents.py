"""The DXF files that are all ours: the overlay, a model's storey plans and the isometric sheets."""

import io
from collections.abc import Iterable, Sequence

import ezdxf
from ezdxf import units
from ezdxf.document import Drawing

from gasbim.drafting.placing import bounds
from gasbim.drafting.plan import Walls, corners_of, storey_plans
from gasbim.formats.dxf.read.loading import in_bulk
from gasbim.formats.dxf.write.painter import Painter
from gasbim.formats.dxf.write.plan import draw_annotation
from gasbim.formats.dxf.write.sheets import draw_in_a_row
from gasbim.formats.font import text_width
from gasbim.model.design import Design
from gasbim.model.geometry import Box, Point2
from gasbim.model.sheets import Annotation, Sheet
from gasbim.model.sketch import Sketch

_VERSION = "R2007"  # the first in UTF-8, and so the one that most programs read with its accents
_UNITLESS = 0
_UNIT_CODES = {"mm": units.MM, "cm": units.CM, "dm": units.DM, "m": units.M, "in": units.IN, "ft": units.FT}
_SCREEN_ASPECT = 1.3


def overlay_dxf(annotation: Annotation, sketch: Sketch) -> bytes:
    """It declares no unit: a CAD program would scale it by the drawing's, which is often wrong."""
    return _plan(annotation, sketch, _UNITLESS)


def storey_plans_dxf(annotation: Annotation, design: Design, sketch: Sketch, walls: Walls) -> bytes:
    plans = storey_plans(annotation, design, walls, text_width)
    return _plan(plans, sketch, _UNIT_CODES.get(sketch.unit, _UNITLESS))


def sheets_dxf(sheets: Sequence[Sheet]) -> bytes:
    painter = new_painter(units.MM)
    draw_in_a_row(painter, sheets)
    widths_mm, heights_mm = [sheet.width_mm for sheet in sheets], [sheet.height_mm for sheet in sheets]
    return saved(painter.document, [(0, 0), (1.1 * sum(widths_mm), max(heights_mm, default=0))])


def new_painter(unit_code: int) -> Painter:
    document = ezdxf.new(_VERSION, units=unit_code)
    document.header["$LWDISPLAY"] = 1
    return Painter(document)


def saved(document: Drawing, corners: Iterable[Point2]) -> bytes:
    """It opens on what it holds, and has no date or random identifier, so equal drawings are equal files."""
    _look_at(document, bounds([*corners] or [(0.0, 0.0)]))
    stream = io.StringIO()
    before = ezdxf.options.write_fixed_meta_data_for_testing
    ezdxf.options.write_fixed_meta_data_for_testing = True
    try:
        document.ezdxf_metadata().discard("CREATED_BY_EZDXF")
        for kind in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(kind)
        document.write(stream)
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before
    return document.encode(stream.getvalue())


def _plan(annotation: Annotation, sketch: Sketch, unit_code: int) -> bytes:
    painter, scale = new_painter(unit_code), 1 / sketch.metres_per_unit
    with in_bulk():
        draw_annotation(painter, annotation, sketch.metres_per_unit)
    return saved(painter.document, [(x * scale, y * scale) for x, y in corners_of(annotation, text_width)])


def _look_at(document: Drawing, box: Box) -> None:
    left, bottom, right, top = box
    height = max(top - bottom, (right - left) / _SCREEN_ASPECT) or 1.0
    document.set_modelspace_vport(1.1 * height, ((left + right) / 2, (bottom + top) / 2))
    document.modelspace().reset_extents((left, bottom, 0), (right, top, 0))
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (left, bottom, 0), (right, top, 0)
