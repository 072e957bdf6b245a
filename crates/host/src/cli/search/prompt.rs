//! Asking a person.

use super::{Wording, announce_opening, announce_round};
use crate::cli::terminal::{say, tell};
use anyhow::Result;
use posetbench_poset::Node;
use posetbench_search::{Answer, Lanes, Search};
use posetbench_text::{counted, listed, printable, wrap};
use std::io::{IsTerminal, Write};

const MAX_LISTED: usize = 200;
const HINT: &str = "Type `list` to see the suspects, or NODE=yes to answer about any node.";

enum Reply {
    Answer(Answer),
    Undo,
    Stop(&'static str),
}

/// Returns whether it came to one answer.
pub fn by_hand(search: &mut Search, mut lanes: Lanes, wording: &Wording) -> Result<bool> {
    lanes.open(1, &[])?;
    search.commit()?;
    announce_opening(search);
    let mut announced = Vec::new();
    while let round @ &[v, ..] = &search.ask()?[..] {
        if !round.iter().all(|v| announced.contains(v)) {
            announce_round(search, round);
            announced = round.into();
        }
        lanes.check_out(search.subject().label(v))?;
        match ask(&wording.query(search, search.runs().len() + 1, v), v, search)? {
            Reply::Answer(answer) => search
                .answer(answer)
                .unwrap_or_else(|why| say(format_args!("{why}, so it was not recorded."))),
            Reply::Undo if search.undo()? => {}
            Reply::Undo => say("There is nothing to undo."),
            Reply::Stop(why) => {
                let log = search.log_path().display();
                tell(format_args!(
                    "Stopped: {why}. The answers so far are in {log}; the same command resumes."
                ));
                return search.commit().map(|()| false);
            }
        }
        search.commit()?;
    }
    let verdict = search.conclude().expect("there is nothing to ask");
    search.commit()?;
    search.describe(&verdict, false).iter().for_each(say);
    if !search.runs().is_empty() {
        tell("If the last answer was a slip, the same command with --undo takes it back.");
    }
    Ok(lanes.finish() && verdict.is_found())
}

fn ask(question: &str, node: Node, search: &Search) -> Result<Reply> {
    let subject = search.subject();
    loop {
        let mut stdout = std::io::stdout();
        write!(stdout, "{} [yes/no/skip/undo/quit] ", printable(question))?;
        stdout.flush()?;
        let mut line = String::new();
        let ended = std::io::stdin().read_line(&mut line)? == 0;
        let line = line.trim();
        if ended || !std::io::stdin().is_terminal() {
            say(line);
        }
        match (&*line.to_lowercase(), subject.meaning(line)) {
            _ if ended => return Ok(Reply::Stop("the input ended")),
            (_, Some(answer)) => return Ok(Reply::Answer((node, answer))),
            ("u" | "undo", _) => return Ok(Reply::Undo),
            ("q" | "quit", _) => return Ok(Reply::Stop("you quit")),
            ("l" | "list" | "suspects" | "?", _) => {
                let suspects = search.status().suspects;
                let names = suspects
                    .iter()
                    .map(|top| top.map_or("the empty ideal".into(), |v| subject.describe(v)));
                say(wrap(
                    &format!(
                        "{}: {}",
                        counted(suspects.len(), "suspect"),
                        listed(names, MAX_LISTED)
                    ),
                    2,
                ));
            }
            _ if line.contains('=') => match subject.answer(line) {
                Ok(answer) => return Ok(Reply::Answer(answer)),
                Err(why) => say(why),
            },
            _ => say(HINT),
        }
    }
}
