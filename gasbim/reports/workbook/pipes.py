"""The sheets of sections and appliances. Each pressure is a formula on the one before it."""

import math
from collections import defaultdict

from gasbim.model.design import FAILS, Design, Law, Load, SizedSection
from gasbim.model.parts import Kind
from gasbim.model.settings import FittingRule
from gasbim.reports.paths import feeders
from gasbim.reports.wording import PASSES, load_names
from gasbim.reports.workbook.data import Data
from gasbim.reports.workbook.grid import Field, Given, Live, Page, Value

_SLACK = 1e-4  # a design may sit exactly on a limit
_MOST_ARGUMENTS = 250  # that Excel allows a function


class Pipes:
    def __init__(self, design: Design, data: Data, page: Page) -> None:
        self._design, self._data, self._page = design, data, page
        self._feeders = feeders(design)
        self._meter_losses = {
            device.node.name: device.p_in_mbar - device.p_out_mbar
            for device in design.devices
            if device.node.kind is Kind.METER
        }
        self._least_mbar = design.least_pressures_mbar()
        self._first_row = 0
        self._onward: dict[str, list[int]] = defaultdict(list)  # the sections that leave a node in its stage
        for at, sized in enumerate(design.sections):
            if sized.section.start != sized.stage:
                self._onward[sized.section.start].append(at)
        self._margins_mbar = [math.inf] * len(design.sections)
        for at, sized in reversed(list(enumerate(design.sections))):
            least_mbar = self._least_mbar.get(sized.section.end)
            own_mbar = math.inf if least_mbar is None else sized.p_out_mbar - least_mbar
            self._margins_mbar[at] = min([own_mbar, *(self._margins_mbar[k] for k in self._beyond(at))])

    def _beyond(self, at: int) -> list[int]:
        """Only later rows, so that no ring makes a circular reference."""
        onward = self._onward[self._design.sections[at].section.end]
        return [k for k in onward if k > at and math.isfinite(self._margins_mbar[k])]

    def write_sections(self) -> None:
        page = self._page
        page.note(
            page.say(
                "Blue cells are data: change one, and the pressures after it follow. Pressures are gauge.",
                "Las celdas azules son datos: al cambiar una se recalculan las presiones siguientes. Las "
                "presiones son manométricas.",
            )
        )
        page.header(self._fields())
        self._first_row = page.row
        for at, sized in enumerate(self._design.sections):
            page.add(*self._section(at, sized))
        page.mark_failures("verdict")

    def _fields(self) -> tuple[Field, ...]:
        say = self._page.say
        names = (len(name) for name in self._design.network.nodes)
        name_width = min(30, max(7, 2 + max(names, default=0)))
        return (
            Field(say("From", "Desde"), name_width, "@"),
            Field(say("To", "Hasta"), name_width + 1, "@"),
            Field(say("Pipe", "Tubo"), 16, "@"),
            Field("L\nm", 8, "0.00", "L"),
            Field(say("Fittings\nm", "Accesorios\nm"), 11, "0.00", "fittings"),
            Field("Le\nm", 8, "0.00", "Le"),
            Field("Δz\nm", 8, "0.00", "rise"),
            Field("Q\nm³/h", 9, "0.000", "Q"),
            Field(say("D min\nmm", "D mín\nmm"), 8, "0.0"),
            Field("D\nmm", 8, "0.00", "D"),
            Field(say("Formula", "Fórmula"), 9, "(0)"),
            Field(say("Meter before\nmbar", "Δp {meter}\nmbar", meter=Kind.METER), 13, "0.000", "meter"),
            Field("p1\nmbar", 10, "0.000", "p1"),
            Field("Δp\nmbar", 9, "0.000", "friction"),
            Field("Δph\nmbar", 9, "0.000", "gain"),
            Field("p2\nmbar", 10, "0.000", "p2"),
            Field(say("p2 min\nmbar", "p2 mín\nmbar"), 10, "0.000", "least"),
            Field(say("Margin onward\nmbar", "Margen restante\nmbar"), 16, "0.000", "margin"),
            Field("v\nm/s", 8, "0.00", "v"),
            Field(say("Verdict", "Estado"), 13, "@", "verdict"),
        )

    def _section(self, at: int, sized: SizedSection) -> tuple[Value, ...]:
        section, pipe = sized.section, sized.pipe
        meter_mbar, least_mbar = self._meter_losses.get(section.start), self._least_mbar.get(section.end)
        counted = self._design.fitting_rule is FittingRule.COUNTED and section.equivalent_length_m is None
        return (
            section.start,
            section.end,
            pipe.label if pipe else None,
            Given(section.length_m),
            Given(sized.equivalent_length_m - section.length_m) if counted else None,
            self._equivalent_length(sized),
            Given(section.rise_m) if section.rise_m else None,
            Given(sized.flow_m3h),
            sized.least_bore_mm,
            Given(sized.reckoned_bore_mm) if sized.reckoned_bore_mm else None,
            self._data.formulas.index(sized.formula) + 1,
            Given(meter_mbar) if meter_mbar else None,
            self._live(self._inlet(sized) + "-{meter}", sized.p_in_mbar),
            self._friction(sized),
            self._live("{height}*{rise}", sized.height_mbar) if sized.height_mbar else None,
            self._live("{p1}-{friction}+{gain}", sized.p_out_mbar),
            None if least_mbar is None else Given(least_mbar),
            self._margin(at, least_mbar is not None),
            self._velocity(sized),
            self._verdict(at, sized),
        )

    def _live(self, template: str, value: float | str) -> Live:
        """The template names this row's columns and the data sheet's constants."""
        row = self._page.row
        cells = {key: f"{letter}{row}" for key, letter in self._page.letters.items()}
        return Live(template.format_map(cells | self._data.constants), value)

    def _equivalent_length(self, sized: SizedSection) -> Value:
        if sized.section.equivalent_length_m is not None:
            return Given(sized.equivalent_length_m)
        allowed = self._design.fitting_rule is FittingRule.ALLOWANCE
        return self._live("{L}*{allowance}" if allowed else "{L}+{fittings}", sized.equivalent_length_m)

    def _inlet(self, sized: SizedSection) -> str:
        start = sized.section.start
        return self._data.stage_pressures[start] if start == sized.stage else self._outlet_at(start)

    def _outlet_at(self, node: str) -> str:
        return f"{self._page.letters['p2']}{self._first_row + self._feeders[node]}"

    def _friction(self, sized: SizedSection) -> Value:
        if sized.formula.power_law is None or not sized.reckoned_bore_mm:
            return Given(sized.friction_mbar)
        k, a, b = self._data.power_law(sized.formula)
        loss = f"{k}*{{Le}}*{{Q}}^{a}/{{D}}^{b}"
        if sized.formula.law is Law.QUADRATIC:
            loss = f"{{p1}}+{{atmosphere}}-1000*SQRT(MAX(0,(({{p1}}+{{atmosphere}})/1000)^2-{loss}))"
        return self._live(loss, sized.friction_mbar)

    def _velocity(self, sized: SizedSection) -> Value:
        if not sized.reckoned_bore_mm:
            return sized.velocity_ms
        gauge = "({p1}+{p2})/2" if self._design.velocity.at_mean_pressure else "{p2}"
        return self._live(
            f"{{velocity}}*{{Q}}/((MAX(0,{gauge})+{{atmosphere}})/1000*{{D}}^2)", sized.velocity_ms
        )

    def _margin(self, at: int, has_minimum: bool) -> Value:
        """The least of its own, and of those further on in its stage."""
        letter, margin_mbar = self._page.letters["margin"], self._margins_mbar[at]
        terms = ["{p2}-{least}"] * has_minimum + [f"{letter}{self._first_row + k}" for k in self._beyond(at)]
        return (
            self._live(f"MIN({','.join(terms)})", margin_mbar)
            if 0 < len(terms) <= _MOST_ARGUMENTS
            else margin_mbar
        )

    def _verdict(self, at: int, sized: SizedSection) -> Value:
        holds = (
            sized.velocity_ms <= self._design.velocity.limit_ms + _SLACK and self._margins_mbar[at] >= -_SLACK
        )
        return self._either(f"AND({{v}}<={{limit}}+{_SLACK},{{margin}}>=-{_SLACK})", holds, sized.ok)

    def _either(self, condition: str, holds: bool, ok: bool) -> Value:
        """A verdict that rests on more than the condition, such as a formula's range, is not live."""
        passes, fails = map(self._page.locale.text, (PASSES, FAILS))
        verdict = passes if ok else fails
        return self._live(f'IF({condition},"{passes}","{fails}")', verdict) if holds == ok else verdict

    def write_appliances(self, page: Page) -> None:
        say = page.say
        page.note(
            say(
                "The pressures follow the sheet of sections. A section's flow is data there, since it holds "
                "the simultaneity.",
                "Las presiones siguen a la hoja de tramos. En ella el caudal es un dato, pues incluye la "
                "simultaneidad.",
            )
        )
        fields = (
            Field(say("Node", "Nudo"), 12, "@"),
            Field(say("Description", "Descripción"), 36, "@"),
            Field(say("Installation", "Instalación"), 13, "@"),
            Field(say("Rating\nkW", "Potencia\nkW"), 10, "0.00"),
            Field(say("Assumed", "Supuesta"), 11, "@"),
            Field(say("Heat input\nkW", "Consumo\nkW"), 11, "0.00"),
            Field("Q\nm³/h", 9, "0.000"),
            Field(say("Pressure\nmbar", "Presión\nmbar"), 10, "0.000"),
            Field(say("Minimum\nmbar", "Mínima\nmbar"), 10, "0.000"),
            Field(say("Margin\nmbar", "Margen\nmbar"), 10, "0.000"),
            Field(say("Verdict", "Estado"), 13, "@", "verdict"),
        )
        page.header(fields)
        names = load_names(self._design)
        for load in self._design.loads:
            page.add(*self._load(page, load, names[load.node.name]))
        page.mark_failures("verdict")

    def _load(self, page: Page, load: Load, description: str) -> tuple[Value, ...]:
        row, name = page.row, load.node.name
        fed = name in self._feeders
        return (
            name,
            description,
            load.installation,
            load.power_kw,
            page.say("yes", "sí") if load.assumed else None,
            Given(load.input_kw),
            Live(f"F{row}/{self._data.constants['heat']}", load.flow_m3h),
            Live(f"{self._page.name}!{self._outlet_at(name)}", load.pressure_mbar)
            if fed
            else load.pressure_mbar,
            Given(load.min_pressure_mbar),
            Live(f"H{row}-I{row}", load.margin_mbar),
            self._either(f"J{row}>=-{_SLACK}", load.margin_mbar >= -_SLACK, load.ok),
        )
