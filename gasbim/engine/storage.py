"""LPG storage: how many cylinders, or which tank."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from gasbim.codes.schema import Tanks
from gasbim.engine.case import Case
from gasbim.engine.places import at_node, called
from gasbim.model.design import Storage
from gasbim.model.findings import Finding, Severity, some
from gasbim.model.language import Message, say
from gasbim.model.network import Node
from gasbim.model.parts import ApplianceType, Kind, VaporisationMethod
from gasbim.model.quantities import MBAR_PER_KGF_CM2

_ROUNDING = 1e-9


def size_storage(case: Case, findings: list[Finding]) -> Iterator[Storage]:
    tree, gas = case.tree, case.fuel.gas
    source_of = tree.nearest(tree.is_source)
    for row in np.flatnonzero(tree.of_kind(Kind.CYLINDERS, Kind.TANK) & tree.is_source).tolist():
        node, flow_kgh = tree.nodes[row], float(case.hydraulics.flow_m3h[row]) * gas.density_kg_m3
        if not gas.by_mass:
            message = say(
                "The {node} was not sized: the gas is {gas}, not LPG. If that is wrong, correct the gas.",
                "No se ha dimensionado {node}: el gas es {gas}, no GLP. Si no es así, corrija el gas.",
                node=called(node),
                gas=gas.title,
            )
            findings.append(at_node("storage-not-sized", Severity.WARNING, node, message))
        elif flow_kgh > 0:
            daily_kg = _daily_kg(case, [load for load in case.ratings if source_of[load] == row], findings)
            if node.kind is Kind.CYLINDERS:
                yield _cylinders(case, node, flow_kgh, daily_kg, findings)
            else:
                yield _tank(case, row, flow_kgh, daily_kg, findings)


def _daily_kg(case: Case, loads: Sequence[int], findings: list[Finding]) -> float:
    daily_m3, assumed = 0.0, {}
    for row in loads:
        node = case.tree.nodes[row]
        if (hours := node.part.hours_per_day) is None:
            hours = case.code.data.appliances[node.part.type or ApplianceType.OTHER].hours_per_day
            assumed[f"{node.name} ({hours:g} h)"] = node
        daily_m3 += hours * case.ratings[row].flow_m3h
    if assumed:
        message = say(
            "The storage is sized on assumed hours of use a day for {names}. Give each its 'hours_per_day'.",
            "Se han supuesto las horas de uso diario de {names}. Indique 'hours_per_day'.",
            names=some(list(assumed)),
        )
        findings.append(at_node("assumed-hours", Severity.WARNING, next(iter(assumed.values())), message))
    return daily_m3 * case.fuel.gas.density_kg_m3


def _or_assumed(
    node: Node, key: str, given: float | None, usual: float, unit: str, findings: list[Finding]
) -> float:
    if given is not None:
        return given
    message = say(
        "The {node} has no '{key}', so {value:g} {unit} was assumed.",
        "{node} no tiene '{key}': se ha supuesto {value:g} {unit}.",
        node=called(node),
        key=key,
        value=usual,
        unit=unit,
    )
    findings.append(at_node(f"assumed-{key}", Severity.WARNING, node, message))
    return usual


def _daily_line(daily_kg: float) -> Message:
    return say(
        "Daily use = Σ flow × hours a day = {kg:.2f} kg",
        "Consumo diario = Σ caudal × horas al día = {kg:.2f} kg",
        kg=daily_kg,
    )


def _cylinders(case: Case, node: Node, flow_kgh: float, daily_kg: float, findings: list[Finding]) -> Storage:
    usual, part = case.code.data.cylinders, node.part
    content_kg = _or_assumed(node, "content", part.content_kg, usual.content_kg, "kg", findings)
    each_kgh = _or_assumed(
        node, "vaporisation", part.vaporisation_kgh, usual.vaporisation_kgh, "kg/h", findings
    )
    count = max(1, math.ceil(flow_kgh / each_kgh - _ROUNDING))
    days = 2 * count * content_kg / daily_kg if daily_kg else None
    working = [
        _daily_line(daily_kg),
        say(
            "In service = {flow:.2f} kg/h / {each:g} kg/h, rounded up = {count}; as many in reserve",
            "En servicio = {flow:.2f} kg/h / {each:g} kg/h, por exceso = {count}; otras tantas en reserva",
            flow=flow_kgh,
            each=each_kgh,
            count=count,
        ),
    ]
    if days:
        line = " = 2 × {count} × {content:g} kg / {daily:.2f} kg = {days:.1f} d"
        working.append(
            say(
                "Autonomy" + line,
                "Autonomía" + line,
                count=count,
                content=content_kg,
                daily=daily_kg,
                days=days,
            )
        )
    if usual.most_in_service and count > usual.most_in_service:
        message = say(
            "The {node} needs {count} in service, and the code allows {most}. Use a tank.",
            "{node} necesita {count} en servicio y la norma admite {most}. Use un depósito.",
            node=called(node),
            count=count,
            most=usual.most_in_service,
        )
        findings.append(at_node("too-many-cylinders", Severity.ERROR, node, message))
    return Storage(node.name, node.kind, daily_kg, days, count * each_kgh, tuple(working), count, content_kg)


def _read(
    curve: Sequence[tuple[float, float]], at: float, *, below: bool = False, above: bool = False
) -> float:
    """Past an end of the table its last value stands, or its slope goes on where that is the safe side."""
    xs, ys = zip(*curve, strict=True)
    if len(xs) > 1 and ((below and at < xs[0]) or (above and at > xs[-1])):
        a, b = (0, 1) if at < xs[0] else (-2, -1)
        return float(ys[a] + (ys[b] - ys[a]) * (at - xs[a]) / (xs[b] - xs[a]))
    return float(np.interp(at, xs, ys))


def _vaporisations(
    node: Node, set_mbar: float, rules: Tanks, findings: list[Finding]
) -> list[tuple[float, Message]]:
    """What one tank of each size gives, in kg/h, with the arithmetic."""
    part = node.part
    usual_c = rules.ground_c if part.buried else rules.ambient_c
    ambient_c = _or_assumed(node, "ambient", part.ambient_c, usual_c, "°C", findings)
    if part.vaporisation_method is VaporisationMethod.DIMENSIONS:
        factor = max(0.0, _read(rules.factor_by_ambient_f, ambient_c * 1.8 + 32, below=True))
        line = "{d:g} mm × {length:g} mm × {factor:.3f} / 10⁶"
        return [
            (d * length * factor / 1e6, say(line, line, d=d, length=length, factor=factor))
            for _, d, length, _ in rules.sizes
        ]
    wetted = _read(rules.wetted_by_fill, part.fill or rules.wetted_by_fill[0][0], below=True)
    transfer = rules.transfer_buried if part.buried else rules.transfer_above
    boiling_c = _read(rules.boiling_c_by_kgf_cm2, set_mbar / MBAR_PER_KGF_CM2, above=True)
    per_m2 = wetted * transfer * max(0.0, ambient_c - boiling_c) / rules.latent_kcal_kg
    line = "{area:g} m² × {wetted:.3f} × {k:g} × ({ambient:.1f} − ({boiling:.1f})) °C / {latent:g}"
    figures = {"wetted": wetted, "k": transfer, "ambient": ambient_c, "boiling": boiling_c}
    return [
        (area * per_m2, say(line, line, area=area, latent=rules.latent_kcal_kg, **figures))
        for _, _, _, area in rules.sizes
    ]


def _fewest_smallest(
    volumes_m3: Sequence[float], required_m3: float, counts: range, enough: Sequence[float]
) -> tuple[int, int] | None:
    """The number of tanks, and their place in the list. `enough` is the share of the flow that one gives."""
    return next(
        (
            (count, place)
            for count in counts
            for place, volume_m3 in enumerate(volumes_m3)
            if count * volume_m3 >= required_m3 - _ROUNDING and count * enough[place] >= 1 - _ROUNDING
        ),
        None,
    )


def _tank(case: Case, row: int, flow_kgh: float, daily_kg: float, findings: list[Finding]) -> Storage:
    node, rules = case.tree.nodes[row], case.code.data.tanks
    days = _or_assumed(node, "autonomy", node.part.autonomy_days, rules.autonomy_days, "d", findings)
    usable_kg_m3 = rules.usable_share * rules.liquid_kg_m3
    required_m3 = days * daily_kg / usable_kg_m3
    volumes_m3 = [size[0] for size in rules.sizes]
    gives = _vaporisations(node, case.stages.settings[row].set_mbar, rules, findings)
    fewest = max(1, math.ceil(required_m3 / volumes_m3[-1]))
    counts = range(fewest, max(fewest, rules.most_tanks) + 1)
    natural = _fewest_smallest(volumes_m3, required_m3, counts, [kgh / flow_kgh for kgh, _ in gives])
    count, place = natural or (
        fewest,
        next(p for p, m3 in enumerate(volumes_m3) if fewest * m3 >= required_m3 - _ROUNDING),
    )
    total_m3, (each_kgh, arithmetic) = count * volumes_m3[place], gives[place]
    volume = " = {days:g} d × {daily:.2f} kg / ({share:g} × {density:g} kg/m³) = {required:.2f} m³"
    volume += "; {count} × {m3:g} m³"
    figures = {"days": days, "daily": daily_kg, "share": rules.usable_share, "density": rules.liquid_kg_m3}
    vapour = " = {count} × {arithmetic} = {kgh:.2f} kg/h"
    working = (
        _daily_line(daily_kg),
        say(
            "Volume" + volume,
            "Volumen" + volume,
            required=required_m3,
            count=count,
            m3=volumes_m3[place],
            **figures,
        ),
        say(
            "Vaporisation" + vapour + ", for {flow:.2f} kg/h",
            "Vaporización" + vapour + ", para {flow:.2f} kg/h",
            count=count,
            arithmetic=arithmetic,
            kgh=count * each_kgh,
            flow=flow_kgh,
        ),
    )
    if natural is None:
        message = say(
            "The {node} cannot vaporise {flow:.1f} kg/h, even as {most} tanks. It needs a vaporiser.",
            "{node} no vaporiza {flow:.1f} kg/h ni con {most} depósitos. Necesita un vaporizador.",
            node=called(node),
            flow=flow_kgh,
            most=counts[-1],
        )
        findings.append(at_node("vaporiser-needed", Severity.WARNING, node, message))
    distances_m = [
        buried if node.part.buried else above for m3, above, buried in rules.distances if total_m3 <= m3
    ]
    return Storage(
        *(node.name, node.kind, daily_kg, total_m3 * usable_kg_m3 / daily_kg if daily_kg else None),
        *(count * each_kgh, working),
        required_volume_m3=required_m3,
        volume_m3=volumes_m3[place],
        tanks=count,
        vaporiser=natural is None,
        distance_m=next(iter(distances_m), None),
    )
