"""Seeded random buildings, and a measure of their labels by shapely, which the placer does not use."""

import random
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely import affinity

from gasbim import engine, topology
from gasbim.codes import load_code
from gasbim.formats.font import text_width
from gasbim.model.parts import ApplianceType, Kind, Part
from gasbim.model.settings import Settings
from gasbim.model.sketch import Note, Run, Sketch, Symbol
from gasbim.vocabulary import load_vocabulary


def designed(sketch, settings=None):
    settings = settings or Settings()
    survey = topology.survey(sketch, settings, load_vocabulary())
    assert survey.network, survey.findings
    return engine.size(survey.network, load_code("es", settings.where("project.code")), settings)


def symbol(at_m, part, ref, half_m=0.15):
    x, y, _ = at_m
    outline = tuple((x + dx * half_m, y + dy * half_m) for dx, dy in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    return Symbol(at_m, (part.kind.value,), (ref,), outline_m=outline, part=part)


def boiler(at_m, ref, power_kw=10.0):
    return symbol(at_m, Part(Kind.APPLIANCE, type=ApplianceType.BOILER, power_kw=power_kw), ref)


def supply(at_m):
    return symbol(at_m, Part(Kind.SUPPLY, pressure_mbar=22.0), "S")


def note(x, y, ref, width_m=1.0):
    outline = (x, y), (x + width_m, y), (x + width_m, y + 0.125), (x, y + 0.125)
    return Note("xyz", (x, y, 0.0), (ref,), 0.125, outline_m=outline)


def one_pipe(end_m=(6.0, 0.0, 0.0), power_kw=10.0, **more):
    start_m = (0.0, 0.0, 0.0)
    symbols = supply(start_m), boiler(end_m, "B", power_kw)
    return Sketch("m", 1.0, (Run((start_m, end_m), ("1",), "GAS"),), symbols, **more)


def random_building(seed, storeys=1, branches=8):
    """On each storey a main with crowded branches, among texts, and all turned by some angle."""
    rng = random.Random(seed)
    paths, ends = [((-3.0, 0.0, 0.0), (0.0, 0.0, 0.0))], []
    stations = [0.0]
    for _ in range(branches):
        stations.append(stations[-1] + rng.choice([0.5, 0.7, 1.2, 3.0]))
    for z_m in (3.0 * storey for storey in range(storeys)):
        paths += [((0.0, 0.0, z_m - 3), (0.0, 0.0, z_m))] if z_m else []
        paths += [((a, 0.0, z_m), (b, 0.0, z_m)) for a, b in pairwise(stations)]
        for x in stations[1:]:
            ends.append((x, rng.choice([-1, 1]) * rng.uniform(0.5, 3), z_m))
            paths.append(((x, 0.0, z_m), ends[-1]))
    turn = complex(*rng.choice([(1, 0), (0, 1), (-0.6, 0.8), (-0.96, -0.28)]))

    def turned(point):
        moved = complex(*point[:2]) * turn
        return moved.real, moved.imag, point[2]

    runs = [Run(tuple(map(turned, path)), (f"P{n}",), "GAS") for n, path in enumerate(paths)]
    symbols = [supply(turned(paths[0][0])), *(boiler(turned(e), f"B{n}", 3.0) for n, e in enumerate(ends))]
    places = (turned((rng.uniform(0, stations[-1]), rng.uniform(-3, 3), 0)) for _ in range(branches))
    notes = [note(x, y, f"T{n}") for n, (x, y, _) in enumerate(places)]
    return Sketch("m", 1.0, tuple(runs), tuple(symbols), tuple(notes))


def with_sheets(**sheets):
    return Settings(sheets=replace(Settings().sheets, **sheets))


def ink(text):
    x, y = text.at
    box = shapely.box(x, y - 0.25 * text.height, x + text_width(text.text) * text.height, y + text.height)
    return affinity.rotate(box, text.angle_deg, origin=text.at)


def clashes(annotation, sketch):
    """Pairs that show together: all the layers that are on, and each layer that is off by itself."""
    texts = [text for label in annotation.labels for text in label.texts]
    shown = [text.pen.layer if text.pen.layer in annotation.hidden_layers else "" for text in texts]
    inks = [ink(text) for text in texts]
    pairs = shapely.STRtree(inks).query(inks, "intersects").T
    found = [(texts[a].text, texts[b].text) for a, b in pairs if a < b and shown[a] == shown[b]]
    drawn = [("pipe", shapely.LineString([p[:2] for p in run.points_m])) for run in sketch.runs]
    drawn += [(note.text, shapely.MultiPoint(note.outline_m).convex_hull) for note in sketch.notes]
    drawn += [(s.names, shapely.MultiPoint(s.outline_m).convex_hull) for s in sketch.symbols]
    pairs = shapely.STRtree([shape for _, shape in drawn]).query(inks, "intersects").T
    return found + [(texts[a].text, drawn[b][0]) for a, b in pairs]


def size_labels(annotation):
    return [label for label in annotation.labels if label.section is not None]
