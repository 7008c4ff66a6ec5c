"""Lines of a price list, named briefly."""

from collections.abc import Iterable
from itertools import groupby

from gasbim.model.findings import some
from gasbim.model.language import Message, say

_SPANS_AT_MOST = 12


def lines_of(name: str, places: Iterable[tuple[str, int]]) -> Message:
    """ "prices.csv, lines 4–7, 12", from sheets and line numbers."""
    ordered = sorted(set(places))
    spans = []
    for (sheet, _), run in groupby(enumerate(ordered), lambda pair: (pair[1][0], pair[1][1] - pair[0])):
        lines = [line for _, (_, line) in run]
        span = f"{lines[0]}–{lines[-1]}" if len(lines) > 1 else str(lines[0])
        spans.append(f"{span} ({sheet})" if sheet else span)
    shown = some(spans, _SPANS_AT_MOST)
    if len(ordered) == 1:
        return say("{name}, line {lines}", "{name}, línea {lines}", name=name, lines=shown)
    return say("{name}, lines {lines}", "{name}, líneas {lines}", name=name, lines=shown)
