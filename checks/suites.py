"""Keeps the suites' committed figures and records, and holds the solvers to them.

`suites.py check`, `sample`, `records`, `ablation` and `leaderboard` are recipes of the justfile.
"""

import csv
import json
import math
import os
import re
import subprocess
import sys
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("POSETBENCH", ROOT / "target/release/posetbench")
FOLDER = ROOT / "configs/suites"
WORK = ROOT / "target/suites"
SUITES = ("standard", "real", "priced")
SOLVERS = ("budgeted", "exact")
# Beyond the bundled strategies at their defaults.
LONGER = ("{ name = 'budgeted', options = { objective = 'average' } }",)
MEAN = ("fans", "leaves", "mean-")
FIGURES = ("poset", "k", "strategy", "worst", "expected", "proven_bound")
# Each end of a record: its field in a row, and whether more is better.
ENDS = {
    "bound": ("proven_bound", True),
    "worst": ("worst", False),
    "expected_bound": ("expected_bound", True),
    "expected": ("expected", False),
}

Row = dict[str, Any]


def cell(row: Row) -> tuple[str, str]:
    return row["poset"], str(row["k"] or "unlimited")


def read(name: str) -> list[Row]:
    with (FOLDER / name).open(newline="") as file:
        return list(csv.DictReader(file))


def write(name: str, rows: list[Row]) -> None:
    with (FOLDER / name).open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def play(suite: str, strategy: str, *flags: str, limit: str = "60s", label: str = "") -> list[Row]:
    """One strategy alone, so that each bound in its rows is its own."""
    text = (FOLDER / f"{suite}.toml").read_text().replace('"data/', f'"{FOLDER}/data/')
    own = f"time_limit = '{limit}'\nstrategies = [{strategy}]\n"
    out = WORK / suite / re.sub(r"\W+", "-", label or strategy).strip("-")
    out.mkdir(parents=True, exist_ok=True)
    config = out.with_suffix(".toml")
    config.write_text(re.sub(r"strategies = \[.*?\]\n", own, text, flags=re.S))
    words = [PROGRAM, "run", config, "--out", out, *flags]
    # Status 1 is a failed cell, which its row shows.
    if subprocess.run(words, stdout=subprocess.DEVNULL, check=False).returncode > 1:
        sys.exit(2)
    rows: list[Row] = json.loads((out / "results.json").read_text())["rows"]
    # The records of a priced game are costs, which that suite keeps whole.
    for row in (row for row in rows if row["costs_digest"] and row["status"] == "ok"):
        row.update(worst=int(row["worst_cost"]), proven_bound=int(row["cost_bound"]))
        row.update(expected=row["expected_cost"], expected_bound=row["expected_cost_bound"])
    return rows


def faults(old: Row, new: Row) -> Iterator[str]:
    """How `new` breaks the rule for solvers."""
    if new["status"] != "ok":
        yield f"{new['status']}: {new['message']}"
        return
    if not old["worst"]:
        return
    worst, bound = int(old["worst"]), int(old["proven_bound"])
    interval = f"{bound}..{worst} became {new['proven_bound']}..{new['worst']}"
    if worst == bound and new["worst"] != new["proven_bound"]:
        yield f"it is no longer proven: {interval}"
    elif new["worst"] - worst > max(1, worst / 50) or bound - new["proven_bound"] > max(
        1, bound / 50
    ):
        yield interval


def shift(pairs: list[tuple[Row, Row]], field: str) -> float:
    """The factor by which the score has changed. The records cancel out."""
    logs = [
        math.log(new[field] / float(old[field])) for old, new in pairs if new[field] and old[field]
    ]
    return math.exp(math.fsum(logs) / len(logs))


def check(configs: Iterable[str]) -> bool:
    committed = [row for suite in SUITES for row in read(f"{suite}.figures.csv")]
    figures = {(*cell(row), row["strategy"]): row for row in committed}
    found = []
    for config in configs:
        for solver in SOLVERS:
            rows = play(config, repr(solver), "--fresh")
            pairs = [(figures[*cell(row), solver], row) for row in rows]
            for old, new in pairs:
                where = "{} on {} at k = {}".format(solver, *cell(new))
                found += [f"{where}: {fault}" for fault in faults(old, new)]
            for field in ("worst", "expected"):
                factor = shift(pairs, field)
                print(f"{solver} on {config}: its {field} score changed by {factor - 1:+.3%}")
                found += [f"{solver} on {config}: its {field} score is worse"] * (factor > 1)
    print(*(f"error: {fault}" for fault in found), sep="\n", end="\n" * bool(found))
    return not found


def submitted(suite: str, records: dict[tuple[str, str], Row]) -> Iterator[Row]:
    """The certificates that people have sent in, as rows. `verify` checks each first."""
    for path in sorted(FOLDER.glob(f"certificates/{suite}/*.json")):
        verdict = subprocess.check_output([PROGRAM, "verify", path], text=True)
        own = json.loads(path.read_text())
        digests = [value for key, value in records[cell(own)].items() if key.endswith("digest")]
        if re.findall(r"digest (?:is )?(\w{32})", verdict.rpartition("holds")[2]) != [
            *filter(None, digests)
        ]:
            sys.exit(f"error: {path} is not about the suite's poset and weights of that name")
        game = {"poset": own["poset"], "k": own["k"]}
        mass = sum(own["weights"] or [1] * (own["nodes"] + 1))
        mean = own["average"]
        yield {**game, "strategy": own["plan_by"], "worst": own["worst"]}
        yield {**game, "strategy": own["proof_by"], "proven_bound": own["lower_bound"]}
        yield {**game, "strategy": mean["plan_by"], "expected": mean["total"] / mass}
        yield {**game, "strategy": mean["proof_by"], "expected_bound": mean["lower_total"] / mass}


def records(suite: str) -> None:
    """No time limit applies, so that the files do not depend on the machine."""
    names = tomllib.loads((FOLDER / f"{suite}.toml").read_text())["strategies"]
    # The cheapest first, since a tie goes to the earlier.
    rows = [row for name in reversed(names) for row in play(suite, repr(name), limit="1d")]
    table = [
        dict(zip(FIGURES, (*cell(row), *map(row.get, FIGURES[2:])), strict=True)) for row in rows
    ]
    write(f"{suite}.figures.csv", table)
    rows += [row for strategy in LONGER for row in play(suite, strategy, limit="1d")]

    # A record stands until it is beaten, also if today's strategies no longer reach it.
    best = {cell(row): row for row in read(f"{suite}.records.csv")}
    for row in [*rows, *submitted(suite, best)]:
        digests = {key: value for key, value in row.items() if key.endswith("digest")}
        record = best.setdefault(cell(row), {"poset": row["poset"], "k": cell(row)[1], **digests})
        for end, (field, is_bound) in ENDS.items():
            value = row.get(field)
            old = float(record.get(end, 0 if is_bound else math.inf))
            if value and (value > old if is_bound else value < old):
                record[end], record[f"{end}_by"] = value, row["strategy"]
    write(f"{suite}.records.csv", list(best.values()))


def ablate(names: list[str]) -> None:
    """What the solver loses without each method, on posets that are in no suite."""
    listing = subprocess.check_output([PROGRAM, "plugins"], text=True)
    known = re.findall(r"<list>(\S+)", listing)[0].split("|")
    priced = [*known[known.index("intervals") :], "annealing", "rivals", "edge-ranking"]
    mean = [name for name in known if name.startswith(MEAN)]
    print("| Cells | Objective | Without | Proven | Plan | Bound | Average |")
    for config, objective, effort, own in [
        ("unscored", "worst", 4000, [name for name in known if name not in mean + priced[:-3]]),
        ("unscored", "average", 1000, mean),
        ("unscored-priced", "worst", 4000, priced),
    ]:
        keys = ("worst", "proven_bound") if objective == "worst" else ("expected", "expected_bound")
        chosen = [name for name in own if name in names or not names]
        for left_out in ["", *chosen] if chosen else []:
            methods = [name for name in known if name != left_out]
            options = f"objective = '{objective}', effort = {effort}, methods = {methods}"
            strategy = f"{{ name = 'exact', label = 'x', options = {{ {options} }} }}"
            rows = play(config, strategy, limit="1d", label=f"{objective}-without-{left_out}")
            if not left_out:
                whole = rows
            pairs = list(zip(whole, rows, strict=True))
            proven = sum(row[keys[0]] == row[keys[1]] for row in rows)
            changes = (f"{shift(pairs, key) - 1:+.2%}" for key in (*keys, "expected"))
            cells = [config, objective, left_out or "nothing", f"{proven} of {len(rows)}", *changes]
            print("|", " | ".join(cells), "|", flush=True)


def leaderboard(is_check: bool) -> bool:
    """The README's table is what `score` prints for the bundled strategies."""
    out = WORK / "leaderboard"
    words = [PROGRAM, "score", "top-down", "--out", out]
    printed = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    table = printed.split("\n\n")[1].replace("<- this run", "on record")
    readme = ROOT / "README.md"
    old = readme.read_text()
    new, count = re.subn(r"(?<=<!-- leaderboard -->\n```\n).*?(?=\n```)", table, old, flags=re.S)
    if count == 1 and not is_check:
        readme.write_text(new)
    elif count != 1 or new != old:
        print("error: the README's leaderboard is out of date; run `just leaderboard`")
        return False
    return True


def main() -> bool:
    match sys.argv[1:]:
        case ["check"]:
            return check(SUITES)
        case ["sample"]:
            return check(["sample"]) and leaderboard(is_check=True)
        case ["records", *names]:
            for suite in names or SUITES:
                records(suite)
            return True
        case ["ablation", *names]:
            ablate(names)
            return True
        case ["leaderboard"]:
            return leaderboard(is_check=False)
    sys.exit(__doc__)


if __name__ == "__main__":
    sys.exit(not main())
