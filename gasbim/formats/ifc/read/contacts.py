"""Joints from geometry.

No one distance tells a joint from a near miss, so the evidence is taken in order, the surest first. What is
sure may close a ring. What is not may only join two pieces that would otherwise stay apart.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

from gasbim.formats.ifc.read.joints import EXACT_M, Joint, Joints, is_terminal
from gasbim.formats.ifc.read.members import Body, Line, Mouth
from gasbim.formats.ifc.read.nearby import Extent, around, overlapping
from gasbim.formats.ifc.read.vectors import crossing, foot, unit
from gasbim.model.geometry import Point, along, between, dot, minus

USUAL_SNAP_M = 0.02
_HOSE_M = 1.0  # an appliance's flexible connector is seldom modelled
_AHEAD_M = 0.15  # how far a pipe may stop short of a fitting that it points at
_FITTING_RADII = 8  # how far a pipe stops short of the centre of a fitting that was left out
_ACROSS = math.cos(math.radians(20))


class Contacts:
    def __init__(self, lines: Sequence[Line], bodies: Sequence[Body], joints: Joints, snap_m: float) -> None:
        self._lines, self._joints, self._snap_m = lines, joints, snap_m
        self._bodies = [body for body in bodies if body.ways or body.ports]
        self._objects = [body for body in bodies if not body.ways]

    def join_touching(self) -> None:
        self._mouth_to_mouth()
        self._end_to_body(EXACT_M, self._takers())
        self._body_to_body(EXACT_M)
        self._end_to_side(EXACT_M)
        self._body_on_line([body for body in self._short() if not body.is_terminal])
        self._terminal_at_joint()

    def join_near(self) -> None:
        """Each of these is reported."""
        self._end_to_body(self._snap_m, self._takers())
        self._body_to_body(self._snap_m)
        self._end_to_fitting_ahead()
        self._end_to_end()
        self._end_to_side(self._snap_m)

    def join_rest(self) -> list[Body]:
        """Returns the appliances that were put on a pipe only because it runs through them."""
        self._hoses()
        self._end_to_body(EXACT_M, self._objects)
        return self._body_on_line([body for body in self._short() if body.is_terminal])

    def _open_ends(self) -> list[Mouth]:
        return [end for line in self._lines if line.open for end in line.open_ends()]

    def _short(self) -> list[Body]:
        return [body for body in self._bodies if self._is_short(body) and body.bounds]

    def _is_short(self, body: Body) -> bool:
        """Of a pipe. A terminal's may all be water pipes, and another system's valve has its own."""
        if body.is_terminal:
            return body.ways > 0 and not self._joints.inlets(body)
        is_theirs = body.is_foreign and not self._joints.carries_gas(body)
        return len(body.arms) < max(body.ways, len(body.ports)) and not is_theirs

    def _takers(self) -> list[Body]:
        return [b for b in self._bodies if b.ways and (not b.is_terminal or b.open or self._is_short(b))]

    @cached_property
    def _legs(self) -> tuple[list[tuple[Line, int]], list[Extent]]:
        legs = [(line, index) for line in self._lines for index in range(len(line.axis.points_m) - 1)]
        return legs, [extent for line in self._lines for extent in line.leg_extents()]

    def _mouth_to_mouth(self) -> None:
        """Ends and ports at one point. Any number of pipes may meet there, but a port takes only one."""
        ports = [m for body in self._bodies if body.open for m in body.placed_ports() if m.key in body.open]
        mouths = ports + self._open_ends()
        others = ports + [end for line in self._lines for end in line.ends] if mouths else []
        pairs = overlapping([around(m.at_m, EXACT_M) for m in mouths], [around(m.at_m, 0) for m in others])
        found = [(mouths[i], others[j]) for i, j in pairs if mouths[i].member is not others[j].member]
        for a, b in sorted(found, key=lambda pair: (_rank(*pair), math.dist(pair[0].at_m, pair[1].at_m))):
            if self._joints.joined(a.member, b.member) or (is_terminal(a.member) and is_terminal(b.member)):
                continue
            if isinstance(b.member, Line) and isinstance(a.member, Line):
                if _is_open(a) or self._joints.apart(a.member, b.member):
                    self._joints.add(a, b)
            elif _is_open(a) and _is_open(b):
                self._joints.add(a._replace(at_m=b.at_m) if a.heading is None else a, b)

    def _end_to_body(self, reach_m: float, bodies: Sequence[Body]) -> None:
        if not (ends := self._open_ends()):
            return
        options = []
        for i, j in overlapping([around(end.at_m, 0) for end in ends], [b.extent(reach_m) for b in bodies]):
            end, body = ends[i], bodies[j]
            if (gap_m := body.gap_m(end.at_m)) <= reach_m:
                options.append((_fit(end, body, gap_m), i, j, gap_m))
        for (_, is_behind, _), i, j, gap_m in sorted(options):
            end, body = ends[i], bodies[j]
            is_sure = gap_m <= EXACT_M and not (is_behind or body.is_terminal) and body.is_wanting
            may = (
                not self._joints.joined(end.member, body) if is_sure else self._joints.apart(end.member, body)
            )
            if may and _is_open(end):
                self._joints.add(end, _mouth_of(body, end.at_m), gap_m if gap_m > EXACT_M else 0.0)

    def _end_to_fitting_ahead(self) -> None:
        """One that is drawn smaller than its pipes leave room for, or not drawn at all."""
        short = [body for body in self._short() if not body.is_terminal]
        ends, options = self._open_ends() if short else [], []
        for i, j in overlapping([around(end.at_m, _AHEAD_M) for end in ends], [b.extent(0) for b in short]):
            gap_m = short[j].gap_m(ends[i].at_m)
            if gap_m <= _AHEAD_M and _aims(ends[i], _centre(short[j]), _radius_m(ends[i])):
                options.append((gap_m, i, j))
        for gap_m, i, j in sorted(options):
            end, body = ends[i], short[j]
            if _is_open(end) and self._is_short(body) and self._joints.apart(end.member, body):
                self._joints.add(end, _mouth_of(body, end.at_m), gap_m)

    def _body_to_body(self, reach_m: float) -> None:
        """One of the two must lack a pipe: the elbows of two parallel runs often touch."""
        short = self._short()
        bodies, options = self._bodies if short else [], []
        for i, j in overlapping([b.extent(reach_m) for b in short], [b.extent(0) for b in bodies]):
            a, b = short[i], bodies[j]
            if a is not b and b.bounds and (gap_m := math.dist(*_facing(a, b))) <= reach_m:
                rank = (a.is_terminal or b.is_terminal), not self._is_short(b)
                options.append((rank, math.dist(_centre(a), _centre(b)), i, j, gap_m))
        for _, _, i, j, gap_m in sorted(options):
            a, b = short[i], bodies[j]
            may = self._is_short(b) or not (a.is_terminal or b.is_terminal)
            if may and self._is_short(a) and self._joints.apart(a, b):
                at_m = between(*_facing(a, b), 0.5)
                self._joints.add(_mouth_of(a, at_m), _mouth_of(b, at_m), gap_m if gap_m > EXACT_M else 0.0)

    def _end_to_side(self, reach_m: float) -> None:
        """A branch with no tee: it ends on another pipe's axis or on its wall."""
        if not (ends := self._open_ends()):
            return
        (legs, extents), options = self._legs, []
        for i, j in overlapping([around(end.at_m, reach_m) for end in ends], extents):
            end, (line, leg) = ends[i], legs[j]
            tap = line.tap(end.at_m, leg)
            if line is not end.member and (off_m := math.dist(tap.at_m, end.at_m)) <= line.radius_m + reach_m:
                options.append((off_m, i, j, tap))
        for off_m, i, j, tap in sorted(options):
            end, (line, leg) = ends[i], legs[j]
            lengthwise = unit(minus(*line.axis.points_m[leg : leg + 2]))
            is_across = abs(dot(_heading(end), lengthwise)) < _ACROSS
            is_sure = off_m <= EXACT_M and is_across and not self._joints.joined(end.member, line)
            aims = off_m <= line.radius_m or (is_across and _aims(end, tap.at_m, line.radius_m))
            if _is_open(end) and (is_sure or (aims and self._joints.apart(end.member, line))):
                gap_m = off_m - line.radius_m
                self._joints.add(end, _at_end(tap), gap_m if gap_m > EXACT_M else 0.0)

    def _terminal_at_joint(self) -> None:
        """An appliance in the middle of a run, where one pipe stops and the next starts."""
        unfed = [body for body in self._short() if body.is_terminal and body.is_gas]
        ends = [j.a for j in self._joints.all if j.a.heading and j.b.heading] if unfed else []
        pairs = overlapping([body.extent(EXACT_M) for body in unfed], [around(end.at_m, 0) for end in ends])
        for _, i, j in sorted((math.dist(_centre(unfed[i]), ends[j].at_m), i, j) for i, j in pairs):
            if self._is_short(unfed[i]) and unfed[i].gap_m(ends[j].at_m) <= EXACT_M:
                self._joints.add(ends[j], _mouth_of(unfed[i], ends[j].at_m))

    def _body_on_line(self, short: Sequence[Body]) -> list[Body]:
        """A valve or a tee that was set on an uncut pipe, or an appliance that a pipe runs through."""
        if not short:
            return []
        (legs, extents), options = self._legs, []
        for i, j in overlapping([body.extent(0) for body in short], extents):
            body, (line, leg) = short[i], legs[j]
            tap = line.tap(_centre(body), leg)
            if body.gap_m(tap.at_m) <= EXACT_M and (body.is_gas or self._is_within(body, tap)):
                options.append((math.dist(tap.at_m, _centre(body)), i, j, tap))
        seated = set()
        for _, i, _, tap in sorted(options):
            if i not in seated and self._joints.apart(short[i], tap.member):
                seated.add(i)
                tap = _at_corner(tap, short[i])
                self._joints.add(tap, _mouth_of(short[i], tap.at_m))
        return [short[i] for i in sorted(seated)]

    def _is_within(self, body: Body, tap: Mouth) -> bool:
        """Of a body that is not in the system, more is asked: the pipe runs through its middle."""
        return bool(body.bounds and math.dist(tap.at_m, _centre(body)) <= body.bounds.radius_m / 2)

    def _end_to_end(self) -> None:
        ends = self._open_ends()
        reaches_m = [max(self._snap_m, _FITTING_RADII * _radius_m(end)) for end in ends]
        extents = [around(end.at_m, reach_m) for end, reach_m in zip(ends, reaches_m, strict=True)]
        options = [
            joint
            for i, j in overlapping(extents, extents)
            if i < j and (joint := self._meeting(ends[i], ends[j], max(reaches_m[i], reaches_m[j])))
        ]
        for joint in sorted(options, key=lambda joint: (joint.corner_m is None, joint.gap_m)):
            if (joint.corner_m or (_is_open(joint.a) and _is_open(joint.b))) and self._joints.apart(
                joint.a.member, joint.b.member
            ):
                self._joints.add(*joint)

    def _meeting(self, a: Mouth, b: Mouth, reach_m: float) -> Joint | None:
        gap_m, radius_m = math.dist(a.at_m, b.at_m), max(_radius_m(a), _radius_m(b))
        if feet := crossing(a.at_m, _heading(a), b.at_m, _heading(b)):
            corner_m = between(*feet, 0.5)
            if all(
                _aims(end, corner_m, radius_m) and math.dist(end.at_m, corner_m) <= reach_m for end in (a, b)
            ):
                return Joint(a, b, gap_m, corner_m)
        elif dot(_heading(a), _heading(b)) > 0:  # side by side
            return None
        elif gap_m <= reach_m and _aims(a, b.at_m, radius_m):
            return Joint(a, b, gap_m)
        return Joint(a, b, gap_m) if gap_m <= self._snap_m else None

    def _hoses(self) -> None:
        """Each appliance still without gas takes the nearest open end, or valve that leads nowhere."""
        if not (unfed := [body for body in self._short() if body.is_terminal]):
            return
        outlets = [mouth for mouth in self._outlets() if self._joints.carries_gas(mouth.member)]
        pairs = overlapping([around(m.at_m, _HOSE_M) for m in outlets], [body.extent(0) for body in unfed])
        taken = set()
        for gap_m, i, j in sorted((unfed[j].gap_m(outlets[i].at_m), i, j) for i, j in pairs):
            outlet, body = outlets[i], unfed[j]
            if gap_m <= _HOSE_M and i not in taken and body.bounds and self._is_short(body):
                taken.add(i)
                self._joints.add(outlet, Mouth(body, body.bounds.nearest(outlet.at_m)), gap_m)

    def _outlets(self) -> Iterator[Mouth]:
        yield from self._open_ends()
        for body in self._bodies:
            if not body.is_terminal and len(body.arms) == 1 < body.ways and body.bounds:
                free = (mouth for mouth in body.placed_ports() if mouth.key in body.open)
                yield next(free, Mouth(body, body.bounds.centre_m))


def _is_open(mouth: Mouth) -> bool:
    return mouth.key in mouth.member.open


def _rank(a: Mouth, b: Mouth) -> int:
    """A pipe's end goes to a port, if there is one, before it goes to another pipe."""
    return (1, 0, 2)[isinstance(a.member, Line) + isinstance(b.member, Line)]


def _heading(end: Mouth) -> Point:
    assert end.heading
    return end.heading


def _radius_m(end: Mouth) -> float:
    assert isinstance(end.member, Line)
    return end.member.radius_m


def _centre(body: Body) -> Point:
    assert body.bounds
    return body.bounds.centre_m


def _aims(end: Mouth, at_m: Point, radius_m: float) -> bool:
    is_ahead = dot(minus(at_m, end.at_m), _heading(end)) >= -radius_m
    return is_ahead and math.dist(at_m, foot(at_m, end.at_m, _heading(end))) <= radius_m


def _fit(end: Mouth, body: Body, gap_m: float) -> tuple[int, bool, float]:
    """The less, the likelier: a fitting before the boiler above it, and what lies straight ahead."""
    centre_m = _centre(body)
    rank = 0 if not body.is_terminal else 1 if body.is_gas else 2
    is_behind = body.gap_m(along(end.at_m, _heading(end), 2 * EXACT_M)) > gap_m + EXACT_M
    aside_m = math.dist(centre_m, foot(centre_m, end.at_m, _heading(end)))
    ahead_m = dot(minus(centre_m, end.at_m), _heading(end))
    return rank, is_behind, gap_m + aside_m + (ahead_m / 4 if ahead_m > 0 else -2 * ahead_m)


def _mouth_of(body: Body, at_m: Point) -> Mouth:
    """It uses up the nearest open port."""
    ports = ((math.dist(body.port_m(key) or at_m, at_m), key) for key in body.ports if key in body.open)
    return Mouth(body, at_m, None, min(ports, default=(0.0, None))[1])


def _facing(a: Body, b: Body) -> tuple[Point, Point]:
    """The nearest points of two boxes, by going to and fro between them."""
    assert a.bounds
    assert b.bounds
    small, large = (a.bounds, b.bounds) if a.bounds.radius_m <= b.bounds.radius_m else (b.bounds, a.bounds)
    on_small = small.centre_m
    for _ in range(4):
        on_large = large.nearest(on_small)
        on_small = small.nearest(on_large)
    return on_small, on_large


def _at_end(tap: Mouth) -> Mouth:
    assert isinstance(tap.member, Line)
    end = tap.member.nearest_end(tap.at_m)
    return end if math.dist(end.at_m, tap.at_m) <= EXACT_M else tap


def _at_corner(tap: Mouth, body: Body) -> Mouth:
    """A body is drawn roughly around the corner or the joint that it stands for."""
    assert isinstance(tap.member, Line)
    points = tap.member.axis.points_m[tap.key or 0 :][:2]
    corner_m = min(points, key=lambda at_m: math.dist(at_m, tap.at_m))
    return tap._replace(at_m=corner_m) if body.gap_m(corner_m) <= EXACT_M else tap
