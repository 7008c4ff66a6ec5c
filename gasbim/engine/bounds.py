"""The sizes open to each section, narrowed until the largest of them are sure to meet every limit left."""

from dataclasses import dataclass, replace

import numpy as np

from gasbim.engine.catalogue import NO_PIPE, Choices
from gasbim.engine.formulas import Flags, Ints
from gasbim.engine.hydraulics import Hydraulics
from gasbim.engine.tree import NO_ROW


@dataclass(frozen=True)
class Bounds:
    """A joint has the sizes of the pipe that feeds it."""

    least: Ints
    most: Ints
    tied: Flags  # it may be no larger than its feeder


def feasible(hydraulics: Hydraulics, choices: Choices) -> tuple[Hydraulics, Bounds]:
    """An end that no size can serve gets the largest sizes on its path, and its limit is set aside."""
    h, rows = hydraulics, hydraulics.tree.rows
    material = np.unique([pipe.material for pipe in choices.pipes], return_inverse=True)[1][choices.least]
    tied = h.is_pipe & (h.feeder != rows) & (material == material[h.feeder])
    least = _past_the_hopeless(h, choices)
    bounds = _consistent(h, least, choices, tied)
    state = h.verify(bounds.most)
    if not state.failing.any():
        return h, bounds
    # A fixed size holds back the sections after it only while they can comply that way.
    before_failure = h.tree.gather(np.logical_or, state.failing, h.stages.inside)
    bounds = _consistent(h, least, choices, tied & ~(choices.fixed[h.feeder] & before_failure))
    state = h.verify(bounds.most)
    pinned = h.tree.gather(np.logical_or, state.short | state.fast & ~choices.fixed, h.stages.inside)
    bounds = _consistent(h, np.where(pinned & h.is_pipe, bounds.most, least), choices, bounds.tied)
    return replace(
        h, need_mbar=np.where(state.short, -np.inf, h.need_mbar), limited=h.limited & ~state.fast
    ), bounds


def _past_the_hopeless(h: Hydraulics, choices: Choices) -> Ints:
    """The least sizes within the formula's range, and slow enough if no pressure were lost on the way."""
    least, none = choices.least.copy(), np.zeros(len(h.tree))
    rows, best_mbar = h.tree.rows, h.frictionless_mbar
    while (rows := rows[least[rows] < choices.most[rows]]).size:
        fast = h.slow_from(rows, h.losses.bore_mm(rows, least[rows]), none[rows]) > best_mbar[rows]
        rows = rows[fast | h.out_of_range(rows, least[rows])]
        least[rows] += 1
    return least


def with_feeders_enlarged(h: Hydraulics, sizes: Ints, tied: Flags) -> Ints:
    sizes = h.tree.gather(np.maximum, sizes, np.where(tied, h.feeder, NO_ROW))
    return through_joints(h, sizes)


def through_joints(h: Hydraulics, sizes: Ints) -> Ints:
    return np.where(h.is_pipe, sizes, np.where(h.feeder == h.tree.rows, NO_PIPE, sizes[h.feeder]))


def _consistent(h: Hydraulics, least: Ints, choices: Choices, tied: Flags) -> Bounds:
    after_fixed = choices.fixed[h.feeder]
    least = with_feeders_enlarged(h, least, tied & ~after_fixed)
    tied = tied & ~(after_fixed & (least > least[h.feeder]))
    most = choices.most.copy()
    if (tied & after_fixed).any():
        ceiling = np.where(tied, h.feeder, h.tree.rows)
        for level in h.tree.levels:
            most[level] = np.minimum(most[level], most[ceiling[level]])
    return Bounds(least, through_joints(h, most), tied)
