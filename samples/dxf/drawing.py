"""Every storey of a sample, side by side in one model space."""

from dataclasses import dataclass

from ezdxf import zoom
from ezdxf.document import Drawing

from samples.descriptions.installation import Sample
from samples.dxf.architecture import draw_storey
from samples.dxf.canvas import Canvas
from samples.dxf.pipework import draw_gas

_PLANS_IN_A_ROW = 2
_COLUMN_GAP_M, _ROW_GAP_M = 5.0, 10.0


@dataclass(frozen=True)
class Style:
    """The habits of whoever drew it."""

    unit: str
    true_z: bool = False


def draw_sample(sample: Sample, style: Style) -> Drawing:
    canvas = Canvas(style.unit)
    for index, storey in enumerate(sample.storeys):
        row, column = divmod(index, _PLANS_IN_A_ROW)
        *_, width_m, depth_m = storey.masonry.bounds
        canvas.start_plan((column * (width_m + _COLUMN_GAP_M), row * (depth_m + _ROW_GAP_M)))
        draw_storey(canvas, storey)
        draw_gas(canvas, sample, storey, style.true_z)
    # ezdxf would list them in an order that changes from run to run.
    for kind in sorted(canvas.document.entitydb.dxf_types_in_use()):
        canvas.document.classes.add_class(kind)
    zoom.extents(canvas.model, factor=1.1)
    return canvas.document
