import random

import pytest
from shapely import LineString, MultiPoint, Polygon

from gasbim.drafting.placing import Occupancy, hull, rectangle, text_outline, upright
from gasbim.model.sheets import Align, Pen, Text


def random_box(rng, size):
    origin = rng.uniform(-100, 100), rng.uniform(-100, 100)
    return rectangle(origin, rng.uniform(0, 360), (0, 0, rng.uniform(0.1, size), rng.uniform(0.1, 4)))


@pytest.mark.parametrize("cell", [0.5, 10, 1000])
def test_hits_agree_with_shapely(cell):
    rng = random.Random(1)
    taken = [random_box(rng, rng.choice([10, 300])) for _ in range(80)]
    room = Occupancy(cell)
    for owner, outline in enumerate(taken):
        room.add(outline, owner)
    for _ in range(150):
        asked = random_box(rng, 40)
        expected = {owner for owner, other in enumerate(taken) if Polygon(other).intersects(Polygon(asked))}
        assert set(room.hits(asked)) == expected


def test_a_very_long_path_blocks_only_where_it_runs():
    rng = random.Random(2)
    path = [(-1e7, -1e7), (0, 0), (90, -20)]
    room = Occupancy(5)
    room.add_path(path, 1e-6)
    for _ in range(300):
        asked = random_box(rng, 40)
        assert room.is_free(asked) != LineString(path).intersects(Polygon(asked))


def test_nothing_is_free_that_is_taken_or_outside():
    room = Occupancy(5, within=(0, 0, 20, 20))
    room.add_path([(0, 5), (20, 5)], 0.2, "pipe")
    places = [(19, 10), (2, 4), (2, 6)]

    def outlines(at):
        return [rectangle(at, 0, (0, 0, 4, 2))]

    def free(**keys):
        return [place for place in places if all(room.is_free(o, **keys) for o in outlines(place))]

    assert free() == [(2, 6)]
    assert free(ignore={"pipe"}) == [(2, 4), (2, 6)]


def test_text_outline_follows_alignment_and_angle():
    text = Text("abcd", (10, 10), 2, Pen("GASBIM-X"), 90, Align.RIGHT)
    assert Polygon(text_outline(text, len)).bounds == pytest.approx((7.4, 2, 10.66, 10))


def test_hull_agrees_with_shapely():
    rng = random.Random(3)
    points = [(rng.random(), rng.random()) for _ in range(50)]
    outline = Polygon(hull(points))
    assert outline.equals(MultiPoint(points).convex_hull)
    assert outline.exterior.is_ccw


@pytest.mark.parametrize(("end", "angle"), [((0, -1), 90), ((0, 1), 90), ((-1, 0), 0), ((-1, 1), -45)])
def test_texts_are_never_upside_down(end, angle):
    assert upright((0, 0), end) == angle
