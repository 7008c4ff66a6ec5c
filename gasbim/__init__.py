"""Size the gas pipes of a DXF or IFC drawing. The names here are the public API; the modules are not."""

from importlib import import_module
from typing import TYPE_CHECKING

from gasbim.version import VERSION as __version__

if TYPE_CHECKING:
    from gasbim.api import InputError, Inspection, Result, check, inspect, size

__all__ = ["InputError", "Inspection", "Result", "__version__", "check", "inspect", "size"]


def __getattr__(name: str) -> object:
    """The API loads on first use, so that `gasbim --help` starts at once."""
    if name not in __all__:
        raise AttributeError(f"module 'gasbim' has no attribute {name!r}")
    return getattr(import_module("gasbim.api"), name)
