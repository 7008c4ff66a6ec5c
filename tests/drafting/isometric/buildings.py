"""Seeded random buildings, and a builder for networks with a shape."""

import math
import random
from dataclasses import replace
from itertools import pairwise

from gasbim.model.building import Storey
from gasbim.model.geometry import path_length
from gasbim.model.network import Network, Node, Section
from gasbim.model.parts import JUNCTION, ApplianceType, Kind, Part

STOREY_M = 2.8
VALVE, METER = Part(Kind.VALVE), Part(Kind.METER)
SUPPLY = Part(Kind.SUPPLY, pressure_mbar=22.0)
LEVEL_AXES = ((1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0))


def appliance(power_kw=10.0, type=ApplianceType.COOKER):
    return Part(Kind.APPLIANCE, type=type, power_kw=power_kw)


class Builder:
    def __init__(self, source=SUPPLY, name="A"):
        self.nodes = {name: Node(name, source, (0.0, 0.0, 0.0))}
        self.sections = []

    def run(self, start, *steps, part=JUNCTION, name=None, **keys):
        """A section from a node, by steps in metres. To a name that exists, it closes a ring."""
        path = [self.nodes[start].at_m]
        for step in steps:
            path.append(tuple(a + b for a, b in zip(path[-1], step, strict=True)))
        name = name or f"N{len(self.nodes)}"
        self.nodes.setdefault(name, Node(name, part, path[-1]))
        rise_m = path[-1][2] - path[0][2]
        self.sections.append(Section(start, name, path_length(path), rise_m, path_m=tuple(path), **keys))
        return name

    def network(self, storeys=0):
        levels = tuple(Storey(f"P{n}", n * STOREY_M) for n in range(storeys))
        return Network(self.nodes, tuple(self.sections), (next(iter(self.nodes)),), levels)


def undrawn(network):
    """As a project file would list it."""
    nodes = {name: replace(node, at_m=None) for name, node in network.nodes.items()}
    return replace(network, nodes=nodes, sections=tuple(replace(s, path_m=()) for s in network.sections))


def _times(direction, length_m):
    return tuple(part * length_m for part in direction)


def _turned(direction, side):
    return -direction[1] * side, direction[0] * side, 0


def add_flat(builder, start, heading, seed):
    """A meter, and a winding run with a valve and an appliance on each of its branches."""
    chance = random.Random(seed)
    at = builder.run(builder.run(start, _times(heading, 0.3), part=VALVE), _times(heading, 0.2), part=METER)
    for left in reversed(range(chance.randint(1, 4))):
        steps = [_times(heading, chance.uniform(0.3, 6))]
        for _ in range(chance.randint(0, 2)):
            aside = _turned(heading, chance.choice((1, -1)))
            if chance.random() < 0.15:
                skewed = tuple(a * 0.8 + b * 0.6 for a, b in zip(aside, heading, strict=True))
                steps.append(_times(skewed, chance.uniform(1, 3)))
            heading = aside
            steps.append(_times(heading, chance.uniform(0.2, 5)))
        if left:
            at, steps = builder.run(at, *steps), []
            if chance.random() < 0.6:
                steps = [_times(_turned(heading, chance.choice((1, -1))), chance.uniform(0.2, 3))]
        valve = builder.run(at, *steps, (0, 0, -chance.uniform(0.3, 1.2)), part=VALVE)
        load = appliance(round(chance.uniform(3, 25), 1), chance.choice(list(ApplianceType)))
        builder.run(valve, (0, 0, -0.3), part=load)


def building(seed, storeys=None, kinds=3):
    """A riser with one or two flats on each storey, of so many kinds."""
    chance = random.Random(seed)
    storeys = storeys or chance.randint(1, 4)
    builder = Builder(Part(Kind.SUPPLY, pressure_mbar=1000.0))
    at = builder.run("A", (chance.uniform(1, 30), 0, 0), (0, 0, 0.8), part=VALVE)
    at = builder.run(at, (0, 0, 0.2), part=Part(Kind.REGULATOR, outlet_mbar=22.0))
    steps = [(0, 0, 0.4), (0, chance.uniform(1, 8), 0), (0, 0, 0.8)]
    headings = chance.sample(LEVEL_AXES, chance.randint(1, 2))
    for _ in range(storeys):
        at, steps = builder.run(at, *steps), [(0, 0, STOREY_M)]
        for heading in headings:
            add_flat(builder, at, heading, f"{seed} {chance.randrange(kinds)}")
    return builder.network(storeys)


def arc(radius_m, count=8):
    """The steps of a level quarter circle that starts along +X and ends along +Y."""
    angles = [math.pi / 2 * n / count for n in range(count + 1)]
    points = [(radius_m * math.sin(a), radius_m * (1 - math.cos(a))) for a in angles]
    return [(b[0] - a[0], b[1] - a[1], 0) for a, b in pairwise(points)]


def tangle(seed, count=25):
    """No sane building: any direction, specks and long runs, curves, joints of no length, and rings."""
    chance, builder = random.Random(seed), Builder()
    open_ends = ["A"]
    for _ in range(count):
        start = chance.choice(open_ends[-6:])
        steps = [_any_step(chance) for _ in range(chance.choice((0, 1, 1, 1, 2, 3)))]
        if chance.random() < 0.08:
            steps += arc(chance.uniform(0.2, 4))
        open_ends.append(builder.run(start, *steps, part=chance.choice((JUNCTION, JUNCTION, VALVE))))
    for _ in range(seed % 3):
        start, end = chance.sample(open_ends[1:], 2)
        gap = [b - a for a, b in zip(builder.nodes[start].at_m, builder.nodes[end].at_m, strict=True)]
        if any(gap) and not any({s.start, s.end} == {start, end} for s in builder.sections):
            builder.run(start, (gap[0], 0, 0), (0, gap[1], 0), (0, 0, gap[2]), name=end)
    for name in [name for name in open_ends if all(s.start != name for s in builder.sections)] or open_ends[
        -1:
    ]:
        builder.run(name, (0, 0, -0.5), part=appliance(2.0))
    return builder.network()


def _any_step(chance):
    length_m = chance.choice((0.01, 0.1, 1, 1, 3, 20)) * chance.uniform(0.5, 1.5)
    if chance.random() < 0.15:
        return _times([chance.choice((-1, 0, 1, chance.random())) for _ in range(3)], length_m)
    return _times(chance.choice((*LEVEL_AXES, (0, 0, 1), (0, 0, -1))), length_m)
