"""The prices that were read, and which of them an article takes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from gasbim.formats.prices.places import lines_of
from gasbim.formats.prices.rows import Price
from gasbim.model.articles import Article, Good
from gasbim.model.design import Pipe, PipePrices
from gasbim.model.findings import Finding, info, warning
from gasbim.model.language import Message, say


@dataclass(frozen=True, slots=True)
class PriceList:
    name: str
    currency: str
    is_example: bool
    prices: Mapping[Good, Sequence[Price]]
    findings: tuple[Finding, ...]

    def price_of(self, article: Article) -> Price | None:
        """From the row that names it most closely. Two such rows that disagree give no price."""
        closest = self._closest(article)
        return closest[0] if len({(price.amount, price.unit) for price in closest}) == 1 else None

    def pipe_prices(self, pipes: Iterable[Pipe]) -> PipePrices:
        found = ((pipe, self.price_of(Article(Good.PIPE, (pipe,)))) for pipe in pipes)
        return {(pipe.material, pipe.size): price.amount for pipe, price in found if price}

    def findings_for(self, articles: Iterable[Article]) -> Iterator[Finding]:
        """The rows that disagree about one of these articles, and the rows that price none of them."""
        unused = {(price.sheet, price.line) for prices in self.prices.values() for price in prices}
        disputed: dict[tuple[Price, ...], list[str]] = defaultdict(list)
        for article in articles:
            closest = self._closest(article)
            unused -= {(price.sheet, price.line) for price in closest}
            if closest and not self.price_of(article):
                disputed[closest].append(article.key)
        for prices, keys in disputed.items():
            message = say(
                "{where}: different prices for {keys}, so none was taken. Keep one row.",
                "{where}: precios distintos para {keys}; no se ha tomado ninguno. Deje una sola fila.",
                where=self._where(prices),
                keys=keys,
            )
            yield warning("price-ambiguous", message)
        if unused:
            message = say(
                "{where}: not used, since no item of this bill takes that price.",
                "{where}: sin usar, pues ninguna partida de esta instalación toma ese precio.",
                where=lines_of(self.name, unused),
            )
            yield info("price-unused", message)

    def _closest(self, article: Article) -> tuple[Price, ...]:
        rows = self.prices.get(article.good, ())
        fits = [(fit, price) for price in rows if (fit := price.wanted.fit(article)) is not None]
        best = max((fit for fit, _ in fits), default=None)
        return tuple(price for fit, price in fits if fit == best)

    def _where(self, prices: Iterable[Price]) -> Message:
        return lines_of(self.name, ((price.sheet, price.line) for price in prices))
