"""What one pipe can carry, and how far: the capacity tables of the manuals, for any gas and pressure.

Each cell is a network of one section, put to the same verification as any design.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gasbim.codes import Code
from gasbim.engine.case import Case, prepare
from gasbim.engine.catalogue import default_material
from gasbim.engine.formulas import Flags, Floats
from gasbim.engine.hydraulics import Lengths, State
from gasbim.model.design import CodeSummary, Formula, Gas, Pipe
from gasbim.model.findings import Finding, UnusableError, error
from gasbim.model.language import say
from gasbim.model.network import Network, Node, Section
from gasbim.model.parts import Drop, Kind, Part
from gasbim.model.settings import FittingRule, Settings

_USUAL_LENGTHS_M = (2, 4, 6, 8, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200)
_BISECTIONS = 48
_LEAST, _MOST = 1e-6, 1e7  # m³/h, or m
_ANY_LOAD = Part(Kind.APPLIANCE, power_kw=10.0)


@dataclass(frozen=True, slots=True)
class Capacity:
    flow_m3h: float
    flow_kgh: float | None
    power_kw: float  # on the heating value that flows are reckoned on
    velocity_capped: bool  # the velocity limit or the formula's range stops it, not the loss


@dataclass(frozen=True, slots=True)
class CapacityTable:
    code: CodeSummary
    gas: Gas
    pressure_mbar: float
    drop_mbar: float
    formula: Formula
    pipes: tuple[Pipe, ...]
    lengths_m: tuple[float, ...]  # equivalent
    rows: tuple[tuple[Capacity, ...], ...]  # one for each length, with a cell for each pipe
    findings: tuple[Finding, ...]


@dataclass(frozen=True, slots=True)
class LongestRun:
    """Both lengths are 0, with an error among the findings, where the pipe cannot carry the load at all."""

    code: CodeSummary
    gas: Gas
    pipe: Pipe
    pressure_mbar: float
    drop_mbar: float  # in the pipe
    formula: Formula
    flow_m3h: float
    power_kw: float
    equivalent_length_m: float
    length_m: float  # less the allowance for fittings, where the code has one
    velocity_ms: float
    findings: tuple[Finding, ...]


def capacity_table(
    code: Code, settings: Settings, *, max_drop: Drop | None = None, lengths_m: Sequence[float] = ()
) -> CapacityTable:
    """The gas, material, formula and pressure are those of `settings`. The loss allowed is the code's."""
    lengths_m = tuple(map(float, lengths_m or code.data.sizing.table_rows_m or _USUAL_LENGTHS_M))
    if not all(0 < length_m < _MOST for length_m in lengths_m):
        message = say("Each length must be more than 0 m.", "Cada longitud debe ser mayor que 0 m.")
        raise UnusableError(error("bad-value", message))
    pipes = code.pipes(default_material(code, settings))
    cells = [(length_m, pipe.size) for length_m in lengths_m for pipe in pipes]
    case = _fan(code, settings, Part(Kind.SUPPLY, max_drop=max_drop), _ANY_LOAD, cells)
    h, sizes, gas = case.hydraulics, case.choices.least, case.fuel.gas
    flow_m3h = _greatest(lambda flow: ~replace(h, flow_m3h=flow).verify(sizes).failing, len(sizes))
    capped = ~replace(h, flow_m3h=flow_m3h * 1.0001).verify(sizes).short
    rows = np.argsort(case.tree.place)[1:].reshape(len(lengths_m), len(pipes))

    def capacity(row: int) -> Capacity:
        flow = float(flow_m3h[row])
        return Capacity(flow, case.fuel.kgh(flow), flow * gas.heating_value_kwh_m3, bool(capped[row]))

    table = tuple(tuple(map(capacity, row)) for row in rows.tolist())
    return CapacityTable(code.summary, gas, *_terms(case), pipes, lengths_m, table, _findings(case))


def longest_run(
    code: Code,
    settings: Settings,
    size: str,
    load: Part,
    *,
    max_drop: Drop | None = None,
    meter_loss_mbar: float = 0.0,
) -> LongestRun:
    """The longest level pipe of that size that leaves one appliance its pressure."""
    source = Part(Kind.METER, max_drop=max_drop, loss_mbar=meter_loss_mbar)
    case = _fan(code, settings, source, replace(load, kind=load.kind or Kind.APPLIANCE), [(1.0, size)])
    h, sizes, none = case.hydraulics, case.choices.least, np.zeros(2)

    def state_at(length_m: Floats) -> State:
        return replace(h, lengths=Lengths(length_m, none, none)).verify(sizes)

    equivalent_m = _greatest(lambda length_m: ~state_at(length_m).failing, 2)
    velocity_ms, findings = float(state_at(equivalent_m).velocity_ms[1]), _findings(case)
    if equivalent_m[1] == 0:
        message = say(
            "No length of this pipe carries {flow:.2f} m³/h: the gas would run at {speed:.1f} m/s (the limit "
            "is {limit:g}), with Q/D at {ratio:.1f} (the limit is {most:g}). Choose a larger size.",
            "Ninguna longitud de este tubo lleva {flow:.2f} m³/h: el gas iría a {speed:.1f} m/s (el límite "
            "es {limit:g}), con Q/D de {ratio:.1f} (el límite es {most:g}). Elija una medida mayor.",
            flow=float(h.flow_m3h[1]),
            speed=velocity_ms,
            limit=h.velocity.limit_ms,
            ratio=float(h.flow_m3h[1] / h.losses.bore_mm(slice(None), sizes)[1]),
            most=h.max_flow_per_bore,
        )
        findings += (error("high-velocity", message),)
    allowance = code.data.losses.allowance if case.fitting_rule is FittingRule.ALLOWANCE else 1.0
    return LongestRun(
        *(code.summary, case.fuel.gas, case.choices.pipes[sizes[1]], *_terms(case)),
        flow_m3h=case.ratings[1].flow_m3h,
        power_kw=case.ratings[1].power_kw,
        equivalent_length_m=float(equivalent_m[1]),
        length_m=float(equivalent_m[1]) / allowance,
        velocity_ms=velocity_ms,
        findings=findings,
    )


def _fan(code: Code, settings: Settings, source: Part, load: Part, runs: Sequence[tuple[float, str]]) -> Case:
    """One source with a section of each length and size, and the load at the end of each."""
    ends = [Node(str(number), load) for number in range(1, len(runs) + 1)]
    sections = tuple(
        Section("0", end.name, length_m, size=size, equivalent_length_m=length_m)
        for end, (length_m, size) in zip(ends, runs, strict=True)
    )
    network = Network({node.name: node for node in (Node("0", source), *ends)}, sections, ("0",))
    return prepare(network, code, replace(settings, future_gas=None))[0]


def _terms(case: Case) -> tuple[float, float, Formula]:
    """The pressure, the loss that the pipe may take, and the formula."""
    h, stage = case.hydraulics, case.stages.settings[0]
    drop_mbar = float(stage.design_mbar - h.meter_mbar[0] - h.need_mbar[1])
    if drop_mbar <= 0:
        message = say(
            "{mbar:g} mbar leaves nothing to lose in the pipe: an appliance needs {need:g}. "
            "Raise the pressure or the allowed loss.",
            "Con {mbar:g} mbar no queda nada que perder en la tubería: un aparato necesita {need:g}. "
            "Suba la presión o la pérdida admisible.",
            mbar=float(stage.design_mbar - h.meter_mbar[0]),
            need=float(h.need_mbar[1]),
        )
        raise UnusableError(error("low-pressure", message))
    return stage.set_mbar, drop_mbar, h.losses.formula(1, int(case.choices.least[1]))


def _findings(case: Case) -> tuple[Finding, ...]:
    """The made-up nodes mean nothing to the user, so the assumed pressure is said again without them."""
    stage = case.stages.settings[0]
    message = say(
        "No pressure was given, so {mbar:.4g} mbar was assumed. Set it with --pressure.",
        "No se indicó la presión y se han supuesto {mbar:.4g} mbar. Indíquela con --pressure.",
        mbar=stage.set_mbar,
    )
    return tuple(replace(f, message=message) if f.code == "assumed-supply" else f for f in case.findings)


def _greatest(passes: Callable[[Floats], Flags], count: int) -> Floats:
    """For each of `count` figures, the greatest that passes, or 0."""
    good, bad = np.full(count, _LEAST), np.full(count, _MOST)
    for _ in range(_BISECTIONS):
        middle = np.sqrt(good * bad)
        passing = passes(middle)
        good, bad = np.where(passing, middle, good), np.where(passing, bad, middle)
    return np.where(good > _LEAST, good, 0.0)
