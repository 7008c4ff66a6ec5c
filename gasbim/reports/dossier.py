"""Everything that the report and the workbook are made from."""

from dataclasses import dataclass

from gasbim.model.design import Design
from gasbim.model.findings import Finding, Severity
from gasbim.model.sheets import Sheet
from gasbim.reports.bill import Bill
from gasbim.reports.estimate import Estimate


@dataclass(frozen=True, slots=True)
class Dossier:
    design: Design  # its findings include the estimate's
    bill: Bill
    estimate: Estimate | None
    sheets: tuple[Sheet, ...]
    source_name: str  # of the drawing or project file

    @property
    def name(self) -> str:
        return self.design.settings.title.name or self.source_name.rpartition(".")[0] or self.source_name

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What bears on the calculation."""
        return tuple(finding for finding in self.design.findings if not _is_about_money(finding))

    @property
    def price_findings(self) -> tuple[Finding, ...]:
        return tuple(filter(_is_about_money, self.design.findings))


def _is_about_money(finding: Finding) -> bool:
    named = finding.code.startswith("price-") or finding.code in ("unpriced", "assumed-labour")
    return named and finding.severity is not Severity.ERROR
