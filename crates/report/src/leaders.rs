//! Who is best on a family. Two strategies are compared on the games that both finished.

use posetbench_results::Row;
use posetbench_results::text::are_equal;
use posetbench_views::{Measure, Rows, Versus, row_of};

/// Stands for a bound of 0, which free nodes can give.
pub const LEAST_COST: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub enum Objective {
    Worst,
    Average,
}

pub fn ratio(value: f64, base: f64) -> f64 {
    if value == base { 1.0 } else { value / base.max(LEAST_COST) }
}

impl Objective {
    /// A row's figure over its proven bound.
    pub fn over_bound(self, row: &Row) -> Option<f64> {
        Some(match self {
            Self::Worst => ratio(row.worst_cost?, row.cost_bound),
            Self::Average => ratio(row.expected_cost?, row.expected_cost_bound),
        })
    }

    /// What `other` asks or pays over what `one` does. `None` if they finished no game together.
    pub fn lead(self, games: &[&[Row]], one: &str, other: &str) -> Option<f64> {
        let figure = |game, label| self.over_bound(row_of(game, label)?);
        let pairs = games.iter().filter_map(|game| figure(game, one).zip(figure(game, other)));
        let (one, other) = pairs.reduce(|sums, pair| (sums.0 + pair.0, sums.1 + pair.1))?;
        Some(if are_equal(one, other) { 1.0 } else { other / one })
    }
}

#[derive(Default)]
pub struct Leaders<'a> {
    /// Those that no other is ahead of, and that tie with each other.
    pub best: Vec<&'a str>,
    /// Those that the best are not shown to beat. If there are any, there is no clear winner.
    pub close: Vec<&'a str>,
    /// The nearest of the others, and how far ahead of it the best is.
    pub next: Option<(&'a str, f64)>,
}

impl<'a> Leaders<'a> {
    /// `labels` have each finished a game. Those that finished more come first.
    pub fn new(labels: &[&'a str], objective: Objective, rows: &Rows, seed: u64) -> Self {
        let lead = |one: &str, other: &str| objective.lead(&rows.games, one, other);
        let is_unbeaten =
            |one: &&str| labels.iter().all(|other| lead(one, other).is_none_or(|lead| lead >= 1.0));
        let Some(first) = labels.iter().copied().find(|one| is_unbeaten(one)) else {
            // Each is behind another, on the games that those two share.
            return Self { close: labels.into(), ..Self::default() };
        };
        let measure = if objective == Objective::Worst { "worst_cost" } else { "expected_cost" };
        let (measure, mut leaders) =
            (Measure::parse(measure).expect("it is a field"), Self::default());
        let is_random = rows.games.iter().any(|game| game[0].is_drawn());
        for &other in labels {
            match lead(first, other) {
                Some(1.0) if is_unbeaten(&other) => leaders.best.push(other),
                Some(1.0) => {}
                None => leaders.close.push(other),
                Some(_)
                    if is_random
                        && Versus::new(rows, [first, other], &measure, None, seed)
                            .may_be_chance() =>
                {
                    leaders.close.push(other)
                }
                Some(lead) if leaders.next.is_none_or(|next| lead < next.1) => {
                    leaders.next = Some((other, lead))
                }
                Some(_) => {}
            }
        }
        leaders
    }

    pub fn is_clear(&self) -> bool {
        self.close.is_empty() && !self.best.is_empty()
    }
}
