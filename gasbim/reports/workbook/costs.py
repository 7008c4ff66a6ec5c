"""The sheets of materials and of the estimate."""

from gasbim.model.language import capital
from gasbim.reports.bill import Bill, Item
from gasbim.reports.estimate import Charge, Estimate, Line
from gasbim.reports.wording import UNPRICED, stock_words, total_name
from gasbim.reports.workbook.grid import Field, Given, Live, Page

_MONEY = "#,##0.00"


def _item_fields(page: Page) -> tuple[Field, ...]:
    say = page.say
    return (
        Field(say("Item", "Partida"), 52, "@"),
        Field(say("Quantity", "Cantidad"), 11),
        Field(say("Unit", "Unidad"), 9, "@"),
    )


def _name(page: Page, item: Item) -> str:
    return capital(page.locale.text(item.description))


def materials_sheet(page: Page, bill: Bill) -> None:
    """With a price typed beside each item, this sheet is itself a price list."""
    locale, say = page.locale, page.say
    page.line()
    more = (Field(say("To order", "A pedir"), 20, "@"), Field(say("Key", "Clave"), 42, "@"))
    page.header((*_item_fields(page), *more))
    for item in bill.items:
        stock = stock_words(item)
        page.add(
            _name(page, item),
            item.quantity,
            locale.term(item.unit),
            locale.text(stock) if stock else None,
            item.key,
        )
    page.line()
    for note in bill.notes:
        page.note(locale.text(note))


def estimate_sheet(page: Page, estimate: Estimate) -> None:
    say = page.say
    example = say(
        " They are example prices: this is not an offer.", " Son precios de ejemplo: no es una oferta."
    )
    page.note(
        say("Prices from {name}.", "Precios de {name}.", name=estimate.price_list)
        + example * estimate.is_example
    )
    price = Field(f"{say('Price', 'Precio')} {estimate.currency}".strip(), 14, "#,##0.00##")
    amount = Field(f"{say('Amount', 'Importe')} {estimate.currency}".strip(), 16, _MONEY)
    page.header((*_item_fields(page), price, amount))
    first = page.row
    for line in estimate.lines:
        _line(page, line)
    row = _sum(page, say("Materials", "Materiales"), first, estimate.materials)
    _line(page, estimate.labour)
    if estimate.overheads:
        row = _sum(page, say("Direct cost", "Coste directo"), row, estimate.direct)
        for charge in estimate.overheads:
            _charge(page, charge.name, charge, Live(f"E{row}", estimate.direct))
    if estimate.tax:
        row = _sum(page, say("Before tax", "Base imponible"), row, estimate.subtotal)
        _charge(page, say("Tax", "Impuestos"), estimate.tax, Live(f"E{row}", estimate.subtotal))
    _sum(page, page.locale.text(total_name(estimate.partial)), row, estimate.total)
    if estimate.tax is None:
        page.note(say("Tax is not included.", "Impuestos no incluidos."))


def _line(page: Page, line: Line) -> None:
    row, item, unpriced = page.row, line.item, page.locale.text(UNPRICED)
    amount = Live(
        f'IF(ISNUMBER(D{row}),ROUND(B{row}*D{row},2),"{unpriced}")',
        unpriced if line.amount is None else line.amount,
    )
    price = None if line.unit_price is None else Given(line.unit_price)
    page.add(_name(page, item), Given(item.quantity), page.locale.term(item.unit), price, amount)


def _sum(page: Page, name: str, first: int, amount: float) -> int:
    total = Live(f"SUM(E{first}:E{page.row - 1})", amount) if first < page.row else amount
    return page.add(name, None, None, None, total, bold=True)


def _charge(page: Page, name: str, charge: Charge, base: Live) -> None:
    amount = Live(f"ROUND(B{page.row}*D{page.row}/100,2)", charge.amount)
    page.add(name, Given(round(100 * charge.share, 10)), "%", base, amount)
