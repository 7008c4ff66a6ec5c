"""The loss in any section, for any size, by the formula of its stage or of its material.

A loss is held in mbar. Under a quadratic law it is (P1² − P2²) / (2 · 1013 mbar), which is what the same
flow would lose at sea-level pressure, so that one tolerance serves both laws.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gasbim.codes import Code
from gasbim.codes.schema import Tabulated
from gasbim.engine import formulas
from gasbim.engine.formulas import SEA_LEVEL_MBAR, Flags, Floats, Ints
from gasbim.engine.fuel import Fuel
from gasbim.engine.stages import Setting
from gasbim.model.design import Formula, Law, Pipe
from gasbim.model.findings import UnusableError, error
from gasbim.model.language import Message, say
from gasbim.model.quantities import KW_PER_BTUH, M_PER_FT, MBAR_PER_PSI, MM_PER_IN
from gasbim.model.settings import FormulaName, Method

Rows = Ints | slice
MBAR_PER_BAR2 = 1e6 / (2 * SEA_LEVEL_MBAR)
TABLE_METHODS = (Method.LONGEST_RUN, Method.LONGEST_LENGTH)
_NFPA_HIGH_FROM_MBAR = 1.5 * MBAR_PER_PSI - 1e-6
_LEAST_SHARE_OF_NOMINAL = 0.98  # heavy pipe is narrower than its name, and is then reckoned on its bore


def stage_formula(stage: Setting, code: Code, fuel: Fuel, roughness_mm: Sequence[Message]) -> Formula:
    rules, density = code.data.losses, fuel.gas.design_density
    if stage.formula is FormulaName.DARCY:
        return _darcy(stage.low, fuel, roughness_mm)
    if stage.formula is FormulaName.NFPA:
        return _nfpa(fuel, high=stage.design_mbar >= _NFPA_HIGH_FROM_MBAR)
    if stage.formula is FormulaName.POOLE:
        equation = _equation(
            "Δp [Pa] = 2 · {g} · 10⁵ · s · Le · Q² / D⁵; s = {s}", g=9.81, s=fuel.poole_density
        )
        return Formula(
            say("Poole", "Poole"), equation, "NAG 200", Law.LINEAR, formulas.poole(fuel.poole_density)
        )
    constant = rules.renouard_linear if stage.low else rules.renouard_quadratic
    left = "Δp [mbar]" if stage.low else "P₁² − P₂² [bar²]"
    return Formula(
        say("Renouard, linear", "Renouard lineal")
        if stage.low
        else say("Renouard, quadratic", "Renouard cuadrática"),
        _equation(left + " = {k} · s · Le · Q^{a} / D^{b}; s = {s}", k=constant, a=1.82, b=4.82, s=density),
        code.data.source,
        Law.LINEAR if stage.low else Law.QUADRATIC,
        formulas.renouard(constant, density),
    )


def _equation(template: str, **values: object) -> Message:
    return say(template, template, **values)


def _nfpa(fuel: Fuel, high: bool) -> Formula:
    cr, y = fuel.nfpa_cr, fuel.table.nfpa_y
    if high:
        template = "Q [ft³/h] = 2237 · D[in]^{a} · ((P₁² − P₂²)[psia²] · Y / (Cr · L[ft]))^{b}; Y = {y}"
        title, law = say("NFPA, high pressure", "NFPA, alta presión"), formulas.nfpa_high(cr, y)
    else:
        template = "Q [ft³/h] = 2313 · D[in]^{a} · (ΔH[inwc] / (Cr · L[ft]))^{b}"
        title, law = say("NFPA, low pressure", "NFPA, baja presión"), formulas.nfpa_low(cr)
    equation = _equation(template + "; Cr = {cr:.4f}", a=2.623, b=0.541, cr=cr, y=y)
    return Formula(title, equation, "NFPA 54", Law.QUADRATIC if high else Law.LINEAR, law)


def _darcy(low: bool, fuel: Fuel, roughness_mm: Sequence[Message]) -> Formula:
    left = "Δp" if low else "(P₁² − P₂²) / (2 · 1013 mbar)"
    template = left + " = f · Le/D · ρv²/2; f = {a} / ln(ε/{b}D + {c}/Re^{d})²; f = 64/Re (Re < 2000)"
    template += "; ρ = {rho:.4g} kg/m³; μ = {mu:.4g} mPa·s; ε = {roughness}"
    gas = {"rho": fuel.gas.density_kg_m3, "mu": 1000 * fuel.viscosity_pa_s}
    equation = _equation(template, a=1.325, b=3.7, c=5.74, d=0.9, roughness=list(roughness_mm), **gas)
    title = say("Darcy–Weisbach", "Darcy–Weisbach")
    return Formula(title, equation, "Swamee, Jain (1976)", Law.LINEAR if low else Law.QUADRATIC, None)


def table_formula(table: Tabulated, law: Law) -> Formula:
    equation = say(
        "Δp = the table's Δp · (Q / the table's capacity at Le)²",
        "Δp = Δp de la tabla · (Q / capacidad de la tabla para Le)²",
    )
    return Formula(say("Capacity table", "Tabla de capacidad"), equation, table.source, law, None)


@dataclass(frozen=True)
class _Curve:
    """Loss = resistance · L · Q² for one size of a tabulated pipe, in the stages from `from_mbar` up."""

    pipe: int
    from_mbar: float
    log_lengths: Floats
    log_resistances: Floats


def _curves(table: Tabulated, first: int, fuel: Fuel) -> list[_Curve]:
    heavier = max(1.0, fuel.gas.relative_density / table.relative_density)
    curves = []
    for order, part in enumerate(sorted(table.tables, key=lambda part: part.inlet_mbar)):
        rows = np.array(part.rows)
        lengths_m, flows_m3h = (
            rows[:, 0] * M_PER_FT,
            rows[:, 1:].T * 1000 * KW_PER_BTUH / table.heating_value_kwh_m3,
        )
        compression = 1 + (part.inlet_mbar - part.drop_mbar / 2) / SEA_LEVEL_MBAR if order else 1.0
        resistances = heavier * compression * part.drop_mbar / (lengths_m * flows_m3h**2)
        from_mbar = part.inlet_mbar * 0.999 if order else 0.0
        curves += [
            _Curve(first + k, from_mbar, np.log(lengths_m), np.log(r)) for k, r in enumerate(resistances)
        ]
    return curves


class Losses:
    def __init__(
        self, stages: Sequence[Setting], stage_of: Ints, pipes: Sequence[Pipe], code: Code, fuel: Fuel
    ) -> None:
        """`stage_of` is each row's place in `stages`."""
        self.pipes, self.fuel, self.code = pipes, fuel, code
        roughness_mm = {
            pipe.mark: float(mm) for pipe, mm in zip(pipes, self._roughness_mm, strict=True) if mm
        }
        walls = [_equation("{mm} mm ({mark})", mm=mm, mark=mark) for mark, mm in roughness_mm.items()]
        self._distinct = distinct = {stage: stage_formula(stage, code, fuel, walls) for stage in set(stages)}
        self._formulas, self._stage_of = [distinct[stage] for stage in stages], stage_of
        figures = {stage: self._figures(stage, formula) for stage, formula in distinct.items()}
        columns = np.array([figures[stage] for stage in stages]).T[:, stage_of]
        self._coefficient, self._flow_exponent, self._bore_exponent, self._design_mbar = columns[:4]
        self.quadratic, self._by_darcy, self._on_nominal, self.by_renouard = columns[4:].astype(bool)
        self._any_darcy = bool(self._by_darcy.any())
        self._bores_mm = np.array(
            [[pipe.bore_mm for pipe in pipes], [_nominal_bore_mm(pipe) for pipe in pipes]]
        )
        self._tables = {k: table for k, pipe in enumerate(pipes) if (table := self._table_of(pipe))}
        self.is_tabulated: Flags = np.isin(np.arange(len(pipes)), list(self._tables))
        firsts = [k for k in self._tables if pipes[k - 1].material != pipes[k].material]
        self._curves = [curve for k in firsts for curve in _curves(self._tables[k], k, fuel)]

    def _figures(self, stage: Setting, formula: Formula) -> tuple[float, ...]:
        law, quadratic = formula.power_law, formula.law is Law.QUADRATIC
        scale = MBAR_PER_BAR2 if quadratic else 1.0
        power = (law.coefficient * scale, law.flow_exponent, law.bore_exponent) if law else (0.0, 2.0, 5.0)
        on_nominal = self.code.data.sizing.tables_on_nominal and stage.method in TABLE_METHODS
        return (
            *power,
            stage.design_mbar,
            quadratic,
            law is None,
            on_nominal,
            stage.formula is FormulaName.RENOUARD,
        )

    def _table_of(self, pipe: Pipe) -> Tabulated | None:
        table = self.code.data.materials[pipe.material].tabulated if pipe.material else None
        if table and not self.fuel.gas.by_mass:
            message = say(
                "The capacity tables of '{material}' are for LPG, not {gas}. Choose another material.",
                "Las tablas de '{material}' son para GLP, no para {gas}. Elija otro material.",
                material=pipe.material,
                gas=self.fuel.gas.title,
            )
            raise UnusableError(error("no-table", message))
        return table

    @cached_property
    def _roughness_mm(self) -> Floats:
        tables = self.code.data.materials
        return np.array([1000 * tables[p.material].roughness_m if p.material else 0.0 for p in self.pipes])

    def formula_of_stage(self, stage: Setting) -> Formula:
        return self._distinct[stage]

    def formula(self, row: int, size: int = 0) -> Formula:
        formula = self._formulas[self._stage_of[row]]
        return table_formula(self._tables[size], formula.law) if size in self._tables else formula

    def bore_mm(self, rows: Rows, sizes: Ints) -> Floats:
        """The D of the formula."""
        return np.asarray(self._bores_mm[self._on_nominal[rows].view(np.int8), sizes])

    def by_power_law(self, rows: Rows, bore_mm: Floats, flow_m3h: Floats, length_m: Floats) -> Floats:
        carried = self._coefficient[rows] * length_m * flow_m3h ** self._flow_exponent[rows]
        return np.asarray(carried / bore_mm ** self._bore_exponent[rows])

    def has_power_law(self, sizes: Ints) -> Flags:
        return np.asarray(~self._by_darcy & ~self.is_tabulated[sizes])

    def loss_mbar(self, rows: Rows, sizes: Ints, flow_m3h: Floats, length_m: Floats) -> Floats:
        """Negative where the flow is."""
        bore_mm, rate = self.bore_mm(rows, sizes), np.abs(flow_m3h)
        loss = self.by_power_law(rows, bore_mm, rate, length_m)
        if self._any_darcy:
            gas = self.fuel.gas.density_kg_m3, self.fuel.viscosity_pa_s
            darcy = formulas.darcy_mbar(length_m, rate, bore_mm, self._roughness_mm[sizes], *gas)
            loss = np.where(self._by_darcy[rows], darcy, loss)
        for curve in self._curves:
            on = (sizes == curve.pipe) & (self._design_mbar[rows] >= curve.from_mbar)
            logs = np.interp(np.log(np.maximum(length_m[on], 1e-9)), curve.log_lengths, curve.log_resistances)
            loss[on] = np.exp(logs) * length_m[on] * rate[on] ** 2
        return np.asarray(np.copysign(loss, flow_m3h))


def _nominal_bore_mm(pipe: Pipe) -> float:
    nominal_mm = (pipe.inches or 0) * MM_PER_IN
    return nominal_mm if 0 < nominal_mm * _LEAST_SHARE_OF_NOMINAL <= pipe.bore_mm else pipe.bore_mm
