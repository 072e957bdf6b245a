"""tables.tex and the views in pdflatex, on a plain article page."""

import pytest
from conftest import ROOT

PAGE = (
    r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{out/tables}\end{document}"
)


def compiles(box, page=PAGE):
    box.write("page.tex", page)
    box.call("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "page.tex", errors="replace")
    log = (box.folder / "page.log").read_text(errors="replace")
    assert [line for line in log.splitlines() if "Overfull" in line or "too large" in line] == []


@pytest.mark.parametrize("config", ["quick", "rivals"])
def test_the_shipped_configs_fit_the_page(box, config):
    box.posetbench("run", ROOT / f"configs/{config}.toml", "--out", "out")
    compiles(box)


def test_any_label_and_a_hundred_tables_compile(box):
    latin = "".join(filter(str.isalpha, map(chr, range(0xC0, 0x17F))))
    labels = ["τ-guided", "二分探索 🙂", "W" * 45, r"a_b & {c} $100% \d [e] <f> ~^#"]
    labels += [latin[at : at + 38] for at in range(0, len(latin), 38)]
    strategies = ", ".join(f"{{ name = 'halving', label = '{label}' }}" for label in labels)
    box.run("'1..=5'", strategies, "family = 'chain'\nnodes = '1..=200'")
    assert (box.folder / "out/tables.tex").read_text().count(r"\begin{table}") > 100
    compiles(box)


def test_every_kind_of_view_compiles_with_any_label(box):
    label = r"a_b, {c} $100% \d [e] τ 探"
    views = {
        "lines": f"x = 'nodes'\ny = 'worst / optimum'\ntitle = '{label}'\nx_label = '{label}'",
        "named": "x = 'strategy'\ny = 'expected'\nby = 'k'\nreferences = ['f', 'tau']",
        "huge": "x = 'nodes'\ny = 'f * 1e200'\nlog_y = true",
        "empty": "x = 'nodes'\ny = 'worst'\nwhere = 'k == 9'",
        "scatter": "kind = 'scatter'\nx = 'total'\ny = 'expected - worst'",
        "table": "kind = 'table'\nx = ['k', 'nodes']\ny = 'worst'",
        "shares": "kind = 'profile'",
    }
    tables = "".join(f"\n[[views]]\nname = '{name}'\n{keys}" for name, keys in views.items())
    strategies = f"{{ name = 'halving', label = '{label}' }}, 'top-down', 'budgeted'"
    posets = "family = 'random-dag'\nnodes = [10, 30, 200]\nsamples = 200"
    box.run("[2, 3, 'unlimited']", strategies, posets + tables)
    files = sorted(box.folder.glob("out/views/*.tex"))
    body = "".join(rf"\input{{{file}}}\clearpage" for file in files)
    compiles(
        box, PAGE.replace("booktabs", "booktabs,pgfplots").replace(r"\input{out/tables}", body)
    )
