//! A scratch folder in which to run posetbench.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub struct Sandbox(tempfile::TempDir);

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_posetbench");

pub fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A config with one `[[posets]]` table.
pub fn config(top: &str, strategies: &str, posets: &str) -> String {
    format!("{top}\nstrategies = [{strategies}]\n[[posets]]\n{posets}\n")
}

pub fn faulty(fault: &str) -> String {
    format!("{{ path = 'libfaulty.so', label = '{fault}', options = {{ fault = '{fault}' }} }}")
}

pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with_config(text: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("c.toml", text);
        let library = Path::new(PROGRAM)
            .with_file_name(format!("examples/libfaulty.{}", std::env::consts::DLL_EXTENSION));
        std::fs::copy(library, sandbox.path("libfaulty.so"))
            .expect("`cargo test` builds the faulty plugin, but not with --test");
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split as a shell would.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command
            .args(shlex::split(line).unwrap())
            .current_dir(self.0.path())
            .env_remove("POSETBENCH_PLUGIN_PATH")
            .env("XDG_CACHE_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"))
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    /// Runs as on a full disk: no file can grow past 4 KiB.
    pub fn cramped(&self, line: &str) -> Ran {
        let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" {line}");
        Ran::of(Command::new("sh").args(["-c", &script, PROGRAM]).current_dir(self.0.path()))
    }

    /// The names in a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).unwrap().flatten();
        let mut names: Vec<_> =
            entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn rows(&self, folder: &str) -> Vec<Value> {
        let results: Value =
            serde_json::from_str(&self.read(&format!("{folder}/results.json"))).unwrap();
        results["rows"].as_array().unwrap().clone()
    }

    /// Runs `c.toml` into `out`, and returns how many cells were computed.
    pub fn computed(&self, flags: &str) -> usize {
        let err = self.run(&format!("run c.toml --out out {flags}")).err;
        err.split(" computed")
            .next()
            .and_then(|start| start.rsplit(' ').next()?.parse().ok())
            .unwrap_or_else(|| panic!("{err}"))
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// Checks the status, and that each of `parts` was printed, however lines were wrapped.
    #[track_caller]
    pub fn expect(self, code: i32, parts: &[&str]) -> Self {
        let all = format!("{}\n{}", self.out, self.err);
        assert_eq!(self.code, code, "{all}");
        let flat = all.split_whitespace().collect::<Vec<_>>().join(" ");
        for part in parts {
            assert!(flat.contains(part), "no {part:?} in:\n{all}");
        }
        self
    }
}
