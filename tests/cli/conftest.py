import pytest

NETWORK = """\
format = 1
sections = [
  { from = "A", to = "B", length = "6 m" },
  { from = "B", to = "C", length = "4 m" },
  { from = "B", to = "D", length = "9 m" },
]

[nodes]
A = { kind = "supply", pressure = "20 mbar", max_drop = "1 mbar" }
C = { kind = "appliance", type = "cooker", power = "11,6 kW" }
D = { kind = "appliance", type = "boiler", power = "28 kW" }
"""


@pytest.fixture
def network(tmp_path):
    """Writes a small project file, with each (old, new) pair replaced and `more` added."""

    def write(*changes, name="flat.toml", more=""):
        text = NETWORK
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text + more, encoding="utf-8")
        return tmp_path / name

    return write
