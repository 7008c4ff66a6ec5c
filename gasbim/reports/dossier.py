"""Everything that the report and the workbook are made from."""

from dataclasses import dataclass

from gasbim.model.design import Design
from gasbim.model.findings import Finding
from gasbim.model.sheets import Sheet
from gasbim.reports.bill import Bill
from gasbim.reports.estimate import Estimate


@dataclass(frozen=True, slots=True)
class Dossier:
    design: Design
    bill: Bill
    estimate: Estimate | None
    sheets: tuple[Sheet, ...]
    source_name: str  # of the drawing or project file

    @property
    def name(self) -> str:
        return self.design.settings.title.name or self.source_name

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The design's and the estimate's, each once."""
        priced = self.estimate.findings if self.estimate else ()
        return self.design.findings + tuple(f for f in priced if f not in self.design.findings)
