"""Lines, bodies and joints, as runs that meet at equal vertices."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from gasbim.formats.ifc.read.centres import centre
from gasbim.formats.ifc.read.joints import EXACT_M, Joint
from gasbim.formats.ifc.read.members import Body, Line, Member, Mouth
from gasbim.model.geometry import Path, Point


class Wiring:
    """Points that are one but for rounding are merged, so that no stray leg is counted as an elbow."""

    def __init__(self) -> None:
        self._same: dict[Point, Point] = {}
        self._taps: dict[Line, list[Mouth]] = defaultdict(list)
        self._corners: dict[Point, Point] = {}
        self._legs: list[tuple[Point, Point, Member]] = []

    def add_joint(self, joint: Joint) -> None:
        a, b, _, corner_m = joint
        for mouth in (a, b):
            if isinstance(mouth.member, Line) and mouth.is_tap:
                self._taps[mouth.member].append(mouth)
            if corner_m:  # a missing tee is found once for each pair of its pipes
                self._link(self._corners.setdefault(mouth.at_m, corner_m), corner_m, mouth.member)
        # A gap belongs to the fitting beside it, if there is one.
        owner = b.member if isinstance(b.member, Body) and not b.member.is_terminal else a.member
        if corner_m:
            self._link(a.at_m, corner_m, a.member)
            self._link(b.at_m, corner_m, b.member)
        else:
            self._link(a.at_m, b.at_m, owner)

    def add_body(self, body: Body, arms: Sequence[tuple[Mouth, Mouth]]) -> Point:
        """Returns its centre."""
        centre_m = centre(body, arms)
        for own, _ in arms:
            self._link(own.at_m, centre_m, body)
        return centre_m

    def vertex(self, at_m: Point) -> Point:
        same = self._same
        while (known := same.get(at_m)) is not None:
            same[at_m] = at_m = same.get(known, known)
        return at_m

    def paths(self, lines: Iterable[Line]) -> Iterator[tuple[Line, Path]]:
        """Call it before `legs` and `vertex`: taps that fall together are merged here."""
        for line, points in [(line, self._tapped(line)) for line in lines]:
            path_m = _without_repeats(map(self.vertex, points))
            if len(path_m) > 1:
                yield line, path_m

    def legs(self) -> Iterator[tuple[Member, Path]]:
        seen = set()
        for start_m, end_m, owner in self._legs:
            path_m = self.vertex(start_m), self.vertex(end_m)
            if path_m[0] != path_m[1] and (key := frozenset(path_m)) not in seen:
                seen.add(key)
                yield owner, path_m

    def _link(self, start_m: Point, end_m: Point, owner: Member) -> None:
        if start_m == end_m:
            return
        if math.dist(start_m, end_m) > EXACT_M:
            self._legs.append((start_m, end_m, owner))
        elif (kept := self.vertex(start_m)) != (merged := self.vertex(end_m)):
            self._same[merged] = kept

    def _tapped(self, line: Line) -> Sequence[Point]:
        points = line.axis.points_m
        if line not in self._taps:
            return points
        on_leg = defaultdict(list)
        for tap in self._taps[line]:
            on_leg[tap.key].append(tap.at_m)
        tapped = [points[0]]
        for leg, (start_m, end_m) in enumerate(pairwise(points)):
            if leg in on_leg:
                ordered = [start_m, *sorted(on_leg[leg], key=lambda at_m: math.dist(start_m, at_m)), end_m]
                for a, b in pairwise(ordered):
                    if math.dist(a, b) <= EXACT_M:
                        self._link(a, b, line)
                tapped += ordered[1:-1]
            tapped.append(end_m)
        return tapped


def _without_repeats(points: Iterable[Point]) -> Path:
    kept: list[Point] = []
    for at_m in points:
        if not kept or at_m != kept[-1]:
            kept.append(at_m)
    return tuple(kept)
