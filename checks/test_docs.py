"""The manual's `console` blocks are run page by page, and must print what they show.

`...` stands for any lines, or for the rest of a line.
A block after "Save this as `NAME`:" is a file.
"""

import os
import re
import subprocess

import pytest
from conftest import PROGRAM, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
DATA = (ROOT / os.environ.get("POSETBENCH_DATA", "../shared/data")).resolve()
BLOCK = re.compile(r"(?:this as `(\S+)`:\s*)?^```(\w*)\n(.*?)^```", re.S | re.M)


def pattern(shown):
    def line(text):
        if text == "...":
            return r"(?:.*\n)*?"
        return re.escape(text.removesuffix("...")) + (r".*\n" if text.endswith("...") else r"\n")

    return "".join(map(line, shown.splitlines()))


def follow(box, page, program=PROGRAM):
    (box.folder / "configs").symlink_to(ROOT / "configs")
    for path in DATA.glob("new_hope.*"):
        (box.folder / path.name).symlink_to(path)
    folder = box.folder
    env = {
        **os.environ,
        "PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}",
        "JUST_JUSTFILE": str(ROOT / "justfile"),
    }
    for name, language, code in BLOCK.findall(page.read_text()):
        if name:
            (folder / name).write_text(code)
        for step in re.split(r"^\$ ", code, flags=re.M)[1:] if language == "console" else ():
            command, _, shown = step.partition("\n")
            if command.startswith("cd "):
                folder /= command.removeprefix("cd ")
                continue
            done = subprocess.run(
                command.replace("cargo run", f"cargo run --manifest-path '{ROOT}/Cargo.toml'"),
                shell=True,
                cwd=folder,
                env=env,
                input="".join(re.findall(r"quit\] (\w+\n)", shown)),
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                timeout=900,
                check=False,
            )
            assert done.returncode == (2 if shown.startswith("error") else 0), done.stdout
            assert re.fullmatch(pattern(shown), done.stdout), f"{command}\n{done.stdout}"


# test_python.py follows the page on Python, with the wheel installed.
@pytest.mark.parametrize(
    "page", [own for own in PAGES if own.stem != "python"], ids=lambda page: page.stem
)
def test_each_command_prints_what_the_page_shows(box, page):
    if "new_hope." in page.read_text() and not DATA.is_dir():
        pytest.skip("it needs the files of POSETBENCH_DATA")
    follow(box, page)


def test_the_picture_is_what_explain_draws(box):
    river = ROOT / "configs/posets/river.csv"
    box.posetbench("explain", river, "-k", "2", "--ideal", "Mill", "--out", "out")
    assert (box.folder / "out/hasse.svg").read_text() == (ROOT / "docs/game.svg").read_text()


def test_the_strategy_in_the_readme_is_sound(box):
    code = re.search(r"```python\n(.*?)```", PAGES[0].read_text(), re.S)[1]
    box.write("mine.py", f"import posetbench\n{code}posetbench.run(choose)\n")
    box.posetbench("check", "mine.py", env={"PYTHONPATH": str(ROOT / "plugins/example-python")})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_each_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", own).replace(" ", "-") for own in headings]
