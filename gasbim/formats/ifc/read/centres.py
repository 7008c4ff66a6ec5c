"""The point of a fitting or a device at which its pipes meet."""

import math
from collections.abc import Sequence
from itertools import combinations

from gasbim.formats.ifc.read.joints import EXACT_M
from gasbim.formats.ifc.read.members import Body, Mouth
from gasbim.formats.ifc.read.vectors import crossing, foot
from gasbim.model.geometry import Point, along, between, dot, minus

Ray = tuple[Point, Point]  # the end of a pipe, and the way that it heads


def centre(body: Body, arms: Sequence[tuple[Mouth, Mouth]]) -> Point:
    if tapped := next((own.at_m for own, other in arms if other.is_tap), None):
        return tapped
    mouths = [own.at_m for own, _ in arms]
    rays = [(own.at_m, other.heading) for own, other in arms if other.heading]
    span_m = max((math.dist(a, b) for a, b in combinations(mouths, 2)), default=0.0)
    if len(mouths) > 1 and span_m <= EXACT_M and rays:
        return mouths[0]
    origin_m = body.origin_m
    if origin_m and _is_centre(origin_m, body, rays, mouths, span_m):
        return origin_m
    if corner_m := _corner(rays, span_m):
        return corner_m
    blind = [own.at_m for own, other in arms if not other.heading]
    if len(rays) > 1:
        return foot(blind[0], *rays[0]) if blind else between(rays[0][0], rays[1][0], 0.5)
    if rays and len(blind) == 1 and (even_m := _equidistant(rays[0], blind[0])):
        return even_m
    middle_m = between(blind[0], blind[1], 0.5) if len(blind) > 1 else body.bounds and body.bounds.centre_m
    return foot(middle_m, *rays[0]) if rays and middle_m else middle_m or mouths[0]


def _is_centre(
    origin_m: Point, body: Body, rays: Sequence[Ray], mouths: Sequence[Point], span_m: float
) -> bool:
    """Most programs place a fitting by its centre, but some by a port, or by the model's origin."""
    for at_m, heading in rays:
        is_behind = dot(minus(origin_m, at_m), heading) < -EXACT_M
        if is_behind or math.dist(origin_m, foot(origin_m, at_m, heading)) > EXACT_M:
            return False
    reaches_m = [math.dist(origin_m, at_m) for at_m in mouths]
    is_on_port = span_m > EXACT_M and min(reaches_m) <= EXACT_M
    if is_on_port and len(rays) < len(mouths):
        return False
    return max(reaches_m) <= 1.5 * span_m + EXACT_M or (not span_m and body.gap_m(origin_m) <= EXACT_M)


def _corner(rays: Sequence[Ray], span_m: float) -> Point | None:
    for (a, u), (b, v) in combinations(rays, 2):
        if feet := crossing(a, u, b, v):
            corner_m = between(*feet, 0.5)
            if max(math.dist(corner_m, a), math.dist(corner_m, b)) <= 1.5 * span_m:
                return corner_m
    return None


def _equidistant(ray: Ray, mouth_m: Point) -> Point | None:
    """An elbow's two legs are equal, whatever its angle."""
    offset = minus(mouth_m, ray[0])
    ahead_m = dot(offset, ray[1])
    return along(*ray, dot(offset, offset) / ahead_m / 2) if ahead_m > math.hypot(*offset) / 2 else None
