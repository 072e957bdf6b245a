//! A line for each poset and k, with the samples of a random poset taken together.

use crate::group::grouped;
use crate::table::{Cell, Column, Table};
use posetbench_results::text::listed;
use posetbench_results::{Results, Row, Status, claimant, published};

pub const LEGEND: &str = "ℓ is the degree and n the height. optimum is proven where it is one number, and otherwise runs \
    from the proven bound to the best worst case found. f is the bound of Theorem A. A line marked ×m shows means over m \
    posets, and their largest f. † marks a figure with a caveat.";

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
    fn figure(&self, spread: Spread) -> String {
        format!("{:.*}", if self.games.len() > 1 { 2 } else { 0 }, spread.mean)
    }

    fn range(&self, value: fn(&Row) -> u32) -> String {
        let text = |spread: Spread| {
            if spread.low == spread.high {
                spread.low.to_string()
            } else {
                format!("{}–{}", spread.low, spread.high)
            }
        };
        self.measure(value).map(text).unwrap_or_default()
    }

    fn optimum(&self) -> String {
        let lower = self
            .measure(|row| row.proven_bound)
            .map(|spread| self.figure(spread))
            .unwrap_or_default();
        match self.spread(|game| best_worst(game).map(f64::from)).map(|spread| self.figure(spread))
        {
            _ if self.games.iter().all(|game| game.iter().any(Row::is_proven_optimal)) => lower,
            Some(upper) => format!("{lower}–{upper}"),
            None => format!("≥{lower}"),
        }
    }

    /// The strategies whose unchecked claims go beyond what is proven.
    pub fn claimants(&self) -> impl Iterator<Item = &'a str> {
        grouped(self.games.iter().filter_map(|game| claimant(game)), |label| *label)
            .into_iter()
            .map(|same| same[0])
    }

    fn claim(&self) -> String {
        let names = listed(self.claimants(), 3);
        let bound = self.measure(|row| row.lower_bound).filter(|_| !names.is_empty());
        bound.map_or(String::new(), |bound| format!("≥{} by {names}", self.figure(bound)))
    }

    fn largest_f(&self) -> String {
        let size = |f: &&str| match f.split_once('e') {
            Some((digits, exponent)) => {
                (exponent.parse().unwrap_or(0usize).saturating_add(1), digits.replace('.', ""))
            }
            None => (f.len(), f.to_string()),
        };
        let all: Option<Vec<&str>> = self.games.iter().map(|game| game[0].f.as_deref()).collect();
        all.and_then(|all| all.into_iter().max_by_key(size))
            .map_or("-".into(), |f| published::brief(f, 7))
    }
}

/// k where space is short.
pub fn k_symbol(k: Option<u32>) -> String {
    k.map_or("∞".into(), |k| k.to_string())
}

pub fn row_of<'a>(game: &'a [Row], label: &str) -> Option<&'a Row> {
    game.iter().find(|row| *row.strategy == *label)
}

pub fn best_worst(game: &[Row]) -> Option<u32> {
    game.iter().filter_map(|row| row.worst).min()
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
    let worst = Spread::of(rows.iter().filter_map(|row| row.worst.map(f64::from)));
    let average = Spread::of(rows.iter().filter_map(|row| row.average));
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

/// A table for each family.
pub fn tables(results: &Results, lines: &[Line]) -> Vec<Table> {
    let table = |lines: Vec<&Line>| {
        let has_claims = lines.iter().any(|line| line.claimants().next().is_some());
        let mut names = vec!["poset", ">k", ">nodes", ">ℓ", ">n", ">optimum", ">f"];
        names.extend(has_claims.then_some("unchecked claim"));
        let mut table = Table::new(&lines[0].first().family, 2, &names);
        for strategy in &results.strategies {
            table.columns.extend(["worst", "avg"].map(|name| Column {
                group: strategy.label.clone(),
                name: name.into(),
                numeric: true,
            }));
        }
        table.rows = lines.into_iter().map(|line| cells(line, has_claims)).collect();
        table
    };
    grouped(lines, |line| &line.first().family).into_iter().map(table).collect()
}

fn cells(line: &Line, with_claim: bool) -> Vec<Cell> {
    let (row, posets) = (line.first(), line.games.len());
    let facts = [
        if posets > 1 { format!("{} ×{posets}", row.group) } else { row.poset.to_string() },
        k_symbol(row.k),
        line.range(|row| row.nodes),
        line.range(|row| row.degree),
        line.range(|row| row.height),
        line.optimum(),
        line.largest_f(),
    ];
    let least = line.scores.iter().fold([f64::INFINITY; 2], |least, score| match score {
        Score::Figures { worst, average, .. } => {
            [least[0].min(worst.mean), least[1].min(average.mean)]
        }
        _ => least,
    });
    let scores = line.scores.iter().flat_map(|score| match *score {
        Score::Absent => Default::default(),
        Score::Lacking(status, count) => {
            [status.to_string(), if posets > 1 { format!("×{count}") } else { String::new() }]
                .map(Cell::from)
        }
        Score::Figures { worst, average, caveat } => [
            Cell {
                text: format!("{}{}", if caveat { "†" } else { "" }, line.figure(worst)),
                best: worst.mean == least[0],
            },
            Cell { text: format!("{:.2}", average.mean), best: average.mean == least[1] },
        ],
    });
    facts
        .into_iter()
        .chain(with_claim.then(|| line.claim()))
        .map(Cell::from)
        .chain(scores)
        .collect()
}
