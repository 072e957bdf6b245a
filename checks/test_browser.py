"""report.html in Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_context(offline=True).new_page()
        trouble = []
        page.on("pageerror", trouble.append)
        page.on("dialog", trouble.append)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("request", lambda sent: sent.url.endswith("report.html") or trouble.append(sent))
        yield page
        assert trouble == []
        browser.close()


def column(page, number):
    return page.locator(f"#rows td:nth-child({number})").all_inner_texts()


def test_the_page_reads_sorts_and_filters(box, page):
    # The findings name only winners, so the winner wears the hostile label.
    strategies = f"""{{ name = 'strategy-3-1', label = '{HOSTILE}' }}, 'halving',
        {{ command = ['sh', '-c', 'echo "<b>boom" >&2'], label = 'broken' }}"""
    box.run([2, 3], strategies, "family = 'random-tree'\nnodes = [8, 100]\nsamples = 2", status=1)
    page.goto((box.folder / "out/report.html").as_uri())
    expect(page.locator("#findings")).to_contain_text(HOSTILE)
    expect(page.locator("#findings .alarm")).to_have_text("8 of 24 cells failed.")
    assert page.locator("figure svg").count() >= 8
    assert page.locator("img").count() == 0
    expect(page.locator("#rows tr.failed")).to_have_count(8)
    expect(page.locator("#rows tr.failed").first).to_contain_text("<b>boom")
    assert page.locator("#rows tr.unproven").count() > 0

    worst = sorted(row["worst"] for row in box.rows() if row["worst"])
    for order in (worst, worst[::-1]):
        page.get_by_role("button", name="worst").click()
        assert column(page, 6) == [*map(str, order), *[""] * 8]
    page.fill("#filter", "tree-100 k=3 halving")
    assert column(page, 2) == ["3", "3"]
    page.fill("#filter", "")
    page.select_option("#state", "failed: crashed")
    assert column(page, 4) == ["broken"] * 8

    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_fifty_thousand_rows_make_a_light_page(box, page):
    box.run("'1..=50'", "'top-down', 'halving'", "family = 'random-dag'\nnodes = 7\nsamples = 500")
    report = box.folder / "out/report.html"
    assert report.stat().st_size < 5_000_000
    page.goto(report.as_uri())
    expect(page.locator("#count")).to_have_text("1–100 of 50000")
    assert page.evaluate("document.querySelectorAll('*').length") < 5000
    page.click("#next")
    expect(page.locator("#count")).to_have_text("101–200 of 50000")
