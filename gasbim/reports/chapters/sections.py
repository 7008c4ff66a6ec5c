"""The section table, and the fittings behind its equivalent lengths."""

from collections import defaultdict
from collections.abc import Iterator

from gasbim.model.design import Device, SizedSection, Stage
from gasbim.model.parts import Fitting, Kind
from gasbim.model.settings import FittingRule
from gasbim.reports.chapters.writer import NOTHING, Writer, table
from gasbim.reports.document import Block, Column, Marked, Role, Row, Table, Tone


def sections(w: Writer) -> Iterator[Block]:
    yield w.note(
        "L is the real length. D min is the least bore that would meet every limit, with the other sections "
        "as they are; D is the bore used in the formulas. A section complies when its velocity is within the "
        "limit and every point that it feeds in its stage gets enough pressure.",
        "L es la longitud real. D mín es el menor diámetro interior que cumpliría todos los límites sin "
        "cambiar los demás tramos; D es el que se usa en las fórmulas. Un tramo cumple si su velocidad no "
        "supera el límite y todos los puntos que alimenta en su etapa reciben presión suficiente.",
    )
    yield section_table(w)
    yield from _footnotes(w)
    yield from _fittings(w)


def section_table(w: Writer) -> Table:
    columns = (
        w.names("Section", "Tramo"),
        Column("L", "m", True),
        Column("Le", "m", True),
        Column("Δz", "m", True),
        Column("Q", "m³/h", True),
        w.amounts("D\N{NO-BREAK SPACE}min", "D\N{NO-BREAK SPACE}mín", "mm"),
        w.names("Pipe", "Tubo"),
        Column("D", "mm", True),
        Column("p₁", "mbar", True),
        Column("Δp", "mbar", True),
        Column("Δph", "mbar", True),
        Column("p₂", "mbar", True),
        Column("v", "m/s", True),
        w.names("Verdict", "Estado"),
    )
    return table(columns, _rows(w))


def _rows(w: Writer) -> Iterator[Row]:
    design = w.design
    by_stage: dict[str, list[int]] = defaultdict(list)
    for at, sized in enumerate(design.sections):
        if at not in w.repeated:
            by_stage[sized.stage].append(at)
    repeat_from = {repeat.shown.sections[0]: repeat for repeat in w.repeats}
    shown = {at for repeat in w.repeats for at in repeat.shown.sections}
    meters = {device.node.name: device for device in design.devices if device.node.kind is Kind.METER}
    for start, members in by_stage.items():
        yield Row((_stage_heading(w, design.stages[start]),), Role.GROUP)
        for at in members:
            if at not in shown:
                yield from _with_meters(w, (at,), meters)
        for repeat in (repeat_from[at] for at in members if at in repeat_from):
            yield w.repeat_heading(repeat)
            for position in range(len(repeat.shown.sections)):
                yield from _with_meters(w, repeat.alike(position), meters)


def _with_meters(w: Writer, alike: tuple[int, ...], meters: dict[str, Device]) -> Iterator[Row]:
    """Whichever way a meter is met first, its loss stands between the two pressures."""
    sized = w.design.sections[alike[0]]
    if meter := meters.pop(sized.section.start, None):
        yield _meter(w, meter)
    if sized.section.length_m > 0 or sized.friction_mbar or (sized.pipe and not sized.ok):
        yield _section(w, alike, sized, w.design.stages[sized.stage])
    if meter := meters.pop(sized.section.end, None):
        yield _meter(w, meter)


def _stage_heading(w: Writer, stage: Stage) -> str:
    allowed = w.say(
        "; allowed loss {loss} mbar", "; pérdida admisible {loss} mbar", loss=w.number(stage.max_drop_mbar)
    )
    return w.say(
        "From {start} ({kind}): {pressure} mbar{allowed}; formula {formula}",
        "Desde {start} ({kind}): {pressure} mbar{allowed}; fórmula {formula}",
        start=stage.start,
        kind=w.design.network.nodes[stage.start].kind,
        pressure=w.number(stage.design_mbar),
        allowed=allowed * (stage.max_drop_mbar is not None),
        formula=w.formula_number(stage.formula),
    )


def _section(w: Writer, alike: tuple[int, ...], sized: SizedSection, stage: Stage) -> Row:
    section, pipe = sized.section, sized.pipe
    fixed = " *" if section.size and w.chose_sizes else ""
    own_formula = f" {w.formula_number(sized.formula)}" if sized.formula != stage.formula else ""
    velocity = w.number(sized.velocity_ms)
    cells = (
        section.name,
        w.number(section.length_m),
        w.number(sized.equivalent_length_m) + "†" * (section.equivalent_length_m is not None),
        w.number(section.rise_m if abs(section.rise_m) >= 0.005 else None),
        w.number(sized.flow_m3h, 3),
        w.number(sized.least_bore_mm, 1),
        f"{pipe.label}{fixed}{own_formula}" if pipe else NOTHING,
        w.number(sized.reckoned_bore_mm),
        w.number(sized.p_in_mbar, 3),
        w.number(sized.friction_mbar, 3),
        w.number(sized.height_mbar or None, 3),
        w.number(sized.p_out_mbar, 3),
        Marked(velocity, Tone.BAD) if sized.velocity_ms > w.design.velocity.limit_ms else velocity,
        w.verdict(sized.ok),
    )
    return Row(cells, sections=alike)


def _meter(w: Writer, meter: Device) -> Row:
    return w.row_at(
        meter.node.name,
        *("", "", "", w.number(meter.flow_m3h, 3), ""),
        f"{w.title(Kind.METER)} {meter.model or ''}".strip(),
        *("", w.number(meter.p_in_mbar, 3), w.number(meter.p_in_mbar - meter.p_out_mbar, 3), ""),
        *(w.number(meter.p_out_mbar, 3), "", w.verdict(meter.ok)),
    )


def _footnotes(w: Writer) -> Iterator[Block]:
    design = w.design
    laid = [sized for sized in design.sections if sized.section.length_m > 0]
    if len({sized.section.end for sized in design.sections}) < len(design.sections):
        yield w.note(
            "In a ring, the flows are those that balance at each node and give it the same pressure by every "
            "way. Each section is named in the direction of its flow.",
            "En un anillo, los caudales son los que se equilibran en cada nudo y le dan la misma presión por "
            "cualquier camino. Cada tramo se nombra en el sentido de su caudal.",
        )
    if w.repeats:
        yield w.note(
            "Identical installations have the same sizes and flows, and lengths that agree to the "
            "centimetre. Each was verified on its own, and the workbook has a row for every section.",
            "Las instalaciones iguales tienen los mismos diámetros y caudales, y longitudes que coinciden al "
            "centímetro. Todas se han comprobado, y la hoja de cálculo tiene una fila por cada tramo.",
        )
    if any(sized.p_out_mbar < 0 for sized in laid):
        yield w.note(
            "A pressure below zero is not a real one: the pipes cannot carry that flow at all.",
            "Una presión negativa no es real: las tuberías no pueden conducir ese caudal.",
        )
    if w.chose_sizes and any(sized.section.size for sized in laid):
        yield w.note("* A size fixed by the designer.", "* Diámetro fijado por el proyectista.")
    if any(sized.section.equivalent_length_m is not None for sized in laid):
        yield w.note(
            "† An equivalent length given by the designer.", "† Longitud equivalente dada por el proyectista."
        )
    if any(abs(sized.section.rise_m) >= 0.005 and not sized.height_mbar for sized in laid):
        yield w.note(
            "Δz is the height climbed. Where no Δph is shown, its effect is not counted: it is a gain that "
            "is left as a margin, or the stage is above low pressure.",
            "Δz es el desnivel. Donde no figura Δph no se cuenta su efecto: es una ganancia que se deja como "
            "margen, o la etapa no es de baja presión.",
        )
    if any(sized.pipe and sized.reckoned_bore_mm not in (None, sized.pipe.bore_mm) for sized in laid):
        yield w.note(
            "Where the code's tables reckon on the nominal size, D is that size and not the true bore.",
            "Donde las tablas de la norma usan el diámetro nominal, D es ese diámetro y no el interior real.",
        )


def _fittings(w: Writer) -> Iterator[Block]:
    """All of them where they enter the calculation; else the worst path's, against the allowance.

    That path is taken from the last regulator, since a metre to spare before it makes up for none after it.
    """
    design = w.design
    counted = design.fitting_rule is FittingRule.COUNTED
    last = [at for at in w.worst_path if design.sections[at].stage == design.sections[w.worst_path[-1]].stage]
    every = (at for at in range(len(design.sections)) if at not in w.repeated)
    shown = [at for at in (every if counted else last) if design.sections[at].section.length_m]
    laid = [design.sections[at] for at in shown]
    if not any(sized.fittings if counted else sized.section.fittings for sized in laid):
        return
    used = [fitting for fitting in Fitting if any(sized.fittings.get(fitting) for sized in laid)]
    worth_m, added_m = sum(sized.fittings_length_m for sized in laid), sum(map(_added_m, laid))
    yield w.heading("Fittings", "Accesorios")
    yield w.paragraph(
        "Each fitting is worth the number of diameters D under its name. {use}",
        "Cada accesorio equivale al número de diámetros D indicado bajo su nombre. {use}",
        use=w.say("Their sum is added to the real length.", "Su suma se añade a la longitud real.")
        if counted
        else _against_the_allowance(w, worth_m, added_m),
    )
    columns = (
        w.names("Section", "Tramo"),
        *(Column(w.title(one), f"{w.brief(design.fitting_bores.get(one))} D", True) for one in used),
        w.amounts("Fittings", "Accesorios", "m"),
        Column("Le\N{NO-BREAK SPACE}−\N{NO-BREAK SPACE}L", "m", True),
    )
    rows = [_fitting_row(w, at, used) for at in shown if design.sections[at].fittings or not counted]
    total = Row(("Total", *[""] * len(used), w.number(worth_m), w.number(added_m)), Role.TOTAL)
    yield table(columns, rows if counted else (*rows, total))


def _added_m(sized: SizedSection) -> float:
    return sized.equivalent_length_m - sized.section.length_m


def _against_the_allowance(w: Writer, worth_m: float, added_m: float) -> str:
    covered = w.say("which covers them", "que los cubre")
    short = w.say("which does not cover them", "que no los cubre")
    return w.say(
        "They do not enter the calculation one by one. In the last stage of the worst path they are worth "
        "{worth} m, and the calculation adds {added} m, {result}.",
        "No entran uno a uno en el cálculo. En la última etapa del recorrido más desfavorable equivalen a "
        "{worth} m, y el cálculo añade {added} m, {result}.",
        worth=w.number(worth_m),
        added=w.number(added_m),
        result=covered if added_m >= worth_m else short,
    )


def _fitting_row(w: Writer, at: int, used: list[Fitting]) -> Row:
    sized = w.design.sections[at]
    counts = (str(sized.fittings.get(fitting) or "") for fitting in used)
    lengths = w.number(sized.fittings_length_m), w.number(_added_m(sized))
    return Row((sized.section.name, *counts, *lengths), sections=(at,))
