"""Where a caption can stand by its joint."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.lettering import HEIGHT_MM, PITCH_MM, Words, block_height_mm
from gasbim.drafting.isometric.posture import Posture, gaps
from gasbim.drafting.placing import ASCENT
from gasbim.drafting.symbols import reach_mm
from gasbim.model.sheets import Align, Text

_GAP_MM = 1.1
_SQUARELY = 0.2  # a direction this near to an axis of the paper centres the caption on it
_BEARINGS = tuple(cmath.rect(1, k * math.pi / 6) for k in range(12))


@dataclass(frozen=True, slots=True)
class Spot:
    """A block of level lines that touches a point, and lies beyond it in some direction."""

    touch: complex
    direction: complex
    width_mm: float
    height_mm: float

    @property
    def centre(self) -> complex:
        across, up = _side(self.direction.real), _side(self.direction.imag)
        return self.touch + complex(across * self.width_mm, up * self.height_mm) / 2

    def texts(self, lines: Sequence[Words], origin: complex, sections: tuple[int, ...] = ()) -> list[Text]:
        align = {1: Align.LEFT, 0: Align.CENTRE, -1: Align.RIGHT}[_side(self.direction.real)]
        x = origin.real + self.touch.real
        y = origin.imag + self.centre.imag + self.height_mm / 2 - ASCENT * HEIGHT_MM
        return [
            Text(line.text, (x, y - row * PITCH_MM), HEIGHT_MM, line.pen, 0.0, align, line.bold, sections)
            for row, line in enumerate(lines)
        ]


def _side(part: float) -> int:
    return 0 if abs(part) < _SQUARELY else 1 if part > 0 else -1


def caption_spots(posture: Posture, joint: int) -> Iterator[Spot]:
    """About the joint, the best first: away from its pipes, and above rather than below."""
    found, spokes = posture.joints[joint], posture.spokes[joint] + posture.shelves(joint)
    width_mm, height_mm = posture.ruler.widest(found.caption), block_height_mm(len(found.caption))
    for extra_mm in (0.0, 1.5):
        for direction in _directions(spokes):
            clear_mm = max(reach_mm(found.symbol) if found.symbol else 0.0, posture.radii[joint] * 0.85)
            if _side(direction.real) and _side(direction.imag):
                clear_mm = posture.radii[joint] * 0.9
            yield Spot(direction * (clear_mm + _GAP_MM + extra_mm), direction, width_mm, height_mm)


def _directions(spokes: Sequence[complex]) -> Iterator[complex]:
    yield _best_direction(spokes)
    yield from sorted(_BEARINGS, key=lambda b: round(max(axes.dot(b, spoke) for spoke in spokes), 3))


def _best_direction(spokes: Sequence[complex]) -> complex:
    if len(spokes) == 1:
        away = -spokes[0]
        return complex(_side(away.real)) or complex(0, _side(away.imag))
    return max(gaps(spokes), key=lambda gap: round(gap[0] + 0.05 * gap[1].imag - 0.01 * gap[1].real, 6))[1]


def distant_spots(width_mm: float, height_mm: float, least_mm: float) -> Iterator[Spot]:
    """Ever further out, without end, for a text with a leader."""
    distance_mm = least_mm
    while True:
        for step in range(24):
            direction = cmath.rect(1, math.radians(45 + 105 * step))
            yield Spot(direction * distance_mm, direction, width_mm, height_mm)
        distance_mm = max(distance_mm + 3, distance_mm * 1.15)
