"""Rules that no published example reaches. Each value is worked out from its formula."""

import pytest

from gasbim.model.parts import Basis, Fitting, Kind, Part
from gasbim.model.settings import GasSettings, Method
from tests.engine import networks as n

KW_PER_KCALH = 1.163e-3


def one_pipe(start, end, length_m=10, size=None):
    return n.network([n.run("A-B", length_m, size)], A=start, B=end)


def test_an_efficiency_counts_on_any_basis():
    boiler = n.appliance("boiler", 20, basis=Basis.GROSS, efficiency=0.8)
    assert n.size(one_pipe(n.supply(), boiler)).loads[0].flow_m3h == pytest.approx(25 / 12.2)


@pytest.mark.parametrize(("given", "net", "said"), [(10_800, 10_800, "as net"), (11_900, 10_800, "as gross")])
def test_either_of_ecuadors_heating_values_gives_the_same_flow(given, net, said):
    gas = GasSettings("lpg", heating_value_kwh_kg=given * KW_PER_KCALH)
    design = n.size(one_pipe(n.supply(30), n.appliance("cooker", 12)), "ec", gas=gas)
    assert design.loads[0].flow_kgh == pytest.approx(12 / KW_PER_KCALH / net)
    assert said in n.said(design, "assumed-basis")


def test_both_heating_values_stand_as_given():
    gas = GasSettings("lpg", heating_value_kwh_kg=12.6, net_heating_value_kwh_kg=12.0)
    design = n.size(one_pipe(n.supply(30), n.appliance("cooker", 12)), "ec", gas=gas)
    assert design.loads[0].flow_kgh == pytest.approx(1)
    assert "assumed-basis" not in n.codes(design)


@pytest.mark.parametrize(("code", "flow_m3h"), [("es", 3 * 2.2), ("es-network", 4 * 2.0)])
def test_a_main_carries_its_offtakes_in_full(code, flow_m3h):
    """Four of 24.4 kW. Inside a dwelling each is 10 % more, and two count by half."""
    ends = {name: n.appliance("boiler", 24.4) for name in "CDEF"}
    net = n.network([n.run("A-B", 5), *(n.run(f"B-{name}", 5) for name in ends)], A=n.supply(), **ends)
    assert n.by_name(n.size(net, code))["A-B"].flow_m3h == pytest.approx(flow_m3h)


@pytest.mark.parametrize(
    ("end", "ok"),
    [(n.burner(10, regulated=True), True), (n.burner(10), False), (Part(Kind.PREMISES, flow_m3h=10), False)],
)
def test_only_a_regulator_may_lose_a_fifth_of_the_pressure(end, ok):
    """√(1.213² − 48.6 · 0.6 · 22 · 10^1.82 / 15.8^4.82) = 1.1835 bar: a loss of 15 % of 200 mbar."""
    design = n.check(one_pipe(n.supply(200), end, 22, '1/2"'), "ar", material="steel")
    assert design.sections[0].p_out_mbar == pytest.approx(170.5, abs=0.1)
    assert design.ok is ok


def test_a_branch_gets_back_the_loss_that_a_later_round_frees():
    """The valves grow with their pipe and enlarge A-B. Then 13/15 serves C, losing 1.018 of 1.137 mbar."""
    sections = [
        n.run("A-B", 5.1),
        n.run("B-C", 5.9),
        n.run("B-D", 3, fittings={Fitting.GLOBE_VALVE: 3}),
        n.run("D-E", 12.8, fittings={Fitting.ELBOW_45: 1}),
        n.run("D-F", 2.8),
    ]
    net = n.network(sections, A=n.supply(22, 1.2), C=n.burner(1.136), E=n.burner(1.597), F=n.burner(0.419))
    design = n.size(net, "uy", gas="propane-air", method=Method.GRADIENT_RECOVERY)
    assert n.sizes(design) == {"A-B": "33/35", "B-C": "13/15", "B-D": "26/28", "D-E": "20/22", "D-F": "10/12"}


def test_a_network_that_starts_at_a_meter_is_supplied_there():
    """A G4 at half its flow loses 0.5 mbar. On an assumed pressure, the pipe may lose 0.5 more.

    Over 12 m, 3 m³/h loses 0.683 mbar in 20/22 and 0.193 in 26/28.
    """
    design = n.size(one_pipe(Part(Kind.METER), n.burner(3)))
    assert n.sizes(design) == {"A-B": "26/28"}
    assert design.loads[0].pressure_mbar == pytest.approx(20 - 0.5 - 0.193, abs=1e-3)
    assert "assumed-supply" in n.codes(design)


def test_stages_that_start_at_different_depths_are_each_sized_at_least_cost():
    """Each has 3 mbar for 3 m³/h. A metre loses 0.545 mbar in 13/15, 0.200 in 16/18 and 0.068 in 20/22."""
    lengths_m = {"A-R": 1, "R-B": 5, "A-C": 1, "C-D": 1, "D-S": 1, "S-E": 10, "E-F": 10}
    parts = {"A": n.supply(400), "R": n.regulator(), "S": n.regulator(), "B": n.burner(3), "F": n.burner(3)}
    sizes = n.sizes(n.size(n.network([n.run(*each) for each in lengths_m.items()], **parts)))
    assert (sizes["R-B"], sizes["S-E"], sizes["E-F"]) == ("13/15", "20/22", "16/18")
