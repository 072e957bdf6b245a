//! Asking a person.

use crate::game::{Answer, Position};
use crate::naming::{Names, meaning};
use anyhow::Result;
use posetbench_poset::Node;
use posetbench_text::{counted, listed, printable, say, wrap};
use std::io::{IsTerminal, Write};

const MAX_LISTED: usize = 200;
pub const HINT: &str = "Type `list` to see the suspects, or NODE=yes to answer about any node.";

pub enum Reply {
    Answer(Answer),
    Undo,
    Stop(&'static str),
}

pub fn ask(question: &str, node: Node, position: &Position, names: &Names) -> Result<Reply> {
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
        match (&*line.to_lowercase(), meaning(line, position.game.is_history)) {
            _ if ended => return Ok(Reply::Stop("the input ended")),
            (_, Some(answer)) => return Ok(Reply::Answer((node, answer))),
            ("u" | "undo", _) => return Ok(Reply::Undo),
            ("q" | "quit", _) => return Ok(Reply::Stop("you quit")),
            ("l" | "list" | "suspects" | "?", _) => {
                let name = |ideal| {
                    position.game.names(ideal).map_or("the empty ideal".into(), |names| names.1)
                };
                let all = listed(position.suspects.ideals().map(name), MAX_LISTED);
                say(wrap(&format!("{}: {all}", counted(position.suspects.len(), "suspect")), 2));
            }
            _ if line.contains('=') => match names.answer(line) {
                Ok(Some(answer)) => return Ok(Reply::Answer(answer)),
                Ok(None) => say("That is known."),
                Err(why) => say(why),
            },
            _ => say(HINT),
        }
    }
}
