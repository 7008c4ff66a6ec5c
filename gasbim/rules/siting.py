"""The rules about rooms."""

from gasbim.model.building import Room, RoomUse
from gasbim.model.design import Load
from gasbim.model.findings import some
from gasbim.model.language import Message, say
from gasbim.model.parts import ApplianceType, Kind
from gasbim.rules.site import Site
from gasbim.rules.verdict import Breach, Verdict

_NO_PIPES = {RoomUse.BEDROOM, RoomUse.BATHROOM, RoomUse.LIFT, RoomUse.STAIR}
_NO_HEATERS = {RoomUse.BEDROOM, RoomUse.BATHROOM}
_HEATERS = {ApplianceType.WATER_HEATER, ApplianceType.STORAGE_HEATER, ApplianceType.BOILER}
# A flat plan gives no height: a room must pass under the lowest ceiling, or fail under the highest.
_CEILINGS_M = (2.2, 3.0)

_NO_ROOMS = say(
    "No rooms are known. They are read from IfcSpace, or from closed outlines with a name inside.",
    "No se conocen los locales. Se leen de IfcSpace, o de contornos cerrados con su nombre dentro.",
)
_NO_USES = say("No room's name says what it is for.", "Ningún nombre de local indica su uso.")


def _outside_rooms(names: list[str]) -> Message | None:
    if not names:
        return None
    return say(
        "No room is outlined around {names}.", "No hay local delimitado en {names}.", names=some(names)
    )


def _why_no_uses(site: Site) -> Message | None:
    return None if site.knows_uses else _NO_USES if site.design.network.rooms else _NO_ROOMS


def pipe_rooms(site: Site) -> Verdict:
    rule = say(
        "No pipe runs through a bedroom, bathroom, lift shaft or stair.",
        "Ninguna tubería atraviesa un dormitorio, un baño, un hueco de ascensor o una escalera.",
    )
    verdict = Verdict(
        "pipe-in-room", rule, unchecked=_why_no_uses(site) or _outside_rooms(site.without_rooms)
    )
    verdict.basis = say(
        "Checked against the {count} rooms outlined.",
        "Comprobada en los {count} locales delimitados.",
        count=len(site.design.network.rooms),
    )
    for section in site.design.network.sections:
        if rooms := [room.name for room in site.rooms_along(section) if room.use in _NO_PIPES]:
            message = say(
                "Section {section} runs through {rooms}, where no gas pipe may pass. Route it around.",
                "El tramo {section} atraviesa {rooms}, por donde no puede pasar el gas. Cambie el trazado.",
                section=section.name,
                rooms=list(dict.fromkeys(rooms)),
            )
            verdict.breaches.append(Breach(section, message))
    return verdict


def _may_heat_water(load: Load) -> bool:
    return load.node.kind is not Kind.APPLIANCE or load.type in (*_HEATERS, ApplianceType.OTHER, None)


def heater_rooms(site: Site) -> Verdict:
    rule = say(
        "No water heater or boiler stands in a bathroom or bedroom.",
        "Ningún calentador ni caldera está en un baño o un dormitorio.",
    )
    verdict, unplaced = Verdict("heater-in-room", rule), []
    for load in filter(_may_heat_water, site.design.loads):
        room = site.room_of(load.node) if load.node.kind is Kind.APPLIANCE else None
        if room is None or (room.use in _NO_HEATERS and load.type not in _HEATERS):
            unplaced.append(load.node.name)
        elif room.use in _NO_HEATERS:
            message = say(
                "The {type} at {node} stands in {room}, where it is not allowed. Move it to another room.",
                "El aparato {node} ({type}) está en {room}, donde no se permite. Llévelo a otro local.",
                type=load.type,
                node=load.node.name,
                room=room.name,
            )
            verdict.breaches.append(Breach(load.node, message))
    if any(map(_may_heat_water, site.design.loads)):
        verdict.unchecked = _why_no_uses(site) or (
            say(
                "The room or the type of {names} is not known.",
                "No se conoce el local o el tipo de {names}.",
                names=some(unplaced),
            )
            if unplaced
            else None
        )
    else:
        verdict.basis = say("There is none.", "No hay ninguno.")
    return verdict


def _volumes_m3(room: Room) -> tuple[float, float]:
    """The least and the most that it may hold."""
    from gasbim.rules.rooms import area_m2

    low_m, high_m = (room.height_m, room.height_m) if room.height_m else _CEILINGS_M
    return area_m2(room) * low_m, area_m2(room) * high_m


def room_volumes(site: Site) -> Verdict:
    least_m3 = site.figures.min_room_m3
    rule = say(
        "A room with an open-flued appliance has at least {least} m³.",
        "Todo local con un aparato de circuito abierto tiene al menos {least} m³.",
        least=float(least_m3),
    )
    verdict, unknown = Verdict("small-room", rule), []
    for load in (load for load in site.design.loads if not load.node.part.sealed):
        room = site.room_of(load.node) if load.node.kind is Kind.APPLIANCE else None
        if room and room.use is RoomUse.OUTDOORS:
            continue
        low_m3, high_m3 = _volumes_m3(room) if room else (0.0, float("inf"))
        if room and high_m3 < least_m3:
            message = say(
                "{room} holds at most {volume:.1f} m³, and the appliance at {node} needs {least} m³. "
                "Move it, or give it sealed = true if it is room-sealed.",
                "{room} tiene como mucho {volume:.1f} m³ y el aparato {node} necesita {least} m³. "
                "Cámbielo de local, o indique sealed = true si es estanco.",
                room=room.name,
                volume=high_m3,
                node=load.node.name,
                least=float(least_m3),
            )
            verdict.breaches.append(Breach(load.node, message))
        elif low_m3 < least_m3:
            unknown.append(load.node.name)
    if unknown:
        not_known = say(
            "The room around {names}, or its height, is not known.",
            "No se conoce el local de {names}, o su altura.",
            names=some(unknown),
        )
        verdict.unchecked = not_known if site.design.network.rooms else _NO_ROOMS
    if any(room.height_m is None for room in site.design.network.rooms):
        verdict.basis = say(
            "With ceilings at {height} m where the plan gives no height.",
            "Con techos a {height} m donde el plano no da la altura.",
            height=_CEILINGS_M[0],
        )
    return verdict
