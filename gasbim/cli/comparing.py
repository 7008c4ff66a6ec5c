"""Alternatives, side by side."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from gasbim.cli.show import Row, locale_for
from gasbim.cli.terminal import Terminal, print_json
from gasbim.model.design import Pipe
from gasbim.model.findings import Severity
from gasbim.model.language import Locale, Message, say
from gasbim.pipeline.comparing import Alternative, Comparison
from gasbim.pipeline.steps import Job
from gasbim.results import schema
from gasbim.results.findings import json_locale, worded
from gasbim.version import VERSION

_MOST_SECTIONS = 40


def show_comparison(comparison: Comparison, as_json: bool) -> int:
    if as_json:
        print_json(_document(comparison).to_json())
        return comparison.status
    alternatives = comparison.alternatives
    jobs = [alternative.job for alternative in alternatives]
    terminal = Terminal(locale_for(next((job.design for job in jobs if job), None), comparison.language))
    names = [terminal.locale.say("as given", "tal cual") if a.name == "*" else a.name for a in alternatives]
    _sections(terminal, names, jobs)
    terminal.table([say("Pipe, m", "Tubo, m"), *names], _lengths(jobs, terminal.locale), left=1)
    terminal.table([comparison.input_name, *names], _totals(jobs, terminal.locale), left=1)
    _findings(terminal, names, alternatives)
    return comparison.status


def _document(comparison: Comparison) -> schema.Comparison:
    locale = json_locale(comparison.language)
    alternatives = comparison.alternatives
    faults = (finding for each in alternatives if not each.job for finding in each.findings)
    return schema.Comparison(
        ok=not comparison.status,
        gasbim=VERSION,
        input=comparison.input_name,
        alternatives=tuple(
            schema.Alternative(name=each.name, result=each.job.result() if each.job else None)
            for each in alternatives
        ),
        findings=tuple(dict.fromkeys(worded(faults, locale))),
    )


def _sections(terminal: Terminal, names: list[str], jobs: Sequence[Job | None]) -> None:
    pipes: dict[str, list[str]] = defaultdict(lambda: ["-"] * len(jobs))
    for place, job in enumerate(jobs):
        for sized in job.design.sections if job else ():
            if sized.pipe and sized.section.length_m:
                pipes[sized.section.name][place] = sized.pipe.label
    rows: list[Row] = [([name, *labels], True) for name, labels in pipes.items()]
    if len(rows) > _MOST_SECTIONS:
        rest = say("… {count} more in --json", "… {count} más en --json", count=len(rows) - _MOST_SECTIONS)
        rows[_MOST_SECTIONS:] = [([rest], True)]
    terminal.table([say("Section", "Tramo"), *names], rows, left=1)


def _lengths(jobs: Sequence[Job | None], locale: Locale) -> Iterator[Row]:
    lengths_m: dict[Pipe, list[float]] = defaultdict(lambda: [0.0] * len(jobs))
    for place, job in enumerate(jobs):
        for sized in job.design.sections if job else ():
            if sized.pipe and sized.section.length_m:
                lengths_m[sized.pipe][place] += sized.section.length_m
    for pipe in sorted(lengths_m, key=lambda pipe: (pipe.material, -pipe.bore_mm)):
        yield [pipe.label, *(locale.number(m) if m else "" for m in lengths_m[pipe])], True


def _totals(jobs: Sequence[Job | None], locale: Locale) -> Iterator[Row]:
    def row(heading: Message, cell: Callable[[Job], Message | str]) -> Row:
        return [heading, *(cell(job) if job else "-" for job in jobs)], True

    def bulk(job: Job) -> str:
        laid = (s.section.length_m * s.pipe.outside_mm for s in job.design.sections if s.pipe)
        return locale.number(sum(laid), 0)

    def margin(job: Job) -> str:
        worst = job.design.worst_load
        return f"{locale.number(worst.margin_mbar)} ({worst.node.name})" if worst else "-"

    def price(job: Job) -> Message | str:
        if job.estimate is None:
            return "-"
        total = f"{locale.number(job.estimate.total)} {job.estimate.currency}".strip()
        if not job.estimate.partial:
            return total
        unpriced = job.estimate.unpriced
        pipe_m = float(sum(item.quantity for item in unpriced if item.stock))
        return say(
            "{total} + unpriced: {count} items, {pipe:.0f} m of pipe",
            "{total} + sin precio: {count} partidas, {pipe:.0f} m de tubo",
            total=total,
            count=len(unpriced),
            pipe=pipe_m,
        )

    yield row(say("Gas", "Gas"), lambda job: job.design.gas.title)
    yield row(say("Length × outside diameter, m·mm", "Longitud × diámetro exterior, m·mm"), bulk)
    if any(job and job.estimate for job in jobs):
        yield row(say("Estimate", "Presupuesto"), price)
    yield row(say("Least margin, mbar", "Margen mínimo, mbar"), margin)
    yield row(
        say("Highest velocity, m/s", "Velocidad máxima, m/s"),
        lambda job: locale.number(max(sized.velocity_ms for sized in job.design.sections), 1),
    )
    yield row(
        say("Verdict", "Resultado"),
        lambda job: say("complies", "cumple") if job.design.ok else say("DOES NOT COMPLY", "NO CUMPLE"),
    )


def _findings(terminal: Terminal, names: list[str], alternatives: Sequence[Alternative]) -> None:
    """What they share is said once."""
    told = [
        {str(f.message): f for f in each.findings if f.severity is not Severity.INFO} for each in alternatives
    ]
    shared = [text for text in told[0] if all(text in other for other in told)]
    terminal.findings(told[0][text] for text in shared)
    for name, findings in zip(names, told, strict=True):
        if own := findings.keys() - shared:
            terminal.line(name, "bold")
            terminal.findings(finding for text, finding in findings.items() if text in own)
    if not any(each.job and each.job.estimate for each in alternatives):
        terminal.line(say("To compare in money, add --prices.", "Para comparar en dinero, añada --prices."))
