"""The workbench and its commands."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any, Callable

import FreeCAD
import FreeCADGui

from ..common.link import GasbimError
from ..common.scene import PLACEABLE
from ..common.words import kind_name, speak, tr


class _Command:
    def __init__(self, title: str, hint: str, act: Callable[[], None], needs_document: bool = True) -> None:
        self._resources = {"MenuText": title, "ToolTip": hint}
        self._act, self._needs_document = act, needs_document

    def GetResources(self) -> dict[str, str]:
        return self._resources

    def IsActive(self) -> bool:
        from .actions import is_busy

        return not is_busy() and bool(FreeCAD.ActiveDocument or not self._needs_document)

    def Activated(self) -> None:
        from .panel import panel

        try:
            self._act()
        except GasbimError as fault:
            panel().complain(str(fault))


def _open() -> None:
    from .actions import open_drawing
    from .panel import QtWidgets

    kinds = "DXF, DWG, IFC (*.dxf *.dwg *.ifc *.ifczip)"
    path, _ = QtWidgets.QFileDialog.getOpenFileName(FreeCADGui.getMainWindow(), "gasbim", "", kinds)
    if path:
        open_drawing(path)


def _export() -> None:
    from .actions import export
    from .panel import QtWidgets

    title = tr("Folder for the dossier", "Carpeta para el expediente")
    folder = QtWidgets.QFileDialog.getExistingDirectory(FreeCADGui.getMainWindow(), title)
    if folder:
        export(folder)


def _design(verb: str) -> None:
    from .actions import design

    design(verb)


def _place(kind: str) -> None:
    """On the selected vertex, or where an edge was clicked; with no selection, at the origin."""
    from .document import place

    at = FreeCAD.Vector()
    for chosen in FreeCADGui.Selection.getSelectionEx()[:1]:
        vertices = [shape.Point for shape in chosen.SubObjects if shape.ShapeType == "Vertex"]
        at = next(iter([*vertices, *chosen.PickedPoints]), at)
    item = place(FreeCAD.ActiveDocument, kind, at)
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(item)


def _fix_size() -> None:
    from .document import fix_size

    wires = [item for item in FreeCADGui.Selection.getSelection() if not hasattr(item, "GasRole")]
    if not wires:
        raise GasbimError(tr("Select the wires first.", "Seleccione antes las líneas."))
    fix_size(FreeCAD.ActiveDocument, wires)


def _commands() -> dict[str, _Command]:
    where = tr("Place it on the selected point", "Colocar en el punto seleccionado")
    return {
        "Open": _Command(
            tr("Open", "Abrir"), tr("Read a DXF or IFC file", "Leer un DXF o IFC"), _open, False
        ),
        **{kind.capitalize(): _Command(kind_name(kind), where, partial(_place, kind)) for kind in PLACEABLE},
        "PipeSize": _Command(
            tr("Pipe size", "Diámetro"),
            tr("Give the selected wires a size to check", "Dar a las líneas un diámetro que comprobar"),
            _fix_size,
        ),
        "Size": _Command(
            tr("Size", "Calcular"), tr("Choose the sizes", "Elegir los diámetros"), partial(_design, "size")
        ),
        "Check": _Command(
            tr("Check", "Comprobar"),
            tr("Verify the sizes that are drawn", "Verificar los diámetros dibujados"),
            partial(_design, "check"),
        ),
        "Export": _Command(
            tr("Export", "Exportar"),
            tr("Write the whole dossier", "Escribir el expediente completo"),
            _export,
        ),
    }


class GasbimWorkbench(FreeCADGui.Workbench):
    MenuText = "gasbim"
    ToolTip = "Gas pipe sizing"
    Icon = str(Path(__file__).parents[2] / "gasbim.svg")

    def Initialize(self) -> None:
        speak(FreeCADGui.getLocale())
        commands = {f"Gasbim_{name}": command for name, command in _commands().items()}
        for name, command in commands.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("gasbim", list(commands))
        self.appendMenu("gasbim", list(commands))

    def Activated(self) -> None:
        self._dock().show()

    def Deactivated(self) -> None:
        self._dock().hide()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"

    def _dock(self) -> Any:
        from .panel import panel

        return panel().dock


def register() -> None:
    FreeCADGui.addWorkbench(GasbimWorkbench())
