"""The keys of a project file, format 1."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictBool

from gasbim.formats.project import values as v
from gasbim.model.language import Language
from gasbim.model.parts import ApplianceType, Basis, Fitting, Kind, Recovery, Use, VaporisationMethod
from gasbim.model.settings import METRES_PER_UNIT, FittingRule, FormulaName, Method, Paper

FORMAT = 1


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class ProjectTable(Table):
    code: v.Name | None = None
    material: v.Name | None = None
    method: Annotated[Method, v.choice(Method)] | None = None
    formula: Annotated[FormulaName, v.choice(FormulaName)] | None = None
    fittings: Annotated[FittingRule, v.choice(FittingRule)] | None = None
    use: Annotated[Use, v.choice(Use)] | None = None
    atmosphere: Annotated[v.Pressure, v.between(400, 1100, " mbar")] | None = None
    altitude: Annotated[v.Altitude, v.between(-500, 6000, " m")] | None = None
    height_gain: StrictBool | None = None
    language: Annotated[Language, v.choice(Language)] | None = None
    name: v.Text = ""
    address: v.Text = ""
    owner: v.Text = ""
    installer: v.Text = ""
    licence: v.Text = ""
    date: v.Text = ""


class GasTable(Table):
    name: v.Name | None = None
    heating_value: v.HeatingValue | None = None
    net_heating_value: v.HeatingValue | None = None
    design_density: Annotated[v.Number, v.between(0.05, 3)] | None = None
    relative_density: Annotated[v.Number, v.between(0.05, 3)] | None = None
    density: v.Density | None = None
    viscosity: v.Viscosity | None = None
    pressure: v.Pressure | None = None
    min_pressure: v.Pressure | None = None


class LimitsTable(Table):
    min_size: v.Name | None = None
    max_velocity: v.Velocity | None = None


class DrawingTable(Table):
    layers: v.Names = ()
    systems: v.Names = ()
    colours: v.Colours = ()
    linetypes: v.Names = ()
    unit: Annotated[str, BeforeValidator(lambda name: v.read_choice(name, METRES_PER_UNIT))] | None = None
    snap: Annotated[v.Length, v.between(0, 1, " m")] | None = None


class SheetsTable(Table):
    paper: Annotated[Paper, v.choice(Paper)] | None = None
    true_scale: StrictBool = False
    north: Annotated[v.Number, v.between(-360, 360)] = 0.0
    plot_scale: Annotated[v.Number, v.between(1, 10_000)] | None = None
    label: v.Name | None = None


class EstimateTable(Table):
    prices: v.Name | None = None
    currency: v.Text = ""
    decimal_mark: Literal[".", ","] | None = None
    labour_rate: Annotated[v.Number, v.between(0, 1e9)] | None = None
    labour_hours_per_m: Annotated[v.Number, v.between(0, 100)] | None = None
    overheads: dict[str, v.Share] = {}
    tax: v.Share | None = None


class PartTable(Table):
    kind: Annotated[Kind, v.choice(Kind)] | None = None
    label: v.Text | None = None
    pressure: v.Pressure | None = None
    outlet: v.Pressure | None = None
    tolerance: v.Fall | None = None
    min_inlet: v.Pressure | None = None
    max_drop: v.Fall | None = None
    content: v.Mass | None = None
    vaporisation: v.MassFlow | None = None
    autonomy: v.Days | None = None
    ambient: Annotated[v.Temperature, v.between(-50, 60, " °C")] | None = None
    vaporisation_method: Annotated[VaporisationMethod, v.choice(VaporisationMethod)] | None = None
    buried: StrictBool | None = None
    fill: v.Share | None = None
    loss: v.Loss | None = None
    use: Annotated[Use, v.choice(Use)] | None = None
    closed: StrictBool | None = None
    fitting: Annotated[Fitting, v.choice(Fitting)] | None = None
    type: Annotated[ApplianceType, v.choice(ApplianceType)] | None = None
    power: v.Power | None = None
    flow: v.Flow | None = None
    basis: Annotated[Basis, v.choice(Basis)] | None = None
    efficiency: Annotated[v.Ratio, v.between(0.1, 1.15)] | None = None  # a condensing boiler passes 100 %
    hours_per_day: Annotated[v.Number, v.between(0, 24)] | None = None
    regulated: StrictBool | None = None
    min_pressure: v.Pressure | None = None
    heating: StrictBool | None = None
    sealed: StrictBool | None = None
    capacity: v.Capacity | None = None
    recovery: Annotated[Recovery, v.choice(Recovery)] | None = None
    burners: v.Count | None = None
    heat_demand: v.Power | None = None


_SUPPLY = ("pressure", "max_drop")
_WHOLE_INSTALLATION = ("power", "flow", "heating", "min_pressure", "hours_per_day")
KEYS_OF_KIND: dict[Kind, tuple[str, ...]] = {
    Kind.JUNCTION: (),
    Kind.CAP: (),
    Kind.SUPPLY: _SUPPLY,
    Kind.CYLINDERS: (*_SUPPLY, "content", "vaporisation"),
    Kind.TANK: (*_SUPPLY, "autonomy", "ambient", "vaporisation_method", "buried", "fill"),
    Kind.REGULATOR: ("outlet", "tolerance", "min_inlet", "max_drop"),
    Kind.METER: ("loss", "use", *_SUPPLY),  # the last two where the network starts at it
    Kind.VALVE: ("closed", "fitting"),
    Kind.APPLIANCE: (
        *("power", "flow", "type", "basis", "efficiency", "hours_per_day", "regulated", "min_pressure"),
        *("sealed", "capacity", "recovery", "burners", "heat_demand"),
    ),
    Kind.DWELLING: _WHOLE_INSTALLATION,
    Kind.PREMISES: _WHOLE_INSTALLATION,
}


class NodeTable(PartTable):
    at_m: v.Position | None = None


class SymbolTable(PartTable):
    match: Annotated[v.Names, Field(min_length=1)]
    ignore: StrictBool = False


class PipeTable(Table):
    length: v.Length | None = None
    rise: v.Height | None = None
    material: v.Name | None = None
    size: v.Name | None = None
    min_size: v.Name | None = None
    fittings: dict[Annotated[Fitting, v.choice(Fitting)], v.Count] = {}
    equivalent_length: v.Length | None = None
    outdoors: StrictBool = False
    buried: StrictBool = False
    welded: StrictBool = False


class SectionTable(PipeTable):
    start: v.Name = Field(alias="from")
    to: v.Name
    path_m: v.Polyline | None = None


class RunTable(Table):
    """A line drawn in another program. Runs are joined as a drawing's lines are."""

    path_m: v.Polyline
    name: v.Name | None = None
    material: v.Name | None = None
    size: v.Name | None = None


class ProjectFile(Table):
    format: Literal[1] = 1
    extends: v.Name | None = None
    project: ProjectTable = ProjectTable()
    gas: GasTable = GasTable()
    future_gas: GasTable | None = None
    limits: LimitsTable = LimitsTable()
    drawing: DrawingTable = DrawingTable()
    symbols: list[SymbolTable] = []
    vocabulary: dict[str, v.Names] = {}
    sheets: SheetsTable = SheetsTable()
    estimate: EstimateTable = EstimateTable()
    sections: list[SectionTable] = []
    runs: list[RunTable] = []
    nodes: dict[str, NodeTable] = {}
