"""A random tree of pipes reads the same however it is exported."""

import math
import random

import numpy as np
import pytest

from tests.formats.ifc.read.modelling import FORMS, SCHEMAS, Graph, Model, codes

STEPS = [sign * axis for axis in np.eye(3, dtype=int) for sign in (1, -1)]
PITCH_M, SOCKET_M, VALVE_M, BOILER_M = 1.5, 0.03, 0.05, 0.2
PORTS = ("sound", "none", "unlinked", "unplaced", "at the origin", "past the pipe", "some")


def grow(chance):
    """Each cell of a grid with its parent. The root has one child."""
    parents = {(0, 0, 0): None, (1, 0, 0): (0, 0, 0)}
    for _ in range(14):
        cell = chance.choice(list(parents)[1:])
        parents.setdefault(tuple((cell + chance.choice(STEPS)).tolist()), cell)
    return parents


def build(model, parents, chance, ports, fittings):
    """Returns each boiler's distance from the open end, by its GlobalId."""
    bodies, depths, wanted_m, links = {}, {(0, 0, 0): 0}, {}, []
    for cell, parent in list(parents.items())[1:]:
        at_m, depths[cell] = np.multiply(cell, PITCH_M), depths[parent] + 1
        step = np.subtract(cell, parent)
        placed_m = chance.choice([at_m, (0, 0, 0), at_m - step * SOCKET_M])
        if cell not in parents.values():
            body = model.block("IfcBoiler", "Caldera 24 kW", at_m + step * BOILER_M, 2 * BOILER_M, placed_m)
            bodies[cell], wanted_m[body.GlobalId] = (body, 0.0), depths[cell] * PITCH_M
        elif fittings == "modelled":
            bodies[cell] = model.block("IfcPipeFitting", "Pieza", at_m, 2 * SOCKET_M, placed_m), SOCKET_M
        else:
            bodies[cell] = None, SOCKET_M if fittings == "left out" else 0.0
        (before, back_m), (after, short_m) = bodies.get(parent, (None, 0.0)), bodies[cell]
        start_m, end_m = at_m - step * (PITCH_M - back_m), at_m - step * short_m
        links += lay(model, chance, (before, start_m), (after, end_m), step)
        if before and after and ports == "past the pipe":
            model.link(before, after, tuple(start_m), tuple(end_m))
    for a, b, at_m in links:
        connect(model, a, b, tuple(at_m), chance.choice(PORTS) if ports == "some" else ports)
    return wanted_m


def lay(model, chance, first, last, step):
    """A pipe, at times cut by a valve, or by a valve and a meter that touch."""
    chain, at_m = [first], first[1] + step * 0.5
    devices = chance.choice([[], [], ["IfcValve"], ["IfcValve", "IfcFlowMeter"]])
    for end_m in [at_m, last[1]] if devices else [last[1]]:
        ends_m = (chain[-1][1], end_m)[:: chance.choice([1, -1])]
        chain.append((model.pipe(*ends_m, chance.choice(FORMS)), end_m))
        for ifc_class in devices if end_m is at_m else ():
            centre_m = chain[-1][1] + step * VALVE_M
            chain.append((model.block(ifc_class, None, centre_m, 2 * VALVE_M), centre_m + step * VALVE_M))
    following = [element for element, _ in (*chain[1:], last)]
    return [(a, b, at_m) for (a, at_m), b in zip(chain, following, strict=True) if a and b]


def connect(model, a, b, at_m, ports):
    if ports == "unlinked":
        model.port(a, at_m)
        model.port(b, at_m)
    elif ports in ("sound", "unplaced", "at the origin"):
        model.link(a, b, {"sound": at_m, "unplaced": None, "at the origin": (0, 0, 0)}[ports])


def check(seed, folder):
    chance = random.Random(seed)
    site_m = chance.choice([(0, 0, 0), (441_250.5, 4_474_900.25, 655.0)])
    model = Model(SCHEMAS[seed % 3], chance.choice([1, 0.001, 0.3048]), site_m, chance.uniform(0, math.tau))
    fittings = chance.choice(["modelled", "modelled", "left out", "none"])
    wanted_m = build(model, grow(chance), chance, PORTS[seed % len(PORTS)], fittings)
    sketch = model.read(folder)
    graph = Graph(sketch)
    assert (graph.pieces, graph.loops) == (1, 0)
    from_supply_m = graph.distances_m(min(graph.neighbours, key=lambda at_m: math.dist(at_m, site_m)))
    read_m = {s.refs[0]: from_supply_m[s.at_m] for s in sketch.symbols if s.part.power_kw == 24}
    assert read_m == pytest.approx(wanted_m, abs=0.003)
    assert all(len(graph.neighbours[s.at_m]) == 2 for s in sketch.symbols if not s.part.is_rated)
    assert ("gap-closed" in codes(sketch)) == (fittings == "left out")


@pytest.mark.parametrize("seed", range(63))
def test_each_boiler_is_as_far_from_the_supply_as_it_was_modelled(seed, tmp_path):
    check(seed, tmp_path)
