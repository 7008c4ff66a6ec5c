"""A CSV or XLSX file as rows of cells, with the header found."""

import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from gasbim.formats.files import decode, read_bytes, unreadable
from gasbim.formats.prices.money import currency_in
from gasbim.formats.prices.words import meaning, meanings, words_of
from gasbim.model.language import say
from gasbim.model.limits import MAX_TEXT_FILE_BYTES, require_within

Cell = str | float | datetime.date
Row = tuple[int, Sequence[Cell]]  # with its line

_SEPARATORS = ";\t,|"
_HEADER_WITHIN_ROWS = 60
_MAX_ROWS, _MAX_COLUMNS, _MAX_CELL_LENGTH = 200_000, 100, 400
_MAX_UNZIPPED_BYTES = 10 * MAX_TEXT_FILE_BYTES
_SPANISH = re.compile(r"[a-z][áéíóúñ]|[A-Z][ÁÉÍÓÚÑáéíóú]|\d[°º½¾¼]|Ø ?\d|[\d (]€")
_DECLARED_SEPARATOR = re.compile(r'\s*"?sep=([^\n])"?[^\n]*', re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Grid:
    sheet: str  # empty unless the workbook has prices on several
    separator: str  # empty for a workbook
    title: str  # all that stands above the header
    header: Sequence[str]
    columns: Mapping[str, list[int]]  # by what they hold: the keys of [columns] in words.toml
    rows: Sequence[Row]


def read_grids(path: Path) -> list[Grid]:
    """One for each sheet that holds prices."""
    data = read_bytes(path, MAX_TEXT_FILE_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        why = say(
            "it is an old or a protected Excel file. Save it as XLSX or CSV, with no password.",
            "es un archivo de Excel antiguo o protegido. Guárdelo como XLSX o CSV, sin contraseña.",
        )
        raise unreadable(path, why)
    grids = _workbook_grids(data, path) if data.startswith(b"PK\x03\x04") else _text_grids(data, path)
    if not grids:
        why = say(
            "it has no header row. A price list needs one column headed 'item' or 'description', and one "
            "headed 'price'.",
            "no tiene fila de encabezado. Una lista de precios necesita una columna 'artículo' o "
            "'descripción' y otra 'precio'.",
        )
        raise unreadable(path, why)
    return grids


def _decoded(data: bytes) -> str:
    """Excel also saves CSV in the code pages of MS-DOS and the Macintosh. The right one spells Spanish."""
    usual = decode(data)
    if b"\0" in data or data.decode("utf-8", "ignore").encode() == data:
        return usual
    others = (data.decode(encoding, "replace") for encoding in ("cp850", "mac_roman", "utf-8-sig"))
    best = max((usual, *others), key=lambda text: len(_SPANISH.findall(text)))
    return best.replace("\r\n", "\n").replace("\r", "\n")


def _text_grids(data: bytes, path: Path) -> list[Grid]:
    text, separators = _decoded(data).replace("\0", "").rstrip("\x1a"), _SEPARATORS
    if declared := _DECLARED_SEPARATOR.match(text):
        text, separators = "\n" * declared[0].count("\n") + text[declared.end() :], declared[1].strip('"')
    headed = {}
    for separator in separators or _SEPARATORS:
        if grid := _headed(islice(_csv_rows(text, separator, path), _HEADER_WITHIN_ROWS), "", separator):
            headed[separator] = sum(map(len, grid.columns.values()))
    if not headed:
        return []
    separator = max(headed, key=headed.__getitem__)
    grid = _headed(_csv_rows(text, separator, path), "", separator)
    return [grid] if grid else []


def _csv_rows(text: str, separator: str, path: Path) -> Iterator[Row]:
    lines = text.split("\n")
    require_within(len(lines), _MAX_ROWS, say("The lines of {name}", "Las líneas de {name}", name=path.name))
    at = 0
    while at < len(lines):
        cells, used = _record(lines, at, separator)
        yield at + 1, [_tidy(cell) for cell in cells[:_MAX_COLUMNS]]
        at += used


def _record(lines: Sequence[str], at: int, separator: str) -> tuple[list[str], int]:
    """A quoted cell may hold a few line breaks, but a stray quote must not swallow the rows below it."""
    reader = csv.reader(
        (f"{line}\n" for line in lines[at : at + 8]), delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        return next(reader), reader.line_num
    except csv.Error:
        pass
    try:
        alone = next(csv.reader([lines[at]], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        alone = []
    return (alone if len(alone) > 1 else [cell.lstrip('" ') for cell in lines[at].split(separator)]), 1


def _tidy(text: str) -> str:
    shown = "".join(
        " " if c.isspace() else c for c in text[:_MAX_CELL_LENGTH] if c.isspace() or c.isprintable()
    )
    shown = " ".join(unicodedata.normalize("NFC", shown).split())
    # The two ways to stop Excel from taking 10/12 for a date.
    guarded = re.fullmatch(r"""="(.*)"|'([^']+)'?""", shown)
    return (guarded[1] or guarded[2] or "") if guarded else shown


def _workbook_grids(data: bytes, path: Path) -> list[Grid]:
    try:
        unzipped = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        sheets = dict(_sheets(data)) if unzipped <= _MAX_UNZIPPED_BYTES else {}
    except Exception as fault:  # openpyxl raises whatever its XML and zip readers do
        why = say(
            "it is not a sound XLSX workbook ({cause}). Save it again as XLSX or CSV.",
            "no es un libro XLSX válido ({cause}). Guárdelo de nuevo como XLSX o CSV.",
            cause=type(fault).__name__,
        )
        raise unreadable(path, why) from None
    what = say("The unzipped size of {name}", "El tamaño de {name} descomprimido", name=path.name)
    require_within(unzipped, _MAX_UNZIPPED_BYTES, what)
    for rows in sheets.values():
        require_within(len(rows), _MAX_ROWS, say("The rows of {name}", "Las filas de {name}", name=path.name))
    priced = [name for name, rows in sheets.items() if _headed(rows[:_HEADER_WITHIN_ROWS], "", "")]
    grids = (_headed(sheets[name], name if len(priced) > 1 else "", "") for name in priced)
    return [grid for grid in grids if grid]


def _sheets(data: bytes) -> Iterator[tuple[str, list[Row]]]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some programs write them wrong
                rows = enumerate(sheet.iter_rows(values_only=True), 1)
                filled = ((line, row) for line, row in rows if any(value is not None for value in row))
                kept = islice(filled, _MAX_ROWS + 1)
                yield sheet.title, [(line, [*map(_cell, row[:_MAX_COLUMNS])]) for line, row in kept]


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return value if isinstance(value, datetime.date) else _tidy("" if value is None else str(value))


def _headed(rows: Iterable[Row], sheet: str, separator: str) -> Grid | None:
    filled = (row for row in rows if any(cell != "" for cell in row[1]))
    title: list[str] = []
    for _, cells in islice(filled, _HEADER_WITHIN_ROWS):
        header = [str(cell) for cell in cells]
        columns = _columns(header)
        if "price" in columns and columns.keys() & {"item", "key", "material"}:
            return Grid(sheet, separator, " ".join(title), header, columns, list(filled))
        title += header
    return None


def _columns(header: Sequence[str]) -> dict[str, list[int]]:
    columns: dict[str, list[int]] = {}
    for index, heading in enumerate(header):
        if role := _role(heading):
            columns.setdefault(role, []).append(index)
    if "price" not in columns and "amount" in columns:
        columns["price"] = columns.pop("amount")
    return columns


def _role(heading: str) -> str | None:
    words = words_of(heading)
    if len(words) > 6:
        return None  # a sentence of the title
    roles = meanings("columns", heading)
    if "other" in roles:
        return "other"
    if "price" in roles:
        return "price"
    if not roles and currency_in(heading) and (len(words) < 2 or meaning("units", heading)):
        return "price"  # "€/m"
    return roles[0] if roles else "size" if heading.casefold().startswith(("ø", "⌀")) else None
