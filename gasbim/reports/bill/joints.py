"""The fittings and valves to buy.

The engine counts a tee once for each way through it, and a reducer at each change of size, because each costs
pressure. A fitter buys one tee of three sizes, so tees and reducers are counted again here, node by node.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from gasbim.model.articles import Article, Good
from gasbim.model.design import Design, Pipe, SizedSection
from gasbim.model.network import Node
from gasbim.model.parts import LOADS, VALVES, WITH_UNIONS, Fitting, Kind

_IN_LINE = (Fitting.ELBOW_90, Fitting.ELBOW_45, Fitting.BEND, *VALVES)

_Port = tuple[SizedSection, Pipe]


def count_joints(design: Design) -> Counter[Article]:
    arriving: dict[str, list[_Port]] = defaultdict(list)
    leaving: dict[str, list[_Port]] = defaultdict(list)
    counted: Counter[Article] = Counter()
    for sized, pipe in _with_pipes(design):
        arriving[sized.section.end].append((sized, pipe))
        leaving[sized.section.start].append((sized, pipe))
        for fitting in _IN_LINE:
            counted[Article(Good(fitting.value), (pipe,))] += sized.fittings.get(fitting, 0)
    for name, node in design.network.nodes.items():
        counted.update(_at_node(node, arriving[name], leaving[name]))
    return +counted


def _with_pipes(design: Design) -> Iterator[_Port]:
    """A joint of length 0 has no pipe: it takes that of the pipe before it, or else of the one after."""
    nodes = design.network.nodes
    before: dict[str, Pipe] = {}
    after: dict[str, Pipe] = {}
    for sized in design.sections:
        if pipe := sized.pipe or before.get(sized.section.start):
            before.setdefault(sized.section.end, pipe)
    for sized in reversed(design.sections):
        if pipe := sized.pipe or after.get(sized.section.end):
            start = sized.section.start
            after[start] = max(pipe, after.get(start, pipe), key=_girth)
    taken: dict[str, Pipe] = {}
    for sized in design.sections:
        start, end = sized.section.start, sized.section.end
        carried_on = None if nodes[start].kind in WITH_UNIONS else taken.get(start)
        if pipe := sized.pipe or carried_on or after.get(end) or before.get(start):
            taken.setdefault(end, pipe)
            yield sized, pipe


def _girth(pipe: Pipe) -> tuple[float, str]:
    return pipe.outside_mm, pipe.material


def _at_node(node: Node, arriving: Sequence[_Port], leaving: Sequence[_Port]) -> Iterator[Article]:
    if not arriving and not leaving:
        return
    inlets = sorted((pipe for _, pipe in arriving), key=_girth, reverse=True)
    outlets = [pipe for _, pipe in sorted(leaving, key=_straightest_last)]
    if node.kind in WITH_UNIONS or not inlets:
        joined = [*_joining(inlets[0], inlets[1:] + inlets[:1])] if inlets else []
        joined += _joining(max(outlets, key=_girth), outlets) if outlets else ()
    else:
        # An appliance in the middle of a run hangs from a tee; in a ring, so does a second feeder.
        stub = [min(inlets + outlets, key=_girth)] if node.kind in LOADS else []
        head_on = len(leaving) == 2 and all(_turns(sized) for sized, _ in leaving)
        joined = [*_joining(inlets[0], stub + inlets[1:] + outlets, head_on=head_on)]
    yield from joined
    yield from _listed_besides(leaving, {article.good for article in joined})
    yield from _device(node, arriving, (inlets or outlets)[0])


def _turns(sized: SizedSection) -> bool:
    return Fitting.TEE_BRANCH in sized.fittings and Fitting.TEE_THROUGH not in sized.fittings


def _straightest_last(port: _Port) -> tuple[bool, tuple[float, str]]:
    return not _turns(port[0]), _girth(port[1])


def _joining(inlet: Pipe, outlets: Sequence[Pipe], *, head_on: bool = False) -> Iterator[Article]:
    """One tee for each outlet but the last, which is the end of the run."""
    same = [pipe if pipe.material == inlet.material else inlet for pipe in outlets]
    for pipe in outlets:
        if pipe.material != inlet.material:
            yield Article(Good.TRANSITION, (inlet, pipe))
    if len(same) == 1 and same[0] != inlet:
        yield Article(Good.REDUCER, tuple(sorted((inlet, same[0]), key=_girth, reverse=True)))
    elif len(same) == 2 and head_on:
        yield _tee(same[0], inlet, same[1])
    elif len(same) > 1:
        yield from (_tee(inlet, branch, inlet) for branch in same[:-2])
        yield _tee(inlet, same[-2], same[-1])


def _tee(end: Pipe, branch: Pipe, other_end: Pipe) -> Article:
    smaller, larger = sorted((end, other_end), key=_girth)
    return Article(Good.TEE, (larger, branch, smaller))


def _listed_besides(leaving: Sequence[_Port], at_start: set[Good]) -> Iterator[Article]:
    """The tees and reducers that a project file lists on a section, beyond the one at its start."""
    for sized, pipe in leaving:
        if not sized.section.fittings_counted:
            listed = Counter(sized.section.fittings)
            tees = listed[Fitting.TEE_THROUGH] + listed[Fitting.TEE_BRANCH] - (Good.TEE in at_start)
            reducers = listed[Fitting.REDUCER] - bool(at_start)
            yield from [_tee(pipe, pipe, pipe)] * tees + [Article(Good.REDUCER, (pipe,))] * reducers


def _device(node: Node, arriving: Sequence[_Port], pipe: Pipe) -> Iterator[Article]:
    if node.kind is Kind.CAP:
        yield Article(Good.CAP, (pipe,))
    on_its_feeder = any(sized.fittings.get(valve) for sized, _ in arriving for valve in VALVES)
    if node.kind is Kind.VALVE and not on_its_feeder:
        yield Article(Good((node.part.fitting or Fitting.BALL_VALVE).value), (pipe,))
