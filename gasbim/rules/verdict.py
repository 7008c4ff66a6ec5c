"""What became of one rule."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from gasbim.model.design import Outcome, RuleCheck
from gasbim.model.findings import Finding, Severity, some
from gasbim.model.geometry import Point, point_along
from gasbim.model.language import Message, say
from gasbim.model.network import Node, Section


@dataclass(frozen=True, slots=True)
class Breach:
    subject: Node | Section
    message: Message

    @property
    def at_m(self) -> Point | None:
        if isinstance(self.subject, Node):
            return self.subject.drawn_at_m
        return point_along(max(self.subject.traces_m, key=len), 0.5) if self.subject.traces_m else None


@dataclass
class Verdict:
    code: str
    rule: Message
    breaches: list[Breach] = field(default_factory=list)
    unchecked: Message | None = None  # why some or all of it could not be checked
    basis: Message | None = None  # what a pass rests on
    reminder: Message | None = None  # not a breach, but worth a warning

    def check(self) -> RuleCheck:
        if self.breaches:
            names = some([breach.subject.name for breach in self.breaches])
            where = say("Broken at {names}.", "Se incumple en {names}.", names=names)
            return RuleCheck(self.code, self.rule, Outcome.FAILED, where)
        if self.unchecked:
            return RuleCheck(self.code, self.rule, Outcome.NOT_CHECKED, self.unchecked)
        return RuleCheck(self.code, self.rule, Outcome.PASSED, self.basis)

    def findings(self, severity: Severity) -> Iterator[Finding]:
        for breach in self.breaches:
            yield Finding(self.code, severity, breach.message, breach.at_m, breach.subject.refs)
        if self.reminder:
            yield Finding(self.code, Severity.WARNING, self.reminder)
