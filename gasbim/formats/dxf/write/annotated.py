"""The user's own drawing, with our annotation spliced into its bytes."""

import re
from collections.abc import Sequence

import ezdxf

from gasbim.formats.dxf.marks import RESULT_APPID
from gasbim.formats.dxf.read import DxfSource
from gasbim.formats.dxf.read.loading import in_bulk
from gasbim.formats.dxf.write import layouts, remarks
from gasbim.formats.dxf.write.earlier import clear
from gasbim.formats.dxf.write.graft import Graft
from gasbim.formats.dxf.write.painter import Painter
from gasbim.formats.dxf.write.plan import draw_annotation
from gasbim.formats.dxf.write.records import R2000, R2007, Records
from gasbim.formats.dxf.write.resaving import resaved
from gasbim.formats.dxf.write.results import add_results
from gasbim.formats.dxf.write.sheets import draw_on_paper
from gasbim.model.design import Design
from gasbim.model.findings import Finding
from gasbim.model.sheets import Annotation, Sheet

_UTF8_ACCENT = re.compile(rb"\xc3[\x81-\xbc]")


def annotated_dxf(
    source: DxfSource, annotation: Annotation, design: Design | None, sheets: Sequence[Sheet] = ()
) -> tuple[bytes | None, tuple[Finding, ...]]:
    """None, and a finding, only where a damaged drawing cannot be saved even as it was recovered."""
    data, findings = source.data, [*remarks.of_origin(source), *remarks.of_other_sizes(design)]
    if source.repaired:
        try:
            data, finding = resaved(source)
        except Exception as fault:  # damage makes ezdxf raise anything
            return None, (remarks.not_written(source, fault),)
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
    painter = Painter(scratch, old=file.version < R2000, linetype_scale=source.header.linetype_scale)
    draw_annotation(painter, annotation, source.sketch.metres_per_unit, design)
    drawn = draw_on_paper(painter, on_paper)
    findings = [*remarks.of_stale_labels(earlier)]
    if sheets and not on_paper:
        findings.append(remarks.no_layouts(source))
    if design:
        scratch.appids.add(RESULT_APPID)
        if missed := add_results(file, source, design):
            findings.append(remarks.results_not_stored(missed))
    graft = Graft(file, scratch)
    graft.add_resources()
    papers = layouts.Papers(graft, drawn, ours)
    graft.add_to_section("ENTITIES", graft.tags(scratch.modelspace()))
    papers.add()
    graft.finish()
    return findings


def _encoding(source: DxfSource, data: bytes) -> str:
    """Where the file's bytes belie its code page, our accents are escaped, and so are right in either."""
    header = source.header
    if header.version >= R2007:
        return "utf-8"
    is_ansi = header.code_page.upper().startswith("ANSI")
    is_binary = data.startswith(b"AutoCAD Binary")
    return header.encoding if is_ansi and (is_binary or not _UTF8_ACCENT.search(data)) else "ascii"
