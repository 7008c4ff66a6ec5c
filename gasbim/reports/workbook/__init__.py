"""The calculation as a workbook with live formulas, for a reviewer to check and to try other figures in."""

from gasbim.reports.dossier import Dossier
from gasbim.reports.workbook.costs import estimate_sheet, materials_sheet
from gasbim.reports.workbook.data import Data
from gasbim.reports.workbook.grid import Book
from gasbim.reports.workbook.pipes import Pipes


def workbook_xlsx(dossier: Dossier) -> bytes:
    locale = dossier.design.locale
    book = Book(locale, dossier.name)
    sections = book.sheet("Sections", "Tramos")
    appliances = book.sheet("Appliances", "Aparatos")
    pipes = Pipes(dossier.design, Data(book.sheet("Data", "Datos"), dossier), sections)
    pipes.write_sections()
    pipes.write_appliances(appliances)
    materials_sheet(book.sheet("Materials", "Materiales"), dossier.bill)
    if dossier.estimate:
        estimate_sheet(book.sheet("Estimate", "Presupuesto"), dossier.estimate)
    return book.close()
