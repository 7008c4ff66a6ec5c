import json
import os
import shutil
import subprocess
import sys

import ezdxf
import pytest

import gasbim

EVERYTHING = {
    *("house.dxf", "isometric.dxf", "isometric.pdf", "isometric-1.svg", "report.pdf", "report.html"),
    *("calculation.xlsx", "overlay.dxf", "model.ifc", "result.json"),
}


def names(folder):
    return {path.name for path in folder.iterdir()}


def codes(said):
    return [finding["code"] for finding in said.json["findings"]]


def test_the_main_job_writes_every_output_and_ends_with_the_verdict(cli, house):
    before = house.read_bytes()
    said = cli("size", house)
    result = json.loads((house.parent / "house-gas" / "result.json").read_bytes())
    worst = min(result["appliances"], key=lambda each: each["pressure_mbar"] - each["min_pressure_mbar"])
    assert said.status == 0
    assert names(house.parent / "house-gas") == EVERYTHING
    assert said.out.splitlines()[-1].startswith(f"COMPLIES. Worst appliance: {worst['node']} ")
    assert house.read_bytes() == before


def test_json_is_alone_on_standard_output_and_equals_the_file_and_the_api(cli, house):
    said = cli("size", house, "--json", "--only", "json")
    assert said.json == json.loads((house.parent / "house-gas" / "result.json").read_bytes())
    assert said.json == json.loads(gasbim.size(house).to_json())
    assert names(house.parent / "house-gas") == {"result.json"}


def test_an_option_beats_the_project_file_which_beats_the_one_it_extends(cli, network, tmp_path):
    (tmp_path / "firm.toml").write_text('[project]\nmaterial = "pealpe"\nmethod = "gradient"')
    path = network(("format = 1", 'extends = "firm.toml"'), more='[project]\nmaterial = "steel"')

    def chosen(*options):
        result = cli("size", path, "--json", "--only", "json", *options).json
        return result["sections"][0]["material"].split("-")[0], result["stages"][0]["method"]

    assert chosen() == ("steel", "gradient")
    assert chosen("--material", "copper", "--method", "optimal") == ("copper", "optimal")


def test_project_files_that_extend_each_other_are_refused(cli, network, tmp_path):
    (tmp_path / "firm.toml").write_text('extends = "firm.toml"')
    said = cli("size", network(("format = 1", 'extends = "firm.toml"')))
    assert (said.status, "'extends'" in said.err) == (2, True)


def test_one_gass_figures_are_not_used_for_another(cli, network):
    path = network(('"20 mbar"', '"37 mbar"'), more='[gas]\nname = "propane"\nheating_value = "27 kWh/m3"')
    said = cli("size", path, "--json", "--only", "json", "--gas", "natural")
    assert "assumed-gas" in codes(said)
    assert said.json["appliances"][1]["flow_m3h"] > 28 / 13


def test_a_design_that_no_size_can_meet_exits_1_and_is_still_written(cli, network, tmp_path):
    said = cli("size", network(('"9 m"', '"9000 m"'), ('"28 kW"', '"400 kW"')), "--only", "json,report")
    assert said.status == 1
    assert "[low-pressure]" in said.out
    assert said.out.splitlines()[-1].startswith("DOES NOT COMPLY. Worst appliance: D (boiler)")
    assert names(tmp_path / "flat-gas") == {"result.json", "report.pdf", "report.html"}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--only", "repor"], "Did you mean 'report'?"),
        (["--method", "best"], "--method"),
        (["--pressure", "20"], '"20 mbar"'),
        (["--code", "xx"], "--code"),
        (["--gas", "helium"], "--gas"),
        (["--material", "coper"], "Did you mean 'copper'?"),
        (["--project", "absent.toml"], "no such file"),
        (["--colour"], "--help"),
    ],
)
def test_a_bad_option_exits_2_with_json_that_names_it(cli, network, options, words):
    said = cli("size", network(), "--json", *options)
    assert (said.status, said.json["ok"]) == (2, False)
    assert words in said.json["findings"][0]["message"]


@pytest.mark.parametrize("name", ["plan.dxf", "plan.dwg", "plan.ifc", "plan.ifczip", "plan.toml", "plan.pdf"])
@pytest.mark.parametrize("data", [b"", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" * 9])
def test_an_empty_or_misnamed_file_writes_nothing(cli, tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    said = cli("size", tmp_path / name, "--json")
    assert (said.status, codes(said)) == (2, ["unreadable"])
    assert names(tmp_path) == {name}


def test_an_unusable_drawing_comes_back_with_its_fault_circled(cli, tmp_path):
    drawing = ezdxf.new(units=6)
    space = drawing.modelspace()
    space.add_line((0, 0), (6, 0), dxfattribs={"layer": "GAS"})
    space.add_line((0, 3), (6, 3), dxfattribs={"layer": "GAS"})
    for text, at in (("Acometida", (0, 0.1)), ("Cocina 11 kW", (6, 0.1)), ("Caldera 24 kW", (6, 3.1))):
        space.add_text(text, height=0.15).set_placement(at)
    drawing.saveas(tmp_path / "plan.dxf")
    said = cli("size", tmp_path / "plan.dxf", "--json")
    written = ezdxf.readfile(tmp_path / "plan-gas" / "plan.dxf").modelspace()
    assert (said.status, codes(said)[0]) == (2, "disconnected")
    assert any(
        abs(circle.dxf.center.y - 3) < 0.2 for circle in written.query('CIRCLE[layer=="GASBIM-ISSUES"]')
    )


def test_the_inputs_own_folder_is_refused(cli, house):
    before = house.read_bytes()
    said = cli("size", house, "-o", house.parent)
    assert (said.status, "-o" in said.err) == (2, True)
    assert (names(house.parent), house.read_bytes()) == ({"house.dxf", "house.toml"}, before)


def test_a_drawing_of_the_users_is_never_replaced_by_an_output(cli, house, tmp_path):
    original = shutil.copy(house, tmp_path)
    said = cli("size", house, "-o", tmp_path, "--only", "drawing")
    assert (said.status, "a file of yours" in said.err) == (2, True)
    assert (tmp_path / original).read_bytes() == house.read_bytes()


def test_a_drawing_named_like_an_output_keeps_its_name(cli, house):
    path = house.rename(house.with_name("overlay.dxf"))
    cli("size", path, "--only", "drawing,exchange")
    assert names(house.parent / "overlay-gas") == {"overlay.dxf", "gasbim-overlay.dxf", "model.ifc"}


def test_an_annotated_drawing_keeps_the_project_file_of_its_original(cli, house):
    cli("size", house, "--only", "drawing")
    said = cli("size", house.parent / "house-gas" / "house.dxf", "--json", "--only", "json")
    assert said.json["project_file"] == "../house.toml"


def test_a_renamed_copy_keeps_the_project_file_and_one_moved_away_warns(cli, house, tmp_path):
    cli("size", house, "--only", "drawing")
    annotated = house.parent / "house-gas" / "house.dxf"
    near = cli(
        "check", shutil.copy(annotated, annotated.with_name("house v2.dxf")), "--json", "--only", "json"
    )
    away = cli("check", shutil.copy(annotated, tmp_path), "--json", "--only", "json")
    assert (near.json["project_file"], "no-project" in codes(near)) == ("../house.toml", False)
    assert (away.json["project_file"], "no-project" in codes(away)) == (None, True)


def test_a_project_file_that_notepad_misnamed_is_pointed_out_even_on_failure(cli, house):
    house.with_suffix(".toml").rename(house.with_suffix(".toml.txt"))
    said = cli("size", house, "--json", "--only", "json", "--material", "gold")
    assert (said.status, "no-project" in codes(said)) == (2, True)


def test_work_done_in_the_annotated_drawing_survives_the_next_run(cli, house):
    annotated = house.parent / "house-gas" / "house.dxf"
    cli("size", house, "--only", "drawing,json")
    assert "edited-output" not in codes(
        cli("size", house, "--json", "--only", "drawing,json", "--material", "steel")
    )
    edited = annotated.read_bytes().replace(b"LAVADERO", b"DESPENSA")
    annotated.write_bytes(edited)
    assert (cli("size", house, "--material", "gold").status, annotated.read_bytes()) == (2, edited)
    assert "edited-output" in codes(cli("size", house, "--json", "--only", "drawing,json"))
    assert annotated.with_name("house-edited-1.dxf").read_bytes() == edited != annotated.read_bytes()


def test_outputs_left_from_an_earlier_run_are_reported_and_surplus_sheets_removed(cli, network, tmp_path):
    cli("size", network(), "--only", "sheet")
    (tmp_path / "flat-gas" / "isometric-7.svg").write_text("<svg/>")
    said = cli("size", network(), "--json", "--only", "json,isometric")
    assert [
        "calculation.xlsx" in f["message"] for f in said.json["findings"] if f["code"] == "stale-output"
    ] == [True]
    assert "isometric-7.svg" not in names(tmp_path / "flat-gas")


def test_ctrl_c_writes_nothing(cli, network, tmp_path, monkeypatch):
    def interrupt(_dossier):
        raise KeyboardInterrupt

    monkeypatch.setattr("gasbim.reports.workbook.workbook_xlsx", interrupt)
    assert cli("size", network(), "--only", "json,sheet").status == 130
    assert names(tmp_path) == {"flat.toml"}


def test_a_fault_of_our_own_is_a_message_and_no_traceback(cli, network, monkeypatch):
    monkeypatch.delenv("GASBIM_DEBUG")
    monkeypatch.setattr("gasbim.pipeline.steps.check_rules", lambda *_: 1 / 0)
    said = cli("size", network(), "--json")
    assert (said.status, codes(said), said.err) == (2, ["internal-error"], "")


def test_the_terminal_speaks_spanish_with_the_countrys_terms(cli, network):
    path = network(('"boiler"', '"water_heater"'))
    said = cli("size", path, "--only", "json", "--lang", "es", "--code", "ar")
    assert "calefón" in said.out
    assert said.out.splitlines()[-1].startswith("CUMPLE. Aparato más desfavorable")


def test_markup_and_escape_codes_in_a_name_stay_text(cli, network):
    path = network(('to = "C"', r'to = "[red]\u001b[2J:cat:"'), ("\nC =", '\n"[red]\\u001b[2J:cat:" ='))
    said = cli("size", path, "--only", "json")
    assert "B-[red] [2J:cat:" in said.out
    assert "\x1b" not in said.out


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment)


@pytest.mark.parametrize("as_json", [[], ["--json"]])
def test_a_console_that_is_not_utf_8(network, as_json):
    path = network(('to = "C"', 'to = "Baño→"'), ("\nC =", '\n"Baño→" ='))
    arguments = ("-m", "gasbim", "size", path, "--only", "json", "--lang", "es", *as_json)
    done = python(*arguments, PYTHONIOENCODING="ascii", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", LC_ALL="C")
    assert (done.returncode, done.stderr) == (0, b"")
    assert "Baño→" in str(json.loads(done.stdout)) if as_json else b"Ba?o>" in done.stdout


@pytest.mark.parametrize("arguments", [["--help"], ["size", "{path}", "--json", "--only", "json"]])
def test_help_and_a_project_file_load_no_drawing_library(network, arguments):
    done = python("-X", "importtime", "-m", "gasbim", *(word.format(path=network()) for word in arguments))
    imported = {line.split(b"|")[-1].strip().decode() for line in done.stderr.splitlines()}
    assert (done.returncode, "typer" in imported) == (0, True)
    assert not imported & {"ezdxf", "ifcopenshell", "reportlab", "openpyxl"}


def test_a_chain_past_the_limit_is_refused_by_name(cli, tmp_path):
    links = "".join(f'{{from="{n}",to="{n + 1}",length="1 m"}},\n' for n in range(100_000))
    (tmp_path / "chain.toml").write_text(f"sections = [{links}]")
    said = cli("size", tmp_path / "chain.toml", "--json")
    assert (said.status, codes(said), "50000" in said.out) == (2, ["too-large"], True)


def test_a_flat_goes_by_the_label_of_its_meter(cli, network, tmp_path):
    meters = 'M = { kind = "meter", label = "Dpto 101" }\nN = { kind = "meter", label = "Dpto 102" }'
    path = network(
        ('"B", to = "C"', '"B", to = "M", length = "1 m" }, { from = "M", to = "C"'),
        ('"B", to = "D"', '"B", to = "N", length = "1 m" }, { from = "N", to = "D"'),
        more=meters,
    )
    cli("size", path, "--only", "isometric,report")
    sheets = "".join(svg.read_text("utf-8") for svg in (tmp_path / "flat-gas").glob("*.svg"))
    assert "Vivienda N (Dpto 102)" in sheets
    assert "M (Dpto 101)" in (tmp_path / "flat-gas" / "report.html").read_text("utf-8")


def test_letters_that_the_font_lacks_are_reported_once(cli, network):
    said = cli("size", network(more='[project]\nname = "北京"'), "--json", "--only", "isometric,report")
    assert (
        sum("北" in finding["message"] or "U+5317" in finding["message"] for finding in said.json["findings"])
        == 1
    )
