import os
import sys

import pytest

from gasbim.formats.dxf.read import dwg
from tests.formats.dxf.read.drawings import blank, codes, installation, length_m, places

NOT_QUITE_A_DWG = b"AC1032" + bytes(200)


@pytest.fixture
def converter(tmp_path, monkeypatch):
    """Leaves no converter at hand but the scripts that the test puts on the PATH."""
    folder = tmp_path / "bin"
    folder.mkdir()
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setattr(dwg, "find_spec", lambda name: None)
    document, model = blank()
    installation(model)
    document.saveas(folder / "converted.dxf")

    def install(name, code):
        if os.name == "nt":
            pytest.skip("the stand-in converter is a POSIX script")
        start = f"import sys, shutil; from pathlib import Path; dxf = {str(folder / 'converted.dxf')!r}"
        (folder / name).write_text(f"#!{sys.executable}\n{start}\n{code}\n")
        (folder / name).chmod(0o755)

    return install


def test_without_a_converter_it_says_how_to_get_one(refusal, converter):
    message = str(refusal(NOT_QUITE_A_DWG, name="plan.dwg").message)
    assert all(way in message for way in ("acadsharp[native]", "ODAFileConverter", "dwg2dxf", "as DXF"))


def test_a_converter_works_on_a_copy(read, converter, tmp_path):
    converter("dwg2dxf", "shutil.copy(dxf, sys.argv[3]); Path(sys.argv[4]).write_text('spoilt')")
    sketch = read(NOT_QUITE_A_DWG, name="-o plan; 1.dwg")
    assert length_m(sketch) == 7 and not sketch.findings
    assert (tmp_path / "-o plan; 1.dwg").read_bytes() == NOT_QUITE_A_DWG


def test_the_oda_converter_takes_folders(read, converter):
    code = "for f in Path(sys.argv[1]).iterdir(): shutil.copy(dxf, Path(sys.argv[2], f.stem + '.dxf'))"
    converter("ODAFileConverter", code)
    sketch = read(NOT_QUITE_A_DWG, name="really a dwg.dxf")
    assert length_m(sketch) == 7 and codes(sketch) == {"misnamed"}


def test_the_next_converter_is_tried_after_one_fails(read, converter):
    converter("ODAFileConverter", "Path(sys.argv[2], 'drawing.dxf').write_text('half'); sys.exit(1)")
    converter("dwg2dxf", "shutil.copy(dxf, sys.argv[3])")
    assert length_m(read(NOT_QUITE_A_DWG, name="plan.dwg")) == 7


@pytest.mark.parametrize("code", ["sys.exit(3)", "pass", "import time; time.sleep(60)"])
def test_a_converter_that_fails_or_hangs_is_named(refusal, converter, monkeypatch, code):
    monkeypatch.setattr(dwg, "_TIMEOUT_S", 0.5)
    converter("dwg2dxf", code)
    assert "could not be converted with dwg2dxf" in str(refusal(NOT_QUITE_A_DWG, name="plan.dwg").message)


def test_a_real_dwg_through_acadsharp(read, refusal, tmp_path):
    pytest.importorskip("acadsharp_native", reason="the dwg extra is not installed")
    from acadsharp import native

    document, model = blank()
    installation(model, layer="Inst_Gás")
    document.header["$DIMSTYLE"] = "Standard"
    document.saveas(tmp_path / "made.dxf")
    with native.load() as runtime:
        runtime.write(runtime.read(str(tmp_path / "made.dxf")), str(tmp_path / "made.dwg"))
    data = (tmp_path / "made.dwg").read_bytes()
    assert data.startswith(b"AC10")
    sketch = read(tmp_path / "made.dwg")
    assert (length_m(sketch), sketch.runs[0].layer) == (7, "Inst_Gás")
    assert places(sketch, "CALDERA") == [(4, 3, 0)]
    assert refusal(data[: len(data) // 2], name="cut.dwg").code == "unreadable"
