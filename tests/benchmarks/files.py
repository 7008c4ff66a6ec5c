"""Whole runs of the command, against the bare libraries and against itself."""

import json
import re
from itertools import pairwise
from pathlib import Path

from tests.benchmarks.drawings import draw_estate
from tests.benchmarks.measuring import heading, process_cost, report

_BARE_DXF = "import ezdxf, sys; ezdxf.readfile(sys.argv[1]).saveas(sys.argv[2])"
_BARE_IFC = "import ifcopenshell, sys; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])"
_CORPUS = Path(__file__).parents[3] / "shared" / "corpus"
_PIPES_PER_SECTION = 1.69


def _gasbim(*arguments, **keys):
    return process_cost("-m", "gasbim", *arguments, **keys)


def _both(work, ours, theirs, most_time=None, most_memory=None):
    report(f"{work}: time", ours.seconds, theirs.seconds, "s", most_time)
    report(f"{work}: memory", ours.peak_mb, theirs.peak_mb, "MB", most_memory)


def dxf(folder):
    heading("ezdxf's read and write")
    draw_estate(folder / "plan.dxf", 1000, 100_000)
    theirs = process_cost("-c", _BARE_DXF, folder / "plan.dxf", folder / "copy.dxf", repeats=2)
    ours = _gasbim("size", folder / "plan.dxf", "--only", "drawing", repeats=2)
    _both("DXF in and out, 100,000 entities, 1,000 sections", ours, theirs, 1.5, 1.5)


def ifc(folder):
    """Our sets are renamed, so that they stand for a maker's; and steel changes every pipe's solid."""
    heading("ifcopenshell's open and write")
    draw_estate(folder / "model.dxf", 10_000 / _PIPES_PER_SECTION)
    _gasbim("size", folder / "model.dxf", "--only", "exchange")
    made = (folder / "model-gas" / "model.ifc").read_bytes()
    (folder / "bim.ifc").write_bytes(re.sub(rb"GasBIM_(?!Input|Settings)", b"Maker_", made))
    theirs = process_cost("-c", _BARE_IFC, folder / "bim.ifc", folder / "copy.ifc", repeats=2)
    ours = _gasbim("size", folder / "bim.ifc", "--only", "drawing", "--material", "steel", repeats=2)
    _both(f"IFC in and out, {made.count(b'=IFCPIPESEGMENT('):,} pipes", ours, theirs, 5)


def growth(folder, counts):
    heading("a tenth of the building")
    costs = {}
    for count in counts:
        draw_estate(folder / f"estate-{count}.dxf", count)
        cost = _gasbim("size", folder / f"estate-{count}.dxf")
        costs[len(json.loads((folder / f"estate-{count}-gas" / "result.json").read_bytes())["sections"])] = (
            cost
        )
    for (_, small), (sections, large) in pairwise(costs.items()):
        _both(f"every output, {sections:,} sections", large, small, 12, 12)


def corpus(folder):
    if not _CORPUS.is_dir():
        print("\nThe third-party drawings are not beside this checkout.")
        return
    heading("the bare library")
    building, loads = _CORPUS / "gas" / "building.dxf", _CORPUS / "gas" / "loads.toml"
    theirs = process_cost("-c", _BARE_DXF, building, folder / "copy.dxf", repeats=3)
    for what, only in (("its drawing", ["--only", "drawing"]), ("every output", [])):
        ours = _gasbim("size", building, "--project", loads, "-o", folder / "real", *only, repeats=3)
        report(f"the real ten-flat building, {what}", ours.seconds, theirs.seconds, "s")
    for kind, bare in (("dxf", _BARE_DXF), ("ifc", _BARE_IFC)):
        real = (each for each in (_CORPUS / kind).rglob(f"*.{kind}") if each.parent.name != "formats")
        path = max(real, key=lambda each: each.stat().st_size)
        theirs = process_cost("-c", bare, path, folder / f"copy.{kind}", repeats=3)
        ours = _gasbim("inspect", path, repeats=3)
        name = f"`inspect`, the largest real {kind.upper()} ({path.stat().st_size / 1e6:.1f} MB)"
        report(name, ours.seconds, theirs.seconds, "s")


def start(folder):
    heading("importing ezdxf and ifcopenshell")
    (folder / "flat.toml").write_text(
        'sections = [{ from = "A", to = "B", length = "6 m" }]\n'
        'nodes = { A = { kind = "supply" }, B = { kind = "appliance", power = "24 kW" } }\n'
    )
    theirs = process_cost("-c", "import ezdxf, ifcopenshell", repeats=5)
    report("`gasbim --help`", _gasbim("--help", repeats=5).seconds, theirs.seconds, "s")
    ours = _gasbim("size", folder / "flat.toml", "--json", "--only", "json", repeats=5)
    report("a project file to JSON", ours.seconds, theirs.seconds, "s")
