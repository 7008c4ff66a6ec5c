"""What the tests of the writer share: a small annotation, a sheet, and a comparison of two files."""

import io
from collections import Counter

import ezdxf
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader

from gasbim.formats.dxf.read import read_dxf
from gasbim.model.settings import DrawingSettings
from gasbim.model.sheets import Align, Annotation, Circle, Insert, Label, Line, Pen, Sheet, Text
from gasbim.vocabulary import load_vocabulary

SIZES = Pen("GASBIM-SIZES", (0, 127, 255), 0.18)
ISSUES = Pen("GASBIM-ISSUES", (255, 0, 0))
FAILING = Pen("GASBIM-FAILING", (255, 0, 0), 0.9)
DASHED = Pen("GASBIM-ISO-PIPES-1", (0, 0, 200), 0.5, (3.0, 1.0))
PLAIN = Pen("GASBIM-ISO-LABELS")
VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]


def annotation_of(*texts):
    labels = (
        Label(
            f"size {n}", (Text(text, (1.0, 2.0 + n), 0.1, SIZES),), (0, 0, 0), Line(((0, 0), (1, 2)), SIZES)
        )
        for n, text in enumerate(texts)
    )
    marks = Circle((3, 0), 0.2, ISSUES), Circle((1, 0), 0.02, SIZES, True), Line(((0, 0), (3, 0)), FAILING)
    return Annotation(tuple(labels), tuple((shape, 0.0) for shape in marks))


def sheet_of(title="Hoja", width_mm=420, height_mm=297):
    valve = Line(((-2, -1), (2, 1), (2, -1)), PLAIN, closed=True, filled=True), Circle((0, 0), 1, PLAIN)
    items = (
        Line(((10, 10), (100, 60), (100, 120)), DASHED),
        Text(title, (200, 20), 3, PLAIN, align=Align.CENTRE, bold=True),
        Insert("valve", (100, 60), PLAIN, 30),
    )
    return Sheet(title, width_mm, height_mm, items, {"valve": valve})


def users_drawing(version="R2010"):
    document = ezdxf.new(version, units=6)
    document.layers.add("GAS", color=2)
    document.blocks.new("PUERTA").add_arc((0, 0), 0.8, 0, 90)
    model = document.modelspace()
    model.add_line((0, 0), (3, 0), {"layer": "GAS"})
    model.add_polyline2d([(3, 0), (3, 4), (5, 4)], dxfattribs={"layer": "GAS"})
    model.add_blockref("PUERTA", (8, 8))
    model.add_text("BAÑO", height=0.2).set_placement((6, 6))
    document.paperspace().add_circle((50, 50), 10)
    return document


def source_of(path, unit="m"):
    return read_dxf(path, DrawingSettings(unit=unit), load_vocabulary())


def saved(folder, content, name="plan.dxf", **options):
    path = folder / name
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        content.saveas(path, **options)
    return path


def reopened(folder, data):
    return ezdxf.readfile(saved(folder, data, "reopened.dxf"))


def audit(document):
    auditor = document.audit()
    return Counter(entry.code for entry in auditor.errors + auditor.fixes)


def tags_of(data):
    """By ezdxf's own tokeniser, which shares nothing with the writer's."""
    if data.startswith(b"AutoCAD Binary"):
        return [(tag.code, tag.value) for tag in binary_tags_loader(data)]
    stream = io.TextIOWrapper(io.BytesIO(data), "latin-1")
    return [(tag.code, tag.value) for tag in ascii_tags_loader(stream, skip_comments=False)]


def lost_tags(before, after):
    """The tags of `before` that `after` lacks, in order. The handle seed and the tables' counts may grow."""
    remaining, lost = iter(_comparable(tags_of(after))), []
    for tag in _comparable(tags_of(before)):
        if tag not in remaining:
            lost.append(tag)
    return lost


def _comparable(tags):
    kind = previous = None
    for code, value in tags:
        kind = value if code == 0 else kind
        if not (previous == "$HANDSEED" or (kind == "TABLE" and code == 70)):
            yield code, value if value == value else "nan"
        previous = value
