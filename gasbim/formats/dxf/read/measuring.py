"""Placed lines, blocks and texts as the Sketch's runs, symbols and notes, in metres."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby

from ezdxf.math import Vec3

from gasbim.formats.dxf.read.curves import is_sound
from gasbim.formats.dxf.read.layers import own_name
from gasbim.formats.dxf.read.placing import Placed, Stroke, Text
from gasbim.model.findings import Finding, error, info, warning
from gasbim.model.geometry import Point, Point2
from gasbim.model.language import say
from gasbim.model.limits import MAX_COORDINATE
from gasbim.model.sketch import Note, Run, Symbol
from gasbim.vocabulary import Vocabulary

CIRCLE = "CIRCLE"
_MOST_HANDLES_SHOWN = 8

Refs = tuple[str, ...]


@dataclass
class Measurer:
    """Keeps count of what it had to leave out."""

    metres_per_unit: float
    vocabulary: Vocabulary
    _lost_gas: list[Refs] = field(default_factory=list)
    _lost_other: list[Refs] = field(default_factory=list)
    _pointlike: list[tuple[Refs, Point]] = field(default_factory=list)

    def point(self, vector: Vec3) -> Point:
        scale = self.metres_per_unit
        return vector.x * scale, vector.y * scale, vector.z * scale

    def outline(self, vectors: Iterable[Vec3]) -> tuple[Point2, ...]:
        scale = self.metres_per_unit
        return tuple([(vector.x * scale, vector.y * scale) for vector in vectors])

    def pipework(self, stroke: Stroke) -> Iterator[Run | Symbol]:
        """A circle among the pipes is no pipe, but a riser or an appliance drawn by hand."""
        for entity, points in stroke.paths():
            refs = stroke.placed.refs_to(entity)
            if points is None:
                self._lost_gas.append(refs)
            elif entity.DXFTYPE == CIRCLE:
                centre = self.point(points[0].lerp(points[len(points) // 2]))
                yield Symbol(centre, (CIRCLE,), refs, stroke.pen.layer, self.outline(points[:-1:4]))
            elif len(path := tuple(point for point, _ in groupby(map(self.point, points)))) > 1:
                yield Run(path, refs, stroke.pen.layer)
            elif path:
                self._pointlike.append((refs, path[0]))

    def symbol(self, placed: Placed, attributes: Mapping[str, str], is_gas: bool) -> Symbol | None:
        at, outline = placed.at, placed.outline
        if not is_sound([at, *outline]):
            (self._lost_gas if is_gas else self._lost_other).append(placed.refs)
            return None
        names = (own_name(placed.block.name),)
        return Symbol(self.point(at), names, placed.refs, placed.pen.layer, self.outline(outline), attributes)

    def note(self, text: Text, is_attribute: bool) -> Note | None:
        if not is_sound([text.at, *text.corners]):
            part = self.vocabulary.read(text.label.text).part
            (self._lost_gas if part.is_rated else self._lost_other).append(text.refs)
            return None
        angle_deg = (text.corners[1] - text.corners[0]).angle_deg % 360
        tip = self.point(text.tip) if text.tip is not None and is_sound([text.tip]) else None
        height_m, outline = text.height * self.metres_per_unit, self.outline(text.corners)
        return Note(
            text.label.text,
            self.point(text.at),
            text.refs,
            height_m,
            angle_deg,
            outline,
            text.layer,
            tip,
            is_attribute,
        )

    def findings(self) -> Iterator[Finding]:
        for lost, report, what in (
            (
                self._lost_gas,
                error,
                say("Pipes, gas symbols or ratings", "Hay tuberías, símbolos o potencias"),
            ),
            (self._lost_other, warning, say("Texts or blocks", "Hay textos o bloques")),
        ):
            if lost:
                message = say(
                    "{what} have coordinates that are no numbers, make no shape or are past {limit}, and "
                    "were left out (handles {handles}). Erase them and draw them again.",
                    "{what} con coordenadas que no son números, no dan forma o superan {limit}, y se han "
                    "omitido (identificadores {handles}). Bórrelos y dibújelos de nuevo.",
                    what=what,
                    limit=MAX_COORDINATE,
                    handles=[refs[-1] for refs in lost[:_MOST_HANDLES_SHOWN]],
                )
                yield report("bad-coordinates", message, refs=(refs[-1] for refs in lost))
        if self._pointlike:
            message = say(
                "Lines of no length among the pipes were ignored: {count}.",
                "Se han ignorado líneas sin longitud entre las tuberías: {count}.",
                count=len(self._pointlike),
            )
            yield info(
                "zero-length", message, self._pointlike[0][1], (refs[-1] for refs, _ in self._pointlike)
            )
