import pytest
from shapely import Polygon

from gasbim.formats.ifc.read import wall_outlines
from tests.formats.ifc.read.modelling import SCHEMAS, Model, read, ring


def storeys(model, *, placed=True):
    for name, level_m in (("Alta", 3.0), ("Baja", 0.0)):
        placement = model.placement(model.site, (0, 0, level_m if placed else 0))
        model.rooted("IfcBuildingStorey", name, ObjectPlacement=placement, Elevation=level_m / model.unit_m)


@pytest.mark.parametrize("placed", [True, False])
def test_storeys_are_in_the_pipes_frame(placed, tmp_path):
    model = Model(site_m=(0, 0, 100))
    storeys(model, placed=placed)
    assert [(s.name, s.level_m) for s in model.read(tmp_path).storeys] == [("Baja", 100), ("Alta", 103)]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_spaces_are_rooms(schema, tmp_path):
    model = Model(schema)
    model.element(
        "IfcSpace", "12", model.shape(model.box((2, 1.5, 4.25), 4, 3, 2.5)), system=None
    ).LongName = "Baño"
    prism = model.brep([ring((9, 9, z), (0, 0, 1), 2**0.5, sides=4) for z in (0, 2)])
    model.element("IfcSpace", "Cocina", model.shape(prism), system=None)
    model.element("IfcSpace", "Sin forma", None, system=None)
    rooms = model.read(tmp_path).rooms
    assert [(r.name, r.use, r.floor_m, r.height_m) for r in rooms] == [
        ("Baño", "bathroom", 3, 2.5),
        ("Cocina", "kitchen", 0, 2),
    ]
    assert [Polygon(r.outline_m).area for r in rooms] == pytest.approx([12, 4], abs=0.01)


def test_walls_are_merged_on_each_storey_that_they_rise_through(tmp_path):
    model = Model()
    storeys(model)
    for box in (((2, 0, 3), 4, 0.2, 6), ((0.1, 1.1, 1.5), 0.2, 2, 3)):
        model.element("IfcWall", "Muro", model.shape(model.box(*box)), system=None)
    outlines = wall_outlines(read(model.save(tmp_path)))
    areas = {storey.name: [Polygon(each).area for each in rings] for storey, rings in outlines.items()}
    assert areas == {"Baja": [pytest.approx(1.2)], "Alta": [pytest.approx(0.8)]}
