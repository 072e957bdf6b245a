"""Real searches: a `Plan` is made once, and each `Search` follows it."""

from __future__ import annotations

import abc
import math
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _keys, _native
from ._benchmark import K, Path, Strategy
from ._native import Poset, PosetbenchError
from ._runtime import plain

# `Search` also names what a strategy's `choose` gets, in annotations and for `isinstance`.
if TYPE_CHECKING:
    _Base = _native.Toolkit
else:
    _Base = abc.ABC


class Plan:
    """How to search one poset. It is made once, and `search()` begins a search on it.

    `poset`, `weights` and `costs` are as for `benchmark`. `sites` is a path, or lists the nodes
    that can be asked. Other keys are flags of `posetbench search`, such as `batch` and
    `root_known`.
    """

    def __init__(
        self,
        poset: Any,
        k: K = None,
        strategy: Strategy | None = None,
        *,
        weights: Any = None,
        costs: Any = None,
        sites: Iterable[Any] | Path | None = None,
        options: Mapping[str, Any] | None = None,
        **flags: Any,
    ) -> None:
        flags.update(weights=weights, costs=costs)
        self._trust = plain(_keys.take(flags, "confidence", "max_runs"))
        # No step shows a question.
        _keys.take(flags, "question")
        top = _keys.take(flags, "seed", "time_limit", "memory_limit")
        extra = _keys.take(flags, "plugin_dir", "no_check", "path")
        layout, options = (
            _keys.take_prefixed(flags, "sites_"),
            _keys.options_of_flags(flags, options),
        )
        flags.update(rules := _keys.rules(flags))
        if strategy is None:
            is_weighted = rules["weights"] not in (None, ["equal"])
            strategy = {
                "name": "budgeted",
                "options": {"objective": "average"} if is_weighted else {},
            }
        # A plan that is pickled must not depend on the file.
        if isinstance(poset, (str, os.PathLike)) and "range" not in flags:
            poset = Poset(poset, **_keys.take(flags, *_native.reader_keys()))
        table = _keys.poset_table(poset, flags)
        poset = table.get("path")
        if isinstance(sites, (str, os.PathLike)):
            extra["sites_file"] = os.path.abspath(sites)
        elif sites is not None:
            extra["sites"] = list(map(str if poset is None else poset._label, sites))
        strategies = _keys.strategies([strategy], options)
        config = {"k": _keys.ks(k), "strategies": strategies, "posets": [table], **top}
        self._description = (plain(config), plain(extra), plain(layout), poset)
        self._native = _native.Plan(*self._description, None)
        with _keys.keeping_random():
            self._figures = self._native.outlook()

    @property
    def worst(self) -> int:
        """The most queries that a search needs."""
        return int(self._figures["worst"])

    @property
    def expected(self) -> float:
        """The mean number of queries, under the weights."""
        return self._figures["expected"]

    @property
    def worst_cost(self) -> float:
        return self._figures["worst_cost"]

    @property
    def expected_cost(self) -> float:
        return self._figures["expected_cost"]

    def search(self, *, log: Path | None = None, restart: bool = False, **trust: Any) -> Search:
        """Begins a search. It takes `confidence` and `max_runs` too."""
        search = Search.__new__(Search)
        search._begin(self, log, restart, {**self._trust, **plain(trust)} if trust else self._trust)
        return search

    def __getstate__(self) -> Any:
        return self._description, self._trust, self._native.save()

    def __setstate__(self, state: Any) -> None:
        (config, extra, layout, poset), self._trust, saved = state
        self._description = (config, extra, layout, poset)
        self._native = _native.Plan(config, extra, layout, poset, saved)
        self._figures = self._native.outlook()


class Search(_Base):
    """Test the nodes of `next()`, and give each result to `answer`, until there are none.

    It takes the arguments of `Plan`. With a `log`, the search outlives this object, and the command
    can share it.
    """

    __slots__ = ("__weakref__", "_log", "_plan", "_steps", "_trust")

    def __init__(
        self,
        poset: Any,
        k: K = None,
        strategy: Strategy | None = None,
        *,
        weights: Any = None,
        costs: Any = None,
        sites: Iterable[Any] | Path | None = None,
        options: Mapping[str, Any] | None = None,
        log: Path | None = None,
        restart: bool = False,
        **flags: Any,
    ) -> None:
        plan = Plan(
            poset, k, strategy, weights=weights, costs=costs, sites=sites, options=options, **flags
        )
        self._begin(plan, log, restart, plan._trust)

    def _begin(self, plan: Plan, log: Path | None, restart: bool, trust: _keys.Keys) -> None:
        self._plan, self._trust = plan, trust
        self._log = None if log is None else os.path.abspath(log)
        self._steps = plan._native.search(trust, self._log, restart)

    def next(self) -> list[Any]:
        """The nodes of this round that have no answer yet. It is empty once the search is over."""
        return self._steps.ask()

    def answer(self, node: Any, is_positive: bool | None) -> None:
        """Records an answer about any node, or with None that it cannot be tested."""
        if is_positive not in (True, False, None):
            raise PosetbenchError(f"an answer is True, False or None, and not {is_positive!r}")
        self._steps.answer(node, None if is_positive is None else bool(is_positive))

    def undo(self) -> None:
        """Takes back the last answer."""
        self._steps.undo()

    @property
    def state(self) -> str:
        """`open`, `found` or `stuck`."""
        return self._steps.state()

    @property
    def suspects(self) -> list[Any]:
        """The nodes that agree with all answers, with None for the empty ideal."""
        return self._steps.suspects()

    @property
    def found(self) -> Any:
        """The node that was found. It is None until then, and for the empty ideal."""
        return self._steps.found()

    @property
    def positives_left(self) -> float:
        left = self._steps.positives_left()
        return math.inf if left is None else left

    def __getstate__(self) -> Any:
        return self._plan, self._log, self._trust, [] if self._log else self._steps.answers()

    def __setstate__(self, state: Any) -> None:
        plan, log, trust, answers = state
        self._begin(plan, log, False, trust)
        for label, is_positive in answers:
            self._steps.answer(label, is_positive)


abc.ABCMeta.register(Search, _native.Toolkit)  # type: ignore[arg-type]
