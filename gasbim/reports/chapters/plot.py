"""Pressure against distance along the worst path. Stages differ tenfold in pressure, so each has a panel."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from gasbim.formats.font import text_width
from gasbim.model.geometry import Point2
from gasbim.model.sheets import Align, Circle, Item, Line, Pen, Sheet, Text
from gasbim.reports.chapters.writer import Writer
from gasbim.reports.document import printable

_WIDTH_MM, _PANEL_HEIGHT_MM, _PANELS_ACROSS, _PANELS_AT_MOST = 172.0, 62.0, 3, 9
_LEFT_MM, _RIGHT_MM, _BELOW_MM, _ABOVE_MM = 11.0, 5.0, 11.0, 9.0
_TEXT_MM, _LONGEST_NAME = 1.8, 14
_LAYER = "GASBIM-PLOT"
_INK, _GRID = Pen(_LAYER, (60, 66, 74), 0.2), Pen(_LAYER, (215, 221, 227), 0.15)
_CURVE, _LIMIT = Pen(_LAYER, (23, 64, 107), 0.55), Pen(_LAYER, (179, 25, 31), 0.3, (1.6, 1.0))


@dataclass(frozen=True, slots=True)
class _Leg:
    index: int
    start: Point2  # m along the path, mbar
    end: Point2
    name: str  # of the node at its end


@dataclass(frozen=True, slots=True)
class _Panel:
    start: str
    first: Point2
    legs: list[_Leg]
    least_mbar: float | None


@dataclass(frozen=True, slots=True)
class _Axis:
    ticks: list[float]
    start_mm: float
    end_mm: float

    def at(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start_mm + share * (self.end_mm - self.start_mm)


def pressure_plot(w: Writer) -> Sheet | None:
    panels = list(_panels(w))[-_PANELS_AT_MOST:]
    if not panels:
        return None
    across = min(len(panels), _PANELS_ACROSS)
    height_mm = math.ceil(len(panels) / across) * _PANEL_HEIGHT_MM
    items: list[Item] = []
    for at, panel in enumerate(panels):
        row, column = divmod(at, across)
        corner = column * _WIDTH_MM / across, height_mm - (row + 1) * _PANEL_HEIGHT_MM
        items += _drawn(w, panel, corner, _WIDTH_MM / across)
    title = w.say("Pressure along the worst path", "Presión en el recorrido más desfavorable")
    return Sheet(title, _WIDTH_MM, height_mm, tuple(items), {})


def _panels(w: Writer) -> Iterator[_Panel]:
    design, along_m = w.design, 0.0
    least = design.least_pressures_mbar()
    for start, members in groupby(w.worst_path, lambda at: design.sections[at].stage):
        first, legs = (along_m, design.stages[start].design_mbar), []
        for at in members:
            sized = design.sections[at]
            begin, along_m = (along_m, sized.p_in_mbar), along_m + sized.section.length_m
            legs.append(_Leg(at, begin, (along_m, sized.p_out_mbar), sized.section.end))
        if along_m > first[0]:
            yield _Panel(start, first, legs, least.get(legs[-1].name))


def ticks(low: float, high: float, most: int) -> list[float]:
    """Round figures that span the range in about that many steps."""
    span = max(high - low, 0.01)
    power = 10.0 ** math.floor(math.log10(span / most))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor * most >= span * (1 - 1e-9))
    first = math.floor(low / step + 1e-9)
    return [n * step for n in range(first, max(first + 1, math.ceil(high / step - 1e-9)) + 1)]


def _drawn(w: Writer, panel: _Panel, corner: Point2, width_mm: float) -> Iterator[Item]:
    points = [panel.first, *(point for leg in panel.legs for point in (leg.start, leg.end))]
    mbar = [p for _, p in points] + ([] if panel.least_mbar is None else [panel.least_mbar])
    pad = 0.1 * (max(mbar) - min(mbar))  # room for the names
    left, bottom = corner
    x = _Axis(
        ticks(points[0][0], points[-1][0], int(width_mm / 14)), left + _LEFT_MM, left + width_mm - _RIGHT_MM
    )
    y = _Axis(
        ticks(min(mbar) - pad / 4, max(mbar) + pad, 7),
        bottom + _BELOW_MM,
        bottom + _PANEL_HEIGHT_MM - _ABOVE_MM,
    )
    yield from _axes(w, x, y)
    title = w.say("From {start}, mbar", "Desde {start}, mbar", start=_short(panel.start))
    yield Text(title, (x.start_mm, y.end_mm + 3), 2.1, _INK, bold=True)
    if panel.least_mbar is not None:
        level = y.at(panel.least_mbar)
        yield Line(((x.start_mm, level), (x.end_mm, level)), _LIMIT)
        least = w.say("min. {p}", "mín. {p}", p=w.number(panel.least_mbar))
        yield Text(least, (x.start_mm + 1, level + 1), _TEXT_MM, _LIMIT)
    before = panel.first
    for leg in panel.legs:
        # A meter's loss shows as the step between one leg and the next.
        path = tuple((x.at(m), y.at(p)) for m, p in (before, leg.start, leg.end))
        yield Line(path, _CURVE, sections=(leg.index,))
        before = leg.end
    named = [(panel.start, panel.first), *((leg.name, leg.end) for leg in panel.legs)]
    yield from _nodes([(_short(name), (x.at(m), y.at(p))) for name, (m, p) in named], x.end_mm + _RIGHT_MM)


def _axes(w: Writer, x: _Axis, y: _Axis) -> Iterator[Item]:
    for tick in x.ticks:
        yield Line(((x.at(tick), y.start_mm), (x.at(tick), y.end_mm)), _GRID)
        yield Text(w.brief(tick, 3), (x.at(tick), y.start_mm - 3.4), _TEXT_MM, _INK, align=Align.CENTRE)
    places = max(0, -math.floor(math.log10(y.ticks[1] - y.ticks[0]) + 1e-6))
    for tick in y.ticks:
        yield Line(((x.start_mm, y.at(tick)), (x.end_mm, y.at(tick))), _GRID)
        yield Text(
            w.number(tick, places), (x.start_mm - 1.2, y.at(tick) - 0.9), _TEXT_MM, _INK, align=Align.RIGHT
        )
    yield Line(((x.start_mm, y.end_mm), (x.start_mm, y.start_mm), (x.end_mm, y.start_mm)), _INK)
    caption = w.say("Pipe from the source, m", "Longitud desde el origen, m")
    yield Text(caption, ((x.start_mm + x.end_mm) / 2, y.start_mm - 7.4), _TEXT_MM, _INK, align=Align.CENTRE)


def _short(name: str) -> str:
    return printable(name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…")


def _nodes(nodes: list[tuple[str, Point2]], edge_mm: float) -> Iterator[Item]:
    """The two ends are named first, then whichever others have room."""
    taken: list[tuple[float, float, float]] = []
    for name, (x, y) in [nodes[-1], *nodes[:-1]]:
        width_mm = text_width(name) * _TEXT_MM * 0.9
        left = min(x + 0.6, edge_mm - width_mm)
        if all(
            left > end + 0.5 or left + width_mm < start - 0.5 or abs(y - level) > 3
            for start, end, level in taken
        ):
            taken.append((left, left + width_mm, y))
            yield Circle((x, y), 0.4, _CURVE, filled=True)
            yield Text(name, (left, y + 1.4), _TEXT_MM, _CURVE)
