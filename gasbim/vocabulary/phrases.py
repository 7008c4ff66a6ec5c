"""Finding known phrases in a name, however it is spelt."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

Words = tuple[str, ...]

_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[a-z]+|\d+")
_APOSTROPHE = re.compile(r"""(?<=\d)['’´](?=\d{1,3}(?![\d.,]|\s*(?:"|''|in\b)))""")


def with_decimal_commas(text: str) -> str:
    """Spain also writes 24'5 for 24,5. Feet and inches, as in 4'6", stay as they are."""
    return _APOSTROPHE.sub(",", text)


def unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def _singular(word: str) -> str:
    """A stem that the singular and the plural share: llaves, llave → llav; hornos → horno."""
    word = word.removesuffix("s") if len(word) > 3 else word
    return word.removesuffix("e") if len(word) > 4 else word


def split_words(text: str, linking: frozenset[str] = frozenset()) -> Words:
    spaced = _CAMEL_HUMP.sub(" ", unaccented(text)).casefold()
    return tuple(_singular(word) for word in _WORD.findall(spaced) if word not in linking)


@dataclass(frozen=True, slots=True)
class Match:
    key: str
    phrase: Words
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.phrase)


class Phrases:
    """Phrases by what they mean. A phrase given twice keeps its last meaning."""

    def __init__(self, tables: Iterable[Mapping[str, Iterable[str]]], linking: frozenset[str]) -> None:
        self._keys = {
            words: key
            for table in tables
            for key, phrases in table.items()
            for phrase in phrases
            if (words := split_words(phrase, linking))
        }
        self._longest = max(map(len, self._keys), default=0)
        self._first_words = {words[0] for words in self._keys}

    def __contains__(self, phrase: Words) -> bool:
        return phrase in self._keys

    def find(self, words: Words) -> Iterator[Match]:
        """From left to right, the longest phrase at each place."""
        start = 0
        while start < len(words):
            match = self._longest_at(words, start)
            start = match.end if match else start + 1
            if match:
                yield match

    def first(self, words: Words) -> Match | None:
        return next(self.find(words), None)

    def _longest_at(self, words: Words, start: int) -> Match | None:
        if words[start] in self._first_words:
            for end in range(min(len(words), start + self._longest), start, -1):
                if key := self._keys.get(words[start:end]):
                    return Match(key, words[start:end], start)
        return None
