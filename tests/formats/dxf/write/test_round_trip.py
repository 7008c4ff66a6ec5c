"""From a drawing to its annotated copy, through what a user does in a CAD program, and back."""

import math

import pytest
from ezdxf import bbox

from gasbim.drafting.plan import annotate
from gasbim.formats.dxf.write import annotated_dxf, storey_plans_dxf, template_dxf
from gasbim.formats.font import text_width
from gasbim.formats.ifc.read import wall_outlines
from gasbim.model.findings import UnusableError
from gasbim.model.language import Language, Locale
from gasbim.pipeline.options import Options
from gasbim.pipeline.steps import compute
from tests.formats.dxf.write.files import audit, lost_tags, reopened, saved, users_drawing

OPTIONS = Options(unit="m")


def sized(folder, content, check=False):
    job = compute(saved(folder, content), OPTIONS, check)
    data, findings = annotated_dxf(
        job.reading.dxf, annotate(job.design, job.reading.sketch, text_width), job.design
    )
    return job.design, data, findings


def house(version="R2010"):
    """A supply, 3 m to a tee, and from there 6 m to a boiler and 2 m to a hob."""
    document = users_drawing(version)
    model = document.modelspace()
    model.add_line((3, 0), (5, 0), {"layer": "GAS"})
    for name, at in (("ACOMETIDA", (0, 0)), ("CALDERA 30 kW", (5, 4)), ("ENCIMERA 5 kW", (5, 0))):
        document.blocks.new(name).add_circle((0, 0), 0.15)
        model.add_blockref(name, at)
    return document


def results(entity):
    tags = entity.get_xdata("GASBIM_RESULT")
    assert tags[:2] == [(1070, 1), (1002, "{")]
    return dict(value.split("=") for code, value in tags if code == 1000)


def size_texts(document):
    return list(document.modelspace().query("TEXT[layer=='GASBIM-SIZES']"))


def sizes(design):
    return {round(each.section.length_m): each.pipe.size for each in design.sections}


@pytest.mark.parametrize("handles", [True, False])
def test_each_line_carries_the_results_of_its_section(tmp_path, handles):
    document = house("R12")
    document.header["$HANDLING"] = int(handles)
    design, data, _ = sized(tmp_path, document)
    main, boiler, hob = map(results, reopened(tmp_path, data).modelspace().query("*[layer=='GAS']"))
    assert [each["length_m"] for each in (main, boiler, hob)] == ["3.000", "6.000", "2.000"]
    assert main["to"] == boiler["from"] == hob["from"]
    assert main["p_out_mbar"] == boiler["p_in_mbar"]
    assert (boiler["size"], boiler["ok"]) == (sizes(design)[6], "true")
    assert sized(tmp_path, data)[1] == data


def test_the_stored_results_keep_their_names_and_other_xdata_stays(tmp_path):
    document = house()
    document.appids.add("ACME")
    document.modelspace()[0].set_xdata("ACME", [(1000, "GASBIM_RESULT")])
    line = reopened(tmp_path, sized(tmp_path, sized(tmp_path, document)[1])[1]).modelspace()[0]
    assert " ".join(results(line)) == (
        "from to material size bore_mm length_m flow_m3h p_in_mbar p_out_mbar velocity_ms ok origin"
    )
    assert line.get_xdata("ACME") == [(1000, "GASBIM_RESULT")]


def test_pipes_in_a_block_report_on_its_insert(tmp_path):
    document = house()
    model, block = document.modelspace(), document.blocks.new("TUBERIAS")
    for pipe in model.query("*[layer=='GAS']"):
        model.move_to_layout(pipe, block)
    model.add_blockref("TUBERIAS", (0, 0))
    after = reopened(tmp_path, sized(tmp_path, document)[1])
    tags = after.modelspace().query("INSERT[name=='TUBERIAS']").first.get_xdata("GASBIM_RESULT")
    assert tags.count((1002, "{")) == 3
    assert not any(pipe.xdata for pipe in after.blocks["TUBERIAS"])


def test_a_moved_label_stays_over_later_runs_and_takes_its_new_size(tmp_path):
    design, data, _ = sized(tmp_path, house())
    document = reopened(tmp_path, data)
    size_texts(document)[0].set_placement((1, -3)).dxf.rotation = 10
    document.blocks.rename_block("ENCIMERA 5 kW", "HORNO 60 kW")
    document.modelspace().query("INSERT[name=='ENCIMERA 5 kW']").first.dxf.name = "HORNO 60 kW"
    larger, data, _ = sized(tmp_path, document)
    assert sizes(larger)[3] != sizes(design)[3]
    assert sized(tmp_path, data)[1] == data
    text = size_texts(reopened(tmp_path, data))[0]
    assert (text.dxf.insert, text.dxf.rotation, text.dxf.text) == ((1, -3, 0), 10, f"Cu {sizes(larger)[3]}")


@pytest.mark.parametrize(("typed", "size"), [("Cu 26/28", "26/28"), ("%%c28", "26/28"), ("33/35", "33/35")])
def test_check_verifies_the_labels_as_the_user_edited_them(tmp_path, typed, size):
    design, data, _ = sized(tmp_path, house())
    document = reopened(tmp_path, data)
    size_texts(document)[0].dxf.text = typed
    assert sizes(sized(tmp_path, document, check=True)[0]) == sizes(design) | {3: size}


def test_the_labels_follow_a_drawing_that_was_moved_whole(tmp_path):
    design, data, _ = sized(tmp_path, house())
    document = reopened(tmp_path, data)
    for entity in document.modelspace():
        entity.translate(2.5, 0, 0)  # the main's middle lands where the hob's branch had its own
    assert sizes(sized(tmp_path, document, check=True)[0]) == sizes(design)
    assert sizes(design)[3] != sizes(design)[2]


def test_check_takes_no_size_from_a_drawing_that_was_turned_over(tmp_path):
    document = reopened(tmp_path, sized(tmp_path, house())[1])
    for entity in document.modelspace():
        entity.translate(-2.75, 0, 0).rotate_z(math.pi).translate(2.75, 0, 0)
    with pytest.raises(UnusableError, match="A-B"):
        sized(tmp_path, document, check=True)


@pytest.mark.parametrize(("written", "codes"), [("Cu 51/54", ["two-sizes"]), ("Cu 13/15", []), ("Ø15", [])])
def test_a_text_of_the_users_with_another_size_is_reported(tmp_path, written, codes):
    document = house()
    document.modelspace().add_text(written, height=0.1).set_placement((3.7, 0.05))
    assert [finding.code for finding in sized(tmp_path, document)[2]] == codes


@pytest.mark.parametrize("name", ["house", "apartments", "restaurant"])
def test_a_sample_comes_back_whole_and_is_sized_the_same_again(tmp_path, samples, name):
    options, copies = Options(project=samples / f"{name}.toml"), []
    for path in (samples / f"{name}.dxf", tmp_path / "plan.dxf"):
        job = compute(path, options)
        copies.append(
            annotated_dxf(job.reading.dxf, annotate(job.design, job.reading.sketch, text_width), job.design)[
                0
            ]
        )
        saved(tmp_path, copies[-1])
    assert lost_tags((samples / f"{name}.dxf").read_bytes(), copies[0]) == []
    assert copies[0] == copies[1]
    checked = compute(tmp_path / "plan.dxf", options, check=True).design
    assert [each.pipe for each in checked.sections] == [each.pipe for each in job.design.sections]


@pytest.mark.parametrize(
    ("language", "names"),
    [
        (Language.ES, "ACOMETIDA PRESION REGULADOR SALIDA CALDERA POTENCIA"),
        (Language.EN, "SUPPLY PRESSURE REGULATOR OUTLET BOILER POWER"),
    ],
)
def test_what_is_drawn_on_the_template_is_sized_with_its_attributes(tmp_path, language, names):
    document = reopened(tmp_path, template_dxf(Locale(language)))
    model, words = document.modelspace(), names.split()
    model.add_line((0, 0), (8, 0), {"layer": "GAS"})
    for block, tag, x, value in zip(
        words[::2], words[1::2], (0, 3, 8), ("2 bar", "23 mbar", "27 kW"), strict=True
    ):
        model.add_blockref(block, (x, 0)).add_auto_attribs({tag: value})
    design = compute(saved(tmp_path, document)).design
    assert [(load.type, load.power_kw) for load in design.loads] == [("boiler", 27)]
    assert [stage.set_mbar for stage in design.stages.values()] == [2000, 23]
    assert design.pipe_length_m == pytest.approx(8)


def test_a_model_gets_a_plan_of_each_storey_side_by_side(tmp_path, samples):
    job = compute(samples / "apartments.ifc")
    annotation = annotate(job.design, job.reading.sketch, text_width)
    data = storey_plans_dxf(annotation, job.design, job.reading.sketch, wall_outlines(job.reading.ifc))
    document = reopened(tmp_path, data)
    model = document.modelspace()
    lefts = [title.dxf.insert.x - 1 for title in model.query("TEXT[layer=='GASBIM-TITLES']")]
    assert len(lefts) == 4
    for left, right in zip(lefts, [*lefts[1:], 1e12], strict=True):
        plan = [entity for entity in model if left <= bbox.extents([entity], fast=True).center.x < right]
        texts = [entity.dxf.text for entity in plan if entity.dxftype() == "TEXT"]
        assert {entity.dxf.layer for entity in plan} >= {"GASBIM-WALLS", "GASBIM-PIPES", "GASBIM-ROOMS"}
        assert sum(" kW" in text and ": " in text and "(" not in text for text in texts) == 4
    assert all(layer.is_on() for layer in document.layers)
    assert not audit(document)
