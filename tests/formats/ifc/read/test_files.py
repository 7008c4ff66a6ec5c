import random
import re
import zipfile

import pytest

from gasbim.formats.ifc.read import opening, wall_outlines
from gasbim.model.findings import UnusableError
from tests.formats.ifc.read.modelling import SCHEMAS, Model, boiler_run, codes, length_m, read


def text_of(schema="IFC4"):
    model = Model(schema)
    boiler_run(model)
    return model.text()


def read_bytes(folder, data):
    (path := folder / "model.ifc").write_bytes(data)
    return read(path)


def zipped(folder, members):
    with zipfile.ZipFile(path := folder / "model.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return path


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_zipped_model_is_read(schema, tmp_path):
    source = read(zipped(tmp_path, {"obra/a.IFC": text_of(schema), "notes.txt": ""}))
    assert (source.zipped, source.model.schema_identifier, length_m(source.sketch)) == (True, schema, 3)


def test_a_bad_archive_is_refused(tmp_path, monkeypatch):
    with pytest.raises(UnusableError, match=r"2 \.ifc files"):
        read(zipped(tmp_path, {"a.ifc": text_of(), "b.ifc": text_of()}))
    path = zipped(tmp_path, {"a.ifc": text_of()})
    with pytest.raises(UnusableError, match="cut short"):
        read_bytes(tmp_path, path.read_bytes()[:-40])
    monkeypatch.setattr(opening, "MAX_UNZIPPED_BYTES", 100)
    with pytest.raises(UnusableError, match="limit of 100"):
        read(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
def test_unescaped_accents_are_read_and_kept(encoding, tmp_path):
    source = read_bytes(tmp_path, text_of().replace("'Gas'", "'Gás Ø22'").encode(encoding))
    assert source.sketch.candidates[0].name == "Gás Ø22"
    assert read_bytes(tmp_path, source.model.to_string().encode()).sketch.candidates[0].name == "Gás Ø22"


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda text: "", "empty"),
        (lambda text: text[: len(text) // 2], "truncated"),
        (lambda text: text.replace("'IFC4'", "'IFC2X2_FINAL'"), "unsupported schema IFC2X2_FINAL"),
        (lambda text: "  0\nSECTION\n  2\nHEADER\n", "Rename it to end in .dxf"),
        (lambda text: "<?xml version='1.0'?><ifcXML/>", "ifcXML"),
    ],
)
def test_what_is_no_model_is_refused_with_the_reason(spoil, said, tmp_path):
    with pytest.raises(UnusableError, match=said):
        read_bytes(tmp_path, spoil(text_of()).encode())


def test_a_lost_entity_is_reported(tmp_path):
    text = re.sub(r"#\d+=IFCBOILER.*\n", "", text_of())
    assert codes(read_bytes(tmp_path, text.encode()).sketch) == ["damaged-file"]


@pytest.mark.parametrize(("system", "y"), [("Gas", 0), ("Agua", 1)])
def test_a_global_id_that_two_pipes_share_is_reported(system, y, tmp_path):
    model = Model()
    model.pipe((0, y, 0), (0, 2, 0), system=system).GlobalId = boiler_run(model)[0].GlobalId
    assert codes(model.read(tmp_path)) == ["duplicate-id"]


def test_a_model_with_no_geometry_says_so(tmp_path):
    model = Model()
    model.element("IfcPipeSegment", "Tubo", None)
    sketch = model.read(tmp_path)
    assert codes(sketch) == ["no-geometry", "no-pipes"]
    assert "no geometry. Export it again, with its geometry. Its systems: Gas" in str(
        sketch.findings[1].message
    )


@pytest.mark.parametrize("fault", ["placed on itself", "mapped on itself", "huge"])
def test_a_pipe_that_cannot_be_placed_is_an_error(fault, tmp_path):
    model = Model()
    boiler_run(model)
    pipe = model.pipe((0, 0, 0), (1e30 if fault == "huge" else 1, 1, 0), "mapped")
    if fault == "placed on itself":
        pipe.ObjectPlacement.PlacementRelTo = pipe.ObjectPlacement
    if fault == "mapped on itself":
        (item,) = pipe.Representation.Representations[0].Items
        item.MappingSource.MappedRepresentation.Items = [item]
    (finding,) = model.read(tmp_path).findings
    assert (finding.code, finding.severity, finding.refs) == ("no-geometry", "error", (pipe.GlobalId,))


def spoilt(text, chance):
    """With a few references, numbers or names changed, as a faulty exporter might leave them."""
    start = text.index("DATA;")
    for _ in range(chance.randint(1, 6)):
        token = chance.choice(list(re.finditer(r"(?<=[(,])(#\d+|-?\d+\.\d*|'[^']*'|\$)", text[start:])))
        new = chance.choice(["$", "0.", "-1.", "1.E308", "'x'", "()", f"#{chance.randint(1, 150)}"])
        text = text[: start + token.start()] + new + text[start + token.end() :]
    return text


def furnished():
    model = Model()
    pipe, boiler = boiler_run(model)
    model.link(pipe, boiler, (3, 0, 0))
    model.properties(boiler, {"Potencia": ("IfcPowerMeasure", 24_000.0)})
    model.block("IfcValve", "Llave", (-0.05, 0, 0), 0.1)
    model.pipe((1, 0, 0), (1, 2, 0), "mapped")
    model.pipe((2, 0, 0), (2, 2, 0), "disk")
    model.rooted("IfcBuildingStorey", "Baja", ObjectPlacement=model.site, Elevation=0.0)
    for ifc_class in ("IfcSpace", "IfcWall"):
        model.block(ifc_class, "Cocina", (0, 0, 1), 2, system=None)
    return model.text()


def outcome(folder, text):
    try:
        source = read_bytes(folder, text.encode())
    except UnusableError:
        return "refused"
    wall_outlines(source)
    assert all(abs(value) < 1e12 for run in source.sketch.runs for at_m in run.points_m for value in at_m)
    return "read"


def test_a_damaged_model_is_read_or_refused_and_never_raises(tmp_path):
    chance, text = random.Random(1), furnished()
    assert [outcome(tmp_path, spoilt(text, chance)) for _ in range(200)].count("read") > 100
