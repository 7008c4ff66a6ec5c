import math

import pytest

from gasbim.model.parts import Fitting
from gasbim.model.sketch import Candidate
from tests.topology.drawing import (
    FLAT,
    arc,
    block,
    boiler,
    codes,
    flat,
    hob,
    kinds,
    line,
    meter,
    reaches,
    read,
    text,
)

PARTS = meter(), boiler((6, 0)), hob((2, 3))
MAIN = line((0, 0), (6, 0))


def test_an_end_on_the_middle_of_a_run_is_a_tee_and_nodes_are_named_in_flow_order():
    found = read(*flat())
    assert [(s.name, s.length_m) for s in found.network.sections] == [("A-B", 2), ("B-C", 4), ("B-D", 3)]
    assert kinds(found) == ["meter", "junction", "appliance", "appliance"]
    assert (found.pieces, found.loops, found.findings) == (1, 0, ())


@pytest.mark.parametrize("miss", [0.04, 0.004, -0.004, -0.04])
def test_a_branch_that_falls_short_or_overshoots_joins_at_the_main(miss):
    found = read(*PARTS, MAIN, line((2, miss), (2, 3)))
    assert reaches(found) == FLAT
    assert (codes(found), codes(found, "info")) == ([], ["gap-closed"])


@pytest.mark.parametrize("miss", [0.12, -0.12])
def test_a_wider_miss_straight_ahead_is_closed_with_a_warning(miss):
    found = read(*PARTS, MAIN, line((2, miss), (2, 3)))
    assert (reaches(found), codes(found)) == (FLAT, ["gap-closed"])


def test_the_snap_setting_bounds_every_gap():
    assert codes(read(*PARTS, MAIN, line((2, 0.04), (2, 3)), snap=0.01)) == ["disconnected"]
    assert reaches(read(*PARTS, MAIN, line((2, 0.3), (2, 3)), snap=0.35)) == FLAT


def test_a_broken_branch_is_an_error_at_the_break():
    found = read(*PARTS, MAIN, line((2, 0.6), (2, 3)))
    (finding,) = found.findings
    assert (finding.code, finding.at_m, found.network) == ("disconnected", (2, 0.6, 0), None)
    assert "0.60 m" in str(finding.message)
    assert len(found.parts) == 3


@pytest.mark.parametrize("first", [-0.03, 0, 0.03])
@pytest.mark.parametrize("second", [-0.03, 0, 0.03])
def test_a_sloppy_corner_is_where_the_lines_would_meet(first, second):
    found = read(meter(), boiler((4, 2)), line((0, 0), (4 + first, 0)), line((4, second), (4, 2)))
    (section,) = found.network.sections
    assert section.length_m == pytest.approx(6)
    assert section.fittings == {Fitting.ELBOW_90: 1}


def test_three_loose_ends_make_one_tee():
    found = read(*PARTS, line((0, 0), (1.98, 0)), line((2.02, 0), (6, 0)), line((2, 0.02), (2, 3)))
    assert (reaches(found), found.loops, len(found.network.sections)) == (FLAT, 0, 3)


@pytest.mark.parametrize(
    "over",
    [
        [line((4, 1), (4, -2))],
        [line((4, 1), (4, 0), (4, -2))],
        [line((4, 1), (4, 0.1)), line((4, -0.1), (4, -2))],
        [line((4, 1), (4, 0.04)), line((4, -0.04), (4, -2))],
        [line((4, 1), (4, 0.1)), line(*arc((4, 0), 0.1, 90, -90)), line((4, -0.1), (4, -2))],
        [line((4, 1), (4, 0)), line((4, 0), (4, -2))],
    ],
    ids=["plain", "vertex", "break", "narrow break", "hop", "two lines"],
)
def test_a_run_that_crosses_another_does_not_join_it(over):
    found = read(meter(), boiler((6, 0)), hob((4, -2)), MAIN, line((2, 0), (2, 1), (4, 1)), *over)
    assert found.loops == 0
    assert reaches(found, 0) == [(7, 8, 0), (24, 6, 0)]


def test_two_branches_that_end_on_the_main_make_a_cross():
    found = read(*flat(), line((2, 0), (2, -1)), hob((2, -1), "5 kW"))
    assert reaches(found) == [(5, 3, 0), *FLAT]


def test_pipes_that_run_close_together_stay_apart():
    first = [line((0, 0), (3, 0), (3, -2)), text("Contador", (-1, -0.25)), boiler((3, -2))]
    second = [line((0, 0.04), (5, 0.04)), text("Contador", (-1, 0.15)), hob((5, 0.04))]
    found = read(*first, *second)
    assert (reaches(found), len(found.network.sources)) == ([(7, 5, 0), (24, 5, 0)], 2)


@pytest.mark.parametrize(
    "extra",
    [
        [line((6, 0), (0, 0))],
        [line((1, 0), (3, 0))],
        [line((0.5, 0.006), (5, 0.004))],
        [line((2, 3), (2, 0), (5, 0))],
        [line((4, 0), (4, 0))],
        [line((3.8, 0.06), (4, 0)), line((3.8, -0.06), (4, 0))],
        [line((3.8, 0.06), (4, 0), (3.8, -0.06))],
        [line((3.8, 0.06), (4, 0), (3.8, -0.06), (3.8, 0.06))],
        [line((3, 0.2), (4, 0.2)), line((3.8, 0.26), (4, 0.2), (3.8, 0.14))],
        [line((4, -0.08), (4, 0.08))],
        [block("FLECHA", (4, 0))],
    ],
    ids=["twice", "part", "beside", "retraced", "dot", "barbs", "vee", "triangle", "arrow", "tick", "block"],
)
def test_duplicates_and_arrows_are_not_pipes(extra):
    found = read(*flat(), *extra)
    assert (reaches(found), codes(found), len(found.network.sections)) == (FLAT, [], 3)


def test_lines_that_overlap_end_to_end_count_once():
    found = read(*PARTS, line((0, 0), (4, 0)), line((3, 0), (6, 0)), line((2, 0), (2, 3)))
    assert (reaches(found), found.drawn_length_m) == (FLAT, pytest.approx(9))


def test_lines_that_overlap_a_little_apart_count_once():
    found = read(*PARTS, line((0, 0), (4, 0)), line((3, 0.005), (6, 0.005)), line((2, 0), (2, 3)))
    assert (reaches(found, 1), found.loops, codes(found)) == (FLAT, 0, [])


def test_short_twin_branches_are_not_an_arrowhead():
    ends = (3.2, 0.2), (3.2, -0.2)
    found = read(
        meter(),
        line((0, 0), (3, 0)),
        line(ends[0], (3, 0), ends[1]),
        text("Horno 3 kW", (3.3, 0.2)),
        text("Encimera 7 kW", (3.3, -0.3)),
    )
    assert reaches(found) == [(3, 3.28, 0), (7, 3.28, 0)]


def test_lines_join_through_the_centre_of_a_symbol():
    found = read(
        meter(), line((0.1, 0), (2.9, 0)), block("LLAVE", (3, 0)), line((3, 0.1), (3, 1.9)), boiler((3, 2))
    )
    assert [s.length_m for s in found.network.sections] == pytest.approx([3, 2])
    assert (found.drawn_length_m, found.pipe_length_m) == pytest.approx((4.6, 5))


def test_a_block_of_unknown_meaning_passes_the_gas_between_two_lines():
    found = read(
        meter(),
        line((0, 0), (2.85, 0)),
        block("A$C12F", (3, 0), 0.3),
        line((3.15, 0), (6, 0)),
        boiler((6, 0)),
    )
    assert (reaches(found), kinds(found)) == ([(24, 6, 0)], ["meter", "appliance"])


@pytest.mark.parametrize(
    "sides",
    [
        [line((2.9, 0.05), (3.1, -0.05), (3.1, 0.05), (2.9, -0.05), (2.9, 0.05))],
        [line((3, 0), (2.9, 0.05), (2.9, -0.05), (3, 0)), line((3, 0), (3.1, 0.05), (3.1, -0.05), (3, 0))],
    ],
)
def test_an_exploded_valve_is_no_ring(sides):
    pipes = line((0, 0), (2.9, 0)), line((3.1, 0), (6, 0))
    found = read(meter(), boiler((6, 0)), *pipes, *sides, text("Llave de paso", (2.9, 0.2)))
    assert (reaches(found), found.loops, kinds(found)) == ([(24, 6, 0)], 0, ["meter", "valve", "appliance"])


def test_an_appliance_drawn_as_a_box_on_the_pipe_layer_takes_its_label():
    box = line((4, -0.3), (4.6, -0.3), (4.6, 0.3), (4, 0.3), (4, -0.3))
    found = read(meter(), line((0, 0), (4, 0)), box, text("Caldera 24 kW", (4.7, 0)))
    assert (reaches(found), found.loops, codes(found)) == ([(24, 4.3, 0)], 0, [])


def test_a_valve_beside_a_sloppy_tee_stays_on_its_own_branch():
    found = read(*PARTS, MAIN, line((2, 0.02), (2, 3)), block("LLAVE", (2.13, 0)))
    assert reaches(found) == FLAT
    assert kinds(found) == ["meter", "junction", "valve", "appliance", "appliance"]


def test_a_line_that_runs_through_its_appliance_ends_at_the_centre():
    found = read(meter(), line((-0.1, 0), (6.1, 0)), boiler((6, 0)))
    assert (reaches(found), codes(found), len(found.network.sections)) == ([(24, 6, 0)], [], 1)


def test_an_appliance_in_the_middle_of_a_run_passes_the_gas_on():
    found = read(meter(), MAIN, hob((2, 0)), boiler((6, 0)))
    assert [s.name for s in found.network.sections] == ["A-B", "B-C"]
    assert reaches(found) == [(7, 2, 0), (24, 6, 0)]


def test_flat_symbols_reach_pipes_at_true_height():
    pipes = line((0, 0, 0.5), (0, 0, 2.4), (6, 0, 2.4), (6, 0, 1.4)), line((2, 0, 2.4), (2, 3, 2.4))
    assert reaches(read(*PARTS, *pipes)) == [(7, 6.9, 1.9), (24, 8.9, 0.9)]


def test_storeys_at_true_height_do_not_take_each_other_s_symbols():
    items = [text("Acometida", (0.1, 0.1, 0)), line((0, 0, 0), (0, 0, 6))]
    for z, power in ((3, "20 kW"), (6, "30 kW")):
        items += [line((0, 0, z), (3.9, 0, z)), block("CALDERA", (4, 0, z)), text(power, (4.2, 0, z))]
    assert reaches(read(*items)) == [(20, 7, 3), (30, 10, 6)]


@pytest.mark.parametrize("slip", [0, 0.02])
def test_a_ring_is_kept_and_each_of_its_sections_has_its_own_pair_of_nodes(slip):
    ring = line((2, 0), (6, 0), (6, 4), (2, 4), (2, slip))
    found = read(meter(), line((0, 0), (2, 0)), ring, line((6, 2), (8, 2)), boiler((8, 2)))
    sections = found.network.sections
    assert (found.loops, sum(s.length_m for s in sections)) == (1, pytest.approx(20))
    assert len({frozenset((s.start, s.end)) for s in sections}) == len(sections) == len(found.network.nodes)


def test_fittings_are_counted_from_the_shape():
    main = line((0, 0), (4, 0), (5, 1), (5, 3), *arc((5.5, 3), 0.5, 180, 90), (8, 3.5))
    found = read(
        meter(),
        main,
        boiler((8, 3.5)),
        line((2, 0), (2, -1), (3, -1)),
        block("VALVULA DE GLOBO", (2.5, -1)),
        hob((3, -1)),
    )
    assert [dict(s.fittings) for s in found.network.sections] == [
        {},
        {Fitting.TEE_THROUGH: 1, Fitting.ELBOW_45: 2, Fitting.BEND: 1},
        {Fitting.TEE_BRANCH: 1, Fitting.ELBOW_90: 1, Fitting.GLOBE_VALVE: 1},
        {},
    ]
    assert found.network.sections[1].length_m == pytest.approx(6.5 + math.sqrt(2) + math.pi / 4, abs=0.002)


def test_a_very_deep_chain_needs_no_recursion():
    zigzag = line(*((step, step % 2) for step in range(3001)))
    assert reaches(read(meter(), zigzag, boiler((3000, 0))), 0) == [(24, round(3000 * math.sqrt(2)), 0)]


def test_a_drawing_with_no_pipes_says_so():
    assert codes(read(text("COCINA", (1, 1)), line((0, 0), (math.nan, 0)))) == ["no-pipes"]


def test_two_ends_that_meet_a_hair_from_the_main_join_it():
    branches = line((2, 0.004), (2, 3)), line((2, 0.004), (2, -1)), hob((2, -1), "5 kW")
    assert reaches(read(*PARTS, MAIN, *branches), 1) == [(5, 3, 0), *FLAT]


def test_lines_that_stop_well_short_of_a_valve_join_through_it_with_a_warning():
    found = read(
        meter(), line((0, 0), (2.8, 0)), block("LLAVE", (3, 0)), line((3.2, 0), (6, 0)), boiler((6, 0))
    )
    assert (reaches(found), kinds(found)[1], codes(found)) == ([(24, 6, 0)], "valve", ["gap-closed"])


def test_a_meter_s_two_stubs_may_be_on_one_side():
    pipes = line((0, 0), (2.95, 0), (2.95, 0.3)), line((3.05, 0.3), (3.05, 0), (6, 0))
    found = read(block("ACOMETIDA", (0, 0)), *pipes, block("CONTADOR", (3, 0.45), 0.3), boiler((6, 0)))
    assert (kinds(found), codes(found)) == (["supply", "meter", "appliance"], [])


@pytest.mark.parametrize("words", ["GAS", "Cu 20/22"])
def test_a_line_goes_on_through_a_text_written_in_it(words):
    pipes = line((0, 0), (3, 0)), line((3.2 + 0.1 * len(words), 0), (6, 0))
    found = read(meter(), *pipes, text(words, (3.1, -0.06)), boiler((6, 0)))
    assert (reaches(found), codes(found)) == ([(24, 6, 0)], [])


def test_lines_at_different_heights_that_meet_in_plan_get_their_vertical():
    found = read(meter(), MAIN, boiler((6, 0)), line((2, 0, 2), (2, 3, 2)), hob((2, 3, 2)))
    assert (reaches(found), codes(found)) == ([(7, 7, 2), (24, 6, 0)], ["assumed-rise"])


def test_furniture_over_the_ends_neither_joins_nor_lengthens_them():
    pipes = MAIN, line((5, 0), (5, 1)), line((6, 0), (6, 1))
    found = read(
        meter(),
        *pipes,
        block("B12", (5.5, 1.75), 1.5),
        text("Horno 3 kW", (3.9, 1)),
        text("Encimera 7 kW", (6.1, 1)),
    )
    assert (reaches(found), found.loops) == ([(3, 6, 0), (7, 7, 0)], 0)


def test_a_line_drawn_again_a_little_askew_makes_no_ring():
    found = read(*flat(), line((2, 0), (2.015, 3)))
    assert (reaches(found, 1), found.loops) == (FLAT, 0)


def test_with_no_pipes_the_likeliest_layers_are_named():
    (finding,) = read(candidates=(Candidate("TUB", 12.0, False), Candidate("MUROS", 80.0, False))).findings
    assert "Layers with lines: TUB, MUROS" in str(finding.message)
