from dataclasses import replace

import numpy as np
import pytest
from ifcopenshell.util.element import get_container, get_pset
from ifcopenshell.util.placement import get_local_placement

from gasbim.formats.ifc.write import can_be_modelled, network_ifc
from gasbim.model.findings import UnusableError
from gasbim.pipeline.options import Options
from gasbim.pipeline.steps import compute
from tests.formats.ifc.write.checks import census, drawn_by_web_ifc, faults, opened, sizes, vertices_m

EAST_M, NORTH_M = 440_120.0, 4_474_300.0
# A regulator that touches its meter, a curve, a fixed size, a written length, a capped outlet.
NETWORK = """
sections = [
  {from = "S", to = "R", path_m = [[0, 0, 1], [4, 0, 1]], material = "steel"},
  {from = "R", to = "M", length = "0 m"},
  {from = "M", to = "T", path_m = [[4, 0, 1], [7, 0, 1], [7, 0, 2.5], [7, 4, 2.5]], size = "26/28"},
  {from = "T", to = "B", path_m = [[7, 4, 2.5], [7, 6, 2.5], [7.2, 7, 2.5], [7.6, 8, 2.5]]},
  {from = "T", to = "V", path_m = [[7, 4, 2.5], [10, 4, 2.5]], length = "9 m"},
  {from = "V", to = "C", path_m = [[10, 4, 2.5], [11, 4, 2.5], [11, 4, 0.9]]},
  {from = "T", to = "X", path_m = [[7, 4, 2.5], [6, 4, 2.5]]},
]
[project]
name = "Ñandú <b>d'Or</b> \\\\ Ø"
method = "gradient"
[nodes]
S = {kind = "supply", pressure = "2 bar"}
R = {kind = "regulator", outlet = "22 mbar"}
M = {kind = "meter"}
V = {kind = "valve"}
B = {kind = "appliance", type = "boiler", power = "45 kW", label = "Calefón"}
C = {kind = "appliance", type = "cooker", power = "10.000 kcal/h"}
X = {kind = "cap"}
"""


def design_of(folder, text):
    path = folder / "network.toml"
    path.write_text(text, encoding="utf-8")
    return compute(path).design


def read_back(data, folder):
    path = folder / "model.ifc"
    path.write_bytes(data)
    return compute(path).design


def assert_same_design(design, original):
    assert sizes(design) == sizes(original)
    assert design.pipe_length_m == pytest.approx(original.pipe_length_m, abs=1e-3)
    for figure in ("power_kw", "pressure_mbar"):
        found, wanted = (sorted(getattr(load, figure) for load in each.loads) for each in (design, original))
        assert found == pytest.approx(wanted, abs=1e-3)


@pytest.fixture(scope="module")
def design(tmp_path_factory):
    return design_of(tmp_path_factory.mktemp("network"), NETWORK)


@pytest.fixture(scope="module")
def data(design):
    return network_ifc(design)


@pytest.fixture(scope="module")
def model(data):
    return opened(data)


def test_it_is_valid_ifc4_and_repeatable(design, data, model):
    assert model.schema == "IFC4"
    assert not faults(model)
    assert network_ifc(design) == data


def test_web_ifc_draws_every_element(data, model, tmp_path):
    assert drawn_by_web_ifc(data, tmp_path) == {each.GlobalId for each in model.by_type("IfcElement")}


def test_every_element_is_in_the_gas_system_and_on_a_storey(model):
    [system] = model.by_type("IfcDistributionSystem")
    assert system.PredefinedType == "GAS"
    assert set(system.IsGroupedBy[0].RelatedObjects) == set(model.by_type("IfcElement"))
    assert all(get_container(each).is_a("IfcBuildingStorey") for each in model.by_type("IfcElement"))
    classes = {each.Tag: each.is_a() for each in model.by_type("IfcElement")}
    assert [classes[name] for name in "RMVB"] == ["IfcValve", "IfcFlowMeter", "IfcValve", "IfcBoiler"]
    assert sum(each.PredefinedType == "BEND" for each in model.by_type("IfcPipeFitting")) == 3


def test_every_port_meets_one_other_with_the_flow(model):
    relations = model.by_type("IfcRelConnectsPorts")
    joined = [port.id() for each in relations for port in (each.RelatingPort, each.RelatedPort)]
    assert sorted(joined) == sorted(port.id() for port in model.by_type("IfcDistributionPort"))
    for each in relations:
        ports = each.RelatingPort, each.RelatedPort
        assert [port.FlowDirection for port in ports] == ["SOURCE", "SINK"]
        here, there = (get_local_placement(port.ObjectPlacement)[:3, 3] for port in ports)
        assert here == pytest.approx(there, abs=1e-3)


def test_figures_are_in_the_units_of_the_report(design, model):
    [pipe] = [each for each in model.by_type("IfcPipeSegment") if each.Name == "T-B"]
    [sized] = [each for each in design.sections if each.section.name == "T-B"]
    values = get_pset(pipe, "GasBIM_Pipe")
    assert (values["Flow"], values["OutletPressure"], values["Velocity"]) == pytest.approx(
        (sized.flow_m3h, sized.p_out_mbar, sized.velocity_ms)
    )
    assert get_pset(model.by_type("IfcBoiler")[0], "GasBIM_Appliance", "Power") == 45


def test_the_users_words_survive(model):
    assert model.by_type("IfcProject")[0].Name == "Ñandú <b>d'Or</b> \\ Ø"
    assert model.by_type("IfcBoiler")[0].Name == "Calefón"


def test_it_is_read_back_as_the_same_design(design, data, tmp_path):
    again = read_back(data, tmp_path)
    assert_same_design(again, design)
    assert again.settings.method == design.settings.method


def test_sizing_it_again_adds_nothing(data, model, write_back):
    assert census(write_back(data).model) == census(model)


def test_survey_coordinates_go_in_the_sites_placement(design, tmp_path):
    def far(sized):
        path_m = tuple((x + EAST_M, y + NORTH_M, z) for x, y, z in sized.section.path_m)
        return replace(sized, section=replace(sized.section, path_m=path_m))

    moved = replace(design, sections=tuple(map(far, design.sections)))
    data = network_ifc(moved)
    model = opened(data)
    large = [p for p in model.by_type("IfcCartesianPoint") if max(map(abs, p.Coordinates)) > 1e6]
    assert large == [model.by_type("IfcSite")[0].ObjectPlacement.RelativePlacement.Location]
    corners_m = vertices_m(model.by_type("IfcFlowMeter")[0])
    assert np.median(corners_m, axis=0) == pytest.approx((EAST_M + 4, NORTH_M, 1), abs=0.15)
    assert_same_design(read_back(data, tmp_path), moved)


def test_a_ring_stays_a_ring(tmp_path):
    design = design_of(
        tmp_path,
        """
        sections = [
          {from = "S", to = "A", path_m = [[0, 0, 1], [2, 0, 1]]},
          {from = "A", to = "B", path_m = [[2, 0, 1], [2, 3, 1], [8, 3, 1], [8, 0, 1]]},
          {from = "B", to = "D", path_m = [[8, 0, 1], [8, -1, 1], [5, -1, 1]]},
          {from = "D", to = "A", path_m = [[5, -1, 1], [2, -1, 1], [2, 0, 1]]},
          {from = "B", to = "C", path_m = [[8, 0, 1], [10, 0, 1]]},
        ]
        nodes = {S = {kind = "supply", pressure = "22 mbar"}, C = {kind = "appliance", power = "40 kW"}}
        """,
    )
    again = read_back(network_ifc(design), tmp_path)
    assert len(again.sections) == len(again.network.nodes) == 5
    assert again.pipe_length_m == pytest.approx(24)
    assert again.cost == pytest.approx(design.cost)


def test_a_network_with_no_routes_is_refused(tmp_path):
    design = design_of(
        tmp_path,
        """
        sections = [{from = "A", to = "B", length = "3 m"}]
        nodes = {A = {kind = "supply", pressure = "20 mbar"}, B = {kind = "appliance", power = "9 kW"}}
        """,
    )
    assert not can_be_modelled(design)
    with pytest.raises(UnusableError, match="path_m"):
        network_ifc(design)


@pytest.mark.parametrize("name", ["house", "apartments", "restaurant"])
def test_a_sample_drawing_goes_through_ifc_unchanged(samples, tmp_path, name):
    design = compute(samples / f"{name}.dxf").design
    again = read_back(network_ifc(design), tmp_path)
    assert_same_design(again, design)
    assert len(again.network.rooms) == len(design.network.rooms) > 0


def test_a_real_apartment_building_goes_through_ifc_unchanged(shared, tmp_path):
    folder = shared / "corpus/gas"
    design = compute(folder / "building.dxf", Options(project=folder / "loads.toml")).design
    assert_same_design(read_back(network_ifc(design), tmp_path), design)
