"""What the add-on keeps in a .blend file: `scene.gasbim` and `object.gasbim`."""

from typing import Any

from bpy.props import BoolProperty, CollectionProperty, FloatVectorProperty, IntProperty, StringProperty
from bpy.types import PropertyGroup

from ..common.link import choices

_ZOOM_M = 2.5


def _choice(name: str) -> Any:
    return StringProperty(
        search=lambda _owner, _context, _typed: choices(name), search_options={"SUGGESTION"}
    )


def _zoom(rows: str, index: str) -> Any:
    def update(settings: Any, context: Any) -> None:
        listed, place = getattr(settings, rows), getattr(settings, index)
        if context.screen and 0 <= place < len(listed) and listed[place].has_place:
            for area in (area for area in context.screen.areas if area.type == "VIEW_3D"):
                area.spaces.active.region_3d.view_location = listed[place].at
                area.spaces.active.region_3d.view_distance = (
                    _ZOOM_M / context.scene.unit_settings.scale_length
                )

    return IntProperty(default=-1, update=update)


class GasbimRow(PropertyGroup):
    cells: StringProperty()  # with a tab between each two
    severity: StringProperty()
    has_place: BoolProperty()
    at: FloatVectorProperty()


class GasbimSettings(PropertyGroup):
    format: IntProperty()
    source: StringProperty(subtype="FILE_PATH")
    project: StringProperty(subtype="FILE_PATH")
    code: _choice("code")
    gas: _choice("gas")
    material: _choice("material")
    origin_m: StringProperty()  # as JSON: a float property has too few digits for survey coordinates
    verb: StringProperty(default="size")
    verdict: StringProperty()
    ok: BoolProperty(default=True)
    sections: CollectionProperty(type=GasbimRow)
    findings: CollectionProperty(type=GasbimRow)
    section_index: _zoom("sections", "section_index")
    finding_index: _zoom("findings", "finding_index")


class GasbimObject(PropertyGroup):
    role: StringProperty()  # part, route, pipe or label; blank on the user's own objects
    kind: StringProperty()
    rating: StringProperty()
    type: _choice("type")
    opened: StringProperty()
    material: _choice("material")
    size: StringProperty()
