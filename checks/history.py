"""A seeded git history with merges, and a race against `git bisect` on it."""

import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from untouched import untouched


def git(repo: Path, *words: str, feed: str | None = None) -> str:
    command = ["git", "-C", str(repo), *words]
    return subprocess.run(command, input=feed, capture_output=True, text=True, check=True).stdout


def generate(repo: Path, commits: int) -> None:
    """Commit n has the subject `change n`, and its tree has a file for each commit it contains."""
    chance = random.Random(1).random
    contains, tips = [{0}], [0]
    script = []
    for number in range(commits + 1):
        branch = int(chance() * len(tips))
        parents = [tips[branch]] if number else []
        if number == commits:
            parents = list(dict.fromkeys(tips))
        elif branch > 0 and chance() < 0.2:
            parents, branch = list(dict.fromkeys([tips[0], tips.pop(branch)])), 0
        elif number and len(tips) < 4 and chance() < 0.15:
            parents, branch = [tips[0]], len(tips)
            tips.append(number)
        tips[branch] = number
        if number:
            contains.append({number}.union(*(contains[parent] for parent in parents)))
        script.append(f"commit refs/heads/main\nmark :{number + 1}")
        script.append(f"committer Test <test@example.com> {1_700_000_000 + number} +0000")
        script.append(f"data <<END\nchange {number}\nEND")
        script += [f"{'merge' if i else 'from'} :{parent + 1}" for i, parent in enumerate(parents)]
        added = contains[number] - (contains[parents[0]] if parents else set())
        script += [f"M 644 inline {name}.txt\ndata 0" for name in sorted(added)]
    repo.mkdir(exist_ok=True)
    git(repo, "init", "--quiet", "--initial-branch=main")
    git(repo, "fast-import", "--quiet", feed="\n".join([*script, "reset refs/tags/v0\nfrom :1\n"]))
    git(repo, "reset", "--quiet", "--hard")


def oracle(culprit: int, tally: Path, broken: Sequence[int] = ()) -> list[str]:
    """Exits as `git bisect run` expects, and notes each verdict in `tally`.

    `broken` lists commits that cannot be tested."""
    script = f"test ! -e {culprit}.txt; verdict=$?; "
    if broken:
        subjects = "|".join(f"'change {number}'" for number in broken)
        script += f"case $(git log -1 --format=%s) in {subjects}) verdict=125;; esac; "
    return ["sh", "-c", script + 'echo $verdict >> "$0"; exit $verdict', str(tally)]


def stretches(commits: int) -> list[int]:
    """Three runs of commits, about a fifth of all."""
    runs = [(0.2, 0.24), (0.45, 0.57), (0.8, 0.83)]
    return [n for start, end in runs for n in range(int(start * commits), int(end * commits) + 1)]


def race(
    program: Path, commits: int, ks: list[str], broken: Sequence[int] = ()
) -> dict[str, list[tuple[int, int]]]:
    """For each contestant and each culprit, how many builds were run and how many were bad."""
    results: dict[str, list[tuple[int, int]]] = {name: [] for name in ["git bisect", *ks]}
    with tempfile.TemporaryDirectory() as folder:
        repo, tally = Path(folder, "repo"), Path(folder, "tally")
        generate(repo, commits)
        for culprit in range(1, commits + 1):
            for name, counts in results.items():
                tally.write_text("")
                if name == "git bisect":
                    git(repo, "bisect", "start", "main", "v0")
                    command = ["git", "-C", str(repo), "bisect", "run"]
                else:
                    search = [str(program), "search", str(repo), "--range=v0..main", "-k", name]
                    command = [*search, "--no-check", "--confidence=0", "--oracle"]
                test = oracle(culprit, tally, broken)
                with untouched(*([] if name == "git bisect" else [repo])):
                    done = subprocess.run(
                        [*command, *test], capture_output=True, text=True, check=False
                    )
                if name == "git bisect":
                    git(repo, "bisect", "reset")
                else:
                    judge(done, culprit, broken)
                verdicts = tally.read_text().split()
                counts.append((len(verdicts), verdicts.count("1")))
    return results


def judge(done: subprocess.CompletedProcess[str], culprit: int, broken: Sequence[int]) -> None:
    """The culprit must be named, or be listed with none but skipped commits and one more.

    A culprit that was skipped may be the only one left, but then nobody saw it fail."""
    named = [int(n) for n in re.findall(r"change (\d+)", done.stdout.partition("Done after")[2])]
    is_sure, is_seen = done.returncode == 0, named == [culprit] and culprit not in broken
    if culprit not in named or len(set(named) - set(broken)) > 1 or is_sure != is_seen:
        raise RuntimeError(f"the search missed commit {culprit}:\n{done.stdout}{done.stderr}")


def main() -> None:
    print("| | skips | most builds | mean builds | most bad builds | mean bad builds |")
    print("|---|---|--:|--:|--:|--:|")
    for broken in ([], stretches(80)):
        for name, counts in race(Path(sys.argv[1]), 80, ["unlimited", "3", "2"], broken).items():
            builds, bad = zip(*counts, strict=True)
            label = name if name == "git bisect" else f"search -k {name}"
            figures = [f"{max(each)} | {sum(each) / len(each):.2f}" for each in (builds, bad)]
            print(
                f"| `{label}` | {'yes' if broken else 'no'} | {' | '.join(figures)} |", flush=True
            )


if __name__ == "__main__":
    main()
