//! A search from its opening to its verdict, with an oracle that answers at once.

use crate::evidence::Evidence;
use crate::game::{Entry, Game, Log, Next, Opening, Position};
use crate::git::History;
use crate::oracle::{Oracle, Reply};
use crate::verdict;
use anyhow::{Context, Result, bail};
use posetbench_text::{counted, say, tell};
use std::collections::HashMap;
use std::path::Path;
use std::process::ExitCode;

pub struct Inquiry<'a> {
    position: Position<'a>,
    log: Log,
    evidence: Evidence<'a>,
}

impl<'a> Inquiry<'a> {
    /// `oracle` is as [`identify`] gives it. Answers from another are refused, unless `keep_answers`.
    pub fn open(
        game: &'a Game,
        history: Option<History<'a>>,
        log: &Path,
        opening: Opening,
        oracle: Option<(String, Option<String>)>,
        keep_answers: bool,
    ) -> Result<Self> {
        let mut log = Log::open(log)?;
        let mut record = log.resume(game.start(), opening)?;
        if let Some((command, script)) =
            oracle.filter(|oracle| record.oracle.as_ref() != Some(oracle))
        {
            if let Some((earlier, _)) = record.oracle.filter(|_| !keep_answers) {
                let how = if earlier == command {
                    "before its script was changed"
                } else {
                    "another oracle"
                };
                bail!(
                    "{} holds answers from `{earlier}`, {how}; add --restart to begin again, or --keep-answers if they still hold",
                    log.path.display()
                );
            }
            log.append(&Entry::Oracle { command, script })?;
            record.passed.clear();
        }
        if opening == Opening::Reopen {
            log.append(&Entry::Undo)?;
            record
                .answers
                .pop()
                .iter()
                .for_each(|(node, _)| say(format_args!("The answer about {node} is undone.")));
        }
        let nodes: HashMap<&str, _> = game
            .labelled
            .labels
            .iter()
            .zip(0..)
            .take_while(|_| !record.answers.is_empty())
            .collect();
        let answer = |(node, answer): &(String, _)| {
            let known = nodes.get(&**node).map(|&v| (v, *answer));
            known.with_context(|| {
                format!("{}: `{node}` is no node; add --restart to begin again", log.path.display())
            })
        };
        let answers: Vec<_> = record.answers.iter().map(answer).collect::<Result<_>>()?;
        if !answers.is_empty() {
            say(format_args!(
                "Resuming with {} from {}.",
                counted(answers.len(), "answer"),
                log.path.display()
            ));
        }
        Ok(Self {
            position: Position { game, answers },
            log,
            evidence: Evidence { history, passed: record.passed },
        })
    }

    pub fn finish(mut self, mut oracle: Oracle) -> Result<ExitCode> {
        let is_answered = match self.evidence.check_premises(&mut oracle, &mut self.log)? {
            Some(why) => {
                tell(format_args!("Stopped: {why}."));
                false
            }
            None => self.ask(&mut oracle)?,
        };
        Ok(if oracle.guard.finish() && is_answered { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    /// Returns whether it came to one answer.
    fn ask(&mut self, oracle: &mut Oracle) -> Result<bool> {
        let Self { position, log, evidence } = self;
        let labelled = position.game.labelled;
        let suspects = loop {
            let v = match position.next()? {
                Next::Ask(v) => v,
                Next::Done(suspects) => break suspects,
            };
            let node = labelled.labels.get(v).to_owned();
            match oracle.ask(position.answers.len() + 1, &node, &labelled.describe(v))? {
                Reply::Answer(answer) => {
                    log.append(&match answer {
                        Some(positive) => Entry::Answer { node, positive },
                        None => Entry::Skip { node },
                    })?;
                    position.answers.push((v, answer));
                }
                Reply::Undo if position.answers.pop().is_some() => log.append(&Entry::Undo)?,
                Reply::Undo => say("There is nothing to undo."),
                Reply::Stop(why) => {
                    tell(format_args!(
                        "Stopped: {why}. The answers so far are in {}; the same command resumes.",
                        log.path.display()
                    ));
                    return Ok(false);
                }
            }
        };
        let label = |&ideal: &Option<u32>| position.game.names(ideal).map(|names| names.0);
        let objection = match suspects[..] {
            [found] => evidence.objection(position, found, oracle, log)?,
            _ => None,
        };
        log.append(&match &suspects[..] {
            [found] if objection.is_none() => Entry::Found { node: label(found) },
            several => Entry::Suspects { nodes: several.iter().map(label).collect() },
        })?;
        let is_answered = verdict::announce(position, &suspects, objection.as_deref(), oracle);
        if oracle.is_person() && !position.answers.is_empty() {
            tell("If the last answer was a slip, the same command with --undo takes it back.");
        }
        Ok(is_answered)
    }
}
