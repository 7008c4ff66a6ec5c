"""IFC: the only user of ifcopenshell."""
