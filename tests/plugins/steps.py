"""A new user's steps, the same in each host. This runs in the host's Python; `host` presses its buttons."""

import json
import traceback
from pathlib import Path

HOME = Path.home()
MAIN = [(0, 0, 0), (6, 0, 0), (6, 4, 0), (6, 4, 1.5)]
BRANCH = [(3, 0, 0), (3, -2, 0)]
PARTS = [
    ("supply", MAIN[0], "22 mbar"),
    ("appliance", MAIN[-1], "30 kW"),
    ("appliance", BRANCH[-1], "9,5 kW"),
]


def opened_house(host, seen):
    yield from host.open(HOME / "house.dxf")
    seen["opened"] = host.state()
    yield from host.press("size")
    seen["sized"] = host.state()
    host.rate("boiler", "60 kW")
    yield from host.press("size")
    seen["resized"] = host.state()
    yield from host.undo()
    seen["undone"] = host.state()
    yield from host.export(HOME / "expediente nº 1")
    seen["exported"] = host.state()
    yield from host.screenshot(HOME / "window.png")
    yield from host.reopen(HOME / "casa")
    seen["reopened"] = host.state()
    host.rate("boiler", "9000 kW")
    yield from host.press("size")
    seen["failing"] = host.state()
    seen["zoomed_to"] = host.click_finding(0)
    host.rate("boiler", "sixty")
    yield from host.press("size")
    seen["mistyped"] = host.state()
    host.rate("boiler", "60 kW")
    host.place("appliance", (0, 0, 0), "10 kW")
    yield from host.press("size")
    seen["added"] = host.state()


def drawn_wires(host, seen):
    yield from host.new()
    host.draw(MAIN, "26/28")
    host.draw(BRANCH, "10/12")
    for part in PARTS:
        host.place(*part)
    yield from host.press("check")
    seen["drawn_checked"] = host.state()
    host.choose("material", "steel")
    host.unfix_sizes()
    yield from host.press("size")
    seen["drawn"] = host.state()
    yield from host.export(HOME / "dibujado")
    link = next(HOME.rglob("link.json"))
    kept = link.read_bytes()
    link.unlink()
    yield from host.press("size")
    seen["missing"] = host.state()
    link.write_bytes(kept)


def opened_model(host, seen):
    yield from host.new()
    yield from host.open(HOME / "house.ifc")
    host.rate("boiler", "60 kW")
    yield from host.press("size")
    seen["model"] = host.state()


def everything(host):
    """Yields whenever the host's event loop must turn."""
    seen = {}
    try:
        yield from host.start()
        for steps in (opened_house, drawn_wires, opened_model):
            yield from steps(host, seen)
        seen["turns_while_busy"] = host.turns_while_busy
    except Exception:
        seen["crash"] = traceback.format_exc()
    (HOME / "seen.json").write_text(json.dumps(seen), encoding="utf-8")
