"""tables.tex and the views in pdflatex, in an article of one column and of two."""

import re

import pytest
from conftest import ROOT

PAGE = (
    r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{out/tables}\end{document}"
)


def compiles(box, page=PAGE):
    for options in ("", "[twocolumn]", "[twocolumn,12pt]"):
        box.write("page.tex", page.replace("{article}", options + "{article}"))
        words = ("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "page.tex")
        box.call(*words, errors="replace")
        log = (box.folder / "page.log").read_text(errors="replace")
        assert [
            line for line in log.splitlines() if "Overfull" in line or "too large" in line
        ] == []


def with_views(box):
    files = [box.folder / "out/tables.tex", *sorted(box.folder.glob("out/views/*.tex"))]
    body = "".join(rf"\input{{{file}}}\clearpage" for file in files)
    return PAGE.replace("booktabs", "booktabs,pgfplots").replace(r"\input{out/tables}", body)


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
    assert (box.folder / "out/tables.tex").read_text().count(r"\begin{table") > 100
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
    compiles(box, with_views(box))


def test_eight_strategies_fit_and_only_a_view_s_own_words_are_maths(box):
    views = r"""
        [[views]]
        name = "plot"
        title = 'Against $\ell^{n/k}$, for $5 or $10'
        x = "strategy"
        y = { measure = "1e5 * worst / tau", label = 'the loss $Q/\tau_k$, which has a long label' }
        where = 'k == 2 && strategy != "$x^2$"'
        [[views]]
        name = "table"
        kind = "table"
        title = '$\input{missing}$'
        x = ["k", { measure = "nodes / 8", label = '$N/8$' }]
        y = "expected"
    """
    names = ["budgeted", "dfs-interleave", "poms", "top-down", "golden"]
    strategies = ", ".join(map(repr, names)) + (
        ", { name = 'strategy-3-1', sweep = { skip_known = [false, true] } }"
        ", { name = 'halving', label = '$x^2$' }"
    )
    posets = "family = 'random-tree'\nnodes = [12, 40]\nsamples = 3\n"
    posets += "weights = ['equal', { draw = 'exponential' }]"
    box.run([2, 3], strategies, posets + views)
    plot, table = ((box.folder / f"out/views/{name}.tex").read_text() for name in ("plot", "table"))
    assert r"Against $\ell^{n/k}$, for \$5 or \$10, where k is 2 and strategy is not \$x" in plot
    assert r"$Q/\tau_k$" in plot
    assert "$N/8$" in table
    assert "$x^2$" not in plot + table
    rows = [line for line in table.splitlines() if re.match(r"\d\.\d & ", line)]
    assert {row.split(" & ")[0] for row in rows} == {"1.5", "5.0"}
    assert (
        len({len(part) for row in rows for part in re.findall(r"\.(\d+)", row.split("&", 1)[1])})
        == 1
    )
    compiles(box, with_views(box))
