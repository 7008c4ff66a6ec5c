"""The TOML tables that are installed beside the code."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def packaged_toml(package: str, name: str) -> Mapping[str, Any]:
    """Parsed once, and shared by every caller."""
    return tomllib.loads(files(package).joinpath(name).read_text(encoding="utf-8"))
