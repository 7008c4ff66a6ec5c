"""The methods of the manuals. Each gives a section a length and a loss to be sized on.

| method | length | loss |
|---|---|---|
| gradient | the stage's longest path | the stage's allowed loss |
| gradient-recovery | from the section to the farthest end that it feeds | what is still allowed |
| longest-run | from the stage's start to that end, rounded up to a table row | the whole allowed loss |
| longest-length | the stage's longest path, rounded up to a table row | the whole allowed loss |
"""

from collections.abc import Sequence

import numpy as np

from gasbim.engine.bounds import Bounds, through_joints, with_feeders_enlarged
from gasbim.engine.formulas import Flags, Floats, Ints
from gasbim.engine.hydraulics import Hydraulics
from gasbim.engine.stages import ROUNDING_MBAR
from gasbim.model.settings import Method

_ROUNDING_M = 1e-6


def table_length(length_m: Floats, rows_m: Sequence[float]) -> Floats:
    """The next row of the table. Past the last row, its last step goes on."""
    if not rows_m:
        return length_m
    step_m = rows_m[-1] - (rows_m[-2] if len(rows_m) > 1 else 0)
    beyond = rows_m[-1] + np.ceil((length_m - rows_m[-1] - _ROUNDING_M) / step_m) * step_m
    row = np.searchsorted(rows_m, length_m - _ROUNDING_M)
    return np.where(row < len(rows_m), np.append(rows_m, 0)[row], beyond)


def size_by_hand(h: Hydraulics, bounds: Bounds, rows_m: Sequence[float]) -> Ints:
    """Fittings grow with the sizes, so the sizes are worked again until their lengths stand still."""
    length_m = h.verify(bounds.least).length_m
    while True:
        sizes = with_feeders_enlarged(h, _one_pass(h, bounds, length_m, rows_m), bounds.tied)
        longer_m = np.maximum(length_m, h.verify(sizes).length_m)
        if np.array_equal(longer_m, length_m):
            return sizes
        length_m = longer_m


def uses(h: Hydraulics, method: Method) -> Flags:
    return np.asarray(h.stages.spread({row: s.method is method for row, s in h.stages.settings.items()}) > 0)


def _over_stage(h: Hydraulics, ufunc: np.ufunc, values: Floats, start: float) -> Floats:
    combined = np.full(len(values), start)
    ufunc.at(combined, h.stages.of_pipe, values)
    return combined[h.stages.of_pipe]


def _yardsticks(h: Hydraulics, length_m: Floats, rows_m: Sequence[float]) -> tuple[Floats, Floats]:
    tree, inside = h.tree, h.stages.inside
    is_end = np.isfinite(h.need_mbar)
    spare = h.between(tree.rows, h.frictionless_mbar, np.where(is_end, h.need_mbar, 0))
    allowed = tree.gather(np.minimum, np.where(is_end, spare, np.inf), inside)
    reach_m = tree.along(length_m, inside)
    run_m = tree.gather(np.maximum, reach_m * is_end, inside)
    longest_m = _over_stage(h, np.maximum, run_m, 0.0)
    methods = [uses(h, m) for m in (Method.GRADIENT, Method.GRADIENT_RECOVERY, Method.LONGEST_RUN)]
    lengths_m = [longest_m, np.maximum(run_m - reach_m, 0) + length_m, table_length(run_m, rows_m)]
    return (
        np.select(methods, lengths_m, table_length(longest_m, rows_m)),
        np.where(methods[0], _over_stage(h, np.minimum, allowed, np.inf), allowed),
    )


def _one_pass(h: Hydraulics, bounds: Bounds, length_m: Floats, rows_m: Sequence[float]) -> Ints:
    """From the sources down, each section takes the smallest size within its loss and the velocity limit."""
    least = bounds.least
    yardstick_m, allowed_mbar = _yardsticks(h, length_m, rows_m)
    recovers, by_hand = uses(h, Method.GRADIENT_RECOVERY), ~uses(h, Method.OPTIMAL)
    sizes, p_after, spent = least.copy(), h.outlet_mbar - h.meter_mbar, np.zeros(len(least) + 1)
    widths = np.where(by_hand & h.is_pipe, bounds.most - least, 0)
    for level in h.tree.levels:
        width = widths[level].max() + 1
        rows = np.repeat(np.arange(level.start, level.stop), width)
        tried = least[rows] + np.minimum(np.arange(len(rows)) % width, widths[rows])
        flow, p_in, before = h.flow_m3h[rows], p_after[h.tree.parent[rows]], spent[h.stages.inside[rows]]
        loss = h.losses.loss_mbar(rows, tried, flow, length_m[rows])
        p_out = h.outlet(rows, p_in, loss)
        left = allowed_mbar[rows] - before * recovers[rows] + ROUNDING_MBAR / 2
        within = h.losses.loss_mbar(rows, tried, flow, yardstick_m[rows]) <= left
        slow = h.speed(rows, h.losses.bore_mm(rows, tried), p_in, p_out) <= h.velocity.limit_ms
        good = (within & (slow | ~h.limited[rows])).reshape(-1, width)
        good[:, -1] = True
        taken = good.argmax(axis=1) + np.arange(0, len(rows), width)
        sizes[level], spent[level] = tried[taken], (before + loss)[taken]
        p_after[level] = h.after(level, p_out[taken])
    return through_joints(h, sizes)
