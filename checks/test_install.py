"""The two ways to get a binary, each used from outside the checkout."""

import json
import re
import shutil

from conftest import BUNDLED, ROOT


def runs_the_quick_start(box, program, source):
    shutil.copy(ROOT / "configs/quick.toml", box.folder)
    printed = box.call(program, "run", "quick.toml").stdout
    printed = re.sub(r" +[\d.]+ s$", "", printed, flags=re.M)
    assert printed == (ROOT / "crates/host/tests/snapshots/quick.txt").read_text()
    assert box.call(program, "plugins").stdout.count(source) == len(BUNDLED)


def test_cargo_install(box):
    box.call("cargo", "install", "--locked", "--path", ROOT / "crates/host", "--root", ".")
    runs_the_quick_start(box, box.folder / "bin/posetbench", "built in")


def test_one_package_has_a_program_so_that_cargo_install_from_git_needs_no_name(box):
    listing = box.call("cargo", "metadata", "--no-deps", "--manifest-path", ROOT / "Cargo.toml")
    assert [
        package["name"]
        for package in json.loads(listing.stdout)["packages"]
        if any("bin" in target["kind"] for target in package["targets"])
    ] == ["posetbench"]


def test_the_archive_from_just_dist(box):
    archive = box.call("just", "--justfile", ROOT / "justfile", "dist").stdout.strip()
    box.call("tar", "--extract", "--strip-components=1", "--file", ROOT / archive)
    runs_the_quick_start(box, box.folder / "posetbench", f"{box.folder}/plugins/lib")
