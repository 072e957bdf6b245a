"""Race strategies with `benchmark`, write one with `run`, or follow one with `Search`."""

from ._benchmark import benchmark, hunt, score
from ._command import PosetbenchError
from ._search import Search
from .strategy import Bound, Decline, Poset, run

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
