"""The table of sections, and the list of the dwellings that share a sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from gasbim.drafting.isometric import captions
from gasbim.drafting.isometric.lettering import PITCH_MM, Ruler, short_name
from gasbim.drafting.isometric.levels import whereabouts
from gasbim.drafting.isometric.panel import PAD_MM, ROW_MM, Block, Strip, cell, heading, rule
from gasbim.drafting.isometric.pens import FAULT_PEN, RULE_PEN, TABLE_PEN
from gasbim.drafting.isometric.subject import Piece, Subject
from gasbim.model.sheets import Align, Item, Line

_MOST_TABULATED_TWINS = 10
_CELL_PAD_MM = 1.0


@dataclass(frozen=True, slots=True)
class Row:
    cells: tuple[str, ...]
    is_ok: bool = True
    sections: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Table:
    title: str
    heads: tuple[Row, ...]
    rows: tuple[Row, ...]
    worded: int  # the first so many columns hold words, and the others figures

    def widths_mm(self, ruler: Ruler) -> list[float]:
        columns = zip(*(row.cells for row in (*self.heads, *self.rows)), strict=True)
        return [max(map(ruler.width, column)) + 2 * _CELL_PAD_MM + 0.5 for column in columns]

    def block(self, ruler: Ruler, width_mm: float) -> Block:
        widths = self.widths_mm(ruler)
        spare_mm = (width_mm - sum(widths)) / len(widths)
        edges = list(accumulate((width + spare_mm for width in widths), initial=0.0))
        title = heading(ruler.clipped(self.title.upper(), width_mm - 2 * PAD_MM), width_mm)
        items, top_mm = list(title.items), -title.height_mm
        bottom_mm = top_mm - (ROW_MM + PITCH_MM * (len(self.heads) - 1) if self.heads else 0.0)
        for number, row in enumerate(self.heads):
            items += self._cells(row, edges, top_mm - number * PITCH_MM, bold=not number)
        items += _ruled(edges, top_mm, bottom_mm) if self.heads else ()
        rows = (Strip(ROW_MM, (*_ruled(edges, 0.0, -ROW_MM), *self._cells(r, edges))) for r in self.rows)
        return Block(Strip(-bottom_mm, tuple(items)), tuple(rows))

    def _cells(
        self, row: Row, edges: Sequence[float], top_mm: float = 0.0, bold: bool = False
    ) -> Iterator[Item]:
        pen, middle_mm = TABLE_PEN if row.is_ok else FAULT_PEN, top_mm - ROW_MM / 2
        for column, text in enumerate(row.cells):
            x_mm, align = edges[column] + PAD_MM, Align.LEFT
            if column >= self.worded:
                x_mm, align = edges[column + 1] - PAD_MM, Align.RIGHT
            if text:
                yield cell(text, x_mm, middle_mm, align, bold or not row.is_ok, pen, row.sections)


def _ruled(edges: Sequence[float], top_mm: float, bottom_mm: float) -> list[Line]:
    return [rule(edges[-1], top_mm), *(Line(((x, top_mm), (x, bottom_mm)), RULE_PEN) for x in edges[1:-1])]


def section_table(subject: Subject, piece: Piece) -> Table:
    say = subject.locale.say
    names = (
        say("Section", "Tramo"),
        say("Pipe", "Tubería"),
        "L",
        "Le",
        "Q",
        say("p in", "p ini."),
        say("p out", "p fin."),
        "v",
    )
    units = "", "", "m", "m", subject.design.gas.flow_unit, "mbar", "mbar", "m/s"
    rows = tuple(_section_row(subject, index, piece.alike(k)) for k, index in enumerate(piece.sections))
    laid = (row for row, index in zip(rows, piece.sections, strict=True) if not subject.is_joint(index))
    rows = tuple(laid) or rows
    title = say("Sections", "Tramos")
    if len(piece.copies) > 1:
        name = short_name(piece.installations[0].name)
        title = say(
            "Sections of {name}, the least favoured", "Tramos de {name}, la más desfavorable", name=name
        )
    return Table(title, (Row(names), Row(units)), rows, 2)


def _section_row(subject: Subject, index: int, alike: tuple[int, ...]) -> Row:
    sized, number = subject.design.sections[index], subject.locale.number
    places = 2 if subject.stage_mbar(index) < 100 else 1
    cells = (
        f"{short_name(sized.section.start)}-{short_name(sized.section.end)}",
        short_name(sized.pipe.label) if sized.pipe else "–",
        number(sized.section.length_m),
        number(sized.equivalent_length_m),
        number(sized.flow_as_sold),
        number(sized.p_in_mbar, places),
        number(sized.p_out_mbar, places),
        number(sized.velocity_ms, 1),
    )
    return Row(cells, sized.ok, alike)


def twin_table(subject: Subject, piece: Piece, width_mm: float) -> Table:
    """A few are given with their storey and pressure; many, by name alone."""
    say, twins = subject.locale.say, piece.installations_in_order()
    title = say(
        "This sheet holds for {n} identical installations",
        "Hoja válida para {n} instalaciones iguales",
        n=len(twins),
    )
    names = [short_name(twin.name) for twin in twins]
    if len(twins) > _MOST_TABULATED_TWINS:
        across = max(int(width_mm / (max(map(subject.ruler.width, names)) + 2 * PAD_MM)), 1)
        names += [""] * (-len(names) % across)
        return Table(
            title, (), tuple(Row(tuple(names[n : n + across])) for n in range(0, len(names), across)), across
        )
    head = (
        captions.installation_word(subject.locale, twins[0]),
        say("Level", "Nivel"),
        say("At its worst point", "En su peor punto"),
    )
    rows = []
    for name, twin in zip(names, twins, strict=True):
        least_mbar = min(subject.loads[load].pressure_mbar for load in twin.loads)
        pressure = captions.pressure_text(subject.locale, least_mbar)
        rows.append(Row((name, whereabouts(subject, twin.loads[0]), pressure)))
    return Table(title, (Row(head),), tuple(rows), 2)
