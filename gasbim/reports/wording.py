"""Words and figures that the report and the workbook share."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import astuple
from itertools import chain

from gasbim.model.design import Design, Formula
from gasbim.model.language import Message, capital, say
from gasbim.reports.bill import Form, Item

PASSES = say("OK", "Cumple")
UNPRICED = say("unpriced", "sin precio")


def load_names(design: Design) -> dict[str, str]:
    """By node: what each is, and the user's own words for it where they say more."""
    locale = design.locale
    types: dict[str | None, set[object]] = defaultdict(set)
    for load in design.loads:
        types[load.node.part.label].add(load.type)
    names = {}
    for load in design.loads:
        node, label = load.node, load.node.part.label
        what = capital(locale.term(load.type or node.kind))
        # A label that cookers and boilers share is only the name of a drawing's block.
        if not label or len(types[label]) > 1 or label == node.name:
            names[node.name] = what
        else:
            names[node.name] = label if label.casefold().startswith(what.casefold()) else f"{what} ({label})"
    return names


def users_words(design: Design) -> Iterator[str]:
    """What the user wrote, that the sheets and the report print."""
    yield from astuple(design.settings.title)
    yield from (storey.name for storey in design.network.storeys)
    for node in design.network.nodes.values():
        yield from (node.name, node.part.label or "", node.part.rating_text or "")


def stock_words(item: Item) -> Message | None:
    if (stock := item.stock) is None:
        return None
    several = say("bars", "barras") if stock.form is Form.BAR else say("coils", "rollos")
    form = stock.form if stock.count == 1 else several
    return say(
        "{n} {form} of {m} m", "{n} {form} de {m} m", n=stock.count, form=form, m=float(stock.length_m)
    )


def total_name(partial: bool) -> Message:
    if partial:
        return say("Partial total (some items are unpriced)", "Total parcial (hay partidas sin precio)")
    return say("Total", "Total")


def formulas_used(design: Design) -> list[Formula]:
    """In the order of their numbers."""
    distinct: list[Formula] = []
    for formula in chain((s.formula for s in design.stages.values()), (s.formula for s in design.sections)):
        if formula not in distinct:
            distinct.append(formula)
    return distinct
