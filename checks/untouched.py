"""The rule of a search, as a test: nothing in the user's folders may differ but the log."""

import contextlib
import hashlib
from collections.abc import Iterator
from pathlib import Path


def snapshot(top: Path) -> dict[Path, tuple[int, str]]:
    def state(path: Path) -> tuple[int, str]:
        if path.is_symlink():
            return 0, str(path.readlink())
        content = hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""
        return path.stat().st_mode, content

    def is_log(path: Path) -> bool:
        return path.name == "posetbench" or path.match("posetbench/search.jsonl")

    return {path: state(path) for path in top.rglob("*") if not is_log(path)}


@contextlib.contextmanager
def untouched(*tops: Path) -> Iterator[None]:
    before = [snapshot(top) for top in tops]
    yield
    for top, old in zip(tops, before, strict=True):
        if changed := set(old.items()) ^ set(snapshot(top).items()):
            raise AssertionError(f"the search changed {sorted({path for path, _ in changed})}")
