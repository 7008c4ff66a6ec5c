import math

import pytest

from gasbim.model.building import Room, RoomUse
from tests.topology.drawing import FLAT, block, boiler, codes, flat, hob, line, meter, reaches, read, text

ELL = meter(), line((0, 0), (4, 0), (4, 3)), boiler((4, 3))


@pytest.mark.parametrize(
    ("note", "rise_m"),
    [
        ("sube 1,20 m", 1.2),
        ("BAJA 0.80", -0.8),
        ("Sube 120 cm", 1.2),
        ("sobe 2m", 2),
        ("drop 4 ft", -1.22),
        ("Sube Ø22 1,50 m", 1.5),
        ("tubería baja 1,10 m", -1.1),
        ("baja h=0,90", -0.9),
        ("Baja 1,20 m a caldera", -1.2),
        ("PLANTA BAJA 1:50", 0),
        ("Baja presión 20 mbar", 0),
        ("Sube agua fría 2,00 m", 0),
    ],
)
def test_a_note_adds_a_vertical_leg_at_its_corner(note, rise_m):
    found = read(*ELL, text(note, (4.1, -0.2)))
    assert (reaches(found), codes(found)) == ([(24, round(7 + abs(rise_m), 2), rise_m)], [])
    (section,) = found.network.sections
    assert section.path_m[-1] == pytest.approx((4, 3, rise_m), abs=0.01)
    assert section.traces_m == (((0, 0, 0), (4, 0, 0), (4, 3, 0)),)


def test_a_leg_comes_after_the_meter_and_before_the_appliance():
    found = read(*ELL, text("sube 2 m", (0.1, 0.2)), text("baja 1,5 m", (4.2, 3)))
    assert found.network.sections[0].path_m == ((0, 0, 0), (0, 0, 2), (4, 0, 2), (4, 3, 2), (4, 3, 0.5))


def test_a_text_may_give_an_appliance_and_its_drop():
    found = read(*ELL[:2], text("Caldera 24 kW\nbaja 1,50 m", (4.1, 3.1)))
    assert reaches(found) == [(24, 8.5, -1.5)]


def test_a_leg_at_a_tee_counts_for_all_its_branches_and_is_reported():
    found = read(*flat(), text("sube 1 m", (2.05, 0.05)))
    assert (reaches(found), codes(found)) == ([(7, 6, 1), (24, 7, 1)], ["assumed-rise"])


@pytest.mark.parametrize("note", [text("sube", (4.1, 0)), text("sube 1 m", (5.5, -1))])
def test_a_note_that_cannot_be_used_is_reported(note):
    found = read(*ELL, note)
    assert (reaches(found), codes(found)) == ([(24, 7, 0)], ["unused-label"])


def building(titles, riser, origins=((0, 0), (20, 0), (40, 0)), title_at=(0, -5)):
    """The supply on the first plan, 3 m from the riser; and a flat, 1 m from it, on each of the others."""
    (x, y), *others = origins
    items = [block("ACOMETIDA", (x - 4, y)), line((x - 4, y), (x - 1, y))]
    for x, y in others:
        items += [line((x - 1, y), (x, y)), *flat(x, y)]
    for (x, y), title in zip(origins, titles, strict=True):
        items += riser(x - 1, y)
        for row, words in enumerate(title.split("|")):
            items.append(text(words, (x + title_at[0], y + title_at[1] - 0.5 * row), 0.3))
    return items


def tagged(x, y):
    return [block("MONTANTE", (x, y), 0.12), text("M1", (x + 0.1, y + 0.1))]


def stacked(*levels):
    return sorted((kw, round(4 + length + abs(z), 2), z) for z in levels for kw, length, _ in FLAT)


TITLES = "PLANTA BAJA NPT +0,00", "PLANTA 1 NPT +2,80", "PLANTA 2 NPT +5,70"


@pytest.mark.parametrize(
    "riser",
    [
        tagged,
        lambda x, y: [block("MONTANTE", (x, y), 0.12, ETIQUETA="M-01")],
        lambda x, y: [block("CIRCLE", (x, y), 0.15), text("M1", (x - 0.4, y + 0.1))],
        lambda x, y: [text("Montante 1", (x - 1.1, y + 0.1))],
        lambda x, y: [text("M1", (x - 0.3, y + 0.1))],
        lambda x, y: [*tagged(x, y), text("sube 2,80 m", (x - 1.2, y - 0.3))],
    ],
)
def test_plans_are_stacked_at_a_tagged_riser(riser):
    found = read(*building(TITLES, riser))
    assert (reaches(found), codes(found)) == (stacked(2.8, 5.7), [])
    assert [(s.name, s.level_m) for s in found.network.storeys] == [
        ("PLANTA BAJA", 0),
        ("PLANTA 1", 2.8),
        ("PLANTA 2", 5.7),
    ]
    assert {node.at_m for node in found.network.nodes.values() if node.kind == "meter"} == {
        (0, 0, 2.8),
        (0, 0, 5.7),
    }


@pytest.mark.parametrize(
    "origins", [((40, 0), (0, 0), (20, 0)), ((0, 0), (0, 10), (0, 20)), ((0, 0), (15, 0), (0, -10))]
)
@pytest.mark.parametrize("title_at", [(0, -6), (-8, 6), (9, -3)])
def test_the_plans_and_their_titles_may_be_laid_out_in_any_way(origins, title_at):
    assert reaches(read(*building(TITLES, tagged, origins, title_at))) == stacked(2.8, 5.7)


@pytest.mark.parametrize(
    ("titles", "levels", "warnings"),
    [
        (("PLANTA BAJA|N.P.T. ±0.00", "PLANTA PRIMERA|N.P.T. +3.10", "AZOTEA|N.P.T. +6.00"), (3.1, 6), []),
        (("Ground floor FFL +10.00", "Level 1 FFL +13.00", "Level 2 FFL +16.50"), (3, 6.5), []),
        (("PLANTA BAJA (+0,00)", "SÓTANO 1 (-3,00)", "PISO 1 - NPT +2,60"), (-3, 2.6), []),
        (("PRIMER PISO", "SEGUNDO PISO", "TERCER PISO"), (3, 6), ["assumed-level"]),
        (("Planta baja E 1:50", "Planta 1ª E 1:50", "Planta 2ª E 1:50"), (3, 6), ["assumed-level"]),
    ],
)
def test_titles_give_the_levels(titles, levels, warnings):
    found = read(*building(titles, tagged))
    assert (reaches(found), codes(found)) == (stacked(*levels), warnings)


def test_risers_with_no_tag_are_matched_by_their_place_with_a_warning():
    found = read(*building(TITLES, lambda x, y: [block("MONTANTE", (x, y), 0.12)]))
    assert (reaches(found), codes(found)) == (stacked(2.8, 5.7), ["assumed-riser"])


def test_two_risers_feed_their_own_flats():
    def second(x, y):
        return [block("MONTANTE", (x, y - 2), 0.12), text("M2", (x + 0.1, y - 1.9))]

    items = [*building(TITLES, tagged), line((-2, 0), (-2, -2), (-1, -2)), *second(-1, 0)]
    found = read(*items, *second(39, 0), line((39, -2), (42, -2)), hob((42, -2), "5 kW"))
    assert reaches(found) == [(5, 13.7, 5.7), *stacked(2.8, 5.7)]


def test_a_riser_that_only_passes_a_storey_is_no_open_end():
    items = building(TITLES[::2], tagged, ((0, 0), (40, 0)))
    found = read(*items, *tagged(19, 0), text(TITLES[1], (20, -5), 0.3))
    assert (reaches(found), codes(found)) == (stacked(5.7), [])


def test_notes_alone_may_lead_from_one_plan_to_the_next():
    ground = (
        meter(),
        line((0, 0), (4, 0)),
        text("Sube 2,70 m a planta alta", (4.1, 0.1)),
        text("PLANTA BAJA", (0, -4), 0.3),
    )
    upper = (
        line((24, 0), (24, 2)),
        boiler((24, 2)),
        text("Viene de planta baja", (24.1, -0.2)),
        text("PLANTA ALTA", (20, -4), 0.3),
    )
    assert reaches(read(*ground, *upper)) == [(24, 8.7, 2.7)]


def test_a_riser_with_a_wrong_tag_is_never_a_silent_loss():
    def mistagged(x, y):
        return [block("MONTANTE", (x, y), 0.12), text("M2" if x > 30 else "M1", (x + 0.1, y + 0.1))]

    found = read(*building(TITLES, mistagged))
    assert codes(found, "error") == ["disconnected"]
    assert "same tag" in str(next(f for f in found.findings if f.code == "disconnected").message)


def test_plans_with_no_titles_cannot_be_stacked():
    assert "disconnected" in codes(read(*building(("", "", ""), tagged)), "error")


@pytest.mark.parametrize(
    ("titles", "levels"),
    [
        (["PLANTAS 1 A 3 NPT +2,80"], (2.8, 5.6, 8.4)),
        (["PLANTAS PRIMERA Y SEGUNDA NPT +4,00", "PLANTA 3 NPT +9,20"], (4, 6.6, 9.2)),
        (["PLANTA TIPO, PISOS 1 AL 2", "PLANTA 3"], (3, 6, 9)),
    ],
)
def test_a_plan_for_several_storeys_is_repeated_up_the_riser(titles, levels):
    found = read(*building((TITLES[0], *titles), tagged, ((0, 0), (20, 0), (40, 0))[: len(titles) + 1]))
    assert reaches(found) == stacked(*levels)
    assert "typical-storey" in codes(found, "warning")
    assert [storey.level_m for storey in found.network.storeys] == pytest.approx((0, *levels))


def test_a_repeated_plan_keeps_its_vertical_legs():
    items = building((TITLES[0], "PLANTAS 1 A 2 NPT +2,80"), tagged, ((0, 0), (20, 0)))
    found = read(*items, text("baja 1 m", (26.2, 0)))
    assert reaches(found)[2:] == [(24, 13.8, 1.8), (24, 16.6, 4.6)]


@pytest.mark.parametrize("title", ["PLANTA TIPO NPT +2,80", "PLANTAS 1, 3 y 5 NPT +2,80"])
def test_a_typical_plan_that_cannot_be_stacked_stops_the_run(title):
    found = read(*building((TITLES[0], title), tagged, ((0, 0), (20, 0))))
    assert codes(found, "error") == ["typical-storey"]


def test_other_numbers_in_a_title_are_no_storeys():
    titles = TITLES[0], "PLANTA 1 PORTAL 2 NPT +2,80", "PLANTA 2 VIVIENDA TIPO A NPT +5,70"
    found = read(*building(titles, tagged))
    assert (reaches(found), codes(found)) == (stacked(2.8, 5.7), [])


@pytest.mark.parametrize(
    ("notes", "length_m", "rise_m", "warnings"),
    [
        ([text("sube a +2,40", (4.1, 0))], 9.4, 2.4, ["assumed-rise"]),
        ([text("sube 2 m", (0.1, 0.2)), text("baja a h=0,50", (4.1, 0))], 10.5, 0.5, ["assumed-rise"]),
        ([text("baja a +0,50", (4.1, 0))], 9, -2, ["assumed-rise"]),  # from the ceiling
        ([text("sube de +0,50 a +2,40", (4.1, 0))], 8.9, 1.9, []),
        ([text("sube 1,20 m y baja 0,80 m", (4.1, 0))], 9, 0.4, []),
        ([text("Baja 0'80 m", (4.1, 0))], 7.8, -0.8, []),
        ([block("SUBIDA", (4, 0), ALTURA="1,20")], 8.2, 1.2, []),
        ([block("MONTANTE", (4, 0)), text("sube 1,20 m", (4.1, 0.1))], 8.2, 1.2, []),
    ],
)
def test_other_ways_to_give_a_leg(notes, length_m, rise_m, warnings):
    found = read(*ELL, *notes)
    assert (reaches(found), codes(found)) == ([(24, length_m, rise_m)], warnings)


@pytest.mark.parametrize("note", ["sube a +2,00", "sube a +4,80"])
def test_a_level_is_from_its_own_floor_or_from_the_ground(note):
    items = building(TITLES[:2], tagged, ((0, 0), (20, 0)))
    assert reaches(read(*items, text(note, (26.2, 0))))[1] == (24, 14.8, 4.8)


def test_a_flat_symbol_at_the_foot_of_an_upright_pipe_is_at_its_top():
    found = read(meter(), line((0, 0), (4, 0), (4, 0, 1.5)), boiler((4, 0)))
    assert (reaches(found), codes(found)) == ([(24, 5.5, 1.5)], [])


def test_a_length_does_not_go_round_a_corner_that_a_symbol_hides():
    items = block("ACOMETIDA", (0, 0)), line((0, 0), (1.9, 0)), meter((2, 0)), line((2, 0.1), (2, 3))
    assert reaches(read(*items, boiler((2, 3)), text("L=3,00", (2.1, 1.5)))) == [(24, 5, 0)]


def test_rooms_move_with_their_plan():
    bedroom = Room("DORMITORIO", RoomUse.BEDROOM, ((41, 1), (44, 1), (44, 4), (41, 4)))
    (room,) = read(*building(TITLES, tagged), rooms=(bedroom,)).network.rooms
    assert (room.outline_m[0], room.floor_m) == ((1, 1), 5.7)


def test_a_riser_has_a_trace_on_each_plan():
    sections = read(*building(TITLES, tagged)).network.sections
    assert sections[0].traces_m == (((-4, 0, 0), (-1, 0, 0)), ((19, 0, 0),))


def go(point, angle_deg, drawn_m):
    angle = math.radians(angle_deg)
    return point[0] + drawn_m * math.cos(angle), point[1] + drawn_m * math.sin(angle)


def isometric(labels, aligned=False):
    """Up, along x to a tee, on and down to a boiler; and from the tee along y to a hob."""
    top = go((0, 0), 90, 1)
    tee = go(top, 30, 2)
    corner = go(tee, 30, 2)
    legs = [((0, 0), 90, 1), (top, 30, 2), (tee, 30, 2), (corner, 270, 1), (tee, 150, 2)]
    items = [line((0, 0), top, corner, go(corner, 270, 1)), line(tee, go(tee, 150, 2))]
    for (start, angle, drawn_m), label in zip(legs, labels, strict=True):
        turn = (angle + 90) % 180 - 90 if aligned else 0
        items += (
            [text(label, go(go(start, angle, drawn_m / 2), turn + 90 if aligned else 0, 0.08), angle=turn)]
            if label
            else []
        )
    return [*items, meter(), boiler(go(corner, 270, 1)), hob(go(tee, 150, 2))]


@pytest.mark.parametrize("aligned", [False, True])
@pytest.mark.parametrize("form", ["L={}", "L = {} m", "{} m", "{}", "Ø22 L={}", "Cu 20/22 - {}m"])
def test_an_isometric_sketch_is_unfolded_with_its_written_lengths(form, aligned):
    found = read(*isometric([form.format(n) for n in ("2,00", "7.5", "0,50", "1,20", "3,00")], aligned))
    assert (reaches(found), codes(found)) == ([(7, 12.5, 2), (24, 11.2, 0.8)], [])
    assert found.network.nodes["C"].at_m == pytest.approx((7.5, 3, 2))


def test_a_line_of_a_sketch_with_no_length_is_scaled_and_reported():
    found = read(*isometric(["L=2", "L=4", "L=4", "", "L=4"]))
    assert (reaches(found), codes(found)) == ([(7, 10, 2), (24, 12, 0)], ["assumed-length"])


def test_a_plan_turned_by_thirty_degrees_is_no_isometric():
    corner = go((0, 0), 30, 4)
    found = read(
        meter(),
        line((0, 0), corner, go(corner, 120, 3)),
        boiler(go(corner, 120, 3)),
        text("L=4,00", go((0, 0.1), 30, 2)),
    )
    assert (reaches(found), found.findings) == ([(24, 7, 0)], ())


@pytest.mark.parametrize(
    ("label", "length_m", "warnings"),
    [
        ("L=4,20", 7.2, []),
        ("L=7,50", 7.5, []),
        ("L=25 m", 25, ["written-length"]),
        ("L=420", 7.2, ["assumed-unit"]),
        ("h=2,40 m", 7, []),
        ("Altura 2,40 m", 7, []),
        ("12,50 m2", 7, []),
        ("3,10", 7, []),
    ],
)
def test_on_a_plan_a_written_length_beats_the_drawn_one(label, length_m, warnings):
    found = read(*ELL, text(label, (1.5, 0.1)))
    assert (reaches(found), codes(found)) == ([(24, length_m, 0)], warnings)


def test_a_length_that_could_be_a_leg_s_or_a_section_s_never_shortens_the_section():
    found = read(*ELL, text("L=5,60", (1.5, 0.1)))
    assert reaches(found) == [(24, 8.6, 0)]


def test_an_architect_s_measurement_beside_a_pipe_is_not_its_length():
    assert reaches(read(*ELL, text("1,20 m", (1.5, 0.2)))) == [(24, 7, 0)]


def test_plans_drawn_one_over_another_are_joined_at_their_riser_symbols():
    items = [block("ACOMETIDA", (-3, 0)), line((-3, 0), (0, 0)), block("MONTANTE", (0, 0))]
    for z in (3, 6):
        items += [block("MONTANTE", (0, 0, z)), line((0, 0, z), (4, 0, z)), boiler((4, 0, z))]
    found = read(*items)
    assert (reaches(found), codes(found)) == ([(24, 10, 3), (24, 13, 6)], ["assumed-rise"])


def test_a_tag_that_each_plan_gives_its_boiler_is_no_riser():
    items = building(TITLES, tagged)
    for x in (20, 40):
        items += [line((x + 4, 0), (x + 4, -1)), block("CIRCLE", (x + 4, -1)), text("C1", (x + 4.2, -1))]
    found = read(*items)
    assert (found.loops, codes(found)) == (0, ["open-end"])


def test_a_flat_whose_meter_is_on_a_mistagged_riser_is_no_separate_installation():
    items = *building(TITLES[:2], tagged, ((0, 0), (20, 0))), *flat(40), text(TITLES[2], (40, -5), 0.3)
    found = read(*items, block("MONTANTE", (40, 0), 0.12, ETIQUETA="M7"))
    assert codes(found, "error") == ["disconnected"]
