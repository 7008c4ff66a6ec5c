"""The project's [[symbols]] rules."""

import fnmatch
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from gasbim.model.findings import Finding, suggest, warning
from gasbim.model.language import say
from gasbim.model.parts import LOADS, Kind, Part
from gasbim.model.settings import SymbolRule

_GLOBAL_ID_LENGTH = 22  # two GlobalIds may differ in case alone
_MOST_NAMES_SUGGESTED = 12


def _folded(text: str) -> str:
    return " ".join(text.split()).casefold()


class Rules:
    def __init__(self, rules: Sequence[SymbolRule], handles: Iterable[str]) -> None:
        self._rules = rules
        self._used: set[tuple[int, str]] = set()
        self._handles = {_folded(handle) for handle in handles} if rules else set()
        self._exact: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self._globs = []
        for index, rule in enumerate(rules):
            for pattern in rule.match:
                self._exact[_folded(pattern)].append((index, pattern))
                if re.search(r"[*?[]", pattern):
                    self._globs.append((index, pattern, re.compile(fnmatch.translate(_folded(pattern)))))

    def _hits(self, names: Iterable[str], handles: Iterable[str]) -> list[tuple[int, str]]:
        hits: list[tuple[int, str]] = []
        for name in map(_folded, names):
            # "247" is a symbol's handle rather than the text that numbers some node.
            if name not in self._handles:
                hits += self._exact.get(name, ())
            hits += [(index, pattern) for index, pattern, glob in self._globs if glob.match(name)]
        for handle in handles:
            exact = self._exact.get(_folded(handle), ())
            hits += [hit for hit in exact if len(handle) != _GLOBAL_ID_LENGTH or hit[1] == handle]
        return hits

    def matching(
        self, names: Iterable[str], handles: Iterable[str], *, use: bool = False
    ) -> list[SymbolRule]:
        hits = self._hits(names, handles) if self._rules else []
        if use:
            self._used.update(hits)
        return [self._rules[index] for index in sorted({index for index, _ in hits})]

    def ignores(self, names: Sequence[str], handles: Sequence[str]) -> bool:
        rules = self.matching(names, handles)
        return bool(rules and rules[-1].ignore and self.matching(names, handles, use=True))

    def unused(self, names: Iterable[str]) -> Iterator[Finding]:
        """A rule that met nothing; or, in a list, a name or handle that met nothing."""
        known = sorted(set(names))
        for index, rule in enumerate(self._rules):
            if missed := [pattern for pattern in rule.match if (index, pattern) not in self._used]:
                fix = suggest(missed[0], known) if 0 < len(known) <= _MOST_NAMES_SUGGESTED else ""
                message = say(
                    "{where}: '{match}' matches nothing on the pipes, so its data were not used. "
                    "`gasbim inspect` lists what can be matched. {fix}",
                    "{where}: '{match}' no coincide con nada de la instalación y sus datos no se han usado. "
                    "`gasbim inspect` muestra los nombres posibles. {fix}",
                    where=rule.where or "[[symbols]]",
                    match=missed,
                    fix=fix,
                )
                yield warning("unused-rule", message)


def ruled(part: Part, rules: Iterable[SymbolRule]) -> Part:
    """Later rules win, key by key. What was read for another kind of part is forgotten."""
    for rule in rules:
        kind = rule.part.kind or part.kind
        if kind is None and (rule.part.type or rule.part.is_rated):
            kind = Kind.APPLIANCE
        if part.kind not in (None, kind) and not (kind in LOADS and part.kind in LOADS):
            part = Part(label=part.label)
        part = part.overridden_by(rule.part).overridden_by(Part(kind))
    return part
