"""The meaning of class names, property names and the words that only IFC models use."""

from functools import cache, lru_cache

from gasbim.formats.packaged import packaged_toml
from gasbim.vocabulary.phrases import Match, Phrases, Words, split_words

_LINKING = frozenset({"de", "del", "do", "da", "of"})
_UNITS = frozenset({"mm", "mbar", "bar", "kpa"})


def table(name: str) -> dict[str, list[str]]:
    words: dict[str, list[str]] = packaged_toml(__package__, "words.toml")[name]
    return words


@cache
def _phrases(name: str, key: str) -> Phrases:
    return Phrases([{key: table(name)[key]}], _LINKING)


@cache
def _meanings() -> dict[Words, str]:
    return {split_words(name, _LINKING): key for key, names in table("properties").items() for name in names}


@lru_cache(maxsize=4096)
def name_says(name: str) -> frozenset[str]:
    """The keys of [names] that have a word in an element's name."""
    return _keys_in("names", name)


@lru_cache(maxsize=4096)
def rating_says(name: str) -> frozenset[str]:
    """The keys of [ratings] that have a word in a property's name."""
    return _keys_in("ratings", name)


def first(key: str, words: Words) -> Match | None:
    """The first of the words that is under that key of [names]."""
    return _phrases("names", key).first(words)


def _keys_in(name: str, text: str) -> frozenset[str]:
    words = split_words(text, _LINKING)
    return frozenset(key for key in table(name) if _phrases(name, key).first(words))


@lru_cache(maxsize=4096)
def meaning(name: str) -> str | None:
    """The key of [properties] that lists a property's whole name, less any unit."""
    return _meanings().get(tuple(word for word in split_words(name, _LINKING) if word not in _UNITS))
