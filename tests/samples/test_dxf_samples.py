"""The sample drawings, sized from end to end against the descriptions that they were drawn from."""

import shutil
from collections import Counter

import ezdxf
import pytest
from ezdxf import xref
from ezdxf.math import Matrix44

import gasbim
from samples.draw import DRAWINGS
from samples.dxf import draw_sample

EVERY_SAMPLE = pytest.mark.parametrize(("sample", "style"), DRAWINGS, ids=[s.name for s, _ in DRAWINGS])


def assert_is_the_sample(result, sample):
    assert result.ok
    assert result.summary.pipe_length_m == pytest.approx(sample.pipe_length_m, abs=0.005)
    parts = [item.part for item in sample.items]
    loads = Counter((part.type, part.power_kw) for part in parts if part.type)
    assert Counter((each.type, each.power_kw) for each in result.appliances) == loads
    kinds = Counter(node.kind for node in result.nodes if node.kind != "junction")
    assert kinds == Counter(part.kind for part in parts)


@EVERY_SAMPLE
def test_it_complies_with_no_warning(samples, sample, style):
    result = gasbim.size(samples / f"{sample.name}.dxf")
    assert_is_the_sample(result, sample)
    assert [finding.message for finding in result.findings if finding.severity != "info"] == []
    assert {rule.outcome for rule in result.rules} == {"passed"}


@EVERY_SAMPLE
def test_the_file_is_what_the_script_draws(samples, tmp_path, sample, style):
    def entities(path):
        document = ezdxf.readfile(path)
        assert not document.audit().has_errors
        return [(e.dxftype(), e.dxfattribs(drop={"owner", "handle"})) for e in document.modelspace()]

    draw_sample(sample, style).saveas(tmp_path / "drawn.dxf")
    assert entities(tmp_path / "drawn.dxf") == entities(samples / f"{sample.name}.dxf")


def turned_and_far_away(document, folder):
    matrix = Matrix44.z_rotate(0.6) * Matrix44.translate(440_000, 4_470_000, 0)
    for entity in document.modelspace():
        entity.transform(matrix)
    return document


def in_a_mirrored_block(document, folder):
    model, block = document.modelspace(), document.blocks.new("A$C6E1")
    for entity in list(model):
        model.move_to_layout(entity, block)
    model.add_blockref(block.name, (50, 0), {"xscale": -1})
    return document


def on_a_nameless_layer(document, folder):
    for entity in document.query("*[layer=='I-GAS']"):
        entity.dxf.layer = "CAPA 7"
    return document


def all_on_layer_zero(document, folder):
    for entity in document.modelspace():
        entity.dxf.color, entity.dxf.layer = document.layers.get(entity.dxf.layer).color, "0"
    return document


def exploded_with_no_unit(document, folder):
    document.units = 0
    for polyline in document.modelspace().query("LWPOLYLINE POLYLINE"):
        polyline.explode()
    return document


def as_a_reference(document, folder):
    document.saveas(folder / "base.dxf")
    host = ezdxf.new(units=document.units)
    xref.attach(host, block_name="BASE", filename="base.dxf")
    return host


@EVERY_SAMPLE
@pytest.mark.parametrize(
    "redrawn",
    [
        turned_and_far_away,
        in_a_mirrored_block,
        on_a_nameless_layer,
        all_on_layer_zero,
        exploded_with_no_unit,
        as_a_reference,
    ],
)
def test_drawn_another_way_it_is_the_same_installation(samples, tmp_path, sample, style, redrawn):
    redrawn(ezdxf.readfile(samples / f"{sample.name}.dxf"), tmp_path).saveas(tmp_path / "plan.dxf")
    shutil.copy(samples / f"{sample.name}.toml", tmp_path / "plan.toml")
    assert_is_the_sample(gasbim.size(tmp_path / "plan.dxf"), sample)
