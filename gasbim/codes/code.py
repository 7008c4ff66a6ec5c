"""A loaded code, and its pipe catalogues."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from gasbim.codes.schema import BuildingRules, CodeFile, MaterialTable
from gasbim.model.design import CodeSummary, Pipe
from gasbim.model.findings import UnusableError, error, suggest
from gasbim.model.language import Message, say


def inches_in(size: str) -> float | None:
    """The inches that a size's name gives: 1.25 for 1 1/4"."""
    number, mark, _ = size.partition('"')
    try:
        return float(sum(Fraction(part) for part in number.split())) if mark else None
    except (ValueError, ZeroDivisionError):
        return None


@dataclass(frozen=True)
class Code:
    name: str
    data: CodeFile
    assumed: bool = False  # no code was asked for

    @property
    def rules(self) -> BuildingRules:
        return self.data.rules

    @property
    def summary(self) -> CodeSummary:
        data = self.data
        return CodeSummary(self.name, data.title, data.source, data.language, data.decimal_mark, data.terms)

    @property
    def materials(self) -> tuple[str, ...]:
        """The catalogues, less any whose name this code gives to another."""
        return tuple(name for name in self.data.materials if name not in self.data.aliases)

    def material(self, name: str, where: Message | None = None) -> str:
        """The catalogue that a name means under this code: `steel` is not the same pipe everywhere."""
        if (found := self._names.get(name.strip().casefold())) is None:
            message = say(
                "{where}: the material '{name}' is not known. {fix}",
                "{where}: el material '{name}' no existe. {fix}",
                where=where or "material",
                name=name,
                fix=suggest(name, self._names),
            )
            raise UnusableError(error("unknown-material", message))
        return found

    def pipes(self, material: str) -> tuple[Pipe, ...]:
        """From the smallest bore up."""
        return self._catalogues[self.material(material)]

    @cached_property
    def _names(self) -> dict[str, str]:
        names = {name: name for name in self.data.materials} | self.data.aliases
        return {name.casefold(): meant for name, meant in names.items()}

    @cached_property
    def _catalogues(self) -> dict[str, tuple[Pipe, ...]]:
        return {
            name: tuple(self._pipe(name, table, *size) for size in table.sizes)
            for name, table in self.data.materials.items()
        }

    def _pipe(self, name: str, table: MaterialTable, size: str, bore_mm: float, outside_mm: float) -> Pipe:
        inches = inches_in(size) if table.threaded else None
        nominal_mm = dict(self.data.nominal_mm_by_inches).get(inches or 0, outside_mm)
        return Pipe(name, size, table.family, table.mark, bore_mm, outside_mm, nominal_mm, inches)
