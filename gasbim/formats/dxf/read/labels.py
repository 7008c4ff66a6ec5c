"""Texts of every kind, with the room that they take and the point that they point at."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely
from ezdxf.entities import Attrib, Dimension, Leader, MText, MultiLeader, Text
from ezdxf.math import X_AXIS, Z_AXIS, Vec3

from gasbim.formats.dxf.read.curves import is_sound, to_world
from gasbim.formats.dxf.read.strings import Strings

# The drawing's fonts are not at hand, so a text's size is an estimate, in heights of a capital.
_LETTER_WIDTH = 0.8
_LINE_PITCH = 5 / 3
_LEADER_REACH = 3.0
_ALIGNED, _MIDDLE, _FIT = 3, 4, 5
_BARE_MEASURE = re.compile(r"[\d.,\s]+[cm]?m?")


@dataclass(slots=True)
class Label:
    """In the coordinates of the block that holds it."""

    text: str
    handle: str
    layer: str
    at: Vec3
    corner: Vec3  # bottom left
    along: Vec3  # its bottom edge
    up: Vec3  # its left edge
    lines: float = 1.0  # the left edge, in letter heights
    tip: Vec3 | None = None
    is_attribute: bool = False

    @property
    def corners(self) -> list[Vec3]:
        right = self.corner + self.along
        return [self.corner, right, right + self.up, self.corner + self.up]


def text_of(entity: Text, strings: Strings) -> str:
    if isinstance(entity, Attrib) and entity.has_embedded_mtext_entity:
        return strings.mtext(entity.virtual_mtext_entity().text)
    return strings.text(entity.dxf.text)


def text_label(entity: Text, strings: Strings) -> Label:
    """Of a TEXT, an ATTRIB or an ATTDEF."""
    given, text = entity.dxf.__dict__, text_of(entity, strings)
    at, height = entity.dxf.insert, entity.dxf.height
    direction = Vec3.from_deg_angle(given.get("rotation", 0))
    along = direction * (len(text) * height * _LETTER_WIDTH * given.get("width", 1))
    across, rise = given.get("halign", 0), given.get("valign", 0)
    second = given.get("align_point", at)
    if across in (_ALIGNED, _FIT):
        if not second.isclose(at):
            along, direction = second - at, (second - at).normalize()
        across = rise = 0
    elif across or rise:
        at = second
    up = direction.orthogonal() * height
    left, below = (0.5, 0.5) if across == _MIDDLE else (across / 2, max(rise - 1, 0) / 2)
    at, corner, along, up = to_world(entity, [at, at - along * left - up * below, along, up])
    return Label(text, given.get("handle", ""), strings.name(given.get("layer", "0")), at, corner, along, up)


def _paragraphs(label: Label, height: float, wrap_width: float, attachment: int) -> Label:
    """Lays out a label whose `along` and `up` are still unit vectors. Attachments 1 to 9 read like a page."""
    widths = [len(line) * height * _LETTER_WIDTH for line in label.text.split("\n")]
    width, count = max(widths), len(widths)
    if height < wrap_width < width:
        longest_word = max(map(len, label.text.split())) * height * _LETTER_WIDTH
        width = max(wrap_width, longest_word)
        count = sum(math.ceil(each / width) for each in widths)
    label.lines = 1 + (count - 1) * _LINE_PITCH
    label.along *= width
    label.up *= height * label.lines
    row, column = divmod(attachment - 1, 3)
    label.corner = label.at - label.along * (column / 2) - label.up * (1 - row / 2)
    return label


def mtext_label(entity: MText, strings: Strings) -> Label:
    dxf = entity.dxf
    direction = entity.get_text_direction()
    direction = X_AXIS if direction.is_null else direction.normalize()
    up = dxf.extrusion.cross(direction).normalize()
    text, layer = strings.mtext(entity.text), strings.name(dxf.layer)
    label = Label(text, dxf.handle, layer, dxf.insert, dxf.insert, direction, up)
    return _paragraphs(label, dxf.char_height, dxf.get("width", 0), dxf.attachment_point)


def dimension_labels(entity: Dimension, strings: Strings) -> Iterator[Label]:
    """Words typed over its measure, such as L=3,50. A bare figure is the architect's, and is no note."""
    dxf = entity.dxf
    text = strings.mtext(dxf.text)
    if text and "<>" not in text and not _BARE_MEASURE.fullmatch(text):
        style, at = entity.override(), to_world(entity, [dxf.get("text_midpoint", dxf.defpoint)])[0]
        span = dxf.defpoint3 - dxf.defpoint2
        along = Vec3.from_deg_angle(dxf.angle if entity.dimtype == entity.LINEAR else span.angle_deg)
        label = Label(text, dxf.handle, strings.name(dxf.layer), at, at, along, along.orthogonal())
        yield _paragraphs(label, style.get("dimtxt", 0.0) * (style.get("dimscale", 1.0) or 1.0), 0.0, 5)


def multileader_labels(entity: MultiLeader, strings: Strings) -> Iterator[Label]:
    """One for each of its arrows."""
    context = entity.context
    if mtext := context.mtext:
        text, at, direction = strings.mtext(mtext.default_content), mtext.insert, mtext.text_direction
        wrap_width, attachment = mtext.width, mtext.alignment
    elif context.block:
        text = " ".join(strings.text(attribute.text) for attribute in entity.block_attribs).strip()
        at, direction, wrap_width, attachment = context.block.insert, X_AXIS, 0.0, 5
    else:
        return
    direction = X_AXIS if direction.is_null else direction.normalize()
    layer = strings.name(entity.dxf.layer)
    label = Label(text, entity.dxf.handle, layer, at, at, direction, Z_AXIS.cross(direction))
    label = _paragraphs(label, context.char_height, wrap_width, attachment)
    tips = [line.vertices[0] for leader in context.leaders for line in leader.lines if line.vertices]
    yield from [replace(label, tip=tip) for tip in tips] or [label]


def _from_its_end(tail: shapely.Point, label: Label) -> float:
    """A leader lands at one end of its text, though it may pass through another text on the way."""
    a, b, c, d = ((corner.x, corner.y) for corner in label.corners)
    return float(shapely.MultiLineString([(a, d), (b, c)]).distance(tail))


def with_leaders(labels: list[Label], leaders: Sequence[Leader]) -> list[Label]:
    """Gives each leader's tip to the text that it is tied to, or else to the one at its tail."""
    free = [label for label in labels if label.tip is None and is_sound(label.corners)]
    if not free or not leaders:
        return labels
    by_handle = {label.handle: label for label in free}
    boxes = shapely.polygons([[(p.x, p.y) for p in label.corners] for label in free])
    heights = [label.up.magnitude / label.lines for label in free]
    reaches = shapely.STRtree(shapely.buffer(boxes, np.multiply(heights, _LEADER_REACH), quad_segs=2))
    for leader in leaders:
        points = Vec3.list(leader.vertices)
        if len(points) < 2 or not is_sound(points):
            continue
        label = by_handle.get(leader.dxf.annotation_handle)
        if label is None:
            tail = shapely.Point(points[-1].x, points[-1].y)
            near = [free[index] for index in sorted(reaches.query(tail, "intersects"))]
            label = min(near, key=partial(_from_its_end, tail), default=None)
        if label is None:
            continue
        if label.tip is None:
            label.tip = points[0]
        else:
            labels.append(replace(label, tip=points[0]))
    return labels
