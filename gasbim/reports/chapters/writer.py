"""What every chapter is written with."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from gasbim.formats.font import lettering_findings
from gasbim.model.dates import written_date
from gasbim.model.design import FAILS, Design, Formula
from gasbim.model.findings import Finding
from gasbim.model.language import Message, Term, capital
from gasbim.model.parts import Kind
from gasbim.reports.allowance import Shortfall, shortfalls
from gasbim.reports.document import Cell, Column, Marked, Paragraph, Role, Row, Style, Table, Tone
from gasbim.reports.dossier import Dossier
from gasbim.reports.paths import feeders, path_to
from gasbim.reports.record import recorded
from gasbim.reports.repeats import Repeat, repeats
from gasbim.reports.wording import PASSES, formulas_used, load_names, users_words

NOTHING = "–"


class Writer:
    """`design` is the dossier's own, or the same pipes on a future gas."""

    def __init__(self, design: Design, dossier: Dossier) -> None:
        self.design, self.dossier, self.locale = design, dossier, dossier.design.locale
        self.text = self.locale.text
        self._appliance = self.locale.terms.get(Kind.APPLIANCE.value, Kind.APPLIANCE.es)

    def say(self, en: str, es: str, /, **values: object) -> str:
        """With the country's word for an appliance."""
        word = self._appliance.replace("{", "{{").replace("}", "}}")
        return self.locale.say(en, es.replace("aparato", word).replace("Aparato", capital(word)), **values)

    @cached_property
    def formulas(self) -> list[Formula]:
        return formulas_used(self.design)

    @cached_property
    def load_names(self) -> dict[str, str]:
        return load_names(self.design)

    @cached_property
    def worst_path(self) -> list[int]:
        worst = self.design.worst_load
        return path_to(self.design, worst.node.name) if worst else []

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        lettering = lettering_findings(users_words(self.design))
        return (*self.dossier.findings, *(f for f in lettering if f not in self.dossier.findings))

    @cached_property
    def chose_sizes(self) -> bool:
        design = self.design
        return not design.checked and any(sized.pipe and not sized.section.size for sized in design.sections)

    @cached_property
    def repeats(self) -> list[Repeat]:
        return repeats(self.design)

    @cached_property
    def repeated(self) -> set[int]:
        """The sections that another dwelling's rows stand for."""
        return {at for repeat in self.repeats for copy in repeat.others for at in copy.sections}

    @cached_property
    def shortfalls(self) -> list[Shortfall]:
        return shortfalls(self.design)

    @property
    def date(self) -> str:
        return written_date(self.design.settings.title.date, self.locale.language)

    def record(self, finding: Message) -> str:
        return self.text(recorded(finding))

    def repeat_heading(self, repeat: Repeat) -> Row:
        text = self.say(
            "Installation {shown}, the least favoured of {count} alike. It stands for {others}",
            "Instalación {shown}, la más desfavorable de {count} iguales. Vale para {others}",
            shown=self.design.installations[repeat.shown.installation].name,
            count=len(repeat.copies),
            others=[self.design.installations[copy.installation].name for copy in repeat.others],
        )
        return Row((text,), Role.GROUP)

    @cached_property
    def _feeders(self) -> dict[str, int]:
        return feeders(self.design)

    def formula_number(self, formula: Formula) -> str:
        return f"({self.formulas.index(formula) + 1})"

    def row_at(self, node: str, *cells: Cell) -> Row:
        """A row about a node, which points at the pipe that feeds it."""
        return Row((node, *cells), sections=(self._feeders[node],) if node in self._feeders else ())

    def title(self, words: Message | Term) -> str:
        return capital(self.text(words) if isinstance(words, Message) else self.locale.term(words))

    def number(self, value: float | None, places: int = 2) -> str:
        return NOTHING if value is None else self.locale.number(value, places).replace("-", "−")

    def brief(self, value: float | None, places: int = 2) -> str:
        """With no trailing zeros."""
        text = self.number(value, places)
        return text.rstrip("0").removesuffix(self.locale.decimal_mark) if places else text

    def figures(self, value: float, digits: int = 5) -> str:
        """To that many significant digits, and never with an exponent."""
        exponent = int(f"{value:e}".partition("e")[2] or 0)
        return self.brief(value, max(0, digits - 1 - exponent))

    def money(self, amount: float, places: int = 2) -> str:
        text = f"{amount:z,.{places}f}".replace(",", "\N{NO-BREAK SPACE}")
        return text.replace(".", self.locale.decimal_mark)

    def verdict(self, ok: bool) -> Marked:
        return Marked(self.text(PASSES), Tone.GOOD) if ok else Marked(self.text(FAILS), Tone.BAD)

    def paragraph(self, en: str, es: str, /, **values: object) -> Paragraph:
        return Paragraph(self.say(en, es, **values))

    def heading(self, en: str, es: str, /, **values: object) -> Paragraph:
        return Paragraph(self.say(en, es, **values), Style.HEADING)

    def note(self, en: str, es: str, /, **values: object) -> Paragraph:
        return Paragraph(self.say(en, es, **values), Style.NOTE)

    def names(self, en: str, es: str) -> Column:
        return Column(self.say(en, es))

    def prose(self, en: str, es: str) -> Column:
        return Column(self.say(en, es), prose=True)

    def amounts(self, en: str, es: str, unit: str = "") -> Column:
        return Column(self.say(en, es), unit, numeric=True)

    def facts(self, facts: Iterable[tuple[str, str, Cell]]) -> Table:
        """Each fact is its name in English and in Spanish, and its value. One with no value is left out."""
        rows = (Row((self.say(en, es), value)) for en, es, value in facts if value)
        return Table((Column(""), Column("", prose=True)), tuple(rows))


def table(columns: Iterable[Column], rows: Iterable[Row]) -> Table:
    """Without the columns that hold nothing."""
    heads, body = tuple(columns), tuple(rows)
    full = [row for row in body if len(row.cells) == len(heads)]
    kept = [at for at in range(len(heads)) if any(row.cells[at] not in ("", NOTHING) for row in full)]
    if len(kept) == len(heads) or not kept:
        return Table(heads, body)
    return Table(
        tuple(heads[at] for at in kept),
        tuple(
            Row(tuple(row.cells[at] for at in kept), row.role, row.sections) if len(row.cells) > 1 else row
            for row in body
        ),
    )


def merged(rows: Iterable[Row]) -> Iterator[Row]:
    """Rows that differ only in their first cell become one, which names them all."""
    alike: dict[tuple[Cell, ...], list[Row]] = defaultdict(list)
    for row in rows:
        alike[row.cells[1:]].append(row)
    return map(joined, alike.values())


def joined(rows: Sequence[Row]) -> Row:
    names = ", ".join(str(row.cells[0]) for row in rows)
    return Row((names, *rows[0].cells[1:]), sections=tuple(at for row in rows for at in row.sections))
