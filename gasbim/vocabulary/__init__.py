"""The words that drawings use for gas parts, pipes, rooms and storeys."""

from gasbim.vocabulary.loader import load_vocabulary
from gasbim.vocabulary.vocabulary import Reading, Role, Vocabulary

__all__ = ["Reading", "Role", "Vocabulary", "load_vocabulary"]
