"""The drawing's unit. Its header is often wrong, so it is one witness among several."""

from collections.abc import Sequence

from gasbim.formats.dxf.read.clues import Clue
from gasbim.model.findings import Finding, error, info, warning
from gasbim.model.language import Message, say
from gasbim.model.settings import METRES_PER_UNIT

_HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm", 21: "ft"}
# Templates come in mm and inches, so those say less than a unit that somebody chose.
_HEADER_WEIGHT = {"mm": 1.5, "in": 1.0}
_CHOSEN_HEADER_WEIGHT = 2.0
_RARITY = {"in": -2.0, "ft": -2.5, "dm": -3.0}
_LEAST_LEAD = 0.95
_CLEAR_LEAD = 3.0
_NAMES = {
    "mm": say("millimetres", "milímetros"),
    "cm": say("centimetres", "centímetros"),
    "dm": say("decimetres", "decímetros"),
    "m": say("metres", "metros"),
    "in": say("inches", "pulgadas"),
    "ft": say("feet", "pies"),
}


def weigh_unit(
    clues: Sequence[Clue], header_code: int, given: str | None, is_metric: bool, is_indoors: bool
) -> tuple[str, list[Finding]]:
    """Where the labels are metric, a header in inches is only the template's."""
    header = _HEADER_UNITS.get(header_code)
    believed = None if is_metric and header == "in" else header
    scores = {unit: _score(unit, clues, believed) for unit in METRES_PER_UNIT}
    best, second, *_ = sorted(scores, key=lambda unit: -scores[unit])
    if given:
        doubted = _support(best, clues) - _support(given, clues) > _CLEAR_LEAD
        return given, [_doubted(given, best, _witnesses(best, given, clues))] if doubted else []
    if not any(clue.settles for clue in clues):
        if scores[best] - scores[second] < _LEAST_LEAD:
            return best, [_split(best, second, header)]
        if larger := _as_site_plan(best, header, clues):
            return best, [_split(best, larger, header)]
        # Ten times is little enough for a flat to pass as a site, so this counts only outdoors.
        if best == "mm" and clues and _fits_site("cm", clues):
            return best, [_flat_or_site(header) if is_indoors else _split(best, "cm", header)]
    if best == header:
        message = say(
            "The drawing was read in {unit}, as its header says. If that is wrong, give --unit.",
            "El plano se ha leído en {unit}, como dice su cabecera. Si no es así, indique --unit.",
            unit=_NAMES[best],
        )
        lead = _support(best, clues) - _support(second, clues)
        on_trust = clues and header in _HEADER_WEIGHT and lead <= (_CLEAR_LEAD if header == "in" else 0)
        return best, [(warning if on_trust else info)("unit-guessed", message)]
    message = say(
        "The drawing was read in {unit}, going by: {witnesses}. {header} If that is wrong, give --unit.",
        "El plano se ha leído en {unit}, a juzgar por: {witnesses}. {header} Si no es así, indique --unit.",
        unit=_NAMES[best],
        witnesses=_witnesses(best, header or second, clues),
        header=_header_says(header),
    )
    return best, [warning("unit-guessed", message)]


def _as_site_plan(best: str, header: str | None, clues: Sequence[Clue]) -> str | None:
    """A larger unit that nothing rules out. An estate taken for a flat would get pipes far too small."""
    if not clues or (best == header and header not in _HEADER_WEIGHT):
        return None
    chosen = [header] if header and header not in _HEADER_WEIGHT else []
    larger = (unit for unit in (*chosen, "m") if METRES_PER_UNIT[unit] > METRES_PER_UNIT[best])
    return next((unit for unit in larger if _fits_site(unit, clues)), None)


def _fits_site(unit: str, clues: Sequence[Clue]) -> bool:
    return all(clue.fits_site(METRES_PER_UNIT[unit]) for clue in clues)


def _support(unit: str, clues: Sequence[Clue]) -> float:
    return sum(clue.support(METRES_PER_UNIT[unit]) for clue in clues)


def _score(unit: str, clues: Sequence[Clue], header: str | None) -> float:
    before = _HEADER_WEIGHT.get(unit, _CHOSEN_HEADER_WEIGHT) if unit == header else _RARITY.get(unit, 0.0)
    return before + _support(unit, clues)


def _witnesses(unit: str, rival: str, clues: Sequence[Clue]) -> list[Message]:
    """The clues that favour the unit over its rival, or else all that it fits."""
    telling = [clue for clue in clues if _support(unit, [clue]) > _support(rival, [clue])]
    fitting = [clue for clue in clues if _support(unit, [clue])]
    return list(dict.fromkeys(clue.what for clue in telling or fitting))


def _header_says(header: str | None) -> Message:
    if header:
        return say("Its header says {unit}.", "Su cabecera dice {unit}.", unit=_NAMES[header])
    return say("Its header gives no unit.", "Su cabecera no da la unidad.")


def _split(best: str, second: str, header: str | None) -> Finding:
    message = say(
        "The drawing could be in {first_name} or in {second_name}, and every length depends on which. "
        "{header} Give --unit {first} or --unit {second}, or unit under [drawing] in the project file.",
        "El plano podría estar en {first_name} o en {second_name}, y todas las longitudes dependen de ello. "
        "{header} Indique --unit {first} o --unit {second}, o unit en [drawing] del archivo de proyecto.",
        first=best,
        second=second,
        first_name=_NAMES[best],
        second_name=_NAMES[second],
        header=_header_says(header),
    )
    return error("unit-unknown", message)


def _flat_or_site(header: str | None) -> Finding:
    message = say(
        "The drawing was read in millimetres. {header} A site plan in centimetres would look the same, with "
        "pipes ten times as long. If it is one, give --unit cm.",
        "El plano se ha leído en milímetros. {header} Un plano de urbanización en centímetros sería igual, "
        "con tuberías diez veces más largas. Si lo es, indique --unit cm.",
        header=_header_says(header),
    )
    return warning("unit-guessed", message)


def _doubted(given: str, best: str, witnesses: list[Message]) -> Finding:
    message = say(
        "The drawing was read in {given}, as asked, but it seems to be in {best}, going by: {witnesses}.",
        "El plano se ha leído en {given}, como se pidió, pero parece estar en {best}, a juzgar por: "
        "{witnesses}.",
        given=_NAMES[given],
        best=_NAMES[best],
        witnesses=witnesses,
    )
    return warning("unit-doubtful", message)
