"""DXF and DWG: the only user of ezdxf."""
