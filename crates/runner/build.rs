//! Hashes the code that plays and scores a cell, so that a change to it makes cached cells stale.

use std::path::Path;

fn gather(path: &Path, source: &mut Vec<u8>) -> std::io::Result<()> {
    if path.is_file() {
        source.extend(std::fs::read(path)?.into_iter().filter(|&byte| byte != b'\r'));
    } else {
        let mut paths: Vec<_> =
            std::fs::read_dir(path)?.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| {
            path.extension().map_or(
                path.is_dir() && !path.ends_with("target") && !path.ends_with("__pycache__"),
                |end| end == "rs",
            )
        });
        paths.sort();
        paths.iter().try_for_each(|path| gather(path, source))?;
    }
    Ok(())
}

/// Sets the variable `name` to the FNV-1a hash of the source under `paths`.
fn hash(name: &str, paths: &[&str]) -> std::io::Result<()> {
    let mut source = Vec::new();
    for path in paths {
        println!("cargo::rerun-if-changed={path}");
        gather(Path::new(path), &mut source)?;
    }
    let step = |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    println!("cargo::rustc-env={name}={:016x}", source.iter().fold(0xcbf2_9ce4_8422_2325, step));
    Ok(())
}

fn main() -> std::io::Result<()> {
    hash(
        "SCORING_CODE",
        &[
            "../plugin/src/referee",
            "../upsets/src",
            "../rules/src",
            "../checker/src",
            "src/play.rs",
            "src/outcome.rs",
            "src/finished.rs",
        ],
    )?;
    hash(
        "BUNDLED_CODE",
        &[
            "../plugin/src",
            "../poset/src",
            "../upsets/src",
            "../rules/src",
            "../checker/src",
            "../solver/src",
            "../strategies/src",
            "../../plugins",
        ],
    )
}
