"""The least-cost sizes of a tree as an integer program, for scipy's HiGHS.

Only the flows, the limits and the catalogue come from gasbim. The losses are worked out again here.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from gasbim.model.design import Law
from gasbim.model.parts import Kind

ATMOSPHERE_MBAR = 1013.0
SQUARED_PER_MBAR = 2 * ATMOSPHERE_MBAR  # keeps squared pressures at the scale of the others


@dataclass
class Program:
    cost: np.ndarray
    integrality: np.ndarray
    bounds: Bounds
    constraints: LinearConstraint

    def solve(self):
        """The least cost, or None where no sizes comply."""
        result = milp(
            self.cost,
            integrality=self.integrality,
            bounds=self.bounds,
            constraints=self.constraints,
            options={"mip_rel_gap": 0},
        )
        return result.fun


def integer_program(design, pipes):
    """For a design under `es` in one material, whose sizes are `pipes`, with its meters at low pressure.

    There is a 0 or 1 for each section and size, and then the pressure at each section's outlet.
    """
    sections, width = design.sections, len(pipes)
    bores = np.array([pipe.bore_mm for pipe in pipes])
    feeding = {sized.section.end: i for i, sized in enumerate(sections)}
    devices = {device.node.name: device for device in design.devices}
    needs = {load.node.name: load.min_pressure_mbar for load in design.loads}
    needs |= {name: d.min_inlet_mbar for name, d in devices.items() if d.min_inlet_mbar}
    first_pressure = len(sections) * width
    lower, upper = np.zeros(first_pressure + len(sections)), np.ones(first_pressure + len(sections))
    entries, sides = [], []

    def add(terms, least, most):
        entries.extend((len(sides), column, value) for column, value in terms)
        sides.append((least, most))

    for i, sized in enumerate(sections):
        stage, start, flow = design.stages[sized.stage], sized.section.start, sized.flow_m3h
        squared = stage.formula.law is Law.QUADRATIC

        def level(mbar, squared=squared):
            return (mbar + ATMOSPHERE_MBAR) ** 2 / SQUARED_PER_MBAR if squared else mbar

        constant = 48.6e6 / SQUARED_PER_MBAR if squared else 23_200
        loss = constant * design.gas.design_density * 1.2 * sized.section.length_m * flow**1.82 / bores**4.82
        slow_mbar = np.maximum(354_000 * flow / (20 * bores**2) - ATMOSPHERE_MBAR, 0)
        own, pressure = range(i * width, (i + 1) * width), first_pressure + i
        upper[own] = (
            (flow / bores < 150) & (slow_mbar <= stage.design_mbar) & (loss < level(stage.design_mbar))
        )
        allowed = upper[own]
        lower[pressure], upper[pressure] = level(needs.get(sized.section.end, 0)), np.inf
        add([(column, 1) for column in own], 1, 1)
        add([(pressure, 1), *zip(own, -level(slow_mbar) * allowed, strict=True)], 0, np.inf)
        balance = [(pressure, 1), *zip(own, loss * allowed, strict=True)]
        device = devices.get(start)
        gain = sized.height_mbar
        if device and device.node.kind is Kind.METER:
            gain -= device.p_in_mbar - device.p_out_mbar
        if start == stage.start:
            add(balance, level(stage.design_mbar) + gain, level(stage.design_mbar) + gain)
        else:
            up = feeding[start]
            add([*balance, (first_pressure + up, -1)], gain, gain)
            add(
                [(c * width + k, sign * k) for c, sign in ((up, 1), (i, -1)) for k in range(width)], 0, np.inf
            )

    rows, columns, values = zip(*entries, strict=True)
    matrix = sparse.csr_array((values, (rows, columns)), shape=(len(sides), len(lower)))
    cost = [sized.section.length_m * pipe.outside_mm for sized in sections for pipe in pipes]
    return Program(
        np.append(cost, np.zeros(len(sections))),
        np.arange(len(lower)) < first_pressure,
        Bounds(lower, upper),
        LinearConstraint(matrix, *np.array(sides).T),
    )
