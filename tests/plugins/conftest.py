import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture
def in_host(tmp_path_factory, samples):
    """Installs a plugin as a new user would, runs a script in the host's window, and gives what it saw."""

    def run(host, *arguments):
        if not (shutil.which(host) and shutil.which("xvfb-run")):
            pytest.skip(f"{host} and xvfb-run are needed to test its plugin")
        home = tmp_path_factory.mktemp(host) / "José María"
        home.mkdir()
        for name in ("house.dxf", "house.toml", "house.ifc"):
            shutil.copy(samples / name, home)
        kept = {
            k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "FREECAD", "BLENDER", "LC_"))
        }
        path = os.pathsep.join(
            p for p in os.environ["PATH"].split(os.pathsep) if not Path(p, "gasbim").exists()
        )
        environment = kept | {"HOME": str(home), "LANG": "C.UTF-8", "PATH": path, "STEPS": str(HERE)}
        install = [sys.executable, "-m", "gasbim", "plugin", "install", host]
        subprocess.run(install, env=environment, check=True, capture_output=True)
        command = ["xvfb-run", "-a", "-s", "-screen 0 1920x1200x24", host, *arguments]
        with (home / "log.txt").open("wb") as log:
            process = subprocess.Popen(
                command, env=environment, stdout=log, stderr=log, start_new_session=True
            )
            try:
                process.wait(600)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
        assert (home / "seen.json").exists(), (home / "log.txt").read_text(errors="replace")[-3000:]
        seen = json.loads((home / "seen.json").read_bytes())
        assert "crash" not in seen, seen["crash"]
        return home, seen

    return run
