"""What the two plugins share, with no host."""

import json
import tomllib
from dataclasses import replace

import ezdxf
import pytest

import gasbim
from plugins.common.link import GasbimError
from plugins.common.scene import Part, Scene, Wire, opened_parts, project_text


@pytest.fixture
def opened(tmp_path):
    """One text stands for two appliances, so they share a handle."""
    drawing = ezdxf.new(units=6)
    space = drawing.modelspace()
    space.add_line((0, 0), (8, 0), dxfattribs={"layer": "GAS"})
    space.add_line((4, 0), (4, 3), dxfattribs={"layer": "GAS"})
    for text, at in (("Acometida", (0, 0.2)), ("2 calderas de 24 kW", (8.1, 0)), ("Cocina 9 kW", (4.1, 3))):
        space.add_text(text, height=0.15).set_placement(at)
    drawing.saveas(tmp_path / "plan.dxf")
    parts = opened_parts(json.loads(gasbim.inspect(tmp_path / "plan.dxf").to_json()))
    return Scene("plan", str(tmp_path / "plan.dxf"), parts=list(parts))


def sized(scene, tmp_path):
    (tmp_path / "host.toml").write_text(project_text(scene), encoding="utf-8")
    options = {"project": tmp_path / "host.toml"} if scene.source else {}
    return gasbim.size(scene.source or tmp_path / "host.toml", **options)


def test_only_the_edited_part_is_rated_again_and_it_may_take_a_flow(opened, tmp_path):
    next(part for part in opened.parts if part.type == "cooker").rating = "1,5 m³/h"
    loads = sized(opened, tmp_path).appliances
    assert [load.flow_m3h for load in loads if load.type == "cooker"] == [1.5]
    assert sum(load.power_kw for load in loads if load.type == "boiler") == 48


def test_a_pasted_copy_of_an_opened_part_is_refused(opened):
    opened.parts.append(replace(opened.parts[0], name="Copy"))
    with pytest.raises(GasbimError, match=r"Copy is not in plan\.dxf"):
        project_text(opened)


def test_wires_in_a_gas_group_leave_out_the_others_and_equal_names_stay_apart(tmp_path):
    wires = [
        Wire("pipe", [(0, 0, 0), (5, 0, 0)], ["Inst. gás"]),
        Wire("beam", [(2, 0, 0), (2, 9, 0)], ["Vigas"]),
    ]
    name = 'Año "1"\n[project]'
    parts = [Part(name, "supply", (0, 0, 0), "20 mbar"), Part(name, "appliance", (5, 0, 0), "9 kW")]
    scene = Scene("drawn", parts=parts, wires=wires)
    assert len(tomllib.loads(project_text(scene))["nodes"]) == 2
    assert sized(scene, tmp_path).summary.pipe_length_m == 5
