import io

import pytest
from ezdxf.addons import r12writer

from gasbim.formats import files
from gasbim.formats.dxf.read import read_dxf
from gasbim.model.findings import Severity
from gasbim.model.settings import DrawingSettings
from gasbim.vocabulary import load_vocabulary
from tests.formats.dxf.read.drawings import (
    blank,
    chosen,
    codes,
    found,
    installation,
    length_m,
    places,
    texts,
)

VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]
LABEL = "Calefón Ø22 año"


def plan(version="R2018", label=LABEL):
    document, model = blank(version)
    installation(model, layer="Inst_Gás")
    model.add_text(label, height=0.15)
    return document


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize("version", VERSIONS)
def test_every_version_reads_alike(read, saved, version, fmt):
    sketch = read(saved(plan(version), fmt))
    assert (length_m(sketch), chosen(sketch), texts(sketch)) == (7, ["Inst_Gás"], [LABEL])
    assert places(sketch, "CALDERA") == [(4, 3, 0)]
    assert not sketch.findings


def test_a_file_of_entities_alone_has_no_unit_to_believe(read):
    stream = io.StringIO()
    with r12writer(stream) as writer:
        writer.add_line((0, 0), (7000, 0), layer="GAS")
        writer.add_text("Caldera", (7000, 0), height=150)
    sketch = read(stream.getvalue().encode(), unit=None)
    assert (sketch.unit, length_m(sketch)) == ("mm", 7)
    assert "gives no unit" in str(found(sketch, "unit-guessed").message)


@pytest.mark.parametrize(
    ("version", "page", "encoding", "label"),
    [
        ("R12", "ANSI_1252", "cp1252", LABEL),
        ("R2000", "ANSI_1250", "cp1250", "Kocioł 24 kW"),
        ("R2004", "ANSI_1251", "cp1251", "Котёл 24 kW"),
        ("R12", "dos850", "cp850", LABEL),
        ("R2000", "DOS437", "cp437", "Calefón año"),
        ("R2000", "ANSI_1252", "utf-8", LABEL),
        ("R2018", "ANSI_1252", "cp1252", LABEL),
    ],
)
def test_code_pages_whether_or_not_the_header_is_right(read, saved, version, page, encoding, label):
    document, model = blank(version)
    model.add_text("PLACEHOLDER")
    data = saved(document).replace(b"ANSI_1252", page.encode())
    assert texts(read(data.replace(b"PLACEHOLDER", label.encode(encoding)))) == [label]


def test_unicode_escapes_in_names_and_texts(read):
    document, model = blank("R2000")
    installation(model, layer="GAS")
    model.add_text("Calef\\U+00F3n \\U+2205 22")
    assert texts(read(document)) == ["Calefón ∅ 22"]


@pytest.mark.parametrize(
    "resave",
    [
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.replace(b"\n", b"\r"),
        lambda data: b"999\nwritten by a script\n" + data,
        lambda data: data + b"\x1a\0\0\0",
    ],
    ids=["BOM", "UTF-16", "CRLF", "CR", "comment", "padding"],
)
def test_what_other_programs_do_to_a_text_file_changes_nothing(read, saved, resave):
    sketch = read(resave(saved(plan())))
    assert (length_m(sketch), texts(sketch), sketch.findings) == (7, [LABEL], ())


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: data.rindex(b"  0\nEOF")],
        lambda data: data[: data.index(b"OBJECTS") + 300],
        lambda data: data.replace(b"  0\nENDSEC\n", b"", 1),
        lambda data: data.replace(b"  0\nTEXT\n", b"stray line\n  0\nTEXT\n"),
        lambda data: b"\n\n" + data,
    ],
    ids=["no EOF", "cut after the entities", "no ENDSEC", "stray line", "blank lines"],
)
def test_a_damaged_file_is_recovered_and_says_so(read, saved, damage):
    sketch = read(damage(saved(plan())))
    assert (length_m(sketch), texts(sketch)) == (7, [LABEL])
    assert found(sketch, "recovered").severity is Severity.WARNING


@pytest.mark.parametrize("version", ["R12", "R2018"])
@pytest.mark.parametrize("marker", [b"$INSBASE", b"BLOCKS", b"ENTITIES", b"\nLINE\n", b"\nINSERT\n"])
def test_a_file_cut_before_its_last_entity_is_refused(refusal, saved, version, marker):
    data = saved(plan(version))
    finding = refusal(data[: data.rindex(marker) + 40])
    assert finding.code == "unreadable" and "ends before the drawing does" in str(finding.message)


@pytest.mark.parametrize("version", ["R12", "R2018"])
def test_a_binary_file_cut_anywhere_is_refused(refusal, saved, version):
    data = saved(plan(version), "bin")
    last = data.rindex(b"INSERT")
    for size in (22, 23, 500, data.index(b"ENTITIES") - 20, *range(last - 3, last + 9)):
        assert refusal(data[:size]).code == "unreadable"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "it is empty"),
        (b"   \n\n", "neither a DXF nor a DWG"),
        (bytes(range(256)) * 20, "neither a DXF nor a DWG"),
        (b"<!DOCTYPE html><title>404</title>", "neither a DXF nor a DWG"),
        (b"%PDF-1.7\n", "it is a PDF"),
        (b"PK\x03\x04....", "ZIP archive"),
        (b"ISO-10303-21;\nHEADER;", "end its name in .ifc"),
    ],
    ids=["empty", "blank", "noise", "page", "PDF", "ZIP", "IFC"],
)
def test_what_is_no_drawing_is_named(refusal, data, cause):
    message = str(refusal(data).message)
    assert cause in message and "plan.dxf" in message


def test_a_missing_file_and_a_folder(refusal, tmp_path):
    (tmp_path / "folder.dxf").mkdir()
    assert "no such file" in str(refusal(tmp_path / "absent.dxf").message)
    assert refusal(tmp_path / "folder.dxf").code == "unreadable"


def test_a_dxf_named_dwg_is_read(read):
    sketch = read(plan(), name="plan.DWG")
    assert length_m(sketch) == 7 and codes(sketch) == {"misnamed"}


def test_a_file_past_the_limit_is_refused(refusal, monkeypatch):
    monkeypatch.setattr(files.read_bytes, "__defaults__", (1000,))
    assert refusal(plan()).code == "too-large"


def test_an_empty_drawing_is_an_empty_sketch(read):
    sketch = read(blank()[0], unit=None)
    assert (sketch.runs, sketch.symbols, sketch.candidates, sketch.extents_m) == ((), (), (), None)


def test_the_document_is_parsed_again_with_the_handles_that_the_sketch_knows(tmp_path):
    with r12writer(tmp_path / "no handles.dxf") as writer:
        for x in range(5):
            writer.add_line((x, 0), (x + 1, 0), layer="GAS")
    source = read_dxf(tmp_path / "no handles.dxf", DrawingSettings(unit="m"), load_vocabulary())
    assert source.header.version == "AC1009" and len(source.sketch.runs) == 5
    for run in source.sketch.runs:
        assert (
            source.document.entitydb[run.refs[0]].dxf.start == source.origins[run.refs[0]] == run.points_m[0]
        )


def test_a_file_whose_model_space_lost_its_name_is_refused(refusal, saved):
    assert "damaged" in str(refusal(saved(plan()).replace(b"\nModel\n", b"\nMode\n")).message)
