//! The strategies of each family, best first.

use crate::group::grouped;
use crate::lines::{best_expected, best_worst, row_of};
use crate::table::Table;
use posetbench_results::{Results, Row};

pub const LEGEND: &str = "Each ratio is a mean over the cells that a strategy finished. Strategies rank by cells finished, \
    then by worst case over the proven bound, then by average over the best average. optimal and least count the proven optima of each.";

pub struct Standing<'a> {
    pub label: &'a str,
    /// From 1; equal strategies share one.
    pub rank: usize,
    pub finished: usize,
    pub cells: usize,
    pub best: usize,
    pub optimal: usize,
    pub worst_ratio: f64,
    average_ratio: f64,
    least: usize,
    average_over_bound: f64,
}

pub type Standings<'a> = Vec<(&'a str, Vec<Standing<'a>>)>;

pub fn standings(results: &Results) -> Standings<'_> {
    let families = grouped(results.rows.chunk_by(Row::same_game), |game| &game[0].family);
    let mut all = Vec::new();
    for games in families {
        let mut standings: Vec<_> =
            results.strategies.iter().map(|strategy| standing(&strategy.label, &games)).collect();
        let order = |s: &Standing| {
            (std::cmp::Reverse(s.finished), s.worst_ratio.to_bits(), s.average_ratio.to_bits())
        };
        standings.sort_by_key(order);
        for index in 0..standings.len() {
            standings[index].rank =
                1 + standings.partition_point(|other| order(other) < order(&standings[index]));
        }
        all.push((&*games[0][0].family, standings));
    }
    all
}

fn standing<'a>(label: &'a str, games: &[&[Row]]) -> Standing<'a> {
    let mut sum = Standing {
        label,
        rank: 0,
        finished: 0,
        cells: 0,
        best: 0,
        optimal: 0,
        worst_ratio: 0.0,
        average_ratio: 0.0,
        least: 0,
        average_over_bound: 0.0,
    };
    let ratio = |value: f64, base: f64| value.max(1.0) / base.max(1.0);
    for game in games {
        let Some(row) = row_of(game, label) else { continue };
        sum.cells += 1;
        let (Some(worst), Some(expected)) = (row.worst, row.expected) else { continue };
        sum.finished += 1;
        sum.best += usize::from(row.worst == best_worst(game));
        sum.optimal += usize::from(row.is_proven_optimal());
        sum.worst_ratio += ratio(worst.into(), row.proven_bound.into());
        sum.average_ratio += ratio(expected, best_expected(game).unwrap_or(expected));
        sum.least += usize::from(row.is_proven_least());
        sum.average_over_bound += ratio(expected, row.expected_bound);
    }
    sum.average_over_bound /= sum.finished.max(1) as f64;
    sum.worst_ratio /= sum.finished.max(1) as f64;
    sum.average_ratio /= sum.finished.max(1) as f64;
    sum
}

pub fn table(standings: &Standings) -> Table {
    let names = [
        "family",
        ">rank",
        "strategy",
        ">finished",
        ">best",
        ">optimal",
        ">worst/bound",
        ">least",
        ">avg/best",
        ">avg/bound",
    ];
    let mut table = Table::new("Ranking", 3, &names);
    for (family, standings) in standings {
        for (position, s) in standings.iter().enumerate() {
            let ratio =
                |value: f64| if s.finished > 0 { format!("{value:.3}") } else { "-".into() };
            table.push([
                if position == 0 { family.to_string() } else { String::new() },
                s.rank.to_string(),
                s.label.into(),
                format!("{}/{}", s.finished, s.cells),
                s.best.to_string(),
                s.optimal.to_string(),
                ratio(s.worst_ratio),
                s.least.to_string(),
                ratio(s.average_ratio),
                ratio(s.average_over_bound),
            ]);
        }
    }
    table
}
