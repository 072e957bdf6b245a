//! The plain way to score a strategy, kept as the yardstick for tests and benchmarks.

use super::ledger::Ledger;
use super::tree::Score;
use crate::abi::PB_NONE;
use crate::search::{Head, Links, Move, Search};
use crate::strategy::{Game, Strategy};
use posetbench_poset::{Node, Poset, after_positive};
use posetbench_rules::Rules;

/// Restarts `S` for each hidden ideal and answers its queries. Shares no logic with the walk.
/// The toolkit starts anew at each step, so `nearest` may break its ties in another way.
///
/// It asks one node a round. Returns `None` if the strategy declines or breaks a rule.
pub fn replay_each_ideal<S: Strategy>(game: &Game) -> Option<Score> {
    let poset = game.poset;
    let rules = game.rules();
    let mut score = Score::default();
    for hidden in poset.nodes().map(Some).chain([None]) {
        let started = S::start(game).ok()?;
        let (mut strategy, mut state) = (started.strategy, started.state);
        let weights = started.weights.as_deref().or(game.weights);
        let new = |nodes, empty_possible, k, queries| {
            Side::new((poset, &rules), weights, nodes, empty_possible, k, queries)
        };
        let mut side = new(poset.nodes().collect(), true, game.k, 0);
        let mut positives = 0;
        while let Some(query) = side.legal(strategy.choose(poset, &mut state, &side.view()))? {
            let upset = poset.principal_upset(query);
            let (above, rest) = side.nodes.iter().partition(|v| upset.binary_search(v).is_ok());
            let Head { empty_possible, positives_left: k, queries, .. } = side.head;
            let yes = new(above, false, after_positive(k), queries + 1);
            side = new(rest, empty_possible, k, queries + 1);
            let forked = strategy.split(poset, &mut state, query, &yes.view(), &side.view());
            if hidden.is_some_and(|top| upset.contains(&top)) {
                (side, state) = (yes, forked);
                positives += 1;
            }
        }
        score.record(side.head.queries, positives);
    }
    Some(score)
}

struct Side<'a> {
    poset: &'a Poset,
    rules: &'a Rules,
    ledger: Ledger<'a>,
    nodes: Vec<Node>,
    head: Head,
    next: Vec<Node>,
    previous: Vec<Node>,
    owner: Vec<u32>,
}

impl<'a> Side<'a> {
    fn new(
        (poset, rules): (&'a Poset, &'a Rules),
        weights: Option<&'a [u64]>,
        nodes: Vec<Node>,
        empty_possible: bool,
        k: u32,
        queries: u32,
    ) -> Self {
        let size = poset.len();
        let (mut next, mut previous) = (vec![PB_NONE; size], vec![PB_NONE; size]);
        for pair in nodes.windows(2) {
            next[pair[0] as usize] = pair[1];
            previous[pair[1] as usize] = pair[0];
        }
        let mut owner = vec![0; size];
        nodes.iter().for_each(|&v| owner[v as usize] = 1);
        let head = Head {
            id: 1,
            first: nodes.first().copied().unwrap_or(PB_NONE),
            last: nodes.last().copied().unwrap_or(PB_NONE),
            count: nodes.len() as u32,
            empty_possible,
            positives_left: k,
            queries,
        };
        Self {
            poset,
            rules,
            ledger: Ledger::new(poset, weights, u64::MAX),
            nodes,
            head,
            next,
            previous,
            owner,
        }
    }

    fn view(&self) -> Search<'_> {
        let links = Links { next: &self.next, previous: &self.previous, owner: &self.owner };
        Search {
            head: self.head,
            links,
            poset: self.poset,
            rules: self.rules,
            toolkit: &self.ledger,
        }
    }

    /// `None` for a broken rule; otherwise the query, or `Some(None)` for the right answer.
    fn legal(&self, chosen: Move) -> Option<Option<Node>> {
        let size = self.owner.len() as u32;
        match chosen {
            Move::Query(v) => {
                let allowed = self.head.positives_left > 0 && self.head.queries < 4 * size + 1000;
                (allowed && v < size).then_some(Some(v))
            }
            Move::Answer(Some(v)) => {
                (self.nodes == [v] && !self.head.empty_possible).then_some(None)
            }
            Move::Answer(None) => self.nodes.is_empty().then_some(None),
        }
    }
}
