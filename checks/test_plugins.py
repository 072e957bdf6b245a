"""Plugins in Rust, C and Python, as their authors meet them. Needs cc, python3 and just."""

import os
import py_compile
import shutil

import pytest
from conftest import BUNDLED, PROGRAM, ROOT

POSETS = "family = 'random-dag'\nnodes = [1, 9, 40]\nsamples = 2"
HELPER = ROOT / "plugins/example-python/posetbench.py"
HEAVIEST_IN_C = """
#include "posetbench.h"
static int32_t choose(void *session, void *state, const PbSearch *search, PbMove *out) {
    (void)session, (void)state;
    const uint64_t *weights = search->poset->weights;
    out->kind = search->count + search->empty_possible > 1 ? PB_QUERY : PB_ANSWER;
    out->node = search->first;
    for (uint32_t v = search->first; v != PB_NONE; v = search->next[v])
        if (weights[v] > weights[out->node]) out->node = v;
    return PB_OK;
}
static const PbPlugin table = {
    .abi_version = PB_ABI_VERSION, .size = sizeof table, .name = "c", .choose = choose};
const PbPlugin *posetbench_plugin(void) { return &table; }
"""


def compile_c(box, source, include):
    flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-pedantic", "-shared", "-fPIC"]
    box.call("cc", *flags, "-I", include, "-o", "libc-plugin.so", source)


def python(box, source, status=0, extra=""):
    shutil.copy(HELPER, box.folder)
    box.write("mine.py", source)
    return box.run(2, f"{{ command = ['python3', 'mine.py'] {extra} }}", POSETS, status)


@pytest.mark.parametrize("language", ["rust", "c", "python"])
def test_a_new_plugin_races_and_passes_its_check(box, language):
    installed = box.folder / "it's a bin" / "posetbench"
    installed.parent.mkdir()
    shutil.copy(PROGRAM, installed)
    box.call(installed, "new-plugin", "my idea", "--lang", language)
    built = box.call("just", "bench", cwd="my idea", env={"CARGO_NET_OFFLINE": "true"})
    assert "warning" not in built.stderr
    rows = box.rows("my idea/reports/my_idea")
    assert {row["status"] for row in rows} == {"ok"}
    assert rows[0]["strategy"] == "my_idea"
    assert "passed" in box.call("just", "check", cwd="my idea").stdout
    if language == "rust":
        assert "1 passed" in box.call("cargo", "test", "--offline", cwd="my idea").stdout
        assert "<- this run" in box.call("just", "score", cwd="my idea").stdout
    box.call("just", "check", "--against", "exact", cwd="my idea", status=1)
    box.call(installed, "run", "my idea/reports/check-my_idea/counterexample.toml")


def test_the_three_examples_play_alike(box):
    compile_c(box, ROOT / "plugins/example-c/strategy.c", ROOT / "crates/plugin/include")
    strategies = f"""
        {{ path = '{PROGRAM.parent}/libexample_rust.so' }}, {{ path = 'libc-plugin.so' }},
        {{ command = ['python3', '-B', '{HELPER.parent}/strategy.py'] }}, 'halving'"""
    rows = box.run([1, 3, "unlimited"], strategies, POSETS + "\nweights = ['equal', 'maximal']")
    scores = [(row["worst"], row["total"]) for row in rows]
    assert scores[0::4] == scores[1::4] == scores[2::4]
    equal = [(row["worst"], row["total"]) for row in rows if not row["weights_digest"]]
    assert equal[0::4] == equal[3::4]


def test_the_bundled_libraries_play_as_their_linked_copies(box):
    names = BUNDLED
    linked = box.run([2, 3], ", ".join(map(repr, names)), POSETS)
    box.call("just", "--justfile", ROOT / "justfile", "bench", "c.toml", "--out", "loaded")
    assert box.rows("loaded") == linked
    assert (box.folder / "loaded/results.json").read_text().count(".so") == len(names)


def test_weights_reach_each_language_and_a_frozen_plugin_is_scored_by_them(box):
    box.write("w.csv", "1,1\n2,2\n3,50\n4,7\n")
    star = "family = 'star'\nnodes = 4\nroot_known = true\nweights = { file = 'w.csv' }"
    box.write("mine.c", HEAVIEST_IN_C)
    compile_c(box, "mine.c", ROOT / "crates/plugin/include")
    shutil.copy(HELPER, box.folder)
    choose = "lambda poset, search: max(search.candidates, key=poset.weights.__getitem__)"
    box.write("mine.py", f"from posetbench import run\nrun({choose})\n")
    strategies = f"""{{ path = 'libc-plugin.so' }}, {{ command = ['python3', 'mine.py'] }},
        {{ path = '{PROGRAM.parent}/libgreedy.so' }}"""
    rows = box.run(3, strategies, star)
    assert [row["expected"] for row in rows] == [(50 + 2 * 7 + 3 * 3) / 60] * 3
    compile_c(box, ROOT / "checks/abi-v1/frozen.c", ROOT / "checks/abi-v1")
    [row] = box.run(3, "{ path = 'libc-plugin.so' }", star)
    assert row["expected"] == (7 + 2 * 50 + 3 * 3) / 60


def test_a_plugin_frozen_at_abi_1_still_loads(box):
    compile_c(box, ROOT / "checks/abi-v1/frozen.c", ROOT / "checks/abi-v1")
    strategy = "{ path = 'libc-plugin.so', options = { most = 9, caveat = 'yes' } }"
    rows = box.run([1, "unlimited"], strategy, "family = 'chain'\nnodes = [9, 10]")
    assert [(row["worst"], row["claimed_bound"], row["message"]) for row in rows] == [
        (9, 9, "a caveat"),
        (9, None, "a caveat"),
        *[(None, None, "too many nodes")] * 2,
    ]
    box.posetbench("check", "./libc-plugin.so")


def test_a_library_that_is_no_plugin_is_bad_input(box):
    compile_c(box, box.write("other.c", "int other(void) { return 0; }\n"), ".")
    assert "no plugin" in box.posetbench("check", "./libc-plugin.so", status=2).stderr


def test_stray_prints_do_not_break_the_protocol(box):
    source = """
print("early", end="", flush=True)
import os, posetbench
def choose(poset, search):
    print('{"query": 0}')
    os.system("echo from a child")
    return search.candidates[-1]
posetbench.run(choose)
"""
    assert all(row["worst"] == row["nodes"] for row in python(box, source))


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("return 1 // 0", "crashed", "ZeroDivisionError"),
        ("return None", "crashed", "must return a node's number"),
        ("return -1", "invalid", "unknown node"),
        ("return (", "crashed", "SyntaxError"),
        ("return len(bytearray(1 << 60))", "crashed", "MemoryError"),
    ],
)
def test_a_traceback_reaches_the_user(box, body, status, words):
    source = f"import posetbench\ndef choose(poset, search):\n    {body}\nposetbench.run(choose)\n"
    row = python(box, source, status=1)[-1]
    assert row["status"] == status
    assert words in row["message"]
    assert words in " ".join(box.last.stdout.split())


def test_the_memory_limit_covers_a_command(box):
    shutil.copy(HELPER, box.folder)
    box.write("mine.py", "import posetbench\nposetbench.run(lambda *_: len(b'x' * (1 << 30)))\n")
    said = box.posetbench("check", "mine.py", "--memory-limit=100MB", status=1).stdout
    assert "out-of-memory" in said


def test_options_declining_and_an_edited_module(box):
    source = """
import posetbench, tactic
def start(poset):
    if len(poset) == 9:
        raise posetbench.Decline("nine")
def choose(poset, search):
    assert search.options == {"mood": "bold"} and tactic.READY
    return max(search.candidates, key=lambda v: -len(search.positive_side(v)))
posetbench.run(choose, options={"mood": "shy"}, start=start)
"""
    for tactic, computed in [("READY = 1", 6), ("READY = 1", 0), ("READY = 22", 6)]:
        box.write("tactic.py", tactic)
        rows = python(box, source, extra=", options = { mood = 'bold' }")
        assert f" {computed} computed" in box.last.stderr
        assert [row["worst"] or row["message"] for row in rows[::2]] == [1, "nine", 40]


@pytest.mark.parametrize("compiled_by_hand", [False, True])
def test_an_edit_within_the_second_runs_no_old_bytecode(box, monkeypatch, compiled_by_hand):
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    source = """
import posetbench, tactic
def start(poset):
    raise posetbench.Decline(tactic.WORD)
posetbench.run(max, start=start)
"""
    for word in ("one", "two"):
        tactic = box.write("tactic.py", f"WORD = '{word}'")
        os.utime(tactic, (1_700_000_000, 1_700_000_000))
        if compiled_by_hand and word == "one":
            py_compile.compile(tactic)
        assert python(box, source)[0]["message"] == word


def test_pages_that_forked_helpers_share_count_once(box):
    shutil.copy(HELPER, box.folder)
    source = """
import os, time, posetbench
table = b"x" * (100 << 20)
for _ in range(8):
    if os.fork() == 0:
        own = b"y" * (MEBIBYTES << 20)
        time.sleep(600)
posetbench.run(lambda poset, search: search.candidates[-1], start=lambda poset: time.sleep(1))
"""
    strategy = "strategies = [{ command = ['python3', 'mine.py'] }]"
    poset = "posets = [{ family = 'chain', nodes = 3 }]"
    box.write("c.toml", f"k = 2\nmemory_limit = '512MiB'\n{strategy}\n{poset}")
    for mebibytes, code, status in [("0", 0, "ok"), ("100", 1, "out-of-memory")]:
        box.write("mine.py", source.replace("MEBIBYTES", mebibytes))
        box.posetbench("run", "c.toml", "--out", "out", status=code)
        assert box.rows()[0]["status"] == status


def test_check_catches_a_value_kept_from_an_earlier_game(box):
    shutil.copy(HELPER, box.folder)
    source = """
import posetbench
stride = None
def choose(poset, search):
    global stride
    stride = stride or int(len(poset) ** 0.5)
    back = 1 if search.positives_left == 1 else min(stride, len(search.candidates) - 1 or 1)
    return search.candidates[-back]
posetbench.run(choose)
"""
    box.write("mine.py", source)
    assert "--jobs" in box.posetbench("check", "mine.py", status=1).stdout


def test_a_long_proof_comes_through_the_protocol(box):
    shutil.copy(HELPER, box.folder)
    source = """
import posetbench
def bound(poset, k):
    padding = "# more than a reply may otherwise hold\\n" * 50_000
    return posetbench.Bound(len(poset), padding + "subtree t0 empty\\nrank t0")
posetbench.run(lambda poset, search: search.candidates[-1], bound=bound)
"""
    box.write("mine.py", source)
    trees = "family = 'tree'\ndegree = 6\nheight = [2, 3]"
    rows = box.run(2, "{ command = ['python3', 'mine.py'] }", trees, status=1)
    assert [(row["status"], row["proven_bound"]) for row in rows] == [("ok", 7), ("invalid", 9)]


def test_a_c_plugin_hands_over_a_proof(box):
    source = (ROOT / "plugins/example-c/strategy.c").read_text()
    start = """
static int32_t start(const PbGame *game, PbStart *out) {
    out->lower_bound = game->poset->nodes;
    if (out->size > offsetof(PbStart, proof)) out->proof = "subtree t0 empty\\nrank t0";
    return PB_OK;
}
"""
    source = source.replace('"posetbench.h"', '"posetbench.h"' + start)
    source = source.replace(".choose =", ".start = start, .choose =")
    compile_c(box, box.write("proving.c", source), ROOT / "crates/plugin/include")
    rows = box.run(2, "{ path = 'libc-plugin.so' }", "family = 'tree'\ndegree = 6\nheight = 2")
    assert rows[0]["proven_bound"] == 7


@pytest.mark.parametrize(
    "read",
    [
        "__import__('place').AT",
        "runpy.run_path('place.py')['AT']",
        "int(open('place.py').read()[5:])",
    ],
)
def test_a_file_that_is_read_during_some_games_makes_their_cells_stale(box, read):
    box.posetbench("new-plugin", "a", "--lang", "python")
    place = f"{read} if len(search.candidates) > 7 else -1"
    choose = f"lambda poset, search: search.candidates[{place}]"
    box.write("a/lazy.py", f"import runpy, posetbench\nposetbench.run({choose})")
    entry = "{ command = ['python3', 'lazy.py'] }"
    posets = "[{ family = 'chain', nodes = [4, 8] }]"
    box.write("a/c.toml", f"k = 'unlimited'\nstrategies = [{entry}]\nposets = {posets}")

    def rerun(folder):
        said = box.posetbench("run", "c.toml", "--out", "out", "-j1", cwd=folder).stderr
        return box.rows(f"{folder}/out")[1]["max_positives"], said.split(": ")[1][:10]

    box.write("a/place.py", "AT = -1")
    assert [rerun("a"), rerun("a")] == [(1, "2 computed"), (1, "0 computed")]
    shutil.copytree(box.folder / "a", box.folder / "b")
    box.write("b/place.py", "AT = -2")
    assert rerun("b") == (2, "1 computed")


def lookout(box, early, late, flags=""):
    """A strategy that declines with what the expression `late` gives. Returns how to run it."""
    shutil.copy(HELPER, box.folder)
    start = f"def start(poset):\n    raise posetbench.Decline({late})"
    imports = "import glob, importlib.util, os, pathlib, subprocess, sys, tempfile"
    run = "posetbench.run(max, start=start)"
    box.write("mine.py", f"{imports}\n{early}\nimport posetbench\n{start}\n{run}")
    strategy = f"{{ command = ['python3', {flags} 'mine.py'] }}"
    box.write("data/old", "old")

    def rerun():
        [row] = box.run(2, strategy, "family = 'chain'\nnodes = 3")
        return row["message"], " 0 computed" in box.last.stderr

    return rerun


@pytest.mark.parametrize("is_early", [True, False])
@pytest.mark.parametrize(
    ("look", "file"),
    [
        ("os.path.exists('data/new')", "data/new"),
        ("pathlib.Path('data/new').is_file()", "data/new"),
        ("os.access('data/new', os.R_OK)", "data/new"),
        ("os.path.isdir('more')", "more/new"),
        ("len(glob.glob('data/*'))", "data/new"),
        ("os.path.getsize('data/old')", "data/old"),
        ("open('data/old', 'r+').read()", "data/old"),
        ("importlib.util.find_spec('extra') is None", "extra.py"),
        ("subprocess.check_output([sys.executable, '-c', 'print(*open(`data/old`))'])", "data/old"),
    ],
)
def test_whatever_python_looks_at_makes_its_cells_stale(box, look, file, is_early):
    look = look.replace("`", '"')
    rerun = lookout(box, *((f"seen = {look}", "seen") if is_early else ("", look)))
    before, _ = rerun()
    box.write("unrelated.txt", "")
    assert rerun() == (before, True)
    box.write(file, "'changed'")
    after, is_cached = rerun()
    assert (after != before, is_cached) == (True, False)


def test_logs_and_scratch_files_make_nothing_stale(box):
    early = """
import logging
os.makedirs("logs", exist_ok=True)
logging.basicConfig(filename=os.path.realpath("logs/all"))
def work():
    logging.error("working")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["touch", f"{folder}/made"])
        pathlib.Path("state").write_text(str(os.getpid()))
        return len(os.listdir(folder)) + bool(open("state").read())
"""
    rerun = lookout(box, early, "work()")
    assert [rerun(), rerun()] == [("2", False), ("2", True)]
    assert "warning" not in box.last.stderr


def test_a_python_that_cannot_be_watched_is_not_cached(box):
    rerun = lookout(box, "", "1", "'-E',")
    assert [rerun(), rerun()] == [("1", False)] * 2
    assert "without -I, -E and -S" in box.last.stderr


def test_the_users_own_sitecustomize_still_runs(box, monkeypatch):
    box.write("site/sitecustomize.py", "WORD = 'mine'")
    monkeypatch.setenv("PYTHONPATH", str(box.folder / "site"))
    assert lookout(box, "import sitecustomize", "sitecustomize.WORD")() == ("mine", False)


def test_a_family_goes_stale_with_a_module_or_a_file_that_it_reads(box):
    box.write("main.py", "import sizes\nfor v in range(sizes.size()): print('root', f'v{v}')")
    posets = "family = 'command'\nname = 'own'\ncommand = ['python3', 'main.py']"
    for name, text, nodes in [
        ("sizes.py", "def size(): return 2", 3),
        ("sizes.py", "import os\ndef size(): return 5 if os.path.exists('more') else 3", 4),
        ("more", "", 6),
    ]:
        box.write(name, text)
        assert box.run(2, "'top-down'", posets)[0]["nodes"] == nodes
