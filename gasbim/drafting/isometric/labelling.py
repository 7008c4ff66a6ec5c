"""Places every text of a figure clear of the others, the pipes and the symbols.

First each takes its best place if that is free, then any beside its subject, and last one with a leader.
"""

from collections.abc import Hashable, Iterator
from itertools import islice, pairwise

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.lettering import block_height_mm
from gasbim.drafting.isometric.pens import LEADER_PEN
from gasbim.drafting.isometric.pipework import Pipework
from gasbim.drafting.isometric.posture import DOT_MM
from gasbim.drafting.isometric.spots import distant_spots
from gasbim.drafting.isometric.tags import Placing, Tag, tags_of
from gasbim.drafting.placing import Occupancy, Outline, hull, segment_outline, text_outline
from gasbim.drafting.symbols import outline
from gasbim.model.sheets import Line

_CELL_MM = 14.0
_TEXT_MARGIN_MM = 0.05
_SIDE_MARGIN_MM = 0.5  # so that two texts in a row do not read as one
_THIN_MM = 0.15
_LEAST_LEADER_MM = 5.0
_ROOT_MM = 1.2
_PIPE, _THIN, _TEXT = "pipe", "thin", "text"
# What a leader may cross, and how many spots are tried on those terms.
_LEADER_TERMS: tuple[tuple[tuple[str, ...], int], ...] = (((), 96), ((_PIPE, _THIN), 264))


class Labeller:
    def __init__(self, pipework: Pipework) -> None:
        self._ruler = pipework.posture.ruler
        self._taken = Occupancy(_CELL_MM)
        self.placed: list[tuple[Tag, Placing]] = []
        self._occupy(pipework)
        tags = list(tags_of(pipework))
        waiting = [tag for tag in tags if not tag.is_optional]
        waiting = [tag for tag in waiting if not self._settle(tag, islice(tag.placings(), 1))]
        for tag in [tag for tag in waiting if not self._settle(tag, tag.placings())]:
            self._lead(tag)
        for tag in tags:
            if tag.is_optional:
                self._settle(tag, tag.placings())

    def _occupy(self, pipework: Pipework) -> None:
        for leg, path in zip(pipework.posture.legs, pipework.paths, strict=True):
            self._taken.add_path([axes.xy(point) for point in path], leg.pen.width_mm / 2, _PIPE)
        for k, way in pipework.triangles.items():
            for a, b in (*pairwise(way), (way[0], way[2])):
                self._taken.add_path((axes.xy(a), axes.xy(b)), _THIN_MM, _THIN)
            if points := [axes.xy(point) for line in pipework.hatching[k] for point in line]:
                self._taken.add(hull(points), _THIN)
        for joint, place in enumerate(pipework.places):
            if symbol := pipework.symbols.get(joint):
                self._taken.add(tuple(map(symbol.place, outline(symbol.symbol))), joint)
            elif pipework.posture.joints[joint].is_node:
                self._taken.add(segment_outline(axes.xy(place), axes.xy(place), DOT_MM), joint)
        for reducer in pipework.reducers:
            self._taken.add(tuple(map(reducer.place, outline(reducer.symbol))), _PIPE)

    def _outlines(self, placing: Placing) -> Iterator[Outline]:
        for text in placing.texts:
            yield text_outline(text, self._ruler.text_width, _TEXT_MARGIN_MM, _SIDE_MARGIN_MM)

    def _is_free(self, tag: Tag, placing: Placing, crossable: tuple[str, ...] = ()) -> bool:
        if not all(map(self._taken.is_free, self._outlines(placing))):
            return False
        ignored: tuple[Hashable, ...] = (*crossable, *tag.joints)
        return all(self._is_clear(line, ignored) for line in placing.lines)

    def _is_clear(self, line: Line, ignored: tuple[Hashable, ...]) -> bool:
        """A line starts on what it points at, and there has only the texts to avoid."""
        if line.closed:
            return self._taken.is_free(hull(line.points), ignored)
        a, b = (complex(*point) for point in line.points)
        clear = axes.xy(a + axes.unit(b - a) * _ROOT_MM)
        if _TEXT in self._taken.hits(segment_outline(axes.xy(a), clear, _THIN_MM)):
            return False
        return self._taken.is_free(segment_outline(clear, axes.xy(b), _THIN_MM), ignored)

    def _settle(self, tag: Tag, placings: Iterator[Placing], crossable: tuple[str, ...] = ()) -> bool:
        placing = next((p for p in placings if self._is_free(tag, p, crossable)), None)
        if placing:
            self._take(tag, placing)
        return placing is not None

    def _take(self, tag: Tag, placing: Placing) -> None:
        for found in self._outlines(placing):
            self._taken.add(found, _TEXT)
        for line in placing.lines:
            self._taken.add_path((*line.points, *line.points[: line.closed]), _THIN_MM, _THIN)
        self.placed.append((tag, placing))

    def _lead(self, tag: Tag) -> None:
        for crossable, count in _LEADER_TERMS:
            if self._settle(tag, islice(self._led(tag), count), crossable):
                return
        # Hemmed in: a leader through a text would strike it out, so it passes behind.
        placing = next(p for p in self._led(tag) if all(map(self._taken.is_free, self._outlines(p))))
        self._take(tag, Placing(placing.texts, tuple(self._broken(placing.lines[0]))))

    def _led(self, tag: Tag) -> Iterator[Placing]:
        size = self._ruler.widest(tag.lines), block_height_mm(len(tag.lines))
        for spot in distant_spots(*size, tag.radius_mm + _LEAST_LEADER_MM):
            ends = spot.direction * tag.radius_mm, spot.touch - spot.direction * 0.7
            leader = Line(tuple(axes.xy(tag.anchor + end) for end in ends), LEADER_PEN)
            yield Placing(tuple(spot.texts(tag.lines, tag.anchor, tag.sections)), (leader,))

    def _broken(self, leader: Line) -> Iterator[Line]:
        a, b = (complex(*point) for point in leader.points)
        count = int(abs(b - a)) + 1
        points = [axes.xy(a + (b - a) * n / count) for n in range(count + 1)]
        first = 0
        for n in range(count + 1):
            if n == count or _TEXT in self._taken.hits(segment_outline(points[n], points[n + 1], _THIN_MM)):
                if n > first:
                    yield Line((points[first], points[n]), leader.pen)
                first = n + 1
