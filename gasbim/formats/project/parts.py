"""The keys of a node or a [[symbols]] rule, as a Part."""

from collections.abc import Iterator, Mapping
from enum import Enum
from typing import Any

from gasbim.formats.project.faults import Places, read_table
from gasbim.formats.project.lines import Key
from gasbim.formats.project.schema import KEYS_OF_KIND, NodeTable, PartTable
from gasbim.model.findings import Finding, UnusableError, suggest
from gasbim.model.language import Message, say
from gasbim.model.parts import Drop, Kind, Part
from gasbim.model.quantities import Measure, Quantity

_LITRES_PER_M3 = 1000
_AS_THEY_STAND = (
    *("kind", "label", "vaporisation_method", "buried", "fill", "use", "closed", "fitting", "type", "basis"),
    *("efficiency", "hours_per_day", "regulated", "heating", "sealed", "recovery", "burners"),
)
_DROPS = ("tolerance", "max_drop")
# key: the Part's field, and its unit
_MEASURED = {
    "pressure": ("pressure_mbar", "mbar"),
    "outlet": ("outlet_mbar", "mbar"),
    "min_inlet": ("min_inlet_mbar", "mbar"),
    "loss": ("loss_mbar", "mbar"),
    "min_pressure": ("min_pressure_mbar", "mbar"),
    "content": ("content_kg", "kg"),
    "vaporisation": ("vaporisation_kgh", "kg/h"),
    "autonomy": ("autonomy_days", "d"),
    "ambient": ("ambient_c", "degC"),
}
# the Part's field: the key, and the measure that its quantity must have to land there
_BY_MEASURE = {
    "power_kw": ("power", Measure.POWER),
    "flow_m3h": ("flow", Measure.VOLUME_FLOW),
    "flow_kgh": ("flow", Measure.MASS_FLOW),
    "water_lmin": ("capacity", Measure.WATER_FLOW),
    "heat_demand_kw": ("heat_demand", Measure.POWER),
}


def value_in(quantity: Quantity | None, measure: Measure) -> float | None:
    return quantity.value if quantity and quantity.measure is measure else None


def with_unit(value: float | None, unit: str) -> str | None:
    return None if value is None else f"{value:.12g} {unit}"


def part_of(table: PartTable) -> Part:
    rating = table.power or table.flow
    water_m3 = value_in(table.capacity, Measure.VOLUME)
    fields: dict[str, Any] = {key: getattr(table, key) for key in _AS_THEY_STAND + _DROPS}
    fields |= {name: getattr(table, key) for key, (name, _) in _MEASURED.items()}
    fields |= {name: value_in(getattr(table, key), measure) for name, (key, measure) in _BY_MEASURE.items()}
    return Part(
        **fields,
        water_l=water_m3 and water_m3 * _LITRES_PER_M3,
        rating_text=rating.text if rating else None,
    )


def part_keys(part: Part) -> dict[str, str | bool | int | float]:
    """The keys that `read_part` turns back into this part."""
    given = [
        *((key, getattr(part, key)) for key in _AS_THEY_STAND),
        *((key, _drop_text(getattr(part, key))) for key in _DROPS),
        *((key, with_unit(getattr(part, name), unit)) for key, (name, unit) in _MEASURED.items()),
        *(
            (key, with_unit(getattr(part, name), measure.value))
            for name, (key, measure) in _BY_MEASURE.items()
        ),
        ("capacity", with_unit(part.water_l, "l")),
    ]
    return {
        key: value.value if isinstance(value, Enum) else value
        for key, value in given
        if value is not None and (part.kind is None or key in ("kind", "label", *KEYS_OF_KIND[part.kind]))
    }


def _drop_text(drop: Drop | None) -> str | None:
    if drop is None:
        return None
    return with_unit(drop.share * 100, "%") if drop.share else with_unit(drop.mbar, "mbar")


def read_part(keys: Mapping[str, object], where: Message) -> Part:
    """A node's keys, from outside a project file."""
    places = Places(where)
    table = read_table(PartTable, keys, places)
    if faults := list(part_faults(table, (), places)):
        raise UnusableError(*faults)
    return part_of(table)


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
