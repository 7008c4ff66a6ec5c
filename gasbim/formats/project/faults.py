"""What is wrong with a project file, said with its line and its fix."""

import re
import tomllib
from dataclasses import dataclass, field
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from gasbim.formats.project.lines import Key
from gasbim.model.findings import Finding, UnusableError, error, suggest
from gasbim.model.language import Message, say
from gasbim.model.quantities import QuantityError

TableT = TypeVar("TableT", bound=BaseModel)

_A_TABLE = say("It must be a table of keys.", "Debe ser una tabla de claves.")
_A_LIST = say("It must be a list, in [ ].", "Debe ser una lista, entre [ ].")
_MOVE_UP = say("Move it to the top, above every [table].", "Póngala al principio, antes de toda [tabla].")
_BY_TYPE = {
    "missing": say("It is missing. Add it.", "Falta. Añádalo."),
    "string_type": say('It must be a text, in "quotes".', 'Debe ser un texto, entre "comillas".'),
    "bool_type": say("It must be true or false, with no quotes.", "Debe ser true o false, sin comillas."),
    "int_type": say("It must be a whole number.", "Debe ser un número entero."),
    "too_short": say("It is empty or too short.", "Está vacío o es demasiado corto."),
    "dict_type": _A_TABLE,
    "model_type": _A_TABLE,
    "list_type": _A_LIST,
    "tuple_type": _A_LIST,
}


@dataclass(frozen=True)
class Places:
    """Where keys stand: in a file, with their lines, or in some other holder such as a property set."""

    holder: str | Message
    lines: dict[Key, int] = field(default_factory=dict)

    def of(self, *key: str | int) -> Message:
        name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)[1:]
        known = next((key[:n] for n in range(len(key), 0, -1) if key[:n] in self.lines), None)
        if known is None:
            return say("{holder} {key}", "{holder} {key}", holder=self.holder, key=name)
        return say(
            "{file}, line {line}, {key}",
            "{file}, línea {line}, {key}",
            file=self.holder,
            line=self.lines[known],
            key=name,
        )

    def fault(self, key: Key, what: Message, code: str = "bad-value") -> Finding:
        return error(code, say("{where}: {what}", "{where}: {what}", where=self.of(*key), what=what))


def syntax_fault(file_name: str, text: str, fault: tomllib.TOMLDecodeError) -> Finding:
    match = re.search(r"at line (\d+)", str(fault))
    number = int(match[1]) if match else text.rstrip("\n").count("\n") + 1
    line = text.split("\n")[number - 1].strip()[:120]
    if re.search("[“”‘’]", line):
        fix = say('Use straight quotes: ".', 'Use comillas rectas: ".')
    elif "\xa0" in line:
        fix = say(
            "It has a no-break space. Type its spaces again.",
            "Tiene un espacio duro. Reescriba sus espacios.",
        )
    elif not line.partition("=")[0].isascii():
        fix = say(
            'Put a name with accents in "quotes".', 'Ponga entre "comillas" los nombres con tilde o eñe.'
        )
    elif "\\" in line:
        fix = say(
            "Write a path with / or in 'single quotes'.", "Escriba la ruta con / o entre 'comillas simples'."
        )
    else:
        fix = say(
            'Texts and quantities go in quotes, as in length = "2,5 m" or size = \'3/4"\'; '
            "each key appears once.",
            'Los textos y las magnitudes van entre comillas, como length = "2,5 m" o size = \'3/4"\'; '
            "cada clave aparece una sola vez.",
        )
    message = say(
        "{file}, line {number} is not valid TOML ({cause}): {line}  {fix}",
        "{file}, línea {number}: no es TOML válido ({cause}): {line}  {fix}",
        file=file_name,
        number=number,
        cause=str(fault).split(" (at ")[0],
        line=line,
        fix=fix,
    )
    return error("unreadable", message)


def _table_in(annotation: Any) -> type[BaseModel] | None:
    return next(
        (t for t in (annotation, *get_args(annotation)) if isinstance(t, type) and issubclass(t, BaseModel)),
        None,
    )


def _keys(table: type[BaseModel] | None) -> list[str]:
    return [info.alias or name for name, info in table.model_fields.items()] if table else []


def _unknown_key(key: Key, top: type[BaseModel]) -> Message:
    tables = {name: _table_in(info.annotation) for name, info in top.model_fields.items()}
    name = str(key[-1])
    own_keys = _keys(tables[str(key[0])] if len(key) > 1 else top)
    if len(key) == 2 and name in tables:
        fix = _MOVE_UP
    elif len(key) < 3 and (home := next((t for t in tables if name in _keys(tables[t])), None)):
        fix = say("It belongs under [{table}].", "Va dentro de [{table}].", table=home)
    else:
        fix = suggest(name, own_keys)
    return say("unknown key. {fix}", "clave desconocida. {fix}", fix=fix)


def _fault(detail: ErrorDetails, top: type[BaseModel], places: Places) -> Finding:
    key = tuple(part for part in detail["loc"] if part != "[key]")
    if detail["type"] == "extra_forbidden":
        return places.fault(key, _unknown_key(key, top), "unknown-key")
    if len(key) == 2 and key[0] == "nodes" and key[1] in top.model_fields:
        return places.fault(key, _MOVE_UP, "unknown-key")
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, QuantityError):
        return places.fault(key, cause.message)
    return places.fault(
        key, _BY_TYPE.get(detail["type"]) or say("{why}.", "no es válido ({why}).", why=detail["msg"])
    )


def read_table(table: type[TableT], keys: object, places: Places) -> TableT:
    try:
        return table.model_validate(keys)
    except ValidationError as invalid:
        raise UnusableError(*(_fault(detail, table, places) for detail in invalid.errors())) from None
