"""The pressure and the velocity everywhere, for given sizes and flows. It verifies; it chooses nothing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gasbim.engine import formulas
from gasbim.engine.formulas import SEA_LEVEL_MBAR, Flags, Floats, Ints
from gasbim.engine.losses import Losses, Rows
from gasbim.engine.stages import ROUNDING_MBAR, Stages
from gasbim.engine.tree import Tree
from gasbim.model.design import VelocityRule


@dataclass(frozen=True)
class Lengths:
    """Equivalent length = `fixed_m` + the bore × (`bores`, and `reducer_bores` at a change of size)."""

    fixed_m: Floats
    bores: Floats
    reducer_bores: Floats

    def of(self, rows: Rows, bore_mm: Floats, reduced: Flags | bool) -> Floats:
        return self.fixed_m[rows] + (self.bores[rows] + self.reducer_bores[rows] * reduced) * bore_mm / 1000


@dataclass(frozen=True)
class State:
    sizes: Ints
    reduced: Flags  # its size is not its feeder's
    length_m: Floats  # equivalent
    loss_mbar: Floats
    p_in_mbar: Floats
    p_out_mbar: Floats
    p_after_mbar: Floats  # past the meter or regulator at its end
    velocity_ms: Floats
    short: Flags  # of pressure
    fast: Flags
    out_of_range: Flags  # of the formula

    @property
    def failing(self) -> Flags:
        return self.short | self.fast | self.out_of_range


@dataclass(frozen=True)
class Hydraulics:
    tree: Tree
    stages: Stages
    losses: Losses
    lengths: Lengths
    is_pipe: Flags
    feeder: Ints  # the last pipe before each row in its stage; its own row where there is none
    flow_m3h: Floats  # negative in a ring, where it runs towards the parent
    height_mbar: Floats
    meter_mbar: Floats
    outlet_mbar: Floats  # of the stage that starts at each row
    need_mbar: Floats
    limited: Flags  # in velocity
    velocity: VelocityRule
    max_flow_per_bore: float
    atmosphere_mbar: float

    @cached_property
    def any_quadratic(self) -> bool:
        return bool(self.losses.quadratic.any())

    @cached_property
    def frictionless_mbar(self) -> Floats:
        """What would reach each section's outlet if only meters and height took any pressure."""
        change_mbar = self.height_mbar - self.meter_mbar[self.tree.parent] * ~self.tree.is_source
        return self.outlet_mbar[self.stages.of_pipe] + self.tree.along(change_mbar, self.stages.inside)

    def moved(self, rows: Rows, p_mbar: Floats, by_mbar: Floats) -> Floats:
        """The pressure upstream of a loss, or downstream of its negative. At worst, a vacuum."""
        if not self.any_quadratic:
            return p_mbar + by_mbar
        squared = (p_mbar + self.atmosphere_mbar) ** 2 + 2 * SEA_LEVEL_MBAR * by_mbar
        quadratic = np.sqrt(np.maximum(squared, 0)) - self.atmosphere_mbar
        return np.where(self.losses.quadratic[rows], quadratic, p_mbar + by_mbar)

    def between(self, rows: Rows, high_mbar: Floats, low_mbar: Floats) -> Floats:
        """The loss that takes one pressure to the other."""
        mean_mbar = (high_mbar + low_mbar) / 2 + self.atmosphere_mbar
        return (high_mbar - low_mbar) * np.where(self.losses.quadratic[rows], mean_mbar / SEA_LEVEL_MBAR, 1)

    def outlet(self, rows: Rows, p_in_mbar: Floats, loss_mbar: Floats) -> Floats:
        return self.moved(rows, p_in_mbar, -loss_mbar) + self.height_mbar[rows]

    def inlet(self, rows: Rows, p_out_mbar: Floats, loss_mbar: Floats) -> Floats:
        return self.moved(rows, p_out_mbar - self.height_mbar[rows], loss_mbar)

    def after(self, rows: Rows, p_out_mbar: Floats) -> Floats:
        return np.where(self.stages.starts[rows], self.outlet_mbar[rows], p_out_mbar) - self.meter_mbar[rows]

    def loss(self, rows: Rows, sizes: Ints, reduced: Flags | bool) -> Floats:
        length_m = self.lengths.of(rows, self.losses.bore_mm(rows, sizes), reduced)
        return self.losses.loss_mbar(rows, sizes, self.flow_m3h[rows], length_m)

    def speed(self, rows: Rows, bore_mm: Floats, p_in_mbar: Floats, p_out_mbar: Floats) -> Floats:
        flow_m3h = self.flow_m3h[rows]
        at_outlet = np.where(flow_m3h < 0, p_in_mbar, p_out_mbar)
        gauge = (p_in_mbar + p_out_mbar) / 2 if self.velocity.at_mean_pressure else at_outlet
        absolute = np.maximum(gauge, 0) + self.atmosphere_mbar
        return formulas.velocity_ms(self.velocity.constant, np.abs(flow_m3h), absolute, bore_mm)

    def slow_from(self, rows: Rows, bore_mm: Floats, loss_mbar: Floats) -> Floats:
        """The least outlet pressure at which the velocity is within its limit; −∞ where any will do."""
        rule, flow_m3h = self.velocity, np.abs(self.flow_m3h[rows])
        absolute = formulas.velocity_ms(
            rule.constant, flow_m3h, np.full_like(flow_m3h, rule.limit_ms), bore_mm
        )
        least = absolute - self.atmosphere_mbar
        binds = self.limited[rows] & (least > 0)
        if rule.at_mean_pressure:
            scale = np.where(self.losses.quadratic[rows], SEA_LEVEL_MBAR / np.maximum(absolute, 1), 1)
            least = least - (loss_mbar * scale - self.height_mbar[rows]) / 2
        return np.where(binds, least, -np.inf)

    def out_of_range(self, rows: Rows, sizes: Ints) -> Flags:
        ratio = np.abs(self.flow_m3h[rows]) / self.losses.bore_mm(rows, sizes)
        bound = self.losses.by_renouard[rows] & ~self.losses.is_tabulated[sizes] & self.is_pipe[rows]
        return np.asarray(bound & (ratio >= self.max_flow_per_bore))

    def pressures(self, loss_mbar: Floats) -> tuple[Floats, Floats, Floats]:
        """At each section's inlet, at its outlet, and past its node."""
        p_out = self.outlet_mbar.copy()
        p_after = p_out - self.meter_mbar
        for level in self.tree.levels:
            p_out[level] = self.outlet(level, p_after[self.tree.parent[level]], loss_mbar[level])
            p_after[level] = self.after(level, p_out[level])
        return np.where(self.tree.is_source, p_out, p_after[self.tree.parent]), p_out, p_after

    def verify(self, sizes: Ints) -> State:
        every = slice(None)
        bore_mm, reduced = self.losses.bore_mm(every, sizes), sizes != sizes[self.feeder]
        length_m = self.lengths.of(every, bore_mm, reduced)
        loss_mbar = self.losses.loss_mbar(every, sizes, self.flow_m3h, length_m)
        p_in, p_out, p_after = self.pressures(loss_mbar)
        velocity_ms = self.speed(every, bore_mm, p_in, p_out) * self.is_pipe
        short = p_out < self.need_mbar - ROUNDING_MBAR
        fast = self.limited & (velocity_ms > self.velocity.limit_ms * (1 + 1e-9))
        faults = short, fast, self.out_of_range(every, sizes)
        return State(sizes, reduced, length_m, loss_mbar, p_in, p_out, p_after, velocity_ms, *faults)
