"""The keys of a code file. Quantities are written with their units, and held in those that the names give."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator, Field, PlainValidator, StrictBool, model_validator

from gasbim.formats.project import values as v
from gasbim.formats.project.schema import Table
from gasbim.model.language import Language, Message, say
from gasbim.model.parts import ApplianceType, Family, Fitting, Recovery
from gasbim.model.quantities import Measure, QuantityError
from gasbim.model.settings import FittingRule, FormulaName, Method

RowsT = TypeVar("RowsT", bound=tuple[Any, ...])


def _words(value: object) -> Message:
    if isinstance(value, dict) and value.keys() == {"en", "es"}:
        return say("{en}", "{es}", en=str(value["en"]), es=str(value["es"]))
    if isinstance(value, str):
        return say("{text}", "{text}", text=value)
    raise QuantityError(
        say('Write a text, or {{ en = "…", es = "…" }}.', 'Escriba un texto, o {{ en = "…", es = "…" }}.')
    )


def _ascending(rows: RowsT) -> RowsT:
    firsts = [row[0] if isinstance(row, tuple) else row for row in rows]
    if any(a >= b for a, b in pairwise(firsts)):
        raise QuantityError(say("The rows must ascend.", "Las filas deben ir de menor a mayor."))
    return rows


def _measured(measure: Measure) -> PlainValidator:
    return PlainValidator(lambda value: v.read_quantity(value, measure, zero=True).value, str)


Words = Annotated[Message, PlainValidator(_words)]
Positive = Annotated[v.Number, v.between(1e-9, 1e9)]
Amount = Annotated[v.Number, v.between(0, 1e9)]
Density = Annotated[v.Number, v.between(0.05, 3)]
Kilowatts = Annotated[float, _measured(Measure.POWER)]
Ascending = AfterValidator(_ascending)
Curve = Annotated[tuple[tuple[v.Number, v.Number], ...], Field(min_length=1), Ascending]


class GasTable(Table):
    title: Words
    heating_value: v.HeatingValue  # gross
    net_heating_value: v.HeatingValue | None = None
    relative_density: Density
    design_density: Density | None = None  # Renouard's s
    poole_density: Density | None = None
    density_kg_m3: v.Density | None = Field(None, alias="density")
    viscosity_pa_s: v.Viscosity = Field(1.1e-5, alias="viscosity")
    nfpa_cr: Positive | None = None
    nfpa_y: Positive = 1.0
    liquefied: StrictBool = False
    pressure_mbar: v.Pressure = Field(alias="pressure")
    # Rows of (a stage set at this pressure or more, the least at an appliance).
    min_pressures_mbar: Annotated[tuple[tuple[v.Loss, v.Pressure], ...], Ascending] = Field(
        (), alias="min_pressures"
    )
    max_pressure_mbar: v.Pressure | None = Field(None, alias="max_pressure")
    max_flow_per_bore: Positive = 150.0  # Renouard's bound on Q/D


class CapacityTable(Table):
    """What a pipe that has no formula carries: a row for each length, a column for each size."""

    inlet_mbar: v.Pressure = Field(alias="inlet")
    drop_mbar: v.Pressure = Field(alias="drop")
    rows: Annotated[tuple[tuple[Positive, ...], ...], Field(min_length=1), Ascending]  # ft, then kBtu/h


class Tabulated(Table):
    source: v.Text
    heating_value_kwh_m3: Annotated[float, _measured(Measure.HEAT_PER_VOLUME)] = Field(alias="heating_value")
    relative_density: Density
    bends_included: v.Count
    bend_m: v.Length = Field(alias="bend")
    tables: Annotated[tuple[CapacityTable, ...], Field(min_length=1)]


class MaterialTable(Table):
    family: Annotated[Family, v.choice(Family)]
    mark: v.Name
    roughness_m: v.Length = Field(alias="roughness")
    threaded: StrictBool = False  # its sizes are nominal inches
    sizes: Annotated[tuple[tuple[v.Name, Positive, Positive], ...], Field(min_length=1)]  # bore, outside [mm]
    tabulated: Tabulated | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _ascending(tuple(bore_mm for _, bore_mm, _ in self.sizes))
        if any(bore_mm >= outside_mm for _, bore_mm, outside_mm in self.sizes):
            raise QuantityError(
                say(
                    "A size is [name, bore, outside diameter], and its bore is the smaller.",
                    "Una medida es [nombre, diámetro interior, exterior], y el interior es el menor.",
                )
            )
        for table in self.tabulated.tables if self.tabulated else ():
            _require_width(table.rows, len(self.sizes) + 1)
        return self


def _require_width(rows: tuple[tuple[float, ...], ...], width: int) -> None:
    if any(len(row) != width for row in rows):
        raise QuantityError(say("Each row needs {n} numbers.", "Cada fila necesita {n} números.", n=width))


class LossRules(Table):
    low_pressure_mbar: v.Pressure = Field(alias="low_pressure")
    low_formula: Annotated[FormulaName, v.choice(FormulaName)]
    high_formula: Annotated[FormulaName, v.choice(FormulaName)]
    renouard_linear: Positive
    renouard_quadratic: Positive
    max_pressure_mbar: v.Pressure = Field(alias="max_pressure")
    height_gain: StrictBool
    fittings: Annotated[FittingRule, v.choice(FittingRule)]
    allowance: Annotated[v.Number, v.between(1, 3)]
    allowance_must_cover: StrictBool
    fitting_bores: dict[Annotated[Fitting, v.choice(Fitting)], Amount]


class VelocityTable(Table):
    constant: Positive
    pressure_unit: Literal["bar", "kgf/cm²"]
    at_mean_pressure: StrictBool
    limit_ms: v.Velocity = Field(alias="limit")


class DropRule(Table):
    """The loss allowed in a stage above `above`, where the project gives none."""

    above_mbar: v.Loss = Field(0.0, alias="above")
    drop: v.Fall | None = None  # None: down to each end's least pressure
    to_regulator: v.Fall | None = None  # to a regulator, or an appliance that has its own


class Pressures(Table):
    drops: Annotated[tuple[DropRule, ...], Field(min_length=1)]
    assumed_drop: v.Fall | None = None  # at low pressure, where that pressure was itself assumed
    assumed_drop_liquefied: v.Fall | None = None
    upstream_mbar: tuple[v.Pressure, ...] = Field(alias="upstream")  # to assume before a regulator
    upstream_liquefied_mbar: tuple[v.Pressure, ...] = Field(alias="upstream_liquefied")
    test_factor: Positive
    test_least_mbar: v.Pressure = Field(alias="test_least")
    test_minutes: Positive
    test_minutes_per_m3: Positive


SizeByFamily = dict[Annotated[Family, v.choice(Family)], v.Name]


class SizingRules(Table):
    low_method: Annotated[Method, v.choice(Method)]
    high_method: Annotated[Method, v.choice(Method)]
    table_rows_m: Annotated[tuple[v.Length, ...], Ascending] = Field(alias="table_rows")
    tables_on_nominal: StrictBool
    smallest: SizeByFamily
    smallest_liquefied: SizeByFamily
    smallest_outdoors: SizeByFamily


class Column(Table):
    name: v.Name
    groups: frozenset[str]  # exactly those that the dwelling has
    gases: tuple[str, ...] = ()  # where given, only for these, and at low pressure


class Simultaneity(Table):
    rule: Words
    groups: dict[str, tuple[Annotated[ApplianceType, v.choice(ApplianceType)], ...]]
    other_appliances_fit: StrictBool  # an appliance of no group leaves its dwelling in its column
    columns: Annotated[tuple[Column, ...], Field(min_length=1)]
    rows: Annotated[tuple[tuple[Positive, ...], ...], Field(min_length=1), Ascending]  # dwellings, factors

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _require_width(self.rows, len(self.columns) + 1)
        return self


class DemandRules(Table):
    rating_basis: Literal["net", "gross"]  # of a nameplate input
    flow_basis: Literal["net", "gross"]  # the heating value that flows are reckoned on
    gross_over_net: Annotated[v.Number, v.between(1, 1.3)]
    efficiency: Annotated[v.Ratio, v.between(0.1, 1)]
    lesser_appliances: v.Share  # what a dwelling counts of all but its two largest appliances
    dwelling_floor_kw: Kilowatts = Field(alias="dwelling_floor")
    heating_kw_per_kw: Positive
    storage_kw_per_50_l: dict[Annotated[Recovery, v.choice(Recovery)], Positive]
    kw_by_water_lmin: Curve
    kw_by_burners: Curve
    grades_kw: Annotated[tuple[Kilowatts, ...], Ascending] = Field(alias="grades")
    simultaneity: Simultaneity


class ApplianceTable(Table):
    usual_kw: Kilowatts | None = Field(None, alias="usual")  # gross
    plausible_kw: tuple[Kilowatts, Kilowatts] = Field(alias="plausible")
    hours_per_day: Annotated[v.Number, v.between(0, 24)]


class EngineerLimits(Table):
    individual_kw: Kilowatts = Field(alias="individual")
    common_kw: Kilowatts = Field(alias="common")
    pressure_mbar: v.Pressure = Field(alias="pressure")


class Meter(Table):
    name: v.Name
    max_flow_m3h: Positive
    loss_mbar: Amount  # at its greatest flow


class Equipment(Table):
    meters: Annotated[tuple[Meter, ...], Field(min_length=1)]
    skip_meters: tuple[v.Name, ...]
    meter_curves: dict[str, Curve]  # m³/h, mbar
    cabinets: tuple[tuple[v.Name, Positive], ...]  # m³/h
    liquefied_capacity: v.Share  # of a regulator's natural-gas rating


class Cylinders(Table):
    content_kg: v.Mass = Field(alias="content")
    vaporisation_kgh: v.MassFlow = Field(alias="vaporisation")
    most_in_service: v.Count | None = None


class Tanks(Table):
    autonomy_days: v.Days = Field(alias="autonomy")
    usable_share: Annotated[v.Ratio, v.between(0.01, 1)]
    liquid_kg_m3: v.Density = Field(alias="liquid_density")
    latent_kcal_kg: Positive
    ambient_c: v.Temperature = Field(alias="ambient")
    ground_c: v.Temperature = Field(alias="ground")
    transfer_above: Positive  # kcal/(h·m²·°C)
    transfer_buried: Positive
    wetted_by_fill: Curve
    boiling_c_by_kgf_cm2: Curve
    factor_by_ambient_f: Curve  # kg/h per m² of diameter × length
    most_tanks: Annotated[v.Count, v.between(1, 100)]
    # m³, diameter and length in mm, surface in m²
    sizes: Annotated[
        tuple[tuple[Positive, Positive, Positive, Positive], ...], Field(min_length=1), Ascending
    ]
    distances: Annotated[tuple[tuple[Positive, Amount, Amount], ...], Ascending]  # up to m³: m, m if buried


class BuildingRules(Table):
    binding: StrictBool  # a breach is an error, not a warning
    max_indoor_mbar: v.Pressure = Field(alias="max_indoor")
    max_indoor_welded_mbar: v.Pressure = Field(alias="max_indoor_welded")
    min_room_m3: Amount


class CodeFile(Table):
    title: Words
    source: v.Text
    language: Annotated[Language, v.choice(Language)]
    decimal_mark: Literal[".", ","]
    terms: dict[str, v.Name]
    gas: v.Name
    stored_gas: v.Name | None = None  # to assume where the source is a tank or cylinders
    material: v.Name
    aliases: dict[str, v.Name]
    gases: dict[str, GasTable]
    materials: dict[str, MaterialTable]
    nominal_mm_by_inches: Curve
    gas_families_mj_m3: tuple[tuple[Positive, Positive], ...]
    losses: LossRules
    velocity: VelocityTable
    pressures: Pressures
    sizing: SizingRules
    demand: DemandRules
    appliances: dict[Annotated[ApplianceType, v.choice(ApplianceType)], ApplianceTable]
    engineer: EngineerLimits | None = None
    equipment: Equipment
    cylinders: Cylinders
    tanks: Tanks
    rules: BuildingRules
