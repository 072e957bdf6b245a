//! A position and its log, kept in step. The prompt, the oracle and the steps are fronts on this.

use crate::game::{Answer, Entry, Game, Log, Opening, Position, fewest};
use crate::naming::{Names, word};
use anyhow::{Result, anyhow, bail, ensure};
use posetbench_poset::Node;
use posetbench_text::{counted, listed};
use std::path::Path;
use std::time::Duration;

pub struct Inquiry<'a> {
    pub(crate) position: Position<'a>,
    pub(crate) log: Log,
    pub(crate) names: Names<'a>,
    /// What the user should be told of how it was opened.
    pub(crate) remarks: Vec<String>,
}

/// An answer that no ideal gives together with the earlier ones.
#[derive(Debug)]
pub(crate) struct Contradiction(pub String);

impl<'a> Inquiry<'a> {
    /// It waits for that long if another process has the log.
    pub(crate) fn open(
        game: &'a Game,
        names: Names<'a>,
        (log, patience): (&Path, Duration),
        opening: Opening,
    ) -> Result<Self> {
        let mut log = Log::open(log, patience)?;
        let (earlier, path) = (log.resume(game.start(), opening)?, log.path.clone());
        let label = |node: &Option<String>| node.clone().unwrap_or("the empty ideal".into());
        let remarks = Vec::from_iter(earlier.map(|end| {
            let result = match &end {
                Entry::Suspects { nodes } => format!("left {}", listed(nodes.iter().map(label), 5)),
                Entry::Found { node } => format!("found {}", label(node)),
                _ => unreachable!("only those end a search"),
            };
            format!(
                "The earlier search in {} is finished, and {result}. This begins a new one.",
                path.display()
            )
        }));
        let known = |(name, answer): &(String, _)| match names.find(name) {
            Ok(Some(v)) => Ok((v, *answer)),
            _ => Err(anyhow!(
                "{}: `{name}` is no node; add --restart to begin again",
                path.display()
            )),
        };
        let answers: Vec<_> = log.record.answers.iter().map(known).collect::<Result<_>>()?;
        let position = Position::new(game, &answers);
        Ok(Self { position, log, names, remarks })
    }

    /// Carries out an opening that takes back an answer, and refuses a log that cannot be true.
    pub(crate) fn begin(&mut self, opening: Opening) -> Result<()> {
        if let Some(node) = (opening == Opening::Undo).then(|| self.undo()).transpose()?.flatten() {
            self.remarks.push(format!("The answer about {node} is undone."));
        }
        ensure!(
            self.position.suspects.len() > 0,
            "the answers in {} contradict each other; add --undo or --restart",
            self.log.path.display()
        );
        Ok(())
    }

    /// Answers from another oracle are refused, unless `keep_answers`.
    pub(crate) fn admit(
        &mut self,
        (command, script): (String, Option<String>),
        keep_answers: bool,
    ) -> Result<()> {
        match &self.log.record.oracle {
            Some(earlier) if (&earlier.0, &earlier.1) == (&command, &script) => Ok(()),
            Some((earlier, _)) if !keep_answers => {
                let how = if *earlier == command {
                    "before its script was changed"
                } else {
                    "another oracle"
                };
                bail!(
                    "{} holds answers from `{earlier}`, {how}; add --restart to begin again, or --keep-answers if they still hold",
                    self.log.path.display()
                )
            }
            _ => self.log.append([Entry::Oracle { command, script }]),
        }
    }

    pub(crate) fn resumption(&self) -> Option<String> {
        let count = Some(self.position.answers.len()).filter(|&count| count > 0)?;
        Some(format!(
            "Resuming with {} from {}.",
            counted(count, "answer"),
            self.log.path.display()
        ))
    }

    /// Returns the node whose answer it was.
    pub(crate) fn undo(&mut self) -> Result<Option<String>> {
        let Position { game, ref answers, .. } = self.position;
        let Some((&(v, _), earlier)) = answers.split_last() else { return Ok(None) };
        self.log.append([Entry::Undo])?;
        self.position = Position::new(game, earlier);
        Ok(Some(game.labelled.labels.get(v).into()))
    }

    /// Records all of these or none. One that it has already changes nothing, so a step can be repeated.
    pub(crate) fn record(&mut self, answers: &[Answer]) -> Result<Result<(), Contradiction>> {
        let (game, mut position, mut entries) =
            (self.position.game, self.position.clone(), Vec::new());
        let label = |v: Node| game.labelled.labels.get(v).to_owned();
        for &(v, answer) in answers {
            if position
                .answers
                .iter()
                .any(|own| own.0 == v && (own.1 == answer || answer.is_none()))
            {
                continue;
            }
            position.take((v, answer));
            if position.suspects.len() == 0 {
                let (start, earlier) =
                    (Position::new(game, &[(v, answer)]).suspects, position.answers.len() - 1);
                let others = fewest(game, &start, &position.answers[..earlier], 0);
                let others = listed(
                    others.iter().map(|&(u, own)| format!("{}={}", label(u), word(Some(own)))),
                    20,
                );
                return Ok(Err(Contradiction(format!(
                    "{}={} contradicts {others}",
                    label(v),
                    word(answer)
                ))));
            }
            entries.push(match answer {
                Some(positive) => Entry::Answer { node: label(v), positive },
                None => Entry::Skip { node: label(v) },
            });
        }
        self.log.append(entries)?;
        self.position = position;
        Ok(Ok(()))
    }

    /// The queries of this round that have no answer yet.
    pub(crate) fn next(&mut self) -> Result<Vec<Node>> {
        let (round, is_new) = Self::plan(&mut self.position, &self.log.record.plans)?;
        self.log.append(is_new.then_some(Entry::Plan)).map(|()| round)
    }

    /// Also returns whether the plan is a new one. `plans` are those of the record.
    pub(crate) fn plan(position: &mut Position, plans: &[usize]) -> Result<(Vec<Node>, bool)> {
        let after = plans.last().copied().unwrap_or(0);
        if position.plan().is_none() && position.is_open() {
            *position = Position::planned(position.game, &position.answers, after)?;
        }
        let round = position.next()?;
        Ok((round, position.plan().is_some_and(|plan| plan.1 != after)))
    }

    /// Writes its end, which names a node only if it `is_sure`.
    pub(crate) fn close(&mut self, is_sure: bool) -> Result<()> {
        let Position { game, suspects, .. } = &self.position;
        let mut nodes =
            Vec::from_iter(suspects.ideals().map(|ideal| game.names(ideal).map(|names| names.0)));
        self.log.append([if is_sure {
            Entry::Found { node: nodes.remove(0) }
        } else {
            Entry::Suspects { nodes }
        }])
    }
}
