"""Network → Design: demand, pressure stages, sizes, equipment, and a verification apart from the sizing."""

from gasbim.engine.designing import check, size

__all__ = ["check", "size"]
