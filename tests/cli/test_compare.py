import pytest

import gasbim


def test_copper_is_set_against_steel_by_default_and_each_equals_its_own_run(cli, network, tmp_path):
    said = cli("compare", network(), "--json")
    for each, material in zip(said.json["alternatives"], ("copper", "steel"), strict=True):
        alone = gasbim.size(network(), material=material)
        assert each["name"] == material
        assert [s["size"] for s in each["result"]["sections"]] == [s.size for s in alone.sections]
    assert (said.status, [path.name for path in tmp_path.iterdir()]) == (0, ["flat.toml"])


def test_no_hand_method_is_cheaper_than_optimal(cli, network):
    said = cli("compare", network(), "--json", "--method", "optimal,gradient", "--method", "longest-length")
    costs = [each["result"]["summary"]["cost"] for each in said.json["alternatives"]]
    assert (len(costs), min(costs)) == (3, costs[0])


def test_a_pressure_keeps_its_decimal_comma_and_is_set_against_the_project(cli, network):
    said = cli("compare", network(), "--json", "--pressure", "22,5 mbar")
    assert [each["result"]["stages"][0]["pressure_mbar"] for each in said.json["alternatives"]] == [20, 22.5]


def test_natural_gas_later_comes_from_a_main(cli, network):
    path = network(('"supply", pressure = "20 mbar"', '"cylinders", pressure = "37 mbar"'))
    said = cli("compare", path, "--json", "--gas", "propane,natural")
    today, later = (each["result"] for each in said.json["alternatives"])
    assert [result["devices"][0]["kind"] for result in (today, later)] == ["cylinders", "supply"]
    assert later["sections"][0]["flow_m3h"] > 2 * today["sections"][0]["flow_m3h"]


def test_the_table_prices_each_alternative(cli, network, samples):
    prices = samples / "prices-example.csv"
    line = next(
        x for x in cli("compare", network(), "--prices", prices).out.splitlines() if x.startswith("Estimate")
    )
    totals = [gasbim.size(network(), material=m, prices=prices).estimate.total for m in ("copper", "steel")]
    assert [f"{total:.2f}" in line for total in totals] == [True, True]


@pytest.mark.parametrize("as_json", [[], ["--json"]])
def test_an_alternative_that_cannot_be_computed_is_explained(cli, network, as_json):
    said = cli("compare", network(), "--material", "copper,gold", *as_json)
    assert (said.status, "'gold'" in said.out, "Cu " in said.out) == (2, True, True)
