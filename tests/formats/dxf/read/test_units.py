import ezdxf
import pytest
from ezdxf.math import Matrix44

from gasbim.model.findings import Severity
from gasbim.model.settings import METRES_PER_UNIT
from tests.formats.dxf.read.drawings import GAS, UNIT_CODES, blank, codes, found, installation, length_m


def add_doors(model, scale, layer="0"):
    for x in (1, 3, 5):
        model.add_arc((x * scale, 5 * scale), 0.8 * scale, 0, 90, dxfattribs={"layer": layer})
        model.add_line((x * scale, 5 * scale), (x * scale, 5.8 * scale), {"layer": layer})


@pytest.mark.parametrize("header", [None, "mm", "cm", "m", "in"])
@pytest.mark.parametrize("unit", ["mm", "cm", "m", "in", "ft"])
def test_a_plan_with_doors_gives_its_unit_whatever_the_header_says(read, unit, header):
    scale = 1 / METRES_PER_UNIT[unit]
    document, model = blank(header_unit=header)
    installation(model, scale)
    add_doors(model, scale)
    model.add_text("Caldera 24 kW", height=0.15 * scale).set_placement((4.3 * scale, 3 * scale))
    sketch = read(document, None)
    assert (sketch.unit, length_m(sketch)) == (unit, pytest.approx(7))
    finding = found(sketch, "unit-guessed")
    assert finding.severity is (Severity.INFO if header == unit else Severity.WARNING)


@pytest.mark.parametrize("header", [None, "mm", "m"])
@pytest.mark.parametrize("unit", ["mm", "cm", "m"])
def test_the_sample_house_in_any_unit(read, samples, unit, header):
    document = ezdxf.readfile(samples / "house.dxf")
    document.units = UNIT_CODES[header]
    for entity in document.modelspace():
        entity.transform(Matrix44.scale(1 / METRES_PER_UNIT[unit]))
    sketch = read(document, None)
    assert sketch.unit == unit and codes(sketch) == {"unit-guessed"}


def test_the_warning_names_its_evidence_and_the_header(read):
    document, model = blank(header_unit="mm")
    installation(model, 100)
    add_doors(model, 100)
    message = str(found(read(document, None), "unit-guessed").message)
    assert all(
        words in message for words in ("centimetres", "door swings", "header says millimetres", "--unit")
    )


def test_dimensions_typed_in_metres_give_the_unit(read):
    document, model = blank(header_unit=None)
    model.add_line((0, 0), (4000, 0), GAS)
    for x in (0, 400, 800):
        model.add_linear_dim((0, 50), (x, 0), (x + 400, 0), text="4,00", override={"dimtxt": 15}).render()
    assert read(document, None).unit == "cm"


def test_split_evidence_asks_for_the_unit(read):
    document, model = blank(header_unit=None)
    model.add_line((0, 0), (4000, 0), GAS)
    finding = found(read(document, None), "unit-unknown")
    assert finding.severity is Severity.ERROR
    assert "--unit mm" in str(finding.message) and "--unit cm" in str(finding.message)
    assert not read(document, "cm").findings


def test_a_unit_that_was_asked_for_stands_but_may_be_doubted(read):
    document, model = blank()
    installation(model)
    add_doors(model, 1)
    sketch = read(document, "mm")
    assert length_m(sketch) == pytest.approx(0.007) and codes(sketch) == {"unit-doubtful"}


def estate(header, scale=1, origin=(0, 0)):
    """600 m by 350 m, lettered for 1:1000."""
    document, model = blank(header_unit=header)
    corners = [(0, 0), (600 * scale, 0), (600 * scale, 350 * scale)]
    model.add_lwpolyline(corners, dxfattribs=GAS).translate(*origin, 0)
    for corner in corners:
        model.add_text("Vivienda 30 kW", height=2.5 * scale).set_placement(corner).translate(*origin, 0)
    return document


@pytest.mark.parametrize(
    ("unit", "header"),
    [("m", None), ("m", "mm"), ("m", "in"), ("m", "m"), ("cm", "cm"), ("cm", None), ("cm", "mm")],
)
def test_a_housing_estate_is_never_taken_for_a_flat(read, unit, header):
    sketch = read(estate(header, 1 / METRES_PER_UNIT[unit]), None)
    assert f"--unit {unit}" in str(found(sketch, "unit-unknown").message)


@pytest.mark.parametrize("header", [None, "mm", "m"])
def test_utm_coordinates_are_metres(read, header):
    sketch = read(estate(header, origin=(440_000, 4_470_000)), None)
    assert length_m(sketch) == 950 and codes(sketch) == {"unit-guessed"}


def test_a_template_unit_that_nothing_confirms_is_a_warning(read):
    document, model = blank(header_unit="in")
    installation(model, 100)
    sketch = read(document, None)
    assert sketch.unit == "in" and found(sketch, "unit-guessed").severity is Severity.WARNING


@pytest.mark.parametrize(
    ("label", "unit"), [("Boiler 24 kW", "cm"), ("Calefón", "cm"), ("Boiler 80 MBH", "in")]
)
def test_metric_labels_overrule_a_header_in_inches(read, label, unit):
    document, model = blank(header_unit="in")
    installation(model, 100)
    model.add_text(label, height=12).set_placement((430, 300))
    assert read(document, None).unit == unit


def test_the_bends_of_a_pipe_are_no_doors(read):
    document, model = blank(header_unit=None)
    installation(model, 100)
    for x in (100, 200, 300):
        model.add_arc((x, 28), 28, 270, 0, dxfattribs=GAS)
    assert read(document, None).unit == "cm"


@pytest.mark.parametrize("header", [None, "mm"])
def test_a_flat_in_millimetres_that_could_be_a_site_in_centimetres_is_read_with_a_warning(read, header):
    document, model = blank(header_unit=header)
    model.add_lwpolyline([(0, 0), (6000, 0), (6000, 3000)], dxfattribs=GAS)
    model.add_text("Caldera 240 kW", height=125).set_placement((6100, 3000))
    sketch = read(document, None)
    doubt = found(sketch, "unit-guessed")
    assert (sketch.unit, doubt.severity, "--unit cm" in str(doubt.message)) == ("mm", "warning", True)
