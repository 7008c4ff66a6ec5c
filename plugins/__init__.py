"""The FreeCAD and Blender plugins. They run in the host's own Python, 3.8 or later, and call the command."""
