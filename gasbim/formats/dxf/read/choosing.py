"""Which lines are the gas pipes: those asked for, those named for gas, or those that join gas symbols."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase

from gasbim.formats.dxf.read.blocks import Pen
from gasbim.formats.dxf.read.joining import Anchors
from gasbim.formats.dxf.read.layers import Layers, is_other_service, own_name
from gasbim.formats.dxf.read.placing import Stroke, drawn_length
from gasbim.model.findings import Finding, error, info, suggest, warning
from gasbim.model.language import Message, say
from gasbim.model.settings import DrawingSettings
from gasbim.vocabulary import Vocabulary

_MOST_NAMES_SHOWN = 30


@dataclass
class Choice:
    pens: set[Pen] = field(default_factory=set)
    with_hidden: bool = False  # lines that are off or frozen count too
    others: set[str] = field(default_factory=set)  # layers that might be gas, and were not taken
    left_hidden: set[str] = field(default_factory=set)  # layers not taken only because they are hidden
    findings: list[Finding] = field(default_factory=list)

    def is_pipe(self, stroke: Stroke) -> bool:
        return stroke.pen in self.pens and (self.with_hidden or not stroke.hidden)


def _matches(name: str, pattern: str) -> bool:
    wanted = pattern.casefold()
    return any(
        each == wanted or fnmatchcase(each, wanted) for each in {name.casefold(), own_name(name).casefold()}
    )


def as_asked(
    strokes: Sequence[Stroke], artwork: Sequence[Stroke], settings: DrawingSettings, layers: Layers
) -> Choice:
    """A line must meet every one of the settings that is given."""
    drawn = {stroke.pen for stroke in (*strokes, *artwork)}
    pens = {
        pen
        for pen in drawn
        if (not settings.layers or any(_matches(pen.layer, each) for each in settings.layers))
        and (not settings.colours or pen.colour in settings.colours)
        and (not settings.linetypes or any(_matches(pen.linetype, each) for each in settings.linetypes))
    }
    choice = Choice(pens, findings=list(_unknown_names(settings, layers, drawn)))
    choice.others = {pen.layer for pen in drawn if layers.names_gas(pen.layer)} - {pen.layer for pen in pens}
    _weigh_hidden(choice, strokes, insist=bool(settings.layers))
    return choice


def _unknown_names(settings: DrawingSettings, layers: Layers, drawn: set[Pen]) -> Iterator[Finding]:
    asked = (
        ("unknown-layer", say("layer", "la capa"), settings.layers, layers.names()),
        (
            "unknown-linetype",
            say("linetype", "el tipo de línea"),
            settings.linetypes,
            {p.linetype for p in drawn},
        ),
        (
            "unknown-colour",
            say("colour", "el color"),
            map(str, settings.colours),
            {str(p.colour) for p in drawn},
        ),
    )
    for code, what, patterns, known in asked:
        for pattern in patterns:
            if not any(_matches(name, pattern) for name in known):
                message = say(
                    "The drawing has no {what} '{name}'. {fix}",
                    "El plano no tiene {what} '{name}'. {fix}",
                    what=what,
                    name=pattern,
                    fix=_nearest(pattern, sorted(known)),
                )
                yield error(code, message)


def _nearest(pattern: str, known: list[str]) -> Message:
    fix = suggest(pattern, known)
    if "names" not in fix.values:
        return fix
    alike = [name for name in known if pattern.strip("*").casefold() in name.casefold()]
    return suggest(pattern, (alike or known)[:_MOST_NAMES_SHOWN])


def by_evidence(
    strokes: Sequence[Stroke],
    artwork: Sequence[Stroke],
    anchors: Anchors,
    layers: Layers,
    vocabulary: Vocabulary,
) -> Choice:
    """`artwork` is inside blocks named as symbols: no evidence, but some of those may yet be opened."""

    def is_for_pipes(layer: str) -> bool:
        return layers.names_gas(layer) and not vocabulary.says("not_pipe_layer", own_name(layer))

    by_layer = defaultdict(list)
    for stroke in strokes:
        by_layer[stroke.pen.layer].append(stroke)
    named = {name for name in by_layer if layers.names_gas(name)}
    chosen = set(filter(is_for_pipes, named))
    choice = Choice()
    choice.pens = {stroke.pen for stroke in strokes if stroke.pen.layer in chosen}
    choice.pens |= _gas_linetypes(strokes, chosen, vocabulary, choice.findings)
    taken = {"": [stroke for stroke in strokes if stroke.pen in choice.pens]}
    if not anchors.joining(taken):
        rest = {
            name: alike
            for name, alike in by_layer.items()
            if name not in chosen and (name in named or not is_other_service(name, vocabulary))
        }
        joined = anchors.joining(rest)
        guessed = _best_joiners(joined, anchors) or (set() if choice.pens else named)
        for name in sorted(guessed):
            choice.pens |= _pipe_pens(by_layer[name], joined.get(name), anchors, choice.findings)
        choice.others = joined.keys() - guessed
        choice.findings += [_guessed(guessed, choice.others)] if guessed - named else []
        chosen |= guessed
    choice.others |= named - chosen
    choice.findings += [_passed_over(named - chosen)] if named - chosen else []
    _weigh_hidden(choice, strokes, insist=False)
    choice.pens |= {pen for pen in {stroke.pen for stroke in artwork} if is_for_pipes(pen.layer)}
    return choice


def _gas_linetypes(
    strokes: Sequence[Stroke], chosen: set[str], vocabulary: Vocabulary, findings: list[Finding]
) -> set[Pen]:
    """AutoCAD ships a linetype GAS_LINE."""
    pens = set() if chosen else {s.pen for s in strokes if vocabulary.names_gas(own_name(s.pen.linetype))}
    if pens:
        message = say(
            "No layer is named for gas, so the lines of linetype {names} were taken as the pipes.",
            "Ninguna capa tiene nombre de gas; se han tomado como tuberías las líneas de tipo {names}.",
            names=sorted({pen.linetype for pen in pens}),
        )
        findings.append(warning("layer-guessed", message))
    return pens


def _best_joiners(joined: Mapping[str, frozenset[int]], anchors: Anchors) -> set[str]:
    """The layer that joins most, and those that go on from it or make an installation elsewhere."""
    chosen: set[str] = set()
    reached: set[int] = set()
    ranked = sorted(joined, key=lambda name: (-len(joined[name]), name))
    for name in ranked * 2:
        fresh = joined[name] - reached
        goes_on = bool(fresh and anchors.devices(joined[name] & reached))
        if goes_on or (fresh == joined[name] and anchors.is_installation(fresh)):
            chosen.add(name)
            reached |= fresh
    return chosen


def _pipe_pens(
    layer: Sequence[Stroke], joined: frozenset[int] | None, anchors: Anchors, findings: list[Finding]
) -> set[Pen]:
    """Where the whole plan is on one layer, one colour joins all the symbols and most lines are of others."""
    by_colour = defaultdict(list)
    for stroke in layer:
        by_colour[str(stroke.pen.colour)].append(stroke)
    joiners = anchors.joining(by_colour) if joined and len(by_colour) > 1 else {}
    enough = [colour for colour, reached in joiners.items() if joined and reached >= joined]
    if len(enough) != 1 or 2 * drawn_length(by_colour[enough[0]]) > drawn_length(layer):
        return {stroke.pen for stroke in layer}
    message = say(
        "Of layer {layer}, only the lines of colour {colour} were taken as pipes, as they alone join the gas "
        "symbols. To take others, list them in colours under [drawing] in the project file.",
        "De la capa {layer} solo se han tomado como tuberías las líneas de color {colour}, que unen los "
        "símbolos de gas. Para tomar otras, póngalas en colours, en [drawing] del archivo de proyecto.",
        layer=layer[0].pen.layer,
        colour=enough[0],
    )
    findings.append(warning("colour-guessed", message))
    return {stroke.pen for stroke in by_colour[enough[0]]}


def _guessed(layers: Iterable[str], others: set[str]) -> Finding:
    rivals = say(
        " Lines on {names} also reach some.", " También llegan líneas de {names}.", names=sorted(others)
    )
    message = say(
        "The lines on layer {names} were taken as the pipes, as they join the gas symbols.{rivals} "
        "If that is wrong, name the layer with --layer.",
        "Se han tomado como tuberías las líneas de la capa {names}, porque unen los símbolos de gas.{rivals} "
        "Si no es así, indique la capa con --layer.",
        names=sorted(layers),
        rivals=rivals if others else "",
    )
    return (warning if others else info)("layer-guessed", message)


def _passed_over(layers: set[str]) -> Finding:
    message = say(
        "The lines on layer {names} were taken as symbols or annotation, by its name. "
        "If they are pipes, name every pipe layer with --layer.",
        "Las líneas de la capa {names} se han tomado, por su nombre, como símbolos o anotaciones. "
        "Si son tuberías, indique todas las capas de tuberías con --layer.",
        names=sorted(layers),
    )
    return info("layer-skipped", message)


def _weigh_hidden(choice: Choice, strokes: Sequence[Stroke], insist: bool) -> None:
    """Hidden lines beside visible ones are an old design; alone, they are the only one."""
    pipes = [stroke for stroke in strokes if stroke.pen in choice.pens]
    hidden = {stroke.pen.layer for stroke in pipes if stroke.hidden}
    choice.with_hidden = insist or all(stroke.hidden for stroke in pipes)
    if not hidden:
        return
    if choice.with_hidden:
        message = say(
            "The pipes on layer {names} are switched off or frozen, and were read all the same.",
            "Las tuberías de la capa {names} están desactivadas o inutilizadas, y aun así se han leído.",
            names=sorted(hidden),
        )
    else:
        choice.left_hidden = hidden
        choice.others |= hidden
        message = say(
            "What is switched off or frozen on layer {names} was left out. "
            "If it is part of the installation, switch it on, or name every pipe layer with --layer.",
            "Se ha omitido lo que está desactivado o inutilizado en la capa {names}. Si es parte de la "
            "instalación, actívelo o indique todas las capas de tuberías con --layer.",
            names=sorted(hidden),
        )
    choice.findings.append(warning("hidden-layer", message))
