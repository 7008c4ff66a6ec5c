"""The appliances, and the flow that they draw."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

from gasbim.model.design import Load
from gasbim.reports.chapters.writer import NOTHING, Writer, joined, merged, table
from gasbim.reports.document import Block, Marked, Paragraph, Role, Row, Style, Table, Tone


def by_installation(w: Writer, loads: Sequence[Load], rows: Sequence[Row]) -> Iterator[Row]:
    """A row for each load, under its installation's heading. Installations whose rows agree share them."""
    groups: dict[str, list[Row]] = defaultdict(list)
    for load, row in zip(loads, rows, strict=True):
        groups[load.installation].append(row)
    if len(w.design.installations) == 1:
        yield from rows
    elif len(w.design.loads) == len(w.design.installations):
        yield from merged(rows)
    else:
        alike: dict[Hashable, list[str]] = defaultdict(list)
        for start, members in groups.items():
            alike[tuple(row.cells[1:] for row in members)].append(start)
        for starts in alike.values():
            yield Row((_installations_named(w, starts),), Role.GROUP)
            yield from map(joined, zip(*(groups[start] for start in starts), strict=True))


def _installations_named(w: Writer, starts: list[str]) -> str:
    starts = [w.design.installations[start].name for start in starts]
    if len(starts) == 1:
        return w.say("Installation {start}", "Instalación {start}", start=starts[0])
    return w.say(
        "Each of {count} installations: {starts}",
        "Cada una de {count} instalaciones: {starts}",
        count=len(starts),
        starts=starts,
    )


def appliances(w: Writer) -> Iterator[Block]:
    loads = w.design.loads
    if not loads:
        return
    yield w.paragraph(
        "Each flow is Q = heat input / H, with H = {h} kWh/m³.",
        "El caudal de cada aparato es Q = consumo / H, con H = {h} kWh/m³.",
        h=w.brief(w.design.gas.heating_value_kwh_m3, 3),
    )
    columns = (
        w.prose("Node", "Nudo"),
        w.prose("Appliance", "Aparato"),
        w.prose("As given", "Dato de partida"),
        w.amounts("Use", "Uso", w.say("h/day", "h/día")),
        w.amounts("Rating", "Potencia", "kW"),
        w.amounts("Heat input", "Consumo", "kW"),
        w.amounts("Q", "Q", "m³/h"),
        w.amounts("Q", "Q", "kg/h"),
    )
    sums = (
        w.number(sum(load.power_kw for load in loads)),
        w.number(sum(load.input_kw for load in loads)),
        w.number(sum(load.flow_m3h for load in loads), 3),
        w.number(sum(load.flow_kgh or 0 for load in loads) or None, 3),
    )
    total = Row(("", w.say("Total installed", "Total instalado"), "", "", *sums), Role.TOTAL)
    yield table(columns, (*by_installation(w, loads, [_appliance(w, load) for load in loads]), total))


def _appliance(w: Writer, load: Load) -> Row:
    part = load.node.part
    given = part.rating_text or NOTHING
    if part.efficiency:
        given += w.say("; efficiency {n:.0f} %", "; rendimiento {n:.0f} %", n=100.0 * part.efficiency)
    return w.row_at(
        load.node.name,
        w.load_names[load.node.name],
        Marked(w.say("assumed", "supuesto"), Tone.DOUBT) if load.assumed else given,
        w.number(part.hours_per_day),
        w.number(load.power_kw),
        w.number(load.input_kw),
        w.number(load.flow_m3h, 3),
        w.number(load.flow_kgh, 3),
    )


def demand(w: Writer) -> Iterator[Block]:
    design = w.design
    yield from (Paragraph(w.text(rule), Style.BULLET) for rule in design.demand_rules)
    yield w.note(
        "A section that feeds a single point of use carries that point's flow, and is not listed below.",
        "Los tramos que alimentan un solo punto de consumo llevan el caudal de este y no se listan a "
        "continuación.",
    )
    if design.installations:
        yield w.heading("Design power of each installation", "Potencia de diseño de cada instalación")
        yield _installations(w)
    yield from _flows(w)


def _installations(w: Writer) -> Table:
    columns = (
        w.prose("Starts at", "Origen"),
        w.names("Use", "Uso"),
        w.amounts("Installed", "Instalada", "kW"),
        w.prose("Working", "Cálculo"),
        w.amounts("Design", "De diseño", "kW"),
        w.amounts("Q", "Q", "m³/h"),
    )
    rows = (
        w.row_at(
            one.name,
            w.title(one.use) + w.say(", heated", " con calefacción") * one.heating,
            w.number(one.installed_kw),
            w.text(one.working),
            w.number(one.design_kw),
            w.number(one.flow_m3h, 3),
        )
        for one in w.design.installations.values()
    )
    return table(columns, merged(rows))


def _flows(w: Writer) -> Iterator[Block]:
    """Within the installations, sections that share their arithmetic share a row."""
    design = w.design
    loads_beyond = Counter(load.node.name for load in design.loads)
    for sized in reversed(design.sections):
        loads_beyond[sized.section.start] = min(
            2, loads_beyond[sized.section.start] + loads_beyond[sized.section.end]
        )
    own_m3h = {round(load.flow_m3h, 6) for load in design.loads}
    common: list[Row] = []
    within: list[Row] = []
    for at, sized in enumerate(design.sections):
        serves_one = loads_beyond[sized.section.end] == 1 and round(sized.flow_m3h, 6) in own_m3h
        if serves_one or not sized.section.length_m or at in w.repeated:
            continue
        if sized.installation is None and sized.flow_m3h:
            common.append(_flow(w, at, str(sized.dwellings or NOTHING), w.number(sized.simultaneity)))
        else:
            within.append(_flow(w, at))
    ending = (w.prose("Working", "Cálculo"), w.amounts("Q", "Q", "m³/h"), w.amounts("Q", "Q", "kg/h"))
    if common:
        yield w.heading("Flow in the common sections", "Caudal de los tramos comunes")
        shares = (w.amounts("Dwellings", "Viviendas"), w.amounts("S", "S"))
        yield table((w.names("Section", "Tramo"), *shares, *ending), common)
    if within:
        yield w.heading("Flow within each installation", "Caudal de los tramos de cada instalación")
        yield table((w.prose("Sections", "Tramos"), *ending), merged(within))
        if w.repeats:
            yield w.note(
                "Of identical installations, only the least favoured one's sections are named.",
                "De las instalaciones iguales se citan solo los tramos de la más desfavorable.",
            )


def _flow(w: Writer, at: int, *shares: str) -> Row:
    sized = w.design.sections[at]
    flows = w.number(sized.flow_m3h, 3), w.number(sized.flow_kgh, 3)
    return Row((sized.section.name, *shares, w.text(sized.working), *flows), sections=(at,))
