"""Walking a network in the direction of flow."""

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Generic, TypeVar

N = TypeVar("N", bound=Hashable)


class Links(Generic[N]):
    """Links between pairs of nodes, each known by its place in the list."""

    def __init__(self, ends: Sequence[tuple[N, N]]) -> None:
        self.ends = ends
        self.at: dict[N, list[int]] = defaultdict(list)
        for index, (a, b) in enumerate(ends):
            self.at[a].append(index)
            self.at[b].append(index)

    def beyond(self, index: int, node: N) -> N:
        a, b = self.ends[index]
        return b if node == a else a

    def pieces(self) -> list[list[N]]:
        seen: set[N] = set()
        pieces = []
        for first in self.at:
            if first not in seen:
                seen.add(first)
                piece = [first]
                for node in piece:
                    fresh = dict.fromkeys(self.beyond(index, node) for index in self.at[node])
                    piece.extend(other for other in fresh if other not in seen)
                    seen.update(fresh)
                pieces.append(piece)
        return pieces

    def ranks(self, sources: Iterable[N], lengths_m: Sequence[float]) -> dict[N, int]:
        """Each node's place when they are sorted by their distance from a source, along the links."""
        queue = [(0.0, order, source) for order, source in enumerate(sources)]
        pushed = len(queue)
        ranks: dict[N, int] = {}
        while queue:
            distance_m, _, node = heapq.heappop(queue)
            if node not in ranks:
                ranks[node] = len(ranks)
                for index in self.at[node]:
                    pushed += 1
                    heapq.heappush(queue, (distance_m + lengths_m[index], pushed, self.beyond(index, node)))
        return ranks

    def downstream(self, sources: Sequence[N], lengths_m: Sequence[float]) -> Iterator[tuple[int, N, N]]:
        """Each link, from its end nearer the source, depth first in the order of `at`."""
        ranks = self.ranks(sources, lengths_m)
        reached: set[N] = set()
        stack: list[tuple[int | None, N, N]] = [(None, source, source) for source in reversed(sources)]
        while stack:
            index, start, node = stack.pop()
            if index is not None:
                yield index, start, node
            if node not in reached:
                reached.add(node)
                onward = ((i, node, self.beyond(i, node)) for i in reversed(self.at[node]))
                stack.extend(step for step in onward if ranks[step[2]] > ranks[node])
