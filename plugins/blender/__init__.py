"""The Blender add-on. `root/` holds the files that go at the top of its folder."""
