"""From a file's bytes to a model, or to the reason why there is none."""

import codecs
import io
import re
import zipfile
import zlib
from pathlib import Path

import ifcopenshell

from gasbim.formats.files import decode, read_bytes, unreadable
from gasbim.model.findings import Finding, UnusableError, error, info, warning
from gasbim.model.language import Message, say
from gasbim.model.limits import MAX_UNZIPPED_BYTES, require_within

_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']{0,60})'", re.IGNORECASE)
# Each published edition, by the name under which ifcopenshell holds it.
_EDITIONS = {
    "IFC2X3": ("IFC2X3", "IFC2X3_TC1"),
    "IFC4": ("IFC4", "IFC4_ADD1", "IFC4_ADD2", "IFC4_ADD2_TC1"),
    "IFC4X3_ADD2": ("IFC4X3", "IFC4X3_TC1", "IFC4X3_ADD1", "IFC4X3_ADD2"),
}
_RAW = re.compile(rb"[\x80-\xff]+")
_LOG_PREFIX = re.compile(r"^(\[[^]]*\] )+")
# Old programs write an owner history's action in words that no schema has, and nothing is lost by it.
_FAULT = re.compile(r"\[error\](?!.*IfcChangeActionEnum)|Overwriting")
_HEAD_BYTES = 65_536
_EXPORT_AGAIN = say("Export the model again.", "Exporte el modelo de nuevo.")


def open_model(path: Path) -> tuple[ifcopenshell.file, bool, list[Finding]]:
    """The model, whether it was zipped, and what had to be mended."""
    data = read_bytes(path)
    zipped = data.startswith(b"PK")
    text = _escaped(_unzipped(data, path) if zipped else data)
    del data
    _require_whole(text, path)
    text, findings = _in_known_schema(text, path)
    ifcopenshell.get_log()  # empties it
    try:
        model = ifcopenshell.file.from_string(text)
        parsed = bool(model.good()) and bool(model.schema_identifier)
    except RuntimeError:
        parsed = False
    log = ifcopenshell.get_log().splitlines()
    faults = [_LOG_PREFIX.sub("", line)[:160] for line in log if _FAULT.search(line)]
    if not parsed:
        why = say(
            "it is damaged ({cause}). {fix}",
            "está dañado ({cause}). {fix}",
            cause=faults[0] if faults else "ISO 10303-21",
            fix=_EXPORT_AGAIN,
        )
        raise unreadable(path, why)
    return model, zipped, [*findings, _damaged(faults)] if faults else findings


def _damaged(faults: list[str]) -> Finding:
    message = say(
        "The file has faults ({count}), so some elements may be missing. The first: {cause}. Check that "
        "every appliance is listed, or export the model again.",
        "El archivo tiene fallos ({count}) y pueden faltar elementos. El primero: {cause}. Compruebe que "
        "figuran todos los aparatos, o exporte el modelo de nuevo.",
        count=len(faults),
        cause=faults[0],
    )
    return warning("damaged-file", message)


def _unzipped(data: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(".ifc") and not member.filename.startswith("__MACOSX")
            ]
            if len(members) != 1:
                why = say(
                    "it is a zip archive with {count} .ifc files, not one. Unzip it and name the model.",
                    "es un zip con {count} archivos .ifc, no uno. Descomprímalo e indique el modelo.",
                    count=len(members),
                )
                raise unreadable(path, why)
            what = say("{name} unzipped, in bytes", "{name} descomprimido, en bytes", name=path.name)
            require_within(members[0].file_size, MAX_UNZIPPED_BYTES, what)
            with archive.open(members[0]) as member:
                return member.read(members[0].file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        why = say(
            "it is a zip archive that is cut short, damaged or locked with a password. {fix}",
            "es un archivo zip incompleto, dañado o protegido con contraseña. {fix}",
            fix=_EXPORT_AGAIN,
        )
        raise unreadable(path, why) from None


def _escaped(data: bytes) -> str:
    """ifcopenshell drops every character that is not ASCII, unless it comes as STEP's own escape."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = decode(data).encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    return (data if data.isascii() else _RAW.sub(_escape, data)).decode("ascii")


def _escape(raw: re.Match[bytes]) -> bytes:
    try:
        characters = raw[0].decode()
    except UnicodeDecodeError:
        characters = raw[0].decode("cp1252", errors="replace")
    wide = any(ord(character) > 0xFFFF for character in characters)
    digits = characters.encode("utf-32-be" if wide else "utf-16-be").hex().upper()
    return f"\\X{4 if wide else 2}\\{digits}\\X0\\".encode()


def _require_whole(text: str, path: Path) -> None:
    head = text[:_HEAD_BYTES]
    if "ISO-10303-21" not in head:
        raise unreadable(path, _what_it_is(head))
    if "END-ISO-10303-21" not in text[-_HEAD_BYTES:]:
        why = say(
            "it is truncated: it stops before its closing line, END-ISO-10303-21. Copy or export it again.",
            "está truncado: acaba antes de su última línea, END-ISO-10303-21. Cópielo o expórtelo de nuevo.",
        )
        raise unreadable(path, why)


def _what_it_is(head: str) -> Message:
    if re.match(r"AC10\d\d|AutoCAD Binary DXF|\s*(0\s+SECTION|999\s)", head):
        return say(
            "it is a CAD drawing, not an IFC model. Rename it to end in {suffix}.",
            "es un plano de CAD, no un modelo IFC. Cambie su extensión a {suffix}.",
            suffix=".dwg" if head.startswith("AC") else ".dxf",
        )
    if head.startswith("version https://git-lfs"):
        return say(
            "it is only a Git LFS pointer to the model. Fetch the file itself.",
            "es solo un puntero de Git LFS al modelo. Descargue el archivo.",
        )
    return say(
        "it is not an IFC model in the STEP format. Export it as .ifc or .ifczip, not as ifcXML or JSON.",
        "no es un modelo IFC en formato STEP. Expórtelo como .ifc o .ifczip, no como ifcXML o JSON.",
    )


def _in_known_schema(text: str, path: Path) -> tuple[str, list[Finding]]:
    match = _SCHEMA.search(text, 0, _HEAD_BYTES)
    given = match[1].upper() if match else "?"
    known = next((name for name, editions in _EDITIONS.items() if given in editions), None)
    if not match or not known:
        message = say(
            "{name} has the unsupported schema {schema}. Export it as IFC2X3, IFC4 or IFC4X3.",
            "{name} tiene el esquema {schema}, que no se admite. Expórtelo como IFC2X3, IFC4 o IFC4X3.",
            name=path.name,
            schema=given,
        )
        raise UnusableError(error("unreadable", message))
    if given == known:
        return text, []
    message = say(
        "The model's schema, {given}, is read and written as its current edition, {known}.",
        "El esquema del modelo, {given}, se lee y se escribe como su edición vigente, {known}.",
        given=given,
        known=known,
    )
    return text[: match.start(1)] + known + text[match.end(1) :], [info("schema-edition", message)]
