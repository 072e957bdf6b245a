"""What Python users hold, as the keys of a config. A native object stands in for each file."""

from __future__ import annotations

import contextlib
import math
import os
import random
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from . import _native
from ._native import Poset, PosetbenchError
from ._runtime import plain, warn

Keys = dict[str, Any]
_AMOUNTS = ("each", "yes", "no", "round")
_DECIMALS = 6


def take(keys: Keys, *names: str) -> Keys:
    """Moves these keys to a dict of their own."""
    return {name: keys.pop(name) for name in names if name in keys}


def take_prefixed(keys: Keys, prefix: str) -> Keys:
    named = take(keys, *(name for name in keys if name.startswith(prefix)))
    return {name.removeprefix(prefix): value for name, value in named.items()}


def listed(given: Any) -> list[Any]:
    is_several = isinstance(given, Iterable) and not isinstance(given, (str, Mapping))
    return list(given) if is_several else [given]


def name_of(function: object) -> str:
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")


@contextlib.contextmanager
def keeping_random() -> Iterator[None]:
    """Each game seeds the `random` module, which the caller may be drawing from too."""
    state = random.getstate()
    try:
        yield
    finally:
        random.setstate(state)


def ks(k: Any) -> list[Any]:
    return ["unlimited" if each in (None, math.inf) else each for each in listed(plain(k))]


def strategies(
    given: Iterable[Any],
    options: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Any] | None = None,
) -> list[Keys]:
    entries = [_strategy(strategy) for strategy in given]
    function, names = None, set()
    for number, entry in enumerate(entries, 1):
        entry["options"] = {**(entry.get("options") or {}), **(options or {})}
        entry["sweep"] = {**(entry.get("sweep") or {}), **(sweep or {})}
        if callable(choose := entry.get("name")):
            name = name_of(choose)
            name += f"-{number}" if name in names else ""
            names.add(name)
            declared = [*entry["options"], *entry["sweep"]]
            entry["name"] = function = _native.Function(choose, name, declared, function)
    return entries


def _strategy(strategy: Any) -> Keys:
    if isinstance(strategy, Mapping):
        return dict(strategy)
    if callable(strategy):
        return {"name": strategy}
    text = str(strategy)
    is_command = " " in text.strip() and not os.path.isfile(text)
    if text.endswith(".py") and not is_command:
        label = os.path.basename(text).removesuffix(".py")
        return {"command": [sys.executable, os.path.abspath(text)], "label": label}
    if text.endswith((".so", ".dylib")) and not is_command:
        return {"path": text}
    if is_command or os.sep in text:
        return {"command": shlex.split(text) if is_command else [text]}
    return {"name": text}


def options_of_flags(flags: Keys, options: Mapping[str, Any] | None) -> Keys:
    """`option="name=value"` is the command's way to give one."""
    pairs = (str(text).partition("=") for text in listed(flags.pop("option", ())))
    return {**{name: value for name, _, value in pairs}, **(options or {})}


def poset_table(source: Any, keys: Keys) -> Keys:
    """The `[[posets]]` table for one poset."""
    if isinstance(source, (str, os.PathLike)):
        family, key = ("git", "repo") if "range" in keys else ("file", "path")
        return {"family": family, key: os.path.abspath(source), **keys}
    reading = {key: keys[key] for key in _native.reader_keys() if keys.get(key)}
    is_ready = isinstance(source, Poset) and not reading
    poset = source if is_ready else Poset(source, **reading)
    name = {} if poset.name == "poset" else {"name": poset.name}
    return {"family": "file", "path": poset, **name, **keys}


def poset_tables(source: Any, params: Mapping[str, Any] | None, keys: Keys) -> list[Keys]:
    is_graph = hasattr(source, "cover_relations") or hasattr(source, "is_directed")
    if callable(source) and not is_graph:
        return [_family(source, params or {}, keys)]
    if params is not None:
        raise PosetbenchError("`params` goes with a function that makes a poset")
    if not is_graph and isinstance(source, Iterable) and not isinstance(source, (str, Mapping)):
        source = list(source)
        if source and all(isinstance(each, Poset) for each in source):
            return [poset_table(each, keys) for each in source]
    if is_graph or not isinstance(source, Mapping):
        return [poset_table(source, keys)]
    tables = []
    for name, each in source.items():
        try:
            tables.append(poset_table(each, {"name": str(name), **keys}))
        except PosetbenchError as error:
            raise PosetbenchError(f"the dict maps names to posets; {name!r}: {error}") from None
    return tables


def _family(make: Callable[..., Any], params: Mapping[str, Any], keys: Keys) -> Keys:
    import inspect

    # The library knows each value by its text, from which it also makes the ids and the seeds.
    known = {
        name: {str(plain(value)): value for value in listed(values)}
        for name, values in params.items()
    }
    takes_seed = "seed" in inspect.signature(make).parameters
    reading = {key: keys[key] for key in _native.reader_keys() if keys.get(key)}

    def make_one(texts: dict[str, str]) -> Poset:
        arguments = {
            name: values[texts[name]] if texts[name] in values else int(texts[name])
            for name, values in known.items()
        }
        seed = int(texts["seed"]) if takes_seed else 0
        random.seed(seed)
        try:
            return Poset(make(**arguments, **({"seed": seed} if takes_seed else {})), **reading)
        except Exception as error:
            raise PosetbenchError(f"it could not make the poset for {arguments}") from error

    words = [f"{{{name}}}" for name in [*known, *(["seed"] if takes_seed else [])]]
    return {
        "family": "command",
        "name": name_of(make),
        "command": [_native.Maker(make_one, name_of(make)), *words],
        "params": {name: list(values) for name, values in known.items()},
        **keys,
    }


def rules(keys: Keys) -> Keys:
    """Takes `weights` and `costs` from `keys`, with the flags of the command that go with them."""
    weights, costs = keys.pop("weights", None), keys.pop("costs", None)
    of_weights = take_prefixed(keys, "weights_")
    of_costs = take_prefixed(keys, "costs_")
    of_costs.update({name: keys.pop(f"{name}_cost") for name in _AMOUNTS if f"{name}_cost" in keys})
    if costs is None and of_costs:
        costs = {}
    return {
        "weights": None if weights is None else _each(weights, _weighing, of_weights),
        "costs": None if costs is None else _each(costs, _tariff, of_costs),
    }


def _each(given: Any, read: Callable[[Any, Keys], Any], more: Keys) -> list[Any]:
    return [read(each, more) for each in (given if isinstance(given, list) else [given])]


def _mapping(given: Any, noun: str) -> tuple[dict[Any, Any], bool]:
    """Also gives whether it has the keys of a config, and not nodes."""
    try:
        table = {"file": given} if isinstance(given, (str, os.PathLike)) else dict(given)
    except (TypeError, ValueError):
        # A bare sequence does not say which node has which amount.
        advice = f"give the {noun} as a mapping, such as dict(zip(nodes, {noun}))"
        raise PosetbenchError(advice) from None
    if isinstance(table.get("file"), (str, os.PathLike)):
        return {**table, "file": os.path.abspath(table["file"])}, True
    return table, isinstance(table.get("draw"), str)


def _numbers(table: dict[Any, Any], noun: str) -> dict[Any, float]:
    try:
        return {node: float(amount) for node, amount in table.items()}
    except (TypeError, ValueError) as error:
        raise PosetbenchError(f"each of the {noun} must be a number: {error}") from None


def _amounts(numbers: dict[Any, float]) -> Keys:
    return {"file": _native.Amounts([(str(node), amount) for node, amount in numbers.items()])}


def _weighing(given: Any, more: Keys) -> Any:
    if isinstance(given, str) and given in ("equal", "maximal"):
        return given
    table, has_keys = _mapping(given, "weights")
    if has_keys:
        return {**table, **more}
    # Fractions stay exact as whole numbers in the same proportion.
    denominators = {getattr(weight, "denominator", 0) for weight in table.values()}
    scale = math.lcm(*denominators) if all(type(each) is int for each in denominators) else 0
    if 1 < scale <= 10**9:
        table = {node: weight * scale for node, weight in table.items()}
    return {**_amounts(_numbers(table, "weights")), **more}


def _tariff(given: Any, more: Keys) -> Keys:
    """A mapping may have the costs of nodes beside `each`, `yes`, `no` and `round`."""
    table, has_keys = _mapping(given, "costs")
    if has_keys:
        return {**table, **more}
    costs = _rounded(_numbers({**table, **take(more := dict(more), *_AMOUNTS)}, "costs"))
    amounts = take(costs, *_AMOUNTS)
    return {**(_amounts(costs) if costs else {}), **amounts, **more}


def _rounded(costs: dict[Any, float]) -> dict[Any, float]:
    """Costs are counted exactly, so a measured one keeps at most six decimals and seven digits."""
    finite = [cost for cost in costs.values() if math.isfinite(cost)]
    if all(round(cost, _DECIMALS) == cost for cost in finite):
        return costs
    decimals = max(0, min(_DECIMALS, 7 - len(str(int(max(finite))))))
    rounded = {node: round(cost, decimals) for node, cost in costs.items()}
    if max(finite) < 10 ** (2 - _DECIMALS):
        raise PosetbenchError("the costs are too small to count; give them in a smaller unit")
    if any(abs(rounded[node] - cost) > 1e-12 * cost for node, cost in costs.items()):
        warn(f"the costs are rounded to {decimals} decimals")
    return rounded
