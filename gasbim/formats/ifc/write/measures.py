"""Properties in proper measure types and in the model's own units."""

import math
from collections.abc import Mapping
from enum import Enum

import ifcopenshell.util.unit

from gasbim.formats.ifc.write.author import LABEL_CHARACTERS, Author, Entity


class Unit(Enum):
    """One of our units: its IFC measure, the type of unit that governs it, and its worth in SI."""

    MM = "IfcPositiveLengthMeasure", "LENGTHUNIT", 1e-3
    M = "IfcLengthMeasure", "LENGTHUNIT", 1.0
    MBAR = "IfcPressureMeasure", "PRESSUREUNIT", 100.0
    KW = "IfcPowerMeasure", "POWERUNIT", 1e3
    M3H = "IfcVolumetricFlowRateMeasure", "VOLUMETRICFLOWRATEUNIT", 1 / 3600
    KGH = "IfcMassFlowRateMeasure", "MASSFLOWRATEUNIT", 1 / 3600
    MS = "IfcLinearVelocityMeasure", "LINEARVELOCITYUNIT", 1.0


Value = str | bool | int | float | tuple[float | None, Unit] | None  # None is left out
Values = Mapping[str, Value]

_PLAIN = {str: "IfcLabel", bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal"}
_NAMED = {"PRESSUREUNIT": "PASCAL", "POWERUNIT": "WATT", "LENGTHUNIT": "METRE"}
_PER_TIME = {
    "VOLUMETRICFLOWRATEUNIT": ("LENGTHUNIT", None, "METRE", 3),
    "MASSFLOWRATEUNIT": ("MASSUNIT", "KILO", "GRAM", 1),
    "LINEARVELOCITYUNIT": ("LENGTHUNIT", None, "METRE", 1),
}


def si_unit(author: Author, unit_type: str, time: Entity = None) -> Entity:
    """`time` takes the place of the second in a rate."""
    if unit_type in _NAMED:
        return author.shared("IfcSIUnit", None, unit_type, None, _NAMED[unit_type])
    *base, exponent = _PER_TIME[unit_type]
    time = time or author.shared("IfcSIUnit", None, "TIMEUNIT", None, "SECOND")
    above = author.new("IfcDerivedUnitElement", author.shared("IfcSIUnit", None, *base), exponent)
    return author.new("IfcDerivedUnit", (above, author.new("IfcDerivedUnitElement", time, -1)), unit_type)


class Properties:
    """Makes properties. Equal ones are one entity, however many sets hold them."""

    def __init__(self, author: Author) -> None:
        self.author = author
        self._units: dict[Unit, tuple[str, float, Entity]] = {}
        self._made: dict[tuple[object, ...], Entity] = {}

    def of(self, values: Values, *, as_lists: bool = False) -> list[Entity]:
        found = []
        for name, value in values.items():
            if isinstance(value, tuple):
                if value[0] is not None and math.isfinite(value[0]):
                    measure, factor, unit = self._units.get(value[1]) or self._find_unit(value[1])
                    number = float(f"{value[0] * factor:z.7g}")
                    found.append(self._property(name, measure, number, unit, as_lists))
            elif value is not None:
                is_long = isinstance(value, str) and (len(value) > LABEL_CHARACTERS or "\n" in value)
                found.append(self._property(name, "IfcText" if is_long else _PLAIN[type(value)], value))
        return found

    def _property(
        self, name: str, measure: str, value: object, unit: Entity = None, as_list: bool = False
    ) -> Entity:
        key = name, measure, value, as_list
        if (made := self._made.get(key)) is None:
            typed = self.author.new(measure, value)
            if as_list:
                made = self.author.new("IfcPropertyListValue", name, None, (typed,), unit)
            else:
                made = self.author.new("IfcPropertySingleValue", name, None, typed, unit)
            self._made[key] = made
        return made

    def _find_unit(self, ours: Unit) -> tuple[str, float, Entity]:
        """Where the project has no unit of that type, each property names the SI one itself."""
        measure, unit_type, in_si = ours.value
        model = self.author.model
        assigned: Entity = model.by_type("IfcProject") and ifcopenshell.util.unit.get_project_unit(
            model, unit_type
        )
        if assigned:
            scale = ifcopenshell.util.unit.get_unit_scale(assigned)
            grams = 1e3 if ours is Unit.KGH else 1.0  # IFC's unprefixed unit of mass is the gram
            self._units[ours] = measure, in_si * grams / scale, None
        else:
            self._units[ours] = measure, in_si, si_unit(self.author, unit_type)
        return self._units[ours]
