import csv
import datetime
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gasbim.codes import load_code
from gasbim.formats.prices import read_prices
from gasbim.model.articles import Article, Good
from gasbim.model.findings import UnusableError
from gasbim.model.language import Language, Locale, say
from gasbim.model.settings import EstimateSettings

CODE = load_code("es", say("code", "code"))
PIPES = {(pipe.material, pipe.size): pipe for material in CODE.materials for pipe in CODE.pipes(material)}


def copper(good, *sizes):
    return Article(good, tuple(PIPES["copper", size] for size in sizes))


def pipe(material, size):
    return Article(Good.PIPE, (PIPES[material, size],))


def read(folder, content, name="prices.csv", **settings):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_prices(EstimateSettings(path, **settings))


def amount(prices, article):
    price = prices.price_of(article)
    return price and price.amount


def codes(prices):
    return [finding.code for finding in prices.findings]


HEADER = ["Descripción", "Medida", "Unidad", "Precio"]
ROWS = [
    ["Tubería de cobre", "10/12", "m", 4.6],
    ["Tubería de cobre", "20/22", "barra 5 m", 46.0],
    ["Tubo de acero", '3/4"', "barra 6 m", 33.0],
    ["Codo 90° cobre, soldar", "20/22", "ud", 1.95],
    ["Válvula de esfera", "", "caja 10", 115.0],
    ["Depósito", "2.2 m3", "ud", 2400.5],
]
EXPECTED = {
    copper(Good.PIPE, "10/12"): 4.6,
    copper(Good.PIPE, "20/22"): 9.2,
    pipe("steel-en10255", '3/4"'): 5.5,
    copper(Good.ELBOW_90, "20/22"): 1.95,
    copper(Good.BALL_VALVE, "26/28"): 11.5,
    Article(Good.TANK, rating=2.2): 2400.5,
    copper(Good.PIPE, "26/28"): None,
    copper(Good.ELBOW_45, "20/22"): None,
    Article(Good.TANK, rating=4.3): None,
}
NUMBER_STYLES = [
    lambda n: f"{n:.2f}",
    lambda n: f"{n:.2f}".replace(".", ","),
    lambda n: f"$ {n:,.2f}",
    lambda n: f"{n:,.2f} USD".translate(str.maketrans(",.", ".,")),
    lambda n: f"{n:,.2f}".replace(",", " ").replace(".", ","),
]


def as_csv(separator=";", style=NUMBER_STYLES[0], title=(), order=range(4), newline="\r\n"):
    text = io.StringIO()
    rows = [HEADER, *([*row[:3], style(row[3])] for row in ROWS)]
    writer = csv.writer(text, delimiter=separator, lineterminator=newline)
    writer.writerows([*title, *([row[at] for at in order] for row in rows)])
    return text.getvalue()


def as_xlsx(rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


@given(
    separator=st.sampled_from(";,\t|"),
    style=st.sampled_from(NUMBER_STYLES),
    title=st.sampled_from([(), (["Tarifa de precios, enero; válida 30 días"], [])]),
    order=st.permutations(range(4)),
    newline=st.sampled_from(["\r\n", "\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman"]),
)
def test_the_same_prices_however_the_csv_was_saved(
    tmp_path_factory, separator, style, title, order, newline, encoding
):
    content = as_csv(separator, style, title, order, newline).encode(encoding)
    prices = read(tmp_path_factory.getbasetemp(), content)
    assert {article: amount(prices, article) for article in EXPECTED} == EXPECTED
    assert codes(prices) == []


def test_the_same_prices_from_a_workbook_with_a_title(tmp_path):
    prices = read(tmp_path, as_xlsx([["Tarifa"], [], HEADER, *ROWS]), "prices.xlsx")
    assert {article: amount(prices, article) for article in EXPECTED} == EXPECTED


@pytest.mark.parametrize(
    ("words", "article", "other"),
    [
        ("TUBO COBRE 22x1 mm", copper(Good.PIPE, "20/22"), copper(Good.PIPE, "16/18")),
        ("Tubo Cu Ø20x22", copper(Good.PIPE, "20/22"), pipe("pe", "20")),
        ("Caño acero 1½”", pipe("steel-en10255", '1 1/2"'), pipe("steel-en10255", '1/2"')),
        ('Tubo acero 1.1/4" SCH 80', pipe("steel-sch80", '1 1/4"'), pipe("steel-en10255", '1 1/4"')),
        ("Tubería PE100 SDR 11 32 mm", pipe("pe", "32"), pipe("pe", "110")),
        ("Tubo multicapa 20x2", pipe("pealpe", "1620"), pipe("pealpe", "2025")),
        ("Codo 45° cobre 22", copper(Good.ELBOW_45, "20/22"), copper(Good.ELBOW_90, "20/22")),
        (
            "Te cobre 28x15x22",
            copper(Good.TEE, "26/28", "13/15", "20/22"),
            copper(Good.TEE, "26/28", "20/22", "13/15"),
        ),
        (
            "Reducción cobre 22x15",
            copper(Good.REDUCER, "20/22", "13/15"),
            copper(Good.REDUCER, "20/22", "16/18"),
        ),
        ("Medidor G-1,6", Article(Good.METER, model="G1.6"), Article(Good.METER, model="G16")),
        ("pipe:copper:20/22", copper(Good.PIPE, "20/22"), copper(Good.PIPE, "26/28")),
    ],
)
def test_a_supplier_s_words_price_that_article_and_not_its_neighbour(tmp_path, words, article, other):
    unit = "m" if article.good is Good.PIPE else "ud"
    prices = read(tmp_path, f"item;unit;price\n{words};{unit};7.5\n")
    assert (amount(prices, article), amount(prices, other)) == (7.5, None)


def test_the_closest_row_wins_and_equal_rows_that_disagree_give_no_price(tmp_path):
    prices = read(tmp_path, "item;price\nvalve;10\nvalve 20/22;12\nvalve 26/28;15\nvalve 26/28;16\n")
    valves = [copper(Good.BALL_VALVE, size) for size in ("13/15", "20/22", "26/28")]
    assert [amount(prices, valve) for valve in valves] == [10, 12, None]
    (disputed,) = (f for f in prices.findings_for(valves) if f.code == "price-ambiguous")
    assert "lines 4–5" in str(disputed.message)


def test_a_price_that_reads_both_ways_stops_the_run_until_the_mark_is_given(tmp_path):
    content = "item;price\nmeter G4;1.250\n"
    with pytest.raises(UnusableError, match=r"line 2.*1\.25 or 1250.*decimal_mark"):
        read(tmp_path, content)
    meter = Article(Good.METER, model="G4")
    assert amount(read(tmp_path, content, decimal_mark=","), meter) == 1250
    assert amount(read(tmp_path, content + "valve;9.50\n"), meter) == 1.25


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("copper pipe,20/22,m,", "no price"),
        ("copper pipe,20/22,m,0", "not a price"),
        ("copper pipe,20/22,m,-4", "not a price"),
        ("copper pipe,20/22,m,consultar", "not a price"),
        ("copper pipe,20/22,m,9,20", "more cells"),
        ("copper pipe,20/22,kg,9", "unit 'kg'"),
        ("copper pipe,20/22,coil,90", "how long"),
        ("copper pipe,10-dic,m,9", "is a date"),
        ("pipe,20/22,m,9", "material"),
    ],
)
def test_a_bad_row_is_left_out_and_named(tmp_path, row, cause):
    prices = read(tmp_path, f"item,size,unit,price\nvalve,,each,9.5\n{row}\n")
    (finding,) = prices.findings
    assert "line 3" in str(finding.message) and cause in str(finding.message)
    assert Good.PIPE not in prices.prices


def test_a_size_that_excel_made_a_date_is_not_read(tmp_path):
    rows = [HEADER, ROWS[3], ["Tubo de cobre", datetime.date(2025, 12, 10), "m", 4.6]]
    prices = read(tmp_path, as_xlsx(rows), "prices.xlsx")
    assert codes(prices) == ["price-row"] and Good.PIPE not in prices.prices


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("item;price\ncopper pipe 20/22;9.2", ["price-unit-guessed"]),
        ("item;price;discount\nvalve;9.2;30", ["price-column-guessed"]),
        ("artículo;precio con IVA\nllave;9,2", ["price-taxed"]),
        ("Los precios no incluyen IVA\nartículo;precio\nllave;9,2", []),
        ("item;price\nvalve;9.2\nPVC pipe 20;1.1\nllave inglesa;14", ["price-unknown"]),
    ],
)
def test_each_doubt_is_reported(tmp_path, content, expected):
    assert codes(read(tmp_path, content)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"a;b\n1;2\n", "no header"),
        (b"item;price\n", "no row prices"),
        (b"\xd0\xcf\x11\xe0 an old workbook", "Save it as XLSX"),
        (b"PK\x03\x04 cut short", "not a sound XLSX"),
        ("item;price\nvalve;9.50 €\nmeter;$70.50", "one currency"),
    ],
)
def test_an_unusable_list_says_why(tmp_path, content, cause):
    with pytest.raises(UnusableError, match=cause):
        read(tmp_path, content)


SCRAPS = [
    '"',
    ";",
    ",",
    "\n",
    "\0",
    "=",
    "1e999",
    "nan",
    "0 m",
    "1/0",
    "sep=",
    "{x}",
    ":",
    "x",
    "€",
    "²",
    "٣",
    "ø",
]


@given(
    edits=st.lists(
        st.tuples(st.integers(0, 300), st.integers(0, 6), st.sampled_from(SCRAPS) | st.text(max_size=4)),
        max_size=8,
    )
)
def test_a_damaged_list_gives_sound_prices_or_a_message(tmp_path_factory, edits):
    content = as_csv()
    for at, cut, scrap in edits:
        content = content[:at] + scrap + content[at + cut :]
    try:
        prices = read(tmp_path_factory.getbasetemp(), content)
    except UnusableError as fault:
        findings = fault.findings
        assert "prices.csv" in str(fault)
    else:
        findings = (*prices.findings, *prices.findings_for(EXPECTED))
        assert all(0 < price.amount < 1e15 for rows in prices.prices.values() for price in rows)
    assert all("prices.csv" in Locale(Language.ES).text(finding.message) for finding in findings)


def test_the_example_list_is_marked_as_one_and_every_row_is_understood(samples):
    prices = read_prices(EstimateSettings(samples / "prices-example.csv"))
    assert prices.is_example and codes(prices) == ["price-example"]
    assert prices.currency == "EUR"
