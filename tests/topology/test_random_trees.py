from random import Random

import ezdxf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gasbim.formats.dxf.read import read_dxf
from gasbim.model.language import Language, Locale
from gasbim.model.settings import METRES_PER_UNIT, DrawingSettings, Settings
from gasbim.topology import survey
from tests.topology.drawing import VOCABULARY, block, codes, line, reaches, read, text
from tests.topology.trees import placed, sloppy_tree

INSUNITS = {"in": 1, "mm": 4, "cm": 5, "m": 6}


def items_of(tree):
    blocks = [block(name, at, **{"POTENCIA": power} if power else {}) for name, at, power in tree.blocks]
    return [*(line(*points) for points in tree.lines), *blocks, *(text(*label, 0.1) for label in tree.texts)]


def assert_same(found, tree):
    assert {kw: metres for kw, metres, _ in reaches(found)} == pytest.approx(tree.reaches, abs=0.08)
    assert (found.pieces, found.loops, codes(found, "error")) == (1, 0, [])
    # Where four sloppy ends meet, the cross may be read as two tees a hair apart.
    assert sum(section.length_m > 0.05 for section in found.network.sections) == tree.sections


@pytest.mark.parametrize("seed", range(80))
def test_a_sloppy_drawing_gives_back_its_tree(seed):
    random = Random(seed)
    tree = placed(random, sloppy_tree(random, random.randint(3, 30), random.choice([0, 0.005, 0.02])))
    assert_same(read(*items_of(tree)), tree)


@pytest.mark.parametrize("seed", range(15))
def test_the_order_of_the_entities_changes_nothing(seed):
    random = Random(seed)
    items = items_of(sloppy_tree(random, 25, 0.02))
    first, second = (read(*random.sample(items, len(items))) for _ in range(2))
    assert first.network is not None
    assert first == second


def write_dxf(tree, unit, path):
    scale = 1 / METRES_PER_UNIT[unit]
    document = ezdxf.new(units=INSUNITS[unit])
    space = document.modelspace()
    for points in tree.lines:
        space.add_lwpolyline([(x * scale, y * scale) for x, y in points], dxfattribs={"layer": "GAS"})
    for name, (x, y), power in tree.blocks:
        if name not in document.blocks:
            document.blocks.new(name).add_circle((0, 0), 0.1 * scale)
        insert = space.add_blockref(name, (x * scale, y * scale))
        if power:
            insert.add_attrib("POTENCIA", power, (x * scale, y * scale), {"height": 0.1 * scale})
    for words, (x, y) in tree.texts:
        space.add_text(words, height=0.1 * scale).set_placement((x * scale, y * scale))
    document.saveas(path)


@pytest.mark.parametrize("seed", range(12))
def test_so_does_its_dxf_in_any_unit(seed, tmp_path):
    random = Random(seed)
    tree = placed(random, sloppy_tree(random, 20, 0.02))
    unit = list(INSUNITS)[seed % 4]
    write_dxf(tree, unit, tmp_path / "tree.dxf")
    # A metric plan in inches is odd enough for the reader to ask.
    asked = DrawingSettings(unit=unit if unit == "in" else None)
    sketch = read_dxf(tmp_path / "tree.dxf", asked, VOCABULARY).sketch
    assert_same(survey(sketch, Settings(), VOCABULARY), tree)


WORDS = (
    "Caldera 24 kW", "Cocina", "Contador", "Acometida", "Regulador", "Llave", "Tapón", "Bombona", "9 kW",
    "Montante M1", "sube 1,2", "baja 2 m", "L=3", "Cu 20/22", "Acero", "LEYENDA", "PLANTA 1 NPT +3,00",
    "PLANTA BAJA", "2 hornos 3 kW", "{x}", "Tanque", "M1",
)  # fmt: skip


def scribble(random):
    def point():
        return tuple(
            random.randint(0, n) * random.choice([1, 1, 1, 1.01, 0.3]) for n in (3, 3, random.random() < 0.2)
        )

    lines = [line(*(point() for _ in range(random.randint(2, 4)))) for _ in range(random.randint(0, 9))]
    blocks = [
        block(random.choice(WORDS), point(), random.choice([0, 0.2, 0.7]))
        for _ in range(random.randint(0, 6))
    ]
    return lines + blocks + [text(random.choice(WORDS), point()) for _ in range(random.randint(0, 9))]


@pytest.mark.parametrize("seed", range(150))
def test_any_scribble_gives_a_sound_network_or_an_error(seed):
    found = read(*scribble(Random(seed)), joined=seed % 10 == 0, checking=seed % 2 == 0)
    assert all(Locale(language).text(f.message) for f in found.findings for language in Language)
    assert (found.network is None) == bool(codes(found, "error"))
    if network := found.network:
        fed = set(network.sources)
        for section in network.sections:
            assert section.start in fed
            assert section.length_m >= abs(section.rise_m) - 1e-6
            fed.add(section.end)
        assert fed == set(network.nodes) >= {part.name for part in found.parts if part.part.is_rated}
        assert len({frozenset((s.start, s.end)) for s in network.sections}) == len(network.sections)


PIECES = st.sampled_from(
    [*WORDS, *"0123456789.,/x+-=Ø\"'%\n", "kW", "kcal/h", " ", "m", "²", "e9", "٣", "NPT"]
)


@given(st.lists(PIECES, max_size=8).map("".join) | st.text(max_size=20))
def test_no_label_loses_the_rated_symbol_beside_it(words):
    found = read(
        line((0, 0), (6, 0)),
        block("ACOMETIDA", (0, 0)),
        block("CALDERA", (6, 0), POT="24 kW"),
        text(words, (6.1, 0.1)),
        text(words, (3, 0.1)),
    )
    assert max(part.part.power_kw or 0 for part in found.parts) >= 24
