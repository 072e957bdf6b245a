"""The operations on many games: `benchmark`, `score` and `hunt`, and `posets` to feed them."""

from __future__ import annotations

import functools
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Union, overload

from . import _keys, _native
from ._native import Poset, PosetbenchError
from ._runtime import plain

_STRATEGIES = ("strategy-3-1", "halving", "poms", "budgeted", "exact")
_TOP_KEYS = ("seed", "time_limit", "memory_limit", "views")

Path = Union[str, "os.PathLike[str]"]
Strategy = Union[Path, Callable[[Poset, Any], Any], Mapping[str, Any]]
K = Union[int, float, str, None]
Invariants = Mapping[str, Callable[[Poset], float]]


def _how(keys: _keys.Keys, out: Path | None) -> Any:
    return plain({"out": out, **_keys.take(keys, "jobs", "plugin_dir")})


def posets(family: str, **keys: Any) -> Iterator[Poset]:
    """Yields the posets of a family, which has the keys of a config's `[[posets]]`."""
    top = {"k": "unlimited", "strategies": "exact", **_keys.take(keys, "seed", "k")}
    table = {"family": family, **{key.rstrip("_"): value for key, value in keys.items()}}
    return _native.posets(plain({**top, "posets": [table]}))


def benchmark(
    poset: Any,
    k: K | Iterable[K],
    strategies: Strategy | Iterable[Strategy] = _STRATEGIES,
    *,
    params: Mapping[str, Any] | None = None,
    weights: Any = None,
    costs: Any = None,
    invariants: Invariants | None = None,
    out: Path | None = None,
    **keys: Any,
) -> list[dict[str, Any]]:
    """Plays each strategy at each k, and returns the rows.

    `poset` is a `Poset` or anything that makes one; a list of `Poset`s; a dict of posets by name; or
    a function that returns one for each combination of `params`, and for each of `samples` if it
    takes a `seed`. A k of None or infinity is unlimited. A strategy is a name, a path, or a function
    `choose(poset, search)`. `weights` maps nodes to numbers, or is a path, or is what a config
    takes, and so is `costs`. `invariants` maps new names for measures to functions of a `Poset`.
    `out` keeps the reports. Other keys are those of a config.
    """
    how, top = _how(keys, out), _keys.take(keys, *_TOP_KEYS)
    keys.update(weights=weights, costs=costs)
    keys.update(_keys.rules(keys))
    config = {
        "k": _keys.ks(k),
        "strategies": _keys.strategies(_keys.listed(strategies)),
        "posets": _keys.poset_tables(poset, params, keys),
        **top,
    }
    with _keys.keeping_random():
        return _native.benchmark(plain(config), how, dict(invariants or {}))


_suite = functools.lru_cache(maxsize=4)(_native.Suite)


@overload
def score(strategy: Strategy, suite: Path = ..., **keys: Any) -> dict[str, Any]: ...
@overload
def score(
    strategy: list[Any] | tuple[Any, ...], suite: Path = ..., **keys: Any
) -> list[dict[str, Any]]: ...
def score(
    strategy: Any,
    suite: Path = "standard",
    *,
    options: Mapping[str, Any] | None = None,
    out: Path | None = None,
    **keys: Any,
) -> Any:
    """Plays a strategy on a suite, and returns its entry in score.json.

    That has the scores `worst` and `expected`, and also `leaderboard`, the text that the command
    prints. For a list of strategies it returns a list, in which one that fails has an `error`.
    Other keys are `jobs`, `time_limit` and `memory_limit`. `out` keeps the reports.
    """
    loaded, how = _suite(suite), _how(keys, out)
    limits = _keys.take(keys, "time_limit", "memory_limit")
    if keys:
        raise PosetbenchError(f"score takes no key `{min(keys)}`")

    def score_one(candidate: Strategy, how: _keys.Keys) -> dict[str, Any]:
        config = {"strategies": _keys.strategies([candidate], options), **limits}
        with _keys.keeping_random():
            entry, leaderboard, crash = loaded.score(plain(config), how)
        return {**entry, "leaderboard": leaderboard, **({"error": crash} if crash else {})}

    if not isinstance(strategy, Iterable) or isinstance(strategy, (str, Mapping)):
        return score_one(strategy, how)
    scores = []
    for number, candidate in enumerate(strategy, 1):
        try:
            folder = out and os.path.join(out, str(number))
            scores.append(score_one(candidate, {**how, "out": folder}))
        except PosetbenchError as error:
            scores.append({"worst": math.inf, "expected": math.inf, "error": str(error)})
    return scores


def hunt(
    strategy: Strategy,
    maximize: str,
    k: K | Iterable[K],
    nodes: int,
    *,
    options: Mapping[str, Any] | None = None,
    invariants: Invariants | None = None,
    out: Path | None = None,
    **flags: Any,
) -> dict[str, Any]:
    """Looks for the poset on which a measure is greatest, and returns the contents of hunt.json.

    That has the `value`, and the winner's `edges`. Other keys are flags of the command, such as
    `where`, `tries` and `seed`; write `class_` for `--class`. `out` keeps the files.
    """
    flags = {key.rstrip("_"): value for key, value in flags.items()}
    how, rules = _how(flags, out), _keys.rules(flags)
    entries = _keys.strategies([strategy], _keys.options_of_flags(flags, options))
    goal = {"maximize": maximize, "k": _keys.ks(k), "nodes": nodes, **flags}
    with _keys.keeping_random():
        config = plain({"strategies": entries, **rules, **goal})
        return _native.hunt(config, how, dict(invariants or {}))
