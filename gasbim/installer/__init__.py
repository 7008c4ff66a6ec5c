"""Putting the plugins into FreeCAD and Blender."""
