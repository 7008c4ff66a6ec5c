"""A damaged file cannot be edited in place, so what was recovered of it is saved, and the loss is counted."""

import io
from collections import Counter

from ezdxf.lldxf.const import acad_release

from gasbim.formats.dxf.read import DxfSource
from gasbim.formats.dxf.read.loading import in_bulk
from gasbim.formats.dxf.write.records import Records
from gasbim.model.findings import Finding, warning
from gasbim.model.language import say

_STRUCTURE = ("SECTION", "ENDSEC", "TABLE", "ENDTAB", "ENDBLK", "SEQEND", "CLASS", "EOF")
_MOST_KINDS_NAMED = 8


def resaved(source: DxfSource) -> tuple[bytes, Finding]:
    stream, document = io.StringIO(), source.document
    with in_bulk():
        document.write(stream)
    data = document.encode(stream.getvalue())
    lost = _kinds(source.data) - _kinds(data)
    if lost:
        kinds = [f"{count} {kind}" for kind, count in lost.most_common(_MOST_KINDS_NAMED)]
        outcome = say(
            "It lacks {total} of the original's items ({kinds}). "
            "To keep them, attach overlay.dxf to the original.",
            "Le faltan {total} elementos del original ({kinds}). "
            "Para conservarlos, enlace overlay.dxf al original.",
            total=lost.total(),
            kinds=kinds,
        )
    else:
        outcome = say(
            "It has as many items of each kind as the original.",
            "Tiene tantos elementos de cada tipo como el original.",
        )
    message = say(
        "{name} is damaged, so the annotated drawing is what could be recovered, "
        "saved as DXF {version}. {outcome}",
        "{name} está dañado, y el plano anotado es lo que se pudo recuperar, "
        "guardado como DXF {version}. {outcome}",
        name=source.path.name,
        version=acad_release.get(document.dxfversion, document.dxfversion),
        outcome=outcome,
    )
    return data, warning("content-lost" if lost else "resaved", message)


def _kinds(data: bytes) -> Counter[str]:
    kinds = (record.kind for record in Records(data, "latin-1").all)
    return Counter(kind for kind in kinds if kind not in _STRUCTURE and kind.isupper() and kind.isascii())
