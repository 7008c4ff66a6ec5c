"""Findings in one language, and the answer for an input that could not be used."""

from collections.abc import Iterable

from gasbim.model.findings import Finding, Severity
from gasbim.model.language import Language, Locale
from gasbim.results import schema
from gasbim.version import VERSION

_GRAVEST_FIRST = {severity: place for place, severity in enumerate(Severity)}


def json_locale(language: Language | None) -> Locale:
    """JSON is in English, whatever the system's language, unless one was asked for."""
    return Locale(language or Language.EN)


def by_severity(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: _GRAVEST_FIRST[finding.severity])


def worded(findings: Iterable[Finding], locale: Locale) -> tuple[schema.Finding, ...]:
    return tuple(
        schema.Finding(
            code=finding.code,
            severity=finding.severity.value,  # type: ignore[arg-type]
            message=locale.text(finding.message),
            at_m=finding.at_m,
            refs=finding.refs,
        )
        for finding in by_severity(findings)
    )


def failure(input_name: str, findings: Iterable[Finding], locale: Locale) -> schema.Failure:
    return schema.Failure(ok=False, gasbim=VERSION, input=input_name, findings=worded(findings, locale))
