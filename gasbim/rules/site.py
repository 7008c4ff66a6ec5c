"""The design in its building: which rooms its pipes and appliances are in."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from gasbim.codes import BuildingRules
from gasbim.model.building import Room, RoomUse
from gasbim.model.design import Design
from gasbim.model.network import Node, Section
from gasbim.model.parts import Kind

if TYPE_CHECKING:
    from gasbim.rules.rooms import RoomIndex


@dataclass
class Site:
    design: Design
    figures: BuildingRules

    @cached_property
    def _index(self) -> "RoomIndex | None":
        if not self.design.network.rooms:
            return None
        from gasbim.rules.rooms import RoomIndex  # shapely is slow to import

        return RoomIndex(self.design.network.rooms, self.design.network.storeys)

    def room_of(self, node: Node) -> Room | None:
        return self._index.around(node.at_m) if self._index and node.at_m else None

    def rooms_along(self, section: Section) -> list[Room]:
        return self._index.along(section.path_m) if self._index else []

    def indoor_room(self, section: Section) -> Room | None:
        return next((room for room in self.rooms_along(section) if room.use is not RoomUse.OUTDOORS), None)

    @cached_property
    def last_stages(self) -> set[str]:
        """Those that reach an appliance."""
        appliances = {load.node.name for load in self.design.loads if load.node.kind is Kind.APPLIANCE}
        return {sized.stage for sized in self.design.sections if sized.section.end in appliances}

    @cached_property
    def knows_uses(self) -> bool:
        """Rooms called 101 and 102 cannot show that no bedroom is crossed."""
        return any(room.use is not RoomUse.OTHER for room in self.design.network.rooms)

    @cached_property
    def without_rooms(self) -> list[str]:
        """The installations none of whose appliances stands in a room that the drawing outlines."""
        housed = {load.installation for load in self.design.loads if self.room_of(load.node)}
        return [name for name, one in self.design.installations.items() if one.loads and name not in housed]
