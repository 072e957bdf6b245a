"""Searching a generated history with merges."""

import history
import pytest
from conftest import PROGRAM

SEARCH = ["search", ".", "--range", "v0..main", "-k", "2"]


@pytest.fixture
def repo(box):
    history.generate(box.folder, 40)
    assert history.git(box.folder, "rev-list", "--merges", "main").count("\n") >= 2
    return box


def test_every_planted_commit_is_found_within_k_bad_builds():
    results = history.race(PROGRAM, 40, ["2", "unlimited"])
    assert max(bad for _, bad in results["2"]) == 2
    assert max(results["unlimited"])[0] <= max(results["git bisect"])[0] + 1


def test_the_work_tree_stays_as_it_was(repo):
    repo.write("3.txt", "unsaved work")
    repo.write("probe.sh", "#!/bin/sh\necho junk > 3.txt; test ! -e 17.txt || exit 42").chmod(0o755)

    def state():
        views = [["status", "--porcelain", "--branch"], ["diff"], ["reflog"], ["worktree", "list"]]
        return [history.git(repo.folder, *view) for view in views]

    before = state()
    for oracle in (["./probe.sh"], ["sh", "probe.sh"]):
        said = repo.posetbench(*SEARCH, "--oracle", *oracle).stdout
        assert "First bad commit" in said.splitlines()[-1]
        assert "(change 17)" in said.splitlines()[-1]
    assert state() == before


def test_a_tracked_file_is_never_taken_from_the_work_tree(repo):
    said = repo.posetbench(*SEARCH, "--no-argument", "--oracle", "test", "!", "-e", "17.txt").stdout
    assert "(change 17)" in said.splitlines()[-1]


@pytest.mark.parametrize("status", [125, 127, 128])
def test_a_status_that_is_no_verdict_stops_the_search(repo, status):
    said = repo.posetbench(*SEARCH, "--oracle", "sh", "-c", f"exit {status}", status=1).stderr
    assert f"status {status}" in said
    assert "No commit of the range is bad" in repo.posetbench(*SEARCH, "--oracle", "true").stdout


def test_a_range_is_a_family_with_the_newest_commit_at_the_bottom(repo):
    row = repo.run(2, "'strategy-3-1'", "family = 'git'\nrepo = '.'\nrange = 'v0..main'")[0]
    assert (row["nodes"], row["pointed"], row["status"]) == (40, True, "ok")
    assert "(change 40)" in repo.inspect(".", "--range=v0..main")["minimal nodes"]
    for bad in ("main..v0", "--output=x", "nowhere..main"):
        repo.posetbench("inspect", ".", f"--range={bad}", status=2)
