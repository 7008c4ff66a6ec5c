"""Which dwellings count as identical, for the sheets and the report that give each kind once."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")

# Copies of one flat on a real drawing differ by millimetres. Rounding would part 0.704 m from 0.706 m.
TOLERANCE_M = 0.005


def kinds(things: Iterable[tuple[T, Hashable, Sequence[float]]]) -> list[list[T]]:
    """Each thing comes with what must be equal, and with lengths in metres.

    It joins the first kind whose first member has each of those lengths to within the tolerance.
    """
    found: list[list[T]] = []
    numbers: dict[Hashable, int] = {}
    firsts: defaultdict[tuple[int, int], list[tuple[Sequence[float], list[T]]]] = defaultdict(list)
    for thing, looks, lengths_m in things:
        number = numbers.setdefault((looks, len(lengths_m)), len(numbers))
        # Things that are alike have sums in the same band or the next, so few are compared.
        band = math.floor(sum(lengths_m) / (TOLERANCE_M * (len(lengths_m) + 1)))
        near = (first for step in (0, -1, 1) for first in firsts.get((number, band + step), ()))
        kind = next((kind for others_m, kind in near if _agree(lengths_m, others_m)), None)
        if kind is None:
            found.append(kind := [])
            firsts[number, band].append((lengths_m, kind))
        kind.append(thing)
    return found


def _agree(first_m: Sequence[float], second_m: Sequence[float]) -> bool:
    return all(abs(a - b) <= TOLERANCE_M for a, b in zip(first_m, second_m, strict=True))
