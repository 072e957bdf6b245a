"""tables.tex in pdflatex, on a plain article page."""

import pytest
from conftest import ROOT

PAGE = (
    r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{out/tables}\end{document}"
)


def compiles(box):
    box.write("page.tex", PAGE)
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
