"""The toolkit in Python."""

import shutil

import pytest
from conftest import ROOT

POSETS = """family = 'random-dag'
nodes = [1, 9, 40, 150]
density = [0, 1]
weights = ['equal', 'maximal']"""
AUDITOR = """
import random
def choose(poset, search):
    left, empty = search.memory or (list(range(len(poset))), True)
    def side(v):
        above = {v}
        for u in range(v, len(poset)):
            above.update(poset.upper_covers[u] if u in above else ())
        return [u for u in left if u in above]
    weigh = lambda nodes: sum(poset.weights[u] for u in nodes)
    assert (search.candidates, search.empty_possible) == (left, empty)
    assert search.weight() == weigh(left) + empty * poset.weights[-1]
    for v in random.choices(range(len(poset)), k=4):
        assert search.positive_size(v) == len(side(v))
        assert search.positive_weight(v) == weigh(side(v))
        assert search.remaining_covers(v) == [u for u in poset.upper_covers[v] if u in left]
    useful, wanted = left[not empty and side(left[0]) == left:], random.randrange(len(poset))
    if len(left) < 30:
        distance = lambda v: abs(weigh(side(v)) - wanted)
        assert distance(search.nearest(wanted)) == min(map(distance, useful))
        assert next(search.heavy_path()) == max(useful, key=lambda v: len(side(v)))
    query = random.choice([random.randrange(len(poset)), random.choice(left), left[-1]])
    random.choice([random.shuffle, list.copy, lambda own: own.append(0)])(search.candidates)
    yes = side(query)
    search.memory = [u for u in left if u not in yes], empty
    return query, (yes, False)
"""
DFS_INTERLEAVE = """
def choose(poset, search):
    if search.positives_left == 1:
        return search.candidates[-1]
    path = list(search.heavy_path()) if search.memory is None else search.memory
    middle = (len(path) - 1) // 2
    search.memory = path[:middle]
    return (path[middle], path[middle + 1:]) if path else next(search.heavy_path())
"""
EARLIER = """
import random
def choose(poset, search):
    nodes = search.candidates
    random.shuffle(nodes)
    if search.positives_left == 1:
        return max(nodes)
    return min(nodes[:5], key=lambda v: abs(3 * len(search.positive_side(v)) - len(nodes)))
"""


def script(box, source, helper="python/posetbench/strategy.py", name="mine"):
    box.write(f"{name}/mine.py", f"import posetbench\n{source}posetbench.run(choose)\n")
    shutil.copy(ROOT / helper, box.folder / name / "posetbench.py")
    return f"{{ command = ['python3', '{name}/mine.py'], label = '{name}' }}"


def test_every_figure_is_that_of_a_naive_count(box):
    assert len(box.run("'unlimited'", script(box, AUDITOR), POSETS)) == 16


def test_a_rival_that_remembers_plays_as_the_bundled_one(box):
    rows = box.run([2, 4, "unlimited"], f"{script(box, DFS_INTERLEAVE)}, 'dfs-interleave'", POSETS)
    assert [row["total"] for row in rows[0::2]] == [row["total"] for row in rows[1::2]]


def test_a_script_plays_alike_with_the_released_helper_and_with_this_one(box):
    released = script(box, EARLIER, "checks/protocol-v1/posetbench.py", "released")
    rows = box.run([2, 4, "unlimited"], f"{script(box, EARLIER)}, {released}", POSETS)
    assert [row["total"] for row in rows[0::2]] == [row["total"] for row in rows[1::2]]


@pytest.mark.parametrize(
    ("body", "words"),
    [("0", "after the last positive"), ("len(poset) - 1", "never ends"), ("2**70", "node")],
)
def test_a_broken_rule_spoils_no_later_game(box, body, words):
    source = (
        f"choose = lambda poset, search: {body} if len(poset) == 5 else search.candidates[-1]\n"
    )
    rows = box.run([2, 3], script(box, source), "family = 'chain'\nnodes = [5, 6, 7]", status=1)
    assert words in rows[0]["message"]
    assert [row["worst"] for row in rows] == [None, None, 6, 6, 7, 7]


ROUNDS_IN_PYTHON = """
def choose(poset, search):
    maximal = [v for v in search.candidates if not search.remaining_covers(v)]
    return sorted(maximal, key=lambda v: (search.cost(v), v))[: search.batch]
"""
ROUNDS_IN_C = """
#include "posetbench.h"
static int32_t choose_round(void *session, void *state, const PbSearch *search,
                            uint32_t *nodes, uint32_t *count) {
    (void)session, (void)state;
    for (uint32_t cost = 1; cost <= 3 && search->count + search->empty_possible > 1; cost++)
        for (uint32_t v = search->first; v != PB_NONE; v = search->next[v])
            if (*count < search->batch && search->positive_size(search, v) == 1
                && search->cost(search, v) == cost) nodes[(*count)++] = v;
    return PB_OK;
}
static int32_t choose(void *session, void *state, const PbSearch *search, PbMove *out) {
    (void)session, (void)state;
    *out = (PbMove){PB_ANSWER, search->first};
    return PB_OK;
}
static const PbPlugin table = {.abi_version = PB_ABI_VERSION, .size = sizeof table, .name = "c",
    .choose = choose, .choose_round = choose_round};
const PbPlugin *posetbench_plugin(void) { return &table; }
"""
RANDOM_ROUNDS = """
import random
def choose(poset, search):
    if search.positives_left <= search.batch:
        return [search.candidates[-1]]
    return [*random.choices(range(len(poset)), k=search.batch - 1), search.candidates[-1]]
"""
PRICED = POSETS + "\ncosts = { draw = 'uniform', most = 3, round = 0.5 }\nbatch = [2, 5]"


def test_rounds_play_alike_in_c_and_in_python(box):
    box.write("c.c", ROUNDS_IN_C)
    box.call("cc", "-shared", "-fPIC", "-I", ROOT / "crates/plugin/include", "-o", "c.so", "c.c")
    rows = box.run([1, 3], f"{script(box, ROUNDS_IN_PYTHON)}, {{ path = 'c.so' }}", PRICED)
    figures = [(row["worst_cost"], row["expected_cost"], row["worst_rounds"]) for row in rows]
    assert figures[0::2] == figures[1::2]
    assert any(row["worst_rounds"] < row["worst"] for row in rows)


def test_a_script_stays_in_step_through_any_rounds_and_the_released_helper_is_priced(box):
    released = script(box, EARLIER, "checks/protocol-v1/posetbench.py", "released")
    rows = box.run([3, "unlimited"], f"{script(box, RANDOM_ROUNDS)}, {released}", PRICED)
    assert all(row["worst_rounds"] == row["worst"] < row["worst_cost"] for row in rows[1::2])
