"""A label that the user has moved stays where they put it, with its new words."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from gasbim.drafting.placing import text_outline
from gasbim.drafting.plan.room import Room
from gasbim.model.geometry import Point2
from gasbim.model.sheets import Insert, Label, Line, Text
from gasbim.model.sketch import MovedText, Sketch

Moves = Mapping[str, Mapping[int, MovedText]]  # by key and line

_MARGIN = 0.2  # in text heights
_FARTHEST_WITH_NO_LEADER = 3.0


def moves_in(sketch: Sketch) -> Moves:
    moves: defaultdict[str, dict[int, MovedText]] = defaultdict(dict)
    for moved in sketch.moved_texts:
        moves[moved.key][moved.line] = moved
    return dict(moves)


def keep_move(label: Label, moved: Mapping[int, MovedText], room: Room) -> Label:
    """A line that is new, or was left behind, joins the first that was moved."""
    first = min(moved)
    lead = label.texts[min(first, len(label.texts) - 1)]
    texts = tuple(
        _following(text, text, moved[line]) if line in moved else _following(text, lead, moved[first])
        for line, text in enumerate(label.texts)
    )
    outlines = [text_outline(text, room.text_width, _MARGIN * text.height) for text in texts]
    anchor, pen = label.anchor_m[:2], texts[0].pen
    sides = (side for a, b, c, d in outlines for side in ((a, b), (b, c), (c, d), (d, a)))
    nearest = min((_nearest(anchor, *side) for side in sides), key=lambda point: math.dist(point, anchor))
    leader = (
        (anchor, nearest) if math.dist(anchor, nearest) > _FARTHEST_WITH_NO_LEADER * lead.height else None
    )
    room.placer_at(label.anchor_m[2]).hold(outlines, leader)
    return replace(label, texts=texts, leader=leader and Line(leader, pen), moved=True)


def _following(text: Text, lead: Text, moved: MovedText) -> Text:
    """Where it goes if it keeps its place relative to `lead`. Both are level."""
    frame = Insert("", moved.at_m, text.pen, moved.angle_deg)
    at = frame.place((text.at[0] - lead.at[0], text.at[1] - lead.at[1]))
    return replace(text, at=at, angle_deg=moved.angle_deg)


def _nearest(point: Point2, a: Point2, b: Point2) -> Point2:
    dx, dy = b[0] - a[0], b[1] - a[1]
    share = min(max(((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy or 1), 0), 1)
    return a[0] + share * dx, a[1] + share * dy
