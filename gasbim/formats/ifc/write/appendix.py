"""New entities as lines of ISO 10303-21 text, added when the model is saved.

Results and labels are most of what gasbim adds, and nothing reads them back. Creating and saving them
through ifcopenshell made an update half as slow again.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import ifcopenshell
import ifcopenshell.util.attribute

_NOT_PLAIN = re.compile(r"[^ -~]+")
_Format = Callable[[Any], str]


class Line:
    """Stands for an entity or a typed value, in the attributes of later ones."""

    __slots__ = ("_attributes", "text")

    def __init__(self, text: str, attributes: Sequence[object]) -> None:
        self.text, self._attributes = text, attributes

    def get_argument(self, index: int) -> object:
        return self._attributes[index]


class Appendix:
    """The model itself must get no more entities, since these take the next numbers."""

    def __init__(self, model: ifcopenshell.file) -> None:
        self._schema: str = model.schema_identifier
        self._last_id: int = model.get_max_id()
        self._lines: list[str] = []

    def new(self, ifc_class: str, attributes: Sequence[object]) -> Line:
        keyword, formats, unset = _layout(self._schema, ifc_class)
        if not formats:
            return Line(f"{keyword}({_value(attributes[0])})", attributes)
        texts = list(unset)
        for index, value in enumerate(attributes):
            if value is not None:
                texts[index] = formats[index](value)
        self._last_id += 1
        line = Line(f"#{self._last_id}", attributes)
        self._lines.append(f"{line.text}={keyword}({','.join(texts)});\n")
        return line

    def added_to(self, model_text: str) -> str:
        end = model_text.rindex("ENDSEC;")
        return "".join((model_text[:end], *self._lines, model_text[end:]))


@cache
def _layout(schema: str, ifc_class: str) -> tuple[str, tuple[_Format, ...], tuple[str, ...]]:
    """Its keyword, how each attribute is written, and what stands for each when unset. A value has none."""
    entity = ifcopenshell.schema_by_name(schema).declaration_by_name(ifc_class).as_entity()
    if entity is None:
        return ifc_class.upper(), (), ()
    kinds = map(ifcopenshell.util.attribute.get_primitive_type, entity.all_attributes())
    formats = tuple(_enumerated if kind == "enum" else _value for kind in kinds)
    return ifc_class.upper(), formats, tuple("*" if derived else "$" for derived in entity.derived())


def _enumerated(value: object) -> str:
    return f".{value}." if isinstance(value, str) else _value(value)  # a logical is a bool, or UNKNOWN


def _value(value: Any) -> str:
    if type(value) is Line:
        return value.text
    if isinstance(value, str):
        return "'" + _NOT_PLAIN.sub(_escape, value.replace("\\", "\\\\").replace("'", "''")) + "'"
    if isinstance(value, float):
        digits, mark, exponent = str(value).upper().partition("E")
        return f"{digits}{'' if '.' in digits else '.'}{mark}{exponent}"
    if isinstance(value, list | tuple):
        return f"({','.join(map(_value, value))})"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    return str(value) if isinstance(value, int) else f"#{value.id()}"


def _escape(match: re.Match[str]) -> str:
    width, encoding = (4, "utf-32-be") if max(match[0]) > "\uffff" else (2, "utf-16-be")
    return f"\\X{width}\\{match[0].encode(encoding, errors='replace').hex().upper()}\\X0\\"
