"""The pressure that each appliance gets, today and after a change of gas."""

from collections.abc import Iterator

from gasbim.model.design import Load
from gasbim.reports.chapters.basis import gas_facts
from gasbim.reports.chapters.demand import by_installation
from gasbim.reports.chapters.formulas import formulas
from gasbim.reports.chapters.plot import pressure_plot
from gasbim.reports.chapters.sections import section_table
from gasbim.reports.chapters.writer import Writer, merged, table
from gasbim.reports.document import Block, Figure, Marked, Role, Row, Table, Tone


def pressures(w: Writer) -> Iterator[Block]:
    worst = w.design.worst_load
    if worst is None:
        return
    if plot := pressure_plot(w):
        caption = w.say(
            "Pressure along the worst path, to {node} ({name}). The dashed line is the least pressure "
            "allowed at the end of each stage.",
            "Presión en el recorrido más desfavorable, hasta {node} ({name}). La línea de trazos es la "
            "presión mínima admisible al final de cada etapa.",
            node=worst.node.name,
            name=worst.type or worst.node.kind,
        )
        yield Figure(plot, caption)
    yield w.heading("Pressure against its minimum", "Presión disponible y mínima")
    yield w.note(
        "The minimum is the higher of what the appliance needs and what the stage's allowed loss leaves.",
        "La mínima es la mayor entre la que necesita el aparato y la que deja la pérdida admisible de la "
        "etapa.",
    )
    yield _load_table(w)
    if any(not load.ok and load.margin_mbar >= 0 for load in w.design.loads):
        yield w.note(
            "An appliance that fails with a margin to spare gets too high a pressure: see Findings.",
            "Un aparato que no cumple pese a tener margen recibe una presión excesiva: véase Observaciones.",
        )


def _load_table(w: Writer) -> Table:
    columns = (
        w.prose("Node", "Nudo"),
        w.prose("Appliance", "Aparato"),
        w.amounts("Q", "Q", "m³/h"),
        w.amounts("Pressure", "Presión", "mbar"),
        w.amounts("Minimum", "Mínima", "mbar"),
        w.amounts("Margin", "Margen", "mbar"),
        w.names("Verdict", "Estado"),
    )
    return table(columns, _load_rows(w))


def _load_rows(w: Writer) -> Iterator[Row]:
    repeated = {load.node.name for repeat in w.repeats for copy in repeat.copies for load in copy.loads}
    loads = [load for load in w.design.loads if load.node.name not in repeated]
    yield from by_installation(w, loads, [_load(w, load) for load in loads])
    for repeat in w.repeats:
        yield w.repeat_heading(repeat)
        yield from (_load(w, load) for load in repeat.shown.loads)
        others = list(merged(_load(w, copy.worst) for copy in repeat.others))
        if [row.cells[1:] for row in others] != [_load(w, repeat.shown.worst).cells[1:]]:
            heading = w.say("The worst point of each of the others", "El peor punto de cada una de las demás")
            yield from (Row((heading,), Role.GROUP), *others)


def _load(w: Writer, load: Load) -> Row:
    margin = w.number(load.margin_mbar, 3)
    return w.row_at(
        load.node.name,
        w.load_names[load.node.name],
        w.number(load.flow_m3h, 3),
        w.number(load.pressure_mbar, 3),
        w.number(load.min_pressure_mbar, 3),
        Marked(margin, Tone.BAD) if load.margin_mbar < 0 and not load.ok else margin,
        w.verdict(load.ok),
    )


def future_gas(w: Writer) -> Iterator[Block]:
    if w.design.future is None:
        return
    later = Writer(w.design.future, w.dossier)
    yield w.paragraph(
        "A change of gas is foreseen, so the same pipes are verified on {gas}.",
        "Está previsto un cambio de gas, por lo que las mismas tuberías se comprueban con {gas}.",
        gas=later.design.gas.title,
    )
    yield gas_facts(later)
    yield from formulas(later)
    yield w.heading("Sections on the future gas", "Tramos con el gas futuro")
    yield section_table(later)
    yield w.heading("Appliances on the future gas", "Aparatos con el gas futuro")
    yield _load_table(later)
