"""A zipped model."""

import io
import zipfile
import zlib
from pathlib import Path

from gasbim.formats.files import read_bytes, unreadable
from gasbim.model.language import say
from gasbim.model.limits import MAX_UNZIPPED_BYTES, require_within


def zipped_like(path: Path, model: bytes) -> bytes:
    """The archive at `path` with that model in place of its own. Its textures and other files stay."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(read_bytes(path))) as before, zipfile.ZipFile(buffer, "w") as after:
        members = before.infolist()
        size = say(
            "The unzipped size of {name} in bytes",
            "El tamaño descomprimido de {name} en bytes",
            name=path.name,
        )
        require_within(sum(member.file_size for member in members), MAX_UNZIPPED_BYTES, size)
        own = max(members, key=lambda member: (member.filename.lower().endswith(".ifc"), member.file_size))
        for member in members:
            data = model if member is own else _read(before, member, path)
            after.writestr(zipfile.ZipInfo(member.filename, member.date_time), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo, path: Path) -> bytes:
    try:
        with archive.open(member) as opened:
            return opened.read(member.file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        why = say(
            "{member} in it is damaged or locked with a password. Unzip the model and name that.",
            "su archivo {member} está dañado o protegido con contraseña. Descomprima el modelo e indíquelo.",
            member=member.filename,
        )
        raise unreadable(path, why) from None
