import re
from itertools import pairwise

import pytest
from ezdxf.lldxf.encoding import decode_dxf_unicode

from gasbim.formats.dxf.marks import is_ours
from gasbim.formats.dxf.write import annotated_dxf
from gasbim.model.sheets import Annotation
from tests.formats.dxf.write.files import (
    VERSIONS,
    annotation_of,
    audit,
    lost_tags,
    reopened,
    saved,
    sheet_of,
    source_of,
    tags_of,
    users_drawing,
)

LABEL = "Cu Ø22 · 5 m³/h → Δp"
BARE = b"0\nSECTION\n2\nENTITIES\n0\nLINE\n8\nGAS\n10\n0\n20\n0\n11\n3\n21\n0\n0\nENDSEC\n0\nEOF"


def annotated(folder, content, *texts, sheets=(), **options):
    source = source_of(saved(folder, content, **options))
    data, findings = annotated_dxf(source, annotation_of(*texts) if texts else Annotation(), None, sheets)
    return source, data, [finding.code for finding in findings]


def our_texts(document):
    return [decode_dxf_unicode(e.dxf.text) for e in document.modelspace().query("TEXT") if is_ours(e)]


def assert_handles_are_sound(data):
    tags = tags_of(data)
    seed = tags.index((9, "$HANDSEED")) + 1
    # A record's handle comes straight after its kind, or after a table's name.
    pairs = pairwise(tags[seed + 1 :])
    handles = [
        int(value, 16) for (before, _), (code, value) in pairs if before in (0, 2) and code in (5, 105)
    ]
    assert len(handles) == len(set(handles))
    assert max(handles) < int(tags[seed][1], 16)
    assert {int(value, 16) for code, value in tags if code in (330, 340, 350, 360, 390)} <= {0, *handles}


def test_the_comparison_sees_a_lost_tag():
    assert lost_tags(BARE, BARE.replace(b"21\n0\n", b""))[0] == (21, "0")


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", VERSIONS)
def test_every_tag_of_the_user_stays_and_a_second_run_gives_the_same_file(tmp_path, version, form):
    sheets = [sheet_of(), sheet_of()]
    source, data, codes = annotated(tmp_path, users_drawing(version), LABEL, sheets=sheets, fmt=form)
    document = reopened(tmp_path, data)
    assert lost_tags(source.data, data) == []
    assert data[:18] == source.data[:18]
    assert document.acad_release == version
    assert our_texts(document) == [LABEL]
    assert not audit(document)
    assert_handles_are_sound(data)
    assert codes == (["no-layouts"] if version == "R12" else [])
    assert annotated(tmp_path, data, LABEL, sheets=sheets)[1] == data


@pytest.mark.parametrize("newline", [b"\n", b"\r\n", b"\r"])
def test_a_file_of_entities_alone_gets_its_tables_in_its_own_line_ends(tmp_path, newline):
    bare = BARE.replace(b"\n", newline)
    _, data, _ = annotated(tmp_path, bare, LABEL)
    document = reopened(tmp_path, data)
    assert set(re.findall(rb"\r\n|\r|\n", data)) == {newline}
    assert lost_tags(bare, data) == []
    assert our_texts(document) == [LABEL]
    assert document.layers.get("GASBIM-ISSUES").color == 1
    assert not any(code == 5 for code, _ in tags_of(data))
    assert annotated(tmp_path, data, LABEL)[1] == data


def test_an_r14_file_gets_nothing_newer_than_itself(tmp_path):
    before = saved(tmp_path, users_drawing("R2000")).read_bytes().replace(b"AC1015", b"AC1014")
    _, data, codes = annotated(tmp_path, before, LABEL, sheets=[sheet_of()])
    assert codes == ["no-layouts"]
    assert b"AC1015" not in data and b"LWPOLYLINE" not in data
    for newer in (290, 370, 390):
        assert sum(c == newer for c, _ in tags_of(data)) == sum(c == newer for c, _ in tags_of(before))


def test_what_no_library_knows_is_kept(tmp_path):
    odd = b"  0\nACME_WIDGET\n  5\nFFF0\n100\nAcDbEntity\n  8\nGAS\n999\na comment\n  1\n0\n 70\n0\n"
    before = saved(tmp_path, users_drawing()).read_bytes().replace(b"\r\n", b"\n")
    _, data, _ = annotated(tmp_path, before.replace(b"ENTITIES\n", b"ENTITIES\n" + odd), LABEL)
    assert odd in data
    assert min(int(e.dxf.handle, 16) for e in reopened(tmp_path, data).modelspace() if is_ours(e)) > 0xFFF0


def test_accents_are_in_the_code_page_unless_the_file_belies_it(tmp_path):
    before = saved(tmp_path, users_drawing("R2000")).read_bytes()
    assert b"Cu \xd822" in annotated(tmp_path, before, LABEL)[1]
    assert b"Cu \\U+00D822" in annotated(tmp_path, before.replace(b"BA\xd1O", "BAÑO".encode()), LABEL)[1]


def test_a_second_run_replaces_ours_and_keeps_what_the_user_did_since(tmp_path):
    document = reopened(tmp_path, annotated(tmp_path, users_drawing(), "old 1", "old 2")[1])
    model = document.modelspace()
    label = model.query("TEXT[text=='old 1']").first
    model.add_entity(label.copy().translate(5, 5, 0))
    note = model.add_text("mine", dxfattribs={"layer": "GASBIM-SIZES"})
    document.layers.get("GASBIM-SIZES").color = 3
    document.groups.new("both").extend([label, note])
    label.new_extension_dict().add_xrecord("ACAD_FIELD")
    model.set_redraw_order({label.dxf.handle: "1", note.dxf.handle: "2"})
    data = annotated(tmp_path, annotated(tmp_path, document, "new")[1], "newer")[1]
    after = reopened(tmp_path, data)
    assert [e.dxf.text for e in after.modelspace().query("TEXT")] == ["BAÑO", "old 1", "mine", "newer"]
    assert our_texts(after) == ["newer"]
    assert after.layers.get("GASBIM-SIZES").color == 3
    assert dict(after.modelspace().get_redraw_order()) == {note.dxf.handle: "2"}
    assert not audit(after)
    assert_handles_are_sound(data)


def test_ours_is_known_after_a_program_has_renumbered_every_handle(tmp_path):
    data = annotated(tmp_path, users_drawing(), "old")[1].replace(b"handle=", b"handle=A0")
    assert our_texts(reopened(tmp_path, annotated(tmp_path, data, "new")[1])) == ["new"]


def test_old_labels_in_a_users_block_are_reported_and_left(tmp_path):
    document = reopened(tmp_path, annotated(tmp_path, users_drawing(), "old")[1])
    model = document.modelspace()
    model.move_to_layout(model.query("TEXT[text=='old']").first, document.blocks.new("PISO"))
    _, data, codes = annotated(tmp_path, document, "new")
    assert codes == ["stale-labels"]
    assert [e.dxf.text for e in reopened(tmp_path, data).blocks["PISO"]] == ["old"]


def test_sheets_become_layouts_of_their_paper_and_leave_the_model_alone(tmp_path):
    sheets = [sheet_of("one"), sheet_of("two", 210, 297)]
    document = reopened(tmp_path, annotated(tmp_path, users_drawing(), sheets=sheets)[1])
    assert document.layout_names_in_taborder() == ["Model", "Layout1", "GASBIM-1", "GASBIM-2"]
    assert len(document.modelspace()) == 4
    assert [e.dxftype() for e in document.paperspace()] == ["CIRCLE"]
    second = document.paperspace("GASBIM-2")
    assert (second.dxf.paper_width, second.dxf.paper_height) == (210, 297)
    assert second.query("TEXT").first.dxf.text == "two"
    assert len(second.query("INSERT").first.block()) == 3


def test_a_spare_layout_goes_unless_the_user_drew_in_it(tmp_path):
    document = reopened(tmp_path, annotated(tmp_path, users_drawing(), sheets=[sheet_of()] * 3)[1])
    document.paperspace("GASBIM-3").add_circle((1, 1), 1)
    data = annotated(tmp_path, document, sheets=[sheet_of("new", 594, 420)])[1]
    after = reopened(tmp_path, data)
    assert after.layout_names_in_taborder() == ["Model", "Layout1", "GASBIM-1", "GASBIM-3"]
    assert [e.dxftype() for e in after.paperspace("GASBIM-3")] == ["VIEWPORT", "CIRCLE"]
    assert after.paperspace("GASBIM-1").dxf.paper_width == 594
    assert not audit(after)
    assert_handles_are_sound(data)


def test_a_layout_that_the_user_renamed_and_left_open_is_refilled(tmp_path):
    document = reopened(tmp_path, annotated(tmp_path, users_drawing(), sheets=[sheet_of("old")])[1])
    document.layouts.rename("GASBIM-1", "Isométrico")
    document.layouts.set_active_layout("Isométrico")
    after = reopened(tmp_path, annotated(tmp_path, document, sheets=[sheet_of("new")])[1])
    assert after.layout_names_in_taborder() == ["Model", "Layout1", "Isométrico"]
    assert [e.dxf.text for e in after.paperspace("Isométrico").query("TEXT")] == ["new"]
    assert len(after.modelspace()) == 4


def damaged(folder, extra=b""):
    data = saved(folder, users_drawing()).read_bytes().replace(b"\r\n", b"\n")
    return data.replace(b"ENTITIES\n", b"ENTITIES\n" + extra).replace(b"  0\nEOF\n", b"")


def test_a_damaged_file_is_saved_as_recovered_and_says_so(tmp_path):
    _, data, codes = annotated(tmp_path, damaged(tmp_path), LABEL)
    document = reopened(tmp_path, data)
    assert codes == ["resaved"]
    assert our_texts(document) == [LABEL]
    assert len(document.modelspace().query("*[layer=='GAS']")) == 2


def test_what_recovery_drops_is_named(tmp_path):
    empty_solid = b"  0\n3DSOLID\n  5\nFFF0\n100\nAcDbEntity\n  8\n0\n100\nAcDbModelerGeometry\n"
    source = source_of(saved(tmp_path, damaged(tmp_path, empty_solid)))
    _, (finding,) = annotated_dxf(source, annotation_of(LABEL), None)
    assert finding.code == "content-lost"
    assert "1 3DSOLID" in str(finding.message)


def test_a_damaged_file_that_cannot_be_saved_gives_a_finding(tmp_path, monkeypatch):
    source = source_of(saved(tmp_path, damaged(tmp_path)))
    monkeypatch.setattr(source.document, "write", lambda stream: {}["missing"])
    data, (finding,) = annotated_dxf(source, annotation_of(LABEL), None)
    assert (data, finding.code) == (None, "drawing-not-written")


def test_third_party_drawings_lose_nothing(tmp_path, shared):
    paths = sorted(shared.glob("corpus/dxf/formats/*.dxf")) + sorted(shared.glob("corpus/gas/*.dxf"))
    assert paths
    for path in paths:
        source = source_of(path)
        data, _ = annotated_dxf(source, annotation_of(LABEL), None, [sheet_of()])
        after = reopened(tmp_path, data)
        assert lost_tags(source.data, data) == [], path.name
        assert our_texts(after) == [LABEL], path.name
        assert not audit(after) - audit(source.document), path.name


def test_a_file_whose_layouts_are_incomplete_gets_no_more(tmp_path):
    data = saved(tmp_path, users_drawing()).read_bytes().replace(b"\r\n", b"\n")
    data, count = re.subn(rb"  3\nModel\n350\n\w+\n", b"", data)
    _, data, codes = annotated(tmp_path, data, LABEL, sheets=[sheet_of()])
    assert (count, codes) == (1, ["no-layouts"])
    assert our_texts(reopened(tmp_path, data)) == [LABEL]
