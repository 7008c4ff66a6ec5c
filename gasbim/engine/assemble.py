"""From the arrays of a Solution to the values of a Design."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gasbim.engine import formulas
from gasbim.engine.case import Case
from gasbim.engine.costs import Costs
from gasbim.engine.equipment import cabinet, is_overloaded, regulator_rating_m3h
from gasbim.engine.solution import Solution
from gasbim.engine.tree import NO_ROW
from gasbim.engine.working import Working, rules_applied
from gasbim.model.design import Design, Device, Installation, Load, SizedSection, Stage, Storage
from gasbim.model.findings import Finding
from gasbim.model.parts import LOADS, Fitting, Kind, Use

_ROUNDING_KW = 1e-6


def assemble(
    solution: Solution, costs: Costs, storage: Sequence[Storage], findings: Sequence[Finding]
) -> Design:
    case, h = solution.case, solution.hydraulics
    data, gas = case.code.data, case.fuel.gas
    place = {name: place for place, name in enumerate(case.network.nodes)}
    in_flow_order = sorted(range(len(case.tree)), key=lambda row: place[case.tree.nodes[row].name])
    power_kw = float(h.flow_m3h[case.tree.is_source].sum()) * gas.heating_value_kwh_m3
    working = Working(case)
    installations = {found.start: found for found in _installations(case, working, in_flow_order)}
    grades_kw = data.demand.grades_kw
    return Design(
        network=case.network,
        settings=case.settings,
        code=case.code.summary,
        gas=gas,
        checked=solution.checked,
        atmosphere_mbar=h.atmosphere_mbar,
        fitting_rule=case.fitting_rule,
        allowance=data.losses.allowance,
        fitting_bores=data.losses.fitting_bores,
        height_mbar_per_m=formulas.height_mbar_per_m(gas.relative_density),
        velocity=h.velocity,
        demand_rules=tuple(rules_applied(case)),
        stages={stage.start: stage for stage in _stages(solution, in_flow_order)},
        installations=installations,
        sections=tuple(_sections(solution, working)),
        loads=tuple(_load(solution, row) for row in in_flow_order if row in case.ratings),
        devices=tuple(_devices(solution, in_flow_order)),
        storage=tuple(storage),
        design_power_kw=power_kw,
        gasification_grade=1 + sum(power_kw > kw + _ROUNDING_KW for kw in grades_kw) if grades_kw else None,
        needs_engineer=_needs_engineer(case, list(installations.values())),
        cost=float(case.tree.length_m @ costs.per_m[solution.state.sizes]),
        cost_is_money=costs.is_money,
        findings=tuple(findings),
    )


def _needs_engineer(case: Case, installations: Sequence[Installation]) -> bool | None:
    if (limits := case.code.data.engineer) is None:
        return None
    common_kw = (case.hydraulics.flow_m3h * case.demand.common).max() * case.fuel.gas.heating_value_kwh_m3
    return bool(
        common_kw > limits.common_kw + _ROUNDING_KW
        or any(found.design_kw > limits.individual_kw + _ROUNDING_KW for found in installations)
        or any(stage.set_mbar > limits.pressure_mbar for stage in case.stages.settings.values())
    )


def _stages(solution: Solution, rows: Sequence[int]) -> Iterator[Stage]:
    case, rules = solution.case, solution.case.code.data.pressures
    bore_m = np.array([pipe.bore_mm for pipe in case.choices.pipes])[solution.state.sizes] / 1000
    volumes_m3 = np.bincount(case.stages.of_pipe, np.pi / 4 * bore_m**2 * case.tree.length_m, len(bore_m))
    # A code may allow two losses in one stage. The stage shows the one that binds soonest.
    drops_mbar = np.full(len(bore_m), np.inf)
    np.minimum.at(drops_mbar, case.stages.of_pipe, case.needs.drop_mbar)
    for row in rows:
        if stage := case.stages.settings.get(row):
            yield Stage(
                start=case.tree.nodes[row].name,
                set_mbar=stage.set_mbar,
                design_mbar=stage.design_mbar,
                max_drop_mbar=float(drops_mbar[row]) if np.isfinite(drops_mbar[row]) else stage.drop_mbar,
                formula=solution.hydraulics.losses.formula_of_stage(stage),
                method=None if solution.checked else stage.method,
                volume_m3=float(volumes_m3[row]),
                test_mbar=max(rules.test_factor * stage.set_mbar, rules.test_least_mbar),
                test_minutes=max(rules.test_minutes, rules.test_minutes_per_m3 * float(volumes_m3[row])),
            )


def _installation_of(case: Case, load: int) -> int:
    return load if case.consumers.whole[load] else int(case.consumers.owner[load])


def _installations(case: Case, working: Working, rows: Sequence[int]) -> Iterator[Installation]:
    consumers, nodes, kwh_m3 = case.consumers, case.tree.nodes, case.fuel.gas.heating_value_kwh_m3
    members: dict[int, list[int]] = {}
    for row in rows:
        if row in case.ratings:
            members.setdefault(_installation_of(case, row), []).append(row)
    labels = Counter(nodes[row].part.label for row in members)
    for row in rows:
        if row in members:
            label = nodes[row].part.label
            is_own = len(members) > 1 and labels[label] == 1 and label != nodes[row].name
            flow_m3h = float(case.demand.installation_m3h[row])
            yield Installation(
                start=nodes[row].name,
                use=Use.DWELLING if consumers.is_dwelling[row] else Use.COMMERCIAL,
                loads=tuple(nodes[load].name for load in members[row]),
                heating=bool(consumers.heating[row]),
                installed_kw=sum(case.ratings[load].flow_m3h for load in members[row]) * kwh_m3,
                design_kw=flow_m3h * kwh_m3,
                flow_m3h=flow_m3h,
                working=working.of_installation(row),
                label=label if is_own else None,
            )


def _sections(solution: Solution, working: Working) -> Iterator[SizedSection]:
    case, h, state = solution.case, solution.hydraulics, solution.state
    tree, demand = case.tree, case.demand
    rows = np.argsort(tree.place)[tree.is_source.sum() :]
    back = h.flow_m3h < -1e-9
    sign = np.where(back, -1.0, 1.0)
    # A section on the way to an end that lacks pressure is at fault too.
    ok = ~(tree.gather(np.logical_or, state.short, case.stages.inside) | state.failing)
    reducers = state.reduced & (case.fittings.reducer_bores > 0)
    servings = np.where(
        tree.in_ring, tree.ring_inlet, tree.rows
    )  # a ring's section serves what its ring does
    figures = (
        np.abs(h.flow_m3h),
        np.where(back, state.p_out_mbar, state.p_in_mbar),
        np.where(back, state.p_in_mbar, state.p_out_mbar),
        sign * (state.p_in_mbar - state.p_out_mbar + h.height_mbar) + 0.0,
        sign * h.height_mbar + 0.0,
        h.losses.bore_mm(slice(None), state.sizes),
        solution.least_bore_mm,
    )
    listed = zip(rows.tolist(), np.array(figures).T[rows].tolist(), strict=True)
    for row, (flow_m3h, p_in, p_out, friction, height, bore_mm, least_mm) in listed:
        section, serving, is_pipe = tree.section(row), int(servings[row]), h.is_pipe[row]
        sole = int(demand.sole[serving])
        fittings = section.fittings
        if reducers[row]:
            fittings = {**fittings, Fitting.REDUCER: fittings.get(Fitting.REDUCER, 0) + 1}
        yield SizedSection(
            section=section.turned() if back[row] else section,
            pipe=solution.pipe(row) if is_pipe else None,
            stage=tree.nodes[case.stages.of_pipe[row]].name,
            installation=_owner_name(case, serving),
            flow_m3h=flow_m3h,
            flow_kgh=case.fuel.kgh(flow_m3h),
            working=working.of_section(row),
            dwellings=int(demand.dwellings[serving])
            if sole == NO_ROW
            else int(case.consumers.is_dwelling[sole]),
            simultaneity=float(demand.simultaneity[serving]),
            fittings=fittings,
            fittings_length_m=float(solution.fittings_m[row]),
            equivalent_length_m=float(state.length_m[row]),
            formula=h.losses.formula(row, int(state.sizes[row]) if is_pipe else 0),
            reckoned_bore_mm=bore_mm if is_pipe else None,
            least_bore_mm=None if math.isnan(least_mm) else least_mm,
            p_in_mbar=p_in,
            p_out_mbar=p_out,
            friction_mbar=friction,
            height_mbar=height,
            velocity_ms=float(state.velocity_ms[row]),
            ok=bool(ok[row]),
        )


def _owner_name(case: Case, row: int) -> str | None:
    """A capped branch belongs to the installation around it."""
    sole = int(case.demand.sole[row])
    if sole == NO_ROW and not case.demand.common[row]:
        owner = int(case.consumers.owner[row])
        sole = owner if case.consumers.is_installation[owner] else NO_ROW
    return None if sole == NO_ROW else case.tree.nodes[sole].name


def _load(solution: Solution, row: int) -> Load:
    case, node, rating = solution.case, solution.case.tree.nodes[row], solution.case.ratings[row]
    return Load(
        node=node,
        type=node.part.type,
        power_kw=rating.power_kw,
        input_kw=rating.flow_m3h * case.fuel.gas.heating_value_kwh_m3,
        assumed=rating.assumed,
        flow_m3h=rating.flow_m3h,
        flow_kgh=case.fuel.kgh(rating.flow_m3h),
        installation=case.tree.nodes[_installation_of(case, row)].name,
        pressure_mbar=float(solution.state.p_out_mbar[row]),
        min_pressure_mbar=float(solution.hydraulics.need_mbar[row]),
        ok=not (solution.state.short[row] or solution.is_over_pressure(row)),
    )


def _devices(solution: Solution, rows: Sequence[int]) -> Iterator[Device]:
    case, state = solution.case, solution.state
    source_of = case.tree.nearest(case.tree.is_source)
    for row in rows:
        node = case.tree.nodes[row]
        if node.kind in LOADS or node.kind is Kind.JUNCTION:
            continue
        flow_m3h = abs(float(solution.hydraulics.flow_m3h[row]))
        passing = node, flow_m3h, float(state.p_out_mbar[row]), float(state.p_after_mbar[row])
        if meter := case.meters.get(row):
            yield Device(*passing, meter.name, meter.max_flow_m3h, ok=not is_overloaded(meter, flow_m3h))
        elif node.kind is Kind.REGULATOR:
            yield _regulator(solution, row, Device(*passing), int(source_of[row]))
        else:
            yield Device(*passing)


def _regulator(solution: Solution, row: int, device: Device, source: int) -> Device:
    """A cabinet is the first regulator on a medium-pressure service, where all the gas goes through it."""
    case, equipment = solution.case, solution.case.code.data.equipment
    rating_m3h = regulator_rating_m3h(device.flow_m3h, equipment, liquefied=case.fuel.gas.by_mass)
    feeding = case.stages.settings[int(case.stages.of_pipe[row])]
    is_first = row == source or (case.stages.of_pipe[row] == source and not feeding.low)
    is_cabinet = (
        is_first and not case.fuel.gas.by_mass and device.flow_m3h == case.hydraulics.flow_m3h[source]
    )
    return replace(
        device,
        model=cabinet(rating_m3h, equipment) if is_cabinet else None,
        capacity_m3h=rating_m3h,
        min_inlet_mbar=device.node.part.min_inlet_mbar
        if row == source
        else float(solution.hydraulics.need_mbar[row]),
        max_inlet_mbar=None if row == source else feeding.set_mbar,
        ok=not solution.state.short[row],
    )
