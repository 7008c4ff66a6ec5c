"""gasbim, installed as a user would install it, outside the checkout."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
pytestmark = pytest.mark.skipif(
    not os.environ.get("GASBIM_CI"), reason="it installs packages: set GASBIM_CI=1 to run it"
)


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run([*map(str, command)], cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_main_job_runs_with_its_data_font_and_plugins(house, tmp_path, origin):
    if origin == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", ROOT, cwd=tmp_path)
    what = next(tmp_path.glob("dist/*.whl")) if origin == "wheel" else f"git+{ROOT.as_uri()}"
    venv.create(tmp_path / "env", with_pip=True)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(scripts / "python", "-m", "pip", "install", "-q", what, cwd=tmp_path)
    gasbim = shutil.which("gasbim", path=scripts)

    assert "COMPLIES" in run(gasbim, "size", house, "--lang", "en", cwd=tmp_path)
    assert b"SourceSansPro" in (house.parent / "house-gas" / "isometric.pdf").read_bytes()
    assert "COMPLIES" in run(
        gasbim, "size", house.parent / "house-gas" / "model.ifc", "--lang", "en", cwd=tmp_path
    )
    for host, file in (("freecad", "package.xml"), ("blender", "blender_manifest.toml")):
        run(gasbim, "plugin", "install", host, "--dir", tmp_path / host, cwd=tmp_path)
        assert (tmp_path / host / "gasbim_plugin" / file).is_file()
    shutil.rmtree(tmp_path / "env")
