"""What is drawn but on no pipe, and pipes that lead to nothing."""

from collections.abc import Sequence

from gasbim.model.findings import Finding, error, info, warning
from gasbim.model.language import Message, say
from gasbim.model.parts import Kind
from gasbim.topology.marks import Mark, Scene, place, rating_of
from gasbim.topology.seating import is_furniture
from gasbim.topology.supplies import Piece, riser_fix
from gasbim.vocabulary import Role

_NEAR_M = 3.0
_LARGEST_DOT_M = 0.06  # the radius of a node's dot or a cap; no appliance is drawn so small
_MOST_HINTS = 20


def is_missed_load(mark: Mark) -> bool:
    """Someone gave it a rating, so it is meant to burn gas."""
    rated = mark.part.is_rated or mark.part.water_lmin or any(f.code == "bad-value" for f in mark.findings)
    return mark.vertex is None and bool(rated) and (mark.is_load or (mark.role is Role.UNKNOWN and mark.ours))


def report_loose(scene: Scene) -> None:
    hints = []
    for mark in scene.marks:
        if is_missed_load(mark):
            message = say(
                "No pipe reaches '{name}' at {at}.{gap} Draw its pipe; or, "
                "if it is no part of this installation, "
                'add [[symbols]] with match = "{handle}" and ignore = true.',
                "Ninguna tubería llega a '{name}' en {at}.{gap} Dibuje su tubería o, "
                "si no es de esta instalación, "
                'añada [[symbols]] con match = "{handle}" e ignore = true.',
                name=mark.title,
                at=place(mark.at_m),
                gap=_nearest(scene, mark),
                handle=next(iter(mark.handles or mark.names), ""),
            )
            scene.findings.append(error("disconnected", message, mark.at_m, mark.refs))
        elif mark.vertex is None and mark.is_node and (mark.is_load or not mark.doubtful):
            hints.append(mark)
    hints.sort(key=lambda mark: (not mark.ours, not mark.is_load))
    for mark in hints[:_MOST_HINTS]:
        message = say(
            "No pipe reaches '{name}' at {at}, so it was not counted ({count} such symbols or labels). "
            "If it is on the gas, draw its pipe.",
            "Ninguna tubería llega a '{name}' en {at} y no se ha contado ({count} símbolos o rótulos así). "
            "Si va a gas, dibuje su tubería.",
            name=mark.title,
            at=place(mark.at_m),
            count=len(hints),
        )
        meant = mark.ours or (mark.kind in (Kind.METER, Kind.REGULATOR) and bool(_nearest(scene, mark)))
        scene.findings.append((warning if meant else info)("not-reached", message, mark.at_m, mark.refs))


def report_listed(scene: Scene) -> None:
    """A list of appliances is a check on the pipes: each of its ratings should be on them."""
    ratings = {rating_of(mark.part) for mark in scene.marks if mark.is_load and mark.vertex is not None}
    for mark in scene.set_aside:
        if rating_of(mark.part) not in ratings:
            message = say(
                "'{name}' is in the legend or list at {at}, but no appliance on the pipes has that rating. "
                "Check that none is missing.",
                "'{name}' figura en la leyenda o lista en {at}, "
                "pero ningún aparato de la instalación tiene esa potencia. Compruebe que no falta ninguno.",
                name=mark.title,
                at=place(mark.at_m),
            )
            scene.findings.append(warning("not-reached", message, mark.at_m, mark.refs))


def _nearest(scene: Scene, mark: Mark) -> Message | str:
    spots = scene.web.spots(mark.at_m, _NEAR_M)
    return (
        say(
            " The nearest is {gap:.2f} m away.",
            " La más próxima está a {gap:.2f} m.",
            gap=spots[0].distance_m,
        )
        if spots
        else ""
    )


def report_dead_ends(scene: Scene, installations: Sequence[Piece]) -> None:
    web, held = scene.web, scene.held()
    risers = {mark.vertex: mark for mark in scene.lone_risers}
    for piece in installations:
        for end in piece.vertices:
            marks = held.get(end, [])
            is_leg = web.degree(end) > 1 and (end in scene.rises_m or end in scene.levels)
            if (
                end in risers
                and not is_leg
                and not (piece.start and piece.start.assumed and piece.start.vertex == end)
            ):
                scene.findings.append(
                    warning("open-end", riser_fix(risers[end]), web.points[end], risers[end].refs)
                )
            elif web.degree(end) == 1 and not any(
                m is piece.start or m.is_load or m.kind is Kind.CAP for m in marks
            ):
                scene.findings.append(_dead_end(scene, end, marks))


def _dead_end(scene: Scene, end: int, marks: Sequence[Mark]) -> Finding:
    at_m = scene.web.points[end]
    if note := scene.unclaimed.get(end):
        message = say(
            "The pipe ends at {at} beside '{text}', which names no gas appliance. "
            "If it is one, begin the text with 'Gas appliance'; if not, write 'Cap' at the pipe's end.",
            "La tubería termina en {at} junto a '{text}', que no nombra un aparato de gas. "
            "Si lo es, empiece el texto por 'Aparato de gas'; si no, escriba 'Tapón' en el extremo.",
            at=place(at_m),
            text=" ".join(note.text.split()),
        )
        return error("open-end", message, at_m, note.refs)
    if mark := next((mark for mark in marks if mark.role is Role.UNKNOWN and mark.handles), None):
        message = say(
            "The pipe ends at {at} at a symbol that gasbim does not know, '{name}', and so has no load. "
            "Write beside it its name and rating, or 'Cap' if it takes no gas; "
            'or describe it in [[symbols]] with match = "{match}".',
            "La tubería termina en {at} en un símbolo que gasbim no conoce, '{name}', y queda sin consumo. "
            "Escriba al lado su nombre y su potencia, o 'Tapón' si no consume gas; "
            'o descríbalo en [[symbols]] con match = "{match}".',
            at=place(at_m),
            name=mark.title,
            match=mark.handles[0],
        )
        could_be_load = bool(mark.names) and mark.radius_m > _LARGEST_DOT_M and not is_furniture(mark)
        return (error if could_be_load else warning)("open-end", message, at_m, mark.refs)
    if mark := next((mark for mark in marks if mark.kind in (Kind.METER, Kind.REGULATOR)), None):
        message = say(
            "Nothing is drawn after '{name}' at {at}, so it carries no gas. "
            'If it serves a dwelling, give it kind = "dwelling" and a power in [[symbols]].',
            "No hay nada dibujado tras '{name}' en {at} y no lleva gas. "
            'Si alimenta una vivienda, dele kind = "dwelling" y su potencia en [[symbols]].',
            name=mark.title,
            at=place(at_m),
        )
        return warning("open-end", message, at_m, mark.refs)
    message = say(
        "The pipe ends at {at} with no appliance, so it carries no gas. Write there its name and rating, "
        "or 'Cap'.",
        "La tubería termina en {at} sin aparato y no lleva gas. Escriba allí su nombre y su potencia, "
        "o 'Tapón'.",
        at=place(at_m),
    )
    return warning("open-end", message, at_m, scene.web.at[end][0].refs)
