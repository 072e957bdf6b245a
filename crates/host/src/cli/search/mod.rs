//! The three ways to answer a search on a command line: by an oracle, by hand, and by steps.

mod prompt;
mod steps;

pub use prompt::by_hand;
pub use steps::step;

use crate::cli::terminal::{say, tell};
use anyhow::Result;
use posetbench_poset::Node;
use posetbench_search::{Event, Oracle, Search, word};
use posetbench_text::listed;
use std::ffi::OsString;

/// How the queries are put to the user.
pub struct Wording<'a> {
    /// With `{}` for the node.
    pub question: Option<&'a str>,
    pub seeks_fix: bool,
}

impl Wording<'_> {
    fn query(&self, search: &Search, number: usize, v: Node) -> String {
        let plain = match (search.subject().is_history(), self.seeks_fix) {
            (false, _) => "is {} positive?",
            (true, false) => "is {} bad?",
            (true, true) => "is {} fixed?",
        };
        format!(
            "Query {number}: {}",
            self.question.unwrap_or(plain).replace("{}", &search.subject().describe(v))
        )
    }
}

fn announce_round(search: &Search, round: &[Node]) {
    if round.len() > 1 {
        say(format_args!(
            "This round asks about {}.",
            listed(round.iter().map(|&v| search.subject().describe(v)), round.len())
        ));
    }
}

fn announce_opening(search: &Search) {
    search.remarks.iter().chain(&search.resumption()).for_each(say);
}

/// Returns whether it came to one answer.
pub fn by_oracle(
    search: &mut Search,
    oracle: &mut Oracle,
    keep_answers: bool,
    wording: &Wording,
    line: &[OsString],
) -> Result<bool> {
    oracle.begin(search, keep_answers)?;
    announce_opening(search);
    let outcome = oracle.answer(search, |search, event| match (event, search.runs()) {
        (Event::Round(round), _) => announce_round(search, round),
        (Event::Run, runs) => {
            let (v, answer) = runs[runs.len() - 1];
            say(format_args!(
                "{} {}",
                wording.query(search, runs.len(), v),
                answer.map_or("skipped", |_| word(answer))
            ));
        }
    })?;

    let start = &line[..line.len().saturating_sub(oracle.words.len())];
    match &outcome {
        Ok(verdict) => {
            search.describe(verdict, wording.seeks_fix).iter().for_each(say);
            oracle.advice(search, verdict, start).iter().for_each(tell);
        }
        Err(stop) => tell(oracle.explain(search, *stop, start)),
    }
    Ok(oracle.lanes.finish() && outcome.is_ok_and(|verdict| verdict.is_found()))
}
