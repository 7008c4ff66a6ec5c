"""The bill of materials."""

from gasbim.reports.bill.counting import Bill, Item, bill_of_materials
from gasbim.reports.bill.trade import Form, Stock

__all__ = ["Bill", "Form", "Item", "Stock", "bill_of_materials"]
