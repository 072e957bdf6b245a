//! Gathers the source of the code that judges a cell, so that a change to it makes cached cells stale.

use std::path::{Path, PathBuf};

fn gather(path: &Path, source: &mut Vec<u8>) -> std::io::Result<()> {
    if path.is_file() {
        source.extend(std::fs::read(path)?.into_iter().filter(|&byte| byte != b'\r'));
    } else {
        let mut paths: Vec<_> =
            std::fs::read_dir(path)?.flatten().map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_none_or(|extension| extension == "rs"));
        paths.sort();
        paths.iter().try_for_each(|path| gather(path, source))?;
    }
    Ok(())
}

fn main() -> std::io::Result<()> {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets it"));
    let mut source = Vec::new();
    for path in [
        "../plugin/src/referee",
        "../upsets/src",
        "../rules/src",
        "../checker/src",
        "src/judge.rs",
        "src/outcome.rs",
        "src/finished.rs",
    ] {
        println!("cargo::rerun-if-changed={path}");
        gather(Path::new(path), &mut source)?;
    }
    std::fs::write(out.join("judges"), source)
}
