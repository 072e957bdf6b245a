"""Write a posetbench strategy as one function. Speaks protocol 1 and needs only Python 3.9.

A copy of this file can stand beside a script as `posetbench.py`. Where the package is installed,
the copy steps aside for it.
"""

from __future__ import annotations

import json
import math
import operator
import os
import random
import sys
import sysconfig
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO

__all__ = ["Bound", "Decline", "Poset", "Search", "run"]


class Decline(Exception):
    """Raise this from `start` to turn a poset down. That is no failure."""


@dataclass
class Bound:
    """A lower bound on the worst case of every strategy. Without a proof, it is a claim."""

    queries: int
    proof: str | None = None
    """As docs/certificates.md specifies it. It may bound the average too."""


class Poset:
    """A poset on the nodes 0 to len(poset) - 1. A lower node always has the smaller number."""

    def __init__(self, upper_covers: list[list[int]], weights: list[int] | None = None) -> None:
        self.upper_covers = upper_covers
        self.weights = weights or [1] * (len(upper_covers) + 1)
        """The weight of the ideal of each node, and last that of the empty ideal."""
        self.lower_covers: list[list[int]] = [[] for _ in upper_covers]
        self.heights = [1] * len(upper_covers)
        for lower, covers in enumerate(upper_covers):
            for upper in covers:
                self.lower_covers[upper].append(lower)
                self.heights[upper] = max(self.heights[upper], self.heights[lower] + 1)

    def __len__(self) -> int:
        return len(self.upper_covers)


class Search:
    """Where one search stands. A candidate may still be the hidden ideal's greatest node.

    The yes side of a node is the candidates at or above it.
    """

    def __init__(self, game: _Game, nodes: list[int], k: float, queries: int, memory: Any) -> None:
        self.positives_left = k
        """A whole number, or infinity."""
        self.queries = queries
        self.empty_possible = queries == 0
        self.ideals_left = len(nodes) + (queries == 0)
        self.options = game.options
        self.batch = game.batch
        """The most nodes that `choose` may return as one round."""
        self.memory = memory
        """Yours, and None at first. It lasts across a no; `choose` may return one for a yes."""
        self._game = game
        # What it has yet to ask of a round, last first, and the memory for after a yes.
        self._round: list[int] = []
        self._after_yes: Any = None
        self._id = game.searches
        # The candidates, among some that have gone.
        self._nodes = nodes
        self._shown: list[int] | None = None
        self._asked: dict[str, dict[int, int]] | None = None

    @property
    def candidates(self) -> list[int]:
        """In ascending order, so the last is maximal among them."""
        if self._shown is None:
            self._shown = _Shown(self._remaining())
        return self._shown

    def is_candidate(self, node: int) -> bool:
        return 0 <= node < len(self._game.owners) and self._game.owners[node] == self._id

    def cost(self, node: int) -> float:
        """What asking a node costs."""
        costs = self._game.costs
        if not costs:
            return 1
        units: int = costs["nodes"][node]
        return units if costs["scale"] == 1 else units / costs["scale"]

    def remaining_covers(self, node: int) -> list[int]:
        """The candidates directly above a node."""
        owners = self._game.owners
        return [upper for upper in self._game.covers[node] if owners[upper] == self._id]

    def positive_side(self, candidate: int) -> set[int]:
        """The yes side of a candidate. This takes time in proportion to its size."""
        found, pending = {candidate}, [candidate]
        while pending:
            new = [upper for upper in self.remaining_covers(pending.pop()) if upper not in found]
            found.update(new)
            pending += new
        return found

    def positive_size(self, node: int) -> int:
        """The number of candidates that answer yes to any node."""
        return self._figure("positive_size", node)

    def positive_weight(self, node: int) -> int:
        """The weight of the candidates that answer yes to any node."""
        return self._figure("positive_weight", node)

    def weight(self) -> int:
        """The weight of all ideals that are still possible. Equal weights are 1 each."""
        return int(self._game.ask("weight")) if self._game.is_weighted else self.ideals_left

    def nearest(self, weight: float) -> int:
        """Of the candidates that part the ideals, the one whose yes side weighs nearest to this."""
        # Often there is no choice, and asking takes time.
        if self.ideals_left == 2:
            *lower, last = self._remaining()
            if not lower or last in self._game.covers[lower[0]]:
                return last
        return int(self._game.ask("nearest", round(max(0, min(weight, 2**63)))))

    def heavy_path(self) -> Iterator[int]:
        """The candidate with the largest yes side, its largest remaining cover, and so on."""
        node: int | None = int(self._game.ask("largest"))
        while node is not None:
            yield node
            covers = self.remaining_covers(node)
            node = (
                covers[0] if len(covers) == 1 else max(covers, key=self.positive_size, default=None)
            )

    def _remaining(self) -> list[int]:
        owners, own = self._game.owners, self._id
        self._nodes = sorted([node for node in self._nodes if owners[node] == own])
        return self._nodes

    def _figure(self, question: str, node: int) -> int:
        self._asked = self._asked or {}
        known = self._asked.setdefault(question, {})
        if node not in known:
            # Asking costs as much as a hundred answers, so one who asks often gets them all.
            is_eager = 100 * (len(known) + 1) >= self.ideals_left > len(known) + 1
            nodes = [operator.index(node), *(self._remaining() if is_eager else ())]
            known.update(zip(nodes, json.loads(self._game.ask(question, nodes))))
        return known[node]

    def _is_legal(self, nodes: list[int]) -> bool:
        """Whether the referee lets a round pass."""
        game, left = self._game, self.positives_left
        size = len(game.covers)
        if not (left > 0 and 0 < len(nodes) <= self.batch and 0 <= min(nodes) <= max(nodes) < size):
            return False
        yeses: Counter[int] = Counter()
        for node in nodes if len(nodes) > left else ():
            yeses.update(self._above(node))
        return self.queries + len(nodes) <= 4 * size + 1000 and max([0, *yeses.values()]) <= left

    def _above(self, node: int) -> Iterable[int]:
        """The yes side of any node."""
        if self.is_candidate(node):
            return self.positive_side(node)
        reached = layer = {node}
        covers = self._game.covers
        while layer := {upper for lower in layer for upper in covers[lower]} - reached:
            reached |= layer
        return filter(self.is_candidate, reached)

    def _split(self, query: int) -> list[int]:
        """Goes on with the answer no, and returns the candidates that this takes away."""
        game, own = self._game, self._id
        owners, covers = game.owners, game.covers
        new = game.searches = game.searches + 1
        if owners[query] == own:
            found, owners[query] = [query], new
            for node in found:
                for upper in covers[node]:
                    if owners[upper] == own:
                        owners[upper] = new
                        found.append(upper)
        else:
            found = list(self._above(query))
            for node in found:
                owners[node] = new
        # Top-down play stays linear, since it keeps one list.
        shown = self._shown
        if (
            type(shown) is _Shown
            and len(shown) + self.empty_possible == self.ideals_left
            and found == shown[-1:]
        ):
            list.pop(shown)
        else:
            self._shown = None
        self.ideals_left -= len(found)
        self.queries += 1
        self._asked = None
        return found


class _Edited(list):  # type: ignore[type-arg]
    """Candidates that the strategy has changed, and which are not shown again."""


class _Shown(_Edited):
    """Candidates as they were handed out."""


def _on_edit(name: str) -> Callable[..., Any]:
    def edit(self: _Shown, *arguments: Any, **keys: Any) -> Any:
        self.__class__ = _Edited  # type: ignore[assignment]
        return getattr(self, name)(*arguments, **keys)

    return edit


for _name in ("sort", "reverse", "pop", "remove", "clear", "__setitem__", "__delitem__"):
    setattr(_Shown, _name, _on_edit(_name))

Choose = Callable[[Any, Any], Any]


class _Game:
    """Plays every search of one game in the referee's order, and streams the queries to it."""

    def __init__(self, start: dict[str, Any], requests: BinaryIO, replies: BinaryIO) -> None:
        self.covers = [tuple(covers) for covers in start["upper_covers"]]
        self.options: Mapping[str, str] = start["options"]
        self.is_weighted = bool(start.get("weights"))
        self.costs: dict[str, Any] | None = start.get("costs")
        self.batch: int = start.get("batch", 1)
        self.owners = [0] * len(self.covers)
        self.searches = 0
        self.requests, self.replies = requests, replies

    def ask(self, question: str, of: int | list[int] = 0) -> bytes:
        self.replies.write(f'{{"ask": "{question}", "of": {of}}}\n'.encode())
        self.replies.flush()
        return self.requests.readline()

    def play(self, choose: Choose, poset: Poset, k: float) -> None:
        nodes, write = len(self.covers), self.replies.write
        pending = [Search(self, list(range(nodes)), k, 0, None)]
        while pending:
            search = pending.pop()
            while search.ideals_left > 1:
                if search._round:
                    query, memory = search._round.pop(), search._after_yes
                else:
                    query, memory = _query(choose(poset, search))
                    if isinstance(query, list):
                        write(f'{{"round": {query}}}\n'.encode())
                        if not search._is_legal(query):
                            return
                        search._round, search._after_yes = query[::-1], memory
                        continue
                    write(b"%d\n" % query)
                    is_allowed = search.positives_left > 0 and search.queries < 4 * nodes + 1000
                    if not (is_allowed and 0 <= query < nodes):
                        return
                found = search._split(query)
                if len(found) > 1:
                    yes = Search(self, found, search.positives_left - 1, search.queries, memory)
                    if search._round:
                        yes._round, yes._after_yes = search._round.copy(), memory
                    if len(found) <= search.ideals_left - search.empty_possible:
                        search, yes = yes, search
                    pending.append(yes)


def _query(chosen: Any) -> tuple[Any, Any]:
    node, memory = chosen if type(chosen) is tuple and len(chosen) == 2 else (chosen, None)
    try:
        if isinstance(node, list):
            return list(map(operator.index, node)), memory
        return operator.index(node), memory
    except TypeError:
        raise TypeError(
            f"choose must return a node's number or a list of them, not {node!r}"
        ) from None


def run(
    choose: Choose,
    *,
    name: str = "",
    version: str = "",
    options: Mapping[str, str] | None = None,
    start: Callable[[Any], None] | None = None,
    bound: Callable[[Any, float], Bound | None] | None = None,
    weights: Callable[[Any], Sequence[int]] | None = None,
) -> None:
    """Serves posetbench until it is done.

    `choose` is called while at least two ideals are left. It returns the node to query, or a list
    of nodes as one round; or either of those and the `search.memory` for after a yes.
    `options` maps each option's name to its default. `start` is called with each new poset.
    `bound` is called next, with the poset and k, which may be infinity. `weights` gives the
    weights that `search` is to use in place of `poset.weights`.
    The `random` module is seeded for each game.
    """
    requests, replies = sys.stdin.buffer, _take_stdout()
    native: Any = sys.modules.get("posetbench._native")

    def reply(message: dict[str, Any]) -> None:
        replies.write(json.dumps(message).encode() + b"\n")
        replies.flush()

    def play(request: dict[str, Any]) -> None:
        k, own_weights = request["k"] or math.inf, None
        new_poset: Any = native.Poset._of_covers if native else Poset
        poset = new_poset(request["upper_covers"], request.get("weights"))
        random.seed(int(request["seed"]))
        try:
            if start:
                start(poset)
        except Decline as reason:
            return reply({"decline": str(reason)})
        ready: dict[str, Any] = {"ready": True}
        if found := bound and bound(poset, k):
            ready.update(lower_bound=operator.index(found.queries), proof=found.proof)
        if weights:
            ready["weights"] = own_weights = list(map(operator.index, weights(poset)))
        reply(ready)
        if native:
            replies.write(native.stream(choose, poset, request, own_weights).encode())
        else:
            game = _Game(request, requests, replies)
            game.is_weighted |= own_weights is not None
            game.play(choose, poset, k)
        replies.flush()

    for line in requests:
        request = json.loads(line)
        if request["type"] == "start":
            play(request)
        elif request["type"] == "sources":
            reply({"sources": _sources() if _is_traced() else None})
        elif request["type"] == "hello":
            # This line end closes whatever was printed before `run` was called.
            replies.write(b"\n")
            declared = [{"name": k, "default": str(v)} for k, v in (options or {}).items()]
            about = {"name": name, "version": version, "description": choose.__doc__ or ""}
            speaks = {"protocol": 1, "weights": True, "streams": True, "reports_sources": True}
            speaks.update(pid=os.getpid(), costs=True, rounds=True)
            reply({**speaks, **about, "options": declared, "sources": _sources()})


def _take_stdout() -> BinaryIO:
    """Replies keep the real stdout. From here on, whatever the strategy prints goes to stderr."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    return replies


def _sources() -> list[str]:
    """The files of the strategy's own modules, so that editing one makes cached results stale."""
    installed = (own for own in sys.path if own.endswith(("site-packages", "dist-packages")))
    foreign = (sysconfig.get_path("stdlib"), *installed)
    files = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    own = (file for file in files if isinstance(file, str) and not file.startswith(foreign))
    return sorted(filter(os.path.isfile, own))


def _is_traced() -> bool:
    """posetbench watches the files of a Python that it starts, unless a flag such as -I bars it."""
    return "_posetbench_trace" in sys.modules or "POSETBENCH_STRATEGY" not in os.environ


def _step_aside() -> None:
    """Puts an installed package in the place of this file, which would hide it."""
    import importlib.machinery
    import importlib.util

    for folder in sys.path:
        spec = importlib.machinery.PathFinder.find_spec("posetbench", [folder])
        if spec and spec.loader and spec.submodule_search_locations:
            sys.modules["posetbench"] = package = importlib.util.module_from_spec(spec)
            return spec.loader.exec_module(package)


if __name__ == "posetbench":
    _step_aside()
