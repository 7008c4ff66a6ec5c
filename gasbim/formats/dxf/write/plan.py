"""An Annotation in a model space, each entity with the mark by which the next run knows it."""

from collections.abc import Mapping

from ezdxf.entities import DXFEntity

from gasbim.formats.dxf.marks import MARK_APPID, VERSION, VERSION_CODE, numbers_field
from gasbim.formats.dxf.write.escaping import field_tags, text_value
from gasbim.formats.dxf.write.painter import Painter
from gasbim.model.design import Design, SizedSection
from gasbim.model.geometry import point_along
from gasbim.model.sheets import Annotation, Insert, Label, Line, Shape

_BAND_MM = 0.8  # a pen this wide must show even where lineweights are turned off
_UNPLOTTED_LAYER = "GASBIM-ISSUES"


def mark(entity: DXFEntity, fields: Mapping[str, str] | None = None) -> None:
    assert entity.doc
    said = {"handle": entity.dxf.handle, **(fields or {})}
    entity.set_xdata(MARK_APPID, [(VERSION_CODE, VERSION), *field_tags(said)])


def draw_annotation(
    painter: Painter, annotation: Annotation, metres_per_unit: float, design: Design | None = None
) -> None:
    """With the design, a size's label also says in its mark which pipe it stands for."""
    painter.add_layers(annotation.pens, annotation.hidden_layers)
    model, scale = painter.document.modelspace(), 1 / metres_per_unit
    for shape, z_m in annotation.marks:
        scaled = _scaled(shape, scale)
        if isinstance(scaled, Line) and scaled.pen.width_mm >= _BAND_MM:
            width = scaled.pen.width_mm * annotation.metres_per_mm * scale
            mark(painter.draw_band(model, scaled, z_m * scale, width))
        else:
            for entity in painter.draw(model, scaled, z_m * scale):
                mark(entity)
    for label in annotation.labels:
        sized = design.sections[label.section] if design and label.section is not None else None
        _draw_label(painter, label, scale, _size_fields(label, sized, scale) if sized else {})
    if _UNPLOTTED_LAYER in painter.document.layers:
        painter.document.layers.get(_UNPLOTTED_LAYER).dxf.plot = 0


def _draw_label(painter: Painter, label: Label, scale: float, size: Mapping[str, str]) -> None:
    model, z = painter.document.modelspace(), label.anchor_m[2] * scale
    for line, text in enumerate(label.texts):
        place = numbers_field((text.at[0] * scale, text.at[1] * scale, text.angle_deg))
        fields = {"key": label.key, "line": str(line), "placed": place}
        fields |= {"moved": "true"} if label.moved else {}
        for entity in painter.draw(model, _scaled(text, scale), z):
            mark(entity, {**fields, **size} if line == 0 else fields)
    if label.leader:
        for entity in painter.draw(model, _scaled(label.leader, scale), z):
            mark(entity, {"key": label.key})


def _size_fields(label: Label, sized: SizedSection, scale: float) -> dict[str, str]:
    if sized.pipe is None:
        return {}
    at_m = point_along(sized.section.path_m, 0.5) if sized.section.path_m else label.anchor_m
    return {
        "section": sized.section.name,
        "material": sized.pipe.material,
        "family": sized.pipe.family.value,
        "size": sized.pipe.size,
        "text": text_value(label.texts[0].text),
        "rest": label.beside_size,
        "at": numbers_field(value * scale for value in at_m),
    }


def _scaled(shape: Shape, scale: float) -> Shape:
    return Insert("", (0.0, 0.0), shape.pen, scale=scale).drawn(shape)
