"""A finding as a signed document records it: what was found or assumed, without how to tell the program.

Only templates are cut, never their values, so a user's own text stays whole. A first sentence always stays.
"""

import re
from functools import cache

from gasbim.model.language import Message

_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-ZÁÉÍÓÚ¿{`])|(?<=\})\s+(?=[A-Z][a-zí]+ )")
_PLACED = "{where}: {what}"  # the line of the project file
_ORDERS = (
    "add|call|describe|draw|give|ignore|leave out|list|mark|name|run|set|use|write"
    "|añ[aá]d|descr[ií]b|dib[uú]j|ejecut|escr[ií]b|ign[oó]r|ind[ií]qu|m[aá]rqu|n[oó]mbr|rot[uú]l|dé|dele|us"
)
_ORDER = rf"(?:{_ORDERS})(?:[ae](?:l[aeo]s?)?)?\b"
_ADVICE = re.compile(rf"(?:(?:if|to|si|para)\b[^;:]*?, )?{_ORDER}", re.IGNORECASE)
_OTHER_ADVICE = re.compile(rf"(?:, or|, o|[;:]) (?:(?:if|si)\b[^;:,]*, )?{_ORDER}.*")
_PROGRAM = re.compile(
    r"--[a-z]|\[[a-z_]+\]|\b[a-z_]+ = (?:\"|true|false)|\bgasbim (?:size|check|inspect)|IfcSpace"
)
_KEYS = {
    "'efficiency'": ("efficiency", "rendimiento"),
    "'heating'": ("whether it is heated", "si hay calefacción"),
    "'loss'": ("stated loss", "dato de pérdida"),
    "'max_drop'": ("allowed loss", "pérdida admisible"),
    "'type'": ("type", "tipo"),
}


def recorded(message: Message) -> Message:
    what = message.values.get("what")
    if message.en == _PLACED and isinstance(what, Message):
        return recorded(what)
    values = {name: recorded(v) if isinstance(v, Message) else v for name, v in message.values.items()}
    return Message(_facts(message.en, 0), _facts(message.es, 1), values)


@cache
def _facts(template: str, language: int) -> str:
    first, *others = _SENTENCE_END.split(template)
    others = [_OTHER_ADVICE.sub(".", one) for one in others if not _ADVICE.match(one)]
    text = " ".join([first, *(one for one in others if not _PROGRAM.search(one))])
    for key, words in _KEYS.items():
        text = text.replace(key, words[language])
    return text
