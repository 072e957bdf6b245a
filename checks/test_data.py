"""Other people's files, from the folder that POSETBENCH_DATA names."""

import os
from pathlib import Path

import pytest
import rivals

DATA = Path(os.environ["POSETBENCH_DATA"]).resolve()
COUNTS = {
    "amazon.txt": ([], 29240, 29239, 1, 225, 10),
    "imagenet.txt": ([], 27714, 28180, 1, 400, 15),
    "rapid_connect.csv": (["--lower=2", "--upper=1", "--none=0"], 4180, 4039, 141, 3, 122),
    "iowa_catchment_relationship.csv": ([], 112, 97, 18, 5, 12),
    "iab_content_taxonomy_3.1.tsv": (["--lower=Parent", "--upper=Unique ID"], 704, 667, 37, 52, 4),
    "google_taxonomy.en-US.txt": ([], 5795, 5774, 21, 74, 7),
    "goslim_generic.obo": ([], 149, 148, 3, 52, 4),
    "unix.dot": ([], 41, 45, 2, 5, 11),
    "tinyimagenet_graph-wordnet.json": ([], 295, 294, 1, 13, 12),
}


@pytest.mark.parametrize("name", COUNTS)
def test_each_file_gives_its_published_counts(box, name):
    flags, *counts = COUNTS[name]
    found = box.inspect(DATA / name, *flags)
    assert [int(found[key]) for key in ("nodes", "covers", "minimal", "degree", "height")] == counts
    assert box.posetbench("inspect", DATA / name, *flags).stderr == ""


def test_a_river_table_without_a_header_stops_and_offers_the_right_reading_first(box):
    error = box.posetbench("inspect", DATA / "rapid_connect.csv", status=2).stderr
    flags = next(line for line in error.splitlines() if line.lstrip().startswith("--"))
    assert box.inspect(DATA / "rapid_connect.csv", *flags.split())["covers"] == "4039"


def test_columns_are_found_by_number_under_a_title_and_by_their_words(box):
    path = DATA / "iab_content_taxonomy_3.1.tsv"
    assert box.inspect(path, "--lower=2", "--upper=1")["nodes"] == "704"
    assert box.inspect(path)["covers"] == "667"
    assert "upside down" in box.posetbench("inspect", path, "--lower=1", "--upper=2").stderr


@pytest.mark.parametrize(
    ("name", "goals"), [("amazon", [433, 236, 228, 228]), ("imagenet", [617, 406, 402, 402])]
)
def test_the_taxonomies_are_solved(box, name, goals):
    strategies = "'strategy-3-1', 'budgeted', 'exact'"
    rows = box.run([2, 3, 4, 6], strategies, f"family = 'file'\npath = '{DATA / name}.txt'")
    paper, budgeted, exact = rows[0::3], rows[1::3], rows[2::3]
    assert all(row["worst"] <= int(row["f"]) for row in paper)
    assert all(row["worst"] <= goal for row, goal in zip(budgeted, goals, strict=True))
    assert all(row["worst"] == row["proven_bound"] for row in exact[1:])
    assert exact[0]["worst"] <= (310 if name == "amazon" else 492)
    assert exact[0]["worst"] <= exact[0]["proven_bound"] * (1.02 if name == "amazon" else 1.06)


def test_the_average_does_not_rise_with_k_where_the_worst_case_stays(box):
    table = f"family = 'file'\npath = '{DATA}/google_taxonomy.en-US.txt'"
    rows = box.run([5, 6, "unlimited"], "'budgeted'", table)
    assert len({row["worst"] for row in rows}) == 1
    assert rows[0]["average"] >= rows[1]["average"] >= rows[2]["average"]


def test_the_rivals_meet_the_figures_of_independent_programs():
    figures = {
        "descend": [228, 25.38, 402, 32.03, 27.98],
        "dfs-interleave": [230, 27.42, 406, 34.59, 30.07],
        "ts-igs": [228, 25.91, 402, 32.59, 28.52],
        "poms": [228, 25.38, 402, 31.83, 27.69],
        "greedy": [228, 25.35, 402, 31.48, 22.26],
    }
    rows = rivals.run("'unlimited'", ", ".join(map(repr, figures)), rivals.hierarchies(DATA))
    for name, expected in figures.items():
        *plain, weighted = (row for row in rows if row["strategy"] == name)
        found = [row[key] for row in plain for key in ("worst", "expected")]
        assert [*found, weighted["expected"]] == pytest.approx(expected, rel=0.001)


def test_the_least_mean_is_below_greedy_and_near_its_bound():
    least = "{ name = 'budgeted', options = { objective = 'average' } }"
    rows = rivals.run("'unlimited'", f"'greedy', {least}", rivals.hierarchies(DATA))
    for greedy, row, gap in zip(rows[0::2], rows[1::2], [1.01, 1.05, 1.09], strict=True):
        assert row["expected_bound"] <= row["expected"] < greedy["expected"]
        assert row["expected"] < gap * row["expected_bound"]


def test_poms_meets_its_published_rounds_and_the_solver_is_no_worse():
    figures = [(115, 14.12), (47, 8.24), (25, 6.99), (201, 18.13), (82, 10.73), (42, 7.88)]
    tables = [f"{table}, batch = [2, 5, 10]" for table in rivals.hierarchies(DATA)[:2]]
    rows = rivals.run("'unlimited'", "'poms', 'budgeted'", tables)
    for (worst, mean), poms, solver in zip(figures, rows[0::2], rows[1::2], strict=True):
        assert solver["worst_cost"] <= poms["worst_cost"] == worst
        assert solver["expected_cost"] < poms["expected_cost"] == pytest.approx(mean, rel=0.01)
