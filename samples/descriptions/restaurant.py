"""A restaurant on propane. A buried line joins the tank in the yard to a regulator on the kitchen's wall."""

from gasbim.model.geometry import Path
from gasbim.model.parts import ApplianceType, Kind, Part
from samples.descriptions.building import Furniture, Room, Storey, door, window
from samples.descriptions.installation import Item, Sample, appliance, regulator, valve

_ROOMS = (
    Room("COMEDOR", (0, 0, 9.0, 8.0), (4.5, 4.1)),
    Room("ASEO 1", (0, 8.0, 2.6, 10.4), (1.3, 9.3)),
    Room("ASEO 2", (2.6, 8.0, 5.2, 10.4), (3.9, 9.3)),
    Room("OFICINA", (5.2, 8.0, 9.0, 10.4), (6.2, 9.6)),
    Room("COCINA", (9.0, 3.0, 17.0, 10.4), (13.0, 6.6)),
    Room("DESPENSA", (9.0, 0, 13.0, 3.0)),
    Room("ALMACÉN", (13.0, 0, 17.0, 3.0)),
    Room("PATIO", (17.0, -0.15, 25.0, 10.55), (21.0, 8.4), outdoors=True),
)
_OPENINGS = (
    door(4.5, 0, 270, 1.1),
    door(1.9, 8.0, 90, left=False),
    door(3.3, 8.0, 90),
    door(5.9, 8.0, 90),
    door(9.0, 6.6, 0, 0.9),
    door(12.2, 3.0, 270),
    door(13.8, 3.0, 270, left=False),
    door(17.0, 3.8, 0, 0.9, left=False),
    window(1.9, 0, 2.4),
    window(7.1, 0, 2.4),
    window(0, 2.2, 2.0),
    window(0, 5.8, 2.0),
    window(1.3, 10.4, 0.6),
    window(3.9, 10.4, 0.6),
    window(7.2, 10.4),
    window(11.0, 0, 0.8),
    window(15.0, 0, 0.8),
)
_FURNITURE = (
    *(Furniture("MESA_4", (x, y)) for x in (1.7, 7.2) for y in (1.6, 3.9, 6.2)),
    Furniture("MESA_4", (4.5, 2.2)),
    Furniture("MESA_4", (4.5, 5.8)),
    Furniture("INODORO", (0.6, 9.92)),
    Furniture("LAVABO", (2.0, 10.02)),
    Furniture("INODORO", (4.65, 9.92)),
    Furniture("LAVABO", (3.15, 10.02)),
    Furniture("MESA_4", (7.9, 9.15)),
    Furniture("FREGADERO", (9.35, 4.6), 90),
    Furniture("FRIGORIFICO", (10.4, 3.38), 180),
    Furniture("FRIGORIFICO", (11.1, 3.38), 180),
    Furniture("MESA_DE_TRABAJO", (11.9, 5.3)),
    Furniture("MESA_DE_TRABAJO", (14.1, 5.3)),
    Furniture("ARMARIO", (9.35, 1.5), 90),
    Furniture("ARMARIO", (16.55, 1.5), 270),
)

_HIGH_M, _TRENCH_M = 2.6, -0.6
_TANK = Item(Part(Kind.TANK, "Depósito", pressure_mbar=1500), (22.5, 2.6, 1.0))
_MAIN = (
    _TANK.at_m,
    (22.5, 5.4, 1.0),
    (22.5, 5.4, _TRENCH_M),
    (17.5, 5.4, _TRENCH_M),
    (17.5, 5.4, 1.2),
    (17.5, 8.2, 1.2),
    (17.5, 8.2, _HIGH_M),
    (17.5, 10.0, _HIGH_M),
    (10.2, 10.0, _HIGH_M),
)
_COOKING_LINE = (
    (14.7, "Cocina", ApplianceType.COOKER, 36),
    (13.2, "Plancha", ApplianceType.GRIDDLE, 14),
    (11.7, "Parrilla", ApplianceType.GRILL, 18),
    (10.2, "Horno", ApplianceType.OVEN, 20),
)


def _drop(x_m: float) -> Path:
    return (x_m, 10.0, _HIGH_M), (x_m, 10.0, 0.8), (x_m, 8.7, 0.8)


RESTAURANT = Sample(
    "restaurant",
    "Restaurante con depósito de propano",
    (Storey("PLANTA BAJA", 0.0, _ROOMS, _OPENINGS, _FURNITURE, 3.0),),
    (
        _MAIN,
        ((16.5, 10.0, _HIGH_M), (16.5, 7.6, _HIGH_M), (16.5, 7.6, 1.4), (16.5, 6.2, 1.4)),
        *(_drop(x_m) for x_m, *_ in _COOKING_LINE),
    ),
    (
        _TANK,
        valve((22.5, 4.7, 1.0)),
        valve((17.5, 6.3, 1.2)),
        regulator((17.5, 7.2, 1.2), 37),
        valve((16.5, 7.0, 1.4)),
        appliance((16.5, 6.2, 1.4), "Calentador", ApplianceType.WATER_HEATER, 26),
        *(valve((x_m, 9.5, 0.8)) for x_m, *_ in _COOKING_LINE),
        *(appliance((x_m, 8.7, 0.8), label, type_, kw) for x_m, label, type_, kw in _COOKING_LINE),
    ),
)
