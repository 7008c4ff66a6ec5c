"""Writing a set of files whole, or not at all."""

import contextlib
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from gasbim.model.findings import UnusableError, error
from gasbim.model.language import say


def save(folder: Path, files: Mapping[str, bytes], remove: Iterable[str] = ()) -> None:
    """On any fault, Ctrl-C too, the folder is left as it was."""
    made = [parent for parent in (folder, *folder.parents) if not parent.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _stage_and_swap(folder, files, list(remove))
    except BaseException as fault:
        for parent in made:
            with contextlib.suppress(OSError):
                parent.rmdir()
        if isinstance(fault, OSError):
            raise _unwritable(folder, fault) from None
        raise


def _stage_and_swap(folder: Path, files: Mapping[str, bytes], remove: list[str]) -> None:
    stage = Path(tempfile.mkdtemp(prefix=".gasbim-", dir=folder))
    new, old = stage / "new", stage / "old"
    names = [*files, *remove]
    swapping = False
    try:
        new.mkdir()
        old.mkdir()
        for name, data in files.items():
            (new / name).write_bytes(data)
        swapping = True
        for name in names:
            # Windows refuses this move while a CAD program holds the file.
            if (folder / name).is_file():
                (folder / name).replace(old / name)
            if name in files:
                (new / name).replace(folder / name)
    except BaseException:
        # Should this fail too, the stage stays, and with it the only copy of the old files.
        for name in names if swapping else ():
            if (old / name).exists():
                (old / name).replace(folder / name)
            elif name in files and not (new / name).exists():
                (folder / name).unlink()
        shutil.rmtree(stage, ignore_errors=True)
        raise
    shutil.rmtree(stage, ignore_errors=True)


def _unwritable(folder: Path, fault: OSError) -> UnusableError:
    if isinstance(fault, PermissionError):
        fix = say(
            "Close it in your CAD program or viewer, or choose another folder with -o.",
            "Ciérrelo en su programa de CAD o visor, o elija otra carpeta con -o.",
        )
    else:
        fix = say(
            "Make room there, or choose another folder with -o.",
            "Libere espacio o elija otra carpeta con -o.",
        )
    message = say(
        "Cannot write {name} in {folder}: {cause}. Nothing was changed. {fix}",
        "No se puede escribir {name} en {folder}: {cause}. No se ha cambiado nada. {fix}",
        name=Path(fault.filename).name if fault.filename else say("the outputs", "los resultados"),
        folder=str(folder),
        cause=fault.strerror,
        fix=fix,
    )
    return UnusableError(error("unwritable", message))
