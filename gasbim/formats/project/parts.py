"""The keys of a node or a [[symbols]] rule, as a Part."""

from collections.abc import Iterator

from gasbim.formats.project.faults import Places
from gasbim.formats.project.lines import Key
from gasbim.formats.project.schema import KEYS_OF_KIND, NodeTable, PartTable
from gasbim.model.findings import Finding, suggest
from gasbim.model.language import say
from gasbim.model.parts import Kind, Part
from gasbim.model.quantities import Measure, Quantity

_LITRES_PER_M3 = 1000


def value_in(quantity: Quantity | None, measure: Measure) -> float | None:
    return quantity.value if quantity and quantity.measure is measure else None


def part_of(table: PartTable) -> Part:
    rating = table.power or table.flow
    water_m3 = value_in(table.capacity, Measure.VOLUME)
    return Part(
        kind=table.kind,
        label=table.label,
        pressure_mbar=table.pressure,
        outlet_mbar=table.outlet,
        tolerance=table.tolerance,
        min_inlet_mbar=table.min_inlet,
        max_drop=table.max_drop,
        content_kg=table.content,
        vaporisation_kgh=table.vaporisation,
        autonomy_days=table.autonomy,
        ambient_c=table.ambient,
        vaporisation_method=table.vaporisation_method,
        buried=table.buried,
        fill=table.fill,
        loss_mbar=table.loss,
        use=table.use,
        closed=table.closed,
        fitting=table.fitting,
        type=table.type,
        power_kw=value_in(rating, Measure.POWER),
        flow_m3h=value_in(rating, Measure.VOLUME_FLOW),
        flow_kgh=value_in(rating, Measure.MASS_FLOW),
        rating_text=rating.text if rating else None,
        basis=table.basis,
        efficiency=table.efficiency,
        hours_per_day=table.hours_per_day,
        regulated=table.regulated,
        min_pressure_mbar=table.min_pressure,
        heating=table.heating,
        sealed=table.sealed,
        water_lmin=value_in(table.capacity, Measure.WATER_FLOW),
        water_l=water_m3 and water_m3 * _LITRES_PER_M3,
        recovery=table.recovery,
        burners=table.burners,
        heat_demand_kw=value_in(table.heat_demand, Measure.POWER),
    )


def part_faults(table: PartTable, key: Key, places: Places) -> Iterator[Finding]:
    """A key that its kind would ignore is refused: a `power` on a meter would be a load dropped."""
    if table.power and table.flow:
        yield places.fault(
            key, say("give 'power' or 'flow', not both.", "indique 'power' o 'flow', no ambos.")
        )
    given = sorted(table.model_fields_set & PartTable.model_fields.keys() - {"kind", "label"})
    if table.kind is None:
        if given and isinstance(table, NodeTable):
            kinds = [kind.value for kind in Kind if given[0] in KEYS_OF_KIND[kind]]
            what = say("'kind' is missing. {fix}", "falta 'kind'. {fix}", fix=suggest("", kinds))
            yield places.fault(key, what)
        return
    allowed = KEYS_OF_KIND[table.kind]
    for name in given:
        if name not in allowed:
            what = say(
                "kind '{kind}' has no such key. Change the kind, or use one of: {keys}.",
                "el tipo '{kind}' no tiene esa clave. Cambie 'kind' o use una de: {keys}.",
                kind=table.kind.value,
                keys=[*allowed, "label"],
            )
            yield places.fault((*key, name), what, "unknown-key")
