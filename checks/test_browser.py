"""report.html and a search's key in Chromium."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def browser():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    page = browser.new_context(offline=True).new_page()
    trouble = []
    page.on("pageerror", trouble.append)
    page.on("dialog", trouble.append)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda sent: sent.is_navigation_request() or trouble.append(sent))
    yield page
    assert trouble == []


def column(page, name):
    number = 1 + page.locator("#rows th").all_inner_texts().index(name)
    return page.locator(f"#rows td:nth-child({number})").all_inner_texts()


def assert_nothing_is_clipped(page):
    for width in (1280, 800, 390, 320):
        page.set_viewport_size({"width": width, "height": 800})
        page.evaluate("new Promise(requestAnimationFrame)")
        page.evaluate("new Promise(requestAnimationFrame)")
        boxes = page.locator("html, .scroll, pre")
        assert boxes.evaluate_all("all => all.every(box => box.scrollWidth <= box.clientWidth)")


def test_the_page_reads_sorts_and_filters(box, page):
    # The findings name only winners, so the winner wears the hostile label.
    strategies = f"""{{ name = 'strategy-3-1', label = '{HOSTILE}' }}, 'halving',
        {{ command = ['sh', '-c', 'echo "<b>boom" >&2'], label = 'broken' }}"""
    box.run([2, 3], strategies, "family = 'random-tree'\nnodes = [8, 100]\nsamples = 2", status=1)
    page.goto((box.folder / "out/report.html").as_uri())
    expect(page.locator("#findings")).to_contain_text(HOSTILE)
    expect(page.locator(".alarm")).to_have_text("8 of 24 cells failed.")
    assert page.locator("figure svg").count() >= 8
    assert page.locator("img").count() == 0
    expect(page.locator("#rows tr.failed")).to_have_count(8)
    expect(page.locator("#rows tr.failed").first).to_contain_text("<b>boom")
    assert page.locator("#rows tr.unproven").count() > 0

    worst = sorted(row["worst"] for row in box.rows() if row["worst"])
    for order in (worst, worst[::-1]):
        page.get_by_role("button", name="worst").click()
        assert column(page, "worst (queries)") == [*map(str, order), *[""] * 8]
    page.fill("#filter", "tree-100 k=3 halving")
    assert column(page, "k") == ["3", "3"]
    page.fill("#filter", "")
    page.select_option("#state", "failed: crashed")
    assert column(page, "strategy") == ["broken"] * 8

    assert_nothing_is_clipped(page)


def test_fifty_thousand_rows_make_a_light_page(box, page):
    box.run("'1..=50'", "'top-down', 'halving'", "family = 'random-dag'\nnodes = 7\nsamples = 500")
    report = box.folder / "out/report.html"
    assert report.stat().st_size < 5_000_000
    page.goto(report.as_uri())
    expect(page.locator("#count")).to_have_text("1–100 of 50000")
    assert page.evaluate("document.querySelectorAll('*').length") < 5000
    page.click("#next")
    expect(page.locator("#count")).to_have_text("101–200 of 50000")


def test_a_sweep_of_batches_opens_with_its_rounds_and_names_no_best(box, page):
    box.run("[2, 'unlimited']", "'exact'", "family = 'chain'\nnodes = 100\nbatch = '1..=3'")
    page.set_viewport_size({"width": 390, "height": 700})
    page.goto((box.folder / "out/report.html").as_uri())
    answer = page.locator("#answer table")
    expect(answer).to_be_in_viewport(ratio=1)
    expect(page.locator("#answer h2")).to_contain_text("The fewest rounds")
    # With no limit, r rounds of b tell (b + 1)^r ideals apart. At k = 2 a batch hardly helps.
    assert answer.inner_text().split()[-9:] == ["1", "14", "7", "2", "13", "5", "3", "13", "4"]
    assert column(page, "batch") == list("112233")
    assert column(page, "optimum (rounds)") == ["14", "7", "13", "5", "13", "4"]
    assert page.locator(".best").count() == 0
    assert "best" not in page.locator("th").all_inner_texts()
    assert "queries that" not in page.locator("dl").first.inner_text()


def test_the_filter_takes_what_people_type_and_survives_back(box, page):
    strategies = "'halving', { name = 'budgeted', sweep = { effort = [0, 1] } }"
    box.run("[2, 3, 'unlimited']", strategies, "family = 'chain'\nnodes = [5, 9]\nbatch = [1, 2]")
    page.goto((box.folder / "out/report.html").as_uri())
    counts = {
        12: ["k = 2", "k=2", "K == 2", "k = ∞", "k=inf", "k: unlimited", "effort=1", "halving"],
        24: ["k = 2, 3", "k != 2", "k ≤ 3", "k>2", "strategy=budgeted"],
        18: ["batch=2", "nodes > 5", "chain-9"],
        2: ["k = 2, batch = 2 and halving", "budgeted(effort=0) k=3 && nodes<9"],
        36: ["k =", "optimum >= 1"],
    }
    for count, filters in counts.items():
        for typed in filters:
            page.fill("#filter", typed)
            assert page.locator("#rows tbody tr").count() == count, typed
    page.fill("#filter", "bach = 2")
    expect(page.locator("#count")).to_contain_text("no column bach")

    page.fill("#filter", "k = 3")
    page.locator("figcaption a", has_text="SVG").first.click()
    page.go_back()
    for _ in range(2):
        expect(page.locator("#filter")).to_have_value("k = 3")
        assert column(page, "k") == ["3"] * 12
        page.reload()


def test_each_plot_has_its_files_and_those_left_out_are_named(box, page):
    names = ["exact", "halving", "top-down", "descend", "poms", "golden", "greedy"]
    strategies = ", ".join([*map(repr, names), "{ name = 'ts-igs', label = '%s' }" % ("w" * 40)])
    view = "[[views]]\nname = 't'\nkind = 'table'\nx = 'nodes'\ny = 'expected'\nsummary = 'max'"
    box.run("'2..=11'", strategies, f"family = 'random-tree'\nnodes = [9, 20]\nsamples = 3\n{view}")
    page.goto((box.folder / "out/report.html").as_uri())
    links = page.locator("figcaption a").evaluate_all("all => all.map(a => a.getAttribute('href'))")
    assert len(links) == 3 * page.locator("figure").count()
    assert all(link.startswith("data:") or (box.folder / "out" / link).exists() for link in links)
    expect(page.locator(".omitted")).to_contain_text("k = 3")
    expect(page.locator("#views")).to_contain_text("the maximum of expected (queries)")
    assert_nothing_is_clipped(page)


def key(box):
    box.write("river.txt", "".join(f"n{(node - 1) // 2} n{node}\n" for node in range(1, 300)))
    box.posetbench(
        "search", "river.txt", "-k", "2", "--plan", "key.html", "--question", HOSTILE + "{}"
    )
    return (box.folder / "key.html").as_uri()


def test_a_key_leads_to_each_node_one_question_at_a_time(box, page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(key(box))
    expect(page.locator("#preface")).to_contain_text("Yes means")
    expect(page.locator("#steps")).to_be_hidden()
    for hidden in (0, 77, 299):
        positive = {f"n{((hidden + 1) >> up) - 1}" for up in range(9)}
        asked = 0
        while page.locator("#answers button").count():
            node = page.locator("#question").inner_text().removeprefix(HOSTILE)
            button = page.get_by_role("button", name="Yes" if node in positive else "No")
            assert button.bounding_box()["height"] >= 64
            button.click()
            asked += 1
            expect(page.locator("#way li")).to_have_count(asked)
        page.reload()
        expect(page.locator("#question")).to_have_text(f"It is n{hidden}.")
        page.click("#back")
        expect(page.locator("#way li")).to_have_count(asked - 1)
        page.click("#restart")
        expect(page.locator("#way li")).to_have_count(0)
    assert_nothing_is_clipped(page)

    page.emulate_media(media="print")
    expect(page.locator("#guide")).to_be_hidden()
    expect(page.locator("#s300")).to_be_visible()
    expect(page.locator("#s300")).to_have_css("break-inside", "avoid")


def test_without_scripts_a_key_is_a_list_that_marks_the_step(box, browser):
    page = browser.new_context(java_script_enabled=False).new_page()
    page.goto(key(box))
    link = page.locator("#s1 a").first
    assert link.bounding_box()["height"] >= 44
    link.click()
    expect(page.locator("#s2")).to_have_css("outline-style", "solid")
    expect(page.locator("button:visible")).to_have_count(0)
