"""A text beside each section, as an IfcAnnotation assigned to one of its pipes."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from itertools import pairwise

import ifcopenshell.util.placement
import numpy as np

from gasbim.formats.ifc.properties import LABEL_MARK
from gasbim.formats.ifc.write import shapes
from gasbim.formats.ifc.write.author import Author, Entity, global_id_of
from gasbim.formats.ifc.write.results import Group
from gasbim.model.design import FAILS, Design, SizedSection
from gasbim.model.geometry import Path, Point, along, between
from gasbim.model.language import Locale

_EXTENT_M = (1.5, 0.15)
_CLEARANCE_M = 0.05


def _text(sized: SizedSection, unit: str, locale: Locale) -> str:
    size = sized.pipe.label if sized.pipe else ""
    length = locale.number(sized.section.length_m)
    verdict = "" if sized.ok else f"  {locale.text(FAILS)}"
    return f"{sized.section.name}  {size}  {length} m  {locale.number(sized.flow_as_sold)} {unit}{verdict}"


def _place(path_m: Path) -> Point:
    """Just off the middle of the leg that shows longest in plan."""
    a, b = max(pairwise(path_m), key=lambda leg: math.dist(leg[0][:2], leg[1][:2]))
    return along(between(a, b, 0.5), (1.0, 1.0, 1.0), _CLEARANCE_M)


def remove_labels(author: Author, global_ids: Container[str]) -> None:
    """Ours on those elements, and ours whose pipe has gone. Another system keeps its own."""
    labels: dict[int, Entity] = {}
    relations: dict[int, Entity] = {}
    for label in author.model.by_type("IfcAnnotation"):
        if label.Description == LABEL_MARK:
            users = author.model.get_inverse(label, allow_duplicate=True)
            pipes = [each.RelatingProduct for each in users if each.is_a() == "IfcRelAssignsToProduct"]
            if all(pipe is None or global_id_of(pipe) in global_ids for pipe in pipes):
                labels[label.id()] = label
                relations.update((each.id(), each) for each in users if each.is_a("IfcRelationship"))
    author.release(relations.values(), labels)
    author.discard(labels.values())


def _labels(groups: Iterable[Group], design: Design) -> Iterable[tuple[Entity, str, Point]]:
    """For each section with a pipe: that pipe, the text, and where it stands in the model."""
    unit, locale = design.gas.flow_unit, design.locale
    found = {}
    for group in groups:
        for sized in group.sections if group.pipes else ():
            if id(sized) not in found and len(sized.section.path_m) > 1:
                found[id(sized)] = group.pipes[0], _text(sized, unit, locale), _place(sized.section.path_m)
    return found.values()


def add_labels(author: Author, groups: Iterable[Group], design: Design) -> None:
    parents = author.model.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
    parent = max(parents, key=lambda each: (each.CoordinateSpaceDimension, each.ContextType == "Model"))
    context = shapes.sub_context(author, parent, "Annotation", "MODEL_VIEW")
    structures = {
        element.id(): structure
        for relation in author.model.by_type("IfcRelContainedInSpatialStructure")
        if (structure := relation.RelatingStructure)
        for element in relation.RelatedElements or ()
    }
    by_structure = defaultdict(list)
    for pipe, text, at_m in _labels(groups, design):
        by_structure[structures.get(pipe.id())].append((pipe, text, at_m))
    for structure, members in by_structure.items():
        origin = author.shared("IfcAxis2Placement3D", author.shared("IfcCartesianPoint", shapes.ORIGIN))
        extent = author.shared("IfcPlanarExtent", *map(author.length, _EXTENT_M))
        layout = origin, "RIGHT", extent, "bottom-left"
        base = structure and structure.ObjectPlacement
        places_m = relative_to(author, base, [at_m for _, _, at_m in members])
        made = [
            _annotation(author, context, layout, pipe, text, shapes.placement(author, base, at_m))
            for (pipe, text, _), at_m in zip(members, places_m, strict=True)
        ]
        if structure:
            author.relate("IfcRelContainedInSpatialStructure", made[0], made, structure)


def relative_to(author: Author, placement: Entity, points_m: Iterable[Point]) -> Path:
    """Points of the model, in the frame of a placement."""
    matrix = ifcopenshell.util.placement.get_local_placement(placement)
    local = (np.array(list(points_m)) - matrix[:3, 3] * author.metres_per_unit) @ matrix[:3, :3]
    return tuple(map(tuple, local.tolist()))


def _annotation(
    author: Author, context: Entity, layout: Sequence[object], pipe: Entity, text: str, placement: Entity
) -> Entity:
    literal = author.new("IfcTextLiteralWithExtent", text, *layout)
    drawn = author.new("IfcShapeRepresentation", context, "Annotation", "Annotation2D", (literal,))
    shape = author.new("IfcProductDefinitionShape", None, None, (drawn,))
    label = author.rooted("IfcAnnotation", global_id_of(pipe), text, LABEL_MARK, "TEXT", placement, shape)
    author.relate("IfcRelAssignsToProduct", label, (label,), None, pipe)
    return label
