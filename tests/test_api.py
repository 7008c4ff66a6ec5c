import pickle

import pytest

import gasbim


def test_nothing_is_written_unless_a_folder_is_given(house, tmp_path):
    result = gasbim.size(str(house), material="steel")
    assert isinstance(result, gasbim.Result)
    assert (result.ok, result.sections[0].from_, len(result.appliances)) == (True, "A", 4)
    assert len(list(house.parent.iterdir())) == 2
    gasbim.size(house, output=tmp_path / "out", only="json")
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["result.json"]


def test_check_verifies_the_sizes_that_size_wrote(house, tmp_path):
    sized = gasbim.size(house, output=tmp_path / "out", only=["drawing"])
    checked = gasbim.check(tmp_path / "out" / "house.dxf", project=house.with_suffix(".toml"))
    assert (checked.ok, checked.command) == (True, "check")
    assert checked.appliances == sized.appliances


def test_inspect_finds_the_houses_pipes(house):
    found = gasbim.inspect(house)
    assert (found.unit, found.pieces, found.loops, found.pipe_length_m) == ("m", 1, 0, pytest.approx(37))


def test_unusable_input_raises_with_its_findings(tmp_path):
    with pytest.raises(gasbim.InputError, match="no existe") as fault:
        gasbim.size(tmp_path / "absent.dxf", lang="es")
    assert [finding.code for finding in pickle.loads(pickle.dumps(fault.value)).findings] == ["unreadable"]


def test_a_mistyped_option_is_not_ignored(house):
    with pytest.raises(TypeError, match="materal"):
        gasbim.size(house, materal="steel")
