"""The words of price lists."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from gasbim.formats.packaged import packaged_toml
from gasbim.vocabulary.phrases import Phrases, Words, split_words


def word_lists() -> Mapping[str, Any]:
    return packaged_toml(__package__, "words.toml")


@cache
def _linking() -> frozenset[str]:
    return frozenset(word_lists()["linking"])


@cache
def _phrases(table: str) -> Phrases:
    return Phrases([word_lists()[table]], _linking())


def words_of(text: str) -> Words:
    return split_words(text.casefold(), _linking())


def meanings(table: str, text: str) -> list[str]:
    """What the phrases of one table of words.toml mean, in the order that the text has them."""
    return [match.key for match in _phrases(table).find(words_of(text))]


def meaning(table: str, text: str) -> str | None:
    return next(iter(meanings(table, text)), None)
