"""The architect's part of a plan."""

from itertools import pairwise

import shapely
from ezdxf.lldxf.const import BOUNDARY_PATH_DEFAULT
from ezdxf.math import Vec2

from gasbim.model.language import Language, Locale
from samples.descriptions.building import Opening, Room, Storey
from samples.dxf.canvas import Canvas

SPANISH = Locale(Language.ES, ",")
_NARROW_ROOM_M = 2.1


def draw_storey(canvas: Canvas, storey: Storey) -> None:
    for room in storey.rooms:
        _room(canvas, storey, room)
    _walls(canvas, storey)
    for opening in storey.openings:
        (_window if opening.swing_deg is None else _door)(canvas, storey, opening)
    for piece in storey.furniture:
        canvas.insert(piece.name, piece.at_m, piece.angle_deg, "A-MOBILIARIO")
    _dimensions(canvas, storey)
    west, _, east, _ = storey.masonry.bounds
    south = min(room.box_m[1] for room in storey.rooms)
    title = f"{storey.name}  NPT +{SPANISH.number(storey.level_m)}"
    canvas.text(title, ((west + east) / 2, min(south - 1.0, -2.0)), 0.35, "A-TEXTOS")


def _across(storey: Storey, opening: Opening, share: float) -> list[Vec2]:
    """The opening from jamb to jamb, that share of the wall's thickness off its centre line."""
    wall = storey.wall_of(opening)
    along = Vec2.from_deg_angle(wall.angle_deg)
    middle = Vec2(opening.at_m) + along.orthogonal() * (wall.thickness_m * share)
    return [middle - along * (opening.width_m / 2), middle + along * (opening.width_m / 2)]


def _walls(canvas: Canvas, storey: Storey) -> None:
    gaps = [[*_across(storey, each, -0.6), *_across(storey, each, 0.6)[::-1]] for each in storey.openings]
    holes = shapely.union_all([shapely.Polygon([tuple(corner) for corner in gap]) for gap in gaps])
    canvas.take(storey.masonry)
    for pier in shapely.get_parts(shapely.difference(storey.masonry, holes, grid_size=1e-4).simplify(1e-6)):
        hatch = canvas.model.add_hatch(color=256, dxfattribs={"layer": "A-MUROS-RELLENO"})
        for ring in (pier.exterior, *pier.interiors):
            corners = ring.coords[:-1]
            hatch.paths.add_polyline_path([canvas.at(c).vec2 for c in corners], flags=BOUNDARY_PATH_DEFAULT)
            canvas.polyline(corners, "A-MUROS", closed=True)


def _window(canvas: Canvas, storey: Storey, opening: Opening) -> None:
    for share in (-0.5, -0.08, 0.08, 0.5):
        canvas.polyline(_across(storey, opening, share), "A-VENTANAS")


def _door(canvas: Canvas, storey: Storey, opening: Opening) -> None:
    swing_deg, width_m = opening.swing_deg or 0.0, opening.width_m
    forward, hand = Vec2.from_deg_angle(swing_deg), 1 if opening.left_hinged else -1
    face = Vec2(opening.at_m) + forward * (storey.wall_of(opening).thickness_m / 2)
    hinge = face + forward.orthogonal() * (hand * width_m / 2)
    canvas.insert("PUERTA", hinge, swing_deg - 90, "A-PUERTAS", (hand * width_m, width_m))


def _room(canvas: Canvas, storey: Storey, room: Room) -> None:
    outline = shapely.Polygon(storey.outline_m(room))
    canvas.polyline(storey.outline_m(room), "A-LOCALES", closed=True)
    x, y = room.name_at_m or outline.centroid.coords[0]
    height_m = 0.12 if room.box_m[2] - room.box_m[0] < _NARROW_ROOM_M else 0.17
    canvas.text(room.name, (x, y), height_m, "A-TEXTOS")
    canvas.text(f"{SPANISH.number(outline.area)} m²", (x, y - height_m - 0.08), 0.11, "A-TEXTOS")


def _dimensions(canvas: Canvas, storey: Storey) -> None:
    """A chain between the walls that meet the back, and another on the west side."""
    boxes = [room.box_m for room in storey.rooms if not room.outdoors]
    north = max(box[3] for box in boxes)
    xs = sorted({box[side] for box in boxes if box[3] == north for side in (0, 2)})
    ys = sorted({box[side] for box in boxes if box[0] == 0 for side in (1, 3)})
    chains = (([(x, north) for x in xs], (0, north + 0.8), 0), ([(0, y) for y in ys], (-0.8, 0), 90))
    for points, base, angle in chains:
        for a, b in pairwise(points):
            middle = shapely.LineString([a, b]).centroid
            if storey.masonry.intersects(middle):
                ends = canvas.at(base), canvas.at(a), canvas.at(b)
                layer = {"layer": "A-COTAS"}
                canvas.model.add_linear_dim(*ends, angle=angle, dimstyle="COTAS", dxfattribs=layer).render()
