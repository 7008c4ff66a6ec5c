import pytest

from gasbim.model.findings import UnusableError
from gasbim.model.network import Node, Section
from gasbim.model.parts import Kind, Part
from gasbim.topology import root


def nodes(**kinds):
    return {name: Node(name, Part(Kind(kind))) for name, kind in kinds.items()}


def sections(*names):
    return [Section(name[0], name[1], 2.0, rise_m=1.0) for name in names]


def test_sections_are_turned_and_sorted_to_follow_the_flow():
    network = root(nodes(S="supply", X="appliance", Y="appliance"), sections("XT", "TY", "ST"))
    assert [(s.name, s.rise_m) for s in network.sections] == [("S-T", 1), ("T-X", -1), ("T-Y", 1)]


def test_a_meter_may_start_the_network_and_a_ring_is_kept():
    network = root(nodes(M="meter", X="appliance"), sections("MA", "AB", "BX", "XC", "CA"))
    assert (network.sources, len(network.sections)) == (("M",), 5)


def test_an_undescribed_end_is_a_warning():
    network = root(nodes(S="supply", X="appliance"), sections("ST", "TX", "TY"))
    assert [finding.code for finding in network.findings] == ["open-end"]


@pytest.mark.parametrize(
    ("described", "listed", "code"),
    [
        (nodes(X="appliance"), ["AX"], "no-supply"),
        (nodes(S="supply", T="tank"), ["ST"], "several-supplies"),
        (nodes(S="supply", X="appliance"), ["SA", "BX"], "disconnected"),
        (nodes(S="supply", X="appliance"), ["SY"], "disconnected"),
        (nodes(S="supply", X="appliance"), ["SX", "XS"], "repeated-section"),
        (nodes(S="supply", X="appliance"), ["SX", "XX"], "bad-section"),
        ({}, [], "no-pipes"),
    ],
)
def test_a_faulty_list_is_refused(described, listed, code):
    with pytest.raises(UnusableError) as raised:
        root(described, sections(*listed))
    assert code in {finding.code for finding in raised.value.findings}


def test_fittings_are_counted_where_every_section_has_its_path():
    bent = Section("S", "V", 2.0, path_m=((0, 0, 0), (1, 0, 0), (1, 1, 0)))
    listed = Section("V", "X", 1.0, path_m=((1, 1, 0), (2, 1, 0)), fittings={"bend": 1})
    network = root(nodes(S="supply", V="valve", X="appliance"), [bent, listed])
    assert [s.fittings for s in network.sections] == [{"elbow_90": 1, "ball_valve": 1}, {"bend": 1}]
