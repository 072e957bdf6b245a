"""The wheel, installed in a fresh environment and used as docs/python.md shows."""

import subprocess
import sys

import pytest
from conftest import ROOT
from test_docs import follow


def wheel():
    return max((ROOT / "target/wheels").glob("*.whl"), key=lambda path: path.stat().st_mtime)


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run(
        [folder / "bin/pip", "install", "-q", wheel(), "networkx", "pandas", "mypy"], check=True
    )
    return folder / "bin/python"


def test_the_example_runs_and_the_command_is_there(box, python):
    follow(box, ROOT / "docs/python.md", python)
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


def test_the_stubs_are_those_of_the_module(box, python):
    box.call(python, "-m", "mypy.stubtest", "posetbench._native")


def test_it_works_from_a_target_folder_and_its_command_searches(box):
    box.call(sys.executable, "-m", "pip", "install", "-q", "--target", "site", wheel())
    script = "import posetbench as p; print(p.benchmark([(0, 1)], 1, 'exact')[0]['worst'])"
    env = {"PYTHONPATH": "site"}
    assert box.call(sys.executable, "-c", script, env=env).stdout == "2\n"
    box.write("p.txt", "1 2\n2 3\n")
    oracle = ["--oracle", "sh", "-c", "test $0 -le 2"]
    assert "Found: 2" in box.call("site/bin/posetbench", "search", "p.txt", *oracle, env=env).stdout


def test_a_candidate_that_raises_or_hangs_costs_only_itself(box, python):
    script = """
import random, sys, time, posetbench
def loops(poset, search):
    while True: pass
def half(poset, search):
    if search.positives_left == 1: return search.candidates[-1]
    return search.nearest(search.weight() // search.memory if search.memory else 2)
open("s.toml", "w").write("k = 2\\nstrategies = 'exact'\\n"
    "posets = { family = 'chain', nodes = '5..15' }")
random.seed(1)
candidates = [lambda p, s: 1 / 0, loops, lambda p, s: time.sleep(99), lambda p, s: sys.exit(), half]
for score in posetbench.score(candidates, "s.toml", time_limit="200ms"):
    print(score.get("error", "").split()[-1:], score.get("stopped"))
print(random.random() == random.Random(1).random())
"""
    lines = box.call(python, "-c", script, env={"XDG_CACHE_HOME": str(box.folder)}).stdout
    assert lines == "['zero'] None\n[] 10\n[] 10\n['SystemExit'] None\n[] 0\nTrue\n"


@pytest.mark.parametrize("strategy", ["'exact'", "loops"])
def test_ctrl_c_ends_a_long_call_while_other_threads_run(box, python, strategy):
    script = f"""
import os, signal, sys, threading, posetbench
def loops(poset, search):
    while True: pass
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try: posetbench.score({strategy}, time_limit="1h")
except KeyboardInterrupt: print(posetbench.benchmark([(0, 1)], 1, "exact")[0]["worst"])
# No thread is left in the function.
print(len(sys._current_frames()))
"""
    assert box.call(python, "-c", script).stdout == "2\n1\n"


def test_posets_have_invariants_and_a_plan_serves_many_searches_after_a_pickle(box, python):
    script = """
import pickle, posetbench as p
members = list(p.posets("all", class_="pointed", degree=2, height=3))
print(len(members), max(map(len, members)), sum(each.is_tree for each in members))
grid = next(p.posets("rectangle", rows=3, columns=5))
print(grid.width, grid.joins, grid.is_graded, len(grid.cover_relations()))
plan = pickle.loads(pickle.dumps(p.Plan([(v, v + 1) for v in range(99)], 2)))
def finds(top):
    search = plan.search()
    while nodes := search.next(): search.answer(nodes[0], nodes[0] <= top)
    return search.found == top
print(plan.worst, all(map(finds, range(100))))
spread = {"spread": lambda poset: poset.leaves - poset.height}
rows = p.benchmark(members, 2, "exact", invariants=spread, where="nodes > 0")
print(max(row["invariants"]["spread"] for row in rows))
print(p.hunt("exact", "spread", 2, 5, invariants=spread)["value"])
print([(q["optimum"], q["regret"]) for q in p.explain([(0, 1), (1, 2)], None, "top-down")])
"""
    assert box.call(python, "-c", script).stdout.splitlines() == [
        "14 7 10",
        "3 8 True 22",
        "14 True",
        "1",
        "2.0",
        "[(2, 1), (2, 0), (1, 0)]",
    ]


def test_a_script_plays_alike_with_the_native_toolkit_and_without(box, python):
    box.call(python.with_name("posetbench"), "new-plugin", "mine", "--lang", "python")
    posets = "family = 'random-dag'\nnodes = 300\nweights = { draw = 'zipf' }\nbatch = 2"
    alone = f"{{ command = ['{sys.executable}', 'mine/strategy.py'], label = 'alone' }}"
    native = f"{{ command = ['{python}', 'mine/strategy.py'] }}"
    first, second = box.run(3, f"{alone}, {native}", posets)
    assert (first["total"], first["expected"]) == (second["total"], second["expected"])


def test_a_search_takes_sites_costs_and_a_function_and_goes_on_from_its_log(box, python):
    script = """
import posetbench
def highest(poset, search: posetbench.Search):
    assert isinstance(search, posetbench.Search)
    return search.candidates[-1]
chain = [(v, v + 1) for v in range(9)]
def start():
    costs = {3: 0.5, "each": 2}
    return posetbench.Search(chain, 2, highest, sites=[3, 6], costs=costs, log="my.jsonl")
first = start()
print(first.next())
first.answer(6, False)
search = start()
try: search.answer(8, True)
except posetbench.PosetbenchError as error: print("6=no" in str(error))
search.answer(search.next()[0], True)
print(search.state, search.suspects, search.found, search.positives_left)
"""
    lines = box.call(python, "-c", script).stdout.splitlines()
    assert lines == ["[6]", "True", "stuck [3, 4, 5] None 1"]


FAULTS = sorted(path for path in ROOT.glob("checks/faults/python/*.py") if path.stem != "common")


@pytest.mark.parametrize("script", FAULTS, ids=lambda path: path.stem)
def test_benchmark_takes_what_python_users_hold(box, python, script):
    assert box.call(python, script, cwd=ROOT).stdout[:3] == "ok:"


def test_closures_are_played_and_scored_and_an_exception_brings_its_traceback(box, python):
    script = """
import threading, posetbench
def share(part, unpicklable=threading.Lock()):
    return lambda poset, search: (
        search.nearest(search.weight() // part) if search.positives_left > 1
        else search.candidates[-1])
chain = [(v, v + 1) for v in range(99)]
rows = posetbench.benchmark(chain, 2, [share(2), share(8), "halving"])
print([(row["strategy"], row["worst"] < 50) for row in rows], rows[0]["total"] == rows[2]["total"])
try: posetbench.benchmark(chain, 2, share(0))
except posetbench.PosetbenchError as error:
    print("ZeroDivisionError" in str(error), "line 5" in str(error))
def forever(poset, search):
    while True: pass
print(posetbench.benchmark(chain, 2, forever, time_limit="1s")[0]["status"])
def naive(poset, search): return search.candidates[-1]
score = posetbench.score(naive)
print(score["finished"], score["leaderboard"].count(f"{score['worst']:.3f}"))
"""
    assert box.call(python, "-c", script).stdout.splitlines() == [
        "[('lambda', False), ('lambda-2', True), ('halving', False)] True",
        "True True",
        "timeout",
        "180 2",
    ]


def test_a_dict_of_posets_and_a_function_make_families(box, python):
    script = """
import random, networkx as nx, posetbench
def show(rows): print([(row["poset"], row["nodes"]) for row in rows])
show(posetbench.benchmark({"path": nx.path_graph(3, nx.DiGraph), "pair": [(1, 2)]}, 2, "exact"))
def fan(n, share): return [("root", leaf) for leaf in range(int(n * share))]
show(posetbench.benchmark(fan, 2, "exact", params={"n": range(4, 7, 2), "share": 0.5}))
def drawn(seed): return [(random.randrange(v), v) for v in range(1, 30)]
views = [{"name": "v", "x": "k", "y": "worst"}]
keys = {"samples": 3, "views": views, "out": "o"}
first, again = (posetbench.benchmark(drawn, 2, "exact", **keys) for _ in "12")
print(first == again, len({row["digest"] for row in first}))
try: posetbench.benchmark(lambda n: 1 / n, 2, params={"n": [0]})
except posetbench.PosetbenchError as error:
    print("ZeroDivision" in str(error), "'n': 0" in str(error))
"""
    assert box.call(python, "-c", script).stdout.splitlines() == [
        "[('path', 3), ('pair', 2)]",
        "[('fan-n4-share0.5', 3), ('fan-n6-share0.5', 4)]",
        "True 3",
        "True True",
    ]
    assert (box.folder / "o/views/v.tex").exists()


def test_a_function_is_hunted(box, python):
    script = """
import posetbench
def naive(poset, search): return search.candidates[-1]
found = posetbench.hunt(naive, "worst - optimum", k=2, nodes=6, class_="trees", where="degree < 2")
print(found["value"], found["exhaustive"], len(found["edges"]))
"""
    assert box.call(python, "-c", script).stdout == "3.0 True 5\n"
