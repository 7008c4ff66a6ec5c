"""Small drawings for the reader's tests, and what they ask of a Sketch."""

import ezdxf

from gasbim.model.geometry import path_length

GAS = {"layer": "GAS"}
UNIT_CODES = {None: 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}


def blank(version="R2018", header_unit="m"):
    document = ezdxf.new(version, units=0 if version == "R12" else UNIT_CODES[header_unit])
    return document, document.modelspace()


def square(layout, centre, side, **attributes):
    x, y, half = *centre[:2], side / 2
    corners = [(x - half, y - half), (x + half, y - half), (x + half, y + half), (x - half, y + half)]
    return layout.add_polyline2d(corners, close=True, dxfattribs=attributes)


def symbol(layout, name, at, side=0.4, **attributes):
    """An insert of a square block, which is defined on first use."""
    if name not in layout.doc.blocks:
        square(layout.doc.blocks.new(name), (0, 0), side)
    return layout.add_blockref(name, at, dxfattribs=attributes)


def installation(layout, scale=1, **pen):
    """7 m of pipe from a meter to a boiler."""
    pen = pen or GAS
    layout.add_line((0, 0), (4 * scale, 0), dxfattribs=pen)
    layout.add_line((4 * scale, 0), (4 * scale, 3 * scale), dxfattribs=pen)
    symbol(layout, "CONTADOR", (0, 0), 0.4 * scale)
    symbol(layout, "CALDERA", (4 * scale, 3 * scale), 0.4 * scale)


def length_m(sketch):
    return sum(path_length(run.points_m) for run in sketch.runs)


def rounded(point):
    return tuple(round(value, 6) + 0 for value in point)


def ends(sketch):
    return sorted((rounded(run.points_m[0]), rounded(run.points_m[-1])) for run in sketch.runs)


def places(sketch, name):
    return sorted(rounded(each.at_m) for each in sketch.symbols if name in each.names)


def texts(sketch):
    return sorted(note.text for note in sketch.notes)


def bounds(outline):
    xs, ys = zip(*outline, strict=True)
    return rounded((min(xs), min(ys), max(xs), max(ys)))


def chosen(sketch):
    return sorted(candidate.name for candidate in sketch.candidates if candidate.chosen)


def found(sketch, code):
    """The one finding with that code."""
    [finding] = [finding for finding in sketch.findings if finding.code == code]
    return finding


def codes(sketch):
    return {finding.code for finding in sketch.findings}
