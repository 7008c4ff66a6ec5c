import json
from pathlib import Path

import pytest

from gasbim.cli.batch import folders_for


def test_one_bad_file_does_not_stop_the_rest(cli, network, tmp_path):
    bad = network(("length", "lenght"), name="bad.toml")
    short = network(('"9 m"', '"9000 m"'), ('"28 kW"', '"400 kW"'), name="short.toml")
    said = cli("size", bad, network(), short, "--only", "json", "-o", tmp_path / "out")
    rows = [line for line in said.out.splitlines() if ".toml  " in line]
    assert said.status == 2
    assert [word in row for word, row in zip(("unusable", "complies", "not comply"), rows, strict=True)] == [
        True
    ] * 3
    assert said.out.splitlines()[-1] == "1 of 3 comply."
    assert sorted(path.parent.name for path in tmp_path.glob("out/*/result.json")) == [
        "flat-gas",
        "short-gas",
    ]


def test_json_is_a_list_in_the_order_given(cli, network):
    said = cli("size", network(name="b.toml"), network(name="a.toml"), "--json", "--only", "json")
    assert (said.status, [each["input"] for each in said.json]) == (0, ["b.toml", "a.toml"])


def test_files_of_one_name_get_a_folder_each():
    paths = [Path("x/house.dxf"), Path("x/house.ifc"), Path("y/house.dxf"), Path("y/shop.dxf")]
    assert [folder.name for folder in folders_for(paths, Path("out"))] == [
        *("house-dxf-gas", "house-ifc-gas", "house-dxf-gas-2", "shop-gas")
    ]


@pytest.fixture
def saving(monkeypatch):
    """Stands in for the clock: each step happens between two looks at the files, and then Ctrl-C."""

    def script(*steps):
        left = [each for step in steps for each in (step, None, None)]

        def wait(_seconds):
            if not left:
                raise KeyboardInterrupt
            if step := left.pop(0):
                step()

        monkeypatch.setattr("gasbim.cli.watch.sleep", wait)

    return script


def test_watching_outlasts_a_half_written_file_and_refreshes_the_overlay(cli, house, saving):
    whole, overlays = house.read_bytes(), []
    overlay = house.parent / "house-gas" / "overlay.dxf"
    saving(
        lambda: overlays.append(overlay.read_bytes()),
        lambda: house.write_bytes(whole[:200]),
        house.unlink,
        lambda: house.write_bytes(whole),
        lambda: house.with_suffix(".toml").write_text('[project]\nmaterial = "steel"'),
    )
    said = cli("size", house, "--watch", "--json", "--only", "exchange")
    runs = [json.loads(line) for line in said.out.splitlines()]
    assert (said.status, [run["ok"] for run in runs]) == (0, [True, False, True, True])
    assert (b"Cu " in overlays[0], b"Cu " in overlay.read_bytes()) == (True, False)
