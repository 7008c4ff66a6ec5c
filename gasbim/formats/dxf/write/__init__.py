"""From an annotation and sheets to DXF: the user's own drawing, and the files that are all ours."""

from gasbim.formats.dxf.write.annotated import annotated_dxf
from gasbim.formats.dxf.write.documents import overlay_dxf, sheets_dxf, storey_plans_dxf
from gasbim.formats.dxf.write.template import template_dxf

__all__ = ["annotated_dxf", "overlay_dxf", "sheets_dxf", "storey_plans_dxf", "template_dxf"]
