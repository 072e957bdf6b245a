//! The whole plan as a numbered key, as in a field guide.

use crate::game::Position;
use crate::outlook::Outlook;
use crate::subject::Subject;
use anyhow::{Result, ensure};
use maud::{DOCTYPE, PreEscaped, html};
use posetbench_poset::Node;
use posetbench_text::{listed, markdown_text, printable};

/// Some hundred pages.
const MAX_NODES: usize = 10_000;

const STYLE: &str = "body{font:11pt/1.4 sans-serif;max-width:50em;margin:auto;padding:1em;overflow-wrap:anywhere}\
li{break-inside:avoid;margin:.3em 0}ol{padding-left:3.5em}a{color:inherit}@page{margin:15mm}";

pub struct Key {
    title: String,
    pub outlook: String,
    entries: Vec<Couplet>,
}

struct Couplet {
    question: String,
    /// The answers, and where they lead.
    leads: Vec<(String, Lead)>,
}

enum Lead {
    Go(usize),
    End(String),
}

impl Key {
    /// `question` has `{}` for the node.
    pub fn new(subject: &Subject, title: String, question: Option<&str>) -> Result<Self> {
        let game = &subject.game;
        let count = game
            .sites
            .as_ref()
            .map_or(game.poset().len(), |sites| sites.iter().filter(|&&is| is).count());
        ensure!(
            count <= MAX_NODES,
            "a key for {count} nodes is past the limit of {MAX_NODES}; choose fewer with --sites, or ask step by step with --next"
        );
        let question =
            question.unwrap_or(if game.is_history { "Is {} bad?" } else { "Sample {}." });
        let mut key = Self { title, outlook: String::new(), entries: Vec::new() };
        // The figures are the key's own, since a join can add a step to the plan.
        let (mut outlook, mut total) = (Outlook { nodes: count, ..Outlook::default() }, 0);
        // Each waits with the lead that comes to it, and with the rounds so far.
        let mut pending = vec![(Position::new(game.clone()), None::<(usize, usize)>, 0)];
        while let Some((mut position, from, rounds)) = pending.pop() {
            let (round, at) = (position.next()?, key.entries.len());
            if let Some((entry, lead)) = from {
                key.entries[entry].leads[lead].1 = if round.is_empty() {
                    Lead::End(end(subject, &position))
                } else {
                    Lead::Go(at + 1)
                };
            }
            if round.is_empty() {
                let answers = position.answers.iter().map(|&(v, answer)| (v, answer == Some(true)));
                let cost = game.rules.costs.as_ref().map_or(answers.len() as u64, |costs| {
                    answers.clone().map(|(v, answer)| costs.query(v, answer)).sum::<u64>()
                        + costs.round * rounds as u64
                });
                let weights = position
                    .suspects
                    .ideals()
                    .map(|ideal| game.rules.weight(ideal.unwrap_or(game.poset().len() as Node)));
                total += u128::from(cost) * weights.map(u128::from).sum::<u128>();
                outlook.queries = outlook.queries.max(answers.len());
                outlook.positives =
                    outlook.positives.max(answers.filter(|answer| answer.1).count());
                (outlook.rounds, outlook.cost) =
                    (outlook.rounds.max(rounds), outlook.cost.max(game.rules.amount(cost as f64)));
                continue;
            }
            let names = |nodes: &mut dyn Iterator<Item = &Node>| {
                listed(nodes.map(|&v| game.labelled.describe(v)), round.len())
            };
            let after = round.iter().fold(vec![position], |all, &v| {
                all.into_iter().flat_map(|own| sides(own, v)).collect()
            });
            let answers = |own: &Position| {
                let yeses =
                    names(&mut round.iter().filter(|&&v| own.answers.contains(&(v, Some(true)))));
                match (round.len(), yeses.is_empty()) {
                    (1, false) => "Yes".into(),
                    (1, true) => "No".into(),
                    (_, false) => format!("Yes to just {yeses}"),
                    (_, true) => "No to all".into(),
                }
            };
            let leads = after.iter().map(|own| (answers(own), Lead::Go(0))).collect();
            key.entries.push(Couplet {
                question: question.replace("{}", &names(&mut round.iter())),
                leads,
            });
            pending.extend(
                after
                    .into_iter()
                    .enumerate()
                    .rev()
                    .map(|(lead, own)| (own, Some((at, lead)), rounds + 1)),
            );
        }
        outlook.expected = game.rules.amount(game.rules.mean(total, game.poset().len()));
        Ok(Self { outlook: outlook.text(game), ..key })
    }

    pub fn steps(&self) -> usize {
        self.entries.len()
    }

    pub fn markdown(&self) -> String {
        let mut text =
            format!("# {}\n\n{}\n\n", markdown_text(&self.title), markdown_text(&self.outlook));
        for (number, Couplet { question, leads }) in (1..).zip(&self.entries) {
            text += &format!("{number}. {}", markdown_text(question));
            for (answers, lead) in leads {
                text += &match lead {
                    Lead::Go(next) => format!(" {}: go to {next}.", markdown_text(answers)),
                    Lead::End(end) => {
                        format!(" {}: **{}**.", markdown_text(answers), markdown_text(end))
                    }
                };
            }
            text += "\n";
        }
        text
    }

    pub fn html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head { meta charset="utf-8"; title { (printable(&self.title)) } style { (PreEscaped(STYLE)) } }
                body {
                    h1 { (printable(&self.title)) }
                    p { (printable(&self.outlook)) }
                    ol { @for (number, Couplet { question, leads }) in (1..).zip(&self.entries) {
                        "\n"
                        li id={ "s" (number) } {
                            (printable(question))
                            @for (answers, lead) in leads {
                                " " (printable(answers)) ": "
                                @match lead {
                                    Lead::Go(next) => { "go to " a href={ "#s" (next) } { (next) } },
                                    Lead::End(end) => b { (printable(end)) },
                                }
                                "."
                            }
                        }
                    } }
                }
            }
        };
        page.into_string()
    }
}

/// After a yes and after a no, as far as some suspect gives them.
fn sides(position: Position, v: Node) -> impl Iterator<Item = Position> {
    let after = [(position.clone(), true), (position, false)].map(|(mut own, answer)| {
        own.take((v, Some(answer)));
        own
    });
    after.into_iter().filter(|own| own.suspects.len() > 0)
}

fn end(subject: &Subject, position: &Position) -> String {
    let name = |ideal| {
        subject.top(subject.hypothesis(ideal)).map_or("no node".into(), |v| subject.describe(v))
    };
    let names = listed(position.suspects.ideals().map(name), usize::MAX);
    format!("it is {}{names}", if position.suspects.len() > 1 { "one of " } else { "" })
}
