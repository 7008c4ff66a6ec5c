import pytest


def test_a_capacity_is_renouards(cli):
    options = ("--pressure", "20 mbar", "--drop", "5 %", "--size", "20/22", "--length", "12 m")
    (row,) = cli("table", *options, "--json").json["rows"]
    assert row["flow_m3h"] == pytest.approx((1 * 20**4.82 / (23_200 * 0.62 * 12)) ** (1 / 1.82), rel=1e-5)
    assert f"{row['flow_m3h']:.2f}" in cli("table", *options).out


def test_peru_allows_a_cooker_150_m_of_1418_and_not_160(cli):
    """Gases del Pacífico, SD-G-12, configuration I, which rounds down to ten metres."""
    options = ("--code", "pe", "--material", "pealpe", "--size", "1418", "--meter-loss", "0,3 mbar")
    (row,) = cli("table", *options, "--load", "cooker", "--json").json["rows"]
    assert 150 <= row["length_m"] < 160


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--size", "21/22"], "20/22"),
        (["--size", "21/22", "--load", "9 kW"], "20/22"),
        (["--load", "9"], "--load"),
        (["--drop", "5 mbar"], "3 mbar is the most"),
        (["--length", "0 m"], "--length"),
    ],
)
def test_a_bad_question_exits_2(cli, options, words):
    said = cli("table", *options)
    assert (said.status, words in said.err) == (2, True)
