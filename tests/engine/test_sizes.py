"""Materials, fixed and drawn sizes, fittings, the hand methods and a second gas."""

import numpy as np
import pytest

from gasbim.engine.by_hand import table_length
from gasbim.model.findings import UnusableError
from gasbim.model.parts import DrawnPipe, Family, Fitting, Kind, Part
from gasbim.model.settings import FittingRule, GasSettings, Method
from tests.engine import networks as n


def chain(*sections, flow_m3h=0.3, drop=None):
    return n.network(sections, **{"A": n.supply(22, drop), sections[-1].end: n.burner(flow_m3h)})


@pytest.mark.parametrize(
    ("code", "gas", "material", "outdoors", "size"),
    [
        ("es", "natural", "copper", True, "13/15"),
        ("es", "butane", "copper", False, "8/10"),
        ("es", "butane", "copper", True, "10/12"),
        ("es", "natural", "steel", False, '1/2"'),
        ("es", "natural", "copper-l", False, '5/8" OD'),
        ("es-network", "natural", "pe", False, "40"),
        ("es-network", "natural", "steel", False, '1"'),
        ("pe", "natural", "pealpe", False, "1216"),
    ],
)
def test_smallest_sizes(code, gas, material, outdoors, size):
    design = n.size(
        chain(n.run("A-B", 1, outdoors=outdoors), flow_m3h=0.05), code, gas=gas, material=material
    )
    assert n.sizes(design) == {"A-B": size}


def test_a_least_size_enlarges_its_feeder_through_a_joint_but_not_across_materials():
    sections = (
        n.run("A-B", 1, material="steel"),
        n.run("B-C", 1),
        n.run("C-D", 0),
        n.run("D-E", 1, min_size="26/28"),
    )
    assert n.sizes(n.size(chain(*sections))) == {"A-B": '1/2"', "B-C": "26/28", "C-D": None, "D-E": "26/28"}


def test_the_projects_least_size_holds_by_bore_for_another_material():
    design = n.size(chain(n.run("A-B", 1, material="steel"), n.run("B-C", 1)), min_size="20/22")
    assert n.sizes(design) == {"A-B": '3/4"', "B-C": "20/22"}


def test_a_size_under_the_codes_least_is_reported():
    assert "below-smallest-size" in n.codes(n.size(chain(n.run("A-B", 1, "10/12"))))


@pytest.mark.parametrize("method", Method)
def test_a_fixed_feeder_holds_back_the_pipes_after_it_only_while_they_comply(method):
    easy = n.size(chain(n.run("A-B", 1, "13/15"), n.run("B-C", 5), flow_m3h=1, drop=1), method=method)
    hard = n.size(chain(n.run("A-B", 1, "13/15"), n.run("B-C", 50), flow_m3h=1, drop=1), method=method)
    assert n.sizes(easy) == {"A-B": "13/15", "B-C": "13/15"}
    assert hard.ok
    assert n.sizes(hard)["A-B"] == "13/15"
    assert "B-C" in n.said(hard, "larger-than-feeder")


def test_a_hand_method_makes_up_for_a_fixed_size_that_takes_more_than_its_share():
    sections = n.run("A-B", 10), n.run("B-C", 3.5, "13/15")
    design = n.size(chain(*sections, flow_m3h=2, drop=1), method=Method.GRADIENT)
    assert design.ok
    assert n.sizes(design)["A-B"] == "33/35"  # the gradient alone gives 20/22
    assert "A-B" in n.said(design, "enlarged")


@pytest.mark.parametrize("method", Method)
def test_every_method_obeys_the_velocity_limit(method):
    design = n.size(chain(n.run("A-B", 0.2), flow_m3h=6), method=method, max_velocity_ms=5)
    assert n.sizes(design) == {"A-B": "26/28"}  # 20/22 would run at 5.1 m/s


def test_table_lengths_round_up_and_go_on_by_the_last_step():
    rounded = table_length(np.array([1, 10 + 1e-9, 10.1, 20.5, 31]), [5, 10, 20])
    assert rounded.tolist() == [5, 10, 20, 30, 40]


def test_counted_fittings_gain_a_reducer_at_a_change_of_size():
    counted = {"fittings": {Fitting.ELBOW_90: 2}, "fittings_counted": True}
    listed = n.run("C-D", 2, "13/15", fittings={Fitting.PLUG_VALVE: 1})
    net = chain(n.run("A-B", 2, "20/22", **counted), n.run("B-C", 2, "16/18", **counted), listed)
    design = n.check(net, fittings=FittingRule.COUNTED)
    lengths_m = [sized.equivalent_length_m for sized in design.sections]
    assert lengths_m == pytest.approx([2 + 60 * 0.020, 2 + 70 * 0.016, 2 + 100 * 0.013])
    assert [sized.fittings.get(Fitting.REDUCER) for sized in design.sections] == [None, 1, None]
    by_allowance = n.check(net).sections[1]
    assert (by_allowance.equivalent_length_m, by_allowance.fittings_length_m) == pytest.approx((2.4, 1.12))


def test_the_fittings_of_a_joint_count_in_the_next_pipe():
    joint = n.run("B-C", 0, fittings={Fitting.GLOBE_VALVE: 1}, fittings_counted=True)
    net = chain(n.run("A-B", 1, "20/22"), joint, n.run("C-D", 1, "20/22"))
    assert n.check(net, fittings=FittingRule.COUNTED).sections[2].equivalent_length_m == pytest.approx(7.66)


def test_peru_shows_where_the_allowance_does_not_cover_the_fittings():
    def findings(length_m):
        return n.codes(
            n.size(chain(n.run("A-B", length_m, fittings={Fitting.ELBOW_90: 4})), "pe", material="pealpe")
        )

    assert "fittings-past-allowance" in findings(7) - findings(8)  # they are worth 1.44 m


def test_each_csst_bend_past_four_adds_1_3_ft():
    net = n.network(
        [n.run("A-B", 10, "EHD 18", fittings={Fitting.ELBOW_90: 6})], A=n.supply(27.4), B=n.burner(0.2)
    )
    design = n.check(net, "nfpa", gas="propane", material="csst")
    assert design.sections[0].equivalent_length_m == pytest.approx(10 + 2 * 1.3 * 0.3048)
    assert design.sections[0].formula.power_law is None


def test_material_comes_from_the_section_then_the_settings_then_the_drawing():
    drawn = DrawnPipe("Acero", Family.STEEL)
    net = chain(n.run("A-B", 1, material="pe", drawn=drawn), n.run("B-C", 1, drawn=drawn), n.run("C-D", 1))

    def materials(design):
        return [sized.pipe.material for sized in design.sections]

    assert materials(n.size(net, material="pealpe")) == ["pe", "pealpe", "pealpe"]
    assert materials(n.size(net, material=None)) == ["pe", "steel-en10255", "copper"]


@pytest.mark.parametrize(
    ("keys", "material", "size", "doubted"),
    [
        ({"size": "20/22", "bore_mm": 20, "outside_mm": 22}, "copper", "20/22", False),
        ({"diameter_mm": 22}, "copper", "20/22", False),
        ({"diameter_mm": 10}, "copper", "8/10", True),
        ({"diameter_mm": 25}, "copper", "20/22", True),
        ({"nominal_mm": 25, "family": Family.STEEL}, "steel-en10255", '1"', False),
        ({"diameter_mm": 27, "family": Family.STEEL}, "steel-en10255", '3/4"', True),
        ({"size": '3/4"', "inches": 0.75, "family": Family.STEEL}, "steel-en10255", '3/4"', False),
        ({"size": '3/4"', "inches": 0.75}, "steel-en10255", '3/4"', True),
        ({"size": '3/4"', "inches": 0.75, "family": Family.COPPER}, "copper-k", '3/4" OD', True),
        ({"bore_mm": 16, "outside_mm": 20, "family": Family.PEALPE}, "pealpe", "1620", False),
        ({"bore_mm": 18, "outside_mm": 22}, "copper", "16/18", True),
        ({"size": '1"', "material": "steel-sch80"}, "steel-sch80", '1"', False),
    ],
)
def test_check_reads_a_drawn_size_on_the_safe_side(keys, material, size, doubted):
    design = n.check(chain(n.run("A-B", 1, drawn=DrawnPipe("label", **keys))))
    assert (design.sections[0].pipe.material, design.sections[0].pipe.size) == (material, size)
    assert ("assumed-size" in n.codes(design)) == doubted


@pytest.mark.parametrize(("typed", "size"), [("1 1/4", '1 1/4"'), ("3/4''", '3/4"'), (' 1" ', '1"')])
def test_a_listed_size_may_lack_its_inch_mark(typed, size):
    assert n.sizes(n.check(chain(n.run("A-B", 1, typed)), material="steel")) == {"A-B": size}


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (n.run("A-B", 1), "No size is given for A-B"),
        (n.run("A-B", 1, "20/23"), "Did you mean '20/22'"),
        (n.run("A-B", 1, drawn=DrawnPipe("Ø2", diameter_mm=2)), "'Ø2' is no size of copper"),
    ],
)
def test_check_refuses_what_it_cannot_read(section, words):
    with pytest.raises(UnusableError, match=words):
        n.check(chain(section))


def test_the_pipes_serve_a_future_gas_too():
    sections = [n.run("A-B", 15), n.run("B-C", 5), n.run("B-D", 5)]
    parts = {"C": n.appliance("boiler", 24), "D": Part(Kind.APPLIANCE, flow_kgh=0.69)}
    net = n.network(sections, A=n.supply(37), **parts)
    future = GasSettings("natural", pressure_mbar=20)
    now, both = n.size(net, gas="propane"), n.size(net, gas="propane", future_gas=future)
    natural = n.size(n.network(sections, A=n.supply(20), C=parts["C"], D=n.burner(0.69 * 13.8 / 12.2)))
    assert n.sizes(both) == n.sizes(natural) != n.sizes(now)
    assert both.ok
    assert [s.flow_m3h for s in both.future.sections] == pytest.approx([s.flow_m3h for s in natural.sections])

    as_now = [n.run(s.name, s.length_m, n.sizes(now)[s.name]) for s in sections]
    checked = n.check(n.network(as_now, A=n.supply(37), **parts), gas="propane", future_gas=future)
    assert not checked.ok
    assert "On the future gas, natural gas" in n.said(checked, "low-pressure")
