"""Reading a code: one of ours by its name, or the user's own file, each laid over the one that it extends."""

import tomllib
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from gasbim.codes.code import Code
from gasbim.codes.schema import CodeFile
from gasbim.formats.files import read_text
from gasbim.formats.project.faults import Places, read_table, syntax_fault
from gasbim.formats.project.lines import key_lines
from gasbim.model.findings import Finding, UnusableError, error, suggest
from gasbim.model.language import Message, say
from gasbim.model.parts import ApplianceType, Fitting, Recovery

DEFAULT_CODE = "es"
_DATA = files("gasbim.codes") / "data"
Keys = dict[str, Any]


def code_names() -> tuple[str, ...]:
    return tuple(sorted(f.name.removesuffix(".toml") for f in _DATA.iterdir() if f.name.endswith(".toml")))


def load_code(name: str | None = None, where: Message | None = None) -> Code:
    """`name` is one of `code_names()`, or the path of a .toml file; `where` says who asked for it."""
    if name is None:
        return replace(_built_in(DEFAULT_CODE), assumed=True)
    if name.lower().endswith(".toml"):
        return _own_code(Path(name))
    return _built_in(_known(name, where or say("code", "code")))


def _known(name: str, where: Message) -> str:
    if (folded := name.strip().casefold()) in code_names():
        return folded
    message = say(
        "{where}: the code '{name}' is not known. {fix} Your own code is a file that ends in .toml.",
        "{where}: la norma '{name}' no existe. {fix} Una norma propia es un archivo terminado en .toml.",
        where=where,
        name=name,
        fix=suggest(name, code_names()),
    )
    raise UnusableError(error("unknown-code", message))


def _laid_over(lower: Keys, upper: Keys) -> Keys:
    """Tables merge key by key; anything else is replaced, and a key set to "none" is removed."""
    merged = dict(lower)
    for key, value in upper.items():
        if isinstance(value, dict) and isinstance(lower.get(key), dict):
            merged[key] = _laid_over(lower[key], value)
        elif value == "none" and key in lower and key != "fittings":
            del merged[key]
        else:
            merged[key] = value
    return merged


@cache
def _common_keys() -> Keys:
    keys: Keys = {}
    for file in (_DATA / "common").iterdir():
        keys |= tomllib.loads(file.read_text(encoding="utf-8"))
    return keys


@cache
def _built_in_keys(name: str) -> Keys:
    keys = tomllib.loads((_DATA / f"{name}.toml").read_text(encoding="utf-8"))
    lower = _built_in_keys(keys.pop("extends")) if "extends" in keys else _common_keys()
    return _laid_over(lower, keys)


@cache
def _built_in(name: str) -> Code:
    return _validated(name, _built_in_keys(name), Places(f"{name}.toml"))


def _own_code(path: Path) -> Code:
    text = read_text(path)
    try:
        keys = tomllib.loads(text)
    except tomllib.TOMLDecodeError as fault:
        raise UnusableError(syntax_fault(path.name, text, fault)) from None
    places = Places(path.name, key_lines(text))
    if "extends" not in keys:
        what = say(
            'it is missing. Begin the file with the code that it builds on, as in extends = "es".',
            'falta. Empiece el archivo con la norma en que se basa, como extends = "es".',
        )
        raise UnusableError(places.fault(("extends",), what))
    base = _known(str(keys.pop("extends")), places.of("extends"))
    lower = _built_in_keys(base)
    # The report must not pass the user's figures off as the published ones.
    amended = {"source": f"{lower['source']}; {path.name}"}
    return _validated(path.stem, _laid_over(lower | amended, keys), places)


def _validated(name: str, keys: Keys, places: Places) -> Code:
    data = read_table(CodeFile, keys, places)
    if faults := [*_dangling_names(data, places), *_missing_entries(data, places)]:
        raise UnusableError(*faults)
    return Code(name, data)


def _dangling_names(data: CodeFile, places: Places) -> Iterator[Finding]:
    sizes = [size for table in data.materials.values() for size, _, _ in table.sizes]
    simultaneity = data.demand.simultaneity
    uses: list[tuple[tuple[str, ...], str | None, list[str]]] = [
        (("gas",), data.gas, [*data.gases]),
        (("stored_gas",), data.stored_gas, [*data.gases]),
        (("material",), data.material, [*data.materials, *data.aliases]),
        *((("aliases", alias), meant, [*data.materials]) for alias, meant in data.aliases.items()),
        *(
            (("sizing", key, family), size, sizes)
            for key in ("smallest", "smallest_liquefied", "smallest_outdoors")
            for family, size in getattr(data.sizing, key).items()
        ),
        *(
            (("demand", "simultaneity", "columns"), group, [*simultaneity.groups])
            for column in simultaneity.columns
            for group in column.groups
        ),
    ]
    for key, given, known in uses:
        if given is not None and given not in known:
            fix = suggest(given, known)
            yield places.fault(
                key, say("'{x}' is not known. {fix}", "'{x}' no existe. {fix}", x=given, fix=fix)
            )


def _missing_entries(data: CodeFile, places: Places) -> Iterator[Finding]:
    missing = [
        *(("losses", "fitting_bores", f.value) for f in Fitting if f not in data.losses.fitting_bores),
        *(("appliances", kind.value) for kind in ApplianceType if kind not in data.appliances),
        *(
            ("demand", "storage_kw_per_50_l", r.value)
            for r in Recovery
            if r not in data.demand.storage_kw_per_50_l
        ),
    ]
    for key in missing:
        yield places.fault(key, say("It is missing. Add it.", "Falta. Añádalo."))
    if all(meter.name in data.equipment.skip_meters for meter in data.equipment.meters):
        yield places.fault(("equipment", "skip_meters"), say("Leave one meter.", "Deje algún contador."))
