"""The words of price lists."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from gasbim.vocabulary.phrases import Phrases, Words, split_words


@cache
def word_lists() -> Mapping[str, Any]:
    return tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))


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
