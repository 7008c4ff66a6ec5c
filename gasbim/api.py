"""The commands, as functions."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TypedDict, Unpack

from gasbim.model.findings import UnusableError
from gasbim.pipeline.inspecting import look
from gasbim.pipeline.options import Options, language_of, wanted_outputs
from gasbim.pipeline.run import Request, run
from gasbim.results.findings import json_locale, worded
from gasbim.results.schema import Finding, Inspection, Result

__all__ = ["InputError", "Inspection", "Result", "check", "inspect", "size"]

PathLike = str | os.PathLike[str]


class InputError(Exception):
    """The input cannot be used: the command's exit status 2. `findings` say why and where."""

    def __init__(self, findings: Sequence[Finding]) -> None:
        super().__init__(findings)
        self.findings = tuple(findings)

    def __str__(self) -> str:
        return "\n".join(finding.message for finding in self.findings if finding.severity == "error")


class ReadingOptions(TypedDict, total=False):
    project: PathLike | None
    layer: str | Iterable[str] | None
    system: str | Iterable[str] | None
    unit: str | None
    lang: str | None


class DesignOptions(ReadingOptions, total=False):
    code: PathLike | None
    gas: str | None
    material: str | None
    method: str | None
    pressure: str | None
    prices: PathLike | None


def size(
    path: PathLike,
    *,
    output: PathLike | None = None,
    only: str | Iterable[str] | None = None,
    **options: Unpack[DesignOptions],
) -> Result:
    """Choose the sizes. Files are written only into an `output` folder. The options are the command's."""
    return _design(path, False, output, only, options)


def check(
    path: PathLike,
    *,
    output: PathLike | None = None,
    only: str | Iterable[str] | None = None,
    **options: Unpack[DesignOptions],
) -> Result:
    """As `size`, but keep the sizes that are drawn or listed, and verify them."""
    return _design(path, True, output, only, options)


def inspect(path: PathLike, **options: Unpack[ReadingOptions]) -> Inspection:
    """Say what a drawing shows and what it lacks. Raises only where the file cannot be read."""
    given = _options(options, ReadingOptions.__optional_keys__)
    try:
        return look(Path(path), given).inspection()
    except UnusableError as fault:
        raise _input_error(fault, given) from None


def _design(
    path: PathLike, check: bool, output: PathLike | None, only: str | Iterable[str] | None, options: Any
) -> Result:
    given = _options(options, DesignOptions.__optional_keys__)
    try:
        wanted = wanted_outputs(_listed(only))
    except UnusableError as fault:
        raise _input_error(fault, given) from None
    done = run(Request(Path(path), given, check, None if output is None else Path(output), wanted))
    if not isinstance(done.document, Result):
        raise InputError(done.document.findings)
    return done.document


def _listed(names: str | Iterable[str] | None) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


def _options(given: Any, known: frozenset[str]) -> Options:
    if unknown := sorted(given.keys() - known):
        raise TypeError(f"unknown option {unknown[0]!r}; the options are {', '.join(sorted(known))}")
    convert: dict[str, Any] = {"project": Path, "prices": Path, "layer": _listed, "system": _listed}
    return Options(**{name: convert.get(name, str)(v) for name, v in given.items() if v is not None})


def _input_error(fault: UnusableError, options: Options) -> InputError:
    return InputError(worded(fault.findings, json_locale(language_of(options))))
