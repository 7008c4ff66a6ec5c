"""Things in a drawing whose real size is roughly known, measured in the drawing's own unit."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice, pairwise
from typing import Any

import numpy as np
from ezdxf.math import Vec3, bulge_to_arc

from gasbim.formats.dxf.read.blocks import Block, Pen
from gasbim.formats.dxf.read.curves import is_sound, sweep_deg, to_world
from gasbim.formats.dxf.read.layers import own_name
from gasbim.formats.dxf.read.outlines import span
from gasbim.formats.dxf.read.placing import Placed, Stroke, Text
from gasbim.model.language import Message, say
from gasbim.model.parts import Kind
from gasbim.vocabulary import Vocabulary

_SAMPLE = 200  # of each kind: enough to judge by, in a drawing of any size
_LEAF_TOLERANCE = 0.08  # of a swing's radius
_MOST_ARCS_IN_A_DOOR = 4
_MOST_LINES_IN_FURNITURE = 400
_FITS = 0.8
_EASTINGS, _NORTHINGS = (1e5, 9e5), (1e6, 1e7)
_QUARTER_DEG = (75, 105)
_WRITTEN_LENGTH = re.compile(r"\bL\s*[=:]\s*(\d{1,3}(?:[.,]\d+)?)(?![\d.,]|\s*[cm]m)", re.IGNORECASE)
_METRES = re.compile(r"(\d{1,3}[.,]\d\d)\s*m?")
_IMPERIAL = re.compile("btu|mbh|cfh|ft", re.IGNORECASE)
_ACCENT = re.compile("[áéíóúñãõç]", re.IGNORECASE)
_LINEAR, _ALIGNED = 0, 1


@dataclass(frozen=True, slots=True)
class Clue:
    what: Message
    sizes: Sequence[float]
    least_m: float
    most_m: float
    slack: float  # a size this many times outside the range counts for nothing
    weight: float
    settles: bool = False  # lengths are written, so the unit hardly matters
    most_on_site_m: float = 0.0  # on a site plan, where all is drawn larger

    def fits_site(self, metres_per_unit: float) -> bool:
        wider = replace(self, most_m=max(self.most_m, self.most_on_site_m))
        return wider.support(metres_per_unit) >= _FITS * self.weight

    def support(self, metres_per_unit: float) -> float:
        """From 0 to its weight."""
        sizes_m = np.array(self.sizes) * metres_per_unit
        outside = np.maximum(np.log(self.least_m / sizes_m), np.log(sizes_m / self.most_m))
        return self.weight * float(np.clip(1 - outside / math.log(self.slack), 0, 1).mean())


def gather(
    blocks: Sequence[Placed],
    symbols: Sequence[Placed],
    texts: Sequence[Text],
    pipes: Sequence[Stroke],
    words: Vocabulary,
) -> list[Clue]:
    """`blocks` starts with the model space."""
    lines = [points for stroke in pipes for points in stroke.lines()]
    doors, arcs = _swings(blocks, {(s.placed.block, s.own_pen) for s in pipes}, words)
    heights, sizes = [text.height for text in _spread(texts)], [each.size for each in _spread(symbols)]
    doors_text = say("door swings", "giros de las puertas")
    clues = [
        _clue(doors_text, doors, 0.6, 1.2, 1.4, 3 + min(len(doors), 3)),
        _clue(doors_text, [] if doors else arcs, 0.6, 1.2, 1.2, min(len(arcs), 3)),
        _clue(say("text heights", "alturas de texto"), heights, 0.04, 0.45, 2.5, 2, on_site_m=5),
        _clue(say("symbol sizes", "tamaño de los símbolos"), sizes, 0.05, 1.2, 2.5, 1.5, on_site_m=8),
        *_dimensions(blocks),
        *_network(lines, texts),
    ]
    if not lines:
        size = say("the size of the drawing", "tamaño del dibujo")
        clues.append(_clue(size, [span(blocks[0].block.hull)], 6, 200, 4, 2))
    return [clue for clue in clues if clue.sizes]


def _clue(
    what: Message,
    sizes: Sequence[float],
    least_m: float,
    most_m: float,
    slack: float,
    weight: float,
    on_site_m: float = 0.0,
) -> Clue:
    usable = [size for size in sizes if 0 < size < math.inf]
    return Clue(what, usable, least_m, most_m, slack, weight, most_on_site_m=on_site_m)


def _spread(items: Sequence[Any]) -> Sequence[Any]:
    return items[:: len(items) // _SAMPLE + 1]


def _network(lines: Sequence[Sequence[Vec3]], texts: Sequence[Text]) -> Iterator[Clue]:
    size = span([point for points in lines for point in points])
    what = say("the size of the network", "tamaño de la red")
    # Too small is absurd at once; too large may be a housing estate.
    yield _clue(what, [size], 2, 1e15, 2.5, 3)
    yield _clue(what, [size], 1e-9, 200, 10, 3, on_site_m=3000)
    if (
        lines
        and _EASTINGS[0] < lines[0][0].x < _EASTINGS[1]
        and _NORTHINGS[0] < lines[0][0].y < _NORTHINGS[1]
    ):
        yield Clue(say("UTM coordinates", "coordenadas UTM"), [1.0], 1, 1, 2, 4)
    written = [
        float(m[1].replace(",", ".")) for text in texts if (m := _WRITTEN_LENGTH.search(text.label.text))
    ]
    legs = [length for points in lines for a, b in pairwise(points) if (length := a.distance(b))]
    if len(written) > 1 and legs and sum(written):
        ratio = (sum(legs) / len(legs)) / (sum(written) / len(written))
        what = say("written lengths", "longitudes escritas")
        yield Clue(what, [ratio], 0.5, 2, 4, 2, settles=len(written) >= 0.6 * len(legs))


def _swings(
    blocks: Sequence[Placed], pipes: set[tuple[Block, Pen]], vocabulary: Vocabulary
) -> tuple[list[float], list[float]]:
    """The radii of the quarter circles that are surely doors, and of those that might be."""
    doors: list[float] = []
    arcs: list[float] = []
    swings_in = cache(lambda block: list(islice(_swings_in(block, pipes, vocabulary), _SAMPLE)))
    for placed in blocks:
        for radius, is_door in swings_in(placed.block):
            if is_door or vocabulary.says("door", own_name(placed.pen.layer)):
                doors.append(radius * placed.scale)
            elif not placed.refs:
                arcs.append(radius)
        if len(doors) > _SAMPLE:
            break
    return doors, arcs


def _swings_in(
    block: Block, pipes: set[tuple[Block, Pen]], vocabulary: Vocabulary
) -> Iterator[tuple[float, bool]]:
    by_layer = [
        (pen.layer, list(islice(_quarters(curves), _SAMPLE)))
        for pen, curves in block.curves.items()
        if (block, pen) not in pipes
    ]
    if (
        block.artwork_count < _MOST_LINES_IN_FURNITURE
        and sum(len(quarters) for _, quarters in by_layer) > _MOST_ARCS_IN_A_DOOR
    ):
        is_furniture = bool(block.name) and not any(vocabulary.says("door", name) for name, _ in by_layer)
        if is_furniture:
            return
    for layer, quarters in sorted(by_layer, key=lambda item: not vocabulary.says("door", item[0])):
        named = vocabulary.says("door", own_name(layer)) or vocabulary.says("door", block.name)
        largest = max((radius for _, radius in quarters), default=0.0)
        for centre, radius in quarters:
            # A door's handle and frame have small arcs too.
            if not block.name or radius > largest / 3:
                yield radius, named or _has_leaf(block, centre, radius)


def _quarters(curves: Sequence[Any]) -> Iterator[tuple[Vec3, float]]:
    least, most = _QUARTER_DEG
    for entity in curves:
        if entity.DXFTYPE == "ARC" and least < sweep_deg(entity) < most:
            yield to_world(entity, [entity.dxf.center])[0], entity.dxf.radius
        elif entity.DXFTYPE == "LWPOLYLINE" and len(entity) < 7:
            for (*start, _, _, bulge), (x, y, *_) in pairwise(entity.lwpoints.values.tolist()):
                if least < math.degrees(4 * math.atan(abs(bulge))) < most and start != [x, y]:
                    centre, _, _, radius = bulge_to_arc(start, (x, y), bulge)
                    yield to_world(entity, [Vec3(centre)])[0], radius


def _has_leaf(block: Block, centre: Vec3, radius: float) -> bool:
    """A leaf starts at the hinge, while nothing is drawn at the centre of a rounded corner."""
    xs, ys = block.vertices_by_x
    reach = _LEAF_TOLERANCE * radius
    first, last = np.searchsorted(xs, (centre.x - reach, centre.x + reach))
    return bool((np.abs(ys[first:last] - centre.y) < reach).any())


def _dimensions(blocks: Sequence[Placed]) -> Iterator[Clue]:
    lengths, ratios = [], []
    for placed, dimension in islice(((p, d) for p in blocks for d in p.block.dimensions), _SAMPLE):
        if length := _measured(dimension) * placed.scale:
            lengths.append(length)
            shown = _METRES.fullmatch(dimension.dxf.text.strip())
            if shown and (metres := float(shown[1].replace(",", "."))):
                ratios.append(length / metres)
    what = say("dimensions", "cotas")
    yield _clue(what, lengths, 0.5, 15, 3, 2, on_site_m=300)
    yield _clue(what, ratios, 0.95, 1.05, 1.2, min(len(ratios), 3))


def _measured(dimension: Any) -> float:
    dxf = dimension.dxf
    if dimension.dimtype not in (_LINEAR, _ALIGNED) or not is_sound([dxf.defpoint2, dxf.defpoint3]):
        return 0.0
    between = dxf.defpoint3 - dxf.defpoint2
    if dimension.dimtype == _ALIGNED:
        return float(between.magnitude)
    return float(abs(between.dot(Vec3.from_deg_angle(dxf.angle % 360))))


def is_indoors(symbols: Sequence[Placed], texts: Sequence[Text], vocabulary: Vocabulary) -> bool:
    """A site plan shows dwellings and meters, but not their appliances."""
    names = {text.label.text for text in texts} | {placed.block.name for placed in symbols}
    return any(vocabulary.read(name).part.kind is Kind.APPLIANCE for name in names)


def labels_are_metric(texts: Sequence[Text], vocabulary: Vocabulary) -> bool:
    """A rating in kW or kcal, or a word with a Spanish or Portuguese accent."""
    labels = {text.label.text for text in texts}
    ratings = (vocabulary.read(label).part.rating_text for label in labels)
    return any(map(_ACCENT.search, labels)) or any(each and not _IMPERIAL.search(each) for each in ratings)
