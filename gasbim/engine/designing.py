"""The engine's steps, in order."""

from collections.abc import Sequence
from dataclasses import replace

from gasbim.codes import Code
from gasbim.engine.assemble import assemble
from gasbim.engine.bounds import through_joints
from gasbim.engine.breaches import breaches
from gasbim.engine.case import Case, prepare
from gasbim.engine.costs import Costs, cost_findings, pipe_costs
from gasbim.engine.remarks import demand_remarks, fitting_remarks, size_remarks, sizing_remarks
from gasbim.engine.sizing import Sizing, choose_sizes
from gasbim.engine.solution import solve
from gasbim.engine.storage import size_storage
from gasbim.model.design import Design, PipePrices
from gasbim.model.findings import Finding
from gasbim.model.language import say
from gasbim.model.network import Network
from gasbim.model.settings import Settings


def size(network: Network, code: Code, settings: Settings, prices: PipePrices | None = None) -> Design:
    """Choose every size that the user did not fix, and verify the result. It may not comply: see `ok`."""
    cases = prepare(network, code, settings)
    costs = pipe_costs(cases[0].choices.pipes, prices)
    return _design(cases, choose_sizes(cases, costs.per_m), costs, checked=False)


def check(network: Network, code: Code, settings: Settings, prices: PipePrices | None = None) -> Design:
    """Verify the sizes that are listed or drawn."""
    cases = prepare(network, code, settings, checking=True)
    sizes = through_joints(cases[0].hydraulics, cases[0].choices.least)
    return _design(cases, Sizing(sizes), pipe_costs(cases[0].choices.pipes, prices), checked=True)


def _design(cases: Sequence[Case], sizing: Sizing, costs: Costs, *, checked: bool) -> Design:
    case, solution = cases[0], solve(cases[0], sizing.sizes, checked=checked)
    findings = [*case.network.findings, *case.findings, *breaches(solution)]
    storage = list(size_storage(case, findings))
    findings += [*size_remarks(solution), *fitting_remarks(solution), *demand_remarks(solution)]
    findings += sizing_remarks(solution, sizing)
    if not checked:
        findings += cost_findings(costs, case.choices.pipes, sizing.sizes)
    if len(cases) == 1:
        return assemble(solution, costs, storage, findings)
    later = solve(cases[1], sizing.sizes, checked=checked)
    future = assemble(later, costs, (), [*cases[1].findings, *breaches(later)])
    said = {(finding.code, str(finding.message)) for finding in findings}
    findings += [
        _on_future_gas(finding, future)
        for finding in future.findings
        if (finding.code, str(finding.message)) not in said
    ]
    return replace(assemble(solution, costs, storage, findings), future=future)


def _on_future_gas(finding: Finding, future: Design) -> Finding:
    message = say(
        "On the future gas, {gas}: {what}",
        "Con el gas futuro, {gas}: {what}",
        gas=future.gas.title,
        what=finding.message,
    )
    return replace(finding, message=message)
