"""The sizes that gasbim's own labels give, when an annotated drawing comes back."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gasbim.model.geometry import point_along
from gasbim.model.network import Section
from gasbim.model.parts import DrawnPipe
from gasbim.model.sketch import EarlierSize
from gasbim.topology.risers import Stacking
from gasbim.topology.space import nearby_points
from gasbim.vocabulary.storeys import span_in

_SAME_SECTION_M = 0.05


def with_earlier_sizes(
    sections: Sequence[Section], earlier: Sequence[EarlierSize], stacking: Stacking
) -> Sequence[Section]:
    if not earlier:
        return sections
    own = list(_own_labels(sections, earlier))
    # A label that names storeys says nothing of a plan that is no longer repeated.
    pipes = [None if pipe and span_in(pipe.text) is not None else pipe for pipe in own]
    for twins in _twins(sections, stacking):
        labels = [pipe for index in twins.values() if (pipe := own[index])]
        for number, index in twins.items():
            pipes[index] = _on_storey(number, labels)
    return [replace(s, drawn=pipe) if pipe else s for s, pipe in zip(sections, pipes, strict=True)]


def _own_labels(sections: Sequence[Section], earlier: Sequence[EarlierSize]) -> Iterator[DrawnPipe | None]:
    nearby = nearby_points(size.at_m for size in earlier)
    for section in sections:
        if section.length_m <= 0:
            yield None
            continue
        centre = point_along(section.path_m, 0.5)
        near = [earlier[index] for index in nearby.around(centre, _SAME_SECTION_M, _SAME_SECTION_M)]
        size = min(near, key=lambda size: math.dist(size.at_m, centre), default=None)
        yield size.pipe if size and math.dist(size.at_m, centre) <= _SAME_SECTION_M else None


def _twins(sections: Sequence[Section], stacking: Stacking) -> Iterator[dict[int, int]]:
    """The sections that one line of a repeated plan stands for, by their storey's number."""
    stacks = defaultdict(list)
    for index, section in enumerate(sections if stacking.repeated else ()):
        if drawn := section.drawn_points_m:
            stacks[drawn].append(index)
    for drawn, stack in stacks.items():
        title = stacking.plans.title_at(min(drawn))
        if title in stacking.repeated and len(title.numbers) == len(stack):
            stack.sort(key=lambda index: sections[index].path_m[-1][2])
            yield dict(zip(title.numbers, stack, strict=True))


def _on_storey(number: int, labels: Sequence[DrawnPipe]) -> DrawnPipe | None:
    """A label that names no storey holds for them all. Two that disagree give no size."""
    holding = [pipe for pipe in labels if (span := span_in(pipe.text)) is None or number in span]
    return holding[0] if len({replace(pipe, text="") for pipe in holding}) == 1 else None
