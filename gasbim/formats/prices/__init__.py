"""A supplier's price list, in CSV or XLSX, however it was saved."""

from gasbim.formats.prices.pricelist import PriceList
from gasbim.formats.prices.reading import read_prices
from gasbim.formats.prices.rows import Price

__all__ = ["Price", "PriceList", "read_prices"]
