//! The table of methods. Each has a file, whose head gives its name in the literature and the idea.

mod annealing;
mod beam;
mod branch_and_price;
mod cost_rivals;
mod cost_splitting;
mod discrepancy;
mod exhaustion;
mod fans;
mod fewer_positives;
mod greedy;
mod intervals;
mod lagrangian;
mod mean_annealing;
mod mean_search;
mod plain_plan;
mod polish;
mod probing;
mod ranking;
mod rivals;
mod spanning;
mod splitting;
mod waste;

pub(crate) use discrepancy::is_searched;
pub(crate) use fans::FANS;

use crate::board::Objective::{Cost, Mean, Worst};
use crate::method::Entry;
use crate::method::Turn::{Closing, Opening, Share};

macro_rules! if_quick {
    (quick $name:literal) => {
        concat!(",", $name)
    };
    (slow $name:literal) => {
        ""
    };
}

/// A line has a name, whether `budgeted` runs it, and the first fields of an [`Entry`].
macro_rules! methods {
    ($($name:literal $speed:ident $objective:expr, $turn:expr, $is_repeated:literal, $method:expr;)*) => {
        pub(crate) fn table<'a>() -> Vec<Entry<'a>> {
            vec![$(Entry {
                name: $name, objective: $objective, turn: $turn, is_repeated: $is_repeated,
                method: Box::new($method), steps: 0, owed: 0, gains: (0, 0),
            }),*]
        }

        /// The values of the option `methods`, and its two defaults.
        pub(crate) const CHOICES: &str = without_last(concat!("<list>", $($name, "|"),*));
        pub(crate) const ALL: &str = without_last(concat!($($name, ","),*));
        pub(crate) const QUICK: &str = concat!($(if_quick!($speed $name)),*).split_at(1).1;
    };
}

const fn without_last(text: &str) -> &str {
    text.split_at(text.len() - 1).0
}

methods! {
    "splitting"        quick None,        Opening,   true,  splitting::Splitting;
    "probing"          quick None,        Opening,   true,  probing::Probing;
    "edge-ranking"     quick None,        Opening,   false, ranking::Ranking;
    "fans"             quick Some(Mean),  Opening,   false, fans::Fans;
    "rivals"           quick None,        Opening,   true,  rivals::Rivals;
    "waste"            quick Some(Worst), Opening,   false, waste::Waste;
    "greedy"           quick Some(Worst), Share(12), true,  greedy::Greedy::default();
    "lagrangian"       slow  Some(Worst), Share(4),  false, lagrangian::LagrangianBound::default();
    "branch-and-price" slow  Some(Worst), Share(4),  false, branch_and_price::BranchAndPrice::default();
    "beam"             slow  Some(Worst), Share(8),  false, beam::Beam::default();
    "spanning"         slow  Some(Worst), Share(4),  false, spanning::Spanning::default();
    "annealing"        slow  Some(Worst), Share(8),  false, annealing::Annealing::default();
    "search"           slow  Some(Worst), Share(6),  false, discrepancy::Discrepancy::default();
    "fewer-positives"  quick Some(Worst), Share(6),  true,  fewer_positives::FewerPositives::of(table);
    "mean-annealing"   quick Some(Mean),  Share(1),  false, mean_annealing::MeanAnnealing::default();
    "mean-search"      quick Some(Mean),  Share(3),  false, mean_search::MeanSearch::default();
    "polish"           quick Some(Worst), Closing,   true,  polish::Polish::default();
    "intervals"        quick Some(Cost),  Opening,   false, intervals::Intervals;
    "exhaustion"       quick Some(Cost),  Share(1),  false, exhaustion::Exhaustion::default();
    "plain-plan"       quick Some(Cost),  Opening,   false, plain_plan::PlainPlan;
    "cost-rivals"      quick Some(Cost),  Opening,   false, cost_rivals::CostRivals;
    "cost-splitting"   quick Some(Cost),  Share(3),  false, cost_splitting::CostSplitting::default();
}
