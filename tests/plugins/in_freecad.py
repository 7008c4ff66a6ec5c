"""Drives FreeCAD's window through the workbench's own commands."""

import os
import sys

import FreeCAD
import FreeCADGui
import Part
from PySide import QtCore, QtGui

sys.path.insert(0, os.environ["STEPS"])
import steps


def with_role(role):
    return [item for item in FreeCAD.ActiveDocument.Objects if getattr(item, "GasRole", "") == role]


class Host:
    turns_while_busy = 0

    def start(self):
        FreeCADGui.getMainWindow().setGeometry(0, 0, 1600, 1000)
        FreeCADGui.activateWorkbench("GasbimWorkbench")
        from gasbim_plugin.freecad import actions, panel

        self.actions, self.panel, self.widgets = actions, panel.panel(), panel.QtWidgets
        yield

    def press(self, name):
        FreeCADGui.runCommand(f"Gasbim_{name.capitalize()}")
        while self.actions.is_busy():
            self.turns_while_busy += 1
            yield
        yield

    def open(self, path):
        self.widgets.QFileDialog.getOpenFileName = lambda *_: (str(path), "")
        yield from self.press("open")

    def export(self, folder):
        self.widgets.QFileDialog.getExistingDirectory = lambda *_: str(folder)
        yield from self.press("export")

    def new(self):
        FreeCAD.newDocument()
        yield

    def reopen(self, path):
        FreeCAD.ActiveDocument.saveAs(f"{path}.FCStd")
        FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
        yield
        FreeCAD.openDocument(f"{path}.FCStd")
        yield

    def undo(self):
        FreeCADGui.runCommand("Std_Undo")
        yield

    def rate(self, type_name, rating):
        next(p for p in with_role("part") if getattr(p, "ApplianceType", "") == type_name).Rating = rating

    def draw(self, path_m, size):
        wire = FreeCAD.ActiveDocument.addObject("Part::Feature", "Wire")
        wire.Shape = Part.makePolygon(
            [FreeCAD.Vector(*point) * 1000 - FreeCAD.Vector(0, 0, 500) for point in path_m]
        )
        wire.Placement.Base = FreeCAD.Vector(0, 0, 500)
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(wire)
        FreeCADGui.runCommand("Gasbim_PipeSize")
        wire.PipeSize = size

    def wires(self):
        return FreeCAD.ActiveDocument.findObjects(Name="Wire.*")

    def unfix_sizes(self):
        for wire in self.wires():
            wire.PipeSize = ""

    def place(self, kind, at_m, rating):
        FreeCADGui.Selection.clearSelection()
        for wire in self.wires():
            for number, vertex in enumerate(wire.Shape.Vertexes, 1):
                if (vertex.Point - FreeCAD.Vector(*at_m) * 1000).Length < 1:
                    FreeCADGui.Selection.addSelection(wire, f"Vertex{number}")
        FreeCADGui.runCommand(f"Gasbim_{kind.capitalize()}")
        FreeCADGui.Selection.getSelection()[0].Rating = rating

    def choose(self, name, text):
        self.panel.boxes[name].setCurrentText(text)
        self.panel.boxes[name].lineEdit().editingFinished.emit()

    def click_finding(self, row):
        self.panel.findings.cellClicked.emit(row, 0)
        window = FreeCADGui.ActiveDocument.ActiveView
        camera = window.getCameraNode()
        eye = FreeCAD.Vector(*camera.position.getValue().getValue())
        return [mm / 1000 for mm in eye + window.getViewDirection() * camera.focalDistance.getValue()]

    def screenshot(self, path):
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(next(p for p in with_role("part") if "boiler" in p.Label))
        for dock in FreeCADGui.getMainWindow().findChildren(self.widgets.QDockWidget):
            dock.setVisible(dock.objectName() in ("gasbim", "Combo View", "Model"))
        self.panel.refresh()
        self.panel.sections.cellClicked.emit(7, 0)
        FreeCADGui.ActiveDocument.ActiveView.getCameraNode().height.setValue(9000)
        for _ in range(20):
            yield
        QtGui.QGuiApplication.primaryScreen().grabWindow(FreeCADGui.getMainWindow().winId()).save(str(path))

    def state(self):
        pipes = with_role("pipe")
        return {
            "sizes": {pipe.Section: pipe.PipeSize for pipe in pipes},
            "outside_mm": {pipe.Section: 2 * pipe.Shape.Faces[0].Surface.Radius for pipe in pipes},
            "red": sorted(pipe.Section for pipe in pipes if pipe.ViewObject.ShapeColor[0] > 0.5),
            "labels": [label.LabelText[0].strip() for label in with_role("label")],
            "objects": len(FreeCAD.ActiveDocument.Objects),
            "rows": self.panel.sections.rowCount(),
            "said": self.panel.status.text(),
        }


script = steps.everything(Host())


def turn():
    if next(script, "over") == "over":
        os._exit(0)
    QtCore.QTimer.singleShot(50, turn)


QtCore.QTimer.singleShot(500, turn)
