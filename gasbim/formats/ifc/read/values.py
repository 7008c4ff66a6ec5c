"""Property sets, and the values in them."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from gasbim.formats.ifc.properties import INPUT_SET, RESULT_SETS
from gasbim.formats.ifc.read import words
from gasbim.formats.ifc.read.entities import BROKEN, Entity, attribute, text
from gasbim.formats.ifc.read.units import Units
from gasbim.model.quantities import Measure, QuantityError, find_quantities, parse_number

_PLAIN_NUMBERS = (
    *("IfcReal", "IfcInteger", "IfcNumericMeasure", "IfcCountMeasure", "IfcPositiveInteger"),
    *("IfcPowerMeasure", "IfcEnergyMeasure", "IfcContextDependentMeasure"),  # where no unit converts them
)
_LONGEST_NAME = 255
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
        held: Sequence[Entity]
        if entity.is_a() == "IfcPropertySingleValue":
            held = [entity.get_argument(2)]
        elif entity.is_a() == "IfcPropertyBoundedValue":
            held = [entity.UpperBoundValue or attribute(entity, "SetPointValue")]
        elif entity.is_a() == "IfcPropertyTableValue":
            powers = [each for each in entity.DefiningValues or () if each.is_a() == "IfcPowerMeasure"]
            held = powers if powers and not entity.DefiningUnit else entity.DefinedValues or ()
        else:
            held = attribute(entity, "ListValues") or attribute(entity, "EnumerationValues") or ()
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
                amounts = [self.as_named(value, *measures)] if each.is_a() in _PLAIN_NUMBERS else []
            yield from (a for a in amounts if 0 < a.value < math.inf and a.measure in (*measures, None))

    def _written(self, value: str, measures: Sequence[Measure]) -> list[Amount]:
        if re.fullmatch(r"[\d.,\s]*\d[\d.,\s]*", value):
            unit = self._named_unit(measures)
            if unit is None:
                return [Amount(parse_number(value, in_thousands=True), None)]
            value = f"{value} {unit}"
        return [Amount(each.value, each.measure) for each in find_quantities(value, *measures)]

    def as_named(self, number: float, *measures: Measure) -> Amount:
        """In the unit that its words give, if they give one."""
        if unit := self._named_unit(measures):
            one = next(find_quantities(f"1 {unit}", *measures))
            return Amount(number * one.value, one.measure)
        return Amount(number, None)

    def _named_unit(self, measures: Sequence[Measure]) -> str | None:
        said = text(attribute(self.own_unit, "Name")), self.name, text(self.entity.get_argument(1))
        return next(filter(None, (_unit_in(each, tuple(measures)) for each in said)), None)


@lru_cache(maxsize=4096)
def _unit_in(name: str, measures: tuple[Measure, ...]) -> str | None:
    """As in "Potencia (kW)" or "Caudal_m3_h"."""
    name = re.sub(r"[_ ]?h\b", "/h", name.replace("/h", "h")) if "h" in name[-2:] else name
    for start in _UNIT_IN_NAME.finditer(name[:_LONGEST_NAME]):
        with suppress(QuantityError):
            for found in find_quantities(f"1 {name[start.start() : _LONGEST_NAME]}", *measures):
                if found.text.startswith("1 "):
                    return found.text[2:]
    return None


@dataclass(frozen=True, slots=True, eq=False)
class PropertySet:
    name: str
    properties: Sequence[Property]
    by_meaning: dict[str, list[Property]]  # by the keys of [properties] in words.toml

    @property
    def is_users(self) -> bool:
        return self.name not in RESULT_SETS and self.name != INPUT_SET

    def gist(self, meanings: Sequence[str]) -> tuple[str, ...]:
        """Equal for sets that agree in these. Revit gives each pipe sets of its own, much alike."""
        held = (each.entity for key in meanings for each in self.by_meaning.get(key, ()))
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
        by_meaning: dict[str, list[Property]] = {}
        for one in properties:
            if key := words.meaning(one.name):
                by_meaning.setdefault(key, []).append(one)
        self._sets[definition.id()] = read = PropertySet(name, properties, by_meaning)
        return read


def meaning_of(sets: Sequence[PropertySet], key: str) -> Iterator[Property]:
    """The user's properties that mean that, the element's before its type's."""
    return (each for held in sets for each in held.by_meaning.get(key, ()) if held.is_users)
