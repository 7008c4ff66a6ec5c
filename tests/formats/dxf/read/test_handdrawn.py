from tests.formats.dxf.read.drawings import GAS, blank, places, square


def test_a_small_shape_at_whose_rim_a_pipe_stops_is_a_symbol(read):
    document, model = blank()
    model.add_line((0.3, 0), (5.8, 0), GAS)
    model.add_line((0.3, 0), (1, 0), GAS)  # drawn twice
    model.add_line((3, 0), (3, 2), GAS)
    model.add_circle((0, 0), 0.3)
    square(model, (6, 0), 0.4)
    model.add_circle((2, 0), 0.3)  # only crossed
    model.add_circle((3.2, 0), 0.2)  # at a tee
    square(model, (3, 4), 4)  # a room
    sketch = read(document)
    assert (places(sketch, "CIRCLE"), places(sketch, "POLYLINE")) == ([(0, 0, 0)], [(6, 0, 0)])
