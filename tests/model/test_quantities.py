import math

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from gasbim.model.quantities import Measure, QuantityError, find_quantities, parse_number, parse_quantity

# Factors from NIST SP 811, appendix B.
READINGS = [
    ("11,6 kW", Measure.POWER, 11.6),
    ("11.600 kW", Measure.POWER, 11.6),
    ("20.000 kcal/h", Measure.POWER, 20_000 * 4.1868 / 3600),
    ("20,000 kcal/h", Measure.POWER, 20_000 * 4.1868 / 3600),
    ("20 000 kcal/h", Measure.POWER, 20_000 * 4.1868 / 3600),
    ("1.250,5 kcal/h", Measure.POWER, 1250.5 * 4.1868 / 3600),
    ("1,250,000 Btu/h", Measure.POWER, 1.25e6 * 1055.056 / 3.6e6),
    ("1.500 W", Measure.POWER, 1.5),
    ("2,5 m³/h", Measure.VOLUME_FLOW, 2.5),
    ("1.200 l/h", Measure.VOLUME_FLOW, 1.2),
    ("0,85kg/h", Measure.MASS_FLOW, 0.85),
    ("1,5 bar", Measure.PRESSURE, 1500),
    ("2.3 kPa", Measure.PRESSURE, 23),
    ("5 psi", Measure.PRESSURE, 5 * 68.94757),
    ("11 inwc", Measure.PRESSURE, 11 * 2.490889),
    ("200 mmca", Measure.PRESSURE, 200 * 0.0980665),
    ("1.500 mm cda", Measure.PRESSURE, 1500 * 0.0980665),
    ("10 %", Measure.SHARE, 0.1),
    ("59 degF", Measure.TEMPERATURE, 15),
    ("−5 °C", Measure.TEMPERATURE, -5),
]


@pytest.mark.parametrize(("text", "measure", "value"), READINGS)
def test_a_quantity_is_read_as_people_type_it(text, measure, value):
    assert parse_quantity(text, measure).value == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("24", '"24 kW"'),
        ("24 mbar", "does not fit"),
        ("24 kcl/h", "kcal/h"),
        ("1.2.3 kW", "not a clear number"),
        ("0.500 kcal/h", "not a clear number"),
        ("1e99 kW", "not a clear number"),
        ("nan kW", "not a number"),
    ],
)
def test_an_unclear_quantity_is_refused_with_its_fix(text, hint):
    with pytest.raises(QuantityError) as fault:
        parse_quantity(text, Measure.POWER)
    assert hint in str(fault.value.message)


def test_a_tag_before_a_rating_is_not_part_of_it():
    assert [q.value for q in find_quantities("Caldera 1 120 kW", Measure.POWER)] == [120]


PIECES = [*"0123456789.,-+e %", " ", "000", "kW", "kcal/h", "m3/h", "mm", "ca", "°", "²", "½", "İ", "ſ", "\0"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=10).map("".join))
@example("1,5e3 W")
@example("1e1.5 kW")
def test_any_text_gives_a_finite_value_or_a_message(text):
    try:
        values = [quantity.value for quantity in find_quantities(text, *Measure)]
        values.append(parse_quantity(text, *Measure).value)
    except QuantityError as fault:
        assert str(fault.message).startswith("'")
    else:
        assert all(map(math.isfinite, values))


@given(st.integers(0, 10**9), st.integers(0, 99), st.sampled_from([".,", ",.", " ,", " ."]))
def test_a_grouped_number_with_decimals_reads_back(whole, cents, marks):
    text = f"{whole:,}".replace(",", marks[0]) + f"{marks[1]}{cents:02}"
    assert parse_number(text) == pytest.approx(whole + cents / 100, abs=1e-6)
