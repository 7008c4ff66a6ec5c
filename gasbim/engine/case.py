"""One network on one gas, with everything worked out that does not depend on its sizes."""

from dataclasses import dataclass

import numpy as np

from gasbim.codes import Code
from gasbim.codes.schema import Meter
from gasbim.engine import formulas
from gasbim.engine.catalogue import Choices, find_choices
from gasbim.engine.demand import Consumers, Demand, design_flows, find_consumers
from gasbim.engine.equipment import choose_meters, meter_findings, meter_losses
from gasbim.engine.fittings import equivalent_lengths, fitting_lengths
from gasbim.engine.formulas import Floats, Ints
from gasbim.engine.fuel import Fuel, choose_fuel
from gasbim.engine.hydraulics import Hydraulics, Lengths
from gasbim.engine.losses import Losses
from gasbim.engine.offtakes import Offtakes, ring_offtakes
from gasbim.engine.ratings import Rating, rate_all
from gasbim.engine.stages import Needs, Stages, find_needs, find_stages
from gasbim.engine.tree import Tree, grow
from gasbim.model.design import VelocityRule
from gasbim.model.findings import Finding, UnusableError, error, info
from gasbim.model.language import say
from gasbim.model.network import Network
from gasbim.model.parts import Kind
from gasbim.model.quantities import MBAR_PER_KGF_CM2
from gasbim.model.settings import FittingRule, Settings


@dataclass(frozen=True)
class Case:
    network: Network
    code: Code
    settings: Settings
    fuel: Fuel
    ratings: dict[int, Rating]
    consumers: Consumers
    demand: Demand
    offtakes: Offtakes
    meters: dict[int, Meter]
    needs: Needs
    choices: Choices
    fitting_rule: FittingRule
    fittings: Lengths
    hydraulics: Hydraulics  # with every ring opened at its chords
    findings: tuple[Finding, ...]

    @property
    def tree(self) -> Tree:
        return self.hydraulics.tree

    @property
    def stages(self) -> Stages:
        return self.hydraulics.stages


def prepare(network: Network, code: Code, settings: Settings, *, checking: bool = False) -> list[Case]:
    """The case of the present gas, and then that of the future gas if there is one."""
    tree = grow(network)
    findings = assumed_code(code)
    stored = any(network.nodes[name].kind in (Kind.TANK, Kind.CYLINDERS) for name in network.sources)
    fuel = choose_fuel(code, settings.gas, settings.where("gas.name"), findings, stored=stored)
    later: list[Finding] = []
    given = settings.future_gas
    future = choose_fuel(code, given, settings.where("future_gas.name"), later) if given else None
    liquefied = fuel.gas.by_mass and (future is None or future.gas.by_mass)
    choices = find_choices(tree, code, settings, findings, liquefied=liquefied, checking=checking)
    gases = [(fuel, findings), (future, later)] if future else [(fuel, findings)]
    return [_case(network, tree, choices, code, settings, gas, fuel, found) for gas, found in gases]


def assumed_code(code: Code) -> list[Finding]:
    message = say(
        "No design code was given, so '{name}' ({title}) was taken. Set it with --code, or under [project].",
        "No se indicó la norma y se ha tomado '{name}' ({title}). Indíquela con --code, o en [project].",
        name=code.name,
        title=code.data.title,
    )
    return [info("assumed-code", message)] if code.assumed else []


def _case(
    network: Network,
    tree: Tree,
    choices: Choices,
    code: Code,
    settings: Settings,
    fuel: Fuel,
    present: Fuel,
    findings: list[Finding],
) -> Case:
    data = code.data
    ratings = rate_all(tree.nodes, code, fuel, present, findings)
    if not ratings:
        message = say(
            "No appliance is on the pipes, so there is nothing to size. Add one, with its power.",
            "No hay aparatos en las tuberías y nada que calcular. Añada uno, con su potencia.",
        )
        raise UnusableError(*network.findings, error("no-loads", message))
    stages = find_stages(tree, code, settings, fuel, findings, future=fuel is not present)
    low_gas = fuel.gas.name if all(stage.low for stage in stages.settings.values()) else None
    consumers = find_consumers(tree, ratings, data.demand.simultaneity, settings.use, low_gas)
    demand = design_flows(tree, consumers, data.demand, fuel.gas)
    offtakes = ring_offtakes(tree, consumers, demand, findings)
    flow_m3h = offtakes.opened_m3h
    meters = choose_meters(tree, flow_m3h, data.equipment)
    meter_mbar = meter_losses(tree, meters, flow_m3h, data.equipment)
    findings += meter_findings(tree, meters, flow_m3h, meter_mbar)
    needs = find_needs(tree, stages, fuel, meter_mbar)
    rule, fittings = settings.fittings or data.losses.fittings, fitting_lengths(tree, choices, code)
    places = np.searchsorted(list(stages.settings), stages.of_pipe)
    outlet_mbar = np.zeros(len(tree))
    outlet_mbar[list(stages.settings)] = [stage.design_mbar for stage in stages.settings.values()]
    hydraulics = Hydraulics(
        tree=tree,
        stages=stages,
        losses=Losses(list(stages.settings.values()), places, choices.pipes, code, fuel),
        lengths=equivalent_lengths(tree, fittings, rule, code),
        is_pipe=choices.is_pipe,
        feeder=_feeders(tree, stages, choices),
        flow_m3h=flow_m3h,
        height_mbar=_heights(tree, stages, code, settings, fuel),
        meter_mbar=meter_mbar,
        outlet_mbar=outlet_mbar,
        need_mbar=needs.mbar,
        limited=choices.is_pipe,
        velocity=velocity_rule(code, settings),
        max_flow_per_bore=fuel.table.max_flow_per_bore,
        atmosphere_mbar=atmosphere_mbar(settings),
    )
    loads = ratings, consumers, demand, offtakes, meters, needs
    return Case(network, code, settings, fuel, *loads, choices, rule, fittings, hydraulics, tuple(findings))


def _feeders(tree: Tree, stages: Stages, choices: Choices) -> Ints:
    before = tree.nearest(choices.is_pipe | stages.starts)[tree.parent]
    return np.where(stages.starts[before], tree.rows, before)


def _heights(tree: Tree, stages: Stages, code: Code, settings: Settings, fuel: Fuel) -> Floats:
    """In a ring a gain is ignored by each node's height above the inlet, so that both ways round agree."""
    rise_m = np.array([section.rise_m if section else 0.0 for section in tree.sections])
    low = stages.spread({row: stage.low for row, stage in stages.settings.items()})
    gain_mbar = formulas.height_mbar_per_m(fuel.gas.relative_density) * rise_m * low
    counts_gain = code.data.losses.height_gain if settings.height_gain is None else settings.height_gain
    most_mbar = np.inf if counts_gain else 0.0
    counted_mbar = np.minimum(gain_mbar, most_mbar)
    if (ring := np.flatnonzero(tree.in_ring)).size:
        level_mbar = tree.along(gain_mbar)
        ends = np.where(tree.twin[ring] >= 0, tree.twin[ring], ring), tree.parent[ring]
        end, start = (
            np.minimum(level_mbar[at] - level_mbar[tree.ring_inlet[ring]], most_mbar) for at in ends
        )
        counted_mbar[ring] = end - start
    return np.asarray(counted_mbar + 0.0)


def atmosphere_mbar(settings: Settings) -> float:
    return settings.atmosphere_mbar or formulas.atmosphere_mbar(settings.altitude_m or 0)


def velocity_rule(code: Code, settings: Settings) -> VelocityRule:
    table = code.data.velocity
    equation = say(
        "v [m/s] = {k} · Q / (P · D²), with P the absolute pressure in {unit} {place}",
        "v [m/s] = {k} · Q / (P · D²), con P la presión absoluta en {unit} {place}",
        k=table.constant,
        unit=table.pressure_unit,
        place=say("at the middle", "en el centro del tramo")
        if table.at_mean_pressure
        else say("at the outlet", "al final del tramo"),
    )
    constant = table.constant * (1 if table.pressure_unit == "bar" else MBAR_PER_KGF_CM2 / 1000)
    return VelocityRule(
        constant, table.at_mean_pressure, settings.max_velocity_ms or table.limit_ms, equation
    )
