"""No two files of a crate import each other, directly or through others."""

import graphlib
import re

import pytest
from conftest import ROOT

USE = re.compile(r"\b((?:crate|super)(?:::\w+)*)(?:::\{([^;]*)\};)?")


def imports(module, text, modules):
    """The modules that it names, but for those that it is inside."""
    for start, names in USE.findall(re.sub("//.*", "", text.split("#[cfg(test)]")[0])):
        for name in re.split("[,{}]", names):
            path = list(module) if start.startswith("super") else []
            for word in filter(None, [*start.split("::"), *name.strip().split("::")]):
                path = path[:-1] if word == "super" else path + [word] * (word != "crate")
            while tuple(path) not in modules:
                path.pop()
            if tuple(path) != module[: len(path)]:
                yield tuple(path)


@pytest.mark.parametrize(
    "source", [*ROOT.glob("crates/*/src"), ROOT / "python/native/src"], ids=str
)
def test_the_files_of_a_crate_form_no_circle(source):
    def module(path):
        parts = path.relative_to(source).with_suffix("").parts
        return tuple(part for part in parts if part not in ("mod", "lib"))

    texts = {module(path): path.read_text() for path in source.rglob("*.rs")}
    graph = {name: set(imports(name, text, texts)) for name, text in texts.items()}
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(texts)
