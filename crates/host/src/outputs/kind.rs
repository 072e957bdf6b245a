//! Telling posetbench's own files from the user's.
//!
//! Where a format has comments, a file ends with a seal: its name, and a checksum of that and the
//! text. So neither a copy under another name nor an edited file passes for ours. JSON is known by
//! its keys. Other files, and those of the first release, are known by how they begin and end.
//!
//! What tools change by themselves is no edit: line ends, a byte-order mark, and the layout of JSON.

use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

const SEAL: &str = "posetbench wrote this as";
pub const LEDGER_HEADING: &str = "# The edge lists that posetbench wrote here, and may replace.\n";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Results,
    Csv,
    Timings,
    Markdown,
    Latex,
    Html,
    Plot,
    Hasse,
    TreeJson,
    TreeDot,
    Config,
    Certificate,
    Score,
    ViewCsv,
    Versus,
    Hunt,
    Ledger,
    /// Only ever written to an empty folder.
    Scaffold,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Nobody,
    Posetbench,
    /// It looks like ours, but there is no seal to say under which name it was written.
    Unsealed,
    /// It was ours, and has been edited or renamed.
    Changed,
    User,
}

impl Kind {
    fn comment(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Markdown | Self::Html | Self::Plot | Self::Hasse => Some(("<!--", " -->")),
            Self::Latex => Some(("%", "")),
            Self::TreeDot => Some(("//", "")),
            Self::Config => Some(("#", "")),
            _ => None,
        }
    }

    /// The last line for a file of this name, whose text so far `hasher` has seen.
    pub fn seal(self, name: &str, mut hasher: blake3::Hasher) -> Option<String> {
        let (open, close) = self.comment()?;
        // A file is the same whether its folder or the one above that was named as the output.
        let name = name.rsplit('/').next().unwrap_or(name);
        let checksum = hasher.update(name.as_bytes()).finalize().to_hex();
        // Two hyphens would end a comment in SVG.
        Some(format!(
            "\n{open} {SEAL} {}, checksum {}{close}\n",
            name.replace("--", "- -"),
            &checksum[..16]
        ))
    }

    fn looks_like(self, text: &str) -> bool {
        let (start, middle, end) = match self {
            Self::Csv => ("poset,family,params,nodes,", ",strategy_version,experiment", ""),
            Self::ViewCsv => (posetbench_report::CSV_HEADING, "", ""),
            Self::Timings => ("poset,k,strategy,cpu_seconds,peak_bytes,experiment\n", "", ""),
            Self::Markdown => ("# ", "\n## Provenance\n\n- posetbench ", "```\n"),
            Self::Latex => ("% Needs \\usepackage{booktabs}.", "\n% posetbench ", "\\end{table}\n"),
            Self::Html => ("<!DOCTYPE html>", " · posetbench</title>", "</html>"),
            Self::Plot => ("<!-- posetbench plot -->\n", "", ""),
            Self::Hasse => ("<svg ", "Shaded nodes and thick edges form the hidden ideal.", ""),
            Self::TreeDot => ("digraph decisions {\n", "empty [label=\"empty ideal\"", "}\n"),
            Self::Config => ("seed = ", "\nmemory_limit = ", "path = \"counterexample.txt\"\n"),
            Self::Ledger => (LEDGER_HEADING, "", ""),
            _ => return false,
        };
        text.starts_with(start) && text.contains(middle) && text.ends_with(end)
    }

    /// Keys at the top of a JSON file that no other program would have together.
    fn json_keys(self) -> Option<&'static [&'static str]> {
        match self {
            Self::Results => Some(&["format", "posetbench", "config", "experiment"]),
            Self::Score => Some(&["format", "posetbench", "suite", "scores"]),
            Self::Hunt => Some(&["format", "posetbench", "exhaustive_up_to", "tries"]),
            Self::Versus => Some(&["format", "measure", "wins", "a_ahead"]),
            Self::TreeJson => Some(&["format", "title", "root", "queries"]),
            Self::Certificate => Some(&["certificate", "k", "lower_bound", "worst"]),
            _ => None,
        }
    }

    pub fn owner(self, folder: &Path, name: &str) -> Owner {
        let (path, sealed) = (folder.join(name), self.comment().is_some());
        let raw = match contents(&path, if sealed { u64::MAX } else { 1 << 16 }) {
            Ok(raw) => raw,
            Err(owner) => return owner,
        };
        let text = as_written(&raw);
        let Some(at) = text.rfind(SEAL).filter(|_| sealed) else {
            let is_ours = self
                .json_keys()
                .map_or_else(|| self.looks_like(&text), |keys| has_keys(&path, keys));
            return if is_ours { Owner::Unsealed } else { Owner::User };
        };
        let (body, last) = text.split_at(text[..at].rfind('\n').unwrap_or(0));
        // Earlier releases counted the carriage returns of a config that they quoted.
        let bodies = [body, raw.strip_suffix(last).unwrap_or(body)];
        let is_intact = |body: &&str| {
            let mut hasher = blake3::Hasher::new();
            hasher.update(body.as_bytes());
            self.seal(name, hasher).is_some_and(|seal| seal.trim_end() == last.trim_end())
        };
        if bodies.iter().any(is_intact) { Owner::Posetbench } else { Owner::Changed }
    }
}

/// Without a byte-order mark and carriage returns.
pub fn as_written(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace('\r', "")
}

/// Adds to a seal's checksum what [`as_written`] keeps.
pub fn hash_text(hasher: &mut blake3::Hasher, bytes: &[u8]) {
    bytes.split(|&byte| byte == b'\r').for_each(|part| _ = hasher.update(part));
}

/// Reads no further than the last of `keys`, as results can be huge.
fn has_keys(path: &Path, keys: &[&str]) -> bool {
    struct Missing<'a, 'b>(&'a mut Vec<&'b str>);
    impl<'de> Visitor<'de> for Missing<'_, '_> {
        type Value = ();

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
            while !self.0.is_empty()
                && let Some((key, IgnoredAny)) = map.next_entry::<String, _>()?
            {
                self.0.retain(|&missing| missing != key);
            }
            Ok(())
        }
    }
    let Ok(mut file) = std::fs::File::open(path).map(BufReader::new) else { return false };
    if file.fill_buf().is_ok_and(|start| start.starts_with("\u{feff}".as_bytes())) {
        file.consume(3);
    }
    let mut missing = keys.to_vec();
    // Stopping early is an error to the parser, so only the keys that it met count.
    let _ = serde_json::Deserializer::from_reader(file).deserialize_map(Missing(&mut missing));
    missing.is_empty()
}

/// Up to `most` bytes of a plain file. For anything else at `path`, or nothing, its owner.
pub fn contents(path: &Path, most: u64) -> Result<String, Owner> {
    let Ok(metadata) = path.symlink_metadata() else { return Err(Owner::Nobody) };
    let mut bytes = Vec::new();
    let mut read = || std::fs::File::open(path)?.take(most).read_to_end(&mut bytes);
    if !metadata.is_file() || read().is_err() {
        return Err(Owner::User);
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
