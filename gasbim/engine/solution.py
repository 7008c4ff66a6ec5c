"""A case with its sizes, verified."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gasbim.engine.case import Case
from gasbim.engine.formulas import Floats, Ints
from gasbim.engine.hydraulics import Hydraulics, State
from gasbim.engine.margins import least_bores
from gasbim.engine.sizing import closer
from gasbim.engine.stages import ROUNDING_MBAR, has_regulator
from gasbim.model.design import Pipe


@dataclass(frozen=True)
class Solution:
    case: Case
    hydraulics: Hydraulics  # with the rings closed
    state: State
    unbalanced: Ints  # chords
    checked: bool

    @cached_property
    def least_bore_mm(self) -> Floats:
        return least_bores(self.hydraulics, self.state)

    @cached_property
    def fittings_m(self) -> Floats:
        bore_mm = self.hydraulics.losses.bore_mm(slice(None), self.state.sizes)
        return self.case.fittings.of(slice(None), bore_mm, self.state.reduced)

    def pipe(self, row: int) -> Pipe:
        return self.case.choices.pipes[int(self.state.sizes[row])]

    def is_over_pressure(self, row: int) -> bool:
        most_mbar = self.case.fuel.table.max_pressure_mbar or np.inf
        return bool(self.state.p_out_mbar[row] > most_mbar + ROUNDING_MBAR) and not has_regulator(
            self.case.tree.nodes[row]
        )


def solve(case: Case, sizes: Ints, *, checked: bool) -> Solution:
    hydraulics, unbalanced = closer(case)(sizes)
    return Solution(case, hydraulics, hydraulics.verify(sizes), unbalanced, checked)
