import pytest
from ezdxf import xref

from gasbim.model.findings import Severity
from tests.formats.dxf.read.drawings import blank, chosen, codes, found, installation, length_m, places


def host(written_path, name="BASE", **placing):
    document, _ = blank()
    xref.attach(document, block_name=name, filename=written_path, **placing)
    return document


def save_installation(path, scale=1):
    document, model = blank()
    installation(model, scale)
    path.parent.mkdir(exist_ok=True)
    document.saveas(path)
    return document


@pytest.mark.parametrize(
    ("written", "actual"),
    [
        ("base.dxf", "base.dxf"),
        ("BASE.DWG", "base.dxf"),
        (".\\refs\\base.dwg", "refs/base.dxf"),
        ("..\\moved\\base.dwg", "base.dxf"),
        ("C:\\Obras\\2024\\base.dwg", "base.dxf"),
    ],
)
def test_a_reference_is_found_by_its_path_or_beside_the_drawing(read, tmp_path, written, actual):
    save_installation(tmp_path / actual, scale=1000)
    sketch = read(host(written, insert=(10, 0), scale=0.001, rotation=90))
    assert length_m(sketch) == pytest.approx(7) and places(sketch, "CALDERA") == [(7, 4, 0)]
    assert chosen(sketch) == ["BASE|GAS"] and codes(sketch) == {"xref-read"}
    assert all(run.refs[-1].startswith("BASE|") for run in sketch.runs)


def test_a_reference_hangs_from_its_base_point(read, tmp_path):
    document = save_installation(tmp_path / "base.dxf")
    document.modelspace().dxf.insert_base = (4, 3, 0)
    document.header["$INSBASE"] = (4, 3, 0)
    document.save()
    assert places(read(host("base.dxf")), "CALDERA") == [(0, 0, 0)]


@pytest.mark.parametrize(("name", "severity"), [("ARQ", Severity.WARNING), ("INST-GAS", Severity.ERROR)])
def test_a_missing_reference_stops_the_work_if_it_holds_gas(read, name, severity):
    finding = found(read(host("lost.dwg", name)), "xref-missing")
    assert finding.severity is severity and "lost.dwg" in str(finding.message)


def test_the_layers_of_a_missing_reference_tell_of_its_gas(read, saved):
    document = host("lost.dwg")
    document.layers.add("PLACEHOLDER")
    sketch = read(saved(document).replace(b"PLACEHOLDER", b"BASE|I-GAS"))
    assert found(sketch, "xref-missing").severity is Severity.ERROR


def test_an_unreadable_reference_gives_its_own_cause(read, tmp_path):
    (tmp_path / "base.dxf").write_bytes(b"%PDF-1.4")
    assert "it is a PDF" in str(found(read(host("base.dxf")), "xref-missing").message)


def test_drawings_that_refer_to_each_other_are_read_once(read, tmp_path):
    document = save_installation(tmp_path / "base.dxf")
    xref.attach(document, block_name="BACK", filename="plan.dxf")
    document.save()
    assert length_m(read(host("base.dxf"))) == 7


@pytest.mark.parametrize(("overlay", "length"), [(False, 7), (True, 0)])
def test_a_reference_brings_its_attachments_and_not_its_overlays(read, tmp_path, overlay, length):
    save_installation(tmp_path / "inner.dxf")
    host("inner.dxf", "INNER", overlay=overlay).saveas(tmp_path / "base.dxf")
    assert length_m(read(host("base.dxf"))) == length
