"""A branch drawn on the wrong layer: left out unsaid, its appliance would pass for the architect's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from gasbim.formats.dxf.read.layers import is_other_service
from gasbim.formats.dxf.read.outlines import Vicinity
from gasbim.formats.dxf.read.placing import Stroke
from gasbim.model.findings import Finding, warning
from gasbim.model.language import say
from gasbim.model.parts import LOADS
from gasbim.model.sketch import Run, Symbol
from gasbim.vocabulary import Vocabulary

_JOINT_M = 0.02
_LONGEST_BRANCH_M = 10.0
_MOST_LINES = 30  # in one branch
_REACH_M = 0.1  # from a symbol's outline


def stray_branches(
    others: Sequence[Stroke],
    runs: Sequence[Run],
    symbols: Sequence[Symbol],
    vocabulary: Vocabulary,
    metres_per_unit: float,
) -> Iterator[Finding]:
    loads = [symbol for symbol in symbols if vocabulary.read(symbol.names[0]).part.kind in LOADS]
    if not (loads and runs):
        return
    pipes = shapely.STRtree([shapely.LineString(run.points_m) for run in runs])
    shapes = np.array([shapely.MultiPoint([load.at_m[:2], *load.outline_m]).convex_hull for load in loads])
    unfed = np.setdiff1d(range(len(loads)), pipes.query(shapes, "dwithin", _REACH_M)[0])
    if not len(unfed):
        return
    in_units = shapely.transform(shapes[unfed], lambda points: points / metres_per_unit)
    around, by_layer = Vicinity(in_units, _LONGEST_BRANCH_M / metres_per_unit), defaultdict(list)
    for stroke in others:
        by_layer[stroke.pen.layer].append(stroke)
    for layer, strokes in by_layer.items():
        if not is_other_service(layer, vocabulary):
            ends = np.array([end for stroke in strokes for end in stroke.open_ends(around)]).reshape(-1, 2)
            for index in sorted(_reached(ends * metres_per_unit, pipes, shapes[unfed])):
                yield _on_other_layer(layer, loads[unfed[index]])


def _reached(ends_m: np.ndarray, pipes: shapely.STRtree, loads: np.ndarray) -> set[int]:
    """The loads that a chain of these lines joins to a pipe. Line n has ends 2n, 2n + 1."""
    ends = shapely.points(ends_m)
    tree = shapely.STRtree(ends)

    def meeting(end: int) -> list[int]:
        return list(tree.query(ends[end], "dwithin", _JOINT_M).tolist())

    def leads_to_pipe(stop: int) -> bool:
        chain = [stop ^ 1]
        for end in chain:
            met = meeting(end)
            if len(met) == 1 and len(pipes.query(ends[end], "dwithin", _JOINT_M)):
                return True
            if len(chain) < _MOST_LINES:
                chain += [other ^ 1 for other in met if other != end and other ^ 1 not in chain]
        return False

    stops = zip(*tree.query(loads, "dwithin", _REACH_M).tolist(), strict=True)
    return {load for load, end in stops if len(meeting(end)) == 1 and leads_to_pipe(end)}


def _on_other_layer(layer: str, load: Symbol) -> Finding:
    message = say(
        "A line on layer {layer} leads from a pipe to {name}, and was not taken as a pipe. "
        "If it is one, move it to the pipe layer, or name both layers with --layer.",
        "Una línea de la capa {layer} va de una tubería a {name} y no se ha tomado como tubería. "
        "Si lo es, pásela a la capa de tuberías o indique ambas capas con --layer.",
        layer=layer,
        name=load.names[0],
    )
    return warning("other-layer", message, load.at_m, load.refs)
