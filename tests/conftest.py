import json
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def samples():
    return ROOT / "samples"


@pytest.fixture(scope="session")
def shared():
    """Public drawings and published tables that belong to others, and so are kept beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the folder of third-party drawings and tables is not beside this checkout")
    return folder


@pytest.fixture
def house(samples, tmp_path):
    """A copy of the sample house and its project file, on a path with a space and an accent."""
    folder = tmp_path / "obra de Málaga"
    folder.mkdir()
    shutil.copy(samples / "house.toml", folder)
    return Path(shutil.copy(samples / "house.dxf", folder))


@dataclass
class Said:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command in this process, in English, and lets a fault of gasbim's own raise."""
    from gasbim.cli.app import invoke

    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setenv("GASBIM_DEBUG", "1")

    def call(*arguments):
        status = invoke([str(argument) for argument in arguments])
        return Said(status, *capsys.readouterr())

    return call
