"""The gas of a design: the code's figures, under those that the project gives."""

from dataclasses import dataclass, replace

from gasbim.codes import Code
from gasbim.codes.schema import GasTable
from gasbim.engine import formulas
from gasbim.engine.places import placed
from gasbim.model.design import Gas
from gasbim.model.findings import Finding, UnusableError, error, info, suggest, warning
from gasbim.model.language import Message, say
from gasbim.model.quantities import Measure, Quantity
from gasbim.model.settings import GasSettings

_AT_0_C = 288.15 / 273.15  # the families' bounds are at 0 °C, and many heating values are at 15 °C
_MOST_OFF_THE_CODE = 1.5  # a distributor's figure is never this far from the code's


@dataclass(frozen=True)
class Fuel:
    gas: Gas
    table: GasTable
    given: GasSettings
    net_kwh_m3: float
    poole_density: float
    viscosity_pa_s: float
    nfpa_cr: float

    @property
    def usual_mbar(self) -> float:
        return self.given.pressure_mbar or self.table.pressure_mbar

    def least_mbar(self, set_mbar: float) -> float:
        """What an appliance needs in a stage that is set at that pressure."""
        rows = [least for start, least in self.table.min_pressures_mbar if start <= set_mbar + 1e-6]
        return self.given.min_pressure_mbar or (rows[-1] if rows else 0.0)

    def kgh(self, flow_m3h: float) -> float | None:
        return flow_m3h * self.gas.density_kg_m3 if self.gas.by_mass else None


def choose_fuel(
    code: Code, given: GasSettings, where: Message, findings: list[Finding], *, stored: bool = False
) -> Fuel:
    """`stored`: the gas comes from a tank or cylinders."""
    name = (given.name or (stored and code.data.stored_gas) or code.data.gas).strip()
    known = {known.casefold(): known for known in code.data.gases}
    if name.casefold() not in known:
        message = say(
            "the code '{code}' has no gas '{name}'. {fix}",
            "la norma '{code}' no tiene el gas '{name}'. {fix}",
            code=code.name,
            name=name,
            fix=suggest(name, known.values()),
        )
        raise UnusableError(error("unknown-gas", placed(where, message)))
    usual = _fuel(code, known[name.casefold()], GasSettings())
    fuel = _fuel(code, usual.gas.name, given)
    if code.data.demand.flow_basis == "net":
        fuel = _on_likelier_basis(code, fuel, usual, findings)
    if given.name is None:
        message = say(
            "No gas was given, so {gas} was taken. Set it with --gas, or 'name' under [gas].",
            "No se indicó el gas y se ha tomado {gas}. Indíquelo con --gas, o con 'name' en [gas].",
            gas=fuel.gas.title,
        )
        findings.append(info("assumed-gas", message))
    findings += _doubts(fuel.gas, usual.gas)
    return fuel


def _on_likelier_basis(code: Code, fuel: Fuel, usual: Fuel, findings: list[Finding]) -> Fuel:
    """Where the code works on the net value, a lone `heating_value` may be either. The nearer is taken."""
    given = fuel.given
    per_m3, per_kg = given.heating_value_kwh_m3, given.heating_value_kwh_kg
    if not (per_m3 or per_kg) or given.net_heating_value_kwh_m3 or given.net_heating_value_kwh_kg:
        return fuel
    kwh_m3 = per_m3 or (per_kg or 0) * usual.gas.density_kg_m3
    is_net = kwh_m3 < (usual.net_kwh_m3 + usual.gas.gross_kwh_m3) / 2
    message = say(
        "The gas's 'heating_value' was taken as {basis}, being nearer to the code's {basis} value. "
        "To settle it, give 'net_heating_value' too.",
        "'heating_value' del gas se ha tomado como {basis}, por ser más próximo al {basis} de la norma. "
        "Para fijarlo, indique también 'net_heating_value'.",
        basis=say("net", "PCI") if is_net else say("gross", "PCS"),
    )
    findings.append(warning("assumed-basis", message))
    if not is_net:
        return fuel
    given = replace(given, net_heating_value_kwh_m3=per_m3, net_heating_value_kwh_kg=per_kg)
    return _fuel(code, fuel.gas.name, replace(given, heating_value_kwh_m3=None, heating_value_kwh_kg=None))


def _per_m3(value: Quantity, density_kg_m3: float) -> float:
    return value.value * (density_kg_m3 if value.measure is Measure.HEAT_PER_MASS else 1)


def _fuel(code: Code, name: str, given: GasSettings) -> Fuel:
    table, demand = code.data.gases[name], code.data.demand
    relative = given.relative_density or table.relative_density
    heavier = relative / table.relative_density
    density = (
        given.density_kg_m3 or (table.density_kg_m3 or formulas.AIR_KG_M3 * table.relative_density) * heavier
    )
    design = given.design_density or (table.design_density or table.relative_density) * heavier
    viscosity = given.viscosity_pa_s or table.viscosity_pa_s
    printed = _per_m3(table.heating_value, density)
    ratio = (
        printed / _per_m3(table.net_heating_value, density)
        if table.net_heating_value
        else demand.gross_over_net
    )
    given_net = given.net_heating_value_kwh_m3 or (given.net_heating_value_kwh_kg or 0) * density
    gross = (
        given.heating_value_kwh_m3
        or (given.heating_value_kwh_kg or 0) * density
        or given_net * ratio
        or printed
    )
    net = given_net or gross / ratio
    wobbe = formulas.wobbe_mj_m3(gross, relative)
    families = enumerate(code.data.gas_families_mj_m3, 1)
    family = next((n for n, (least, most) in families if least <= wobbe * _AT_0_C and wobbe <= most), None)
    used = net if demand.flow_basis == "net" else gross
    gas = Gas(name, table.title, used, gross, design, relative, density, table.liquefied, wobbe, family)
    poole = given.design_density or (table.poole_density * heavier if table.poole_density else design)
    is_printed = given.relative_density is None and given.viscosity_pa_s is None
    cr = (is_printed and table.nfpa_cr) or formulas.nfpa_cr(relative, viscosity)
    return Fuel(gas, table, given, net, poole, viscosity, cr)


def _doubts(gas: Gas, printed: Gas) -> list[Finding]:
    figures = (
        ("heating_value", gas.gross_kwh_m3, printed.gross_kwh_m3, " kWh/m³"),
        ("design_density", gas.design_density, printed.design_density, ""),
        ("density", gas.density_kg_m3, printed.density_kg_m3, " kg/m³"),
    )
    return [
        warning(
            "implausible-value",
            say(
                "The gas's '{key}' comes to {value:.4g}{unit}, but the code has {usual:.4g}{unit} for {gas}. "
                "Check the figure, its unit and the gas's name.",
                "'{key}' del gas resulta {value:.4g}{unit}, pero la norma da {usual:.4g}{unit} para {gas}. "
                "Revise el valor, su unidad y el nombre del gas.",
                key=key,
                value=value,
                usual=usual,
                unit=unit,
                gas=gas.title,
            ),
        )
        for key, value, usual, unit in figures
        if max(value / usual, usual / value) > _MOST_OFF_THE_CODE
    ]
