"""Race strategies with `benchmark`, write one with `run`, or follow one with `Plan`."""

from . import _command
from ._benchmark import benchmark, explain, hunt, posets, score
from ._native import Poset, PosetbenchError
from ._search import Plan, Search
from .strategy import Bound, Decline, run

__all__ = [
    "Bound",
    "Decline",
    "Plan",
    "Poset",
    "PosetbenchError",
    "Search",
    "benchmark",
    "explain",
    "hunt",
    "posets",
    "run",
    "score",
]

_command.allow_workers()
