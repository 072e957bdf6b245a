"""The wheel, installed in a fresh environment and used as docs/python.md shows."""

import re
import subprocess
import sys

import pytest
from conftest import ROOT


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    wheel = max((ROOT / "target/wheels").glob("*.whl"), key=lambda path: path.stat().st_mtime)
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([folder / "bin/pip", "install", "-q", wheel, "networkx", "pandas"], check=True)
    return folder / "bin/python"


def test_the_example_runs_and_the_command_is_there(box, python):
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)[1]
    printed = box.call(python, "-c", example).stdout
    assert re.findall(r"exact +(\d+)", printed) == ["8", "7"]
    assert "posetbench" in box.call(python.with_name("posetbench"), "--version").stdout


def test_every_kind_of_input_gives_the_same_rows_and_bad_input_the_message(box, python):
    box.write("p.txt", "r a\nr b\nr c\n")
    box.write(
        "mine.py", "import posetbench\nposetbench.run(lambda _, search: search.candidates[-1])"
    )
    script = """
import networkx as nx, posetbench
pairs = [("r", leaf) for leaf in "abc"]
class Sage:
    def cover_relations(self): return [list(pair) for pair in pairs]
weights = {"r": 1, "a": 5, "b": 2, "c": 0}
for poset in (pairs, nx.DiGraph(pairs), Sage(), "p.txt"):
    strategies = ["greedy", "mine.py"]
    rows = posetbench.benchmark(poset, None, strategies, weights=weights, root_known=True)
    print([row["expected"] for row in rows])
for poset in ([(1, 2), (2, 1)], nx.Graph(pairs), [(1, "1")], ["ab"], 7):
    try: posetbench.benchmark(poset, k=2)
    except posetbench.PosetbenchError as error: print("refused", "cycle" in str(error))
"""
    lines = box.call(python, "-c", script).stdout.splitlines()
    assert lines == ["[1.5, 2.75]"] * 4 + ["refused True"] + ["refused False"] * 4
