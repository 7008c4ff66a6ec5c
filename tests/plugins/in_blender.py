"""Drives Blender's window through the add-on's own operators."""

import os
import sys

import bpy

sys.path.insert(0, os.environ["STEPS"])
import steps


def with_role(role):
    return [item for item in bpy.context.scene.objects if item.gasbim.role == role]


def viewport():
    window = bpy.context.window_manager.windows[0]
    area = next(area for area in window.screen.areas if area.type == "VIEW_3D")
    return {"window": window, "screen": window.screen, "area": area, "region": area.regions[-1]}


class Host:
    turns_while_busy = 0
    complaint = ""
    after_turn = None  # loading a file frees the context that a turn runs in

    def start(self):
        bpy.ops.preferences.addon_enable(module="gasbim_plugin")
        from gasbim_plugin.blender import operators

        complain = operators._Calling._complain

        def listen(operator, fault):
            self.complaint = str(fault)
            return complain(operator, fault)

        operators._Calling._complain = listen
        self.operators = operators
        viewport()["area"].spaces.active.show_region_ui = True
        # Blender has no call to pick a sidebar tab, so the panel moves to the first one.
        panel = bpy.types.GASBIM_PT_main
        bpy.utils.unregister_class(panel)
        panel.bl_category = "Tool"
        bpy.utils.register_class(panel)
        yield from self.new()

    def press(self, name, **properties):
        self.complaint = ""
        try:
            getattr(bpy.ops.gasbim, name)("INVOKE_DEFAULT", True, **properties)
        except RuntimeError as reported:
            assert self.complaint in str(reported)
        while self.operators.is_busy():
            self.turns_while_busy += 1
            yield
        yield

    def open(self, path):
        yield from self.press("open", filepath=str(path))

    def export(self, folder):
        yield from self.press("export", directory=str(folder))

    def new(self):
        bpy.data.batch_remove(list(bpy.data.objects))
        bpy.context.scene.property_unset("gasbim")
        bpy.ops.ed.undo_push()
        yield

    def reopen(self, path):
        bpy.ops.wm.save_as_mainfile(filepath=f"{path}.blend")
        yield from self.new()
        self.after_turn = lambda: bpy.ops.wm.open_mainfile(filepath=f"{path}.blend", load_ui=False)
        yield

    def undo(self):
        bpy.ops.ed.undo()
        yield

    def rate(self, type_name, rating):
        next(part for part in with_role("part") if part.gasbim.type == type_name).gasbim.rating = rating
        bpy.ops.ed.undo_push()

    def draw(self, path_m, size):
        curve = bpy.data.curves.new("Curve", "CURVE")
        curve.dimensions = "3D"
        spline = curve.splines.new("POLY")
        spline.points.add(len(path_m) - 1)
        for point, (x, y, z) in zip(spline.points, path_m, strict=True):
            point.co = (x / 2, y / 2, z / 2, 1)
        item = bpy.data.objects.new("Curve", curve)
        item.scale, item.gasbim.size = (2, 2, 2), size
        bpy.context.scene.collection.objects.link(item)

    def unfix_sizes(self):
        for item in with_role(""):
            item.gasbim.size = ""

    def place(self, kind, at_m, rating):
        bpy.context.scene.cursor.location = at_m
        bpy.ops.gasbim.place(kind=kind)
        bpy.context.view_layer.objects.active.gasbim.rating = rating

    def choose(self, name, text):
        setattr(bpy.context.scene.gasbim, name, text)

    def click_finding(self, row):
        bpy.context.scene.gasbim.finding_index = row
        return list(viewport()["area"].spaces.active.region_3d.view_location)

    def screenshot(self, path):
        bpy.context.view_layer.objects.active = next(p for p in with_role("part") if "boiler" in p.name)
        bpy.context.scene.gasbim.section_index = 7
        viewport()["area"].spaces.active.region_3d.view_distance = 9
        for _ in range(20):
            yield
        bpy.ops.screen.screenshot(filepath=str(path))

    def state(self):
        pipes, settings = with_role("pipe"), bpy.context.scene.gasbim
        return {
            "sizes": {pipe.name: pipe.gasbim.size for pipe in pipes},
            "outside_mm": {pipe.name: 2000 * pipe.data.bevel_depth for pipe in pipes},
            "red": sorted(pipe.name for pipe in pipes if pipe.color[0] > 0.5),
            "labels": [label.data.body.strip() for label in with_role("label")],
            "objects": len(bpy.data.objects),
            "rows": len(settings.sections),
            "said": self.complaint or settings.verdict,
        }


host = Host()
script = steps.everything(host)


def turn():
    with bpy.context.temp_override(**viewport()):
        if next(script, "over") == "over":
            os._exit(0)
    if host.after_turn:
        host.after_turn()
        host.after_turn = None
    return 0.05


bpy.context.preferences.view.show_splash = False
bpy.app.timers.register(turn, first_interval=1, persistent=True)
