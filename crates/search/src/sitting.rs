//! The front that runs a search to its verdict in one process, with a person or a command that answers.

use crate::evidence::{self, Objection};
use crate::game::{Answer, Game, Opening, Position, fewest};
use crate::inquiry::{Contradiction, Inquiry};
use crate::naming::{Names, word};
use crate::oracle::{Oracle, identify};
use crate::prompt::{self, Reply};
use crate::verdict;
use anyhow::{Result, ensure};
use posetbench_poset::Node;
use posetbench_runner::system::describe_exit;
use posetbench_text::{counted, listed, say, tell};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

/// Long enough for a step to finish with the log.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Sitting<'a> {
    pub oracle: Oracle<'a>,
    pub opening: Opening,
    pub keep_answers: bool,
    pub confirm: bool,
    /// With `{}` for the node.
    pub question: Option<&'a str>,
}

/// Why a search stops before its end.
type Stop = Option<String>;

impl<'a> Sitting<'a> {
    pub fn run(mut self, game: &'a Game, log: &Path) -> Result<ExitCode> {
        ensure!(
            !self.oracle.in_place || game.rules.batch == 1 || self.is_person(),
            "--in-place has one work tree, so it cannot run a round side by side; leave out --in-place or --batch"
        );
        let names = Names::new(game.labelled, self.oracle.history);
        let mut inquiry = Inquiry::open(game, names, (log, PATIENCE), self.opening)?;
        identify(self.oracle.words).map_or(Ok(()), |own| inquiry.admit(own, self.keep_answers))?;
        inquiry.begin(self.opening)?;
        inquiry.remarks.iter().chain(&inquiry.resumption()).for_each(say);
        self.oracle.open_lanes(1)?;
        let is_answered = match evidence::check_premises(&mut inquiry, self.command())? {
            Some(why) => {
                tell(format_args!("Stopped: {why}."));
                false
            }
            None => self.search(&mut inquiry)?,
        };
        Ok(if self.oracle.finish() && is_answered { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    fn is_person(&self) -> bool {
        self.oracle.words.is_empty()
    }

    fn command(&mut self) -> Option<&mut Oracle<'a>> {
        (!self.is_person()).then_some(&mut self.oracle)
    }

    fn question(&self, game: &Game, v: Node) -> String {
        let plain = if game.is_history { "is {} bad?" } else { "is {} positive?" };
        self.question.unwrap_or(plain).replace("{}", &game.labelled.describe(v))
    }

    /// Returns whether it came to one answer.
    fn search(&mut self, inquiry: &mut Inquiry) -> Result<bool> {
        let stopped = |why: String, inquiry: &Inquiry| {
            let log = inquiry.log.path.display();
            tell(format_args!(
                "Stopped: {why}. The answers so far are in {log}; the same command resumes."
            ));
            Ok(false)
        };
        let (game, mut announced, mut doubt) = (inquiry.position.game, Vec::new(), None);
        while doubt.is_none()
            && let round = inquiry.next()?
            && !round.is_empty()
        {
            if round.len() > 1 && !round.iter().all(|v| announced.contains(v)) {
                let names = listed(round.iter().map(|&v| game.labelled.describe(v)), round.len());
                say(format_args!("This round asks about {names}."));
                announced.clone_from(&round);
            }
            let stop = if self.is_person() {
                self.ask_person(inquiry, round[0])?
            } else {
                self.ask_command(inquiry, &round, &mut doubt)?
            };
            if let Some(why) = stop {
                return stopped(why, inquiry);
            }
        }
        if self.confirm
            && doubt.is_none()
            && let Some(why) = self.ask_again(inquiry, &mut doubt)?
        {
            return stopped(why, inquiry);
        }
        if doubt.is_none() {
            let Objection { doubt: own, remarks } = evidence::objection(inquiry, self.command())?;
            remarks.iter().for_each(say);
            doubt = own;
        }
        inquiry.close(doubt.is_none() && inquiry.position.suspects.len() == 1)?;
        let is_answered = verdict::announce(&inquiry.position, doubt.as_deref(), self.is_person());
        if self.is_person() && !inquiry.position.answers.is_empty() {
            tell("If the last answer was a slip, the same command with --undo takes it back.");
        }
        Ok(is_answered)
    }

    fn ask_person(&mut self, inquiry: &mut Inquiry, v: Node) -> Result<Stop> {
        let position @ &Position { game, .. } = &inquiry.position;
        self.oracle.check_out(game.labelled.labels.get(v))?;
        let question = format!("Query {}: {}", position.answers.len() + 1, self.question(game, v));
        match prompt::ask(&question, v, position, &inquiry.names)? {
            Reply::Answer(answer) => {
                if let Err(Contradiction(why)) = inquiry.record(&[answer])? {
                    say(format_args!("{why}, so it was not recorded."));
                }
            }
            Reply::Undo if inquiry.undo()?.is_some() => {}
            Reply::Undo => say("There is nothing to undo."),
            Reply::Stop(why) => return Ok(Some(why.into())),
        }
        Ok(None)
    }

    /// Runs the command on all of `round`, and passes on each answer as it comes.
    fn run_round(
        &mut self,
        game: &Game,
        round: &[Node],
        mut hear: impl FnMut(Answer) -> Result<()>,
    ) -> Result<Stop> {
        let (labels, mut stop) =
            (Vec::from_iter(round.iter().map(|&v| game.labelled.labels.get(v))), Ok(None));
        self.oracle.test_all(&labels, |at, status| {
            let own = status.and_then(|status| match Oracle::answer(game.is_history, status) {
                Some(answer) => hear((round[at], answer)).map(|()| None),
                None => Ok(Some(format!(
                    "on {} the oracle {}, which is no answer",
                    labels[at],
                    describe_exit(status)
                ))),
            });
            if matches!(stop, Ok(None)) {
                stop = own;
            }
        })?;
        stop
    }

    fn ask_command(
        &mut self,
        inquiry: &mut Inquiry,
        round: &[Node],
        doubt: &mut Option<String>,
    ) -> Result<Stop> {
        let game = inquiry.position.game;
        let questions = Vec::from_iter(round.iter().map(|&v| (v, self.question(game, v))));
        self.run_round(game, round, |(v, answer)| {
            let number = inquiry.position.answers.len() + 1;
            if let Err(Contradiction(why)) = inquiry.record(&[(v, answer)])? {
                *doubt = Some(format!(
                    "Not confirmed: {why}. The test is flaky, or the fault is not above one node."
                ));
            }
            let question = questions.iter().find(|own| own.0 == v).map_or("", |own| &own.1);
            say(format_args!(
                "Query {number}: {question} {}",
                answer.map_or("skipped", |_| word(answer))
            ));
            Ok(())
        })
    }

    /// Asks once more for the answers that the verdict rests on, and stops at the first that differs.
    fn ask_again(&mut self, inquiry: &Inquiry, doubt: &mut Option<String>) -> Result<Stop> {
        let position @ &Position { game, .. } = &inquiry.position;
        let mut reasons =
            fewest(game, &game.everyone(), &position.answers, position.suspects.len());
        // A commit is blamed on its own failure too.
        let blamed = position.suspects.nodes.first().map(|&v| (v, true));
        reasons.extend(blamed.filter(|own| {
            game.is_history
                && position.answers.contains(&(own.0, Some(true)))
                && !reasons.contains(own)
        }));
        // A no costs no positive.
        reasons.sort_by_key(|reason| reason.1);
        say(format_args!(
            "The verdict rests on {}, asked again now.",
            counted(reasons.len(), "answer")
        ));
        let batch = if self.is_person() { 1 } else { game.rules.batch as usize };
        for round in reasons.chunks(batch) {
            let (nodes, mut again) = (Vec::from_iter(round.iter().map(|own| own.0)), Vec::new());
            if self.is_person() {
                self.oracle.check_out(game.labelled.labels.get(nodes[0]))?;
                let question = format!("Again: {}", self.question(game, nodes[0]));
                while again.is_empty() {
                    match prompt::ask(&question, nodes[0], position, &inquiry.names)? {
                        Reply::Answer(answer) if answer.0 == nodes[0] => again.push(answer),
                        Reply::Stop(why) => return Ok(Some(why.into())),
                        _ => say("Only this query is open now."),
                    }
                }
            } else {
                let keep = |answer| {
                    again.push(answer);
                    Ok(())
                };
                if let Some(why) = self.run_round(game, &nodes, keep)? {
                    return Ok(Some(why));
                }
                again.iter().for_each(|&(v, answer)| {
                    say(format_args!("Again: {} {}", self.question(game, v), word(answer)))
                });
            }
            if let Some(&(v, answer)) = again
                .iter()
                .find(|own| own.1.is_none_or(|answer| !round.contains(&(own.0, answer))))
            {
                *doubt = Some(format!(
                    "Not confirmed: asked again, {} gave another answer, {}. A result that is not confirmed may blame the wrong node, so search again.",
                    game.labelled.describe(v),
                    word(answer)
                ));
                break;
            }
        }
        Ok(None)
    }
}
