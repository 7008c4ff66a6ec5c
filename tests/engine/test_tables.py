"""Capacity tables and longest runs, against the printed ones."""

import csv
from decimal import Decimal

import pytest

from gasbim.codes import load_code
from gasbim.engine.formulas import velocity_ms
from gasbim.engine.tables import capacity_table, longest_run
from gasbim.model.findings import UnusableError
from gasbim.model.parts import Drop
from gasbim.model.quantities import KW_PER_BTUH, M_PER_FT, MBAR_PER_INWC, MBAR_PER_PSI
from gasbim.model.settings import GasSettings
from tests.engine import networks as n


def printed_cells(shared, name):
    with (shared / "reference" / "capacity" / f"{name}.csv").open(encoding="utf-8") as file:
        return [row for row in list(csv.reader(file))[1:] if row[4] != "misprint"]


def assert_agrees(cells, table, length_m, figure, share=0.005):
    """To the last printed digit, and half a percent."""
    places = {pipe.size: place for place, pipe in enumerate(table.pipes)}
    rows = dict(zip(table.lengths_m, table.rows, strict=True))
    for first, size, _, printed, _ in cells:
        cell, digit = rows[length_m(first)][places[size]], 10.0 ** Decimal(printed).as_tuple().exponent
        assert abs(figure(cell) - float(printed)) <= digit + share * float(printed), (first, size)


@pytest.mark.parametrize(
    ("name", "gas", "mbar", "unit"),
    [
        ("es-natural-gas", GasSettings("natural", design_density=0.55), 20, "flow_m3h"),
        ("es-town-gas", GasSettings("town"), 10, "flow_m3h"),
        ("es-butane", GasSettings("butane"), 30, "flow_kgh"),
        ("es-propane-37mbar", GasSettings("propane"), 37, "flow_kgh"),
        ("es-propane-850-640mbar", GasSettings("propane"), 850, "flow_kgh"),
    ],
)
def test_sedigas_tables(shared, tmp_path, name, gas, mbar, unit):
    """They take the copper bores a little narrow, so they are worked on a catalogue of their own."""
    cells = printed_cells(shared, name)
    bores = sorted({(float(bore), size) for _, size, bore, _, _ in cells})
    rows = ", ".join(f"['{size}', {bore}, {bore + 2}]" for bore, size in bores)
    own = tmp_path / "tables.toml"
    own.write_text(
        f'extends = "es"\n[materials.printed]\nsizes = [{rows}]\n'
        'family = "copper"\nmark = "Cu"\nroughness = "0 mm"'
    )
    drop_mbar = 210 if mbar > 50 else 1

    def length_m(first):
        return float(first) if mbar > 50 else drop_mbar * 10 / float(first)  # its mm is 0.1 mbar

    settings = n.settings(gas, "printed", supply_mbar=mbar, max_velocity_ms=1000)
    lengths_m = sorted({length_m(cell[0]) for cell in cells})
    table = capacity_table(load_code(str(own)), settings, max_drop=Drop(drop_mbar), lengths_m=lengths_m)
    assert_agrees([cell for cell in cells if not cell[4]], table, length_m, lambda cell: getattr(cell, unit))
    for _, _, bore, printed, _ in (cell for cell in cells if cell[4] == "velocity-capped"):
        flow_m3h = float(printed) / (table.gas.density_kg_m3 if unit == "flow_kgh" else 1)
        assert velocity_ms(354, flow_m3h, 1013 + mbar - drop_mbar, float(bore)) == pytest.approx(20, rel=0.05)


@pytest.mark.parametrize("gas", ["natural", "propane"])
def test_unit_1005_tables(shared, gas):
    cells = printed_cells(shared, f"uy-{gas}-gas" if gas == "natural" else "uy-propane")
    table = capacity_table(load_code("uy"), n.settings(gas, "steel", max_velocity_ms=1000))
    assert table.drop_mbar == pytest.approx(1)
    assert_agrees(cells, table, float, lambda cell: 1000 * cell.flow_m3h)


@pytest.mark.parametrize(
    ("name", "material", "mbar"),
    [
        ("sch40-11inwc", "steel", 11 * MBAR_PER_INWC),
        ("sch40-2psi", "steel", 2 * MBAR_PER_PSI),
        ("sch40-10psi", "steel", 10 * MBAR_PER_PSI),
        ("copper-l-11inwc", "copper-l", 11 * MBAR_PER_INWC),
        ("copper-l-2psi", "copper-l", 2 * MBAR_PER_PSI),
        ("copper-k-10psi", "copper-k", 10 * MBAR_PER_PSI),
        ("pe-ips-10psi", "pe-ips", 10 * MBAR_PER_PSI),
    ],
)
def test_nfpa_tables(shared, name, material, mbar):
    cells = printed_cells(shared, f"nfpa-{name}")

    def length_m(feet):
        return float(feet) * M_PER_FT

    settings = n.settings("propane", material, supply_mbar=mbar, max_velocity_ms=1000)
    table = capacity_table(
        load_code("nfpa"), settings, lengths_m=sorted({length_m(cell[0]) for cell in cells})
    )
    # The catalogue rounds each bore to 0.01 mm, which is worth another 0.1 % at most.
    assert_agrees(cells, table, length_m, lambda cell: cell.power_kw / KW_PER_BTUH / 1000, share=0.006)


@pytest.mark.parametrize(
    ("mbar", "feet", "size", "kbtuh"),
    [
        (11 * MBAR_PER_INWC, 5, "EHD 13", 72),
        (11 * MBAR_PER_INWC, 100, "EHD 23", 85),
        (2 * MBAR_PER_PSI, 50, "EHD 18", 420),
        (2 * MBAR_PER_PSI, 500, "EHD 31", 638),
    ],
)
def test_csst_gives_its_printed_cells(mbar, feet, size, kbtuh):
    settings = n.settings("propane", "csst", supply_mbar=mbar, max_velocity_ms=1000)
    table = capacity_table(load_code("nfpa"), settings, lengths_m=[feet * M_PER_FT])
    cell = table.rows[0][[pipe.size for pipe in table.pipes].index(size)]
    assert cell.power_kw / KW_PER_BTUH / 1000 == pytest.approx(kbtuh, rel=1e-4)


def test_nag_200_at_ten_metres():
    table = capacity_table(load_code("ar"), n.settings("natural", "steel"), lengths_m=[10])
    flows = {pipe.size: 1000 * cell.flow_m3h for pipe, cell in zip(table.pipes, table.rows[0], strict=True)}
    assert [flows['1/2"'], flows['3/4"'], flows['1"']] == pytest.approx([1600, 4420, 9060], rel=0.007)


def test_a_short_pipe_is_held_by_its_velocity():
    table = capacity_table(
        load_code("es"), n.settings(supply_mbar=22), max_drop=Drop(5), lengths_m=[0.5, 100]
    )
    short, long = (row[6] for row in table.rows)  # 20/22
    assert (short.velocity_capped, long.velocity_capped) == (True, False)
    assert short.flow_m3h == pytest.approx(20 * 20**2 * 1.033 / 354, rel=0.002)


def test_the_peruvian_cooker_reaches_past_150_m_and_not_160():
    settings = n.settings(material="pealpe", supply_mbar=25)
    run = longest_run(load_code("pe"), settings, "1418", n.appliance("cooker"), meter_loss_mbar=0.3)
    flow_m3h = 11 / (9500 * 1.163e-3)
    assert run.length_m == pytest.approx(7.7 * 14**4.82 / (22_759 * 0.61 * flow_m3h**1.82) / 1.2)
    assert 150 < run.length_m < 160


def test_no_length_carries_a_load_that_is_too_fast():
    run = longest_run(load_code("es"), n.settings(supply_mbar=22), "13/15", n.burner(30))
    assert run.length_m == 0
    assert "high-velocity" in {finding.code for finding in run.findings}


def test_refusals():
    code = load_code("es")
    with pytest.raises(UnusableError, match="nothing to lose"):
        capacity_table(code, n.settings(supply_mbar=16))
    with pytest.raises(UnusableError, match="more than 0 m"):
        capacity_table(code, n.settings(), lengths_m=[0])
    with pytest.raises(UnusableError, match="Did you mean '20/22'"):
        longest_run(code, n.settings(), "20/23", n.burner(1))
