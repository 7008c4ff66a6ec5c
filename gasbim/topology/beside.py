"""The pipe that a text is written beside."""

from gasbim.model.geometry import Point, between
from gasbim.topology.space import in_plan, skew_deg
from gasbim.topology.texts import Text
from gasbim.topology.web import Spot, Web


def search_height_m(text: Text) -> float | None:
    """A text at no height may be a flat note on a drawing in three dimensions."""
    return 3.0 if text.at_m[2] else None


def height_cost_m(text: Text, point: Point) -> float:
    return abs(text.at_m[2] - point[2]) * (0.5 if text.at_m[2] else 0.02)


def nearest_spot(web: Web, text: Text, within_m: float) -> Spot | None:
    near = web.spots_in_plan(text.centre_m, text.radius_m + within_m, search_height_m(text))
    spots = near + [web.spot_in_plan(spot.edge, text.at_m) for spot in near]
    spots = [spot for spot in spots if text.gap_m(spot.at_m) <= within_m]
    return min(spots, key=lambda spot: text.cost_m(spot.at_m) + height_cost_m(text, spot.at_m), default=None)


def edges_beside(web: Web, text: Text) -> list[tuple[float, Spot]]:
    """Each with its cost in metres, the likeliest first: near the text's middle or start, "
    "and parallel to it."""
    reach_m = 0.3 if text.tip_m else min(max(0.45, 4 * text.height_m), 2.0)
    options = []
    for spot in web.spots_in_plan(text.centre_m, text.radius_m + reach_m, search_height_m(text)):
        edge = spot.edge
        start = web.spot_in_plan(edge, text.at_m)
        if min(text.gap_m(spot.at_m), text.gap_m(start.at_m)) > reach_m:
            continue
        from_start_m = start.distance_m + text.height_m / 2
        cost_m = min(spot.distance_m, from_start_m) + height_cost_m(text, spot.at_m)
        if text.tip_m is None:
            if skew_deg(text.along, web.leaving(edge, edge.a)) > 8:
                cost_m += text.height_m * (3 if round(text.note.angle_deg) % 360 else 0.75)
            centre = between(web.points[edge.a], web.points[edge.b], 0.5)
            cost_m += 0.1 * min(in_plan(centre, text.at_m), in_plan(centre, text.centre_m), reach_m)
        options.append((cost_m, spot if spot.distance_m <= from_start_m else start))
    return sorted(options, key=lambda option: option[0])
