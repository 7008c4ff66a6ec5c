import pytest
from ezdxf import bbox

from gasbim.formats.dxf.write import overlay_dxf, sheets_dxf
from gasbim.model.sheets import Annotation
from gasbim.model.sketch import Sketch
from tests.formats.dxf.write.files import annotation_of, audit, reopened, sheet_of


def test_the_overlay_is_in_the_drawings_own_coordinates_and_declares_no_unit(tmp_path):
    document = reopened(tmp_path, overlay_dxf(annotation_of("Cu 20/22"), Sketch("cm", 0.01)))
    model = document.modelspace()
    text = model.query("TEXT").first
    assert (*text.dxf.insert, text.dxf.height) == pytest.approx((100, 200, 0, 10))
    assert model.query("CIRCLE").first.dxf.radius == pytest.approx(20)
    # 0.9 mm of paper at 1:50
    assert model.query("*[layer=='GASBIM-FAILING']").first.dxf.const_width == pytest.approx(4.5)
    assert document.units == 0
    assert document.layers.get("GASBIM-ISSUES").dxf.plot == 0
    assert not audit(document)


def test_an_empty_overlay_is_a_sound_file(tmp_path):
    document = reopened(tmp_path, overlay_dxf(Annotation(), Sketch("m", 1.0)))
    assert len(document.modelspace()) == 0
    assert not audit(document)


def test_each_sheet_is_seen_full_size_from_its_own_layout(tmp_path):
    document = reopened(tmp_path, sheets_dxf([sheet_of("one"), sheet_of("two", 297, 210)]))
    assert document.layout_names_in_taborder() == ["Model", "GASBIM-1", "GASBIM-2"]
    for name, title, paper in (("GASBIM-1", "one", (420, 297)), ("GASBIM-2", "two", (297, 210))):
        layout = document.paperspace(name)
        viewport = layout.viewports()[-1]
        left, bottom, right, _ = viewport.get_modelspace_limits()
        seen = [e for e in document.modelspace().query("TEXT") if left < e.dxf.align_point.x < right]
        assert (layout.dxf.paper_width, layout.dxf.paper_height) == paper
        assert viewport.get_scale() == 1
        assert [(e.dxf.text, e.dxf.align_point.x - left, e.dxf.align_point.y - bottom) for e in seen] == [
            (title, 200, 20)
        ]
    assert not audit(document)


def test_sheets_are_editable_layers_and_blocks(tmp_path):
    document = reopened(tmp_path, sheets_dxf([sheet_of()]))
    insert = document.modelspace().query("INSERT").first
    layer = document.layers.get("GASBIM-ISO-PIPES-1")
    assert (insert.dxf.name, insert.dxf.rotation) == ("GASBIM-ISO-VALVE", 30)
    assert bbox.extents(insert.block()).size == (4, 2, 0)
    assert layer.dxf.lineweight == 50
    assert list(document.linetypes.get(layer.dxf.linetype).simplified_line_pattern()) == [3, 1]


def test_equal_sheets_are_equal_files():
    assert sheets_dxf([sheet_of()]) == sheets_dxf([sheet_of()])
