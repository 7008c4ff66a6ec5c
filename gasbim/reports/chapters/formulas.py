"""The formulas with their constants and sources, and a row of the table worked through for each."""

from collections.abc import Iterator

from gasbim.model.design import Formula, Law, PowerLaw, SizedSection
from gasbim.reports.chapters.writer import Writer
from gasbim.reports.document import Block, Paragraph, Style


def formulas(w: Writer) -> Iterator[Block]:
    design = w.design
    for formula in w.formulas:
        yield Paragraph(f"{w.formula_number(formula)} {w.title(formula.title)}", Style.HEADING)
        yield _equation(w.text(formula.equation))
        if formula.power_law:
            yield w.paragraph(
                "For this gas, and in the table's units:", "Para este gas, y en las unidades de la tabla:"
            )
            side = "Δp [mbar]" if formula.law is Law.LINEAR else "P₁² − P₂² [bar²]"
            yield _equation(f"{side} = {_power_law(w, formula.power_law, 'Le', 'Q', 'D', '·')}")
        yield w.note("Source: {source}", "Fuente: {source}", source=formula.source)
    yield w.heading("Outlet pressure and velocity", "Presión final y velocidad")
    yield _equation("p₂ = p₁ − Δp + Δph" if _has_height(w) else "p₂ = p₁ − Δp")
    if _has_height(w):
        yield _equation(f"Δph [mbar] = {w.figures(design.height_mbar_per_m, 4)} · Δz")
    yield _equation(velocity := w.text(design.velocity.equation))
    if (constant := w.figures(design.velocity.constant)) not in velocity:
        yield _equation(
            w.say(
                "v [m/s] = {k} · Q / (P · D²), with P in bar",
                "v [m/s] = {k} · Q / (P · D²), con P en bar",
                k=constant,
            )
        )
    yield _symbols(w)
    for formula in w.formulas:
        if sized := _example(w, formula):
            yield w.heading(
                "Worked example: section {name}, formula {number}",
                "Ejemplo de cálculo: tramo {name}, fórmula {number}",
                name=sized.section.name,
                number=w.formula_number(formula),
            )
            yield from map(_equation, _worked(w, sized))


def _equation(text: str) -> Paragraph:
    return Paragraph(text, Style.EQUATION)


def _has_height(w: Writer) -> bool:
    return any(sized.height_mbar for sized in w.design.sections)


def _power_law(w: Writer, law: PowerLaw, length: str, flow: str, bore: str, times: str) -> str:
    return (
        f"{w.figures(law.coefficient, 6)} {times} {length} {times} {flow}^{w.brief(law.flow_exponent, 5)}"
        f" / {bore}^{w.brief(law.bore_exponent, 5)}"
    )


def _symbols(w: Writer) -> Paragraph:
    height = w.say(
        " Δz is the height climbed, in m, and Δph the pressure gained by it.",
        " Δz es el desnivel, en m, y Δph la presión que se gana con él.",
    )
    return w.note(
        "Le is the equivalent length in m, Q the flow in m³/h and D the bore in mm. p₁ and p₂ are the gauge "
        "pressures at the inlet and outlet, in mbar, and Δp is the loss by friction. P is absolute, in bar: "
        "P = (p + {atmosphere}) / 1000.{height}",
        "Le es la longitud equivalente en m, Q el caudal en m³/h y D el diámetro interior en mm. p₁ y p₂ son "
        "las presiones manométricas inicial y final, en mbar, y Δp la pérdida por rozamiento. P es absoluta, "
        "en bar: P = (p + {atmosphere}) / 1000.{height}",
        atmosphere=w.brief(w.design.atmosphere_mbar),
        height=height * _has_height(w),
    )


def _example(w: Writer, formula: Formula) -> SizedSection | None:
    """The section of the worst path that loses most; failing that, of the whole network."""
    if formula.power_law is None:
        return None
    sections = w.design.sections
    for candidates in ([sections[at] for at in w.worst_path], sections):
        usable = [s for s in candidates if s.formula == formula and s.friction_mbar > 0 and s.p_out_mbar > 0]
        if usable:
            return max(usable, key=lambda sized: sized.friction_mbar)
    return None


def _worked(w: Writer, sized: SizedSection) -> Iterator[str]:
    law, bore_mm = sized.formula.power_law, sized.reckoned_bore_mm
    if law is None or bore_mm is None or sized.pipe is None:
        return
    le, flow, bore = w.number(sized.equivalent_length_m), w.number(sized.flow_m3h, 3), w.number(bore_mm)
    p_in, friction = w.number(sized.p_in_mbar, 3), w.number(sized.friction_mbar, 3)
    product = _power_law(w, law, le, flow, bore, "×")
    yield f"Le = {le} m; Q = {flow} m³/h; D = {bore} mm; p₁ = {p_in} mbar"
    if sized.formula.law is Law.LINEAR:
        yield f"Δp = {product} = {friction} mbar"
    else:
        in_bar = (sized.p_in_mbar + w.design.atmosphere_mbar) / 1000
        squares = w.figures(in_bar**2 - (in_bar - sized.friction_mbar / 1000) ** 2)
        inlet = w.number(in_bar, 5)
        yield f"P₁² − P₂² = {product} = {squares} bar²"
        yield f"Δp = 1000 × ({inlet} − √({inlet}² − {squares})) = {friction} mbar"
    height = ""
    if sized.height_mbar:
        rise = w.number(sized.section.rise_m)
        rise = f"({rise})" if sized.section.rise_m < 0 else rise
        gain = f"{w.figures(w.design.height_mbar_per_m, 4)} × {rise}"
        yield f"Δph = {gain} = {w.number(sized.height_mbar, 3)} mbar"
        height = f" {'+' if sized.height_mbar > 0 else '−'} {w.number(abs(sized.height_mbar), 3)}"
    yield f"p₂ = {p_in} − {friction}{height} = {w.number(sized.p_out_mbar, 3)} mbar"
    yield _velocity(w, sized, flow, bore)


def _velocity(w: Writer, sized: SizedSection, flow: str, bore: str) -> str:
    rule = w.design.velocity
    gauge_mbar = (sized.p_in_mbar + sized.p_out_mbar) / 2 if rule.at_mean_pressure else sized.p_out_mbar
    pressure = w.number((gauge_mbar + w.design.atmosphere_mbar) / 1000, 4)
    sign = "≤" if sized.velocity_ms <= rule.limit_ms else ">"
    return (
        f"v = {w.figures(rule.constant)} × {flow} / ({pressure} × {bore}²) = "
        f"{w.number(sized.velocity_ms)} m/s {sign} {w.brief(rule.limit_ms)} m/s"
    )
