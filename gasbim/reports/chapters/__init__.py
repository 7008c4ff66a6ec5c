"""The calculation report's content: a Dossier as a Document, for HTML and PDF alike."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from gasbim.model.language import Message, say
from gasbim.reports.chapters import (
    annexes,
    basis,
    cover,
    demand,
    equipment,
    formulas,
    pressures,
    review,
    sections,
)
from gasbim.reports.chapters.writer import Writer
from gasbim.reports.document import Block, Chapter, Document
from gasbim.reports.dossier import Dossier
from gasbim.version import VERSION

_Outline = tuple[tuple[str, Message, Callable[[Writer], Iterable[Block]]], ...]

# A chapter with nothing to say is left out.
_CHAPTERS: _Outline = (
    ("basis", say("Design basis", "Bases de cálculo"), basis.design_basis),
    ("assumptions", say("Assumptions", "Hipótesis adoptadas"), review.assumptions),
    ("appliances", say("Appliances", "Aparatos"), demand.appliances),
    ("demand", say("Demand and simultaneity", "Demanda y simultaneidad"), demand.demand),
    ("formulas", say("Formulas", "Fórmulas de cálculo"), formulas.formulas),
    ("sections", say("Pipe sizing", "Dimensionado de tuberías"), sections.sections),
    ("pressures", say("Pressure at the appliances", "Presión en los aparatos"), pressures.pressures),
    ("future", say("Change of gas", "Cambio de gas"), pressures.future_gas),
    ("equipment", say("Equipment", "Equipos"), equipment.equipment),
    ("storage", say("Storage", "Almacenamiento"), equipment.storage),
    ("tightness", say("Tightness test", "Prueba de estanqueidad"), equipment.tightness_test),
    ("rules", say("Building rules", "Condiciones de instalación"), review.building_rules),
    ("findings", say("Findings", "Observaciones"), review.findings),
    ("conclusion", say("Conclusion and signature", "Conclusión y firma"), cover.conclusion),
)
_ANNEXES: _Outline = (
    ("materials", say("Bill of materials", "Lista de materiales"), annexes.materials),
    ("estimate", say("Estimate", "Presupuesto"), annexes.estimate),
    ("isometric", say("Isometric", "Isométrico"), annexes.isometric),
)


def compose(dossier: Dossier) -> Document:
    w = Writer(dossier.design, dossier)
    numbered = [replace(chapter, number=str(at)) for at, chapter in enumerate(_written(w, _CHAPTERS), 1)]
    annexed = [
        replace(chapter, number=w.say("Annex {n}", "Anexo {n}", n=letter), detachable=True)
        for letter, chapter in zip("ABC", _written(w, _ANNEXES), strict=False)
    ]
    return Document(
        language=w.locale.language,
        title=w.say("Calculation report", "Memoria de cálculo"),
        subtitle=w.title(say("{gas} installation", "Instalación de {gas}", gas=w.design.gas.title)),
        project=dossier.name,
        author=w.design.settings.title.installer,
        cover=tuple(cover.cover(w)),
        contents_title=w.say("Contents", "Índice"),
        chapters=(*numbered, *annexed),
        footer=w.say(
            "Computed with gasbim {version} from {source}",
            "Calculado con gasbim {version} a partir de {source}",
            version=VERSION,
            source=dossier.source_name,
        ),
    )


def _written(w: Writer, outline: _Outline) -> list[Chapter]:
    chapters = (Chapter(key, "", w.say(title.en, title.es), tuple(write(w))) for key, title, write in outline)
    return [chapter for chapter in chapters if chapter.blocks]
