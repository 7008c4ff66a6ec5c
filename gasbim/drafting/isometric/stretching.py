"""Lengths on paper that keep pipes, symbols and texts apart.

A local search: take the worst clash, try other lengths for each leg that lies between the two things that
clash, and keep the best. Costs are in millimetres of added pipe that would be worth avoiding them.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from gasbim.drafting.isometric.bodies import Bodies, Matter
from gasbim.drafting.isometric.capsules import Numbers, Points, crossing, end_distance
from gasbim.drafting.isometric.posture import Posture
from gasbim.drafting.isometric.rings import Closure

_CHANGES_MM = np.array([-40.0, -20, -10, -5, -2, 0, 2, 4, 7, 11, 16, 23, 32, 45, 64])
# By the Matter of each: what it costs to touch at all, for each millimetre too near, and to cross.
_TOUCH = np.array([[70.0, 90, 10], [90, 90, 10], [10, 10, 8]])
_DEPTH = np.array([[15.0, 15, 6], [15, 15, 6], [6, 6, 5]])
_CROSS = np.array([[90.0, 0, 36], [0, 0, 0], [36, 0, 30]])
_MOST_STEPS_PER_LEG = 2
_MOST_LEGS_TRIED = 14

_Legs = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Layout:
    posture: Posture
    bodies: Bodies
    lengths_mm: Numbers
    crossings: int
    clashes: int  # of pipes and symbols: texts can go elsewhere
    cost: float

    @property
    def rank(self) -> tuple[int, int, float]:
        return self.posture.hidden + self.clashes, self.crossings, self.cost


class Stretcher:
    def __init__(self, posture: Posture, lengths_mm: list[float], bodies: Bodies) -> None:
        self._posture, self._bodies, self._closure = posture, bodies, Closure(posture)
        self._wanted = self._closure.closed(np.array(lengths_mm))
        self._lengths, self._least = self._wanted, np.array(posture.least_mm)
        # A short pipe drawn long misleads more than a long one does.
        self._stiffness = np.array([0.8 + 1 / (1 + math.hypot(*leg.chord_m)) for leg in posture.legs])
        self._first, self._second = self._bodies.pairs
        self._matters = self._bodies.matter[self._first], self._bodies.matter[self._second]
        self._prices = np.array([table[self._matters] for table in (_TOUCH, _DEPTH, _CROSS)])
        self._apart = self._bodies.radii[self._first] + self._bodies.radii[self._second]
        self._moves: dict[_Legs, tuple[Numbers, Points]] = {}
        self._measure()

    def layout(self) -> Layout:
        solid = np.flatnonzero((self._costs > 0) & (np.maximum(*self._matters) < Matter.TEXT))
        ends = (*self._ends[:, self._first[solid]], *self._ends[:, self._second[solid]])
        clashes = int((end_distance(*ends) < self._apart[solid] - 2).sum())
        cost = round(float(self._costs.sum() + (self._lengths * self._stiffness).sum()), 3)
        return Layout(self._posture, self._bodies, self._lengths, int(crossing(*ends).sum()), clashes, cost)

    def relaxed(self) -> Layout:
        """Legs that are alike first change together, so that the storeys of a riser come out alike."""
        singly: list[_Legs] = [(k,) for k in range(len(self._lengths))]
        families = _families(self._posture)
        self._relax(families)
        if families != singly:
            self._relax(singly)
        return self.layout()

    def _relax(self, groups: list[_Legs]) -> None:
        given_up = np.zeros(len(self._costs), dtype=bool)
        before = self._lengths
        for _ in range(_MOST_STEPS_PER_LEG * len(self._lengths)):
            pairs = self._touching[~given_up[self._touching]]
            open_costs = self._costs[pairs].round(3)
            if not open_costs.any():
                break
            worst = int(pairs[open_costs.argmax()])
            given_up[worst] = not self._improve({groups[k] for k in self._legs_between(worst)})
        for group in sorted({groups[k] for k in np.flatnonzero(self._lengths > before + 1)}):
            self._improve({group})

    def _legs_between(self, pair: int) -> list[int]:
        """Of a long way round, those nearest to either end."""
        weights = self._bodies.weights
        difference = np.abs((weights[:, self._first[pair]] - weights[:, self._second[pair]]).sum(axis=0))
        legs = [int(k) for k in np.flatnonzero(difference > 1e-9)]
        half = _MOST_LEGS_TRIED // 2
        return legs if len(legs) <= _MOST_LEGS_TRIED else legs[:half] + legs[-half:]

    def _improve(self, groups: set[_Legs]) -> bool:
        gain, change_mm, legs = max(((*self._best_change(g), g) for g in groups), default=(0.0, 0.0, ()))
        if gain <= 0.5:
            return False
        self._lengths = self._lengths + change_mm * self._move(legs)[0]
        self._measure()
        return True

    def _move(self, legs: _Legs) -> tuple[Numbers, Points]:
        """What a millimetre more of those legs does to the lengths (rings stay closed) and to the bodies."""
        if legs not in self._moves:
            alone = np.zeros(len(self._lengths))
            alone[list(legs)] = 1.0
            lengths = self._closure.closed(alone, kept=legs)
            if (self._closure.closed(lengths) - lengths).max() > 1e-3:
                lengths = alone * 0.0
            self._moves[legs] = lengths, self._bodies.shifts(lengths)
        return self._moves[legs]

    def _best_change(self, legs: _Legs) -> tuple[float, float]:
        """What it gains, and the change in millimetres."""
        lengths, shifts = self._move(legs)
        moved = np.flatnonzero(lengths > 1e-6)
        slack_mm = min((self._lengths - self._least)[moved] / lengths[moved], default=0.0)
        changes = np.unique(np.maximum(_CHANGES_MM, -max(slack_mm, 0.0)))
        pairs = self._in_the_way(shifts, changes)
        ends = self._ends[:, None, :] + shifts[:, None, :] * changes[:, None]
        excess = self._lengths[moved] + lengths[moved] * changes[:, None] - self._wanted[moved]
        costs = (
            self._pair_costs(ends, pairs).sum(axis=1) + (np.abs(excess) * self._stiffness[moved]).sum(axis=1)
        ).round(3)
        best = int(costs.argmin())
        return float(costs[changes == 0][0] - costs[best]), float(changes[best])

    def _in_the_way(self, shifts: Points, changes: Numbers) -> np.ndarray:
        """The pairs whose bounding circles can meet during a move."""
        drift, growth = shifts.mean(axis=0), np.abs(shifts[1] - shifts[0]) * changes[-1] / 2
        # Most bodies stand still or move as one. Numbering those that do finds the other pairs cheaply.
        parties = np.unique(drift.round(9), return_inverse=True)[1]
        parties = np.where(growth > 1e-9, -1 - np.arange(len(growth)), parties)
        pairs = self._near[parties[self._near_first] != parties[self._near_second]]
        first, second = self._first[pairs], self._second[pairs]
        relative, grown = drift[second] - drift[first], growth[first] + growth[second]
        offset = self._offsets[pairs]
        nearest = -(offset * relative.conj()).real / (np.abs(relative) ** 2 + 1e-12)
        nearest = np.minimum(np.maximum(nearest, changes[0]), changes[-1])
        found: np.ndarray = pairs[np.abs(offset + nearest * relative) < self._reach[pairs] + grown]
        return found

    def _measure(self) -> None:
        self._ends = self._bodies.ends(self._lengths)
        centres, halves = self._ends.mean(axis=0), np.abs(self._ends[1] - self._ends[0]) / 2
        self._offsets = centres[self._second] - centres[self._first]
        self._reach = halves[self._first] + halves[self._second] + self._apart
        gaps = np.abs(self._offsets) - self._reach
        self._near, touching = np.flatnonzero(gaps < _CHANGES_MM[-1]), np.flatnonzero(gaps < 0)
        self._near_first, self._near_second = self._first[self._near], self._second[self._near]
        self._touching = touching
        self._costs = np.zeros(len(gaps))
        self._costs[touching] = self._pair_costs(self._ends, touching)

    def _pair_costs(self, ends: Points, pairs: np.ndarray) -> Numbers:
        segments = (*ends[..., self._first[pairs]], *ends[..., self._second[pairs]])
        touch, depth, cross = self._prices[:, pairs]
        too_near = self._apart[pairs] - end_distance(*segments)
        costs: Numbers = (too_near > 1e-6) * (touch + depth * too_near) + cross * crossing(*segments)
        return costs


def _families(posture: Posture) -> list[_Legs]:
    """For each leg, those with the same direction, true length and symbols."""
    members = defaultdict(list)
    for k, leg in enumerate(posture.legs):
        symbols = posture.joints[leg.start].symbol, posture.joints[leg.end].symbol
        members[leg.role, leg.direction, round(math.hypot(*leg.chord_m), 2), symbols].append(k)
    family_of = {k: family for family in map(tuple, members.values()) for k in family}
    return [family_of[k] for k in range(len(posture.legs))]
