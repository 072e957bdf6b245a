#!/bin/sh
# Type-checks the workspace for a Mac, with no Apple tools.
set -eu
cd "$(dirname "$0")/.."
target=aarch64-apple-darwin
if ! [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ]; then
    if ! command -v micromamba > /dev/null; then
        echo "error: run \`rustup target add $target\`, or install micromamba" >&2
        exit 2
    fi
    [ -x target/mac-toolchain/bin/cargo ] ||
        micromamba create --yes --quiet --prefix "$PWD/target/mac-toolchain" --channel conda-forge rust=1.96.0 "rust-std-$target=1.96.0"
    PATH="$PWD/target/mac-toolchain/bin:$PATH"
fi
# BLAKE3 would otherwise call for a C compiler that knows the target.
RUSTFLAGS="-D warnings" cargo check --locked --workspace --target "$target" --target-dir target/mac --features posetbench/pure-hash
