"""What the signatory must look over: assumptions, building rules and findings."""

from collections.abc import Iterable, Iterator

from gasbim.model.design import Outcome
from gasbim.model.findings import Finding, Severity, some
from gasbim.reports.chapters.writer import Writer, table
from gasbim.reports.document import Banner, Block, Marked, Paragraph, Row, Style, Table, Tone

_SEVERITIES = {Severity.ERROR: Tone.BAD, Severity.WARNING: Tone.DOUBT, Severity.INFO: Tone.PLAIN}
_OUTCOMES = {Outcome.PASSED: Tone.GOOD, Outcome.FAILED: Tone.BAD, Outcome.NOT_CHECKED: Tone.DOUBT}


def assumptions(w: Writer) -> Iterator[Block]:
    assumed = [finding for finding in w.findings if finding.is_assumption]
    if not assumed:
        yield w.paragraph(
            "Nothing was assumed beyond the design basis.",
            "No se ha supuesto ningún dato aparte de las bases de cálculo.",
        )
        return
    yield w.paragraph(
        "The input does not give the following, so it was assumed. Each must be confirmed.",
        "Lo siguiente no figura en los datos de partida y se ha supuesto. Debe confirmarse.",
    )
    yield from (Paragraph(w.record(finding.message), Style.BULLET) for finding in assumed)


def thin_margins(w: Writer) -> Iterator[Banner]:
    if not w.shortfalls:
        return
    first = w.shortfalls[0]
    text = w.say(
        "The code allows {factor} × the real length for fittings. Counted one by one, those of this route "
        "lose about {extra} mbar more on the way to {node}, whose margin is {margin} mbar. Points that "
        "would fall below their minimum: {nodes}. It is advisable to size with the fittings counted.",
        "La norma admite {factor} × la longitud real por los accesorios. Contados uno a uno, los de este "
        "trazado pierden unos {extra} mbar más hasta {node}, cuyo margen es de {margin} mbar. Puntos que "
        "quedarían por debajo de su mínimo: {nodes}. Conviene dimensionar con los accesorios contados.",
        factor=w.design.allowance,
        extra=w.number(first.extra_mbar),
        node=first.node,
        margin=w.number(first.margin_mbar),
        nodes=some([one.node for one in w.shortfalls]),
    )
    yield Banner(
        w.say("The margin does not cover the fittings", "El margen no cubre los accesorios"), text, Tone.DOUBT
    )


def building_rules(w: Writer) -> Iterator[Block]:
    if not w.design.rules:
        yield w.paragraph(
            "No building rule was checked.", "No se ha comprobado ninguna condición de instalación."
        )
        return
    columns = (w.prose("Rule", "Condición"), w.names("Outcome", "Resultado"), w.prose("Detail", "Detalle"))
    rows = (
        Row(
            (
                w.text(check.rule),
                Marked(w.title(check.outcome), _OUTCOMES[check.outcome]),
                w.record(check.detail) if check.detail else "",
            )
        )
        for check in w.design.rules
    )
    yield table(columns, rows)
    yield w.note(
        "A rule that was not checked must be verified on site. Ventilation, flues and clearances from other "
        "services are outside this report.",
        "Las condiciones no comprobadas deben verificarse en obra. La ventilación, la evacuación de humos y "
        "las distancias a otros servicios quedan fuera de esta memoria.",
    )


def findings(w: Writer) -> Iterator[Block]:
    found = [f for f in w.findings if f.severity is Severity.ERROR or not f.is_assumption]
    if found:
        yield _finding_table(w, found)
    else:
        yield w.paragraph("There are no errors or further warnings.", "No hay errores ni otros avisos.")


def _finding_table(w: Writer, found: Iterable[Finding]) -> Table:
    columns = (
        w.names("Kind", "Tipo"),
        w.prose("Finding", "Observación"),
        w.amounts("On the plan, x; y", "En el plano, x; y", "m"),
    )
    order = list(_SEVERITIES)
    rows = (
        Row(
            (
                Marked(w.title(finding.severity), _SEVERITIES[finding.severity]),
                w.record(finding.message),
                "; ".join(map(w.number, finding.at_m[:2])) if finding.at_m else "",
            )
        )
        for finding in sorted(found, key=lambda finding: order.index(finding.severity))
    )
    return table(columns, rows)
