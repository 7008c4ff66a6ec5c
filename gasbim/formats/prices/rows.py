"""One row of a price list."""

import datetime
import re
from dataclasses import dataclass

from gasbim.formats.prices.grid import Cell, Grid
from gasbim.formats.prices.money import LARGEST_PRICE, readings, split_price
from gasbim.formats.prices.wanted import STOCK_LENGTH, Wanted, read_wanted
from gasbim.formats.prices.words import meaning
from gasbim.model.articles import Good, Unit
from gasbim.model.language import Message, say
from gasbim.model.quantities import M_PER_FT

USUAL_BAR_M = 6.0
_MONTH = "ene|jan|feb|mar|abr|apr|may|jun|jul|ago|aug|sep|set|oct|nov|dic|dec"
# What Excel makes of 10/12 or 3/4: a date in any style, or its day number.
_DATE = re.compile(
    rf"\d{{1,2}}[-/ ](?:{_MONTH})\w*\.?(?:[-/ ]\d{{2,4}})?|(?:{_MONTH})\w*\.?[-/ ]\d{{1,4}}"
    r"|\d{1,2}([-/.])\d{1,2}\1(?:19|20)\d\d(?: .*)?|\d{4}-\d\d-\d\d.*|[34]\d{4}",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Price:
    line: int
    sheet: str
    wanted: Wanted
    amount: float  # for one `unit`
    unit: Unit
    guess: Message | None = None  # how its unit was read, where the row does not say


class RowError(ValueError):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


@dataclass(frozen=True, slots=True)
class Cells:
    """A row, by what its columns hold."""

    grid: Grid
    line: int
    cells: tuple[Cell, ...]

    def all(self, role: str) -> list[Cell]:
        return [self.cells[at] for at in self.grid.columns.get(role, ()) if at < len(self.cells)]

    def text(self, role: str) -> str:
        return " ".join(
            f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in self.all(role)
        ).strip()

    @property
    def price(self) -> Cell:
        at = self.grid.columns["price"][0]
        return self.cells[at] if at < len(self.cells) else ""

    @property
    def name(self) -> str:
        return self.text("item") or self.text("key") or self.text("material")


def wanted_in(row: Cells) -> Wanted | None:
    names = [cell for role in ("key", "item") for cell in row.all(role) if isinstance(cell, str) and cell]
    material, size = row.text("material"), row.text("size")
    # In many lists "Material" heads the description.
    for name in [*names, material] if not row.grid.columns.keys() & {"key", "item"} else names:
        if wanted := read_wanted(name, material, size):
            return wanted
    return None


def read_price(row: Cells, wanted: Wanted, decimal_mark: str | None) -> Price:
    _require_whole(row)
    _require_size(row, wanted)
    amount = _amount(row.price, decimal_mark)
    unit_text = row.text("unit") or (split_price(row.price)[2] if isinstance(row.price, str) else "")
    heading = row.grid.header[row.grid.columns["price"][0]]
    unit_name = meaning("units", unit_text)
    if unit_text and unit_name is None:
        raise _bad_unit(unit_text, wanted)
    if wanted.good is Good.PIPE:
        per_metre = meaning("units", heading) == "m"
        metres, guess = _metres(row, unit_name or ("m" if per_metre else None), unit_text, wanted)
        return Price(row.line, row.grid.sheet, wanted, _rounded(amount / metres), Unit.METRE, guess)
    if wanted.good is Good.LABOUR and unit_name in ("m", "h"):
        return Price(row.line, row.grid.sheet, wanted, _rounded(amount), Unit(unit_name))
    pack = re.search(r"[1-9]\d{0,4}", unit_text)
    if wanted.good is Good.LABOUR or not (unit_name in (None, "each") or (unit_name == "pack" and pack)):
        raise _bad_unit(unit_text, wanted)
    return Price(row.line, row.grid.sheet, wanted, _rounded(amount / int(pack[0] if pack else 1)), Unit.EACH)


def _rounded(amount: float) -> float:
    return max(round(amount, 4), 0.0001)


def _require_whole(row: Cells) -> None:
    """In a comma-separated file, 4,50 with no quotes falls into two cells."""
    grid, at = row.grid, row.grid.columns["price"][0] + 1
    beyond = any(cell != "" for cell in row.cells[len(grid.header) :])
    spills = at < len(row.cells) and re.fullmatch(r"\d{1,3}(?:\.\d+)?\D{0,4}", str(row.cells[at]))
    holds_text = at < len(grid.header) and (not grid.header[at] or len(row.cells) > len(grid.header))
    short = len(row.cells) <= len(grid.header) and at < len(grid.header) and _is_for_notes(grid.header[at])
    if grid.separator and (beyond or (grid.separator == "," and spills and (holds_text or short))):
        raise RowError(
            say(
                "it has more cells than the header. Put quotes around any cell that holds '{separator}'.",
                "tiene más celdas que el encabezado. Ponga entre comillas las celdas que contengan "
                "'{separator}'.",
                separator=grid.separator,
            )
        )


def _is_for_notes(heading: str) -> bool:
    return heading.casefold().startswith(("not", "obs", "com"))


def _require_size(row: Cells, wanted: Wanted) -> None:
    for cell in row.all("size"):
        if isinstance(cell, datetime.date) or _DATE.fullmatch(
            f"{cell:g}" if isinstance(cell, float) else cell
        ):
            raise RowError(
                say(
                    "the size '{size}' is a date: Excel does that to 10/12 or 3/4. Format the column as text "
                    "and type the size again.",
                    "la medida '{size}' es una fecha: Excel convierte así 10/12 o 3/4. Dé formato de texto a "
                    "la columna y vuelva a escribir la medida.",
                    size=row.text("size").removesuffix(" 00:00:00"),
                )
            )
    if wanted.good is Good.PIPE and not (wanted.material and wanted.sizes):
        raise RowError(
            say(
                "a pipe needs its material and its size, as in 'copper pipe 20/22'.",
                "un tubo necesita su material y su medida, como en 'tubo de cobre 20/22'.",
            )
        )
    if row.text("size") and wanted == Wanted(wanted.good, wanted.material):
        raise RowError(
            say(
                "'{size}' is not a size. Write it as the bill of materials does, or leave it empty for any "
                "size.",
                "'{size}' no es una medida. Escríbala como en la lista de materiales, o déjela vacía para "
                "todas.",
                size=row.text("size"),
            )
        )


def _amount(cell: Cell, decimal_mark: str | None) -> float:
    values = readings(split_price(cell)[0]) if isinstance(cell, str) else {}
    amount = (
        cell if isinstance(cell, float) else values.get(decimal_mark or "", min(values.values(), default=0))
    )
    if 0 < amount < LARGEST_PRICE:
        return amount
    if cell == "":
        raise RowError(say("it has no price. Give one.", "no tiene precio. Indíquelo."))
    raise RowError(
        say(
            "'{price}' is not a price. Write a number above zero, as in 12.50.",
            "'{price}' no es un precio. Escriba un número mayor que cero, como 12,50.",
            price=cell,
        )
    )


def _metres(
    row: Cells, unit_name: str | None, unit_text: str, wanted: Wanted
) -> tuple[float, Message | None]:
    """The length of pipe that the row's price buys."""
    if in_unit := _length_m(unit_text):
        return in_unit, None
    if unit_name in ("m", "ft"):
        return (1.0 if unit_name == "m" else M_PER_FT), None
    if unit_name in ("h", "pack"):
        raise _bad_unit(unit_text, wanted)
    given = (row.text("length"), f"{row.text('length')} m", row.text("size"), row.name)
    length_m = next(filter(None, map(_length_m, given)), None)
    if length_m and unit_name:
        return length_m, None
    if length_m:
        return length_m, say("for the whole length that it names", "por toda la longitud que indica")
    if unit_name is None:
        return 1.0, say("per metre", "por metro")
    if unit_name == "bar":
        return USUAL_BAR_M, say("for a bar of {metres} m", "por barra de {metres} m", metres=USUAL_BAR_M)
    raise RowError(
        say(
            "it does not say how long one '{unit}' is. Write the unit as 'm', 'bar 5 m' or 'coil 50 m'.",
            "no dice cuánto mide cada '{unit}'. Escriba la unidad como 'm', 'barra 5 m' o 'rollo 50 m'.",
            unit=unit_text,
        )
    )


def _length_m(text: str) -> float | None:
    match = STOCK_LENGTH.search(text)
    length_m = match and float(match[1].replace(",", ".")) * (M_PER_FT if match[2].lower() == "ft" else 1)
    return length_m if length_m and length_m <= 1000 else None


def _bad_unit(unit_text: str, wanted: Wanted) -> RowError:
    fitting = {
        Good.PIPE: say("'m', 'bar 5 m' or 'coil 50 m'", "'m', 'barra 5 m' o 'rollo 50 m'"),
        Good.LABOUR: say("'h' or 'm'", "'h' o 'm'"),
    }.get(wanted.good, say("'each' or 'box 10'", "'ud' o 'caja 10'"))
    return RowError(
        say(
            "the unit '{unit}' does not fit. Write {fitting}.",
            "la unidad '{unit}' no sirve. Escriba {fitting}.",
            unit=unit_text,
            fitting=fitting,
        )
    )
