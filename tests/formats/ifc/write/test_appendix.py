import ifcopenshell
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from gasbim.formats.ifc.write.appendix import Appendix


def read_back(measure, value):
    model = ifcopenshell.file(schema="IFC4")
    appendix = Appendix(model)
    appendix.new("IfcPropertySingleValue", ("Name", None, appendix.new(measure, (value,))))
    text = appendix.added_to(model.to_string())
    assert text.isascii()
    model = ifcopenshell.file.from_string(text)
    [only] = model
    assert only.NominalValue.is_a() == measure
    return only.NominalValue.wrappedValue


@given(st.text(st.characters(codec="utf-8", min_codepoint=1)))
@example("'));\nENDSEC; #9=IFCWALL('\\X2\\00D1\\X0\\ /* Ø🔥")
def test_ifcopenshell_reads_any_text_as_it_was_given(text):
    assert read_back("IfcText", text) == text


@given(st.floats(-1e300, 1e300, allow_subnormal=False))
@example(1e-5)
@example(2e22)
def test_ifcopenshell_reads_any_number_as_it_was_given(number):
    assert read_back("IfcReal", number) == number


@pytest.mark.parametrize(
    ("ifc_class", "attributes"),
    [
        ("IfcSIUnit", (None, "MASSUNIT", "KILO", "GRAM")),
        ("IfcDimensionalExponents", (1, 0, -1, 0, 0, 0, 0)),
        ("IfcCartesianPoint", ([1.5, -2.25],)),
        ("IfcMaterialLayer", (None, 0.5, True, "l'àtic")),
    ],
)
def test_a_line_is_what_ifcopenshell_would_write(ifc_class, attributes):
    ours, theirs = ifcopenshell.file(schema="IFC4"), ifcopenshell.file(schema="IFC4")
    appendix = Appendix(ours)
    appendix.new(ifc_class, attributes)
    theirs.create_entity(ifc_class, *attributes)
    assert appendix.added_to(ours.to_string()).split("DATA;")[1] == theirs.to_string().split("DATA;")[1]
