"""A small strategy to start from."""

from posetbench import Poset, Search, run


def choose(poset: Poset, search: Search) -> int:
    """Queries the middle candidate, and plays safe on the last positive"""
    # Candidates come lower ones first. A yes to the last of them ends the search.
    candidates = search.candidates
    if search.positives_left == 1:
        return candidates[-1]
    return candidates[len(candidates) // 2]


run(choose, name="example-python")
