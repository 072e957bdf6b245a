"""Prints the published figures of interactive graph search beside ours, for the findings."""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

PROGRAM = Path(__file__).resolve().parent.parent / "target/release/posetbench"
RIVALS = ["descend", "dfs-interleave", "ts-igs", "poms", "golden", "greedy"]
LEAST = "{ name = 'exact', label = 'exact', options = { objective = 'average' } }"

# Cong, Tang, Huang, Chen and Chee, ICDE 2022 (arXiv:2201.07944), by column.
PUBLISHED = {"dfs-interleave": [27.42, 34.56, 30.18], "greedy": [25.35, 31.48, 22.29]}
PUBLISHED_DRAWS = {"uniform": [23.68, 28.66], "exponential": [22.70, 27.00]}

Row = dict[str, Any]


def run(k: str, strategies: str, tables: list[str]) -> list[Row]:
    """Plays with the root known. Each table is a file and its weights."""
    posets = ", ".join(f"{{ family = 'file', root_known = true, {table} }}" for table in tables)
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "c.toml")
        config.write_text(f"k = {k}\nstrategies = [{strategies}]\nposets = [{posets}]\n")
        subprocess.run([PROGRAM, "run", config, "--out", folder], capture_output=True, check=True)
        rows: list[Row] = json.loads(Path(folder, "results.json").read_text())["rows"]
    return rows


def hierarchies(data: Path) -> list[str]:
    plain = [f"path = '{data / name}.txt'" for name in ("amazon", "imagenet")]
    return [*plain, f"{plain[1]}, weights = {{ file = '{data}/imagenet.weights.tsv' }}"]


def line(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def rivals(data: Path) -> None:
    line("strategy", "amazon.txt", "imagenet.txt", "imagenet.txt, weighted", "published means")
    line("---", "--:", "--:", "--:", "--:")
    rows = run("'unlimited'", ", ".join(map(repr, RIVALS)), hierarchies(data))
    for name in RIVALS:
        ours = [
            f"{row['worst']} / {row['expected']:.2f}" for row in rows if row["strategy"] == name
        ]
        line(f"`{name}`", *ours, ", ".join(f"{mean:.2f}" for mean in PUBLISHED.get(name, [])))
    for law, published in PUBLISHED_DRAWS.items():
        weights = f", weights = {{ draw = '{law}', samples = 20 }}"
        rows = run("'unlimited'", "'greedy'", [table + weights for table in hierarchies(data)[:2]])
        means = [
            statistics.mean(row["expected"] for row in part) for part in (rows[:20], rows[20:])
        ]
        theirs = ", ".join(f"{mean:.2f}" for mean in published)
        line(f"`greedy`, 20 {law} draws", *(f"{mean:.2f}" for mean in means), "", theirs)


def rounds(data: Path) -> None:
    strategies = ["poms", "halving", "exact"]
    line("poset", "batch", *(f"`{name}`" for name in strategies))
    line("---", *["--:"] * 4)
    for name, table in zip(["amazon.txt", "imagenet.txt"], hierarchies(data), strict=False):
        for batch in (2, 5, 10):
            rows = run("'unlimited'", repr(strategies)[1:-1], [f"{table}, batch = {batch}"])
            line(name, batch, *(f"{r['worst_cost']:.0f} / {r['expected_cost']:.2f}" for r in rows))


def least_means(data: Path) -> None:
    areas = f"weights = {{ file = '{data}/new_hope.nodes.csv', column = 'catchment_km2' }}"
    tables = [*hierarchies(data), f"path = '{data}/new_hope.edges.csv', {areas}"]
    names = ["amazon.txt", "imagenet.txt", "imagenet.txt, weighted", "new_hope, weighted"]
    line("poset", "k = 2", "k = 3", "k = 4", "unlimited")
    line("---", "--:", "--:", "--:", "--:")
    for name, table in zip(names, tables, strict=True):
        rows = run("[2, 3, 4, 'unlimited']", LEAST, [table])
        ends = [(row["expected_bound"], row["expected"]) for row in rows]
        cells = [
            f"{int(1000 * low) / 1000:.3f}..{high:.3f} ({high / low - 1:.1%})" for low, high in ends
        ]
        line(name, *cells)


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    if not (folder / "amazon.txt").is_file():
        sys.exit(
            f"{folder} has no amazon.txt; set POSETBENCH_DATA as reports/findings/rivals.md says"
        )
    rivals(folder)
    print()
    rounds(folder)
    print()
    least_means(folder)
