//! Where the answers so far lead. A plan is followed for as long as they keep to it, and then made anew.

use super::outside::Outside;
use super::plan::{Game, Plan};
use super::suspects::Suspects;
use super::{joins, replan};
use anyhow::Result;
use posetbench_plugin::Branch;
use posetbench_poset::{Node, Poset, UNLIMITED};
use posetbench_text::note;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A no that the plan did not ask for is worth a new plan if it rules out one in this many suspects.
const WORTH_A_PLAN: usize = 10;

const TOO_MANY_JOINS: &str = "too many joins cannot be asked to keep positives for each, \
    so the search may end with more suspects than the sites could part";

/// `None` for a skip.
pub type Answer = (Node, Option<bool>);

#[derive(Clone)]
pub struct Position {
    pub game: Arc<Game>,
    pub positives_left: u32,
    pub answers: Vec<Answer>,
    pub suspects: Suspects,
    course: Option<Course>,
}

#[derive(Clone)]
struct Course {
    plan: Arc<Plan>,
    branch: Branch,
    /// Its queries so far that have no answer of their own. It has a positive in hand for each.
    open: Vec<Node>,
    /// What is left of a round that is asked in place of the plan's, to keep positives for a join.
    /// `None` once the joins have been too many to look at.
    detour: Option<Vec<Node>>,
}

impl Position {
    /// With no answer and no plan yet.
    pub fn new(game: Arc<Game>) -> Self {
        Self {
            positives_left: game.rules.k,
            answers: Vec::new(),
            suspects: game.everyone(),
            course: None,
            game,
        }
    }

    /// The plan that is being followed.
    pub fn plan(&self) -> Option<&Arc<Plan>> {
        self.course.as_ref().map(|course| &course.plan)
    }

    fn count(&self, answer: Option<bool>) -> usize {
        self.answers.iter().filter(|entry| entry.1 == answer).count()
    }

    /// For a yes that tells nothing new. The plan has not allowed for it.
    pub fn spend_positive(&mut self) {
        if self.positives_left != UNLIMITED {
            (self.positives_left, self.course) = (self.positives_left.saturating_sub(1), None);
        }
    }

    pub fn take(&mut self, (v, answer): Answer) {
        let before = self.suspects.len();
        self.answers.push((v, answer));
        if answer == Some(true) && self.positives_left != UNLIMITED {
            self.positives_left = self.positives_left.saturating_sub(1);
        }
        answer.inspect(|&is_positive| self.suspects.keep(self.game.poset(), v, is_positive));
        let is_slight =
            answer == Some(false) && WORTH_A_PLAN * (before - self.suspects.len()) < before;
        let keeps_to =
            |course: &Course| answer.is_some() && (is_slight || course.open.contains(&v));
        self.course = self.course.take().filter(keeps_to);
        if let Some(course) = &mut self.course {
            course.advance(&self.game, &self.suspects, self.answers.last());
        }
        self.mind_joins();
    }

    /// Goes on with a detour, or begins one if the next round would spend a positive that a join needs.
    fn mind_joins(&mut self) {
        let Some(mut course) = self.course.take() else { return };
        if let Some(mut detour) = course.detour.take() {
            detour.retain(|&v| self.suspects.implied(self.game.poset(), v).is_none());
            course.detour =
                if detour.is_empty() { self.detour(&course.round()) } else { Some(detour) };
            course.open.extend(course.detour.iter().flatten());
        }
        self.course = Some(course);
    }

    /// What to ask in place of `round`, which is nothing if that spends no positive that a join needs.
    fn detour(&self, round: &[Node]) -> Option<Vec<Node>> {
        let (poset, left) = (self.game.poset(), self.positives_left);
        let can_ask_all = self.game.sites.is_none() && self.count(None) == 0;
        if can_ask_all || !(1..UNLIMITED).contains(&left) || poset.is_forest() {
            return Some(Vec::new());
        }
        let spared = joins::sparing(poset, &self.suspects, self.can_ask(), left as usize, round);
        if spared.is_none() {
            note(TOO_MANY_JOINS);
        }
        spared.map(|own| if own == round { Vec::new() } else { own })
    }

    /// For a query that is in no plan.
    fn alone(&self, v: Node) -> Vec<Node> {
        self.detour(&[v]).filter(|own| !own.is_empty()).unwrap_or(vec![v])
    }

    /// A node with an answer parts no suspects, so only skips need looking up.
    fn can_ask(&self) -> impl Fn(Node) -> bool + use<> {
        let mut skipped = Vec::from_iter(self.skipped());
        skipped.sort_unstable();
        let game = self.game.clone();
        move |v| game.is_site(v) && skipped.binary_search(&v).is_err()
    }

    fn skipped(&self) -> impl Iterator<Item = Node> {
        self.answers.iter().filter(|answer| answer.1.is_none()).map(|answer| answer.0)
    }

    /// The suspects that can be asked, and part the others.
    fn sites(&self) -> Vec<Node> {
        if self.suspects.outside.get().is_some() {
            return Vec::new();
        }
        let (least, can_ask) = (self.suspects.least(self.game.poset()), self.can_ask());
        self.suspects.nodes.iter().copied().filter(|&v| Some(v) != least && can_ask(v)).collect()
    }

    /// What to ask where no suspect that can be asked parts the others.
    fn last_resort(&self) -> Option<Node> {
        let (game, can_ask) = (&self.game, self.can_ask());
        match (&self.suspects.nodes[..], self.suspects.len()) {
            // Queries about other commits can leave one that was never built, and none is blamed unseen.
            (&[found], 1) => Some(found).filter(|&v| {
                game.is_history
                    && Some(v) != game.labelled.added_root
                    && can_ask(v)
                    && !self.answers.contains(&(v, Some(true)))
            }),
            (_, ..=1) => None,
            (nodes, all) => {
                let yeses = self
                    .answers
                    .iter()
                    .filter(|answer| answer.1 == Some(true))
                    .map(|answer| answer.0);
                let new = || Outside::new(game.poset(), nodes, yeses, &can_ask).into();
                self.suspects.outside.get_or_init(new).best(
                    all as u64,
                    self.positives_left,
                    &can_ask,
                )
            }
        }
    }

    /// Whether there is something to ask. It makes no plan.
    pub fn is_open(&self) -> bool {
        self.positives_left > 0 && self.could_be_parted()
    }

    /// The same if there were another positive.
    pub fn could_be_parted(&self) -> bool {
        let can_ask_any =
            self.game.sites.is_none() && self.count(None) == 0 && self.suspects.len() > 1;
        can_ask_any || !self.sites().is_empty() || self.last_resort().is_some()
    }

    /// The queries of this round that are still of use. There are none once the search is over.
    pub fn next(&mut self) -> Result<Vec<Node>> {
        let round = self.round();
        if !round.is_empty() || self.positives_left == 0 {
            return Ok(round);
        }
        let sites = self.sites();
        self.course = None;
        if sites.is_empty() {
            return Ok(self.last_resort().map_or(Vec::new(), |v| self.alone(v)));
        }
        let (plan, site_order) = self.plan_for(&sites)?;
        let mut course =
            Course { branch: plan.tree.root, plan, open: Vec::new(), detour: Some(Vec::new()) };
        course.advance(&self.game, &self.suspects, None);
        if let Some(other) = site_order.and_then(|order| self.stand_in_for_a_skip(&course, &order))
        {
            return Ok(self.alone(other));
        }
        self.course = Some(course);
        self.mind_joins();
        Ok(self.round())
    }

    /// The game's first plan if nothing has happened, and else a new one. A new one for some of the nodes comes with their order.
    fn plan_for(&self, sites: &[Node]) -> Result<(Arc<Plan>, Option<Poset>)> {
        let (game, k) = (&self.game, self.positives_left);
        let is_first = self.answers.is_empty() && k == game.rules.k;
        let (plan, order) = match game.first_plan.get().filter(|_| is_first) {
            Some(first) => return Ok((first.clone(), None)),
            None if is_first && game.sites.is_none() => {
                (game.plan(game.poset(), game.poset().nodes().collect(), game.rules.clone())?, None)
            }
            None => replan::plan(game, &self.suspects, sites, k)
                .map(|(plan, order)| (plan, Some(order)))?,
        };
        let plan = Arc::new(plan);
        if is_first {
            game.first_plan.get_or_init(|| plan.clone());
        }
        Ok((plan, order))
    }

    /// A node to ask in place of the plan's first, which may fail as the skipped ones near it did. That takes a positive to spare.
    fn stand_in_for_a_skip(&self, course: &Course, order: &Poset) -> Option<Node> {
        let Branch::Query(index) = course.branch else { return None };
        let (first, may_stray) = (
            course.plan.tree.queries[index as usize].node,
            self.positives_left > 1 && self.game.rules.batch == 1,
        );
        may_stray.then(|| {
            replan::stand_in(
                self.game.poset(),
                &self.suspects,
                self.skipped(),
                (&course.plan, order),
                first,
            )
        })?
    }

    /// A plan for sites does not know of each join, so its round is held against the suspects themselves.
    fn round(&self) -> Vec<Node> {
        let Some(course) = &self.course else { return Vec::new() };
        let detour = course.detour.clone().filter(|detour| !detour.is_empty());
        let (mut round, left) = (detour.unwrap_or_else(|| course.round()), self.positives_left);
        if round.len() == 1 && left > 0 {
            return round;
        }
        let mut yeses = FxHashMap::<Node, u32>::default();
        round.retain(|&v| {
            let side = self.suspects.side(self.game.poset(), v);
            let parts_suspects = !side.is_empty() && side.len() < self.suspects.len();
            let is_kept = parts_suspects && side.iter().all(|w| yeses.get(w).unwrap_or(&0) < &left);
            side.into_iter().filter(|_| is_kept).for_each(|w| *yeses.entry(w).or_default() += 1);
            is_kept
        });
        round
    }
}

impl Course {
    fn round(&self) -> Vec<Node> {
        let Branch::Query(index) = self.branch else { return Vec::new() };
        let mut round = Vec::new();
        for v in self.plan.tree.round(index).into_iter().map(|v| self.plan.nodes[v as usize]) {
            round.extend((!round.contains(&v)).then_some(v));
        }
        round
    }

    /// Real queries are costly, so none is spent on an answer that is known.
    fn advance(&mut self, game: &Game, suspects: &Suspects, latest: Option<&Answer>) {
        self.open.retain(|&v| latest.is_none_or(|answer| answer.0 != v));
        while let Branch::Query(index) = self.branch {
            let query = self.plan.tree.queries[index as usize];
            let v = self.plan.nodes[query.node as usize];
            let given = latest.filter(|answer| answer.0 == v).and_then(|answer| answer.1);
            let Some(answer) = given.or_else(|| suspects.implied(game.poset(), v)) else { break };
            self.branch = query.branch(answer);
        }
        let round = self.round();
        self.open.retain(|v| !round.contains(v));
        self.open.extend(round);
    }
}
