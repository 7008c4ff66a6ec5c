"""The arithmetic behind each design flow, in words, for the report."""

from collections.abc import Iterator

import numpy as np

from gasbim.engine.case import Case
from gasbim.engine.tree import NO_ROW
from gasbim.model.language import Message, say

_NO_FLOW = say("no load beyond it", "sin consumos aguas abajo")
_IN_RING = say("from the balance of its ring", "del equilibrio de su anillo")
_MOST_TERMS = 6


def _sum(template: str, **values: object) -> Message:
    return say(template, template, **values)


class Working:
    def __init__(self, case: Case) -> None:
        self.case = case
        loads, parent = case.consumers, case.tree.parent.tolist()
        # The largest appliances that each row feeds before another meter: one more than is ever spelt out.
        self._terms = [[flow] if flow else [] for flow in (loads.flow_m3h * ~loads.whole).tolist()]
        for row in np.flatnonzero(~loads.starts)[::-1].tolist():
            merged = sorted(self._terms[parent[row]] + self._terms[row], reverse=True)
            self._terms[parent[row]] = merged[: _MOST_TERMS + 1]

    def of_installation(self, row: int) -> Message:
        kwh_m3 = self.case.fuel.gas.heating_value_kwh_m3
        if self.case.consumers.whole[row]:
            return say(
                "{kw:.2f} kW, as given", "{kw:.2f} kW, dato", kw=self.case.ratings[row].flow_m3h * kwh_m3
            )
        return self._individual(row, kwh_m3, "kW")

    def of_section(self, row: int) -> Message:
        case, demand = self.case, self.case.demand
        flow_m3h, sole = float(case.hydraulics.flow_m3h[row]), int(demand.sole[row])
        if case.tree.ring_inlet[row] != NO_ROW:
            return _IN_RING
        if flow_m3h == 0:
            return _NO_FLOW
        if demand.common[row]:
            working = self._common(row)
        elif case.consumers.whole[sole]:
            working = _sum("{flow:.2f} m³/h", flow=flow_m3h)
        else:
            working = self._individual(row if self._terms[row] else sole, 1.0, "m³/h")
        if flow_m3h <= demand.by_rule_m3h[row] + 1e-9:
            return working
        return say(
            "{working}, raised to the {flow:.2f} m³/h of what it feeds",
            "{working}, elevado a los {flow:.2f} m³/h de lo que alimenta",
            working=working,
            flow=flow_m3h,
        )

    def _individual(self, row: int, scale: float, unit: str) -> Message:
        """In a unit of which there are `scale` to the m³/h."""
        loads, terms = self.case.consumers, [flow * scale for flow in self._terms[row]]
        total = float(self.case.demand.appliances_m3h[row]) * scale
        if len(terms) == 1:
            return _sum("{total:.2f} {unit}", total=total, unit=unit)
        share = self.case.code.data.demand.lesser_appliances if loads.is_dwelling[loads.owner[row]] else 1.0
        rest = total - terms[0] - terms[1]
        places = [f"{{t[{place}]:.2f}}" for place in range(len(terms))]
        others = " + ".join(places[2:]) if len(terms) <= _MOST_TERMS else "Σ {rest:.2f}"
        if others and share < 1:
            others = "{share:g} × " + (f"({others})" if len(terms) > 3 else others)
        template = " + ".join(filter(None, [*places[:2], others])) + " = {result:.2f} {unit}"
        return _sum(template, t=terms, rest=rest, share=share, result=total - (1 - share) * rest, unit=unit)

    def _common(self, row: int) -> Message:
        demand = self.case.demand
        premises, result = float(demand.premises_m3h[row]), float(demand.by_rule_m3h[row])
        if not demand.dwellings[row]:
            return say("Σ premises = {result:.2f} m³/h", "Σ locales = {result:.2f} m³/h", result=result)
        added = " + {premises:.2f}" if premises else ""
        return _sum(
            "S({n}) = {s:.2f}; {s:.2f} × {dwellings:.2f}" + added + " = {result:.2f} m³/h",
            n=int(demand.dwellings[row]),
            s=float(demand.simultaneity[row]),
            dwellings=float(demand.dwellings_m3h[row]),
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
            "An appliance's flow is its net input × {k:.2f}, over the gross heating value.",
            "El caudal de un aparato es su potencia sobre PCI × {k:.2f}, entre el poder calorífico superior.",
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
            "In a dwelling, a section carries its two largest appliances and {share:g} % of the rest.",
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
