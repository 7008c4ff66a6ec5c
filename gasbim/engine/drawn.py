"""Finding in a catalogue the pipe that a drawing names. In doubt, the narrower reading is taken."""

import re
from collections.abc import Sequence
from functools import lru_cache

from gasbim.codes import Code
from gasbim.codes.code import inches_in
from gasbim.model.design import Pipe
from gasbim.model.language import Message, say
from gasbim.model.parts import DrawnPipe, Family

_SAME_MM = 0.55  # 33.7 is also written 33.4 and 34


@lru_cache(maxsize=1024)
def _plain(size: str) -> str:
    return re.sub(r"""["”″']|\s+(?!\d+/)|(?<=[a-z])\s+""", "", size.strip().casefold())


def named(size: str, pipes: Sequence[Pipe]) -> Pipe | None:
    """Whatever its case, and with or without the inch mark."""
    return next((pipe for pipe in pipes if _plain(pipe.size) == _plain(size)), None)


def _family(code: Code, material: str) -> Family:
    return code.pipes(material)[0].family


def _catalogues(code: Code, family: Family) -> list[str]:
    """The one that the family's own name means under this code comes first."""
    names = [name for name in code.materials if _family(code, name) is family]
    plain = code.data.aliases.get(family.value, family.value)
    return sorted(names, key=lambda name: name != plain)


def drawn_material(drawn: DrawnPipe, code: Code, default: str) -> str:
    if drawn.material and drawn.material in code.data.materials:
        return code.material(drawn.material)
    if drawn.family is None or drawn.family is _family(code, default):
        return default
    return next(iter(_catalogues(code, drawn.family)), default)


def drawn_pipe(
    drawn: DrawnPipe, code: Code, material: str, *, settled: bool
) -> tuple[Pipe | None, Message | None]:
    """The pipe, and what was doubtful. Unless `settled`, it may be of another catalogue than `material`."""
    own = code.pipes(material)
    if readings := _readings(drawn, own):
        return readings[0], _ambiguous(drawn, readings) if len(readings) > 1 else None
    if not settled and not drawn.material and (drawn.size or drawn.inches or drawn.bore_mm):
        families = [own[0].family] if drawn.family else [Family.STEEL, *Family]
        for other in (name for family in families for name in _catalogues(code, family)):
            if readings := _readings(drawn, code.pipes(other)):
                return readings[0], _taken_as(drawn, readings[0], material)
    if pipe := _next_below(drawn, own):
        return pipe, _taken_as(drawn, pipe, material)
    return None, say(
        "The drawing's size '{text}' is no size of {material}. Correct it, or name the material beside it.",
        "La medida '{text}' del plano no existe en {material}. Corríjala o indique el material a su lado.",
        text=drawn.text,
        material=material,
    )


def _near(a_mm: float, b_mm: float | None, within_mm: float = _SAME_MM) -> bool:
    return b_mm is not None and abs(a_mm - b_mm) <= within_mm


def _readings(drawn: DrawnPipe, pipes: Sequence[Pipe]) -> list[Pipe]:
    """Every pipe of the catalogue that the label could mean, from the narrowest up."""
    if drawn.size and (exact := [pipe for pipe in pipes if pipe.size == drawn.size]):
        return exact
    if drawn.inches:
        return [pipe for pipe in pipes if (pipe.inches or inches_in(pipe.size)) == drawn.inches]
    if drawn.bore_mm:
        fits = [
            pipe for pipe in pipes if drawn.outside_mm is None or _near(pipe.outside_mm, drawn.outside_mm)
        ]
        return [pipe for pipe in fits if -_SAME_MM <= pipe.bore_mm - drawn.bore_mm <= 0.15]
    if drawn.outside_mm:
        return [pipe for pipe in pipes if _near(pipe.outside_mm, drawn.outside_mm)]
    if exact := [pipe for pipe in pipes if pipe.nominal_mm == drawn.nominal_mm]:
        return exact
    mm = drawn.diameter_mm or drawn.nominal_mm
    return [
        pipe
        for pipe in pipes
        if _near(pipe.outside_mm, mm) or _near(pipe.bore_mm, mm) or pipe.nominal_mm == mm
    ]


def _next_below(drawn: DrawnPipe, pipes: Sequence[Pipe]) -> Pipe | None:
    """The largest size that is surely no wider than the one drawn."""
    if drawn.bore_mm:
        narrower = [pipe for pipe in pipes if pipe.bore_mm <= drawn.bore_mm]
    elif drawn.nominal_mm:
        narrower = [pipe for pipe in pipes if pipe.nominal_mm <= drawn.nominal_mm]
    else:
        outside_mm = drawn.outside_mm or drawn.diameter_mm or 25.4 * (drawn.inches or 0)
        narrower = [pipe for pipe in pipes if pipe.outside_mm <= outside_mm]
    return narrower[-1] if narrower else None


def _ambiguous(drawn: DrawnPipe, readings: Sequence[Pipe]) -> Message:
    return say(
        "'{text}' could mean {readings}. The narrowest, {pipe}, was taken: write the size in full.",
        "'{text}' puede ser {readings}. Se ha tomado el menor, {pipe}: escriba la medida completa.",
        text=drawn.text,
        readings=[pipe.label for pipe in readings],
        pipe=readings[0].label,
    )


def _taken_as(drawn: DrawnPipe, pipe: Pipe, material: str) -> Message:
    return say(
        "'{text}' is no size of {material}, and was taken as {pipe} ({catalogue}, {bore:g} mm bore). "
        "If that is wrong, write its material and size in full.",
        "'{text}' no existe en {material} y se ha tomado como {pipe} ({catalogue}, {bore:g} mm interior). "
        "Si no es así, escriba su material y su medida completos.",
        text=drawn.text,
        material=material,
        pipe=pipe.label,
        catalogue=pipe.material,
        bore=float(pipe.bore_mm),
    )
