from .blender.addon import register, unregister

__all__ = ["register", "unregister"]

bl_info = {
    "name": "gasbim",
    "description": "Size gas pipes from a DXF or IFC file, or from curves drawn in the scene",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > gasbim",
    "category": "Import-Export",
}
