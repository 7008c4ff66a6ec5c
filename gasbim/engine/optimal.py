"""The sizes of least cost that meet every limit, exactly, by Pareto fronts on the tree.

An *offer* is one way to size a section and all that it feeds in its stage: it has a cost, and the pressure
that it needs at the section's inlet. From the leaves up, a node's offers are those of its branches added
together, less any that another beats on both counts. From the sources down, each section then takes the
cheapest offer that the pressure which reaches it can meet. A whole level of every stage is worked at once.
"""

from dataclasses import dataclass

import numpy as np

from gasbim.engine.bounds import Bounds
from gasbim.engine.formulas import Floats, Ints
from gasbim.engine.fronts import Offers, Points, combine, run_starts, thinned
from gasbim.engine.hydraulics import Hydraulics
from gasbim.engine.menu import Menu, make_menu
from gasbim.engine.tree import NO_ROW

_SLACK_MBAR = 1e-7  # less than the verification allows
_ANY_SIZE = 1 << 30
_MOST_POINTS = 6_000_000  # in all the fronts together, before the longest are thinned


@dataclass(frozen=True)
class Optimum:
    sizes: Ints
    exact: bool


def cheapest(h: Hydraulics, bounds: Bounds, length_m: Floats, price: Floats) -> Optimum:
    """`price` is that of a metre of each size. The largest sizes of `bounds` must meet every limit."""
    if np.array_equal(bounds.least, bounds.most):
        return Optimum(bounds.least, exact=True)
    menu = make_menu(h, bounds, length_m, price)
    inside = h.stages.inside
    branches = np.bincount(inside[inside != NO_ROW], minlength=len(inside))
    offers: list[Offers] = []
    exact, points_left = True, _MOST_POINTS
    for _, items in reversed(menu.levels):
        points = _at_outlets(h, bounds, menu, items, offers[-1] if offers else None, branches)
        allowance = points_left // (len(menu.levels) - len(offers))
        if len(points.item) > allowance:
            fewer = thinned(points, allowance)
            points, exact = fewer, exact and len(fewer.item) == len(points.item)
        points_left -= len(points.item)
        offers.append(_at_inlets(h, bounds, menu, points))
    return Optimum(_chosen(h, bounds, menu, offers[::-1]), exact)


def _at_outlets(
    h: Hydraulics, bounds: Bounds, menu: Menu, items: slice, below: Offers | None, branches: Ints
) -> Points:
    """The fronts of a level's nodes, one for each size of the section that feeds the node."""
    item = np.flatnonzero(branches[menu.row[items]] == 0) + items.start
    need, cost = menu.floor_mbar[item], np.zeros(len(item), np.int64)
    if below is not None and len(below.row):
        parent = h.tree.parent[below.row]
        joined = combine(
            below, parent, bounds.least[parent], bounds.most[parent], branches[parent], menu.first
        )
        past_meter = joined.need_mbar + h.meter_mbar[menu.row[joined.item]]
        need = np.concatenate([need, np.maximum(past_meter, menu.floor_mbar[joined.item])])
        item, cost = np.concatenate([item, joined.item]), np.concatenate([cost, joined.cost])
    keep = need <= menu.ceiling_mbar[item] + _SLACK_MBAR
    # Of the points that were raised to one floor, the last is the cheapest.
    keep[:-1] &= (need[1:] > need[:-1]) | (item[1:] != item[:-1])
    return Points(item[keep], need[keep], cost[keep])


def _at_inlets(h: Hydraulics, bounds: Bounds, menu: Menu, points: Points) -> Offers:
    """A reducer makes two offers of a point: one for a feeder of its own size, and one for the others."""
    item, need = points.item, points.need_mbar
    row, size, cost = menu.row[item], menu.size[item], points.cost + menu.cost[item]
    fed = h.feeder[row] != row
    reducible = fed & (h.lengths.reducer_bores[row] > 0)
    same_only = reducible | fed & ~h.is_pipe[row]
    low, high = size * (same_only | bounds.tied[row]), np.where(same_only, size, _ANY_SIZE)
    offers = Offers(row, size, h.inlet(row, need, menu.loss_mbar[item]), cost, low, high)
    if reducible.any():
        low, high = (size + 1) * bounds.tied[row], np.full_like(row, _ANY_SIZE)
        reduced = Offers(row, size, h.inlet(row, need, menu.reduced_loss_mbar[item]), cost, low, high)
        offers = Offers._make(map(np.concatenate, zip(offers, reduced.where(reducible), strict=True)))
    return offers.in_order()


def _chosen(h: Hydraulics, bounds: Bounds, menu: Menu, offers: list[Offers]) -> Ints:
    sizes, p_after = bounds.most.copy(), h.outlet_mbar - h.meter_mbar
    for (level, _), offered in zip(menu.levels, offers, strict=True):
        parent = h.tree.parent[offered.row]
        feeder, before = sizes[parent], sizes[h.feeder[level]]
        # Where rounding leaves no offer within the slack, a section keeps the largest size that it may.
        sizes[level] = np.where(
            bounds.tied[level] | ~h.is_pipe[level], np.minimum(before, sizes[level]), sizes[level]
        )
        fits = (offered.feeder_from <= feeder) & (feeder <= offered.feeder_to)
        met = np.flatnonzero(fits & (offered.need_mbar <= p_after[parent] + 2 * _SLACK_MBAR))
        met = met[np.lexsort((offered.size[met], offered.cost[met], offered.row[met]))]
        taken = met[run_starts(offered.row[met])]
        sizes[offered.row[taken]] = offered.size[taken]
        item, reduced = menu.first[level] + sizes[level], sizes[level] != sizes[h.feeder[level]]
        loss_mbar = np.where(reduced, menu.reduced_loss_mbar[item], menu.loss_mbar[item])
        p_after[level] = h.after(level, h.outlet(level, p_after[h.tree.parent[level]], loss_mbar))
    return sizes
