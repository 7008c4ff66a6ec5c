"""The sample buildings, in metres and free of any file format."""

from samples.descriptions.apartments import APARTMENTS
from samples.descriptions.house import HOUSE
from samples.descriptions.restaurant import RESTAURANT

__all__ = ["APARTMENTS", "HOUSE", "RESTAURANT"]
