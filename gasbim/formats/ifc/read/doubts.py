"""What the reader tells the user about the pipes and their joints."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from gasbim.formats.ifc.read.elements import Element
from gasbim.formats.ifc.read.joints import EXACT_M, Joint
from gasbim.formats.ifc.read.members import Line
from gasbim.formats.ifc.read.ports import Link
from gasbim.model.findings import Finding, error, info, some, warning
from gasbim.model.geometry import Point
from gasbim.model.language import Message, say
from gasbim.model.sketch import Candidate

_MOST_LISTED = 12


def _about(lines: Sequence[Line]) -> tuple[Point, list[str]]:
    return lines[0].inside_m, list(dict.fromkeys(line.element.ref for line in lines))


def gaps(joints: Sequence[Joint]) -> Iterator[Finding]:
    for a, b, gap_m, _ in joints:
        if gap_m > EXACT_M:
            message = say(
                "{a} and {b} are {gap:.0f} mm apart, and were joined. Check that they are meant to be.",
                "{a} y {b} están a {gap:.0f} mm y se han unido. Compruebe que deben estarlo.",
                a=a.member.element.label,
                b=b.member.element.label,
                gap=1000 * gap_m,
            )
            yield warning("gap-closed", message, a.at_m, (a.member.element.ref, b.member.element.ref))


def guessed_axes(lines: Sequence[Line]) -> Iterator[Finding]:
    if guessed := [line for line in lines if line.axis.guessed]:
        message = say(
            "Pipes whose axis was estimated from an irregular mesh, or from their ports: {count}. Check "
            "their lengths, or export them as swept solids.",
            "Tuberías cuyo eje se ha estimado de una malla irregular o de sus conectores: {count}. Compruebe "
            "sus longitudes, o expórtelas como sólidos de barrido.",
            count=len(guessed),
        )
        yield warning("axis-guessed", message, *_about(guessed))


def adopted(lines: Sequence[Line]) -> Iterator[Finding]:
    if strays := [line for line in lines if not line.is_gas]:
        message = say(
            "Pipes in no system that are joined to the gas pipes, and were taken for gas too: {count}.",
            "Tuberías sin sistema que están unidas a las de gas y se han tomado también por gas: {count}.",
            count=len(strays),
        )
        yield warning("system-guessed", message, *_about(strays))


def doubles(lines: Sequence[Line]) -> Iterator[Finding]:
    if ours := [line for line in lines if line.is_gas]:
        message = say(
            "Pipes that lie inside another pipe, and were left out: {count}. Delete them from the model.",
            "Tuberías que están dentro de otra y se han omitido: {count}. Bórrelas del modelo.",
            count=len(ours),
        )
        yield warning("duplicate-pipes", message, *_about(ours))


def wrong_links(links: Sequence[Link]) -> Iterator[Finding]:
    if links:
        message = say(
            "Port connections between elements that do not touch: {count}. The geometry was followed.",
            "Conexiones entre elementos que no se tocan: {count}. Se ha seguido la geometría.",
            count=len(links),
        )
        refs = (side[0].element.ref for link in links for side in (link.these, link.those))
        yield info("ports-ignored", message, refs=dict.fromkeys(refs))


def other_systems(names: Sequence[str], refs: Sequence[str]) -> Finding:
    message = say(
        "The gas pipes lead straight into pipes of {names}, which were not read. If those carry gas, "
        "put them in the gas system, or give --system once for each system.",
        "Las tuberías de gas están conectadas directamente a tuberías de {names}, que no se han leído. Si "
        "llevan gas, páselas al sistema de gas o indique --system una vez por sistema.",
        names=names,
    )
    return warning("other-system", message, refs=refs)


def several_inlets(element: Element, reaching: int, taken: int, at_m: Point) -> Finding:
    message = say(
        "{reaching} pipes of the gas system reach {name}. Its whole load was put on {taken} of them, and gas "
        "does not pass through it. Move any water pipe to its own system.",
        "A {name} llegan {reaching} tuberías del sistema de gas. Se ha puesto todo su consumo en {taken} de "
        "ellas, y el gas no lo atraviesa. Pase las tuberías de agua a su propio sistema.",
        name=element.label,
        reaching=reaching,
        taken=taken,
    )
    return warning("inlet-guessed", message, at_m, (element.ref,))


def crossed(element: Element, at_m: Point) -> Finding:
    message = say(
        "No pipe ends at {name}. It was joined to the pipe that runs through it; check that this feeds it.",
        "Ninguna tubería acaba en {name}. Se ha unido a la que lo atraviesa; compruebe que es la suya.",
        name=element.label,
    )
    return warning("inlet-guessed", message, at_m, (element.ref,))


def stands_for(element: Element, rating: str, at_m: Point) -> Finding:
    message = say(
        "{name} ends a pipe and has a rating, {rating}, so it was taken for an unmodelled appliance.",
        "{name} remata una tubería y tiene potencia, {rating}; se ha tomado por un aparato no modelado.",
        name=element.label,
        rating=rating,
    )
    return warning("appliance-guessed", message, at_m, (element.ref,))


def heater_tank(element: Element) -> Finding:
    message = say(
        "{name} is a tank with a power rating, and was taken for a storage water heater.",
        "{name} es un depósito con potencia y se ha tomado por un acumulador a gas.",
        name=element.label,
    )
    return warning("appliance-guessed", message)


def rated_device(element: Element) -> Finding:
    message = say(
        "{name} has a rating, but is not named as an appliance, and was given no load. If it burns gas, give "
        'it kind = "appliance" and its power in [[symbols]].',
        "{name} tiene potencia, pero su nombre no es de aparato, y no se le ha dado consumo. Si consume gas, "
        'dele kind = "appliance" y su potencia en [[symbols]].',
        name=element.label,
    )
    return warning("rating-ignored", message)


def passed(element: Element, at_m: Point) -> Finding:
    message = say(
        "{name} joins gas pipes and has no rating, so it was taken for an accessory that the gas flows "
        "through. If it is an appliance, a meter or a regulator, give its kind in [[symbols]].",
        "{name} une tuberías de gas y no tiene potencia; se ha tomado por un accesorio de paso. Si es un "
        "aparato, un contador o un regulador, indique su kind en [[symbols]].",
        name=element.label,
    )
    return warning("accessory-guessed", message, at_m, (element.ref,))


def unreached(elements: Sequence[Element]) -> Iterator[Finding]:
    if elements:
        message = say(
            "No gas pipe reaches these ({count}), and they were not counted: {names}. If one burns gas, run "
            "its pipe to it.",
            "Ninguna tubería de gas llega a estos aparatos ({count}), que no se han contado: {names}. Si "
            "alguno es de gas, llévele su tubería.",
            count=len(elements),
            names=list(dict.fromkeys(element.label for element in elements))[:_MOST_LISTED],
        )
        yield warning("not-reached", message, refs=(element.ref for element in elements))


def shared_ids(elements: Iterable[Element], all_refs: Iterable[str]) -> Iterator[Finding]:
    counts = Counter(all_refs)
    if shared := sorted({each.ref for each in elements if counts[each.ref] > 1 or not each.ref}):
        message = say(
            "GlobalIds of gas elements that are empty, or shared with another element: {count}, such as "
            "'{ref}'. Those elements are not updated. Export the model again, with new GlobalIds.",
            "GlobalId de elementos de gas vacíos o repetidos: {count}, como '{ref}'. Esos elementos no se "
            "actualizan. Exporte el modelo de nuevo, con GlobalId nuevos.",
            count=len(shared),
            ref=shared[0],
        )
        yield (warning if all(shared) else error)("duplicate-id", message, refs=filter(None, shared))


def nowhere(element: Element) -> Finding:
    message = say(
        "{name} takes gas, but has no shape, place or port, so no pipe can reach it. Place it in the model.",
        "{name} consume gas, pero no tiene forma, posición ni conector, y no le llega ninguna tubería. "
        "Colóquelo en el modelo.",
        name=element.label,
    )
    return error("disconnected", message, refs=(element.ref,))


def shapeless(pipes: Sequence[Element]) -> Finding:
    message = say(
        "Gas pipes with no geometry that can be read: {count}, such as {name}. Their length is unknown. "
        "Export the model again, with its geometry.",
        "Tuberías de gas sin una geometría legible: {count}, como {name}. Se desconoce su longitud. Exporte "
        "de nuevo el modelo, con su geometría.",
        count=len(pipes),
        name=pipes[0].label,
    )
    return error("no-geometry", message, refs=(pipe.ref for pipe in pipes))


def no_pipes(candidates: Sequence[Candidate], has_pipes: bool) -> Finding:
    if has_pipes and not any(each.length_m for each in candidates):
        cause = say(
            "The model's pipes have no geometry. Export it again, with its geometry.",
            "Las tuberías del modelo no tienen geometría. Expórtelo de nuevo, con su geometría.",
        )
    elif has_pipes:
        cause = say(
            "The model has no gas system with pipes. Name one 'Gas', or choose one with --system.",
            "El modelo no tiene un sistema de gas con tuberías. Llame 'Gas' a uno, o elíjalo con --system.",
        )
    else:
        cause = say(
            "The model has no pipes, and so no gas system. Export the model that holds the services.",
            "El modelo no tiene tuberías ni, por tanto, sistema de gas. Exporte el modelo de instalaciones.",
        )
    return error(
        "no-pipes", say("{cause}{systems}", "{cause}{systems}", cause=cause, systems=_listed(candidates))
    )


def _listed(candidates: Sequence[Candidate]) -> Message | str:
    text = "{name} ({length:.1f} m)"
    listed = [say(text, text, name=c.name, length=c.length_m) for c in candidates]
    return (
        say(" Its systems: {all}.", " Sus sistemas: {all}.", all=some(listed, _MOST_LISTED)) if listed else ""
    )
