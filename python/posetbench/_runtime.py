"""What the native module has Python do for it."""

from __future__ import annotations

import math
import numbers
import os
import random
import sys
import threading
import time
import warnings
from collections.abc import Iterable, Mapping, Set
from typing import Any

from ._native import Poset, PosetbenchError


def plain(value: Any) -> Any:
    """Python's own types for the numbers of numpy or SageMath, for paths and for collections."""
    value = value.item() if getattr(value, "shape", None) == () else value
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, Iterable):
        return list(map(plain, value))
    if isinstance(value, numbers.Number):
        number = float(value)  # type: ignore[arg-type]
        return int(number) if math.isfinite(number) and number.is_integer() else number
    return value if type(value).__module__.startswith("posetbench") else str(value)


def nodes_and_pairs(poset: Any) -> tuple[Iterable[Any], Iterable[Any]]:
    if isinstance(poset, Poset):
        return poset.labels, poset.cover_relations()
    if hasattr(poset, "cover_relations"):
        return poset if isinstance(poset, Iterable) else (), poset.cover_relations()
    if hasattr(poset, "is_directed"):
        if not poset.is_directed():
            raise PosetbenchError("the graph has no direction; give a DiGraph from lower to upper")
        # SageMath adds each edge's label.
        return poset, (tuple(edge)[:2] for edge in poset.edges())
    if isinstance(poset, Iterable) and not isinstance(poset, Mapping):
        return (), poset
    raise PosetbenchError(f"a {type(poset).__name__} is no graph, poset, list of pairs or path")


def pair(edge: Any) -> tuple[Any, ...]:
    ends = tuple(edge) if isinstance(edge, Iterable) and not isinstance(edge, (str, Set)) else ()
    if len(ends) != 2:
        raise PosetbenchError(f"{edge!r} is no (lower, upper) pair")
    return ends


def warn(text: str) -> None:
    """Points at the line that called the package."""
    frame, level, package = sys._getframe(), 1, os.path.dirname(__file__)
    while frame.f_back and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, stacklevel=level)


def begin_game(seed: int) -> int:
    """Returns the number by which `stop` knows this thread."""
    random.seed(seed)
    return threading.get_ident()


class _Stopped(BaseException):
    """Ends a game that has met its time limit. `except Exception` does not catch it."""


def stop(thread: int) -> None:
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(_Stopped))


def blame(what: str, error: BaseException) -> BaseException:
    """The error to raise for one that a function of the user's has raised."""
    import traceback

    if isinstance(error, KeyboardInterrupt):
        return error
    lines = traceback.format_exception(type(error), error, error.__traceback__)
    return PosetbenchError(f"the {what} failed:\n{''.join(lines)}")


class ProgressLine:
    """A terminal or a notebook gets one line that is redrawn. A log gets ever rarer lines."""

    def __init__(self) -> None:
        is_terminal = bool(sys.stderr and sys.stderr.isatty())
        self._is_redrawn = is_terminal or "ipykernel" in sys.modules
        self._began, self._width = time.monotonic(), 0
        self._due = 0.5 if self._is_redrawn else 5.0

    def show(self, text: str) -> None:
        elapsed = time.monotonic() - self._began
        if elapsed < self._due:
            return
        line = f"posetbench: {text}  {elapsed:.0f} s"
        if self._is_redrawn:
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)
            self._due, self._width = elapsed + 0.2, len(line)
        else:
            print(line, file=sys.stderr)
            self._due = 2 * elapsed

    def close(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
