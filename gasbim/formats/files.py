"""Reading the user's files, however they were saved."""

import codecs
from pathlib import Path

from gasbim.model.findings import UnusableError, error
from gasbim.model.language import Message, say
from gasbim.model.limits import MAX_FILE_BYTES, MAX_TEXT_FILE_BYTES, require_within


def unreadable(path: Path, why: Message) -> UnusableError:
    """`why` gives the cause and the fix."""
    message = say("Cannot read {path}: {why}", "No se puede leer {path}: {why}", path=str(path), why=why)
    return UnusableError(error("unreadable", message))


def read_bytes(path: Path, limit_bytes: int = MAX_FILE_BYTES, *, first: int = -1) -> bytes:
    try:
        size = say("The size of {name} in bytes", "El tamaño de {name} en bytes", name=path.name)
        require_within(path.stat().st_size, limit_bytes, size)
        with path.open("rb") as file:
            data = file.read(first)
    except FileNotFoundError:
        why = say("there is no such file. Check its name.", "no existe. Compruebe el nombre.")
        raise unreadable(path, why) from None
    except OSError as fault:
        why = say(
            "{cause}. Check that it is a file, and that no other program holds it.",
            "{cause}. Compruebe que es un archivo y que ningún otro programa lo bloquea.",
            cause=fault.strerror,
        )
        raise unreadable(path, why) from None
    if not data:
        raise unreadable(path, say("it is empty. Save it again.", "está vacío. Guárdelo de nuevo."))
    return data


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; otherwise Windows' Western code page."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: Path) -> str:
    return decode(read_bytes(path, MAX_TEXT_FILE_BYTES))
