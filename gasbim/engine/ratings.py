"""What each load draws: its rating, as given or assumed, turned into a flow."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gasbim.codes import Code
from gasbim.engine.fuel import Fuel
from gasbim.engine.places import at_node, called
from gasbim.model.findings import Finding, Severity, UnusableError, has_errors
from gasbim.model.language import say
from gasbim.model.network import Node
from gasbim.model.parts import LOADS, ApplianceType, Basis, Kind, Part, Recovery

_HEATED_BY_DEMAND = (ApplianceType.BOILER, ApplianceType.SPACE_HEATER)
_PLAUSIBLE_KW = {Kind.DWELLING: (2.0, 300.0), Kind.PREMISES: (1.0, 20_000.0)}


@dataclass(frozen=True, slots=True)
class Rating:
    power_kw: float  # as given, or as assumed
    flow_m3h: float
    assumed: bool = False


def rate_all(
    nodes: Sequence[Node], code: Code, fuel: Fuel, stated_for: Fuel, findings: list[Finding]
) -> dict[int, Rating]:
    """The loads among `nodes`, by their place. A `flow` is of the gas `stated_for`."""
    found: list[Finding] = []
    ratings = {
        row: rating
        for row, node in enumerate(nodes)
        if node.kind in LOADS and (rating := _rate(node, code, fuel, stated_for, found))
    }
    if has_errors(found):
        raise UnusableError(*findings, *found)
    findings += found
    return ratings


def _rate(node: Node, code: Code, fuel: Fuel, stated_for: Fuel, findings: list[Finding]) -> Rating | None:
    part, stated = node.part, stated_for.gas
    if part.power_kw:
        rating = Rating(part.power_kw, _flow_for_power(node, part.power_kw, code, fuel, findings))
    elif flow_m3h := part.flow_m3h or (part.flow_kgh or 0) / stated.density_kg_m3:
        power_kw = flow_m3h * stated.heating_value_kwh_m3
        rating = Rating(power_kw, flow_m3h * (stated.gross_kwh_m3 / fuel.gas.gross_kwh_m3))
    elif node.kind is Kind.APPLIANCE and (usual_kw := _usual_kw(part, code)):
        rating = Rating(usual_kw, usual_kw / fuel.gas.gross_kwh_m3, assumed=True)
        message = say(
            "The {node} has no rating, so {kw:.1f} kW gross was assumed. Give its nameplate 'power'.",
            "{node} no tiene potencia: se han supuesto {kw:.1f} kW sobre PCS. Indique su 'power'.",
            node=called(node),
            kw=usual_kw,
        )
        findings.append(at_node("assumed-power", Severity.WARNING, node, message))
    else:
        message = say(
            "The {node} has no rating, and nothing says what it usually takes. Give its 'power' or 'flow'.",
            "{node} no tiene potencia y nada indica cuál es la habitual. Indique 'power' o 'flow'.",
            node=called(node),
        )
        findings.append(at_node("no-power", Severity.ERROR, node, message))
        return None
    findings += _implausible(node, rating.power_kw, code)
    return rating


def _flow_for_power(node: Node, power_kw: float, code: Code, fuel: Fuel, findings: list[Finding]) -> float:
    part, rules = node.part, code.data.demand
    if node.kind is not Kind.APPLIANCE:
        return power_kw / fuel.gas.heating_value_kwh_m3
    if part.basis is Basis.OUTPUT and part.efficiency is None:
        message = say(
            "The {node} is rated by its output and has no 'efficiency', so {share:.0f} % was assumed.",
            "{node} tiene potencia útil pero no 'efficiency': se ha supuesto un {share:.0f} %.",
            node=called(node),
            share=100 * rules.efficiency,
        )
        findings.append(at_node("assumed-efficiency", Severity.WARNING, node, message))
    if part.basis is Basis.OUTPUT or part.efficiency:
        power_kw /= part.efficiency or rules.efficiency
    basis = part.basis if part.basis in (Basis.NET, Basis.GROSS) else rules.rating_basis
    return power_kw / (fuel.net_kwh_m3 if basis == Basis.NET else fuel.gas.gross_kwh_m3)


def _on_curve(size: float, curve: Sequence[tuple[float, float]]) -> float:
    """Between the rows, a straight line; below them, the first; above them, in proportion to the last."""
    sizes, powers_kw = zip(*curve, strict=True)
    return float(np.interp(size, sizes, powers_kw)) * max(1.0, size / float(sizes[-1]))


def _usual_kw(part: Part, code: Code) -> float | None:
    rules = code.data.demand
    by_size = []
    if part.water_lmin:
        by_size.append(_on_curve(part.water_lmin, rules.kw_by_water_lmin))
    if (
        part.water_l
        and part.type is ApplianceType.WATER_HEATER
        and part.water_l <= rules.kw_by_water_lmin[-1][0] * 2
    ):
        by_size.append(_on_curve(part.water_l, rules.kw_by_water_lmin))  # "11 litros" is said for l/min
    elif part.water_l and part.type in (ApplianceType.STORAGE_HEATER, ApplianceType.WATER_HEATER, None):
        by_size.append(rules.storage_kw_per_50_l[part.recovery or Recovery.NORMAL] * part.water_l / 50)
    if part.heat_demand_kw and part.type in (*_HEATED_BY_DEMAND, None):
        by_size.append(part.heat_demand_kw * rules.heating_kw_per_kw)
    if part.burners and part.type is ApplianceType.COOKER:
        by_size.append(_on_curve(part.burners, rules.kw_by_burners))
    return max(by_size, default=code.data.appliances[part.type or ApplianceType.OTHER].usual_kw)


def _implausible(node: Node, power_kw: float, code: Code) -> list[Finding]:
    by_type = code.data.appliances[node.part.type or ApplianceType.OTHER]
    least_kw, most_kw = _PLAUSIBLE_KW.get(node.kind, by_type.plausible_kw)
    if least_kw <= power_kw <= most_kw:
        return []
    text = node.part.rating_text
    message = say(
        "The {node}: {typed} was read as {kw:g} kW, but these usually take {least:g} to {most:g} kW. "
        "Check its unit and its decimal mark.",
        "{node}: {typed} se ha leído como {kw:g} kW, y lo habitual es de {least:g} a {most:g} kW. "
        "Revise la unidad y el separador decimal.",
        node=called(node),
        typed=f"'{text}'" if text else say("its rating", "su potencia"),
        kw=power_kw,
        least=least_kw,
        most=most_kw,
    )
    return [at_node("implausible-power", Severity.WARNING, node, message)]
