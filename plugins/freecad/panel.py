"""The side panel: the choices, the verdict, the table of sections and the findings."""

from __future__ import annotations

from functools import lru_cache, partial
from typing import Any, Callable, Iterable

import FreeCAD
import FreeCADGui
from pivy import coin
from PySide import QtCore, QtGui

from ..common import view
from ..common.link import GasbimError, choices
from ..common.words import tr
from . import document as objects

try:
    from PySide import QtWidgets
except ImportError:  # FreeCAD 0.20 keeps its widgets in QtGui
    QtWidgets = QtGui

_COLOURS = {"error": "#d01818", "warning": "#a86400"}
_ZOOM_MM = 1000


@lru_cache(maxsize=None)
def panel() -> Panel:
    return Panel()


class Panel:
    def __init__(self) -> None:
        window = FreeCADGui.getMainWindow()
        self.dock = QtWidgets.QDockWidget("gasbim", window)
        self.dock.setObjectName("gasbim")
        body = QtWidgets.QWidget()
        form = QtWidgets.QFormLayout(body)
        self.boxes = {}
        for name, title in (("code", tr("Code", "Norma")), ("gas", "Gas"), ("material", "Material")):
            self.boxes[name] = self._box(name)
            form.addRow(title, self.boxes[name])
        self.status = QtWidgets.QLabel()
        self.status.setWordWrap(True)
        self.status.setTextFormat(QtCore.Qt.PlainText)
        self.status.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
        self.stop = QtWidgets.QPushButton(tr("Stop", "Detener"))
        self.stop.clicked.connect(lambda: self._cancel())
        self.sections = self._table(view.section_headings())
        self.findings = self._table([tr("Findings: click one to zoom to it", "Avisos: pulse uno para verlo")])
        for widget in (self.status, self.stop, self.sections, self.findings):
            form.addRow(widget)
        self.dock.setWidget(body)
        self.dock.setMinimumWidth(440)
        window.addDockWidget(QtCore.Qt.RightDockWidgetArea, self.dock)
        self._cancel: Callable[[], None] = lambda: None
        FreeCAD.addDocumentObserver(_Follower(self.refresh))
        self.refresh()

    def _box(self, name: str) -> Any:
        box = QtWidgets.QComboBox()
        box.setEditable(True)
        box.addItems(["", *choices(name)])
        box.lineEdit().setPlaceholderText(tr("as in the project file", "según el archivo de proyecto"))
        box.activated.connect(lambda _: self._choose(name))
        box.lineEdit().editingFinished.connect(partial(self._choose, name))
        return box

    def _choose(self, name: str) -> None:
        document, text = FreeCAD.ActiveDocument, self.boxes[name].currentText().strip()
        if document and text != getattr(objects.settings(document), name.capitalize(), ""):
            with objects.one_step(document, f"gasbim: {name}"):
                setattr(objects.settings(document, create=True), name.capitalize(), text)

    def _table(self, headings: list[str]) -> Any:
        table = QtWidgets.QTableWidget(0, len(headings))
        table.setHorizontalHeaderLabels(headings)
        table.setEditTriggers(QtWidgets.QAbstractItemView.NoEditTriggers)
        table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectRows)
        table.verticalHeader().hide()
        table.horizontalHeader().setStretchLastSection(True)
        table.horizontalHeader().sectionResized.connect(lambda *_: table.resizeRowsToContents())
        table.cellClicked.connect(lambda row, _: _zoom(table.item(row, 0).data(QtCore.Qt.UserRole)))
        return table

    def _say(self, text: str, severity: str = "") -> None:
        self.status.setText(text)
        self.status.setStyleSheet(f"font-weight: bold; color: {_COLOURS[severity]}" if severity else "")
        self.stop.hide()

    def wait(self, cancel: Callable[[], None]) -> None:
        self._say(tr("gasbim is working…", "gasbim está trabajando…"))
        self._cancel = cancel
        self.stop.show()
        self.dock.show()

    def complain(self, text: str) -> None:
        self._say(text, "error")
        self.dock.show()
        FreeCAD.Console.PrintLog(f"gasbim: {text}\n")

    def refresh(self, note: str = "") -> None:
        document = FreeCAD.ActiveDocument
        try:
            group, answer = (
                (objects.settings(document), objects.answer(document)) if document else (None, None)
            )
        except GasbimError as fault:
            self.complain(str(fault))
            return
        for name, box in self.boxes.items():
            box.setCurrentText(getattr(group, name.capitalize(), ""))
            box.setEnabled(bool(document))
        _fill(self.sections, view.section_rows(answer) if answer and "sections" in answer else ())
        _fill(self.findings, view.finding_rows(answer) if answer else ())
        start = tr("Open a drawing, or draw the pipes as wires.", "Abra un plano o dibuje las tuberías.")
        text = f"{view.verdict(answer)} {note}".strip() if answer else start
        self._say(text, "error" if answer and not answer["ok"] else "")


def _fill(table: Any, rows: Iterable[view.Row]) -> None:
    listed = list(rows)
    table.setRowCount(len(listed))
    for place, row in enumerate(listed):
        for column, text in enumerate(row.cells):
            cell = QtWidgets.QTableWidgetItem(text)
            cell.setData(QtCore.Qt.UserRole, list(row.at_m or ()))
            if row.severity in _COLOURS:
                cell.setForeground(QtGui.QColor(_COLOURS[row.severity]))
            table.setItem(place, column, cell)
    if table.columnCount() > 1:
        table.resizeColumnsToContents()
    table.resizeRowsToContents()


def _zoom(at_m: list[float] | None) -> None:
    window = FreeCADGui.ActiveDocument.ActiveView if FreeCADGui.ActiveDocument else None
    if at_m and hasattr(window, "getCameraNode"):
        camera, centre = window.getCameraNode(), objects.vector(FreeCAD.ActiveDocument, at_m)  # type: ignore[union-attr]
        distance_mm = 3 * _ZOOM_MM
        camera.position.setValue(coin.SbVec3f(*(centre - window.getViewDirection() * distance_mm)))  # type: ignore[union-attr]
        camera.focalDistance.setValue(distance_mm)
        if hasattr(camera, "height"):
            camera.height.setValue(2 * _ZOOM_MM)


class _Follower:
    """The panel shows the active document's result, also after an undo."""

    def __init__(self, refresh: Callable[[], None]) -> None:
        def later(_document: objects.Document) -> None:
            QtCore.QTimer.singleShot(0, refresh)

        self.slotUndoDocument = self.slotRedoDocument = later
        self.slotActivateDocument = self.slotDeletedDocument = later
