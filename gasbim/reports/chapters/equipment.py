"""Meters, regulators, storage, and the tightness test."""

from collections.abc import Iterator

from gasbim.model.design import Device, Storage
from gasbim.model.parts import Kind
from gasbim.reports.chapters.writer import NOTHING, Writer, merged, table
from gasbim.reports.document import Block, Paragraph, Row, Style, Table

_BY_HAND = "\N{NO-BREAK SPACE}"  # a cell left blank, to be filled in on site


def equipment(w: Writer) -> Iterator[Block]:
    devices = w.design.devices
    if regulators := [device for device in devices if device.node.kind is Kind.REGULATOR]:
        yield w.heading("Regulators", "Reguladores")
        yield _regulators(w, regulators)
        yield w.note(
            "The capacity is the least that the regulator needs, as a rating on natural gas.",
            "La capacidad es la mínima que necesita el regulador, expresada en gas natural.",
        )
    if meters := [device for device in devices if device.node.kind is Kind.METER]:
        yield Paragraph(w.say("Meters", "{meter}es", meter=w.title(Kind.METER)), Style.HEADING)
        yield _meters(w, meters)


def _regulators(w: Writer, regulators: list[Device]) -> Table:
    columns = (
        w.prose("Node", "Nudo"),
        w.names("Model", "Modelo"),
        w.amounts("Q", "Q", "m³/h"),
        w.amounts("Capacity", "Capacidad", "m³/h"),
        w.amounts("Inlet at full flow", "Entrada a plena carga", "mbar"),
        w.amounts("Least inlet", "Entrada mínima", "mbar"),
        w.amounts("Greatest inlet", "Entrada máxima", "mbar"),
        w.amounts("Outlet", "Salida", "mbar"),
        w.names("Verdict", "Estado"),
    )
    stages = w.design.stages
    rows = (
        w.row_at(
            one.node.name,
            one.model or NOTHING,
            w.number(one.flow_m3h, 3),
            w.number(one.capacity_m3h),
            w.number(None if one.node.name in w.design.network.sources else one.p_in_mbar, 1),
            w.number(one.min_inlet_mbar, 1),
            w.number(one.max_inlet_mbar, 1),
            w.number(stages[one.node.name].set_mbar if one.node.name in stages else one.p_out_mbar, 1),
            w.verdict(one.ok),
        )
        for one in regulators
    )
    return table(columns, merged(rows))


def _meters(w: Writer, meters: list[Device]) -> Table:
    columns = (
        w.prose("Node", "Nudo"),
        w.names("Model", "Modelo"),
        w.amounts("Q", "Q", "m³/h"),
        w.amounts("Greatest flow", "Caudal máximo", "m³/h"),
        w.amounts("Inlet", "Entrada", "mbar"),
        w.amounts("Loss", "Pérdida", "mbar"),
        w.amounts("Outlet", "Salida", "mbar"),
        w.names("Verdict", "Estado"),
    )
    rows = (
        w.row_at(
            one.node.name,
            one.model or NOTHING,
            w.number(one.flow_m3h, 3),
            w.number(one.capacity_m3h, 1),
            w.number(one.p_in_mbar, 3),
            w.number(one.p_in_mbar - one.p_out_mbar, 3),
            w.number(one.p_out_mbar, 3),
            w.verdict(one.ok),
        )
        for one in meters
    )
    return table(columns, merged(rows))


def storage(w: Writer) -> Iterator[Block]:
    for store in w.design.storage:
        yield Paragraph(f"{w.title(store.kind)} {store.node}", Style.HEADING)
        yield from (Paragraph(w.text(step), Style.BULLET) for step in store.working)
        if (facts := w.facts(_store(w, store))).rows:
            yield facts


def _store(w: Writer, store: Storage) -> Iterator[tuple[str, str, str]]:
    def amount(value: float | None, unit: str, places: int = 1) -> str:
        return "" if value is None else f"{w.brief(value, places)} {unit}"

    yield "Daily use", "Consumo diario", amount(store.daily_kg, "kg")
    yield "Volume needed", "Volumen necesario", amount(store.required_volume_m3, "m³", 2)
    if store.volume_m3:
        yield (
            "Storage chosen",
            "Almacenamiento adoptado",
            f"{store.tanks or 1} × {amount(store.volume_m3, 'm³', 2)}",
        )
    if count := store.cylinders_in_service:
        each = f" × {amount(store.content_kg, 'kg')}" if store.content_kg else ""
        banks = w.say(
            "{n}{each} in service, and as many in reserve",
            "{n}{each} en servicio y otro tanto en reserva",
            n=count,
            each=each,
        )
        yield "Storage chosen", "Almacenamiento adoptado", banks
    yield "Natural vaporisation", "Vaporización natural", amount(store.vaporisation_kgh, "kg/h")
    yield "Vaporiser", "Vaporizador", w.say("Required", "Necesario") * store.vaporiser
    yield "Autonomy", "Autonomía", amount(store.autonomy_days, w.say("days", "días"))
    yield (
        "Distance to buildings and boundaries",
        "Distancia a edificios y linderos",
        amount(store.distance_m, "m"),
    )


def tightness_test(w: Writer) -> Iterator[Block]:
    yield w.paragraph(
        "Before it is put into service, each stage is tested with air or an inert gas, with its appliances, "
        "meters and regulators isolated. The pressure must not fall during the test. The last two columns "
        "are filled in on site.",
        "Antes de la puesta en servicio, cada etapa se prueba con aire o gas inerte, con los aparatos y los "
        "equipos de medida y de regulación aislados. La presión no debe bajar durante la prueba. Las dos "
        "últimas columnas se rellenan en obra.",
    )
    yield w.note(
        "The test's pressure and duration are based on NTE INEN 2260. Where the local regulations or the "
        "distributor ask for more, theirs prevail.",
        "La presión y la duración se basan en la NTE INEN 2260. Si la reglamentación local o la "
        "distribuidora exigen más, prevalecen las suyas.",
    )
    columns = (
        w.names("Stage from", "Etapa desde"),
        w.amounts("Service pressure", "Presión de servicio", "mbar"),
        w.amounts("Volume", "Volumen", "dm³"),
        w.amounts("Test pressure", "Presión de prueba", "mbar"),
        w.amounts("Duration", "Duración", "min"),
        w.amounts("First reading", "Lectura inicial", "mbar"),
        w.amounts("Last reading", "Lectura final", "mbar"),
    )
    rows = (
        Row(
            (
                stage.start,
                w.number(stage.set_mbar, 1),
                w.number(1000 * stage.volume_m3),
                w.number(stage.test_mbar, 0),
                w.brief(stage.test_minutes, 1),
                _BY_HAND,
                _BY_HAND,
            )
        )
        for stage in w.design.stages.values()
    )
    yield table(columns, rows)
