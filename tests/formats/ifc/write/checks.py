"""Looking at a written model with tools other than the writer."""

import ast
import json
import shutil
import subprocess
from collections import Counter
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple
from unittest.mock import patch

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest
from ifcopenshell.express import rule_executor

WEB_IFC = Path(__file__).parent.parent / "web_ifc"
_RULES = {}


class Written(NamedTuple):
    design: object
    data: bytes
    model: ifcopenshell.file
    findings: dict

    def sized(self, element):
        return next(each for each in self.design.sections if element.GlobalId in each.section.refs)


def sizes(design):
    """Each section's pipe, by where the section ends."""
    return {
        tuple(round(value, 2) + 0.0 for value in each.section.path_m[-1]): each.pipe.label
        for each in design.sections
        if each.section.length_m > 0
    }


def census(model):
    return Counter(entity.is_a() for entity in model)


def described(entity):
    """All that it is made of, without the file's line numbers."""
    return entity.get_info(recursive=True, include_identifier=False)


def opened(data):
    return ifcopenshell.file.from_string(data.decode())


def _rules_compiled_once(schema):
    """ifcopenshell compiles the schema's rules at every call, which takes seconds."""
    return patch.multiple(
        rule_executor,
        create=True,
        ast=SimpleNamespace(parse=lambda source: ast.parse("" if schema in _RULES else source)),
        compile=lambda *arguments: _RULES.setdefault(schema, compile(*arguments)),
    )


def faults(model):
    """What ifcopenshell.validate finds, with the schema's rules, counted by entity and rule."""
    logger = ifcopenshell.validate.json_logger()
    with _rules_compiled_once(model.schema_identifier):
        ifcopenshell.validate.validate(model, logger, express_rules=True)
    return Counter(
        (getattr(each.get("instance"), "id", int)(), str(each.get("attribute") or each["message"])[:200])
        for each in logger.statements
    )


def vertices_m(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    return np.array(shape.geometry.verts).reshape(-1, 3)


def drawn_by_web_ifc(data, folder):
    """The GlobalIds of the elements that get triangles."""
    node = shutil.which("node")
    if not node or not (WEB_IFC / "node_modules").is_dir():
        pytest.skip("web-ifc is not installed: run `npm install` in tests/formats/ifc/web_ifc")
    path = folder / "for-web-ifc.ifc"
    path.write_bytes(data)
    done = subprocess.run([node, WEB_IFC / "meshes.js", path], capture_output=True, text=True, check=True)
    return set(json.loads(done.stdout.splitlines()[-1]))
