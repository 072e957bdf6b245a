//! The front for scripts: each call records some answers or says what to ask, and ends.

use crate::cli::terminal::{say, tell};
use anyhow::{Result, anyhow};
use posetbench_search::{Answer, Contradiction, Search, Stage};
use posetbench_text::counted;
use serde::Serialize;

#[derive(Serialize)]
struct Next<'a> {
    state: Stage,
    ask: Vec<&'a str>,
    found: Option<&'a str>,
    suspects: usize,
    positives_left: Option<u32>,
    /// With null for the empty ideal.
    left: Option<Vec<Option<&'a str>>>,
    confidence: f64,
}

/// Records all of `answers` or none. With `lists`, `--next` names the suspects while the search is open.
pub fn step(
    search: &mut Search,
    answers: &[Answer],
    is_asked_next: bool,
    lists: bool,
) -> Result<()> {
    answers.iter().try_for_each(|&answer| search.answer(answer)).map_err(|why| match why.is::<Contradiction>() {
        true => anyhow!("{why}, so nothing was recorded. --undo takes back the last answer in {}, and --restart begins a new search", search.log_path().display()),
        false => why,
    })?;
    let verdict = search.conclude();
    search.commit()?;
    search.remarks.iter().for_each(tell);
    let (subject, status) = (search.subject().clone(), search.status());
    // The JSON has no room for a doubt.
    verdict.iter().flat_map(|verdict| search.describe(verdict, false)).for_each(tell);
    if !is_asked_next {
        let end = if verdict.is_none() {
            ""
        } else {
            " The search is over, and --next gives its result."
        };
        say(format_args!("{} left.{end}", counted(status.suspects.len(), "suspect")));
        return Ok(());
    }
    let round = search.ask_sharing_log()?;
    search.commit()?;
    let mut labels = status.suspects.iter().map(|top| top.map(|v| subject.label(v)));
    let next = Next {
        state: status.stage,
        ask: round.into_iter().map(|v| subject.label(v)).collect(),
        left: (lists || verdict.is_some()).then(|| labels.clone().collect()),
        found: labels.next().flatten().filter(|_| status.stage == Stage::Found),
        suspects: status.suspects.len(),
        positives_left: search.positives_left(),
        confidence: (1e6 * status.confidence).floor() / 1e6,
    };
    say(ascii(&serde_json::to_string(&next)?));
    Ok(())
}

/// Escaped in this way, a label comes back whole from a JSON parser, and cannot steer a terminal.
fn ascii(json: &str) -> String {
    let unit = |unit: u16| match unit {
        0x20..0x7f => char::from(unit as u8).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(unit).collect()
}
