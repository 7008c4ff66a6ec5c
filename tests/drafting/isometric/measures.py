"""What must hold on every sheet, measured with Shapely and the font's own metrics."""

import shapely
from reportlab.pdfbase.pdfmetrics import stringWidth
from shapely import affinity

from gasbim.formats import font
from gasbim.model.sheets import Align, Circle, Insert, Line, Text

PAPERS_MM = {(297, 210), (420, 297), (594, 420), (841, 594)}


def ink(text):
    """From the tail of a g to the accent of an Á, and as wide as our font or Arial would draw it."""
    font.register_fonts()
    ours = stringWidth(text.text, font.BOLD if text.bold else font.REGULAR, text.height / font.CAP_HEIGHT_EM)
    width = max(ours, stringWidth(text.text, "Helvetica", text.height / 0.716))
    left = {Align.LEFT: 0, Align.CENTRE: -width / 2, Align.RIGHT: -width}[text.align]
    box = shapely.box(left, -0.31 * text.height, left + width, 1.28 * text.height)
    return affinity.translate(affinity.rotate(box, text.angle_deg, origin=(0, 0)), *text.at)


def body(shape):
    if isinstance(shape, Circle):
        return shapely.Point(shape.centre).buffer(shape.radius, 4)
    points = shape.points + shape.points[:1] if shape.closed else shape.points
    return shapely.LineString(points).buffer(shape.pen.width_mm / 2, 1)


def solid(sheet, insert):
    return shapely.GeometryCollection(
        [body(insert.drawn(s)) for s in sheet.symbols[insert.symbol]]
    ).convex_hull


def texts(sheet, layer=""):
    return [item for item in sheet.items if isinstance(item, Text) and item.pen.layer.endswith(layer)]


def words(sheet, layer=""):
    return [text.text for text in texts(sheet, layer)]


def lines(sheet, layer):
    return [item for item in sheet.items if isinstance(item, Line) and item.pen.layer.endswith(layer)]


def pipes(sheet):
    return [item for item in sheet.items if isinstance(item, Line) and item.sections]


def symbols(sheet):
    return [i for i in sheet.items if isinstance(i, Insert) and not i.pen.layer.endswith("LEGEND")]


def labels(sheet):
    return [text for text in texts(sheet) if text.sections and not text.pen.layer.endswith("TABLES")]


def sheet_faults(sheet):
    written = texts(sheet)
    others = [item for item in sheet.items if not isinstance(item, Text)]
    items = written + others
    shapes = [*map(ink, written), *(solid(sheet, i) if isinstance(i, Insert) else body(i) for i in others)]
    for first, second in shapely.STRtree(shapes).query(shapes[: len(written)], "intersects").T:
        if first < second:
            yield f"{items[first].text!r} overlaps {items[second]}"
    (frame,) = lines(sheet, "FRAME")
    inside = shapely.Polygon(frame.points).buffer(0.4)
    yield from (
        f"{i} leaves the frame" for i, shape in zip(items, shapes, strict=True) if not inside.covers(shape)
    )
    yield from (f"{text.text!r} is under 2 mm" for text in written if text.height < 2)
    yield from (f"{text.text!r} is upside down" for text in written if not -90 < text.angle_deg <= 90.5)
    if tuple(sorted((sheet.width_mm, sheet.height_mm), reverse=True)) not in PAPERS_MM:
        yield "the paper is not A4 to A1"
    keyed = {i.symbol for i in sheet.items if isinstance(i, Insert) and i.pen.layer.endswith("LEGEND")}
    if keyed != {insert.symbol for insert in symbols(sheet)}:
        yield "the legend does not list the symbols used"


def crowding(sheet):
    """Symbols on top of each other, or on a pipe that is not theirs."""
    found, tubes = symbols(sheet), [shapely.LineString(pipe.points) for pipe in pipes(sheet)]
    solids = [solid(sheet, insert) for insert in found]
    for number, (insert, shape) in enumerate(zip(found, solids, strict=True)):
        if any(shape.intersects(other) for other in solids[:number]):
            yield f"{insert} overlaps a symbol"
        if any(shape.intersects(tube) and not shape.intersects(tube.boundary) for tube in tubes):
            yield f"a pipe runs through {insert}"


def faults(design, sheets):
    found = [f"{sheet.title}: {fault}" for sheet in sheets for fault in sheet_faults(sheet)]
    if not design.settings.sheets.true_scale:
        found += [f"{sheet.title}: {fault}" for sheet in sheets for fault in crowding(sheet)]
    written = {index: [] for index in range(len(design.sections))}
    for text in (text for sheet in sheets for text in labels(sheet)):
        for index in text.sections:
            written[index].append(text.text)
    drawn = {index for sheet in sheets for pipe in pipes(sheet) for index in pipe.sections}
    for index, sized in enumerate(design.sections):
        if sized.pipe is None and not sized.section.length_m and not written[index]:
            continue
        # Twins agree to the centimetre, and the figure is then rounded.
        length_m = [float(t.split()[0].replace(",", ".")) for t in written[index] if t.split()[1:2] == ["m"]]
        if len(length_m) != 1 or abs(length_m[0] - sized.section.length_m) > 0.0151:
            found.append(f"{sized.section.name} has not its length, once: {written[index]}")
        if sized.pipe and sized.pipe.label not in written[index]:
            found.append(f"{sized.section.name} has not its size: {written[index]}")
        if index not in drawn and not design.settings.sheets.true_scale:
            found.append(f"{sized.section.name} is not drawn")
    return found
