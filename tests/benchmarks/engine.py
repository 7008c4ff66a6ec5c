"""The engine against pandapipes and HiGHS. Each side's input is built before its clock starts."""

from scipy.optimize import milp

from gasbim.codes import load_code
from gasbim.engine.case import prepare
from gasbim.engine.costs import pipe_costs
from gasbim.engine.demand import design_flows
from gasbim.engine.sizing import choose_sizes
from tests.benchmarks.measuring import fastest_s, heading, report
from tests.engine import networks
from tests.engine.integer_program import integer_program
from tests.engine.pandapipes_net import pandapipes_net, pipeflow

_SMALLEST = 4  # 13/15, under the code
_PATIENCE_S = 120


def _case(network):
    return prepare(network, load_code("es"), networks.settings())[0]


def _optimal(case):
    return choose_sizes([case], pipe_costs(case.choices.pipes, None).per_m).sizes


def against_pandapipes(counts):
    heading("`pipeflow`")
    for count in counts:
        _one_building(count, goals=count == 10_000)
    network = networks.building(10_000, regulators=False)
    net, _ = pandapipes_net(networks.size(network))
    theirs_ms, ours_ms = (
        1000 * fastest_s(lambda: pipeflow(net), 5),
        1000 * fastest_s(lambda: networks.size(network), 3),
    )
    report("the same, all in one pressure stage", ours_ms, theirs_ms, "ms", 10)


def _one_building(count, goals):
    network = networks.building(count)
    net, _ = pandapipes_net(networks.size(network))
    theirs_ms = 1000 * fastest_s(lambda: pipeflow(net), 5)
    case = _case(network)
    sizes = _optimal(case)

    def flows_and_pressures():
        design_flows(case.tree, case.consumers, case.code.data.demand, case.fuel.gas)
        case.hydraulics.verify(sizes)

    ours_ms = 1000 * fastest_s(flows_and_pressures, 5)
    report(f"flows and pressures, {count:,} sections", ours_ms, theirs_ms, "ms", 0.2 if goals else None)
    if goals:
        ours_ms = 1000 * fastest_s(lambda: _case(network).hydraulics.verify(sizes), 3)
        report("the same, with building its arrays from the Network", ours_ms, theirs_ms, "ms")
    ours_ms = 1000 * fastest_s(lambda: networks.size(network), 3)
    report(
        f"`optimal`, to a whole Design, {count:,} sections", ours_ms, theirs_ms, "ms", 10 if goals else None
    )


def against_highs():
    heading("HiGHS")
    for regulators, name in ((True, "a regulator in each flat"), (False, "one pressure stage")):
        _one_program(networks.building(300, regulators=regulators), name)


def _one_program(network, name):
    design, answers = networks.size(network), []
    program = integer_program(design, load_code("es").pipes("copper")[_SMALLEST:])
    theirs_ms = 1000 * fastest_s(lambda: answers.append(_highs(program)), 1)
    case = _case(network)
    ours_ms = 1000 * fastest_s(lambda: _optimal(case), 5)
    (answer,) = answers
    if answer.status:
        costs = (
            f"ours {design.cost:.1f}; HiGHS stopped at {answer.fun:.1f}, bound {answer.mip_dual_bound:.1f}"
        )
    elif abs(answer.fun / design.cost - 1) < 1e-9:
        costs = "the same cost"
    else:
        costs = f"**cost {design.cost} against {answer.fun}**"
    report(f"`optimal`, 300 sections, {name}: {costs}", ours_ms, theirs_ms, "ms", 0.05)


def _highs(program):
    keys = {name: getattr(program, name) for name in ("integrality", "bounds", "constraints")}
    return milp(program.cost, **keys, options={"mip_rel_gap": 0, "time_limit": _PATIENCE_S})
