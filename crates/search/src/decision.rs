//! What a search does next: ask a round, or give its verdict.
//!
//! It follows the plan for as long as the answers agree with several ideals. If they are not trusted,
//! it then asks what says most, until the likeliest suspect has the confidence. Last it sees to it
//! that no answer that the verdict rests on was given only once.

use crate::evidence::{Hypothesis, Posterior, Tally, alike, grounds, most_telling, truths};
use crate::game::Position;
use crate::state::State;
use crate::verdict::{Finding, Verdict};
use anyhow::Result;
use posetbench_poset::Node;

/// A later query of a round must be worth this part of the first.
const LEAST_SHARE: f64 = 0.1;
/// The bits that confirming a suspect takes, beside those of finding it.
const CONFIRMING_BITS: f64 = 4.0;
/// A commit outside the range is bad once it has failed this many times more than it has passed.
const DAMNING_MARGIN: u32 = 3;

pub enum Decision {
    Ask(Vec<Node>),
    /// Ask what the plan of the state's position says.
    FollowPlan,
    /// Ask what a plan for this position says. It has the answers as the likeliest suspect gives them.
    Plan(Box<Position>),
    End(Verdict),
}

impl Decision {
    /// The queries of the round, which are none at the end.
    pub fn round(self, state: &mut State) -> Result<Vec<Node>> {
        let planned = match self {
            Self::Ask(round) => return Ok(round),
            Self::End(_) => return Ok(Vec::new()),
            Self::FollowPlan => state.position.next()?,
            Self::Plan(mut position) => position.next()?,
        };
        Ok(within_k(state, planned.into_iter().map(|v| state.subject.of_game(v))))
    }
}

/// A test that errs can say yes to all of a round, whatever the ideal.
fn within_k(state: &State, round: impl IntoIterator<Item = Node>) -> Vec<Node> {
    let most = if state.is_trusting() { u32::MAX } else { state.positives_left() };
    round.into_iter().take(most.min(state.subject.game.rules.batch) as usize).collect()
}

/// It makes no plan.
pub fn decide(state: &State) -> Decision {
    let (subject, has_positives) = (&state.subject, state.positives_left() > 0);
    let may_ask = has_positives && state.runs.len() < state.run_limit();
    let pending =
        Vec::from_iter(state.seen.iter().filter(|(_, seen)| seen.pending > 0).map(|(&v, _)| v));
    if !pending.is_empty() && (may_ask || state.policy.confirm && !has_positives) {
        return Decision::Ask(if has_positives {
            within_k(state, pending)
        } else {
            vec![pending[0]]
        });
    }
    for premise in subject.premises().filter(|_| state.policy.checks && state.is_consistent()) {
        let seen = state.of(premise);
        if seen.runs == Tally::default() && seen.is_skipped {
            return Decision::End(Verdict::trusting(state, Finding::Untestable(premise)));
        } else if seen.runs == Tally::default() && may_ask {
            return Decision::Ask(vec![premise]);
        }
    }
    match (state.is_consistent(), state.is_trusting()) {
        (true, _) if state.position.is_open() && may_ask => Decision::FollowPlan,
        (true, true) if state.position.is_open() => {
            Decision::End(Verdict::trusting(state, Finding::OutOfRuns))
        }
        (true, true) => Conclusion::of_position(state).decide(),
        (false, true) => {
            let finding =
                state.failing_outsider().map_or(Finding::Contradiction, Finding::OutsideIsBad);
            Decision::End(Verdict::trusting(state, finding))
        }
        (_, false) => weigh(state, may_ask),
    }
}

pub fn posterior(state: &State, tallies: &[(Node, Tally)]) -> Posterior {
    Posterior::new(state.subject.poset(), &state.subject.prior(state.policy.checks), tallies)
}

/// Decides by the posterior, once the plan has ended or the answers have contradicted each other.
fn weigh(state: &State, may_ask: bool) -> Decision {
    let (subject, tallies) = (&state.subject, state.tallies());
    let (poset, posterior) = (subject.poset(), posterior(state, &tallies));
    let agreed = state.position.suspects.ideals().next().filter(|_| state.is_consistent());
    let leader = agreed.map_or_else(|| posterior.leader(), |ideal| subject.hypothesis(ideal));
    let mut answers = truths(poset, leader, tallies.iter().map(|(v, _)| *v));
    let has_erred =
        answers.iter().zip(&tallies).any(|(&(_, truth), (_, runs))| runs.of(!truth) > 0);
    // A search that stops as soon as it is sure has seen too few misses, so a test that has missed is given less doubt.
    // Where half of the runs miss, wrong verdicts fall from 7.3% to 6.5%, for an eighth more runs.
    let hits = if has_erred && may_ask { 1.0 - posterior.miss_rate(leader) } else { 1.0 };
    let needed = 1.0 - (1.0 - state.policy.confidence) * hits * hits;
    let conclusion = |answers: &[(Node, bool)]| {
        let mut class = alike(poset, answers);
        class.retain(|&hypothesis| {
            posterior.chance(hypothesis) > 0.0
                && (hypothesis == leader || hypothesis != Hypothesis::Everywhere)
        });
        Conclusion {
            state,
            chance: class.iter().map(|&hypothesis| posterior.chance(hypothesis)).sum(),
            needed,
            class,
            answers: answers.into(),
        }
    };
    let mut likeliest = conclusion(&answers);
    // More runs cannot part the suspects that differ only on a node which can no longer be asked.
    if may_ask
        && !likeliest.is_sure()
        && answers.extract_if(.., |(v, _)| !state.can_ask(*v)).count() > 0
    {
        likeliest = Some(conclusion(&answers)).filter(Conclusion::is_sure).unwrap_or(likeliest);
    }

    // With no positive left, answers that agree are taken as they are.
    if likeliest.is_sure()
        || state.positives_left() == 0
            && agreed.is_some()
            && (!has_erred || state.policy.repeat > 1)
    {
        return likeliest.decide();
    }
    // A no costs no positive, and must be asked again in any case.
    let singles =
        Vec::from_iter(likeliest.single_grounds().filter(|_| agreed.is_some() && may_ask));
    let mut round = within_k(state, singles.iter().filter(|(_, answer)| !answer).map(|&(v, _)| v));
    if may_ask && round.is_empty() {
        // Few positives go to confirming a yes before they go to another node.
        let only = (state.is_limited() && !singles.is_empty()).then(|| likeliest.grounds());
        let is_open = |v: Node| {
            state.can_ask(v)
                && only.as_ref().is_none_or(|only| only.iter().any(|ground| ground.0 == v))
        };
        round = telling_round(state, &posterior, tallies, is_open);
    }
    if !round.is_empty() {
        return Decision::Ask(round);
    }
    let finding = match state.failing_outsider().filter(|&v| state.of(v).runs.noes == 0) {
        _ if !may_ask && state.positives_left() > 0 => Finding::OutOfRuns,
        Some(v) => Finding::OutsideIsBad(v),
        None => Finding::Unsure,
    };
    let suspects = posterior.credible(state.policy.confidence);
    let chance = posterior.chance(suspects[0]);
    Decision::End(Verdict { suspects, chance, ..likeliest.verdict(finding) })
}

/// The queries that say most. Each after the first is chosen as if those before it had the answers that are likeliest.
fn telling_round(
    state: &State,
    posterior: &Posterior,
    mut tallies: Vec<(Node, Tally)>,
    is_open: impl Fn(Node) -> bool,
) -> Vec<Node> {
    let (subject, rules) = (&state.subject, &state.subject.game.rules);
    let typical = rules.costs.as_ref().map_or(1.0, |costs| {
        let mean = costs.nodes.iter().sum::<u64>() as f64 / costs.nodes.len().max(1) as f64;
        (mean + (costs.yes + costs.no) as f64 / 2.0 + costs.round as f64 / f64::from(rules.batch))
            .max(1.0)
    });
    // With k positives for b bits, a query has 2^(b/k) parts to choose from, where halving has two.
    // On a chain of 200 with k = 8 and misses of 20%, this price raises the right verdicts from 55% to 76%.
    let scarcity = match state.is_limited() {
        true => (libm::exp2(
            (posterior.entropy() + CONFIRMING_BITS) / f64::from(state.positives_left()),
        ) - 2.0)
            .max(0.0),
        false => 0.0,
    };
    let price = |v: Node, yes: f64| {
        let cost = rules.costs.as_ref().zip(subject.in_game(v)).map_or(1.0, |(costs, v)| {
            let [if_yes, if_no] = [true, false].map(|answer| costs.query(v, answer) as f64);
            // A node that is free must not be asked for ever.
            ((yes * if_yes + (1.0 - yes) * if_no + costs.round as f64 / f64::from(rules.batch))
                / typical)
                .max(LEAST_SHARE)
        });
        is_open(v).then_some(cost + scarcity * yes)
    };
    let Some((first, best)) = most_telling(subject.poset(), posterior, price) else {
        return Vec::new();
    };
    let (mut round, mut leader) = (vec![first], posterior.leader());
    while (round.len() as u32) < rules.batch.min(state.positives_left()) {
        for (v, answer) in truths(subject.poset(), leader, round.last().copied().into_iter()) {
            tallies.push((v, Tally { yeses: answer.into(), noes: (!answer).into() }));
        }
        let supposed = self::posterior(state, &tallies);
        leader = supposed.leader();
        match most_telling(subject.poset(), &supposed, |v, yes| {
            price(v, yes).filter(|_| !round.contains(&v))
        }) {
            Some((v, worth)) if worth >= LEAST_SHARE * best => round.push(v),
            _ => break,
        }
    }
    round
}

/// Some answers that are believed, and the hypotheses that give them all.
struct Conclusion<'a> {
    state: &'a State,
    answers: Vec<(Node, bool)>,
    class: Vec<Hypothesis>,
    chance: f64,
    /// The chance at which it is sure.
    needed: f64,
}

impl<'a> Conclusion<'a> {
    fn of_position(state: &'a State) -> Self {
        let answered = state.seen.iter().filter(|(_, seen)| seen.answers != Tally::default());
        let answers = answered.map(|(&v, seen)| (v, seen.answers.yeses > 0)).collect();
        let class =
            state.position.suspects.ideals().map(|ideal| state.subject.hypothesis(ideal)).collect();
        Self { state, answers, class, chance: 1.0, needed: 0.0 }
    }

    fn is_sure(&self) -> bool {
        self.chance >= self.needed
    }

    fn suspects(&self) -> Vec<Hypothesis> {
        self.class
            .iter()
            .copied()
            .filter(|&hypothesis| self.state.subject.is_suspect(hypothesis))
            .collect()
    }

    /// The one node that it names.
    fn found(&self) -> Option<Node> {
        if let [only] = self.suspects()[..] { self.state.subject.top(only) } else { None }
    }

    fn grounds(&self) -> Vec<(Node, bool)> {
        let is_wanted = !self.state.is_trusting() || self.state.policy.confirm;
        if is_wanted { grounds(self.state.subject.poset(), &self.answers) } else { Vec::new() }
    }

    /// Those that were given only once, and can be asked again.
    fn single_grounds(&self) -> impl Iterator<Item = (Node, bool)> {
        self.grounds()
            .into_iter()
            .filter(|&(v, answer)| self.state.can_ask(v) && self.state.of(v).answers.of(answer) < 2)
    }

    /// Where these answers lead, with the skips.
    fn position(&self) -> Position {
        let (state, mut position) = (self.state, Position::new(self.state.subject.game.clone()));
        // The yeses go first, as they leave the fewest to look at.
        let ordered = [true, false]
            .into_iter()
            .flat_map(|wanted| self.answers.iter().filter(move |answer| answer.1 == wanted));
        let skips = state.seen.iter().filter(|(_, seen)| seen.is_skipped).map(|(&v, _)| (v, None));
        for (v, answer) in ordered.map(|&(v, answer)| (v, Some(answer))).chain(skips) {
            state.subject.in_game(v).into_iter().for_each(|v| position.take((v, answer)));
        }
        position.positives_left = state.positives_left();
        position
    }

    fn verdict(&self, finding: Finding) -> Verdict {
        let (suspects, grounds) = (self.suspects(), self.grounds());
        Verdict { finding, suspects, chance: self.chance, grounds, answers: self.answers.clone() }
    }

    /// What is still to be asked before it can be given as the verdict.
    fn decide(&self) -> Decision {
        let (state, subject, suspects) = (self.state, &self.state.subject, self.suspects());
        let (has_runs, has_positives) =
            (state.runs.len() < state.run_limit(), state.positives_left() > 0);
        let ask = |round: Vec<Node>| {
            if has_runs {
                Decision::Ask(round)
            } else {
                Decision::End(self.verdict(Finding::OutOfRuns))
            }
        };
        let position = (!state.is_trusting() && !suspects.is_empty()).then(|| self.position());
        let can_be_parted = position.as_ref().unwrap_or(&state.position).could_be_parted();
        if let Some(position) = position.filter(|_| can_be_parted && has_positives) {
            return if has_runs { Decision::Plan(position.into()) } else { ask(Vec::new()) };
        }

        // The answers inside a range leave no parent inside it in doubt, but one outside is only assumed to be good.
        for parent in self.found().into_iter().flat_map(|v| subject.outside_parents(v)) {
            let Tally { yeses, noes } = state.of(parent).answers;
            let may_ask = state.can_ask(parent) && has_positives;
            if yeses >= noes + DAMNING_MARGIN || yeses > noes && !may_ask {
                return Decision::End(self.verdict(Finding::OutsideIsBad(parent)));
            } else if noes <= yeses && may_ask {
                return ask(vec![parent]);
            }
        }
        // A test that never says yes would leave a known root too.
        let unseen_root = subject
            .known_root()
            .filter(|&root| self.found() == Some(root) && state.of(root).runs.yeses == 0);
        if let Some(root) =
            unseen_root.filter(|&root| !state.is_trusting() && has_positives && state.can_ask(root))
        {
            return ask(vec![root]);
        }

        let single = Vec::from_iter(self.single_grounds().map(|(v, _)| v));
        if !single.is_empty() && (has_positives || state.policy.confirm) {
            return ask(if has_positives { within_k(state, single) } else { vec![single[0]] });
        }
        let is_unconfirmed = |&(v, answer): &(Node, bool)| state.of(v).answers.of(answer) < 2;
        let finding = match (&suspects[..], self.class[0]) {
            ([], Hypothesis::Ideal(v)) => Finding::OutsideIsBad(v),
            ([], Hypothesis::Everywhere) => Finding::Everywhere,
            ([], Hypothesis::Nowhere) => Finding::Nowhere,
            ([_], _) if state.policy.confirm && self.grounds().iter().any(is_unconfirmed) => {
                Finding::Skipped
            }
            ([_], _) => Finding::Found,
            _ => Finding::Several { for_want_of_positives: can_be_parted },
        };
        Decision::End(self.verdict(finding))
    }
}
