"""Chooses each piece's viewpoint, paper and scale, and cuts up a piece that no paper holds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

import numpy as np

from gasbim.drafting.isometric import axes
from gasbim.drafting.isometric.as_drawn import drawn_skeleton
from gasbim.drafting.isometric.bodies import Bodies
from gasbim.drafting.isometric.figure import Figure, draw_figure
from gasbim.drafting.isometric.levels import mark_levels
from gasbim.drafting.isometric.page import Furniture, Leaf, Page, leaves
from gasbim.drafting.isometric.posture import Posture
from gasbim.drafting.isometric.rings import Closure, route_links
from gasbim.drafting.isometric.schematic import schematic_skeleton
from gasbim.drafting.isometric.skeleton import Skeleton
from gasbim.drafting.isometric.splitting import bulk, divide
from gasbim.drafting.isometric.stretching import Layout, Stretcher
from gasbim.drafting.isometric.subject import Piece, Subject
from gasbim.model.settings import Paper

# The most sections tried on one sheet. It bounds the search, so that time grows as the building does.
_MOST_BULK = {Paper.A4: 16, Paper.A3: 36, Paper.A2: 60, Paper.A1: 80}
_MOST_TWINS = {Paper.A4: 60, Paper.A3: 200, Paper.A2: 500, Paper.A1: 1000}
# What fills the paper: longer legs, and where there is room to spare, 2.5 mm texts with symbols to match.
_ENLARGEMENTS = (
    *((zoom, 1.25) for zoom in (1.8, 1.6, 1.45, 1.3, 1.2, 1.1)),
    *((zoom, 1.0) for zoom in (1.3, 1.2, 1.1, 1.0)),
)
_TIGHT = 0.2  # how much of their extra length long legs keep, where that saves a size of paper
_STILL_STRETCHED = 0.8
_MOST_STRETCH = 1.4  # of all its legs together, for a sheet to keep the first sheet's viewpoint
_SCALES = (10, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000)
_MM_PER_M = 1000


@dataclass(frozen=True, slots=True)
class Plate:
    """A sheet that lacks only its number."""

    skeleton: Skeleton
    view: int
    page: Page
    figure: Figure
    scale: int | None = None  # 50 for 1:50


def plates(subject: Subject, pieces: Sequence[Piece]) -> list[Plate]:
    asked = subject.design.settings.sheets.paper
    papers = [asked] if asked else list(Paper)
    most_bulk, most_twins = _MOST_BULK[papers[-1]], _MOST_TWINS[papers[-1]]
    found: list[Plate] = []
    waiting = list(pieces[::-1])
    while waiting:
        piece, view = waiting.pop(), found[0].view if found else None
        size = bulk(subject, piece)
        if len(piece.copies) > most_twins:
            waiting += _halves(piece)
        elif size > most_bulk and len(piece.sections) > 1:
            waiting += divide(subject, piece, most_bulk)[::-1]
        elif size <= _MOST_BULK[Paper.A1] and (plate := _plate(_skeleton(subject, piece), papers, view)):
            found.append(plate)
        elif len(piece.copies) > most_twins / 4:
            waiting += _halves(piece)
        elif len(piece.sections) > 1:
            waiting += divide(subject, piece, size * 0.6)[::-1]
        else:
            found.append(_last_resort(subject, piece, papers))
    return found


def _halves(piece: Piece) -> list[Piece]:
    half = len(piece.copies) // 2
    cuts = slice(half, None), slice(half)
    return [replace(piece, copies=piece.copies[cut], installations=piece.installations[cut]) for cut in cuts]


def _last_resort(subject: Subject, piece: Piece, papers: Sequence[Paper]) -> Plate:
    """One section that winds too much for the paper is drawn straight, on larger paper if it must be."""
    plate = _plate(_skeleton(subject, piece, is_schematic=True), [*papers, *Paper])
    assert plate, "one straight section fits the largest paper"
    return plate


def _skeleton(subject: Subject, piece: Piece, is_schematic: bool = False) -> Skeleton:
    if subject.is_drawn(piece) and not is_schematic:
        skeleton = drawn_skeleton(subject, piece)
        mark_levels(skeleton)
        return skeleton
    skeleton, links = schematic_skeleton(subject, piece)
    mark_levels(skeleton)
    route_links(skeleton, links)
    return skeleton


def _plate(skeleton: Skeleton, papers: Sequence[Paper], usual_view: int | None = None) -> Plate | None:
    furniture = Furniture(skeleton)
    if skeleton.subject.design.settings.sheets.true_scale and skeleton.angle_deg is not None:
        return _to_scale(skeleton, furniture, papers)
    layouts = best_layouts(skeleton, usual_view)
    tighter = [_Tighter(layout) for layout in layouts]
    for leaf in leaves(papers):
        fitting = (found.layout for found in tighter if furniture.page(leaf, found.hoped_extent))
        for layout in chain(layouts, fitting):
            if layout.rank[:2] <= layouts[0].rank[:2] and (plate := _enlarged(layout, furniture, leaf)):
                return plate
    return None


class _Tighter:
    """A layout done again with shorter legs, but only if it is asked for."""

    def __init__(self, easy: Layout) -> None:
        self._easy, self._lengths_mm = easy, easy.posture.wanted_mm(_TIGHT)

    @cached_property
    def hoped_extent(self) -> complex:
        """Shorter legs seldom need less stretching than the easy ones did, so most of it is reckoned on."""
        easy, closure = self._easy, Closure(self._easy.posture)
        stretch_mm = easy.lengths_mm - closure.closed(np.array(easy.posture.wanted_mm()))
        return easy.bodies.extent(closure.closed(np.array(self._lengths_mm)) + _STILL_STRETCHED * stretch_mm)

    @cached_property
    def layout(self) -> Layout:
        return Stretcher(self._easy.posture, self._lengths_mm, self._easy.bodies).relaxed()


def _enlarged(layout: Layout, furniture: Furniture, leaf: Leaf) -> Plate | None:
    """As large as that paper allows, if it fits at all."""
    posture = layout.posture
    if not furniture.page(leaf, layout.bodies.extent(layout.lengths_mm)):
        return None
    for zoom, factor in _ENLARGEMENTS:
        if furniture.page(leaf, layout.bodies.extent(layout.lengths_mm * zoom) * factor):
            figure = draw_figure(posture, (layout.lengths_mm * zoom).tolist())
            if page := furniture.page(leaf, figure.extent * factor):
                return Plate(posture.skeleton, posture.view, page, figure.magnified(factor))
    return None


def best_layouts(skeleton: Skeleton, usual_view: int | None = None) -> list[Layout]:
    """From the viewpoints that hide and cross least.

    The first one tried is enough if it is clear as it stands, or is the usual one and a little stretching
    clears it.
    """
    views = sorted(axes.VIEWS, key=lambda view: view != usual_view) if skeleton.angle_deg is not None else [0]
    layouts: list[Layout] = []
    for view in views:
        posture = Posture(skeleton, view)
        stretcher = Stretcher(posture, posture.wanted_mm(), Bodies(posture))
        before, after = stretcher.layout(), stretcher.relaxed()
        is_eased = view == usual_view and after.lengths_mm.sum() <= _MOST_STRETCH * before.lengths_mm.sum()
        if not layouts and after.rank[:2] == (0, 0) and (is_eased or before.rank[:2] == (0, 0)):
            return [after]
        layouts.append(after)
    layouts.sort(key=lambda layout: layout.rank)
    return [layout for layout in layouts if layout.rank[:2] == layouts[0].rank[:2]]


def _to_scale(skeleton: Skeleton, furniture: Furniture, papers: Sequence[Paper]) -> Plate | None:
    """The largest scale that fits, on the first paper where the symbols then stand apart, or the last."""
    postures = [Posture(skeleton, view) for view in axes.VIEWS]
    layouts = {}
    for leaf in leaves(papers):
        for scale in _SCALES:
            if scale not in layouts:
                layouts[scale] = min((_scaled(p, scale) for p in postures), key=lambda layout: layout.rank)
            layout = layouts[scale]
            if not furniture.page(leaf, layout.bodies.extent(layout.lengths_mm)):
                continue
            if layout.clashes and leaf.paper is not papers[-1]:
                break
            figure = draw_figure(layout.posture, layout.lengths_mm.tolist(), is_to_scale=True)
            if page := furniture.page(leaf, figure.extent):
                return Plate(skeleton, layout.posture.view, page, figure, scale)
    return None


def _scaled(posture: Posture, scale: int) -> Layout:
    """What has no length, as a joint between two devices, still takes the room of its symbols."""
    lengths_mm = [
        math.hypot(*leg.chord_m) * posture.foreshortening[k] * _MM_PER_M / scale or posture.bare_mm(k)
        for k, leg in enumerate(posture.legs)
    ]
    return Stretcher(posture, lengths_mm, Bodies(posture)).layout()
