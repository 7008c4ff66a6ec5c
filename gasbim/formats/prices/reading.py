"""From the file to a PriceList. A bad row is reported and left out; a doubt about every row stops the run."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from gasbim.formats.files import unreadable
from gasbim.formats.prices.grid import Grid, read_grids
from gasbim.formats.prices.money import could_be_one_currency, currency_in, readings, split_price
from gasbim.formats.prices.places import lines_of
from gasbim.formats.prices.pricelist import PriceList
from gasbim.formats.prices.rows import Cells, Price, RowError, read_price, wanted_in
from gasbim.formats.prices.wanted import Wanted
from gasbim.formats.prices.words import meaning, word_lists
from gasbim.model.articles import Good
from gasbim.model.findings import Finding, UnusableError, error, warning
from gasbim.model.language import Message, say
from gasbim.model.settings import EstimateSettings

_BAD_ROWS_SHOWN = 10
_LONGEST_NAME_WORDS = 12


def read_prices(settings: EstimateSettings) -> PriceList:
    path = settings.prices
    if path is None:
        raise ValueError("the settings name no price list")
    grids = read_grids(path)
    rows = [Cells(grid, line, tuple(cells)) for grid in grids for line, cells in grid.rows]
    rows = [row for row in rows if [str(cell) for cell in row.cells] != row.grid.header]
    named = [(row, wanted_in(row)) for row in rows]
    known = [(row, wanted) for row, wanted in named if wanted and not _is_heading(row, wanted)]
    mark = settings.decimal_mark or _decimal_mark(rows, [row for row, _ in known], path)
    prices, faults = _read_rows(known, mark)
    findings = [
        *_column_doubts(grids, path),
        *_bad_rows(faults, path),
        *_unknown([row for row, wanted in named if not wanted and row.price != ""], path),
        *_guessed_units(prices, path),
    ]
    if not prices:
        why = say(
            "no row prices a pipe, fitting or device. Write rows as in 'copper pipe 20/22; m; 9.80'.",
            "ninguna fila da precio a un tubo, accesorio o equipo. Escriba filas como 'tubo de cobre 20/22; "
            "m; 9,80'.",
        )
        raise UnusableError(*unreadable(path, why).findings, *findings)
    currency = _currency([row for row, _ in known], settings.currency, path)
    by_good: dict[Good, list[Price]] = defaultdict(list)
    for price in prices:
        by_good[price.wanted.good].append(price)
    is_example = any(mark in grid.title.casefold() for grid in grids for mark in word_lists()["example"])
    return PriceList(
        path.name, currency, is_example, dict(by_good), (*_example(path) * is_example, *findings)
    )


def _is_heading(row: Cells, wanted: Wanted) -> bool:
    """Such as "COPPER PIPE", or a sentence, alone on its row."""
    filled = [str(cell) for cell in row.cells if cell != ""]
    return len(filled) == 1 and (not wanted.sizes or len(filled[0].split()) > _LONGEST_NAME_WORDS)


def _read_rows(
    known: Sequence[tuple[Cells, Wanted]], mark: str | None
) -> tuple[list[Price], list[tuple[Cells, Message]]]:
    prices, faults = [], []
    for row, wanted in known:
        try:
            prices.append(read_price(row, wanted, mark))
        except RowError as fault:
            faults.append((row, fault.message))
    return prices, faults


def _where(path: Path, *rows: Cells) -> Message:
    return lines_of(path.name, ((row.grid.sheet, row.line) for row in rows))


def _readings(row: Cells) -> dict[str, float]:
    return readings(split_price(row.price)[0]) if isinstance(row.price, str) else {}


def _decimal_mark(rows: Sequence[Cells], used: Sequence[Cells], path: Path) -> str | None:
    """The prices that can be read only one way tell how to read 1.234."""
    marks = {next(iter(values)) for values in map(_readings, rows) if len(values) == 1}
    if len(marks) == 1:
        return marks.pop()
    for row in used:
        if len(values := sorted(set(_readings(row).values()))) > 1:
            message = say(
                "{where}: the price '{price}' may be {small} or {large:.0f}, and the other rows do not "
                "settle it. "
                'Set decimal_mark = "." or "," under [estimate].',
                "{where}: el precio '{price}' puede ser {small} o {large:.0f}, y las demás filas no lo "
                "aclaran. "
                'Indique decimal_mark = "." o "," en [estimate].',
                where=_where(path, row),
                price=row.price,
                small=values[0],
                large=values[1],
            )
            raise UnusableError(error("price-ambiguous", message))
    return None


def _currency(rows: Sequence[Cells], asked: str, path: Path) -> str:
    signs: dict[str, Cells] = {}
    for row in rows:
        heading = row.grid.header[row.grid.columns["price"][0]]
        in_price = split_price(row.price)[1] if isinstance(row.price, str) else ""
        if sign := in_price or row.text("currency") or currency_in(heading):
            signs.setdefault(sign, row)
    if not could_be_one_currency([asked, *signs]):
        message = say(
            "{where}: the prices are in {signs}. gasbim converts nothing: keep one currency, and name that "
            "one under [estimate].",
            "{where}: los precios están en {signs}. gasbim no convierte: use una sola moneda e indique esa "
            "en [estimate].",
            where=_where(path, *signs.values()),
            signs=[*signs, *[f"[estimate] {asked}"] * bool(asked)],
        )
        raise UnusableError(error("price-ambiguous", message))
    return asked or next(iter(signs), "")


def _example(path: Path) -> tuple[Finding]:
    message = say(
        "{name} holds example prices, which no supplier has quoted. Use your supplier's list for a real "
        "estimate.",
        "{name} contiene precios de ejemplo, que no son de ningún proveedor. Para un presupuesto real, use "
        "la lista del suyo.",
        name=path.name,
    )
    return (warning("price-example", message),)


def _column_doubts(grids: Sequence[Grid], path: Path) -> Iterator[Finding]:
    for grid in grids:
        taken, *others = (grid.header[at] for at in grid.columns["price"])
        if others := others + [grid.header[at] for at in grid.columns.get("discount", ())]:
            message = say(
                "{name}: prices were taken from the column '{taken}' as they stand; {others} was not used. "
                "Put the net price, before tax, first.",
                "{name}: los precios se han tomado tal cual de la columna '{taken}'; no se ha usado "
                "{others}. Ponga primero el precio neto, sin impuestos.",
                name=path.name,
                taken=taken,
                others=[f"'{other}'" for other in others],
            )
            yield warning("price-column-guessed", message)
        if meaning("tax", f"{grid.title} {taken}") == "included":
            message = say(
                "{name} says that its prices include tax, and they were taken as they stand. Give net "
                "prices, or set no tax under [estimate].",
                "{name} indica que sus precios incluyen impuestos, y se han tomado tal cual. Dé precios "
                "netos o no indique tax en [estimate].",
                name=path.name,
            )
            yield warning("price-taxed", message)


def _bad_rows(faults: Sequence[tuple[Cells, Message]], path: Path) -> Iterator[Finding]:
    alike: dict[str, list[tuple[Cells, Message]]] = defaultdict(list)
    for row, fault in faults:
        alike[fault.en if len(faults) > _BAD_ROWS_SHOWN else f"{row.grid.sheet} {row.line}"].append(
            (row, fault)
        )
    for (first, fault), *rest in alike.values():
        message = say(
            "{where} ('{name}') was left out: {fault}",
            "{where} ('{name}') no se ha usado: {fault}",
            where=_where(path, first),
            name=first.name,
            fault=fault,
        )
        if rest:
            where = _where(path, *(row for row, _ in rest))
            message = say(
                "{first} Likewise {where}.", "{first} Igual en {where}.", first=message, where=where
            )
        yield warning("price-row", message)


def _unknown(rows: Sequence[Cells], path: Path) -> Iterator[Finding]:
    if rows:
        message = say(
            "{where}: not a pipe, fitting or device that gasbim counts (the first is '{name}'). If it is "
            "one, name it by its key in the bill of materials.",
            "{where}: no es un tubo, accesorio o equipo que gasbim cuente (el primero es '{name}'). Si lo "
            "es, nómbrelo con su clave de la lista de materiales.",
            where=_where(path, *rows),
            name=rows[0].name,
        )
        yield warning("price-unknown", message)


def _guessed_units(prices: Sequence[Price], path: Path) -> Iterator[Finding]:
    guesses: dict[Message, list[tuple[str, int]]] = defaultdict(list)
    for price in prices:
        if price.guess:
            guesses[price.guess].append((price.sheet, price.line))
    for guess, places in guesses.items():
        message = say(
            "{where}: the price of the pipe was taken to be {guess}. Give its unit, as in 'm' or 'bar 5 m'.",
            "{where}: el precio del tubo se ha entendido {guess}. Indique su unidad, como 'm' o 'barra 5 m'.",
            where=lines_of(path.name, places),
            guess=guess,
        )
        yield warning("price-unit-guessed", message)
