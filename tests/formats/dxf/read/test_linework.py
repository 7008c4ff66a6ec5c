from gasbim.formats.dxf.read import linework
from tests.formats.dxf.read.drawings import blank, installation, rounded


def starts(sketch):
    return sorted(rounded(path[0]) for path in sketch.linework_m)


def test_the_visible_lines_near_the_pipes_in_metres(read):
    document, model = blank()
    document.layers.add("EJES").off()
    installation(model, 100)
    model.add_line((0, -100), (400, -100))
    model.add_line((0, -900), (400, -900))
    model.add_line((0, -50), (400, -50), {"layer": "EJES"})
    plan = document.blocks.new("ARQUITECTURA")
    plan.add_line((0, 0), (900, 0))
    plan.add_line((0, 5000), (900, 5000))
    plan.add_text("Norte")
    model.add_blockref(plan.name, (500, 200), {"rotation": 90})
    assert starts(read(document, "cm")) == [(0, -1, 0), (5, 2, 0)]


def test_a_crowded_drawing_keeps_the_nearest(read, monkeypatch):
    monkeypatch.setattr(linework, "_MOST_VERTICES", 5)
    document, model = blank()
    installation(model)
    for y in (-2.5, -2.4, -2.3, -0.5):
        model.add_line((0, y), (4, y))
    assert starts(read(document)) == [(0, -0.5, 0)]
