"""What the signatory needs: each kind of flat once, thin margins in sight, a date, and every name legible."""

import io

import pytest
from pypdf import PdfReader

from gasbim.formats.font import lettering_findings
from gasbim.model.dates import written_date
from gasbim.model.language import Language
from gasbim.reports.allowance import shortfalls
from gasbim.reports.chapters import compose
from gasbim.reports.document import Banner, Role, Table, Tone
from gasbim.reports.pdf import report_pdf
from tests.reports.test_chapters import blocks, figure, records


def riser(*flats):
    """Each flat is the length to its cooker and the size of that pipe."""
    sections, nodes = [], ['S0 = { kind = "supply", pressure = "22 mbar" }']
    for n, (length_m, size) in enumerate(flats, 1):
        for start, end, metres, pipe in (
            (f"S{n - 1}", f"S{n}", 3, "33/35"),
            (f"S{n}", f"M{n}", 1, "20/22"),
            (f"M{n}", f"T{n}", 2, "20/22"),
            (f"T{n}", f"K{n}", length_m, size),
            (f"T{n}", f"O{n}", 1, "13/15"),
        ):
            sections.append(f'{{ from = "{start}", to = "{end}", length = "{metres} m", size = "{pipe}" }}')
        nodes += [
            f'M{n} = {{ kind = "meter" }}',
            f'K{n} = {{ kind = "appliance", type = "cooker", power = "11 kW" }}',
            f'O{n} = {{ kind = "appliance", type = "oven", power = "5 kW" }}',
        ]
    return f'sections = [{", ".join(sections)}]\nproject.language = "en"\n[nodes]\n' + "\n".join(nodes)


def headings(table):
    return [row.cells[0] for row in table.rows if row.role is Role.GROUP]


def test_identical_flats_are_given_once_by_the_least_favoured(dossier_of):
    dossier = dossier_of(riser((4.004, "13/15"), (4.006, "13/15"), (4.004, "13/15"), (4.1, "13/15")))
    table = blocks(dossier, "sections", Table)[0]
    assert [row["Section"] for row in records(table) if "-K" in row["Section"]] == ["T4-K4", "T3-K3"]
    assert headings(table)[-1] == "Installation M3, the least favoured of 3 alike. It stands for M1, M2"
    pointed = {at for row in table.rows for at in row.sections}
    assert pointed == set(range(len(dossier.design.sections)))

    pressures = {
        row["Node"]: figure(row["Pressure"]) for row in records(blocks(dossier, "pressures", Table)[0])
    }
    assert list(pressures) == ["K4", "O4", "K3", "O3", "K1", "K2"]
    assert pressures["K3"] < pressures["K2"] < pressures["K1"]
    appliances = records(blocks(dossier, "appliances", Table)[0])
    assert [(row["Node"], row["Rating"]) for row in appliances] == [
        ("K1, K2, K3, K4", "11.00"),
        ("O1, O2, O3, O4", "5.00"),
        ("", "64.00"),
    ]


def test_flats_that_fail_keep_their_own_rows(dossier_of):
    dossier = dossier_of(riser((40, "8/10"), (40, "8/10")))
    verdicts = {row["Section"]: row["Verdict"].tone for row in records(blocks(dossier, "sections", Table)[0])}
    assert verdicts["T1-K1"] is verdicts["T2-K2"] is Tone.BAD


def elbowed(least_mbar, rule="allowance"):
    return f"""
sections = [{{ from = "S", to = "K", length = "10 m", size = "13/15", fittings = {{ elbow_90 = 20 }} }}]
project = {{ language = "en", fittings = "{rule}" }}
nodes.S = {{ kind = "supply", pressure = "22 mbar", max_drop = "10 mbar" }}
nodes.K = {{ kind = "appliance", flow = "1 m3/h", min_pressure = "{least_mbar} mbar" }}
"""


def test_a_margin_that_the_fittings_would_use_up_is_on_the_cover_and_above_the_signature(dossier_of):
    thin, ample = dossier_of(elbowed(21)), dossier_of(elbowed(20))
    # 20 elbows of 30 bores are 7.8 m, against an allowance of 2 m.
    (short,) = shortfalls(thin.design)
    assert short.extra_mbar == pytest.approx(23_200 * 0.62 * 5.8 / 13**4.82, rel=0.001)
    _, banner = (block for block in compose(thin).cover if isinstance(block, Banner))
    assert banner.tone is Tone.DOUBT and "0.36 mbar more on the way to K" in banner.text
    assert blocks(thin, "conclusion", Banner) == [banner]
    assert not blocks(ample, "conclusion", Banner)
    assert not dossier_of(elbowed(21, "counted")).design.ok and dossier_of(elbowed(20, "counted")).design.ok


@pytest.mark.parametrize(
    ("given", "language", "long", "short"),
    [
        ("2030-02-01", Language.ES, "1 de febrero de 2030", "01/02/2030"),
        ("2030-02-01", Language.EN, "1 February 2030", "1 Feb 2030"),
        ("2030-02-31", Language.ES, "2030-02-31", "2030-02-31"),
        ("Marzo de 2030", Language.EN, "Marzo de 2030", "Marzo de 2030"),
    ],
)
def test_an_iso_date_is_written_as_the_language_does(given, language, long, short):
    assert (written_date(given, language), written_date(given, language, short=True)) == (long, short)


def test_the_pdf_has_the_date_in_words_and_no_boxes_for_letters_that_its_font_lacks(building):
    dossier = building('date = "2030-02-01"\n', label="厨 ⌀22 Cafe\u0301", drawn=True)
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(report_pdf(dossier))).pages]
    assert "1 de febrero de 2030" in pages[0] and "01/02/2030" in pages[-1]
    assert "[U+53A8] Ø22 Café" in pages[0] and "[U+53A8] Ø22 Café" in pages[-1]
    assert "\0" not in "".join(pages)
    assert "carece de algunos caracteres (1)" in " ".join(pages)
    assert not lettering_findings(["Кухня ⌀22", "Cafe\u0301"])
