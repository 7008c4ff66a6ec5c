"""What the model says of a pipe's material and size."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from gasbim.formats.ifc import properties as names
from gasbim.formats.ifc.read.elements import Element
from gasbim.formats.ifc.read.inputs import given_pipe
from gasbim.formats.ifc.read.members import Line
from gasbim.formats.ifc.read.relations import Relations, material_names
from gasbim.formats.ifc.read.units import Units
from gasbim.formats.ifc.read.values import Property, meaning_of
from gasbim.model.findings import Finding, UnusableError, warning
from gasbim.model.language import say
from gasbim.model.parts import DrawnPipe, Family
from gasbim.model.quantities import Measure, QuantityError
from gasbim.model.sketch import GivenPipe
from gasbim.vocabulary import Vocabulary

_FIELDS = {"outside": "outside_mm", "bore": "bore_mm", "nominal": "nominal_mm", "diameter": "diameter_mm"}
_TELLING = (*_FIELDS, "material")
_SAME_MM = 0.15
_LEAST_MM, _MOST_MM = 3, 2000
_NARROWER = 0.85  # a solid may show the nominal diameter, which can be a little under the bore


class Pipes:
    def __init__(self, units: Units, relations: Relations, vocabulary: Vocabulary) -> None:
        self._units, self._relations, self._vocabulary = units, relations, vocabulary
        self._known: dict[object, tuple[DrawnPipe | None, GivenPipe | None, bool]] = {}
        self._faults: list[Finding] = []
        self._narrower: list[Line] = []

    def of(self, line: Line) -> tuple[DrawnPipe | None, GivenPipe | None]:
        element, axis, materials = line.element, line.axis, self._relations.materials
        material = materials.get(element.id) or (element.type and materials.get(element.type.id()))
        solid_mm = round(2000 * axis.radius_m, 1) if axis.radius_m else None
        bore_mm = round(1000 * axis.bore_m, 1) if axis.bore_m else None
        telling = (each.gist(_TELLING) if each.is_users else each for each in element.sets)
        key = element.texts, solid_mm, bore_mm, material and material.id(), *telling
        if key not in self._known:
            texts = (*(material_names(material) if material else ()), *element.texts)
            pipe, is_narrower = self._drawn(element, texts, solid_mm, bore_mm)
            self._known[key] = pipe, self._given(element), is_narrower
        pipe, given, is_narrower = self._known[key]
        if is_narrower:
            self._narrower.append(line)
        return pipe, given

    def findings(self) -> Iterator[Finding]:
        yield from self._faults
        if self._narrower:
            message = say(
                "Pipes modelled narrower than their properties say: {count}. The solid's diameter was read. "
                "Correct one or the other before checking the sizes.",
                "Tuberías modeladas más estrechas de lo que dicen sus propiedades: {count}. Se ha leído el "
                "diámetro del sólido. Corrija uno de los dos antes de comprobar los diámetros.",
                count=len(self._narrower),
            )
            at_m = self._narrower[0].axis.points_m[0]
            yield warning("size-conflict", message, at_m, (line.element.ref for line in self._narrower))

    def _given(self, element: Element) -> GivenPipe | None:
        try:
            return given_pipe(element, self._units)
        except UnusableError as fault:
            self._faults += (replace(each, refs=(element.ref,)) for each in fault.findings)
            return None

    def _drawn(
        self, element: Element, texts: Sequence[str], solid_mm: float | None, bore_mm: float | None
    ) -> tuple[DrawnPipe | None, bool]:
        """Also whether its solid is too narrow for the size that its properties state."""
        stated = (each.text() for each in meaning_of(element.sets, "material"))
        named = list(filter(None, map(self._vocabulary.pipe_named, (*stated, *texts))))
        family = next((each.family for each in named if each.family), None)
        solid = _pipe(
            family, {"outside_mm": solid_mm, "bore_mm": bore_mm} if bore_mm else {"diameter_mm": solid_mm}
        )
        pipe = self._stated(element, family)
        if ours := self._ours(element):
            outside_mm = solid_mm or (pipe and pipe.outside_mm)
            if outside_mm and abs(outside_mm - (ours.outside_mm or 0.0)) <= _SAME_MM:
                return replace(ours, family=family), False
            if solid_mm:  # it was resized after gasbim wrote its properties
                return solid, False
        # A type's name may list a range of sizes, so it counts only where nothing else gives one.
        pipe = pipe or (
            None if solid_mm else next((replace(p, family=family) for p in named if p.has_size), None)
        )
        least_mm = pipe and (pipe.bore_mm or pipe.nominal_mm or pipe.diameter_mm or pipe.outside_mm)
        if solid_mm and least_mm and solid_mm < _NARROWER * least_mm:
            return solid, True
        return pipe or solid, False

    def _ours(self, element: Element) -> DrawnPipe | None:
        held = {each.name: each for found in element.sets_named(names.PIPE_SET) for each in found.properties}
        wanted = names.CATALOGUE_PROPERTY, names.SIZE_PROPERTY, names.OUTER_DIAMETER_PROPERTY
        if not all(name in held for name in wanted):
            return None
        catalogue, size, outside = (held[name] for name in wanted)
        return DrawnPipe(
            size.text(), material=catalogue.text(), size=size.text(), outside_mm=self._mm(outside)
        )

    def _stated(self, element: Element, family: Family | None) -> DrawnPipe | None:
        """The standard set comes before a vendor's, since gasbim renews only that one."""
        standard = element.sets_named(names.STANDARD_PIPE_SET)
        for sets in (standard, element.sets):
            sizes = {
                name: next(filter(None, map(self._mm, meaning_of(sets, key))), None)
                for key, name in _FIELDS.items()
            }
            if any(sizes.values()):
                return _pipe(family, sizes)
        texts = (
            f"Ø{each.text()}" for key in ("nominal", "diameter") for each in meaning_of(element.sets, key)
        )
        pipe = next(
            (pipe for pipe in map(self._vocabulary.pipe_named, texts) if pipe and pipe.has_size), None
        )
        return pipe and replace(pipe, family=pipe.family or family)

    def _mm(self, each: Property) -> float | None:
        """The least of a list, which gives each end's. A bare number is in millimetres, if it can be."""
        if not isinstance(each.plain(), str) or each.text().replace(",", "").replace(".", "").isdigit():
            with suppress(QuantityError):
                amounts = each.amounts(self._units, Measure.LENGTH)
                sizes = (round(a.value * 1000 if a.measure or a.value < 1 else a.value, 2) for a in amounts)
                return min((mm for mm in sizes if _LEAST_MM <= mm <= _MOST_MM), default=None)
        return None


def _pipe(family: Family | None, sizes_mm: dict[str, float | None]) -> DrawnPipe | None:
    pipe = DrawnPipe("", family, **sizes_mm)  # type: ignore[arg-type]
    if pipe.bore_mm and pipe.outside_mm:
        return replace(pipe, text=f"Ø{pipe.bore_mm:g}/{pipe.outside_mm:g}")
    if shown_mm := pipe.outside_mm or pipe.diameter_mm or pipe.bore_mm:
        return replace(pipe, text=f"Ø{shown_mm:g}")
    if pipe.nominal_mm:
        return replace(pipe, text=f"DN {pipe.nominal_mm:g}")
    return replace(pipe, text=family.value) if family else None
