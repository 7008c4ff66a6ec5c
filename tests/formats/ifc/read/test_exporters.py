"""Models from real programs. Each length is the sum of the depths of the system's extruded pipes."""

import pytest

from tests.formats.ifc.read.modelling import Graph, length_m, read


@pytest.mark.parametrize(
    ("name", "system", "drawn_m", "tolerance"),
    [
        ("ddscad_2x3_heating_house", "*Vorlauf", 123.1, 0.01),
        ("ddscad_2x3_heating_house", "*Rücklauf", 110.4, 0.01),
        ("revit2015_ifc4_gasboiler_dhw", "S_Warmwasser 2", 4.194, 0.001),
        ("revit2020_2x3_heating", "FREM 1", 12.325, 0.001),
        ("carf_ifc4_heating", "Heizung_RL", 7.497, 0.001),
        ("tricad_ifc4_small_noconnections", "Heizung", 1.391, 0.001),
    ],
)
def test_a_system_is_one_tree_of_its_length(shared, name, system, drawn_m, tolerance):
    sketch = read(shared / "corpus" / "ifc" / f"{name}.ifc", systems=(system,)).sketch
    graph = Graph(sketch)
    assert (graph.pieces, graph.loops) == (1, 0)
    assert length_m(sketch, drawn=True) == pytest.approx(drawn_m, rel=tolerance)


def test_a_system_that_runs_through_other_systems_is_in_pieces_and_says_so(shared):
    """The file's own connections join CarF's three pieces only by pipes that it puts in other systems."""
    sketch = read(shared / "corpus" / "ifc" / "carf_ifc4_heating.ifc", systems=("dyn_Heizung_VL",)).sketch
    assert Graph(sketch).pieces == 3
    assert "other-system" in {finding.code for finding in sketch.findings}
