"""A plan that stands for several storeys, as "PLANTAS 1 A 4": its pipes are repeated up the risers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gasbim.model.findings import error, warning
from gasbim.model.language import say
from gasbim.model.parts import SOURCES
from gasbim.topology.marks import Scene, place
from gasbim.topology.risers import Stacking
from gasbim.topology.storeys import USUAL_STOREY_M, Title
from gasbim.topology.web import Edge
from gasbim.vocabulary.storeys import repeated_name

_LOWEST_STOREY_M, _HIGHEST_STOREY_M = 2.2, 6.0


def repeat_storeys(scene: Scene, stacking: Stacking) -> None:
    plans = defaultdict(list)
    for vertex, title in stacking.title_of.items():
        if scene.web.at[vertex]:
            plans[title].append(vertex)
    for title, vertices in plans.items():
        if len(title.numbers) > 1 or (not title.numbers and scene.vocabulary.says("typical", title.name)):
            height_m = _storey_m(title, list(plans))
            if _can_repeat(scene, title, vertices, list(plans), height_m):
                _repeat(scene, stacking, title, vertices, height_m)
                stacking.repeated.add(title)
                _report_repeated(scene, title, height_m)
            else:
                _refuse(scene, title)


def _storey_m(title: Title, titles: Sequence[Title]) -> float:
    """Going by the next plan up, or else the next down."""
    others = [other for other in titles if other.numbers and other.level_given]
    others.sort(key=lambda other: (other.level_m < title.level_m, abs(other.level_m - title.level_m)))
    for other in others if title.numbers and title.level_given else ():
        if storeys := other.numbers[0] - title.numbers[0]:
            height_m = (other.level_m - title.level_m) / storeys
            if _LOWEST_STOREY_M <= height_m <= _HIGHEST_STOREY_M:
                return height_m
    return USUAL_STOREY_M


def _can_repeat(
    scene: Scene, title: Title, vertices: Sequence[int], titles: Sequence[Title], height_m: float
) -> bool:
    """Its storeys are numbered one after another, no other plan is among them, and it holds no supply."""
    numbers, held = title.numbers, scene.held()
    top_m = title.level_m + (len(numbers) - 1) * height_m
    return (
        len(numbers) > 1
        and all(b == a + 1 for a, b in pairwise(numbers))
        and not any(title.level_m <= other.level_m <= top_m for other in titles if other != title)
        and not any(mark.kind in SOURCES for vertex in vertices for mark in held.get(vertex, ()))
    )


def _repeat(scene: Scene, stacking: Stacking, title: Title, vertices: list[int], height_m: float) -> None:
    web, held = scene.web, scene.held()
    edges = [edge for edge in web.edges_of(vertices) if not edge.between_plans]
    risers = {vertex: edge for vertex in vertices for edge in web.at[vertex] if edge.between_plans}
    upward = [edge for vertex in risers for edge in web.at[vertex] if edge.between_plans and edge.a == vertex]
    below = {vertex: vertex for vertex in vertices}
    for count, number in enumerate(title.numbers[1:], 1):
        storey = replace(title, numbers=(number,), level_m=title.level_m + count * height_m)
        storey = replace(storey, name=repeated_name(title.name, number))
        copy = {vertex: web.add_vertex(web.points[vertex]) for vertex in vertices}
        for edge in edges:
            web.add(replace(edge, a=copy[edge.a], b=copy[edge.b], drawn_m=0.0))
        for vertex, like in risers.items():
            climb = Edge(below[vertex], copy[vertex], None, like.refs, between_plans=True, pipe=like.pipe)
            web.add(replace(climb, step_m=(0.0, 0.0, height_m)))
        for vertex, twin in copy.items():
            stacking.title_of[twin] = storey
            scene.marks += [replace(mark, vertex=twin) for mark in held.get(vertex, ())]
            scene.copy_notes(vertex, twin)
        below = copy
    for edge in upward:
        edge.step_m = (0.0, 0.0, web.step_m(edge, edge.a)[2] - (len(title.numbers) - 1) * height_m)
        web.reattach(edge, edge.a, below[edge.a])


def _report_repeated(scene: Scene, title: Title, height_m: float) -> None:
    message = say(
        "'{title}' at {at} was counted as {count} storeys, {height:.2f} m apart, from {level:+.2f} m up. "
        "A size on the plan holds for them all, unless its label names the storeys.",
        "'{title}' en {at} se ha contado como {count} plantas, cada {height:.2f} m, desde {level:+.2f} m. "
        "Cada diámetro del plano vale para todas, salvo que su rótulo indique las plantas.",
        title=title.name,
        at=place(title.at_m),
        count=len(title.numbers),
        height=height_m,
        level=title.level_m,
    )
    scene.findings.append(warning("typical-storey", message, title.at_m, title.refs))


def _refuse(scene: Scene, title: Title) -> None:
    message = say(
        "'{title}' at {at} stands for several storeys, and it is not clear how they stack. "
        "Number them, with the lowest level, as in 'PLANTAS 1 A 4 NPT +2,80', and draw the supply on "
        "another plan; or copy the plan for each storey, each with its own title.",
        "'{title}' en {at} representa varias plantas y no está claro cómo se apilan. "
        "Numérelas, con la cota más baja, como en 'PLANTAS 1 A 4 NPT +2,80', y dibuje el suministro en "
        "otra planta; o copie el plano para cada planta, cada una con su título.",
        title=title.name,
        at=place(title.at_m),
    )
    scene.findings.append(error("typical-storey", message, title.at_m, title.refs))
