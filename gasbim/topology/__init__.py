"""From what is drawn or listed to a network rooted at its supply."""

from gasbim.topology.listed import root

__all__ = ["root"]
