//! Values that may mean "no node", such as the `na` that fills a short path up.

use crate::cell::{is_null, is_placeholder, is_total};
use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::options::ReadOptions;
use posetbench_text::printable;
use std::collections::BTreeMap;

/// What fills a path up in some tables, and is a name in others.
const VAGUE: [&str; 4] = ["x", "all", "unknown", "unclassified"];

/// What becomes of a value that may mean "no node".
pub(crate) enum Verdict {
    NoNode,
    /// The reader stops, and gives this sign.
    InDoubt(&'static str),
    /// It stays a node, with a warning.
    Node,
}

/// Tells the user of each verdict. Returns the options to read again with, if a value is no node.
pub(crate) fn settle(
    verdicts: Vec<(&str, Verdict)>,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Option<ReadOptions>, Problem> {
    let with = |none: Vec<String>| ReadOptions { none, ..options.clone() };
    let mut none = Vec::new();
    for (mark, verdict) in verdicts.into_iter().filter(|_| options.none.is_empty()) {
        let name = quoted(mark);
        notes.warnings.push(match verdict {
            Verdict::NoNode => {
                none.push(mark.into());
                format!("{name} is taken to mean \"no node\"; if it is a node, set ⟨none = \"\"⟩")
            }
            Verdict::InDoubt(sign) => {
                let why = format!("{name} {sign}, so it may be a node or mean \"no node\"");
                return Err(
                    Problem::new(why).offering([mark, ""].map(|own| with(vec![own.into()])))
                );
            }
            Verdict::Node => {
                notes.doubted = Some(mark.into());
                // Angle brackets would end the key in the message.
                let value = toml::Value::from(printable(mark).replace('⟨', "<").replace('⟩', ">"));
                format!("{name} is read as a node; if it means \"no node\", set ⟨none = {value}⟩")
            }
        });
    }
    Ok((!none.is_empty()).then(|| with(none)))
}

/// The values that only fill the levels after the end of a short path.
pub(crate) fn fillers(paths: &[Vec<String>]) -> Vec<(&str, Verdict)> {
    // For each value: the paths that have it, those with another value above it, and those that have it twice.
    let mut counts = BTreeMap::<&str, [usize; 3]>::new();
    for path in paths {
        for (at, name) in path.iter().enumerate().filter(|own| !path[..own.0].contains(own.1)) {
            let (above, own) = (&path[at + 1..], counts.entry(name).or_default());
            let signs =
                [true, above.iter().any(|other| other != name), at > 0 && above.contains(name)];
            own.iter_mut().zip(signs).for_each(|(count, holds)| *count += usize::from(holds));
        }
    }
    // Where some paths simply end early, nothing is there to fill them up.
    let are_filled = paths.iter().all(|path| path.len() == paths[0].len());
    let judge = |(value, [having, inner, twice]): (_, [usize; 3])| {
        let is_vague = is_total(value) || VAGUE.iter().any(|word| word.eq_ignore_ascii_case(value));
        let is_rife = is_vague && twice > 0 && having > twice.max(2) && 4 * having > paths.len();
        let verdict = match () {
            // A missing rank comes often, and mostly has nothing above it. `NA` may also be North America.
            () if is_placeholder(value) && having + twice > 1 && 2 * inner < having => {
                Verdict::NoNode
            }
            () if inner > 0 && !is_null(value) => return None,
            () if are_filled && is_rife && inner == 0 => {
                Verdict::InDoubt("fills the ends of many paths")
            }
            () if is_placeholder(value) || is_vague || twice > 0 && having > twice => Verdict::Node,
            () => return None,
        };
        Some((value, verdict))
    };
    counts.into_iter().filter_map(judge).collect()
}
