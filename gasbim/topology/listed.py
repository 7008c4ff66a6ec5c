"""Rooting a network that a project file lists section by section."""

from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches

from gasbim.model.findings import Finding, UnusableError, error, has_errors, warning
from gasbim.model.language import Message, say
from gasbim.model.limits import MAX_SECTIONS, require_within
from gasbim.model.network import Network, Node, Section
from gasbim.model.parts import SOURCES, Kind
from gasbim.topology.fittings import with_fittings
from gasbim.topology.flow import Links

_MOST_SUGGESTIONS = 20  # each one searches every loose end


def root(nodes: Mapping[str, Node], sections: Sequence[Section]) -> Network:
    """Point the sections away from their supplies. A node that is not described is a plain joint."""
    require_within(len(sections), MAX_SECTIONS, say("The number of sections", "El número de tramos"))
    links = Links([(section.start, section.end) for section in sections])
    used = {name: nodes.get(name) or Node(name, where=sections[at[0]].where) for name, at in links.at.items()}
    undescribed_ends = [name for name, at in links.at.items() if len(at) == 1 and name not in nodes]
    findings = [*_faulty_sections(sections), *_unused_nodes(nodes, used, undescribed_ends)]
    pieces = [[used[name] for name in piece] for piece in links.pieces()]
    starts = [_starts(piece, links) for piece in pieces]
    for piece, found in zip(pieces, starts, strict=True):
        findings += _supply_faults(piece, found, others_supplied=any(starts))
    findings += [_open_end(used[name]) for name in undescribed_ends]
    if has_errors(findings):
        raise UnusableError(*findings)
    sources = tuple(found[0].name for found in starts)
    oriented = tuple(
        sections[index] if sections[index].start == start else sections[index].turned()
        for index, start, _ in links.downstream(sources, [section.length_m for section in sections])
    )
    in_order = {name: used[name] for section in oriented for name in (section.start, section.end)}
    if all(section.path_m or not section.length_m for section in oriented):
        oriented = tuple(with_fittings(in_order, oriented))
    return Network(in_order, oriented, sources, findings=tuple(findings))


def _at(where: Message | None, message: Message) -> Message:
    return say("{where}: {what}", "{where}: {what}", where=where, what=message) if where else message


def _starts(piece: Sequence[Node], links: Links[str]) -> list[Node]:
    """Its supplies; or else a meter or regulator that has pipe on one side only, or only leaving it."""
    if supplies := [node for node in piece if node.kind in SOURCES]:
        return supplies
    devices = [node for node in piece if node.kind in (Kind.METER, Kind.REGULATOR)]
    unfed = [node for node in devices if all(links.ends[i][0] == node.name for i in links.at[node.name])]
    return unfed or [node for node in devices if len(links.at[node.name]) == 1]


def _faulty_sections(sections: Sequence[Section]) -> Iterator[Finding]:
    if not sections:
        message = say(
            "The project lists no sections. Add them under `sections`, each with from, to and length.",
            "El proyecto no tiene tramos. Añádalos en `sections`, cada uno con from, to y length.",
        )
        yield error("no-pipes", message)
    seen: set[frozenset[str]] = set()
    for section in sections:
        ends = frozenset((section.start, section.end))
        if len(ends) == 1:
            message = say(
                "Section {name} ends where it starts. Correct one of its nodes.",
                "El tramo {name} termina donde empieza. Corrija uno de sus nudos.",
                name=section.name,
            )
            yield error("bad-section", _at(section.where, message))
        elif ends in seen:
            message = say(
                "Section {name} is listed twice. Remove one; for two pipes in parallel, put a node on one.",
                "El tramo {name} está repetido. Quite uno; si son dos tubos en paralelo, "
                "ponga un nudo en uno.",
                name=section.name,
            )
            yield error("repeated-section", _at(section.where, message))
        seen.add(ends)


def _unused_nodes(
    nodes: Mapping[str, Node], used: Mapping[str, Node], undescribed_ends: Sequence[str]
) -> Iterator[Finding]:
    ends = {name.casefold(): name for name in undescribed_ends}
    for count, node in enumerate(node for name, node in nodes.items() if name not in used):
        fix = say("Add its section, or remove it.", "Añada su tramo o quítelo.")
        if count < _MOST_SUGGESTIONS and (
            close := get_close_matches(node.name.casefold(), ends, n=1, cutoff=0.6 if len(ends) > 1 else 0)
        ):
            fix = say(
                "A section ends at '{name}', which is not described: is it the same node?",
                "Un tramo termina en '{name}', que no está descrito: ¿es el mismo nudo?",
                name=ends[close[0]],
            )
        message = say(
            "No section reaches node '{name}' ({kind}). {fix}",
            "Ningún tramo llega al nudo '{name}' ({kind}). {fix}",
            name=node.name,
            kind=node.kind,
            fix=fix,
        )
        yield error("disconnected", _at(node.where, message))


def _supply_faults(piece: Sequence[Node], starts: Sequence[Node], others_supplied: bool) -> Iterator[Finding]:
    if len(starts) > 1:
        message = say(
            "Nodes {names} each supply the same pipes. Keep one supply, or separate the installations.",
            "Los nudos {names} alimentan las mismas tuberías. Deje un suministro o separe las instalaciones.",
            names=[node.name for node in starts],
        )
        yield error("several-supplies", _at(starts[1].where, message))
    elif not starts and others_supplied:
        message = say(
            "Nodes {names} are not connected to a supply. Add the missing section, or check their names.",
            "Los nudos {names} no están unidos a un suministro. "
            "Añada el tramo que falta o revise los nombres.",
            names=[node.name for node in piece[:8]],
        )
        yield error("disconnected", _at(piece[0].where, message))
    elif not starts:
        message = say(
            'The network has no supply. Under [nodes], give its first node kind = "supply"; is it {name}?',
            'La red no tiene suministro. En [nodes], dé kind = "supply" a su primer nudo; ¿es {name}?',
            name=piece[0].name,
        )
        yield error("no-supply", _at(piece[0].where, message))


def _open_end(node: Node) -> Finding:
    message = say(
        "The pipe ends at '{name}', which is not described, so it carries no gas. "
        'Describe its load under [nodes], or give it kind = "cap".',
        "La tubería termina en '{name}', que no está descrito, y no lleva gas. "
        'Describa su consumo en [nodes] o dele kind = "cap".',
        name=node.name,
    )
    return warning("open-end", _at(node.where, message))
