"""A sheet's name and its title block."""

from collections.abc import Sequence

from gasbim.drafting.isometric import captions
from gasbim.drafting.isometric.lettering import PITCH_MM, Ruler, one_line, short_name
from gasbim.drafting.isometric.levels import whereabouts
from gasbim.drafting.isometric.panel import PAD_MM, Strip, cell, rule
from gasbim.drafting.isometric.pens import BOX_PEN, CAPTION_PEN, RULE_PEN, TITLE_PEN
from gasbim.drafting.isometric.subject import Piece, Subject
from gasbim.model.dates import written_date
from gasbim.model.language import capital
from gasbim.model.parts import Use
from gasbim.model.sheets import Item, Line, Text

_NAME_HEIGHT_MM, _NAME_ROW_MM = 3.0, 8.0
_FIELD_MM = 5.0
_CAPTION_MM = 18.0
_MOST_LINES = 4
_SIGNATURE_SHARE = 0.45
_MOST_NAMED_TWINS = 3


def sheet_name(subject: Subject, piece: Piece) -> str:
    locale = subject.locale
    if not piece.installations:
        return locale.say("Common installation", "Instalación común")
    if piece.is_whole and len(piece.copies) == 1 and len(subject.design.network.sources) == 1:
        return locale.say("Gas installation", "Instalación de gas")
    twins = piece.installations_in_order()
    names = ", ".join(short_name(twin.name) for twin in twins[:_MOST_NAMED_TWINS])
    if len(twins) > _MOST_NAMED_TWINS:
        first, others = short_name(piece.installations[0].name), len(twins) - 1
        names = locale.say("{first} and {n} alike", "{first} y {n} iguales", first=first, n=others)
    word = captions.installation_word(locale, piece.installations[0])
    if 1 < len(twins) <= _MOST_NAMED_TWINS:
        word = locale.say("Dwellings", "Viviendas") if piece.installations[0].use is Use.DWELLING else word
    if len(twins) == 1 and len(subject.design.network.storeys) > 1:
        names = f"{names} · {whereabouts(subject, piece.installations[0].loads[0])}"
    return f"{word} {names}"


def title_block(
    subject: Subject, name: str, scale: str, number: str, width_mm: float, spare_mm: float = 0.0
) -> list[Strip]:
    """Its height does not depend on the name, the scale or the number."""
    design, locale, ruler = subject.design, subject.locale, subject.ruler
    given, say = design.settings.title, locale.say
    fields = (
        (say("Project", "Proyecto"), given.name),
        (say("Address", "Dirección"), given.address),
        (say("Owner", "Titular"), given.owner),
        (say("Installer", "Instalador"), given.installer),
        (say("Licence", "Licencia"), given.licence),
        (say("Code", "Norma"), locale.text(design.code.title)),
        ("Gas", capital(locale.text(design.gas.title))),
    )
    date = written_date(given.date, locale.language, short=True)
    last = (say("Date", "Fecha"), date), (say("Scale", "Escala"), scale), (say("Sheet", "Hoja"), number)
    title = ruler.clipped(
        f"{say('Isometric', 'Isométrico')} · {name}", width_mm - 2 * PAD_MM, _NAME_HEIGHT_MM
    )
    text = Text(title, (PAD_MM, -(_NAME_ROW_MM + _NAME_HEIGHT_MM) / 2), _NAME_HEIGHT_MM, TITLE_PEN, bold=True)
    return [
        Strip(_NAME_ROW_MM, (rule(width_mm, pen=BOX_PEN), text)),
        *(_field(ruler, caption, value, width_mm) for caption, value in fields),
        _signed(ruler, last, say("Signature and stamp", "Firma y sello"), width_mm, spare_mm),
    ]


def _field(ruler: Ruler, caption: str, value: str, width_mm: float) -> Strip:
    lines = ruler.wrapped(one_line(value), width_mm - _CAPTION_MM - PAD_MM, _MOST_LINES)
    items: list[Item] = [rule(width_mm), cell(caption, PAD_MM, -_FIELD_MM / 2, pen=CAPTION_PEN)]
    items += (
        cell(line, _CAPTION_MM, -_FIELD_MM / 2 - n * PITCH_MM, pen=TITLE_PEN)
        for n, line in enumerate(lines)
        if line
    )
    return Strip(_FIELD_MM + PITCH_MM * (len(lines) - 1), tuple(items))


def _signed(
    ruler: Ruler, fields: Sequence[tuple[str, str]], caption: str, width_mm: float, spare_mm: float
) -> Strip:
    """Short fields, and beside them the room to sign."""
    split_mm, pitch_mm = width_mm * (1 - _SIGNATURE_SHARE), _FIELD_MM + 1.5 + spare_mm / len(fields)
    height_mm = pitch_mm * len(fields)
    items: list[Item] = [
        rule(width_mm),
        Line(((split_mm, 0.0), (split_mm, -height_mm)), RULE_PEN),
        cell(caption, split_mm + PAD_MM, -_FIELD_MM / 2, pen=CAPTION_PEN),
    ]
    for row, (name, value) in enumerate(fields):
        middle_mm = -(row + 0.5) * pitch_mm
        items += rule(split_mm, -row * pitch_mm), cell(name, PAD_MM, middle_mm, pen=CAPTION_PEN)
        if text := ruler.clipped(one_line(value), split_mm - _CAPTION_MM - PAD_MM):
            items.append(cell(text, _CAPTION_MM, middle_mm, pen=TITLE_PEN))
    return Strip(height_mm, tuple(items))
