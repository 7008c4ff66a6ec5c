"""The worked examples of the manuals, each with its printed results."""

import json

import pytest

from gasbim import engine, topology
from gasbim.codes import load_code
from gasbim.formats.project import read_project

EXAMPLES = """
ar-dwelling-poole ar-medium-pressure-plant ar-ring-main ec-lpg-condominium es-meter-bank-building
es-natural-gas-dwelling-optimal es-natural-gas-dwelling es-propane-restaurant es-three-pressure-building
es-town-gas-dwelling es-twelve-dwellings-and-a-shop made-up-longest-length made-up-meter-loss
made-up-past-max-drop made-up-propane-riser made-up-too-fast made-up-unequal-flats nfpa-longest-length-flat
pe-run-too-long pe-typical-i pe-typical-ii pe-typical-iii pe-typical-viii pe-typical-x
uy-dwelling-with-fittings
"""


def figure(value, key):
    for holder in (value, getattr(value, "pipe", None), getattr(value, "section", None)):
        if hasattr(holder, key):
            return getattr(holder, key)
    raise KeyError(key)


def assert_agrees(value, printed, name):
    for key, wanted in printed.items():
        got = figure(value, key)
        if isinstance(wanted, list):
            assert got == pytest.approx(wanted[0], abs=wanted[1]), (name, key)
        elif isinstance(wanted, dict):
            assert got <= wanted["max"], (name, key)
        else:
            assert got == wanted, (name, key)


@pytest.mark.parametrize("name", EXAMPLES.split())
def test_example_agrees(shared, name):
    folder = shared / "reference" / "cases"
    printed = json.loads((folder / f"{name}.expect.json").read_text(encoding="utf-8"))
    project = read_project(folder / f"{name}.toml")
    network = topology.root(project.nodes, project.sections)
    run = getattr(engine, printed["command"])
    design = run(network, load_code(project.settings.code), project.settings)

    assert design.ok == (printed["exit"] == 0), [str(f.message) for f in design.findings]
    assert set(printed.get("findings", [])) <= {finding.code for finding in design.findings}
    assert_agrees(design, printed.get("summary", {}), "summary")
    if "storage" in printed:
        assert_agrees(design.storage[0], printed["storage"], "storage")
    tables = {
        "sections": {sized.section.name: sized for sized in design.sections},
        "appliances": {load.node.name: load for load in design.loads},
        "devices": {device.node.name: device for device in design.devices},
    }
    for table, values in tables.items():
        for key, wanted in printed.get(table, {}).items():
            assert_agrees(values[key], wanted, key)
