"""Stretches made of fittings alone, as between two tees that touch. They have no pipe to give their size."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from gasbim.model.geometry import Point
from gasbim.model.parts import DrawnPipe
from gasbim.model.sketch import Run


def with_sized_links(runs: Sequence[Run], stops_m: Collection[Point]) -> list[Run]:
    """Each takes the widest pipe that reaches its fittings. `stops_m`: where devices end a stretch."""
    legs = [index for index, run in enumerate(runs) if run.in_fitting]
    sized = list(runs)
    if all(runs[index].pipe for index in legs):
        return sized
    at: dict[Point, list[int]] = defaultdict(list)
    for index in legs:
        for end_m in runs[index].points_m:
            at[end_m].append(index)
    widest: dict[int, DrawnPipe | None] = {}
    for cluster in _groups(legs, runs, at, lambda _: True):
        pipes = filter(None, (runs[index].pipe for index in cluster))
        widest |= dict.fromkeys(cluster, max(pipes, key=_width_mm, default=None))
    for stretch in _groups(legs, runs, at, lambda at_m: len(at[at_m]) == 2 and at_m not in stops_m):
        if not any(runs[index].pipe for index in stretch):
            for index in stretch:
                sized[index] = replace(runs[index], pipe=widest[index])
    return sized


def _groups(
    legs: Iterable[int], runs: Sequence[Run], at: Mapping[Point, list[int]], passes: Callable[[Point], bool]
) -> Iterator[list[int]]:
    seen: set[int] = set()
    for first in legs:
        if first not in seen:
            seen.add(first)
            group = [first]
            for index in group:
                for end_m in filter(passes, runs[index].points_m):
                    new = [other for other in at[end_m] if other not in seen]
                    seen.update(new)
                    group += new
            yield group


def _width_mm(pipe: DrawnPipe) -> float:
    return pipe.outside_mm or pipe.diameter_mm or pipe.nominal_mm or pipe.bore_mm or 25.4 * (pipe.inches or 0)
