"""What the options and the project file ask for. None is "not given"."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from gasbim.model.language import Language, Message, Term, say
from gasbim.model.parts import Part, Use


class Method(Term):
    OPTIMAL = "optimal", "least cost", "coste mínimo"
    GRADIENT = "gradient", "uniform gradient", "pérdida unitaria uniforme"
    GRADIENT_RECOVERY = "gradient-recovery", "gradient with recovery", "pérdida unitaria con recuperación"
    LONGEST_RUN = "longest-run", "longest run", "recorrido más largo de cada tramo"
    LONGEST_LENGTH = "longest-length", "longest length", "longitud máxima"


class FormulaName(StrEnum):
    RENOUARD = "renouard"
    POOLE = "poole"
    NFPA = "nfpa"
    DARCY = "darcy"


class FittingRule(StrEnum):
    ALLOWANCE = "allowance"  # a share of the real length
    COUNTED = "counted"
    NONE = "none"


class Paper(StrEnum):
    A4 = "A4"
    A3 = "A3"
    A2 = "A2"
    A1 = "A1"


METRES_PER_UNIT = {"mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "in": 0.0254, "ft": 0.3048}


@dataclass(frozen=True, slots=True)
class TitleBlock:
    name: str = ""
    address: str = ""
    owner: str = ""
    installer: str = ""
    licence: str = ""
    date: str = ""  # as it is to be printed


@dataclass(frozen=True, slots=True)
class GasSettings:
    """A gas of the code, and the figures that replace the code's."""

    name: str | None = None
    heating_value_kwh_m3: float | None = None  # gross
    heating_value_kwh_kg: float | None = None
    net_heating_value_kwh_m3: float | None = None
    net_heating_value_kwh_kg: float | None = None
    design_density: float | None = None
    relative_density: float | None = None
    density_kg_m3: float | None = None
    viscosity_pa_s: float | None = None
    pressure_mbar: float | None = None  # at the appliances' stage; for a future gas, what it will be then
    min_pressure_mbar: float | None = None


@dataclass(frozen=True, slots=True)
class DrawingSettings:
    layers: tuple[str, ...] = ()  # globs, in any case
    systems: tuple[str, ...] = ()
    colours: tuple[int, ...] = ()  # AutoCAD colour indices
    linetypes: tuple[str, ...] = ()
    unit: str | None = None  # a key of METRES_PER_UNIT
    snap_m: float | None = None


@dataclass(frozen=True, slots=True)
class SymbolRule:
    match: tuple[str, ...]  # globs
    part: Part
    where: Message | None = None
    ignore: bool = False  # it is no part of the installation


@dataclass(frozen=True, slots=True)
class SheetSettings:
    paper: Paper | None = None
    true_scale: bool = False
    north_deg: float = 0.0  # clockwise from the drawing's +Y
    plot_scale: float | None = None  # 50 for a plan plotted at 1:50
    label: str | None = None  # the template of a section's label on the plan


@dataclass(frozen=True, slots=True)
class EstimateSettings:
    prices: Path | None = None
    currency: str = ""
    decimal_mark: str | None = None  # of the price list, where it could be read both ways
    labour_rate: float | None = None  # money per hour
    labour_h_per_m: float | None = None
    overheads: Mapping[str, float] = field(default_factory=dict)  # shares, by the user's name for each
    tax: float | None = None


@dataclass(frozen=True, slots=True)
class Settings:
    code: str | None = None  # one of ours, or the path of the user's own file
    material: str | None = None
    method: Method | None = None
    formula: FormulaName | None = None
    fittings: FittingRule | None = None
    use: Use | None = None
    atmosphere_mbar: float | None = None
    altitude_m: float | None = None
    height_gain: bool | None = None
    supply_mbar: float | None = None  # --pressure: beats the pressure of every source
    language: Language | None = None
    title: TitleBlock = TitleBlock()
    gas: GasSettings = GasSettings()
    future_gas: GasSettings | None = None  # the pipes must serve it too
    min_size: str | None = None
    max_velocity_ms: float | None = None
    drawing: DrawingSettings = DrawingSettings()
    symbols: tuple[SymbolRule, ...] = ()
    vocabulary: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # more words, by what they mean
    sheets: SheetSettings = SheetSettings()
    estimate: EstimateSettings = field(default_factory=EstimateSettings)
    places: Mapping[str, Message] = field(default_factory=dict)  # where each key was given, by "gas.name"

    def where(self, key: str) -> Message:
        """The option, or the line of the project file, that gave a key such as "project.material"."""
        return self.places.get(key) or say("{key}", "{key}", key=key)
