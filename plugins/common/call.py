"""gasbim, running in a process of its own while the host stays alive."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Sequence

from .link import GasbimError, command
from .scene import HEADER, Scene, project_text
from .words import language, tr

# A host's own Python and libraries would break gasbim's.
_HOST_ONLY = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
_ERRORS_SHOWN = 8


class Call:
    """Ask `is_done` from a timer, then take the `answer`."""

    def __init__(
        self, arguments: Sequence[str], project: tuple[str, str] | None = None, keep_in: str = ""
    ) -> None:
        """`project` is a file's name and text. An argument of "{project}" stands for its path."""
        start = command()
        self._scratch = Path(tempfile.mkdtemp(prefix="gasbim-"))
        self._project = self._scratch / project[0] if project else None
        self._keep_in = keep_in
        try:
            if project and self._project:
                self._project.write_text(project[1], encoding="utf-8")
            given = [str(self._project) if word == "{project}" else word for word in arguments]
            # Files, not pipes: a full pipe would stall gasbim until the host read it.
            with (self._scratch / "out").open("wb") as out, (self._scratch / "err").open("wb") as err:
                self._process = subprocess.Popen(
                    [*start, *given, "--json"],
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=err,
                    cwd=self._scratch,
                    env={name: value for name, value in os.environ.items() if name not in _HOST_ONLY},
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as fault:
            shutil.rmtree(self._scratch, ignore_errors=True)
            raise GasbimError(
                tr("gasbim could not start: ", "gasbim no ha podido arrancar: ") + str(fault)
            ) from None

    def is_done(self) -> bool:
        return self._process.poll() is not None

    def cancel(self) -> None:
        self._process.terminate()
        self._process.wait()
        shutil.rmtree(self._scratch, ignore_errors=True)

    def answer(self) -> dict[str, Any]:
        """Waits, if it has to."""
        status = self._process.wait()
        try:
            document = self._document(status)
            if self._keep_in and self._project:
                _keep(self._project, Path(self._keep_in))
            return document
        except OSError as fault:
            raise GasbimError(str(fault)) from None
        finally:
            shutil.rmtree(self._scratch, ignore_errors=True)

    def _document(self, status: int) -> dict[str, Any]:
        try:
            document = dict(json.loads((self._scratch / "out").read_bytes()))
            errors = [each["message"] for each in document["findings"] if each["severity"] == "error"]
        except (ValueError, KeyError, TypeError):
            last_words = (self._scratch / "err").read_text(encoding="utf-8", errors="replace").strip()[-600:]
            failed = tr("gasbim failed (status {}). {}", "gasbim ha fallado (estado {}). {}")
            raise GasbimError(failed.format(status, last_words)) from None
        if status not in (0, 1):
            more = [f"… (+{len(errors) - _ERRORS_SHOWN})"] if errors[_ERRORS_SHOWN:] else []
            raise GasbimError("\n".join(errors[:_ERRORS_SHOWN] + more))
        return document


def _keep(project: Path, folder: Path) -> None:
    """With the project file beside it, the command gives the same dossier again."""
    target = folder / project.name
    while target.exists() and not target.read_bytes().startswith(HEADER.encode()):
        target = target.with_name(f"{target.stem}-gasbim.toml")
    shutil.copyfile(project, target)


def inspect(source: str) -> Call:
    return Call(["inspect", str(Path(source).absolute()), "--lang", language()])


def design(scene: Scene, verb: str, export_to: str = "") -> Call:
    """`verb` is size or check. The dossier keeps the project's language, whatever the host's."""
    stem = Path(scene.source).stem if scene.source else re.sub(r"[^\w ]+", "-", scene.name) or "gas"
    subject = [scene.source, "--project", "{project}"] if scene.source else ["{project}"]
    outputs = ["-o", export_to] if export_to else ["-o", "result", "--only", "json", "--lang", language()]
    return Call([verb, *subject, *outputs], (f"{stem}.toml", project_text(scene)), export_to)


def project_of(source: str, inspection: dict[str, Any]) -> str:
    name = inspection["project_file"]
    return os.path.normpath(Path(source).absolute().parent / name) if name else ""
