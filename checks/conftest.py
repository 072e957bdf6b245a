"""Checks that need more than Rust. Each file has a `just check-*` recipe."""

import json
import os
import subprocess
from pathlib import Path

import pytest
from untouched import untouched

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "target/release/posetbench"
BUNDLED = sorted(path.name for path in ROOT.glob("plugins/*") if "example" not in path.name)


class Sandbox:
    def __init__(self, folder):
        self.folder = folder

    def call(self, *words, status=0, cwd="", env=None, **options):
        done = subprocess.run(
            [str(word) for word in words],
            cwd=self.folder / cwd,
            env={**os.environ, **(env or {})},
            capture_output=True,
            text=True,
            timeout=600,
            check=False,
            **options,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def posetbench(self, *words, **options):
        """Each search of a range that is not in place is held to its rule, in every repository."""
        is_search = words[0] == "search" and "--range" in words and "--in-place" not in words
        marks = [mark for name in (".git", "*/.git", "*/HEAD") for mark in self.folder.glob(name)]
        with untouched(*(mark.parent for mark in marks if is_search)):
            return self.call(PROGRAM, *words, **options)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def rows(self, out="out"):
        return json.loads((self.folder / out / "results.json").read_text())["rows"]

    def run(self, k, strategies, posets, status=0):
        self.write("c.toml", f"k = {k}\nstrategies = [{strategies}]\n[[posets]]\n{posets}\n")
        self.last = self.posetbench("run", "c.toml", "--out", "out", status=status)
        return self.rows()

    def inspect(self, *words):
        lines = self.posetbench("inspect", *words).stdout.splitlines()
        return {line[:16].strip(): line[16:] for line in lines}


@pytest.fixture
def box(tmp_path):
    return Sandbox(tmp_path)
