"""Whatever is wrong with a file, the reader gives a sound Sketch or a refusal."""

import io
import math
import random
from functools import cache

import pytest
from ezdxf.lldxf.types import tag_type
from ezdxf.math import Vec2
from ezdxf.render.mleader import ConnectionSide

from gasbim.model.findings import UnusableError
from tests.formats.dxf.read.drawings import GAS, blank, installation, square, symbol

VALUES = {
    float: ["0", "-1", "nan", "inf", "1e308", "-1e-308", "1e11", "x"],
    int: ["0", "1", "-1", "2", "5", "127", "32767"],
    str: ["", "0", "x", "{\\", "\\U+D800", "%%000", "*U1", "PISO"],
}


@cache
def lines_of_a_rich_drawing():
    document, model = blank()
    flat = document.blocks.new("PISO")
    for layout in (model, flat):
        installation(layout)
        layout.add_lwpolyline([(0, 0, 0.4), (2, 1, 0), (3, 3, 0)], "xyb", dxfattribs=GAS)
        layout.add_arc((1, 1), 0.8, 0, 90, dxfattribs={"extrusion": (0, 0, -1)})
        layout.add_text("COCINA", height=0.2, rotation=10).set_placement((1, 1))
        square(layout, (1, 1), 4)
    model.add_blockref("PISO", (9, 0), {"xscale": -1, "rotation": 30, "extrusion": (0, 0, -1)}).grid(
        (2, 2), (9, 9)
    )
    symbol(model, "HORNO", (7, 7), layer="GAS").add_attrib("POT", "4 kW", (7, 7))
    model.add_lwpolyline([(0, 0), (5, 0), (5, 5), (0, 5)], close=True)
    model.add_lwpolyline([(0, 0, 0.41), (1, 1, 0)], "xyb", dxfattribs={"layer": "PUERTAS"})
    model.add_spline([(0, 0), (1, 1), (2, 0), (3, 1)], dxfattribs=GAS)
    model.add_open_spline([(0, 0), (1, 1), (2, 0), (3, 1)], dxfattribs=GAS)
    model.add_ellipse((0, 0), (2, 0), 0.5, 0, 1, GAS)
    model.add_circle((1, 1), 0.1, GAS)
    model.add_arc((1, 1), 0.8, 0, 90)
    model.add_mline([(0, 0), (5, 0)], dxfattribs=GAS)
    model.add_hatch().paths.add_edge_path().add_arc((0, 0), 1)
    model.add_solid([(0, 0), (1, 0), (0, 1)])
    model.add_mtext("Caldera\\P24 kW", {"insert": (4, 3), "char_height": 0.1, "width": 0.4})
    model.add_leader([(4, 2), (4, 3)])
    model.add_linear_dim((0, 1), (0, 0), (4, 0), text="L=4,00").render()
    builder = model.add_multileader_mtext()
    builder.set_content("Ø22", char_height=0.1)
    builder.add_leader_line(ConnectionSide.left, [Vec2(1, 0)])
    builder.build(Vec2(2, 2))
    stream = io.StringIO()
    document.write(stream)
    return tuple(stream.getvalue().splitlines())


def damaged(seed):
    """With a few of its values changed, or of its tags lost."""
    chance, lines = random.Random(seed), list(lines_of_a_rich_drawing())
    first, last = lines.index("BLOCKS" if seed % 5 else "HEADER"), lines.index("OBJECTS")
    for _ in range(chance.choice([1, 3, 10])):
        index = chance.randrange(first, last - 70, 2)
        if chance.random() < 0.2:
            is_point = 10 <= int(lines[index - 1]) <= 13
            del lines[index - 1 : index + (5 if is_point else 1)]
        else:
            lines[index] = chance.choice(VALUES[tag_type(int(lines[index - 1]))])
    return "\n".join(lines).encode()


def figures(sketch):
    for run in sketch.runs:
        yield from (value for point in run.points_m for value in point)
    for item in (*sketch.symbols, *sketch.notes):
        yield from (value for point in (item.at_m, *item.outline_m) for value in point)
    yield from (value for note in sketch.notes for value in (note.height_m, note.angle_deg))
    yield from (value for room in sketch.rooms for point in room.outline_m for value in point)
    yield from (value for finding in sketch.findings for value in finding.at_m or ())
    yield from (candidate.length_m for candidate in sketch.candidates)
    yield from sketch.extents_m or ()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", [*range(60), 192])
def test_a_damaged_drawing(read, seed):
    try:
        sketch = read(damaged(seed), None)
    except UnusableError as refusal:
        assert refusal.findings[0].code in ("unreadable", "too-large")
    else:
        assert all(map(math.isfinite, figures(sketch)))
        assert all(note.text.encode() for note in sketch.notes)
