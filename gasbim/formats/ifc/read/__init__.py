"""An IFC model, read as a Sketch of its gas system."""

from gasbim.formats.ifc.read.source import IfcSource, read_ifc, wall_outlines

__all__ = ["IfcSource", "read_ifc", "wall_outlines"]
