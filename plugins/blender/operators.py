"""The buttons. Pressed, they wait for gasbim on a timer; from a script, they block until it answers."""

from typing import Any, ClassVar

from bpy.props import EnumProperty, StringProperty
from bpy.types import Operator

from ..common import call, view
from ..common.link import GasbimError
from ..common.scene import PLACEABLE
from ..common.words import tr
from . import objects

_POLL_S = 0.1


class _Calling:
    bl_options: ClassVar = {"UNDO"}
    running: ClassVar["list[call.Call]"] = []
    report: Any

    def begin(self, scene: Any) -> call.Call:
        raise NotImplementedError

    def show(self, scene: Any, answer: view.Document) -> None:
        objects.show_result(scene, answer)

    @classmethod
    def poll(cls, _context: Any) -> bool:
        return not cls.running

    def invoke(self, context: Any, _event: Any) -> "set[str]":
        self._pressed = True
        return self.execute(context)

    def execute(self, context: Any) -> "set[str]":
        try:
            started = self.begin(context.scene)
        except GasbimError as fault:
            return self._complain(fault)
        self._scene = context.scene
        if not getattr(self, "_pressed", False):
            return self._finish(started)
        self.running.append(started)
        self._timer = context.window_manager.event_timer_add(_POLL_S, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> "set[str]":
        if event.type == "ESC":
            self.cancel(context)
            return {"CANCELLED"}
        if not self.running[0].is_done():
            return {"PASS_THROUGH"}
        self._scene = context.scene  # an undo meanwhile makes the old reference unsafe
        return self._finish(self._stop(context))

    def cancel(self, context: Any) -> None:
        if self.running:
            self._stop(context).cancel()

    def _stop(self, context: Any) -> call.Call:
        context.window_manager.event_timer_remove(self._timer)
        for area in context.screen.areas if context.screen else ():
            area.tag_redraw()
        return self.running.pop()

    def _finish(self, done: call.Call) -> "set[str]":
        try:
            answer = done.answer()
        except GasbimError as fault:
            return self._complain(fault)
        self.show(self._scene, answer)
        return {"FINISHED"}

    def _complain(self, fault: GasbimError) -> "set[str]":
        self.report({"ERROR"}, str(fault))
        return {"CANCELLED"}


class _AskingForPath(_Calling):
    path_property = "filepath"
    properties: Any

    def invoke(self, context: Any, event: Any) -> "set[str]":
        if self.properties.is_property_set(self.path_property):
            return super().invoke(context, event)
        self._pressed = True
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


class GASBIM_OT_open(_AskingForPath, Operator):
    """Read the pipes and appliances of a DXF or IFC file"""

    bl_idname, bl_label = "gasbim.open", "Open gas drawing"
    filepath: StringProperty(subtype="FILE_PATH", options={"SKIP_SAVE"})
    filter_glob: StringProperty(default="*.dxf;*.dwg;*.ifc;*.ifczip", options={"HIDDEN"})

    def begin(self, scene: Any) -> call.Call:
        return call.inspect(objects.absolute(self.filepath))

    def show(self, scene: Any, answer: view.Document) -> None:
        source = objects.absolute(self.filepath)
        objects.show_opened(scene, source, call.project_of(source, answer), answer)


class GASBIM_OT_size(_Calling, Operator):
    """Choose the sizes"""

    bl_idname, bl_label = "gasbim.size", "Size gas pipes"

    def begin(self, scene: Any) -> call.Call:
        return call.design(objects.read_scene(scene), "size")


class GASBIM_OT_check(_Calling, Operator):
    """Verify the sizes that are drawn"""

    bl_idname, bl_label = "gasbim.check", "Check gas pipes"

    def begin(self, scene: Any) -> call.Call:
        return call.design(objects.read_scene(scene), "check")


class GASBIM_OT_export(_AskingForPath, Operator):
    """Write the drawing, isometrics, report and workbook to a folder"""

    bl_idname, bl_label = "gasbim.export", "Export gas dossier"
    path_property = "directory"
    directory: StringProperty(subtype="DIR_PATH", options={"SKIP_SAVE"})

    def begin(self, scene: Any) -> call.Call:
        return call.design(objects.read_scene(scene), scene.gasbim.verb, objects.absolute(self.directory))

    def show(self, scene: Any, answer: view.Document) -> None:
        super().show(scene, answer)
        self.report({"INFO"}, tr("Written to ", "Escrito en ") + self.directory)


class GASBIM_OT_place(Operator):
    """Place it at the 3D cursor"""

    bl_idname, bl_label = "gasbim.place", "Place gas part"
    bl_options: ClassVar = {"UNDO"}
    kind: EnumProperty(items=[(kind, kind, "") for kind in PLACEABLE])

    def execute(self, context: Any) -> "set[str]":
        item = objects.place(context.scene, self.kind)
        if context.mode == "OBJECT":
            for other in context.selected_objects:
                other.select_set(False)
            item.select_set(True)
            context.view_layer.objects.active = item
        return {"FINISHED"}


def is_busy() -> bool:
    return bool(_Calling.running)


OPERATORS = (GASBIM_OT_open, GASBIM_OT_size, GASBIM_OT_check, GASBIM_OT_export, GASBIM_OT_place)
