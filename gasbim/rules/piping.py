"""The rules about where a pressure or a material may be used."""

import math
from itertools import pairwise

from gasbim.model.design import SizedSection
from gasbim.model.findings import some
from gasbim.model.language import say
from gasbim.model.network import Section
from gasbim.model.parts import Family, Kind, Use
from gasbim.rules.site import Site
from gasbim.rules.verdict import Breach, Verdict

_DEEPEST_TRENCH_M = 1.5
_ABOVE_FLOOR_M = 0.1


def _is_outside(section: Section) -> bool:
    return section.outdoors or section.buried


def _feeds_appliance(site: Site, section: Section) -> bool:
    return site.design.network.nodes[section.end].kind is Kind.APPLIANCE


def _inside_dwelling(site: Site, sized: SizedSection) -> bool | None:
    """None where nothing shows it either way."""
    design, section = site.design, sized.section
    installation = design.installations.get(sized.installation or "")
    if _is_outside(section) or installation is None or installation.use is not Use.DWELLING:
        return False
    if section.path_m and design.network.rooms and installation.start not in site.without_rooms:
        return site.indoor_room(section) is not None
    # With no meter the whole network counts as the dwelling's, even the line from a tank in the garden.
    # And the line from a meter to the flat's own regulator is usually on the facade.
    is_metered = design.network.nodes[installation.start].kind is Kind.METER
    return (
        True if (is_metered and sized.stage in site.last_stages) or _feeds_appliance(site, section) else None
    )


def indoor_pressure(site: Site) -> Verdict:
    figures = site.figures
    rule = say(
        "Inside a dwelling the pressure is at most {plain} mbar, or {welded} mbar in welded pipe.",
        "Dentro de una vivienda la presión no supera {plain} mbar, o {welded} mbar en tubería soldada.",
        plain=float(figures.max_indoor_mbar),
        welded=float(figures.max_indoor_welded_mbar),
    )
    verdict, unknown = Verdict("indoor-pressure", rule), []
    for sized in site.design.sections:
        section = sized.section
        limit_mbar = figures.max_indoor_welded_mbar if section.welded else figures.max_indoor_mbar
        if sized.p_in_mbar <= limit_mbar or not section.length_m:
            continue
        inside = _inside_dwelling(site, sized)
        if inside:
            message = say(
                "Section {section} carries {pressure:.0f} mbar inside a dwelling, where {limit} "
                "mbar is the most. "
                "Put a regulator before it, or mark it outdoors, buried or welded if it is.",
                "El tramo {section} lleva {pressure:.0f} mbar dentro de una vivienda, y el máximo "
                "es {limit} mbar. "
                "Ponga antes un regulador, o márquelo outdoors, buried o welded si es el caso.",
                section=section.name,
                pressure=sized.p_in_mbar,
                limit=float(limit_mbar),
            )
            verdict.breaches.append(Breach(section, message))
        elif inside is None:
            unknown.append(section.name)
    if unknown:
        verdict.unchecked = say(
            "It is not known whether {names}, above that pressure, run indoors.",
            "No se sabe si {names}, por encima de esa presión, van por el interior.",
            names=some(unknown),
        )
    return verdict


def _shows_above_ground(site: Site, section: Section) -> bool:
    if section.outdoors or _feeds_appliance(site, section) or site.indoor_room(section):
        return True
    if any(
        abs(b[2] - a[2]) > max(_DEEPEST_TRENCH_M, math.dist(a[:2], b[:2]))
        for a, b in pairwise(section.path_m)
    ):
        return True
    levels_m = [storey.level_m for storey in site.design.network.storeys]
    ground_m = min(levels_m, key=abs, default=math.inf)
    return bool(section.path_m) and min(point[2] for point in section.path_m) > ground_m + _ABOVE_FLOOR_M


def buried_polyethylene(site: Site) -> Verdict:
    rule = say("Polyethylene pipe is used only buried.", "La tubería de polietileno solo va enterrada.")
    verdict, unknown = Verdict("pe-above-ground", rule), []
    sections = [s.section for s in site.design.sections if s.pipe and s.pipe.family is Family.PE]
    for section in (section for section in sections if section.length_m and not section.buried):
        if _shows_above_ground(site, section):
            message = say(
                "Section {section} is polyethylene and runs above ground. Change to copper or steel there.",
                "El tramo {section} es de polietileno y no va enterrado. Cámbielo por cobre o acero.",
                section=section.name,
            )
            verdict.breaches.append(Breach(section, message))
        else:
            unknown.append(section.name)
    if unknown:
        verdict.unchecked = say(
            "It is not known whether {names} are buried.",
            "No se sabe si {names} van enterrados.",
            names=some(unknown),
        )
    if not sections:
        verdict.basis = say("There is none.", "No hay ninguna.")
    return verdict
