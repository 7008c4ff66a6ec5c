from dataclasses import replace

import pytest

from gasbim.model.building import Room, RoomUse
from gasbim.pipeline import Options
from gasbim.pipeline.reading import read
from gasbim.pipeline.steps import connect, solve

# A pipe along y = 1 at 2 m, through the rooms x 1..4 and x 4..7, to a water heater in the second.
FLAT = """
sections = [
  {{ from = "S", to = "V1" }}, {{ from = "V1", to = "M" }},
  {{ from = "M", to = "V2", {main} }}, {{ from = "V2", to = "H" }},
]
[project]
code = "{code}"
[nodes]
S = {{ kind = "supply", pressure = "{pressure}", at_m = [0, 1, 2] }}
V1 = {{ kind = "valve", at_m = [0.2, 1, 2] }}
M = {{ kind = "meter", at_m = [0.5, 1, 2] }}
V2 = {{ kind = "{last_valve}", at_m = [5, 1, 2] }}
H = {{ kind = "appliance", type = "water_heater", power = "20 kW", at_m = [5.5, 1, 2], {heater} }}
"""
USUAL = {
    "code": "es",
    "pressure": "25 mbar",
    "last_valve": "valve",
    "main": "welded = false",
    "heater": "regulated = true",
}


def room(use, x_m, width_m=3.0, floor_m=0.0, height_m=2.5):
    corners = ((x_m, 0), (x_m + width_m, 0), (x_m + width_m, 2), (x_m, 2))
    return Room(use.value, use, corners, floor_m, height_m)


HALL, KITCHEN = room(RoomUse.OTHER, 1), room(RoomUse.KITCHEN, 4)


@pytest.fixture
def design(tmp_path):
    def make(*rooms, **changes):
        (tmp_path / "flat.toml").write_text(FLAT.format(**USUAL | changes))
        reading = read(tmp_path / "flat.toml", Options())
        return solve(reading, replace(connect(reading), rooms=rooms), check=False).design

    return make


def outcomes(design):
    return {rule.code: rule.outcome.value for rule in design.rules}


def failed(design):
    return {code for code, outcome in outcomes(design).items() if outcome == "failed"}


def test_a_sound_flat_passes_every_rule(design):
    assert list(outcomes(design(HALL, KITCHEN)).values()) == ["passed"] * 6


def test_without_rooms_their_rules_are_not_shown_as_passed(design):
    found = outcomes(design())
    assert [found[code] for code in ("pipe-in-room", "heater-in-room", "small-room")] == ["not-checked"] * 3


def test_rooms_that_are_only_numbered_cannot_clear_a_pipe(design):
    assert outcomes(design(HALL, room(RoomUse.OTHER, 4)))["pipe-in-room"] == "not-checked"


def test_a_pipe_through_a_bedroom_is_named(design):
    found = design(room(RoomUse.BEDROOM, 1), KITCHEN)
    assert failed(found) == {"pipe-in-room"}
    assert ["M-V2" in str(f.message) for f in found.findings if f.code == "pipe-in-room"] == [True]


def test_a_bedroom_on_the_storey_above_is_not_crossed(design):
    assert failed(design(HALL, KITCHEN, room(RoomUse.BEDROOM, 1, floor_m=2.8))) == set()


def test_a_heater_in_a_bathroom(design):
    assert failed(design(HALL, room(RoomUse.BATHROOM, 4))) == {"pipe-in-room", "heater-in-room"}


def test_a_cupboard_is_too_small_unless_the_heater_is_sealed(design):
    cupboard = room(RoomUse.KITCHEN, 5, width_m=1)  # 1 × 2 × 2.5 = 5 m³
    assert failed(design(HALL, cupboard)) == {"small-room"}
    assert failed(design(HALL, cupboard, heater="sealed = true")) == set()


def test_a_room_whose_verdict_hangs_on_its_unknown_height_is_not_checked(design):
    doubtful = room(RoomUse.KITCHEN, 5, width_m=1.5, height_m=None)  # 3 m²: 8 m³ under a 2.67 m ceiling
    assert outcomes(design(HALL, doubtful))["small-room"] == "not-checked"


def test_an_appliance_needs_a_valve_of_its_own(design):
    found = design(HALL, KITCHEN, last_valve="junction")
    assert failed(found) == {"missing-valve"}
    assert ["at H" in str(f.message) for f in found.findings if f.code == "missing-valve"] == [True]


def test_medium_pressure_indoors(design):
    assert failed(design(HALL, KITCHEN, pressure="2 bar")) == {"indoor-pressure"}


def test_with_no_rooms_only_the_stage_that_reaches_the_appliances_is_known_to_be_indoors(design):
    assert outcomes(design(pressure="2 bar"))["indoor-pressure"] == "failed"
    before_regulator = design(pressure="2 bar", last_valve='regulator", outlet = "22 mbar')
    assert outcomes(before_regulator)["indoor-pressure"] == "not-checked"


def test_polyethylene_indoors(design):
    assert failed(design(HALL, KITCHEN, main='material = "pe"')) == {"pe-above-ground"}
    assert failed(design(HALL, KITCHEN, main='material = "pe", buried = true')) == set()


@pytest.mark.parametrize(("code", "severity"), [("es", "warning"), ("ec", "error")])
def test_a_breach_fails_the_design_only_under_the_code_that_sets_the_rule(design, code, severity):
    found = design(room(RoomUse.BEDROOM, 1), KITCHEN, code=code, pressure="35 mbar")
    assert [f.severity for f in found.findings if f.code == "pipe-in-room"] == [severity]
