import pytest

from gasbim.formats.ifc.write import updated_ifc
from gasbim.pipeline.options import Options
from gasbim.pipeline.steps import compute
from tests.formats.ifc.write.checks import Written, opened


@pytest.fixture
def write_back(tmp_path):
    """Size a model, given as bytes or as a file in memory, and write the design into it."""

    def run(model, *, check=False, **options):
        path = tmp_path / "model.ifc"
        path.write_bytes(model if isinstance(model, bytes) else model.to_string().encode())
        job = compute(path, Options(**options), check)
        data, findings = updated_ifc(job.reading.ifc, job.design)
        return Written(job.design, data, opened(data), {finding.code: finding for finding in findings})

    return run
