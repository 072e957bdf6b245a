"""A Search takes any node of its poset and any float as a cost, and can be pickled."""

import pickle

import posetbench
from common import expect


def finds(nodes, **keys):
    search = posetbench.Search(list(zip(nodes, nodes[1:], strict=False)), k=2, **keys)
    while asked := search.next():
        for node in asked:
            search.answer(node, nodes.index(node) <= 2)
    return search.found == nodes[2]


def survives():
    search = posetbench.Search([(0, 1), (1, 2), (2, 3)], k=2)
    search.answer(1, True)
    copy = pickle.loads(pickle.dumps(search))
    copy.answer(2, True)
    return sorted(copy.suspects) == [2, 3] and sorted(search.suspects) == [1, 2, 3]


CELLS = [(0, 0), (0, 1), (1, 1), (1, 2), (2, 2)]
NAMES = ["mouth", "#2", "Mill, lower", " weir", "spring"]
expect(
    tuples_as_sites=lambda: finds(CELLS, sites=CELLS),
    any_text_as_sites=lambda: finds(NAMES, sites=NAMES),
    measured_costs=lambda: finds(
        list("abcde"), costs={node: 1 / 3 + at for at, node in enumerate("abcde")}
    ),
    pickled=survives,
)
