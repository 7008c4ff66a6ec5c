"""What the user must know about their annotated drawing."""

from collections.abc import Iterator

from gasbim.formats.dxf.read import DxfSource
from gasbim.formats.dxf.write.earlier import Earlier
from gasbim.model.design import Design, Pipe
from gasbim.model.findings import Finding, info, some, warning
from gasbim.model.language import say
from gasbim.model.parts import DrawnPipe

_SAME_SIZE_MM = 0.6


def of_origin(source: DxfSource) -> Iterator[Finding]:
    if source.from_dwg:
        message = say(
            "The annotated drawing is a DXF conversion of {name}, and may lack what the converter "
            "does not know. To go on working in the DWG, attach overlay.dxf to it at 0,0 with scale 1.",
            "El plano anotado es una conversión a DXF de {name} y puede faltarle lo que el conversor "
            "no conoce. Para seguir trabajando en el DWG, enlácele overlay.dxf en 0,0 con escala 1.",
            name=source.path.name,
        )
        yield info("converted-drawing", message)


def of_other_sizes(design: Design | None) -> Iterator[Finding]:
    """The user's texts stay, so a pipe may now show two sizes. Ours, which name a catalogue, are replaced."""
    sections = design.sections if design and not design.checked else ()
    names = [
        sized.section.name
        for sized in sections
        if (drawn := sized.section.drawn)
        and not drawn.material
        and sized.pipe
        and _differs(drawn, sized.pipe)
    ]
    if names:
        message = say(
            "On {count} sections ({names}) the drawing's own text gives a size other than the calculated. "
            "Erase those texts before the plan is built from, or verify their sizes with gasbim check.",
            "En {count} tramos ({names}) el texto del plano da un diámetro distinto del calculado. "
            "Borre esos textos antes de ejecutar la obra, o compruebe sus diámetros con gasbim check.",
            count=len(names),
            names=some(names),
        )
        yield warning("two-sizes", message)


def _differs(drawn: DrawnPipe, pipe: Pipe) -> bool:
    if not drawn.has_size or drawn.size == pipe.size or (drawn.inches and drawn.inches == pipe.inches):
        return False
    given_mm = drawn.outside_mm or drawn.nominal_mm or drawn.diameter_mm or 0.0
    meant_mm = (pipe.outside_mm,) if drawn.outside_mm else (pipe.outside_mm, pipe.nominal_mm)
    return all(abs(given_mm - each_mm) > _SAME_SIZE_MM for each_mm in meant_mm)


def of_stale_labels(earlier: Earlier) -> Iterator[Finding]:
    for name in sorted(earlier.blocks):
        message = say(
            "The block '{name}' holds labels of an earlier run, whose sizes may be out of date. "
            "gasbim does not edit your blocks: erase the labels, or explode the block and run again.",
            "El bloque '{name}' contiene rótulos de un cálculo anterior, con diámetros quizá desfasados. "
            "gasbim no modifica sus bloques: borre los rótulos, o descomponga el bloque y repita el cálculo.",
            name=name,
        )
        yield warning("stale-labels", message)


def no_layouts(source: DxfSource) -> Finding:
    message = say(
        "{name} cannot hold layouts, so the sheets are only in isometric.dxf. "
        "To have them in the drawing too, save it as DXF 2000 or later.",
        "{name} no admite presentaciones, y las hojas están solo en isometric.dxf. "
        "Para tenerlas también en el plano, guárdelo como DXF 2000 o posterior.",
        name=source.path.name,
    )
    return info("no-layouts", message)


def not_written(source: DxfSource, fault: Exception) -> Finding:
    message = say(
        "{name} is too damaged to be saved again ({cause}), so there is no annotated drawing. "
        "Attach overlay.dxf to the original, or repair it with RECOVER in the CAD program.",
        "{name} está demasiado dañado para guardarlo de nuevo ({cause}) y no hay plano anotado. "
        "Enlace overlay.dxf al original, o repárelo con RECUPERAR en el programa de CAD.",
        name=source.path.name,
        cause=type(fault).__name__,
    )
    return warning("drawing-not-written", message)


def results_not_stored(count: int) -> Finding:
    message = say(
        "{count} pipes have their label but no XDATA, since their handles are missing or repeated. "
        "Save the drawing again from a CAD program to give them one.",
        "{count} tuberías tienen rótulo pero no XDATA, porque sus identificadores faltan o se repiten. "
        "Guarde de nuevo el plano desde un programa de CAD para que lo tengan.",
        count=count,
    )
    return info("results-not-stored", message)
