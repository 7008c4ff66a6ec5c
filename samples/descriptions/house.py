"""A one-storey house on natural gas. The pipe runs along the front, above the doors and windows."""

from gasbim.model.parts import ApplianceType
from samples.descriptions.building import Furniture, Room, Storey, door, window
from samples.descriptions.installation import Sample, appliance, meter, regulator, supply, valve

_ROOMS = (
    Room("SALÓN", (0, 0, 5.6, 4.6), (3.9, 0.95)),
    Room("VESTÍBULO", (5.6, 0, 7.6, 4.6), (6.6, 1.8)),
    Room("COCINA", (7.6, 0, 11.2, 4.6), (8.7, 2.5)),
    Room("LAVADERO", (11.2, 0, 13.4, 4.6), (12.1, 3.3)),
    Room("PASILLO", (3.6, 4.6, 9.8, 5.8), (8.2, 5.3)),
    Room("DORMITORIO 1", (0, 4.6, 3.6, 9.2), (1.5, 5.8)),
    Room("BAÑO", (3.6, 5.8, 5.8, 9.2), (4.95, 7.5)),
    Room("DORMITORIO 2", (5.8, 5.8, 9.8, 9.2), (7.3, 7.4)),
    Room("DORMITORIO 3", (9.8, 4.6, 13.4, 9.2), (11.4, 6.5)),
    Room("TERRAZA", (0, -3.2, 5.6, 0), (4.4, -2.3), outdoors=True),
)
_OPENINGS = (
    door(6.6, 0, 90, 0.9),
    door(5.6, 3.6, 180, left=False),
    door(7.6, 3.9, 0),
    door(6.6, 4.6, 270),
    door(11.2, 4.0, 0),
    door(3.6, 5.2, 180),
    door(5.25, 5.8, 90, 0.7, left=False),
    door(6.4, 5.8, 90),
    door(9.8, 5.2, 0, left=False),
    window(3.0, 0, 2.4),
    window(8.9, 0, 1.4),
    window(13.4, 3.4, 0.8),
    window(1.8, 9.2, 1.4),
    window(4.7, 9.2, 0.7),
    window(7.6, 9.2, 1.4),
    window(11.4, 9.2, 1.4),
)
_FURNITURE = (
    Furniture("SOFA", (2.6, 4.05)),
    Furniture("MESA_4", (3.3, 2.3)),
    Furniture("MESA_4", (1.8, -2.0)),
    Furniture("FREGADERO", (9.7, 4.25)),
    Furniture("FRIGORIFICO", (7.98, 1.6), 90),
    Furniture("LAVADORA", (12.92, 4.22)),
    Furniture("CAMA_DOBLE", (1.15, 7.6), 90),
    Furniture("ARMARIO", (3.25, 7.8), 270),
    Furniture("BAÑERA", (4.7, 8.68)),
    Furniture("INODORO", (3.98, 7.6), 90),
    Furniture("LAVABO", (3.88, 6.6), 90),
    Furniture("CAMA", (9.2, 8.05)),
    Furniture("ARMARIO", (8.6, 6.15), 180),
    Furniture("CAMA", (12.7, 8.05)),
    Furniture("ARMARIO", (12.2, 4.95), 180),
)

_LOW_M, _HIGH_M = 0.5, 2.3
_PIPES = (
    (
        (14.0, -5.2, _LOW_M),
        (14.0, -1.4, _LOW_M),
        (14.0, -1.4, _HIGH_M),
        (14.0, -0.45, _HIGH_M),
        (0.5, -0.45, _HIGH_M),
        (0.5, 0.7, _HIGH_M),
        (0.5, 0.7, _LOW_M),
        (0.5, 2.4, _LOW_M),
    ),
    ((12.9, -0.45, _HIGH_M), (12.9, 0.7, _HIGH_M), (12.9, 0.7, 1.3), (12.9, 2.2, 1.3)),
    ((10.8, -0.45, _HIGH_M), (10.8, 1.4, _HIGH_M), (10.8, 1.4, 0.9), (10.8, 2.9, 0.9)),
    ((10.8, 0.5, _HIGH_M), (10.0, 0.5, _HIGH_M), (10.0, 0.5, 0.6), (8.6, 0.5, 0.6)),
)
_ITEMS = (
    supply((14.0, -5.2, _LOW_M), 2000),
    valve((14.0, -4.3, _LOW_M)),
    regulator((14.0, -3.4, _LOW_M), 22),
    meter((14.0, -2.4, _LOW_M)),
    valve((12.9, 1.35, 1.3)),
    appliance((12.9, 2.2, 1.3), "Caldera", ApplianceType.BOILER, 28),
    valve((10.8, 2.05, 0.9)),
    appliance((10.8, 2.9, 0.9), "Encimera", ApplianceType.HOB, 7),
    valve((9.4, 0.5, 0.6)),
    appliance((8.6, 0.5, 0.6), "Horno", ApplianceType.OVEN, 4),
    valve((0.5, 1.35, _LOW_M)),
    appliance((0.5, 2.4, _LOW_M), "Chimenea", ApplianceType.FIREPLACE, 9),
)

HOUSE = Sample(
    "house",
    "Vivienda unifamiliar",
    (Storey("PLANTA BAJA", 0.0, _ROOMS, _OPENINGS, _FURNITURE),),
    _PIPES,
    _ITEMS,
)
