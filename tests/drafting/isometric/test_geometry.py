"""Axes, viewpoint, breaks, triangles, stretching and rings."""

import math
from itertools import combinations

import pytest
import shapely

from gasbim.drafting.isometric.as_drawn import drawn_skeleton
from gasbim.drafting.isometric.bodies import Bodies
from gasbim.drafting.isometric.fit_to_paper import best_layouts
from gasbim.drafting.isometric.posture import Posture
from gasbim.drafting.isometric.splitting import split
from gasbim.drafting.isometric.stretching import Stretcher
from gasbim.drafting.isometric.subject import Subject
from gasbim.formats.font import text_width
from tests.drafting.isometric.buildings import VALVE, Builder, appliance, arc, tangle, undrawn
from tests.drafting.isometric.drawing import bearing_deg, designed, drawn, length_mm, pieces_of, sheet_of
from tests.drafting.isometric.measures import lines, pipes, symbols, words


def one_run(*steps):
    builder = Builder()
    builder.run("A", *steps, part=appliance())
    return builder


def north_deg(sheet):
    tip, _, notch = lines(sheet, "NORTH")[0].points
    return round(math.degrees(math.atan2(tip[1] - notch[1], tip[0] - notch[0]))) % 360


def test_the_axes_are_at_30_degrees_and_north_lies_along_y():
    sheet = sheet_of(one_run((3, 0, 0), (0, 0, 2), (0, 4, 0)))
    assert [bearing_deg(pipe) for pipe in pipes(sheet)] == [30, 90, 150]
    assert north_deg(sheet) == 150


def test_north_follows_the_setting():
    assert north_deg(sheet_of(one_run((3, 0, 0), (0, 4, 0)), north_deg=90)) == 30


def test_a_building_at_an_angle_is_squared_and_its_north_is_not():
    sheet = sheet_of(one_run((4, 3, 0), (-1.5, 2, 0)))
    assert [bearing_deg(pipe) for pipe in pipes(sheet)] == [30, 150]
    # North is 0.6 along the first leg and 0.8 along the second.
    assert north_deg(sheet) == round(math.degrees(math.atan2(1.4 / 2, -0.2 * math.sqrt(3) / 2)))


def test_short_legs_are_stretched_and_long_ones_shortened():
    builder = Builder()
    builder.run(builder.run("A", (30, 0, 0), part=VALVE), (0, 0.05, 0), part=appliance())
    sheet = sheet_of(builder)
    long_mm, short_mm = (sum(map(length_mm, pieces_of(sheet, n))) for n in (0, 1))
    assert 12 < short_mm < long_mm < 4 * short_mm
    assert {"30,00 m", "0,05 m"} <= set(words(sheet, "LABELS"))


def test_true_scale_can_be_measured():
    sheet = sheet_of(one_run((1, 0, 0), (0, 0, 2), (0, 3, 0), (0, 0, 1)), true_scale=True)
    (scale,) = (int(text.split()[0][2:]) for text in words(sheet, "TITLE") if text.startswith("1:"))
    assert [length_mm(pipe) * scale for pipe in pipes(sheet)[1:3]] == pytest.approx([2000, 3000])


def test_each_leg_of_a_bent_section_has_its_own_length():
    sheet = sheet_of(one_run((3, 0, 0), (0, 0, 1.25), (0, 0.5, 0)))
    assert "4,75 m (3,00)" in words(sheet, "LABELS")
    assert words(sheet, "LEG-LENGTHS") == ["(1,25)", "(0,50)"]


def test_a_skewed_run_shows_its_offset_triangle():
    sheet = sheet_of(one_run((9, 0, 0), (3, 0, 4), (8, 0, 0)))
    start, corner, end = max(lines(sheet, "OFFSETS"), key=lambda line: len(line.points)).points
    assert (start, end) == pipes(sheet)[1].points
    upright, level = sorted([(start, corner), (corner, end)], key=lambda side: abs(side[0][0] - side[1][0]))
    assert upright[0][0] == pytest.approx(upright[1][0])
    assert math.dist(*upright) / math.dist(*level) == pytest.approx(4 / 3)
    assert {"(3,00)", "(4,00)", "(5,00)"} <= set(words(sheet, "LEG-LENGTHS"))


def test_a_curve_stays_a_curve():
    sheet = sheet_of(one_run((5, 0, 0), *arc(2), (0, 5, 0)))
    assert [len(pipe.points) for pipe in pipes(sheet)] == [2, 9, 2]
    assert not lines(sheet, "OFFSETS")


@pytest.mark.parametrize("step_m", [0.2, -0.2])
def test_the_lower_of_two_crossing_runs_is_broken(step_m):
    builder = Builder()
    corner = builder.run("A", (10, 0, 0), (0, 5, 0), (-5, 0, 0), (0, 0, step_m), part=VALVE)
    builder.run(corner, (0, -10, 0), part=appliance())
    sheet = sheet_of(builder, true_scale=True)
    assert [len(pieces_of(sheet, n)) for n in (0, 1)] == ([5, 1] if step_m > 0 else [4, 2])
    assert not any(
        a.crosses(b) for a, b in combinations([shapely.LineString(p.points) for p in pipes(sheet)], 2)
    )


def test_a_viewpoint_without_a_crossing_is_found():
    # From the first viewpoint the riser, at x - y = 2, stands in front of the first run.
    sheet = sheet_of(one_run((10, 0, 0), (0, -3, 0), (-11, 0, 0), (0, 0, 6)), true_scale=True)
    assert len(pipes(sheet)) == 4
    assert north_deg(sheet) != 150


@pytest.mark.parametrize("seed", [0, 3, 6])
def test_no_viewpoint_that_hides_as_little_has_fewer_crossings(seed):
    subject = Subject(designed(tangle(seed, 10)), text_width)
    skeleton = drawn_skeleton(subject, split(subject)[0])
    postures = [Posture(skeleton, view) for view in range(4)]
    ranks = [Stretcher(p, p.wanted_mm(), Bodies(p)).relaxed().rank[:2] for p in postures]
    assert best_layouts(skeleton)[0].rank[:2] == min(ranks)


def test_pipes_that_leave_a_node_the_same_way_are_spread_out():
    builder = Builder()
    tee = builder.run("A", (2, 0, 0))
    for length_m in (1, 3):
        builder.run(tee, (0, length_m, 0), part=appliance())
    sheet = sheet_of(builder)
    first, second = (shapely.MultiLineString([p.points for p in pieces_of(sheet, n)]) for n in (1, 2))
    assert first.distance(second) > 5
    assert len(lines(sheet, "MANIFOLD")) == 1


@pytest.mark.parametrize("form", [lambda network: network, undrawn])
def test_a_ring_closes_along_the_axes(form):
    builder, size = Builder(), {"size": "20/22"}
    first = builder.run("A", (2, 0, 0), **size)
    second = builder.run(first, (20, 0, 0), **size)
    third = builder.run(second, (0, 0.3, 0), **size)
    builder.run(second, (1, 0, 0), part=appliance(), **size)
    builder.run(third, (0, 1, 0), part=appliance(), **size)
    builder.run(first, (0, 0.3, 0), (20, 0, 0), name=third, **size)
    (sheet,) = drawn(designed(form(builder.network())))
    assert {bearing_deg(pipe) % 60 for pipe in pipes(sheet)} == {30}
    parts = [shapely.LineString(pipe.points).buffer(0.1) for pipe in pipes(sheet)]
    parts += [shapely.Point(symbol.at).buffer(1.6) for symbol in symbols(sheet)]
    assert sum(len(part.interiors) for part in shapely.get_parts(shapely.union_all(parts))) == 1


def test_a_schematic_climbs_where_the_section_does_and_has_no_north():
    builder = Builder()
    builder.run(builder.run("A", (4, 0, 0), part=VALVE), (0, 0, 6), part=appliance())
    (sheet,) = drawn(designed(undrawn(builder.network())))
    assert bearing_deg(pieces_of(sheet, 1)[-1]) == 90
    assert words(sheet, "LEVELS") == ["+6,00"]
    assert not lines(sheet, "NORTH")


def test_a_section_that_winds_past_any_paper_is_drawn_straight():
    sheet = sheet_of(one_run(*[(1, 0, 0), (0, 1, 0)] * 300))
    assert len(pipes(sheet)) == 1
    assert any("esquemático" in text for text in words(sheet))


def test_a_pipe_leaves_a_valve_on_a_corner_by_its_outlet():
    builder = Builder()
    builder.run(builder.run("A", (2, 0, 0), part=VALVE), (0, 0, -1), part=appliance())
    sheet = sheet_of(builder)
    (valve,) = (symbol for symbol in symbols(sheet) if symbol.symbol == "valve")
    assert pieces_of(sheet, 1)[0].points[0] == pytest.approx(valve.place((2.2, 0)))
    assert [bearing_deg(pipe) for pipe in pieces_of(sheet, 1)] == [30, 270]
