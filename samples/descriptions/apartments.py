"""Eight flats on four storeys, on natural gas. A riser in the patio feeds each one's regulator and meter."""

from dataclasses import replace

from gasbim.model.geometry import Path, Point
from gasbim.model.parts import ApplianceType
from samples.descriptions.building import Furniture, Opening, Room, Storey, door, window
from samples.descriptions.installation import Item, Sample, appliance, meter, regulator, supply, valve

_WIDTH_M = 22.0
_LEVELS_M = {"PLANTA BAJA": 0.0, "PLANTA 1": 2.9, "PLANTA 2": 5.8, "PLANTA 3": 8.7}
_TAP_M, _HIGH_M = 0.8, 2.3

# The west flat. The east one is its mirror image.
_ROOMS = (
    Room("DORMITORIO 1", (0, 0, 3.4, 4.4), (1.3, 3.6)),
    Room("SALÓN", (3.4, 0, 8.7, 4.4), (5.7, 3.2)),
    Room("BAÑO", (0, 4.4, 2.4, 6.4), (1.45, 5.45)),
    Room("PASILLO", (2.4, 4.4, 8.7, 6.4)),
    Room("DORMITORIO 2", (0, 6.4, 3.4, 10.4), (1.5, 7.75)),
    Room("ASEO", (3.4, 6.4, 5.1, 10.4), (4.25, 7.75)),
    Room("COCINA", (5.1, 6.4, 8.7, 10.4), (6.9, 8.8)),
)
_OPENINGS = (
    door(8.7, 5.4, 180, 0.9),
    door(7.9, 4.4, 270),
    door(2.9, 4.4, 270),
    door(2.4, 5.9, 0, 0.7),
    door(2.9, 6.4, 90, left=False),
    door(4.6, 6.4, 90, 0.7, left=False),
    door(8.0, 6.4, 90, left=False),
    window(1.7, 0, 1.4),
    window(6.0, 0, 2.4),
    window(0, 5.4, 0.6),
    window(1.7, 10.4, 1.4),
    window(4.25, 10.4, 0.6),
    window(6.9, 10.4, 1.4),
)
_FURNITURE = (
    Furniture("CAMA_DOBLE", (1.15, 1.9), 90),
    Furniture("ARMARIO", (3.05, 1.6), 270),
    Furniture("SOFA", (3.92, 1.9), 90),
    Furniture("MESA_4", (7.1, 1.6)),
    Furniture("BAÑERA", (0.52, 5.4), 90),
    Furniture("INODORO", (1.95, 4.78), 180),
    Furniture("LAVABO", (1.5, 6.12)),
    Furniture("CAMA", (0.7, 9.25)),
    Furniture("ARMARIO", (3.05, 9.1), 270),
    Furniture("INODORO", (4.25, 9.92)),
    Furniture("LAVABO", (3.68, 8.8), 90),
    Furniture("FRIGORIFICO", (5.48, 6.78), 180),
    Furniture("FREGADERO", (6.6, 6.75), 180),
)


def _mirrored_room(room: Room) -> Room:
    west, south, east, north = room.box_m
    box = (round(_WIDTH_M - east, 3), south, round(_WIDTH_M - west, 3), north)
    return Room(room.name, box, room.name_at_m and (_WIDTH_M - room.name_at_m[0], room.name_at_m[1]))


def _mirrored_opening(opening: Opening) -> Opening:
    (x, y), swing = opening.at_m, opening.swing_deg
    swing = None if swing is None else (180 - swing) % 360
    return replace(opening, at_m=(_WIDTH_M - x, y), swing_deg=swing, left_hinged=not opening.left_hinged)


def _storey(name: str, level_m: float) -> Storey:
    core = (
        Room("ESCALERA", (8.7, 0, 11.3, 4.4), (10.0, 4.0)),
        Room("TRASTERO" if level_m else "PORTAL", (11.3, 0, 13.3, 4.4)),
        Room("VESTÍBULO", (8.7, 4.4, 13.3, 6.4), (11.4, 5.1)),
        Room("TRASTERO", (8.7, 6.4, 10.2, 8.0)),
        Room("ASCENSOR", (10.2, 6.4, 11.8, 8.0)),
        Room("TRASTERO", (11.8, 6.4, 13.3, 8.0)),
        Room("PATIO", (8.7, 8.0, 13.3, 10.55), (11.7, 9.45), outdoors=True),
    )
    openings = (
        window(12.3, 0, 0.8) if level_m else door(12.3, 0, 90, 1.1),
        window(10.0, 0),
        door(12.3, 4.4, 270, 0.9),
        door(9.4, 4.4, 90, 0.9),
        door(9.6, 6.4, 270, 0.7),
        door(11.0, 6.4, 270),
        door(12.4, 6.4, 270, 0.7, left=False),
    )
    mirrored = (Furniture(f.name, (_WIDTH_M - f.at_m[0], f.at_m[1]), -f.angle_deg % 360) for f in _FURNITURE)
    return Storey(
        name,
        level_m,
        (*_ROOMS, *map(_mirrored_room, _ROOMS), *core),
        (*_OPENINGS, *map(_mirrored_opening, _OPENINGS), *openings),
        (*_FURNITURE, *mirrored, Furniture("PELDAÑOS", (10.0, 1.8))),
    )


def _flat(level_m: float, east: bool) -> tuple[tuple[Path, ...], tuple[Item, ...]]:
    def at(x_m: float, y_m: float, height_m: float) -> Point:
        return round(_WIDTH_M - x_m if east else x_m, 3), y_m, round(level_m + height_m, 3)

    to_hob = (
        at(11.0, 8.45, _TAP_M),
        at(9.15, 8.45, _TAP_M),
        at(9.15, 10.0, _TAP_M),
        at(9.15, 10.0, _HIGH_M),
        at(5.5, 10.0, _HIGH_M),
        at(5.5, 9.3, _HIGH_M),
        at(5.5, 9.3, 0.9),
        at(5.5, 8.0, 0.9),
    )
    to_boiler = (at(8.25, 10.0, _HIGH_M), at(8.25, 9.3, _HIGH_M), at(8.25, 9.3, 1.3), at(8.25, 8.1, 1.3))
    items = (
        valve(at(10.4, 8.45, _TAP_M)),
        regulator(at(9.7, 8.45, _TAP_M), 22),
        meter(at(9.15, 9.2, _TAP_M)),
        valve(at(5.5, 8.75, 0.9)),
        appliance(at(5.5, 8.0, 0.9), "Encimera", ApplianceType.HOB, 7),
        valve(at(8.25, 8.75, 1.3)),
        appliance(at(8.25, 8.1, 1.3), "Caldera", ApplianceType.BOILER, 24),
    )
    return (to_hob, to_boiler), items


_FLATS = [_flat(level_m, east) for level_m in _LEVELS_M.values() for east in (False, True)]
_ENTRY = ((11.0, 13.4, _TAP_M), (11.0, 8.45, _TAP_M))
_RISER = tuple((11.0, 8.45, round(level_m + _TAP_M, 3)) for level_m in _LEVELS_M.values())

APARTMENTS = Sample(
    "apartments",
    "Edificio de ocho viviendas",
    tuple(_storey(name, level_m) for name, level_m in _LEVELS_M.items()),
    (_ENTRY, _RISER, *(pipe for pipes, _ in _FLATS for pipe in pipes)),
    (
        supply(_ENTRY[0], 2000),
        valve((11.0, 12.5, _TAP_M)),
        regulator((11.0, 11.6, _TAP_M), 55),
        *(item for _, items in _FLATS for item in items),
    ),
)
