"""The operations on whole games: `benchmark`, `score`, `hunt`, `explain` and `posets`."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Union, overload

from . import _keys, _native
from ._native import Poset, PosetbenchError
from ._runtime import plain

_STRATEGIES = ("strategy-3-1", "halving", "poms", "budgeted", "exact")
_TOP_KEYS = ("seed", "renumber", "time_limit", "memory_limit", "views")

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

    `poset` is a `Poset` or anything that makes one; a list of `Poset`s; a dict of posets by name;
    or a function that returns one for each combination of `params`, and for each of `samples` if it
    takes a `seed`. A k of None or infinity is unlimited. A strategy is a name, a path, or a
    function `choose(poset, search)`. `weights` maps nodes to numbers, or is a path, or is what a
    config takes, and so is `costs`. `invariants` maps new names for measures to functions of a
    `Poset`. `out` keeps the reports. Other keys are those of a config.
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


_suites: dict[Any, _native.Suite] = {}


def _suite(name: str, draw: int | None, jobs: int | None) -> _native.Suite:
    """The last few stay built. A config is read again once it has been changed."""
    key = (name, draw, os.path.isfile(name) and (os.path.abspath(name), os.stat(name).st_mtime_ns))
    _suites[key] = suite = _suites.pop(key, None) or _native.Suite(name, draw, jobs)
    for old in list(_suites)[:-4]:
        del _suites[old]
    return suite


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
    sweep: Mapping[str, Any] | None = None,
    draw: int | None = None,
    out: Path | None = None,
    **keys: Any,
) -> Any:
    """Plays a strategy on a suite, and returns its entry in score.json.

    That has the scores `worst` and `expected`, and also `leaderboard`, the text that the command
    prints. For a list of strategies it returns a list, in which one that fails has an `error`. So
    it does for a `sweep`, which maps options to lists of values. The suite may be a config, and a
    `draw` draws its random posets anew. Other keys are `jobs`, `time_limit` and `memory_limit`.
    `out` keeps the reports.
    """
    how, limits = _how(keys, out), _keys.take(keys, "time_limit", "memory_limit")
    if keys:
        raise PosetbenchError(f"score takes no key `{min(keys)}`")
    loaded = _suite(os.fspath(suite), plain(draw), how.get("jobs"))

    def entries(candidate: Strategy, out: Path | None) -> list[dict[str, Any]]:
        specs = _keys.strategies([candidate], options, sweep)
        with _keys.keeping_random():
            return loaded.score(plain({"strategies": specs, **limits}), plain({**how, "out": out}))

    if not isinstance(strategy, Iterable) or isinstance(strategy, (str, Mapping)):
        is_swept = sweep or isinstance(strategy, Mapping) and "sweep" in strategy
        return entries(strategy, out) if is_swept else entries(strategy, out)[0]
    scores = []
    for number, candidate in enumerate(strategy, 1):
        try:
            scores += entries(candidate, out and os.path.join(out, str(number)))
        except PosetbenchError as error:
            scores.append({"worst": math.inf, "expected": math.inf, "error": str(error)})
    return scores


def explain(
    poset: Any,
    k: K,
    strategy: Strategy = "budgeted",
    *,
    ideal: Any = None,
    empty: bool = False,
    options: Mapping[str, Any] | None = None,
    effort: int | None = None,
    out: Path | None = None,
    **keys: Any,
) -> list[dict[str, Any]]:
    """Follows one search of a strategy, and returns its queries as regret.json has them.

    `ideal` is the greatest node of the hidden ideal, by default one that costs the most. Other keys
    are those of `benchmark`, such as `weights`, `costs` and `batch`.
    """
    how, top = _how(keys, out), _keys.take(keys, *_TOP_KEYS)
    keys.update(_keys.rules(keys))
    config = {
        "k": _keys.ks(k),
        "strategies": _keys.strategies([strategy], options),
        "posets": [_keys.poset_table(poset, keys)],
        **top,
    }
    with _keys.keeping_random():
        label = None if ideal is None else str(ideal)
        return _native.explain(plain(config), how, label, empty, effort)


def hunt(
    strategy: Strategy,
    maximize: str,
    k: K | Iterable[K],
    nodes: int | None = None,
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
