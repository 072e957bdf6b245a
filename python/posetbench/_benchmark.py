"""A thin layer over the binary: Python values in, the contents of its JSON files out."""

from __future__ import annotations

import json
import os
import shlex
import sys
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Union

from . import _posets, _values
from ._command import Command, PosetbenchError
from .strategy import Choose

_STRATEGIES = ("strategy-3-1", "halving", "poms", "budgeted", "exact")
_TOP_KEYS = ("seed", "time_limit", "memory_limit", "views")

Strategy = Union[str, "os.PathLike[str]", Choose]


def benchmark(
    poset: Any,
    k: int | float | str | Iterable[int | float | str | None] | None,
    strategies: Strategy | Iterable[Strategy | Mapping[str, Any]] = _STRATEGIES,
    *,
    params: Mapping[str, Any] | None = None,
    weights: Any = None,
    costs: Any = None,
    out: str | os.PathLike[str] | None = None,
    **keys: Any,
) -> list[dict[str, Any]]:
    """Plays each strategy at each k, and returns the rows.

    `poset` is a directed graph of networkx or SageMath, anything with `cover_relations()`, a list
    of (lower, upper) pairs, or a path; a dict of those by name; or a function that returns one for
    each combination of `params`, and for each of `samples` if it takes a `seed`.
    A k of None or infinity is unlimited. A strategy is a name,
    a path, or a function `choose(poset, search)`. `weights` maps nodes to numbers, or is a path,
    or is what a config takes, and so is `costs`.
    `out` keeps the reports. Other keys are those of a config.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command, results = Command(folder), Path(out or folder / "out").absolute()
        top = {key: keys.pop(key) for key in _TOP_KEYS if key in keys}
        if weights is not None:
            keys["weights"] = _values.weights_key(weights, folder)
        if costs is not None:
            keys["costs"] = _values.costs_key(costs, folder)
        listed: Any = strategies
        if isinstance(listed, (str, Mapping)) or not isinstance(listed, Iterable):
            listed = [listed]
        config = {
            "name": "benchmark",
            "k": _values.ks(k),
            "strategies": [_entry(each, command) for each in listed],
            "posets": [{**own, **keys} for own in _posets.tables(poset, params, folder, command)],
            **top,
        }
        text = "".join(f"{key} = {_values.toml(value)}\n" for key, value in config.items())
        (folder / "benchmark.toml").write_text(text, encoding="utf-8")
        command.run("run", str(folder / "benchmark.toml"), "--out", str(results))
        rows: list[dict[str, Any]] = json.loads((results / "results.json").read_bytes())["rows"]
        return rows


def score(
    strategy: Strategy, suite: str = "standard", *, out: str | os.PathLike[str] | None = None
) -> dict[str, Any]:
    """Plays a strategy on a suite, and returns its entry in score.json.

    That has the scores `worst` and `expected`, and also `leaderboard`, the text that the command
    prints. `out` keeps the reports, which the commands in that text need.
    """
    with tempfile.TemporaryDirectory() as name:
        command, results = Command(Path(name)), Path(out or Path(name, "out")).absolute()
        named = argument(strategy, command)
        printed = command.run("score", "--suite", suite, "--out", str(results), "--", named)
        [scores] = json.loads((results / "score.json").read_bytes())["scores"].values()
        return {**scores, "leaderboard": printed}


def hunt(
    strategy: Strategy,
    maximize: str,
    k: int | float | str | Iterable[int | float | str | None] | None,
    nodes: int,
    *,
    out: str | os.PathLike[str] | None = None,
    **flags: Any,
) -> dict[str, Any]:
    """Looks for the poset on which a measure is greatest, and returns the contents of hunt.json.

    That has the `value`, and the winner's `edges`. Other keys are flags of the command, such as
    `where`, `tries` and `seed`; write `class_` for `--class`. `out` keeps the files.
    """
    with tempfile.TemporaryDirectory() as name:
        command, results = Command(Path(name)), Path(out or Path(name, "out")).absolute()
        ks = ",".join(map(str, _values.ks(k)))
        words = _values.flags({"maximize": maximize, "k": ks, "nodes": nodes, **flags})
        printed = command.run("hunt", *words, f"--out={results}", "--", argument(strategy, command))
        if command.status:
            raise PosetbenchError(printed.strip())
        found: dict[str, Any] = json.loads((results / "hunt.json").read_bytes())
        return found


def argument(strategy: Strategy, command: Command) -> str:
    entry = _entry(strategy, command)
    return str(entry.get("name") or entry.get("path") or shlex.join(entry["command"]))


def _entry(strategy: Any, command: Command) -> dict[str, Any]:
    """The config is in a scratch folder, but paths start at the caller's."""
    if callable(strategy):
        entry: dict[str, Any] = {"command": command.strategy(strategy)}
    elif isinstance(strategy, Mapping):
        entry = dict(strategy)
    elif (text := str(strategy)).endswith(".py"):
        entry = {"command": [sys.executable, os.path.abspath(text)], "label": Path(text).stem}
    else:
        entry = {"path" if text.endswith((".so", ".dylib")) else "name": text}
    if "command" in entry:
        entry.setdefault("folder", ".")
    for key in entry.keys() & {"path", "folder", "depends", "outputs"}:
        is_one = isinstance(entry[key], (str, os.PathLike))
        entry[key] = (
            os.path.abspath(entry[key]) if is_one else list(map(os.path.abspath, entry[key]))
        )
    return entry
