"""The dossier: bill of materials, estimate, calculation report and workbook, all from one Design."""

from gasbim.reports.dossier import Dossier

__all__ = ["Dossier"]
