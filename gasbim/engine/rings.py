"""The flows in rings: Newton's method on the flow across each chord, until every loop's losses cancel."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from gasbim.engine.formulas import Floats, Ints
from gasbim.engine.hydraulics import Hydraulics
from gasbim.engine.tree import NO_ROW, Tree

_MOST_STEPS = 100
_MOST_HALVINGS = 20
_TOLERANCE = 1e-11  # of the losses round a loop
_BALANCED_MBAR = 1e-7


class Rings:
    def __init__(self, tree: Tree, balanced_m3h: Floats) -> None:
        self.rows = np.flatnonzero(tree.in_ring)
        self.chords = np.flatnonzero(tree.twin != NO_ROW)
        self._balanced_m3h = balanced_m3h
        self._loops = _loops(tree, self.chords)[:, self.rows].tocsr()
        self._across = self._loops.T.tocsr()
        self._crossing_m3h = np.zeros(len(self.chords))  # the last solution, which starts the next

    def close(self, h: Hydraulics, sizes: Ints) -> tuple[Hydraulics, Ints]:
        """`h` with the flows that those sizes give, and the chords of any loops that would not balance."""
        rows, own = self.rows, sizes[self.rows]
        length_m = h.lengths.of(rows, h.losses.bore_mm(rows, own), own != sizes[h.feeder[rows]])
        least_m3h = 1e-6 * self._balanced_m3h[rows].max() + 1e-12

        def losses(flow_m3h: Floats) -> Floats:
            return h.losses.loss_mbar(rows, own, flow_m3h, length_m)

        def flows(crossing_m3h: Floats) -> Floats:
            return np.asarray(self._balanced_m3h[rows] + self._across @ crossing_m3h)

        crossing = self._crossing_m3h
        for _ in range(_MOST_STEPS):
            loss_mbar = losses(flows(crossing))
            gap_mbar = self._loops @ loss_mbar
            if np.abs(gap_mbar).max() <= _TOLERANCE * np.abs(loss_mbar).max():
                break
            rate = np.maximum(np.abs(flows(crossing)), least_m3h)
            slope = (losses(rate * 1.0001) - losses(rate)) / (rate * 0.0001)
            # A loop of joints has no resistance at all.
            slope = np.maximum(slope, 1e-12 * slope.max() + 1e-30)
            change = spsolve((self._loops.multiply(slope) @ self._across).tocsc(), -gap_mbar)
            for _ in range(_MOST_HALVINGS):
                if np.linalg.norm(self._loops @ losses(flows(crossing + change))) < np.linalg.norm(gap_mbar):
                    break
                change = change / 2
            crossing = crossing + change
        loss_mbar = losses(flows(crossing))
        balanced = np.abs(self._loops @ loss_mbar) <= _BALANCED_MBAR * max(1.0, np.abs(loss_mbar).max())
        self._crossing_m3h = np.where(balanced, crossing, 0.0)
        flow_m3h = self._balanced_m3h.copy()
        flow_m3h[rows] = flows(crossing)
        return replace(h, flow_m3h=flow_m3h), self.chords[~balanced]


def _loops(tree: Tree, chords: Ints) -> sparse.csc_array:
    """A line for each chord: +1 for the rows down to it, and −1 for those down to its twin."""
    parent = tree.parent.tolist()
    entries = []
    for loop, chord in enumerate(chords.tolist()):
        ahead, back = chord, int(tree.twin[chord])
        while ahead != back:
            if ahead > back:
                entries.append((loop, ahead, 1.0))
                ahead = parent[ahead]
            else:
                entries.append((loop, back, -1.0))
                back = parent[back]
    loops, rows, signs = zip(*entries, strict=True)
    return sparse.csc_array((signs, (loops, rows)), shape=(len(chords), len(tree)))
