"""Benchmark strategies on a poset with `benchmark`, or write one of your own with `run`."""

from ._benchmark import PosetbenchError, benchmark
from .strategy import Bound, Decline, Poset, Search, run

__all__ = ["Bound", "Decline", "Poset", "PosetbenchError", "Search", "benchmark", "run"]
