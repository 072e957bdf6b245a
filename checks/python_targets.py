"""Times the Python package, for docs/benchmarks.md."""

import os
import random
import resource
import time
from collections.abc import Callable

import posetbench


def halve(poset: posetbench.Poset, search: posetbench.Search) -> int:
    if search.positives_left == 1:
        return search.candidates[-1]
    return search.nearest(search.weight() // 2)


def cpu(work: Callable[[], object]) -> float:
    """With that of the workers."""
    before = sum(os.times()[:4])
    work()
    return sum(os.times()[:4]) - before


def seconds_per_step(nodes: int) -> float:
    [tree] = posetbench.posets("random-tree", nodes=nodes)
    plan, steps, began = posetbench.Plan(tree, 3), 0, time.perf_counter()
    while steps < 100_000:
        search = plan.search()
        while asked := search.next():
            search.answer(asked[0], random.random() < 0.05)
            steps += 1
    return (time.perf_counter() - began) / steps


def bytes_per_search(nodes: int, count: int = 300_000) -> float:
    [chain] = posetbench.posets("chain", nodes=nodes)
    plan, searches = posetbench.Plan(chain, None, "halving"), []

    def resident() -> int:
        with open("/proc/self/statm") as file:
            return int(file.read().split()[1]) * resource.getpagesize()

    before = resident()
    for _ in range(count):
        searches.append(search := plan.search())
        for _ in range(10):
            search.answer(search.next()[0], True)
    return (resident() - before) / count


def main() -> None:
    posetbench.score("top-down")
    ratio = cpu(lambda: posetbench.score(halve)) / cpu(lambda: posetbench.score("halving"))
    print(f'| CPU of `score(function)` over that of `score("halving")` | {ratio:.1f} times |')
    step = 1e6 * seconds_per_step(20_000)
    print(f"| One `next` and `answer` on a `Plan` of 20,000 nodes | {step:.1f} µs |")
    began = time.perf_counter()
    for _ in range(100):
        posetbench.benchmark([(0, 1), (0, 2), (1, 3), (1, 4)], 2, halve)
    print(f"| `benchmark` of a function on 5 nodes | {10 * (time.perf_counter() - began):.1f} ms |")
    size = bytes_per_search(10**6)
    print(f"| A `Search` after ten answers, on a million nodes | {size:.0f} bytes |")


if __name__ == "__main__":
    main()
