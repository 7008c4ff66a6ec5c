import json
import shutil
import tomllib
from pathlib import Path

import jsonschema
import pytest

import gasbim
from tests.results.schemas import FOLDER, schemas

FORMAT_1 = Path(__file__).with_name("format-1")


def published(name):
    return json.loads((FOLDER / name).read_bytes())


def test_the_published_schemas_are_current():
    assert {path.name: published(path.name) for path in FOLDER.iterdir()} == schemas()


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("result.json", ["size", "restaurant.dxf", "--only", "json", "--prices", "prices-example.csv"]),
        ("failure.json", ["size", "absent.dxf"]),
        ("inspection.json", ["inspect", "restaurant.dxf"]),
        ("comparison.json", ["compare", "restaurant.dxf", "--material", "copper,gold"]),
        ("table.json", ["table", "--gas", "propane"]),
    ],
)
def test_each_commands_json_meets_its_schema(cli, samples, tmp_path, monkeypatch, name, arguments):
    for path in (*samples.glob("restaurant.*"), samples / "prices-example.csv"):
        shutil.copy(path, tmp_path)
    monkeypatch.chdir(tmp_path)
    assert (
        list(jsonschema.Draft202012Validator(published(name)).iter_errors(cli(*arguments, "--json").json))
        == []
    )


def test_the_project_schema_takes_a_real_file_and_refuses_a_typo():
    validator = jsonschema.Draft202012Validator(published("project.json"))
    project = tomllib.loads((FORMAT_1 / "network.toml").read_text(encoding="utf-8"))
    assert list(validator.iter_errors(project)) == []
    assert not validator.is_valid(project | {"project": {"materal": "steel"}})


def keys(value, path=""):
    if isinstance(value, dict):
        return {
            each for key, inner in value.items() for each in (f"{path}.{key}", *keys(inner, f"{path}.{key}"))
        }
    return {each for inner in value for each in keys(inner, path)} if isinstance(value, list) else set()


def test_a_format_1_result_still_loads_and_none_of_its_keys_is_gone():
    stored = json.loads((FORMAT_1 / "result.json").read_bytes())
    assert gasbim.Result.model_validate(stored).summary.pipe_length_m == 22
    assert keys(stored) - keys(json.loads(gasbim.size(FORMAT_1 / "network.toml").to_json())) == set()


@pytest.mark.parametrize("name", ["annotated.dxf", "model.ifc"])
def test_the_sizes_in_a_format_1_drawing_are_still_read(name):
    stored = json.loads((FORMAT_1 / "drawn-sizes.json").read_bytes())
    assert sorted([s.length_m, s.size] for s in gasbim.check(FORMAT_1 / name).sections) == stored
