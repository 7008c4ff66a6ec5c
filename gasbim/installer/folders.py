"""Where each host looks for a user's plugins."""

import re
import shutil
import subprocess
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path


class Host(StrEnum):
    FREECAD = "freecad"
    BLENDER = "blender"


def user_folders(host: Host, platform: str, environment: Mapping[str, str], home: Path) -> list[Path]:
    """One for each version of the host that has been run."""
    if host is Host.FREECAD:
        if own := environment.get("FREECAD_USER_DATA") or environment.get("FREECAD_USER_HOME"):
            base = Path(own)
        else:
            base = _base(platform, environment, home, "XDG_DATA_HOME", ".local/share") / "FreeCAD"
        # From 1.1, each version has a folder of its own.
        return [folder / "Mod" for folder in (base, *_versions(base, r"v\d+-\d+"))]
    if own := environment.get("BLENDER_USER_SCRIPTS"):
        return [Path(own) / "addons"]
    name = {"win32": "Blender Foundation/Blender", "darwin": "Blender"}.get(platform, "blender")
    base = _base(platform, environment, home, "XDG_CONFIG_HOME", ".config") / name
    versions = {*_versions(base, r"\d+\.\d+"), *(base / each for each in _blender_on_path(environment))}
    return [folder / "scripts" / "addons" for folder in sorted(versions)]


def _base(platform: str, environment: Mapping[str, str], home: Path, variable: str, usual: str) -> Path:
    if platform == "win32":
        return Path(environment.get("APPDATA") or home / "AppData" / "Roaming")
    if platform == "darwin":
        return home / "Library" / "Application Support"
    return Path(environment.get(variable) or home / usual)


def _versions(base: Path, pattern: str) -> list[Path]:
    return sorted(each for each in base.glob("*") if each.is_dir() and re.fullmatch(pattern, each.name))


def _blender_on_path(environment: Mapping[str, str]) -> list[str]:
    """Blender makes its user folder only when it first saves something."""
    program = shutil.which("blender", path=environment.get("PATH", ""))
    try:
        said = (
            subprocess.run([program, "--version"], capture_output=True, timeout=60).stdout if program else b""
        )
    except (OSError, subprocess.TimeoutExpired):
        return []
    return re.findall(r"^Blender (\d+\.\d+)", said.decode(errors="replace"), re.MULTILINE)[:1]
