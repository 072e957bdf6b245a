set positional-arguments

root := justfile_directory()
release := root / "target/release"
cargo_flags := "--locked --manifest-path " + quote(root / "Cargo.toml") + " --target-dir " + quote(root / "target")
library := if os() == "macos" { "dylib" } else { "so" }
data := env_var_or_default("POSETBENCH_DATA", root / "../shared/data")

[private]
default:
    @just --list --unsorted

# Run an experiment, with every crate under plugins/ loaded as a library.
[no-cd]
bench config *flags: build
    @POSETBENCH_PLUGIN_PATH="${POSETBENCH_PLUGIN_PATH:-}":{{ quote(release) }} {{ quote(release / "posetbench") }} run "$@"

# Build the binary and the plugins.
build:
    @cargo build --release {{ cargo_flags }}

# Run the tests that need only Rust.
test *flags:
    cargo test "$@"

# Check formatting, and lint with warnings denied.
lint:
    cargo fmt --check
    cargo clippy --locked --workspace --all-targets -- -D warnings

# Lint and type-check the Python code.
lint-python:
    ruff format --check .
    ruff check .
    mypy

# Reproduce the paper into reports/paper.
paper out=(root / "reports/paper"): build
    target/release/posetbench run configs/paper.toml --fresh --out target/paper > /dev/null
    target/release/posetbench report target/paper --by-claim --out {{ quote(out) }}

# Rebuild the pictures of reports/findings, in about ten minutes.
findings: build
    checks/findings.sh target/release/posetbench reports/findings all

# Run the criterion benchmarks, or those that match a filter.
perf *filter:
    cargo bench --bench cells --bench choosing --bench reading -- "$@"

# Time whole runs for docs/benchmarks.md. Needs Python and nauty.
targets: build
    python3 checks/targets.py {{ quote(data) }}

# Hold each method's seconds against its counted steps, on awkward shapes or on the named ones.
steps *shapes: build
    @python3 checks/steps.py "$@"

# Time the five-line halving in Rust and Python, for docs/benchmarks.md.
toolkit: build real-data
    python3 checks/toolkit.py

# Time the Python package against its targets, for docs/benchmarks.md.
python-targets: wheel
    pip install --quiet --upgrade --target target/site "$(ls -t target/wheels/*.whl | head -n 1)"
    PYTHONPATH=target/site python3 checks/python_targets.py

# Print the published figures of the rivals beside ours, for reports/findings/rivals.md.
rivals: build
    @python3 checks/rivals.py {{ quote(data) }}

# Race `posetbench search` against `git bisect` and git-bayesect, for the findings and docs/flaky.md. Needs checks/requirements.txt.
bisect searches="1000": build
    python3 checks/history.py {{ quote(release / "posetbench") }}
    python3 checks/flaky.py {{ quote(release / "posetbench") }} {{ searches }}

# Simulate searches under a test that errs, with and without a limit k.
flaky:
    cargo bench --bench flaky

# Fetch the hierarchies of the real suite. Needs Python with pip, and Debian's wordnet-base or apt-get.
real-data:
    folder=$(python3 python/posetbench/real_data.py) && ln -sfn "$folder" configs/suites/data && echo "The files are in $folder"

# Compute the suites' figures and records again, and then the README's leaderboard.
records: build real-data && leaderboard
    python3 checks/suites.py records

# Measure what each method of the solver earns, or the named ones.
ablation *methods: build
    python3 checks/suites.py ablation "$@"

# Write the leaderboard into the README.
leaderboard: build
    python3 checks/suites.py leaderboard

# Regenerate the C header from the ABI.
header:
    UPDATE_HEADER=1 cargo test -p posetbench-plugin --test header

# Accept a change to the quick start's output.
snapshots:
    UPDATE_SNAPSHOTS=1 cargo test -p posetbench quick_start

# Pack the binary, plugins, configs and docs, and print the archive's path.
dist: build
    #!/bin/sh
    set -eu
    name="posetbench-$(target/release/posetbench --version | cut -d' ' -f2)-$(uname -m)"
    stage="target/dist/$name"
    rm -rf "$stage"
    mkdir -p "$stage/plugins" "$stage/reports/paper"
    cp -R target/release/posetbench README.md CHANGELOG.md LICENSE configs docs crates/plugin/include "$stage"
    rm -f "$stage/configs/suites/data"
    cp reports/paper/*.md reports/paper/*.svg "$stage/reports/paper"
    cp -R reports/findings "$stage/reports"
    for plugin in $(ls plugins | grep -v ^example- | tr - _); do cp "target/release/lib$plugin.{{ library }}" "$stage/plugins"; done
    tar -czf "$stage.tar.gz" -C target/dist "$name"
    echo "$stage.tar.gz"

# Build a wheel into target/wheels. Needs maturin.
wheel:
    maturin build --release --out target/wheels

# Check that the committed reproduction of the paper is current.
check-paper: (paper root / "target/by-claim")
    diff -r -q -x cache -x .posetbench-files -x '*.json' -x '*.csv' -x '*.html' -x '*.tex' target/by-claim reports/paper
    ! grep -E '^\| (worked|recursion)-' docs/method.md | grep -vxFf reports/paper/report.md

# Check that the quick pictures of reports/findings are current.
check-findings: build
    rm -rf target/findings-quick
    checks/findings.sh target/release/posetbench target/findings-quick
    for picture in target/findings-quick/*; do cmp "$picture" "reports/findings/${picture##*/}" || exit 1; done

# Hold `budgeted` and `exact` to their figures on both suites.
check-suite: build real-data
    python3 checks/suites.py check

# The same on a sample, and check that the README's leaderboard is current.
check-sample: build real-data
    python3 checks/suites.py sample

# Run the commands that the manual shows, and compare their output.
check-docs: build
    pytest checks/test_docs.py checks/test_layout.py

# Check the real files in POSETBENCH_DATA.
check-data: build
    POSETBENCH_DATA={{ quote(data) }} pytest checks/test_data.py

# Check plugins in Rust, C and Python, and the frozen ABI.
check-plugins: build
    pytest checks/test_plugins.py checks/test_toolkit.py

# Check against git, nauty, Graphviz and networkx.
check-tools: build
    pytest checks/test_git.py checks/test_histories.py checks/test_tools.py

# Run the script of each fault that was mended. Some set time limits, so they need an idle machine.
check-faults: build
    pytest checks/test_faults.py

# Check the wheel in a fresh environment.
check-python: wheel
    pytest checks/test_python.py

# Check tables.tex in pdflatex.
check-latex: build
    pytest checks/test_latex.py

# Check report.html in Chromium.
check-browser: build
    pytest checks/test_browser.py

# Check `submit` against a one-node Slurm. Needs root.
check-slurm: build
    checks/with-slurm.sh pytest checks/test_slurm.py

# Type-check the workspace for a Mac. Needs that target, from rustup or else from conda-forge.
check-mac:
    checks/for-mac.sh

# Check `cargo install`, and the archive from `just dist`.
check-install:
    pytest checks/test_install.py
