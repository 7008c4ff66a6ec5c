"""DWG to DXF, through whichever converter is at hand. Each runs apart, on a copy, as any may crash."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from gasbim.formats.files import read_bytes, unreadable
from gasbim.model.language import say

_TIMEOUT_S = 600
_ACADSHARP = """
import sys
sys.path[:] = sys.argv[3:]
from acadsharp import native
with native.load() as runtime:
    runtime.write(runtime.read(sys.argv[1]), sys.argv[2])
"""


def _converters(source: Path, target: Path) -> Iterator[tuple[str, list[str | Path]]]:
    if find_spec("acadsharp") and find_spec("acadsharp_native"):
        # Isolated, so that no file of the user's folder is imported; it gets this process's own path.
        yield "acadsharp", [sys.executable, "-I", "-c", _ACADSHARP, source, target, *filter(None, sys.path)]
    if oda := shutil.which("ODAFileConverter"):
        yield "ODA File Converter", [oda, source.parent, target.parent, "ACAD2018", "DXF", "0", "1"]
    if libredwg := shutil.which("dwg2dxf"):
        yield "dwg2dxf", [libredwg, "-y", "-o", target, source]


def dwg_to_dxf(path: Path, data: bytes) -> bytes:
    tried = []
    with tempfile.TemporaryDirectory(prefix="gasbim-") as folder:
        source, target = Path(folder, "in", "drawing.dwg"), Path(folder, "out", "drawing.dxf")
        source.parent.mkdir()
        target.parent.mkdir()
        source.write_bytes(data)
        for name, command in _converters(source, target):
            target.unlink(missing_ok=True)
            if _succeeds(command) and target.is_file() and target.stat().st_size:
                return read_bytes(target)
            tried.append(name)
    if tried:
        why = say(
            "this DWG could not be converted with {tried}. Save it as DXF from the CAD program.",
            "este DWG no se ha podido convertir con {tried}. Guárdelo como DXF desde el programa de CAD.",
            tried=tried,
        )
    else:
        why = say(
            'a DWG needs a converter. Run pip install "acadsharp[native]", or put ODAFileConverter or '
            "LibreDWG's dwg2dxf on the PATH, or save the drawing as DXF.",
            'un DWG necesita un conversor. Ejecute pip install "acadsharp[native]", ponga ODAFileConverter o '
            "dwg2dxf de LibreDWG en el PATH, o guarde el plano como DXF.",
        )
    raise unreadable(path, why)


def _succeeds(command: list[str | Path]) -> bool:
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_TIMEOUT_S)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.returncode == 0
