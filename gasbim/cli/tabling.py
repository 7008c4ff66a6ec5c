"""A capacity table or a longest run, for reading or as JSON."""

from collections.abc import Iterator

from gasbim.cli.show import Row
from gasbim.cli.terminal import Terminal, plain_locale, print_json
from gasbim.engine.tables import Capacity, CapacityTable
from gasbim.model.findings import Finding, has_errors
from gasbim.model.language import Message, say
from gasbim.pipeline.tabling import Answer
from gasbim.results import schema
from gasbim.results.findings import json_locale, worded
from gasbim.version import VERSION


def show_table(answer: Answer, as_json: bool) -> int:
    runs = answer.runs
    source = runs[0] if runs else answer.table
    findings = [*dict.fromkeys(f for run in runs for f in run.findings)] if runs else answer.table.findings
    if as_json:
        print_json(_document(answer, list(findings)).to_json())
        return int(has_errors(findings))
    terminal = Terminal(plain_locale(answer.language))
    heading = say(
        "{gas}, {material}, {pressure:.4g} mbar with a loss of {drop:.4g} mbar; {formula}; code {code}",
        "{gas}, {material}, {pressure:.4g} mbar con una pérdida de {drop:.4g} mbar; {formula}; norma {code}",
        gas=source.gas.title,
        material=answer.table.pipes[0].material,
        pressure=float(source.pressure_mbar),
        drop=float(source.drop_mbar),
        formula=source.formula.title,
        code=source.code.name,
    )
    terminal.line(heading, "bold")
    terminal.line()
    if runs:
        _runs(terminal, answer)
    else:
        _capacities(terminal, answer.table)
    terminal.findings(findings)
    return int(has_errors(findings))


def _runs(terminal: Terminal, answer: Answer) -> None:
    number = terminal.locale.number
    headings: list[Message | str] = [say("Size", "Diámetro"), "kW", "m³/h", "v m/s"]
    headings += [
        say("Equivalent length, m", "Longitud equivalente, m"),
        say("Longest run, m", "Recorrido máximo, m"),
    ]
    rows: list[Row] = []
    for run in answer.runs:
        figures = (run.power_kw, run.flow_m3h, run.velocity_ms, run.equivalent_length_m, run.length_m)
        rows.append(([run.pipe.size, *map(number, figures)], not has_errors(run.findings)))
    terminal.table(headings, rows, left=1)


def _capacities(terminal: Terminal, table: CapacityTable) -> None:
    number = terminal.locale.number

    def cell(capacity: Capacity) -> str:
        flow = capacity.flow_m3h if capacity.flow_kgh is None else capacity.flow_kgh
        return number(flow, 2 if flow < 100 else 0) + ("*" if capacity.velocity_capped else " ")

    rows = zip(table.lengths_m, table.rows, strict=True)
    terminal.table(
        ["Le m", *(pipe.size for pipe in table.pipes)],
        (([number(length_m, 1), *map(cell, row)], True) for length_m, row in rows),
        left=0,
    )
    note = say(
        "Flows in {unit}, by equivalent length. * The velocity limit is reached first.",
        "Caudales en {unit}, según la longitud equivalente. * Se alcanza antes el límite de velocidad.",
        unit=table.gas.flow_unit,
    )
    terminal.line(note)


def _rows(answer: Answer) -> Iterator[schema.Capacity]:
    table = answer.table
    for run in answer.runs:
        yield schema.Capacity(
            size=run.pipe.size,
            bore_mm=run.pipe.bore_mm,
            equivalent_length_m=run.equivalent_length_m,
            length_m=run.length_m,
            flow_m3h=run.flow_m3h,
            flow_kgh=run.flow_m3h * run.gas.density_kg_m3 if run.gas.by_mass else None,
            power_kw=run.power_kw,
            velocity_capped=False,
        )
    for length_m, row in () if answer.runs else zip(table.lengths_m, table.rows, strict=True):
        for pipe, capacity in zip(table.pipes, row, strict=True):
            yield schema.Capacity(
                size=pipe.size,
                bore_mm=pipe.bore_mm,
                equivalent_length_m=length_m,
                length_m=None,
                flow_m3h=capacity.flow_m3h,
                flow_kgh=capacity.flow_kgh,
                power_kw=capacity.power_kw,
                velocity_capped=capacity.velocity_capped,
            )


def _document(answer: Answer, findings: list[Finding]) -> schema.Table:
    locale = json_locale(answer.language)
    source = answer.runs[0] if answer.runs else answer.table
    return schema.Table(
        ok=not has_errors(findings),
        gasbim=VERSION,
        input="",
        code=source.code.name,
        gas=source.gas.name,
        material=answer.table.pipes[0].material,
        pressure_mbar=source.pressure_mbar,
        drop_mbar=source.drop_mbar,
        formula=locale.text(source.formula.title),
        rows=tuple(_rows(answer)),
        findings=worded(findings, locale),
    )
