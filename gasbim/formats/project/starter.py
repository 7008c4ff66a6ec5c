"""A commented project file for a drawing. What was not asked for stays a comment, and an assumption."""

import glob
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import tomli_w

from gasbim.formats.project.parts import part_keys, with_unit
from gasbim.formats.project.schema import FORMAT
from gasbim.model.findings import Severity
from gasbim.model.language import Locale
from gasbim.model.network import Node, Survey
from gasbim.model.parts import LOADS, SOURCES, ApplianceType, Kind
from gasbim.model.settings import Method, Settings
from gasbim.model.sketch import Sketch

_MOST_FAULTS = 12
_MOST_LAYERS = 12
_MOST_PLACES = 100
# For each kind, the key that it lacks and an example of its value. A blank is the gas's usual pressure.
_WANTED: dict[Kind, dict[str, str]] = {
    Kind.SUPPLY: {"pressure": "", "max_drop": "1 mbar"},
    Kind.CYLINDERS: {"pressure": "1.5 bar", "content": "35 kg", "vaporisation": "1.2 kg/h"},
    Kind.TANK: {"pressure": "1.5 bar", "autonomy": "15 d", "ambient": "5 degC"},
    Kind.REGULATOR: {"outlet": ""},
    Kind.METER: {"loss": "1.2 mbar"},
    **{kind: {"power": "? kW"} for kind in LOADS},
}


@dataclass(frozen=True)
class Offer:
    """What the design code has to choose from, with its default first."""

    codes: Sequence[str]
    gases: Sequence[str]
    materials: Sequence[str]
    heating_value: str
    supply_mbar: float


def _pair(key: str, value: object) -> str:
    if isinstance(value, list | tuple):
        return f"{key} = [{', '.join(_pair('v', item)[4:] for item in value)}]"
    return tomli_w.dumps({key: value}).strip()


def _comment(text: str) -> str:
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)


def _line(key: str, given: object, example: object, note: str = "") -> str:
    line = _pair(key, given) if given else f"# {_pair(key, example)}"
    return f"{line:<28}  {_comment(note)}" if note else line


def starter_toml(
    name: str, sketch: Sketch, survey: Survey, asked: Settings, offer: Offer, locale: Locale
) -> str:
    parts = (
        _head(name, survey, locale),
        _project(asked, offer, locale),
        _drawing(sketch, asked, locale),
        _rules(survey, asked, offer, locale),
    )
    return "\n".join(line for part in parts for line in part) + "\n"


def _head(name: str, survey: Survey, locale: Locale) -> Iterator[str]:
    yield _comment(
        locale.say(
            "Settings for {name}: {length:.2f} m of pipe and {loads} appliances were found.",
            "Ajustes de {name}: se han encontrado {length:.2f} m de tubería y {loads} aparatos.",
            name=name,
            length=float(survey.pipe_length_m),
            loads=sum(node.kind in LOADS for node in survey.parts),
        )
    )
    yield _comment(
        locale.say(
            "Remove the # from a line to use it. Whatever is not given is assumed, and reported.",
            "Quite el # de una línea para usarla. Lo que no se indique se supone, y se avisa.",
        )
    )
    for finding in [f for f in survey.findings if f.severity is Severity.ERROR][:_MOST_FAULTS]:
        yield _comment(locale.say("To mend: {what}", "Por corregir: {what}", what=finding.message))
    yield f"format = {FORMAT}"


def _project(asked: Settings, offer: Offer, locale: Locale) -> Iterator[str]:
    yield "\n[project]"
    yield _line("code", asked.code, offer.codes[0], ", ".join(offer.codes))
    yield _line("material", asked.material, offer.materials[0], ", ".join(offer.materials))
    yield _line("method", asked.method, "optimal", ", ".join(Method))
    yield _line("use", None, "dwelling", "dwelling, commercial")
    yield _line("altitude", None, "0 m")
    yield _line("language", asked.language, "es", "es, en")
    yield _comment(locale.say("The title block of the sheets and the report.", "El cajetín y la portada."))
    yield from (_pair(key, "") for key in ("name", "address", "owner", "installer", "licence"))
    yield "\n[gas]"
    yield _line("name", asked.gas.name, offer.gases[0], ", ".join(offer.gases))
    supplier = locale.say("gross, if the supplier gives another", "superior, si la distribuidora da otro")
    yield _line("heating_value", None, offer.heating_value, supplier)


def _drawing(sketch: Sketch, asked: Settings, locale: Locale) -> Iterator[str]:
    key, given = ("systems", asked.drawing.systems) if sketch.joined else ("layers", asked.drawing.layers)
    yield "\n[drawing]"
    chosen = [glob.escape(each.name) for each in sketch.candidates if each.chosen]
    yield _line(key, given, chosen or ["?"], locale.say("as found", "lo encontrado") if chosen else "")
    if others := [f"{c.name} ({locale.number(c.length_m, 1)} m)" for c in sketch.candidates if not c.chosen]:
        yield _comment(locale.say("Others: {names}", "Otras: {names}", names=others[:_MOST_LAYERS]))
    if not sketch.joined:
        yield _line("unit", asked.drawing.unit, sketch.unit, locale.say("as found", "lo encontrado"))


def _rules(survey: Survey, asked: Settings, offer: Offer, locale: Locale) -> Iterator[str]:
    alike: dict[tuple[object, ...], list[Node]] = defaultdict(list)
    owners: dict[str, set[str]] = defaultdict(set)
    for node in survey.parts:
        names = survey.matches.get(node.name, node.refs)
        for name in names:
            owners[name.casefold()].add(node.name)
        if names and _lacks(node, asked):
            alike[node.kind, node.part.type, names[0]].append(node)
    for nodes in alike.values():
        yield ""
        yield from _rule(nodes, _match(nodes, survey, owners), asked, offer, locale)


def _lacks(node: Node, asked: Settings) -> bool:
    if node.kind in LOADS or node.part.kind is None:
        return not node.part.is_rated
    is_asked = node.kind in SOURCES and asked.supply_mbar is not None
    return is_asked or any(key not in part_keys(node.part) for key in [*_WANTED.get(node.kind, ())][:1])


def _match(nodes: Sequence[Node], survey: Survey, owners: Mapping[str, set[str]]) -> list[str]:
    """Their shared name, unless it would also re-rate some other part: then each one's own."""
    own = {node.name for node in nodes}
    names = (survey.matches.get(node.name, node.refs) for node in nodes)
    safe = (next((n for n in each if owners[n.casefold()] <= own), each[-1]) for each in names)
    return [glob.escape(name) for name in dict.fromkeys(safe)]


def _rule(
    nodes: Sequence[Node], match: list[str], asked: Settings, offer: Offer, locale: Locale
) -> Iterator[str]:
    part = nodes[0].part
    kind = part.kind or Kind.APPLIANCE
    heading = "{count} × {what}, still to be rated.", "{count} × {what}, falta indicar sus datos."
    yield _comment(locale.say(*heading, count=len(nodes), what=part.type or part.kind or "?"))
    if kind in LOADS and len(nodes) > 1:
        yield _comment(
            locale.say(
                "Where they differ, copy the rule and match these handles:",
                "Si son distintos, copie la regla y ponga en match estos identificadores:",
            )
        )
    for node in nodes[: _MOST_PLACES if kind in LOADS else 0]:
        if node.drawn_at_m and node.refs:
            x_m, y_m, z_m = node.drawn_at_m
            yield _comment(f"  {node.refs[-1]}: ({x_m:.2f}, {y_m:.2f}, {z_m:.2f}) m")
    yield "[[symbols]]"
    yield _pair("match", match[0] if len(match) == 1 else match)
    yield _line("kind", part.kind, kind, "" if part.kind else ", ".join(Kind) + "; ignore = true")
    if kind is Kind.APPLIANCE:
        known = None if part.type is ApplianceType.OTHER else part.type
        yield _line("type", known, "other", "" if known else ", ".join(ApplianceType))
    given = {"pressure": with_unit(asked.supply_mbar, "mbar")}
    usual = with_unit(round(offer.supply_mbar, 1), "mbar")
    yield from (_line(key, given.get(key), example or usual) for key, example in _WANTED[kind].items())
