"""What is worth saying of a design, though it breaks no limit."""

from collections.abc import Iterator

import numpy as np

from gasbim.engine.formulas import Flags
from gasbim.engine.places import at_node, at_section
from gasbim.engine.sizing import Sizing
from gasbim.engine.solution import Solution
from gasbim.model.findings import Finding, Severity, info, some
from gasbim.model.language import say
from gasbim.model.parts import ApplianceType, Kind
from gasbim.model.settings import FittingRule


def _on_sections(
    solution: Solution, chosen: Flags, code: str, severity: Severity, en: str, es: str
) -> Iterator[Finding]:
    if sections := [solution.case.tree.section(row) for row in np.flatnonzero(chosen).tolist()]:
        yield at_section(code, severity, sections[0], say(en, es, names=some([s.name for s in sections])))


def size_remarks(solution: Solution) -> Iterator[Finding]:
    h, sizes, choices = solution.hydraulics, solution.state.sizes, solution.case.choices
    yield from _on_sections(
        solution,
        h.is_pipe & (sizes < choices.least_by_code),
        "below-smallest-size",
        Severity.WARNING,
        "{names}: smaller than the smallest size that the code allows for this material. Enlarge it.",
        "{names}: menor que la medida mínima que la norma admite para este material. Auméntela.",
    )
    material = np.array([pipe.material for pipe in choices.pipes])[sizes]
    in_tree = ~h.tree.in_ring & ~h.tree.in_ring[h.feeder]
    yield from _on_sections(
        solution,
        h.is_pipe & in_tree & (material == material[h.feeder]) & (sizes > sizes[h.feeder]),
        "larger-than-feeder",
        Severity.WARNING,
        "{names}: larger than the section that feeds it. Check both sizes.",
        "{names}: mayor que el tramo que lo alimenta. Revise ambas medidas.",
    )


def fitting_remarks(solution: Solution) -> Iterator[Finding]:
    case, real_m = solution.case, solution.case.tree.length_m
    sections = case.network.sections
    if case.fitting_rule is FittingRule.COUNTED and not any(
        s.fittings or s.fittings_counted or s.equivalent_length_m for s in sections
    ):
        message = say(
            "Fittings are counted one by one here, and no section lists any, so none was counted. "
            'List them in each section, or set fittings = "allowance" under [project].',
            "Aquí los accesorios se cuentan uno a uno y ningún tramo los indica: no se ha contado ninguno. "
            'Indíquelos en cada tramo, o ponga fittings = "allowance" en [project].',
        )
        yield Finding("assumed-fittings", Severity.WARNING, message)
    if case.fitting_rule is FittingRule.ALLOWANCE:
        # The allowance need only cover the fittings over each appliance's whole path.
        excess_m = case.tree.along(real_m + solution.fittings_m - solution.state.length_m, case.stages.inside)
        yield from _on_sections(
            solution,
            np.isfinite(solution.hydraulics.need_mbar) & (excess_m > 1e-9),
            "fittings-past-allowance",
            Severity.WARNING if case.code.data.losses.allowance_must_cover else Severity.INFO,
            "On the way to the end of {names}, the fittings are worth more than the allowance. "
            'To count them, set fittings = "counted" under [project].',
            "Hasta el final de {names}, los accesorios superan el incremento de longitud. "
            'Para contarlos, ponga fittings = "counted" en [project].',
        )


def demand_remarks(solution: Solution) -> Iterator[Finding]:
    """Only where heating changes the simultaneity."""
    case, loads = solution.case, solution.case.consumers
    if case.demand.dwellings.max() < 2 or len(case.code.data.demand.simultaneity.columns) < 2:
        return
    nodes = {row: case.tree.nodes[row] for row in case.ratings}
    if unsaid := [n for n in nodes.values() if n.kind is Kind.DWELLING and n.part.heating is None]:
        message = say(
            "{names}: 'heating' was not given, so heating was assumed, which gives the larger simultaneity.",
            "{names}: no se indicó 'heating'; se ha supuesto calefacción, que da la simultaneidad mayor.",
            names=some([node.name for node in unsaid]),
        )
        yield at_node("assumed-heating", Severity.INFO, unsaid[0], message)
    unheated = loads.is_dwelling[loads.owner] & ~loads.heating[loads.owner] & ~loads.whole
    untyped = [n for row, n in nodes.items() if unheated[row] and n.part.type in (None, ApplianceType.OTHER)]
    if untyped and (loads.column[loads.is_dwelling] == 0).any():
        message = say(
            "{names}: of no known 'type', so not taken as a boiler, which would raise the simultaneity.",
            "{names}: sin 'type' conocido; no se ha tomado como caldera, que subiría la simultaneidad.",
            names=some([node.name for node in untyped]),
        )
        yield at_node("assumed-heating", Severity.WARNING, untyped[0], message)


def sizing_remarks(solution: Solution, sizing: Sizing) -> Iterator[Finding]:
    tree = solution.case.tree
    yield from _on_sections(
        solution,
        np.isin(tree.rows, [] if sizing.enlarged is None else sizing.enlarged),
        "enlarged",
        Severity.INFO,
        "{names}: larger than the method gives, because the method's own sizes failed the verification.",
        "{names}: mayor que lo que da el método, porque sus medidas no superaban la comprobación.",
    )
    if not sizing.exact or (tree.in_ring & ~solution.case.choices.fixed & solution.hydraulics.is_pipe).any():
        message = say(
            "The sizes were found by a partial search, as for any ring or very large stage. "
            "They are verified, but a slightly cheaper design may exist.",
            "Las medidas proceden de una búsqueda parcial, como en todo anillo o escalón muy grande. "
            "Están comprobadas, pero puede haber un diseño algo más barato.",
        )
        yield info("near-optimal", message)
