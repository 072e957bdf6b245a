"""A real search by steps. Each method is one call of `posetbench search`, on one log."""

from __future__ import annotations

import abc
import json
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _values, strategy
from ._benchmark import Strategy, argument
from ._command import Command, PosetbenchError

# `Search` also names what a strategy's `choose` gets, in annotations and for `isinstance`.
if TYPE_CHECKING:
    _Base = strategy.Search
else:
    _Base = abc.ABC


class Search(_Base):
    """Test the nodes of `next()`, and give each result to `answer`, until there are none.

    `poset`, `weights` and `costs` are as for `benchmark`. `sites` is a path, or lists the nodes
    that can be asked. With a `log`, the search outlives this object, and the command can share it.
    Other keys are flags of the command, such as `batch` and `root_known`.
    """

    def __init__(
        self,
        poset: Any,
        k: int | float | str | None,
        strategy: Strategy | None = None,
        *,
        weights: Any = None,
        costs: Any = None,
        sites: Iterable[Any] | str | os.PathLike[str] | None = None,
        options: Mapping[str, Any] | None = None,
        log: str | os.PathLike[str] | None = None,
        **flags: Any,
    ) -> None:
        self._folder = folder = Path(tempfile.mkdtemp())
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        self._strategy, self._by_label = strategy, dict[str, Any]()
        keys = _values.poset_keys(poset, folder, nodes=self._by_label)
        if sites is not None and not isinstance(sites, (str, os.PathLike)):
            (folder / "sites.txt").write_text("".join(f"{site}\n" for site in sites), "utf-8")
            sites = folder / "sites.txt"
        once = {"restart": flags.pop("restart", False)}
        flags = {"format": keys.get("format"), "k": _values.ks(k)[0], **flags}
        flags.update(log=os.path.abspath(log or folder / "search.jsonl"))
        flags.update(sites=sites and os.path.abspath(sites))
        if weights is not None:
            flags.update(_table("weights", _values.weights_key(weights, folder)))
        if costs is not None:
            flags.update(_table("costs", _values.costs_key(costs, folder)))
        self._words = [
            *_values.flags(flags),
            *(f"--option={name}={_values.plain(own)}" for name, own in (options or {}).items()),
        ]
        self._file = str(folder / keys["path"])
        self._step(*_values.flags(once), "--next")

    def next(self) -> list[Any]:
        """The nodes of this round that have no answer yet. It is empty once the search is over."""
        return [self._node(label) for label in self._state()["ask"]]

    def answer(self, node: Any, is_positive: bool | None) -> None:
        """Records an answer about any node, or with None that it cannot be tested."""
        if is_positive not in (True, False, None):
            raise PosetbenchError(f"an answer is True, False or None, and not {is_positive!r}")
        word = "skip" if is_positive is None else "yes" if is_positive else "no"
        self._step(f"--answer={node}={word}")

    def undo(self) -> None:
        """Takes back the last answer."""
        self._step("--undo", "--next")

    @property
    def state(self) -> str:
        """`open`, `found` or `stuck`."""
        return str(self._state()["state"])

    @property
    def suspects(self) -> list[Any]:
        """The nodes that agree with all answers, with None for the empty ideal."""
        return [self._node(label) for label in self._state("--list")["left"]]

    @property
    def found(self) -> Any:
        """The node that was found. It is None until then, and for the empty ideal."""
        return self._node(self._state()["found"])

    @property
    def positives_left(self) -> float:  # type: ignore[override]
        left: int | None = self._state()["positives_left"]
        return float("inf") if left is None else left

    def _node(self, label: str | None) -> Any:
        return None if label is None else self._by_label.get(label, label)

    def _state(self, *words: str) -> dict[str, Any]:
        state: dict[str, Any] = json.loads(self._step("--next", *words))
        return state

    def _step(self, *words: str) -> str:
        with tempfile.TemporaryDirectory(dir=self._folder) as name:
            command = Command(Path(name))
            named = [f"--strategy={argument(self._strategy, command)}"] if self._strategy else []
            printed = command.run("search", *self._words, *named, *words, "--", self._file)
            if command.status:
                raise PosetbenchError("the strategy gave no plan")
            return printed


abc.ABCMeta.register(Search, strategy.Search)  # type: ignore[arg-type]


def _table(name: str, keys: Any) -> dict[str, Any]:
    """The flags for what a config takes as `weights` or `costs`."""
    if isinstance(keys, str):
        return {name: keys}
    if not isinstance(keys, Mapping) or "draw" in keys:
        raise PosetbenchError(f"a search takes its {name} as one mapping or one path")
    own = {"file": name, **{key: f"{key}-cost" for key in ("each", "yes", "no", "round")}}
    return {
        own.get(key, f"{name}-{key}"): str(value).lower() if key == "header" else value
        for key, value in keys.items()
    }
