"""Real drawings and models, most of them with no gas at all, under every command."""

from pathlib import Path

import pytest

CORPUS = Path(__file__).parents[3] / "shared" / "corpus"
FILES = sorted(path for path in CORPUS.rglob("*") if path.suffix.lower() in (".dxf", ".dwg", ".ifc"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_each_command_answers_or_refuses_with_a_finding(cli, tmp_path, path):
    before = path.read_bytes()
    for command, *options in (
        ("inspect",),
        ("size", "-o", tmp_path),
        ("check", "-o", tmp_path),
        ("compare",),
    ):
        said = cli(command, path, "--json", *options)
        errors = [each for each in said.json.get("findings", ()) if each["severity"] == "error"]
        assert said.json["ok"] == (not errors)
        assert "unwritable" not in [each["code"] for each in errors]
    if cli("init", path, "-o", tmp_path / "project.toml").status == 0:
        assert cli("inspect", path, "--project", tmp_path / "project.toml").status == 0
    assert path.read_bytes() == before
