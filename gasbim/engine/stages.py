"""The pressure stages: where each starts, at what pressure, and what its ends must be left with."""

from dataclasses import dataclass

import numpy as np

from gasbim.codes import Code
from gasbim.engine.formulas import Flags, Floats, Ints
from gasbim.engine.fuel import Fuel
from gasbim.engine.places import at_node, called, placed
from gasbim.engine.tree import NO_ROW, Tree
from gasbim.model.findings import Finding, Severity, UnusableError, error, some
from gasbim.model.language import say
from gasbim.model.network import Node
from gasbim.model.parts import LOADS, Drop, Kind
from gasbim.model.settings import FormulaName, Method, Settings

_HEADROOM = 1.5  # an assumed pressure is at least this many times what the next regulator needs
ROUNDING_MBAR = 1e-6


@dataclass(frozen=True, slots=True)
class Setting:
    """One stage."""

    set_mbar: float
    design_mbar: float
    low: bool
    drop_mbar: float | None
    drop_to_regulator_mbar: float | None
    method: Method
    formula: FormulaName


@dataclass(frozen=True)
class Stages:
    settings: dict[int, Setting]  # by the row of its source or regulator
    starts: Flags
    of_pipe: Ints  # the stage of each row's section
    inside: Ints  # each row's parent; NO_ROW for the first sections of a stage

    def spread(self, by_stage: dict[int, float]) -> Floats:
        """A figure of each stage, for each of its sections."""
        values = np.zeros(len(self.starts))
        values[list(by_stage)] = list(by_stage.values())
        return values[self.of_pipe]


@dataclass(frozen=True)
class Needs:
    """The least pressure at each row's node, or −∞."""

    own_mbar: Floats
    drop_mbar: Floats  # the loss allowed on the way to it, or +∞
    by_drop_mbar: Floats  # what the stage's allowed loss leaves, after the meters on the way

    @property
    def mbar(self) -> Floats:
        return np.maximum(self.own_mbar, self.by_drop_mbar)


def find_stages(
    tree: Tree, code: Code, settings: Settings, fuel: Fuel, findings: list[Finding], *, future: bool
) -> Stages:
    starts = tree.is_source | tree.of_kind(Kind.REGULATOR)
    of_pipe = tree.nearest(starts)[tree.parent]
    chosen: dict[int, Setting] = {}
    needed_mbar: dict[int, float] = {}  # by the regulators that a stage feeds
    assumed: dict[tuple[bool, float], list[Node]] = {}
    for row in np.flatnonzero(starts)[::-1].tolist():
        node, is_source = tree.nodes[row], bool(tree.place[row] == NO_ROW)
        given = (is_source and settings.supply_mbar) or node.part.outlet_mbar or node.part.pressure_mbar
        if row not in needed_mbar and (not given or (future and given <= code.data.losses.low_pressure_mbar)):
            given = fuel.given.pressure_mbar
        set_mbar = given or _usual_mbar(code, fuel, needed_mbar.get(row))
        if not given:
            assumed.setdefault((is_source, set_mbar), []).append(node)
        chosen[row] = setting_for(node, set_mbar, code, settings, fuel, assumed=not given and not future)
        if not is_source:
            feeder = int(of_pipe[row])
            needed_mbar[feeder] = max(needed_mbar.get(feeder, 0), set_mbar, node.part.min_inlet_mbar or 0)
    findings += [_assumed(nodes[::-1], mbar, is_source) for (is_source, mbar), nodes in assumed.items()][::-1]
    stages = Stages(
        dict(reversed(chosen.items())), starts, of_pipe, np.where(starts[tree.parent], NO_ROW, tree.parent)
    )
    if faults := _raising_regulators(tree, stages):
        raise UnusableError(*findings, *faults)
    return stages


def _usual_mbar(code: Code, fuel: Fuel, next_regulator_mbar: float | None) -> float:
    if next_regulator_mbar is None:
        return fuel.usual_mbar
    rules, least_mbar = code.data.pressures, _HEADROOM * next_regulator_mbar
    ladder = rules.upstream_liquefied_mbar if fuel.gas.by_mass else rules.upstream_mbar
    return min((mbar for mbar in ladder if mbar >= least_mbar), default=least_mbar)


def setting_for(
    node: Node, set_mbar: float, code: Code, settings: Settings, fuel: Fuel, *, assumed: bool
) -> Setting:
    losses, rules, sizing = code.data.losses, code.data.pressures, code.data.sizing
    design_mbar = set_mbar - (node.part.tolerance or Drop()).of(set_mbar)
    low = design_mbar <= losses.low_pressure_mbar + ROUNDING_MBAR
    formula = settings.formula or (losses.low_formula if low else losses.high_formula)
    if formula is FormulaName.POOLE and not low:
        formula = FormulaName.RENOUARD if losses.high_formula is FormulaName.POOLE else losses.high_formula
    _require_in_range(node, set_mbar, design_mbar, formula, code, settings)
    reached = [rule for rule in rules.drops if rule.above_mbar + ROUNDING_MBAR < design_mbar]
    rule = max(reached or rules.drops[:1], key=lambda rule: rule.above_mbar)
    cautious = (
        (rules.assumed_drop_liquefied if fuel.gas.by_mass else rules.assumed_drop)
        if assumed and low
        else None
    )
    drop = node.part.max_drop or cautious or rule.drop
    to_regulator = node.part.max_drop or rule.to_regulator or drop
    drops_mbar = (
        drop.of(design_mbar) if drop else None,
        to_regulator.of(design_mbar) if to_regulator else None,
    )
    method = settings.method or (sizing.low_method if low else sizing.high_method)
    return Setting(set_mbar, design_mbar, low, *drops_mbar, method, formula)


def _require_in_range(
    node: Node, set_mbar: float, design_mbar: float, formula: FormulaName, code: Code, settings: Settings
) -> None:
    most_mbar = code.data.losses.max_pressure_mbar
    if design_mbar <= 0:
        message = say(
            "The 'tolerance' of the {node} takes all of its {mbar:g} mbar. Give a smaller one.",
            "'tolerance' de {node} consume sus {mbar:g} mbar. Indique una menor.",
            node=called(node),
            mbar=set_mbar,
        )
        raise UnusableError(at_node("bad-value", Severity.ERROR, node, message))
    if set_mbar > most_mbar + ROUNDING_MBAR and formula is not FormulaName.DARCY:
        message = say(
            "The '{key}' of the {node} is {bar:g} bar, and the code's formula holds up to {most:g} bar. "
            'Check the unit, start the network after the regulator, or set formula = "darcy".',
            "'{key}' de {node} es {bar:g} bar y la fórmula de la norma vale hasta {most:g} bar. "
            'Revise la unidad, empiece la red tras el regulador o indique formula = "darcy".',
            key="outlet" if node.kind is Kind.REGULATOR else "pressure",
            node=called(node),
            bar=set_mbar / 1000,
            most=most_mbar / 1000,
        )
        if set_mbar == settings.supply_mbar:
            raise UnusableError(error("pressure-range", placed("--pressure", message)))
        raise UnusableError(at_node("pressure-range", Severity.ERROR, node, message))


def _assumed(nodes: list[Node], mbar: float, is_source: bool) -> Finding:
    message = say(
        "No pressure was given for {kind} {names}, so {mbar:.4g} mbar was assumed. Give its '{key}'.",
        "No se indicó la presión de {kind} {names}: se han supuesto {mbar:.4g} mbar. Indique '{key}'.",
        kind=nodes[0].kind,
        names=some([node.name for node in nodes]),
        mbar=float(mbar),
        key="outlet" if nodes[0].kind is Kind.REGULATOR else "pressure",
    )
    return at_node("assumed-supply" if is_source else "assumed-outlet", Severity.WARNING, nodes[0], message)


def _raising_regulators(tree: Tree, stages: Stages) -> list[Finding]:
    return [
        at_node(
            "regulator-above-inlet",
            Severity.ERROR,
            tree.nodes[row],
            say(
                "The 'outlet' of the {node} is {outlet:g} mbar, above the {inlet:g} mbar that feeds it. "
                "A regulator only lowers the pressure: correct one of the two.",
                "'outlet' de {node} es {outlet:g} mbar, más que los {inlet:g} mbar que lo alimentan. "
                "Un regulador solo reduce la presión: corrija una de las dos.",
                node=called(tree.nodes[row]),
                outlet=float(stage.set_mbar),
                inlet=float(inlet_mbar),
            ),
        )
        for row, stage in stages.settings.items()
        if stage.set_mbar > (inlet_mbar := stages.settings[int(stages.of_pipe[row])].set_mbar) + ROUNDING_MBAR
    ]


def has_regulator(node: Node) -> bool:
    """A whole installation that is not drawn has its own, wherever it needs one."""
    return node.kind is not Kind.APPLIANCE or bool(node.part.regulated)


def find_needs(tree: Tree, stages: Stages, fuel: Fuel, meter_mbar: Floats) -> Needs:
    own_mbar, drops_mbar = np.full(len(tree), -np.inf), np.full(len(tree), np.inf)
    for row in np.flatnonzero(tree.of_kind(Kind.REGULATOR, *LOADS) & ~tree.is_source).tolist():
        node, stage = tree.nodes[row], stages.settings[int(stages.of_pipe[row])]
        if node.kind is Kind.REGULATOR:
            own_mbar[row] = node.part.min_inlet_mbar or stages.settings[row].set_mbar
        else:
            own_mbar[row] = node.part.min_pressure_mbar or fuel.least_mbar(stage.set_mbar)
        regulated = node.kind is Kind.REGULATOR or node.part.regulated
        drop_mbar = stage.drop_to_regulator_mbar if regulated else stage.drop_mbar
        if drop_mbar is not None:
            drops_mbar[row] = drop_mbar
    design_mbar = stages.spread({row: stage.design_mbar for row, stage in stages.settings.items()})
    meters_mbar = tree.along(meter_mbar[tree.parent], stages.inside)
    return Needs(own_mbar, drops_mbar, design_mbar - drops_mbar - meters_mbar)
