"""The user's own drawing, with our annotation spliced into its bytes."""

import re
from collections.abc import Iterator, Sequence

import ezdxf

from gasbim.formats.dxf.marks import RESULT_APPID
from gasbim.formats.dxf.read import DxfSource
from gasbim.formats.dxf.read.loading import in_bulk
from gasbim.formats.dxf.write import layouts
from gasbim.formats.dxf.write.earlier import Earlier, clear
from gasbim.formats.dxf.write.graft import Graft
from gasbim.formats.dxf.write.painter import Painter
from gasbim.formats.dxf.write.plan import draw_annotation
from gasbim.formats.dxf.write.records import R2000, R2007, Records
from gasbim.formats.dxf.write.resaving import resaved
from gasbim.formats.dxf.write.results import add_results
from gasbim.formats.dxf.write.sheets import draw_on_paper
from gasbim.model.design import Design
from gasbim.model.findings import Finding, info, warning
from gasbim.model.language import say
from gasbim.model.sheets import Annotation, Sheet

_UTF8_ACCENT = re.compile(rb"\xc3[\x81-\xbc]")


def annotated_dxf(
    source: DxfSource, annotation: Annotation, design: Design | None, sheets: Sequence[Sheet] = ()
) -> tuple[bytes | None, tuple[Finding, ...]]:
    """None, and a finding, only where a damaged drawing cannot be saved even as it was recovered."""
    data, findings = source.data, list(_of_origin(source))
    if source.repaired:
        try:
            data, finding = resaved(source)
        except Exception as fault:  # damage makes ezdxf raise anything
            return None, (_not_written(source, fault),)
        findings.append(finding)
    with in_bulk():
        file = Records(data, _encoding(source, data))
        findings += _splice(file, source, annotation, design, sheets)
        return file.edited(), tuple(findings)


def _splice(
    file: Records, source: DxfSource, annotation: Annotation, design: Design | None, sheets: Sequence[Sheet]
) -> list[Finding]:
    earlier = clear(file)
    on_paper = sheets if sheets and layouts.takes_layouts(file) else ()
    ours = layouts.our_layouts(file, earlier.papers)
    layouts.remove_spare(file, ours, len(on_paper))
    scratch = ezdxf.new()
    painter = Painter(scratch, old=file.version < R2000, linetype_scale=_linetype_scale(source))
    draw_annotation(painter, annotation, source.sketch.metres_per_unit, design)
    drawn = draw_on_paper(painter, on_paper)
    if design:
        scratch.appids.add(RESULT_APPID)
        add_results(file, source, design)
    graft = Graft(file, scratch)
    graft.add_resources()
    papers = layouts.Papers(graft, drawn, ours)
    graft.add_to_section("ENTITIES", graft.tags(scratch.modelspace()))
    papers.add()
    graft.finish()
    return [*_of_stale_labels(earlier), *([_no_layouts(source)] if sheets and not on_paper else [])]


def _encoding(source: DxfSource, data: bytes) -> str:
    """Where the file's bytes belie its code page, our accents are escaped, and so are right in either."""
    document = source.document
    if document.dxfversion >= R2007:
        return "utf-8"
    is_ansi = str(document.header.get("$DWGCODEPAGE", "ANSI")).upper().startswith("ANSI")
    is_binary = data.startswith(b"AutoCAD Binary")
    return document.encoding if is_ansi and (is_binary or not _UTF8_ACCENT.search(data)) else "ascii"


def _linetype_scale(source: DxfSource) -> float:
    scale = source.document.header.get("$LTSCALE", 1.0)
    return scale if isinstance(scale, float) and 0 < scale < 1e9 else 1.0


def _of_origin(source: DxfSource) -> Iterator[Finding]:
    if source.from_dwg:
        message = say(
            "The annotated drawing is a DXF conversion of {name}, and may lack what the converter "
            "does not know. To go on working in the DWG, attach overlay.dxf to it at 0,0 with scale 1.",
            "El plano anotado es una conversión a DXF de {name} y puede faltarle lo que el conversor "
            "no conoce. Para seguir trabajando en el DWG, enlácele overlay.dxf en 0,0 con escala 1.",
            name=source.path.name,
        )
        yield info("converted-drawing", message)


def _of_stale_labels(earlier: Earlier) -> Iterator[Finding]:
    for name in sorted(earlier.blocks):
        message = say(
            "The block '{name}' holds labels of an earlier run, whose sizes may be out of date. "
            "gasbim does not edit your blocks: erase the labels, or explode the block and run again.",
            "El bloque '{name}' contiene rótulos de un cálculo anterior, con diámetros quizá desfasados. "
            "gasbim no modifica sus bloques: borre los rótulos, o descomponga el bloque y repita el cálculo.",
            name=name,
        )
        yield warning("stale-labels", message)


def _no_layouts(source: DxfSource) -> Finding:
    message = say(
        "{name} cannot hold layouts, so the sheets are only in isometric.dxf. "
        "To have them in the drawing too, save it as DXF 2000 or later.",
        "{name} no admite presentaciones, y las hojas están solo en isometric.dxf. "
        "Para tenerlas también en el plano, guárdelo como DXF 2000 o posterior.",
        name=source.path.name,
    )
    return info("no-layouts", message)


def _not_written(source: DxfSource, fault: Exception) -> Finding:
    message = say(
        "{name} is too damaged to be saved again ({cause}), so there is no annotated drawing. "
        "Attach overlay.dxf to the original, or repair it with RECOVER in the CAD program.",
        "{name} está demasiado dañado para guardarlo de nuevo ({cause}) y no hay plano anotado. "
        "Enlace overlay.dxf al original, o repárelo con RECUPERAR en el programa de CAD.",
        name=source.path.name,
        cause=type(fault).__name__,
    )
    return warning("drawing-not-written", message)
