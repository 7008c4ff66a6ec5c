import pytest

from gasbim.model.findings import error
from gasbim.model.language import say
from gasbim.model.parts import DrawnPipe, Fitting, Kind, Part
from gasbim.model.sketch import EarlierSize, GivenPipe
from tests.topology.drawing import block, boiler, codes, flat, kinds, line, meter, reaches, read, rule, text

RUN = meter(), line((0, 0), (10, 0)), boiler((10, 0))


def drawn(found):
    return [
        (round(s.length_m, 2), s.drawn and s.drawn.family, s.drawn and s.drawn.size)
        for s in found.network.sections
    ]


def test_each_label_sizes_the_section_that_it_lies_along():
    labels = (
        text("Cu 26/28", (0.6, 0.05)),
        text("Ø20x22", (3.5, 0.05)),
        text("Cobre", (3.5, -0.2)),
        text('Ø1/2"', (1.95, 0.2), angle=90),
    )
    assert drawn(read(*flat(), *labels)) == [
        (2, "copper", "26/28"),
        (4, "copper", "20/22"),
        (3, None, '1/2"'),
    ]


def test_another_service_s_size_is_not_the_gas_pipe_s():
    assert drawn(read(*RUN, text("Agua fría Ø25", (4, 0.1)))) == [(10, None, None)]


def test_a_section_ends_where_the_material_changes():
    pipes = (
        line((0, 0), (4, 0), (4, 3)),
        text("PE 32 enterrado", (1, 0.1)),
        text("Cu 20/22", (3.9, 1), angle=90),
    )
    found = read(meter(), *pipes, boiler((4, 3)))
    assert drawn(found) == [(4, "pe", None), (3, "copper", "20/22")]
    assert [section.buried for section in found.network.sections] == [True, False]


def test_two_sizes_on_one_run_are_two_sections_only_when_checking():
    labels = text("Cu 26/28", (1.62, 0.05)), text("Cu 13/15", (7.62, 0.05))
    assert drawn(read(*RUN, *labels, checking=True)) == [(5, "copper", "26/28"), (5, "copper", "13/15")]
    assert drawn(read(*RUN, *labels)) == [(10, "copper", "13/15")]


def test_a_size_holds_through_a_valve_whose_own_thread_is_not_the_pipe_s():
    found = read(*RUN, block("LLAVE", (8, 0)), text('Ø3/4"', (7.76, 0.15)), text("Cu 13/15", (2, 0.05)))
    assert drawn(found) == [(8, "copper", "13/15"), (2, "copper", "13/15")]


def test_a_layer_may_name_the_material():
    pipes = line((0, 0), (4, 0), layer="GAS-ACERO"), line((4, 0), (10, 0), layer="GAS-COBRE")
    assert drawn(read(meter(), *pipes, boiler((10, 0)))) == [(4, "steel", None), (6, "copper", None)]


def test_a_size_that_gasbim_wrote_beats_an_older_label():
    earlier = (EarlierSize(DrawnPipe("Cu 20/22", size="20/22"), (5.0, 0.0, 0.0)),)
    assert drawn(read(*RUN, text("Cu 10/12", (2, 0.05)), earlier_sizes=earlier, checking=True)) == [
        (10, None, "20/22")
    ]


def part(kind, at, **data):
    return block(kind, at, 0, part=Part(Kind(kind), **data))


def test_a_model_s_runs_join_only_at_equal_vertices():
    parts = (
        part("meter", (0, 0)),
        part("appliance", (6, 0), power_kw=24),
        part("appliance", (2, 3), power_kw=7),
    )
    main = line((0, 0), (2, 0), (6, 0))
    assert len(reaches(read(*parts, main, line((2, 0), (2, 3)), joined=True))) == 2
    assert codes(read(*parts, main, line((2, 0.005), (2, 3)), joined=True)) == ["disconnected"]


def test_a_model_keeps_what_the_user_gave_and_its_legs_through_fittings_are_not_drawn_length():
    given = GivenPipe(length_m=9, material="steel", fittings=((Fitting.BEND, 2),), outdoors=True)
    runs = (
        line((0, 0), (3.9, 0), given=given),
        line((3.9, 0), (4, 0), (4, 0.1), in_fitting=True),
        line((4, 0.1), (4, 2), given=given),
    )
    found = read(part("meter", (0, 0)), *runs, part("appliance", (4, 2), power_kw=24), joined=True)
    (section,) = found.network.sections
    assert (section.length_m, section.material, section.fittings, section.outdoors) == (
        9,
        "steel",
        {Fitting.BEND: 2},
        True,
    )
    assert (found.drawn_length_m, found.pipe_length_m) == pytest.approx((5.8, 6))


def test_devices_at_one_point_of_a_model_follow_one_another():
    parts = part("meter", (0, 0)), part("supply", (0, 0)), part("regulator", (0, 0)), part("junction", (3, 0))
    found = read(*parts, line((0, 0), (3, 0), (6, 0)), part("appliance", (6, 0), power_kw=24), joined=True)
    assert kinds(found) == ["supply", "regulator", "meter", "junction", "appliance"]


def test_global_ids_that_differ_only_in_case_are_told_apart():
    ids = "2O2Fr$t4X7Zf8NOew3FLOa", "2O2Fr$t4X7Zf8NOew3FLOA"
    things = [block("Caldera", at, 0, refs=(ref,)) for at, ref in zip(((3, 0), (6, 0)), ids, strict=True)]
    items = part("meter", (0, 0)), line((0, 0), (3, 0), (6, 0)), *things
    assert reaches(read(*items, joined=True, rules=[rule(ids[1], Part(Kind.APPLIANCE, power_kw=9))])) == [
        (9, 6, 0)
    ]


def test_curves_drawn_in_a_host_are_joined_like_any_drawing():
    runs = line((0, 0, 1), (6, 0, 1)), line((2, 0.01, 1), (2, 3, 1))
    parts = (
        part("supply", (0, 0.02, 1)),
        part("valve", (4, 0.02, 1)),
        part("appliance", (6.1, 0, 1), power_kw=24),
        part("appliance", (2, 3, 1), power_kw=7),
    )
    found = read(*runs, *parts)
    assert (reaches(found, 0), kinds(found).count("valve")) == ([(7, 5, 0), (24, 6, 0)], 1)


def test_a_rule_that_rates_a_model_s_appliance_settles_its_unreadable_rating():
    load = part("appliance", (6, 0))
    items = part("meter", (0, 0)), line((0, 0), (6, 0)), load
    model = {"joined": True, "findings": (error("bad-value", say("x", "x"), refs=load.refs),)}
    assert codes(read(*items, **model)) == ["bad-value"]
    assert reaches(read(*items, **model, rules=[rule(load.refs, Part(power_kw=9))])) == [(9, 6, 0)]
