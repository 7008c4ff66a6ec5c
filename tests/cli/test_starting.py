import ezdxf
import pytest


@pytest.fixture
def plan(tmp_path):
    """Two boilers of one block, only the first with a rating, and a cooker whose name is also a glob."""
    drawing = ezdxf.new(units=6)
    space = drawing.modelspace()
    space.add_line((0, 0), (9, 0), dxfattribs={"layer": "GAS"})
    for name in ("ACOMETIDA", "CALDERA", "COCINA [4F]"):
        drawing.blocks.new(name).add_circle((0, 0), 0.15)
    space.add_blockref("ACOMETIDA", (0, 0))
    for x, name in ((3, "CALDERA"), (6, "CALDERA"), (9, "COCINA [4F]")):
        space.add_line((x, 0), (x, 2), dxfattribs={"layer": "GAS"})
        symbol = space.add_blockref(name, (x, 2))
        if x == 3:
            symbol.add_attrib("POTENCIA", "31 kW", (x, 2.3), dxfattribs={"height": 0.15})
    drawing.saveas(tmp_path / "plan.dxf")
    return tmp_path / "plan.dxf"


def ratings(cli, plan):
    result = cli("size", plan, "--json", "--only", "json").json
    return [(each["power_kw"], each["assumed"]) for each in result["appliances"]]


def test_inspect_says_what_is_missing_and_writes_nothing(cli, plan):
    said = cli("inspect", plan)
    assert (said.status, "15.00 m of pipe" in said.out, said.out.count("not given")) == (0, True, 2)
    assert list(plan.parent.iterdir()) == [plan]


def test_an_untouched_starter_changes_no_rating(cli, plan):
    before = ratings(cli, plan)
    assert cli("init", plan).status == 0
    assert ratings(cli, plan) == before


def test_filling_in_the_starter_rates_just_the_unrated(cli, plan):
    cli("init", plan, "--material", "steel", "--pressure", "22 mbar")
    project = plan.with_suffix(".toml")
    project.write_text(project.read_text("utf-8").replace('# power = "? kW"', 'power = "17 kW"'), "utf-8")
    assert sorted(ratings(cli, plan)) == [(17, False), (17, False), (31, False)]
    first = cli("size", plan, "--json", "--only", "json").json["sections"][0]
    assert (first["p_in_mbar"], first["material"].split("-")[0]) == (22, "steel")


def test_the_starter_offers_its_own_codes_figures_and_the_right_next_step(cli, plan):
    said = cli("init", plan, "--code", "ar", "-o", plan.with_name("mine.toml"))
    text = plan.with_name("mine.toml").read_text("utf-8")
    assert ('# material = "steel"' in text, "9300 kcal/m3" in text, "butane" in text) == (True, True, False)
    assert said.out.split()[-2:] == ["--project", str(plan.with_name("mine.toml"))]


def test_init_keeps_a_project_file_that_exists(cli, plan):
    plan.with_suffix(".toml").write_text("mine")
    assert (cli("init", plan).status, plan.with_suffix(".toml").read_text()) == (2, "mine")
    assert cli("init", plan, "--force").status == 0
    assert cli("init", plan, "--force", "-o", plan).status == 2


def test_the_template_has_a_gas_layer_and_blocks_with_attributes(cli, tmp_path):
    assert cli("template", "-o", tmp_path / "t.dxf", "--lang", "es").status == 0
    drawing = ezdxf.readfile(tmp_path / "t.dxf")
    assert any("GAS" in layer.dxf.name for layer in drawing.layers)
    assert sum(bool(block.query("ATTDEF")) for block in drawing.blocks) > 5
