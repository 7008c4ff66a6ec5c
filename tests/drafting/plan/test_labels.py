import math
from dataclasses import replace

import pytest
import shapely

from gasbim.drafting.plan import annotate, mark_findings
from gasbim.formats.font import text_width
from gasbim.model.findings import UnusableError, error, info
from gasbim.model.language import Language, Locale, say
from gasbim.model.sketch import MovedText, Run, Sketch
from gasbim.pipeline.options import Options
from gasbim.pipeline.steps import compute
from tests.drafting.plan.plans import (
    boiler,
    clashes,
    designed,
    ink,
    note,
    one_pipe,
    random_building,
    size_labels,
    with_sheets,
)


def annotated(sketch, settings=None):
    return annotate(designed(sketch, settings), sketch, text_width)


def assert_can_be_signed(design, sketch):
    annotation = annotate(design, sketch, text_width)
    assert clashes(annotation, sketch) == []
    drawn = [n for n, sized in enumerate(design.sections) if sized.section.length_m > 0]
    assert [label.section for label in size_labels(annotation)] == drawn
    for label in size_labels(annotation):
        sized, text = design.sections[label.section], label.texts[0]
        pipe = shapely.GeometryCollection(
            [shapely.LineString([p[:2] for p in t * 2]) for t in sized.section.traces_m]
        )
        assert text.text.endswith(sized.pipe.label)
        if label.leader:
            assert pipe.distance(shapely.Point(label.leader.points[0])) < 0.01
        else:
            assert pipe.distance(ink(text)) < 1.5 * text.height
    texts = [text for label in annotation.labels for text in label.texts]
    assert all(-90 < text.angle_deg <= 90.5 for text in texts)
    assert min(text.height for text in texts) / annotation.metres_per_mm == pytest.approx(2)
    assert {text.text.partition(":")[0] for text in texts} >= set(design.network.nodes)
    assert annotate(design, sketch, text_width) == annotation


def test_the_measure_sees_a_clash():
    sketch = one_pipe()
    annotation = annotated(sketch)
    label = size_labels(annotation)[0]
    assert clashes(replace(annotation, labels=(label, label)), sketch)
    assert clashes(annotation, replace(sketch, notes=(note(*label.texts[0].at, "T"),)))


@pytest.mark.parametrize("seed", range(12))
def test_random_buildings(seed):
    sketch = random_building(seed, storeys=1 + seed % 3)
    assert_can_be_signed(designed(sketch), sketch)


@pytest.mark.parametrize("name", ["house", "apartments", "restaurant"])
def test_the_samples(samples, name):
    job = compute(samples / f"{name}.dxf")
    assert_can_be_signed(job.design, job.reading.sketch)


def test_third_party_drawings(shared):
    folder = shared / "corpus/gas"
    jobs = [compute(folder / "building.dxf", Options(project=folder / "loads.toml"))]
    unusable = ("no-gas", "broken-branch")
    jobs += [compute(path) for path in sorted(shared.glob("drawings/*.dxf")) if path.stem not in unusable]
    for job in jobs:
        assert_can_be_signed(job.design, job.reading.sketch)


@pytest.mark.parametrize(
    ("end_m", "angle_deg"), [((6, 0, 0), 0), ((-6, 0, 0), 0), ((0, -6, 0), 90), ((-4, 4, 0), -45)]
)
def test_a_size_runs_along_its_pipe_and_reads_from_the_bottom_or_right(end_m, angle_deg):
    (label,) = size_labels(annotated(one_pipe(end_m)))
    assert label.texts[0].angle_deg == pytest.approx(angle_deg)
    assert label.leader is None


@pytest.mark.parametrize("side", [1, -1])
def test_a_size_takes_the_side_with_no_wall(side):
    wall = tuple(((-1.0, side * y_m, 0.0), (7.0, side * y_m, 0.0)) for y_m in (0.02, 0.3))
    (label,) = size_labels(annotated(one_pipe(linework_m=wall)))
    assert label.texts[0].at[1] * side < 0


def test_on_a_floor_hatched_all_over_a_size_stays_by_its_pipe():
    tiles = tuple(((x / 5, -9.0, 0.0), (x / 5, 9.0, 0.0)) for x in range(-40, 80))
    assert size_labels(annotated(one_pipe(linework_m=tiles)))[0].leader is None


def test_a_leader_points_at_pipe_that_no_symbol_hides():
    sketch = one_pipe((1.0, 0.0, 0.0))
    outline = (0.4, -0.6), (1.6, -0.6), (1.6, 0.6), (0.4, 0.6)
    sketch = replace(sketch, symbols=(sketch.symbols[0], replace(sketch.symbols[1], outline_m=outline)))
    assert 0.15 < size_labels(annotated(sketch))[0].leader.points[0][0] < 0.4


def test_a_pressure_with_no_leader_is_nearest_to_its_own_appliance():
    for seed in range(6):
        sketch = random_building(seed)
        shapes = {s.at_m: shapely.Polygon(s.outline_m) for s in sketch.symbols[1:]}
        for label in annotated(sketch).labels:
            if label.texts[0].pen.layer == "GASBIM-PRESSURES" and not label.leader:
                block = shapely.union_all([ink(text) for text in label.texts])
                assert (
                    math.dist(min(shapes, key=lambda at: shapes[at].distance(block)), label.anchor_m) < 0.01
                )


@pytest.mark.parametrize(("height_m", "scale"), [(0.0625, 25), (0.125, 50), (0.25, 100)])
def test_the_scale_suits_the_architects_texts(height_m, scale):
    sketch = one_pipe((20.0, 0.0, 0.0), notes=(replace(note(3, 5, "T"), height_m=height_m),))
    assert annotated(sketch).labels[0].texts[0].height == pytest.approx(0.002 * scale)
    assert annotated(sketch, with_sheets(plot_scale=200)).labels[0].texts[0].height == pytest.approx(0.4)


def test_storeys_over_each_other_get_a_layer_each_and_only_the_lowest_shows():
    annotation = annotated(random_building(1, storeys=3))
    layers = {round(label.anchor_m[2] // 3): label.texts[0].pen.layer for label in size_labels(annotation)}
    assert len(set(layers.values())) == 3
    assert annotation.hidden_layers == {layers[1], layers[2]}
    assert annotated(random_building(1)).hidden_layers == set()


def test_the_template_says_what_a_label_holds():
    (label,) = size_labels(
        annotated(one_pipe(), with_sheets(label="{section} {{{length}}}\n{size} L={length}"))
    )
    assert [text.text for text in label.texts] == ["13/15 L=6,00 m", "A-B {6,00 m}"]
    assert label.texts[0].at[1] < label.texts[1].at[1]
    assert label.beside_size == "L=6,00 m"


@pytest.mark.parametrize(
    ("template", "fix"),
    [
        ("{sise}", "Did you mean 'size'"),
        ("{size", "lone '{'"),
        ("{size.__class__}", "unknown"),
        (" ", "from 1"),
    ],
)
def test_a_bad_template_is_refused_with_its_fix(template, fix):
    with pytest.raises(UnusableError, match=fix):
        annotated(one_pipe(), with_sheets(label=template))


def test_what_fails_is_red_and_says_so():
    sketch = one_pipe((900.0, 0.0, 0.0), power_kw=90_000.0)
    annotation = annotated(sketch)
    (label,) = size_labels(annotation)
    assert [(text.text, text.pen.colour) for text in label.texts][1] == ("NO CUMPLE", (255, 0, 0))
    assert [s.points for s, _ in annotation.marks if s.pen.layer == "GASBIM-FAILING"] == [((0, 0), (900, 0))]
    assert (255, 0, 0) not in [pen.colour for pen in annotation.pens if pen.layer == "GASBIM-SIZES"]


def test_a_moved_label_stays_with_a_leader_and_the_others_make_way():
    sketch = random_building(3)
    first, second = size_labels(annotated(sketch))[0], size_labels(annotated(sketch))[-1]
    place = second.texts[0]
    sketch = replace(sketch, moved_texts=(MovedText(first.key, 0, place.at, place.angle_deg),))
    annotation = annotated(sketch)
    moved = size_labels(annotation)[0]
    assert (moved.texts[0].at, moved.texts[0].angle_deg, moved.moved) == (place.at, place.angle_deg, True)
    assert moved.leader.points[0] == first.anchor_m[:2]
    assert clashes(annotation, sketch) == []


def test_many_labels_on_one_point_all_find_room():
    ends = [(3.0 + 0.4 * math.cos(k), 0.4 * math.sin(k), 0.0) for k in range(25)]
    sketch = one_pipe((3.0, 0.0, 0.0))
    runs = (*sketch.runs, *(Run(((3.0, 0.0, 0.0), end), (f"P{n}",)) for n, end in enumerate(ends)))
    symbols = (sketch.symbols[0], *(boiler(end, f"B{n}", 1.0) for n, end in enumerate(ends)))
    sketch = replace(sketch, runs=runs, symbols=symbols, joined=True)
    annotation = annotated(sketch)
    assert len(size_labels(annotation)) == 26
    assert clashes(annotation, replace(sketch, symbols=())) == []


def test_findings_are_circled_and_an_error_is_written_out_in_place():
    findings = [
        info("gap-closed", say("Closed.", "Cerrado."), (1.0, 0.0, 0.0)),
        error("disconnected", say("Not reached.", "Sin conectar."), (6.0, 0.0, 0.0)),
        error("no-supply", say("Nowhere.", "En ningún sitio.")),
    ]
    annotation = mark_findings(findings, one_pipe(), Locale(Language.ES), text_width)
    assert [shape.centre for shape, _ in annotation.marks] == [(6, 0), (1, 0)]
    assert [[text.text for text in label.texts] for label in annotation.labels] == [
        ["(1) ERROR: Sin conectar."],
        ["(2)"],
        ["(2) NOTA: Cerrado."],
    ]
    assert clashes(annotation, one_pipe()) == []
    assert mark_findings(findings[2:], Sketch("m", 1.0), Locale(), text_width).labels == ()


def test_of_very_many_findings_all_are_circled_and_the_list_counts_the_rest():
    findings = [info("gap-closed", say("Closed.", "Cerrado."), (float(x), 3.0, 0.0)) for x in range(100)]
    annotation = mark_findings(findings, one_pipe(), Locale(), text_width)
    assert len(annotation.marks) == 100
    assert [text.text for text in annotation.labels[-1].texts[-2:]] == [
        "(60) NOTE: Closed.",
        "And 40 more, in result.json.",
    ]


@pytest.mark.parametrize("side", [1, -1])
def test_a_size_does_not_stand_between_two_pipes(side):
    start, corner, end = (0.0, 0.0, 0.0), (0.0, side * 0.26, 0.0), (6.0, side * 0.26, 0.0)
    sketch = one_pipe((8.0, 0.0, 0.0), joined=True)
    runs, symbols = (*sketch.runs, Run((start, corner, end), ("2",))), (*sketch.symbols, boiler(end, "C"))
    for label in size_labels(annotated(replace(sketch, runs=runs, symbols=symbols))):
        assert not 0 < side * ink(label.texts[0]).centroid.y < 0.26
