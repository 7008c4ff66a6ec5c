"""What the sheets say, and how a building is shared out among them."""

import re
from dataclasses import replace

import pytest

from gasbim.model.language import Language
from gasbim.model.parts import ApplianceType, Kind, Part
from gasbim.model.settings import Paper, SheetSettings, TitleBlock
from tests.drafting.isometric.buildings import METER, STOREY_M, VALVE, Builder, appliance, building, undrawn
from tests.drafting.isometric.drawing import designed, drawn, pieces_of, sheet_of
from tests.drafting.isometric.measures import labels, pipes, symbols, texts, words


def house(length_m=6.0, name="C", **keys):
    builder = Builder()
    meter = builder.run("A", (2, 0, 0), part=METER, name="M")
    builder.run(meter, (length_m, 0, 0), part=appliance(23.2, ApplianceType.WATER_HEATER), name=name, **keys)
    return builder


def block(powers_kw, drop_m=1.0):
    """A flat on each storey, with one appliance of that power."""
    builder, at = Builder(), "A"
    for storey, power_kw in enumerate(powers_kw):
        at = builder.run(at, (0, 0, STOREY_M if storey else drop_m), size="33/35")
        meter = builder.run(at, (1, 0, 0), part=METER, name=f"M{storey}", size="20/22")
        builder.run(meter, (0, 3, 0), part=appliance(power_kw), name=f"C{storey}", size="16/18")
    return builder.network(len(powers_kw))


def test_length_is_above_the_line_and_size_below_with_flow_on_common_pipes():
    design = designed(block([10, 20]))
    first, sheet, _ = drawn(design)
    common, private = [text for text in labels(first) if text.sections == (0,)], labels(sheet)
    flow = f"{design.sections[0].flow_m3h:.2f} m³/h".replace(".", ",")
    assert [text.text for text in common] == ["1,00 m", design.sections[0].pipe.label, flow]
    assert [text.text for text in private] == ["3,00 m", "Cu 16/18"]
    (ax, ay), (bx, by) = pieces_of(sheet, 2)[-1].points
    above = [text.at[1] > ay + (by - ay) * (text.at[0] - ax) / (bx - ax) for text in private]
    assert above == [True, False]


def test_an_appliance_shows_its_kind_rating_and_pressure():
    design = designed(house().network())
    pressure = f"{design.loads[0].pressure_mbar:.1f} mbar".replace(".", ",")
    assert {"C · Calentador", "23,2 kW", pressure} <= set(words(drawn(design)[0]))


def test_a_meter_shows_the_loss_that_the_table_skips():
    builder = Builder()
    builder.run(
        builder.run("A", (2, 0, 0), part=Part(Kind.METER, loss_mbar=0.8)), (2, 0, 0), part=appliance()
    )
    assert "Δp 0,80 mbar" in words(sheet_of(builder))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, {"Contador", "Calentador", "6,00 m", "1 de 1"}),
        ({"code": "ar"}, {"Medidor", "Calefón", "6,00 m"}),
        ({"code": "pe"}, {"Medidor", "Terma"}),
        ({"language": Language.EN}, {"Meter", "Water heater", "6.00 m", "1 of 1"}),
    ],
)
def test_each_country_has_its_words(keys, expected):
    assert expected <= set(words(drawn(designed(house().network(), **keys))[0]))


def test_the_title_block_holds_what_was_given():
    given = "Casa <Norte> {x}", "Calle 1, n.º 2", "La propiedad", "La instaladora", "IG-B 001", "01/02/2030"
    design = designed(house().network(), title=TitleBlock(*given))
    (sheet,) = drawn(design)
    assert {*given, "Sin escala (A4)", "Firma y sello"} <= set(words(sheet))
    assert design.locale.text(design.code.title) in " ".join(words(sheet, "TITLE"))


@pytest.mark.parametrize("paper", [None, *Paper])
def test_long_and_odd_texts_are_kept_inside_their_boxes(paper):
    long = "Ñandú\n\x00 WWWWWWWW " * 40
    design = designed(house(name=long).network(), title=TitleBlock(*[long] * 6), sheets=SheetSettings(paper))
    assert all(text.isprintable() or "\N{NO-BREAK SPACE}" in text for s in drawn(design) for text in words(s))


def test_stages_differ_in_black_and_white():
    builder = Builder(Part(Kind.SUPPLY, pressure_mbar=2000.0))
    at = "A"
    for outlet_mbar in (150.0, 22.0):
        at = builder.run(at, (3, 0, 0), part=Part(Kind.REGULATOR, outlet_mbar=outlet_mbar))
    builder.run(at, (3, 0, 0), part=appliance())
    sheet = sheet_of(builder)
    assert len({pieces_of(sheet, n)[0].pen.dashes_mm for n in range(3)}) == 3
    legend = " ".join(" ".join(words(sheet, "TABLES")).split())
    assert all(f"Tubería a {pressure}" in legend for pressure in ("2 bar", "150 mbar", "22 mbar"))


def test_a_section_that_fails_stands_out():
    sound, failing = sheet_of(house()), sheet_of(house(60.0, size="8/10"))
    assert not any("NO CUMPLE" in text for text in words(sound))
    assert pieces_of(failing, 1)[0].pen.width_mm > 2 * pieces_of(sound, 1)[0].pen.width_mm
    assert "NO CUMPLE" in [text.text for text in labels(failing) if text.sections == (1,)]
    assert any(text.startswith("EL DISEÑO NO CUMPLE") for text in words(failing))


def test_risers_show_their_storeys():
    common = drawn(designed(block([10, 10, 10])))[0]
    assert words(common, "LEVELS") == ["P0 ±0,00", "P1 +2,80", "P2 +5,60"]


def test_one_riser_through_a_tower_fits_a_sheet():
    builder = Builder()
    builder.run("A", (0, 0, 100 * STOREY_M), part=appliance())
    marks = words(sheet_of(builder, storeys=101), "LEVELS")
    assert {"P0 ±0,00", "P100 +280,00"} <= set(marks)


def test_identical_dwellings_share_a_sheet_that_lists_them():
    sheets = drawn(designed(block([10, 20, 10])))
    assert [sheet.title for sheet in sheets] == [
        "Instalación común",
        "Viviendas M0, M2",
        "Vivienda M1 · P1 +2,80",
    ]
    assert {"M0", "M2", "P0 ±0,00", "P2 +5,60"} <= set(words(sheets[1], "TABLES"))
    assert sorted(text for text in words(sheets[0]) if "hoja" in text) == ["ver hoja 2"] * 2 + ["ver hoja 3"]
    assert all("viene de hoja 1" in words(sheet) for sheet in sheets[1:])


def test_a_shared_sheet_gives_the_lowest_pressure():
    design = designed(block([30] * 4))
    pressures = [f"{load.pressure_mbar:.1f} mbar".replace(".", ",") for load in design.loads]
    assert len(set(pressures)) > 1
    assert [text for text in words(drawn(design)[1], "LABELS") if text in pressures] == [min(pressures)]


def test_a_dwelling_of_another_size_has_its_own_sheet():
    network = block([10, 10])
    sections = (*network.sections[:-1], replace(network.sections[-1], size="20/22"))
    assert len(drawn(designed(replace(network, sections=sections)))) == 3


def test_many_twins_are_all_listed():
    sheets = drawn(designed(block([5] * 30)))
    assert {f"M{n}" for n in range(30)} <= set(words(sheets[-1], "TABLES"))


def test_the_paper_grows_with_the_installation_unless_it_is_given():
    widths = [drawn(designed(block([10] * storeys)))[0].width_mm for storeys in (2, 12)]
    assert widths[0] == 297 < widths[1]
    assert {s.width_mm for s in drawn(designed(block([10] * 12), sheets=SheetSettings(Paper.A4)))} == {297}


@pytest.mark.parametrize("form", [lambda network: network, undrawn])
def test_each_continuation_mark_is_answered_on_the_sheet_that_it_names(form):
    sheets = drawn(designed(form(building(0, 4, kinds=100)), sheets=SheetSettings(Paper.A4)))
    onward, back = set(), set()
    for number, sheet in enumerate(sheets, 1):
        for text in words(sheet):
            if found := re.fullmatch(r"(ver|viene de) hojas? ([\d, ]+)", text):
                others = map(int, found[2].split(","))
                (onward if found[1] == "ver" else back).update(frozenset((number, n)) for n in others)
    assert onward == back
    assert len(onward) >= len(sheets) - 1 > 8


def test_the_table_gives_the_designs_figures():
    design = designed(house().network(), language=Language.EN)
    sized = design.sections[1]
    row = [text.text for text in texts(drawn(design)[0], "TABLES") if text.sections == (1,)]
    figures = 6.0, sized.equivalent_length_m, sized.flow_m3h, sized.p_in_mbar, sized.p_out_mbar
    assert row == ["M-C", sized.pipe.label, *(f"{x:.2f}" for x in figures), f"{sized.velocity_ms:.1f}"]


def test_a_valve_lies_along_its_pipe_and_the_pipe_stops_at_it():
    builder = Builder()
    builder.run(
        builder.run("A", (0, 0, 1), part=VALVE, size="20/22"),
        (0, 0, 1),
        part=appliance(),
        size="13/15",
        fittings_counted=True,
    )
    sheet = sheet_of(builder)
    found = {symbol.symbol: symbol for symbol in symbols(sheet)}
    assert set(found) == {"supply", "valve", "reducer", "cooker"}
    assert (found["valve"].angle_deg, found["reducer"].angle_deg, found["cooker"].angle_deg) == (90, 90, 0)
    assert pipes(sheet)[0].points[-1] == pytest.approx(found["valve"].place((-2.2, 0)))


def test_a_shared_boiler_stays_on_the_common_sheet_and_a_submeter_gets_its_own():
    builder = Builder()
    tee = builder.run("A", (2, 0, 0))
    builder.run(tee, (0, -2, 0), part=appliance(40, ApplianceType.BOILER), name="Central")
    builder.run(tee, (0, 0, 1), part=Part(Kind.CAP))
    inner = builder.run(builder.run(tee, (2, 0, 0), part=METER, name="M"), (2, 0, 0))
    builder.run(inner, (0, 2, 0), part=appliance())
    builder.run(builder.run(inner, (2, 0, 0), part=METER, name="S"), (2, 0, 0), part=appliance(5))
    sheets = drawn(designed(builder.network()))
    assert [sheet.title.split()[-1] for sheet in sheets] == ["común", "M", "S"]
    assert "Central · Caldera" in words(sheets[0])
    assert {"viene de hoja 1", "ver hoja 3"} <= set(words(sheets[1]))


def test_separate_installations_each_get_a_sheet():
    first, second = house().network(), Builder(name="B")
    second.run("B", (0, 3, 0), part=appliance(), name="D")
    both = replace(
        first,
        nodes={**first.nodes, **second.nodes},
        sections=(*first.sections, *second.sections),
        sources=("A", "B"),
    )
    assert [sheet.title for sheet in drawn(designed(both))] == ["Vivienda M", "Vivienda B"]


def test_a_long_chain_is_cut_into_numbered_parts():
    builder, at = Builder(), "A"
    for _ in range(120):
        at = builder.run(at, (0.2, 0, 0), part=VALVE)
    builder.run(at, (1, 0, 0), part=appliance())
    titles = [sheet.title for sheet in drawn(designed(builder.network()))]
    assert len(titles) > 1
    assert titles == [f"Instalación de gas ({n}/{len(titles)})" for n in range(1, len(titles) + 1)]


def test_flats_that_differ_by_millimetres_share_a_sheet_even_where_they_round_apart():
    builder, at = Builder(), "A"
    for length_m in (3.004, 3.006, 3.05):
        at = builder.run(at, (0, 0, STOREY_M))
        builder.run(builder.run(at, (1, 0, 0), part=METER), (0, length_m, 0), part=appliance())
    sheets = drawn(designed(builder.network()))
    assert [len(pipes(sheet)[0].sections) for sheet in sheets[1:]] == [2, 1]


def test_a_listed_network_shows_a_reducer_at_a_change_of_size_and_no_length_on_a_joint():
    builder = Builder()
    meter = builder.run("A", (0, 0, 0), part=METER)
    bend = builder.run(meter, (2, 0, 0), size="20/22")
    builder.run(bend, (2, 0, 0), part=appliance(), size="16/18")
    (sheet,) = drawn(designed(undrawn(builder.network())))
    assert [insert.symbol for insert in symbols(sheet)].count("reducer") == 1
    assert "0,00 m" not in words(sheet)


def test_an_appliance_that_fails_by_less_than_the_rounding_shows_its_shortfall():
    def with_minimum(least_mbar):
        builder = Builder()
        builder.run("A", (5, 0, 0), part=replace(appliance(), min_pressure_mbar=least_mbar), size="13/15")
        return designed(builder.network())

    reached_mbar = with_minimum(17.0).loads[0].pressure_mbar
    (sheet,) = drawn(with_minimum(reached_mbar + 0.005))
    assert any(text.endswith("faltan 0,005 mbar") for text in words(sheet))
