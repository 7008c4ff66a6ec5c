"""Pressures, limits, and what is said when they are broken or guessed."""

import math

import pytest

from gasbim import engine
from gasbim.codes import load_code
from gasbim.model.findings import UnusableError
from gasbim.model.language import Language, Locale
from gasbim.model.parts import Drop, Kind, Part
from gasbim.model.settings import FormulaName, GasSettings, Settings
from tests.engine import networks as n


def one_pipe(source, load, length_m=10, size="13/15", **keys):
    return n.network([n.run("A-B", length_m, size, **keys)], A=source, B=load)


def renouard(length_m, flow_m3h, bore_mm, constant=23_200, density=0.62):
    return constant * density * 1.2 * length_m * flow_m3h**1.82 / bore_mm**4.82


def test_quadratic_loss_and_velocity_at_altitude():
    design = n.check(one_pipe(n.supply(400), n.burner(8, regulated=True)), altitude_m=2850)
    assert design.atmosphere_mbar == pytest.approx(714.5, abs=0.5)
    outlet_bar = math.sqrt((0.4 + design.atmosphere_mbar / 1000) ** 2 - renouard(10, 8, 13, 48.6))
    assert design.sections[0].p_out_mbar == pytest.approx(1000 * outlet_bar - design.atmosphere_mbar)
    assert design.sections[0].velocity_ms == pytest.approx(354 * 8 / outlet_bar / 13**2)


def test_velocity_on_the_mean_pressure():
    net = one_pipe(n.supply(1000), n.burner(10, regulated=True), 150)
    sized = n.check(net, "es-network").sections[0]
    assert sized.velocity_ms == pytest.approx(374 * 10 / (1.013 + (1000 + sized.p_out_mbar) / 2000) / 13**2)


@pytest.mark.parametrize(
    ("rise_m", "gain", "mbar", "counted"),
    [(10, None, 22, 0), (10, True, 22, 0.49134), (-10, None, 22, -0.49134), (-10, True, 100, 0)],
)
def test_height(rise_m, gain, mbar, counted):
    design = n.check(one_pipe(n.supply(mbar), n.burner(1), rise_m=rise_m), height_gain=gain)
    assert design.sections[0].height_mbar == pytest.approx(counted)


def test_a_meter_at_the_source_loses_pressure_but_not_the_allowed_loss():
    source = n.meter(1.5, pressure_mbar=22, max_drop=Drop(0.8))
    design = n.check(one_pipe(source, n.burner(1)))
    assert design.loads[0].pressure_mbar == pytest.approx(20.5 - renouard(10, 1, 13))
    assert design.loads[0].min_pressure_mbar == pytest.approx(19.7)
    assert design.ok


def test_an_assumed_supply_is_allowed_half_a_millibar():
    net = one_pipe(Part(Kind.SUPPLY), n.burner(1), size=None)
    assumed = engine.size(net, load_code(), Settings())
    assert (assumed.stages["A"].set_mbar, assumed.stages["A"].max_drop_mbar) == (20, 0.5)
    assert n.codes(assumed) == {"assumed-code", "assumed-gas", "assumed-material", "assumed-supply"}
    assert n.size(net, supply_mbar=20).stages["A"].max_drop_mbar is None
    assert n.size(net, gas="propane").stages["A"].max_drop_mbar == 2


def test_unset_regulators_get_falling_pressures():
    sections = [n.run("A-B", 1), n.run("B-C", 5), n.run("C-D", 5)]
    unset = Part(Kind.REGULATOR)
    design = n.size(n.network(sections, A=Part(Kind.SUPPLY), B=unset, C=unset, D=n.burner(2)))
    assert [stage.set_mbar for stage in design.stages.values()] == [400, 100, 20]
    assert design.ok
    assert "C, so 20 mbar" in n.said(design, "assumed-outlet")


def test_a_tank_with_no_gas_named_holds_propane():
    net = one_pipe(Part(Kind.TANK), n.appliance("cooker"), size=None)
    assert engine.size(net, load_code(), Settings()).gas.name == "propane"
    assert "storage-not-sized" in n.codes(n.size(net))


def test_propane_at_50_mbar_must_keep_42_5():
    assert n.check(one_pipe(n.supply(50), n.burner(1)), gas="propane").loads[0].min_pressure_mbar == 42.5


def test_a_regulator_needs_its_outlet_pressure():
    sections = [n.run("A-R", 40, "13/15"), n.run("R-B", 1, "20/22")]
    design = n.check(n.network(sections, A=n.supply(25), R=n.regulator(22), B=n.burner(2)))
    assert f"regulator R gets {25 - renouard(40, 2, 13):.2f} mbar and needs 22.00" in n.said(
        design, "low-pressure"
    )
    assert [device.ok for device in design.devices] == [True, False]


def test_low_pressure_names_the_lack_and_a_size_that_cures_it():
    design = n.check(one_pipe(n.supply(20), n.appliance("boiler", flow_m3h=3.0)))
    message = n.said(design, "low-pressure")
    assert f"lacks {renouard(10, 3, 13) - 3:.2f} mbar" in message
    assert "Enlarge A-B from 13/15 to 16/18" in message
    assert design.sections[0].least_bore_mm == pytest.approx(13 * (renouard(10, 3, 13) / 3) ** (1 / 4.82))
    assert n.check(one_pipe(n.supply(20), n.burner(3), size="16/18")).ok
    assert "B (caldera) recibe 14,5" in Locale(Language.ES, ",").text(design.findings[0].message)


def test_what_no_size_can_meet_is_returned_and_the_rest_is_sized_as_usual():
    sections = [n.run("A-T", 1), n.run("T-M", 1), n.run("M-B", 5), n.run("T-C", 1)]
    design = n.size(n.network(sections, A=n.supply(20), M=n.meter(3.5), B=n.burner(1), C=n.burner(1)))
    assert [load.ok for load in design.loads] == [False, True]
    assert (n.sizes(design)["M-B"], n.sizes(design)["T-C"]) == ("96/100", "13/15")
    assert "lacks 0.50 mbar. No larger pipe cures it" in n.said(design, "low-pressure")


def test_a_loss_past_the_whole_pressure_is_not_shown_as_a_vacuum():
    message = n.said(n.check(one_pipe(n.supply(400), n.burner(30, regulated=True), 500)), "low-pressure")
    assert "gets no pressure" in message
    assert "max_drop" not in message


def test_renouards_range_sets_a_least_size():
    net = one_pipe(n.supply(3000), n.burner(560, regulated=True), 0.1, None)
    keys = {"gas": "lpg", "max_velocity_ms": 1000}
    assert n.sizes(n.size(net, "ec", **keys)) == {"A-B": "26/28"}  # 560 / 20 is past 27.7
    net = one_pipe(n.supply(3000), n.burner(560, regulated=True), 0.1, "20/22")
    assert "formula-range" in n.codes(n.check(net, "ec", **keys))


def test_too_much_pressure_at_an_appliance():
    assert not n.check(one_pipe(n.supply(30), n.burner(1)), "pe").ok
    assert n.check(one_pipe(n.supply(30), n.burner(1, regulated=True)), "pe").ok
    spanish = n.check(one_pipe(n.supply(150), n.burner(1)))
    assert spanish.ok
    assert "high-pressure" in n.codes(spanish)


def test_the_tightness_test():
    design = n.check(one_pipe(n.supply(400), n.burner(1, regulated=True), 1000, "96/100"))
    stage, volume_m3 = design.stages["A"], math.pi / 4 * 0.096**2 * 1000
    assert (stage.test_mbar, stage.volume_m3, stage.test_minutes) == pytest.approx(
        (600, volume_m3, 2.14 * volume_m3)
    )
    stage = n.check(one_pipe(n.supply(20), n.burner(1))).stages["A"]
    assert (stage.test_mbar, stage.test_minutes) == (210, 10)


@pytest.mark.parametrize(("material", "size", "pa"), [("copper", "a", 4213), ("steel", "b", 5232)])
def test_darcy_gives_the_thesis_figures(tmp_path, material, size, pa):
    own = tmp_path / "own.toml"
    own.write_text(
        f'extends = "ec"\n[materials.{material}]\nsizes = [["{size}", 12.7, 15]]\n'
        '[sizing]\nsmallest = { steel = "none" }'
    )
    load = Part(Kind.APPLIANCE, flow_kgh=6.96)
    net = one_pipe(n.supply(50), load, 30.84, size, equivalent_length_m=30.84)
    design = n.check(net, str(own), gas="lpg", material=material, formula=FormulaName.DARCY)
    speed_ms = 6.96 / 1.865 / 3600 / (math.pi / 4 * 0.0127**2)
    elbows_pa = 4 * 0.9 * 1.865 * speed_ms**2 / 2
    assert 100 * design.sections[0].friction_mbar + elbows_pa == pytest.approx(pa, abs=2)


def test_a_heating_value_in_the_wrong_unit_is_doubted():
    gas = GasSettings("natural", heating_value_kwh_m3=40.7)
    assert "heating_value" in n.said(n.check(one_pipe(n.supply(), n.burner(1)), gas=gas), "implausible-value")


@pytest.mark.parametrize(
    ("source", "middle", "keys", "words"),
    [
        (n.supply(20), n.regulator(37), {}, "'outlet' of the regulator R is 37 mbar, above the 20"),
        (n.supply(6000), n.regulator(20), {}, "'pressure' of the supply A is 6 bar"),
        (n.supply(20), n.regulator(20), {"supply_mbar": 6000}, "--pressure"),
        (n.supply(100), n.regulator(20, tolerance=Drop(20)), {}, "'tolerance'"),
        (n.supply(20), Part(Kind.VALVE), {"gas": "propan"}, "gas.name.*Did you mean 'propane'"),
        (n.supply(20), Part(Kind.VALVE), {"material": "coper"}, "project.material.*Did you mean 'copper'"),
        (n.supply(20), Part(Kind.VALVE), {"min_size": "13/16"}, "limits.min_size.*Did you mean '13/15'"),
        (n.supply(20), Part(Kind.VALVE), {"material": "csst"}, "for LPG"),
        (n.supply(20), Part(Kind.VALVE, closed=True), {}, "R is closed, so no gas reaches B"),
    ],
)
def test_refusals_name_the_key(source, middle, keys, words):
    net = n.network([n.run("A-R", 1), n.run("R-B", 1)], A=source, R=middle, B=n.burner(1))
    with pytest.raises(UnusableError, match=words):
        n.size(net, **keys)


def test_pipes_with_no_load_are_refused():
    with pytest.raises(UnusableError, match="No appliance"):
        n.size(one_pipe(n.supply(), Part(Kind.CAP)))


def test_two_separate_installations():
    sections = [n.run("A-B", 10, "13/15"), n.run("C-D", 10, "13/15")]
    design = n.check(n.network(sections, A=n.supply(20), B=n.burner(1), C=n.supply(25), D=n.burner(2)))
    expected = [20 - renouard(10, 1, 13), 25 - renouard(10, 2, 13)]
    assert [load.pressure_mbar for load in design.loads] == pytest.approx(expected)
    assert design.design_power_kw == pytest.approx(3 * 12.2)
