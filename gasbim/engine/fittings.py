"""Equivalent lengths: the real length with an allowance, or with its fittings one by one."""

import numpy as np

from gasbim.codes import Code
from gasbim.engine.catalogue import Choices
from gasbim.engine.hydraulics import Lengths
from gasbim.engine.tree import NO_ROW, Tree
from gasbim.model.parts import Fitting
from gasbim.model.settings import FittingRule

_TURNS = (Fitting.ELBOW_45, Fitting.ELBOW_90, Fitting.BEND)


def fitting_lengths(tree: Tree, choices: Choices, code: Code) -> Lengths:
    """What the fittings alone are worth. A joint has no pipe, so its fittings pass to the pipes after it."""
    worth, materials = code.data.losses.fitting_bores, code.data.materials
    fixed_m, bores, reducer_bores = np.zeros((3, len(tree)))
    for row, section in enumerate(tree.sections):
        if section is None:
            continue
        fittings = section.fittings
        material = choices.pipes[choices.least[row]].material
        if fittings and material and (table := materials[material].tabulated):
            turns = sum(fittings.get(turn, 0) for turn in _TURNS)
            fixed_m[row] = max(0, turns - table.bends_included) * table.bend_m
            fittings = {fitting: count for fitting, count in fittings.items() if fitting not in _TURNS}
        if fittings:
            bores[row] = sum(worth[fitting] * count for fitting, count in fittings.items())
        reducer_bores[row] = worth[Fitting.REDUCER] * section.fittings_counted
    is_pipe = choices.is_pipe
    bores = tree.along(bores, np.where(is_pipe[tree.parent], NO_ROW, tree.parent))
    return Lengths(fixed_m, bores * is_pipe, reducer_bores * is_pipe)


def equivalent_lengths(tree: Tree, fittings: Lengths, rule: FittingRule, code: Code) -> Lengths:
    """A tabulated pipe's further bends count under every rule but the allowance."""
    given_m = np.array([(section and section.equivalent_length_m) or 0.0 for section in tree.sections])
    counted = (given_m == 0) & (rule is FittingRule.COUNTED)
    if rule is FittingRule.ALLOWANCE:
        fixed_m = tree.length_m * code.data.losses.allowance
    else:
        fixed_m = tree.length_m + fittings.fixed_m
    return Lengths(
        np.where(given_m > 0, given_m, fixed_m), fittings.bores * counted, fittings.reducer_bores * counted
    )
