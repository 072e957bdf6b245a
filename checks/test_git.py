"""Searching a generated history with merges."""

import json
import os
import re
import shlex
import signal
import subprocess
import time

import history
import pytest
from conftest import PROGRAM, ROOT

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


def test_broken_stretches_cost_no_more_than_under_git_and_no_bad_build_beyond_k():
    results = history.race(PROGRAM, 40, ["2", "unlimited"], history.stretches(40))
    assert max(bad for _, bad in results["2"]) == 2
    builds = {name: sum(builds for builds, _ in counts) for name, counts in results.items()}
    assert builds["unlimited"] <= builds["git bisect"]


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


@pytest.mark.parametrize("status", [126, 127, 128])
def test_a_status_that_is_no_verdict_stops_the_search(repo, status):
    oracle = ["--no-check", "--oracle", "sh", "-c", f"exit {status}"]
    said = repo.posetbench(*SEARCH, *oracle, status=1).stderr
    assert f"status {status}" in said
    said = repo.posetbench(*SEARCH, "--oracle", "true", status=1).stdout
    assert "finds no commit of the range to be bad" in said


def test_a_range_is_a_family_with_the_newest_commit_at_the_bottom(repo):
    row = repo.run(2, "'strategy-3-1'", "family = 'git'\nrepo = '.'\nrange = 'v0..main'")[0]
    assert (row["nodes"], row["pointed"], row["status"]) == (40, True, "ok")
    assert "(change 40)" in repo.inspect(".", "--range=v0..main")["minimal nodes"]
    line = "family = 'git'\nrepo = '.'\nrange = 'v0..main'\nfirst_parent = true"
    [row] = repo.run(2, "'halving'", line)
    count = int(history.git(repo.folder, "rev-list", "--count", "--first-parent", "v0..main"))
    assert row["nodes"] == row["height"] == count < 40
    for bad in ("main..v0", "--output=x", "nowhere..main"):
        repo.posetbench("inspect", ".", f"--range={bad}", status=2)


def shell(box, script, cwd=""):
    settings = {"user.name": "Test", "user.email": "test@example.com", "init.defaultBranch": "main"}
    env = {"GIT_CONFIG_COUNT": str(len(settings))}
    for index, (key, value) in enumerate(settings.items()):
        env |= {f"GIT_CONFIG_KEY_{index}": key, f"GIT_CONFIG_VALUE_{index}": value}
    return box.call("sh", "-ec", script, env=env, cwd=cwd).stdout


def line_of_20(box, first="true", each="true"):
    """In the folder r, commit n has n in the file `n`."""
    commit = 'echo $n > n; git add -A; git commit -qm "change $n"'
    loop = f"for n in $(seq 20); do {each}; {commit}; done"
    shell(box, f"git init -q r; cd r; {first}; n=0; {commit}; git tag v0; {loop}")


def search(box, test, *flags, cwd="r", status=0, **options):
    done = box.posetbench(
        *SEARCH, *flags, "--oracle", "sh", "-c", test, cwd=cwd, status=status, **options
    )
    assert ("First bad commit" in done.stdout) == (status == 0)
    assert status or "(change 13)" in done.stdout.splitlines()[-1]
    return done.stderr


BEFORE_13 = "test $(cat n) -lt 13"
STATE = "git status --porcelain --branch; git stash list; git worktree list; cat .git/config"


def test_a_test_that_cannot_pass_blames_nobody_and_works_in_place(box):
    line_of_20(box)
    box.write("r/.env", "secret")
    before = shell(box, STATE, "r")
    test = f"test -e .env && {BEFORE_13} && echo junk >> n"
    said = search(box, test, status=1)
    assert "on the good commit" in said
    assert "--in-place" in said
    search(box, test, "--in-place")
    assert shell(box, STATE, "r") == before
    shell(box, f"echo '{BEFORE_13}' > t.sh; git add t.sh; git commit -qm last", "r")
    search(box, "sh t.sh", status=1)
    box.write("r/n", "unsaved")
    assert "uncommitted" in search(box, test, "--in-place", status=2)


def test_an_untracked_file_is_not_written_over_in_place(box):
    line_of_20(box, first="echo old > .env", each="rm -f .env; echo .env > .gitignore")
    box.write("r/.env", "mine")
    assert ".env" in search(box, BEFORE_13, "--in-place", status=2)
    assert shell(box, "cat .env; git branch --show-current", "r") == "minemain\n"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_the_branch_is_restored_after_a_signal(box, number):
    line_of_20(box)
    oracle = ["--in-place", "--oracle", "sh", "-c", "touch ../started; sleep 600"]
    with subprocess.Popen([PROGRAM, *SEARCH, *oracle], cwd=box.folder / "r", stderr=-1) as process:
        while not (box.folder / "started").exists():
            assert process.poll() is None
            time.sleep(0.01)
        os.kill(process.pid, number)
        process.communicate(timeout=60)
    assert shell(box, "git branch --show-current; cat n", "r") == "main\n20\n"


def test_a_bad_merge_base_stops_the_search(box):
    line_of_20(box)
    shell(box, "git checkout -q main~5; echo 0 > n; git commit -qam fix; git tag -f v0", "r")
    said = search(box, BEFORE_13, status=1)
    assert "on the merge base" in said
    assert "(change 15)" in said


def test_the_oracle_sees_the_commit_whatever_git_dir_says(box):
    line_of_20(box)
    env = {"GIT_DIR": str(box.folder / "r/.git"), "GIT_WORK_TREE": str(box.folder / "r")}
    search(box, "test $(git show HEAD:n) -lt 13", env=env)


@pytest.mark.parametrize("flag", ["--filter=blob:none", "--filter=tree:0", "--depth=21", "--bare"])
def test_any_kind_of_clone_is_searched(box, flag):
    line_of_20(
        box, first="git config uploadpack.allowFilter true; git commit -q --allow-empty -m a"
    )
    shell(box, f'git clone -q {flag} "file://$PWD/r" c')
    search(box, BEFORE_13, cwd="c")


def test_a_shallow_clone_is_searched_ahead_of_head_and_its_end_is_not_blamed(box):
    line_of_20(box)
    clone = 'git clone -q --depth=1 "file://$PWD/r"'
    shell(box, f"git -C r reset -q --hard main~15; {clone} c; git -C r reset -q --hard ORIG_HEAD")
    shell(box, f"git -C c fetch -q; {clone} d")
    words = ["search", ".", "-k2", "--range"]
    test = ["--oracle", "sh", "-c", BEFORE_13]
    assert "(change 13)" in box.posetbench(*words, "HEAD..origin/main", *test, cwd="c").stdout
    assert "--unshallow" in box.posetbench(*words, "main", *test, cwd="d", status=1).stdout


@pytest.mark.parametrize("storage", ["lfs", "elsewhere"])
def test_lfs_files_that_only_the_user_has_are_borrowed(box, storage):
    line_of_20(box, f"git config lfs.storage {storage}; git lfs install --local; git lfs track n")
    shell(box, "rm -r .git/hooks; touch -d tomorrow n", "r")
    assert "edits" not in search(box, BEFORE_13)


def test_a_fresh_lfs_clone_is_searched(box):
    line_of_20(box, first="git lfs install --local; git lfs track n")
    shell(box, 'git clone -q "file://$PWD/r" c; cd c; git lfs install --local; git lfs pull')
    search(box, BEFORE_13, cwd="c")


def test_submodules_follow_the_commit_but_not_in_place(box):
    shell(box, "git init -q lib; cd lib; echo 0 > m; git add m; git commit -qm 0")
    add = "git -c protocol.file.allow=always submodule add -q ../lib 'my lib'"
    line_of_20(box, add, "(cd 'my lib'; echo $n > m; git commit -qam $n)")
    test = "git submodule update --init && test $(cat 'my lib/m') -lt 13"
    search(box, test)
    said = search(box, test, "--in-place", status=2)
    assert "differ in the submodule my lib. Leave out --in-place" in said
    box.write("r/my lib/m", "edited")
    assert "edits to my lib/m" in search(box, test)


def test_work_done_in_place_during_a_search_is_kept_to_the_byte(box):
    hide = "git config filter.f.clean 'sed /^out/d'; echo 'n filter=f' > .gitattributes"
    line_of_20(box, first=f"{hide}; echo 0 > m")
    commit = "git -c user.name=T -c user.email=t@example.com commit -qam fix"
    work = f"touch ../done; echo fix > m; {commit}; echo staged > m; git add m; echo edit > m"
    test = f"{BEFORE_13}; s=$?; [ -e ../done ] || ({work}; echo output >> n); exit $s"
    [ref] = set(re.findall(r"refs/posetbench/kept/\w+", search(box, test, "--in-place")))
    shown = shell(box, f"git show {ref}:n {ref}:m {ref}^^2:m {ref}^^:m", "r")
    assert shown.split() == ["0", "output", "edit", "staged", "fix"]
    assert shell(box, "git branch --show-current; cat m n", "r") == "main\n0\n20\n"


def test_the_way_back_is_offered_after_a_power_cut_and_a_dead_clone_is_swept(box):
    line_of_20(box)
    kill = "kill -KILL $(cat /proc/$PPID/task/*/children | xargs -n 1 | grep -vx $$) $PPID"
    env, clones = {"XDG_CACHE_HOME": str(box.folder / "c")}, box.folder / "c/posetbench/searches"
    search(box, kill, status=-9, env=env)
    box.write(f"{next(clones.iterdir())}-mine/work", "no search made this")
    search(box, kill, "--in-place", status=-9)
    assert "went back to main; a search with" in search(box, BEFORE_13, "--restart", env=env)
    assert [folder.name[-5:] for folder in clones.iterdir()] == ["-mine"]
    assert "going back there first" in search(box, BEFORE_13, "--in-place")
    assert shell(box, "git branch --show-current; cat n", "r") == "main\n20\n"
    assert "cut off" not in search(box, BEFORE_13)


@pytest.mark.parametrize("flags", [[], ["--in-place"]])
@pytest.mark.parametrize("kind", ["--object-format=sha256", "--ref-format=reftable"])
def test_each_format_of_repository_is_searched(box, kind, flags):
    if subprocess.run(["git", "init", "-qbmain", kind, "r"], cwd=box.folder).returncode:
        pytest.skip("this git is too old")
    line_of_20(box)
    search(box, f"git describe --tags || exit 200; {BEFORE_13}", *flags)


@pytest.mark.parametrize(
    "graft",
    ["git replace --graft main~9 v0", "echo $(git rev-parse main~9 v0) > .git/info/grafts"],
)
def test_the_test_sees_grafts_and_replacements(box, graft):
    line_of_20(box)
    shell(box, graft, "r")
    search(box, f"[ $(git rev-list --count HEAD) -le 11 ] || exit 200; {BEFORE_13}")


def test_builds_are_incremental(box):
    line_of_20(box, first="echo built > .gitignore; echo same > source")
    build = f"[ built -nt source ] || {{ echo >> {box.folder}/builds; sleep 0.05; touch built; }}"
    search(box, f"{build}; {BEFORE_13}")
    assert (box.folder / "builds").read_text() == "\n"


@pytest.mark.parametrize(
    "harm",
    [
        "git sparse-checkout set --no-cone /nothing",
        "git update-index --skip-worktree far/away; echo junk > far/away",
        "echo '* text eol=crlf' | tee .gitattributes > $(git rev-parse --git-path info/attributes)",
        "rm .git; ln -s $USERS/.git .git",
        "git config core.worktree $USERS",
        "d=$(git rev-parse --git-dir); rm -rf $d; ln -s $USERS/.git $d",
        "d=$PWD; cd ..; rm -rf $d; ln -s $USERS $d",
        "mkdir -p junk/deep; touch junk/deep/x; chmod -R a-w junk far",
        "git branch -f main HEAD; git tag mine -f; git stash -q; git gc -q --prune=now",
    ],
)
def test_nothing_that_a_test_does_to_its_clone_lasts_or_spreads(box, harm):
    line_of_20(box, first="mkdir far; echo here > far/away")
    fresh = '[ "$(cat far/away)" = here ] && [ -z "$(git status -s)" ] && [ ! -e junk ] || exit 200'
    search(box, f"{fresh}; {BEFORE_13}; s=$?; USERS={box.folder}/r; {harm}; exit $s")


def test_a_cache_folder_inside_the_tree_is_not_used(box):
    line_of_20(box)
    said = search(box, BEFORE_13, env={"XDG_CACHE_HOME": str(box.folder / "r/.cache")})
    assert "is inside your repository, so the search uses" in said


@pytest.mark.parametrize(
    ("cwd", "repo", "oracle"),
    [
        ("r/a/b", ".", "./t.sh"),
        ("r/a/b/c", "..", "sh ../t.sh"),
        ("r/a", "..", "sh ../../r/a/b/t.sh"),
        ("", "r", "r/a/b/t.sh"),
        ("r", ".", "./late.sh"),
    ],
)
def test_a_tracked_script_tests_its_own_commit_wherever_the_search_starts(box, cwd, repo, oracle):
    def script(name, way):
        text = f'#!/bin/sh\ntest $(cat "$(dirname "$0")/{way}n") -lt 13'
        return f"echo '{text}' > {name}; chmod +x {name}"

    first = f"mkdir -p a/b/c; touch a/b/c/x; {script('a/b/t.sh', '../../')}"
    line_of_20(box, first, f"[ $n != 20 ] || ({script('late.sh', '')})")
    done = box.posetbench("search", repo, *SEARCH[2:], "--oracle", *oracle.split(), cwd=cwd)
    assert "(change 13)" in done.stdout.splitlines()[-1]


def test_a_linked_work_tree_with_a_split_index_is_searched(box):
    line_of_20(box)
    shell(box, "git worktree add -q --detach ../w; cd ../w; git update-index --split-index", "r")
    box.write("w/n", "edited")
    assert "uncommitted edits to n," in search(box, BEFORE_13, cwd="w")


def test_a_sparse_checkout_does_not_thin_out_the_tested_tree(box):
    line_of_20(box, first="mkdir far; touch far/away")
    shell(box, "git sparse-checkout set near; test ! -e far", "r")
    search(box, f"test -e far/away && {BEFORE_13}")


def test_the_commits_of_a_round_are_built_side_by_side_in_their_own_clones(repo, tmp_path_factory):
    tally = tmp_path_factory.mktemp("tally") / "folders"
    test = ["sh", "-c", 'pwd >> "$0"; sleep 0.2; test ! -e 17.txt', tally]
    said = repo.posetbench(*SEARCH[:-1], "unlimited", "--batch=3", "--confirm", "--oracle", *test)
    assert "(change 17)" in said.stdout.splitlines()[-1]
    folders = set(tally.read_text().splitlines())
    assert len(folders) == 3
    assert not any(map(os.path.exists, folders))


def test_steps_take_any_name_of_a_commit_and_blame_none_unseen(repo):
    def step(*answers):
        words = [f"--answer={answer}" for answer in answers]
        return json.loads(repo.posetbench(*SEARCH, *words, "--next").stdout)

    state = step("main=bad")
    while state["state"] == "open":
        [commit] = state["ask"]
        is_bad = "17.txt" in history.git(repo.folder, "ls-tree", "--name-only", commit).split()
        state = step(f"{commit[:10]}={'bad' if is_bad else 'good'}")
    assert history.git(repo.folder, "log", "-1", "--format=%s", state["found"]) == "change 17\n"


def test_an_argument_that_only_the_user_has_gets_a_command_that_works(box):
    line_of_20(box)
    box.write("r/limit", "13")
    test = ["sh", "-c", "test $(cat n) -lt $(cat ${0#*=})", "--from=limit"]
    said = box.posetbench(*SEARCH, "--oracle", *test, cwd="r", status=1).stderr
    assert "Only your own tree has limit" in said
    assert "(change 13)" in box.call(*shlex.split(said.splitlines()[-1]), cwd="r").stdout


@pytest.mark.parametrize(
    "remote",
    [
        "git remote add to file://$PWD/.git",
        "git remote add to nowhere; git config remote.to.pushurl ../r",
        "git remote add to me:; git config url.$PWD.insteadOf me:",
        "git worktree add -q --detach ../w; git remote add to $PWD/../w/",
    ],
)
def test_no_push_reaches_the_users_repository(box, remote):
    line_of_20(box)
    shell(box, remote, "r")
    push = "git push -q {} HEAD:refs/heads/tested"
    search(box, f"{push.format('to')}; {push.format(box.folder / 'r')}; {BEFORE_13}")


@pytest.mark.parametrize("scope", ["--local", "--global"])
def test_no_hook_of_a_config_runs(box, scope):
    newer = ROOT / "target/newer-git/bin"
    if not newer.is_dir():
        pytest.skip("it needs a git that takes hooks from its config, which .ci/run installs")
    line_of_20(box)
    env = {"PATH": f"{newer}:{os.environ['PATH']}", "GIT_CONFIG_GLOBAL": str(box.folder / "config")}
    config = f"git config {scope} --add hook.a=b"
    events = "for e in post-index-change reference-transaction post-checkout"
    script = f"{config}.command 'touch {box.folder}/ran #'; {events}; do {config}.event $e; done"
    box.call("sh", "-ec", f"{script}; git tag probe; rm ../ran", env=env, cwd="r")
    search(box, f"git tag -f mine && git checkout -q HEAD && {BEFORE_13}", env=env)
    assert not (box.folder / "ran").exists()


def test_one_false_alarm_on_the_good_commit_does_not_end_the_search(box):
    line_of_20(box)
    test = f"mkdir {box.folder}/once 2> /dev/null && exit 1; {BEFORE_13}"
    said = box.posetbench(*SEARCH[:-2], "--oracle", "sh", "-c", test, cwd="r").stdout
    assert "raised a false alarm in 1 of" in said
    assert "(change 13)" in said.splitlines()[-1]


def test_a_fix_a_crash_and_a_path_are_found(box):
    line_of_20(box, each="[ $((n % 3)) != 1 ] || echo $n > third")

    def verdict(flags, test):
        words = [*SEARCH[:-2], *flags.split(), "--oracle", "sh", "-c", test]
        return box.posetbench(*words, cwd="r").stdout

    fix = verdict("--yes-on 0 --no-on 1-124", f"! {BEFORE_13}")
    assert re.search(r"^First fixed commit: \w+ \(change 13\)", fix, re.M)
    crash = verdict(
        "--yes-on crash --no-on 1", f"{BEFORE_13} && exit 1; ulimit -c 0; kill -SEGV $$"
    )
    assert "(change 13)" in crash.splitlines()[-1]
    touching = verdict("--path th*", BEFORE_13)
    assert "among 7 commits" in touching
    assert "(change 13)" in touching.splitlines()[-1]
