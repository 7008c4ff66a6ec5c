"""Generated housing estates: blocks of ten storeys with four flats on each, and no two flats alike."""

import random

import ezdxf

_SECTIONS_PER_FLAT = 7.26  # with its share of the riser
_STOREYS, _STOREY_M, _BLOCK_M = 10, 2.8, 40
_GAS = {"layer": "I-GAS"}
_SYMBOLS_M = {
    "ACOMETIDA": 0.2,
    "REGULADOR": 0.08,
    "CONTADOR": 0.1,
    "CALDERA": 0.2,
    "ENCIMERA": 0.2,
    "HORNO": 0.2,
}


def draw_estate(path, sections, entities=0):
    """About so many sections at true height, and an architect's clutter up to so many entities."""
    chance, drawing = random.Random(1), ezdxf.new("R2018", units=6)
    for name, half_m in (_SYMBOLS_M | {"SILLA": 0.25, "MESA": 0.5}).items():
        corners = [(-half_m, -half_m), (half_m, -half_m), (half_m, half_m), (-half_m, half_m)]
        drawing.blocks.new(name).add_lwpolyline(corners, close=True)
    space = drawing.modelspace()
    _symbol(space, "ACOMETIDA", (-15, -15, 0), "2 bar")
    flats, entry = round(sections / _SECTIONS_PER_FLAT), (-15, -15, 0)
    for flat in range(flats):
        block, storey = divmod(flat // 4, _STOREYS)
        street, number = divmod(block, 5)
        x_m, y_m, z_m = number * _BLOCK_M, street * _BLOCK_M, storey * _STOREY_M + 2.4
        if flat % (4 * _STOREYS) == 0:
            if number == 0 and street:
                space.add_line((-15, y_m - _BLOCK_M - 15, 0), entry := (-15, y_m - 15, 0), _GAS)
            space.add_line(entry, entry := (x_m, y_m - 15, 0), _GAS)
            space.add_line(entry, below := (x_m, y_m, 0), _GAS)
        if flat % 4 == 0:
            space.add_line(below, below := (x_m, y_m, z_m), _GAS)
        _flat(space, chance, below, 1j ** (flat % 4))
    while len(space) < entities:
        _clutter(space, chance)
    drawing.saveas(path)


def _symbol(space, name, at_m, rating=None):
    symbol = space.add_blockref(name, at_m)
    if rating:
        symbol.add_attrib("DATOS", rating, (at_m[0] + 0.3, at_m[1] + 0.1, at_m[2]), {"height": 0.1})


def _flat(space, chance, riser_m, heading):
    def at(along_m, aside_m=0.0, down_m=0.0):
        turned = complex(along_m, aside_m + 0.6 * (along_m > 0.6)) * heading
        return riser_m[0] + turned.real, riser_m[1] + turned.imag, riser_m[2] - down_m

    tee_m = chance.uniform(3, 6)
    kitchen_m = tee_m + chance.uniform(2, 5)
    space.add_polyline3d([at(0), at(0.5), at(0.5, 0.6), at(kitchen_m)], dxfattribs=_GAS)
    _symbol(space, "REGULADOR", at(1.2), "22 mbar")
    _symbol(space, "CONTADOR", at(2))
    for name, along_m, side, kw in (
        ("CALDERA", tee_m, 1, 25),
        ("ENCIMERA", kitchen_m, 1, 7),
        ("HORNO", kitchen_m, -1, 4),
    ):
        aside_m = side * chance.uniform(0.8, 2)
        space.add_polyline3d([at(along_m), at(along_m, aside_m), at(along_m, aside_m, 1.2)], dxfattribs=_GAS)
        _symbol(space, name, at(along_m, aside_m, 1.2), f"{kw * chance.uniform(0.8, 1.2):.1f} kW")


def _clutter(space, chance):
    x, y, kind = chance.uniform(-100, 300), chance.uniform(-100, 200), chance.random()
    layer = {"layer": f"A-{chance.randrange(25)}"}
    if kind < 0.55:
        space.add_line((x, y), (x + chance.uniform(-3, 3), y + chance.uniform(-3, 3)), layer)
    elif kind < 0.75:
        space.add_lwpolyline(
            [(x, y), (x + 3, y), (x + 3, y + 2), (x, y + 2)], close=kind < 0.65, dxfattribs=layer
        )
    elif kind < 0.87:
        space.add_arc((x, y), 0.8, 0, 90, dxfattribs=layer)
    elif kind < 0.94:
        text = chance.choice(
            ["SALON", "PASILLO", f"{chance.uniform(5, 30):.2f} m2", f"P-{chance.randrange(300)}"]
        )
        space.add_text(text, height=0.15, dxfattribs=layer).set_placement((x, y))
    elif kind < 0.95:
        space.add_hatch(dxfattribs=layer).paths.add_polyline_path([(x, y), (x + 1, y), (x, y + 1)])
    else:
        space.add_blockref(chance.choice(["SILLA", "MESA"]), (x, y), layer)
