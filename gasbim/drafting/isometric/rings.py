"""Keeping rings closed while their legs are stretched, and routing the rings of a schematic."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, product

import numpy as np

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.bodies import joint_weights
from gasbim.drafting.isometric.capsules import Numbers, crossing, end_distance
from gasbim.drafting.isometric.posture import Posture
from gasbim.drafting.isometric.schematic import Link
from gasbim.drafting.isometric.skeleton import Joint, Skeleton
from gasbim.model.geometry import Point

_STEP_OUT_MM = (0.0, 16.0)
_BEND_COST_MM, _CROSSING_COST_MM, _CLASH_COST_MM = 25.0, 150.0, 400.0
_CLASH_MM = 4.0

_Route = list[tuple[Point, float]]  # each leg's direction and its length on paper


class Closure:
    def __init__(self, posture: Posture) -> None:
        weights, gaps = joint_weights(posture), []
        for k, leg in enumerate(posture.legs):
            if leg.closes_ring:
                gaps.append(weights[leg.start] - weights[leg.end])
                gaps[-1][k] += posture.headings[k]
        # Times the legs' lengths, it gives the gap in each ring.
        self._gaps = np.array([part for gap in gaps for part in (gap.real, gap.imag)])

    def closed(self, lengths_mm: Numbers, kept: Sequence[int] = ()) -> Numbers:
        """With legs lengthened, all but those that are `kept`, until every ring closes."""
        if not len(self._gaps) or np.abs(gaps := self._gaps @ lengths_mm).max() < 1e-6:
            return lengths_mm
        from scipy.optimize import nnls

        free = self._gaps.copy()
        free[:, list(kept)] = 0.0
        # The last row asks, faintly, for the least length that will do.
        added: Numbers = nnls(np.vstack([free, np.full(len(lengths_mm), 1e-4)]), np.append(-gaps, 0.0))[0]
        return lengths_mm + added


def route_links(skeleton: Skeleton, links: Sequence[Link]) -> None:
    """Along the axes, by the way that has the fewest bends and meets the fewest pipes."""
    if not links:
        return
    posture = Posture(skeleton, 0)
    places = posture.places(posture.wanted_mm())
    for link in links:
        section = skeleton.subject.sections[skeleton.piece.sections[link.position]]
        start, end = link.joints[section.start], link.joints[section.end]
        pipes = np.array([(places[leg.start], places[leg.end]) for leg in skeleton.legs]).T
        routes = _routes(_ports(skeleton, start), _ports(skeleton, end), places[end] - places[start])
        route = min(routes, key=lambda route: _cost_mm(_points(places[start], route), pipes))
        bends = [skeleton.add_joint(Joint(skeleton.joints[start].level_m)) for _ in route[1:]]
        places += _points(places[start], route)[1:-1]
        joints = [start, *bends, end]
        legs = [
            skeleton.add_pipe(link.position, joints[k], joints[k + 1], d) for k, (d, _) in enumerate(route)
        ]
        legs[-1].closes_ring = True
        skeleton.dress(link.position, legs[0], legs[max(range(len(route)), key=lambda k: route[k][1])])


def _ports(skeleton: Skeleton, joint: int) -> list[Point]:
    free = [axis for axis in axes.AXES if axis not in skeleton.leaving(joint)]
    return [axis for axis in free if axis in axes.LEVEL_AXES] or free or list(axes.LEVEL_AXES)


def _routes(exits: Sequence[Point], entries: Sequence[Point], gap: complex) -> Iterator[_Route]:
    """A step out of each end, and two legs between. One that leaves or arrives by a taken side is no use."""
    east, north = axes.project(axes.EAST, 0), axes.project(axes.NORTH, 0)
    found = False
    for out, back, out_mm, back_mm in product(exits, entries, _STEP_OUT_MM, _STEP_OUT_MM):
        left = gap - axes.project(out, 0) * out_mm + axes.project(back, 0) * back_mm
        x, y = (
            axes.cross(left, north) / axes.cross(east, north),
            axes.cross(east, left) / axes.cross(east, north),
        )
        across = [(axes.EAST if x > 0 else axes.WEST, abs(x)), (axes.NORTH if y > 0 else axes.SOUTH, abs(y))]
        for middle in (across, across[::-1]):
            route = _merged([(out, out_mm), *middle, (axes.opposite(back), back_mm)])
            if route and route[0][0] == out and route[-1][0] == axes.opposite(back):
                found = True
                yield route
    if not found:
        yield [(exits[0], abs(gap))]


def _merged(route: _Route) -> _Route:
    merged: _Route = []
    for direction, length_mm in route:
        if merged and merged[-1][0] == direction:
            merged[-1] = direction, merged[-1][1] + length_mm
        elif length_mm > 1e-6:
            merged.append((direction, length_mm))
    return merged


def _points(start: complex, route: _Route) -> list[complex]:
    return list(accumulate((axes.project(d, 0) * length_mm for d, length_mm in route), initial=start))


def _cost_mm(points: Sequence[complex], pipes: np.ndarray) -> float:
    a, b = np.array(points[:-1])[:, None], np.array(points[1:])[:, None]
    steps = (b - a).ravel()
    doubled_back = ((steps[1:] / steps[:-1]).real / np.abs(steps[1:] / steps[:-1]) < -0.99).sum()
    clashes = (end_distance(a, b, *pipes) < _CLASH_MM).sum() + 10 * doubled_back
    cost = _BEND_COST_MM * len(steps) + _CROSSING_COST_MM * crossing(a, b, *pipes).sum() + np.abs(steps).sum()
    return round(float(cost + _CLASH_COST_MM * clashes), 6)
