"""How much narrower each section could be, or how much wider it must be, with the others as they are."""

import numpy as np

from gasbim.engine.formulas import Flags, Floats
from gasbim.engine.hydraulics import Hydraulics, State

_BISECTIONS = 30
_WIDEST_MM, _NARROWEST_MM = 2000.0, 0.1


def needed_at_outlets(h: Hydraulics, state: State) -> Floats:
    """The pressure that each section must deliver, for its own node and for all beyond it in its stage."""
    need = np.append(np.maximum(h.need_mbar, -h.atmosphere_mbar), 0.0)
    slow = h.slow_from(slice(None), h.losses.bore_mm(slice(None), state.sizes), state.loss_mbar)
    for level in reversed(h.tree.levels):
        at_inlet = h.inlet(level, np.maximum(need[level], slow[level]), state.loss_mbar[level])
        np.maximum.at(need, h.stages.inside[level], at_inlet + h.meter_mbar[h.tree.parent[level]])
    return need[:-1]


def least_bores(h: Hydraulics, state: State) -> Floats:
    """NaN where no bore would do, where the loss is no power of the bore, in a ring, and with no flow."""
    every, flow_m3h, need_mbar = slice(None), np.abs(h.flow_m3h), needed_at_outlets(h, state)
    in_range_mm = flow_m3h / h.max_flow_per_bore * h.losses.by_renouard

    def serves(bore_mm: Floats) -> Flags:
        p_out = h.outlet(
            every, state.p_in_mbar, h.losses.by_power_law(every, bore_mm, flow_m3h, state.length_m)
        )
        slow = h.speed(every, bore_mm, state.p_in_mbar, p_out) <= h.velocity.limit_ms
        return np.asarray((p_out >= need_mbar) & slow & (bore_mm > in_range_mm))

    narrow, wide = np.full(len(flow_m3h), _NARROWEST_MM), np.full(len(flow_m3h), _WIDEST_MM)
    defined = (
        serves(wide) & h.is_pipe & h.losses.has_power_law(state.sizes) & ~h.tree.in_ring & (flow_m3h > 0)
    )
    for _ in range(_BISECTIONS):
        middle = np.sqrt(narrow * wide)
        enough = serves(middle)
        narrow, wide = np.where(enough, narrow, middle), np.where(enough, middle, wide)
    return np.where(defined, wide, np.nan)
