"""Many Pareto fronts of (pressure needed, cost), side by side in flat arrays."""

from typing import NamedTuple

import numpy as np

from gasbim.engine.formulas import Flags, Floats, Ints

COST_CEILING = 1 << 42  # above any cost, and small enough to add up for every section there can be
_STEPS_PER_MBAR = 1e9
_NEED_BITS = 46
_LEAST_FOR_ONE_KEY = 300
_SHORTEST_THINNED = 16


class Points(NamedTuple):
    """One front for each item of the menu. Each is in one piece, its needs rising and its costs falling."""

    item: Ints
    need_mbar: Floats
    cost: Ints


class Offers(NamedTuple):
    row: Ints
    size: Ints
    need_mbar: Floats
    cost: Ints
    feeder_from: Ints  # the sizes of its feeder that it holds for
    feeder_to: Ints

    def where(self, chosen: Flags | Ints) -> "Offers":
        return Offers._make(column[chosen] for column in self)

    def in_order(self) -> "Offers":
        return self.where(_order(self.row, self.need_mbar))


def _order(row: Ints, need_mbar: Floats) -> Ints:
    """By row and then by need, with many on one whole-number key, which sorts several times faster."""
    if len(row) < _LEAST_FOR_ONE_KEY:
        return np.lexsort((need_mbar, row))
    above = need_mbar - need_mbar.min()
    steps = min(_STEPS_PER_MBAR, (1 << (_NEED_BITS - 1)) / (above.max() + 1))
    return np.argsort(((row - row.min()) << _NEED_BITS) + (above * steps).astype(np.int64), kind="stable")


def combine(offers: Offers, parent: Ints, least: Ints, most: Ints, branches: Ints, first: Ints) -> Points:
    """The parents' fronts, from the offers of their branches, which are in order.

    For each offer come its parent, that parent's sizes and its number of branches; `first` is the menu's.
    As the pressure rises, each branch's cheapest offer falls in steps. The parent's cost is the running sum
    of those steps, and counts from the pressure at which every branch has an offer.
    """
    above_least = np.arange((most - least).max() + 1, dtype=np.int16)[:, None]
    low = (offers.feeder_from - least).astype(np.int16)
    high = (np.minimum(offers.feeder_to, most) - least).astype(np.int16)
    # Each branch lies lower than the one before, so that one running minimum serves them all.
    base = (offers.row[0] - offers.row) * (2 * COST_CEILING)
    none = base + COST_CEILING
    best = np.where((above_least >= low) & (above_least <= high), offers.cost + base, none)
    np.minimum.accumulate(best, axis=1, out=best)
    falls = best < none
    falls[:, 1:] &= best[:, 1:] < best[:, :-1]

    order = _order(parent, offers.need_mbar)
    size, place = np.nonzero(falls[:, order])
    offer = order[place]
    before = np.where(offer > 0, np.minimum(best[size, offer - 1], none[offer]), none[offer])
    steps = best[size, offer] - before
    item = (first[parent] + least)[offer] + size
    starts = run_starts(item)
    running = steps.cumsum()
    cost = running - (running - steps)[starts][starts.cumsum() - 1] + branches[offer] * COST_CEILING
    whole = cost < COST_CEILING
    return Points(item[whole], offers.need_mbar[offer[whole]], cost[whole])


def run_starts(item: Ints) -> Flags:
    """The first of each run of equal values."""
    starts = np.ones(len(item), bool)
    starts[1:] = item[1:] != item[:-1]
    return starts


def thinned(points: Points, allowance: int) -> Points:
    """The longest fronts cut to one length. Each keeps its ends, so a design that was possible still is."""
    starts = run_starts(points.item)
    front, firsts = np.cumsum(starts) - 1, np.flatnonzero(starts)
    counts = np.diff(firsts, append=len(starts))
    longest = max(allowance // len(firsts), _SHORTEST_THINNED)
    stride = (counts + longest - 1) // longest
    place = np.arange(len(starts)) - firsts[front]
    keep = (place % stride[front] == 0) | (place == counts[front] - 1)
    return Points._make(column[keep] for column in points)
