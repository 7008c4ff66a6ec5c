"""Property sets, and the values in them."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from gasbim.formats.ifc.properties import INPUT_SET, RESULT_SETS
from gasbim.formats.ifc.read import words
from gasbim.formats.ifc.read.entities import BROKEN, Entity, attribute, text
from gasbim.formats.ifc.read.units import Units
from gasbim.model.quantities import Measure, QuantityError, find_quantities, parse_number

_PLAIN_NUMBERS = ("IfcReal", "IfcInteger", "IfcNumericMeasure", "IfcCountMeasure", "IfcPositiveInteger")
_UNIT_IN_NAME = re.compile(r"(?<![A-Za-z])(?=[A-Za-z])|(?<=[a-z])(?=k[Wc]|[A-Z])")


class Amount(NamedTuple):
    value: float
    measure: Measure | None  # None for a bare number


@dataclass(frozen=True, slots=True)
class Property:
    set_name: str
    name: str
    entity: Entity

    def __str__(self) -> str:
        return f"{self.set_name}.{self.name}"

    def typed(self) -> Sequence[Entity]:
        """Every value that it holds: one, a list, or the bounds of a range."""
        entity = self.entity
        if entity.is_a() == "IfcPropertySingleValue":
            held = [entity.get_argument(2)]
        elif entity.is_a() == "IfcPropertyBoundedValue":
            held = [entity.UpperBoundValue or attribute(entity, "SetPointValue")]
        else:
            names = ("ListValues", "EnumerationValues", "DefinedValues")
            held = next(filter(None, (attribute(entity, name) for name in names)), [])
        return [each for each in held if each is not None]

    @property
    def own_unit(self) -> Entity:
        return attribute(self.entity, "Unit") or attribute(self.entity, "DefinedUnit")

    def plain(self) -> object:
        return next((each.get_argument(0) for each in self.typed()), None)

    def text(self) -> str:
        return ", ".join(filter(None, (text(each.get_argument(0)) for each in self.typed())))

    def amounts(self, units: Units, *measures: Measure) -> Iterator[Amount]:
        """Those of these measures, and bare numbers. Nought means unset. Raises QuantityError."""
        for each in self.typed():
            value = each.get_argument(0)
            if isinstance(value, str):
                amounts = self._written(value, measures)
            elif isinstance(value, bool) or not isinstance(value, int | float):
                continue
            elif converted := units.convert(each.is_a(), value, self.own_unit):
                amounts = [Amount(*converted)]
            else:
                amounts = [self._bare(value, measures)] if each.is_a() in _PLAIN_NUMBERS else []
            yield from (a for a in amounts if 0 < a.value < math.inf and a.measure in (*measures, None))

    def _written(self, value: str, measures: Sequence[Measure]) -> list[Amount]:
        if re.fullmatch(r"[\d.,\s]*\d[\d.,\s]*", value):
            unit = self._unit_in_name(measures)
            if unit is None:
                return [Amount(parse_number(value, in_thousands=True), None)]
            value = f"{value} {unit}"
        return [Amount(each.value, each.measure) for each in find_quantities(value, *measures)]

    def _bare(self, number: float, measures: Sequence[Measure]) -> Amount:
        if unit := self._unit_in_name(measures):
            one = next(find_quantities(f"1 {unit}", *measures))
            return Amount(number * one.value, one.measure)
        return Amount(number, None)

    def _unit_in_name(self, measures: Sequence[Measure]) -> str | None:
        """As in "Potencia (kW)" or "Caudal_m3_h"."""
        name = re.sub(r"[_ ]?h\b", "/h", self.name.replace("/h", "h")) if "h" in self.name[-2:] else self.name
        for start in _UNIT_IN_NAME.finditer(name):
            with suppress(QuantityError):
                for found in find_quantities(f"1 {name[start.start() :]}", *measures):
                    if found.text.startswith("1 "):
                        return found.text[2:]
        return None


@dataclass(frozen=True, slots=True, eq=False)
class PropertySet:
    name: str
    properties: Sequence[Property]
    by_meaning: dict[str, Property]  # by the keys of [properties] in words.toml

    @property
    def is_users(self) -> bool:
        return self.name not in RESULT_SETS and self.name != INPUT_SET

    def gist(self, meanings: Sequence[str]) -> tuple[str, ...]:
        """Equal for sets that agree in these. Revit gives each pipe sets of its own, much alike."""
        held = (self.by_meaning[key].entity for key in meanings if key in self.by_meaning)
        return self.name, *(entity.to_string().partition("=")[2] for entity in held)


class PropertySets:
    """Sets are often shared by thousands of elements, so each is read once."""

    def __init__(self) -> None:
        self._sets: dict[int, PropertySet] = {}
        self._of_types: dict[int, list[PropertySet]] = {}

    def of(self, element: Entity) -> list[PropertySet]:
        definitions: list[Entity] = []
        for relation in element.IsDefinedBy:
            if relation.is_a() == "IfcRelDefinesByProperties" and (held := relation.get_argument(5)):
                definitions += (
                    held.get_argument(0) if held.is_a() == "IfcPropertySetDefinitionSet" else [held]
                )
        return self._read_all(definitions)

    def of_type(self, type_: Entity) -> list[PropertySet]:
        if type_ is None:
            return []
        if type_.id() not in self._of_types:
            self._of_types[type_.id()] = self._read_all(attribute(type_, "HasPropertySets") or ())
        return self._of_types[type_.id()]

    def _read_all(self, definitions: Sequence[Entity]) -> list[PropertySet]:
        return [
            self._sets.get(each.id()) or self._read(each)
            for each in definitions
            if each.is_a() == "IfcPropertySet"
        ]

    def _read(self, definition: Entity) -> PropertySet:
        name, properties = text(definition.get_argument(2)), []
        with suppress(*BROKEN):
            for each in definition.get_argument(4) or ():
                held = each.HasProperties if each.is_a() == "IfcComplexProperty" else (each,)
                properties += [Property(name, text(one.get_argument(0)), one) for one in held]
        by_meaning = {key: each for each in properties if (key := words.meaning(each.name))}
        self._sets[definition.id()] = read = PropertySet(name, properties, by_meaning)
        return read


def meaning_of(sets: Sequence[PropertySet], key: str) -> Iterator[Property]:
    """The user's properties that mean that, the element's before its type's."""
    return (each.by_meaning[key] for each in sets if key in each.by_meaning and each.is_users)
