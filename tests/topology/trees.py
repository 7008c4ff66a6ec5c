"""Random installations, drawn sloppily, with what each truly is."""

import math
from dataclasses import dataclass, field

STEP_M = 1.5
NAMES = ("Caldera", "Encimera", "Calefón", "Horno", "Secadora", "Fogão", "Boiler")


@dataclass
class Tree:
    lines: list = field(default_factory=list)  # of points
    blocks: list = field(default_factory=list)  # name, point, power
    texts: list = field(default_factory=list)  # words, point
    reaches: dict = field(default_factory=dict)  # metres from the meter, by kW
    sections: int = 0


def grow(random, cells):
    """A tree on a square grid: each cell with the one that feeds it."""
    feeders = {(0, 0): None, (1, 0): (0, 0)}
    order = [(1, 0)]
    while len(feeders) < cells:
        x, y = order[-1] if random.random() < 0.6 else random.choice(order)
        dx, dy = random.choice([(1, 0), (0, 1), (-1, 0), (0, -1)])
        if (cell := (x + dx, y + dy)) not in feeders and sum(f == (x, y) for f in feeders.values()) < 3:
            feeders[cell] = (x, y)
            order.append(cell)
    return feeders


def straight_lines(random, feeders):
    """A line may go on through a tee, which then has no vertex."""
    arriving, lines = {}, []
    for cell, feeder in feeders.items():
        if feeder is not None:
            before = feeders[feeder]
            in_line = before and (2 * feeder[0] - before[0], 2 * feeder[1] - before[1]) == cell
            if in_line and random.random() < 0.7:
                arriving[cell] = arriving[feeder]
                arriving[cell][1] = cell
            else:
                lines.append([feeder, cell])
                arriving[cell] = lines[-1]
    return [[(x * STEP_M, y * STEP_M) for x, y in line] for line in lines]


def toward(a, b, metres, aside=0.0):
    ux, uy = ((q - p) / math.dist(a, b) for p, q in zip(a, b, strict=True))
    return a[0] + ux * metres - uy * aside, a[1] + uy * metres + ux * aside


def sloppy_tree(random, cells, slip_m):
    feeders, tree = grow(random, cells), Tree()
    fed = list(feeders.values())
    depth, signs = {(0, 0): 0}, {(0.0, 0.0)}
    tree.blocks.append(("CONTADOR", (0.0, 0.0), None))
    for cell, feeder in list(feeders.items())[1:]:
        depth[cell] = depth[feeder] + 1
        at = cell[0] * STEP_M, cell[1] * STEP_M
        tree.sections += fed.count(cell) != 1
        if cell not in fed:
            power = 5 + len(tree.reaches)
            tree.reaches[power] = depth[cell] * STEP_M
            if random.random() < 0.5:
                tree.blocks.append((random.choice(NAMES), at, f"{power} kW"))
                signs.add(at)
            else:
                tree.texts.append((f"{random.choice(NAMES)} {power} kW", at))
    for a, b in straight_lines(random, feeders):
        _draw(random, tree, a, b, signs, slip_m)
    return tree


def _draw(random, tree, a, b, signs, slip_m):
    def end(point, other):
        short_m = random.choice([0, 0.1]) if point in signs else 0
        slips = random.uniform(-slip_m, slip_m), random.uniform(-slip_m, slip_m) / 4
        return toward(point, other, short_m + slips[0], slips[1]) if random.random() < 0.7 else point

    start, stop = end(a, b), end(b, a)
    chance = random.random()
    if chance < 0.2:
        tree.blocks.append(("LLAVE_PASO", toward(start, stop, 0.7), None))
        tree.sections += 1
    if chance < 0.1:
        tree.lines += [[start, toward(start, stop, 0.6)], [toward(start, stop, 0.8), stop]]
        return
    tree.lines.append([start, stop])
    if 0.2 < chance < 0.3:
        tree.lines.append([stop, start])
    elif 0.3 < chance < 0.4:
        tree.lines.append([toward(start, stop, 0.3), toward(start, stop, 0.9)])
    elif 0.4 < chance < 0.5:
        tree.lines.append(
            [toward(start, stop, 0.6, 0.04), toward(start, stop, 0.7), toward(start, stop, 0.6, -0.04)]
        )


def placed(random, tree):
    """Turned, perhaps mirrored, moved to survey coordinates, and shuffled. Texts stay level."""
    turn, mirror = random.choice([0, random.uniform(0, math.tau)]), random.choice([1, -1])
    east, north = random.choice([(0, 0), (440_250, 4_474_300)])

    def move(point):
        x, y = point[0] * mirror, point[1]
        return east + x * math.cos(turn) - y * math.sin(turn), north + x * math.sin(turn) + y * math.cos(turn)

    lines = [[move(point) for point in line][:: random.choice([1, -1])] for line in tree.lines]
    blocks = [(name, move(at), power) for name, at, power in tree.blocks]
    texts = [(words, (move(at)[0] + 0.1, move(at)[1] + 0.1)) for words, at in tree.texts]
    for items in (lines, blocks, texts):
        random.shuffle(items)
    return Tree(lines, blocks, texts, tree.reaches, tree.sections)
