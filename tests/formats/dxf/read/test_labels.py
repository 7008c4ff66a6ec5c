import pytest
from ezdxf.enums import TextEntityAlignment as Align
from ezdxf.math import Vec2
from ezdxf.render.mleader import ConnectionSide

from tests.formats.dxf.read.drawings import blank, bounds, rounded, symbol, texts


@pytest.mark.parametrize(
    ("raw", "plain"),
    [
        ("%%c22", "Ø22"),
        ("%%uCaldera%%u  24 kW", "Caldera 24 kW"),
        ("45%%d 10%%%", "45° 10%"),
        ("Calef%%243n", "Calefón"),
        ("{llave} C:\\Plano", "{llave} C:\\Plano"),
    ],
)
def test_the_codes_of_a_text(read, raw, plain):
    document, model = blank()
    model.add_text(raw)
    assert texts(read(document)) == [plain]


@pytest.mark.parametrize(
    ("raw", "plain"),
    [
        (r"{\fArial|b1|i0;\C1;Caldera}\P\H0.7x;24 kW", "Caldera\n24 kW"),
        (r"\A1;\pxqc;{\L%%C22}", "Ø22"),
        (r'%%c1{\H0.7x;\S1/4;}"', 'Ø1 1/4"'),
        (r'\S3#4;"', '3/4"'),
        (r"2,5 m{\H0.7x;\S3^;}/h", "2,5 m3/h"),
        (r"20.000\~kcal/h", "20.000 kcal/h"),
        (r"Caldera^I24 kW", "Caldera 24 kW"),
        (r"2{\C1;4} kW", "24 kW"),
        ("x" * 300 + " 24 kW", "x" * 300 + " 24 kW"),
    ],
)
def test_the_formats_of_an_mtext(read, raw, plain):
    document, model = blank()
    model.add_mtext(raw)
    assert texts(read(document)) == [plain]


def test_an_attribute_of_several_lines(read):
    document, model = blank()
    attribute = symbol(model, "EQ", (0, 0)).add_attrib("DATOS", "Caldera")
    attribute.embed_mtext(model.add_mtext(r"Caldera\P24 kW"))
    assert read(document).symbols[0].attributes == {"DATOS": "Caldera\n24 kW"}


@pytest.mark.parametrize(
    ("align", "box"),
    [
        (Align.LEFT, (10, 20, 14, 21)),
        (Align.RIGHT, (6, 20, 10, 21)),
        (Align.MIDDLE_CENTER, (8, 19.5, 12, 20.5)),
        (Align.MIDDLE, (8, 19.5, 12, 20.5)),
        (Align.TOP_LEFT, (10, 19, 14, 20)),
        (Align.FIT, (10, 20, 17, 21)),
    ],
)
def test_a_text_lies_as_it_is_aligned(read, align, box):
    document, model = blank()
    model.add_text("Horno", height=1).set_placement((10, 20), (17, 20), align)
    [note] = read(document).notes
    assert (note.at_m, note.height_m, bounds(note.outline_m)) == ((10, 20, 0), 1, box)


@pytest.mark.parametrize(("attachment", "box"), [(1, (0, -1, 4, 0)), (9, (-4, 0, 0, 1))])
def test_an_mtext_hangs_from_its_attachment(read, attachment, box):
    document, model = blank()
    model.add_mtext("Horno", {"char_height": 1, "attachment_point": attachment})
    assert bounds(read(document).notes[0].outline_m) == box


def test_a_text_follows_its_block_and_its_own_coordinates(read):
    document, model = blank()
    document.blocks.new("ROTULO").add_text("Horno", height=100).set_placement((1000, 0))
    model.add_blockref("ROTULO", (0, 0), {"rotation": 90, "xscale": 2, "yscale": 2})
    model.add_text("Caldera", dxfattribs={"insert": (3000, 500), "extrusion": (0, 0, -1)})
    boiler, oven = sorted(read(document, "mm").notes, key=lambda note: note.text)
    assert rounded((*oven.at_m, oven.height_m, oven.angle_deg)) == (0, 2, 0, 0.2, 90)
    assert rounded(boiler.at_m) == (-3, 0.5, 0)


def test_a_leader_points_for_the_text_at_its_tail_and_for_no_other(read):
    document, model = blank()
    model.add_mtext("Ø22", {"insert": (5.1, 5), "char_height": 0.1})
    model.add_text("Norte", height=0.1).set_placement((9, 9))
    model.add_leader([(1, 1), (4, 5), (5, 5)])
    model.add_leader([(2, 2), (9, 7)])
    assert {note.text: note.points_at_m for note in read(document).notes} == {"Ø22": (1, 1, 0), "Norte": None}


def test_a_leader_tied_to_its_text(read):
    document, model = blank()
    text = model.add_mtext("Ø22", {"insert": (50, 50), "char_height": 0.1})
    model.add_leader([(1, 1), (5, 5)], dxfattribs={"annotation_handle": text.dxf.handle})
    assert read(document).notes[0].points_at_m == (1, 1, 0)


def test_a_multileader_says_its_text_at_each_arrow(read):
    document, model = blank()
    builder = model.add_multileader_mtext()
    builder.set_content(r"{\C1;Horno}\P4 kW", char_height=0.1)
    builder.add_leader_line(ConnectionSide.left, [Vec2(1, 1)])
    builder.add_leader_line(ConnectionSide.left, [Vec2(2, 0)])
    builder.build(Vec2(5, 5))
    notes = read(document).notes
    assert [(n.text, n.points_at_m) for n in notes] == [
        ("Horno\n4 kW", (1, 1, 0)),
        ("Horno\n4 kW", (2, 0, 0)),
    ]


def test_a_multileader_with_a_block_says_its_attributes(read):
    document, model = blank()
    square = document.blocks.new("ETIQUETA")
    square.add_circle((0, 0), 0.2)
    square.add_attdef("TEXTO", height=0.1)
    builder = model.add_multileader_block()
    builder.set_content("ETIQUETA")
    builder.set_attribute("TEXTO", "Horno 4 kW")
    builder.add_leader_line(ConnectionSide.left, [Vec2(1, 1)])
    builder.build(Vec2(5, 5))
    assert [(note.text, note.points_at_m) for note in read(document).notes] == [("Horno 4 kW", (1, 1, 0))]


def test_what_is_typed_over_a_dimension_is_a_note(read):
    document, model = blank()
    for y, text in ((1, "L=3,50"), (3, "<>"), (5, "<> m"), (7, " "), (9, "2,10 m")):
        model.add_linear_dim((0, y), (0, 0), (2, 0), text=text, override={"dimtxt": 0.1}).render()
    [note] = read(document).notes
    assert (note.text, note.height_m) == ("L=3,50", pytest.approx(0.1))
    assert note.at_m == pytest.approx((1, 1, 0), abs=0.8)


def test_a_leader_that_ends_inside_another_text_is_for_the_one_that_starts_there(read):
    document, model = blank()
    model.add_text("Horno 4 kW", height=0.1).set_placement((5.05, 5))
    model.add_text("DORMITORIO 1", height=0.1).set_placement((4.5, 4.95))
    model.add_leader([(1, 1), (5, 5)])
    assert [note.text for note in read(document).notes if note.points_at_m] == ["Horno 4 kW"]
