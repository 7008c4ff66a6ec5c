"""The report as one HTML file, which needs no network."""

from gasbim.reports.chapters import compose
from gasbim.reports.dossier import Dossier
from gasbim.reports.html.page import document_html


def report_html(dossier: Dossier) -> str:
    return document_html(compose(dossier))
