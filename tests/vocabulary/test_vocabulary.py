import pytest
from hypothesis import given
from hypothesis import strategies as st

from gasbim.model.findings import UnusableError
from gasbim.vocabulary import load_vocabulary, remarks

WORDS = load_vocabulary()


@pytest.mark.parametrize("name", ["GAS", "I-GAS", "Inst_Gás", "GLP", "GN", "P-NGAS", "RedGasNatural"])
def test_a_gas_layer(name):
    assert WORDS.names_gas(name)


@pytest.mark.parametrize("name", ["VIGAS", "CARGAS", "GASOIL", "GAS-OIL", "GASBIM-PIPES", "Flue gas"])
def test_not_a_gas_layer(name):
    assert not WORDS.names_gas(name)


@pytest.mark.parametrize(
    ("name", "meaning"),
    [
        ("LLAVE_PASO_GAS", "valve"),
        ("Llave de caldera", "valve"),
        ("Boiler valve", "valve"),
        ("VALVULA_REG_PRESION_GAS", "regulator"),
        ("Medidor", "meter"),
        ("GasMeter", "meter"),
        ("Botijões P-45", "cylinders"),
        ("Termotanque", "storage_heater"),
        ("Terma 10 l/min", "water_heater"),
        ("Terma 80 litros", "storage_heater"),
        ("Calentador de agua", "water_heater"),
        ("Estufa 4 quemadores", "cooker"),
        ("Caldera mixta con acumulador y encendido eléctrico 24 kW", "boiler"),
        ("Cocina 8 kW con horno eléctrico", "cooker"),
        ("Contador de agua", None),
        ("Horno eléctrico", None),
        ("Termo eléctrico 80 l 1500 W", None),
        ("Sala de calderas", None),
        ("Ventilación cocina", None),
    ],
)
def test_what_a_name_stands_for(name, meaning):
    part = WORDS.part_named(name)
    assert (part and (part.type or part.kind)) == meaning


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("Ø20x22", {"bore_mm": 20, "outside_mm": 22}),
        ("Cu 20/22", {"family": "copper", "size": "20/22"}),
        ("Ø20x2", {"bore_mm": 16, "outside_mm": 20}),
        ('Ø3/4"', {"inches": 0.75}),
        ("Acero 1¼”", {"family": "steel", "inches": 1.25}),
        ("DN 25", {"nominal_mm": 25}),
        ("PEALPE 1418", {"family": "pealpe", "size": "1418"}),
        ("%%c22", {"diameter_mm": 22}),
        ("PE 100 SDR 11 Ø32 L=12 m", {"family": "pe", "diameter_mm": 32}),
    ],
)
def test_a_drawn_size(label, expected):
    pipe = WORDS.pipe_named(label)
    assert {key: getattr(pipe, key) for key in expected} == expected


@pytest.mark.parametrize("label", ["E 1/50", "90x210", "L=3,50", "PVC Ø110", "12"])
def test_not_a_size(label):
    assert WORDS.pipe_named(label) is None


@pytest.mark.parametrize(
    ("label", "power_kw"),
    [
        ("Caldera 24'5 kW", 24.5),
        ("Caldera 24 kW/h", 24),
        ("Caldera Pot.(kW)=24", 24),
        ("P=45 kW", 45),
        ("Cocina 8.600 Kcal/hs", 10),
        ("Calefactor 4300 cal", 5),
        ("Calefón 20 mil kcal/h", 23.26),
        ("Fogão 100 kcal/min", 6.98),
        ("Boiler 100k BTU", 29.31),
        ("Boiler 1.2 MMBtu/h", 351.69),
        ("Tubo radiante 22 kW", 22),
    ],
)
def test_a_rating_as_the_trade_writes_it(label, power_kw):
    assert WORDS.read(label).part.power_kw == pytest.approx(power_kw, abs=0.01)


@pytest.mark.parametrize(
    ("label", "length_m"),
    [("L=3'50", 3.5), ("L=12'-6\"", 3.81), ("L=18 in", 0.4572), ("L=1,20+2,30", 3.5), ("Long. 3,50", 3.5)],
)
def test_a_written_length(label, length_m):
    assert remarks.written_length(label).metres == pytest.approx(length_m)


@pytest.mark.parametrize(
    ("title", "level_m"),
    [
        ("P1 +2,80", 2.8),
        ("PLANTA 1 NIVEL 2,80", 2.8),
        ("PLANTA 1 NPT +3", 3),
        ("LEVEL 2 EL. +10'-0\"", 3.048),
    ],
)
def test_a_title_and_its_level(title, level_m):
    assert (remarks.is_plan_title(title, WORDS), remarks.written_level_m(title)) == (True, level_m)


def test_a_project_adds_its_own_words():
    assert (
        load_vocabulary({"boiler": ("generador térmico",)}).part_named("GENERADOR_TERMICO_2").type == "boiler"
    )
    with pytest.raises(UnusableError, match="Did you mean 'boiler'"):
        load_vocabulary({"boyler": ("x",)})


@pytest.mark.parametrize(
    ("title", "numbers", "level_m"),
    [
        ("PLANTA BAJA NPT ±0,00", [0], 0),
        ("PISO 12 - N.P.T. +31.20", [12], 31.2),
        ("2º SUBSOLO -5,60", [-2], -5.6),
        ("Plantas 2ª a 4ª", [2, 3, 4], None),
        ("LEVEL 3 FFL +9000", [3], 9),
    ],
)
def test_a_plan_s_title(title, numbers, level_m):
    assert remarks.is_plan_title(title, WORDS)
    assert (remarks.storey_numbers(title, WORDS), remarks.written_level_m(title)) == (numbers, level_m)


@pytest.mark.parametrize(
    "note", ["Sube a planta 1", "Viene de planta baja", "piso cerámico 30x30", "NPT +0,15"]
)
def test_not_a_plan_s_title(note):
    assert not remarks.is_plan_title(note, WORDS)


PIECES = [
    "Caldera",
    "Cu",
    "sube",
    "L=",
    "NPT",
    "planta",
    "kW",
    "kcal/h",
    "m",
    "mm",
    "DN",
    "e9",
    "999999",
    "²",
    "٣",
]


@given(st.lists(st.sampled_from([*PIECES, *"0123 .,/x+-Ø\"'½\n"]), max_size=12).map("".join) | st.text())
def test_any_label_gives_only_positive_figures(label):
    pipe, part = WORDS.pipe_named(label), WORDS.read(label).part
    lengths = remarks.written_length(label), remarks.written_height(label)
    figures = [part.power_kw, part.flow_m3h, *(length and length.metres for length in lengths)]
    figures += [pipe.bore_mm, pipe.outside_mm, pipe.inches, pipe.nominal_mm, pipe.diameter_mm] if pipe else []
    assert all(0 < figure < 1e16 for figure in figures if figure is not None)
    if remarks.is_plan_title(label, WORDS):
        assert len(remarks.storey_numbers(label, WORDS)) <= 100


@pytest.mark.parametrize(("name", "power_kw"), [("CALDERA_30_kW", 30), ("CALDERA_24_5KW", None)])
def test_a_rating_in_a_block_s_name(name, power_kw):
    assert WORDS.part_named(name).power_kw == power_kw
