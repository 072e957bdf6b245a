"""Times whole runs of the release binary, for the tables in docs/benchmarks.md."""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "target/release/posetbench"
RECURSION = "{ name = 'exact', label = 'recursion', options = { queries = 'remaining' } }"
PYTHON = f"{{ command = ['python3', '-B', '{ROOT}/plugins/example-python/strategy.py'] }}"

# A title, then the config's k, strategies and posets.
Case = tuple[str, str, str, str]


def measure(*words: str | Path) -> str:
    """Wall time, and the peak resident memory of the largest process."""
    started = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen([PROGRAM, *words], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"posetbench {words} failed")
    return f"{time.perf_counter() - started:.2f} s | {usage.ru_maxrss / 1024:.0f} MB"


def cases(folder: Path, data: Path) -> Iterator[Case]:
    tree = "family = 'tree', degree = 2, height = 20"
    for name in ("strategy-3-1", "top-down"):
        yield f"`{name}`, T_2(20)", "3", repr(name), tree
        yield f"`{name}`, chain of 10^6", "3", repr(name), "family = 'chain', nodes = 1_000_000"
        grid = "family = 'rectangle', rows = 1000, columns = 1000"
        yield f"`{name}`, 1000 × 1000", "3", repr(name), grid
    for k in "26":
        yield "`budgeted`, T_2(20)", k, "'budgeted'", tree
        dag = "family = 'random-dag', nodes = 100_000"
        yield "`budgeted`, random DAG of 10^5", k, "'budgeted'", dag
    forest = "family = 'random-tree', nodes = 100_000"
    yield "`exact`, random tree of 10^5", "'unlimited'", "'exact'", forest
    for name in ("amazon", "imagenet") if data.is_dir() else ():
        for strategy in ("budgeted", "exact"):
            for k in "2346":
                file = f"family = 'file', path = '{data / name}.txt'"
                yield f"`{strategy}`, {name}.txt", k, repr(strategy), file
    yield "Python example, tree of 1,000", "3", PYTHON, "family = 'random-tree', nodes = 1000"
    tiny = "family = 'random-dag', nodes = 6, samples = 10_000"
    yield "`top-down`, 10,000 tiny cells", "3", "'top-down'", tiny
    for nodes in (9, 10):
        with (folder / f"{nodes}.d6").open("w") as listing:
            generate = ["nauty-genposetg", str(nodes - 1), "o"]
            subprocess.run(generate, stdout=listing, stderr=subprocess.DEVNULL, check=True)
        every = f"family = 'file', path = '{nodes}.d6', add_root = true"
        three = f"'strategy-3-1', 'exact', {RECURSION}"
        yield f"three strategies, all pointed posets of {nodes}", "3", three, every


def files() -> Iterator[tuple[str, str, Iterator[str]]]:
    """A title, a file's name and its lines."""
    earlier = random.Random(1).randrange
    yield "a tree of 10^6 edges", "tree.txt", (f"n{earlier(v)} n{v}\n" for v in range(1, 10**6 + 1))
    for power in (5, 6):
        uppers = (1 + edge // 2 for edge in range(10**power))
        edges = (f"n{earlier(v)} n{v}\n" for v in uppers)
        yield f"a shallow DAG of 10^{power} edges", "dag.txt", edges
    taxa = (f"{v}\t|\t{1 + earlier(v - 1 or 1)}\t|\tspecies\t|\n" for v in range(1, 2_500_001))
    yield "a dump of 2.5 million taxa", "nodes.dmp", taxa


def keys(folder: Path) -> Iterator[str]:
    """A DAG in which every second node is a join, and every tenth a site."""
    earlier = random.Random(2).randrange
    dag, sites = folder / "joins.txt", folder / "sites.txt"
    for nodes in (12_500, 100_000):
        uppers = (1 + edge * 2 // 3 for edge in range((nodes - 1) * 3 // 2))
        dag.write_text("".join(f"n{earlier(v)} n{v}\n" for v in uppers))
        sites.write_text("".join(f"n{v}\n" for v in range(1, nodes, 10)))
        cost = measure("search", dag, "-k", "3", "--sites", sites, "--plan", folder / f"{nodes}.md")
        yield f"| a key for a DAG of {nodes:,} nodes, a tenth of them sites | 3 | | | {cost} |"


def one_figure(results: Path) -> str:
    if results.stat().st_size > 100_000:
        return " | "
    row = json.loads(results.read_text())["rows"][0]
    return f"{row['proven_bound']} | {row['worst']}"


def main() -> None:
    print("| run | k | proven bound | worst | time | memory |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, k, strategies, posets in cases(folder, Path(sys.argv[1]).resolve()):
            config = folder / "c.toml"
            config.write_text(f"k = {k}\nstrategies = [{strategies}]\nposets = [{{ {posets} }}]\n")
            cost = measure("run", config, "--fresh", "--out", folder)
            figure = one_figure(folder / "results.json")
            print(f"| {title} | {k.strip(chr(39))} | {figure} | {cost} |", flush=True)
        config.write_text(
            "k = [2, 3]\nstrategies = ['top-down']\n[[posets]]\nfamily = 'all'\nnodes = 9"
        )
        cost = measure("run", config, "--dry-run")
        print(f"| listing all 183,231 posets of 9 nodes | | | | {cost} |", flush=True)
        measure("run", config, "--fresh", "--out", folder)
        cost = measure("view", folder, "--x", "covers", "--y", "worst / tau")
        print(f"| `view` of their 366,462 rows | | | | {cost} |", flush=True)
        print(*keys(folder), sep="\n", flush=True)
        for title, file, lines in files():
            with (folder / file).open("w") as text:
                text.writelines(lines)
            print(f"| `inspect`, {title} | | | | {measure('inspect', text.name)} |", flush=True)


if __name__ == "__main__":
    main()
