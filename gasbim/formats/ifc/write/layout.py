"""Centre lines, cut into the pipes and joints that a model is made of. Nothing here knows of IFC."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from gasbim.formats.ifc.write.shapes import UP, heading
from gasbim.model.design import Pipe
from gasbim.model.geometry import Path, Point, along, dot
from gasbim.model.network import Node, Section

SAME_PLACE_M = 1e-6
_ELBOW_COSINE = math.cos(math.radians(25))  # a gentler turn is a bent pipe, or a step of a flattened arc
_STRAIGHT_COSINE = 1 - 1e-12
_SOCKET_DIAMETERS = 1.25  # from a fitting's centre to the end of its pipe
_MOST_OF_LEG = 0.4  # that a joint may take, so that some pipe is left between two


@dataclass(slots=True, eq=False)
class Arm:
    """From a joint's centre to its port."""

    direction: Point
    length_m: float
    pipe: Pipe
    section: int
    is_inlet: bool


@dataclass(slots=True)
class Joint:
    at_m: Point
    node: Node | None  # None for an elbow within a section
    arms: list[Arm] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Piece:
    """A pipe from one arm to another. It has no path where the two touch."""

    path_m: Path
    start: Arm
    end: Arm


def cut(
    nodes: Mapping[str, Node], lines: Sequence[tuple[Section, Pipe]], reach_m: Mapping[str, float]
) -> tuple[list[Joint], list[Piece]]:
    """`reach_m` says how far short of a node its pipes stop; at any other there is a fitting's socket."""
    places_m = _places(nodes, [section for section, _ in lines])
    at_node = {name: Joint(at_m, nodes[name]) for name, at_m in places_m.items()}
    elbows, spans = [], []
    for index, (section, pipe) in enumerate(lines):
        path_m = _corners((places_m[section.start], *section.path_m[1:-1], places_m[section.end]))
        stretches = list(_between_elbows(path_m))
        turns = [Joint(stretch[0], None) for stretch in stretches[1:]]
        elbows += turns
        joints = [at_node[section.start], *turns, at_node[section.end]]
        for stretch, (before, after) in zip(stretches, pairwise(joints), strict=True):
            start = _arm(before, stretch, pipe, index, False, reach_m)
            end = _arm(after, stretch[::-1], pipe, index, True, reach_m)
            spans.append((stretch, start, end))
    for joint in at_node.values():
        if len(joint.arms) == 2:  # readers take the centre of an in-line part to be midway between its ports
            joint.arms[0].length_m = joint.arms[1].length_m = min(arm.length_m for arm in joint.arms)
    return [*at_node.values(), *elbows], [_trimmed(*span) for span in spans]


def _places(nodes: Mapping[str, Node], sections: Sequence[Section]) -> dict[str, Point]:
    """A node that was given no place is where the node that it touches is."""
    places_m: dict[str, Point] = {}
    for section in sections:
        if section.path_m:
            places_m.setdefault(section.start, section.path_m[0])
            places_m.setdefault(section.end, section.path_m[-1])
    for section in (*reversed(sections), *sections):
        for name, other in ((section.start, section.end), (section.end, section.start)):
            if name not in places_m and (at_m := places_m.get(other) or nodes[name].at_m):
                places_m[name] = at_m
    return places_m


def _corners(path_m: Path) -> Path:
    """Without repeated points, or points along a straight line."""
    kept = [path_m[0]]
    for at_m in path_m[1:]:
        if math.dist(at_m, kept[-1]) > SAME_PLACE_M:
            if len(kept) > 1 and _turn_cosine(kept[-2], kept[-1], at_m) > _STRAIGHT_COSINE:
                kept.pop()
            kept.append(at_m)
    return tuple(kept)


def _turn_cosine(before: Point, at: Point, after: Point) -> float:
    return dot(heading(before, at), heading(at, after))


def _between_elbows(path_m: Path) -> Iterator[Path]:
    first = 0
    for index in range(1, len(path_m) - 1):
        if _turn_cosine(*path_m[index - 1 : index + 2]) < _ELBOW_COSINE:
            yield path_m[first : index + 1]
            first = index
    yield path_m[first:]


def _arm(
    joint: Joint, away_m: Path, pipe: Pipe, section: int, is_inlet: bool, reach_m: Mapping[str, float]
) -> Arm:
    direction, length_m = UP, 0.0
    if len(away_m) > 1:
        socket_m = _SOCKET_DIAMETERS * pipe.outside_mm / 1000
        wanted_m = reach_m.get(joint.node.name, socket_m) if joint.node else socket_m
        direction = heading(away_m[0], away_m[1])
        length_m = min(wanted_m, _MOST_OF_LEG * math.dist(away_m[0], away_m[1]))
    joint.arms.append(Arm(direction, length_m, pipe, section, is_inlet))
    return joint.arms[-1]


def _trimmed(stretch_m: Path, start: Arm, end: Arm) -> Piece:
    first_m = along(stretch_m[0], start.direction, start.length_m)
    last_m = along(stretch_m[-1], end.direction, end.length_m)
    return Piece((first_m, *stretch_m[1:-1], last_m) if len(stretch_m) > 1 else (), start, end)
