import pytest

from gasbim.model.building import RoomUse
from tests.formats.dxf.read.drawings import blank, bounds, square


def name(layout, text, at, height=0.15):
    layout.add_text(text, height=height).set_placement(at)


def uses(sketch):
    return sorted((room.name, room.use) for room in sketch.rooms)


def test_a_room_is_the_smallest_outline_around_its_name(read):
    document, model = blank(header_unit="cm")
    square(model, (400, 200), 1000)
    for x, text in ((200, "Dormitorio 1"), (600, "BAÑO")):
        square(model, (x, 200), 400)
        name(model, text, (x - 50, 200), 15)
    square(model, (200, 200), 190)  # the bed
    bedroom, bathroom = read(document, "cm").rooms
    assert (bedroom.name, bedroom.use, bounds(bedroom.outline_m)) == ("Dormitorio 1", "bedroom", (0, 0, 4, 4))
    assert (bathroom.use, bounds(bathroom.outline_m)) == (RoomUse.BATHROOM, (4, 0, 8, 4))


def test_the_outline_of_a_whole_flat_is_no_room(read):
    document, model = blank()
    square(model, (0, 0), 8)
    name(model, "DORMITORIO", (-3, 0))
    name(model, "COCINA", (2, 0))
    assert not read(document).rooms


def test_a_kitchen_open_to_the_living_room(read):
    document, model = blank()
    square(model, (0, 0), 6)
    name(model, "SALÓN", (-2, 0))
    name(model, "COCINA", (1, 0))
    assert uses(read(document)) == [("SALÓN / COCINA", RoomUse.KITCHEN)]


@pytest.mark.parametrize("text", ["Cocina 11 kW", "Norte", "La tubería no pasa por el dormitorio de arriba"])
def test_other_texts_name_no_room(read, text):
    document, model = blank()
    square(model, (0, 0), 8)
    name(model, text, (-3, 0))
    assert not read(document).rooms


def test_outlines_closed_by_hand_in_a_mirrored_block_and_named_by_an_attribute(read):
    document, model = blank()
    flat = document.blocks.new("PISO")
    flat.add_lwpolyline([(0, 0), (4, 0), (4, 3), (0, 3), (0, 0)])
    document.blocks.new("LOCAL").add_attdef("NOMBRE", height=0.15)
    flat.add_blockref("LOCAL", (1, 1)).add_attrib("NOMBRE", "Cocina", (1, 1), {"height": 0.15})
    model.add_blockref("PISO", (0, 0), {"xscale": -1})
    [room] = read(document).rooms
    assert (room.use, bounds(room.outline_m)) == (RoomUse.KITCHEN, (-4, 0, 0, 3))


def test_rooms_one_above_another_keep_their_own_names(read):
    document, model = blank()
    for z, text in ((0, "COCINA"), (3, "DORMITORIO")):
        square(model, (0, 0), 4, elevation=(0, 0, z))
        name(model, text, (-1, 0, z))
    assert [(room.name, room.floor_m) for room in read(document).rooms] == [("COCINA", 0), ("DORMITORIO", 3)]
