"""What an element is in a gas installation, by its class, its type, its names and its properties."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from gasbim.formats.ifc.read import doubts, words
from gasbim.formats.ifc.read.elements import Category, Element
from gasbim.formats.ifc.read.inputs import given_part, has_inputs
from gasbim.formats.ifc.read.ratings import rated, stated_kw
from gasbim.formats.ifc.read.units import Units
from gasbim.formats.ifc.read.values import meaning_of
from gasbim.model.findings import Finding, UnusableError, error
from gasbim.model.language import say
from gasbim.model.parts import JUNCTION, LOADS, SOURCES, ApplianceType, Fitting, Kind, Part
from gasbim.model.quantities import Measure, QuantityError
from gasbim.vocabulary import Reading, Role, Vocabulary

_LIKELY_BURNER_KW = 3.5  # more than a socket or a radiator gives
_STORES = frozenset({Kind.TANK, Kind.CYLINDERS})
# The kinds that a name can make of a class. A valve called "Caldera" is still a valve.
_NAMEABLE = {
    Category.FITTING: {Kind.SUPPLY, Kind.CAP, Kind.VALVE, Kind.REGULATOR, Kind.METER},
    Category.VALVE: {Kind.SUPPLY, Kind.VALVE, Kind.REGULATOR, Kind.METER},
    Category.METER: {Kind.METER},
    Category.INLINE: set(Kind) - LOADS,
    Category.TANK: {*_STORES, Kind.APPLIANCE},
    Category.BURNER: set(LOADS),
}
_BY_CATEGORY = {
    Category.VALVE: Part(Kind.VALVE),
    Category.METER: Part(Kind.METER),
    Category.TANK: Part(Kind.TANK),
    Category.BURNER: Part(Kind.APPLIANCE),
}
_BY_PREDEFINED = {
    "PRESSUREREDUCING": Part(Kind.REGULATOR),
    "ENTRY": Part(Kind.SUPPLY),
    "GASTAP": Part(Kind.VALVE),
    "GASCOCK": Part(Kind.VALVE, fitting=Fitting.PLUG_VALVE),
}
_TYPE_BY_CLASS = {"Boiler": ApplianceType.BOILER, "SpaceHeater": ApplianceType.SPACE_HEATER}
_MECHANISMS = {
    "BALL": Fitting.BALL_VALVE,
    "GATE": Fitting.GATE_VALVE,
    "GLOBE": Fitting.GLOBE_VALVE,
    "PLUG": Fitting.PLUG_VALVE,
    "LUBRICATEDPLUG": Fitting.PLUG_VALVE,
}


@dataclass(frozen=True, slots=True)
class Identity:
    part: Part | None  # None for a plain fitting, and for what is not known
    is_terminal: bool
    ways: int  # how many pipes it takes; none if nothing says that it takes gas
    burns_gas: bool = False  # its name or its properties say so
    findings: tuple[Finding, ...] = ()
    is_unknown: bool = False  # nothing says what it is: a load at a pipe's end, an accessory between two


class Identities:
    def __init__(self, units: Units, vocabulary: Vocabulary) -> None:
        self._units, self._vocabulary = units, vocabulary
        self._known: dict[object, Identity] = {}

    def of(self, element: Element, is_gas: bool) -> Identity:
        """`is_gas`: the model puts it in the gas system."""
        is_plain = element.category is Category.FITTING and not has_inputs(element)
        key = (
            element.class_name,
            element.predefined,
            element.texts,
            is_gas,
            *(() if is_plain else element.sets),
        )
        if key not in self._known:
            self._known[key] = self._identify(element, is_gas)
        return self._known[key]

    def served(self, element: Element) -> tuple[Part, list[Finding]] | None:
        """The load that a valve or a fitting at a dead end stands for: "Llave de caldera 24 kW"."""
        readings = map(self._vocabulary.read, element.texts)
        named = (each.serves or each.part for each in readings)
        part = next(
            (each for each in named if each.kind in LOADS), Part(Kind.APPLIANCE, type=ApplianceType.OTHER)
        )
        part, findings = rated(replace(part, label=element.label), element, self._units)
        return (part, findings) if part.is_rated else None

    def _identify(self, element: Element, is_gas: bool) -> Identity:
        findings: list[Finding] = []
        fuels = [each.text() for each in meaning_of(element.sets, "fuel")]
        burns_gas = any(map(self._names_fuel_gas, (*fuels, *element.texts)))
        is_rated = self.is_rated_as_burner(element)
        part = self._described(element, is_gas or burns_gas or is_rated, findings)
        if part and is_rated and part.kind is Kind.TANK:
            part = self._rated_tank(part, element, findings)
        elif part and is_rated and part.kind not in LOADS and "fitted_with" in words.name_says(element.label):
            # "Equipo con regulador" names what the appliance comes with.
            part = Part(Kind.APPLIANCE, type=ApplianceType.OTHER, label=element.label)
        if part and part.kind in LOADS:
            part, about_rating = rated(part, element, self._units)
            findings += about_rating
        elif part:
            part = self._with_device_data(part, element)
        try:
            given = given_part(element, self._units, part)
        except UnusableError as fault:
            findings += fault.findings
        else:
            if given != part and given and (given.is_rated or not part or given.kind is not part.kind):
                findings = []  # the doubts were about what it replaces
            part = given and replace(given, kind=given.kind or Kind.APPLIANCE)
        is_terminal = part.kind in LOADS | _STORES if part else not element.category.is_in_line
        burns_gas = burns_gas or has_inputs(element)
        seeks_gas = not is_terminal or is_gas or burns_gas or self._may_burn(element, fuels, is_rated)
        ways = _ways(element, part, is_terminal) if seeks_gas else 0
        is_unknown = element.category is Category.OBJECT and not (findings or has_inputs(element))
        is_unknown = is_unknown and (not part or (part.type is ApplianceType.OTHER and not part.is_rated))
        is_unknown = is_unknown and not any(map(self._vocabulary.part_named, element.texts))
        return Identity(part, is_terminal, ways, burns_gas, tuple(findings), is_unknown)

    def is_rated_as_burner(self, element: Element) -> bool:
        """Of what its class does not make an appliance, nor rule out as one."""
        return (
            element.category in (Category.OBJECT, Category.TERMINAL, Category.TANK)
            and element.class_name != "ElectricAppliance"
            and not any(self._vocabulary.read(text).role is Role.FOREIGN for text in element.texts)
            and stated_kw(element, self._units) >= _LIKELY_BURNER_KW
        )

    def _rated_tank(self, part: Part, element: Element, findings: list[Finding]) -> Part:
        """A rated tank is a storage heater unless it is said to hold gas."""
        said = (*element.texts, *(each.text() for each in meaning_of(element.sets, "fuel")))
        is_store = element.predefined == "PRESSUREVESSEL" or any(map(self._vocabulary.part_named, said))
        if element.category is Category.TANK and not is_store:
            findings.append(doubts.heater_tank(element))
            return Part(Kind.APPLIANCE, type=ApplianceType.STORAGE_HEATER, label=element.label)
        return part

    def _may_burn(self, element: Element, fuels: list[str], is_rated: bool) -> bool:
        """Whether a pipe that only ends near it is likely meant for it. A radiator is not."""
        if element.predefined == "RADIATOR" or any(self._vocabulary.says("other_fuel", f) for f in fuels):
            return False
        is_named = any(map(self._vocabulary.part_named, element.texts))
        return element.category is Category.BURNER or is_rated or is_named

    def _names_fuel_gas(self, text: str) -> bool:
        return self._vocabulary.names_gas(text) or "fuel_gas" in words.name_says(text)

    def _described(self, element: Element, is_gas: bool, findings: list[Finding]) -> Part | None:
        category, readings = element.category, [self._vocabulary.read(text) for text in element.texts]
        is_foreign = bool(readings) and readings[0].role is Role.FOREIGN
        if not is_gas and not category.is_in_line and (is_foreign or category is Category.FIXTURE):
            return None
        named = [each for each in readings if self._may_be(each, category)]
        by_class = _BY_PREDEFINED.get(element.predefined) or _BY_CATEGORY.get(category)
        if named and not (by_class and by_class.kind is not Kind.VALVE and named[0].part.kind is Kind.VALVE):
            part = named[0].part
        elif by_class:
            part = by_class
        elif category is Category.TERMINAL or (is_gas and not category.is_in_line and not is_foreign):
            part = Part(Kind.APPLIANCE)
        else:
            return None
        for reading in readings:
            if reading.part.kind in (None, part.kind) and (reading.part.kind or part.kind in LOADS):
                part = reading.part.overridden_by(part)
                findings += _faults(element, reading)
        if part.kind is Kind.APPLIANCE and part.type in (None, ApplianceType.OTHER):
            part = replace(part, type=_TYPE_BY_CLASS.get(element.class_name, ApplianceType.OTHER))
        return JUNCTION if part.kind is Kind.JUNCTION else replace(part, label=element.label)

    def _may_be(self, reading: Reading, category: Category) -> bool:
        return reading.role is Role.PART and reading.part.kind in _NAMEABLE.get(category, set(Kind))

    def _with_device_data(self, part: Part, element: Element) -> Part:
        if part.kind is Kind.REGULATOR:
            return part.overridden_by(Part(outlet_mbar=self._pressure_mbar(element, "outlet")))
        if part.kind is Kind.VALVE:
            mechanisms = (
                _MECHANISMS.get(each.text().upper()) for each in meaning_of(element.sets, "mechanism")
            )
            return part.overridden_by(Part(fitting=next(filter(None, mechanisms), None)))
        if part.kind is Kind.METER:
            part = part.overridden_by(Part(loss_mbar=self._pressure_mbar(element, "loss")))
        if part.kind in SOURCES or part.kind is Kind.METER:
            return part.overridden_by(Part(pressure_mbar=self._pressure_mbar(element, "supply")))
        return part

    def _pressure_mbar(self, element: Element, meaning: str) -> float | None:
        """With no unit it is not used, and the engine reports what it assumes."""
        for each in meaning_of(element.sets, meaning):
            with suppress(QuantityError):
                if values := [a.value for a in each.amounts(self._units, Measure.PRESSURE) if a.measure]:
                    return min(values)
        return None


def _faults(element: Element, reading: Reading) -> Iterator[Finding]:
    if reading.fault:
        yield error(
            "bad-value", say("{name}: {what}", "{name}: {what}", name=element.label, what=reading.fault)
        )


def _ways(element: Element, part: Part | None, is_terminal: bool) -> int:
    if is_terminal:
        return 1 if part else 0
    if element.predefined == "EXIT" or (part and part.kind in (Kind.CAP, Kind.SUPPLY)):
        return 1
    is_tee = element.predefined == "JUNCTION" or "tee" in words.name_says(element.name)
    return 3 if is_tee and element.category is Category.FITTING else 2
