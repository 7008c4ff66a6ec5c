"""A plugin's files, and putting them in place or taking them away whole."""

import io
import json
import shutil
import site
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from gasbim.codes import code_names, load_code
from gasbim.installer.folders import Host
from gasbim.model.findings import UnusableError, error
from gasbim.model.language import say
from gasbim.model.parts import ApplianceType

FOLDER_NAME = "gasbim_plugin"
_LINK = "common/link.json"
_PACKAGE = Path(__file__).parent.parent


def _sources() -> Path:
    in_wheel = _PACKAGE / "_plugins"
    return in_wheel if in_wheel.is_dir() else _PACKAGE.parent / "plugins"


def _link() -> bytes:
    """-I shuts out the host's Python settings, but also the folder that `pip install --user` fills."""
    isolation = ["-E", "-P"] if _PACKAGE.is_relative_to(site.getusersitepackages()) else ["-I"]
    codes = [load_code(name, say("code", "norma")) for name in code_names()]
    choices = {
        "code": list(code_names()),
        "gas": list(dict.fromkeys(name for code in codes for name in code.data.gases)),
        "material": list(dict.fromkeys(name for code in codes for name in code.materials)),
        "type": list(ApplianceType),
    }
    link = {"format": 1, "command": [sys.executable, *isolation, "-m", "gasbim"], "choices": choices}
    return json.dumps(link, indent=1).encode()


def bundle(host: Host) -> dict[str, bytes]:
    """A Blender add-on is itself a package; FreeCAD puts the plugin's folder on the path, so it holds one."""
    sources, inner = _sources(), f"{FOLDER_NAME}/" if host is Host.FREECAD else ""
    modules = [sources / "__init__.py", *sources.glob("common/*.py"), *sources.glob(f"{host}/*.py")]
    files = {inner + path.relative_to(sources).as_posix(): path.read_bytes() for path in modules}
    files |= {path.name: path.read_bytes() for path in (sources / host / "root").iterdir() if path.is_file()}
    return files | {inner + _LINK: _link()}


def zipped(host: Host) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in sorted(bundle(host).items()):
            archive.writestr(f"{FOLDER_NAME}/{name}", data)
    return buffer.getvalue()


def is_installed(parent: Path) -> bool:
    return any((parent / FOLDER_NAME / inner / _LINK).is_file() for inner in ("", FOLDER_NAME))


def replace_plugin(parent: Path, files: Mapping[str, bytes]) -> Path:
    """With no files, it is removed."""
    target = parent / FOLDER_NAME
    try:
        if target.exists() and not is_installed(parent):
            raise FileExistsError(0, "a folder of that name is not gasbim's")
        parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".gasbim-", dir=parent) as scratch:
            _swap(target, Path(scratch), files)
    except OSError as fault:
        message = say(
            "Cannot change {target}: {cause}. Close the host, or name another folder with --dir.",
            "No se puede modificar {target}: {cause}. Cierre el programa o indique otra carpeta con --dir.",
            target=str(target),
            cause=fault.strerror,
        )
        raise UnusableError(error("unwritable", message)) from None
    return target


def _swap(target: Path, scratch: Path, files: Mapping[str, bytes]) -> None:
    new, old = scratch / "new", scratch / "old"
    for name, data in files.items():
        (new / name).parent.mkdir(parents=True, exist_ok=True)
        (new / name).write_bytes(data)
    try:
        if target.exists():
            target.rename(old)
        if files:
            new.rename(target)
    except BaseException:
        if old.exists() and not target.exists():
            shutil.move(old, target)
        raise
