//! The walk. It costs one pass over the poset for each level of positives.

use super::candidates::{Candidates, Fence};
use super::fault::{Fault, Rule, Violation};
use super::ledger::Ledger;
use super::player::{Player, Turn};
use super::tree::{Branch, DecisionTree, Query};
use crate::search::{Head, Move, Search};
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;
use std::rc::Rc;

/// Where a walk is stopped.
#[non_exhaustive]
pub struct Terms {
    /// A search counts as endless past this many queries.
    pub queries: u32,
    /// The steps that the referee and the toolkit may still take, each of about a nanosecond.
    pub steps: u64,
}

impl Terms {
    /// Enough queries to ask about every node four times, and any number of steps.
    pub fn of(poset: &Poset) -> Self {
        Self { queries: 4 * poset.len() as u32 + 1000, steps: u64::MAX }
    }
}

/// Plays every hidden ideal, starting from the strategy's first `state`. The toolkit has the game's
/// weights, unless the strategy has its `own`.
pub fn walk<P: Player>(
    poset: &Poset,
    rules: &Rules,
    own: Option<&[u64]>,
    player: &mut P,
    state: P::State,
    terms: &mut Terms,
) -> Result<DecisionTree, Fault> {
    let Rules { k: _, ref weights, root_known: _, costs: _, batch: _ } = *rules;
    let weights = own.or(weights.as_deref());
    let sum = |weights: &[u64]| weights.iter().copied().fold(0, u64::saturating_add);
    if weights.is_some_and(|weights| weights.len() != poset.len() + 1 || sum(weights) > 1 << 62) {
        player.release(state);
        return Err(Fault::Crashed("there must be a weight for each node and one for the empty ideal, with a sum of at most 2^62".into()));
    }
    let (candidates, head) =
        Candidates::new(poset, rules, Ledger::new(poset, weights, terms.steps));
    let mut walk = Walk {
        nodes: poset.len() as u32,
        limit: terms.queries,
        candidates,
        tree: DecisionTree {
            root: Branch::Impossible,
            queries: Vec::with_capacity(poset.len()),
            joined: Vec::new(),
        },
        pending: vec![Pending { head, state, after: None, round: None }],
    };
    while let Some(search) = walk.pending.pop() {
        let stepped = walk.step(player, search);
        terms.steps = *walk.candidates.ledger.steps();
        if let Err(fault) = stepped {
            walk.pending.into_iter().for_each(|search| player.release(search.state));
            return Err(fault);
        }
    }
    Ok(walk.tree)
}

struct Pending<S> {
    head: Head,
    state: S,
    /// The index of the query before, and its answer.
    after: Option<(u32, bool)>,
    /// The round that is under way, and how many of its nodes this search has asked.
    round: Option<(Rc<Round>, usize)>,
}

struct Round {
    nodes: Vec<Node>,
    fence: Fence,
}

struct Walk<'a, S> {
    nodes: u32,
    limit: u32,
    candidates: Candidates<'a>,
    tree: DecisionTree,
    pending: Vec<Pending<S>>,
}

impl<S> Walk<'_, S> {
    fn step<P: Player<State = S>>(
        &mut self,
        player: &mut P,
        mut search: Pending<S>,
    ) -> Result<(), Fault> {
        let positive = match self.play(player, &mut search) {
            Ok(Some(positive)) => positive,
            over => {
                self.candidates.ledger.close(search.head.id);
                player.release(search.state);
                return over.map(drop);
            }
        };
        // The smaller side goes first, which keeps the stack to log N states.
        let mut sides = [search, positive];
        if sides[0].head.count < sides[1].head.count {
            sides.swap(0, 1);
        }
        for side in sides {
            if self.candidates.view(side.head).ideals_left() > 0 {
                self.pending.push(side);
            } else {
                self.candidates.ledger.close(side.head.id);
                player.release(side.state);
            }
        }
        Ok(())
    }

    /// Plays one move. After a query, `search` is the negative side and the positive is returned.
    fn play<P: Player<State = S>>(
        &mut self,
        player: &mut P,
        search: &mut Pending<S>,
    ) -> Result<Option<Pending<S>>, Fault> {
        let index = self.tree.queries.len() as u32;
        let (node, is_joined) = match &mut search.round {
            Some((round, asked)) if *asked < round.nodes.len() => {
                self.tree.joined.resize(index as usize, false);
                self.tree.joined.push(true);
                *asked += 1;
                (round.nodes[*asked - 1], true)
            }
            _ => {
                let view = self.candidates.view(search.head);
                let chosen = player.choose(&mut search.state, &view).map_err(Fault::Crashed)?;
                let broken = match &chosen {
                    Turn::Move(chosen) => self.broken_rule(&view, *chosen),
                    Turn::Round(nodes) => self.broken_by_round(&view, nodes),
                };
                if let Some(rule) = broken {
                    return Err(Fault::Invalid(Violation {
                        rule,
                        queries: self.trace(search.after),
                    }));
                }
                match chosen {
                    Turn::Move(Move::Query(node)) => (node, false),
                    Turn::Move(Move::Answer(named)) => {
                        self.attach(search.after, named.map_or(Branch::Empty, Branch::Ideal));
                        return Ok(None);
                    }
                    Turn::Round(nodes) => {
                        let (first, fence) =
                            (nodes[0], self.candidates.fence(search.head, nodes.len()));
                        search.round = Some((Round { nodes, fence }.into(), 1));
                        (first, false)
                    }
                }
            }
        };
        self.attach(search.after, Branch::Query(index));
        let open = Branch::Impossible;
        self.tree.queries.push(Query { node, positive: open, negative: open });

        let round =
            search.round.as_ref().filter(|_| is_joined).map(|own| (&own.0.fence, own.1 - 1));
        let head = self.candidates.split(&mut search.head, node, round);
        let steps = self.candidates.ledger.steps();
        *steps = steps.saturating_sub(150 + 50 * u64::from(head.count));
        if *steps == 0 {
            return Err(Fault::Crashed("it ran out of steps".into()));
        }
        let (positive, negative) = (self.candidates.view(head), self.candidates.view(search.head));
        let state = player.split(&mut search.state, node, &positive, &negative);
        search.after = Some((index, false));
        Ok(Some(Pending {
            head,
            state: state.map_err(Fault::Crashed)?,
            after: Some((index, true)),
            round: search.round.clone(),
        }))
    }

    fn broken_by_round(&self, search: &Search, nodes: &[Node]) -> Option<Rule> {
        let (size, batch, left) = (nodes.len() as u32, search.batch(), search.positives_left());
        if !(1..=batch).contains(&size) {
            return Some(Rule::RoundSize { size, batch });
        }
        let alone = nodes.iter().find_map(|&v| self.broken_rule(search, Move::Query(v)));
        let too_long =
            (search.queries() + size > self.limit).then_some(Rule::Endless { limit: self.limit });
        alone.or(too_long).or_else(|| {
            Some(Rule::RoundPastK {
                ideal: search.past_the_limit(nodes)?,
                round: nodes.into(),
                left,
            })
        })
    }

    fn broken_rule(&self, search: &Search, chosen: Move) -> Option<Rule> {
        match chosen {
            Move::Query(number) | Move::Answer(Some(number)) if number >= self.nodes => {
                Some(Rule::UnknownNode { number })
            }
            Move::Query(query) if search.positives_left() == 0 => {
                Some(Rule::NoPositivesLeft { query })
            }
            Move::Query(_) => {
                (search.queries() >= self.limit).then_some(Rule::Endless { limit: self.limit })
            }
            Move::Answer(named) => {
                let empty = search.empty_possible().then_some(None);
                let mut ideals = search.candidates().map(Some).chain(empty);
                let possible = ideals.find(|&ideal| ideal != named)?;
                Some(if named.map_or(search.empty_possible(), |v| search.is_candidate(v)) {
                    Rule::PrematureAnswer { named, possible }
                } else {
                    Rule::WrongAnswer { named, possible }
                })
            }
        }
    }

    fn attach(&mut self, after: Option<(u32, bool)>, branch: Branch) {
        *match after {
            None => &mut self.tree.root,
            Some((index, true)) => &mut self.tree.queries[index as usize].positive,
            Some((index, false)) => &mut self.tree.queries[index as usize].negative,
        } = branch;
    }

    fn trace(&self, after: Option<(u32, bool)>) -> Vec<(Node, bool)> {
        let earlier = after.iter().flat_map(|&(index, _)| self.tree.path_to(Branch::Query(index)));
        let node = |index: u32| self.tree.queries[index as usize].node;
        earlier.chain(after).map(|(index, positive)| (node(index), positive)).collect()
    }
}
