"""Prints each method's seconds against its counted steps on awkward shapes, for docs/solver.md."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

PROGRAM = Path(__file__).resolve().parent.parent / "target/release/posetbench"
SHAPES = {
    "deep tree": "family = 'random-tree', nodes = 60000, degree = 2, height = 20000",
    "wide tree": "family = 'random-tree', nodes = 60000, height = 4",
    "dense DAG": "family = 'random-dag', nodes = 30000, degree = 64, density = 20",
    "wide DAG": "family = 'random-dag', nodes = 20000, degree = 2000, height = 4, density = 1",
    "ladder": "family = 'rectangle', rows = 2, columns = 15000",
    "long ladder": "family = 'rectangle', rows = 2, columns = 150000",
    "comb": "family = 'comb', teeth = 10000",
}
GAMES = [(2, "worst"), (5, "worst"), (3, "average")]
# Less than this, in seconds or in billions of steps, is too little to judge.
LEAST = 0.15


def methods(shape: str, k: int, objective: str) -> Iterator[tuple[str, float, float]]:
    """Each with its billions of steps and its seconds."""
    options = f"objective = '{objective}', effort = 2000"
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "c.toml")
        config.write_text(
            f"k = {k}\ntime_limit = '10m'\nposets = [{{ {shape} }}]\n"
            f"strategies = [{{ name = 'exact', options = {{ {options} }} }}]\n"
        )
        words: list[str | Path] = [PROGRAM, "run", config, "--out", folder, "--show-output"]
        shown = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    for name, steps, seconds in re.findall(r"^  (\S+) +([\d.]+) +\d+ +\d+ +([\d.]+)$", shown, re.M):
        yield name, float(steps) / 1000, float(seconds)


if __name__ == "__main__":
    print(f"{'shape':12} k objective {'method':17} 10^9 steps  seconds  ns a step")
    for shape in sys.argv[1:] or SHAPES:
        for k, objective in GAMES:
            for name, steps, seconds in methods(SHAPES[shape], k, objective):
                if max(steps, seconds) >= LEAST:
                    pace = seconds / max(steps, 1e-4)
                    figures = f"{steps:10.2f} {seconds:8.2f} {pace:10.1f}"
                    mark = "" if 1 / 3 <= pace <= 3 else "  off"
                    print(f"{shape:12} {k} {objective:9} {name:17} {figures}{mark}", flush=True)
