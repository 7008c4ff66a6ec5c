"""Design → isometric sheets.

piece      connected sections that share a sheet                     splitting, twins
skeleton   its joints, and legs that have a direction but no length  surveyed, schematic
posture    a skeleton seen from one of four viewpoints               posture
layout     a length on paper for each leg                            stretching, rings
figure     lines, symbols and placed texts                           pipework, tags, labelling
page       frame, tables and title block                             page, fitting
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from gasbim.drafting.isometric.captions import Reference
from gasbim.drafting.isometric.fit_to_paper import Plate, plates
from gasbim.drafting.isometric.page import north_arrow
from gasbim.drafting.isometric.splitting import split
from gasbim.drafting.isometric.subject import Subject
from gasbim.drafting.isometric.title import sheet_name, title_block
from gasbim.drafting.symbols import artworks
from gasbim.model.design import Design
from gasbim.model.sheets import Insert, Sheet, TextWidth


def draw_isometric(design: Design, text_width: TextWidth) -> tuple[Sheet, ...]:
    """The common installation first, then each distinct dwelling."""
    subject = Subject(design, text_width)
    found = plates(subject, split(subject))
    numbers = {
        index: number
        for number, plate in enumerate(found, 1)
        for copy in plate.skeleton.piece.copies
        for index in copy
    }
    return tuple(
        _sheet(plate, name, numbers, len(found))
        for plate, name in zip(found, _names(subject, found), strict=True)
    )


def _names(subject: Subject, found: Sequence[Plate]) -> Iterator[str]:
    """The parts of one installation are numbered."""
    names = [sheet_name(subject, plate.skeleton.piece) for plate in found]
    totals, seen = Counter(names), Counter[str]()
    for name in names:
        seen[name] += 1
        yield name if totals[name] == 1 else f"{name} ({seen[name]}/{totals[name]})"


def _sheet(plate: Plate, name: str, numbers: Mapping[int, int], total: int) -> Sheet:
    """`numbers` gives the sheet that each section is on."""
    subject, page = plate.skeleton.subject, plate.page
    say = subject.locale.say

    def worded(reference: Reference) -> str:
        return reference.text(subject.locale, (numbers[index] for index in reference.sections))

    scale = f"1:{plate.scale}" if plate.scale else say("Not to scale", "Sin escala")
    number = say("{n} of {m}", "{n} de {m}", n=numbers[plate.skeleton.piece.sections[0]], m=total)
    items = (
        *page.items(
            title_block(subject, name, f"{scale} ({page.leaf.paper})", number, page.column_mm, page.spare_mm)
        ),
        *north_arrow(plate.skeleton, plate.view, page.north_at),
        *plate.figure.centred(page.room, worded),
    )
    symbols = {item.symbol: artworks()[item.symbol].shapes for item in items if isinstance(item, Insert)}
    return Sheet(name, *page.leaf.size_mm, items, symbols)
