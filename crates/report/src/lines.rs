//! A line for each poset and k, with the samples of a random poset taken together.

use posetbench_results::text::listed;
use posetbench_results::{Results, Row, Status, claimant, published};
use posetbench_views::{best_cost, best_expected_cost, grouped, row_of};

#[derive(Clone, Copy)]
pub struct Spread {
    pub low: f64,
    pub mean: f64,
    pub high: f64,
}

impl Spread {
    pub fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let (low, high, sum, count) =
            values.fold((f64::INFINITY, 0f64, 0.0, 0.0), |(low, high, sum, count), value| {
                (low.min(value), high.max(value), sum + value, count + 1.0)
            });
        (count > 0.0).then(|| Self { low, mean: sum / count, high })
    }
}

/// One strategy on one line.
pub enum Score {
    /// Some posets have no row, as in a shard.
    Absent,
    /// The gravest status, and how many rows have it. Means over the rest would not be comparable.
    Lacking(Status, usize),
    Figures {
        worst: Spread,
        average: Spread,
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

    /// `None` unless every poset has a value.
    pub fn spread(&self, value: impl Fn(&[Row]) -> Option<f64>) -> Option<Spread> {
        Spread::of(
            self.games.iter().map(|game| value(game)).collect::<Option<Vec<_>>>()?.into_iter(),
        )
    }

    pub fn measure(&self, value: fn(&Row) -> u32) -> Option<Spread> {
        self.spread(|game| Some(value(&game[0]).into()))
    }

    /// A whole number for one poset, and a mean for several.
    pub fn figure(&self, spread: Spread) -> String {
        format!(
            "{:.*}",
            if self.games.len() > 1 || spread.mean.fract() != 0.0 { 2 } else { 0 },
            spread.mean
        )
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

    pub fn optimum(&self) -> String {
        let is_proven = self.games.iter().all(|game| game.iter().any(Row::has_least_cost));
        let lower = self
            .spread(|game| Some(game[0].cost_bound))
            .map(|spread| {
                self.figure(Spread {
                    mean: if self.first().is_priced() && !is_proven {
                        (100.0 * spread.mean).floor() / 100.0
                    } else {
                        spread.mean
                    },
                    ..spread
                })
            })
            .unwrap_or_default();
        match self.spread(best_cost).map(|spread| self.figure(spread)) {
            _ if is_proven => lower,
            Some(upper) => format!("{lower}–{upper}"),
            None => format!("≥{lower}"),
        }
    }

    pub fn least_average(&self) -> String {
        let bound =
            self.spread(|game| Some(game[0].expected_cost_bound)).map_or(0.0, |spread| spread.mean);
        match self.spread(best_expected_cost) {
            _ if self.games.iter().all(|game| game.iter().any(Row::has_least_expected_cost)) => {
                interval(bound, bound, 2)
            }
            Some(upper) => interval(bound, upper.mean, 2),
            None => format!("≥{:.2}", (100.0 * bound).floor() / 100.0),
        }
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

    pub fn claim(&self) -> String {
        let names = listed(self.claimants(), 3);
        let bound = self.measure(|row| row.lower_bound).filter(|_| !names.is_empty());
        bound.map_or(String::new(), |bound| format!("≥{} by {names}", self.figure(bound)))
    }

    /// For several posets it is their mean, as in the plots.
    pub fn f(&self) -> String {
        match self.spread(|game| game[0].plain_f()?.parse().ok()) {
            Some(spread) if spread.low == spread.high => {
                published::brief(self.first().f.as_deref().unwrap_or_default(), 7)
            }
            Some(Spread { mean: f64::INFINITY, .. }) => ">1e308".into(),
            Some(spread) if spread.mean >= 1e7 => format!("{:.1e}", spread.mean),
            Some(spread) => format!("{:.*}", if spread.mean < 1e3 { 1 } else { 0 }, spread.mean),
            None => "-".into(),
        }
    }
}

/// One number if the ends meet, and otherwise both. The upper end is a plan's figure, and is rounded as that is.
fn interval(low: f64, high: f64, digits: usize) -> String {
    let scale = f64::from(10u32.pow(digits as u32));
    match low == high {
        true => format!("{low:.digits$}"),
        false => format!("{:.digits$}–{high:.digits$}", (scale * low).floor() / scale),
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
    let worst = interval(row.record_bound?.into(), row.record_worst?.into(), 0);
    Some([worst, interval(row.record_expected_bound?, row.record_expected?, 2)])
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
            Score::Figures { worst, average, caveat: rows.iter().any(|row| row.message.is_some()) }
        }
        (Some(Status::Ok) | None, ..) => Score::Absent,
        (Some(status), ..) => {
            Score::Lacking(status, rows.iter().filter(|row| row.status == status).count())
        }
    }
}
