"""The limits that a design breaks, each with what would cure it."""

import math
from collections.abc import Iterator

import numpy as np

from gasbim.engine.formulas import Floats, Ints
from gasbim.engine.places import at_node, at_section, called
from gasbim.engine.solution import Solution
from gasbim.engine.stages import has_regulator
from gasbim.model.design import Pipe
from gasbim.model.findings import Finding, Severity
from gasbim.model.language import Message, say


def breaches(solution: Solution) -> Iterator[Finding]:
    state = solution.state
    yield from (_unbalanced(solution, row) for row in solution.unbalanced.tolist())
    if state.short.any():
        paths = _Paths(solution)
        short = np.flatnonzero(state.short)
        lack_mbar = solution.hydraulics.need_mbar[short] - state.p_out_mbar[short]
        yield from (_low_pressure(solution, paths, row) for row in short[np.argsort(-lack_mbar)].tolist())
    yield from (_high_velocity(solution, row) for row in np.flatnonzero(state.fast).tolist())
    yield from (_out_of_range(solution, row) for row in np.flatnonzero(state.out_of_range).tolist())
    yield from _high_pressures(solution)


class _Paths:
    """What lies between each row and the start of its stage."""

    def __init__(self, solution: Solution) -> None:
        h, state = solution.hydraulics, solution.state
        self.meters_mbar = h.tree.along(h.meter_mbar[h.tree.parent], h.stages.inside)
        self.height_mbar = h.tree.along(h.height_mbar, h.stages.inside)
        self.friction_mbar = h.tree.along(state.p_in_mbar - state.p_out_mbar + h.height_mbar, h.stages.inside)
        can_grow = np.array([_largest(solution, row) != solution.pipe(row) for row in range(len(h.tree))])
        self.worst = self._greatest(solution, np.where(can_grow & h.is_pipe, state.loss_mbar, -1.0))

    @staticmethod
    def _greatest(solution: Solution, loss_mbar: Floats) -> Ints:
        tree, inside = solution.case.tree, solution.case.stages.inside
        worst, loss_mbar = np.append(np.where(loss_mbar > 0, tree.rows, -1), -1), np.append(loss_mbar, 0)
        for level in tree.levels:
            before = worst[inside[level]]
            worst[level] = np.where(loss_mbar[before] > loss_mbar[level], before, worst[level])
        return worst[:-1]


def _largest(solution: Solution, row: int) -> Pipe:
    pipe = solution.pipe(row)
    return solution.case.code.pipes(pipe.material)[-1] if pipe.material else pipe


def _size_that_serves(solution: Solution, row: int) -> Pipe | None:
    losses, size = solution.hydraulics.losses, int(solution.state.sizes[row])
    larger = np.array(
        [
            k
            for k, pipe in enumerate(losses.pipes)
            if k > size and pipe.material == losses.pipes[size].material
        ],
        np.int64,
    )
    enough = larger[losses.bore_mm(np.full(len(larger), row), larger) >= solution.least_bore_mm[row]]
    return losses.pipes[enough[0]] if len(enough) else None


def _low_pressure(solution: Solution, paths: _Paths, row: int) -> Finding:
    case, node = solution.case, solution.case.tree.nodes[row]
    got, need = float(solution.state.p_out_mbar[row]), float(solution.hydraulics.need_mbar[row])
    by_drop = case.needs.by_drop_mbar[row] > case.needs.own_mbar[row]
    message = say(
        "The {node} gets {got} and {limit} {need:.2f} mbar: it lacks {lack:.{places}f} mbar. {cure}",
        "{node} recibe {got} y {limit} {need:.2f} mbar: le faltan {lack:.{places}f} mbar. {cure}",
        node=called(node),
        got=say("{p:.2f} mbar", "{p:.2f} mbar", p=got) if got > 0 else say("no pressure", "presión nula"),
        limit=say("the allowed loss leaves it", "la pérdida admisible le deja")
        if by_drop
        else say("needs", "necesita"),
        need=need,
        lack=need - got,
        places=2 if need - got >= 0.01 else 4,
        cure=_cure(solution, paths, row, need - got, by_drop),
    )
    return at_node("low-pressure", Severity.ERROR, node, message)


def _other_cure(solution: Solution, row: int, lack_mbar: float, by_drop: bool) -> Message:
    case, got_mbar = solution.case, solution.state.p_out_mbar[row]
    values = {
        "lack": math.ceil(lack_mbar * 100) / 100,
        "start": case.tree.nodes[int(case.stages.of_pipe[row])].name,
    }
    if got_mbar <= 0 or (by_drop and got_mbar < case.needs.own_mbar[row]):
        return say("shorten the run or lessen its load", "acorte el recorrido o reduzca su consumo")
    if by_drop:
        return say(
            "allow {lack:.2f} mbar more 'max_drop' at {start}, if the distributor does",
            "admita {lack:.2f} mbar más de 'max_drop' en {start}, si la distribuidora lo permite",
            **values,
        )
    return say(
        "raise the pressure at {start} by {lack:.2f} mbar",
        "suba {lack:.2f} mbar la presión en {start}",
        **values,
    )


def _cure(solution: Solution, paths: _Paths, row: int, lack_mbar: float, by_drop: bool) -> Message:
    worst, other = int(paths.worst[row]), _other_cure(solution, row, lack_mbar, by_drop)
    if worst < 0 or paths.friction_mbar[row] <= lack_mbar:
        return say(
            "No larger pipe cures it: pipes take {pipes:.2f} mbar, meters {meters:.2f} and height "
            "{height:z.2f}. Cut one of those, or {other}.",
            "Ningún tubo mayor lo resuelve: los tubos restan {pipes:.2f} mbar, la medición {meters:.2f} y la "
            "altura {height:z.2f}. Reduzca alguno, o {other}.",
            pipes=float(paths.friction_mbar[row]),
            meters=float(paths.meters_mbar[row]),
            height=-float(paths.height_mbar[row]),
            other=other,
        )
    return say(
        "{enlarge}, or {other}.", "{enlarge}, o {other}.", enlarge=_enlarge(solution, worst), other=other
    )


def _enlarge(solution: Solution, row: int) -> Message:
    name, pipe = solution.case.tree.section(row).name, solution.pipe(row)
    if serving := _size_that_serves(solution, row):
        return say(
            "Enlarge {name} from {old} to {new}",
            "Aumente {name} de {old} a {new}",
            name=name,
            old=pipe.size,
            new=serving.size,
        )
    if pipe == _largest(solution, row):
        return say(
            "{name} is already the largest {material}: choose a material with larger sizes",
            "{name} ya es el mayor de {material}: elija un material con medidas mayores",
            name=name,
            material=pipe.material,
        )
    return say(
        "Enlarge {name} ({old}) and the other sections that feed it",
        "Aumente {name} ({old}) y los demás tramos que lo alimentan",
        name=name,
        old=pipe.size,
    )


def _high_velocity(solution: Solution, row: int) -> Finding:
    section = solution.case.tree.section(row)
    message = say(
        "Gas runs at {speed:.1f} m/s in {name}; the limit is {limit:g}. {enlarge}, or raise the pressure.",
        "El gas va a {speed:.1f} m/s en {name} y el límite es {limit:g}. {enlarge}, o suba la presión.",
        speed=float(solution.state.velocity_ms[row]),
        name=section.name,
        limit=solution.hydraulics.velocity.limit_ms,
        enlarge=_enlarge(solution, row),
    )
    return at_section("high-velocity", Severity.ERROR, section, message)


def _out_of_range(solution: Solution, row: int) -> Finding:
    h, section = solution.hydraulics, solution.case.tree.section(row)
    bore_mm = h.losses.bore_mm(slice(row, row + 1), solution.state.sizes[row : row + 1])[0]
    message = say(
        "In {name} Q/D is {ratio:.1f}, and Renouard's formula holds only under {most:g}. {enlarge}.",
        "En {name} Q/D vale {ratio:.1f} y la fórmula de Renouard exige menos de {most:g}. {enlarge}.",
        name=section.name,
        ratio=float(abs(h.flow_m3h[row]) / bore_mm),
        most=h.max_flow_per_bore,
        enlarge=_enlarge(solution, row),
    )
    return at_section("formula-range", Severity.ERROR, section, message)


def _unbalanced(solution: Solution, chord: int) -> Finding:
    section = solution.case.tree.section(chord)
    message = say(
        "The flows in the ring that {name} closes did not converge, so its figures cannot be relied on. "
        "Check its lengths and sizes, or open it with a closed valve.",
        "Los caudales del anillo que cierra {name} no convergen y sus cifras no son fiables. "
        "Revise sus longitudes y medidas, o ábralo con una llave cerrada.",
        name=section.name,
    )
    return at_section("ring-not-converged", Severity.ERROR, section, message)


def _high_pressures(solution: Solution) -> Iterator[Finding]:
    """With the other appliances off, each one gets the whole pressure that its stage is set at."""
    case = solution.case
    most_mbar = case.fuel.table.max_pressure_mbar or case.code.data.losses.low_pressure_mbar
    for row in case.ratings:
        node, stage = case.tree.nodes[row], case.stages.settings[int(case.stages.of_pipe[row])]
        if stage.design_mbar > most_mbar + 1e-6 and not has_regulator(node):
            message = say(
                "The {node} is fed at {mbar:.4g} mbar with no regulator, and appliances take up to {most:g}. "
                "Put a regulator before it, or set regulated = true if it has its own.",
                "{node} se alimenta a {mbar:.4g} mbar sin regulador y los aparatos admiten hasta {most:g}. "
                "Ponga un regulador antes, o indique regulated = true si lleva el suyo.",
                node=called(node),
                mbar=float(stage.set_mbar),
                most=most_mbar,
            )
            severity = Severity.ERROR if solution.is_over_pressure(row) else Severity.WARNING
            yield at_node("high-pressure", severity, node, message)
