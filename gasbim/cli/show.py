"""A run or an inspection, for reading."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from gasbim.cli.terminal import Terminal, plain_locale, system_language
from gasbim.model.design import Design, Load, SizedSection
from gasbim.model.findings import Severity
from gasbim.model.language import Language, Locale, Message, say
from gasbim.model.network import Node
from gasbim.model.parts import LOADS, Kind
from gasbim.pipeline.inspecting import Look
from gasbim.pipeline.run import Run
from gasbim.results.schema import Result

_MOST_ROWS = 250
Row = tuple[list[Message | str], bool]


def locale_for(design: Design | None, language: Language | None) -> Locale:
    if design is None:
        return plain_locale(language)
    return replace(design, settings=replace(design.settings, language=language or system_language())).locale


def show_run(run: Run) -> None:
    design = run.design
    terminal = Terminal(locale_for(design, run.language), stderr=design is None)
    if design:
        _heading(terminal, run, design)
        _sections(terminal, design)
        _loads(terminal, design)
        for line in _equipment(run, design):
            terminal.line(line)
    terminal.findings(run.findings)
    if run.written:
        folder, names = str(run.request.folder), list(run.written)
        terminal.line(say("Written to {to}: {names}", "Escrito en {to}: {names}", to=folder, names=names))
    terminal.line(verdict(run), ("bold green", "bold red", "bold red")[run.status])


def verdict(run: Run) -> Message:
    if run.design is None:
        return say("{name} cannot be sized.", "{name} no se puede calcular.", name=run.request.path.name)
    word = say("COMPLIES", "CUMPLE") if run.design.ok else say("DOES NOT COMPLY", "NO CUMPLE")
    worst = run.design.worst_load
    if worst is None:
        return word
    return say(
        "{word}. Worst appliance: {node} ({what}), {p:.2f} mbar against a minimum of {least:.2f}.",
        "{word}. Aparato más desfavorable: {node} ({what}), {p:.2f} mbar frente a un mínimo de {least:.2f}.",
        word=word,
        node=worst.node.name,
        what=worst.type or worst.node.kind,
        p=float(worst.pressure_mbar),
        least=float(worst.min_pressure_mbar),
    )


def _heading(terminal: Terminal, run: Run, design: Design) -> None:
    project = run.document.project_file if isinstance(run.document, Result) else None
    name = " + ".join(filter(None, (run.request.path.name, project and Path(project).name)))
    heading = say(
        "{name}: code {code}, {gas}, {power:.1f} kW, {length:.2f} m of pipe",
        "{name}: norma {code}, {gas}, {power:.1f} kW, {length:.2f} m de tubería",
        name=name,
        code=design.code.name,
        gas=design.gas.title,
        power=float(design.design_power_kw),
        length=float(design.pipe_length_m),
    )
    terminal.line(heading, "bold")
    terminal.line()


def _sections(terminal: Terminal, design: Design) -> None:
    number = terminal.locale.number

    def row(sized: SizedSection) -> Row:
        flow = sized.flow_as_sold
        figures = (sized.section.length_m, sized.equivalent_length_m, flow, sized.p_in_mbar, sized.p_out_mbar)
        cells = [sized.section.name, sized.pipe.label if sized.pipe else "-", *map(number, figures)]
        return [*cells, number(sized.velocity_ms, 1), "" if sized.ok else "!"], sized.ok

    shown = design.sections
    if len(shown) > _MOST_ROWS:
        shown = tuple(sorted(shown, key=lambda sized: sized.ok)[: _MOST_ROWS // 10])
    headings: list[Message | str] = [say("Section", "Tramo"), say("Pipe", "Tubo"), "L m", "Le m"]
    headings += [f"Q {design.gas.flow_unit}", "P1 mbar", "P2 mbar", "v m/s", ""]
    terminal.table(headings, map(row, shown), left=2)
    _left_out(terminal, len(design.sections) - len(shown))


def _loads(terminal: Terminal, design: Design) -> None:
    number = terminal.locale.number

    def row(load: Load) -> Row:
        power = number(load.power_kw, 1) + "*" * load.assumed
        figures = map(number, (load.pressure_mbar, load.min_pressure_mbar, load.margin_mbar))
        what = terminal.locale.term(load.type or load.node.kind)
        return [load.node.name, what, power, *figures, "" if load.ok else "!"], load.ok

    shown = design.loads
    if len(shown) > _MOST_ROWS:
        shown = tuple(sorted(shown, key=lambda load: load.margin_mbar)[: _MOST_ROWS // 10])
    power = say("kW (* assumed)", "kW (* supuesta)") if any(load.assumed for load in shown) else "kW"
    headings: list[Message | str] = [say("Node", "Nudo"), say("Appliance", "Aparato"), power, "P mbar"]
    terminal.table(
        [*headings, say("Minimum", "Mínimo"), say("Margin", "Margen"), ""], map(row, shown), left=2
    )
    _left_out(terminal, len(design.loads) - len(shown))


def _left_out(terminal: Terminal, count: int) -> None:
    if count:
        terminal.line(say("… and {n} more, in the outputs.", "… y {n} más, en los resultados.", n=count))
        terminal.line()


def _equipment(run: Run, design: Design) -> Iterator[Message]:
    models = Counter((device.node.kind, device.model) for device in design.devices if device.model)
    for (kind, model), count in models.items():
        yield say("{count} × {kind} {model}", "{count} × {kind} {model}", count=count, kind=kind, model=model)
    for store in design.storage:
        if store.cylinders_in_service:
            count = store.cylinders_in_service
            yield say("{n} + {n} cylinders at {at}", "{n} + {n} botellas en {at}", n=count, at=store.node)
        elif store.volume_m3:
            values = {
                "n": store.tanks or 1,
                "kind": store.kind,
                "m3": float(store.volume_m3),
                "at": store.node,
            }
            yield say("{n} × {kind} of {m3} m³ at {at}", "{n} × {kind} de {m3} m³ en {at}", **values)
    if isinstance(run.document, Result) and (estimate := run.document.estimate):
        partial = say(" (partial)", " (parcial)") if estimate.unpriced else ""
        money = {"total": estimate.total, "unit": estimate.currency, "partial": partial}
        yield say(
            "Estimate: {total:.2f} {unit}{partial}", "Presupuesto: {total:.2f} {unit}{partial}", **money
        )


def show_look(look: Look) -> None:
    terminal = Terminal(plain_locale(look.reading.settings.language))
    survey, number = look.survey, terminal.locale.number
    heading = say(
        "{name}: unit {unit}; {pipe:.2f} m of pipe ({drawn:.2f} m drawn); pieces: {pieces}; loops: {loops}",
        "{name}: unidad {unit}; {pipe:.2f} m de tubería ({drawn:.2f} m dibujados); "
        "piezas: {pieces}; anillos: {loops}",
        name=look.reading.path.name,
        unit=look.sketch.unit,
        pipe=float(survey.pipe_length_m),
        drawn=float(survey.drawn_length_m),
        pieces=survey.pieces,
        loops=survey.loops,
    )
    terminal.line(heading, "bold")
    terminal.line()
    if candidates := look.sketch.candidates:
        taken = say("taken as gas", "tomada como gas")
        rows: list[Row] = [
            ([c.name, taken if c.chosen else "", number(c.length_m)], True) for c in candidates
        ]
        terminal.table([say("Layer or system", "Capa o sistema"), "", "m"], rows, left=2)
    if parts := Counter(_part(node) for node in survey.parts if node.part.kind is not Kind.JUNCTION):
        headings: list[Message | str] = [
            say("Found", "Encontrado"),
            say("Drawn as", "Dibujado como"),
            say("Rating", "Potencia"),
            "n",
        ]
        terminal.table(headings, [([*part, str(count)], True) for part, count in parts.items()], left=3)
    terminal.findings(survey.findings)
    if any(finding.severity is Severity.ERROR for finding in survey.findings):
        terminal.line(say("It cannot be sized yet.", "Aún no se puede calcular."), "bold red")
    else:
        terminal.line(say("The pipes are understood.", "Las tuberías se entienden."), "bold green")


def _part(node: Node) -> tuple[Message | str, ...]:
    part = node.part
    rating: Message | str = part.rating_text or ""
    if not rating and part.power_kw:
        rating = say("{kw:.1f} kW", "{kw:.1f} kW", kw=float(part.power_kw))
    elif node.kind in LOADS and not part.is_rated:
        rating = say("not given", "sin indicar")
    what = part.type or part.kind
    return say(what.en, what.es) if what else say("unknown", "desconocido"), part.label or "", rating
