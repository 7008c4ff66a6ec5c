import json
import subprocess
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

import gasbim
from gasbim.installer.bundle import bundle
from gasbim.installer.folders import Host, user_folders


@pytest.mark.parametrize(
    ("platform", "freecad", "blender"),
    [
        ("linux", ".local/share/FreeCAD", ".config/blender"),
        ("darwin", "Library/Application Support/FreeCAD", "Library/Application Support/Blender"),
        ("win32", "AppData/Roaming/FreeCAD", "AppData/Roaming/Blender Foundation/Blender"),
    ],
)
def test_each_version_of_a_host_gets_the_plugin(tmp_path, platform, freecad, blender):
    for folder in (f"{freecad}/v1-1", f"{freecad}/Macro", f"{blender}/3.6", f"{blender}/4.2"):
        (tmp_path / folder).mkdir(parents=True)

    def found(host):
        return [path.relative_to(tmp_path).as_posix() for path in user_folders(host, platform, {}, tmp_path)]

    assert found(Host.FREECAD) == [f"{freecad}/Mod", f"{freecad}/v1-1/Mod"]
    assert found(Host.BLENDER) == [f"{blender}/3.6/scripts/addons", f"{blender}/4.2/scripts/addons"]


@pytest.mark.parametrize("host", Host)
def test_the_plugin_is_told_a_command_that_runs_and_can_be_removed(cli, tmp_path, host):
    mod = tmp_path / "carpeta de José"
    assert cli("plugin", "install", host, "--dir", mod).status == 0
    assert cli("plugin", "install", host, "--dir", mod).status == 0
    link = json.loads(next(mod.rglob("link.json")).read_bytes())
    said = subprocess.run([*link["command"], "--version"], capture_output=True, text=True, cwd=tmp_path)
    assert said.stdout.split() == ["gasbim", gasbim.__version__]
    assert {"es", "ar", "nfpa"} <= set(link["choices"]["code"])
    assert cli("plugin", "uninstall", host, "--dir", mod).status == 0
    assert list(mod.iterdir()) == []


def test_a_folder_of_the_same_name_that_is_not_ours_is_kept(cli, tmp_path):
    (tmp_path / "gasbim_plugin").mkdir()
    (tmp_path / "gasbim_plugin" / "mine.py").write_text("")
    assert cli("plugin", "install", "blender", "--dir", tmp_path).status == 2
    assert cli("plugin", "uninstall", "blender", "--dir", tmp_path).status == 0
    assert [path.name for path in tmp_path.rglob("*.py")] == ["mine.py"]


def test_the_blender_zip_is_an_extension(cli, tmp_path):
    assert cli("plugin", "package", "blender", "-o", tmp_path / "gasbim.zip").status == 0
    with zipfile.ZipFile(tmp_path / "gasbim.zip") as archive:
        manifest = tomllib.loads(archive.read("gasbim_plugin/blender_manifest.toml").decode())
        assert {Path(name).parts[0] for name in archive.namelist()} == {manifest["id"]}
    assert (manifest["type"], manifest["version"]) == ("add-on", gasbim.__version__)
    assert len(manifest["tagline"]) <= 64


def test_the_plugins_carry_the_packages_version():
    package = ElementTree.fromstring(bundle(Host.FREECAD)["package.xml"])
    assert package.findtext("{*}version") == gasbim.__version__
    as_tuple = gasbim.__version__.replace(".", ", ")
    assert f'"version": ({as_tuple})' in bundle(Host.BLENDER)["__init__.py"].decode()
