"""The design codes: their gases, limits, demand rules and catalogues, as data."""

from gasbim.codes.code import Code
from gasbim.codes.loader import DEFAULT_CODE, code_names, load_code
from gasbim.codes.schema import BuildingRules

__all__ = ["DEFAULT_CODE", "BuildingRules", "Code", "code_names", "load_code"]
