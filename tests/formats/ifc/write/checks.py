"""Looking at a written model with tools other than the writer."""

import json
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest

WEB_IFC = Path(__file__).parent.parent / "web_ifc"


def opened(data):
    return ifcopenshell.file.from_string(data.decode())


def faults(model):
    """What ifcopenshell.validate finds, with the schema's rules, counted by entity and rule."""
    logger = ifcopenshell.validate.json_logger()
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
