"""The report as a PDF: A4 pages, then the isometric sheets at their own size."""

from gasbim.reports.chapters import compose
from gasbim.reports.dossier import Dossier
from gasbim.reports.pdf.pages import document_pdf


def report_pdf(dossier: Dossier) -> bytes:
    return document_pdf(compose(dossier))
