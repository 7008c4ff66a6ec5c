"""What the README and the docs show, works."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from gasbim.formats.project import parse_project

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    found = [
        (page, text) for page in PAGES for text in re.findall(rf"```{language}\n(.*?)```", read(page), re.S)
    ]
    return [pytest.param(text, id=page.stem) for page, text in found]


def read(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture
def checkout(samples, tmp_path, monkeypatch):
    shutil.copytree(samples, tmp_path / "samples", ignore=shutil.ignore_patterns("*-gas", "*.py"))
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE", "APPDATA", "XDG_DATA_HOME", "FREECAD_USER_DATA"):
        monkeypatch.setenv(name, str(tmp_path))
    return tmp_path


@pytest.mark.parametrize("block", blocks("sh"))
def test_the_commands_succeed(cli, checkout, block):
    for program, *arguments in (shlex.split(line, comments=True) for line in block.splitlines()):
        said = cli(*arguments)
        assert (program, said.status) == ("gasbim", 0), said.out + said.err


@pytest.mark.parametrize("block", blocks("toml"))
def test_the_project_and_code_files_are_accepted(cli, checkout, block):
    keys = tomllib.loads(block)
    (checkout / "shown.toml").write_text(block, encoding="utf-8")
    if "sections" in keys or "runs" in keys:
        assert cli("size", "shown.toml", "--only", "json").status == 0
    elif keys.keys() & {"title", "source", "gases", "materials"}:
        assert cli("table", "--code", "shown.toml").status == 0
    else:
        assert parse_project(block, Path("shown.toml")).sections == []


@pytest.mark.parametrize("block", blocks("python"))
def test_the_python_examples_run(checkout, block):
    done = subprocess.run([sys.executable, "-c", block], capture_output=True, text=True)
    assert (done.returncode, done.stderr, bool(done.stdout)) == (0, "", True)


def test_every_link_leads_somewhere_and_every_page_is_linked():
    links = {
        (page.parent / to).resolve() for page in PAGES for to in re.findall(r"\]\(([^):#]+)[#)]", read(page))
    }
    assert [link for link in links if not link.exists()] == []
    assert {*PAGES[1:], *(ROOT / "docs").glob("*/*")} - links == set()


def test_ci_runs_the_readmes_test_command():
    command = next(line.strip() for line in read(PAGES[0]).splitlines() if "bin/pytest" in line)
    assert command in read(ROOT / ".ci" / "run").splitlines()
