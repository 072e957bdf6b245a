//! Giving a ledger to a folder that release 4a2515d wrote. This happens once for a folder.
//!
//! That release ended each file that can have comments with a seal, knew its data by name and
//! content, and listed only its edge lists.

use super::checksum;
use super::line::Line;
use serde::de::IgnoredAny;
use std::collections::HashMap;
use std::io::{BufRead, Read};
use std::os::unix::fs::FileExt;
use std::path::Path;

pub const HEADING: &str = "# The edge lists that posetbench wrote here";
const SEAL: &str = " posetbench wrote this as ";

/// The files in `folder` that are posetbench's. `listed` is the text of that release's ledger.
pub fn adopt(folder: &Path, listed: &str) -> Vec<Line> {
    let entries = listed.lines().skip(1).filter_map(|line| line.split_once(' '));
    let mut lines = Vec::from_iter(entries.map(|(name, checksum)| Line::File {
        name: name.into(),
        checksum: checksum.into(),
        of_report: false,
    }));
    // The report linked to each of its own views.
    let report = if folder.ends_with("views") {
        folder.with_file_name("report.md")
    } else {
        folder.join("report.md")
    };
    let report = sealed_text(&report).unwrap_or_default();
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        let (stem, ending) = name.rsplit_once('.').unwrap_or_default();
        let is_ours = entry.file_type().is_ok_and(|kind| kind.is_file())
            && match ending {
                "json" => has_keys(&path, stem),
                "csv" => has_header(&path, stem),
                _ => sealed_text(&path).is_some(),
            };
        if is_ours && let Ok(checksum) = checksum::of(&path, &name) {
            let of_report =
                ["", "views/"].iter().any(|way| report.contains(&format!("]({way}{stem}.svg)")));
            lines.push(Line::File { name, checksum, of_report });
        }
    }
    lines
}

/// The text of a file whose last line has a checksum of the rest and of its name.
fn sealed_text(path: &Path) -> Option<String> {
    let (name, length) = (path.file_name()?.to_str()?, path.metadata().ok()?.len());
    let mut end = vec![0; length.min(400) as usize];
    std::fs::File::open(path).ok()?.read_exact_at(&mut end, length.saturating_sub(400)).ok()?;
    String::from_utf8_lossy(&end).contains(SEAL).then_some(())?;
    let mut text = String::new();
    checksum::open(path).ok()?.read_to_string(&mut text).ok()?;
    let text = text.replace('\r', "");
    let (body, seal) = text.trim_end().rsplit_once('\n')?;
    let checksum = blake3::Hasher::new().update(body.as_bytes()).update(name.as_bytes()).finalize();
    seal.contains(&checksum.to_hex()[..16]).then_some(text)
}

fn has_keys(path: &Path, stem: &str) -> bool {
    let keys = match stem {
        "results" => ["format", "posetbench", "config", "experiment"],
        "score" => ["format", "posetbench", "suite", "scores"],
        "hunt" => ["format", "posetbench", "exhaustive_up_to", "tries"],
        "versus" => ["format", "measure", "wins", "a_ahead"],
        "tree" => ["format", "title", "root", "queries"],
        _ if stem == "certificate" || stem.contains("-k") => {
            ["certificate", "k", "lower_bound", "worst"]
        }
        _ => return false,
    };
    let read = |file| serde_json::from_reader::<_, HashMap<String, IgnoredAny>>(file).ok();
    let found = checksum::open(path).ok().and_then(read).unwrap_or_default();
    keys.iter().all(|&key| found.contains_key(key))
}

fn has_header(path: &Path, stem: &str) -> bool {
    let header = match stem {
        "results" => "poset,family,params,nodes,covers,degree,height,pointed,k,strategy,",
        "timings" => "poset,k,strategy,cpu_seconds,peak_bytes,experiment",
        _ => "series,x,y,count,missing,low,high,witness",
    };
    checksum::open(path).is_ok_and(|mut file| {
        file.fill_buf().is_ok_and(|start| start.starts_with(header.as_bytes()))
    })
}
