"""The arithmetic behind each design flow, in words, for the report."""

from collections.abc import Iterator

from gasbim.engine.case import Case
from gasbim.model.language import Message, say

_NO_FLOW = say("no load beyond it", "sin consumos aguas abajo")
_IN_RING = say("from the balance of its ring", "del equilibrio de su anillo")


def _sum(template: str, **values: object) -> Message:
    return say(template, template, **values)


def _individual(case: Case, row: int, scale: float, unit: str) -> Message:
    """The appliances that a row feeds, in a unit of which there are `scale` to the m³/h."""
    demand, share = case.demand, case.code.data.demand.lesser_appliances
    total, a, b = (
        float(flows[row]) * scale for flows in (demand.appliances_m3h, demand.largest_m3h, demand.second_m3h)
    )
    rest = total - a - b
    if rest > 1e-9 and share < 1 and case.consumers.is_dwelling[case.consumers.owner[row]]:
        template = "{a:.2f} + {b:.2f} + {share:g} × {rest:.2f} = {result:.2f} {unit}"
        return _sum(template, a=a, b=b, share=share, rest=rest, result=a + b + share * rest, unit=unit)
    if rest > 1e-9:
        return _sum("Σ = {total:.2f} {unit}", total=total, unit=unit)
    if b:
        return _sum("{a:.2f} + {b:.2f} = {total:.2f} {unit}", a=a, b=b, total=total, unit=unit)
    return _sum("{total:.2f} {unit}", total=total, unit=unit)


def installation_working(case: Case, row: int) -> Message:
    kwh_m3 = case.fuel.gas.heating_value_kwh_m3
    if case.consumers.whole[row]:
        return say("{kw:.2f} kW, as given", "{kw:.2f} kW, dato", kw=case.ratings[row].flow_m3h * kwh_m3)
    return _individual(case, row, kwh_m3, "kW")


def section_working(case: Case, row: int) -> Message:
    demand, flow_m3h = case.demand, float(case.hydraulics.flow_m3h[row])
    if case.tree.ring_inlet[row] >= 0:
        return _IN_RING
    if flow_m3h == 0:
        return _NO_FLOW
    if demand.common[row]:
        working = _common(case, row)
    elif case.consumers.whole[demand.sole[row]]:
        working = _sum("{flow:.2f} m³/h", flow=flow_m3h)
    else:
        working = _individual(case, row if demand.appliances_m3h[row] else int(demand.sole[row]), 1.0, "m³/h")
    if flow_m3h <= demand.by_rule_m3h[row] + 1e-9:
        return working
    return say(
        "{working}, raised to the {flow:.2f} m³/h of what it feeds",
        "{working}, elevado a los {flow:.2f} m³/h de lo que alimenta",
        working=working,
        flow=flow_m3h,
    )


def _common(case: Case, row: int) -> Message:
    demand = case.demand
    dwellings, premises, result = (
        float(flows[row]) for flows in (demand.dwellings_m3h, demand.premises_m3h, demand.by_rule_m3h)
    )
    if not dwellings:
        return _sum("Σ = {result:.2f} m³/h", result=result)
    return _sum(
        "S({n}) = {s:.2f}; {s:.2f} × {dwellings:.2f}"
        + (" + {premises:.2f}" if premises else "")
        + " = {result:.2f} m³/h",
        n=int(demand.dwellings[row]),
        s=float(demand.simultaneity[row]),
        dwellings=dwellings,
        premises=premises,
        result=result,
    )


def rules_applied(case: Case) -> Iterator[Message]:
    rules, gas, consumers = case.code.data.demand, case.fuel.gas, case.consumers
    if rules.flow_basis == "net":
        yield say(
            "An appliance's flow is its input over the net heating value.",
            "El caudal de un aparato es su potencia entre el poder calorífico inferior.",
        )
    elif rules.rating_basis == "net":
        yield say(
            "An appliance's flow is its nameplate input, which is net, × {k:.2f}, over the gross heating value.",
            "El caudal de un aparato es su potencia de placa, sobre PCI, × {k:.2f}, entre el poder calorífico superior.",
            k=gas.gross_kwh_m3 / case.fuel.net_kwh_m3,
        )
    else:
        yield say(
            "An appliance's flow is its input over the gross heating value.",
            "El caudal de un aparato es su potencia entre el poder calorífico superior.",
        )
    drawn = consumers.is_installation & ~consumers.whole
    halved = drawn & consumers.is_dwelling & (rules.lesser_appliances < 1)
    if halved.any():
        yield say(
            "In a dwelling, a section carries its two largest appliances in full and {share:g} % of the rest.",
            "En una vivienda, un tramo lleva sus dos aparatos mayores y el {share:g} % de los demás.",
            share=100 * rules.lesser_appliances,
        )
    if (drawn & ~halved).any():
        yield say(
            "In {where}, a section carries the sum of its appliances.",
            "En {where}, un tramo lleva la suma de sus aparatos.",
            where=say("premises", "un local")
            if rules.lesser_appliances < 1
            else say("an installation", "una instalación"),
        )
    if case.demand.common.any():
        yield rules.simultaneity.rule
        if rules.dwelling_floor_kw and consumers.is_dwelling.any():
            yield say(
                "In a common section, each dwelling counts for at least {kw:g} kW.",
                "En un tramo común, cada vivienda cuenta al menos {kw:g} kW.",
                kw=rules.dwelling_floor_kw,
            )
        yield say(
            "No section carries less than any one section that it feeds.",
            "Ningún tramo lleva menos que cualquiera de los que alimenta.",
        )
