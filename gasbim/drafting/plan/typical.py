"""The labels of a plan that stands for several storeys, which all fall on the same lines."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from gasbim.drafting.plan.subjects import Subject
from gasbim.model.building import Storey
from gasbim.model.design import Design
from gasbim.model.language import Locale
from gasbim.vocabulary.storeys import span_words, title_and_number

_SAME_LEVEL_M = 0.25

Series = Sequence[tuple[float, int]]  # the level and number of each storey of one plan
Twins = Sequence[tuple[int, Subject]]  # with its storey's number


def shared_sizes(subjects: Iterable[Subject], design: Design) -> Iterator[Subject]:
    """One label where the storeys agree, and else one for each run of them, which it names."""
    stacks: defaultdict[Hashable, list[tuple[float, Subject]]] = defaultdict(list)
    for subject in subjects:
        assert subject.section is not None
        section = design.sections[subject.section].section
        z_m = section.path_m[-1][2] if section.path_m else 0.0
        stacks[section.drawn_points_m or subject.section].append((z_m, subject))
    series = _series(design.network.storeys)
    for stack in stacks.values():
        if twins := _numbered(stack, series):
            yield from _runs(twins, design.locale)
        else:
            yield from (subject for _, subject in stack)


def shared_nodes(subjects: Iterable[tuple[str, Subject]], design: Design) -> Iterator[tuple[str, Subject]]:
    """One label, with a line for each storey."""
    series = _series(design.network.storeys)
    stacks: defaultdict[Hashable, list[tuple[float, Subject]]] = defaultdict(list)
    names = {}
    for name, subject in subjects:
        node = design.network.nodes[name]
        key: Hashable = (subject.at_m, node.part, node.refs) if series else name
        stacks[key].append(((node.at_m or subject.at_m)[2], subject))
        names[key] = name
    for key, stack in stacks.items():
        if twins := _numbered(stack, series) or _by_level(stack, series):
            lines = (" ".join((span_words(n, n, design.locale), *each.lines)) for n, each in reversed(twins))
            yield names[key], replace(twins[0][1], lines=tuple(lines), ok=all(each.ok for _, each in twins))
        else:
            yield from ((names[key], subject) for _, subject in stack)


def _series(storeys: Sequence[Storey]) -> list[Series]:
    by_title = defaultdict(list)
    for storey in storeys:
        if named := title_and_number(storey.name):
            by_title[named[0]].append((storey.level_m, named[1]))
    return [series for series in by_title.values() if len(series) > 1]


def _numbered(stack: Sequence[tuple[float, Subject]], series: Sequence[Series]) -> Twins:
    """From the lowest up; or nothing, unless there is one on each storey of some plan."""
    rising = sorted(stack, key=lambda each: each[0])
    fitting = (each for each in series if len(each) == len(stack))
    own = min(fitting, key=lambda each: abs(each[0][0] - rising[0][0]), default=())
    return [(number, subject) for (_, number), (_, subject) in zip(own, rising, strict=False)]


def _by_level(stack: Sequence[tuple[float, Subject]], series: Sequence[Series]) -> Twins:
    """A riser has no tee on its last storey."""
    if len(stack) < 2:
        return ()
    storeys = sorted(storey for each in series for storey in each)
    twins = [(n, each) for level_m, n in storeys for z_m, each in stack if abs(z_m - level_m) < _SAME_LEVEL_M]
    return twins if len(twins) == len(stack) else ()


def _runs(twins: Twins, locale: Locale) -> Iterator[Subject]:
    for _, alike in groupby(twins, key=lambda twin: twin[1].lines):
        run = list(alike)
        first, subject = run[0]
        if len(run) < len(twins):
            words, lines = span_words(first, run[-1][0], locale), list(subject.lines)
            lines[subject.size_line or 0] = f"{words} {lines[subject.size_line or 0]}"
            subject = replace(subject, lines=tuple(lines), beside_size=f"{words} {subject.beside_size}")
        yield subject
