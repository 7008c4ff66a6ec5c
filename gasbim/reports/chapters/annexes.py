"""The bill of materials, the estimate and the isometric."""

from collections.abc import Iterator

from gasbim.model.articles import Unit
from gasbim.reports.bill import Item
from gasbim.reports.chapters.writer import Writer, table
from gasbim.reports.document import Banner, Block, Marked, Paragraph, Plates, Role, Row, Style, Tone
from gasbim.reports.estimate import Estimate, Line
from gasbim.reports.wording import UNPRICED, stock_words, total_name


def materials(w: Writer) -> Iterator[Block]:
    bill = w.dossier.bill
    if not bill.items:
        return
    columns = (
        w.prose("Item", "Partida"),
        w.amounts("Quantity", "Cantidad"),
        w.names("Unit", "Unidad"),
        w.names("To order", "A pedir"),
    )
    yield table(columns, (Row((*_item(w, item), _stock(w, item))) for item in bill.items))
    yield from (Paragraph(w.text(note), Style.NOTE) for note in bill.notes)


def _item(w: Writer, item: Item) -> tuple[str, str, str]:
    quantity = w.number(item.quantity, 0 if item.unit is Unit.EACH else 2)
    return w.title(item.description), quantity, w.locale.term(item.unit)


def _stock(w: Writer, item: Item) -> str:
    words = stock_words(item)
    return w.text(words) if words else ""


def estimate(w: Writer) -> Iterator[Block]:
    priced = w.dossier.estimate
    if priced is None:
        return
    if priced.is_example:
        text = w.say(
            "No supplier has quoted these prices. This is not an offer.",
            "Estos precios no son de ningún proveedor. Este documento no es una oferta.",
        )
        yield Banner(w.say("Example prices", "Precios de ejemplo"), text, Tone.DOUBT)
    columns = (
        w.prose("Item", "Partida"),
        w.amounts("Quantity", "Cantidad"),
        w.names("Unit", "Unidad"),
        w.amounts("Price", "Precio", priced.currency[:8]),
        w.amounts("Amount", "Importe", priced.currency[:8]),
    )
    yield table(columns, (*(_line(w, line) for line in priced.lines), *_sums(w, priced)))
    yield w.note("Prices from {name}.", "Precios de {name}.", name=priced.price_list)
    if priced.tax is None:
        yield w.note("Tax is not included.", "Impuestos no incluidos.")
    for finding in w.dossier.price_findings:
        if finding.code not in ("price-unused", "price-example"):
            yield Paragraph(w.record(finding.message), Style.NOTE)


def _line(w: Writer, line: Line) -> Row:
    if line.unit_price is None or line.amount is None:
        return Row((*_item(w, line.item), "", Marked(w.text(UNPRICED), Tone.DOUBT)))
    # A bar's price over its length has more than cents, and the printed product must come out.
    places = 2 if round(line.unit_price, 2) == line.unit_price else 4
    return Row((*_item(w, line.item), w.money(line.unit_price, places), w.money(line.amount)))


def _sums(w: Writer, priced: Estimate) -> Iterator[Row]:
    def total(name: str, amount: float) -> Row:
        return Row((name, "", "", "", w.money(amount)), Role.TOTAL)

    def share(name: str, part: float, of: float, amount: float) -> Row:
        return Row((name, w.brief(100 * part, 4), "%", w.money(of), w.money(amount)))

    yield total(w.say("Materials", "Materiales"), priced.materials)
    yield _line(w, priced.labour)
    if priced.overheads:
        yield total(w.say("Direct cost", "Coste directo"), priced.direct)
        yield from (share(one.name, one.share, priced.direct, one.amount) for one in priced.overheads)
    if priced.tax:
        yield total(w.say("Before tax", "Base imponible"), priced.subtotal)
        yield share(w.say("Tax", "Impuestos"), priced.tax.share, priced.subtotal, priced.tax.amount)
    yield total(w.text(total_name(priced.partial)), priced.total)


def isometric(w: Writer) -> Iterator[Block]:
    if w.dossier.sheets:
        yield Plates(w.dossier.sheets)
