import pytest

from gasbim.model.parts import ApplianceType, Kind, Part
from tests.topology.drawing import (
    FLAT,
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
    rule,
    text,
)

PIPE = meter(), line((0, 0), (6, 0))
BRANCH = *PIPE, boiler((6, 0)), line((2, 0), (2, 3))


def last(found):
    return list(found.network.nodes.values())[-1].part


@pytest.mark.parametrize(
    ("label", "type_", "power_kw"),
    [
        ("Calefón 20.000 kcal/h", "water_heater", 23.26),
        ("Calefón 20.000 Cal/h", "water_heater", 23.26),
        ("Fogão 9 kW", "cooker", 9),
        ("Furnace 80,000 Btu/h", "space_heater", 23.45),
        ("CALDERA\nPot. 24 kW", "boiler", 24),
        ("Cocina 11,6 kW", "cooker", 11.6),
        ("Llave de caldera 24 kW", "boiler", 24),
        ("Wok 15 kW", "other", 15),
        ("Caldera mural estanca de condensación para calefacción y agua caliente 24/28 kW", "boiler", 28),
    ],
)
def test_a_text_at_a_pipe_s_end_is_its_appliance(label, type_, power_kw):
    part = last(read(*PIPE, text(label, (6.2, 0.1))))
    assert (part.type, part.power_kw) == (type_, pytest.approx(power_kw, abs=0.01))


@pytest.mark.parametrize("at", [(6.1, 0), (4.6, 0.15), (5.4, -0.4), (6.7, 0.5)])
def test_the_text_may_be_on_any_side(at):
    found = read(*PIPE, text("Caldera 24 kW", at))
    assert (reaches(found), codes(found)) == ([(24, 6, 0)], [])


def test_a_leader_carries_a_text_from_afar():
    assert reaches(read(*PIPE, text("Caldera 24 kW", (9, 4), tip=(6, 0.05)))) == [(24, 6, 0)]


def test_a_rating_on_a_line_of_its_own_belongs_to_the_name_above():
    found = read(*BRANCH, text("Cocina", (2.2, 3.1)), text("7 kW", (2.2, 2.9)))
    assert (reaches(found), codes(found), last(found).type) == (FLAT, [], "cooker")


def test_crowded_labels_each_find_their_own_end():
    items = [*PIPE, text("Tapón", (6.1, 0))]
    for step in range(4):
        x = 1 + 0.5 * step
        items += [
            line((x, 0), (x, 1 + 0.2 * step)),
            text(f"Freidora {step + 10} kW", (x + 0.05, 1.05 + 0.2 * step)),
        ]
    assert reaches(read(*items)) == [(10, 2, 0), (11, 2.7, 0), (12, 3.4, 0), (13, 4.1, 0)]


@pytest.mark.parametrize(
    ("label", "powers"),
    [
        ("Encimera 7 kW + horno 3 kW", [3, 7]),
        ("Encimera 7 kW y horno 3 kW", [3, 7]),
        ("Encimera 7 kW\nHorno 3 kW", [3, 7]),
        ("Encimera 7 kW Horno 3 kW", [3, 7]),
        ("Cocina 7 kW + 3 kW", [3, 7]),
        ("2 calderas de 24 kW", [24, 24]),
        ("Calderas 3x24 kW", [24, 24, 24]),
        ("2 x Freidora 15 kW", [15, 15]),
        ("Freidora 15 kW (x2)", [15, 15]),
        ("Cocina 4 fuegos 9 kW", [9]),
        ("Cocina con horno 11 kW", [11]),
        ("4 fuegos 9 kW", [9]),
        ("Caldera 2 24 kW", [24]),
    ],
)
def test_one_text_may_name_several_appliances(label, powers):
    assert reaches(read(*PIPE, text(label, (6.1, 0)))) == [(power, 6, 0) for power in powers]


def test_two_texts_at_one_end_are_two_appliances():
    found = read(*PIPE, text("Encimera 7 kW", (6.1, 0.05)), text("Horno 3 kW", (6.1, -0.2)))
    assert reaches(found) == [(3, 6, 0), (7, 6, 0)]


def test_a_label_beside_a_rated_symbol_is_not_a_second_appliance():
    found = read(
        *flat(),
        text("Caldera 24 kW", (6.2, 0.1)),
        text("CALDERA", (6.2, -0.3)),
        text("Contador G4", (0.1, 0.2)),
    )
    assert (reaches(found), codes(found), kinds(found).count("meter")) == (FLAT, [], 1)


def test_of_two_ratings_the_greater_is_taken():
    found = read(*flat(), text("Caldera 30 kW", (6.2, 0.1)), text("Encimera 5 kW", (2.2, 3)))
    assert (reaches(found), codes(found)) == ([(7, 5, 0), (30, 6, 0)], ["rating-conflict"])


def test_a_room_called_cocina_is_no_cooker():
    found = read(
        *flat(),
        text("COCINA", (4, 0.2), 0.2),
        text("COCINA", (6.2, 0.2), 0.2),
        text("SALA DE CALDERAS", (3, 0.3)),
    )
    assert (reaches(found), found.findings) == (FLAT, ())


def test_cocina_at_an_end_that_has_nothing_else_is_a_cooker_and_is_reported():
    found = read(*BRANCH, text("Cocina", (2.1, 3.1)))
    assert (last(found).type, codes(found)) == ("cooker", ["assumed-part"])


def test_a_stove_that_no_pipe_reaches_is_a_hint():
    found = read(*flat(), block("COCINA_4_FUEGOS", (4, 5), 0.6))
    assert (reaches(found), codes(found), codes(found, "info")) == (FLAT, [], ["not-reached"])


@pytest.mark.parametrize(
    "load", [boiler((9, 9)), text("Caldera 24 kW", (9, 9)), block("X1", (9, 9), layer="GAS", POT="9 kW")]
)
def test_a_rated_load_that_no_pipe_reaches_is_an_error(load):
    found = read(*flat(), load)
    assert (codes(found), found.network, len(found.parts)) == (["disconnected"], None, 4)
    assert reaches(read(*flat(), load, rules=[rule(load.refs, Part(), ignore=True)])) == FLAT


def test_what_burns_no_gas_is_no_load():
    others = (
        text("Horno eléctrico 3 kW", (4, 0.2)),
        block("LUMINARIA", (4, 0), POTENCIA="60 W"),
        block("CONTADOR", (3, 0), layer="AGUA"),
    )
    found = read(*flat(), *others)
    assert (reaches(found), kinds(found).count("meter"), found.findings) == (FLAT, 1, ())


def test_the_architect_s_stove_is_reached_at_its_edge_and_rated_by_a_text():
    found = read(*BRANCH, block("COCINA", (1.7, 3), 0.6, corner=True), text("7 kW", (2.4, 3.3)))
    assert reaches(found) == [(7, 5.3, 0), (24, 6, 0)]


def test_the_architect_s_stove_under_the_installer_s_symbol_is_one_appliance():
    found = read(*flat(), block("COCINA_4F", (2, 3.1), 0.6))
    assert (reaches(found), found.findings) == (FLAT, ())


def test_a_pipe_that_stops_at_its_valve_just_short_of_the_stove_feeds_it():
    found = read(*BRANCH, block("LLAVE", (2, 3), 0.1), block("ENCIMERA", (2, 3.5), 0.6, POTENCIA="7 kW"))
    assert (reaches(found), codes(found)) == ([(7, 5.5, 0), (24, 6, 0)], ["gap-closed"])


@pytest.mark.parametrize(
    ("attributes", "power_kw", "warnings"),
    [
        ({"POTENCIA_KW": "24"}, 24, []),
        ({"KCAL_H": "20.000"}, 23.3, []),
        ({"POTENCIA": "24,5"}, 24.5, ["assumed-unit"]),
        ({"POTENCIA": "20.000"}, 23.3, ["assumed-unit"]),
        ({"UTIL": "22 kW", "NOMINAL": "24 kW", "MODELO": "500"}, 24, []),
    ],
)
def test_attributes_rate_a_symbol(attributes, power_kw, warnings):
    found = read(*PIPE, block("APARATO", (6, 0), TIPO="Caldera", **attributes))
    assert (reaches(found), codes(found), last(found).type) == ([(power_kw, 6, 0)], warnings, "boiler")


@pytest.mark.parametrize("load", [text("Caldera 24.5.1 kW", (6.1, 0)), boiler((6, 0), "24.5.1 kW")])
def test_an_unclear_rating_is_an_error(load):
    assert codes(read(*PIPE, load)) == ["bad-value"]


def test_a_rating_that_cannot_be_read_is_reported():
    assert codes(read(*PIPE, boiler((6, 0), "24 kv"))) == ["unused-label"]


def test_devices_may_be_texts_along_the_run():
    labels = (
        text("Acometida", (-1, 0.1)),
        text("Regulador 22 mbar", (2, 0.1)),
        text("Medidor", (5, 0.1)),
        text("Llave", (8, 0.1)),
    )
    found = read(line((0, 0), (12, 0)), *labels, boiler((12, 0)))
    assert kinds(found) == ["supply", "regulator", "meter", "valve", "appliance"]
    assert found.network.nodes["B"].part.outlet_mbar == 22


def test_a_regulator_and_a_meter_in_one_label_come_in_that_order():
    found = read(line((0, 0), (6, 0)), text("Contador y regulador", (-2, 0.1)), boiler((6, 0)))
    assert (kinds(found), found.network.sections[0].length_m) == (["regulator", "meter", "appliance"], 0)


def test_lines_join_through_a_device_that_is_only_a_text_between_them():
    found = read(
        text("Acometida", (-1, 0.1)),
        line((0, 0), (3, 0)),
        text("Contador", (3.02, -0.05), 0.08),
        line((3.6, 0), (6, 0)),
        boiler((6, 0)),
    )
    assert (reaches(found), kinds(found)) == ([(24, 6, 0)], ["supply", "meter", "appliance"])


def test_a_text_beside_the_middle_of_a_run_is_an_appliance_on_it():
    found = read(*flat(), text("Secadora 5 kW", (4, 0.1)))
    assert ([power for power, *_ in reaches(found)], codes(found)) == ([5, 7, 24], ["assumed-connection"])


def test_a_section_s_flow_written_along_it_is_no_load():
    found = read(
        *flat(),
        text("2,8 m3/h", (0.6, 0.1)),
        text("Ø22 31 kW", (0.6, -0.2)),
        text("Potencia total 31 kW", (3, 1)),
    )
    assert (reaches(found), codes(found)) == (FLAT, [])


@pytest.mark.parametrize(
    ("end", "warnings"),
    [([], ["open-end"]), ([text("Tapón", (2.1, 3))], []), ([block("B7", (2, 3))], ["open-end"])],
)
def test_a_branch_with_no_load_is_reported_unless_it_is_capped(end, warnings):
    assert codes(read(*BRANCH, *end)) == warnings


@pytest.mark.parametrize("end", [block("B7", (2, 3)), text("Mesa térmica 12 kW", (2.1, 3.1))])
def test_a_pipe_that_ends_at_a_probable_load_stops_the_run_unless_it_is_capped(end):
    found = read(*BRANCH, end)
    assert (found.network, codes(found, "error")) == (None, ["open-end"])
    assert reaches(read(*BRANCH, end, text("Tapón", (2.1, 2.8)))) == FLAT[1:]


def test_a_dot_at_a_pipes_end_is_no_load():
    assert codes(read(*BRANCH, block("B7", (2, 3), 0.05)), "warning") == ["open-end"]


def test_a_meter_that_starts_the_network_is_reported():
    (finding,) = read(*flat(), whole=True).findings
    assert (finding.code, finding.at_m) == ("assumed-supply", (0, 0, 0))


def test_no_node_is_named_like_a_pipe_or_a_riser():
    branches = [item for x in range(1, 9) for item in (line((x, 0), (x, 2)), hob((x, 2)))]
    assert "".join(read(meter(), line((0, 0), (8, 0)), *branches).network.nodes) == "ABCDEFGHJKLMNPQR"


def test_a_label_prefers_a_free_end_to_an_arrowhead_on_the_run():
    arrow = line((2, 2.6), (1.95, 2.45), (2.05, 2.45), (2, 2.6))
    assert reaches(read(*BRANCH, arrow, text("Encimera 7 kW", (2.1, 2.6)))) == FLAT


def test_a_rooms_name_beside_an_arrowhead_or_a_valve_is_no_cooker():
    found = read(*flat(), block("B7", (4, 0)), text("COCINA", (4.1, 0.1)))
    assert (reaches(found), codes(found)) == (FLAT, [])


def test_a_labelled_block_in_the_middle_of_a_run_is_fed_at_its_centre():
    found = read(*flat(), block("B7", (4, 0), 0.5), text("Horno 3 kW", (4.4, 0.4)))
    assert (reaches(found), codes(found)) == ([(3, 4, 0), *FLAT], [])


def test_a_meters_label_at_a_corner_leaves_the_end_beyond_it_alone():
    found = read(line((0, -1.3), (0, 0), (4, 0)), boiler((4, 0)), text("Medidor", (-1.6, 0), 0.25))
    assert [node.at_m for node in found.network.nodes.values() if node.kind == "meter"] == [(0, 0, 0)]


def test_a_bare_rating_beside_an_unknown_block_in_a_run_is_counted_and_reported():
    found = read(*flat(), block("B7", (4, 0)), text("3 kW", (4.15, 0.15)))
    assert (reaches(found), codes(found)) == ([(3, 4, 0), *FLAT], ["assumed-part"])


def test_a_label_of_two_texts_is_as_near_as_its_nearer_line():
    found = read(*flat(), text("Horno", (4, 0.38)), text("3 kW", (4, 0.2)))
    assert reaches(found) == [(3, 4, 0), *FLAT]


def test_a_leader_of_plain_lines_is_no_pipe_and_brings_its_text():
    leader, label = [(2, 3, 0), (3.2, 4.2, 0), (3.5, 4.2, 0)], text("Encimera 7 kW", (3.55, 4.15))
    assert reaches(read(*BRANCH, label, line(*leader))) == FLAT
    assert reaches(read(*BRANCH, label, linework_m=(tuple(leader),))) == FLAT


def test_a_leader_to_a_remark_is_no_branch():
    found = read(*flat(), line((4, 0), (4.6, 0.6)), text("Ver plano de fachada", (4.65, 0.6)))
    assert (found.pipe_length_m, codes(found)) == (9, [])


def test_a_dash_parts_two_appliances():
    found = read(*BRANCH, text("Horno 3 kW - Encimera 7 kW", (2.1, 3.1)))
    assert reaches(found) == [(3, 5, 0), *FLAT]


def test_an_unknown_symbol_at_an_end_is_listed_and_a_rule_describes_it():
    symbol = block("B7", (2, 3))
    found = read(*BRANCH, symbol)
    assert found.matches[found.parts[-1].name] == ("B7", *symbol.refs)
    assert reaches(read(*BRANCH, symbol, rules=[rule("b?", Part(Kind.APPLIANCE, power_kw=7))])) == FLAT


def test_the_last_rule_wins_and_beats_the_drawing():
    items = flat()
    rules = [rule("CALDERA", Part(power_kw=30, efficiency=0.9)), rule(items[3].refs, Part(power_kw=35))]
    part = read(*items, rules=rules).network.nodes["C"].part
    assert (part.type, part.power_kw, part.efficiency) == (ApplianceType.BOILER, 35, 0.9)


def test_a_rule_matches_a_nearby_label():
    rules = [rule("Q1", Part(Kind.APPLIANCE, power_kw=7))]
    assert reaches(read(*BRANCH, text("Q1", (2.1, 3.1)), rules=rules)) == FLAT
    assert reaches(read(*BRANCH, block("APARATO", (2, 3)), text("Q1", (2.2, 3.1)), rules=rules)) == FLAT
    assert (
        reaches(
            read(
                *BRANCH,
                block("APARATO", (2, 3)),
                text("Q1", (2.2, 3.1)),
                rules=[rule("Q1", Part(power_kw=7))],
            )
        )
        == FLAT
    )


def test_a_handle_does_not_match_a_text_that_reads_the_same():
    items = *BRANCH, block("APARATO", (2, 3), refs=("247",)), text("247", (20, 20))
    assert reaches(read(*items, rules=[rule("247", Part(Kind.APPLIANCE, power_kw=7))])) == FLAT


def test_a_rule_that_matches_nothing_is_reported():
    found = read(*flat(), rules=[rule(["ENCIMERA", "CALDERRA"], Part(power_kw=7))])
    assert codes(found) == ["unused-rule"]
    assert "Did you mean 'CALDERA'" in str(found.findings[0].message)


def test_an_estufa_cooks_in_mexico_and_heats_in_spain():
    items = *PIPE, text("Estufa 9 kW", (6.1, 0))
    assert [last(read(*items, code=code)).type for code in ("mx", "es")] == ["cooker", "space_heater"]


def legend(x, y, heading):
    rows = [line((x, y - 0.5), (x + 1, y - 0.5)), text("Tubería de gas", (x + 1.2, y - 0.55))]
    rows += [
        line((x, y - 1), (x + 1, y - 1)),
        block("LLAVE", (x + 0.5, y - 1)),
        text("Llave de paso", (x + 1.2, y - 1.05)),
    ]
    rows += [
        line((x, y - 1.5), (x + 0.4, y - 1.5)),
        block("CALDERA", (x + 0.5, y - 1.5)),
        text("Caldera", (x + 1.2, y - 1.55)),
    ]
    rows += [block("CONTADOR", (x + 0.5, y - 2)), text("Contador", (x + 1.2, y - 2.05))]
    return [*rows, text(heading, (x, y), 0.2)] if heading else rows


@pytest.mark.parametrize("heading", ["LEYENDA", "Simbología de gas", "REFERENCIAS:", None])
@pytest.mark.parametrize("at", [(20, 0), (8, 3), (3.5, 3.5)])
def test_a_legend_on_the_pipe_layer_is_left_out(heading, at):
    found = read(*flat(), *legend(*at, heading))
    assert (reaches(found), codes(found), found.pieces) == (FLAT, [], 1)


def test_a_schedule_of_appliances_is_not_more_appliances():
    rows = (
        text("CUADRO DE APARATOS", (12, 3)),
        text("Caldera 24 kW", (12, 2.6)),
        text("Encimera 7 kW", (12, 2.3)),
    )
    found = read(*flat(), *rows)
    assert (reaches(found), codes(found, "info")) == (FLAT, ["legend"])


def test_a_note_above_a_load_that_no_pipe_reaches_does_not_hide_it():
    assert codes(read(*flat(), text("NOTAS", (9, 3)), boiler((9, 2.5)))) == ["disconnected"]
    assert codes(read(*flat(), text("NOTA: ver detalle", (9, 3)), text("Secadora 5 kW", (9, 2.5)))) != []


def test_a_leader_drawn_with_lines_is_no_branch():
    found = read(*flat(), line((4, 0), (4.5, 0.8), (4.8, 0.8)), text("Cu 20/22", (4.85, 0.78)))
    assert (reaches(found), codes(found), len(found.network.sections)) == (FLAT, [], 3)
    assert found.network.sections[1].drawn.size == "20/22"


def test_a_slanting_branch_to_an_appliance_is_no_leader():
    assert reaches(read(*flat(), line((4, 0), (4.6, 0.8)), text("Horno 3 kW", (4.65, 0.8)))) == [
        (3, 5, 0),
        *FLAT,
    ]


def test_the_one_open_end_is_the_supply():
    found = read(line((0, 0), (6, 0)), line((2, 0), (2, 3)), boiler((6, 0)), hob((2, 3)))
    assert (reaches(found), codes(found)) == (FLAT, ["assumed-supply"])


def test_of_two_open_ends_the_supply_is_the_one_before_the_meter():
    pipes = line((-1, 0), (6, 0)), line((2, 0), (2, 3)), boiler((6, 0))
    assert reaches(read(*pipes, meter())) == [(24, 7, 0)]
    assert codes(read(*pipes)) == ["no-supply"]


def test_pipes_with_no_appliance_cannot_be_sized():
    assert codes(read(*PIPE)) == ["no-appliances"]


def test_two_supplies_on_the_same_pipes_are_an_error():
    found = read(line((0, 0), (6, 0)), hob((3, 0)), block("ACOMETIDA", (0, 0)), block("ACOMETIDA", (6, 0)))
    assert "several-supplies" in codes(found, "error")


def test_cylinders_on_one_manifold_are_one_source():
    bottles = [
        item for x in (0, 0.5, 1) for item in (block("BOMBONA", (x, -0.5), 0.3), line((x, -0.35), (x, 0)))
    ]
    found = read(*bottles, line((0, 0), (6, 0)), block("REGULADOR", (2, 0)), boiler((6, 0)))
    assert (kinds(found), reaches(found), codes(found)) == (
        ["cylinders", "regulator", "appliance"],
        [(24, 6.5, 0)],
        [],
    )


def test_separate_installations_each_have_their_source():
    found = read(*flat(), *flat(20))
    assert (found.network.sources, reaches(found)) == (("A", "E"), sorted(FLAT * 2))


def test_a_flat_that_the_main_just_misses_is_not_a_separate_installation():
    main = block("ACOMETIDA", (-3, 0)), line((-3, 0), (0, 0)), line((-2, 0), (-2, 8), (-0.7, 8))
    assert "disconnected" in codes(read(*main, *flat(), *flat(0, 8)), "error")


def test_an_oven_named_at_the_hob_s_end_is_one_more_appliance():
    found = read(*flat(), text("Horno", (2.1, 3.1)))
    assert ([part.part.type for part in found.parts][1:], codes(found)) == (
        ["boiler", "hob", "oven"],
        ["assumed-connection"],
    )


def test_a_rating_quoted_in_a_remark_is_no_second_appliance():
    found = read(*flat(), text("Sala de calderas 24 kW", (5, 6)), text("P-13", (4, 0.1)))
    assert (reaches(found), codes(found)) == (FLAT, [])


def test_a_listed_rating_that_is_on_no_pipe_is_reported():
    found = read(*flat(), text("CUADRO DE APARATOS", (12, 3)), text("Secadora 5 kW", (12, 2.6)))
    assert (reaches(found), codes(found)) == (FLAT, ["not-reached"])


def test_a_dwelling_that_is_not_drawn_may_follow_its_meter():
    found = read(line((0, 0), (6, 0)), meter((6, 0)), text("Vivienda 30 kW", (6.2, 0)))
    assert (kinds(found), reaches(found)) == (["supply", "meter", "dwelling"], [(30, 6, 0)])


def test_a_label_has_a_better_claim_to_an_end_than_a_stove_nearby():
    found = read(
        line((0, 0), (6, 0)), boiler((6, 0)), text("Medidor", (-0.7, 0.1)), block("COCINA", (0, -0.5), 0.6)
    )
    assert (kinds(found), codes(found)) == (["meter", "appliance"], [])


def test_a_stove_that_the_pipe_stops_short_of_takes_the_end_and_its_own_label():
    found = read(*BRANCH, block("COCINA", (2, 3.5), 0.6), text("Cocina 7 kW", (2.4, 3.4)))
    assert [power for power, *_ in reaches(found)] == [7, 24]
