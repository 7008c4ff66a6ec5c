"""The report's content, read as a reviewer with a calculator would."""

import math
import re
from dataclasses import replace

import pytest

from gasbim.model.design import Outcome, RuleCheck
from gasbim.model.language import say
from gasbim.model.sheets import Line
from gasbim.reports.chapters import compose
from gasbim.reports.chapters.plot import ticks
from gasbim.reports.document import Banner, Figure, Marked, Paragraph, Role, Table, Tone
from gasbim.reports.record import recorded


def blocks(dossier, key, kind):
    (chapter,) = (chapter for chapter in compose(dossier).chapters if chapter.key == key)
    return [block for block in chapter.blocks if isinstance(block, kind)]


def records(table):
    headings = [column.heading for column in table.columns]
    return [dict(zip(headings, row.cells, strict=True)) for row in table.rows if row.role is not Role.GROUP]


def figure(text):
    return float(str(text).replace("−", "-").replace("–", "0").rstrip("†") or 0)


def test_every_row_can_be_redone_from_its_printed_figures(priced):
    rows = records(blocks(priced, "sections", Table)[0])
    assert [row["Section"] for row in rows] == [
        *("T-Q", "Q-R1", "Q-R2"),
        *("M1", "M1-A", "A-K1", "A-W1"),
        *("R2-M2", "M2", "M2-K2"),
    ]
    for row in rows:
        p1, loss, gain, p2 = (figure(row[name]) for name in ("p₁", "Δp", "Δph", "p₂"))
        assert p2 == pytest.approx(p1 - loss + gain, abs=0.0021)
        if row["D"]:
            # Renouard for propane, s = 1.16, as the Sedigas manual prints it.
            le, flow, bore = (figure(row[name]) for name in ("Le", "Q", "D"))
            term, inlet_bar = 1.16 * le * flow**1.82 / bore**4.82, (p1 + 1013) / 1000
            friction = (
                23_200 * term if p1 <= 50 else 1000 * (inlet_bar - math.sqrt(inlet_bar**2 - 48.6 * term))
            )
            assert loss == pytest.approx(friction, rel=0.003, abs=0.001)
            assert figure(row["v"]) == pytest.approx(354_000 * flow / (p2 + 1013) / bore**2, abs=0.01)
            assert figure(row["D\xa0min"]) <= bore


def test_the_worked_examples_come_out_as_printed(priced):
    steps = [paragraph.text for paragraph in blocks(priced, "formulas", Paragraph)]
    sums = [
        match for step in steps if (match := re.fullmatch(r"[^=;]+ = ([^=;]+) = (\S+) (?:m|bar).*", step))
    ]
    assert len(sums) >= 7
    spelling = {"×": "*", "−": "-", "^": "**", "²": "**2", "√": "sqrt"}
    for match in sums:
        result = eval(match[1].translate(str.maketrans(spelling)), {"sqrt": math.sqrt})
        assert result == pytest.approx(figure(match[2]), rel=0.003, abs=0.002), match[0]


def test_an_assumed_rating_is_marked_and_listed(priced):
    appliances = {row["Node"]: row for row in records(blocks(priced, "appliances", Table)[0])}
    assert appliances["K2"]["As given"] == Marked("assumed", Tone.DOUBT)
    assert appliances["W1"]["As given"] == "20000 kcal/h"
    assert any("K2" in paragraph.text for paragraph in blocks(priced, "assumptions", Paragraph))


def test_no_finding_is_left_out(priced):
    written = [block for chapter in compose(priced).chapters for block in chapter.blocks]
    texts = {block.text for block in written if isinstance(block, Paragraph)}
    texts |= {
        cell for block in written if isinstance(block, Table) for row in block.rows for cell in row.cells
    }
    missing = {
        finding.code for finding in priced.design.findings if str(recorded(finding.message)) not in texts
    }
    assert len(priced.design.findings) > 5
    assert missing == {"price-example", "price-unused"}  # a banner says the one, and the other is no matter


def test_a_rule_that_was_not_checked_is_never_shown_as_passed(priced):
    rule = RuleCheck("rooms", say("No pipe in a bedroom", ""), Outcome.NOT_CHECKED, say("No rooms", ""))
    dossier = replace(priced, design=replace(priced.design, rules=(rule,)))
    (row,) = records(blocks(dossier, "rules", Table)[0])
    assert row["Outcome"] == Marked("Not checked", Tone.DOUBT)
    banner, *_ = (block for block in compose(dossier).cover if isinstance(block, Banner))
    assert "1 building rule not checked" in banner.text


def test_a_design_that_fails_says_so_on_the_cover_in_its_row_and_above_the_signature(dossier_of):
    dossier = dossier_of("""
sections = [{ from = "S", to = "K", length = "30 m", size = "13/15" }]
[nodes]
S = { kind = "supply", pressure = "20 mbar" }
K = { kind = "appliance", type = "boiler", power = "24 kW" }
""")
    (banner,) = (block for block in compose(dossier).cover if isinstance(block, Banner))
    assert (banner.tone, banner.title) == (Tone.BAD, "La instalación no cumple")
    assert blocks(dossier, "conclusion", Banner) == [banner]
    for key in ("sections", "pressures"):
        assert records(blocks(dossier, key, Table)[0])[0]["Estado"] == Marked("NO CUMPLE", Tone.BAD)


def test_the_plot_follows_the_path_to_the_least_margin(priced):
    (plot,) = blocks(priced, "pressures", Figure)
    drawn = [item.sections[0] for item in plot.drawing.items if isinstance(item, Line) and item.sections]
    path = [priced.design.sections[at].section for at in drawn]
    assert [section.start for section in path] == ["T", *(section.end for section in path[:-1])]
    assert path[-1].end == priced.design.worst_load.node.name


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [(0, 14.5, [0, 5, 10, 15]), (16.9, 20, [16, 17, 18, 19, 20]), (20, 20, [20, 20.002])],
)
def test_ticks_are_round_and_span_the_range(low, high, expected):
    assert ticks(low, high, 5) == pytest.approx(expected)


@pytest.mark.parametrize(("elbows", "verdict"), [(4, "which covers them"), (6, "which does not cover them")])
def test_the_allowance_is_set_against_the_fittings(dossier_of, elbows, verdict):
    # An elbow is 30 bores of 12 mm, 0.36 m, and the allowance is a fifth of 10 m.
    dossier = dossier_of(f"""
sections = [{{ from = "S", to = "K", length = "10 m", size = "1216", fittings = {{ elbow_90 = {elbows} }} }}]
project = {{ code = "pe", material = "pealpe", language = "en" }}
nodes.S = {{ kind = "supply", pressure = "25 mbar" }}
nodes.K = {{ kind = "appliance", power = "7 kW" }}
""")
    text = blocks(dossier, "sections", Paragraph)[-1].text
    assert f"worth {0.36 * elbows:.2f} m, and the calculation adds 2.00 m, {verdict}" in text


def test_the_flow_of_each_section_that_feeds_several_points_is_worked(priced):
    _, common, within = map(records, blocks(priced, "demand", Table))
    assert [row["Section"] for row in common] == ["T-Q"]
    assert [row["Sections"] for row in within] == ["Q-R1, M1-A"]


def test_an_unpriced_item_is_shown_as_such(priced):
    rows = {row["Item"]: row for row in records(blocks(priced, "estimate", Table)[0])}
    assert rows["Regulator, outlet 37 mbar"]["Amount"] == Marked("unpriced", Tone.DOUBT)
    assert list(rows)[-1].startswith("Partial total")
    assert blocks(priced, "estimate", Banner)[0].title == "Example prices"


def test_a_future_gas_gets_its_own_section_table(building):
    dossier = building('language = "en"\n[future_gas]\nname = "natural"\n')
    (table,) = (table for table in blocks(dossier, "future", Table) if table.columns[0].heading == "Section")
    flows = {row["Section"]: figure(row["Q"]) for row in records(table)}
    assert flows["A-K1"] == pytest.approx(11.6 * 1.1 / 12.2, abs=0.001)
