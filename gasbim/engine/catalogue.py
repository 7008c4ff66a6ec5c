"""Which pipes each section may be: its material, and any size that is fixed, drawn or the least."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gasbim.codes import Code
from gasbim.engine.drawn import drawn_material, drawn_pipe, named
from gasbim.engine.formulas import Flags, Ints
from gasbim.engine.places import at_section, placed
from gasbim.engine.tree import Tree
from gasbim.model.design import Pipe
from gasbim.model.findings import Finding, Severity, UnusableError, error, has_errors, info, some, suggest
from gasbim.model.language import Message, say
from gasbim.model.network import Section
from gasbim.model.parts import Family
from gasbim.model.settings import Settings

NO_PIPE = 0
_NOTHING = Pipe("", "", Family.STEEL, "", bore_mm=1.0, outside_mm=0.0, nominal_mm=0.0)


@dataclass(frozen=True)
class Choices:
    """A size is a place in `pipes`, where each material's sizes stand together, from the smallest up."""

    pipes: Sequence[Pipe]
    least: Ints  # NO_PIPE for a source, and for a joint: a section of length 0 that was given no size
    most: Ints
    fixed: Flags
    least_by_code: Ints

    @property
    def is_pipe(self) -> Flags:
        return np.asarray(self.least != NO_PIPE)


def default_material(code: Code, settings: Settings) -> str:
    return code.material(settings.material or code.data.material, settings.where("project.material"))


def unknown_size(size: str, pipes: Sequence[Pipe]) -> Message:
    return say(
        "{material} has no size '{size}'. {fix}",
        "{material} no tiene la medida '{size}'. {fix}",
        material=pipes[0].material,
        size=size,
        fix=suggest(size, [pipe.size for pipe in pipes]),
    )


def assumed_material(material: str) -> Finding:
    message = say(
        "No material was given, so '{material}' was taken. Set it with --material, or under [project].",
        "No se indicó el material y se ha tomado '{material}'. Indíquelo con --material, o en [project].",
        material=material,
    )
    return info("assumed-material", message)


def find_choices(
    tree: Tree, code: Code, settings: Settings, findings: list[Finding], *, liquefied: bool, checking: bool
) -> Choices:
    shelf = _Shelf(code, settings, liquefied, checking)
    least, most, by_code, fixed = np.array([shelf.choice(section) for section in tree.sections]).T
    if shelf.unsized:
        message = say(
            "No size is given for {names}, so there is nothing to check. Write each size along its pipe "
            "or in its 'size' key, or run 'gasbim size'.",
            "Falta la medida de {names} y no se puede comprobar. Escriba cada medida junto a su tubería o en "
            "su clave 'size', o ejecute 'gasbim size'.",
            names=some([section.name for section in shelf.unsized]),
        )
        shelf.findings.append(at_section("no-size", Severity.ERROR, shelf.unsized[0], message))
    if has_errors(shelf.findings):
        raise UnusableError(*findings, *shelf.findings)
    findings += [assumed_material(shelf.default)] * shelf.used_default + shelf.findings
    return Choices(shelf.pipes, least, most, fixed.astype(bool), by_code)


class _Shelf:
    """The catalogues in use, added as sections ask for them."""

    def __init__(self, code: Code, settings: Settings, liquefied: bool, checking: bool) -> None:
        self.code, self.settings, self.liquefied, self.checking = code, settings, liquefied, checking
        self.default = default_material(code, settings)
        self.used_default = False
        self.pipes = [_NOTHING]
        self.first: dict[str, int] = {}
        self.findings: list[Finding] = []
        self.unsized: list[Section] = []
        self._materials: dict[str, str] = {}
        self._floors: dict[tuple[str, bool], tuple[int, int, int]] = {}
        self._doubts: set[str] = set()
        if settings.min_size and self._bore_of(settings.min_size, self.default) is None:
            message = unknown_size(settings.min_size, code.pipes(self.default))
            raise UnusableError(error("unknown-size", placed(settings.where("limits.min_size"), message)))

    def choice(self, section: Section | None) -> tuple[int, int, int, bool]:
        """The least size, the greatest, the code's least, and whether it is fixed."""
        if section is None:
            return NO_PIPE, NO_PIPE, NO_PIPE, False
        material = self._material(section)
        pipe = self._given(section, material)
        is_joint = not (section.length_m or section.equivalent_length_m or section.fittings)
        if pipe is None and (is_joint or (not section.length_m and section.fittings_counted)):
            return NO_PIPE, NO_PIPE, NO_PIPE, False
        self.used_default |= not (section.material or self.settings.material or self._is_drawn(section))
        least, most, by_code = self._range(pipe.material if pipe else material, section.outdoors)
        if pipe:
            place = self.pipes.index(pipe, self.first[pipe.material])
            return place, place, by_code, True
        if self.checking and not (section.size or (section.drawn and section.drawn.has_size)):
            self.unsized.append(section)
        if section.min_size and (smallest := self._named(section, section.min_size, material)):
            least = self.pipes.index(smallest, self.first[material])
        return least, most, by_code, False

    def _is_drawn(self, section: Section) -> bool:
        return bool(section.drawn and (section.drawn.family or section.drawn.material))

    def _material(self, section: Section) -> str:
        if section.material:
            if section.material not in self._materials:
                self._materials[section.material] = self.code.material(section.material, section.where)
            return self._materials[section.material]
        keeps_drawn = (self.checking and not section.size) or not self.settings.material
        if section.drawn and keeps_drawn:
            return drawn_material(section.drawn, self.code, self.default)
        return self.default

    def _given(self, section: Section, material: str) -> Pipe | None:
        if section.size:
            return self._named(section, section.size, material)
        if not (self.checking and section.drawn and section.drawn.has_size):
            return None
        pipe, doubt = drawn_pipe(section.drawn, self.code, material, settled=bool(section.material))
        if doubt and pipe is None:
            self.findings.append(at_section("unknown-size", Severity.ERROR, section, doubt))
        elif doubt and str(doubt) not in self._doubts:
            self._doubts.add(str(doubt))
            self.findings.append(at_section("assumed-size", Severity.WARNING, section, doubt))
        return pipe

    def _named(self, section: Section, size: str, material: str) -> Pipe | None:
        pipe = named(size, self.code.pipes(material))
        if pipe is None:
            message = placed(section.name, unknown_size(size, self.code.pipes(material)))
            self.findings.append(at_section("unknown-size", Severity.ERROR, section, message))
        return pipe

    def _range(self, material: str, outdoors: bool) -> tuple[int, int, int]:
        if (material, outdoors) not in self._floors:
            pipes = self.code.pipes(material)
            if material not in self.first:
                self.first[material] = len(self.pipes)
                self.pipes += pipes
            rules, family = self.code.data.sizing, pipes[0].family
            indoors = (self.liquefied and rules.smallest_liquefied.get(family)) or rules.smallest.get(family)
            outside = rules.smallest_outdoors.get(family) if outdoors else None
            by_code = max(self._at_least(indoors, material), self._at_least(outside, material))
            least = self._at_least(self.settings.min_size, material) if self.settings.min_size else by_code
            self._floors[material, outdoors] = least, self.first[material] + len(pipes) - 1, by_code
        return self._floors[material, outdoors]

    def _bore_of(self, size: str, material: str) -> float | None:
        """A least size may be named in another material's catalogue."""
        for name in (material, self.default, *self.code.materials):
            if pipe := named(size, self.code.pipes(name)):
                return pipe.bore_mm
        return None

    def _at_least(self, size: str | None, material: str) -> int:
        pipes, bore_mm = self.code.pipes(material), (size and self._bore_of(size, material)) or 0.0
        return self.first[material] + min(sum(pipe.bore_mm < bore_mm for pipe in pipes), len(pipes) - 1)
