"""One poset, a dict of them or a function that makes them, as the `posets` of a config."""

from __future__ import annotations

import inspect
import os
import random
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from . import _values
from ._command import Command, PosetbenchError, name_of


def tables(
    poset: Any, params: Mapping[str, Any] | None, folder: Path, command: Command
) -> list[dict[str, Any]]:
    is_graph = hasattr(poset, "cover_relations") or hasattr(poset, "is_directed")
    if callable(poset) and not is_graph:
        return [_family(poset, params or {}, command)]
    if params is not None:
        raise PosetbenchError("`params` goes with a function that makes a poset")
    if is_graph or not isinstance(poset, Mapping):
        return [_values.poset_keys(poset, folder)]
    named = []
    for index, (name, each) in enumerate(poset.items()):
        try:
            keys = _values.poset_keys(each, folder, f"poset-{index}.json")
        except PosetbenchError as error:
            raise PosetbenchError(f"the dict maps names to posets; {name!r}: {error}") from None
        named.append({**keys, "name": str(name)})
    return named


def _family(
    make: Callable[..., Any], params: Mapping[str, Any], command: Command
) -> dict[str, Any]:
    def listed(given: Any) -> list[Any]:
        is_several = isinstance(given, Iterable) and not isinstance(given, str)
        return list(given) if is_several else [given]

    values = {name: listed(given) for name, given in params.items()}
    # Each value comes back as the text that it went as.
    known = {name: {str(_values.plain(each)): each for each in own} for name, own in values.items()}
    takes_seed = "seed" in inspect.signature(make).parameters

    def print_one(words: list[str]) -> None:
        def value(name: str, word: str) -> Any:
            return known[name][word] if word in known[name] else int(word)

        keys = {name: value(name, word) for name, word in zip(known, words)}
        seed = int(words[-1]) if takes_seed else 0
        random.seed(seed)
        try:
            text = _values.node_link(make(**keys, **({"seed": seed} if takes_seed else {})))
        except Exception as error:
            raise PosetbenchError(f"it could not make the poset for {keys}") from error
        with os.fdopen(1, "w", closefd=False) as output:
            output.write(text)

    words = [f"{{{name}}}" for name in [*known, *(["seed"] if takes_seed else [])]]
    return {
        "family": "command",
        "name": name_of(make),
        "command": [*command.relay(print_one, f"family {name_of(make)}"), *words],
        "params": {name: list(own) for name, own in known.items()},
        "format": "node-link",
    }
