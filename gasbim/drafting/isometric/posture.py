"""A skeleton seen from one viewpoint: each leg's heading on paper, and the length that it needs."""

import cmath
import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.lettering import depth_mm
from gasbim.drafting.isometric.skeleton import Leg, Role, Skeleton
from gasbim.drafting.placing import upright
from gasbim.drafting.symbols import radius_mm

DOT_MM = 0.7  # the radius of a node that has no symbol
REDUCER_MM = 1.7  # its radius
LEVEL_PITCH_MM = 7.0
_PAD_MM = 1.2
_LEAST_LEG_MM, _LEAST_STUB_MM, _LEAST_SKEWED_MM, _HEADER_MM = 5.0, 4.0, 22.0, 14.0
_MM_PER_ROOT_M, _MOST_EXTRA_MM = 4.0, 32.0
_END_ON = 0.3  # a leg foreshortened more than this points at the viewer
_LEAST_OPEN_RAD = math.radians(12)
_MOST_INSET_MM = 20.0


class Posture:
    """Lists are in the order of the skeleton's legs or joints."""

    def __init__(self, skeleton: Skeleton, view: int) -> None:
        self.skeleton, self.view = skeleton, view
        self.legs, self.joints, self.ruler = skeleton.legs, skeleton.joints, skeleton.subject.ruler
        projected = [axes.project(leg.direction, view) for leg in self.legs]
        self.headings = [axes.unit(vector) for vector in projected]
        self.foreshortening = [max(abs(vector), _END_ON) for vector in projected]
        self.spokes: list[list[complex]] = [[] for _ in self.joints]  # the headings that leave each joint
        for leg, heading in zip(self.legs, self.headings, strict=True):
            self.spokes[leg.start].append(heading)
            self.spokes[leg.end].append(-heading)
        self.radii = [radius_mm(j.symbol) if j.symbol else DOT_MM if j.is_node else 0.0 for j in self.joints]
        self.insets = [
            self._insets(leg, heading) for leg, heading in zip(self.legs, self.headings, strict=True)
        ]
        self.least_mm = [self._least_mm(k) for k in range(len(self.legs))]

    @cached_property
    def hidden(self) -> int:
        """How many legs are seen end on, or along their neighbour. No stretching mends that."""
        folded = sum(gap < _LEAST_OPEN_RAD for spokes in self.spokes for gap, _ in gaps(spokes))
        return folded + self.foreshortening.count(_END_ON)

    def wanted_mm(self, ease: float = 1.0) -> list[float]:
        """A longer pipe is drawn longer, but only by the root of its length."""
        return [
            least + ease * min(_MM_PER_ROOT_M * math.sqrt(math.hypot(*leg.chord_m)), _MOST_EXTRA_MM)
            for leg, least in zip(self.legs, self.least_mm, strict=True)
        ]

    def bare_mm(self, k: int) -> float:
        """Enough for the symbols at its ends, but for no text."""
        leg = self.legs[k]
        return self.radii[leg.start] + self.radii[leg.end] + _LEAST_STUB_MM

    def places(self, lengths_mm: Sequence[float]) -> list[complex]:
        places = [0j] * len(self.joints)
        for leg, heading, length_mm in zip(self.legs, self.headings, lengths_mm, strict=True):
            if not leg.closes_ring:
                places[leg.end] = places[leg.start] + heading * length_mm
        return places

    def text_room_mm(self, k: int) -> float:
        """The length of leg that its texts need, from joint to joint."""
        leg = self.legs[k]
        width_mm = self.ruler.widest(leg.label) if leg.label else self.ruler.width(leg.own_length)
        return sum(self.insets[k]) + width_mm

    def reducer_at_mm(self, leg: Leg, heading: complex) -> float:
        """From the leg's start: past the joint's symbol, and where the leg has drawn away from the others."""
        angles = (abs(cmath.phase(spoke / heading)) for spoke in self.spokes[leg.start])
        sharpest = min((angle for angle in angles if angle > _LEAST_OPEN_RAD), default=math.pi)
        return max(self.radii[leg.start] + REDUCER_MM + 1.5, (REDUCER_MM + 0.4) / math.sin(sharpest / 2))

    def level_side(self, leg: Leg, share: float) -> int:
        """1 for a level mark to the right of its riser, -1 to the left: away from the nearer end's pipes."""
        return -1 if sum(s.real for s in self.spokes[leg.end if share > 0.5 else leg.start]) > 0.1 else 1

    def shelves(self, joint: int) -> list[complex]:
        """The headings that level marks take from a joint, and that their texts do, above them."""
        return [
            axes.unit(self.level_side(leg, share) + 0.3j)
            for leg in self.joints[joint].legs
            for share, _ in leg.levels
            if share == (1.0 if leg.end == joint else 0.0)
        ]

    def curve(self, k: int) -> list[complex]:
        """A curve's inner points from its start, for each millimetre of its chord."""
        leg = self.legs[k]
        scale = 1 / (math.hypot(*leg.chord_m) * self.foreshortening[k]) if leg.via_m else 0.0
        miss = (self.headings[k] - axes.project(leg.chord_m, self.view) * scale) / (len(leg.via_m) + 1)
        return [axes.project(point, self.view) * scale + miss * n for n, point in enumerate(leg.via_m, 1)]

    def _least_mm(self, k: int) -> float:
        leg = self.legs[k]
        if leg.role is not Role.PIPE:
            return _HEADER_MM if leg.role is Role.HEADER else self.bare_mm(k)
        marks = sum(0 < share < 1 for share, _ in leg.levels)
        least_mm = _LEAST_SKEWED_MM if leg.is_skewed or leg.via_m else _LEAST_LEG_MM
        return max(least_mm, self.text_room_mm(k) + LEVEL_PITCH_MM * marks)

    def _insets(self, leg: Leg, heading: complex) -> tuple[float, float]:
        """How far from each end its texts keep."""
        start_mm = self._inset(leg, leg.start, heading)
        if leg.reducer:
            start_mm = max(start_mm, self.reducer_at_mm(leg, heading) + REDUCER_MM + 0.5)
        return start_mm, self._inset(leg, leg.end, -heading)

    def _inset(self, leg: Leg, joint: int, heading: complex) -> float:
        """Clear of each neighbour, and on its own side of the angle where the neighbour has a text too."""
        inset_mm = self.radii[joint]
        for other, spoke in zip(self.joints[joint].legs, self.spokes[joint], strict=True):
            angle, own_mm = abs(cmath.phase(spoke / heading)), _depth_towards(leg, heading, spoke)
            if angle > _LEAST_OPEN_RAD and own_mm:
                shared = 2 if _depth_towards(other, spoke, heading) else 1
                clear_mm = (own_mm + 0.3) / math.tan(min(angle / shared, math.pi / 2))
                inset_mm = max(inset_mm, min(clear_mm, _MOST_INSET_MM))
        return inset_mm + _PAD_MM


def _depth_towards(leg: Leg, heading: complex, side: complex) -> float:
    """How far its texts reach on that side."""
    is_above = axes.dot(side, reading(heading) * 1j) > 0
    lines = int(bool(leg.label or leg.own_length)) if is_above else len(leg.label[1:])
    return depth_mm(lines) if lines else 0.0


def reading(heading: complex) -> complex:
    """The direction of a text along that heading."""
    return cmath.rect(1, math.radians(upright((0.0, 0.0), axes.xy(heading))))


def gaps(spokes: Sequence[complex]) -> list[tuple[float, complex]]:
    """The angle between each spoke and the next, with the direction that halves it."""
    angles = sorted(map(cmath.phase, spokes))
    return [(b - a, cmath.rect(1, (a + b) / 2)) for a, b in pairwise([*angles, angles[0] + math.tau])]
