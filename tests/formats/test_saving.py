import errno
from pathlib import Path

import pytest

from gasbim.formats.saving import save
from gasbim.model.findings import UnusableError

NEW = {"a.dxf": b"new a", "b.pdf": b"new b", "c.json": b"new c"}
OLD = {"a.dxf": b"old a", "c.json": b"old c", "sheet-2.svg": b"old sheet"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def failing(monkeypatch, method, name, fault):
    real, faults = getattr(Path, method), [fault]

    def once(path, *arguments):
        if path.name == name and faults:
            raise faults.pop()
        return real(path, *arguments)

    monkeypatch.setattr(Path, method, once)


@pytest.fixture
def folder(tmp_path):
    save(tmp_path / "out", OLD)
    return tmp_path / "out"


def test_files_are_replaced_and_removed_together(folder):
    save(folder, NEW, ["sheet-2.svg"])
    assert contents(folder) == NEW


def test_a_full_disk_changes_nothing(folder, monkeypatch):
    failing(monkeypatch, "write_bytes", "b.pdf", OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(UnusableError, match=r"No space left.*Make room"):
        save(folder, NEW, ["sheet-2.svg"])
    assert contents(folder) == OLD


def test_a_file_held_by_a_cad_program_puts_the_others_back(folder, monkeypatch):
    failing(monkeypatch, "replace", "c.json", PermissionError(errno.EACCES, "In use", "c.json"))
    with pytest.raises(UnusableError, match=r"c\.json.*Close it"):
        save(folder, NEW, ["sheet-2.svg"])
    assert contents(folder) == OLD


@pytest.mark.parametrize("method", ["write_bytes", "replace"])
def test_ctrl_c_changes_nothing(folder, monkeypatch, method):
    failing(monkeypatch, method, "c.json", KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        save(folder, NEW)
    assert contents(folder) == OLD


def test_a_failed_first_run_leaves_no_folder(tmp_path, monkeypatch):
    failing(monkeypatch, "write_bytes", "b.pdf", OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(UnusableError):
        save(tmp_path / "deep" / "out", NEW)
    assert list(tmp_path.iterdir()) == []


def test_a_folder_that_is_a_file_is_refused(tmp_path):
    (tmp_path / "out").write_bytes(b"mine")
    with pytest.raises(UnusableError, match="another folder"):
        save(tmp_path / "out", NEW)
    assert (tmp_path / "out").read_bytes() == b"mine"
