//! The front for scripts: each call records some answers or says what to ask, and ends.

use crate::evidence::{self, Objection};
use crate::game::{Entry, Game, Opening};
use crate::git::History;
use crate::inquiry::{Contradiction, Inquiry};
use crate::naming::Names;
use anyhow::{Result, bail};
use posetbench_results::limited;
use posetbench_text::{counted, say, tell};
use serde::Serialize;
use std::path::Path;
use std::time::Duration;

/// A step has the log only while it reads and writes, so a longer wait means that a whole search has it.
const PATIENCE: Duration = Duration::from_secs(15);

pub struct Step<'a> {
    pub opening: Opening,
    /// Each as `NODE=yes`.
    pub answers: &'a [String],
    pub is_asked_next: bool,
    /// Whether to name the suspects while the search is open.
    pub lists: bool,
}

#[derive(Serialize)]
struct State<'a> {
    state: &'static str,
    ask: Vec<&'a str>,
    found: Option<String>,
    suspects: usize,
    positives_left: Option<u32>,
    /// With null for the empty ideal.
    left: Option<Vec<Option<String>>>,
}

impl Step<'_> {
    pub fn take(&self, game: &Game, history: Option<History>, log: &Path) -> Result<()> {
        let names = Names::new(game.labelled, history);
        // A slip in an answer is found before the log is touched.
        let answers = self.answers.iter().map(|text| names.answer(text));
        let answers = Vec::from_iter(answers.collect::<Result<Vec<_>>>()?.into_iter().flatten());
        let mut inquiry = Inquiry::open(game, names, (log, PATIENCE), self.opening)?;
        inquiry.begin(self.opening)?;
        inquiry.remarks.drain(..).for_each(tell);
        if let Err(Contradiction(why)) = inquiry.record(&answers)? {
            bail!(
                "{why}, so nothing was recorded. --undo takes back the last answer in {}, and --restart begins a new search",
                log.display()
            );
        }
        let (is_open, count) = (inquiry.position.is_open(), inquiry.position.suspects.len());
        if !is_open && inquiry.log.record.end.is_none() {
            let Objection { remarks, doubt } = evidence::objection(&mut inquiry, None)?;
            remarks.iter().chain(&doubt).for_each(tell);
            inquiry.close(count == 1 && doubt.is_none())?;
        }
        let is_found = !is_open && matches!(inquiry.log.record.end, Some(Entry::Found { .. }));
        let Inquiry { mut position, log, .. } = inquiry;
        let label = |ideal| game.names(ideal).map(|names| names.0);
        if !self.is_asked_next {
            let end =
                if is_open { "" } else { " The search is over, and --next gives its result." };
            say(format_args!("{} left.{end}", counted(count, "suspect")));
            return Ok(());
        }
        let plans = log.record.plans.clone();
        let (planned, log) = log.lend(|| Inquiry::plan(&mut position, &plans))?;
        let (round, is_new) = planned?;
        log.map_or(Ok(()), |mut log| log.append(is_new.then_some(Entry::Plan)))?;
        let state = State {
            state: if is_open {
                "open"
            } else if is_found {
                "found"
            } else {
                "stuck"
            },
            ask: round.into_iter().map(|v| game.labelled.labels.get(v)).collect(),
            found: position.suspects.ideals().next().filter(|_| is_found).and_then(label),
            suspects: count,
            positives_left: limited(position.positives_left()),
            left: (self.lists || !is_open).then(|| position.suspects.ideals().map(label).collect()),
        };
        say(ascii(&serde_json::to_string(&state)?));
        Ok(())
    }
}

/// Escaped in this way, a label comes back whole from a JSON parser, and cannot steer a terminal.
fn ascii(json: &str) -> String {
    let unit = |unit: u16| match unit {
        0x20..0x7f => char::from(unit as u8).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(unit).collect()
}
