"""Words and figures that the report and the workbook share."""

from itertools import chain

from gasbim.model.design import Design, Formula, Load
from gasbim.model.language import Locale, Message, say
from gasbim.model.network import Node
from gasbim.reports.bill import Form, Item

PASSES, FAILS = say("OK", "Cumple"), say("FAILS", "NO CUMPLE")
UNPRICED = say("unpriced", "sin precio")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def node_name(node: Node, locale: Locale, load: Load | None = None) -> str:
    """What it is, and the user's own words for it."""
    what = capital(locale.term(load.type if load and load.type else node.kind))
    label = node.part.label
    return (
        f"{what} ({label})"
        if label and label.casefold() not in (what.casefold(), node.name.casefold())
        else what
    )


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
