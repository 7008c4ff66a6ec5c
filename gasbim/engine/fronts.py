"""Many Pareto fronts of (pressure needed, cost), side by side in flat arrays."""

from typing import NamedTuple

import numpy as np

from gasbim.engine.formulas import Flags, Floats, Ints

COST_CEILING = 1 << 42  # above any cost, and small enough to add up for every section there can be
_STEPS_PER_MBAR = 1e9
_NEED_BITS = 46


class Points(NamedTuple):
    """One front for each row and size. Each is in one piece, with its needs rising and its costs falling."""

    row: Ints
    size: Ints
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
        return Offers(*(column[chosen] for column in self))

    def in_order(self) -> "Offers":
        return self.where(_order(self.row, self.need_mbar))


def _order(row: Ints, need_mbar: Floats) -> Ints:
    """By row and then by need, on one whole-number key, which sorts several times faster than two keys."""
    if not len(row):
        return row
    above = need_mbar - need_mbar.min()
    steps = min(_STEPS_PER_MBAR, (1 << (_NEED_BITS - 1)) / (above.max() + 1))
    return np.argsort(((row - row.min()) << _NEED_BITS) + (above * steps).astype(np.int64), kind="stable")


def combine(offers: Offers, parent: Ints, least: Ints, most: Ints, branches: Ints) -> Points:
    """The parents' fronts, from the offers of their branches, which are in order.

    The other arguments give, for each offer, its parent, that parent's sizes and its number of branches.
    As the pressure rises, each branch's cheapest offer falls in steps. The parent's cost is the running sum
    of those steps, and counts from the pressure at which every branch has an offer.
    """
    feeder = least + np.arange((most - least).max() + 1)[:, None]
    holds = (feeder >= offers.feeder_from) & (feeder <= np.minimum(offers.feeder_to, most))
    # Each branch lies lower than the one before, so that one running minimum serves them all.
    base = (offers.row[0] - offers.row) * (2 * COST_CEILING)
    best = np.minimum.accumulate(np.where(holds, offers.cost + base, COST_CEILING + base), axis=1)
    step = np.empty_like(best)
    step[:, 1:] = best[:, 1:] - np.minimum(best[:, :-1], COST_CEILING + base[1:])
    step[:, 0] = best[:, 0] - COST_CEILING

    order = _order(parent, offers.need_mbar)
    step = step[:, order]
    above_least, place = np.nonzero(step)
    steps, offer = step[above_least, place], order[place]
    row = parent[offer]
    starts = np.ones(len(row), bool)
    starts[1:] = (row[1:] != row[:-1]) | (above_least[1:] != above_least[:-1])
    running = np.cumsum(steps)
    cost = running - (running - steps)[starts][np.cumsum(starts) - 1] + branches[offer] * COST_CEILING
    whole = cost < COST_CEILING
    offer = offer[whole]
    return Points(row[whole], least[offer] + above_least[whole], offers.need_mbar[offer], cost[whole])


def thinned(points: Points, allowance: int) -> Points:
    """The longest fronts cut to about one length. Each keeps its ends, so a design that was possible still is."""
    starts = np.ones(len(points.row), bool)
    starts[1:] = (points.row[1:] != points.row[:-1]) | (points.size[1:] != points.size[:-1])
    front, firsts = np.cumsum(starts) - 1, np.flatnonzero(starts)
    counts = np.diff(firsts, append=len(starts))
    longest = max(allowance // len(firsts), 16)
    place = np.arange(len(starts)) - firsts[front]
    stride = (counts + longest - 1) // longest
    keep = (place % stride[front] == 0) | (place == counts[front] - 1)
    return Points(*(column[keep] for column in points))
