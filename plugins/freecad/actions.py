"""What the toolbar's buttons do. gasbim runs in the background, and a timer looks for its answer."""

from __future__ import annotations

from pathlib import Path
from typing import Callable

import FreeCAD
import FreeCADGui
from PySide import QtCore

from ..common import call, view
from ..common.link import GasbimError
from ..common.words import tr
from . import document as objects
from .panel import panel

_POLL_MS = 100
_running: list[call.Call] = []


def is_busy() -> bool:
    return bool(_running)


def _start(
    document: objects.Document | None, begin: Callable[[], call.Call], show: Callable[[view.Document], None]
) -> None:
    try:
        _running.append(begin())
    except GasbimError as fault:
        panel().complain(str(fault))
        return
    name = document.Name if document else None
    panel().wait(cancel)

    def look(running: call.Call = _running[0]) -> None:
        if running not in _running:
            return
        if not running.is_done():
            QtCore.QTimer.singleShot(_POLL_MS, look)
            return
        _running.clear()
        try:
            answer = running.answer()
            panel().refresh()
            if name is None or name in FreeCAD.listDocuments():
                show(answer)
        except GasbimError as fault:
            panel().complain(str(fault))

    look()


def cancel() -> None:
    while _running:
        _running.pop().cancel()
    panel().refresh()


def open_drawing(path: str) -> None:
    document, source = FreeCAD.ActiveDocument, str(Path(path).absolute())

    def show(inspection: view.Document) -> None:
        target = document or FreeCAD.newDocument(Path(source).stem)
        objects.show_opened(target, source, call.project_of(source, inspection), inspection)
        panel().refresh()
        window = FreeCADGui.getDocument(target.Name).ActiveView
        window.viewIsometric()
        window.fitAll()

    _start(document, lambda: call.inspect(source), show)


def design(verb: str) -> None:
    document = FreeCAD.ActiveDocument

    def show(result: view.Document) -> None:
        objects.show_result(document, result)
        panel().refresh()

    _start(document, lambda: call.design(objects.read_scene(document), verb), show)


def export(folder: str) -> None:
    """Of the document as it is now, sized or checked as it last was."""
    document, target = FreeCAD.ActiveDocument, str(Path(folder).absolute())

    def begin() -> call.Call:
        verb = (objects.answer(document) or {}).get("command", "size")
        return call.design(objects.read_scene(document), verb, target)

    def show(result: view.Document) -> None:
        objects.show_result(document, result)
        panel().refresh(tr("Written to ", "Escrito en ") + target)

    _start(document, begin, show)
