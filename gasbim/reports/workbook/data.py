"""The sheet of constants, which every formula reads."""

from gasbim.model.design import Formula
from gasbim.model.language import capital
from gasbim.model.settings import FittingRule
from gasbim.reports.dossier import Dossier
from gasbim.reports.wording import formulas_used
from gasbim.reports.workbook.grid import Field, Given, Page


class Data:
    """Writes the sheet, and keeps the address of each constant."""

    def __init__(self, page: Page, dossier: Dossier) -> None:
        self._page, self._design = page, dossier.design
        self.formulas = formulas_used(dossier.design)
        page.widths(40, 16, 16, 19, 70)
        page.note(f"{page.locale.text(self._design.code.title)} · {dossier.source_name}")
        page.note(self._design.code.source)
        page.line()
        self.constants = self._constants()
        page.line()
        self._formula_rows = self._formulas()
        page.line()
        self.stage_pressures = self._stages()

    def power_law(self, formula: Formula) -> tuple[str, ...]:
        row = self._formula_rows[self.formulas.index(formula)]
        return tuple(self._address(letter, row) for letter in "BCD")

    def _address(self, letter: str, row: int) -> str:
        return f"{self._page.name}!${letter}${row}"

    def _constants(self) -> dict[str, str]:
        page, design = self._page, self._design
        say, gas = page.say, design.gas
        page.header(
            (Field(say("Constant", "Constante"), pattern="@"), Field(say("Value", "Valor"))), main=False
        )
        page.add(say("Gas", "Gas"), capital(page.locale.text(gas.title)))
        page.add(
            say("Design density, s (it is part of K)", "Densidad de cálculo, s (incluida en K)"),
            gas.design_density,
        )
        figures = {
            "heat": (say("Heating value, kWh/m³", "Poder calorífico, kWh/m³"), gas.heating_value_kwh_m3),
            "atmosphere": (
                say("Atmospheric pressure, mbar", "Presión atmosférica, mbar"),
                design.atmosphere_mbar,
            ),
            "height": (
                say("Gain by height, mbar/m", "Ganancia por altura, mbar/m"),
                design.height_mbar_per_m,
            ),
            "velocity": (
                say("Velocity constant (P in bar)", "Constante de velocidad (P en bar)"),
                design.velocity.constant,
            ),
            "limit": (say("Velocity limit, m/s", "Velocidad máxima, m/s"), design.velocity.limit_ms),
        }
        if design.fitting_rule is FittingRule.ALLOWANCE:
            figures["allowance"] = "Le / L", design.allowance
        return {
            key: self._address("B", page.add(name, Given(value))) for key, (name, value) in figures.items()
        }

    def _formulas(self) -> list[int]:
        page = self._page
        fields = (
            Field(page.say("Loss = K · Le · Q^a / D^b", "Pérdida = K · Le · Q^a / D^b"), pattern="@"),
            *map(Field, "Kab"),
            Field(page.say("As its source gives it", "Según su fuente"), pattern="@"),
        )
        page.header(fields, main=False)
        rows = []
        for number, formula in enumerate(self.formulas, 1):
            law = formula.power_law
            figures = (
                map(Given, (law.coefficient, law.flow_exponent, law.bore_exponent)) if law else [None] * 3
            )
            name = f"({number}) {capital(page.locale.text(formula.title))}"
            rows.append(page.add(name, *figures, page.locale.text(formula.equation)))
        return rows

    def _stages(self) -> dict[str, str]:
        page, say = self._page, self._page.say
        fields = (
            Field(say("Stage from", "Etapa desde"), pattern="@"),
            Field(say("Set pressure\nmbar", "P. de tarado\nmbar"), pattern="0.00"),
            Field(say("Design pressure\nmbar", "P. de cálculo\nmbar"), pattern="0.00"),
            Field(say("Allowed loss\nmbar", "Pérdida admisible\nmbar"), pattern="0.00"),
        )
        page.header(fields, main=False)
        return {
            start: self._address(
                "C", page.add(start, stage.set_mbar, Given(stage.design_mbar), stage.max_drop_mbar)
            )
            for start, stage in self._design.stages.items()
        }
