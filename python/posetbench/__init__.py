"""Race strategies with `benchmark`, place one with `score`, or make a script of one with `run`."""

from ._benchmark import benchmark, hunt, score
from ._command import PosetbenchError
from .strategy import Bound, Decline, Poset, Search, run

__all__ = [
    "Bound",
    "Decline",
    "Poset",
    "PosetbenchError",
    "Search",
    "benchmark",
    "hunt",
    "run",
    "score",
]
