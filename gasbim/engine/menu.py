"""Every size open to every section, with its cost and its loss, worked out once for `optimal`."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gasbim.engine.bounds import Bounds
from gasbim.engine.formulas import Floats, Ints
from gasbim.engine.fronts import COST_CEILING
from gasbim.engine.hydraulics import Hydraulics


class Level(NamedTuple):
    """The rows at one depth in their own stage. No stage depends on another, so all are worked abreast."""

    rows: Ints
    items: slice


@dataclass(frozen=True)
class Menu:
    """An item is a row and a size. They stand level after level, and `first[row] + size` finds one."""

    levels: Sequence[Level]
    first: Ints
    row: Ints
    size: Ints
    cost: Ints
    loss_mbar: Floats
    reduced_loss_mbar: Floats  # with a reducer
    floor_mbar: Floats  # to need less than this at its outlet gains nothing
    ceiling_mbar: Floats  # its outlet can get no more than this


def make_menu(h: Hydraulics, bounds: Bounds, length_m: Floats, price: Floats) -> Menu:
    depth = h.tree.along((~h.tree.is_source).astype(np.int64), h.stages.inside)
    order = np.argsort(depth, kind="stable")
    counts = (bounds.most - bounds.least + 1)[order]
    starts = np.append(0, np.cumsum(counts))
    edges = np.cumsum(np.bincount(depth)).tolist()
    levels = [Level(order[a:b], slice(starts[a], starts[b])) for a, b in pairwise(edges)]
    first = starts[np.argsort(order)] - bounds.least
    rows = np.repeat(order, counts)
    sizes = np.arange(len(rows)) - first[rows]
    cost = length_m[rows] * price[sizes]
    # Whole numbers, so that equal costs are equal however they were added up.
    dearest = np.maximum.reduceat(cost, starts[:-1]).sum() + 1
    whole = np.rint(cost * 10.0 ** np.floor(np.log10(COST_CEILING / 2 / dearest))).astype(np.int64)
    whole += (sizes - bounds.least[rows]) * ((cost == 0) & h.is_pipe[rows])  # fittings alone: the smallest
    loss_mbar = h.loss(rows, sizes, False)
    reduced_mbar = h.loss(rows, sizes, True) if h.lengths.reducer_bores.any() else loss_mbar
    slow_mbar = h.slow_from(rows, h.losses.bore_mm(rows, sizes), loss_mbar)
    floor_mbar = np.maximum(h.need_mbar[rows], slow_mbar)
    menu = Menu(levels, first, rows, sizes, whole, loss_mbar, reduced_mbar, floor_mbar, h.outlet_mbar[rows])
    _narrow(h, bounds, menu)
    return menu


def _narrow(h: Hydraulics, bounds: Bounds, menu: Menu) -> None:
    """The least and the most pressure that can reach each item, by the worst and the best feeders."""
    row, parent = menu.row, h.tree.parent[menu.row]
    follows = bounds.tied[row] | ~h.is_pipe[row]
    smallest = np.clip(menu.size * follows, bounds.least[parent], bounds.most[parent])
    feeders = menu.first[parent] + np.array([smallest, bounds.most[parent]])
    losses = np.array(
        [
            np.maximum(menu.loss_mbar, menu.reduced_loss_mbar),
            np.minimum(menu.loss_mbar, menu.reduced_loss_mbar),
        ]
    )
    p_out = np.array([menu.ceiling_mbar, menu.ceiling_mbar])
    p_after = p_out - h.meter_mbar[row]
    side = np.array([[0], [1]])
    for _, items in menu.levels:
        p_out[:, items] = h.outlet(row[items], p_after[side, feeders[:, items]], losses[:, items])
        p_after[:, items] = h.after(row[items], p_out[:, items])
    np.maximum(menu.floor_mbar, p_out[0], out=menu.floor_mbar)
    menu.ceiling_mbar[:] = p_out[1]
