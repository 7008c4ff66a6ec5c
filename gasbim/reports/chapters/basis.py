"""The gas, the criteria and the pressure stages."""

from collections import defaultdict
from collections.abc import Iterator

from gasbim.model.design import Stage
from gasbim.model.findings import some
from gasbim.model.settings import FittingRule, Method
from gasbim.reports.bill.naming import material_name
from gasbim.reports.chapters.writer import Writer, table
from gasbim.reports.document import Block, Paragraph, Row, Style, Table

_KCAL_PER_KWH = 859.845
_METHODS = {
    Method.OPTIMAL: (
        "of all the sets of sizes that meet every limit, the cheapest is taken.",
        "de todas las combinaciones de diámetros que cumplen los límites se toma la más económica.",
    ),
    Method.GRADIENT: (
        "the allowed loss is spread over the stage's longest path, and each section takes the smallest size "
        "within that loss per metre.",
        "la pérdida admisible se reparte en el recorrido más largo de la etapa, y cada tramo toma el menor "
        "diámetro que no supera esa pérdida por metro.",
    ),
    Method.GRADIENT_RECOVERY: (
        "at each section, the loss still allowed is spread over the longest path through it.",
        "en cada tramo, la pérdida aún disponible se reparte en el recorrido más largo que pasa por él.",
    ),
    Method.LONGEST_RUN: (
        "each section is sized on the whole allowed loss, over the length from the stage's start to the "
        "farthest point that it feeds, rounded up to a row of the code's table.",
        "cada tramo se dimensiona con toda la pérdida admisible y la longitud desde el origen de la etapa "
        "hasta el punto más lejano que alimenta, redondeada a la fila superior de la tabla de la norma.",
    ),
    Method.LONGEST_LENGTH: (
        "every section is sized on the whole allowed loss, over the stage's longest path, rounded up to a "
        "row of the code's table.",
        "todos los tramos se dimensionan con toda la pérdida admisible y el recorrido más largo de la etapa, "
        "redondeado a la fila superior de la tabla de la norma.",
    ),
}


def design_basis(w: Writer) -> Iterator[Block]:
    code = w.design.code
    yield w.paragraph(
        "This report {does} the pipes of a gas installation under this code: {code}. Pressures are gauge "
        "unless it says otherwise, and volume flows are at the gas's reference conditions.",
        "Esta memoria {does} las tuberías de una instalación de gas según la norma siguiente: {code}. Las "
        "presiones son manométricas salvo indicación contraria, y los caudales se dan en las condiciones de "
        "referencia del gas.",
        does=w.say("sizes", "dimensiona") if w.chose_sizes else w.say("verifies", "comprueba"),
        code=code.title,
    )
    yield w.note(
        "Source of the code's figures: {source}", "Fuente de los valores: {source}", source=code.source
    )
    yield w.heading("Gas", "Características del gas")
    yield gas_facts(w)
    yield w.heading("Criteria", "Criterios de diseño")
    yield w.facts(_criteria(w))
    yield w.heading("Pressure stages", "Etapas de presión")
    methods = _methods(w)
    yield _stages(w, methods)
    yield w.note(
        "A stage runs from the source or a regulator to the next regulators and the appliances. It is "
        "designed at its set pressure less the regulator's tolerance.",
        "Una etapa va desde el origen o un regulador hasta los reguladores siguientes y los aparatos. Se "
        "calcula con su presión de tarado menos la tolerancia del regulador.",
    )
    for method in dict.fromkeys(methods.values()):
        if method:
            yield Paragraph(f"{w.title(method)}: {w.say(*_METHODS[method])}{_cost(w, method)}", Style.NOTE)


def _cost(w: Writer, method: Method) -> str:
    if method is not Method.OPTIMAL:
        return ""
    if w.design.cost_is_money:
        return w.say(" Cost is the pipe's price.", " El coste es el precio del tubo.")
    return w.say(
        " Cost is length × outside diameter.", " El coste se mide como longitud × diámetro exterior."
    )


def gas_facts(w: Writer) -> Table:
    gas = w.design.gas

    def heat(kwh_m3: float) -> str:
        amount, per = (kwh_m3 / gas.density_kg_m3, "kg") if gas.by_mass else (kwh_m3, "m³")
        by_volume = f"; {w.brief(kwh_m3, 3)} kWh/m³" * gas.by_mass
        return f"{w.brief(amount, 3)} kWh/{per} ({w.number(amount * _KCAL_PER_KWH, 0)} kcal/{per}){by_volume}"

    is_net = gas.heating_value_kwh_m3 < gas.gross_kwh_m3 * 0.999
    family = w.say(" (family {n})", " ({n}.ª familia)", n=gas.family) if gas.family else ""
    return w.facts(
        (
            ("Gas", "Gas", w.title(gas.title)),
            (
                "Gross heating value" + ", H" * (not is_net),
                "Poder calorífico superior" + ", H" * (not is_net),
                heat(gas.gross_kwh_m3),
            ),
            ("Net heating value, H", "Poder calorífico inferior, H", heat(gas.heating_value_kwh_m3) * is_net),
            ("Design density, s", "Densidad de cálculo, s", w.brief(gas.design_density, 4)),
            ("Relative density, d", "Densidad relativa, d", w.brief(gas.relative_density, 4)),
            ("Density", "Masa específica", f"{w.brief(gas.density_kg_m3, 4)} kg/m³"),
            ("Wobbe index", "Índice de Wobbe", f"{w.number(gas.wobbe_mj_m3, 1)} MJ/m³{family}"),
        )
    )


def _criteria(w: Writer) -> Iterator[tuple[str, str, str]]:
    design = w.design
    materials = dict.fromkeys(w.title(material_name(sized.pipe)) for sized in design.sections if sized.pipe)
    altitude_m = design.settings.altitude_m if design.settings.atmosphere_mbar is None else None
    altitude = (
        "" if altitude_m is None else w.say(" (altitude {m:.0f} m)", " (altitud {m:.0f} m)", m=altitude_m)
    )
    yield "Pipe material", "Material de las tuberías", "; ".join(materials)
    yield "Equivalent length, Le", "Longitud equivalente, Le", _fitting_rule(w)
    yield "Velocity limit", "Velocidad máxima admisible", f"{w.brief(design.velocity.limit_ms)} m/s"
    yield "Atmospheric pressure", "Presión atmosférica", f"{w.brief(design.atmosphere_mbar)} mbar{altitude}"
    yield "Smallest size", "Diámetro mínimo", design.settings.min_size or ""


def _fitting_rule(w: Writer) -> str:
    if w.design.fitting_rule is FittingRule.ALLOWANCE:
        return w.say(
            "{factor} × the real length, to allow for fittings",
            "{factor} × la longitud real, para incluir los accesorios",
            factor=w.design.allowance,
        )
    if w.design.fitting_rule is FittingRule.COUNTED:
        return w.say("The real length plus that of the fittings", "La longitud real más la de los accesorios")
    return w.say("The real length", "La longitud real")


def _methods(w: Writer) -> dict[str, Method | None]:
    """None for a stage where gasbim chose no size."""
    free = {sized.stage for sized in w.design.sections if sized.pipe and not sized.section.size}
    return {start: stage.method if start in free else None for start, stage in w.design.stages.items()}


def _stages(w: Writer, methods: dict[str, Method | None]) -> Table:
    alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for stage in w.design.stages.values():
        alike[_stage_cells(w, stage, methods[stage.start])].append(stage.start)
    columns = (
        w.prose("Starts at", "Origen"),
        w.amounts("Set pressure", "Presión de tarado", "mbar"),
        w.amounts("Design pressure", "Presión de cálculo", "mbar"),
        w.amounts("Allowed loss", "Pérdida admisible", "mbar"),
        w.names("Formula", "Fórmula"),
        w.names("Method", "Método"),
    )
    return table(columns, (Row((w.text(some(starts, 24)), *cells)) for cells, starts in alike.items()))


def _stage_cells(w: Writer, stage: Stage, method: Method | None) -> tuple[str, ...]:
    return (
        w.number(stage.set_mbar),
        w.number(stage.design_mbar),
        w.number(stage.max_drop_mbar),
        f"{w.formula_number(stage.formula)} {w.title(stage.formula.title)}",
        w.title(method) if method else w.say("Sizes as given", "Diámetros dados"),
    )
