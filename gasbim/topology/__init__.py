"""From what is drawn or listed to a network rooted at its supply."""

from gasbim.topology.listed import root
from gasbim.topology.surveying import survey

__all__ = ["root", "survey"]
