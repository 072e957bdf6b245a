//! A line for each poset and k, with the samples of a random poset taken together.

use crate::varied::Varied;
use posetbench_results::text::listed;
use posetbench_results::view::Summary;
use posetbench_results::{Results, Row, Status, claimant, published};
use posetbench_views::{best_cost, best_expected_cost, grouped, row_of, summary_of};

#[derive(Clone, Copy)]
pub struct Spread {
    pub low: f64,
    pub mean: f64,
    pub high: f64,
}

impl Spread {
    pub fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let values = Vec::from_iter(values);
        let [low, mean, high] = [Summary::Min, Summary::Mean, Summary::Max]
            .map(|summary| summary_of(summary, values.iter().copied()));
        Some(Self { low: low?, mean: mean?, high: high? })
    }
}

/// One strategy on one line.
pub enum Score {
    /// Some posets have no row, as in a shard.
    Absent,
    /// The gravest status, and how many rows have it. Means over the rest would not be comparable.
    Lacking(Status, usize),
    Figures {
        /// Of the worst case, and of the average.
        means: [f64; 2],
        caveat: bool,
    },
}

pub struct Line<'a> {
    /// The rows of each poset.
    pub games: Vec<&'a [Row]>,
    /// In the order of the results' strategies.
    pub scores: Vec<Score>,
}

impl<'a> Line<'a> {
    pub fn first(&self) -> &'a Row {
        &self.games[0][0]
    }

    /// Its poset, and its value for each of these rules.
    pub fn keys(&self, varied: &Varied) -> Vec<String> {
        let (row, posets) = (self.first(), self.games.len());
        let name = match posets {
            1 => varied.shortened(&row.poset, row),
            _ => format!("{} ×{posets}", varied.shortened(&row.group, row)),
        };
        [name].into_iter().chain(varied.values(row)).collect()
    }

    /// `None` unless every poset has a value.
    pub fn spread(&self, value: impl Fn(&[Row]) -> Option<f64>) -> Option<Spread> {
        Spread::of(
            self.games.iter().map(|game| value(game)).collect::<Option<Vec<_>>>()?.into_iter(),
        )
    }

    pub fn measure(&self, value: fn(&Row) -> u32) -> Option<Spread> {
        self.spread(|game| Some(value(&game[0]).into()))
    }

    /// The mean of the bounds, and of the best plans if each poset has one.
    fn interval(
        &self,
        bound: fn(&Row) -> f64,
        best: fn(&[Row]) -> Option<f64>,
        is_met: fn(&Row) -> bool,
    ) -> Interval {
        let low = self.spread(|game| Some(bound(&game[0]))).map_or(0.0, |spread| spread.mean);
        let is_proven = self.games.iter().all(|game| game.iter().any(is_met));
        Interval {
            low,
            high: if is_proven { Some(low) } else { self.spread(best).map(|spread| spread.mean) },
        }
    }

    /// For the optimum, and for the least average.
    pub fn optima(&self) -> [Interval; 2] {
        [
            self.interval(|row| row.cost_bound, best_cost, Row::has_least_cost),
            self.interval(
                |row| row.expected_cost_bound,
                best_expected_cost,
                Row::has_least_expected_cost,
            ),
        ]
    }

    /// Its figures for the worst case or, at 1, for the average.
    pub fn figures(&self, measure: usize) -> impl Iterator<Item = f64> {
        self.scores.iter().filter_map(move |score| match score {
            Score::Figures { means, .. } => Some(means[measure]),
            _ => None,
        })
    }

    pub fn range(&self, value: fn(&Row) -> u32) -> String {
        let text = |spread: Spread| {
            if spread.low == spread.high {
                spread.low.to_string()
            } else {
                format!("{} to {}", spread.low, spread.high)
            }
        };
        self.measure(value).map(text).unwrap_or_default()
    }

    /// The strategies whose unchecked claims go beyond what is proven.
    pub fn claimants(&self) -> impl Iterator<Item = &'a str> {
        grouped(
            self.games.iter().filter_map(|game| claimant(game).filter(|_| !game[0].is_priced())),
            |label| *label,
        )
        .into_iter()
        .map(|same| same[0])
    }

    pub fn claim(&self, decimals: usize) -> String {
        let names = listed(self.claimants(), 3);
        let bound = self.measure(|row| row.lower_bound).filter(|_| !names.is_empty());
        bound.map_or(String::new(), |bound| format!("≥{:.decimals$} by {names}", bound.mean))
    }

    fn spread_of_f(&self) -> Option<Spread> {
        self.spread(|game| game[0].plain_f()?.parse().ok())
    }

    pub fn mean_f(&self) -> Option<f64> {
        self.spread_of_f().map(|spread| spread.mean)
    }

    /// For several posets it is their mean, as in the plots.
    pub fn f(&self, decimals: usize) -> String {
        match self.spread_of_f() {
            Some(spread) if spread.mean < 1e7 => format!("{:.decimals$}", spread.mean),
            Some(spread) if spread.low == spread.high => {
                published::brief(self.first().f.as_deref().unwrap_or_default(), 7)
            }
            Some(Spread { mean: f64::INFINITY, .. }) => ">1e308".into(),
            Some(spread) => format!("{:.1e}", spread.mean),
            None => "-".into(),
        }
    }
}

/// A proven bound, and the figure of the best plan.
#[derive(Clone, Copy)]
pub struct Interval {
    pub low: f64,
    pub high: Option<f64>,
}

impl Interval {
    /// One number if the ends meet. Otherwise the bound is rounded down, and the plan as its own figure is.
    pub fn text(self, decimals: usize) -> String {
        let scale = 10f64.powi(decimals as i32);
        let floor = (scale * self.low * (1.0 + 1e-14)).floor() / scale;
        match self.high {
            Some(high) if high == self.low => format!("{high:.decimals$}"),
            Some(high) => format!("{floor:.decimals$}–{high:.decimals$}"),
            None => format!("≥{floor:.decimals$}"),
        }
    }
}

/// The name of the file or the range that a poset is from, or else its family.
pub fn source(row: &Row) -> &str {
    let given =
        |key| row.params.get(key).filter(|_| ["file", "git"].contains(&&*row.family))?.as_str();
    let file = given("path").and_then(|path| path.rsplit(['/', '\\']).next());
    file.or(given("range")).unwrap_or(&row.family)
}

/// The intervals that a suite's records give for the optimum and the least average.
pub fn on_record(row: &Row) -> Option<[String; 2]> {
    let worst = Interval { low: row.record_bound?.into(), high: row.record_worst.map(f64::from) };
    Some([
        worst.text(0),
        Interval { low: row.record_expected_bound?, high: row.record_expected }.text(2),
    ])
}

/// k where space is short.
pub fn k_symbol(k: Option<u32>) -> String {
    k.map_or("∞".into(), |k| k.to_string())
}

pub fn summarise(results: &Results) -> Vec<Line<'_>> {
    let groups = grouped(results.rows.chunk_by(Row::same_game), |game| (&game[0].group, game[0].k));
    let line = |games: Vec<_>| Line {
        scores: results.strategies.iter().map(|strategy| score(&games, &strategy.label)).collect(),
        games,
    };
    groups.into_iter().map(line).collect()
}

fn score(games: &[&[Row]], label: &str) -> Score {
    let rows: Vec<&Row> = games.iter().filter_map(|game| row_of(game, label)).collect();
    let worst = Spread::of(rows.iter().filter_map(|row| row.worst_cost));
    let average = Spread::of(rows.iter().filter_map(|row| row.expected_cost));
    match (rows.iter().map(|row| row.status).max(), worst, average) {
        (Some(Status::Ok), Some(worst), Some(average)) if rows.len() == games.len() => {
            Score::Figures {
                means: [worst.mean, average.mean],
                caveat: rows.iter().any(|row| row.message.is_some()),
            }
        }
        (Some(Status::Ok) | None, ..) => Score::Absent,
        (Some(status), ..) => {
            Score::Lacking(status, rows.iter().filter(|row| row.status == status).count())
        }
    }
}
