"""The room that pipes, symbols and texts will take, as capsules that move when the legs are stretched."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

import numpy as np

from gasbim.drafting.isometric.capsules import Numbers, Points
from gasbim.drafting.isometric.lettering import depth_mm
from gasbim.drafting.isometric.offsets import corners
from gasbim.drafting.isometric.posture import REDUCER_MM, Posture, reading
from gasbim.drafting.isometric.spots import caption_spots

_PIPE_MM = 1.8  # half the least distance between two pipes
_SYMBOL_MARGIN_MM = 0.8
_TEXT_MARGIN_MM = 0.3
_LEVEL_SHELF_MM = 6.0


class Matter(IntEnum):
    PIPE = 0
    SYMBOL = 1
    TEXT = 2


@dataclass(frozen=True, slots=True)
class _Body:
    matter: Matter
    weights: tuple[Points, Points]  # how far each end moves for a millimetre more of each leg
    offsets: tuple[complex, complex]
    radius_mm: float
    joints: tuple[int, ...] = ()  # it may touch the pipes and symbols that share one of these
    leg: int = -1  # and whatever else is of this leg


class Bodies:
    def __init__(self, posture: Posture) -> None:
        self._posture = posture
        self._joint_weights = joint_weights(posture)
        found = [body for k in range(len(posture.legs)) for body in self._of_leg(k)]
        found += [body for joint in range(len(posture.joints)) for body in self._of_joint(joint)]
        self.matter = np.array([body.matter for body in found])
        self.radii: Numbers = np.array([body.radius_mm for body in found])
        self.weights: Points = np.array([body.weights for body in found]).swapaxes(0, 1)  # end, body, leg
        self._offsets: Points = np.array([body.offsets for body in found], dtype=complex).T
        self.pairs = self._rivals(found)

    def ends(self, lengths_mm: Numbers) -> Points:
        return self.shifts(lengths_mm) + self._offsets

    def shifts(self, lengths_mm: Numbers) -> Points:
        # Not a matrix product, whose threads cost more than they save here.
        legs = np.flatnonzero(lengths_mm)
        weights = self.weights if len(legs) == len(lengths_mm) else self.weights[..., legs]
        shifts: Points = np.einsum("ebl,l->eb", weights, lengths_mm[legs])
        return shifts

    def extent(self, lengths_mm: Numbers) -> complex:
        """The width and height of it all."""
        ends = self.ends(lengths_mm)
        width, height = ((p + self.radii).max() - (p - self.radii).min() for p in (ends.real, ends.imag))
        return complex(width, height)

    def _rivals(self, found: list[_Body]) -> tuple[np.ndarray, np.ndarray]:
        """The pairs that must keep apart."""
        at_joint = np.zeros((len(self._posture.joints), len(found)), dtype=bool)
        for number, body in enumerate(found):
            for joint in body.joints:
                at_joint[joint, number] = True
        legs = np.array([body.leg for body in found])
        friends = (legs[:, None] == legs) & (legs >= 0)
        for members in map(np.flatnonzero, at_joint):
            friends[members[:, None], members] = True
        first, second = np.nonzero(np.triu(~friends, 1))
        return first, second

    def _of_leg(self, k: int) -> list[_Body]:
        posture, leg = self._posture, self._posture.legs[k]
        start, end = self._joint_weights[leg.start], self._joint_weights[leg.end]
        joints = leg.start, leg.end

        def way(points: list[complex]) -> list[Points]:
            return [start, *(start + (end - start) / posture.headings[k] * point for point in points), end]

        curve = posture.curve(k)
        pipe = way(curve[len(curve) // 2 :][:1])
        found = [_Body(Matter.PIPE, ends, (0j, 0j), _PIPE_MM, joints, k) for ends in pairwise(pipe)]
        if leg.is_skewed:
            sides = pairwise(way(corners(posture, k)))
            found += [_Body(Matter.TEXT, ends, (0j, 0j), 0.1, joints, k) for ends in sides]
        if leg.reducer:
            offset = posture.headings[k] * posture.reducer_at_mm(leg, posture.headings[k])
            found.append(_Body(Matter.SYMBOL, (start, start), (offset, offset), REDUCER_MM, joints[:1], k))
        if leg.label or leg.own_length:
            found += self._label(k, pipe[1] if curve else (start + end) / 2)
        for share, text in leg.levels:
            at, reach_mm = start + (end - start) * share, _LEVEL_SHELF_MM + posture.ruler.width(text)
            side = posture.level_side(leg, share)
            offsets = side * _LEVEL_SHELF_MM + 1.5j, side * reach_mm + 1.5j
            found.append(_Body(Matter.TEXT, (at, at), offsets, 1.6, joints, k))
        return found

    def _label(self, k: int, middle: Points) -> list[_Body]:
        """A capsule for each line."""
        posture, leg = self._posture, self._posture.legs[k]
        along = reading(posture.headings[k])
        start_mm, end_mm = posture.insets[k]
        centre = posture.headings[k] * (start_mm - end_mm) / 2
        radius_mm = (depth_mm(2) - depth_mm(1)) / 2
        found = []
        for row, text in enumerate([line.text for line in leg.label] or [leg.own_length]):
            aside = along * 1j * (radius_mm - depth_mm(row) if row else depth_mm(1) - radius_mm)
            half = along * max(posture.ruler.width(text) / 2 - radius_mm / 2, 0.0)
            offsets = centre + aside - half, centre + aside + half
            found.append(_Body(Matter.TEXT, (middle, middle), offsets, radius_mm + _TEXT_MARGIN_MM, (), k))
        return found

    def _of_joint(self, joint: int) -> list[_Body]:
        posture, at = self._posture, self._joint_weights[joint]
        found = []
        if posture.joints[joint].symbol:
            radius_mm = posture.radii[joint] + _SYMBOL_MARGIN_MM
            found.append(_Body(Matter.SYMBOL, (at, at), (0j, 0j), radius_mm, (joint,)))
        if posture.joints[joint].caption:
            spot = next(caption_spots(posture, joint))
            half = max(spot.width_mm / 2 - spot.height_mm / 3, 0.0)
            offsets, radius_mm = (spot.centre - half, spot.centre + half), spot.height_mm * 0.55
            found.append(_Body(Matter.TEXT, (at, at), offsets, radius_mm + _TEXT_MARGIN_MM, (joint,)))
        return found


def joint_weights(posture: Posture) -> Points:
    """Times the legs' lengths, it gives the joints' places."""
    weights = np.zeros((len(posture.joints), len(posture.legs)), dtype=complex)
    for k, leg in enumerate(posture.legs):
        if not leg.closes_ring:
            weights[leg.end] = weights[leg.start]
            weights[leg.end, k] = posture.headings[k]
    return weights
