"""A Survey, as an Inspection."""

from gasbim.formats.project.parts import part_keys
from gasbim.model.findings import has_errors
from gasbim.model.language import Locale
from gasbim.model.network import Node, Survey
from gasbim.model.parts import LOADS, Kind
from gasbim.model.sketch import Sketch
from gasbim.results import schema
from gasbim.results.findings import worded
from gasbim.version import VERSION


def inspection_of(
    sketch: Sketch, survey: Survey, locale: Locale, name: str, project: str | None
) -> schema.Inspection:
    """Places are in the building's frame where the pipes could be joined, and else in the drawing's."""
    network = survey.network
    storeys = network.storeys if network else sketch.storeys
    paths_m = [each.path_m for each in network.sections] if network else [run.points_m for run in sketch.runs]
    parts = [node for node in survey.parts if node.part.kind is not Kind.JUNCTION]
    return schema.Inspection(
        ok=not has_errors(survey.findings),
        gasbim=VERSION,
        input=name,
        project_file=project,
        unit=sketch.unit,
        candidates=tuple(
            schema.Candidate(name=each.name, length_m=each.length_m, chosen=each.chosen)
            for each in sketch.candidates
        ),
        drawn_length_m=survey.drawn_length_m,
        pipe_length_m=survey.pipe_length_m,
        pieces=survey.pieces,
        loops=survey.loops,
        paths_m=tuple(filter(None, paths_m)),
        storeys=tuple(storey.name for storey in storeys),
        rooms=tuple(room.name for room in sketch.rooms),
        appliances=tuple(_found(node, survey) for node in parts if node.kind in LOADS),
        devices=tuple(_found(node, survey) for node in parts if node.kind not in LOADS),
        findings=worded(survey.findings, locale),
    )


def _found(node: Node, survey: Survey) -> schema.Found:
    part = node.part
    return schema.Found(
        node=node.name,
        kind=part.kind.value if part.kind else "unknown",
        type=part.type.value if part.type else None,
        label=part.label,
        power_kw=part.power_kw,
        settings=part_keys(part),
        at_m=node.at_m if survey.network else node.drawn_at_m or node.at_m,
        refs=node.refs,
        matches=survey.matches.get(node.name, ()),
    )
