//! The whole plan as a numbered key, as in a field guide.

mod page;

use crate::game::Position;
use crate::outlook::Outlook;
use crate::subject::Subject;
use anyhow::{Result, ensure};

use posetbench_poset::Node;
use posetbench_text::{counted, listed, markdown_text};

/// Some hundred pages.
const MAX_NODES: usize = 10_000;

pub struct Key {
    title: String,
    /// What is sought, what a yes means, and what the key takes.
    preface: Vec<String>,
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
        let mut key =
            Self { title, preface: Vec::new(), outlook: String::new(), entries: Vec::new() };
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
        Ok(Self { preface: preface(subject, &outlook), outlook: outlook.text(game), ..key })
    }

    pub fn steps(&self) -> usize {
        self.entries.len()
    }

    pub fn markdown(&self) -> String {
        let mut text = format!(
            "# {}\n\n{}\n\n",
            markdown_text(&self.title),
            markdown_text(&self.preface.join(" "))
        );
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
}

fn preface(subject: &Subject, outlook: &Outlook) -> Vec<String> {
    let (rules, poset) = (&subject.game.rules, subject.poset());
    let root = Some(0).filter(|&v| poset.is_pointed() && !subject.is_added_root(v));
    let (sought, yes) = match root
        .map_or("a root".into(), |v| format!("the root, {}", subject.describe(v)))
    {
        _ if subject.is_history() => ("the first bad commit", "the commit is bad".into()),
        root => (
            "one hidden node, such as the source of some pollution",
            format!(
                "the node that is asked about is the one that you seek, or lies on a way from it to {root}"
            ),
        ),
    };
    let mut sentences = vec![
        format!("This key finds {sought}."),
        format!("Yes means that {yes}."),
        format!(
            "It takes at most {}, with at most {}.",
            counted(outlook.rounds, "step"),
            counted(outlook.positives, "positive answer")
        ),
    ];
    if rules.batch > 1 {
        sentences.push(format!(
            "A step asks about up to {} at once.",
            counted(rules.batch as usize, "node")
        ));
    }
    let is_priced = rules.costs.is_some() && outlook.cost != outlook.rounds as f64;
    sentences.extend(is_priced.then(|| format!("It costs at most {}.", outlook.cost)));
    sentences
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
