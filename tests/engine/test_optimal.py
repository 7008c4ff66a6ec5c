"""`optimal` against brute force and against an integer program."""

import itertools
import random
from dataclasses import replace

import pytest

from gasbim.codes import load_code
from gasbim.engine import optimal
from gasbim.model.parts import Fitting, Use
from gasbim.model.settings import FittingRule
from tests.engine import networks as n
from tests.engine.integer_program import integer_program

COPPER = load_code("es").pipes("copper")[4:]  # from 13/15, the code's smallest


def complies(sections, parts, chosen, counted):
    """Renouard's linear formula, written out again. The sections come in flow order."""
    pressure, feeder = {"N0": parts["N0"].pressure_mbar}, {}
    flows = {name: part.flow_m3h for name, part in parts.items() if part.flow_m3h}
    for section in reversed(sections):
        flows[section.start] = flows.get(section.start, 0) + flows[section.end]
    for section, pipe in zip(sections, chosen, strict=True):
        before, flow, bore = feeder.get(section.start, pipe), flows[section.end], pipe.bore_mm
        bores = 30 * section.fittings.get(Fitting.ELBOW_90, 0) + 10 * (before != pipe)
        length = section.length_m + bores * bore / 1000 if counted else 1.2 * section.length_m
        left = pressure[section.start] - 23_200 * 0.62 * length * flow**1.82 / bore**4.82
        if bore > before.bore_mm or left < 21 or 354 * flow / (1.013 + left / 1000) / bore**2 > 20:
            return False
        pressure[section.end], feeder[section.end] = left, pipe
    return True


@pytest.mark.parametrize("counted", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_equals_brute_force(seed, counted):
    sections, parts = n.random_tree(seed, 5)
    rng = random.Random(seed)
    sections = [
        replace(section, fittings={Fitting.ELBOW_90: rng.randrange(4)}, fittings_counted=True)
        for section in sections
    ]
    prices = {("copper", pipe.size): pipe.outside_mm * rng.uniform(0.8, 1.2) for pipe in COPPER}
    prices |= {("copper", pipe.size): 1e4 for pipe in COPPER[6:]}
    least = min(
        sum(s.length_m * prices["copper", pipe.size] for s, pipe in zip(sections, chosen, strict=True))
        for chosen in itertools.product(COPPER[:6], repeat=5)
        if complies(sections, parts, chosen, counted)
    )
    rule = FittingRule.COUNTED if counted else FittingRule.ALLOWANCE
    design = n.size(n.network(sections, **parts), prices=prices, use=Use.COMMERCIAL, fittings=rule)
    assert design.ok
    assert design.cost == pytest.approx(least, rel=1e-9)


@pytest.mark.parametrize(
    ("seed", "mbar", "drop", "most_m3h"),
    [(1, 22, 1, 2), (2, 50, 20, 6), (3, 150, 30, 20), (4, 1000, 700, 40), (5, 400, 300, 30)],
)
def test_equals_an_integer_program(seed, mbar, drop, most_m3h):
    sections, parts = n.random_tree(seed, 25, mbar, drop, most_m3h)
    design = n.size(n.network(sections, **parts))
    assert design.ok
    assert design.cost == pytest.approx(integer_program(design, COPPER).solve(), rel=1e-7)


@pytest.mark.parametrize("regulators", [True, False])
def test_a_building_equals_an_integer_program(regulators):
    design = n.size(n.building(60, regulators=regulators))
    assert design.ok
    assert design.cost == pytest.approx(integer_program(design, COPPER).solve(), rel=1e-7)


def test_thinned_fronts_still_comply_and_say_so(monkeypatch):
    net = n.building(300, regulators=False)
    exact = n.size(net)
    monkeypatch.setattr(optimal, "_MOST_POINTS", 1000)
    rough = n.size(net)
    assert rough.ok
    assert "near-optimal" in n.codes(rough) - n.codes(exact)
    assert exact.cost <= rough.cost < 1.05 * exact.cost


def test_a_chain_deeper_than_pythons_stack():
    sections = [n.run(f"N{i}-N{i + 1}", 0.01) for i in range(1500)]
    design = n.size(n.network(sections, N0=n.supply(22, 1), N1500=n.burner(1.0)))
    assert design.ok
    assert design.loads[0].pressure_mbar == pytest.approx(21, abs=0.01)


def test_prices_choose_the_cheaper_size_even_when_it_is_larger():
    net = n.network([n.run("A-B", 5)], A=n.supply(), B=n.burner(0.5))
    design = n.size(net, prices={("copper", "13/15"): 9.0, ("copper", "16/18"): 7.0})
    assert n.sizes(design) == {"A-B": "16/18"}
    assert (design.cost, design.cost_is_money) == (35, True)


def test_an_unpriced_size_is_not_free():
    net = n.network([n.run("A-B", 5)], A=n.supply(), B=n.burner(0.5))
    assert n.sizes(n.size(net, prices={("copper", "13/15"): 9.0})) == {"A-B": "13/15"}
    design = n.size(net, prices={("copper", "16/18"): 18.0})
    assert design.cost == pytest.approx(5 * 15)
    assert "Cu 13/15" in n.said(design, "assumed-price")


def test_prices_of_other_materials_are_not_used():
    net = n.network([n.run("A-B", 5)], A=n.supply(), B=n.burner(0.5))
    assert not n.size(net, prices={("pe", "20"): 2.0}).cost_is_money
