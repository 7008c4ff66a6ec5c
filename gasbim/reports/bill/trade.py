"""Bars, coils and supports."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from gasbim.formats.packaged import packaged_toml
from gasbim.model.design import Pipe, SizedSection
from gasbim.model.language import Term
from gasbim.model.network import Section
from gasbim.model.parts import Family

_SLACK = 1e-6  # so that 12.000000001 m is two bars


class Form(Term):
    BAR = "bar", "bar", "barra"
    COIL = "coil", "coil", "rollo"


@dataclass(frozen=True, slots=True)
class Stock:
    """The whole bars or coils that hold a length of pipe."""

    form: Form
    length_m: float  # of one
    count: int


def _trade() -> Mapping[str, Any]:
    return packaged_toml(__package__, "trade.toml")


def stock_for(pipe: Pipe, length_m: float) -> Stock:
    trade = _trade()
    coiled = pipe.family in trade["coiled"] and pipe.outside_mm <= trade["coiled_up_to_outside_mm"]
    form, one_m = (Form.COIL, trade["coil_m"]) if coiled else (Form.BAR, trade["bar_m"])
    return Stock(form, one_m, max(1, math.ceil(length_m / one_m - _SLACK)))


def has_spacing_table(family: Family) -> bool:
    return family in _trade()["supports"]


def _spacing_m(pipe: Pipe) -> tuple[float, float]:
    """The greatest distance between supports, horizontal and vertical."""
    rows = _trade()["supports"][pipe.family if has_spacing_table(pipe.family) else Family.COPPER]
    _, horizontal_m, vertical_m = max(row for row in rows if row[0] <= pipe.outside_mm)
    return horizontal_m, vertical_m


def _spans(section: Section, pipe: Pipe) -> float:
    horizontal_m, vertical_m = _spacing_m(pipe)
    upright_m = min(section.length_m, _upright_m(section))
    return (section.length_m - upright_m) / horizontal_m + upright_m / vertical_m


def count_supports(sections: Sequence[SizedSection]) -> Counter[Pipe]:
    """One for each span begun, along each run of one pipe between branches."""
    outlets = Counter(sized.section.start for sized in sections)
    run_ending_at: dict[tuple[str, Pipe], int] = {}
    spans: dict[tuple[int, Pipe], float] = defaultdict(float)
    for at, sized in enumerate(sections):
        section, pipe = sized.section, sized.pipe
        if pipe and not section.buried and pipe.family is not Family.PE and section.length_m > 0:
            run = run_ending_at.get((section.start, pipe), at) if outlets[section.start] == 1 else at
            run_ending_at[section.end, pipe] = run
            spans[run, pipe] += _spans(section, pipe)
    counted: Counter[Pipe] = Counter()
    for (_, pipe), along in spans.items():
        counted[pipe] += math.ceil(along - _SLACK)
    return counted


def _upright_m(section: Section) -> float:
    if not section.path_m:
        return abs(section.rise_m)
    legs = pairwise(section.path_m)
    return sum(math.dist(a, b) for a, b in legs if abs(b[2] - a[2]) > math.dist(a[:2], b[:2]))
