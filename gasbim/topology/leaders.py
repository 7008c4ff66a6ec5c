"""Leaders drawn with plain lines. The text then points where the line did."""

from collections.abc import Sequence
from itertools import pairwise

from gasbim.model.findings import info
from gasbim.model.geometry import Path, Point, dot, minus
from gasbim.model.language import say
from gasbim.topology.lengths import isometric_axis
from gasbim.topology.marks import Mark, Scene, place
from gasbim.topology.space import in_plan, level, nearby_points, skew_deg
from gasbim.topology.texts import Text
from gasbim.topology.web import Chain
from gasbim.vocabulary import Role, remarks

_LONGEST_LEADER_M = 4.0
_TOUCH_M = 0.02


def drop_leaders(scene: Scene, texts: Sequence[Text]) -> None:
    """Those on the pipe layer: a slanting line from a text to a pipe or a symbol."""
    web, held = scene.web, scene.held()
    nearby = nearby_points((text.centre_m for text in texts), (text.radius_m for text in texts))
    found = []
    for end in scene.free_ends():
        near = (texts[index] for index in nearby.around(web.points[end], 0.3, 0.1))
        touching = [t for t in near if not t.tip_m and t.gap_m(web.points[end]) <= t.height_m]
        if text := min(touching, key=lambda text: text.gap_m(web.points[end]), default=None):
            chain = web.follow(end, web.at[end][0], held.__contains__)
            chain = Chain(chain.vertices[:3], chain.edges[:2])
            if sum(map(web.span_m, chain.edges)) <= _LONGEST_LEADER_M and _is_leader(
                scene, chain, text, held.get(chain.vertices[-1], ())
            ):
                found.append((chain, text))
    for chain, text in found:
        text.tip_m = web.points[chain.vertices[-1]]
        web.remove(chain.edges)
        message = say(
            "The slanting line from '{text}' to {at} was taken as its leader, not as a pipe.",
            "La línea oblicua de '{text}' a {at} se ha tomado como su directriz y no como tubería.",
            text=text.one_line,
            at=place(text.tip_m),
        )
        scene.findings.append(info("assumed-leader", message, text.tip_m, chain.edges[-1].refs))


def _is_leader(scene: Scene, chain: Chain, text: Text, at_tip: Sequence[Mark]) -> bool:
    web, tip, last = scene.web, chain.vertices[-1], chain.edges[-1]
    slant = web.leaving(last, tip)
    others = [web.leaving(edge, tip) for edge in web.at[tip] if edge is not last]
    if not others or abs(slant[2]) > 0.1 or not all(10 < skew_deg(slant, other) < 80 for other in others):
        return False
    if all(isometric_axis(web, edge) for edge in (*chain.edges, *web.at[tip])):
        return False
    part, vocabulary = text.reading.part, scene.vocabulary
    if part.kind and any(mark.kind is part.kind and not mark.part.is_rated for mark in at_tip):
        return True
    if _has_shoulder(scene, chain, text):
        # From the side of a run, it could still be an appliance's own branch.
        return len(others) == 1 or bool(at_tip) or not (part.kind or part.is_rated)
    if part.kind or part.is_rated or (len(others) == 1 and not at_tip):
        return False
    # A short unknown name at the end of a slanting branch may be an appliance's.
    is_remark = text.reading.role is Role.FOREIGN or len(vocabulary.words(text.words)) > 2
    measures = remarks.direction(text.words, vocabulary) or remarks.written_length(text.words)
    return bool(vocabulary.pipe_named(text.words) or is_remark or measures)


def _has_shoulder(scene: Scene, chain: Chain, text: Text) -> bool:
    """A leader's last stretch underlines its text, or is short and aims at the middle of it."""
    web, (end, knee, *_) = scene.web, chain.vertices
    if len(chain.edges) < 2 or skew_deg(web.heading(end), text.along) > 1:
        return False
    if not 10 < skew_deg(web.heading(end), web.leaving(chain.edges[1], knee)) < 80:
        return False
    across = (-text.along[1], text.along[0], 0.0)
    aside_m = abs(dot(minus(text.centre_m, web.points[end]), across))
    aims = web.span_m(chain.edges[0]) <= 3 * text.height_m and aside_m <= text.height_m / 3
    return aims or text.gap_m(web.points[knee]) <= text.height_m < 2.5 * aside_m


def follow_leaders(scene: Scene, texts: Sequence[Text], lines_m: Sequence[Path]) -> None:
    """Those on other layers: a slanting line, perhaps with a shoulder, from a label to a pipe's free end."""
    ends = [scene.web.points[end] for end in scene.free_ends()]
    labels = [t for t in texts if not t.tip_m and (t.reading.role is Role.PART or t.reading.part.is_rated)]
    legs = [leg for line in lines_m if len(line) <= 3 for leg in pairwise(line)] if ends and labels else []
    legs += [(b, a) for a, b in legs]
    starts = nearby_points(a for a, _ in legs)
    nearby = nearby_points((text.centre_m for text in labels), (text.radius_m for text in labels))

    def onward(point: Point) -> list[Point]:
        near = (legs[index] for index in starts.around(point, _TOUCH_M))
        return [b for a, b in near if _TOUCH_M < in_plan(b, point) <= _LONGEST_LEADER_M]

    for tip in ends if legs else ():
        for knee in onward(tip):
            tails = [knee, *onward(knee)]
            near = (labels[index] for index in nearby.around(knee, 1.5) if not labels[index].tip_m)
            gaps = {
                text: min(text.gap_m(tail) for tail in tails)
                for text in near
                if 10 < skew_deg(level(minus(knee, tip)), text.along) < 80
            }
            if gaps and gaps[text := min(gaps, key=gaps.__getitem__)] <= text.height_m:
                text.tip_m = tip
