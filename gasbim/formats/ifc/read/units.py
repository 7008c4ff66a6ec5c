"""The model's units."""

import math

import ifcopenshell
import ifcopenshell.util.unit

from gasbim.formats.ifc.read.entities import BROKEN, Entity, attribute
from gasbim.model.findings import Finding, info, warning
from gasbim.model.language import say
from gasbim.model.quantities import Measure
from gasbim.model.settings import METRES_PER_UNIT

# An IFC measure: our measure, the type of unit that governs it, and our units in one SI unit.
_MEASURES = {
    "IfcPowerMeasure": (Measure.POWER, "POWERUNIT", 1e-3),
    "IfcHeatFlowRateMeasure": (Measure.POWER, "POWERUNIT", 1e-3),
    "IfcVolumetricFlowRateMeasure": (Measure.VOLUME_FLOW, "VOLUMETRICFLOWRATEUNIT", 3600.0),
    "IfcMassFlowRateMeasure": (Measure.MASS_FLOW, "MASSFLOWRATEUNIT", 3600.0),
    "IfcPressureMeasure": (Measure.PRESSURE, "PRESSUREUNIT", 0.01),
    "IfcVolumeMeasure": (Measure.VOLUME, "VOLUMEUNIT", 1.0),
    "IfcLengthMeasure": (Measure.LENGTH, "LENGTHUNIT", 1.0),
    "IfcPositiveLengthMeasure": (Measure.LENGTH, "LENGTHUNIT", 1.0),
    "IfcNonNegativeLengthMeasure": (Measure.LENGTH, "LENGTHUNIT", 1.0),
}
_EXPONENTS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}
_LARGEST_RADIUS_M = 0.5


def in_si(unit: Entity) -> float:
    """The worth of a unit, with the kilogram as the unit of mass."""
    if unit.is_a("IfcDerivedUnit"):
        return math.prod(in_si(each.Unit) ** each.Exponent for each in unit.Elements)
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.get_argument(0)) * in_si(factor.UnitComponent)
    prefix: float = ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix)
    return float(prefix ** _EXPONENTS.get(unit.Name, 1)) * (1e-3 if unit.Name == "GRAM" else 1.0)


class Units:
    """`asked` replaces the length unit that the model states."""

    def __init__(self, model: ifcopenshell.file, asked: str | None) -> None:
        self._in_si = _assigned(model)
        self.findings: list[Finding] = []
        stated = self._in_si.get("LENGTHUNIT")
        if asked:
            self.metres_per_unit = METRES_PER_UNIT[asked]
            if stated and not math.isclose(stated, self.metres_per_unit, rel_tol=1e-4):
                self.findings.append(_overridden(asked, _name(stated)))
        elif stated:
            self.metres_per_unit = stated
        else:
            self.metres_per_unit = _guessed(model)
            self.findings.append(_missing(_name(self.metres_per_unit)))
        self._in_si["LENGTHUNIT"] = self.metres_per_unit
        self.name = _name(self.metres_per_unit)
        self.states_power = "POWERUNIT" in self._in_si
        self.radians_per_unit = self._in_si.get("PLANEANGLEUNIT", 1.0)

    def convert(self, ifc_measure: str, number: float, own_unit: Entity) -> tuple[float, Measure] | None:
        """In our unit of that measure. None for a plain number, or a measure that gasbim has no use for."""
        if own_unit is not None and own_unit.is_a("IfcContextDependentUnit"):  # it has only a name
            return None
        for name, (measure, unit_type, ours) in _MEASURES.items():
            if name == ifc_measure or (own_unit is not None and attribute(own_unit, "UnitType") == unit_type):
                worth = self._in_si.get(unit_type, 1.0) if own_unit is None else in_si(own_unit)
                return number * worth * ours, measure
        return None


def _assigned(model: ifcopenshell.file) -> dict[str, float]:
    assignments = [project.UnitsInContext for project in model.by_type("IfcProject")]
    assignment = next(filter(None, [*assignments, *model.by_type("IfcUnitAssignment")]), None)
    worths = {}
    for unit in (assignment and assignment.Units) or ():
        try:
            if 0 < (worth := in_si(unit)) < math.inf:
                worths[unit.UnitType] = worth
        except BROKEN:  # money, and units with no stated worth
            continue
    return worths


def _name(metres_per_unit: float) -> str:
    return min(METRES_PER_UNIT, key=lambda name: abs(math.log(METRES_PER_UNIT[name] / metres_per_unit)))


def _guessed(model: ifcopenshell.file) -> float:
    round_ones = [*model.by_type("IfcCircleProfileDef"), *model.by_type("IfcSweptDiskSolid")]
    radii = sorted(each.Radius or 0.0 for each in round_ones)
    return 0.001 if radii and radii[len(radii) // 2] > _LARGEST_RADIUS_M else 1.0


def _overridden(asked: str, stated: str) -> Finding:
    message = say(
        "The model says that its unit is {stated}, and was read in {asked}, as asked.",
        "El modelo declara que su unidad es {stated}, y se ha leído en {asked}, como se pidió.",
        stated=stated,
        asked=asked,
    )
    return info("unit-overridden", message)


def _missing(name: str) -> Finding:
    message = say(
        "The model states no length unit. From its diameters, {unit} was taken; if wrong, give --unit.",
        "El modelo no declara su unidad. Por sus diámetros se ha tomado {unit}; si no lo es, use --unit.",
        unit=name,
    )
    return warning("unit-guessed", message)
