import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm

from gasbim.reports.chapters import compose
from gasbim.reports.document import Chapter, Column, Role, Row, Table
from gasbim.reports.pdf import report_pdf
from gasbim.reports.pdf.pages import document_pdf


def read(data):
    return PdfReader(io.BytesIO(data))


def with_table(dossier, table):
    document = replace(compose(dossier), cover=(), chapters=(Chapter("table", "1", "Table", (table,)),))
    return read(document_pdf(document)).pages[1:]


@pytest.fixture(scope="module")
def report(priced):
    return report_pdf(priced)


def test_the_same_dossier_gives_the_same_bytes(priced, report):
    assert report_pdf(priced) == report


def test_the_contents_and_bookmarks_lead_to_their_chapters(report):
    pdf = read(report)
    pages = [" ".join(page.extract_text().split()) for page in pdf.pages]
    *written, isometric = pdf.outline
    assert len(written) >= 14
    for mark in written:
        at = pdf.get_destination_page_number(mark)
        assert mark.title in pages[at]
        assert re.search(rf"{mark.title} ?{at + 1}\b", pages[0])
    assert isometric.title == "Annex C Isometric"
    assert re.search(rf"2 / ?{len(pages)}\b", pages[1])


def test_the_isometric_keeps_its_paper(priced, report):
    pages, sheet = read(report).pages, priced.sheets[-1]
    assert tuple(pages[0].mediabox[2:]) == pytest.approx(A4)
    assert tuple(pages[-1].mediabox[2:]) == pytest.approx((sheet.width_mm * mm, sheet.height_mm * mm))


def test_the_user_s_text_stays_text(odd, odd_text):
    pdf = read(report_pdf(odd))
    assert pdf.pages[0].extract_text().count(odd_text) == 6
    assert pdf.metadata.title.endswith(odd_text)


def test_a_long_table_keeps_every_row_and_repeats_its_header(priced):
    rows = [Row((f"group{n}",), Role.GROUP) if n % 7 == 0 else Row((f"row{n}", "1")) for n in range(300)]
    pages = with_table(priced, Table((Column("Name"), Column("Flow", "m³/h", True)), tuple(rows)))
    texts = [page.extract_text() for page in pages]
    found = [re.findall(r"(?:row|group)\d+", text) for text in texts]
    assert [name for names in found for name in names] == [row.cells[0] for row in rows]
    assert len(pages) > 3 and all("m³/h" in text for text in texts)
    assert all(names[-1].startswith("row") for names in found)


def test_a_cell_longer_than_a_page_is_neither_lost_nor_run_off_the_paper(priced):
    columns = (Column("Name"), Column("Text", prose=True))
    pages = with_table(priced, Table(columns, (Row(("Q" * 400, "zzz " * 4000)),)))
    text = "".join(page.extract_text() for page in pages)
    assert (text.count("Q"), text.count("zzz")) == (400, 4000)
    assert len(pages) > 1 and max(map(len, re.findall("Q+", text))) < 100
