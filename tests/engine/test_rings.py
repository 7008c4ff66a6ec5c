import itertools
import random
from collections import Counter

import pytest

from gasbim.engine import rings
from gasbim.model.findings import UnusableError
from gasbim.model.parts import Kind, Part, Use
from gasbim.model.settings import FormulaName, Method
from tests.engine import networks as n


def two_ways(size="16/18", **parts):
    sections = [n.run("A-B", 1, "20/22"), n.run("B-C", 5, size), n.run("C-E", 5, size)]
    sections += [n.run("B-D", 20, size), n.run("D-E", 20, size)]
    return n.network(sections, A=n.supply(22), E=n.burner(3), **parts)


def grid(side, seed=0, size=None):
    rng = random.Random(seed)
    sections, parts = [n.run("S-N0.0", 5, size)], {"S": n.supply(400)}
    for x, y in itertools.product(range(side), repeat=2):
        parts[f"N{x}.{y}"] = n.burner(rng.uniform(1, 6), regulated=True)
        for a, b in ((x + 1, y), (x, y + 1)):
            if max(a, b) < side:
                sections.append(n.run(f"N{x}.{y}-N{a}.{b}", rng.uniform(20, 80), size))
    return n.network(sections, **parts)


def assert_balanced(design):
    """Kirchhoff's two laws: flows add up at each node, and each node has one pressure."""
    balance, pressures = Counter(), {}
    for sized in design.sections:
        assert sized.friction_mbar >= 0
        balance.update({sized.section.start: -sized.flow_m3h, sized.section.end: sized.flow_m3h})
        for node, mbar in ((sized.section.start, sized.p_in_mbar), (sized.section.end, sized.p_out_mbar)):
            assert pressures.setdefault(node, mbar) == pytest.approx(mbar, abs=1e-6)
    for load in design.loads:
        assert balance[load.node.name] == pytest.approx(load.flow_m3h)


def test_two_ways_share_the_flow_as_renouard_says():
    flows = {name: sized.flow_m3h for name, sized in n.by_name(n.check(two_ways())).items()}
    ratio = 4 ** (1 / 1.82)
    assert (flows["B-C"], flows["D-E"]) == pytest.approx((3 * ratio / (1 + ratio), 3 / (1 + ratio)))


def test_a_closed_valve_sends_all_the_gas_the_long_way():
    design = n.check(two_ways(C=Part(Kind.VALVE, closed=True)))
    flows = {name: sized.flow_m3h for name, sized in n.by_name(design).items()}
    assert flows == {"A-B": 3, "B-C": 0, "E-C": 0, "B-D": 3, "D-E": 3}


def test_a_bypassed_meter_is_refused_until_the_bypass_is_closed():
    with pytest.raises(UnusableError, match="meter C stands in a ring"):
        n.check(two_ways(C=n.meter()))
    assert n.by_name(n.check(two_ways(C=n.meter(), D=Part(Kind.VALVE, closed=True))))["B-C"].flow_m3h == 3


@pytest.mark.parametrize("formula", [FormulaName.RENOUARD, FormulaName.DARCY, FormulaName.NFPA])
def test_a_mesh_balances(formula):
    assert_balanced(n.check(grid(6, size="33/35"), use=Use.COMMERCIAL, formula=formula))


@pytest.mark.parametrize("gain", [False, True])
def test_height_agrees_both_ways_round(gain):
    rises = {"B-C": 4, "C-D": -6, "B-E": -1, "E-D": -1}
    sections = [n.run("A-B", 1, "20/22"), *(n.run(k, 8, "16/18", rise_m=rise) for k, rise in rises.items())]
    design = n.check(n.network(sections, A=n.supply(22), D=n.burner(2)), height_gain=gain)
    assert_balanced(design)
    assert sum(n.by_name(design)[k].height_mbar for k in ("B-C", "C-D")) == pytest.approx(-2 * 0.1293 * 0.38)


@pytest.mark.parametrize("method", Method)
def test_a_sized_mesh_complies_and_beats_one_size_throughout(method):
    design = n.size(grid(4), use=Use.COMMERCIAL, method=method)
    assert design.ok
    assert_balanced(design)
    uniform = (n.check(grid(4, size=size), use=Use.COMMERCIAL) for size in ("20/22", "26/28", "33/35"))
    assert design.cost < min(checked.cost for checked in uniform if checked.ok)
    assert "near-optimal" in n.codes(design)


def test_branches_are_sized_on_a_fixed_rings_true_pressures():
    sections = [
        n.run("A-B", 10, "13/15"),
        n.run("A-C", 5, "13/15"),
        n.run("C-B", 5, "13/15"),
        n.run("B-D", 2),
    ]
    design = n.size(n.network(sections, A=n.supply(22, 1), D=n.burner(2)))
    assert design.ok  # either way alone would lose 2.6 mbar
    assert n.sizes(design)["B-D"] == "16/18"


def test_a_ring_that_nothing_can_serve_is_returned():
    sections = [n.run("A-B", 10), n.run("A-C", 5), n.run("C-B", 5)]
    design = n.size(n.network(sections, A=n.supply(16), B=n.burner(2)))
    assert "lacks 1.00 mbar" in n.said(design, "low-pressure")


@pytest.mark.parametrize(("count", "flow_m3h"), [(20, 0.41 * 20 * 3), (2, 6)])
def test_dwellings_on_a_ring_share_its_design_flow(count, flow_m3h):
    sections, parts = [n.run("S-R0", 5), n.run(f"R{count}-R0", 10)], {"S": n.supply(45)}
    for i in range(1, count + 1):
        sections += [n.run(f"R{i - 1}-R{i}", 10), n.run(f"R{i}-V{i}", 3)]
        parts[f"V{i}"] = Part(Kind.DWELLING, flow_m3h=3.0, heating=True)
    design = n.size(n.network(sections, **parts))
    leaving = [sized.flow_m3h for sized in design.sections if sized.section.start == "R0"]
    assert design.ok
    assert (design.sections[0].flow_m3h, sum(leaving)) == pytest.approx((flow_m3h, flow_m3h))
    assert n.by_name(design)["R1-V1"].flow_m3h == 3


def test_a_ring_that_does_not_converge_says_where(monkeypatch):
    monkeypatch.setattr(rings, "_MOST_STEPS", 1)
    design = n.check(two_ways())
    assert not design.ok
    assert "closes did not converge" in n.said(design, "ring-not-converged")
