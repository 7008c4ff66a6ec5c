"""The built-in words, and a project's own."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from types import MappingProxyType
from typing import Any

from gasbim.model.findings import UnusableError, error, suggest
from gasbim.model.language import say
from gasbim.vocabulary.vocabulary import Vocabulary


@cache
def _built_in() -> Mapping[str, Any]:
    return tomllib.loads(files("gasbim.vocabulary").joinpath("words.toml").read_text(encoding="utf-8"))


def load_vocabulary(extra: Mapping[str, tuple[str, ...]] = MappingProxyType({})) -> Vocabulary:
    """`extra` holds more words by what they mean, such as `boiler` or `gas_layer`."""
    data = _built_in()
    keys = [*data["parts"]["romance"], *data["rooms"], *data["materials"], *data["marks"]]
    faults = [
        say(
            "[vocabulary] has an unknown key, '{key}'. {fix}",
            "[vocabulary] tiene una clave desconocida, '{key}'. {fix}",
            key=key,
            fix=suggest(key, keys),
        )
        for key in extra
        if key not in keys
    ]
    if faults:
        raise UnusableError(*(error("unknown-key", fault) for fault in faults))
    return Vocabulary(data, extra)
