"""Opening a file by what it holds, whatever it is called and however damaged."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import ezdxf
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.tagger import binary_tags_loader

from gasbim.formats.bulk import collector_paused
from gasbim.formats.dxf.read.dwg import dwg_to_dxf
from gasbim.formats.files import decode, read_bytes, unreadable
from gasbim.model.findings import Finding, info, warning
from gasbim.model.language import Message, say
from gasbim.model.limits import MAX_COORDINATE

_BINARY_DXF = b"AutoCAD Binary DXF"
_DWG = re.compile(rb"AC(10\d\d|[12]\.\d)")
_SECTION = re.compile(rb"^\s*0\s*[\r\n]\s*SECTION\b", re.MULTILINE)
_ENTITIES = re.compile(rb"[\r\n] *2 *\r?[\r\n]ENTITIES\s")
_END_OF_SECTION = re.compile(rb"[\r\n] *0 *\r?[\r\n](ENDSEC|SECTION|EOF)\b")
_HEAD_BYTES = 65_536
_OTHER_FORMATS = {
    b"ISO-10303-21": say(
        "it is an IFC or STEP model. If it is IFC, end its name in .ifc.",
        "es un modelo IFC o STEP. Si es IFC, póngale la extensión .ifc.",
    ),
    b"%PDF": say("it is a PDF. Ask for the drawing as DXF or DWG.", "es un PDF. Pida el plano en DXF o DWG."),
    b"PK\x03\x04": say(
        "it is a ZIP archive. Unpack the drawing first.", "es un archivo ZIP. Descomprima antes el plano."
    ),
}
_NOT_A_DRAWING = say(
    "it is neither a DXF nor a DWG drawing. Export it again from the CAD program as DXF.",
    "no es un plano DXF ni DWG. Expórtelo de nuevo como DXF desde el programa de CAD.",
)
_CUT_SHORT = say(
    "it ends before the drawing does, so pipes or appliances may be missing. Copy or save it again.",
    "termina antes que el dibujo y pueden faltar tuberías o aparatos. Cópielo o guárdelo de nuevo.",
)


@dataclass(frozen=True)
class Header:
    """What whoever adds to the file must know of it."""

    version: str  # AC1024
    encoding: str  # of its code page, as Python names it
    code_page: str  # as the file names it
    linetype_scale: float


@dataclass(frozen=True)
class Loaded:
    document: Drawing
    data: bytes  # the DXF that was parsed
    from_dwg: bool = False
    repaired: bool = False
    findings: tuple[Finding, ...] = ()

    @property
    def header(self) -> Header:
        document = self.document
        page, scale = document.header.get("$DWGCODEPAGE", "ANSI"), document.header.get("$LTSCALE")
        is_usable = isinstance(scale, float) and 0 < scale < MAX_COORDINATE
        return Header(document.dxfversion, document.encoding, str(page), scale if is_usable else 1.0)

    @property
    def unit_code(self) -> int:
        """$INSUNITS as the file gives it: ezdxf makes one up for a file with no header."""
        given = self.document.header.get("$INSUNITS", 0) if b"$INSUNITS" in self.data[:_HEAD_BYTES] else 0
        return given if isinstance(given, int) else 0


@contextmanager
def in_bulk() -> Iterator[None]:
    """ezdxf logs faults that we report ourselves."""
    logger = logging.getLogger("ezdxf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with collector_paused():
            yield
    finally:
        logger.setLevel(level)


def load(path: Path) -> Loaded:
    data = read_bytes(path)
    from_dwg = _DWG.match(data) is not None
    loaded = parse(dwg_to_dxf(path, data) if from_dwg else data, path)
    if from_dwg == (path.suffix.lower() == ".dwg"):
        return replace(loaded, from_dwg=from_dwg)
    message = say(
        "{name} is a {format} file, whatever its name says, and was read as one.",
        "{name} es un archivo {format}, aunque su nombre diga otra cosa, y se ha leído como tal.",
        name=path.name,
        format="DWG" if from_dwg else "DXF",
    )
    return replace(loaded, from_dwg=from_dwg, findings=(info("misnamed", message), *loaded.findings))


def parse(data: bytes, path: Path) -> Loaded:
    if data.startswith(_BINARY_DXF):
        try:
            return Loaded(_with_model(Drawing.load(binary_tags_loader(data))), data)
        except Exception as fault:  # damage makes ezdxf raise anything
            raise unreadable(path, _beyond_repair(fault)) from None
    data = _plain_bytes(data)
    if not _SECTION.search(data[:_HEAD_BYTES]):
        known = (why for start, why in _OTHER_FORMATS.items() if data.lstrip().startswith(start))
        raise unreadable(path, next(known, _NOT_A_DRAWING))
    try:
        encoding = dxf_stream_info(io.TextIOWrapper(io.BytesIO(data), "utf-8", "ignore")).encoding
        text = io.TextIOWrapper(io.BytesIO(data), encoding, "surrogateescape")
        return Loaded(_with_model(ezdxf.read(text)), data)
    except Exception as fault:
        return _recovered(data, path, fault)


def _with_model(document: Drawing) -> Drawing:
    if "Model" not in document.layouts:
        raise ezdxf.DXFStructureError("no model space")
    return document


def _plain_bytes(data: bytes) -> bytes:
    """Without the byte-order mark or the UTF-16 that a text editor may have left."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return decode(data).encode()
    return data.removeprefix(codecs.BOM_UTF8)


def _recovered(data: bytes, path: Path, first_fault: Exception) -> Loaded:
    entities = _ENTITIES.search(data)
    if not entities or not _END_OF_SECTION.search(data, entities.start()):
        raise unreadable(path, _CUT_SHORT)
    whole = data if b"EOF" in data[-64:] else _closed(data)
    last_fault = first_fault
    for read in (recover.read, _read_skipping):
        try:
            document, auditor = read(io.BytesIO(whole))
            _with_model(document)
        except Exception as fault:
            last_fault = fault
            continue
        message = say(
            "{name} is damaged ({cause}) and was read through recovery, with {count} repairs. "
            "Check that every pipe and appliance is in the result, or run RECOVER in the CAD program.",
            "{name} está dañado ({cause}) y se ha recuperado con {count} reparaciones. Compruebe que todas "
            "las tuberías y aparatos están en el resultado, o use RECUPERAR en el programa de CAD.",
            name=path.name,
            cause=_cause(first_fault),
            count=max(1, len(auditor.fixes) + len(auditor.errors)),
        )
        return Loaded(document, data, repaired=True, findings=(warning("recovered", message),))
    raise unreadable(path, _beyond_repair(last_fault))


def _read_skipping(stream: io.BytesIO) -> tuple[Drawing, ezdxf.audit.Auditor]:
    """What `recover.explore` does to a file: skip the lines that are no tags."""
    tool = recover.Recover.run(stream, loader=recover.synced_bytes_loader, errors="surrogateescape")
    return recover._load_and_audit_document(tool)


def _closed(data: bytes) -> bytes:
    """A file that was cut after its entities, ended where its last whole section does."""
    end = data.rfind(b"ENDSEC")
    return data[:end] + b"ENDSEC\n0\nEOF\n" if end > data.rfind(b"\nENTITIES") else data


def _cause(fault: Exception) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(fault) or type(fault).__name__)
    return " ".join(text.split())[:120].rstrip(".")


def _beyond_repair(fault: Exception) -> Message:
    return say(
        "it is damaged ({cause}). Open it with RECOVER in the CAD program, and save it again as DXF.",
        "está dañado ({cause}). Ábralo con RECUPERAR en el programa de CAD y guárdelo de nuevo como DXF.",
        cause=_cause(fault),
    )
