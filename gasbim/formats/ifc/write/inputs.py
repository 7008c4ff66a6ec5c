"""What the user gave, in the keys of a project file, so that a new model is read back as the same design."""

from dataclasses import replace

from gasbim.formats.ifc.properties import FITTING_PREFIX
from gasbim.formats.ifc.write.measures import Values
from gasbim.formats.project.parts import part_keys, with_unit
from gasbim.model.design import Design
from gasbim.model.geometry import path_length
from gasbim.model.network import Node, Section
from gasbim.model.parts import Kind

_AS_MODELLED_M = 0.0005


def node_inputs(node: Node, design: Design) -> Values:
    part = replace(node.part, kind=node.kind)
    supply_mbar = design.settings.supply_mbar
    if supply_mbar is not None and node.name in design.network.sources:
        name = "outlet_mbar" if node.kind is Kind.REGULATOR else "pressure_mbar"
        part = replace(part, **{name: supply_mbar})  # type: ignore[arg-type]
    return part_keys(part)


def section_inputs(section: Section) -> Values:
    """A length or rise that the geometry gives is left out, so that it follows a pipe that is moved."""
    path_m = section.path_m
    keys: Values = {
        "length": _unless_modelled(section.length_m, path_length(path_m)),
        "rise": _unless_modelled(section.rise_m, path_m[-1][2] - path_m[0][2] if path_m else 0.0),
        "equivalent_length": with_unit(section.equivalent_length_m, "m"),
        "material": section.material,
        "size": section.size,
        "min_size": section.min_size,
        **{key: getattr(section, key) or None for key in ("outdoors", "buried", "welded")},
    }
    fittings = {} if section.fittings_counted else section.fittings
    return {key: value for key, value in keys.items() if value is not None} | {
        FITTING_PREFIX + fitting.value: count for fitting, count in fittings.items()
    }


def _unless_modelled(given_m: float, modelled_m: float) -> str | None:
    return with_unit(given_m, "m") if abs(given_m - modelled_m) > _AS_MODELLED_M else None
