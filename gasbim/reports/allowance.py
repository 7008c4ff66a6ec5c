"""Whether the margins would stand if the fittings were counted, where a flat allowance stands in for them."""

from dataclasses import dataclass

from gasbim.model.design import Design
from gasbim.model.settings import FittingRule
from gasbim.reports.paths import feeders

_NOTICED_MBAR = 0.005  # less would print as 0.00


@dataclass(frozen=True, slots=True)
class Shortfall:
    node: str
    margin_mbar: float
    extra_mbar: float  # what the fittings would lose beyond the allowance


def shortfalls(design: Design) -> list[Shortfall]:
    """The appliances and regulators that pass only on the allowance, the one that would lack most first.

    Each section's loss is scaled by its length. That is exact for a linear law in a tree, else close.
    """
    if design.fitting_rule is not FittingRule.ALLOWANCE:
        return []
    extra_mbar: dict[str, float] = {}
    for at in sorted(feeders(design).values()):
        sized = design.sections[at]
        section, used_m = sized.section, sized.equivalent_length_m
        lost_mbar = 0.0 if section.start == sized.stage else extra_mbar.get(section.start, 0.0)
        if used_m and section.equivalent_length_m is None:
            lost_mbar += sized.friction_mbar * (section.length_m + sized.fittings_length_m - used_m) / used_m
        extra_mbar[section.end] = lost_mbar
    margins = {load.node.name: load.margin_mbar for load in design.loads}
    margins |= {d.node.name: d.p_in_mbar - d.min_inlet_mbar for d in design.devices if d.min_inlet_mbar}
    found = (Shortfall(node, margin, extra_mbar.get(node, 0.0)) for node, margin in margins.items())
    short = (one for one in found if 0 <= one.margin_mbar <= one.extra_mbar - _NOTICED_MBAR)
    return sorted(short, key=lambda one: round(one.margin_mbar - one.extra_mbar, 6))
