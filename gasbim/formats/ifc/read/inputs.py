"""The GasBIM_Input set: a project file's keys, on an element or its type."""

from typing import Any

from gasbim.formats.ifc.properties import FITTING_PREFIX, FORMAT, FORMAT_PROPERTY, INPUT_SET
from gasbim.formats.ifc.read.elements import Element
from gasbim.formats.ifc.read.units import Units
from gasbim.formats.ifc.read.values import Property
from gasbim.formats.project.faults import Places, read_table
from gasbim.formats.project.parts import read_part, with_unit
from gasbim.formats.project.schema import PipeTable
from gasbim.model.findings import UnusableError
from gasbim.model.language import Message, say
from gasbim.model.parts import Part
from gasbim.model.sketch import GivenPipe


def has_inputs(element: Element) -> bool:
    return any(each.name == INPUT_SET for each in element.sets)


def given_part(element: Element, units: Units, known: Part | None) -> Part | None:
    """With no `kind` among them, the keys add to what is `known` of it. Raises UnusableError."""
    keys = _keys(element, units)
    if not keys:
        return known
    if known and known.kind and "kind" not in keys:
        return known.overridden_by(read_part({"kind": known.kind.value, **keys}, _where(element)))
    part = read_part(keys, _where(element))
    return known.overridden_by(part) if known and known.kind is part.kind and not _is_ours(element) else part


def given_pipe(element: Element, units: Units) -> GivenPipe | None:
    """Raises UnusableError."""
    keys = _keys(element, units)
    if not keys:
        return None
    counted = [key for key in keys if key.startswith(FITTING_PREFIX)]
    fittings = {key.removeprefix(FITTING_PREFIX): keys.pop(key) for key in counted}
    table = read_table(PipeTable, {**keys, "fittings": fittings}, Places(_where(element)))
    return GivenPipe(
        length_m=table.length,
        rise_m=table.rise,
        equivalent_length_m=table.equivalent_length,
        material=table.material,
        size=table.size,
        min_size=table.min_size,
        fittings=tuple(table.fittings.items()),
        outdoors=table.outdoors,
        buried=table.buried,
        welded=table.welded,
    )


def _is_ours(element: Element) -> bool:
    """A set that gasbim wrote is complete, whatever the element's name may add."""
    return any(
        each.name == FORMAT_PROPERTY for held in element.sets_named(INPUT_SET) for each in held.properties
    )


def _where(element: Element) -> Message:
    text = "{name} ({ref}), {set}"
    return say(text, text, name=element.label, ref=element.ref, set=INPUT_SET)


def _keys(element: Element, units: Units) -> dict[str, Any]:
    keys = {
        each.name.casefold(): value
        for held in reversed(element.sets_named(INPUT_SET))
        for each in held.properties
        if (value := _value(each, units)) not in (None, "")
    }
    if keys.pop(FORMAT_PROPERTY.casefold(), FORMAT) != FORMAT:
        what = say(
            "a newer gasbim wrote it. Upgrade gasbim.", "lo escribió un gasbim posterior. Actualice gasbim."
        )
        raise UnusableError(Places(_where(element)).fault((FORMAT_PROPERTY,), what))
    return keys


def _value(each: Property, units: Units) -> object:
    """A measure becomes a quantity's text. Nought in one is unset, as Revit writes an empty parameter."""
    value = each.plain()
    if isinstance(value, int | float) and not isinstance(value, bool):
        if converted := units.convert(each.typed()[0].is_a(), value, each.own_unit):
            return with_unit(converted[0] or None, converted[1].value)
        return int(value) if float(value).is_integer() else value
    return value
