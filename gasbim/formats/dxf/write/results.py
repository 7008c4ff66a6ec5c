"""Each section's results, as XDATA on the user's own lines."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ezdxf.math import Vec3

from gasbim.formats.dxf.marks import RESULT_APPID, VERSION, VERSION_CODE, Tag, numbers_field
from gasbim.formats.dxf.read import DxfSource
from gasbim.formats.dxf.write.escaping import field_tags
from gasbim.formats.dxf.write.records import APPID_CODE, FOLLOWERS, Record, Records
from gasbim.model.design import Design, SizedSection

_BRACE_CODE = 1002
_MOST_SECTIONS = 30  # AutoCAD allows an entity 16 kB of XDATA


def add_results(file: Records, source: DxfSource, design: Design) -> int:
    """Pipes inside a block report on its insert, since the block itself may be inserted again.

    It returns how many entities it could not find.
    """
    outermost = {run.refs[0] for run in source.sketch.runs if run.refs}
    sections: defaultdict[str, list[SizedSection]] = defaultdict(list)
    for sized in design.sections:
        for ref in outermost.intersection(sized.section.refs):
            sections[ref].append(sized)
    for ref, record in _model_records(file, source):
        if ref in sections:
            file.insert(record.end, _tags(sections.pop(ref), source.origins.get(ref)))
    return len(sections)


def _model_records(file: Records, source: DxfSource) -> Iterator[tuple[str, Record]]:
    """With the handle that the reader knows each by. Where the file has none, ezdxf made one up."""
    records = [r for r in file.within(file.sections.get("ENTITIES")) if r.kind not in FOLLOWERS]
    handles = [file.handle_of(record) for record in records]
    if None not in handles and len(set(handles)) == len(handles):
        yield from zip(map(str, handles), records, strict=True)
        return
    in_model = (record for record in records if file.value(record, 67) != "1")
    for entity, record in zip(source.document.modelspace(), in_model, strict=False):
        if entity.dxftype() != record.kind:
            return
        yield entity.dxf.handle, record


def _tags(sections: Sequence[SizedSection], origin: Vec3 | None) -> Iterator[Tag]:
    yield APPID_CODE, RESULT_APPID
    yield VERSION_CODE, VERSION
    for sized in sections[:_MOST_SECTIONS]:
        yield from [(_BRACE_CODE, "{"), *field_tags(_fields(sized)), (_BRACE_CODE, "}")]
    if origin is not None:
        yield from field_tags({"origin": numbers_field(origin.xyz)})
    if len(sections) > _MOST_SECTIONS:
        yield from field_tags({"more": str(len(sections) - _MOST_SECTIONS)})


def _fields(sized: SizedSection) -> dict[str, str]:
    """Named as in result.json."""
    section, pipe = sized.section, sized.pipe
    figures = {
        "bore_mm": pipe and pipe.bore_mm,
        "length_m": section.length_m,
        "flow_m3h": sized.flow_m3h,
        "flow_kgh": sized.flow_kgh,
        "p_in_mbar": sized.p_in_mbar,
        "p_out_mbar": sized.p_out_mbar,
        "velocity_ms": sized.velocity_ms,
    }
    return {
        "from": section.start,
        "to": section.end,
        **({"material": pipe.material, "size": pipe.size} if pipe else {}),
        **{name: f"{value:z.3f}" for name, value in figures.items() if value is not None},
        "ok": "true" if sized.ok else "false",
    }
