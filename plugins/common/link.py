"""What `gasbim plugin install` left beside the plugin: where the command is, and the names that it knows."""

from __future__ import annotations

import json
import shutil
from pathlib import Path
from typing import Any

from .words import tr


class GasbimError(Exception):
    """For the user to read. The document is left as it was."""


def _link() -> dict[str, Any]:
    try:
        return dict(json.loads(Path(__file__).with_name("link.json").read_text(encoding="utf-8")))
    except (OSError, ValueError):
        return {}


def choices(name: str) -> list[str]:
    """Of `code`, `gas`, `material` or `type`."""
    return list(_link().get("choices", {}).get(name, ()))


def command() -> list[str]:
    installed = list(_link().get("command", ()))
    if installed and Path(installed[0]).is_file():
        return installed
    found = shutil.which("gasbim")
    if found:
        return [found]
    raise GasbimError(
        tr(
            "gasbim was not found. Install it, then run: gasbim plugin install freecad (or blender).",
            "No se encuentra gasbim. Instálelo y ejecute: gasbim plugin install freecad (o blender).",
        )
    )
