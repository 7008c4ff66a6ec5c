"""Sheets as SVG and PDF, read back by other libraries."""

import base64
import io
import re
from xml.etree import ElementTree

import pypdf
import pytest
from fontTools.ttLib import TTFont

from gasbim.formats.pdf import sheets_pdf
from gasbim.formats.svg import sheet_svg
from gasbim.model.sheets import Circle, Insert, Line, Pen, Sheet, Text

PEN = Pen("GASBIM-TEST", (200, 0, 0), 0.5, (3.0, 1.0))
WORDS = "Calefón Ø22 m³/h <script>&amp;"
SHEET = Sheet(
    "Baño </title>",
    297,
    210,
    (
        Line(((10, 20), (110, 20)), PEN, sections=(3, 4)),
        Text(WORDS, (50, 60), 2.0, PEN, 30.0),
        Insert("dot", (100, 100), PEN, 90.0, 2.0),
    ),
    {"dot": (Circle((1, 0), 1.5, Pen("GASBIM-SYMBOL")),)},
)


def test_svg_is_at_true_size_and_keeps_text_as_text():
    root = ElementTree.fromstring(sheet_svg(SHEET))
    assert (root.get("width"), root.get("viewBox")) == ("297mm", "0 0 297 210")
    assert (root.find("{*}title").text, root.find("{*}text").text) == (SHEET.title, WORDS)
    line, circle = root.find("{*}polyline"), root.find("{*}circle")
    assert (line.get("points"), line.get("data-sections")) == ("10,190 110,190", "3 4")
    assert [circle.get(key) for key in ("cx", "cy", "r", "stroke")] == ["100", "108", "3", "#c80000"]


def test_svg_carries_a_font_with_its_characters_unless_told_not_to():
    faces = re.findall(r"base64,([^)]+)", sheet_svg(SHEET))
    assert len(faces) == 2
    for face in faces:
        assert set(map(ord, WORDS)) <= set(TTFont(io.BytesIO(base64.b64decode(face))).getBestCmap())
    assert "@font-face" not in sheet_svg(SHEET, embed_font=False)


def test_pdf_is_vector_and_searchable_with_a_page_for_each_sheet():
    sheets = [SHEET, Sheet("Large", 841, 594, (), {})]
    reader = pypdf.PdfReader(io.BytesIO(sheets_pdf(sheets, "Isométrico")))
    assert [page.mediabox.width * 25.4 / 72 for page in reader.pages] == pytest.approx([297, 841], abs=0.01)
    assert WORDS in reader.pages[0].extract_text()
    assert not reader.pages[0].images
    assert [entry.title for entry in reader.outline] == [f"1. {SHEET.title}", "2. Large"]


def test_pdf_is_the_same_on_every_run():
    assert sheets_pdf([SHEET], "A") == sheets_pdf([SHEET], "A")
