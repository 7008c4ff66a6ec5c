"""Which layers' lines lead from one gas symbol to another. Needs no unit: the symbols give the scale."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

import numpy as np
import shapely
from ezdxf.math import Vec3

from gasbim.formats.dxf.read.curves import is_sound
from gasbim.formats.dxf.read.outlines import Vicinity, span
from gasbim.formats.dxf.read.placing import Placed, Stroke, Text
from gasbim.model.parts import LOADS, Kind
from gasbim.vocabulary import Role, Vocabulary

_SYMBOL_REACH = 0.5  # of its size, beyond its outline
_TEXT_REACH = 8.0  # letter heights: there may be a symbol between it and the pipe
_GAP = 0.3  # of the usual reach of a symbol: lines this near each other are joined
_SAME_WAY = 0.99  # cosine


@dataclass(frozen=True, slots=True)
class _Anchor:
    shape: shapely.Geometry
    reach: float
    kind: Kind | None  # None for a riser
    says_gas: bool  # by its name or its rating
    gap: float


def _shape(points: Iterable[Vec3]) -> shapely.Geometry:
    return shapely.convex_hull(shapely.multipoints([(point.x, point.y) for point in points]))


class Anchors:
    """The gas symbols and labels of a drawing."""

    def __init__(self, symbols: Iterable[Placed], texts: Iterable[Text], vocabulary: Vocabulary) -> None:
        self._anchors = [*_of_symbols(symbols, vocabulary), *_of_texts(texts, vocabulary)]
        self._shapes = np.array([anchor.shape for anchor in self._anchors], dtype=object)
        self._reaches = np.array([anchor.reach for anchor in self._anchors])

    def joining(self, layers: Mapping[str, Sequence[Stroke]]) -> dict[str, frozenset[int]]:
        """For each layer that joins some, the anchors that it joins."""
        if len(self._anchors) < 2:
            return {}
        joined = {name: self._joined_by(strokes) for name, strokes in layers.items()}
        return {name: anchors for name, anchors in joined.items() if anchors}

    def is_installation(self, joined: Iterable[int]) -> bool:
        """A kitchen's worktop may join a hob to an oven, but not to a meter."""
        anchors = [self._anchors[index] for index in joined]
        loads = sum(anchor.kind in LOADS for anchor in anchors)
        return 0 < loads < len(anchors) or sum(anchor.says_gas for anchor in anchors) > 1

    def devices(self, joined: Iterable[int]) -> set[int]:
        return {index for index in joined if self._anchors[index].kind not in LOADS}

    @cached_property
    def _vicinity(self) -> Vicinity:
        return Vicinity(self._shapes.tolist(), self._reaches.max())

    def _may_join(self, strokes: Sequence[Stroke]) -> bool:
        """Spares flattening the layers whose lines end at no two anchors."""
        ends = [end for stroke in strokes for end in stroke.open_ends(self._vicinity)]
        tree = shapely.STRtree(shapely.points(np.array(ends).reshape(-1, 2)))
        return len(set(tree.query(self._shapes, "dwithin", self._reaches)[0])) > 1

    def _joined_by(self, strokes: Sequence[Stroke]) -> frozenset[int]:
        if not self._may_join(strokes):
            return frozenset()
        paths = [
            points for stroke in strokes for points in stroke.lines() if not points[0].isclose(points[-1])
        ]
        if not paths:
            return frozenset()
        ends = shapely.points([(p.x, p.y) for points in paths for p in (points[0], points[-1])])
        anchors, near = shapely.STRtree(ends).query(self._shapes, "dwithin", self._reaches)
        flat = [(p.x, p.y) for points in paths for p in points]
        lines = shapely.linestrings(flat, indices=np.repeat(range(len(paths)), [len(p) for p in paths]))
        gap = median(anchor.gap for anchor in self._anchors)
        touching, touched = shapely.STRtree(lines).query(ends, "dwithin", gap)
        # A pipe stops at a symbol or inside it; a wall only turns a corner nearby.
        is_free = np.bincount(touching, minlength=len(ends)) <= _alike(paths, ends, gap)
        stops = is_free[near] | shapely.intersects(self._shapes[anchors], ends[near])
        links = [
            *zip((touching // 2).tolist(), touched.tolist(), strict=True),
            *zip((near[stops] // 2).tolist(), (anchors[stops] + len(paths)).tolist(), strict=True),
        ]
        groups = ([item - len(paths) for item in group if item >= len(paths)] for group in _groups(links))
        return frozenset(anchor for group in groups if len(group) > 1 for anchor in group)


def _alike(paths: Sequence[Sequence[Vec3]], ends: np.ndarray, gap: float) -> np.ndarray:
    """For each end, the lines that leave it the same way: its own, and any drawn over it."""
    steps = (step for points in paths for step in (points[1] - points[0], points[-2] - points[-1]))
    angles = np.array([step.angle for step in steps])
    end, other = shapely.STRtree(ends).query(ends, "dwithin", gap)
    return np.bincount(end[np.cos(angles[end] - angles[other]) > _SAME_WAY], minlength=len(ends))


def _of_symbols(symbols: Iterable[Placed], vocabulary: Vocabulary) -> Iterator[_Anchor]:
    for placed in symbols:
        names = (placed.block.name, *placed.attributes.values())
        readings = [vocabulary.read(name) for name in names]
        reading = next((each for each in readings if each.role in (Role.PART, Role.RISER)), None)
        if reading and is_sound(outline := [placed.at, *placed.outline]):
            says_gas = any(map(vocabulary.names_gas, names)) or any(each.part.is_rated for each in readings)
            reach = _SYMBOL_REACH * span(outline)
            yield _Anchor(_shape(outline), reach, reading.part.kind, says_gas, _GAP * reach)


def _of_texts(texts: Iterable[Text], vocabulary: Vocabulary) -> Iterator[_Anchor]:
    for text in texts:
        reading = vocabulary.read(text.label.text)
        is_rating = reading.role is Role.UNKNOWN and reading.part.is_rated
        is_part = reading.role is Role.PART and not reading.doubtful
        points = text.corners if text.tip is None else [text.tip]
        if (is_part or is_rating) and not text.label.is_attribute and is_sound(points):
            says_gas = reading.part.is_rated or vocabulary.names_gas(text.label.text)
            kind = reading.part.kind or Kind.APPLIANCE
            yield _Anchor(_shape(points), _TEXT_REACH * text.height, kind, says_gas, text.height)


def _groups(links: Iterable[tuple[int, int]]) -> Iterator[list[int]]:
    neighbours = defaultdict(list)
    for a, b in links:
        neighbours[a].append(b)
        neighbours[b].append(a)
    while neighbours:
        group = [next(reversed(neighbours))]
        seen = set(group)
        for item in group:
            group += (fresh := set(neighbours.pop(item)) - seen)
            seen |= fresh
        yield group
