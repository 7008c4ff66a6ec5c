"""Which dwellings count as identical, for the sheets and the report that give each kind once."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")

# Copies of one flat on a real drawing differ by millimetres. Rounding would part 0.704 m from 0.706 m.
TOLERANCE_M = 0.01


@dataclass(slots=True)
class _Kind(Generic[T]):
    members: list[T]
    least_m: Sequence[float]
    most_m: Sequence[float]

    def admits(self, lengths_m: Sequence[float]) -> bool:
        bounds = zip(self.least_m, lengths_m, self.most_m, strict=True)
        return all(most - TOLERANCE_M < length < least + TOLERANCE_M for least, length, most in bounds)

    def add(self, thing: T, lengths_m: Sequence[float]) -> None:
        self.members.append(thing)
        self.least_m = list(map(min, self.least_m, lengths_m))
        self.most_m = list(map(max, self.most_m, lengths_m))


def kinds(things: Iterable[tuple[T, Hashable, Sequence[float]]]) -> list[list[T]]:
    """Each thing comes with what must be equal, and with lengths in metres.

    No two things of a kind differ by the tolerance in any of those lengths.
    """
    found: list[_Kind[T]] = []
    numbers: dict[Hashable, int] = {}
    bands: defaultdict[tuple[int, int], list[_Kind[T]]] = defaultdict(list)
    for thing, looks, lengths_m in things:
        number = numbers.setdefault((looks, len(lengths_m)), len(numbers))
        # Things that are alike have sums in the same band or the next, so few are compared.
        band = math.floor(sum(lengths_m) / (TOLERANCE_M * (len(lengths_m) + 1)))
        near = (kind for step in (0, -1, 1) for kind in bands.get((number, band + step), ()))
        if kind := next((kind for kind in near if kind.admits(lengths_m)), None):
            kind.add(thing, lengths_m)
        else:
            found.append(_Kind([thing], lengths_m, lengths_m))
            bands[number, band].append(found[-1])
    return [kind.members for kind in found]
