"""Meters, regulators and LPG storage."""

import pytest

from gasbim.model.parts import Kind, Part, VaporisationMethod
from gasbim.model.quantities import MBAR_PER_KGF_CM2
from tests.engine import networks as n


def through(part, flow_m3h, code="es", mbar=25, **keys):
    sections = [n.run("A-M", 0), n.run("M-B", 0.1)]
    return n.size(n.network(sections, A=n.supply(mbar), M=part, B=n.burner(flow_m3h)), code, **keys)


def stored(source, kgh, hours=4, code="es", gas="propane"):
    load = Part(Kind.APPLIANCE, flow_kgh=kgh, hours_per_day=hours, regulated=True)
    return n.size(n.network([n.run("A-B", 1)], A=source, B=load), code, gas=gas)


def tank(**keys):
    return Part(
        Kind.TANK, **{"pressure_mbar": 1.5 * MBAR_PER_KGF_CM2, "ambient_c": 5, "autonomy_days": 15} | keys
    )


@pytest.mark.parametrize(
    ("code", "flow_m3h", "model", "loss_mbar"),
    [
        ("es", 1, "G4", 2 / 36),
        ("es", 6, "G4", 2),
        ("es", 20, "G16", 3 * 0.64),
        ("uy", 3, "G2.5", 2 * 9 / 16),
        ("pe", 1, "G1.6", 0.3),
        ("pe", 2.353, "G1.6", 0.9),
        ("pe", 4.45, "G4", 0.725),
    ],
)
def test_meters(code, flow_m3h, model, loss_mbar):
    design = through(Part(Kind.METER), flow_m3h, code)
    meter = design.devices[1]
    assert (meter.model, meter.p_in_mbar - meter.p_out_mbar) == (model, pytest.approx(loss_mbar))
    assert "assumed-meter-loss" in n.codes(design)


def test_a_flow_past_the_largest_meter_is_an_error():
    design = through(n.meter(), 1200, mbar=4000)
    assert not design.devices[1].ok
    assert "G650" in n.said(design, "no-meter")


def test_a_regulators_duty():
    natural = through(n.regulator(22), 8, mbar=1000).devices[1]
    assert (natural.model, natural.capacity_m3h) == ("A-10", 8)
    assert (natural.min_inlet_mbar, natural.max_inlet_mbar, natural.p_out_mbar) == (750, 1000, 22)
    propane = through(n.regulator(37), 6.3, mbar=1000, gas="propane").devices[1]
    assert (propane.model, propane.capacity_m3h) == (None, pytest.approx(10))


def test_cylinders():
    bank = Part(Kind.CYLINDERS, pressure_mbar=700, content_kg=45, vaporisation_kgh=1.2)
    storage = stored(bank, 3.6).storage[0]
    assert (storage.cylinders_in_service, storage.autonomy_days) == (3, pytest.approx(6 * 45 / 14.4))
    assert stored(bank, 7.2, code="ec", gas="lpg").ok
    assert "needs 7 in service" in n.said(stored(bank, 7.3, code="ec", gas="lpg"), "too-many-cylinders")


def test_every_guess_about_storage_is_reported():
    assert {"assumed-content", "assumed-vaporisation", "assumed-hours"} <= n.codes(
        stored(Part(Kind.CYLINDERS), 1, None)
    )
    assert {"assumed-ambient", "assumed-autonomy"} <= n.codes(stored(Part(Kind.TANK), 1))


@pytest.mark.parametrize(
    ("keys", "kgh", "hours", "count", "volume_m3", "gives_kgh"),
    [
        ({}, 2, 24, 1, 2.2, 9.86 * 0.336 * 12 * 24 / 94),  # by autonomy: 2.17 m³
        ({}, 15, 1, 1, 4.3, 16.74 * 0.336 * 12 * 24 / 94),  # by vaporisation
        ({"buried": True}, 15, 1, 1, 8, 24.72 * 0.336 * 8.4 * 24 / 94),
        ({"fill": 0.3}, 11, 1, 1, 2.2, 9.86 * 0.397 * 12 * 24 / 94),
        ({}, 200, 1, 2, 50, 2 * 97.62 * 0.336 * 12 * 24 / 94),
        (
            {"vaporisation_method": VaporisationMethod.DIMENSIONS, "ambient_c": 10},
            9,
            1,
            1,
            1.1,
            930 * 1660 * 6.336e-6,
        ),
    ],
)
def test_tanks(keys, kgh, hours, count, volume_m3, gives_kgh):
    storage = stored(tank(**keys), kgh, hours).storage[0]
    assert storage.required_volume_m3 == pytest.approx(15 * kgh * hours / (0.65 * 510))
    assert (storage.tanks, storage.volume_m3, storage.vaporiser) == (count, volume_m3, False)
    assert storage.vaporisation_kgh == pytest.approx(gives_kgh)


def test_a_tank_colder_than_its_gas_boils_needs_a_vaporiser():
    design = stored(tank(ambient_c=-25), 2, 24)
    assert (design.storage[0].vaporiser, design.storage[0].volume_m3) == (True, 2.2)
    assert "vaporiser-needed" in n.codes(design)


@pytest.mark.parametrize(
    ("buried", "kgh", "distance_m"), [(False, 2, 3), (False, 3, 5), (True, 3, 1.5), (False, 9, 7)]
)
def test_distances_in_ecuador(buried, kgh, distance_m):
    assert stored(tank(buried=buried), kgh, 24, "ec", "lpg").storage[0].distance_m == distance_m
