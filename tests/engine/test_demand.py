"""Ratings, the dwelling rule and simultaneity."""

import pytest

from gasbim.model.findings import UnusableError
from gasbim.model.parts import Basis, Kind, Part, Recovery, Use
from gasbim.model.settings import GasSettings
from tests.engine import networks as n


def load_of(part, code="es", **keys):
    design = n.size(n.network([n.run("A-B", 1)], A=n.supply(25), B=part), code, **keys)
    return design.loads[0], design


def block(flats, code="es", gas="natural"):
    """Each flat is a list of appliances behind a meter, or one whole installation."""
    sections, parts = [n.run("S-A", 2)], {"S": n.supply(45)}
    for number, flat in enumerate(flats):
        sections.append(n.run(f"A-M{number}", 1))
        parts[f"M{number}"] = flat if isinstance(flat, Part) else n.meter()
        for place, part in enumerate([] if isinstance(flat, Part) else flat):
            sections.append(n.run(f"M{number}-L{number}.{place}", 1))
            parts[f"L{number}.{place}"] = part
    return n.size(n.network(sections, **parts), code, gas=gas)


@pytest.mark.parametrize(
    ("code", "gas", "keys", "flow_m3h"),
    [
        ("es", "natural", {}, 22 / 12.2),
        ("es", "natural", {"basis": Basis.GROSS}, 20 / 12.2),
        ("es", "natural", {"basis": Basis.OUTPUT, "efficiency": 0.9}, 22 / 0.9 / 12.2),
        ("es", "natural", {"efficiency": 0.9}, 22 / 0.9 / 12.2),
        ("es", GasSettings("natural", heating_value_kwh_m3=11.0), {}, 2.0),
        ("uy", "natural", {}, 20 / 1.163e-3 / 9300),
        ("uy", "natural", {"basis": Basis.NET}, 22 / 1.163e-3 / 9300),
        ("ec", "lpg", {}, 20 / 1.163e-3 / 10_800 / 1.865),
        ("ec", "lpg", {"basis": Basis.GROSS}, 20 / 1.163e-3 / 11_900 / 1.865),
    ],
)
def test_a_rating_becomes_a_flow(code, gas, keys, flow_m3h):
    load, _ = load_of(n.appliance("boiler", 20, **keys), code, gas=gas)
    assert (load.power_kw, load.flow_m3h) == pytest.approx((20, flow_m3h))


@pytest.mark.parametrize(
    ("code", "kind", "keys", "kw"),
    [
        ("es", "cooker", {}, 11.6),
        ("es", "water_heater", {"water_lmin": 13}, 30.2),
        ("es", "water_heater", {"water_lmin": 14}, 32.55),
        ("es", "water_heater", {"water_lmin": 30}, 69.8),
        ("es", "water_heater", {"water_l": 10}, 23.3),
        ("es", "storage_heater", {"water_l": 100}, 3.8),
        ("es", "storage_heater", {"water_l": 100, "recovery": Recovery.VERY_FAST}, 21),
        ("es", "boiler", {"heat_demand_kw": 11.63}, 15),
        ("es", "boiler", {"heat_demand_kw": 11.63, "water_lmin": 10}, 23.3),
        ("pe", "cooker", {"burners": 6}, 14),
        ("pe", "water_heater", {"water_lmin": 5.5}, 12),
        ("pe", "dryer", {}, 7.2),
    ],
)
def test_an_unrated_appliance_takes_its_usual_gross_input(code, kind, keys, kw):
    load, design = load_of(n.appliance(kind, **keys), code)
    assert (load.power_kw, load.input_kw) == pytest.approx((kw, kw), abs=0.01)
    assert load.assumed
    assert "assumed-power" in n.codes(design)


@pytest.mark.parametrize("part", [n.appliance(None), n.appliance("other"), Part(Kind.DWELLING)])
def test_a_load_that_cannot_be_guessed_is_refused(part):
    with pytest.raises(UnusableError, match="B has no rating"):
        load_of(part)


def test_an_output_with_no_efficiency_is_reported():
    load, design = load_of(n.appliance("boiler", 20, basis=Basis.OUTPUT))
    assert load.input_kw == pytest.approx(20 / 0.8 * 1.1)
    assert "80 %" in n.said(design, "assumed-efficiency")


def test_an_implausible_rating_shows_how_it_was_read():
    _, design = load_of(n.appliance("cooker", 0.0116, rating_text="11,6 W"))
    assert "'11,6 W' was read as 0.0116 kW" in n.said(design, "implausible-power")
    assert "implausible-power" not in n.codes(load_of(n.appliance("cooker", 11.6))[1])


@pytest.mark.parametrize(
    ("code", "use", "flow_m3h"), [("es", None, 8.5), ("es", Use.COMMERCIAL, 11), ("pe", None, 11)]
)
def test_the_dwelling_rule_with_equal_and_mid_run_appliances(code, use, flow_m3h):
    sections = [n.run("A-B", 1), n.run("B-C", 1), n.run("B-D", 1), n.run("D-E", 1)]
    net = n.network(sections, A=n.supply(25), B=n.burner(2), C=n.burner(3), D=n.burner(3), E=n.burner(3))
    flows = {name: sized.flow_m3h for name, sized in n.by_name(n.size(net, code, use=use)).items()}
    assert flows == pytest.approx({"A-B": flow_m3h, "B-C": 3, "B-D": 6, "D-E": 3})


def test_the_working_can_be_redone():
    def working(count, code):
        sections = [n.run("A-B", 1), *(n.run(f"B-L{i}", 1) for i in range(1, count + 1))]
        loads = {f"L{i}": n.burner(i / 10) for i in range(1, count + 1)}
        return str(n.size(n.network(sections, A=n.supply(25), **loads), code).sections[0].working)

    assert working(4, "es") == "0.40 + 0.30 + 0.5 × (0.20 + 0.10) = 0.85 m³/h"
    assert working(3, "pe") == "0.30 + 0.20 + 0.10 = 0.60 m³/h"
    assert working(8, "pe") == "0.80 + 0.70 + Σ 2.10 = 3.60 m³/h"


def test_one_boiler_brings_in_s2_and_each_dwelling_counts_30_kw():
    cooker, boiler = [n.appliance("cooker", 10)], [n.appliance("boiler", 20)]
    unheated, mixed = block([cooker] * 6), block([cooker] * 5 + [boiler])
    assert unheated.design_power_kw == pytest.approx(0.36 * 180)
    assert mixed.design_power_kw == pytest.approx(0.63 * 180)
    assert str(mixed.sections[0].working) == "S(6) = 0.63; 0.63 × 14.75 = 9.30 m³/h"
    assert n.by_name(mixed)["A-M0"].flow_m3h == pytest.approx(11 / 12.2)
    assert (mixed.sections[0].installation, n.by_name(mixed)["A-M0"].installation) == (None, "M0")


@pytest.mark.parametrize(
    ("kinds", "count", "factor"),
    [
        (["cooker", "water_heater"], 5, 1),
        (["cooker", "water_heater"], 10, 0.57),
        (["cooker", "water_heater"], 21, 0.42),
        (["hob", "storage_heater", "space_heater"], 10, 0.60),
        (["cooker", "dryer"], 10, 0.86),
    ],
)
def test_the_uruguayan_table(kinds, count, factor):
    design = block([[n.appliance(kind, 10) for kind in kinds]] * count, "uy")
    assert design.sections[0].simultaneity == factor


def test_dwellings_that_differ_take_the_largest_factor():
    instant, storage = (
        [n.appliance("cooker", 10), n.appliance(k, 10)] for k in ("water_heater", "storage_heater")
    )
    assert block([instant] * 9 + [storage], "uy").sections[0].simultaneity == 0.86


@pytest.mark.parametrize(("count", "factor"), [(2, 0.7), (12, 0.45), (50, 0.4), (51, 0.35)])
def test_the_ecuadorian_table_takes_s2_for_lpg(count, factor):
    assert block([[n.appliance("cooker", 10)]] * count, "ec", "lpg").sections[0].simultaneity == factor


def test_a_dwelling_of_unknown_heating_is_taken_as_heated():
    design = block([Part(Kind.DWELLING, power_kw=40)] * 2)
    assert design.design_power_kw == pytest.approx(0.88 * 80)
    assert "assumed-heating" in n.codes(design)


def test_an_unmetered_boiler_among_flats_counts_in_full():
    sections = [n.run("S-M", 1), n.run("M-A", 1), n.run("A-V", 1), n.run("A-W", 1), n.run("A-B", 1)]
    flat = Part(Kind.DWELLING, power_kw=36.6, heating=False)
    design = n.size(n.network(sections, S=n.supply(45), M=n.meter(), V=flat, W=flat, B=n.burner(5)))
    assert [sized.flow_m3h for sized in design.sections[:2]] == pytest.approx([0.7 * 6 + 5] * 2)


def test_grade_and_engineer():
    def verdict(design):
        return design.gasification_grade, design.needs_engineer

    assert verdict(load_of(n.appliance("boiler", 30, basis=Basis.GROSS))[1]) == (1, False)
    assert verdict(load_of(n.appliance("boiler", 70, basis=Basis.GROSS))[1]) == (2, False)
    assert verdict(load_of(n.appliance("boiler", 71, basis=Basis.GROSS))[1]) == (3, True)
    assert verdict(block([Part(Kind.DWELLING, power_kw=60)] * 10)) == (3, False)
    assert verdict(load_of(n.appliance("boiler", 71), "uy")[1]) == (None, None)


@pytest.mark.parametrize(("gas", "family"), [("town", 1), ("natural", 2), ("propane", 3), ("butane", 3)])
def test_wobbe_family(gas, family):
    found = load_of(n.burner(0.5), gas=gas)[1].gas
    assert found.wobbe_mj_m3 == pytest.approx(3.6 * found.gross_kwh_m3 / found.relative_density**0.5)
    assert found.family == family
