"""Seeded random histories with merges, and with submodules that come, go, move and nest."""

import os
import random
import re
import subprocess

import pytest
from conftest import PROGRAM
from untouched import untouched

PLACES = ("lib", "vendor/other lib")
# The tree must equal its manifest. Like a build, this leaves ignored and other junk behind.
ORACLE = """
find . -name .git -prune -o -name '*.o' -o -name junk -o -type f -print |
    sort | cmp -s - manifest || exit 200
[ -z "$(find . -name junk)" ] || exit 201
[ "$(cat lib/version 2>/dev/null)" = "$(cat expected)" ] || exit 202
grep -q good state; status=$?
echo "$(git rev-parse HEAD) $status" >> "$0"
touch build.o junk; [ -e lib/version ] && touch lib/build.o && echo dirty >> lib/version
echo dirty >> state
exit $status
"""


def git(folder, *words, text=None):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
    words = ["git", *identity, "-c", "protocol.file.allow=always", *map(str, words)]
    done = subprocess.run(words, cwd=folder, input=text, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def repository(folder, commits):
    """Each commit is its parents, its files and its submodules. Returns their hashes."""
    git(folder.parent, "init", "-q", "-b", "main", folder)
    stream = ""
    for mark, (parents, files, links) in enumerate(commits, 1):
        stream += f"commit refs/heads/c{mark}\nmark :{mark}\n"
        stream += f"committer Test <test@example.com> {mark} +0000\ndata 2\nc\n\n"
        stream += "".join(f"{'merge' if at else 'from'} :{p + 1}\n" for at, p in enumerate(parents))
        modules = "".join(
            f'[submodule "{name}"]\npath = {path}\nurl = {folder.parent / name}\n'
            for path, (name, _) in links.items()
        )
        stream += "deleteall\n"
        for path, text in {**files, ".gitmodules": modules}.items():
            stream += f"M 644 inline {path}\ndata {len(text)}\n{text}\n"
        stream += "".join(f"M 160000 {commit} {path}\n" for path, (_, commit) in links.items())
    git(folder, "fast-import", "--quiet", text=stream)
    return [git(folder, "rev-parse", f"c{mark + 1}") for mark in range(len(commits))]


def history(folder, rng, count):
    """Returns the hashes, the parents and whether each commit is bad."""
    [inner] = repository(folder / "inner", [([], {"deep": "1"}, {})])
    nests = [{}, {"inner": ("inner", inner)}, {}]
    libs = repository(folder / "a", [([], {"version": f"{v}\n"}, nests[v]) for v in range(3)])
    fault, mended = rng.randrange(1, count), rng.randrange(3 * count)
    parents, bad, commits = [], [], []
    for at in range(count):
        near = range(max(0, at - 4), at)
        parents.append(rng.sample(near, min(len(near), rng.choice([1, 1, 2]))))
        bad.append(at == fault or at != mended and any(bad[p] for p in parents[at]))
        files = {"state": "bad\n" if bad[at] else "good\n", ".gitignore": "*.o\n", "expected": ""}
        links, listed = {}, ["manifest", ".gitmodules"]
        place, version = rng.choice([*PLACES, None]), rng.randrange(3)
        if place:
            links[place] = ("a", libs[version])
            inside = ["version", ".gitmodules"] + ["inner/deep", "inner/.gitmodules"] * (
                version == 1
            )
            listed += [f"{place}/{name}" for name in inside]
            files["expected"] = f"{version}\n" * (place == "lib")
        elif version == 0:
            files[".gitignore"] += "/lib/\n"
        elif version == 1:
            files["lib/plain"] = "no submodule here"
        files["manifest"] = "".join(sorted(f"./{name}\n" for name in [*listed, *files]))
        commits.append((parents[at], files, links))
    commits.append(([count - 1], {".gitignore": "*.o\n"}, {"lib": ("a", libs[1])}))
    hashes = repository(folder / "r", commits)
    git(folder / "r", "checkout", "-q", f"c{count + 1}")
    git(folder / "r", "submodule", "update", "--init", "--recursive")
    git(folder / "r/lib", "switch", "-qc", "mine")
    return hashes, parents, bad


def ancestors(parents, tips):
    found = set(tips)
    for at in reversed(range(len(parents))):
        found.update(parents[at] if at in found else [])
    return found


@pytest.mark.parametrize("seed", range(14))
def test_a_commit_is_blamed_only_on_evidence_and_nothing_of_the_user_changes(box, seed):
    rng, count = random.Random(seed), 16
    hashes, parents, bad = history(box.folder, rng, count)
    repo, journal, k = box.folder / "r", box.write("tested", ""), rng.choice([1, 2, 3, 99])
    box.write("r/lib/inner/notes.o", "mine")
    good = rng.randrange(8)
    flags = rng.choice([[], [], ["--no-check"], ["--first-parent"], ["--strategy", "exact"]])
    words = ["search", ".", "--range", f"{hashes[good]}..c{count}", "-k", str(k), *flags]
    oracle = ["--no-argument", "--oracle", "sh", "-c", ORACLE, journal]
    with untouched(repo):
        done = subprocess.run(
            [PROGRAM, *words, *oracle],
            cwd=repo,
            capture_output=True,
            text=True,
            env={**os.environ, "LC_ALL": "C"},
        )
    said = done.stdout + done.stderr
    assert done.returncode in (0, 1), said
    assert "status 20" not in said

    seen = {hashes.index(line[:40]): line[41:] != "0" for line in journal.read_text().splitlines()}
    assert sum(seen.values()) <= k
    assert all(bad[at] == is_bad for at, is_bad in seen.items())
    inside = ancestors(parents, [count - 1]) - ancestors(parents, [good])
    blamed = re.search(r"^First bad commit: (\w{40})", said, re.M)
    if blamed:
        found = hashes.index(blamed[1])
        assert seen.get(found)
        cleared = inside & ancestors(parents, [at for at in inside if seen.get(at) is False])
        for parent in parents[found][: 1 if "--first-parent" in flags else None]:
            is_reported = f"The parent {hashes[parent]} (c) is untested" in said
            assert seen.get(parent) is False or parent in cleared or is_reported, said
    first = [at for at in range(count) if bad[at] and not any(bad[p] for p in parents[at])]
    is_lasting = all(bad[at] for at in range(count) if any(bad[p] for p in parents[at]))
    if is_lasting and bad[-1] and first[0] in inside and "--first-parent" not in flags:
        assert blamed
        assert hashes.index(blamed[1]) == first[0]
