"""What can stand at a node, and what a drawing can say about a pipe."""

from dataclasses import dataclass, fields, replace
from enum import StrEnum

from gasbim.model.language import Term


class Kind(Term):
    JUNCTION = "junction", "junction", "nudo"  # a tee, a change of pipe, or a plain joint
    SUPPLY = "supply", "supply", "acometida"
    CYLINDERS = "cylinders", "cylinders", "batería de botellas"
    TANK = "tank", "tank", "depósito"
    REGULATOR = "regulator", "regulator", "regulador"
    METER = "meter", "meter", "contador"
    VALVE = "valve", "valve", "llave de corte"
    CAP = "cap", "capped outlet", "toma taponada"
    APPLIANCE = "appliance", "appliance", "aparato"
    DWELLING = "dwelling", "dwelling", "vivienda"
    PREMISES = "premises", "premises", "local"


SOURCES = frozenset({Kind.SUPPLY, Kind.CYLINDERS, Kind.TANK})
LOADS = frozenset({Kind.APPLIANCE, Kind.DWELLING, Kind.PREMISES})
# These have their own inlet and outlet unions, so the pipes on their two sides need not agree.
WITH_UNIONS = SOURCES | {Kind.METER, Kind.REGULATOR}


class ApplianceType(Term):
    COOKER = "cooker", "cooker", "cocina"
    HOB = "hob", "hob", "encimera"
    OVEN = "oven", "oven", "horno"
    GRILL = "grill", "grill", "parrilla"
    GRIDDLE = "griddle", "griddle", "plancha"
    WATER_HEATER = "water_heater", "water heater", "calentador"
    STORAGE_HEATER = "storage_heater", "storage heater", "acumulador"
    BOILER = "boiler", "boiler", "caldera"
    SPACE_HEATER = "space_heater", "space heater", "estufa"
    FIREPLACE = "fireplace", "fireplace", "chimenea"
    DRYER = "dryer", "dryer", "secadora"
    SPA_HEATER = "spa_heater", "spa heater", "calentador de spa"
    OTHER = "other", "appliance", "aparato"


class Fitting(Term):
    ELBOW_45 = "elbow_45", "45° elbow", "codo de 45°"
    ELBOW_90 = "elbow_90", "90° elbow", "codo de 90°"
    BEND = "bend", "bend", "curva"
    TEE_THROUGH = "tee_through", "tee, straight through", "te, paso recto"
    TEE_BRANCH = "tee_branch", "tee, through the branch", "te, derivación"
    REDUCER = "reducer", "reducer", "reducción"
    BALL_VALVE = "ball_valve", "ball valve", "válvula de esfera"
    GATE_VALVE = "gate_valve", "gate valve", "válvula de compuerta"
    PLUG_VALVE = "plug_valve", "plug valve", "válvula de macho"
    GLOBE_VALVE = "globe_valve", "globe valve", "válvula de globo"


VALVES = (Fitting.BALL_VALVE, Fitting.GATE_VALVE, Fitting.PLUG_VALVE, Fitting.GLOBE_VALVE)


class Family(Term):
    """What a pipe is made of. A family has several catalogues, or `material`s."""

    COPPER = "copper", "copper", "cobre"
    STEEL = "steel", "steel", "acero"
    PE = "pe", "polyethylene", "polietileno"
    PEALPE = "pealpe", "PE-AL-PE multilayer", "multicapa PE-AL-PE"
    CSST = "csst", "corrugated stainless steel", "acero inoxidable corrugado"


class Use(Term):
    DWELLING = "dwelling", "dwelling", "vivienda"
    COMMERCIAL = "commercial", "commercial premises", "local comercial"


class Basis(StrEnum):
    """What an appliance's rating is: an input on the net or gross heating value, or its useful output."""

    NET = "net"
    GROSS = "gross"
    OUTPUT = "output"


class Recovery(StrEnum):
    """How fast a storage heater reheats."""

    NORMAL = "normal"
    FAST = "fast"
    VERY_FAST = "very_fast"


class VaporisationMethod(StrEnum):
    SURFACE = "surface"
    DIMENSIONS = "dimensions"


@dataclass(frozen=True, slots=True)
class Drop:
    """A fall in pressure, in mbar or as a share of the pressure that it is taken from."""

    mbar: float = 0.0
    share: float = 0.0

    def of(self, pressure_mbar: float) -> float:
        return self.mbar + self.share * pressure_mbar


@dataclass(frozen=True, slots=True)
class Part:
    """A node's data as the user gave them. None is "not given": the engine assumes, and says so."""

    kind: Kind | None = None  # None only in a rule or label that adds to another part
    label: str | None = None  # the user's own words for it
    # sources and regulators
    pressure_mbar: float | None = None
    outlet_mbar: float | None = None
    tolerance: Drop | None = None
    min_inlet_mbar: float | None = None
    max_drop: Drop | None = None
    # cylinders and tanks
    content_kg: float | None = None
    vaporisation_kgh: float | None = None
    autonomy_days: float | None = None
    ambient_c: float | None = None
    vaporisation_method: VaporisationMethod | None = None
    buried: bool | None = None
    fill: float | None = None  # the share full at which a tank must still vaporise the flow
    # meters and valves
    loss_mbar: float | None = None
    use: Use | None = None
    closed: bool | None = None
    fitting: Fitting | None = None  # which valve it is
    # loads
    type: ApplianceType | None = None
    power_kw: float | None = None
    flow_m3h: float | None = None
    flow_kgh: float | None = None
    rating_text: str | None = None  # the rating as typed, to show how it was read
    basis: Basis | None = None
    efficiency: float | None = None
    hours_per_day: float | None = None
    regulated: bool | None = None
    min_pressure_mbar: float | None = None
    heating: bool | None = None
    sealed: bool | None = None  # room-sealed, not open-flued
    # the size of an appliance that has no rating
    water_lmin: float | None = None
    water_l: float | None = None
    recovery: Recovery | None = None
    burners: int | None = None
    heat_demand_kw: float | None = None

    @property
    def is_rated(self) -> bool:
        return (self.power_kw, self.flow_m3h, self.flow_kgh) != (None, None, None)

    def overridden_by(self, other: "Part") -> "Part":
        """Whatever `other` gives wins. Its rating replaces this one's, even in another unit."""
        changes = {f.name: value for f in fields(other) if (value := getattr(other, f.name)) is not None}
        if other.is_rated:
            changes = dict.fromkeys(("power_kw", "flow_m3h", "flow_kgh", "rating_text")) | changes
        return replace(self, **changes)


JUNCTION = Part(Kind.JUNCTION)


@dataclass(frozen=True, slots=True)
class DrawnPipe:
    """What a drawing says of a pipe, before it is looked up in a catalogue. Any part may be missing."""

    text: str  # as drawn
    family: Family | None = None
    material: str | None = None  # a catalogue's own name, as gasbim writes it back
    size: str | None = None  # a size's name, where the text gives one whole: 20/22, 1418, 3/4"
    bore_mm: float | None = None
    outside_mm: float | None = None
    inches: float | None = None
    nominal_mm: float | None = None  # DN 25
    diameter_mm: float | None = None  # Ø22, or a solid's: which diameter it is, the drawing does not say

    @property
    def has_size(self) -> bool:
        return any((self.size, self.bore_mm, self.outside_mm, self.inches, self.nominal_mm, self.diameter_mm))
