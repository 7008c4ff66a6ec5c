"""Reading ifcopenshell's entities quickly, and surviving broken ones.

What is read for every pipe goes by position (`get_argument`), which is three times as fast as by name. Each
such position is the same in IFC2X3, IFC4 and IFC4X3.
"""

from typing import Any

Entity = Any

# What an attribute that is missing, dangling or of the wrong type raises when it is used.
BROKEN = (ArithmeticError, AttributeError, LookupError, RuntimeError, TypeError, ValueError)

_EXPLICIT = 1


def attribute(entity: Entity, name: str) -> Any:
    """None where the class has no such attribute. `getattr` would load the schema's rules to find out."""
    if entity is None or entity.get_attribute_category(name) != _EXPLICIT:
        return None
    return entity.get_argument(entity.get_argument_index(name))


def text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""
