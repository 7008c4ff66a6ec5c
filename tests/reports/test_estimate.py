RUN = """
sections = [{ from = "S", to = "K", length = "10.5 m", fittings = { elbow_90 = 3 } }]
[nodes]
S = { kind = "supply", pressure = "20 mbar" }
K = { kind = "appliance", type = "hob", power = "7 kW" }
[estimate]
prices = "prices.csv"
"""
PRICES = "item;unit;price\ncopper pipe 13/15;bar 5 m;29.75\nelbow;each;1.15\nsupport;box 100;45\n"


def codes(estimate):
    return [finding.code for finding in estimate.findings]


def test_an_estimate_worked_by_hand(dossier_of):
    more = 'labour_rate = 20\nlabour_hours_per_m = 0.5\noverheads = { transport = "5 %" }\ntax = "21 %"\n'
    estimate = dossier_of(RUN + more, PRICES).estimate
    # 10.5 × 5.95 = 62.475 rounds up, as on an invoice; 3 × 1.15; 11 × 0.45.
    assert [line.amount for line in estimate.lines] == [62.48, 3.45, 4.95]
    assert (estimate.materials, estimate.labour.amount, estimate.direct) == (70.88, 105.0, 175.88)
    assert (estimate.overheads[0].amount, estimate.subtotal) == (8.79, 184.67)
    assert (estimate.tax.amount, estimate.total) == (38.78, 223.45)
    assert not estimate.partial and codes(estimate) == []


def test_an_item_with_no_price_is_unpriced_and_the_total_partial(dossier_of):
    estimate = dossier_of(RUN, PRICES.replace("elbow;each;1.15\n", "")).estimate
    assert [item.key for item in estimate.unpriced] == ["elbow_90:copper:13/15", "labour"]
    assert [line.amount for line in estimate.lines] == [62.48, None, 4.95]
    assert estimate.partial and codes(estimate) == ["unpriced", "unpriced"]


def test_labour_from_the_list_by_the_metre_or_by_an_assumed_hour(dossier_of):
    by_metre = dossier_of(RUN, PRICES + "mano de obra;m;8\n").estimate
    assert (by_metre.labour.amount, codes(by_metre)) == (84.0, [])
    by_hour = dossier_of(RUN, PRICES + "mano de obra;h;20\n").estimate
    assert (by_hour.labour.amount, codes(by_hour)) == (210.0, ["assumed-labour"])


def test_with_a_price_list_the_cheapest_pipe_is_chosen_even_if_larger(dossier_of):
    dossier = dossier_of(RUN, PRICES + "copper pipe 16/18;m;4.00\n")
    assert dossier.bill.items[0].key == "pipe:copper:16/18"
    assert dossier.design.cost_is_money
