import pytest

from gasbim.reports.bill import Form, Stock

FLAT = """
sections = [
  { from = "S", to = "M", length = "0 m" },
  { from = "M", to = "A", length = "7 m", size = "26/28", fittings = { elbow_90 = 2 } },
  { from = "A", to = "K", length = "2.5 m", size = "13/15" },
  { from = "A", to = "V", length = "4 m", rise = "2 m", size = "20/22" },
  { from = "V", to = "W", length = "0.5 m", size = "16/18" },
]
[nodes]
S = { kind = "supply", pressure = "20 mbar" }
M = { kind = "meter" }
V = { kind = "valve" }
K = { kind = "appliance", type = "hob", power = "7 kW" }
W = { kind = "appliance", type = "water_heater", power = "20 kW" }
"""


def quantities(dossier):
    return {item.key: item.quantity for item in dossier.bill.items}


def test_a_flat_counted_by_hand(dossier_of):
    assert quantities(dossier_of(FLAT)) == {
        "pipe:copper:26/28": 7,
        "pipe:copper:20/22": 4,
        "pipe:copper:16/18": 0.5,
        "pipe:copper:13/15": 2.5,
        "elbow_90:copper:26/28": 2,
        "tee:copper:26/28 x 13/15 x 20/22": 1,
        "reducer:copper:20/22 x 16/18": 1,
        "ball_valve:copper:20/22": 1,
        "support:copper:26/28": 3,  # 7 m at 2.5 m
        "support:copper:20/22": 3,  # 2 m level at 1.5 m, and 2 m upright at 2 m
        "support:copper:16/18": 1,
        "support:copper:13/15": 3,  # 2.5 m at 1 m
        "meter:G4": 1,
    }


def one_run(pipe):
    return f"""
sections = [{{ from = "S", to = "K", {pipe} }}]
[nodes]
S = {{ kind = "supply", pressure = "20 mbar" }}
K = {{ kind = "appliance", type = "hob", power = "3 kW" }}
"""


@pytest.mark.parametrize(
    ("pipe", "stock"),
    [
        ('length = "12 m"', Stock(Form.BAR, 6, 2)),
        ('length = "12.05 m"', Stock(Form.BAR, 6, 3)),
        ('length = "51 m", material = "pealpe"', Stock(Form.COIL, 50, 2)),
    ],
)
def test_pipe_is_ordered_in_whole_bars_or_coils(dossier_of, pipe, stock):
    assert dossier_of(one_run(pipe)).bill.items[0].stock == stock


def test_buried_pipe_has_no_supports(dossier_of):
    assert list(quantities(dossier_of(one_run('length = "9 m", size = "13/15", buried = true')))) == [
        "pipe:copper:13/15"
    ]


def test_a_valve_in_a_run_adds_no_support(dossier_of):
    counted = quantities(dossier_of(FLAT.replace('size = "16/18"', 'size = "20/22"')))
    assert counted["support:copper:20/22"] == 3  # 2.5 m level at 1.5 m, and 2 m upright at 2 m


def test_a_change_of_material_takes_a_transition(dossier_of):
    counted = quantities(dossier_of(FLAT.replace('size = "16/18"', 'material = "pealpe", size = "1620"')))
    assert counted["transition:copper+pealpe:20/22 x 1620"] == 1
    assert not any(key.startswith("reducer") for key in counted)


def test_a_manifold_of_five_outlets_takes_four_tees(dossier_of):
    sections = "".join(f'{{ from = "A", to = "K{n}", length = "1 m", size = "13/15" }},' for n in range(5))
    nodes = "".join(f'K{n} = {{ kind = "appliance", power = "3 kW" }}\n' for n in range(5))
    project = f"""sections = [{{ from = "S", to = "A", length = "1 m", size = "20/22" }}, {sections}]
[nodes]
S = {{ kind = "supply", pressure = "20 mbar" }}
{nodes}"""
    tees = {key: count for key, count in quantities(dossier_of(project)).items() if key.startswith("tee")}
    assert tees == {"tee:copper:20/22 x 13/15 x 20/22": 3, "tee:copper:20/22 x 13/15 x 13/15": 1}


def test_equipment_and_storage_are_counted(priced):
    counted = quantities(priced)
    assert (counted["regulator:37 mbar"], counted["meter:G4"]) == (2, 2)
    assert [count for key, count in counted.items() if key.startswith("tank")] == [1]


def test_elbows_that_could_not_be_counted_are_owned_up_to(dossier_of):
    assert "could not be counted on 3 of the 4 sections" in str(dossier_of(FLAT).bill.notes[0])
