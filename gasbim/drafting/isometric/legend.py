"""The legend of what a sheet uses, and the notes on how to read it."""

from collections.abc import Iterator
from dataclasses import replace

from gasbim.drafting.isometric import captions
from gasbim.drafting.isometric.figure import moved
from gasbim.drafting.isometric.lettering import PITCH_MM
from gasbim.drafting.isometric.panel import PAD_MM, ROW_MM, Block, Strip, cell, heading, joined
from gasbim.drafting.isometric.pens import FAULT_PEN, HEADER_PEN, LEGEND_LAYER, TABLE_PEN
from gasbim.drafting.isometric.skeleton import Role, Skeleton
from gasbim.drafting.placing import bounds
from gasbim.drafting.symbols import REDUCER, SYMBOL_PEN, artworks
from gasbim.model.language import capital
from gasbim.model.sheets import Insert, Item, Line, Pen

_ACROSS = 3
_KEY_MM = 11.0  # the width of a sample
_MOST_KEY_HEIGHT_MM = 5.6

_Entry = tuple[Item, str]  # a sample, about the origin, and what it means


def legend(skeleton: Skeleton, width_mm: float) -> Block:
    subject = skeleton.subject
    entries = [*_pipes(skeleton), *_symbols(skeleton)]
    rows = [_row(skeleton, entries[n : n + _ACROSS], width_mm) for n in range(0, len(entries), _ACROSS)]
    for note, pen in _notes(skeleton):
        lines = subject.ruler.wrapped(note, width_mm - 2 * PAD_MM, 4)
        texts = (
            cell(line, PAD_MM, -ROW_MM / 2 - n * PITCH_MM, bold=pen is FAULT_PEN, pen=pen)
            for n, line in enumerate(lines)
        )
        rows.append(Strip(ROW_MM + 0.4 + PITCH_MM * (len(lines) - 1), tuple(texts)))
    return Block(heading(subject.locale.say("Legend", "Leyenda"), width_mm), (joined(rows),))


def _row(skeleton: Skeleton, entries: list[_Entry], width_mm: float) -> Strip:
    pitch_mm, height_mm = width_mm / _ACROSS, ROW_MM + PITCH_MM
    items: list[Item] = []
    for column, (sample, meaning) in enumerate(entries):
        left_mm = column * pitch_mm
        items.append(moved(sample, left_mm + _KEY_MM / 2 + 0.5, -height_mm / 2))
        lines = skeleton.subject.ruler.wrapped(capital(meaning), pitch_mm - _KEY_MM - PAD_MM, 2)
        for n, line in enumerate(lines):
            middle_mm = -height_mm / 2 + PITCH_MM * ((len(lines) - 1) / 2 - n)
            items.append(cell(line, left_mm + _KEY_MM + 1, middle_mm))
    return Strip(height_mm, tuple(items))


def _pipes(skeleton: Skeleton) -> Iterator[_Entry]:
    subject, locale = skeleton.subject, skeleton.subject.locale
    for mbar in sorted({subject.stage_mbar(index) for index in skeleton.piece.sections}, reverse=True):
        pressure = captions.set_pressure_text(locale, mbar).replace(" ", "\N{NO-BREAK SPACE}")
        yield _sample(subject.stage_pens[mbar]), locale.say("pipe at {p}", "tubería a {p}", p=pressure)
    if failing := [index for index in skeleton.piece.sections if not subject.design.sections[index].ok]:
        yield _sample(subject.pen(failing[0])), locale.say("section that fails", "tramo que no cumple")
    if any(leg.role is Role.HEADER for leg in skeleton.legs):
        yield _sample(HEADER_PEN), locale.say("one node, spread out", "un solo nudo, desplegado")


def _sample(pen: Pen) -> Line:
    return Line(((-_KEY_MM / 2 + 1, 0.0), (_KEY_MM / 2 - 0.5, 0.0)), replace(pen, layer=LEGEND_LAYER))


def _symbols(skeleton: Skeleton) -> Iterator[_Entry]:
    used = {joint.symbol for joint in skeleton.joints} | {REDUCER for leg in skeleton.legs if leg.reducer}
    for name, artwork in artworks().items():
        if name in used:
            left, bottom, right, top = bounds(artwork.points)
            scale = min(1.0, _MOST_KEY_HEIGHT_MM / (top - bottom), (_KEY_MM - 2) / (right - left))
            sample = Insert(name, (0.0, 0.0), replace(SYMBOL_PEN, layer=LEGEND_LAYER), scale=round(scale, 2))
            yield sample, skeleton.subject.locale.text(artwork.title)


def _notes(skeleton: Skeleton) -> Iterator[tuple[str, Pen]]:
    subject, say = skeleton.subject, skeleton.subject.locale.say
    notes = [
        say(
            "Each section shows its true length, node to node.",
            "Cada tramo lleva su longitud real, de nudo a nudo.",
        )
    ]
    if any(leg.own_length or (leg.is_skewed and leg.is_measured) for leg in skeleton.legs):
        notes.append(say("In brackets, partial lengths in m.", "Entre paréntesis, cotas parciales en m."))
    if skeleton.angle_deg is None:
        notes.append(say("The routing is only schematic.", "El trazado es solo esquemático."))
    yield " ".join(notes), TABLE_PEN
    if not subject.design.ok:
        yield (
            say("THE DESIGN DOES NOT COMPLY: see the report.", "EL DISEÑO NO CUMPLE: véase la memoria."),
            FAULT_PEN,
        )
