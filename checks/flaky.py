"""A race against git-bayesect under a simulated test that errs, for docs/flaky.md.

posetbench runs as a command, on the history as a file. git-bayesect runs its own `Bisector`, in
the loop of its command `run`, which spares a checkout for each run.
"""

import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import history
from git_bayesect import Bisector  # type: ignore[import-untyped]

COMMITS = 200
ERRORS = [(0, 0), (0.2, 0), (0, 0.05), (0.2, 0.02), (0.1, 0.1), (0.5, 0)]
BAYESECT_CONFIDENCE = 0.95
MAX_RUNS = 1000
# The run with this number says the wrong thing if it is listed for its kind of commit.
ORACLE = """
read run < "$0"; echo $((run + 1)) > "$0"
case $BAD in *" $1 "*) case $MISSES in *" $run "*) exit 1;; esac; exit 0;; esac
case $ALARMS in *" $run "*) exit 0;; esac; exit 1
"""

Parents = dict[int, list[int]]


class Trial:
    """One planted fault, and the runs on which the test will err."""

    def __init__(self, parents: Parents, number: int, errors: tuple[float, float]) -> None:
        self.parents, self.culprit = parents, 1 + number % COMMITS
        self.bad = {self.culprit}
        for commit in sorted(parents):
            self.bad.update([commit] if self.bad.intersection(parents[commit]) else [])
        chance = random.Random(number).random
        self.misses, self.alarms = (
            {run for run in range(MAX_RUNS) if chance() < rate} for rate in errors
        )

    def posetbench(self, program: str, edges: Path) -> tuple[bool, int]:
        with tempfile.TemporaryDirectory() as folder:
            count = Path(folder, "count")
            count.write_text("0\n")
            lists = {"BAD": self.bad, "MISSES": self.misses, "ALARMS": self.alarms}
            words = [program, "search", str(edges), "--oracle", "/bin/sh", "-c", ORACLE, str(count)]
            env = {name: f" {' '.join(map(str, items))} " for name, items in lists.items()}
            done = subprocess.run(words, cwd=folder, env=env, capture_output=True, text=True)
            return done.stdout.endswith(f"Found: {self.culprit}\n"), int(count.read_text())

    def bayesect(self) -> tuple[bool, int]:
        line = [COMMITS]
        while line[-1]:
            line.append(self.parents[line[-1]][0])
        bisector, runs = Bisector([1.0] * len(line)), 0
        while runs < MAX_RUNS and (not runs or bisector.distribution.max() < BAYESECT_CONFIDENCE):
            at = bisector.select()
            fails = runs not in self.misses if line[at] in self.bad else runs in self.alarms
            bisector.record(at, fails)
            runs += 1
        return line[bisector.distribution.argmax()] == self.culprit, runs


def with_merges(folder: Path) -> Parents:
    history.generate(folder / "repo", COMMITS)
    rows = history.git(folder / "repo", "log", "--format=%H %s %P", "main").splitlines()
    words = [re.sub("change ", "", row).split() for row in rows]
    number = {row[0]: int(row[1]) for row in words}
    return {int(row[1]): [number[parent] for parent in row[2:]] for row in words}


def summary(results: list[tuple[bool, int]]) -> str:
    right, runs = (sum(column) / len(results) for column in zip(*results, strict=True))
    return f"{right:.1%} | {runs:.1f}"


def race(program: str, name: str, parents: Parents, edges: Path, searches: int) -> None:
    pairs = [(commit, parent) for commit in parents for parent in parents[commit] if parent]
    edges.write_text("lower,upper\n" + "".join(f"{lower},{upper}\n" for lower, upper in pairs))
    for errors in ERRORS:
        trials = [Trial(parents, number, errors) for number in range(searches)]
        with ThreadPoolExecutor() as pool:
            ours = list(pool.map(lambda trial: trial.posetbench(program, edges), trials))
        theirs = [trial.bayesect() for trial in trials]
        figures = f"{summary(ours)} | {summary(theirs)}"
        print(f"| {name} | {errors[0]:.0%} | {errors[1]:.0%} | {figures} |", flush=True)


def main() -> None:
    program, searches = str(Path(sys.argv[1]).resolve()), int(sys.argv[2])
    print("| History | Misses | False alarms | Right | Runs | git-bayesect: right | Runs |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder, chain = Path(name), {commit: [commit - 1] for commit in range(1, COMMITS + 1)}
        race(program, "chain", chain, folder / "chain.csv", searches)
        race(program, "merges", with_merges(folder), folder / "merges.csv", searches)


if __name__ == "__main__":
    main()
