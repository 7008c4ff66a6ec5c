"""The output folder: what each file is called there, and what may be replaced."""

import json
import mmap
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from hashlib import sha256
from itertools import count
from pathlib import Path

from gasbim.formats.files import read_bytes
from gasbim.formats.saving import save
from gasbim.model.findings import Finding, UnusableError, error, warning
from gasbim.model.language import Message, say
from gasbim.pipeline.outputs import Files

RESULT_NAME = "result.json"
_SHEET = re.compile(r"isometric-\d+\.svg")
_OURS = re.compile(r"isometric\.(dxf|pdf)|report\.(pdf|html)|calculation\.xlsx|overlay\.dxf|model\.ifc")
_OUR_MARK = re.compile(rb"GASBIM|GasBIM")


def default_folder(path: Path) -> Path:
    return path.parent / f"{path.stem}-gas"


@dataclass(frozen=True)
class Folder:
    path: Path
    source: Path

    @property
    def drawing_name(self) -> str:
        return f"{self.source.stem}.dxf" if self.source.suffix.lower() == ".dwg" else self.source.name

    def refuse_own_folder(self) -> None:
        if _same(self.path, self.source.parent):
            why = say(
                "It is the folder of {name}, which the annotated drawing would replace or be mistaken for.",
                "Es la carpeta de {name}, y el plano anotado lo sustituiría o se confundiría con él.",
                name=self.source.name,
            )
            raise self._refusal(why)

    def named(self, files: Files) -> dict[str, bytes]:
        """A drawing that is itself called overlay.dxf keeps its name, and ours gives way."""
        taken = self.drawing_name.casefold()
        named = {f"gasbim-{name}" if name == taken else name: data for name, data in files.ours.items()}
        return named if files.drawing is None else {self.drawing_name: files.drawing} | named

    def drawing_sha256(self, files: Files) -> str | None:
        """Of the annotated drawing that this folder will hold, as gasbim wrote it."""
        return self._recorded_sha256() if files.drawing is None else sha256(files.drawing).hexdigest()

    def rescue(self, files: Files) -> tuple[dict[str, bytes], list[Finding]]:
        """The user may have worked in the annotated drawing that is about to be replaced."""
        target, recorded = self.path / self.drawing_name, self._recorded_sha256()
        if files.drawing is None or recorded is None or not target.is_file() or _is_users_drawing(target):
            return {}, []
        data = read_bytes(target)
        if data == files.drawing or sha256(data).hexdigest() == recorded:
            return {}, []
        names = (f"{target.stem}-edited-{number}{target.suffix}" for number in count(1))
        name = next(name for name in names if not (self.path / name).exists())
        message = say(
            "{target} had changed since its result.json was written, so it is kept as {name}. "
            "To go on from your changes, run gasbim on that file.",
            "{target} había cambiado desde que se escribió su result.json, y se conserva como {name}. "
            "Para seguir con sus cambios, ejecute gasbim sobre ese archivo.",
            target=f"{self.path.name}/{target.name}",
            name=name,
        )
        return {name: data}, [warning("edited-output", message)]

    def _recorded_sha256(self) -> str | None:
        try:
            recorded = json.loads((self.path / RESULT_NAME).read_bytes())["drawing_sha256"]
        except (OSError, ValueError, LookupError, TypeError):
            return None
        return recorded if isinstance(recorded, str) else None

    def stale(self, names: Collection[str]) -> list[Finding]:
        """An old report beside a new drawing could be signed by mistake."""
        left = [
            name
            for name in self._names()
            if name not in names and (_OURS.fullmatch(name) or name in (RESULT_NAME, self.drawing_name))
        ]
        if not (left := [name for name in left if not _same(self.path / name, self.source)]):
            return []
        message = say(
            "{folder} still holds {names} from an earlier run, which may not match this one.",
            "{folder} conserva {names} de un cálculo anterior, que puede no coincidir con este.",
            folder=self.path.name,
            names=left,
        )
        return [warning("stale-output", message)]

    def write(self, files: Mapping[str, bytes]) -> None:
        for name in files:
            target = self.path / name
            if _same(target, self.source) or _is_users_drawing(target):
                why = say(
                    "It holds {name}, a file of yours that an output would replace.",
                    "Contiene {name}, un archivo suyo que sería sustituido por un resultado.",
                    name=name,
                )
                raise self._refusal(why)
        redrawn = any(map(_SHEET.fullmatch, files))
        save(
            self.path, files, [n for n in self._names() if redrawn and _SHEET.fullmatch(n) and n not in files]
        )

    def _names(self) -> list[str]:
        try:
            return sorted(entry.name for entry in self.path.iterdir())
        except OSError:
            return []

    def _refusal(self, why: Message) -> UnusableError:
        message = say(
            "Cannot write to {folder}. {why} Choose another folder with -o.",
            "No se puede escribir en {folder}. {why} Elija otra carpeta con -o.",
            folder=str(self.path),
            why=why,
        )
        return UnusableError(error("unwritable", message))


def _same(a: Path, b: Path) -> bool:
    try:
        return a.samefile(b)
    except OSError:
        return False


def _is_users_drawing(path: Path) -> bool:
    """Every DXF and IFC that gasbim writes has its name inside."""
    if path.suffix.lower() not in (".dxf", ".ifc"):
        return False
    try:
        with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            return not _OUR_MARK.search(data)
    except (OSError, ValueError):  # absent, empty or locked: saving reports what matters
        return False
