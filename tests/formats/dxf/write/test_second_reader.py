"""GDAL has a DXF reader of its own."""

import json
import os
import shutil
import subprocess

import pytest

from gasbim.formats.dxf.write import annotated_dxf, overlay_dxf, sheets_dxf, template_dxf
from gasbim.model.language import ENGLISH
from gasbim.model.sketch import Sketch
from tests.formats.dxf.write.files import annotation_of, saved, sheet_of, source_of, users_drawing

pytestmark = pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="GDAL's ogr2ogr is not installed")
LABEL = "Cu Ø22 · 5 m³/h"


def features(folder, data, encoding="UTF-8"):
    command = ["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", saved(folder, data, "read.dxf")]
    done = subprocess.run(
        command, capture_output=True, check=True, env=os.environ | {"DXF_ENCODING": encoding}
    )
    assert b"ERROR" not in done.stderr
    return json.loads(done.stdout)["features"]


def texts(found):
    return {
        f["properties"]["Text"]: f["geometry"]["coordinates"] for f in found if f["properties"].get("Text")
    }


@pytest.mark.parametrize(
    ("version", "encoding"), [("R12", "CP1252"), ("R2000", "CP1252"), ("R2018", "UTF-8")]
)
def test_the_annotated_drawing(tmp_path, version, encoding):
    source = source_of(saved(tmp_path, users_drawing(version)))
    before = features(tmp_path, source.data, encoding)
    after = features(tmp_path, annotated_dxf(source, annotation_of(LABEL), None, [sheet_of()])[0], encoding)
    assert [f for f in after if not f["properties"]["Layer"].startswith("GASBIM-")] == before
    assert texts(after)[LABEL] == [1, 2, 0]


def test_our_own_files(tmp_path):
    assert texts(features(tmp_path, overlay_dxf(annotation_of(LABEL), Sketch("mm", 0.001)))) == {
        LABEL: [1000, 2000, 0]
    }
    assert texts(features(tmp_path, sheets_dxf([sheet_of("Cañería")]))) == {"Cañería": [200, 20, 0]}
    assert "WATER_HEATER" in texts(features(tmp_path, template_dxf(ENGLISH)))


def test_users_text_stays_text(tmp_path):
    typed = [r"{\H9x;big}", r"a\Pb", "x^2 ^", r"\U+0041", "10 %", "%%c22"]
    found = texts(features(tmp_path, overlay_dxf(annotation_of(*typed, "a\n0\nEOF"), Sketch("m", 1.0))))
    assert [text.replace("\u200c", "") for text in found] == [*typed, "a 0 EOF"]
