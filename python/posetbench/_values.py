"""What Python users hold, as the keys of a config and the files that those name."""

from __future__ import annotations

import csv
import json
import math
import numbers
import os
import tempfile
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from ._command import PosetbenchError


def plain(value: Any) -> Any:
    """Python's own value for a scalar of numpy or SageMath, and for a float that is whole."""
    value = value.item() if getattr(value, "shape", None) == () else value
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return int(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value


def ks(k: Any) -> list[Any]:
    k = plain(k)
    listed = map(plain, k) if isinstance(k, Iterable) and not isinstance(k, str) else [k]
    return ["unlimited" if each in (None, math.inf) else each for each in listed]


def flags(keys: Mapping[str, Any]) -> list[str]:
    """Keys as flags of a command. An underscore at the end sets a key apart from Python's words."""
    named = {"--" + key.rstrip("_").replace("_", "-"): value for key, value in keys.items()}
    return [
        flag if value is True else f"{flag}={plain(value)}"
        for flag, value in named.items()
        if value is not None and value is not False
    ]


def poset_keys(
    poset: Any, folder: Path, path: str = "poset.json", nodes: dict[str, Any] | None = None
) -> dict[str, Any]:
    """`nodes` is told which node each label stands for."""
    if isinstance(poset, (str, os.PathLike)):
        return {"family": "file", "path": os.path.abspath(poset)}
    (folder / path).write_text(node_link(poset, nodes))
    return {"family": "file", "path": path, "format": "node-link"}


def node_link(poset: Any, owners: dict[str, Any] | None = None) -> str:
    if hasattr(poset, "cover_relations"):
        nodes, edges = list(poset) if isinstance(poset, Iterable) else [], poset.cover_relations()
    elif hasattr(poset, "is_directed"):
        if not poset.is_directed():
            raise PosetbenchError("the graph has no direction; give a DiGraph from lower to upper")
        # SageMath adds each edge's label.
        nodes, edges = list(poset), [tuple(edge)[:2] for edge in poset.edges()]
    elif isinstance(poset, Iterable) and not isinstance(poset, Mapping):
        nodes, edges = [], poset
    else:
        raise PosetbenchError(f"a {type(poset).__name__} is no graph, poset, list of pairs or path")
    pairs = [_pair(edge) for edge in edges]
    labels: dict[Any, str] = {}
    owners = {} if owners is None else owners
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
    return json.dumps(graph)


def _pair(edge: Any) -> tuple[Any, Any]:
    ends = tuple(edge) if isinstance(edge, Iterable) and not isinstance(edge, (str, Set)) else ()
    if len(ends) != 2:
        raise PosetbenchError(f"{edge!r} is no (lower, upper) pair")
    return ends[0], ends[1]


def weights_key(weights: Any, folder: Path) -> Any:
    if isinstance(weights, list):
        return [weights_key(each, Path(tempfile.mkdtemp(dir=folder))) for each in weights]
    if isinstance(weights, str) and weights in ("equal", "maximal"):
        return weights
    if isinstance(weights, (str, os.PathLike)):
        return {"file": os.path.abspath(weights)}
    try:
        given = dict(weights)
    except (TypeError, ValueError):
        # A bare sequence does not say which node has which weight.
        raise PosetbenchError(
            "give the weights as a mapping, such as dict(zip(nodes, weights))"
        ) from None
    if isinstance(given.get("file"), (str, os.PathLike)):
        return {**given, "file": os.path.abspath(given["file"])}
    if isinstance(given.get("draw"), str):
        return given
    return _table(folder / "weights.csv", zip(given, _decimals(given.values())))


def costs_key(costs: Any, folder: Path) -> Any:
    """A mapping may have the costs of nodes beside `each`, `yes`, `no` and `round`."""
    if isinstance(costs, list):
        return [costs_key(each, Path(tempfile.mkdtemp(dir=folder))) for each in costs]
    given: dict[Any, Any]
    given = {"file": costs} if isinstance(costs, (str, os.PathLike)) else dict(costs)
    if isinstance(given.get("file"), (str, os.PathLike)):
        return {**given, "file": os.path.abspath(given["file"])}
    if isinstance(given.get("draw"), str):
        return given
    amounts = {key: given.pop(key) for key in ("each", "yes", "no", "round") if key in given}
    rows = ((node, float(cost)) for node, cost in given.items())
    return {**(_table(folder / "costs.csv", rows) if given else {}), **amounts}


def _table(path: Path, rows: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    layout = {"header": False, "node": 1, "column": 2, "delimiter": "comma", "decimal": "point"}
    return {"file": str(path), **layout}


def _decimals(weights: Iterable[Any]) -> list[Any]:
    """Numbers in the same proportion, with no fraction among them."""
    values = [int(value) if isinstance(value, bool) else value for value in map(plain, weights)]
    scale = math.lcm(*(value.denominator for value in values if isinstance(value, Fraction)))
    if not all(isinstance(value, (int, Fraction)) for value in values) or scale > 10**9:
        return [float(value) if isinstance(value, Fraction) else value for value in values]
    return [int(value * scale) for value in values]


def toml(value: Any) -> str:
    value = plain(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{toml(key)} = {toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, (numbers.Real, Decimal)):
        return str(value).lower()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(str(value), ensure_ascii=False)
