import shutil

import pytest

from gasbim.reports.html import report_html

LIT = "rgb(229, 0, 125)"


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture
def opened(browser, tmp_path):
    """The report in a browser that is offline. It may raise no error and ask for nothing but itself."""
    page = browser.new_context(offline=True).new_page()
    events = []
    page.on("pageerror", events.append)
    page.on("console", lambda message: events.append(message.text))
    page.on("request", lambda request: events.append(request.url))
    path = tmp_path / "report.html"

    def open_report(dossier):
        path.write_text(report_html(dossier), encoding="utf-8")
        page.goto(path.as_uri())
        return page

    yield open_report
    page.context.close()
    assert events == [path.as_uri()]


def lit_pipes(page, within):
    script = "(all, lit) => all.filter(l => getComputedStyle(l).stroke == lit).map(l => l.dataset.sections)"
    return set(page.eval_on_selector_all(f"{within} polyline", script, LIT))


def test_pointing_at_a_row_lights_up_its_section_in_sight(opened, priced):
    page = opened(priced)
    names = [sized.section.name for sized in priced.design.sections]
    assert lit_pipes(page, ".plate") == set()
    for name in ("A-W1", "T-Q"):
        page.locator("#sections").get_by_role("cell", name=name, exact=True).first.hover()
        assert lit_pipes(page, ".plate") == lit_pipes(page, "#viewer") == {str(names.index(name))}
        assert page.locator("#viewer").is_visible()
    page.locator("h1").hover()
    assert lit_pipes(page, "body") == set()


def test_pointing_at_a_pipe_lights_up_its_rows(opened, priced):
    page = opened(priced)
    page.locator('.plate polyline[data-sections="0"]').first.dispatch_event("pointerover")
    assert set(page.locator("#sections tr.lit td:first-child").all_inner_texts()) == {"T-Q"}


def test_the_user_s_text_stays_text(opened, odd, odd_text):
    page = opened(odd)
    assert page.title().endswith(odd_text)
    for place in (".project", ".facts >> nth=0", "#appliances", "#estimate", ".signatures"):
        assert odd_text in page.locator(place).inner_text()
    assert (page.locator("b").count(), page.locator("script").count()) == (0, 1)
