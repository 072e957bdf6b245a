//! The table of methods. Each has a file, whose head gives its name in the literature and the idea.
//!
//! Each head also says what is lost without the method. `just ablation` measures that, by taking one method
//! of `exact` away at a time. It solves cells that are in no suite: the 113 of `configs/suites/unscored.toml`, and
//! the 30 of `unscored-priced.toml`. The effort is 4000, or 1000 for the average, and percentages are mean changes.
//! With all methods, 85 cells are proven for the worst case, 26 for the average, and 11 with costs. A method
//! that changes plans and bounds there by 0.04% at most earns its place elsewhere, as its head says.

mod annealing;
mod beam;
mod branch_and_price;
mod chain_rounds;
mod cost_annealing;
mod cost_splitting;
mod discrepancy;
mod exhaustion;
mod fans;
mod fewer_positives;
mod greedy;
mod heads;
mod intervals;
mod lagrangian;
mod layers;
mod leaves;
mod mean_annealing;
mod mean_search;
mod plain_plan;
mod polish;
mod probing;
mod ranking;
mod rivals;
mod rollout;
mod spanning;
mod splitting;
mod waste;

pub(crate) use exhaustion::Exhaustion;
pub(crate) use fans::FANS;

use crate::method::Games::{All, Asked, Raced};
use crate::method::Plays::{Plain, Priced};
use crate::method::Turn::{Closing, Opening, Share, Throughout};
use crate::method::{Entry, RACE};
use crate::problem::Objective::{Mean, Worst};
use crate::race::Race;
use crate::tuning::RACE_SHARE;

/// A name with a mark after it, if the list has names of that speed.
macro_rules! listed {
    ($list:ident again $($rest:tt)*) => {
        ""
    };
    (QUICK slow $($rest:tt)*) => {
        ""
    };
    ($list:ident $speed:ident $mark:literal $name:literal) => {
        concat!($name, $mark)
    };
}

/// A line has a name, and the first fields of an [`Entry`]. Between them it says whether `budgeted`
/// runs it, or that it is a second turn of an earlier line.
macro_rules! methods {
    ($($name:literal $speed:ident $plays:ident $objective:expr, $turn:expr, $games:expr, $method:expr;)*) => {
        pub(crate) fn table<'a>() -> Vec<Entry<'a>> {
            let race = Entry::new(RACE, Priced, None, Share(RACE_SHARE), Asked, Race::of(table));
            vec![$(Entry::new($name, $plays, $objective, $turn, $games, $method),)* race]
        }

        /// The values of the option `methods`, and its two defaults.
        pub(crate) const CHOICES: &str = without_last(concat!("<list>", $(listed!(ALL $speed "|" $name)),*));
        pub(crate) const ALL: &str = without_last(concat!($(listed!(ALL $speed "," $name)),*));
        pub(crate) const QUICK: &str = without_last(concat!($(listed!(QUICK $speed "," $name)),*));
    };
}

const fn without_last(text: &str) -> &str {
    text.split_at(text.len() - 1).0
}

methods! {
    "splitting"        quick Plain  None,        Opening,       All,   splitting::Splitting { is_hasty: true };
    "probing"          quick Plain  None,        Opening,       All,   probing::Probing;
    "splitting"        again Plain  None,        Opening,       All,   splitting::Splitting { is_hasty: false };
    "edge-ranking"     quick Plain  None,        Opening,       Asked, ranking::Ranking;
    "fans"             quick Plain  Some(Mean),  Opening,       Asked, fans::Fans;
    "rivals"           quick Plain  None,        Opening,       All,   rivals::Rivals;
    "waste"            quick Plain  Some(Worst), Opening,       Asked, waste::Waste;
    "greedy"           quick Plain  Some(Worst), Share(12),     All,   greedy::Greedy::default();
    "lagrangian"       slow  Plain  Some(Worst), Share(4),      Asked, lagrangian::LagrangianBound::default();
    "branch-and-price" slow  Plain  Some(Worst), Share(4),      Asked, branch_and_price::BranchAndPrice::default();
    "beam"             slow  Plain  Some(Worst), Share(8),      Asked, beam::Beam::default();
    "spanning"         slow  Plain  Some(Worst), Share(3),      Asked, spanning::Spanning::default();
    "annealing"        slow  Plain  Some(Worst), Share(8),      Asked, annealing::Annealing::default();
    "search"           slow  Plain  Some(Worst), Share(6),      Asked, discrepancy::Discrepancy::default();
    "fewer-positives"  quick Plain  Some(Worst), Share(6),      All,   fewer_positives::FewerPositives::of(table);
    "leaves"           quick Plain  Some(Mean),  Share(1),      Asked, leaves::Leaves::default();
    "mean-annealing"   quick Plain  Some(Mean),  Share(3),      Asked, mean_annealing::MeanAnnealing::default();
    "mean-search"      quick Plain  Some(Mean),  Share(9),      Asked, mean_search::MeanSearch::default();
    "polish"           quick Plain  Some(Worst), Closing(12),   All,   polish::Polish::default();
    "polish"           again Plain  Some(Worst), Closing(0),    All,   polish::Polish::steering();
    "fewer-positives"  again Plain  Some(Worst), Closing(0),    All,   fewer_positives::AsLong(table);
    "mean-annealing"   again Plain  Some(Worst), Closing(0),    All,   mean_annealing::MeanAnnealing::default();
    "intervals"        quick Priced None,        Opening,       Asked, intervals::Intervals;
    "chain-rounds"     quick Priced None,        Opening,       Asked, chain_rounds::ChainRounds;
    "cost-splitting"   quick Priced None,        Opening,       All,   cost_splitting::CostSplitting::hasty();
    "plain-plan"       quick Priced None,        Throughout(4), Asked, plain_plan::PlainPlan::of(table);
    "rivals"           again Priced None,        Opening,       All,   rivals::Rivals;
    "layers"           quick Priced None,        Opening,       Asked, layers::Layers;
    "edge-ranking"     again Priced Some(Worst), Opening,       Asked, ranking::PricedRanking;

    "heads"            slow  Priced Some(Worst), Share(4),      Asked, heads::Heads::default();
    "exhaustion"       quick Priced None,        Share(3),      Asked, exhaustion::Exhaustion::default();
    "cost-splitting"   again Priced None,        Share(2),      Raced, cost_splitting::CostSplitting::default();
    "annealing"        again Priced None,        Share(12),     Raced, cost_annealing::CostAnnealing::default();
    "rollout"          quick Priced None,        Share(6),      Raced, rollout::Rollout::default();
    "rollout"          again Priced Some(Worst), Closing(0),    Asked, rollout::Rollout::default();
}
