from pathlib import Path

import pytest

from gasbim.formats.dxf.read import read_dxf
from gasbim.model.findings import UnusableError
from gasbim.model.language import Language, Locale
from gasbim.model.settings import DrawingSettings
from gasbim.vocabulary import load_vocabulary

VOCABULARY = load_vocabulary()


def _worded_in_both_languages(findings):
    for finding in findings:
        assert Locale(Language.ES).text(finding.message) != str(finding.message)


@pytest.fixture
def read(tmp_path):
    """The Sketch of a document, of a file's bytes or of a file; in metres unless told otherwise."""

    def read(drawing, unit="m", name="plan.dxf", **settings):
        path = drawing if isinstance(drawing, Path) else tmp_path / name
        if isinstance(drawing, bytes):
            path.write_bytes(drawing)
        elif drawing is not path:
            drawing.saveas(path)
        sketch = read_dxf(path, DrawingSettings(unit=unit, **settings), VOCABULARY).sketch
        _worded_in_both_languages(sketch.findings)
        return sketch

    return read


@pytest.fixture
def refusal(read):
    def refusal(drawing, **options):
        with pytest.raises(UnusableError) as raised:
            read(drawing, **options)
        _worded_in_both_languages(raised.value.findings)
        return raised.value.findings[0]

    return refusal


@pytest.fixture
def saved(tmp_path):
    def saved(document, fmt="asc"):
        document.saveas(tmp_path / "saved.dxf", fmt=fmt)
        return (tmp_path / "saved.dxf").read_bytes().replace(b"\r\n", b"\n" if fmt == "asc" else b"\r\n")

    return saved
