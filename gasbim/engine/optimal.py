"""The sizes of least cost that meet every limit, exactly, by Pareto fronts on the tree.

An *offer* is one way to size a section and all that it feeds in its stage: it has a cost, and the pressure
that it needs at the section's inlet. From the leaves up, a node's offers are those of its branches added
together, less any that another beats on both counts. From the sources down, each section then takes the
cheapest offer that the pressure which reaches it can meet. A whole level of the tree is worked at once.
"""

from dataclasses import dataclass

import numpy as np

from gasbim.engine.bounds import Bounds
from gasbim.engine.formulas import Flags, Floats, Ints
from gasbim.engine.fronts import COST_CEILING, Offers, Points, combine, thinned
from gasbim.engine.hydraulics import Hydraulics
from gasbim.engine.tree import NO_ROW

_SLACK_MBAR = 1e-7  # less than the verification allows
_ANY_SIZE = 1 << 30
_WORK = 3_000_000  # offers that may be kept in all, before the longest fronts are thinned


@dataclass(frozen=True)
class Optimum:
    sizes: Ints
    exact: bool


@dataclass(frozen=True)
class _Menu:
    """Every size open to every row, row after row."""

    first: Ints  # of each row, less its least size
    cost: Ints
    loss_mbar: Floats
    reduced_loss_mbar: Floats
    floor_mbar: Floats  # that its node and its velocity need at its outlet


def cheapest(h: Hydraulics, bounds: Bounds, length_m: Floats, price: Floats) -> Optimum:
    """`price` is that of a metre of each size. The largest sizes of `bounds` must meet every limit."""
    if np.array_equal(bounds.least, bounds.most):
        return Optimum(bounds.least, exact=True)
    menu = _menu(h, bounds, length_m, price)
    best_mbar = h.pressures(h.loss(h.tree.rows, bounds.most, False))[1] + _SLACK_MBAR
    offers: list[Offers] = []
    exact, allowance = True, max(_WORK // len(h.tree.levels), 256)
    for level in reversed(h.tree.levels):
        points = _at_outlets(h, bounds, level, offers[-1] if offers else None)
        points = _within(h, menu, points, best_mbar)
        if len(points.row) > allowance:
            fewer = thinned(points, allowance)
            points, exact = fewer, exact and len(fewer.row) == len(points.row)
        offers.append(_at_inlets(h, bounds, menu, points))
    return Optimum(_chosen(h, bounds, menu, offers[::-1]), exact)


def _menu(h: Hydraulics, bounds: Bounds, length_m: Floats, price: Floats) -> _Menu:
    counts = bounds.most - bounds.least + 1
    first = np.cumsum(counts) - counts - bounds.least
    rows = np.repeat(h.tree.rows, counts)
    sizes = np.arange(len(rows)) - first[rows]
    cost = length_m[rows] * price[sizes]
    # Whole numbers, so that equal costs are equal however they were added up.
    dearest = np.maximum.reduceat(cost, first + bounds.least).sum() + 1
    scale = 10.0 ** np.floor(np.log10(COST_CEILING / 2 / dearest))
    whole = (
        np.rint(cost * scale).astype(np.int64) + (sizes - bounds.least[rows]) * (cost == 0) * h.is_pipe[rows]
    )
    loss_mbar = h.loss(rows, sizes, False)
    reduced_mbar = h.loss(rows, sizes, True) if h.lengths.reducer_bores.any() else loss_mbar
    floor_mbar = np.maximum(h.need_mbar[rows], h.slow_from(rows, h.losses.bore_mm(rows, sizes), loss_mbar))
    return _Menu(first, whole, loss_mbar, reduced_mbar, np.maximum(floor_mbar, -h.atmosphere_mbar))


def _at_outlets(h: Hydraulics, bounds: Bounds, level: slice, below: Offers | None) -> Points:
    """The fronts of a level's nodes, one for each size of the section that feeds the node."""
    branches = np.zeros(level.stop - level.start, np.int64)
    if below is not None:
        below = below.where(h.stages.inside[below.row] != NO_ROW)
        parents = h.stages.inside[level.stop : below.row[-1] + 1 if len(below.row) else 0]
        branches = np.bincount(parents[parents != NO_ROW] - level.start, minlength=len(branches))
    ends = np.flatnonzero(branches == 0) + level.start
    counts = bounds.most[ends] - bounds.least[ends] + 1
    rows = np.repeat(ends, counts)
    sizes = np.arange(len(rows)) - np.repeat(np.cumsum(counts) - counts - bounds.least[ends], counts)
    points = Points(rows, sizes, np.full(len(rows), -np.inf), np.zeros(len(rows), np.int64))
    if below is None or not len(below.row):
        return points
    parent = h.tree.parent[below.row]
    joined = combine(below, parent, bounds.least[parent], bounds.most[parent], branches[parent - level.start])
    return Points(*(np.concatenate(pair) for pair in zip(points, joined, strict=True)))


def _within(h: Hydraulics, menu: _Menu, points: Points, best_mbar: Floats) -> Points:
    """Each need raised to the node's own, less the points that this beats or that no pressure can reach."""
    row, size = points.row, points.size
    need = np.maximum(points.need_mbar + h.meter_mbar[row], menu.floor_mbar[menu.first[row] + size])
    keep = need <= best_mbar[row]
    keep[:-1] &= (need[1:] > need[:-1]) | (row[1:] != row[:-1]) | (size[1:] != size[:-1])
    return Points(row[keep], size[keep], need[keep], points.cost[keep])


def _at_inlets(h: Hydraulics, bounds: Bounds, menu: _Menu, points: Points) -> Offers:
    """A reducer makes two offers of a point: one for a feeder of its own size, and one for the others."""
    row, size, need, cost = points
    item = menu.first[row] + size
    cost = cost + menu.cost[item]
    fed = h.feeder[row] != row
    reducible: Flags = fed & (h.lengths.reducer_bores[row] > 0)
    same_only = reducible | fed & ~h.is_pipe[row]
    low, high = np.where(same_only | bounds.tied[row], size, 0), np.where(same_only, size, _ANY_SIZE)
    offers = Offers(row, size, h.inlet(row, need, menu.loss_mbar[item]), cost, low, high)
    if reducible.any():
        row, size, need, cost, item = (column[reducible] for column in (row, size, need, cost, item))
        need = h.inlet(row, need, menu.reduced_loss_mbar[item])
        reduced = Offers(row, size, need, cost, (size + 1) * bounds.tied[row], np.full_like(row, _ANY_SIZE))
        offers = Offers(*(np.concatenate(pair) for pair in zip(offers, reduced, strict=True)))
    return offers.in_order()


def _chosen(h: Hydraulics, bounds: Bounds, menu: _Menu, offers: list[Offers]) -> Ints:
    sizes, p_after = bounds.most.copy(), h.outlet_mbar - h.meter_mbar
    for level, offered in zip(h.tree.levels, offers, strict=True):
        parent = h.tree.parent[offered.row]
        fits = (offered.feeder_from <= sizes[parent]) & (sizes[parent] <= offered.feeder_to)
        met = offered.where(fits & (offered.need_mbar <= p_after[parent] + _SLACK_MBAR))
        order = np.lexsort((met.cost, met.row))
        rows, firsts = np.unique(met.row[order], return_index=True)
        sizes[rows] = met.size[order[firsts]]
        item, reduced = menu.first[level] + sizes[level], sizes[level] != sizes[h.feeder[level]]
        loss_mbar = np.where(reduced, menu.reduced_loss_mbar[item], menu.loss_mbar[item])
        p_after[level] = h.after(level, h.outlet(level, p_after[h.tree.parent[level]], loss_mbar))
    return sizes
