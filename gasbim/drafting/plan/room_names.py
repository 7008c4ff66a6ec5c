"""The names of a model's rooms, by which the installer finds their way on a plan that gasbim draws."""

from collections.abc import Iterator, Sequence

import shapely

from gasbim.drafting.plan import style
from gasbim.drafting.plan.room import Room
from gasbim.drafting.plan.spots import Spot
from gasbim.drafting.plan.storeys import storey_at
from gasbim.model.geometry import Path
from gasbim.model.network import Network
from gasbim.model.sheets import Shape

_SHIFTS = (0, 2, -2, 4, -4, 7, -7)  # in text heights


def room_names(network: Network, traces: Sequence[Path], room: Room) -> Iterator[tuple[Shape, float]]:
    """On the storeys that have gas, and after the labels: a name that finds no room is left out."""
    with_gas = {storey_at(network.storeys, point[2]) for trace in traces for point in trace}
    for space in network.rooms:
        if space.name and len(space.outline_m) > 2 and storey_at(network.storeys, space.floor_m) in with_gas:
            placer = room.placer_at(space.floor_m)
            centre = shapely.Polygon(space.outline_m).representative_point()
            size = placer.size_of([space.name])
            spots = (Spot((centre.x - size[0] / 2, centre.y + k * placer.height)) for k in _SHIFTS)
            if not centre.is_empty and (spot := next((s for s in spots if placer.is_free(size, s)), None)):
                (text,) = placer.texts(placer.take(size, spot), [(space.name, style.ROOMS)])
                yield text, space.floor_m
