"""The FreeCAD workbench. `root/` holds the files that go at the top of its folder in Mod."""
