"""A sample as the DXF that its architect and its installer would have drawn."""

from samples.dxf.drawing import Style, draw_sample

__all__ = ["Style", "draw_sample"]
