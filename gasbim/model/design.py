"""A sized and verified installation. Every output is made from this one value.

Pressures are gauge. Volume flows are at the gas's reference conditions.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from gasbim.model.findings import Finding, has_errors
from gasbim.model.language import Language, Locale, Message, Term, say
from gasbim.model.network import Network, Node, Section
from gasbim.model.parts import ApplianceType, Family, Fitting, Kind, Use
from gasbim.model.settings import FittingRule, Method, Settings

PipePrices = Mapping[tuple[str, str], float]  # money per metre, by material and size

FAILS = say("FAILS", "NO CUMPLE")  # written beside whatever is not `ok`


@dataclass(frozen=True, slots=True)
class Pipe:
    """One row of a catalogue."""

    material: str
    size: str
    family: Family
    mark: str  # the material on a label: Cu, Ac, PE
    bore_mm: float
    outside_mm: float
    nominal_mm: float
    inches: float | None = None  # the nominal size of threaded pipe

    @property
    def label(self) -> str:
        return f"{self.mark} {self.size}"


@dataclass(frozen=True, slots=True)
class Gas:
    name: str
    title: Message
    heating_value_kwh_m3: float  # the one that flows are reckoned on
    gross_kwh_m3: float
    design_density: float
    relative_density: float
    density_kg_m3: float
    by_mass: bool  # sold and reckoned in kg
    wobbe_mj_m3: float
    family: int | None

    @property
    def flow_unit(self) -> str:
        return "kg/h" if self.by_mass else "m³/h"


@dataclass(frozen=True, slots=True)
class CodeSummary:
    name: str
    title: Message
    source: str
    language: Language
    decimal_mark: str
    terms: Mapping[str, str]


class Law(StrEnum):
    """How losses add along a path."""

    LINEAR = "linear"  # p_in − p_out [mbar] = loss
    QUADRATIC = "quadratic"  # P_in² − P_out² [bar², absolute] = loss


@dataclass(frozen=True, slots=True)
class PowerLaw:
    """loss = coefficient · Le[m] · Q[m³/h]^flow_exponent / D[mm]^bore_exponent, for one gas."""

    coefficient: float
    flow_exponent: float
    bore_exponent: float


@dataclass(frozen=True, slots=True)
class Formula:
    title: Message
    equation: Message  # as its source prints it, with its constants and units
    source: str
    law: Law
    power_law: PowerLaw | None  # None for Darcy–Weisbach and for tables


@dataclass(frozen=True, slots=True)
class VelocityRule:
    """v [m/s] = constant · Q / (P · D²), with P in bar, absolute."""

    constant: float
    at_mean_pressure: bool  # else at the outlet
    limit_ms: float
    equation: Message


@dataclass(frozen=True, slots=True)
class Stage:
    """The pipes from a source or regulator to the next regulators and the appliances."""

    start: str
    set_mbar: float
    design_mbar: float  # less the regulator's tolerance
    max_drop_mbar: float | None
    formula: Formula
    method: Method | None  # None under `check`
    volume_m3: float
    test_mbar: float
    test_minutes: float


@dataclass(frozen=True, slots=True)
class Installation:
    """A dwelling or premises: what lies beyond one meter."""

    start: str  # its meter, its `dwelling` or `premises` node, or the source
    use: Use
    loads: tuple[str, ...]  # nodes
    heating: bool
    installed_kw: float
    design_kw: float
    flow_m3h: float
    working: Message  # the arithmetic that gives `design_kw`
    label: str | None = None  # the user's, where it tells this one from the others

    @property
    def name(self) -> str:
        return f"{self.start} ({self.label})" if self.label else self.start


@dataclass(frozen=True, slots=True)
class SizedSection:
    section: Section  # turned, in a ring, to point with the flow
    pipe: Pipe | None  # None only for a joint of length 0 that was given no size
    stage: str  # its Stage's `start`
    installation: str | None  # its Installation's `start`; None on the common pipes
    flow_m3h: float
    flow_kgh: float | None
    working: Message  # the arithmetic that gives its flow
    dwellings: int  # that it feeds
    simultaneity: float
    fittings: Mapping[Fitting, int]  # with the reducers
    fittings_length_m: float  # what they are worth, whichever rule is in force
    equivalent_length_m: float
    formula: Formula  # its stage's, unless its material has its own
    reckoned_bore_mm: float | None  # the D in the formula: some tables use the nominal size
    least_bore_mm: float | None  # that would meet every limit, with the other sections as they are
    p_in_mbar: float
    p_out_mbar: float
    friction_mbar: float
    height_mbar: float  # the gain that was counted; a loss is negative
    velocity_ms: float
    ok: bool

    @property
    def flow_as_sold(self) -> float:
        """In its gas's `flow_unit`."""
        return self.flow_m3h if self.flow_kgh is None else self.flow_kgh


@dataclass(frozen=True, slots=True)
class Load:
    """An appliance, or a whole dwelling or premises that is not drawn."""

    node: Node
    type: ApplianceType | None
    power_kw: float  # the rating as given, or as assumed
    input_kw: float  # on the heating value used
    assumed: bool
    flow_m3h: float
    flow_kgh: float | None
    installation: str
    pressure_mbar: float
    min_pressure_mbar: float  # the higher of its own minimum and what `max_drop` leaves
    ok: bool

    @property
    def margin_mbar(self) -> float:
        return self.pressure_mbar - self.min_pressure_mbar


@dataclass(frozen=True, slots=True)
class Device:
    """A source, regulator, meter, valve or cap."""

    node: Node
    flow_m3h: float
    p_in_mbar: float
    p_out_mbar: float
    model: str | None = None  # G4, A-25
    capacity_m3h: float | None = (
        None  # a meter's greatest flow; the natural-gas rating that a regulator needs
    )
    min_inlet_mbar: float | None = None
    max_inlet_mbar: float | None = None
    ok: bool = True


@dataclass(frozen=True, slots=True)
class Storage:
    node: str
    kind: Kind
    daily_kg: float | None
    autonomy_days: float | None
    vaporisation_kgh: float | None  # of the cylinders in service, or of all the tanks
    working: tuple[Message, ...]  # the arithmetic, a step a line
    cylinders_in_service: int | None = None
    content_kg: float | None = None
    required_volume_m3: float | None = None
    volume_m3: float | None = None  # of one tank
    tanks: int | None = None
    vaporiser: bool = False
    distance_m: float | None = None  # to buildings and boundaries


class Outcome(Term):
    PASSED = "passed", "passed", "cumple"
    FAILED = "failed", "failed", "no cumple"
    NOT_CHECKED = "not-checked", "not checked", "no comprobada"


@dataclass(frozen=True, slots=True)
class RuleCheck:
    """A building rule and what became of it."""

    code: str
    rule: Message
    outcome: Outcome
    detail: Message | None = None  # what broke it, or why it could not be checked


@dataclass(frozen=True, slots=True)
class Design:
    network: Network
    settings: Settings
    code: CodeSummary
    gas: Gas
    checked: bool  # the sizes were the user's
    atmosphere_mbar: float
    fitting_rule: FittingRule
    allowance: float  # equivalent length over real length, under FittingRule.ALLOWANCE
    fitting_bores: Mapping[Fitting, float]
    height_mbar_per_m: float  # gained by climbing; negative for a gas heavier than air
    velocity: VelocityRule
    demand_rules: tuple[Message, ...]  # the code's rules that were applied, in words
    stages: Mapping[str, Stage]
    installations: Mapping[str, Installation]
    sections: tuple[SizedSection, ...]  # in the network's order
    loads: tuple[Load, ...]
    devices: tuple[Device, ...]
    storage: tuple[Storage, ...]
    design_power_kw: float
    gasification_grade: int | None
    needs_engineer: bool | None  # None where the code does not say
    cost: float  # what `optimal` minimises: Σ length × outside diameter [m·mm], or money
    cost_is_money: bool
    findings: tuple[Finding, ...]  # all of them, the network's too
    future: "Design | None" = None  # the same pipes on the future gas
    rules: tuple[RuleCheck, ...] = field(default=())

    @property
    def ok(self) -> bool:
        return not has_errors(self.findings)

    @property
    def pipe_length_m(self) -> float:
        return sum(sized.section.length_m for sized in self.sections)

    @property
    def worst_load(self) -> Load | None:
        return min(self.loads, key=lambda load: load.margin_mbar, default=None)

    def least_pressures_mbar(self) -> dict[str, float | None]:
        """By node: what must reach each load and device; None for a device that has no minimum."""
        least = {device.node.name: device.min_inlet_mbar for device in self.devices}
        return least | {load.node.name: load.min_pressure_mbar for load in self.loads}

    @property
    def locale(self) -> Locale:
        """For the drawings and documents: the language asked for, or else the code's."""
        language = self.settings.language or self.code.language
        mark = self.code.decimal_mark if language is Language.ES else "."
        return Locale(language, mark, self.code.terms)
