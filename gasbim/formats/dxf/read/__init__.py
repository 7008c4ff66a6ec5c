"""From a DXF or DWG file to a Sketch."""

from gasbim.formats.dxf.read.source import DxfSource, read_dxf

__all__ = ["DxfSource", "read_dxf"]
