//! A new plugin: an example from `plugins/`, renamed, with all that it needs to build.

use crate::outputs::{Outputs, create_folder};
use anyhow::{Result, ensure};
use posetbench_text::{Lines, paths};
use std::env::consts::DLL_EXTENSION;
use std::path::Path;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Language {
    Rust,
    C,
    Python,
}

macro_rules! embedded {
    ($path:expr) => {
        include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../", $path))
    };
}

/// The SDK's source goes with each Rust plugin, since the project is on no registry.
macro_rules! sdk {
    ($($name:literal: $($module:literal)*;)*) => {
        [$($((concat!("sdk/", $name, "/src/", $module, ".rs"), embedded!(concat!("crates/", $name, "/src/", $module, ".rs")))),*),*]
    };
}

const SDK: &[(&str, &str)] = &sdk! {
    "poset": "lib" "adjacency" "build" "counting" "detour" "poset" "reduction";
    "rules": "lib" "costs" "digest" "feature" "rules";
    "upsets": "lib" "frontier" "sweep" "upsets";
    "plugin": "lib" "abi" "bridge" "export" "options" "play" "rounds" "search" "simple" "strategy" "referee/mod"
        "referee/candidates" "referee/fault" "referee/ledger" "referee/player" "referee/replay" "referee/tree" "referee/walk";
};

/// What differs between the languages.
struct Kit {
    /// The file to edit comes first.
    files: Vec<(&'static str, String)>,
    /// The strategy's entry in `bench.toml`.
    entry: String,
    /// What `posetbench check` is given.
    plugin: String,
    build: Option<String>,
}

fn manifest(name: &str, version: &str, rest: &str) -> String {
    format!(
        "[package]\nname = \"{name}\"\nversion = \"{version}\"\nedition = \"2024\"\npublish = false\n{rest}"
    )
}

fn sdk_manifest(name: &str, uses: &[&str]) -> String {
    let uses = uses.iter().map(|own| format!("posetbench-{own} = {{ path = \"../{own}\" }}\n"));
    let rest = format!(
        "\n[dependencies]\n{}\n[features]\nserde = []\nstored = []\nvectors = []\n",
        String::from_iter(uses)
    );
    manifest(&format!("posetbench-{name}"), env!("CARGO_PKG_VERSION"), &rest)
}

fn kit(language: Language, name: &str) -> Kit {
    let library = |plugin: String, build: String, files| Kit {
        files,
        entry: format!("{{ path = \"{plugin}\" }}"),
        plugin,
        build: Some(build),
    };
    match language {
        Language::Rust => {
            let own = "\n[lib]\nname = \"strategy\"\ncrate-type = [\"cdylib\"]\n\n[dependencies]\nposetbench-plugin = { path = \"sdk/plugin\" }\n\n[workspace]\n";
            let mut files = vec![
                (
                    "src/lib.rs",
                    embedded!("plugins/example-rust/src/lib.rs").replace("example-rust", name),
                ),
                ("Cargo.toml", manifest(&format!("{name}-strategy"), "0.1.0", own)),
                ("sdk/poset/Cargo.toml", sdk_manifest("poset", &[])),
                ("sdk/rules/Cargo.toml", sdk_manifest("rules", &["poset"])),
                ("sdk/upsets/Cargo.toml", sdk_manifest("upsets", &["poset"])),
                ("sdk/plugin/Cargo.toml", sdk_manifest("plugin", &["poset", "rules", "upsets"])),
                ("sdk/LICENSE", embedded!("LICENSE").into()),
            ];
            files.extend(SDK.iter().map(|&(path, source)| (path, source.into())));
            library(
                format!("target/release/libstrategy.{DLL_EXTENSION}"),
                "cargo build --release --target-dir target".into(),
                files,
            )
        }
        Language::C => {
            let source = embedded!("plugins/example-c/strategy.c").replace("example-c", name);
            let files = vec![
                ("strategy.c", source),
                ("posetbench.h", embedded!("crates/plugin/include/posetbench.h").into()),
            ];
            let plugin = format!("libstrategy.{DLL_EXTENSION}");
            library(
                plugin.clone(),
                format!("cc -O2 -Wall -shared -fPIC -o {plugin} strategy.c"),
                files,
            )
        }
        Language::Python => Kit {
            files: vec![
                (
                    "strategy.py",
                    embedded!("plugins/example-python/strategy.py").replace("example-python", name),
                ),
                ("posetbench.py", embedded!("python/posetbench/strategy.py").into()),
            ],
            entry: "{ command = [\"python3\", \"strategy.py\"] }".into(),
            plugin: "strategy.py".into(),
            build: None,
        },
    }
}

/// Returns what to do next.
pub fn write(dir: &Path, language: Language) -> Result<String> {
    let mut text = Lines::default();
    let is_free =
        !dir.exists() || std::fs::read_dir(dir).is_ok_and(|mut listing| listing.next().is_none());
    ensure!(is_free, "{} exists and is not an empty folder; choose a new one", dir.display());
    create_folder(dir)?;
    let mut outputs = Outputs::new(dir);
    let folder = dir.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let mut name =
        paths::safe_name(&folder).replace('.', "-").replace(|c: char| !c.is_ascii(), "_");
    if !name.starts_with(|c: char| c.is_ascii_alphabetic())
        || posetbench_runner::bundled_names().any(|bundled| bundled == name)
    {
        name.insert_str(0, "my-");
    }

    let Kit { mut files, entry, plugin, build } = kit(language, &name);
    let program = &posetbench_runner::Program::installed()?.path;
    let justfile = include_str!("templates/justfile")
        .replace("@BUILD@", build.as_deref().unwrap_or("@true"))
        .replace("@PLUGIN@", &plugin)
        .replace("@POSETBENCH@", &serde_json::to_string(&program)?);
    files.push(("justfile", justfile));
    files.push((
        "bench.toml",
        include_str!("templates/bench.toml")
            .replace("@NAME@", &name)
            .replace("\"@ENTRY@\"", &entry),
    ));
    files.push((".gitignore", "/target/\n/reports/\n/__pycache__/\n*.so\n*.dylib\n".into()));
    for (path, content) in &files {
        outputs.add(path, content)?;
    }
    outputs.hand_over()?;
    text.line(format_args!(
        "The strategy `{name}` is in {}. In that folder:",
        dir.join(files[0].0).display()
    ));
    text.line(
        "  just bench    races it against the bundled strategies\n  just check    tests it on small posets\n  just score    places it on the leaderboard",
    );
    text.line(format_args!(
        "Without just: {}posetbench run bench.toml",
        build.map_or(String::new(), |build| build + " && ")
    ));
    Ok(text.joined())
}
