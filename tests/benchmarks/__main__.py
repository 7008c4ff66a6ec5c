import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

import gasbim
from tests.benchmarks import files

COUNTS = (100, 1000, 10_000)


def engine(_folder):
    from tests.benchmarks.engine import against_highs, against_pandapipes

    against_pandapipes(COUNTS)
    against_highs()


PARTS = {
    "engine": engine,
    "dxf": files.dxf,
    "ifc": files.ifc,
    "growth": lambda folder: files.growth(folder, COUNTS),
    "corpus": files.corpus,
    "start": files.start,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Print the benchmarks as Markdown tables.")
    parser.add_argument("--only", choices=PARTS, action="append")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the generated files")
    asked = parser.parse_args()
    compileall.compile_dir(Path(gasbim.__file__).parent, quiet=1)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = asked.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name in asked.only or PARTS:
            PARTS[name](folder)
