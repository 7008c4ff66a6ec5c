"""Words in Spanish and English, chosen only when they are shown."""

import string
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Language(StrEnum):
    EN = "en"
    ES = "es"


class Term(StrEnum):
    """An enum whose members have a name in each language, which a country may replace."""

    en: str
    es: str

    def __new__(cls, value: str, en: str = "", es: str = "") -> "Term":
        member = str.__new__(cls, value)
        member._value_ = value
        member.en, member.es = en, es
        return member


@dataclass(frozen=True, slots=True)
class Message:
    """Two `str.format` templates and their values. Users' text goes in the values, never the templates."""

    en: str
    es: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)

    def __str__(self) -> str:
        return ENGLISH.text(self)


def say(en: str, es: str, /, **values: object) -> Message:
    return Message(en, es, values)


@dataclass(frozen=True, slots=True)
class Locale:
    language: Language = Language.EN
    decimal_mark: str = "."
    terms: Mapping[str, str] = field(default_factory=dict, hash=False)  # by Term value: meter = "medidor"

    def number(self, value: float, places: int = 2) -> str:
        return f"{value:z.{places}f}".replace(".", self.decimal_mark)

    def term(self, term: Term) -> str:
        return self.terms.get(term.value, term.es) if self.language is Language.ES else term.en

    def text(self, message: Message) -> str:
        """Floats take the decimal mark; Terms and Messages among the values are translated too."""
        template = message.es if self.language is Language.ES else message.en
        return _Formatter(self).vformat(template, (), message.values)

    def say(self, en: str, es: str, /, **values: object) -> str:
        return self.text(Message(en, es, values))


class _Formatter(string.Formatter):
    def __init__(self, locale: Locale) -> None:
        self.locale = locale

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Message):
            return self.locale.text(value)
        if isinstance(value, Term):
            return self.locale.term(value)
        if isinstance(value, float):
            return format(value, format_spec or "g").replace(".", self.locale.decimal_mark)
        if isinstance(value, list | tuple):
            return ", ".join(self.format_field(item, format_spec) for item in value)
        return format(value, format_spec)


ENGLISH = Locale()


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
