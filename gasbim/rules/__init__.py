"""Building rules: where pipes and appliances may stand, and what must shut them off."""

from collections.abc import Callable
from dataclasses import replace

from gasbim.codes import BuildingRules
from gasbim.model.design import Design
from gasbim.model.findings import Severity
from gasbim.rules.piping import buried_polyethylene, indoor_pressure
from gasbim.rules.site import Site
from gasbim.rules.siting import heater_rooms, pipe_rooms, room_volumes
from gasbim.rules.valves import shut_off_valves
from gasbim.rules.verdict import Verdict

__all__ = ["check_rules"]

_RULES: tuple[Callable[[Site], Verdict], ...] = (
    pipe_rooms,
    heater_rooms,
    room_volumes,
    shut_off_valves,
    indoor_pressure,
    buried_polyethylene,
)


def check_rules(design: Design, figures: BuildingRules) -> Design:
    """The design with each rule's outcome. A breach is an error only where the code makes it binding."""
    site = Site(design, figures)
    verdicts = [rule(site) for rule in _RULES]
    severity = Severity.ERROR if figures.binding else Severity.WARNING
    return replace(
        design,
        rules=tuple(verdict.check() for verdict in verdicts),
        findings=design.findings + tuple(f for verdict in verdicts for f in verdict.findings(severity)),
    )
