"""Storeys and heights, marked on the risers."""

import math
from bisect import bisect_left, bisect_right

from gasbim.drafting.isometric.captions import level_text
from gasbim.drafting.isometric.lettering import short_name
from gasbim.drafting.isometric.skeleton import Leg, Role, Skeleton
from gasbim.drafting.isometric.subject import Subject
from gasbim.model.building import Storey

_RISER_M = 1.8  # a shorter upright only drops to an appliance or steps over something
_SAME_LEVEL_M = 0.02
_MOST_MARKS = 12  # on one leg


def mark_levels(skeleton: Skeleton) -> None:
    """Dwellings that share a sheet stand at different levels, which their list gives."""
    if len(skeleton.piece.copies) > 1:
        return
    subject = skeleton.subject
    marked: set[int] = set()
    for leg in skeleton.legs:
        start_m, end_m = skeleton.joints[leg.start].level_m, skeleton.joints[leg.end].level_m
        if leg.role is not Role.PIPE or abs(leg.direction[2]) < 0.7 or abs(end_m - start_m) < _SAME_LEVEL_M:
            continue
        if len(subject.design.network.storeys) > 1:
            _mark_storeys(subject, leg, start_m, end_m, marked)
        elif abs(end_m - start_m) >= _RISER_M:
            leg.levels.append((1.0, level_text(subject.locale, end_m)))


def _mark_storeys(subject: Subject, leg: Leg, start_m: float, end_m: float, marked: set[int]) -> None:
    """`marked` holds the joints that have their mark, so that two legs do not both give it."""
    storeys = subject.design.network.storeys
    first = bisect_left(storeys, min(start_m, end_m) - _SAME_LEVEL_M, key=_level_m)
    last = bisect_right(storeys, max(start_m, end_m) + _SAME_LEVEL_M, key=_level_m)
    passed = storeys[first:last]
    if len(passed) > _MOST_MARKS:
        passed = (*passed[: -1 : math.ceil(len(passed) / _MOST_MARKS)], passed[-1])
    for storey in passed:
        share = (storey.level_m - start_m) / (end_m - start_m)
        if min(abs(storey.level_m - start_m), abs(storey.level_m - end_m)) <= _SAME_LEVEL_M:
            share, joint = (1.0, leg.end) if share > 0.5 else (0.0, leg.start)
            if joint in marked:
                continue
            marked.add(joint)
        leg.levels.append((share, _storey_text(subject, storey)))
    leg.levels.sort()


def _level_m(storey: Storey) -> float:
    return storey.level_m


def _storey_text(subject: Subject, storey: Storey) -> str:
    return f"{short_name(storey.name)} {level_text(subject.locale, storey.level_m)}".strip()


def whereabouts(subject: Subject, node: str) -> str:
    """The storey that a node is on, or else its height."""
    storeys, level_m = subject.design.network.storeys, subject.level_m[node]
    below = bisect_right(storeys, level_m + _SAME_LEVEL_M, key=_level_m)
    return _storey_text(subject, storeys[below - 1]) if below else level_text(subject.locale, level_m)
