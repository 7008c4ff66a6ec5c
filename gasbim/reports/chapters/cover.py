"""The first page, and the one that is signed."""

from collections import Counter
from collections.abc import Iterator

from gasbim.model.design import Outcome
from gasbim.model.findings import Severity
from gasbim.model.parts import LOADS, Kind
from gasbim.reports.chapters.review import thin_margins
from gasbim.reports.chapters.writer import Writer
from gasbim.reports.document import Banner, Block, Paragraph, Signatures, Style, Tone

_BLANK = "_" * 24


def cover(w: Writer) -> Iterator[Block]:
    title = w.design.settings.title
    yield w.facts(
        (
            ("Address", "Emplazamiento", title.address),
            ("Owner", "Titular", title.owner),
            ("Installer", "Instalador", title.installer),
            ("Licence", "N.º de registro", title.licence),
            ("Date", "Fecha", w.date),
            ("Design code", "Norma de cálculo", w.title(w.design.code.title)),
            ("Input file", "Archivo de partida", w.dossier.source_name),
        )
    )
    yield _verdict(w)
    yield from thin_margins(w)
    yield w.heading("Summary", "Resumen")
    yield w.facts(_summary(w))


def _verdict(w: Writer) -> Banner:
    design = w.design
    severities = Counter(finding.severity for finding in design.findings)
    if not design.ok:
        first = next(finding for finding in design.findings if finding.severity is Severity.ERROR)
        text = w.record(first.message)
        if more := severities[Severity.ERROR] - 1:
            text += w.say(
                " Further errors, under Findings: {n}.", " Otros errores, en Observaciones: {n}.", n=more
            )
        return Banner(w.say("The installation does not comply", "La instalación no cumple"), text, Tone.BAD)
    text = w.say(
        "Every section and every point of use is within the pressure and velocity limits.",
        "Todos los tramos y puntos de consumo están dentro de los límites de presión y de velocidad.",
    )
    if doubts := _doubts(w):
        text += w.say(
            " To review before signing: {doubts}.", " A revisar antes de firmar: {doubts}.", doubts=doubts
        )
    return Banner(w.say("The calculation complies", "El cálculo cumple"), text, Tone.GOOD)


def _doubts(w: Writer) -> list[str]:
    findings = w.findings
    outcomes = Counter(check.outcome for check in w.design.rules)
    counts = (
        (sum(f.is_assumption for f in findings), ("assumption", "hipótesis"), ("assumptions", "hipótesis")),
        (
            sum(f.severity is Severity.WARNING and not f.is_assumption for f in findings),
            ("warning", "aviso"),
            ("warnings", "avisos"),
        ),
        (
            outcomes[Outcome.FAILED],
            ("building rule broken", "condición de instalación incumplida"),
            ("building rules broken", "condiciones de instalación incumplidas"),
        ),
        (
            outcomes[Outcome.NOT_CHECKED],
            ("building rule not checked", "condición de instalación sin comprobar"),
            ("building rules not checked", "condiciones de instalación sin comprobar"),
        ),
    )
    return [f"{count} {w.say(*(one if count == 1 else several))}" for count, one, several in counts if count]


def _summary(w: Writer) -> Iterator[tuple[str, str, str]]:
    design = w.design
    sources = set(design.network.sources)
    flow_m3h = sum(device.flow_m3h for device in design.devices if device.node.name in sources)
    by_mass = f" ({w.number(flow_m3h * design.gas.density_kg_m3)} kg/h)" if design.gas.by_mass else ""
    pressures = sorted({round(stage.set_mbar, 1) for stage in design.stages.values()}, reverse=True)
    kinds = Counter(load.node.kind for load in design.loads)
    plurals = {
        Kind.APPLIANCE: ("appliances", "aparatos"),
        Kind.DWELLING: ("dwellings", "viviendas"),
        Kind.PREMISES: ("premises", "locales"),
    }
    loads = [
        f"{kinds[kind]} {w.locale.term(kind) if kinds[kind] == 1 else w.say(*plurals[kind])}"
        for kind in sorted(LOADS & kinds.keys())
    ]
    yield "Points of use", "Puntos de consumo", ", ".join(loads)
    if len(design.installations) > 1:
        yield "Individual installations", "Instalaciones individuales", str(len(design.installations))
    yield "Design power", "Potencia de diseño", f"{w.number(design.design_power_kw, 1)} kW"
    yield "Design flow", "Caudal de diseño", f"{w.number(flow_m3h)} m³/h{by_mass}" if flow_m3h else ""
    yield "Gasification grade", "Grado de gasificación", str(design.gasification_grade or "")
    yield "Service pressure", "Presión de servicio", " / ".join(w.brief(p, 1) for p in pressures) + " mbar"
    yield "Pipe", "Tubería", _pipe(w)
    yield from _extremes(w)
    if design.needs_engineer is not None:
        needed = (
            w.say("Required", "Es preciso")
            if design.needs_engineer
            else w.say("Not required", "No es preciso")
        )
        yield "Engineer's project", "Proyecto de técnico competente", needed


def _pipe(w: Writer) -> str:
    laid = [sized for sized in w.design.sections if sized.section.length_m > 0]
    return w.say(
        "{length:.2f} m of {families}, in {count} {sections}",
        "{length:.2f} m de {families}, en {count} {sections}",
        length=float(w.design.pipe_length_m),
        families=list(dict.fromkeys(sized.pipe.family for sized in laid if sized.pipe)),
        count=len(laid),
        sections=w.say("section", "tramo") + "s" * (len(laid) != 1),
    )


def _extremes(w: Writer) -> Iterator[tuple[str, str, str]]:
    if worst := w.design.worst_load:
        text = w.say(
            "{name} at {node}: {pressure} mbar, against a minimum of {least} mbar",
            "{name} en {node}: {pressure} mbar, frente a un mínimo de {least} mbar",
            node=worst.node.name,
            name=w.load_names[worst.node.name],
            pressure=w.number(worst.pressure_mbar),
            least=w.number(worst.min_pressure_mbar),
        )
        yield "Least margin of pressure", "Punto más desfavorable", text
    if fastest := max(w.design.sections, key=lambda sized: sized.velocity_ms, default=None):
        text = w.say(
            "{velocity} m/s in {name}, against a limit of {limit} m/s",
            "{velocity} m/s en {name}, frente a un límite de {limit} m/s",
            velocity=w.number(fastest.velocity_ms, 1),
            name=fastest.section.name,
            limit=w.brief(w.design.velocity.limit_ms),
        )
        yield "Greatest velocity", "Velocidad máxima", text


def conclusion(w: Writer) -> Iterator[Block]:
    title = w.design.settings.title
    if w.design.ok:
        yield w.paragraph(
            "With the data and assumptions set out here, the pipe sizes in this report carry the design flow "
            "within the pressure and velocity limits of the design basis. Any change of route, appliance or "
            "gas calls for a new calculation.",
            "Con los datos y las hipótesis expuestos, los diámetros de esta memoria conducen el caudal de "
            "diseño dentro de los límites de presión y de velocidad de las bases de cálculo. Todo cambio de "
            "trazado, de aparatos o de gas exige un nuevo cálculo.",
        )
    else:
        yield _verdict(w)
    yield from thin_margins(w)
    if doubts := _doubts(w):
        yield w.paragraph(
            "This report records, for its signatory to review: {doubts}.",
            "Esta memoria recoge, para revisión de quien la firma: {doubts}.",
            doubts=doubts,
        )
    yield Paragraph(
        w.say("Place and date: ", "Lugar y fecha: ") + f"{_BLANK}, {w.date or _BLANK}", Style.BODY
    )
    name = w.say("Name: ", "Nombre: ")
    installer = (
        w.say("The installer or designer", "El instalador o proyectista"),
        name + (title.installer or _BLANK),
        w.say("Licence: ", "N.º de registro: ") + (title.licence or _BLANK),
        w.say("Signature and stamp:", "Firma y sello:"),
    )
    owner = (w.say("The owner", "El titular"), name + (title.owner or _BLANK), w.say("Signature:", "Firma:"))
    yield Signatures((installer, owner))
