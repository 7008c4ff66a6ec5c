"""From a Job to the bytes of each output. Each library is imported only for the output that needs it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from gasbim.model.design import Design
from gasbim.model.findings import Finding
from gasbim.model.language import Locale, Message, say
from gasbim.model.sheets import Annotation, Sheet
from gasbim.pipeline.options import Output
from gasbim.pipeline.reading import Reading
from gasbim.pipeline.steps import Job

if TYPE_CHECKING:
    from gasbim.reports.dossier import Dossier

Progress = Callable[[Message], None]


@dataclass
class Files:
    drawing: bytes | None = None  # the user's own, annotated
    ours: dict[str, bytes] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()  # what the writers could not keep or do


def design_files(job: Job, wanted: Collection[Output], progress: Progress) -> Files:
    """The drawing comes before the report, which lists what its writer found."""
    maker = _Maker(job, wanted)
    steps = (
        (Output.ISOMETRIC, maker.isometric, say("Drawing the isometric", "Dibujando el isométrico")),
        (Output.DRAWING, maker.drawing, say("Annotating the drawing", "Anotando el plano")),
        (Output.EXCHANGE, maker.exchange, say("Making the overlay and model", "Creando la capa y el modelo")),
        (Output.REPORT, maker.report, say("Writing the report", "Redactando la memoria")),
        (Output.SHEET, maker.workbook, say("Filling the workbook", "Rellenando la hoja de cálculo")),
    )
    for output, make, doing in steps:
        if output in wanted:
            progress(doing)
            make()
    return maker.files


def issue_files(
    reading: Reading, findings: Collection[Finding], wanted: Collection[Output], locale: Locale
) -> Files:
    """For a drawing that cannot be sized: where to look. A mistyped option leaves the last outputs alone."""
    files = Files()
    if not any(finding.at_m for finding in findings):
        return files
    if not (
        reading.sketch and (reading.dxf or reading.ifc) and {Output.DRAWING, Output.EXCHANGE} & {*wanted}
    ):
        return files
    from gasbim.drafting.plan import mark_findings
    from gasbim.formats.dxf.write import annotated_dxf, overlay_dxf
    from gasbim.formats.font import text_width

    marks = mark_findings(findings, reading.sketch, locale, text_width)
    if reading.dxf and Output.DRAWING in wanted:
        files.drawing, found = annotated_dxf(reading.dxf, marks, None, ())
        files.findings = tuple(found)
    if Output.EXCHANGE in wanted or _needs_overlay(reading, files):
        files.ours["overlay.dxf"] = overlay_dxf(marks, reading.sketch)
    return files


def _needs_overlay(reading: Reading, files: Files) -> bool:
    """Where the user's own file cannot carry the annotation, the overlay does."""
    return files.drawing is None or bool(reading.dxf and reading.dxf.from_dwg)


def _dated(design: Design) -> Design:
    title = design.settings.title
    title = replace(title, date=title.date or date.today().isoformat())
    return replace(design, settings=replace(design.settings, title=title))


class _Maker:
    def __init__(self, job: Job, wanted: Collection[Output]) -> None:
        self.job, self.reading, self.wanted = job, job.reading, wanted
        self.design = _dated(job.design)
        self.files = Files()

    @cached_property
    def sheets(self) -> tuple[Sheet, ...]:
        from gasbim.drafting.isometric import draw_isometric
        from gasbim.formats.font import lettering_findings, text_width
        from gasbim.reports.wording import users_words

        self.files.findings += tuple(lettering_findings(users_words(self.design)))
        return tuple(draw_isometric(self.design, text_width))

    @cached_property
    def annotation(self) -> Annotation:
        from gasbim.drafting.plan import annotate
        from gasbim.formats.font import text_width

        assert self.reading.sketch
        return annotate(self.design, self.reading.sketch, text_width)

    def isometric(self) -> None:
        from gasbim.formats.dxf.write import sheets_dxf
        from gasbim.formats.pdf import sheets_pdf
        from gasbim.formats.svg import sheet_svg

        title = self.design.settings.title.name or self.reading.path.name
        self.files.ours["isometric.dxf"] = sheets_dxf(self.sheets)
        self.files.ours["isometric.pdf"] = sheets_pdf(self.sheets, title)
        for number, sheet in enumerate(self.sheets, 1):
            self.files.ours[f"isometric-{number}.svg"] = sheet_svg(sheet).encode()

    def drawing(self) -> None:
        files, reading = self.files, self.reading
        if reading.dxf:
            from gasbim.formats.dxf.write import annotated_dxf

            sheets = self.sheets if Output.ISOMETRIC in self.wanted else ()
            files.drawing, found = annotated_dxf(reading.dxf, self.annotation, self.design, sheets)
        elif reading.ifc:
            from gasbim.formats.ifc.write import updated_ifc

            files.drawing, found = updated_ifc(reading.ifc, self.design)
        else:
            return
        files.findings += tuple(found)
        if _needs_overlay(reading, files) and Output.EXCHANGE not in self.wanted:
            self._overlay()

    def exchange(self) -> None:
        if self.reading.sketch:
            self._overlay()
        if not self.reading.ifc and any(section.path_m for section in self.design.network.sections):
            from gasbim.formats.ifc.write import can_be_modelled, network_ifc

            if can_be_modelled(self.design):
                self.files.ours["model.ifc"] = network_ifc(self.design)

    def _overlay(self) -> None:
        from gasbim.formats.dxf.write import overlay_dxf, storey_plans_dxf

        sketch = self.reading.sketch
        assert sketch
        if self.reading.ifc:
            from gasbim.formats.ifc.read import wall_outlines

            data = storey_plans_dxf(self.annotation, self.design, sketch, wall_outlines(self.reading.ifc))
        else:
            data = overlay_dxf(self.annotation, sketch)
        self.files.ours["overlay.dxf"] = data

    def _dossier(self, sheets: tuple[Sheet, ...]) -> "Dossier":
        from gasbim.reports.dossier import Dossier

        design = replace(self.design, findings=self.design.findings + self.files.findings)
        return Dossier(design, self.job.bill, self.job.estimate, sheets, self.reading.path.name)

    def report(self) -> None:
        from gasbim.reports.html import report_html
        from gasbim.reports.pdf import report_pdf

        dossier = self._dossier(self.sheets)
        self.files.ours["report.html"] = report_html(dossier).encode()
        self.files.ours["report.pdf"] = report_pdf(dossier)

    def workbook(self) -> None:
        from gasbim.reports.workbook import workbook_xlsx

        self.files.ours["calculation.xlsx"] = workbook_xlsx(self._dossier(()))
