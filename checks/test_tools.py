"""Files that other programs write or read: nauty, Graphviz and networkx."""

import json
import os
import pty
import random
import re
import shlex
import subprocess

import networkx as nx
import pytest
from conftest import PROGRAM


def exported(box, name):
    posets = f"[{{ family = 'file', path = '{name}', name = 'p' }}]"
    box.write("e.toml", f"k = 1\nstrategies = ['top-down']\nposets = {posets}")
    box.posetbench("export", "e.toml", "--out", "export")
    graph = nx.DiGraph()
    for line in (box.folder / "export/p.txt").read_text().splitlines():
        nx.add_path(graph, shlex.split(line, comments=True))
    return set(graph.nodes), set(graph.edges)


def reduced(graph):
    return set(graph.nodes), set(nx.transitive_reduction(graph).edges)


@pytest.mark.parametrize(("nodes", "posets", "gaps"), [(7, 318, 7), (8, 2045, 1), (9, 16999, 49)])
def test_the_recursion_misses_the_optimum_on_the_known_posets(box, nodes, posets, gaps):
    box.write("all.d6", box.call("nauty-genposetg", nodes - 1, "o").stdout)
    strategies = """'strategy-3-1', 'exact',
        { name = 'exact', label = 'recursion', options = { queries = 'remaining' } }"""
    rows = box.run(3, strategies, "family = 'file'\npath = 'all.d6'\nadd_root = true")
    assert len(rows) == 3 * posets
    assert all(row["optimal"] for row in rows[1::3])
    missed = [row["poset"] for row in rows[2::3] if not row["optimal"]]
    assert len(missed) == gaps
    assert set(missed) <= set(re.findall(r"[\w-]+", box.last.stdout))
    assert "Theorem A holds" in box.last.stdout


def random_dot(rng):
    def name(number):
        spellings = [f"n{number}", f'"n{number}"', f'"n" + "{number}"', f'"n\\\n{number}"']
        return rng.choice(spellings) + rng.choice(["", "", ":p", ":p:ne"])

    def end(level):
        names = [name(10 * level + rng.randrange(4)) for _ in range(rng.randint(1, 3))]
        listed = rng.choice([" ", "; ", "\n"]).join(names)
        named = f"subGraph s{level} {{ {listed} }}"
        return rng.choice([names[0], ", ".join(names), f"{{ {listed} }}", named, f"{{ {named} }}"])

    def statement():
        edges = " -> ".join(map(end, sorted(rng.sample(range(5), rng.randint(1, 3)))))
        extras = ["", ' [label="a -> b; }"]', " [w=-.5, x=<<b>y</b>>][z=1]", " // -> q", " /* r */"]
        others = ["rankdir = LR", "NODE [shape=box]", "# 7 -> 8", "-1.5 -> é", "007 -> 7"]
        return rng.choice(others) if rng.random() < 0.2 else edges + rng.choice(extras)

    head = rng.choice(["digraph {", "strict DiGraph g {"])
    return "\n".join([head, *(statement() for _ in range(8)), "}"])


def test_dot_is_read_as_graphviz_reads_it(box):
    rng = random.Random(1)
    for _ in range(60):
        text = random_dot(rng)
        box.write("g.dot", text)
        program = 'N { print($.name) } E { print($.tail.name, " ", $.head.name) }'
        graph = nx.DiGraph()
        for line in box.call("gvpr", program, "g.dot").stdout.splitlines():
            nx.add_path(graph, line.split())
        assert exported(box, "g.dot") == reduced(graph), text


def test_what_networkx_writes_is_read(box):
    edges = nx.gnp_random_graph(60, 0.08, seed=1).edges
    graph = nx.DiGraph((f"é<{u}>&", f"é<{v}>&", {"weight": 1.5, "tag": "x"}) for u, v in edges)
    nx.write_graphml(graph, box.folder / "g.graphml")
    nx.write_edgelist(graph, box.folder / "g.edgelist")
    box.write("new.json", json.dumps(nx.node_link_data(graph, edges="edges"), indent=1))
    box.write("old.json", json.dumps(nx.node_link_data(graph, edges="links")))
    for name in ("g.graphml", "g.edgelist", "new.json", "old.json"):
        assert exported(box, name) == reduced(graph), name


def test_graphviz_draws_a_decision_tree_with_hostile_labels(box):
    box.write("p.csv", 'lower,upper\nroot,"a"" -> b"\nroot,\\N\\\nroot,&lt;\n')
    box.posetbench("explain", "p.csv", "-k2", "--out", ".")
    drawn = json.loads(box.call("dot", "-Tjson", "tree.dot").stdout)["objects"]
    texts = {step["text"] for node in drawn for step in node["_ldraw_"] if "text" in step}
    assert {'a" -> b', "\\N\\", "&lt;"} <= texts


def test_on_a_terminal_the_user_picks_a_reading(box):
    box.write("sewer.csv", "From,To\nM1,M3\nM2,M3\nM3,Outfall\n")
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"9\n1\n")
    words = [PROGRAM, "run", "sewer.csv", "-k", "2", "--strategy", "halving", "--out", "out"]
    subprocess.run(words, cwd=box.folder, stdin=terminal, stderr=terminal, timeout=60, check=True)
    assert box.rows()[0]["pointed"]
    assert 'lower = "To"' in (box.folder / "out/config.toml").read_text()


def test_all_posets_have_the_figures_of_those_that_nauty_lists(box):
    box.write("all.d6", box.call("nauty-genposetg", 7, "o").stdout)
    figures = [
        sorted((row["covers"], row["height"], row["degree"], row["worst"]) for row in rows)
        for posets in ("family = 'all'\nnodes = 7", "family = 'file'\npath = 'all.d6'")
        for rows in [box.run(2, "'exact'", posets)]
    ]
    assert figures[0] == figures[1]
