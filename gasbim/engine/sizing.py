"""Choosing the sizes: each stage by its method, then the rings, then any second gas."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gasbim.engine.bounds import feasible, through_joints
from gasbim.engine.by_hand import size_by_hand, uses
from gasbim.engine.case import Case
from gasbim.engine.catalogue import Choices
from gasbim.engine.formulas import Flags, Floats, Ints
from gasbim.engine.hydraulics import Hydraulics, State
from gasbim.engine.optimal import cheapest
from gasbim.engine.tree import NO_ROW
from gasbim.model.settings import Method

_MOST_RING_TRIALS = 600
_RING_TRIAL_ROWS = 600_000  # a large network gets fewer trials
_MOST_ROUNDS_OF_GASES = 4

Closer = Callable[[Ints], tuple[Hydraulics, Ints]]


@dataclass(frozen=True)
class Sizing:
    sizes: Ints
    exact: bool = True  # no front was thinned
    enlarged: Ints | None = None  # the rows where a hand method's own sizes failed the verification


def closer(case: Case) -> Closer:
    """For any sizes: the hydraulics with the rings' flows, and the chords that did not balance."""
    if not case.tree.in_ring.any():
        return lambda sizes: (case.hydraulics, np.zeros(0, np.int64))
    from gasbim.engine.rings import Rings  # scipy is slow to import

    rings = Rings(case.tree, case.offtakes.balanced_m3h)
    return lambda sizes: rings.close(case.hydraulics, sizes)


def choose_sizes(cases: Sequence[Case], price: Floats) -> Sizing:
    """For two gases, size for one and enlarge for the other, both ways round, and keep the cheaper."""
    sizers = [_Sizer(case, price) for case in cases]
    if len(sizers) == 1:
        return sizers[0].size(cases[0].choices)
    results = [_for_each_in_turn(order, cases[0].choices) for order in (sizers, sizers[::-1])]
    return min(results, key=lambda result: sizers[0].cost(result.sizes))


def _for_each_in_turn(sizers: Sequence["_Sizer"], choices: Choices) -> Sizing:
    result = sizers[0].size(choices)
    for turn in range(1, _MOST_ROUNDS_OF_GASES):
        floor = np.where(choices.is_pipe, result.sizes, choices.least)
        again = sizers[turn % len(sizers)].size(replace(choices, least=floor))
        if np.array_equal(again.sizes, result.sizes):
            break
        result = replace(again, exact=again.exact and result.exact)
    return result


class _Sizer:
    def __init__(self, case: Case, price: Floats) -> None:
        self.case, self.price, self.length_m = case, price, case.tree.length_m
        self.close = closer(case)
        self.trials = min(_MOST_RING_TRIALS, _RING_TRIAL_ROWS // len(case.tree))

    def cost(self, sizes: Ints) -> float:
        return float(self.length_m @ self.price[sizes])

    def size(self, choices: Choices) -> Sizing:
        opened = self._tree(self.case.hydraulics, choices)
        return self._rings(opened.sizes, choices) if self.case.tree.in_ring.any() else opened

    def _tree(self, hydraulics: Hydraulics, choices: Choices) -> Sizing:
        h, bounds = feasible(hydraulics, choices)
        by_hand = ~uses(h, Method.OPTIMAL)
        if by_hand.any():
            sizes = size_by_hand(h, bounds, self.case.code.data.sizing.table_rows_m)
            # A fixed size may take more than its share of the loss. Such a stage is enlarged at least cost.
            stands = by_hand & ~self._in_stage_of(h.verify(sizes).failing)
            bounds = replace(
                bounds,
                least=np.where(by_hand, sizes, bounds.least),
                most=np.where(stands, sizes, bounds.most),
            )
        optimum = cheapest(h, bounds, self.length_m, self.price)
        return Sizing(
            optimum.sizes,
            optimum.exact,
            np.flatnonzero(by_hand & h.is_pipe & (optimum.sizes != bounds.least)),
        )

    def _verify(self, sizes: Ints) -> State:
        sizes = through_joints(self.case.hydraulics, sizes)
        return self.close(sizes)[0].verify(sizes)

    def _rings(self, sizes: Ints, choices: Choices) -> Sizing:
        """Close the rings that were sized open, enlarge them if need be, and take back what is spare."""
        tree = self.case.tree
        free = tree.in_ring & choices.is_pipe & ~choices.fixed
        sizes = sizes.copy()
        # A chord carried nothing while the ring was open. It starts as the narrower pipe that it joins.
        for chord in np.flatnonzero(free & (tree.twin != NO_ROW)).tolist():
            joined = [sizes[tree.parent[chord]], sizes[tree.twin[chord]]]
            sizes[chord] = min(
                (s for s in joined if sizes[chord] <= s <= choices.most[chord]), default=sizes[chord]
            )
        result = self._branches(sizes, choices)
        hopeless = self._verify(np.where(choices.is_pipe, choices.most, sizes)).failing
        while (failing := self._verify(result.sizes).failing & ~hopeless).any():
            if not (growing := free & self._in_stage_of(failing) & (result.sizes < choices.most)).any():
                return result
            result = self._branches(result.sizes + growing, choices)
        candidates = [self._shrunk(result.sizes, free & ~self._in_stage_of(hopeless), choices)]
        candidates.append(self._branches(candidates[0], choices).sizes)
        passing = [sizes for sizes in candidates[::-1] if not (self._verify(sizes).failing & ~hopeless).any()]
        return Sizing(through_joints(self.case.hydraulics, passing[0]), result.exact)

    def _in_stage_of(self, failing: Flags) -> Flags:
        stage = self.case.stages.of_pipe
        return np.isin(stage, stage[failing])

    def _branches(self, sizes: Ints, choices: Choices) -> Sizing:
        """With the rings' sizes held their flows are known, and the rest is a tree again."""
        held = self.case.tree.in_ring & choices.is_pipe
        least, most = np.where(held, sizes, choices.least), np.where(held, sizes, choices.most)
        hydraulics = self.close(through_joints(self.case.hydraulics, sizes))[0]
        return self._tree(hydraulics, replace(choices, least=least, most=most, fixed=choices.fixed | held))

    def _shrunk(self, sizes: Ints, free: Flags, choices: Choices) -> Ints:
        """One size less for many sections at once, and for halves where that fails, best savings first."""
        tolerated, trials = self._verify(sizes).failing, self.trials
        free = free.copy()
        while (rows := np.flatnonzero(free & (sizes > choices.least))).size and trials > 0:
            saving = self.length_m[rows] * (self.price[sizes[rows]] - self.price[sizes[rows] - 1])
            groups = [rows[np.argsort(-saving, kind="stable")]]
            while groups and trials > 0:
                group, trial, trials = groups.pop(), sizes.copy(), trials - 1
                trial[group] -= 1
                if not (self._verify(trial).failing & ~tolerated).any():
                    sizes = trial
                elif len(group) > 1:
                    groups += np.array_split(group, 2)[::-1]
                else:
                    free[group] = False
        return sizes
