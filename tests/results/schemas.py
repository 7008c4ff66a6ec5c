"""The JSON Schemas of the manual. Run this file to write them again."""

import json
from pathlib import Path

from gasbim.formats.project.schema import ProjectFile
from gasbim.results import schema

FOLDER = Path(__file__).parents[2] / "docs" / "schemas"
OUTPUTS = (schema.Result, schema.Failure, schema.Inspection, schema.Comparison, schema.Table)


def _untitled(value):
    if isinstance(value, dict):
        return {key: _untitled(inner) for key, inner in value.items() if key != "title"}
    return value


def schemas():
    found = {model.__name__.lower(): model.model_json_schema(mode="serialization") for model in OUTPUTS}
    found["project"] = ProjectFile.model_json_schema()
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {f"{name}.json": dialect | _untitled(body) for name, body in found.items()}


if __name__ == "__main__":
    for name, body in schemas().items():
        (FOLDER / name).write_text(json.dumps(body, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
