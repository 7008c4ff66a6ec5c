"""The building around the pipes."""

from dataclasses import dataclass

from gasbim.model.geometry import Point2
from gasbim.model.language import Term


class RoomUse(Term):
    BEDROOM = "bedroom", "bedroom", "dormitorio"
    BATHROOM = "bathroom", "bathroom", "baño"
    KITCHEN = "kitchen", "kitchen", "cocina"
    LIFT = "lift", "lift shaft", "hueco de ascensor"
    STAIR = "stair", "stair", "escalera"
    OUTDOORS = "outdoors", "outdoors", "exterior"  # a patio, terrace or garden
    OTHER = "room", "room", "local"


@dataclass(frozen=True, slots=True)
class Room:
    name: str
    use: RoomUse
    outline_m: tuple[Point2, ...]
    floor_m: float = 0.0
    height_m: float | None = None  # None where the drawing is a flat plan
    refs: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Storey:
    name: str
    level_m: float
