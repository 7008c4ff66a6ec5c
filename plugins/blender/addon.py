"""The sidebar panel, and the add-on's registration."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import Any

import bpy

from ..common import view
from ..common.scene import PLACEABLE, has_rating
from ..common.words import kind_name, speak, tr
from .objects import bonsai_file
from .operators import OPERATORS, is_busy
from .properties import GasbimObject, GasbimRow, GasbimSettings

_ICONS = {"error": "CANCEL", "warning": "ERROR", "info": "INFO"}
_PIXELS_PER_LETTER = 7
_COLUMNS = (0, 1, 5)  # all that a sidebar has room for; the chosen row is shown whole below


def _paragraph(layout: Any, context: Any, text: str) -> None:
    letters = int(context.region.width / (_PIXELS_PER_LETTER * context.preferences.system.ui_scale))
    column = layout.column(align=True)
    for line in textwrap.wrap(text, max(letters - 4, 20)):
        column.label(text=line, translate=False)


def _cells(layout: Any, cells: list[str]) -> None:
    row = layout.row(align=True)
    for place in _COLUMNS:
        row.label(text=cells[place], translate=False)


class GASBIM_UL_rows(bpy.types.UIList):
    def draw_item(
        self, _context: Any, layout: Any, _data: Any, item: Any, _icon: int, _owner: Any, _name: str
    ) -> None:
        layout.alert = item.severity == "error"
        if "\t" in item.cells:
            _cells(layout, item.cells.split("\t"))
        else:
            layout.label(text=item.cells, icon=_ICONS[item.severity], translate=False)


class GASBIM_PT_main(bpy.types.Panel):
    bl_space_type, bl_region_type = "VIEW_3D", "UI"
    bl_category = bl_label = "gasbim"

    def draw(self, context: Any) -> None:
        speak(bpy.app.translations.locale)
        layout, settings = self.layout, context.scene.gasbim
        layout.operator("gasbim.open", text=tr("Open DXF or IFC…", "Abrir DXF o IFC…"), icon="FILE_FOLDER")
        model = bonsai_file(context.scene)
        if model:
            text = tr("Use {}, as last saved", "Usar {}, tal como se guardó").format(Path(model).name)
            layout.operator("gasbim.open", text=text, translate=False).filepath = model
        column = layout.column(align=True)
        titles = {"source": tr("Drawing", "Plano"), "project": tr("Project", "Proyecto")}
        for name, title in {
            **titles,
            "code": tr("Code", "Norma"),
            "gas": "Gas",
            "material": "Material",
        }.items():
            column.prop(settings, name, text=title)
        grid = layout.grid_flow(columns=3, align=True, row_major=True)
        for kind in PLACEABLE:
            grid.operator("gasbim.place", text=kind_name(kind)).kind = kind
        self._selected(context.object)
        row = layout.row(align=True)
        row.operator("gasbim.size", text=tr("Size", "Calcular"))
        row.operator("gasbim.check", text=tr("Check", "Comprobar"))
        row.operator("gasbim.export", text=tr("Export…", "Exportar…"))
        if is_busy():
            layout.label(text=tr("Working… Esc stops.", "Trabajando… Esc detiene."), icon="TIME")
        elif settings.verdict:
            self._result(context, settings)

    def _selected(self, item: Any) -> None:
        if item and item.gasbim.role == "part":
            box = self.layout.box()
            box.label(text=item.name, translate=False)
            if has_rating(item.gasbim.kind):
                box.prop(item.gasbim, "rating", text=tr("Rating", "Valor"))
            if item.gasbim.kind == "appliance":
                box.prop(item.gasbim, "type", text=tr("Type", "Tipo"))
        elif item and item.type == "CURVE" and not item.gasbim.role:
            box = self.layout.box()
            box.prop(item.gasbim, "material", text="Material")
            box.prop(item.gasbim, "size", text=tr("Size to check", "Diámetro a comprobar"))

    def _result(self, context: Any, settings: Any) -> None:
        box = self.layout.box()
        box.alert = not settings.ok
        _paragraph(box, context, settings.verdict)
        if settings.sections:
            _cells(self.layout, view.section_headings())
            self.layout.template_list(
                "GASBIM_UL_rows", "sections", settings, "sections", settings, "section_index"
            )
        if 0 <= settings.section_index < len(settings.sections):
            cells = settings.sections[settings.section_index].cells.split("\t")
            figures = map(" ".join, zip(cells[3:], view.section_headings()[3:]))
            _paragraph(self.layout, context, "; ".join([*cells[:3], *figures]))
        if settings.findings:
            self.layout.template_list(
                "GASBIM_UL_rows", "findings", settings, "findings", settings, "finding_index"
            )
        if 0 <= settings.finding_index < len(settings.findings):
            _paragraph(self.layout, context, settings.findings[settings.finding_index].cells)


_CLASSES = (GasbimRow, GasbimSettings, GasbimObject, *OPERATORS, GASBIM_UL_rows, GASBIM_PT_main)


def register() -> None:
    for each in _CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Scene.gasbim = bpy.props.PointerProperty(type=GasbimSettings)
    bpy.types.Object.gasbim = bpy.props.PointerProperty(type=GasbimObject)


def unregister() -> None:
    del bpy.types.Scene.gasbim, bpy.types.Object.gasbim
    for each in reversed(_CLASSES):
        bpy.utils.unregister_class(each)
