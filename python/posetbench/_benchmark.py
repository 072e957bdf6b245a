"""A thin layer over the binary: Python values in, the rows of results.json out."""

from __future__ import annotations

import csv
import json
import math
import numbers
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Set
from importlib import metadata
from pathlib import Path
from typing import Any

_STRATEGIES = ("strategy-3-1", "halving", "poms", "budgeted", "exact")
_TOP_KEYS = ("seed", "time_limit", "memory_limit")


class PosetbenchError(ValueError):
    """Bad input, with the message that the command gives."""


def benchmark(
    poset: Any,
    k: int | float | str | Iterable[int | float | str | None] | None,
    strategies: str | Iterable[str | Mapping[str, Any]] = _STRATEGIES,
    *,
    weights: Any = None,
    out: str | os.PathLike[str] | None = None,
    **keys: Any,
) -> list[dict[str, Any]]:
    """Plays each strategy at each k, and returns the rows.

    `poset` is a networkx DiGraph, anything with `cover_relations()`, a list of (lower, upper)
    pairs, or a path. A k of None or infinity is unlimited. `weights` maps nodes to numbers, or is a
    path, or is what a config takes. `out` keeps the reports. Other keys are those of a config.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        top = {key: keys.pop(key) for key in _TOP_KEYS if key in keys}
        table = {"family": "file", **_poset_keys(poset, folder), **keys}
        if weights is not None:
            table["weights"] = _weights(weights, folder)
        ks = k if isinstance(k, Iterable) and not isinstance(k, str) else [k]
        listed = [strategies] if isinstance(strategies, (str, Mapping)) else strategies
        config = {
            "name": "benchmark",
            "k": ["unlimited" if each in (None, math.inf) else each for each in ks],
            "strategies": [_strategy(each) for each in listed],
            "posets": [table],
            **top,
        }
        text = "".join(f"{key} = {_toml(value)}\n" for key, value in config.items())
        (folder / "benchmark.toml").write_text(text, encoding="utf-8")
        return _run(folder, Path(out or folder / "out").absolute())


def _program() -> Path:
    for file in metadata.files("posetbench") or ():
        if file.name == "posetbench":
            return Path(str(file.locate()))
    raise PosetbenchError("the posetbench command is missing; install the package again")


def _run(folder: Path, out: Path) -> list[dict[str, Any]]:
    command = [str(_program()), "run", "benchmark.toml", "--out", str(out)]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    # Status 1 means that some cell failed, which its row says.
    if done.returncode not in (0, 1):
        message = done.stderr.strip().replace(f"{folder}{os.sep}", "")
        raise PosetbenchError(message or f"posetbench ended with status {done.returncode}")
    for line in done.stderr.splitlines():
        if line.startswith(("warning: ", "note: ")):
            warnings.warn(line.partition(": ")[2], stacklevel=3)
    rows: list[dict[str, Any]] = json.loads((out / "results.json").read_bytes())["rows"]
    return rows


def _poset_keys(poset: Any, folder: Path) -> dict[str, Any]:
    if isinstance(poset, (str, os.PathLike)):
        return {"path": os.path.abspath(poset)}
    if hasattr(poset, "cover_relations"):
        nodes, edges = list(poset) if isinstance(poset, Iterable) else [], poset.cover_relations()
    elif hasattr(poset, "is_directed"):
        if not poset.is_directed():
            raise PosetbenchError("the graph has no direction; give a DiGraph from lower to upper")
        nodes, edges = list(poset.nodes()), poset.edges()
    elif isinstance(poset, Iterable) and not isinstance(poset, Mapping):
        nodes, edges = [], poset
    else:
        raise PosetbenchError(f"a {type(poset).__name__} is no graph, poset, list of pairs or path")
    pairs = [_pair(edge) for edge in edges]
    labels: dict[Any, str] = {}
    owners: dict[str, Any] = {}
    for node in [*nodes, *(node for pair in pairs for node in pair)]:
        label = labels.setdefault(node, str(node))
        if owners.setdefault(label, node) != node:
            raise PosetbenchError(
                f"{owners[label]!r} and {node!r} both print as {label}; rename one"
            )
    graph = {
        "directed": True,
        "nodes": [{"id": label} for label in owners],
        "links": [{"source": labels[lower], "target": labels[upper]} for lower, upper in pairs],
    }
    (folder / "poset.json").write_text(json.dumps(graph))
    return {"path": "poset.json", "format": "node-link"}


def _pair(edge: Any) -> tuple[Any, Any]:
    ends = tuple(edge) if isinstance(edge, Iterable) and not isinstance(edge, (str, Set)) else ()
    if len(ends) != 2:
        raise PosetbenchError(f"{edge!r} is no (lower, upper) pair")
    return ends[0], ends[1]


def _weights(weights: Any, folder: Path) -> Any:
    if isinstance(weights, list):
        return [_weights(each, Path(tempfile.mkdtemp(dir=folder))) for each in weights]
    if isinstance(weights, str) and weights in ("equal", "maximal"):
        return weights
    if isinstance(weights, (str, os.PathLike)):
        return {"file": os.path.abspath(weights)}
    given = dict(weights)
    if isinstance(given.get("file"), (str, os.PathLike)):
        return {**given, "file": os.path.abspath(given["file"])}
    if isinstance(given.get("draw"), str):
        return given
    with (folder / "weights.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(given.items())
    layout = {"header": False, "node": 1, "column": 2, "delimiter": "comma"}
    return {"file": str(folder / "weights.csv"), **layout}


def _strategy(strategy: Any) -> Any:
    """The config is elsewhere, so files are named from the root."""
    if isinstance(strategy, Mapping):
        own = dict(strategy)
        if "path" in own:
            own["path"] = os.path.abspath(own["path"])
        if "command" in own:
            own["command"] = [
                os.path.abspath(w) if os.path.isfile(w) else w for w in own["command"]
            ]
        return own
    name = str(strategy)
    if name.endswith(".py"):
        return {"command": [sys.executable, os.path.abspath(name)], "label": Path(name).stem}
    return {"path": os.path.abspath(name)} if name.endswith((".so", ".dylib")) else name


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, numbers.Real):
        return str(value).lower()
    return json.dumps(str(value), ensure_ascii=False)
