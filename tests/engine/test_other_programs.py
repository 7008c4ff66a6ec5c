"""The same pipes in dmELECT's published results, and in pandapipes."""

import csv

import pytest

from gasbim.model.settings import FormulaName
from gasbim.pipeline.options import Options
from gasbim.pipeline.steps import compute
from tests.engine import networks as n

MBAR_PER_ITS_MM = 0.1


@pytest.fixture(scope="module")
def dmelect_pipes(shared):
    with (shared / "corpus" / "gas" / "dmelect-sections.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["length_m"]]


def assert_same_loss(row, mbar_per_m):
    """Its lengths are printed to the centimetre."""
    printed_mbar = float(row["dp_mmwc"]) * MBAR_PER_ITS_MM
    assert printed_mbar / mbar_per_m == pytest.approx(float(row["length_m"]), abs=0.0051), row["section"]


def test_check_agrees_with_dmelect_wherever_the_flows_are_the_same(shared, dmelect_pipes):
    """Elsewhere dmELECT puts the 30 kW floor on pipes inside the flats, and adds up the mains otherwise."""
    folder = shared / "corpus" / "gas"
    design = compute(folder / "building.dxf", Options(project=folder / "loads.toml"), check=True).design
    ours = {
        (round(sized.flow_m3h, 4), sized.pipe.bore_mm, sized.p_in_mbar < 50): sized
        for sized in design.sections
        if sized.pipe
    }
    compared = 0
    for row in dmelect_pipes:
        if sized := ours.get((float(row["flow_m3h"]), float(row["bore_mm"]), bool(row["dp_mmwc"]))):
            compared += 1
            # It takes 360 for the velocity's 354, and an atmosphere of 1 kgf/cm².
            assert sized.velocity_ms * 1.03 == pytest.approx(float(row["velocity_ms"]), rel=0.01), row[
                "section"
            ]
            if row["dp_mmwc"]:
                assert_same_loss(row, sized.friction_mbar / sized.section.length_m)
    assert design.ok
    assert compared >= 22


def test_every_loss_of_dmelect_follows_from_its_own_flows(dmelect_pipes):
    pipes = {20: ("copper", "20/22"), 26: ("copper", "26/28"), 16: ("pealpe", "1620"), 12: ("pealpe", "1216")}
    pipes |= {21.7: ("steel", '3/4"'), 27.3: ("steel", '1"')}
    for row in dmelect_pipes:
        material, size = pipes[float(row["bore_mm"])]
        source = n.supply(25 if row["dp_mmwc"] else 150)
        run = n.run("A-B", float(row["length_m"]), size, material=material)
        sized = n.check(n.network([run], A=source, B=n.burner(float(row["flow_m3h"])))).sections[0]
        if row["dp_mmwc"]:
            assert_same_loss(row, sized.friction_mbar / run.length_m)
        else:
            squared = (1.013 + sized.p_in_mbar / 1000) ** 2 - (1.013 + sized.p_out_mbar / 1000) ** 2
            assert squared == pytest.approx(float(row["dp2_kgcm2_sq"] or 0), abs=1e-4), row["section"]


@pytest.mark.parametrize(
    ("formula", "least", "most"), [(FormulaName.DARCY, 0.97, 1.03), (FormulaName.RENOUARD, 1, 1.3)]
)
def test_losses_agree_with_pandapipes_colebrook(formula, least, most):
    """The flows are turbulent, as Colebrook needs. In smooth pipe Renouard errs on the safe side."""
    pytest.importorskip("pandapipes", reason="pandapipes is not installed: it is in the 'bench' extra")
    from tests.engine.pandapipes_net import pandapipes_net, pipeflow

    sections = [n.run("A-B", 60), n.run("B-C", 40), n.run("B-D", 90), n.run("C-E", 30), n.run("C-D", 50)]
    loads = {name: n.burner(flow, regulated=True) for name, flow in (("D", 25), ("E", 15))}
    design = n.size(n.network(sections, A=n.supply(400), **loads), formula=formula)
    net, junction = pandapipes_net(design)
    pipeflow(net)
    for load in design.loads:
        theirs_mbar = 1000 * net.res_junction.p_bar[junction[load.node.name]]
        assert least < (400 - load.pressure_mbar) / (400 - theirs_mbar) < most
