"""What gasbim tells the user: every guess, doubt and fault."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from gasbim.model.geometry import Point
from gasbim.model.language import Message, Term, say


class Severity(Term):
    ERROR = "error", "error", "error"
    WARNING = "warning", "warning", "aviso"
    INFO = "info", "note", "nota"


@dataclass(frozen=True, slots=True)
class Finding:
    """The message names the cause, the place and the fix."""

    code: str
    severity: Severity
    message: Message
    at_m: Point | None = None  # on the user's drawing
    refs: tuple[str, ...] = ()

    @property
    def is_assumption(self) -> bool:
        return self.code.startswith("assumed-") or self.code.endswith("-guessed")


def error(code: str, message: Message, at_m: Point | None = None, refs: Iterable[str] = ()) -> Finding:
    return Finding(code, Severity.ERROR, message, at_m, tuple(refs))


def warning(code: str, message: Message, at_m: Point | None = None, refs: Iterable[str] = ()) -> Finding:
    return Finding(code, Severity.WARNING, message, at_m, tuple(refs))


def info(code: str, message: Message, at_m: Point | None = None, refs: Iterable[str] = ()) -> Finding:
    return Finding(code, Severity.INFO, message, at_m, tuple(refs))


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.severity is Severity.ERROR for finding in findings)


class UnusableError(Exception):
    """The input cannot be used. At least one of the findings is an error."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings

    def __str__(self) -> str:
        return "\n".join(str(f.message) for f in self.findings if f.severity is Severity.ERROR)


def suggest(given: str, known: Iterable[str]) -> Message:
    """The fix for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    folded = {name.casefold(): name for name in names}
    if close := get_close_matches(given.casefold(), folded, n=1):
        return say("Did you mean '{name}'?", "¿Quería decir '{name}'?", name=folded[close[0]])
    return say("Use one of: {names}.", "Use uno de: {names}.", names=names)


def some(names: Sequence[str | Message], most: int = 8) -> Message:
    """The first few of what may be a long list."""
    if len(names) <= most:
        return say("{names}", "{names}", names=list(names))
    return say("{names} and {n} more", "{names} y {n} más", names=list(names[:most]), n=len(names) - most)
