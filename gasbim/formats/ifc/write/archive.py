"""A zipped model."""

import io
import zipfile
import zlib
from pathlib import Path

from gasbim.formats.files import read_bytes
from gasbim.model.language import say
from gasbim.model.limits import MAX_UNZIPPED_BYTES, require_within


class DamagedMemberError(Exception):
    """Its text is the name of the file, in the archive, that cannot be read."""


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
            data = model if member is own else _read(before, member)
            after.writestr(zipfile.ZipInfo(member.filename, member.date_time), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    try:
        with archive.open(member) as opened:
            return opened.read(member.file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise DamagedMemberError(member.filename) from None
