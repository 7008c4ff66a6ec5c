"""Meters and regulators."""

from collections.abc import Iterator

import numpy as np

from gasbim.codes.schema import Equipment, Meter
from gasbim.engine.formulas import Floats
from gasbim.engine.places import at_node, called
from gasbim.engine.tree import Tree
from gasbim.model.findings import Finding, Severity, some
from gasbim.model.language import say
from gasbim.model.parts import Kind

_ROUNDING_M3H = 1e-9


def choose_meters(tree: Tree, flow_m3h: Floats, equipment: Equipment) -> dict[int, Meter]:
    """The smallest that passes each meter's design flow, or else the largest."""
    offered = sorted(
        (meter for meter in equipment.meters if meter.name not in equipment.skip_meters),
        key=lambda meter: meter.max_flow_m3h,
    )
    rows = np.flatnonzero(tree.of_kind(Kind.METER))
    places = np.searchsorted([meter.max_flow_m3h for meter in offered[:-1]], flow_m3h[rows] - _ROUNDING_M3H)
    return {row: offered[place] for row, place in zip(rows.tolist(), places.tolist(), strict=True)}


def meter_losses(tree: Tree, meters: dict[int, Meter], flow_m3h: Floats, equipment: Equipment) -> Floats:
    loss_mbar = np.zeros(len(tree))
    for row, meter in meters.items():
        given, flow = tree.nodes[row].part.loss_mbar, flow_m3h[row]
        if given is not None:
            loss_mbar[row] = given
        elif flow and (curve := equipment.meter_curves.get(meter.name)):
            loss_mbar[row] = np.interp(flow, [m3h for m3h, _ in curve], [mbar for _, mbar in curve])
        else:
            loss_mbar[row] = meter.loss_mbar * (flow / meter.max_flow_m3h) ** 2
    return loss_mbar


def is_overloaded(meter: Meter, flow_m3h: float) -> bool:
    return flow_m3h > meter.max_flow_m3h + _ROUNDING_M3H


def meter_findings(
    tree: Tree, meters: dict[int, Meter], flow_m3h: Floats, loss_mbar: Floats
) -> Iterator[Finding]:
    if assumed := [row for row in meters if tree.nodes[row].part.loss_mbar is None]:
        message = say(
            "No 'loss' was given for {meter} {names}, so the catalogue's at the design flow was taken, "
            "up to {mbar:.2f} mbar.",
            "Sin 'loss' en {meter} {names}, se ha tomado la del catálogo al caudal de diseño, "
            "hasta {mbar:.2f} mbar.",
            meter=Kind.METER,
            names=some([tree.nodes[row].name for row in assumed]),
            mbar=float(loss_mbar[assumed].max()),
        )
        yield at_node("assumed-meter-loss", Severity.INFO, tree.nodes[assumed[0]], message)
    for row, meter in meters.items():
        if is_overloaded(meter, flow_m3h[row]):
            message = say(
                "The {node} passes {flow:.1f} m³/h, and the largest listed, {model}, takes {most:g}. "
                "Share the load between meters, or add a larger one in a code file of your own.",
                "{node} mide {flow:.1f} m³/h y el mayor del catálogo, {model}, admite {most:g}. "
                "Reparta el consumo entre varios, o añada uno mayor en un archivo de norma propio.",
                node=called(tree.nodes[row]),
                flow=float(flow_m3h[row]),
                model=meter.name,
                most=meter.max_flow_m3h,
            )
            yield at_node("no-meter", Severity.ERROR, tree.nodes[row], message)


def regulator_rating_m3h(flow_m3h: float, equipment: Equipment, *, liquefied: bool) -> float:
    """The natural-gas capacity that passes that flow."""
    return flow_m3h / equipment.liquefied_capacity if liquefied else flow_m3h


def cabinet(rating_m3h: float, equipment: Equipment) -> str | None:
    fitting = [(most, name) for name, most in equipment.cabinets if rating_m3h <= most + _ROUNDING_M3H]
    return min(fitting)[1] if fitting else None
