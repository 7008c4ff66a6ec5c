"""The price of a bill of materials. Each amount is rounded as it is printed, so the printed sums add up."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal, localcontext

from gasbim.formats.prices import PriceList
from gasbim.model.articles import Article, Good, Unit
from gasbim.model.design import Design
from gasbim.model.findings import Finding, info, some, warning
from gasbim.model.language import say
from gasbim.model.settings import EstimateSettings
from gasbim.reports.bill import Bill, Item

USUAL_LABOUR_H_PER_M = 1.0  # H. Escalante, ESPOL, 2004


@dataclass(frozen=True, slots=True)
class Line:
    item: Item
    unit_price: float | None  # None is "unpriced"
    price_line: int | None = None  # of the price list

    @property
    def amount(self) -> float | None:
        return None if self.unit_price is None else _times(self.item.quantity, self.unit_price)


@dataclass(frozen=True, slots=True)
class Charge:
    """A share of a sum."""

    name: str
    share: float
    amount: float


@dataclass(frozen=True, slots=True)
class Estimate:
    currency: str
    price_list: str  # its file's name
    is_example: bool  # the list says that its prices are only an example
    lines: tuple[Line, ...]  # one for each item of the bill
    labour: Line
    materials: float
    direct: float  # materials and labour
    overheads: tuple[Charge, ...]  # each a share of `direct`
    subtotal: float
    tax: Charge | None  # None where no rate was given
    total: float  # of what has a price
    findings: tuple[Finding, ...]

    @property
    def unpriced(self) -> tuple[Item, ...]:
        return tuple(line.item for line in (*self.lines, self.labour) if line.unit_price is None)

    @property
    def partial(self) -> bool:
        return bool(self.unpriced)


def estimate(design: Design, bill: Bill, prices: PriceList) -> Estimate:
    settings = design.settings.estimate
    lines = tuple(_priced(item, prices) for item in bill.items)
    labour, assumed = _labour(bill.pipe_length_m, settings, prices)
    materials = round(sum(line.amount or 0.0 for line in lines), 2)
    direct = round(materials + (labour.amount or 0.0), 2)
    overheads = tuple(
        Charge(name, share, _times(direct, share)) for name, share in settings.overheads.items()
    )
    subtotal = round(direct + sum(charge.amount for charge in overheads), 2)
    tax = None if settings.tax is None else Charge("tax", settings.tax, _times(subtotal, settings.tax))
    articles = [
        line.item.article
        for line in (*lines, labour)
        if line.item.article.good is not Good.LABOUR or line.price_line
    ]
    return Estimate(
        currency=prices.currency,
        price_list=prices.name,
        is_example=prices.is_example,
        lines=lines,
        labour=labour,
        materials=materials,
        direct=direct,
        overheads=overheads,
        subtotal=subtotal,
        tax=tax,
        total=round(subtotal + (tax.amount if tax else 0.0), 2),
        findings=(*assumed, *_unpriced(lines, labour, prices.name), *prices.findings_for(articles)),
    )


def _times(a: float, b: float) -> float:
    """To the cent, with halves rounded up as on an invoice."""
    with localcontext(prec=60):
        product = Decimal(f"{a:.12g}") * Decimal(f"{b:.14g}")
        return float(product.quantize(Decimal("0.01"), ROUND_HALF_UP))


def _priced(item: Item, prices: PriceList) -> Line:
    price = prices.price_of(item.article)
    return Line(item, price.amount, price.line) if price else Line(item, None)


def _labour(length_m: float, settings: EstimateSettings, prices: PriceList) -> tuple[Line, list[Finding]]:
    work = Article(Good.LABOUR)
    listed = prices.price_of(work) if settings.labour_rate is None else None
    if listed and listed.unit is Unit.METRE:
        return Line(Item(work, length_m, Unit.METRE), listed.amount, listed.line), []
    h_per_m = USUAL_LABOUR_H_PER_M if settings.labour_h_per_m is None else settings.labour_h_per_m
    hours = Item(work, _times(length_m, h_per_m), Unit.HOUR)
    line = Line(hours, listed.amount, listed.line) if listed else Line(hours, settings.labour_rate)
    if settings.labour_h_per_m is not None or not line.unit_price:
        return line, []
    message = say(
        "Labour was taken as {hours} h for each metre of pipe. Set labour_hours_per_m under [estimate].",
        "Se ha supuesto {hours} h de mano de obra por metro de tubo. Indique labour_hours_per_m en "
        "[estimate].",
        hours=h_per_m,
    )
    return line, [info("assumed-labour", message)]


def _unpriced(lines: tuple[Line, ...], labour: Line, price_list: str) -> Iterator[Finding]:
    if keys := [line.item.key for line in lines if line.unit_price is None]:
        message = say(
            "{name} has no price for {count} of the bill's items, so the total is partial. Add a row for: "
            "{keys}",
            "{name} no da precio a {count} de las partidas, por lo que el total es parcial. Añada filas "
            "para: {keys}",
            name=price_list,
            count=len(keys),
            keys=some(keys),
        )
        yield warning("unpriced", message)
    if labour.unit_price is None:
        message = say(
            "Labour has no price, so the total is partial. Set labour_rate under [estimate]; 0 leaves it "
            "out.",
            "La mano de obra no tiene precio, por lo que el total es parcial. Indique labour_rate en "
            "[estimate]; con 0 se excluye.",
        )
        yield warning("unpriced", message)
