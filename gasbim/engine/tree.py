"""A network as rows of arrays, sorted by depth so that numpy can work on a whole level at once.

A row is a section together with the node at its far end; each source is a row with no section. A ring is
opened at one section, its *chord*, whose row is a leaf that stands for a node already reached another way.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from gasbim.engine.formulas import Flags, Floats, Ints
from gasbim.engine.places import at_node, called
from gasbim.model.findings import Severity, UnusableError, some
from gasbim.model.language import say
from gasbim.model.network import Network, Node, Section
from gasbim.model.parts import LOADS, Kind

A = TypeVar("A", bound=NDArray[Any])
NO_ROW = -1
_KIND_NUMBERS = {kind: number for number, kind in enumerate(Kind)}


@dataclass(frozen=True)
class Tree:
    nodes: Sequence[Node]  # a plain joint where the row only comes back to a node
    sections: Sequence[Section | None]  # pointing away from the parent
    place: Ints  # of its section in the network
    parent: Ints  # a source is its own
    levels: Sequence[slice]  # below the sources, from the top down
    twin: Ints  # for a chord, the row of the node that it ends at
    ring_inlet: Ints  # for a section of a ring, the row of the node that feeds that ring

    def __len__(self) -> int:
        return len(self.nodes)

    @property
    def rows(self) -> Ints:
        return np.arange(len(self))

    @property
    def is_source(self) -> Flags:
        return np.equal(self.place, NO_ROW)

    @property
    def in_ring(self) -> Flags:
        return np.not_equal(self.ring_inlet, NO_ROW)

    @cached_property
    def _kinds(self) -> Ints:
        return np.array([_KIND_NUMBERS[node.kind] for node in self.nodes])

    def of_kind(self, *kinds: Kind) -> Flags:
        return np.isin(self._kinds, [_KIND_NUMBERS[kind] for kind in kinds])

    @cached_property
    def length_m(self) -> Floats:
        return np.array([section.length_m if section else 0.0 for section in self.sections])

    def section(self, row: int) -> Section:
        section = self.sections[row]
        assert section is not None
        return section

    def gather(self, ufunc: np.ufunc, values: A, into: Ints | None = None) -> A:
        """Each value combined with all beyond it. `into` replaces the parents; NO_ROW passes nothing."""
        into = self.parent if into is None else into
        spare = np.concatenate([values, values[:1]])  # what is passed to NO_ROW lands on the last place
        for level in reversed(self.levels):
            ufunc.at(spare, into[level], spare[level].copy())
        return spare[:-1]  # type: ignore[return-value]

    def along(self, values: A, origin: Ints | None = None) -> A:
        """Each value plus all those before it. `origin` replaces the parents; NO_ROW starts afresh."""
        origin = self.parent if origin is None else origin
        spare = np.concatenate([values, np.zeros(1, values.dtype)])
        for level in self.levels:
            spare[level] += spare[origin[level]]
        return spare[:-1]  # type: ignore[return-value]

    def nearest(self, marked: Flags) -> Ints:
        """The marked row at or before each row; its source where there is none."""
        found = np.where(marked, self.rows, self.parent)
        while not np.array_equal(further := found[found], found):
            found = further
        return found

    def path(self, row: int) -> Iterator[int]:
        """From that row back to its source, which is left out."""
        while self.parent[row] != row:
            yield row
            row = int(self.parent[row])


class _Step(NamedTuple):
    depth: int
    node: Node
    section: Section | None
    place: int
    parent: int
    twin: int


def grow(network: Network) -> Tree:
    steps = _shortest_paths(network)
    order = np.argsort([step.depth for step in steps], kind="stable")
    row_of = np.append(np.argsort(order), NO_ROW)
    depths, nodes, sections, places, parents, twins = zip(*(steps[i] for i in order.tolist()), strict=True)
    edges = np.searchsorted(depths, np.arange(1, depths[-1] + 2)).tolist()
    parent, twin = row_of[list(parents)], row_of[list(twins)]
    levels = [slice(a, b) for a, b in pairwise(edges)]
    tree = Tree(nodes, sections, np.array(places), parent, levels, twin, _ring_inlets(parent, twin))
    _refuse_devices_in_rings(tree)
    return tree


def _shortest_paths(network: Network) -> list[_Step]:
    """Dijkstra's walk. It passes a closed valve last of all, and so only into pipe that no gas reaches."""
    links: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for place, section in enumerate(network.sections):
        links[section.start].append((place, section.end))
        links[section.end].append((place, section.start))
    steps: list[_Step] = []
    reached: dict[str, int] = {}
    taken: set[int] = set()
    shut_off: dict[str, list[str]] = defaultdict(list)
    # The closed valve that was passed, the distance, and names, so that the input's order settles no tie.
    queue = sorted(("", 0.0, name, "", NO_ROW) for name in network.sources)
    while queue:
        valve, distance_m, name, before, place = heapq.heappop(queue)
        if place in taken:
            continue
        node = network.nodes[name]
        if place == NO_ROW:
            steps.append(_Step(0, node, None, place, len(steps), NO_ROW))
        else:
            taken.add(place)
            section, parent = network.sections[place], reached[before]
            section = section if section.start == before else section.turned()
            twin = NO_ROW if node.part.closed else reached.get(name, NO_ROW)
            end = Node(name, drawn_at_m=node.drawn_at_m) if name in reached else node
            steps.append(_Step(steps[parent].depth + 1, end, section, place, parent, twin))
        if name not in reached:
            reached[name] = len(steps) - 1
            if valve and node.kind in LOADS:
                shut_off[valve].append(name)
            valve = valve or (name if node.part.closed else "")
            for link, other in links[name]:
                if link not in taken:
                    onward_m = distance_m + network.sections[link].length_m
                    heapq.heappush(queue, (valve, onward_m, other, name, link))
    _refuse_shut_off(network, shut_off)
    return steps


def _refuse_shut_off(network: Network, loads_by_valve: dict[str, list[str]]) -> None:
    faults = [
        at_node(
            "disconnected",
            Severity.ERROR,
            network.nodes[valve],
            say(
                "Valve {valve} is closed, so no gas reaches {loads}. Open it, or remove those loads.",
                "La llave {valve} está cerrada y el gas no llega a {loads}. Ábrala o quite esos consumos.",
                valve=valve,
                loads=some(loads),
            ),
        )
        for valve, loads in loads_by_valve.items()
    ]
    if faults:
        raise UnusableError(*faults)


def _ring_inlets(parent: Ints, twin: Ints) -> Ints:
    """Each chord merges the two paths that it closes into the row where they part."""
    top = list(range(len(parent)))

    def find(row: int) -> int:
        while top[row] != row:
            top[row] = top[top[row]]
            row = top[row]
        return row

    for chord in np.flatnonzero(twin != NO_ROW).tolist():
        a, b = chord, find(int(twin[chord]))
        while a != b:
            a, b = max(a, b), min(a, b)
            top[a] = find(int(parent[a]))
            a = top[a]
    return np.array([NO_ROW if top[row] == row else find(row) for row in range(len(top))])


def _refuse_devices_in_rings(tree: Tree) -> None:
    faults = [
        at_node(
            "device-in-ring",
            Severity.ERROR,
            tree.nodes[row],
            say(
                "The {node} stands in a ring, so gas can go round it. Remove the pipe that bypasses it, "
                "or mark a valve on that pipe as closed.",
                "{node} está dentro de un anillo y el gas puede rodearlo. Quite la tubería que lo puentea "
                "o marque como cerrada una llave de esa tubería.",
                node=called(tree.nodes[row]),
            ),
        )
        for row in np.flatnonzero(tree.in_ring).tolist()
        if tree.nodes[row].kind in (Kind.METER, Kind.REGULATOR)
    ]
    if faults:
        raise UnusableError(*faults)
