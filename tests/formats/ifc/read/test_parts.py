import pytest

from gasbim.model.parts import Part
from gasbim.model.sketch import GivenPipe
from tests.formats.ifc.read.modelling import SCHEMAS, Model, boiler_run, codes

WATTS, LENGTH = "IfcPowerMeasure", "IfcPositiveLengthMeasure"


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(
    ("ifc_class", "name", "predefined", "kind", "type_"),
    [
        ("IfcBoiler", "XK-200", None, "appliance", "boiler"),
        ("IfcBoiler", "Calefón", None, "appliance", "water_heater"),
        ("IfcSpaceHeater", "A1", None, "appliance", "space_heater"),
        ("IfcFlowTerminal", "Fogão", None, "appliance", "cooker"),
        ("IfcBuildingElementProxy", "Horno", None, "appliance", "oven"),
        ("IfcBuildingElementProxy", "XK-200", None, "appliance", "other"),
        ("IfcFlowMeter", "G4", None, "meter", None),
        ("IfcValve", "Caldera", None, "valve", None),
        ("IfcValve", "Válvula", "PRESSUREREDUCING", "regulator", None),
        ("IfcValve", "Regulador", None, "regulator", None),
        ("IfcTank", "T1", None, "tank", None),
        ("IfcTank", "Termotanque", None, "appliance", "storage_heater"),
        ("IfcPipeFitting", "Tapón", None, "cap", None),
        ("IfcPipeFitting", "P1", "ENTRY", "supply", None),
    ],
)
def test_class_type_and_name_say_what_it_is(schema, ifc_class, name, predefined, kind, type_, tmp_path):
    model = Model(schema)
    model.pipe((0, 0, 0), (3, 0, 0))
    model.block(ifc_class, name, (3.2, 0, 0), predefined=predefined)
    (symbol,) = model.read(tmp_path).symbols
    assert (symbol.part.kind, symbol.part.type, symbol.names[0]) == (kind, type_, name)


def rated(folder, values, set_name="Datos"):
    model = Model()
    model.properties(boiler_run(model)[1], values, set_name)
    sketch = model.read(folder)
    return sketch.symbols[0].part, codes(sketch)


@pytest.mark.parametrize(
    ("values", "power_kw", "found"),
    [
        ({"Potencia": (WATTS, 24_000.0)}, 24, []),
        ({"Qn": (WATTS, 24_000.0)}, 24, []),
        ({"Potencia": "20.000 kcal/h"}, 23.26, []),
        ({"Potencia (kW)": 24.0}, 24, []),
        ({"Potencia (kcal/h)": "20.000"}, 23.26, []),
        ({"Gas Input Btu/h": 100_000}, 29.307, []),
        ({"Potencia": 24.0}, 24, ["rating-guessed"]),
        ({"Potencia": 24_000.0}, 24, ["rating-guessed"]),
        ({"Potencia": (WATTS, 0.0)}, None, []),
        ({"Potencia": (WATTS, 24.0)}, 24, ["rating-guessed"]),
        ({"Potencia": (WATTS, 140.0)}, None, ["rating-ignored"]),
        ({"Potencia": (WATTS, 90.0), "Consumo": (WATTS, 24_000.0)}, 24, []),
        ({"Potencia (kW)": (WATTS, 24.0)}, 24, ["rating-guessed"]),
        ({"Potencia (kW)": (WATTS, 24_000.0)}, 24, []),
        ({"Potencia (kcal/h)": (WATTS, 20_000.0)}, 23.26, ["rating-guessed"]),
        ({"Consumo calorífico": 24.0}, 24, ["rating-guessed"]),
        ({"Comentarios": "Mural, 24 kW"}, 24, ["rating-guessed"]),
        ({"Comentarios": "Gama de 35 kW", "Potencia": "24 kW"}, 24, []),
        ({"Caudal": "14 l/min", "Power supply": "230"}, None, []),
        ({"Potencia eléctrica": (WATTS, 2000.0), "Potencia mínima": (WATTS, 7000.0)}, None, []),
        ({"Potencia mín./máx.": "7 - 35 kW"}, 35, []),
        ({"Potencia calefacción": "24 kW", "Potencia ACS": "28 kW"}, 28, ["rating-guessed"]),
        ({"Heat Output": (WATTS, 25_000.0), "Heat Input": (WATTS, 24_000.0)}, 24, ["rating-guessed"]),
        ({"Caudal de agua": ("IfcVolumetricFlowRateMeasure", 0.0002), "Peso": 35.0}, None, []),
    ],
)
def test_a_rating_is_found_among_the_properties(values, power_kw, found, tmp_path):
    part, read = rated(tmp_path, values)
    assert (part.power_kw, part.flow_m3h, read) == (pytest.approx(power_kw, abs=1e-3), None, found)


def test_a_gas_flow_and_an_output_keep_their_meaning(tmp_path):
    assert rated(tmp_path, {"Gas Flow": ("IfcVolumetricFlowRateMeasure", 0.001)})[0].flow_m3h == 3.6
    assert rated(tmp_path, {"Consumo": "1,8 kg/h"})[0].flow_kgh == 1.8
    part, _ = rated(tmp_path, {"HeatOutput": (WATTS, 20_000.0), "Rendimiento": 91.0}, "Pset_BoilerTypeCommon")
    assert (part.power_kw, part.basis, part.efficiency) == (20, "output", 0.91)


def test_a_rating_is_in_the_models_unit_unless_it_has_its_own(tmp_path):
    model = Model()
    model.units.Units += (model.file.createIfcSIUnit(None, "POWERUNIT", "KILO", "WATT"),)
    (held,) = model.properties(boiler_run(model)[1], {"Potencia": (WATTS, 2400.0)})
    assert model.read(tmp_path).symbols[0].part.power_kw == 2400
    held.Unit = model.file.createIfcSIUnit(None, "POWERUNIT", None, "WATT")
    assert model.read(tmp_path).symbols[0].part.power_kw == 2.4


def test_an_elements_rating_replaces_its_types(tmp_path):
    model = Model()
    _, boiler = boiler_run(model)
    model.properties(model.typed(boiler, "IfcBoilerType"), {"Potencia": "30 kW"})
    assert model.read(tmp_path).symbols[0].part.power_kw == 30
    model.properties(boiler, {"Potencia": "24 kW"})
    assert model.read(tmp_path).symbols[0].part.power_kw == 24


def test_a_result_of_an_earlier_run_is_not_a_rating(tmp_path):
    assert not rated(tmp_path, {"Power": (WATTS, 24_000.0)}, "GasBIM_Appliance")[0].is_rated


def test_our_input_set_has_the_last_word(tmp_path):
    part, found = rated(tmp_path, {"power": (WATTS, 31_000.0), "sealed": True}, "GasBIM_Input")
    assert (part.type, part.power_kw, part.sealed, found) == ("boiler", 31, True, [])
    part, _ = rated(tmp_path, {"kind": "dwelling", "heating": True}, "GasBIM_Input")
    assert part == Part("dwelling", heating=True)


@pytest.mark.parametrize(
    ("values", "said"),
    [({"powr": "24 kW"}, "'power'"), ({"outlet": "20 mbar"}, "no such key"), ({"Format": 2}, "Upgrade")],
)
def test_a_fault_in_our_input_set_names_the_element_and_the_key(values, said, tmp_path):
    model = Model()
    _, boiler = boiler_run(model)
    model.properties(boiler, values, "GasBIM_Input")
    (fault,) = model.read(tmp_path).findings
    assert (fault.severity, fault.refs) == ("error", (boiler.GlobalId,))
    assert said in str(fault.message)
    assert f"GasBIM_Input {next(iter(values))}" in str(fault.message)


def test_a_regulators_setting_is_read(tmp_path):
    model = Model()
    model.pipe((0, 0, 0), (3, 0, 0))
    valve = model.block("IfcValve", "R1", (3.05, 0, 0), 0.1, predefined="PRESSUREREDUCING")
    model.properties(
        valve, {"DownstreamPressure": ("IfcPressureMeasure", 2200.0)}, "Pset_ValveTypePressureReducing"
    )
    assert model.read(tmp_path).symbols[0].part.outlet_mbar == 22


def run_with(folder, *sets, material=None):
    model = Model()
    pipe = model.pipe((0, 0, 0), (3, 0, 0))
    for name, values in sets:
        model.properties(pipe, values, name)
    if material:
        made = model.file.createIfcMaterial(material)
        model.rooted("IfcRelAssociatesMaterial", RelatedObjects=[pipe], RelatingMaterial=made)
    sketch = model.read(folder)
    return sketch.runs[0], codes(sketch)


def test_a_pipes_size_and_material_are_read(tmp_path):
    standard = (
        "Pset_PipeSegmentTypeCommon",
        {"InnerDiameter": (LENGTH, 20.0), "OuterDiameter": (LENGTH, 22.0)},
    )
    pipe = run_with(tmp_path, ("Cotas", {"Diámetro": (LENGTH, 15.0)}), standard, material="Cobre")[0].pipe
    assert (pipe.family, pipe.bore_mm, pipe.outside_mm, pipe.diameter_mm) == ("copper", 20, 22, None)
    assert run_with(tmp_path, ("Cotas", {"Size": '3/4"'}))[0].pipe.inches == 0.75


def test_a_solid_narrower_than_its_properties_is_believed_and_reported(tmp_path):
    run, found = run_with(tmp_path, ("Cotas", {"Outside Diameter": (LENGTH, 35.0)}))
    assert (run.pipe.diameter_mm, run.pipe.outside_mm, found) == (22, None, ["size-conflict"])


@pytest.mark.parametrize(("outside_mm", "size"), [(22.0, "20/22"), (28.0, None)])
def test_our_earlier_size_holds_until_the_pipe_is_resized(outside_mm, size, tmp_path):
    ours = {"Catalogue": "copper", "Size": "20/22", "OuterDiameter": (LENGTH, outside_mm)}
    assert run_with(tmp_path, ("GasBIM_Pipe", ours))[0].pipe.size == size


def test_a_pipes_input_set_is_given_to_its_run(tmp_path):
    run, _ = run_with(tmp_path, ("GasBIM_Input", {"length": "4,5 m", "buried": True, "fittings.elbow_90": 2}))
    assert run.given == GivenPipe(length_m=4.5, buried=True, fittings=(("elbow_90", 2),))
